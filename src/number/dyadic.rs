//! Binary fractions of any length: exact points of a subdivision, and big floats when their length is capped.

use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{decompose, integer, power_of_two};
use crate::budget::Budget;
use crate::error::Result;

/// `mantissa · 2^exponent`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dyadic {
    pub mantissa: BigInt,
    pub exponent: i64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rounding {
    Down,
    /// Ties go to the even neighbour.
    Nearest,
    Up,
}

impl Dyadic {
    /// With an odd mantissa, or zero.
    pub fn new(mantissa: BigInt, exponent: i64) -> Self {
        match mantissa.trailing_zeros() {
            None => Self::default(),
            Some(zeros) => Self { mantissa: mantissa >> zeros, exponent: exponent + zeros as i64 },
        }
    }

    pub fn power_of_two(exponent: i64) -> Self {
        Self { mantissa: 1.into(), exponent }
    }

    pub fn sign(&self) -> Ordering {
        integer::sign(&self.mantissa)
    }

    pub fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    pub fn abs(&self) -> Self {
        Self { mantissa: self.mantissa.abs(), exponent: self.exponent }
    }

    /// The `t` with `2ᵗ⁻¹ ≤ |self| < 2ᵗ`; far below every other for zero.
    pub fn top(&self) -> i64 {
        if self.is_zero() { i64::MIN / 4 } else { self.exponent + self.mantissa.bits() as i64 }
    }

    /// Times `2^shift`.
    pub fn shifted(mut self, shift: i64) -> Self {
        self.exponent += shift;
        self
    }

    pub fn midpoint(&self, other: &Self) -> Self {
        (self + other).shifted(-1)
    }

    pub fn mul(&self, other: &Self, budget: &Budget) -> Result<Self> {
        Ok(Self {
            mantissa: integer::mul(&self.mantissa, &other.mantissa, budget)?,
            exponent: self.exponent + other.exponent,
        })
    }

    /// `⌊self / 2^unit⌋`.
    pub fn in_units(&self, unit: i64) -> BigInt {
        let shift = self.exponent - unit;
        if shift >= 0 { &self.mantissa << shift } else { &self.mantissa >> -shift }
    }

    /// The product, cut to `precision` bits: its relative error is below `2^(1 − precision)`.
    pub fn mul_to(&self, other: &Self, precision: u64, budget: &Budget) -> Result<Self> {
        let mut product = self.mul(other, budget)?;
        let excess = product.mantissa.bits().saturating_sub(precision);
        product.mantissa >>= excess;
        Ok(product.shifted(excess as i64))
    }

    /// Adds `mantissa · 2^exponent`. Both are cut at the unit `2^(t − precision)`, where the larger is at least `2ᵗ⁻¹`,
    /// so the error is below `2^(2 − precision)` times the larger.
    pub fn add_to(&mut self, mantissa: &BigInt, exponent: i64, precision: u64) {
        if mantissa.is_zero() {
            return;
        }
        let finest = if self.is_zero() { exponent } else { exponent.min(self.exponent) };
        let unit = finest.max(self.top().max(exponent + mantissa.bits() as i64) - precision as i64);
        if self.exponent >= unit {
            self.mantissa <<= self.exponent - unit;
        } else {
            self.mantissa >>= unit - self.exponent;
        }
        self.exponent = unit;
        match exponent.cmp(&unit) {
            Ordering::Equal => self.mantissa += mantissa,
            Ordering::Greater => self.mantissa += mantissa << (exponent - unit),
            Ordering::Less => self.mantissa += mantissa >> (unit - exponent),
        }
    }

    /// `self · baseᵏ` by repeated squaring. Its error is that of `k` calls of [`Self::mul_to`].
    pub fn mul_power_to(&self, base: &Self, k: usize, precision: u64, budget: &Budget) -> Result<Self> {
        match k {
            0 => Ok(self.clone()),
            1 => self.mul_to(base, precision, budget),
            _ => {
                let mut power = base.clone();
                for bit in (0..k.ilog2()).rev() {
                    power = power.mul_to(&power, precision, budget)?;
                    if k >> bit & 1 == 1 {
                        power = power.mul_to(base, precision, budget)?;
                    }
                }
                self.mul_to(&power, precision, budget)
            }
        }
    }

    /// Correctly rounded, with IEEE's rules for overflow and underflow.
    pub fn to_f64(&self, rounding: Rounding) -> f64 {
        let Some(zeros) = self.mantissa.trailing_zeros() else { return 0.0 };
        let negative = self.mantissa.is_negative();
        let away = rounding == if negative { Rounding::Down } else { Rounding::Up };
        let magnitude = if self.top() > 1024 {
            if away || rounding == Rounding::Nearest { f64::INFINITY } else { f64::MAX }
        } else {
            let unit = (self.top() - 53).max(-1074);
            let (digits, shift) = (self.mantissa.magnitude(), self.exponent - (unit - 1));
            let halves = if shift >= 0 { digits << shift } else { digits >> -shift }.to_u64().expect("54 bits");
            let (units, half, sticky) = (halves >> 1, halves & 1 == 1, shift + (zeros as i64) < 0);
            let raise = match rounding {
                Rounding::Nearest => half && (sticky || units & 1 == 1),
                _ => away && (half || sticky),
            };
            (units + u64::from(raise)) as f64 * power_of_two(unit)
        };
        if negative { -magnitude } else { magnitude }
    }

    /// A number with a short mantissa strictly between `self` and a greater one: a double, if one lies between.
    pub fn simplest_below(&self, upper: &Self) -> Self {
        if self.sign().is_lt() && upper.sign().is_gt() {
            return Self::default();
        }
        // At this unit the two are at least two units apart; the highest bit in which they differ gives the number.
        let unit = (upper - self).top() - 3;
        let (first, last) = (self.in_units(unit), -(-upper).in_units(unit) - 1u32);
        let coarse = (&first ^ &last).bits() - 1;
        Self::new(last >> coarse, unit + coarse as i64)
    }
}

impl From<f64> for Dyadic {
    /// Exact. Infinity reads as `2¹⁰²⁴`, the double that would follow the largest.
    fn from(x: f64) -> Self {
        let (mantissa, exponent) = decompose(x);
        Self { mantissa: mantissa.into(), exponent }
    }
}

impl From<BigInt> for Dyadic {
    fn from(n: BigInt) -> Self {
        Self::new(n, 0)
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;
    fn add(self, other: Self) -> Dyadic {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        let unit = self.exponent.min(other.exponent);
        Dyadic::new(self.in_units(unit) + other.in_units(unit), unit)
    }
}

impl Neg for &Dyadic {
    type Output = Dyadic;
    fn neg(self) -> Dyadic {
        Dyadic { mantissa: -&self.mantissa, exponent: self.exponent }
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;
    fn sub(self, other: Self) -> Dyadic {
        self + &-other
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        self.sign().cmp(&other.sign()).then_with(|| {
            let sizes = self.top().cmp(&other.top());
            if sizes.is_ne() || self.is_zero() {
                return if self.sign().is_lt() { sizes.reverse() } else { sizes };
            }
            let unit = self.exponent.min(other.exponent);
            self.in_units(unit).cmp(&other.in_units(unit))
        })
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Dyadic {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Dyadic {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, exact, exact_dyadic, seeded};

    fn any(random: &mut Random, exponents: i64) -> Dyadic {
        let bits = random.below(120) as u64;
        Dyadic { mantissa: random.integer(bits), exponent: random.between(-exponents, exponents) }
    }

    #[test]
    fn rounding_gives_the_neighbouring_doubles() {
        seeded(5000, |random| {
            let x = any(random, 1200);
            let [down, nearest, up] = [Rounding::Down, Rounding::Nearest, Rounding::Up].map(|way| x.to_f64(way));
            assert_eq!(nearest, exact_dyadic(&x).to_f64().unwrap());
            assert!(down == f64::NEG_INFINITY || exact(down) <= exact_dyadic(&x));
            assert!(up == f64::INFINITY || exact(up) >= exact_dyadic(&x));
            assert!(up == if down.is_finite() && exact(down) == exact_dyadic(&x) { down } else { down.next_up() });
        });
    }

    #[test]
    fn capped_operations_keep_their_error_bounds() {
        seeded(3000, |random| {
            let (a, b, precision) = (any(random, 100), any(random, 100), 2 + random.below(100) as u64);
            let (x, y, unit) = (exact_dyadic(&a), exact_dyadic(&b), exact(power_of_two(1 - precision as i64)));
            let product = exact_dyadic(&a.mul_to(&b, precision, &Budget::unlimited()).unwrap());
            assert!((product - &x * &y).abs() <= (&x * &y).abs() * &unit);
            let mut sum = a.clone();
            sum.add_to(&b.mantissa, b.exponent, precision);
            assert!((exact_dyadic(&sum) - &x - &y).abs() <= x.abs().max(y.abs()) * unit * exact(2.0));
            assert_eq!(a.cmp(&b), x.cmp(&y));
        });
    }

    #[test]
    fn the_simplest_number_lies_between_and_is_a_double_if_one_does() {
        seeded(3000, |random| {
            let (x, gap) = (Dyadic::from(random.uniform()), any(random, 100).abs());
            let (lo, hi) = (&x - &gap, &x + &Dyadic::power_of_two(random.between(-90, 3)));
            let simplest = lo.simplest_below(&hi);
            assert!(lo < simplest && simplest < hi);
            assert!(gap.is_zero() || simplest.mantissa.bits() <= 53);
        });
    }
}
