//! The numerator of a spline as one function, whatever cells a box overlaps.
//!
//! Its [`net`] on a box is computed in doubles, and in double-doubles where those drown. Only a sign that neither can
//! tell takes the exact patch.

mod net;
mod reader;

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use self::net::Number;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::{UNIT_ROUNDOFF, power_of_two};
use crate::poly::multi::Multi;
use crate::poly::spline::{Spline, Weights};
use crate::topology::surface::geometry::Cell;

/// A box with more control values than this, and more than two spans on some axis, gets only their signs.
const MOST_CONTROLS: usize = 1 << 15;
/// A floor on more cells than this has no footprint.
const MOST_PIECES: usize = 9;
/// The differences of smaller knots neither overflow, nor have reciprocals that underflow.
const LARGEST_KNOT: f64 = power_of_two(1000);

/// A box, and on each axis the first and the last span that count on it.
#[derive(Clone, Copy)]
struct Part {
    cell: Cell,
    spans: [[usize; 2]; 3],
}

/// A spline of one component, in a box within its domain. On a face of that, the values from inside count.
pub(in crate::topology::surface) struct Grid<'a> {
    spline: &'a Spline,
    /// Those that the control values have yet to be multiplied by.
    weights: Option<&'a [f64]>,
    strides: [usize; 3],
    spans: [[usize; 2]; 3],
    /// Powers of two that bring the control values and the weights near 1.
    scales: [f64; 2],
    /// The error of a net in doubles, relative to the control values.
    noise: f64,
}

/// On each axis, the spans that share more than a point with the box, or the one that holds a flat side.
pub(in crate::topology::surface) fn spans_of(spline: &Spline, cell: &Cell) -> [Vec<usize>; 3] {
    [0, 1, 2].map(|v| match cell[v].lo < cell[v].hi {
        true => spline.axes[v].spans_overlapping(cell[v]),
        false => vec![spline.axes[v].span_at(cell[v].lo)],
    })
}

impl<'a> Grid<'a> {
    pub fn new(spline: &'a Spline, cell: &Cell, budget: &Budget) -> Result<Self> {
        let weights = if let Weights::Separate(weights) = &spline.weights { Some(&weights[..]) } else { None };
        let scale = |numbers: &[f64]| -> Result<f64> {
            let mut largest = 0f64;
            for chunk in numbers.chunks(1024) {
                budget.spend(chunk.len())?;
                largest = chunk.iter().fold(largest, |most, x| most.max(x.abs()));
            }
            Ok(if largest == 0.0 { 1.0 } else { power_of_two(-Dyadic::from(largest).top().clamp(-1000, 1000)) })
        };
        let axes = &spline.axes;
        let is_tame = axes.iter().all(|axis| axis.knots[0].abs().max(axis.knots[axis.knots.len() - 1]) < LARGEST_KNOT);
        let roundings = 16 + axes.iter().map(|axis| 7 * axis.degree).sum::<usize>();
        Ok(Self {
            spline,
            weights,
            strides: [1, axes[0].count(), axes[0].count() * axes[1].count()],
            spans: spans_of(spline, cell).map(|spans| [spans[0], spans[spans.len() - 1]]),
            scales: [scale(&spline.points)?, scale(weights.unwrap_or_default())?],
            noise: if is_tame { roundings as f64 * UNIT_ROUNDOFF } else { f64::INFINITY },
        })
    }

    /// What the numerator is multiplied by.
    #[cfg(test)]
    pub fn scales(&self) -> [f64; 2] {
        self.scales
    }

    /// Two numbers whose product is a control value. They are the same for all zeros.
    #[inline]
    fn factors(&self, place: usize) -> [f64; 2] {
        let x = self.spline.points[place];
        [x, self.weights.filter(|_| x != 0.0).map_or(1.0, |weights| weights[place])]
    }

    #[inline]
    fn value<N: Number>(&self, place: usize) -> N {
        let value = N::from(self.spline.points[place]) * self.scales[0].into();
        self.weights.map_or(value, |weights| value * (N::from(weights[place]) * self.scales[1].into()))
    }

    /// The indices of the control values that act on some spans.
    fn controls(&self, spans: &[[usize; 2]; 3]) -> [RangeInclusive<usize>; 3] {
        [0, 1, 2].map(|v| spans[v][0] - self.spline.axes[v].degree..=spans[v][1])
    }

    /// Whether a test holds at all these places.
    fn all(
        &self,
        [xs, ys, zs]: [RangeInclusive<usize>; 3],
        test: impl Fn(usize) -> bool,
        budget: &Budget,
    ) -> Result<bool> {
        for foot in zs.flat_map(|k| ys.clone().map(move |j| j * self.strides[1] + k * self.strides[2])) {
            budget.spend(5 + xs.end() - xs.start())?;
            if !(foot + xs.start()..foot + xs.end() + 1).all(&test) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The sign that all control values on some spans have, and so the spline. It may be that of zero.
    pub fn common_sign(&self, spans: &[[usize; 2]; 3], budget: &Budget) -> Result<Option<Ordering>> {
        let (controls, sign) = (self.controls(spans), |place: usize| self.spline.points[place].partial_cmp(&0.0));
        let first = sign((0..3).map(|v| controls[v].start() * self.strides[v]).sum());
        Ok(if self.all(controls, |place| sign(place) == first, budget)? { first } else { None })
    }

    /// With all spans that touch the box.
    fn part(&self, cell: &Cell) -> Part {
        let ends = |v: usize| [self.spline.axes[v].span_before(cell[v].lo), self.spline.axes[v].span_at(cell[v].hi)];
        Part {
            cell: *cell,
            spans: [0, 1, 2].map(|v| ends(v).map(|span| span.clamp(self.spans[v][0], self.spans[v][1]))),
        }
    }

    /// Without the spans that only touch it.
    fn trimmed(&self, Part { cell, spans }: Part) -> Part {
        let ends = |v: usize| {
            let (axis, [first, last]) = (&self.spline.axes[v], spans[v]);
            let first = axis.span_at(cell[v].lo).clamp(first, last);
            [first, axis.span_before(cell[v].hi).clamp(first, last)]
        };
        Part { cell, spans: [0, 1, 2].map(ends) }
    }

    /// A positive multiple of the numerator on one cell.
    pub fn piece(&self, spans: &[usize; 3], budget: &Budget) -> Result<Multi> {
        let unit_box = [0; 3].map(|_| [Dyadic::default(), 1.0.into()]);
        let power = self.spline.patch_over(spans, &unit_box, budget)?.to_power()?;
        Multi::from_sparse(&power[0], 3, budget)?.without_content(budget)
    }

    /// The two sides of a jump. Where the knots allow one, the last control values before it are those of the limit
    /// from below, and the first after it those of the limit from above.
    fn at_jump(&self, part: &Part, budget: &Budget) -> Result<Option<[Part; 2]>> {
        for (v, axis) in self.spline.axes.iter().enumerate() {
            let ([mut before, last], knots) = (part.spans[v], &axis.knots);
            while before < last {
                budget.spend(5)?;
                let after = (before + 1..last).find(|&span| knots[span] < knots[span + 1]).unwrap_or(last);
                if after - before > axis.degree {
                    let (mut layer, step) =
                        (self.controls(&part.spans), (after - axis.degree - before) * self.strides[v]);
                    layer[v] = before..=before;
                    if !self.all(layer, |place| self.factors(place) == self.factors(place + step), budget)? {
                        let [mut lower, mut upper] = [*part; 2];
                        (lower.cell[v].hi, lower.spans[v][1]) = (knots[after], before);
                        (upper.cell[v].lo, upper.spans[v][0]) = (knots[after], after);
                        return Ok(Some([lower, upper]));
                    }
                }
                before = after;
            }
        }
        Ok(None)
    }
}
