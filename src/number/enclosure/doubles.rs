//! Intervals of doubles. The platform's library promises no accuracy, so the elementary functions are Taylor
//! polynomials of our own, each with a bound in terms of the unit roundoff `u`.
//!
//! In Horner's rule with rounded coefficients, term `k` meets at most `2k + 2` roundings.

use std::cmp::Ordering;
use std::f64::consts::{FRAC_2_PI, FRAC_PI_4, LOG2_E, PI, SQRT_2};

use super::{Arithmetic, Long, long};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::double_double::DoubleDouble;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::{UNIT_ROUNDOFF, power_of_two};

/// Above this size, the error of a product is itself a double.
const SAFE: f64 = power_of_two(-960);
/// `log 2` to within `2⁻⁸⁶`. The first part has 32 bits.
const LOG_2: [f64; 2] = [0.6931471803691238, 1.9082149292705877e-10];
/// `π/2` to within `2⁻¹²²`. The first two parts have 33 bits.
const HALF_PI: [f64; 3] = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];
/// Each is rounded once, since the factorials are exact.
const INVERSE_FACTORIALS: [f64; 20] = {
    let (mut table, mut factorial, mut k) = ([1.0; 20], 1.0, 1);
    while k < 20 {
        factorial *= k as f64;
        table[k] = 1.0 / factorial;
        k += 1;
    }
    table
};

#[derive(Clone, Copy)]
pub(crate) struct Doubles<'a>(pub &'a Budget<'a>);

/// From the nearest double and the sign of what it lacks; NaN says that this is unknown.
#[inline(always)]
fn directed(nearest: f64, lack: f64, up: bool) -> f64 {
    match up {
        true if lack > 0.0 || lack.is_nan() => nearest.next_up(),
        false if lack < 0.0 || lack.is_nan() => nearest.next_down(),
        _ => nearest,
    }
}

#[inline(always)]
fn horner(z: f64, terms: usize, coefficient: impl Fn(usize) -> f64) -> f64 {
    (0..terms).rev().fold(0.0, |sum, k| sum * z + coefficient(k))
}

/// Around a value that errs by at most `8u` of itself, plus `absolute`. Four more `u` pay for the rounding here, and
/// the last steps for underflow.
#[inline(always)]
fn around(value: f64, absolute: f64) -> Interval {
    let error = 12.0 * UNIT_ROUNDOFF * value.abs() + absolute;
    Interval::new((value - error).next_down(), (value + error).next_up())
}

/// `eʳ − 1` for `|r| ≤ 0.35`. The sum is above 0.84, errs by `2.9u` and is cut at `0.01u`; with the last product, the
/// relative error is below `4.5u`.
#[inline(always)]
fn exp_m1(r: f64) -> f64 {
    r * horner(r, 14, |k| INVERSE_FACTORIALS[k + 1])
}

impl Arithmetic for Doubles<'_> {
    type Real = f64;

    fn bits(self) -> u64 {
        f64::MANTISSA_DIGITS.into()
    }

    fn cost(self) -> usize {
        12
    }

    fn real(x: f64) -> f64 {
        x
    }

    fn double(x: &f64, _: Rounding) -> f64 {
        *x
    }

    fn long(x: &f64) -> Dyadic {
        Long::real(*x)
    }

    fn rounded(self, x: &Dyadic, up: bool) -> f64 {
        x.to_f64(if up { Rounding::Up } else { Rounding::Down })
    }

    fn is_finite(x: &f64) -> bool {
        x.is_finite()
    }

    #[inline(always)]
    fn sign_of(x: &f64) -> Ordering {
        (*x > 0.0).cmp(&(*x < 0.0))
    }

    /// The bits of a double are a piecewise linear logarithm, and the same on every platform.
    fn magnitude(x: &f64) -> f64 {
        if *x == 0.0 { long::NO_MAGNITUDE } else { x.abs().to_bits() as f64 * f64::EPSILON - 1023.0 }
    }

    fn negative(x: &f64) -> f64 {
        -x
    }

    #[inline(always)]
    fn sum(self, a: &f64, b: &f64, up: bool) -> f64 {
        let DoubleDouble { head, tail } = DoubleDouble::sum(*a, *b);
        // An overflow leaves NaN in the tail.
        directed(head, tail, up)
    }

    #[inline(always)]
    fn product(self, a: &f64, b: &f64, up: bool) -> f64 {
        let nearest = a * b;
        if nearest.abs() >= SAFE {
            return directed(nearest, a.mul_add(*b, -nearest), up);
        }
        if *a == 0.0 || *b == 0.0 {
            return 0.0;
        }
        // An underflow keeps the product's side of zero.
        let rounded = directed(nearest, f64::NAN, up);
        if (*a < 0.0) == (*b < 0.0) { rounded.max(0.0) } else { rounded.min(0.0) }
    }

    #[inline]
    fn quotient(self, a: &f64, b: &f64, up: bool) -> f64 {
        if *a == 0.0 || b.is_infinite() {
            return 0.0;
        }
        let nearest = a / b;
        let is_safe = a.abs() >= SAFE && nearest.abs() >= SAFE && nearest.is_finite();
        let rounded = directed(nearest, if is_safe { nearest.mul_add(-b, *a) * b.signum() } else { f64::NAN }, up);
        if (*a < 0.0) == (*b < 0.0) { rounded.max(0.0) } else { rounded.min(0.0) }
    }

    fn square_root(self, x: &f64, up: bool) -> f64 {
        let root = x.sqrt();
        if *x == 0.0 { 0.0 } else { directed(root, if *x >= SAFE { root.mul_add(-root, *x) } else { f64::NAN }, up) }
    }

    fn pi(self) -> Result<Interval> {
        Ok(Interval::new(PI, PI.next_up()))
    }

    /// `x = k·log 2 + r`. The first product and difference are exact, so `r` errs by less than `0.4u`. With the error
    /// of [`exp_m1`], which is below 0.42, and that of one sum, `eʳ` errs by less than `5u` of itself.
    fn exp_at(self, x: &f64) -> Result<Interval> {
        if x.abs() > 760.0 {
            return Ok(if *x < 0.0 {
                Interval::new(0.0, 0f64.next_up())
            } else {
                Interval::new(f64::MAX, f64::INFINITY)
            });
        }
        let k = (x * LOG2_E + 0.5f64.copysign(*x)) as i64;
        let r = (x - k as f64 * LOG_2[0]) - k as f64 * LOG_2[1];
        let scale = |x: Interval, k: i64| self.mul(&x, &Interval::point(power_of_two(k)));
        Ok(scale(scale(around(1.0 + exp_m1(r), 0.0), k / 2), k - k / 2))
    }

    fn exp_m1_at(self, x: &f64) -> Result<Interval> {
        Ok(around(exp_m1(*x), 0.0))
    }

    /// `x = 2ᵏm` with `√½ ≤ m ≤ √2`, and `log m = 2s·Σ s²ʲ/(2j + 1)` with `s = (m − 1)/(m + 1)`. Then `s` errs by `2u`,
    /// `s² < 0.03`, the sum errs by `2.2u`, and `log m` by `5.3u`. The result is at least about as large, and its two
    /// sums add `2u`.
    fn log_at(self, x: &f64) -> Result<Interval> {
        let (x, shift) = if *x < SAFE { (x * power_of_two(200), -200) } else { (*x, 0) };
        let fraction = f64::from_bits(x.to_bits() & ((1 << 52) - 1) | 1023 << 52);
        let k = (x.to_bits() >> 52) as i64 - 1023 + shift;
        let (m, k) = if fraction > SQRT_2 { (fraction / 2.0, k as f64 + 1.0) } else { (fraction, k as f64) };
        let s = (m - 1.0) / (m + 1.0);
        let log = 2.0 * s * horner(s * s, 12, |j| 1.0 / (2 * j + 1) as f64);
        Ok(around(k * LOG_2[0] + (k * LOG_2[1] + log), 0.0))
    }

    /// `x = kπ/2 + r` with `|k| < 2²⁰` and `|r| < 0.79`. Two products and the first difference are exact, so `r` errs
    /// by less than `2u|r| + 2⁻¹¹⁸|k|`. That moves the sine by `2u` and the cosine by `1.6u` of themselves. The sine's
    /// sum is above 0.89 and errs by `2.6u`, and its product by `u`; the cosine's is above 0.7 and errs by `3.7u`.
    fn sin_cos_at(self, x: &f64) -> Result<[Interval; 2]> {
        if x.abs() > power_of_two(20) {
            return Ok(Long::new(128, self.0).sin_cos_at(&(*x).into())?.map(|value| Long::in_doubles(&value)));
        }
        let turns = (x * FRAC_2_PI + 0.5f64.copysign(*x)) as i64;
        let k = turns as f64;
        let r = ((x - k * HALF_PI[0]) - k * HALF_PI[1]) - k * HALF_PI[2];
        let (z, absolute) = (-r * r, k.abs() * power_of_two(-116));
        let sin = around(r * horner(z, 9, |j| INVERSE_FACTORIALS[2 * j + 1]), absolute);
        let cos = around(horner(z, 10, |j| INVERSE_FACTORIALS[2 * j]), absolute);
        Ok([[sin, cos], [cos, -sin], [-sin, -cos], [-cos, sin]][turns.rem_euclid(4) as usize])
    }

    /// From 0.4143 on, it is `π/4 + atan t` with `t = (x − 1)/(x + 1)`, which errs by `3u`. For `|t| ≤ 0.4143` the sum
    /// is above 0.94 and errs by `2.4u`, so `atan t` errs by less than `6.6u` of itself. The result is then at least as
    /// large; the constant adds `0.7u` of it, and the sum `u`: `8.3u`, of which the rest is in the absolute error.
    fn atan_at(self, x: &f64) -> Result<Interval> {
        let of = |t: f64| t * horner(-t * t, 22, |j| 1.0 / (2 * j + 1) as f64);
        Ok(if *x < 0.4143 { around(of(*x), 0.0) } else { around(FRAC_PI_4 + of((x - 1.0) / (x + 1.0)), UNIT_ROUNDOFF) })
    }
}
