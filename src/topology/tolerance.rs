//! How close a drawing must be.

use super::field::{Vector, centre};
use crate::number::interval::Interval;
use crate::number::power_of_two;

/// The part of the box's diagonal that is the default.
const DEFAULT: f64 = 1.0 / 500.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance {
    distance: f64,
    /// The most that a coordinate may change along an edge of a sweep.
    pub longest: f64,
}

impl Tolerance {
    /// Doubles cannot draw much more finely than they are spaced.
    pub fn new(chosen: Option<f64>, cell: &[Interval]) -> Self {
        let size = cell.iter().map(|side| side.size()).fold(0.0, f64::max);
        let default = length(cell.iter().map(|side| side.radius() * (2.0 * DEFAULT)));
        let distance = chosen.unwrap_or(default).max(size * power_of_two(-43)).max(power_of_two(-1000));
        Self { distance, longest: f64::INFINITY }
    }

    pub fn with_longest(self, longest: f64) -> Self {
        Self { longest: longest.max(self.distance), ..self }
    }

    pub fn distance(self) -> f64 {
        self.distance
    }

    /// How far an arc may be from the chord between its true ends. What is left covers the errors of the vertices in up
    /// to eight coordinates, and the rounding of this distance.
    pub fn chord(self) -> f64 {
        0.875 * self.distance
    }

    /// The place of a cell in a grid over the whole box that is as fine as the drawing, and off the round numbers.
    pub fn slot(self, cell: &[Interval], whole: &[Interval]) -> Vector<i64> {
        let slot = |(x, side): (f64, &Interval)| ((x - side.lo) / self.distance * 2.0 + 0.371) as i64;
        centre(cell).into_iter().zip(whole).map(slot).collect()
    }

    /// How far a coordinate of a vertex may be from its true value.
    pub fn accuracy(self, x: f64) -> f64 {
        (power_of_two(-42) * x.abs().max(1.0)).min(self.distance / 64.0)
    }
}

/// Euclid's norm, without overflow or underflow, and with the same bits on every platform.
pub(super) fn length(sides: impl Iterator<Item = f64> + Clone) -> f64 {
    let longest = sides.clone().fold(0.0, |most: f64, x| if x.is_nan() { f64::INFINITY } else { most.max(x.abs()) });
    if longest == 0.0 || longest.is_infinite() {
        return longest;
    }
    longest * sides.map(|x| (x / longest) * (x / longest)).sum::<f64>().sqrt()
}

/// How far a graph over an interval of this width is from its chord, if its slope stays in a range. It lies between the
/// lines of the extreme slopes through its ends, which are within a quarter of the width times their difference of the
/// chord.
pub(super) fn sag(width: f64, slope: Interval) -> f64 {
    width * slope.width() / 4.0
}
