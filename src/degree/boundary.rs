//! Once around a polygon: where each component of a plane map vanishes, in order, and points in between.

use std::cmp::Ordering;

use super::polygon::{Edge, edges};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::function::pieces::Piece;
use crate::function::{Body, Function};
use crate::number::dyadic::Rounding;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::poly::dense::{Dense, Line};
use crate::poly::spline::Axis;
use crate::univariate::algebraic::Algebraic;
use crate::univariate::kernel::Scratch;

/// A point of the boundary at which neither component vanishes, and their signs there.
#[derive(Clone)]
pub(super) struct Sample {
    pub point: [Rational; 2],
    pub signs: [i32; 2],
}

pub(super) enum Event {
    /// This component vanishes, at a point or along a whole stretch, and the other does not.
    Zero(usize),
    Sample(Box<Sample>),
}

/// A part of an edge inside one cell of the knots.
struct Stretch<'a> {
    line: &'a [Line; 2],
    /// The parameter at the ends, the lesser first.
    ends: [Rational; 2],
    piece: Piece,
}

/// The events of the boundary in order. Between zeros of different components there is a sample, and there is one at
/// least wherever no component vanishes on a whole stretch.
pub(super) fn walk(
    f: &Function,
    vertices: &[[f64; 2]],
    cell: &[Interval],
    scratch: &mut Scratch,
    budget: &Budget,
) -> Result<Vec<Event>> {
    let mut events = Vec::new();
    for (k, edge) in edges(vertices).iter().enumerate() {
        let (&Edge { from, to, lead }, [offset, slope]) = (edge, edge.line(budget)?);
        let mut line = [Line::identity(), Line::identity()];
        line[1 - lead] = Line::new(&offset, &slope, budget)?;
        let (start, cuts) = (events.len(), cuts(f, &line, [from, to], lead, budget)?);
        for (j, pair) in cuts.windows(2).enumerate() {
            let middle = pair[0].add(&pair[1], budget)?.mul(&0.5.into(), budget)?;
            let spans = match &*f.body {
                Body::Spline(spline) => (0..2)
                    .map(|v| span_of(&spline.axes[v], &line[v].at(&middle, budget)?, cell[v], budget))
                    .collect::<Result<_>>()?,
                _ => Vec::new(),
            };
            let stretch = Stretch {
                line: &line,
                ends: [pair[0].clone(), pair[1].clone()],
                piece: f.piece(&spans, &line, budget)?,
            };
            let found = budget.within(k, vertices.len(), || {
                budget.within(j, cuts.len() - 1, || budget.scope(|| stretch.events(scratch, budget)))
            })?;
            budget.keep(300 * found.len())?;
            events.extend(found);
        }
        if !edge.is_rising() {
            events[start..].reverse();
        }
    }
    Ok(events)
}

/// The same along one span of a plane curve, for its offset from a point. The samples' own points mean nothing.
pub(super) fn events_of_span(
    curve: &Function,
    span: usize,
    side: Interval,
    point: [f64; 2],
    scratch: &mut Scratch,
    budget: &Budget,
) -> Result<Vec<Event>> {
    let mut piece = curve.piece(&[span], &[Line::identity()], budget)?;
    for (numerator, x) in piece.numerators.iter_mut().zip(point.map(Rational::from)) {
        *numerator = numerator.scaled(x.denominator(), budget)?.add_scaled(&-x.numerator(), &piece.weight, budget)?;
    }
    let line = [Line::identity(), Line::identity()];
    Stretch { line: &line, ends: [side.lo.into(), side.hi.into()], piece }.events(scratch, budget)
}

/// The parameters of an edge's ends and of its crossings with knots, ascending.
fn cuts(
    f: &Function,
    line: &[Line; 2],
    [from, to]: [[f64; 2]; 2],
    lead: usize,
    budget: &Budget,
) -> Result<Vec<Rational>> {
    let crossings = |v: usize| -> Result<Vec<Rational>> {
        let Body::Spline(spline) = &*f.body else { return Ok(Vec::new()) };
        let (axis, side) = (&spline.axes[v], Interval::point(from[v]).hull(Interval::point(to[v])));
        let mut spans = if line[v].is_constant() { Vec::new() } else { axis.spans_overlapping(side).split_off(1) };
        budget.keep(200 * spans.len())?;
        if (from[v] < to[v]) != (from[lead] < to[lead]) {
            spans.reverse();
        }
        spans.into_iter().map(|span| line[v].solve(&axis.knots[span].into(), budget)).collect()
    };
    let (mut cuts, mut others) =
        (vec![Rational::from(from[lead].min(to[lead]))], crossings(1 - lead)?.into_iter().peekable());
    for cut in crossings(lead)?.into_iter().chain([from[lead].max(to[lead]).into()]) {
        while let Some(other) = others.peek()
            && other.compare(&cut, budget)?.is_le()
        {
            cuts.extend(others.next());
        }
        cuts.push(cut);
    }
    cuts.dedup();
    Ok(cuts)
}

/// The span that holds a coordinate; on a knot, one that reaches into the polygon's box.
fn span_of(axis: &Axis, x: &Rational, side: Interval, budget: &Budget) -> Result<usize> {
    let below = x.to_f64(Rounding::Down, budget)?;
    Ok(if below == side.hi { axis.span_before(below) } else { axis.span_at(below) })
}

impl Stretch<'_> {
    /// The roots of a polynomial that is not zero, on the closed stretch.
    fn roots(
        &self,
        p: &Dense,
        ends: &mut [Algebraic; 2],
        scratch: &mut Scratch,
        budget: &Budget,
    ) -> Result<Vec<Algebraic>> {
        let around =
            Interval::new(self.ends[0].to_f64(Rounding::Down, budget)?, self.ends[1].to_f64(Rounding::Up, budget)?);
        let mut inside = Vec::new();
        for mut root in crate::univariate::real_roots(p.copy(budget)?, around, None, Some(scratch), budget)? {
            if root.value.compare(&mut ends[0], budget)?.is_ge() && root.value.compare(&mut ends[1], budget)?.is_le() {
                inside.push(root.value);
            }
        }
        Ok(inside)
    }

    /// The error for a zero of the map. Rounding the other coordinate takes a bracket so narrow that it cannot matter.
    fn zero_at(&self, mut s: Algebraic, budget: &Budget) -> Result<Vec<Event>> {
        s.refine(128, -1200, budget)?;
        let s = Rational::from_dyadic(s.bounds().0)?;
        let point = self.line.iter().map(|line| line.at(&s, budget)?.to_f64(Rounding::Nearest, budget));
        Err(Error::ZeroOnBoundary { point: point.collect::<Result<_>>()? })
    }

    fn sample(&self, lo: &mut Algebraic, hi: &mut Algebraic, budget: &Budget) -> Result<Event> {
        let s = lo.between(hi, budget)?;
        let sign = |p: &Dense| Ok(Algebraic::Exact(s.clone()).sign_of(p.copy(budget)?, budget)? as i32);
        let (weight, s) = (sign(&self.piece.weight)?, Rational::from_dyadic(&s)?);
        let signs = [sign(&self.piece.numerators[0])? * weight, sign(&self.piece.numerators[1])? * weight];
        Ok(Event::Sample(Box::new(Sample {
            point: [self.line[0].at(&s, budget)?, self.line[1].at(&s, budget)?],
            signs,
        })))
    }

    /// In the order of the parameter.
    fn events(&self, scratch: &mut Scratch, budget: &Budget) -> Result<Vec<Event>> {
        let mut ends = [Algebraic::rational(&self.ends[0], budget)?, Algebraic::rational(&self.ends[1], budget)?];
        let components = &self.piece.numerators;
        if let Some(zero) = components.iter().position(Dense::is_zero) {
            let other = &components[1 - zero];
            let witness = if other.is_zero() {
                Some(ends[0].clone())
            } else {
                self.roots(other, &mut ends, scratch, budget)?.pop()
            };
            return witness.map_or(Ok(vec![Event::Zero(zero)]), |s| self.zero_at(s, budget));
        }
        let mut seconds = self.roots(&components[1], &mut ends, scratch, budget)?.into_iter().peekable();
        let mut marks: Vec<(Option<usize>, Algebraic)> = Vec::new();
        for mut first in self.roots(&components[0], &mut ends, scratch, budget)? {
            while let Some(second) = seconds.peek_mut() {
                match second.compare(&mut first, budget)? {
                    Ordering::Less => marks.extend(seconds.next().map(|second| (Some(1), second))),
                    Ordering::Equal => return self.zero_at(first, budget),
                    Ordering::Greater => break,
                }
            }
            marks.push((Some(0), first));
        }
        marks.extend(seconds.map(|second| (Some(1), second)));
        // The ends are marks too, unless a root is there.
        let [mut lo, mut hi] = ends;
        if marks.first_mut().map_or(Ok(Ordering::Greater), |(_, first)| first.compare(&mut lo, budget))?.is_gt() {
            marks.insert(0, (None, lo));
        }
        if marks.last_mut().expect("a mark").1.compare(&mut hi, budget)?.is_lt() {
            marks.push((None, hi));
        }
        let mut events = Vec::new();
        for k in 0..marks.len() {
            events.extend(marks[k].0.map(Event::Zero));
            if let [(before, lo), (after, hi), ..] = &mut marks[k..]
                && (before.is_none() || before != after)
            {
                events.push(self.sample(lo, hi, budget)?);
            }
        }
        Ok(events)
    }
}
