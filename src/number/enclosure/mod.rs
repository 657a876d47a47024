//! Interval arithmetic with directed rounding, written once for [`Doubles`] and for [`Long`] numbers.
//!
//! An operation whose result is exact does not widen it, so `1 − x²` is not negative on `[−1, 1]`. An end may be
//! infinite, and then stands for large reals. A function that is undefined on part of its argument is enclosed on the
//! rest.

mod doubles;
mod elementary;
mod long;
mod series;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::fmt::Debug;

pub(crate) use doubles::Doubles;
pub(crate) use elementary::Elementary;
pub(crate) use long::Long;

use super::dyadic::{Dyadic, Rounding};
use super::interval::Interval;
use super::rational::Rational;
use crate::error::Result;

pub(crate) type Range<A> = Interval<<A as Arithmetic>::Real>;

/// Where an operation takes `up`, it rounds that way or else down. The functions take finite arguments.
pub(crate) trait Arithmetic: Copy {
    type Real: Clone + Debug + PartialOrd;

    fn bits(self) -> u64;
    /// The rough time of one operation on intervals, in nanoseconds.
    fn cost(self) -> usize;

    fn real(x: f64) -> Self::Real;
    fn double(x: &Self::Real, rounding: Rounding) -> f64;
    fn long(x: &Self::Real) -> Dyadic;
    fn rounded(self, x: &Dyadic, up: bool) -> Self::Real;
    fn is_finite(x: &Self::Real) -> bool;
    fn sign_of(x: &Self::Real) -> Ordering;
    /// Roughly `log₂ |x|`, and far below all others for zero. This only steers.
    fn magnitude(x: &Self::Real) -> f64;

    fn negative(x: &Self::Real) -> Self::Real;
    /// Not for infinities of opposite signs.
    fn sum(self, a: &Self::Real, b: &Self::Real, up: bool) -> Self::Real;
    /// Zero times infinity is zero.
    fn product(self, a: &Self::Real, b: &Self::Real, up: bool) -> Self::Real;
    /// For a finite `a`, and a `b` that is not zero.
    fn quotient(self, a: &Self::Real, b: &Self::Real, up: bool) -> Self::Real;
    fn square_root(self, x: &Self::Real, up: bool) -> Self::Real;

    fn pi(self) -> Result<Range<Self>>;
    fn exp_at(self, x: &Self::Real) -> Result<Range<Self>>;
    /// `eˣ − 1`, for `|x| ≤ 1/4`.
    fn exp_m1_at(self, x: &Self::Real) -> Result<Range<Self>>;
    /// For `x > 0`.
    fn log_at(self, x: &Self::Real) -> Result<Range<Self>>;
    fn sin_cos_at(self, x: &Self::Real) -> Result<[Range<Self>; 2]>;
    /// For `0 ≤ x ≤ 1`.
    fn atan_at(self, x: &Self::Real) -> Result<Range<Self>>;

    fn between(lo: f64, hi: f64) -> Range<Self> {
        Interval { lo: Self::real(lo), hi: Self::real(hi) }
    }

    fn number(x: f64) -> Range<Self> {
        Self::between(x, x)
    }

    fn everything() -> Range<Self> {
        Self::between(f64::NEG_INFINITY, f64::INFINITY)
    }

    fn point(x: &Self::Real) -> Range<Self> {
        Interval { lo: x.clone(), hi: x.clone() }
    }

    fn in_doubles(x: &Range<Self>) -> Interval {
        Interval::new(Self::double(&x.lo, Rounding::Down), Self::double(&x.hi, Rounding::Up))
    }

    fn lengthened(x: &Range<Self>) -> Interval<Dyadic> {
        Interval { lo: Self::long(&x.lo), hi: Self::long(&x.hi) }
    }

    fn shortened(self, x: &Interval<Dyadic>) -> Range<Self> {
        Interval { lo: self.rounded(&x.lo, false), hi: self.rounded(&x.hi, true) }
    }

    fn rational(self, x: &Rational) -> Range<Self> {
        self.shortened(&long::ratio(x.numerator(), x.denominator(), self.bits()))
    }

    fn is_bounded(x: &Range<Self>) -> bool {
        Self::is_finite(&x.lo) && Self::is_finite(&x.hi)
    }

    /// The sign of all its numbers, if they have one.
    fn sign(x: &Range<Self>) -> Option<Ordering> {
        Some(Self::sign_of(&x.lo)).filter(|&sign| sign == Self::sign_of(&x.hi))
    }

    fn holds_zero(x: &Range<Self>) -> bool {
        Self::sign_of(&x.lo).is_le() && Self::sign_of(&x.hi).is_ge()
    }

    fn hull(a: Range<Self>, b: Range<Self>) -> Range<Self> {
        Interval { lo: if b.lo < a.lo { b.lo } else { a.lo }, hi: if b.hi > a.hi { b.hi } else { a.hi } }
    }

    /// Its ends are reversed if the two share no number.
    fn meet(a: Range<Self>, b: Range<Self>) -> Range<Self> {
        Interval { lo: if b.lo > a.lo { b.lo } else { a.lo }, hi: if b.hi < a.hi { b.hi } else { a.hi } }
    }

    fn width(self, x: &Range<Self>) -> Self::Real {
        self.sum(&x.hi, &Self::negative(&x.lo), true)
    }

    /// The larger size of the two ends.
    fn size(x: &Range<Self>) -> Self::Real {
        let below = Self::negative(&x.lo);
        if below > x.hi { below } else { x.hi.clone() }
    }

    /// A number of a bounded interval, about this part of the way up.
    fn partway(self, x: &Range<Self>, part: f64) -> Self::Real {
        let [lower, upper] = [(&x.lo, 1.0 - part), (&x.hi, part)].map(|(x, w)| self.product(x, &Self::real(w), true));
        match self.sum(&lower, &upper, false) {
            inner if inner < x.lo => x.lo.clone(),
            inner if inner > x.hi => x.hi.clone(),
            inner => inner,
        }
    }

    fn neg(x: &Range<Self>) -> Range<Self> {
        Interval { lo: Self::negative(&x.hi), hi: Self::negative(&x.lo) }
    }

    fn abs(x: &Range<Self>) -> Range<Self> {
        match (Self::sign_of(&x.lo), Self::sign_of(&x.hi)) {
            (Ordering::Less, Ordering::Greater) => Interval { lo: Self::real(0.0), hi: Self::size(x) },
            (Ordering::Less, _) => Self::neg(x),
            _ => x.clone(),
        }
    }

    fn max(a: &Range<Self>, b: &Range<Self>) -> Range<Self> {
        let greater = |a: &Self::Real, b: &Self::Real| if a > b { a } else { b }.clone();
        Interval { lo: greater(&a.lo, &b.lo), hi: greater(&a.hi, &b.hi) }
    }

    #[inline]
    fn add(self, a: &Range<Self>, b: &Range<Self>) -> Range<Self> {
        Interval { lo: self.sum(&a.lo, &b.lo, false), hi: self.sum(&a.hi, &b.hi, true) }
    }

    #[inline]
    fn sub(self, a: &Range<Self>, b: &Range<Self>) -> Range<Self> {
        self.add(a, &Self::neg(b))
    }

    #[inline]
    fn mul(self, a: &Range<Self>, b: &Range<Self>) -> Range<Self> {
        let of =
            |[p, q, r, s]: [&Self::Real; 4]| Interval { lo: self.product(p, q, false), hi: self.product(r, s, true) };
        let side = |x: &Range<Self>| (Self::sign_of(&x.lo).is_ge(), Self::sign_of(&x.hi).is_le());
        match (side(a), side(b)) {
            ((true, _), (true, _)) => of([&a.lo, &b.lo, &a.hi, &b.hi]),
            ((true, _), (_, true)) => of([&a.hi, &b.lo, &a.lo, &b.hi]),
            ((true, _), _) => of([&a.hi, &b.lo, &a.hi, &b.hi]),
            ((_, true), (true, _)) => of([&a.lo, &b.hi, &a.hi, &b.lo]),
            ((_, true), (_, true)) => of([&a.hi, &b.hi, &a.lo, &b.lo]),
            ((_, true), _) => of([&a.lo, &b.hi, &a.lo, &b.lo]),
            (_, (true, _)) => of([&a.lo, &b.hi, &a.hi, &b.hi]),
            (_, (_, true)) => of([&a.hi, &b.lo, &a.lo, &b.lo]),
            _ => Self::hull(of([&a.lo, &b.hi, &a.lo, &b.lo]), of([&a.hi, &b.lo, &a.hi, &b.hi])),
        }
    }

    /// Of the numbers that are not zero.
    fn reciprocal(self, x: &Range<Self>) -> Range<Self> {
        let of = |end: &Self::Real, up: bool| match Self::sign_of(end) {
            Ordering::Equal => Self::real(if up { f64::INFINITY } else { f64::NEG_INFINITY }),
            _ => self.quotient(&Self::real(1.0), end, up),
        };
        if Self::sign_of(&x.lo).is_lt() && Self::sign_of(&x.hi).is_gt() {
            return Self::everything();
        }
        Interval { lo: of(&x.hi, false), hi: of(&x.lo, true) }
    }

    fn div(self, a: &Range<Self>, b: &Range<Self>) -> Range<Self> {
        if b.lo == b.hi && Self::sign_of(&b.lo).is_gt() && Self::is_bounded(a) {
            return Interval { lo: self.quotient(&a.lo, &b.lo, false), hi: self.quotient(&a.hi, &b.lo, true) };
        }
        self.mul(a, &self.reciprocal(b))
    }

    /// The range of `xᵏ`, which is tighter than repeated products.
    fn powi(self, x: &Range<Self>, k: i32) -> Range<Self> {
        let size = k.unsigned_abs();
        let Some(top) = size.checked_ilog2() else { return Self::number(1.0) };
        let of_size = |x: &Self::Real, up: bool| {
            (0..top).rev().fold(x.clone(), |power, bit| {
                let square = self.product(&power, &power, up);
                if size >> bit & 1 == 1 { self.product(&square, x, up) } else { square }
            })
        };
        let of = |x: &Self::Real, up: bool| match Self::sign_of(x) {
            Ordering::Less => Self::negative(&of_size(&Self::negative(x), !up)),
            _ => of_size(x, up),
        };
        let x = if size.is_multiple_of(2) { Self::abs(x) } else { x.clone() };
        let power = Interval { lo: of(&x.lo, false), hi: of(&x.hi, true) };
        if k < 0 { self.reciprocal(&power) } else { power }
    }
}
