//! Quick enclosures of any function on many small boxes, for subdivisions that ask only for signs.

use std::cmp::Ordering;
use std::ops::Range as Indices;

use super::expression::graph::{Graph, Id};
use super::expression::tape::{Regularity, Tape};
use super::expression::{Expression, Guard};
use super::sampler::{Sampler, centre};
use super::{Body, Function};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::enclosure::{Arithmetic, Doubles, Elementary, Long, Range};
use crate::number::interval::Interval;
use crate::number::ladder::RUNGS;
use crate::poly::spline::Spline;
use crate::poly::taylor::Taylor;

enum Source<'a> {
    Polynomial(Vec<Taylor>),
    Spline(&'a Spline),
    Expression(Box<Enclosed<'a>>),
    BlackBox(Box<Sampler<'a>>),
}

/// An expression's guards, values and derivatives, on a tape for each precision that has been needed.
struct Enclosed<'a> {
    graph: Graph,
    guards: Vec<Guard>,
    groups: [Vec<Id>; 3],
    doubles: Tape<'a, Doubles<'a>>,
    longer: Vec<Tape<'a, Long<'a>>>,
}

pub(crate) struct Ranges<'a> {
    source: Source<'a>,
    budget: &'a Budget<'a>,
}

/// The enclosures of the components, and whether more bits would narrow them much.
type Found = Option<(Vec<Interval>, bool)>;

/// In doubles that keep the sign, where the number is too small for them.
fn signed<A: Arithmetic>(x: &Range<A>) -> Interval {
    let (near, least) = (A::in_doubles(x), 0f64.next_up());
    match A::sign(x) {
        Some(Ordering::Greater) => Interval::new(near.lo.max(least), near.hi),
        Some(Ordering::Less) => Interval::new(near.lo, near.hi.min(-least)),
        _ => near,
    }
}

fn is_noise<A: Arithmetic>(at_centre: &Range<A>, on_cell: &Range<A>, at: A) -> bool {
    let is_lost = !A::is_bounded(at_centre) || A::magnitude(&A::size(at_centre)) < -1000.0 && at.bits() <= 53;
    at_centre.lo < at_centre.hi
        && (is_lost || A::magnitude(&at.width(at_centre)) + 3.0 > A::magnitude(&at.width(on_cell)))
}

/// On the cell as it is, and then by the mean value theorem.
fn on_tape<A: Arithmetic>(
    tape: &mut Tape<A>,
    guards: &[Guard],
    (cell, wanted): (&[Interval], Indices<usize>),
    at: A,
    budget: &Budget,
) -> Result<Found> {
    let sides: Vec<Range<A>> = cell.iter().map(|side| A::between(side.lo, side.hi)).collect();
    tape.run(0, &sides)?;
    if guards.iter().zip(tape.outputs(0)).any(|(guard, range)| guard.need.is_met_by::<A>(range) == Some(false)) {
        return Ok(None);
    }
    tape.run(1, &sides)?;
    let (mut ranges, mut is_drowned) = (Vec::from_iter(tape.outputs(1).cloned()), false);
    if tape.regularity(1) > Regularity::Partial && ranges[wanted.clone()].iter().all(A::holds_zero) {
        tape.run(2, &sides)?;
        let (slopes, point) = (Vec::from_iter(tape.outputs(2).cloned()), centre(cell));
        let middle: Vec<Range<A>> = point.iter().map(|&x| A::number(x)).collect();
        (0..2).try_for_each(|group| tape.run(group, &middle))?;
        for (c, (value, slopes)) in tape.outputs(1).zip(slopes.chunks(cell.len())).enumerate() {
            let steps =
                slopes.iter().zip(&sides).zip(&point).map(|((slope, side), x)| at.mul(slope, &at.plus(side, -x)));
            ranges[c] = A::meet(ranges[c].clone(), steps.fold(value.clone(), |sum, step| at.add(&sum, &step)));
            is_drowned |= wanted.contains(&c) && is_noise(value, &ranges[c], at);
        }
        budget.spend(200 + 3 * slopes.len() * at.cost())?;
    }
    Ok(Some((ranges.iter().map(signed::<A>).collect(), is_drowned)))
}

/// By the Taylor expansion at the centre, which makes this Yakoubsohn's exclusion test with a radius for each axis.
fn expanded<A: Arithmetic>(
    taylor: &Taylor,
    coefficients: Vec<Range<A>>,
    cell: &[Interval],
    at: A,
    budget: &Budget,
) -> Result<(Interval, bool)> {
    let point = centre(cell);
    let offsets = Vec::from_iter(cell.iter().zip(&point).map(|(side, x)| at.plus(&A::between(side.lo, side.hi), -x)));
    let shifted = taylor.shift(coefficients, &point, at, budget)?;
    let range = taylor.enclose(&shifted, &offsets, at, budget)?;
    Ok((signed::<A>(&range), is_noise(&shifted[0], &range, at)))
}

impl<'a> Ranges<'a> {
    /// A black box is sampled only within the limits. The memory stays charged.
    pub fn new(f: &'a Function, limits: &[Interval], budget: &'a Budget<'a>) -> Result<Self> {
        let source = match &*f.body {
            Body::Polynomial(components) => Source::Polynomial(
                components.iter().map(|p| Taylor::new(p, limits.len(), false, budget)).collect::<Result<_>>()?,
            ),
            Body::Spline(spline) => Source::Spline(spline),
            Body::Expression(expression) => Source::Expression(Enclosed::new(expression, limits.len(), budget)?.into()),
            Body::Complex => unreachable!("it resolves no bounds"),
            Body::BlackBox(source) => Source::BlackBox(Sampler::new(source, limits, budget)?.into()),
        };
        Ok(Self { source, budget })
    }

    pub fn sampler(&self) -> Option<&Sampler<'a>> {
        if let Source::BlackBox(sampler) = &self.source { Some(sampler) } else { None }
    }

    /// An enclosure of each component on a bounded box; `None` if the function is defined nowhere in it. Work ends once
    /// one of the `wanted` has a sign, and values too small for a double then count as the least one.
    pub fn on(&mut self, cell: &[Interval], wanted: Indices<usize>) -> Result<Option<Vec<Interval>>> {
        let (budget, at) = (self.budget, Doubles(self.budget));
        let is_open = |ranges: &[Interval]| ranges[wanted.clone()].iter().all(|range| range.holds(0.0));
        budget.spend(100 + 10 * cell.len())?;
        match &mut self.source {
            Source::Polynomial(components) => {
                let by_terms = components.iter().map(|taylor| taylor.enclose(&taylor.doubles, cell, at, budget));
                let mut ranges: Vec<Interval> = by_terms.collect::<Result<_>>()?;
                for c in wanted.clone().filter(|&c| components[c].can_expand()) {
                    if !is_open(&ranges) {
                        break;
                    }
                    let taylor = &components[c];
                    let (mut range, mut is_drowned) = expanded(taylor, taylor.doubles.clone(), cell, at, budget)?;
                    for at in [RUNGS[0], RUNGS[2]].map(|bits| Long::new(bits, budget)) {
                        if is_drowned && range.holds(0.0) {
                            (range, is_drowned) = expanded(taylor, taylor.coefficients(at, budget)?, cell, at, budget)?;
                        }
                    }
                    ranges[c] = if range.holds(0.0) { range.meet(ranges[c]) } else { range };
                }
                Ok(Some(ranges))
            }
            Source::Spline(spline) => spline.enclose(cell, budget).map(Some),
            Source::Expression(enclosed) => {
                let Enclosed { graph, guards, groups, doubles, longer } = &mut **enclosed;
                let mut found = on_tape(doubles, guards, (cell, wanted.clone()), at, budget)?;
                for (k, at) in [RUNGS[0], RUNGS[2]].map(|bits| Long::new(bits, budget)).into_iter().enumerate() {
                    if found.as_ref().is_some_and(|(ranges, is_drowned)| *is_drowned && is_open(ranges)) {
                        if longer.len() == k {
                            longer.push(Tape::new(graph, &groups.each_ref().map(|nodes| &nodes[..]), at, budget)?);
                        }
                        found = on_tape(&mut longer[k], guards, (cell, wanted.clone()), at, budget)?;
                    }
                }
                Ok(found.map(|(ranges, _)| ranges))
            }
            Source::BlackBox(sampler) => sampler.ranges(cell).map(Some),
        }
    }

    /// Whether the box is proven to hold no zero.
    pub fn exclude(&mut self, cell: &[Interval], components: usize) -> Result<bool> {
        Ok(self.on(cell, 0..components)?.is_none_or(|ranges| ranges.iter().any(|range| !range.holds(0.0))))
    }
}

impl<'a> Enclosed<'a> {
    fn new(expression: &Expression, variables: usize, budget: &'a Budget<'a>) -> Result<Self> {
        let Expression { components, guards, .. } = expression;
        let mut graph = expression.graph.copy(budget)?;
        let slopes = graph.jacobian(components, variables, budget)?;
        let groups = [guards.iter().map(|guard| guard.node).collect(), components.clone(), slopes];
        let doubles = Tape::new(&graph, &groups.each_ref().map(|nodes| &nodes[..]), Doubles(budget), budget)?;
        Ok(Self { graph, guards: guards.clone(), groups, doubles, longer: Vec::new() })
    }
}
