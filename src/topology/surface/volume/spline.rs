//! The numerator of a spline as one function, whatever cells a box overlaps.
//!
//! Its [`net`] on a box is computed in doubles, and in double-doubles where those drown. Only a sign that neither can
//! tell takes the exact patch.

mod net;

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use self::net::{Nets, Number};
use super::footprint::{Floor, Footprint, Plane, cached};
use super::{MOST_NOISE, Model, Source, Volume};
use crate::budget::{Budget, Charge};
use crate::degree::Work;
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::{UNIT_ROUNDOFF, integer, power_of_two};
use crate::poly::multi::Multi;
use crate::poly::spline::{Axis, Spline, Weights};
use crate::topology::field::sign;
use crate::topology::surface::geometry::{Cell, Point};
use crate::topology::tolerance::Tolerance;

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

impl Source for Grid<'_> {
    fn open<'a>(&'a self, budget: &'a Budget<'a>) -> Result<Box<dyn Volume + 'a>> {
        Ok(Box::new(Reader { grid: self, traces: BTreeMap::new(), budget }))
    }
}

struct Reader<'a> {
    grid: &'a Grid<'a>,
    /// Those of the cells with these spans.
    traces: BTreeMap<(Plane, [usize; 3]), Multi>,
    budget: &'a Budget<'a>,
}

impl<'a> Reader<'a> {
    /// The number of control values of a net, with a knot in the middle; and of their weights.
    fn sizes(&self, part: &Part) -> [usize; 2] {
        let lengths = self.grid.controls(&part.spans).map(|range| range.end() - range.start() + 2);
        let weights = lengths.iter().zip(&self.grid.spline.axes).map(|(length, axis)| length * (axis.degree + 3));
        [lengths.iter().product(), weights.sum()]
    }

    fn charge(&self, part: &Part) -> Result<Charge<'a>> {
        self.budget.charge_each(self.sizes(part).iter().sum(), 3 * size_of::<Ball>())
    }

    fn is_too_large(&self, part: &Part) -> bool {
        let has_many_cells = |([first, last], axis): (&[usize; 2], &Axis)| axis.knots[first + 1] < axis.knots[*last];
        self.sizes(part)[0] > MOST_CONTROLS && part.spans.iter().zip(&self.grid.spline.axes).any(has_many_cells)
    }

    /// On a part without a jump.
    fn continuous(&self, part: Part) -> Result<Model> {
        let (part, budget) = (self.grid.trimmed(part), self.budget);
        if self.is_too_large(&part) {
            return Ok(Model::of_range(Interval::EVERYTHING));
        }
        let _memory = self.charge(&part)?;
        let (model, error) = Nets::<f64>::new(self.grid, &part, budget)?.model()?;
        if !model.range.holds(0.0) || error < MOST_NOISE * model.range.width() {
            return Ok(model);
        }
        Ok(Nets::<Ball>::new(self.grid, &part, budget)?.model()?.0)
    }

    /// Whether a jump passes over zero, rather than reaching it.
    fn has_no_zero(&self, sides: [Part; 2]) -> Result<bool> {
        let mut pending = Vec::from(sides);
        while let Some(part) = pending.pop() {
            if self.grid.common_sign(&part.spans, self.budget)?.is_none_or(Ordering::is_eq) {
                match self.grid.at_jump(&part, self.budget)? {
                    Some([lower, upper]) => pending.extend([upper, lower]),
                    None if self.continuous(part)?.range.holds(0.0) => return Ok(false),
                    None => {}
                }
            }
        }
        Ok(true)
    }

    fn at(&self, point: &Point) -> Part {
        self.grid.trimmed(self.grid.part(&point.map(Interval::point)))
    }

    /// The value at a point is the first control value of any patch that starts there.
    fn exact_sign(&self, point: &Point) -> Result<Ordering> {
        let spans = self.at(point).spans.map(|spans| spans[0]);
        let ends = point.map(|x| [x.into(), &Dyadic::from(x) + &1.0.into()]);
        Ok(integer::sign(&self.grid.spline.patch_over(&spans, &ends, self.budget)?.first()[0]))
    }
}

impl Volume for Reader<'_> {
    fn model(&mut self, cell: &Cell) -> Result<Model> {
        let (part, zero) = (self.grid.part(cell), Interval::point(0.0));
        Ok(match self.grid.common_sign(&part.spans, self.budget)? {
            Some(Ordering::Equal) => Model { gradient: [zero; 3], ..Model::of_range(zero) },
            Some(_) => Model::NO_ZERO,
            None => match self.grid.at_jump(&part, self.budget)? {
                Some(sides) if self.has_no_zero(sides)? => Model::NO_ZERO,
                Some(_) => Model::of_range(Interval::EVERYTHING),
                None => self.continuous(part)?,
            },
        })
    }

    fn estimate(&mut self, point: &Point) -> Result<(Interval, Point)> {
        let part = self.at(point);
        let (_memory, nets) = (self.charge(&part)?, Nets::<f64>::new(self.grid, &part, self.budget)?);
        let [x, y, z] = [0, 1, 2].map(|v| nets.derivative(v).map(|slope| slope.lo.midpoint(slope.hi)));
        Ok((nets.range()?, [x?, y?, z?]))
    }

    fn precise(&mut self, point: &Point) -> Result<Interval> {
        let part = self.at(point);
        let _memory = self.charge(&part)?;
        Nets::<Ball>::new(self.grid, &part, self.budget)?.range()
    }

    fn is_zero(&mut self, point: &Point) -> Result<bool> {
        self.exact_sign(point).map(Ordering::is_eq)
    }

    fn gradient(&mut self, cell: &Cell) -> Result<[Interval; 3]> {
        let part = self.grid.part(cell);
        if self.grid.at_jump(&part, self.budget)?.is_some() || self.is_too_large(&part) {
            return Ok([Interval::EVERYTHING; 3]);
        }
        let part = self.grid.trimmed(part);
        let (_memory, nets) = (self.charge(&part)?, Nets::<f64>::new(self.grid, &part, self.budget)?);
        Ok([nets.derivative(0)?, nets.derivative(1)?, nets.derivative(2)?])
    }

    fn footprint(&mut self, floor: &Floor, tolerance: Tolerance, work: &mut Work) -> Result<Option<Footprint>> {
        let (grid, budget, [i, j]) = (self.grid, self.budget, floor.axes());
        let (part, axes) = (grid.trimmed(grid.part(&floor.cell())), &grid.spline.axes);
        let [xs, ys] = [i, j].map(|v| {
            let spans = (part.spans[v][0]..=part.spans[v][1]).filter(|&span| axes[v].span(span).width() > 0.0);
            Vec::from_iter(spans.take(MOST_PIECES + 1))
        });
        if xs.len() * ys.len() > MOST_PIECES {
            return Ok(None);
        }
        let mut pieces = Vec::new();
        for (&x, &y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))) {
            let spans = floor.in_space(part.spans[floor.across][0], [x, y]);
            cached(&mut self.traces, (floor.plane(), spans), || floor.trace(&grid.piece(&spans, budget)?, budget))?;
            pieces.push((spans, [axes[i].span(x).meet(floor.sides[0]), axes[j].span(y).meet(floor.sides[1])]));
        }
        let pieces =
            Vec::from_iter(pieces.iter().map(|&(spans, sides)| (&self.traces[&(floor.plane(), spans)], sides)));
        budget.scope(|| Footprint::of_pieces(&pieces, &floor.sides, tolerance, work))
    }

    fn sign(&mut self, point: &Point) -> Result<Option<Ordering>> {
        let part = self.at(point);
        let rough = self.charge(&part).and_then(|_memory| Nets::<f64>::new(self.grid, &part, self.budget)?.range())?;
        match sign(rough).map_or_else(|| self.precise(point).map(sign), |sign| Ok(Some(sign)))? {
            None => Ok(Some(self.exact_sign(point)?).filter(|sign| sign.is_ne())),
            known => Ok(known),
        }
    }
}
