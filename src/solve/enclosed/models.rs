//! The enclosures of an expression and of a black box, as Newton's method asks for them.

use super::newton::{Cell, Linear, Model, Verdict};
use crate::budget::Budget;
use crate::error::Result;
use crate::function::expression::Guard;
use crate::function::expression::graph::{Graph, Id};
use crate::function::expression::tape::{Regularity, Tape};
use crate::function::sampler::{Sampler, centre};
use crate::number::enclosure::{Arithmetic, Doubles, Range};
use crate::number::interval::Interval;

/// Higher derivatives are not worth more work than this to make.
const WORTH_DERIVING: usize = 3_000_000;

/// Equations, and the guards of the function that they come from.
#[derive(Clone, Debug)]
pub(crate) struct System {
    pub guards: Vec<Guard>,
    /// The equations, their gradients, and in one variable maybe higher derivatives.
    pub derivatives: Vec<Vec<Id>>,
}

impl System {
    pub fn new(
        graph: &mut Graph,
        equations: &[Id],
        guards: &[Guard],
        variables: usize,
        budget: &Budget,
    ) -> Result<Self> {
        let derivatives = vec![equations.to_vec(), graph.jacobian(equations, variables, budget)?];
        Ok(Self { guards: guards.to_vec(), derivatives })
    }

    pub fn equations(&self) -> &[Id] {
        &self.derivatives[0]
    }

    /// Beside a multiple root in one variable, these save most of the cells.
    pub(super) fn add_derivatives(&mut self, graph: &mut Graph, order: usize, budget: &Budget) -> Result<()> {
        while self.derivatives.len() <= order {
            let last = &self.derivatives[self.derivatives.len() - 1];
            let Some(next) = budget.attempt(WORTH_DERIVING, || graph.derivatives(last, 0, budget))? else { break };
            self.derivatives.push(next);
        }
        Ok(())
    }
}

pub(super) struct Taped<'a, A: Arithmetic> {
    at: A,
    guards: Vec<Guard>,
    /// The guards are group 0, and the derivatives of order `k` are group `k + 1`.
    tape: Tape<'a, A>,
    groups: usize,
}

impl<'a, A: Arithmetic> Taped<'a, A> {
    pub fn new(graph: &Graph, system: &System, at: A, budget: &'a Budget<'a>) -> Result<Self> {
        let guarded: Vec<Id> = system.guards.iter().map(|guard| guard.node).collect();
        let groups: Vec<&[Id]> = [&guarded].into_iter().chain(&system.derivatives).map(|nodes| &nodes[..]).collect();
        Ok(Self {
            at,
            guards: system.guards.clone(),
            tape: Tape::new(graph, &groups, at, budget)?,
            groups: groups.len(),
        })
    }
}

impl<A: Arithmetic> Model<A> for Taped<'_, A> {
    fn judge(&mut self, cell: &[Range<A>]) -> Result<Verdict> {
        self.tape.run(0, cell)?;
        let mut is_defined = true;
        for (guard, range) in self.guards.iter().zip(self.tape.outputs(0)) {
            match guard.need.is_met_by::<A>(range) {
                Some(false) => return Ok(Verdict::Empty),
                known => is_defined &= known.is_some(),
            }
        }
        self.tape.run(1, cell)?;
        Ok(if self.tape.outputs(1).all(A::holds_zero) { Verdict::Open(is_defined) } else { Verdict::Empty })
    }

    /// Each derivative that is continuous is narrowed by the mean value theorem on the next.
    fn linearise(&mut self, cell: &[Range<A>], is_judged: bool) -> Result<Option<Linear<A>>> {
        let (at, tape) = (self.at, &mut self.tape);
        if !is_judged {
            (0..2).try_for_each(|group| tape.run(group, cell))?;
        }
        let mut on_cell: Vec<Vec<Range<A>>> = Vec::new();
        for group in 2..self.groups {
            if tape.regularity(group - 1) == Regularity::Partial {
                break;
            }
            tape.run(group, cell)?;
            on_cell.push(tape.outputs(group).cloned().collect());
        }
        let Some(mut slopes) = on_cell.pop() else { return Ok(None) };
        let centre: Cell<A> = cell.iter().map(|side| A::point(&at.partway(side, 0.5))).collect();
        (0..on_cell.len() + 2).try_for_each(|group| tape.run(group, &centre))?;
        while let Some(lower) = on_cell.pop() {
            let (offset, values) = (at.sub(&cell[0], &centre[0]), tape.outputs(on_cell.len() + 2));
            let narrowed = |((own, value), slope)| A::meet(own, at.add(value, &at.mul(slope, &offset)));
            slopes = lower.into_iter().zip(values).zip(&slopes).map(narrowed).collect();
        }
        Ok(Some(Linear { centre, values: tape.outputs(1).cloned().collect(), slopes }))
    }
}

impl<'a> Model<Doubles<'a>> for Sampler<'a> {
    fn judge(&mut self, cell: &[Interval]) -> Result<Verdict> {
        let ranges = self.ranges(cell)?;
        if !ranges.iter().all(|range| range.holds(0.0)) {
            return Ok(Verdict::Empty);
        }
        let values = self.at_point(&centre(cell))?;
        let is_noise = ranges.iter().zip(values).all(|(range, value)| range.width() <= 4.0 * value.width());
        Ok(if is_noise { Verdict::Drowned } else { Verdict::Open(false) })
    }

    fn linearise(&mut self, cell: &[Interval], _: bool) -> Result<Option<Linear<Doubles<'a>>>> {
        if !self.has_slopes() {
            return Ok(None);
        }
        let point = centre(cell);
        let (values, slopes) = (self.at_point(&point)?, self.slopes(cell)?);
        Ok(Some(Linear { centre: point.into_iter().map(Interval::point).collect(), values, slopes }))
    }

    fn confine(&self, cell: &mut [Interval]) {
        cell.iter_mut().zip(&self.limits).for_each(|(side, limit)| *side = side.meet(*limit));
    }
}
