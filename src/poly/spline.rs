//! Tensor-product Beziers, B-splines and NURBS, kept as the doubles that the modeler gave.

use std::ops::Range;

use smallvec::SmallVec;

use super::advance;
use super::patch::{Patch, to_integers};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;

/// One variable of a spline. A span is named by the index of the knot at which it starts.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Axis {
    pub degree: usize,
    /// Sorted, with at least one span in the domain.
    pub knots: Vec<f64>,
    /// A Bezier goes on past its one span.
    pub extends: bool,
}

impl Axis {
    pub fn bezier(degree: usize) -> Self {
        Self { degree, knots: (0..2 * degree + 2).map(|k| f64::from(k > degree)).collect(), extends: true }
    }

    /// The number of control points.
    pub fn count(&self) -> usize {
        self.knots.len() - self.degree - 1
    }

    pub fn domain(&self) -> Interval {
        Interval::new(self.knots[self.degree], self.knots[self.count()])
    }

    pub fn span(&self, span: usize) -> Interval {
        Interval::new(self.knots[span], self.knots[span + 1])
    }

    /// The part of an interval on which the span's polynomial holds.
    pub fn clip(&self, span: usize, interval: Interval) -> Interval {
        if self.extends { interval } else { interval.meet(self.span(span)) }
    }

    /// The span that holds `x`: at a knot, the one that starts there, unless the domain ends there.
    pub fn span_at(&self, x: f64) -> usize {
        let end = self.domain().hi;
        self.degree + self.knots[self.degree + 1..self.count()].partition_point(|&t| t <= x && t < end)
    }

    /// The span that ends at `x`, or else holds it.
    pub fn span_before(&self, x: f64) -> usize {
        let start = self.domain().lo;
        self.degree + self.knots[self.degree + 1..self.count()].partition_point(|&t| t < x || t <= start)
    }

    /// Whether the knots there are too few for a jump. Outside the domain there is none.
    pub fn is_continuous_at(&self, x: f64) -> bool {
        self.span_at(x) <= self.span_before(x) + self.degree
    }

    fn proper(&self, spans: Range<usize>) -> Vec<usize> {
        spans.filter(|&span| self.knots[span] < self.knots[span + 1]).collect()
    }

    /// The spans that share a point with a closed interval.
    pub fn spans_touching(&self, interval: Interval) -> Vec<usize> {
        self.proper(self.span_before(interval.lo)..self.span_at(interval.hi) + 1)
    }

    /// The spans that share more than a point with an interval that is more than a point.
    pub fn spans_overlapping(&self, interval: Interval) -> Vec<usize> {
        self.proper(self.span_at(interval.lo)..self.span_before(interval.hi) + 1)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Weights {
    None,
    /// One for each control point.
    Separate(Vec<f64>),
    /// One for each control point, which has been multiplied by it.
    Premultiplied(Vec<f64>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Spline {
    pub axes: Vec<Axis>,
    pub components: usize,
    /// Components adjacent, then the first variable's index, then the second's.
    pub points: Vec<f64>,
    /// Positive.
    pub weights: Weights,
}

impl Spline {
    pub fn is_rational(&self) -> bool {
        self.weights != Weights::None
    }

    pub fn degrees(&self) -> Vec<usize> {
        self.axes.iter().map(|axis| axis.degree).collect()
    }

    /// Whether a box reaches outside the domain, where the control points bound nothing and weights may cancel.
    pub fn is_extrapolated(&self, cell: &[Interval]) -> bool {
        self.axes.iter().zip(cell).any(|(axis, side)| axis.domain().meet(*side) != *side)
    }

    /// The indices of the control points that act on a cell, which has one span of each axis.
    pub(super) fn controls(&self, spans: &[usize]) -> impl Iterator<Item = usize> {
        let (mut index, mut more) = (vec![0; spans.len()], true);
        std::iter::from_fn(move || {
            let parts = self.axes.iter().zip(spans).zip(&index).rev();
            let flat =
                more.then(|| parts.fold(0, |flat, ((axis, span), i)| flat * axis.count() + span - axis.degree + i))?;
            more = advance(&mut index, |k| self.axes[k].degree + 1);
            Some(flat)
        })
    }

    /// An enclosure of one component's control values on a cell, and so of the component there.
    pub fn control_hull(&self, spans: &[usize], component: usize) -> Interval {
        let value = |k: usize| match (self.points[k * self.components + component], &self.weights) {
            (x, Weights::Premultiplied(weights)) if x != 0.0 => {
                Interval::new((x / weights[k]).next_down(), (x / weights[k]).next_up())
            }
            (x, _) => Interval::point(x),
        };
        self.controls(spans).map(value).reduce(Interval::hull).expect("a cell has control points")
    }

    /// For each control point of a cell, two numbers whose product is its value times its weight.
    pub fn numerator_factors(&self, spans: &[usize], component: usize) -> impl Iterator<Item = (f64, f64)> {
        let factor = |k: usize| if let Weights::Separate(weights) = &self.weights { weights[k] } else { 1.0 };
        self.controls(spans).map(move |k| (self.points[k * self.components + component], factor(k)))
    }

    pub fn weight(&self, k: usize) -> f64 {
        if let Weights::Separate(weights) | Weights::Premultiplied(weights) = &self.weights { weights[k] } else { 1.0 }
    }

    fn first_control(&self, spans: &[usize]) -> usize {
        self.axes.iter().zip(spans).rev().fold(0, |flat, (axis, span)| flat * axis.count() + span - axis.degree)
    }

    /// Roughly a cell's first control point, for at most three components. It is finite.
    pub fn first_point(&self, spans: &[usize]) -> [f64; 3] {
        let (k, mut point) = (self.first_control(spans), [0.0; 3]);
        let weight = if matches!(self.weights, Weights::Premultiplied(_)) { self.weight(k) } else { 1.0 };
        let own = &self.points[k * self.components..][..self.components];
        point.iter_mut().zip(own).for_each(|(x, own)| *x = (own / weight).clamp(f64::MIN, f64::MAX));
        point
    }

    /// The value of a cell's polynomial by de Boor's scheme, for at most two variables and three components.
    pub fn ball_at(&self, spans: &[usize], point: &[f64]) -> [Ball; 3] {
        let (d, first, channels) =
            (self.components, self.first_control(spans), self.components + usize::from(self.is_rational()));
        let [columns, rows] = [0, 1].map(|v| self.axes.get(v).map_or(1, |axis| axis.degree + 1));
        let mut values = SmallVec::<[Ball; 16]>::new();
        for k in (0..rows).flat_map(|j| (first + j * self.axes[0].count()..).take(columns)) {
            let (weight, is_separate) = (Ball::from(self.weight(k)), matches!(self.weights, Weights::Separate(_)));
            let own = self.points[k * d..][..d].iter().map(|&x| if is_separate { weight * x.into() } else { x.into() });
            values.extend(own.chain(self.is_rational().then_some(weight)));
        }
        // The slowest variable goes first, and leaves its value at the front.
        for (v, (axis, &x)) in self.axes.iter().zip(point).enumerate().rev() {
            let (n, stride) = (axis.degree, channels * if v == 0 { 1 } else { columns });
            for (level, i) in (0..n).flat_map(|level| (0..n - level).map(move |i| (level, i))) {
                let [left, right] = [spans[v] + 1 + i + level - n, spans[v] + 1 + i].map(|k| Ball::from(axis.knots[k]));
                let share = if axis.extends { x.into() } else { (Ball::from(x) - left) * (right - left).reciprocal() };
                for k in i * stride..(i + 1) * stride {
                    values[k] = values[k] + (values[k + stride] - values[k]) * share;
                }
            }
        }
        let over = self.is_rational().then(|| values[d].reciprocal());
        std::array::from_fn(|c| if c < d { over.map_or(values[c], |over| values[c] * over) } else { Ball::default() })
    }

    /// The cell's polynomial as a Bezier patch over a box, given by its ends on each axis.
    pub fn patch_over<'a>(&self, spans: &[usize], ends: &[[Dyadic; 2]], budget: &'a Budget<'a>) -> Result<Patch<'a>> {
        let size = self.axes.iter().map(|axis| axis.degree + 1).product::<usize>() * (self.components + 1);
        let _memory = budget.charge_each(size, 2 * size_of::<Dyadic>())?;
        let mut values = Vec::with_capacity(size);
        for k in self.controls(spans) {
            budget.spend(30 * self.components)?;
            let (weight, factor) = match &self.weights {
                Weights::None => (1.0, 1.0),
                Weights::Separate(weights) => (weights[k], weights[k]),
                Weights::Premultiplied(weights) => (weights[k], 1.0),
            };
            for &x in &self.points[k * self.components..][..self.components] {
                values.push(Dyadic::from(x).mul(&factor.into(), budget)?);
            }
            values.push(weight.into());
        }
        let mut patch = Patch::new(self.degrees(), self.components + 1, to_integers(&values, budget)?, budget)?;
        for (k, ((axis, &span), [from, to])) in self.axes.iter().zip(spans).zip(ends).enumerate() {
            patch = patch.restricted(k, &axis.knots[span + 1 - axis.degree..span + 1 + axis.degree], from, to)?;
        }
        Ok(patch)
    }

    /// The Bezier patch of a whole cell.
    pub fn patch<'a>(&self, spans: &[usize], budget: &'a Budget<'a>) -> Result<Patch<'a>> {
        let ends =
            self.axes.iter().zip(spans).map(|(axis, &span)| [axis.knots[span].into(), axis.knots[span + 1].into()]);
        self.patch_over(spans, &ends.collect::<Vec<_>>(), budget)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{encloses, exact, seeded};

    #[test]
    fn the_hull_holds_a_control_value_that_is_a_quotient() {
        seeded(200, |random| {
            let (x, weight) = (random.wide_double(), random.wide_double().abs());
            let (axes, weights) = (vec![Axis::bezier(0)], Weights::Premultiplied(vec![weight]));
            let spline = Spline { axes, components: 1, points: vec![x], weights };
            assert!(encloses(spline.control_hull(&[0], 0), &(exact(x) / exact(weight))));
        });
    }
}
