//! Exact numbers to and from decimal digits, whatever the locale.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::dyadic::Dyadic;
use super::integer;
use super::rational::Rational;
use crate::budget::Budget;
use crate::error::Result;

/// Digits that `num-bigint` converts in a millisecond.
const CHUNK_DIGITS: usize = 8000;

fn power_of_ten(exponent: u64, budget: &Budget) -> Result<BigInt> {
    integer::check_bits(exponent.saturating_mul(3))?;
    integer::shl(&integer::pow(&5.into(), exponent, budget)?, exponent)
}

fn parse_digits(digits: &[u8], budget: &Budget) -> Result<BigInt> {
    if digits.len() <= 19 {
        return Ok(digits.iter().fold(0, |value, digit| 10 * value + u64::from(digit - b'0')).into());
    }
    if digits.len() <= CHUNK_DIGITS {
        budget.spend(100 * digits.len())?;
        return Ok(BigInt::parse_bytes(digits, 10).expect("ASCII digits"));
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let scale = power_of_ten(low.len() as u64, budget)?;
    Ok(integer::mul(&parse_digits(high, budget)?, &scale, budget)? + parse_digits(low, budget)?)
}

/// `digits · 10^exponent`, from ASCII digits.
pub(crate) fn parse(digits: &[u8], exponent: i64, budget: &Budget) -> Result<Rational> {
    let digits = &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..];
    let zeros = digits.iter().rev().take_while(|&&digit| digit == b'0').count();
    let (digits, exponent) = (&digits[..digits.len() - zeros], exponent.saturating_add(zeros as i64));
    integer::check_bits(3 * digits.len() as u64)?;
    let whole = parse_digits(digits, budget)?;
    if whole.is_zero() || exponent == 0 {
        return Ok(whole.into());
    }
    let scale = power_of_ten(exponent.unsigned_abs(), budget)?;
    if exponent > 0 {
        Ok(integer::mul(&whole, &scale, budget)?.into())
    } else {
        Rational::over_power_of_ten(whole, scale, budget)
    }
}

pub(crate) fn format_integer(n: &BigInt, budget: &Budget) -> Result<String> {
    let digits = (n.bits() * 3 / 10) as usize;
    if digits <= CHUNK_DIGITS {
        budget.spend(50 + 100 * digits)?;
        return Ok(n.to_string());
    }
    let (high, low) = integer::div_rem(n, &power_of_ten(digits as u64 / 2, budget)?, budget)?;
    let low = format_integer(&low.abs(), budget)?;
    Ok(format_integer(&high, budget)? + &"0".repeat(digits / 2 - low.len()) + &low)
}

/// `p` or `p/q`.
pub(crate) fn format_rational(x: &Rational, budget: &Budget) -> Result<String> {
    let numerator = format_integer(x.numerator(), budget)?;
    Ok(if x.denominator().is_one() { numerator } else { numerator + "/" + &format_integer(x.denominator(), budget)? })
}

/// A number of a fixed count of significant digits: `digits · 10^exponent`.
#[derive(Debug, PartialEq)]
pub(crate) struct Decimal {
    digits: BigInt,
    exponent: i64,
}

impl Decimal {
    /// The nearest to `x` with `count` digits; ties go to the even one.
    pub fn nearest(x: &Rational, count: usize, budget: &Budget) -> Result<Self> {
        if x.is_zero() {
            return Ok(Self { digits: BigInt::ZERO, exponent: 0 });
        }
        let ceiling = power_of_ten(count as u64, budget)?;
        // Start from an exponent that is too small, by a few at most.
        let binary = x.numerator().bits() as i64 - x.denominator().bits() as i64 - 1;
        let mut exponent = (binary as f64 * std::f64::consts::LOG10_2) as i64 - 1 - count as i64;
        let scale = power_of_ten(exponent.unsigned_abs(), budget)?;
        let (mut top, mut bottom) = (x.numerator().abs(), x.denominator().clone());
        let scaled = if exponent < 0 { &mut top } else { &mut bottom };
        *scaled = integer::mul(scaled, &scale, budget)?;
        let (mut digits, mut remainder) = integer::div_rem(&top, &bottom, budget)?;
        while digits >= ceiling {
            remainder += (&digits % 10) * &bottom;
            (digits, bottom, exponent) = (digits / 10, bottom * 10, exponent + 1);
        }
        match (remainder << 1u32).cmp(&bottom) {
            Ordering::Less => {}
            Ordering::Equal if digits.is_even() => {}
            _ => digits += 1,
        }
        if digits == ceiling {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        Ok(Self { digits: digits * x.numerator().signum(), exponent })
    }

    /// The nearest to a number between bounds so close that their own nearest are equal or neighbours. `compare` tells
    /// how the number compares with the tie between those.
    pub fn nearest_between(
        lo: &Dyadic,
        hi: &Dyadic,
        count: usize,
        compare: impl FnOnce(&Rational) -> Result<Ordering>,
        budget: &Budget,
    ) -> Result<Self> {
        let nearest = |x: &Dyadic| Self::nearest(&Rational::from_dyadic(x)?, count, budget);
        let (below, above) = (nearest(lo)?, nearest(hi)?);
        if below == above {
            return Ok(below);
        }
        let tie = below.value(budget)?.add(&above.value(budget)?, budget)?.mul(&0.5.into(), budget)?;
        match compare(&tie)? {
            Ordering::Less => Ok(below),
            Ordering::Equal => Self::nearest(&tie, count, budget),
            Ordering::Greater => Ok(above),
        }
    }

    pub fn value(&self, budget: &Budget) -> Result<Rational> {
        let scale = power_of_ten(self.exponent.unsigned_abs(), budget)?;
        if self.exponent < 0 {
            return Rational::new(self.digits.clone(), scale, budget);
        }
        Ok(integer::mul(&self.digits, &scale, budget)?.into())
    }

    /// Positional where C's `%g` would be, and otherwise as `1.25e-7`. Trailing zeros are digits too, and stay.
    pub fn format(&self, budget: &Budget) -> Result<String> {
        let mut text = format_integer(&self.digits.abs(), budget)?;
        let whole = text.len() as i64 + self.exponent;
        if self.exponent > 0 || whole < -3 {
            if text.len() > 1 {
                text.insert(1, '.');
            }
            text += &format!("e{}", whole - 1);
        } else if whole <= 0 {
            text.insert_str(0, &format!("0.{}", "0".repeat(-whole as usize)));
        } else if self.exponent < 0 {
            text.insert(whole as usize, '.');
        }
        Ok(if self.digits.is_negative() { format!("-{text}") } else { text })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, exact, exact_rational, seeded};

    #[test]
    fn long_integers_survive_the_round_trip() {
        let budget = Budget::unlimited();
        for n in [Random::new(1).integer(200_000).abs(), BigInt::from(10).pow(30_000) + 7] {
            let text = format_integer(&n, &budget).unwrap();
            assert!(text == n.to_string());
            assert!(parse(text.as_bytes(), 0, &budget).unwrap() == n.into());
        }
    }

    #[test]
    fn decimals_come_in_lowest_terms() {
        let budget = Budget::unlimited();
        seeded(500, |random| {
            let whole = random.integer(40).abs() * BigInt::from([2, 5][random.below(2)]).pow(random.below(60) as u32);
            let places = random.below(70) as u32;
            let wanted = Rational::new(whole.clone(), BigInt::from(10).pow(places), &budget);
            assert_eq!(parse(whole.to_string().as_bytes(), -i64::from(places), &budget), wanted);
        });
    }

    #[test]
    fn nearest_decimals_are_those_of_the_standard_library() {
        let budget = Budget::unlimited();
        seeded(2000, |random| {
            let (x, count) = (random.wide_double(), 1 + random.below(30));
            let ours = Decimal::nearest(&x.into(), count, &budget).unwrap();
            let theirs = format!("{:.*e}", count - 1, x.abs());
            let (digits, exponent) = theirs.split_once('e').unwrap();
            let exponent = exponent.parse::<i64>().unwrap() + 1 - count as i64;
            let wanted = parse(digits.replace('.', "").as_bytes(), exponent, &budget).unwrap();
            assert_eq!(exact_rational(&ours.value(&budget).unwrap()), exact_rational(&wanted) * exact(x.signum()));
            assert_eq!(ours.format(&budget).unwrap().parse::<f64>().unwrap().abs(), theirs.parse().unwrap());
        });
    }
}
