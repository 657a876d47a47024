//! Doubles with an exponent of their own, which neither overflow nor underflow.
//!
//! A sum, product or quotient has a relative error of at most `u`, and a conversion from a long number of at most `2u`.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul};

use num_bigint::BigInt;
use num_traits::Signed;

use super::dyadic::Dyadic;
use super::power_of_two;

/// `fraction · 2^exponent`, with `1 ≤ |fraction| < 2`, or zero with an exponent below all others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scaled {
    fraction: f64,
    exponent: i64,
}

impl Scaled {
    pub const ZERO: Self = Self { fraction: 0.0, exponent: i64::MIN / 4 };
    pub const ONE: Self = Self { fraction: 1.0, exponent: 0 };

    /// `x · 2^exponent`, for an `x` that is normal or zero.
    #[inline]
    pub fn new(x: f64, exponent: i64) -> Self {
        const FIELD: u64 = 0x7ff << 52;
        if x == 0.0 {
            return Self::ZERO;
        }
        let fraction = f64::from_bits(x.to_bits() & !FIELD | 1023 << 52);
        Self { fraction, exponent: exponent + ((x.to_bits() & FIELD) >> 52) as i64 - 1023 }
    }

    /// The `e` with `2ᵉ ≤ |self| < 2ᵉ⁺¹`.
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    pub fn abs(self) -> Self {
        Self { fraction: self.fraction.abs(), ..self }
    }

    pub fn is_negative(self) -> bool {
        self.fraction < 0.0
    }

    /// The binary logarithm of its size, to within `2⁻⁴⁸` plus a rounding. With `s = (f − 1)/(f + 1) < 1/3`, that of
    /// the fraction `f` is `2·Σ s²ᵏ⁺¹/(2k + 1) / log 2`, of which 16 terms leave less than `2⁻⁵⁴`.
    pub fn log2(self) -> f64 {
        let s = (self.fraction.abs() - 1.0) / (self.fraction.abs() + 1.0);
        let series = (0..16).rev().fold(0.0, |sum, k| sum * (s * s) + 1.0 / f64::from(2 * k + 1));
        self.exponent as f64 + 2.0 * std::f64::consts::LOG2_E * s * series
    }

    /// Times `2^shift`.
    pub fn shifted(self, shift: i64) -> Self {
        Self::new(self.fraction, self.exponent + shift)
    }

    /// Its error is that of `k − 1` products.
    #[inline]
    pub fn pow(self, k: usize) -> Self {
        let Some(top) = k.checked_ilog2() else { return Self::ONE };
        (0..top).rev().fold(self, |power, bit| if k >> bit & 1 == 1 { power * power * self } else { power * power })
    }

    #[inline]
    pub fn cmp_magnitude(self, other: Self) -> Ordering {
        self.exponent.cmp(&other.exponent).then(self.fraction.abs().total_cmp(&other.fraction.abs()))
    }

    /// Exact, but zero below the normal doubles and infinite above them.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.exponent {
            ..-1022 => 0.0,
            1024.. => self.fraction * f64::INFINITY,
            exponent => self.fraction * power_of_two(exponent),
        }
    }

    pub fn to_dyadic(self) -> Dyadic {
        if self.fraction == 0.0 { Dyadic::default() } else { Dyadic::from(self.fraction).shifted(self.exponent) }
    }
}

impl From<&BigInt> for Scaled {
    /// The two leading digits hold over 64 bits: cutting the rest and rounding once errs by less than `2u`.
    fn from(n: &BigInt) -> Self {
        let mut digits = n.iter_u64_digits();
        let (high, low) = (digits.next_back().unwrap_or(0), digits.next_back());
        let zeros = high.leading_zeros() % 64;
        let leading = ((u128::from(high) << 64 | u128::from(low.unwrap_or(0))) << zeros >> 64) as u64 as f64;
        Self::new(if n.is_negative() { -leading } else { leading }, n.bits() as i64 - 64)
    }
}

impl From<&Dyadic> for Scaled {
    fn from(x: &Dyadic) -> Self {
        Self::from(&x.mantissa).shifted(x.exponent)
    }
}

impl Add for Scaled {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        // What lies 100 binades down cannot change the rounded sum, so it may as well lie just there.
        let aligned = small.fraction * power_of_two((small.exponent - large.exponent).max(-100));
        Self::new(large.fraction + aligned, large.exponent)
    }
}

impl Mul for Scaled {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.fraction * other.fraction, self.exponent + other.exponent)
    }
}

impl Div for Scaled {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        Self::new(self.fraction / other.fraction, self.exponent - other.exponent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::UNIT_ROUNDOFF;
    use crate::testing::{exact, exact_dyadic, seeded};

    #[test]
    fn every_operation_is_within_its_roundoff() {
        seeded(2000, |random| {
            let [m, n] = [0; 2].map(|_| {
                let bits = 1 + random.below(300);
                random.integer(bits as u64)
            });
            let value = |x: Scaled| exact_dyadic(&x.to_dyadic());
            let close = |got: Scaled, want: num_rational::BigRational, units: f64| {
                assert!((value(got) - &want).abs() <= want.abs() * exact(units * UNIT_ROUNDOFF));
            };
            let (a, b) = (Scaled::from(&m), Scaled::from(&n));
            close(a, m.into(), 2.0);
            close(a + b, value(a) + value(b), 1.0);
            close(a * b, value(a) * value(b), 1.0);
            close(a / b, value(a) / value(b), 1.0);
            close(a.pow(5), value(a).pow(5), 4.001);
        });
    }
}
