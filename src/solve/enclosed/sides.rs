//! One variable, beside an exact point: a multiple root, a kink, a pole or the edge of the domain. A system comes down
//! to that if its other equations each give a variable outright, as `y = f(x)` does.
//!
//! On one side, put `x = p ± t` for `0 < t ≤ w`. If a function and its first `k − 1` derivatives are continuous up to
//! `t = 0` and vanish exactly there, and the next has a sign, then the function has that sign on the whole side.

use std::cmp::Ordering;

use super::models::System;
use crate::budget::Budget;
use crate::error::Result;
use crate::function::expression::Need;
use crate::function::expression::graph::{Graph, Id, Node, Operation};
use crate::function::expression::tape::Regularity;
use crate::number::dyadic::Dyadic;
use crate::number::enclosure::{Arithmetic, Long};
use crate::number::interval::Interval;

const MOST_DERIVATIVES: usize = 16;
const BITS: u64 = 256;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    /// It holds no zero. With the order of the first derivative that has a sign, or 0.
    Clear(usize),
    Vanishes,
}

struct Beside<'a> {
    graph: &'a mut Graph,
    reach: [Interval<Dyadic>; 1],
    at: Long<'a>,
}

impl Beside<'_> {
    /// Where the node is defined on the side, and the order that shows it.
    fn sign(&mut self, mut x: Id) -> Result<Option<(Ordering, usize)>> {
        let budget = self.at.budget;
        for order in 0..=MOST_DERIVATIVES {
            let (range, regularity) = self.graph.enclose(x, &self.reach, self.at, budget)?;
            if let Some(sign) = Long::sign(&range) {
                return Ok(Some((sign, order)));
            }
            if regularity == Regularity::Partial || self.graph.at(&[x], &[Some(Id::ZERO)], budget)?[0] != Id::ZERO {
                break;
            }
            x = self.graph.derivatives(&[x], 0, budget)?[0];
        }
        Ok(None)
    }

    /// Replaces each kink by the branch that holds on the side, innermost first.
    fn unfold(&mut self, nodes: &mut Vec<Id>) -> Result<()> {
        let (budget, mut kept) = (self.at.budget, Vec::new());
        loop {
            let is_kink = |&x: &Id| matches!(self.graph.node(x), Node::Apply(Operation::Abs, _) | Node::Max(..));
            let all = self.graph.below(nodes, |x| self.graph.is_constant(x), budget)?;
            let Some(kink) = all.into_iter().filter(is_kink).find(|x| !kept.contains(x)) else { return Ok(()) };
            let (a, b) = match self.graph.node(kink).operands()[..] {
                [a, b] => (a, b),
                ref only => (only[0], self.graph.linear(&[(only[0], -1)], budget)?),
            };
            let lead = self.graph.linear(&[(a, 1), (b, -1)], budget)?;
            match self.sign(lead)? {
                Some((sign, _)) => {
                    *nodes = self.graph.substitute(nodes, &[(kink, if sign.is_gt() { a } else { b })], budget)?
                }
                None => kept.push(kink),
            }
        }
    }

    /// For a node that is continuous on the open side: whether it moves away from zero toward the point, as toward a
    /// pole.
    fn recedes(&mut self, x: Id) -> Result<bool> {
        let (budget, end) = (self.at.budget, [Long::point(&self.reach[0].hi)]);
        let slope = self.graph.derivatives(&[x], 0, budget)?[0];
        let [value, slope] =
            [(x, &end), (slope, &self.reach)].map(|(x, cell)| self.graph.enclose(x, cell, self.at, budget));
        let (value, slope) = (Long::sign(&value?.0), Long::sign(&slope?.0));
        Ok(value.is_some_and(Ordering::is_ne) && value.map(Ordering::reverse) == slope)
    }
}

/// A square system as one equation in one variable, with the same zeros and multiplicities.
pub(super) struct Line {
    /// The one that is left. In the nodes it is variable 0.
    pub variable: usize,
    needs: Vec<Need>,
    /// The guards, and then the equation.
    nodes: Vec<Id>,
    /// Each variable as it follows from that one.
    position: Vec<Id>,
}

impl Line {
    pub fn new(graph: &mut Graph, system: &System, budget: &Budget) -> Result<Option<Self>> {
        let (n, mut equations) = (system.equations().len(), system.equations().to_vec());
        let variables: Vec<Id> = (0..n).map(|v| graph.variable(v, budget)).collect::<Result<_>>()?;
        let (mut position, mut guards) =
            (variables.clone(), Vec::from_iter(system.guards.iter().map(|guard| guard.node)));
        while equations.len() > 1 {
            let mut solved = None;
            for (k, &variable) in (0..equations.len()).flat_map(|k| variables.iter().map(move |variable| (k, variable)))
            {
                if solved.is_none() {
                    solved = graph.solved_for(equations[k], variable, budget)?.map(|value| (k, (variable, value)));
                }
            }
            let Some((k, pair)) = solved else { return Ok(None) };
            equations.remove(k);
            for nodes in [&mut equations, &mut guards, &mut position] {
                *nodes = graph.substitute(nodes, &[pair], budget)?;
            }
        }
        let variable = (0..n).find(|&v| position[v] == variables[v]).expect("one is left");
        let mut renamed = |nodes: &[Id]| graph.substitute(nodes, &[(variables[variable], variables[0])], budget);
        let (nodes, position) = (renamed(&[guards, equations].concat())?, renamed(&position)?);
        Ok(Some(Self { variable, needs: system.guards.iter().map(|guard| guard.need).collect(), nodes, position }))
    }

    /// Whether a zero that has this point's value of the variable is proven to be that point. The others' formulas must
    /// be defined for that; if one is not, then neither is the function.
    pub fn passes_through(&self, graph: &mut Graph, point: &[Option<Id>], budget: &Budget) -> Result<bool> {
        Ok(graph
            .at(&self.position, &[point[self.variable]], budget)?
            .into_iter()
            .zip(point)
            .all(|(own, x)| Some(own) == *x))
    }

    /// What the equation does between a point and an end, without the point.
    pub fn side(&self, graph: &mut Graph, point: Id, end: f64, budget: &Budget) -> Result<Option<Side>> {
        let (at, end) = (Long::new(BITS, budget), graph.number(&end.into(), budget)?);
        let (gap, t) = (graph.linear(&[(end, 1), (point, -1)], budget)?, graph.variable(0, budget)?);
        let Some(direction) = graph.sign(gap, budget)? else { return Ok(None) };
        if direction.is_eq() {
            return Ok(Some(Side::Clear(0)));
        }
        let reach = [Interval { lo: Dyadic::default(), hi: Long::size(&graph.enclose(gap, &[], at, budget)?.0) }];
        let moved = graph.linear(&[(point, 1), (t, direction as i64)], budget)?;
        let mut nodes = graph.at(&self.nodes, &[Some(moved)], budget)?;
        let (mut beside, mut is_defined) = (Beside { graph, reach, at }, true);
        beside.unfold(&mut nodes)?;
        for (need, &node) in self.needs.iter().zip(&nodes) {
            match beside.sign(node)? {
                Some((sign, _)) if !need.is_met_by_sign(sign) => return Ok(Some(Side::Clear(0))),
                known => is_defined &= known.is_some(),
            }
        }
        let equation = nodes[self.needs.len()];
        Ok(match beside.sign(equation)? {
            Some((Ordering::Equal, _)) => is_defined.then_some(Side::Vanishes),
            Some((_, order)) => Some(Side::Clear(order)),
            None => (is_defined && beside.recedes(equation)?).then_some(Side::Clear(0)),
        })
    }
}
