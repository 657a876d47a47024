//! A spline's values on a box, from the control net of that box in intervals.

use super::advance;
use super::spline::{Spline, Weights};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::enclosure::{Arithmetic, Doubles};
use crate::number::interval::Interval;

/// On more cells than this, the control points as they are bound the spline well enough.
const FEW_CELLS: usize = 16;

/// From the points of a span with these `2n` knots to its Bezier points on a side, in some order, as in
/// [`Patch::restricted`](super::patch::Patch::restricted). Of a side and its mirror image, one starts before the span
/// ends, which keeps the divisors positive.
fn restrict(points: &mut [Interval], knots: &[f64], side: Interval, at: Doubles) -> Result<()> {
    let n = knots.len() / 2;
    let is_mirrored = n > 0 && knots[n] - side.lo < side.hi - knots[n - 1];
    let knot = |k: usize| if is_mirrored { -knots[2 * n - 1 - k] } else { knots[k] };
    let Interval { lo: from, hi: to } = if is_mirrored { -side } else { side };
    if is_mirrored {
        points.reverse();
    }
    let gap = |a: f64, b: f64| at.sub(&Interval::point(b), &Interval::point(a));
    let blend = |p: Interval, q: Interval, [a, x, b]: [f64; 3]| {
        at.div(&at.add(&at.mul(&p, &gap(x, b)), &at.mul(&q, &gap(a, x))), &gap(a, b))
    };
    for r in 1..=n {
        at.0.spend(100 * (n + 1 - r))?;
        for i in 0..=n - r {
            points[i] = blend(points[i], points[i + 1], [knot(i + r - 1), from, knot(n + i)]);
        }
    }
    for r in 1..=n {
        at.0.spend(100 * (n + 1 - r))?;
        for i in (r..=n).rev() {
            points[i] = blend(points[i - 1], points[i], [from, to, knot(n + i - r)]);
        }
    }
    Ok(())
}

impl Spline {
    /// One channel's Bezier points on a part of a cell. The last channel is the weight.
    fn net(&self, spans: &[usize], part: &[Interval], channel: usize, budget: &Budget) -> Result<Vec<Interval>> {
        let at = Doubles(budget);
        let mut net: Vec<Interval> = match &self.weights {
            Weights::Separate(weights) | Weights::Premultiplied(weights) if channel == self.components => {
                self.controls(spans).map(|k| Interval::point(weights[k])).collect()
            }
            _ => self
                .numerator_factors(spans, channel)
                .map(|(x, w)| at.mul(&Interval::point(x), &Interval::point(w)))
                .collect(),
        };
        let (_memory, mut stride, mut line) = (budget.charge(2 * size_of_val(&net[..]))?, 1, Vec::new());
        for ((axis, &span), &side) in self.axes.iter().zip(spans).zip(part) {
            let (length, knots) = (axis.degree + 1, &axis.knots[span + 1 - axis.degree..span + 1 + axis.degree]);
            for block in net.chunks_mut(stride * length) {
                for first in 0..stride {
                    budget.spend(20 * length)?;
                    line.clear();
                    line.extend(block[first..].iter().step_by(stride));
                    restrict(&mut line, knots, side, at)?;
                    block[first..].iter_mut().step_by(stride).zip(&line).for_each(|(slot, &x)| *slot = x);
                }
            }
            stride *= length;
        }
        Ok(net)
    }

    /// An enclosure of each component on a bounded part of one cell.
    pub fn enclose_part(&self, spans: &[usize], part: &[Interval], budget: &Budget) -> Result<Vec<Interval>> {
        let weights = self.is_rational().then(|| self.net(spans, part, self.components, budget)).transpose()?;
        if weights.as_ref().is_some_and(|all| all.iter().any(|w| w.lo <= 0.0) && all.iter().any(|w| w.hi >= 0.0)) {
            return Ok(vec![Interval::EVERYTHING; self.components]);
        }
        let value =
            |(k, x): (usize, Interval)| weights.as_ref().map_or(x, |weights| Doubles(budget).div(&x, &weights[k]));
        let hull = |net: Vec<Interval>| net.into_iter().enumerate().map(value).fold(Interval::EMPTY, Interval::hull);
        (0..self.components).map(|c| self.net(spans, part, c, budget).map(hull)).collect()
    }

    /// The same on any bounded box.
    pub fn enclose(&self, cell: &[Interval], budget: &Budget) -> Result<Vec<Interval>> {
        let touched: Vec<Vec<usize>> =
            self.axes.iter().zip(cell).map(|(axis, &side)| axis.spans_touching(side)).collect();
        let count = touched.iter().fold(1usize, |count, spans| count.saturating_mul(spans.len()));
        let (size, mut index) = (self.degrees().iter().map(|d| d + 1).product::<usize>(), vec![0; cell.len()]);
        let is_coarse = count > FEW_CELLS && touched.iter().any(|spans| spans.len() > 2);
        let mut ranges = vec![Interval::EMPTY; self.components];
        loop {
            budget.spend(100 + 5 * size * self.components)?;
            let spans: Vec<usize> = touched.iter().zip(&index).map(|(spans, &i)| spans[i]).collect();
            let part = self.axes.iter().zip(&spans).zip(cell).map(|((axis, &span), &side)| axis.clip(span, side));
            let own = match is_coarse {
                true => (0..self.components).map(|c| self.control_hull(&spans, c)).collect(),
                false => self.enclose_part(&spans, &part.collect::<Vec<_>>(), budget)?,
            };
            ranges.iter_mut().zip(own).for_each(|(range, own)| *range = range.hull(own));
            if !advance(&mut index, |axis| touched[axis].len()) {
                return Ok(ranges);
            }
        }
    }
}
