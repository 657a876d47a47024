//! Closed intervals of doubles, rounded outward.
//!
//! A result rounded to nearest is within one step of the true one, with overflow and underflow too, so stepping to the
//! next double encloses it. An end may be infinite, for an interval that is unbounded on that side.

use std::ops::{Add, Mul, Neg};

use crate::budget::Budget;
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval<R = f64> {
    pub lo: R,
    pub hi: R,
}

impl Interval {
    pub const EMPTY: Self = Self::new(f64::INFINITY, f64::NEG_INFINITY);
    pub const EVERYTHING: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);

    pub const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi }
    }

    pub const fn point(x: f64) -> Self {
        Self::new(x, x)
    }

    pub fn is_bounded(self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    /// Roughly, for finite ends.
    pub fn width(self) -> f64 {
        self.hi - self.lo
    }

    /// Roughly half the width, which cannot overflow.
    pub fn radius(self) -> f64 {
        self.hi / 2.0 - self.lo / 2.0
    }

    /// The larger size of the two ends.
    pub fn size(self) -> f64 {
        self.lo.abs().max(self.hi.abs())
    }

    pub fn holds(self, x: f64) -> bool {
        self.lo <= x && x <= self.hi
    }

    pub fn contains(self, other: Self) -> bool {
        self.lo <= other.lo && other.hi <= self.hi
    }

    pub fn meets(self, other: Self) -> bool {
        self.lo <= other.hi && other.lo <= self.hi
    }

    /// Everything, if the interval holds zero.
    pub fn reciprocal(self) -> Self {
        if self.holds(0.0) {
            Self::EVERYTHING
        } else {
            Self::new((1.0 / self.hi).next_down(), (1.0 / self.lo).next_up())
        }
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.lo.min(other.lo), self.hi.max(other.hi))
    }

    /// Grows to hold a number, unless that is NaN.
    #[inline(always)]
    pub fn include(&mut self, x: f64) {
        self.lo = if x < self.lo { x } else { self.lo };
        self.hi = if x > self.hi { x } else { self.hi };
    }

    /// For two enclosures of one set.
    pub fn meet(self, other: Self) -> Self {
        Self::new(self.lo.max(other.lo), self.hi.min(other.hi))
    }

    /// The range of `xᵏ`, which for an even `k` is tighter than repeated products.
    pub fn pow(self, k: u32) -> Self {
        let Some(top) = k.checked_ilog2() else { return Self::point(1.0) };
        let of = |x: f64| {
            let x = if x.is_finite() { Self::point(x) } else { Self::point(x).hull(Self::point(f64::MAX.copysign(x))) };
            (0..top).rev().fold(x, |power, bit| if k >> bit & 1 == 1 { power * power * x } else { power * power })
        };
        let ends = of(self.lo).hull(of(self.hi));
        match k % 2 {
            1 => ends,
            _ if self.lo <= 0.0 && self.hi >= 0.0 => Self::new(0.0, ends.hi),
            _ => Self::new(ends.lo.max(0.0), ends.hi),
        }
    }
}

/// Whether a box holds another.
pub(crate) fn contains(outer: &[Interval], inner: &[Interval]) -> bool {
    outer.iter().zip(inner).all(|(outer, inner)| outer.contains(*inner))
}

/// Whether two boxes share a point.
pub(crate) fn meet(a: &[Interval], b: &[Interval]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.meets(*b))
}

/// The lower corner of a box, then the upper.
pub(crate) fn corners(cell: &[Interval]) -> Vec<f64> {
    cell.iter().map(|side| side.lo).chain(cell.iter().map(|side| side.hi)).collect()
}

/// A bounded box, cut about this part of the way along one axis.
pub(crate) fn halves(mut lower: Vec<Interval>, axis: usize, part: f64) -> [Vec<Interval>; 2] {
    let (mut upper, Interval { lo, hi }) = (lower.clone(), lower[axis]);
    let cut = if part == 0.5 { lo.midpoint(hi) } else { (lo * (1.0 - part) + hi * part).clamp(lo, hi) };
    (lower[axis].hi, upper[axis].lo) = (cut, cut);
    [lower, upper]
}

/// Boxes that touch become their hull, until none do. That keeps the label of one of the earlier ones.
pub(crate) fn merged<T>(boxes: Vec<(Vec<Interval>, T)>, budget: &Budget) -> Result<Vec<(Vec<Interval>, T)>> {
    let mut apart: Vec<(Vec<Interval>, T)> = Vec::new();
    for (mut hull, mut label) in boxes {
        loop {
            budget.spend(20 + apart.len() * hull.len())?;
            let Some(k) = apart.iter().position(|(other, _)| meet(other, &hull)) else { break };
            let (other, first) = apart.swap_remove(k);
            hull.iter_mut().zip(other).for_each(|(side, other)| *side = side.hull(other));
            label = first;
        }
        apart.push((hull, label));
    }
    Ok(apart)
}

impl Add for Interval {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        // A sum with zero is exact, and stays so.
        let sum = |a: f64, b: f64, step: fn(f64) -> f64| if a == 0.0 || b == 0.0 { a + b } else { step(a + b) };
        Self::new(sum(self.lo, other.lo, f64::next_down), sum(self.hi, other.hi, f64::next_up))
    }
}

impl Neg for Interval {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.hi, -self.lo)
    }
}

impl Mul for Interval {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let all = [self.lo * other.lo, self.lo * other.hi, self.hi * other.lo, self.hi * other.hi];
        if all.iter().fold(true, |is_plain, x| is_plain & (x.abs() > 0.0)) {
            let (least, most) =
                (|a: f64, b: f64| if a < b { a } else { b }, |a: f64, b: f64| if a > b { a } else { b });
            let (lo, hi) =
                (least(least(all[0], all[1]), least(all[2], all[3])), most(most(all[0], all[1]), most(all[2], all[3])));
            return Self::new(lo.next_down(), hi.next_up());
        }
        // An infinite end stands for large reals, so zero times it is zero.
        let product = |a: f64, b: f64| match a * b {
            _ if a == 0.0 || b == 0.0 => Self::point(0.0),
            rounded => Self::new(rounded.next_down(), rounded.next_up()),
        };
        let with = |a: f64| product(a, other.lo).hull(product(a, other.hi));
        with(self.lo).hull(with(self.hi))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{encloses, exact, seeded};

    #[test]
    fn results_enclose_the_exact_ones() {
        seeded(2000, |random| {
            let [x, y, p, q] =
                [0; 4].map(|_| if random.below(2) == 0 { random.wide_double() } else { random.uniform() });
            let around = |x: f64, other: f64| Interval::point(x).hull(Interval::point(other));
            let (a, b, k) = (around(x, p), around(y, q), random.below(6) as u32);
            assert!(encloses(a + b, &(exact(x) + exact(y))));
            assert!(encloses(a * b, &(exact(x) * exact(y))));
            assert!(encloses(a.reciprocal(), &exact(x).recip()));
            assert!(encloses(a.pow(k), &exact(x).pow(k as i32)));
            assert!(encloses(around(x, f64::INFINITY).pow(k) * b, &(exact(x).pow(k as i32) * exact(y))));
        });
    }
}
