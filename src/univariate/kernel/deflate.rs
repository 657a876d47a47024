//! Exact division by rational roots, in 128-bit integers. Modelers plant such roots: at the ends, in the middle, and
//! double. Every operation is checked, and `None` means only that the numbers do not fit.

use super::tables::PASCAL;
use super::{Basis, MAX_LENGTH};
use crate::number::{decompose, power_of_two};

/// A fraction in lowest terms whose parts are doubles, with a positive denominator.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Fraction {
    pub numerator: f64,
    pub denominator: f64,
}

/// The largest part of a fraction: sums and products below it are exact.
const LARGEST: f64 = power_of_two(53);

impl Fraction {
    pub fn exactly(x: f64) -> Option<Self> {
        let denominator = power_of_two((-decompose(x).1).clamp(0, 60));
        let numerator = x * denominator + 0.0;
        (denominator < LARGEST && numerator.abs() < LARGEST).then_some(Self { numerator, denominator })
    }

    /// The first convergent of the continued fraction of `x` that matches it to 40 bits. Whatever partial quotients
    /// rounding gives, a convergent is in lowest terms.
    pub fn near(x: f64) -> Option<Self> {
        let (target, mut rest) = (x.abs(), x.abs());
        let ([mut p0, mut q0], [mut p, mut q]) = ([0.0, 1.0], [1.0, 0.0]);
        loop {
            let whole = rest as i64 as f64;
            (p0, q0, p, q) = (p, q, whole * p + p0, whole * q + q0);
            if !(p < LARGEST && q < LARGEST && rest.is_finite()) {
                return None;
            }
            if (target * q - p).abs() <= p * power_of_two(-40) {
                return Some(Self { numerator: p.copysign(x) + 0.0, denominator: q });
            }
            rest = 1.0 / (rest - whole);
        }
    }

    /// The nearest double: IEEE division rounds correctly.
    pub fn nearest(self) -> f64 {
        self.numerator / self.denominator
    }

    /// Rounding is monotone, so only a bound that equals the nearest double needs a closer look: the sign of
    /// `numerator − bound · denominator`, which is exact in integers.
    pub fn is_within(self, lo: f64, hi: f64) -> bool {
        let x = self.nearest();
        let side = || {
            let (mantissa, exponent) = decompose(x);
            let (exact, rounded) =
                (self.numerator as i64 as i128, i128::from(mantissa) * self.denominator as i64 as i128);
            if exponent < 0 { (exact << -exponent).cmp(&rounded) } else { exact.cmp(&(rounded << exponent)) }
        };
        (x > lo || x == lo && side().is_ge()) && (x < hi || x == hi && side().is_le())
    }
}

/// A polynomial in the power basis that is not zero, up to a constant factor.
#[derive(Clone)]
pub(super) struct Short {
    coefficients: [i128; MAX_LENGTH],
    pub degree: usize,
}

impl Short {
    /// For finite coefficients.
    pub fn new(basis: Basis, a: &[f64]) -> Option<Self> {
        let unit = a.iter().filter(|&&a| a != 0.0).map(|&a| decompose(a).1).min()?;
        let (mut coefficients, n) = ([0i128; MAX_LENGTH], a.len() - 1);
        for (c, &a) in coefficients.iter_mut().zip(a).filter(|(_, a)| **a != 0.0) {
            let (mantissa, exponent) = decompose(a);
            if exponent - unit > 60 + i64::from(mantissa.unsigned_abs().leading_zeros()) {
                return None;
            }
            *c = i128::from(mantissa) << (exponent - unit);
        }
        if basis == Basis::Bezier {
            for level in 1..=n {
                for k in (level..=n).rev() {
                    coefficients[k] = coefficients[k].checked_sub(coefficients[k - 1])?;
                }
            }
            for (c, column) in coefficients[..=n].iter_mut().zip(&PASCAL) {
                *c = c.checked_mul(i128::from(column.0[n] as i64))?;
            }
        }
        Some(Self { degree: coefficients[..=n].iter().rposition(|&c| c != 0)?, coefficients })
    }

    /// Divides by `(denominator · x − numerator)`, if that is a factor. By Gauss's lemma the quotient then has integer
    /// coefficients, so the first remainder that is not zero shows that it is no factor.
    pub fn divide(&mut self, root: Fraction) -> Option<bool> {
        let (p, q) = (i128::from(root.numerator as i64), root.denominator as i64);
        let (mut quotient, mut carry) = ([0; MAX_LENGTH], 0i128);
        for k in (0..self.degree).rev() {
            let sum = self.coefficients[k + 1].checked_add(carry)?;
            quotient[k] = if q & (q - 1) == 0 { sum >> q.trailing_zeros() } else { sum / i128::from(q) };
            if quotient[k].checked_mul(i128::from(q))? != sum {
                return Some(false);
            }
            carry = quotient[k].checked_mul(p)?;
        }
        if self.coefficients[0].checked_add(carry)? != 0 {
            return Some(false);
        }
        self.coefficients[..self.degree].copy_from_slice(&quotient[..self.degree]);
        self.degree -= 1;
        Some(true)
    }

    /// Each coefficient as its nearest double, and the rest rounded.
    pub fn split(&self, heads: &mut [f64], tails: &mut [f64]) -> Option<()> {
        for ((&c, head), tail) in self.coefficients[..=self.degree].iter().zip(heads).zip(tails) {
            (*head, *tail) = match i64::try_from(c) {
                Ok(short) if short.unsigned_abs() >> 62 == 0 => (short as f64, (short - short as f64 as i64) as f64),
                _ if c.unsigned_abs() >> 126 == 0 => (c as f64, (c - c as f64 as i128) as f64),
                _ => return None,
            };
        }
        Some(())
    }
}
