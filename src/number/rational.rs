//! Fractions in lowest terms, for exact input and exact results. Every operation polls the budget, which those of
//! `num-rational` cannot.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::dyadic::{Dyadic, Rounding};
use super::integer;
use super::interval::Interval;
use crate::budget::Budget;
use crate::error::Result;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rational {
    numerator: BigInt,
    /// Positive.
    denominator: BigInt,
}

impl Rational {
    /// For a denominator that is not zero.
    pub fn new(numerator: BigInt, denominator: BigInt, budget: &Budget) -> Result<Self> {
        if denominator.is_one() {
            return Ok(numerator.into());
        }
        let common = integer::gcd(&numerator, &denominator, budget)? * denominator.signum();
        if common.is_one() {
            return Ok(Self { numerator, denominator });
        }
        Ok(Self {
            numerator: integer::div(&numerator, &common, budget)?,
            denominator: integer::div(&denominator, &common, budget)?,
        })
    }

    /// For a numerator that is not zero. Common factors are twos and fives, so no long gcd is needed unless there are
    /// many fives.
    pub fn over_power_of_ten(numerator: BigInt, denominator: BigInt, budget: &Budget) -> Result<Self> {
        let fives = BigInt::from(5u64.pow(27));
        let short = integer::gcd(&integer::gcd(&fives, &numerator, budget)?, &denominator, budget)?;
        if short == fives {
            return Self::new(numerator, denominator, budget);
        }
        let twos = numerator.trailing_zeros().min(denominator.trailing_zeros()).unwrap_or(0);
        Ok(Self { numerator: (numerator >> twos) / &short, denominator: (denominator >> twos) / short })
    }

    pub fn from_dyadic(x: &Dyadic) -> Result<Self> {
        let Dyadic { mantissa, exponent } = Dyadic::new(x.mantissa.clone(), x.exponent);
        let numerator = integer::shl(&mantissa, exponent.max(0) as u64)?;
        Ok(Self { numerator, denominator: integer::shl(&BigInt::one(), (-exponent).max(0) as u64)? })
    }

    pub fn numerator(&self) -> &BigInt {
        &self.numerator
    }

    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_one(&self) -> bool {
        self.numerator == self.denominator
    }

    pub fn sign(&self) -> Ordering {
        integer::sign(&self.numerator)
    }

    pub fn bits(&self) -> u64 {
        self.numerator.bits() + self.denominator.bits()
    }

    pub fn as_integer(&self) -> Option<&BigInt> {
        self.denominator.is_one().then_some(&self.numerator)
    }

    pub fn as_dyadic(&self) -> Option<Dyadic> {
        let shift = self.denominator.bits() - 1;
        (self.denominator.trailing_zeros() == Some(shift)).then(|| Dyadic::new(self.numerator.clone(), -(shift as i64)))
    }

    pub fn negate(&mut self) {
        self.numerator = -std::mem::take(&mut self.numerator);
    }

    /// For a number that is not zero.
    pub fn reciprocal(&self) -> Self {
        Self { numerator: &self.denominator * self.numerator.signum(), denominator: self.numerator.abs() }
    }

    pub fn add(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let denominator = integer::lcm(&self.denominator, &other.denominator, budget)?;
        Self::new(self.over(&denominator, budget)? + other.over(&denominator, budget)?, denominator, budget)
    }

    pub fn sub(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.add(&Self { numerator: -&other.numerator, denominator: other.denominator.clone() }, budget)
    }

    pub fn mul(&self, other: &Self, budget: &Budget) -> Result<Self> {
        if self.is_one() || other.is_one() {
            return Ok(if self.is_one() { other } else { self }.clone());
        }
        let numerator = integer::mul(&self.numerator, &other.numerator, budget)?;
        Self::new(numerator, integer::mul(&self.denominator, &other.denominator, budget)?, budget)
    }

    /// For a divisor that is not zero.
    pub fn div(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.mul(&other.reciprocal(), budget)
    }

    pub fn pow(&self, exponent: u64, budget: &Budget) -> Result<Self> {
        let numerator = integer::pow(&self.numerator, exponent, budget)?;
        Ok(Self { numerator, denominator: integer::pow(&self.denominator, exponent, budget)? })
    }

    /// The numerator over a multiple of the denominator.
    pub fn over(&self, multiple: &BigInt, budget: &Budget) -> Result<BigInt> {
        if *multiple == self.denominator {
            budget.spend(integer::linear_cost(self.bits()))?;
            return Ok(self.numerator.clone());
        }
        integer::mul(&self.numerator, &integer::div(multiple, &self.denominator, budget)?, budget)
    }

    pub fn compare(&self, other: &Self, budget: &Budget) -> Result<Ordering> {
        let left = integer::mul(&self.numerator, &other.denominator, budget)?;
        Ok(left.cmp(&integer::mul(&other.numerator, &self.denominator, budget)?))
    }

    /// The fraction with the least denominator in a closed interval with finite ends, by continued fractions.
    pub fn simplest_in(interval: Interval, budget: &Budget) -> Result<Self> {
        if interval.holds(0.0) {
            return Ok(0.into());
        }
        let sign = interval.lo.signum() as i32;
        let [mut lo, mut hi] = if sign > 0 { [interval.lo, interval.hi] } else { [-interval.hi, -interval.lo] }
            .map(Self::from)
            .map(|end| (end.numerator, end.denominator));
        let [mut last, mut before] = [(BigInt::one(), BigInt::ZERO), (BigInt::ZERO, BigInt::one())];
        loop {
            let (whole, rest) = integer::div_rem(&lo.0, &lo.1, budget)?;
            let ceiling = &whole + u8::from(!rest.is_zero());
            let is_last = &ceiling * &hi.1 <= hi.0;
            let digit = if is_last { &ceiling } else { &whole };
            (before, last) = (last.clone(), (digit * last.0 + before.0, digit * last.1 + before.1));
            if is_last {
                return Ok(Self { numerator: last.0 * sign, denominator: last.1 });
            }
            (hi, lo) = ((lo.1, rest), (hi.1.clone(), hi.0 - whole * hi.1));
        }
    }

    /// The doubles on either side of it, or the one that it is.
    pub fn interval(&self, budget: &Budget) -> Result<Interval> {
        Ok(Interval::new(self.to_f64(Rounding::Down, budget)?, self.to_f64(Rounding::Up, budget)?))
    }

    pub fn to_f64(&self, rounding: Rounding, budget: &Budget) -> Result<f64> {
        Ok(quotient(&self.numerator, &self.denominator, 64, budget)?.to_f64(rounding))
    }
}

/// `a / b` to more than `bits` bits, made odd if it is inexact. It lies on the same side as `a / b` of every number of
/// `bits` bits, so rounding it to fewer rounds the true quotient.
pub(crate) fn quotient(a: &BigInt, b: &BigInt, bits: u64, budget: &Budget) -> Result<Dyadic> {
    let shift = (b.bits() + bits + 1).saturating_sub(a.bits());
    let (whole, remainder) = integer::div_rem(&integer::shl(a, shift)?, b, budget)?;
    Ok(Dyadic::new((whole << 1) + remainder.signum() * b.signum(), -(shift as i64) - 1))
}

impl From<BigInt> for Rational {
    fn from(numerator: BigInt) -> Self {
        Self { numerator, denominator: BigInt::one() }
    }
}

impl From<i64> for Rational {
    fn from(n: i64) -> Self {
        BigInt::from(n).into()
    }
}

impl From<f64> for Rational {
    fn from(x: f64) -> Self {
        Self::from_dyadic(&x.into()).expect("a double is far shorter than the longest integer")
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::ToPrimitive;

    use super::*;
    use crate::testing::{exact, exact_rational, seeded};

    #[test]
    fn the_simplest_fraction_near_a_short_one_is_that_one() {
        let budget = Budget::unlimited();
        seeded(500, |random| {
            let (p, q) = (random.between(-100_000, 100_000), random.between(1, 100_000));
            let x = p as f64 / q as f64;
            let found = Rational::simplest_in(Interval::new(x.next_down(), x.next_up()), &budget);
            assert_eq!(found, Rational::new(p.into(), q.into(), &budget));
        });
    }

    #[test]
    fn arithmetic_and_rounding_agree_with_num_rational() {
        let budget = Budget::unlimited();
        seeded(2000, |random| {
            let [p, q, r, s] = [0; 4].map(|_| {
                let bits = 1 + random.below(150);
                random.integer(bits as u64)
            });
            let (x, y) = (BigRational::new(p.clone(), q.clone()), BigRational::new(r.clone(), s.clone()));
            let (a, b) = (Rational::new(p, q, &budget).unwrap(), Rational::new(r, s, &budget).unwrap());
            assert_eq!((a.numerator(), a.denominator()), (x.numer(), x.denom()));
            assert_eq!(exact_rational(&a.sub(&b, &budget).unwrap()), &x - &y);
            assert_eq!(exact_rational(&a.div(&b, &budget).unwrap()), &x / &y);
            let round = |way| a.to_f64(way, &budget).unwrap();
            assert_eq!(round(Rounding::Nearest), x.to_f64().unwrap());
            assert!(exact(round(Rounding::Down)) <= x && x <= exact(round(Rounding::Up)));
        });
    }

    #[test]
    fn a_remainder_far_below_the_last_bit_still_rounds_up() {
        let (budget, power): (_, BigInt) = (Budget::unlimited(), BigInt::from(3) << 200);
        let x = Rational::new(&power + 1, power, &budget).unwrap();
        assert_eq!(x.interval(&budget), Ok(Interval::new(1.0, 1f64.next_up())));
    }
}
