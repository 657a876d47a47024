//! Boxes of four parameters, and vectors in space.

use super::patch::Space;
use super::surface::Sides;
use crate::number::interval::Interval;
use crate::number::{UNIT_ROUNDOFF, power_of_two};

/// A box of the four parameters.
pub(super) type Quad = [Interval; 4];

pub(super) fn quad(cell: &[Interval]) -> Quad {
    [cell[0], cell[1], cell[2], cell[3]]
}

/// The parameters of one surface.
pub(super) fn sides(cell: &[Interval], surface: usize) -> Sides {
    [cell[2 * surface], cell[2 * surface + 1]]
}

pub(super) fn joined([[u, v], [s, t]]: [Sides; 2]) -> Quad {
    [u, v, s, t]
}

/// Wider on each side by a part of its width, and by some steps of its doubles.
pub(super) fn widened(side: Interval, part: f64) -> Interval {
    let room = part * side.width() + side.size() * power_of_two(-48) + power_of_two(-200);
    Interval::new(side.lo - room, side.hi + room)
}

pub(super) fn middle(side: Interval) -> f64 {
    side.lo.midpoint(side.hi)
}

/// Each end is a sum of three products, which errs by `3u` of their sizes, and by underflow. One more `u` is for the
/// last sum.
pub(super) fn along(direction: [f64; 3], x: &Space) -> Interval {
    let (mut lo, mut hi, mut size) = (0.0, 0.0, 0.0);
    for (&factor, side) in direction.iter().zip(x) {
        let (first, second) = if factor < 0.0 { (side.hi, side.lo) } else { (side.lo, side.hi) };
        (lo, hi) = (lo + factor * first, hi + factor * second);
        size += (factor * first).abs() + (factor * second).abs();
    }
    let error = 5.0 * UNIT_ROUNDOFF * size + f64::MIN_POSITIVE;
    if error.is_finite() { Interval::new(lo - error, hi + error) } else { Interval::EVERYTHING }
}
