//! Complex doubles with an exponent of their own, and complex binary fractions.

use std::f64::consts::{LN_2, TAU};
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_complex::Complex64;

use super::dyadic::Dyadic;
use super::scaled::Scaled;
use super::{integer, power_of_two};
use crate::budget::Budget;
use crate::error::Result;

/// A real and an imaginary part.
pub(crate) type Pair = [Dyadic; 2];

/// `z · 2^exponent`, where the larger part of `z` is in `[1, 2)`; or zero, with an exponent below all others.
///
/// Relative to the modulus of the result, a sum errs by at most `2u`, a product by `3u` (Brent, Percival and
/// Zimmermann), a quotient by `8u`, and a modulus or a conversion from long numbers by `3u`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Floating {
    pub z: Complex64,
    pub exponent: i64,
}

impl Floating {
    pub const ZERO: Self = Self { z: Complex64::ZERO, exponent: i64::MIN / 8 };
    pub const ONE: Self = Self { z: Complex64::ONE, exponent: 0 };

    /// For a finite `z`, which counts as zero below the normal doubles.
    #[inline]
    pub fn new(z: Complex64, exponent: i64) -> Self {
        let size = z.re.abs().max(z.im.abs());
        if !size.is_normal() {
            return Self::ZERO;
        }
        let own = Scaled::new(size, 0).exponent();
        Self { z: z * power_of_two(-own), exponent: exponent + own }
    }

    /// About `2^log` in size, at so many turns. It is the same on every platform.
    pub fn polar(log: f64, turns: f64) -> Self {
        let power = Complex64::new((log - log.floor()) * LN_2, (turns - turns.round()) * TAU);
        let series = (1..24).rev().fold(Complex64::ONE, |sum, k| sum * power * (1.0 / f64::from(k)) + 1.0);
        Self::new(series, log.floor() as i64)
    }

    #[inline]
    pub fn abs(self) -> Scaled {
        Scaled::new(self.z.norm_sqr().sqrt(), self.exponent)
    }

    /// Over `2^unit`. What is beyond `2^±1000` is put there, or at zero.
    #[inline]
    pub fn in_units(self, unit: i64) -> Complex64 {
        let shift = self.exponent - unit;
        if shift < -1000 { Complex64::ZERO } else { self.z * power_of_two(shift.min(1000)) }
    }

    pub fn to_pair(self) -> Pair {
        [self.z.re, self.z.im]
            .map(|x| if x == 0.0 { Dyadic::default() } else { Dyadic::from(x).shifted(self.exponent) })
    }
}

impl From<&Pair> for Floating {
    fn from(pair: &Pair) -> Self {
        let [re, im] = pair.each_ref().map(Scaled::from);
        let top = re.exponent().max(im.exponent());
        Self::new(Complex64::new(re.shifted(-top).to_f64(), im.shifted(-top).to_f64()), top)
    }
}

impl Add for Floating {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let unit = self.exponent.max(other.exponent);
        Self::new(self.in_units(unit) + other.in_units(unit), unit)
    }
}

impl Neg for Floating {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { z: -self.z, ..self }
    }
}

impl Sub for Floating {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Floating {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.z * other.z, self.exponent + other.exponent)
    }
}

impl Div for Floating {
    type Output = Self;
    /// Zero for a divisor of zero.
    #[inline]
    fn div(self, other: Self) -> Self {
        Self::new(self.z / other.z, self.exponent - other.exponent)
    }
}

pub(crate) fn sum(a: &Pair, b: &Pair) -> Pair {
    [&a[0] + &b[0], &a[1] + &b[1]]
}

pub(crate) fn difference(a: &Pair, b: &Pair) -> Pair {
    [&a[0] - &b[0], &a[1] - &b[1]]
}

/// Both parts are below 2 to this power.
pub(crate) fn top(a: &Pair) -> i64 {
    a[0].top().max(a[1].top())
}

/// Each part rounded down to a multiple of `2^unit`.
pub(crate) fn cut(a: Pair, unit: i64) -> Pair {
    a.map(|x| if x.exponent >= unit || x.is_zero() { x } else { Dyadic { mantissa: x.in_units(unit), exponent: unit } })
}

/// The product, with a relative error below `2^(2 − precision)`.
pub(crate) fn product(a: &Pair, b: &Pair, precision: u64, budget: &Budget) -> Result<Pair> {
    let of = |i: usize, j: usize| a[i].mul(&b[j], budget);
    let exact = [&of(0, 0)? - &of(1, 1)?, &of(0, 1)? + &of(1, 0)?];
    let unit = top(&exact) - precision as i64;
    Ok(cut(exact, unit))
}

/// `a / b` to about so many bits, for a `b` that is not zero.
pub(crate) fn quotient(a: &Pair, b: &Pair, precision: u64, budget: &Budget) -> Result<Pair> {
    let conjugate = [b[0].clone(), -&b[1]];
    let (above, [below, _]) = (product(a, &conjugate, precision, budget)?, product(b, &conjugate, precision, budget)?);
    let unit = top(&above) - below.top() - precision as i64;
    let [re, im] = above.map(|x| match x.is_zero() {
        true => Ok(x),
        false => {
            integer::div(&x.in_units(unit + below.exponent), &below.mantissa, budget).map(|q| Dyadic::new(q, unit))
        }
    });
    Ok([re?, im?])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    #[test]
    fn operations_are_within_their_errors() {
        let budget = Budget::unlimited();
        let times = |a: &Pair, b: &Pair| product(a, b, 1 << 20, &budget).unwrap();
        let norm = |a: &Pair| times(a, &[a[0].clone(), -&a[1]])[0].clone();
        let is_within = |got: &Pair, truth: &Pair, units: i32| {
            norm(&difference(got, truth)).shifted(106)
                <= norm(truth).mul(&f64::from(units * units).into(), &budget).unwrap()
        };
        seeded(2000, |random| {
            let [x, y] = [(); 2].map(|()| [(); 2].map(|()| Dyadic::new(random.integer(90), random.between(-40, 40))));
            let (a, b) = (Floating::from(&x), Floating::from(&y));
            assert!(
                is_within(&a.to_pair(), &x, 3) && is_within(&product(&x, &y, 55, &budget).unwrap(), &times(&x, &y), 1)
            );
            let (x, y) = (a.to_pair(), b.to_pair());
            assert!(is_within(&(a + b).to_pair(), &sum(&x, &y), 2) && is_within(&(a * b).to_pair(), &times(&x, &y), 3));
            assert!(is_within(&times(&(a / b).to_pair(), &y), &x, 8));
            assert!((a.abs().log2() - a.exponent as f64 - a.z.norm_sqr().log2() / 2.0).abs() < 1e-13);
        });
    }
}
