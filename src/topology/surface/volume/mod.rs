//! What subdivision knows of a function of three variables: enclosures in doubles.

pub(super) mod expression;
pub(super) mod footprint;
pub(super) mod polynomial;
pub(super) mod spline;
#[cfg(test)]
pub(super) mod tests;

use std::cmp::Ordering;

use self::footprint::{Floor, Footprint};
use super::geometry::{Cell, Point};
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::topology::field::sign;
use crate::topology::tolerance::Tolerance;

/// More bits are taken when rounding is this part of a range.
const MOST_NOISE: f64 = 1.0 / 64.0;

/// Some positive multiple of the function on a closed box, which may be flat on any axes. If the range does not hold
/// zero, nothing else need be known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Model {
    /// Where the function is not defined, it counts as not zero.
    pub range: Interval,
    /// Each holds every difference quotient along its axis within the box, so a kink is allowed. They are all unbounded
    /// unless the function is defined and continuous on the whole box. One along a flat axis may be unbounded.
    pub gradient: [Interval; 3],
    /// The function is `slopes · (x − middle)` plus some number in `rest`. The tighter that is, the fewer triangles.
    pub slopes: Point,
    pub rest: Interval,
}

impl Model {
    /// For a box that holds no zero, though the function may have no value there, or both signs.
    const NO_ZERO: Self = Self::of_range(Interval::point(1.0));

    const fn of_range(range: Interval) -> Self {
        Self { range, gradient: [Interval::EVERYTHING; 3], slopes: [0.0; 3], rest: range }
    }
}

/// A function may be scaled by a positive number, which is the same in `estimate` and `precise`.
pub(super) trait Volume {
    /// On a box that is so small that rounding errors would drown the function, this takes more bits.
    fn model(&mut self, cell: &Cell) -> Result<Model>;

    /// An enclosure of the value at a point, and a guess at the gradient.
    fn estimate(&mut self, point: &Point) -> Result<(Interval, Point)>;

    /// The value at a point, with about twice the bits or more.
    fn precise(&mut self, point: &Point) -> Result<Interval>;

    /// Whether the value at a point is proven to be zero.
    fn is_zero(&mut self, point: &Point) -> Result<bool>;

    /// The gradient on a flat box, across it too. It is unbounded unless the function is defined and continuous there.
    fn gradient(&mut self, cell: &Cell) -> Result<[Interval; 3]>;

    /// On a floor where the function is defined and continuous. `None` if it is not proven, or has too many pieces.
    fn footprint(&mut self, floor: &Floor, tolerance: Tolerance, work: &mut Work) -> Result<Option<Footprint>>;

    /// The sign at a point, if it is not zero and can be told.
    fn sign(&mut self, point: &Point) -> Result<Option<Ordering>> {
        match sign(self.estimate(point)?.0) {
            None => self.precise(point).map(sign),
            known => Ok(known),
        }
    }
}

/// A function that all threads share. Each task opens a volume of its own, which should be cheap; its memory stays
/// charged. What a volume answers may depend on what it was asked before, but not on what any other was asked.
pub(super) trait Source: Sync {
    fn open<'a>(&'a self, budget: &'a Budget<'a>) -> Result<Box<dyn Volume + 'a>>;
}
