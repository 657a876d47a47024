//! The elementary functions on intervals, from their enclosures at points. Nothing here adds an error of its own: each
//! formula is an identity, evaluated in intervals.

use std::cmp::Ordering;

use super::{Arithmetic, Range};
use crate::error::Result;
use crate::number::interval::Interval;

/// Where an argument lies outside the function's domain altogether, the result holds anything.
pub(crate) trait Elementary: Arithmetic {
    /// The range of an increasing function, which `at` encloses at any end, infinite ones included.
    fn increasing(x: &Range<Self>, at: impl Fn(&Self::Real) -> Result<Range<Self>>) -> Result<Range<Self>> {
        if x.lo == x.hi { at(&x.lo) } else { Ok(Interval { lo: at(&x.lo)?.lo, hi: at(&x.hi)?.hi }) }
    }

    /// The same for an odd one, which `at` encloses for positive arguments.
    fn odd(x: &Range<Self>, at: impl Fn(&Self::Real) -> Result<Range<Self>>) -> Result<Range<Self>> {
        Self::increasing(x, |x| match Self::sign_of(x) {
            Ordering::Less => at(&Self::negative(x)).map(|value| Self::neg(&value)),
            Ordering::Equal => Ok(Self::number(0.0)),
            Ordering::Greater => at(x),
        })
    }

    fn clamp(x: &Range<Self>, lo: f64, hi: f64) -> Range<Self> {
        let (lo, hi) = (Self::real(lo), Self::real(hi));
        let end = |x: &Self::Real| {
            if *x < lo {
                &lo
            } else if *x > hi {
                &hi
            } else {
                x
            }
            .clone()
        };
        Interval { lo: end(&x.lo), hi: end(&x.hi) }
    }

    fn plus(self, x: &Range<Self>, y: f64) -> Range<Self> {
        self.add(x, &Self::number(y))
    }

    fn times(self, x: &Range<Self>, y: f64) -> Range<Self> {
        self.mul(x, &Self::number(y))
    }

    fn sqrt(self, x: &Range<Self>) -> Range<Self> {
        let x = Self::clamp(x, 0.0, f64::INFINITY);
        Interval { lo: self.square_root(&x.lo, false), hi: self.square_root(&x.hi, true) }
    }

    fn exp(self, x: &Range<Self>) -> Result<Range<Self>> {
        Self::increasing(x, |x| match (Self::sign_of(x), Self::is_finite(x)) {
            (Ordering::Equal, _) => Ok(Self::number(1.0)),
            (Ordering::Less, true) => Ok(Self::clamp(&self.exp_at(x)?, 0.0, 1.0)),
            (Ordering::Greater, true) => Ok(Self::clamp(&self.exp_at(x)?, 1.0, f64::INFINITY)),
            (Ordering::Less, false) => Ok(Self::number(0.0)),
            (Ordering::Greater, false) => Ok(Self::between(f64::MAX, f64::INFINITY)),
        })
    }

    /// `eˣ − 1` at a point, with a small relative error beside zero too.
    fn exp_m1(self, x: &Self::Real) -> Result<Range<Self>> {
        let is_small = *x >= Self::real(-0.25) && *x <= Self::real(0.25);
        if is_small { self.exp_m1_at(x) } else { Ok(self.plus(&self.exp(&Self::point(x))?, -1.0)) }
    }

    fn log(self, x: &Range<Self>) -> Result<Range<Self>> {
        Self::increasing(x, |x| match Self::sign_of(x) {
            _ if *x == Self::real(1.0) => Ok(Self::number(0.0)),
            Ordering::Greater if Self::is_finite(x) => self.log_at(x),
            _ => Ok(Self::everything()),
        })
    }

    /// For a base that is not negative.
    fn pow(self, base: &Range<Self>, exponent: &Range<Self>) -> Result<Range<Self>> {
        if Self::sign_of(&base.hi).is_le() && Self::sign_of(&exponent.lo).is_gt() {
            return Ok(Self::number(0.0));
        }
        self.exp(&self.mul(exponent, &self.log(base)?))
    }

    /// With `m = eˣ − 1`, twice the value is `m + m/(m + 1)`.
    fn sinh(self, x: &Range<Self>) -> Result<Range<Self>> {
        Self::odd(x, |x| {
            let m = self.exp_m1(x)?;
            let rest = Self::clamp(&self.div(&m, &self.plus(&m, 1.0)), 0.0, 1.0);
            Ok(self.times(&self.add(&m, &rest), 0.5))
        })
    }

    fn cosh(self, x: &Range<Self>) -> Result<Range<Self>> {
        Self::increasing(&Self::abs(x), |x| {
            let e = self.exp(&Self::point(x))?;
            Ok(Self::clamp(&self.times(&self.add(&e, &self.reciprocal(&e)), 0.5), 1.0, f64::INFINITY))
        })
    }

    /// With `m = e⁻²ˣ − 1`, it is `−m/(m + 2)`.
    fn tanh(self, x: &Range<Self>) -> Result<Range<Self>> {
        Self::odd(x, |x| {
            let m = Self::increasing(&self.times(&Self::point(x), -2.0), |x| self.exp_m1(x))?;
            Ok(Self::clamp(&self.div(&Self::neg(&m), &self.plus(&m, 2.0)), 0.0, 1.0))
        })
    }

    fn atan(self, x: &Range<Self>) -> Result<Range<Self>> {
        Self::odd(x, |x| {
            if *x <= Self::real(1.0) {
                return self.atan_at(x);
            }
            let rest = Self::increasing(&self.reciprocal(&Self::point(x)), |x| self.atan_at(x))?;
            Ok(self.sub(&self.times(&self.pi()?, 0.5), &rest))
        })
    }

    /// `2 atan(x / (1 + √((1 − x)(1 + x))))`.
    fn asin(self, x: &Range<Self>) -> Result<Range<Self>> {
        Self::odd(&Self::clamp(x, -1.0, 1.0), |x| {
            let x = Self::point(x);
            let cosine = self.sqrt(&self.mul(&self.plus(&Self::neg(&x), 1.0), &self.plus(&x, 1.0)));
            Ok(self.times(&self.atan(&self.div(&x, &self.plus(&cosine, 1.0)))?, 2.0))
        })
    }

    /// With `y = −x`, it is `2 atan √((1 + y)/(1 − y))`, which increases with `y`.
    fn acos(self, x: &Range<Self>) -> Result<Range<Self>> {
        Self::increasing(&Self::clamp(&Self::neg(x), -1.0, 1.0), |y| {
            if *y == Self::real(1.0) {
                return self.pi();
            }
            let y = Self::point(y);
            let ratio = self.div(&self.plus(&y, 1.0), &self.plus(&Self::neg(&y), 1.0));
            Ok(self.times(&self.atan(&self.sqrt(&ratio))?, 2.0))
        })
    }

    /// The sine, or the cosine. An interval shorter than π holds one extreme at most, and only if the derivative has
    /// the signs for it at the ends. Nor can the value move by more than the width.
    fn wave(self, x: &Range<Self>, is_cosine: bool) -> Result<Range<Self>> {
        let (whole, width) = (Self::between(-1.0, 1.0), self.width(x));
        if width > Self::real(3.0) {
            if width > Self::real(5.75) {
                return Ok(whole);
            }
            let middle = self.partway(x, 0.5);
            let halves = [Interval { lo: x.lo.clone(), hi: middle.clone() }, Interval { lo: middle, hi: x.hi.clone() }];
            if halves.iter().any(|half| self.width(half) > Self::real(3.0)) {
                return Ok(whole);
            }
            return Ok(Self::hull(self.wave(&halves[0], is_cosine)?, self.wave(&halves[1], is_cosine)?));
        }
        let jet = |x: &Self::Real| -> Result<[Range<Self>; 2]> {
            let [sin, cos] = match Self::sign_of(x) {
                Ordering::Equal => [Self::number(0.0), Self::number(1.0)],
                _ => self.sin_cos_at(x)?,
            };
            Ok(if is_cosine { [cos, Self::neg(&sin)] } else { [sin, cos] })
        };
        let [first, slope] = jet(&x.lo)?;
        if x.lo == x.hi {
            return Ok(Self::meet(first, whole));
        }
        let [last, last_slope] = jet(&x.hi)?;
        let near = self.add(&first, &Interval { lo: Self::negative(&width), hi: width });
        let mut range = Self::hull(first, last);
        if Self::sign_of(&slope.hi).is_gt() && Self::sign_of(&last_slope.lo).is_lt() {
            range.hi = whole.hi.clone();
        }
        if Self::sign_of(&slope.lo).is_lt() && Self::sign_of(&last_slope.hi).is_gt() {
            range.lo = whole.lo.clone();
        }
        Ok(Self::meet(Self::meet(range, near), whole))
    }
}

impl<A: Arithmetic> Elementary for A {}
