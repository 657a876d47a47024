//! An expression at a point, and the sign of a node there.

use std::cmp::Ordering;

use super::graph::{Graph, Id};
use super::tape::Regularity;
use super::{Expression, Guard};
use crate::budget::Budget;
use crate::error::{Error, Result, format_point, require};
use crate::number::dyadic::Rounding;
use crate::number::enclosure::{Arithmetic, Doubles, Long};
use crate::number::interval::Interval;
use crate::number::ladder::RUNGS;

impl Graph {
    /// Of a constant that is defined. `None` if it seems to be zero, but is no special value.
    pub fn sign(&self, x: Id, budget: &Budget) -> Result<Option<Ordering>> {
        let mut sign = self.as_number(x).map(|x| x.sign()).or(Doubles::sign(&self.range(x)));
        for bits in RUNGS {
            if sign.is_none() {
                sign = Long::sign(&self.enclose(x, &[], Long::new(bits, budget), budget)?.0);
            }
        }
        Ok(sign)
    }

    /// Whether all guards hold at a point of constants.
    pub fn is_defined_at(&mut self, guards: &[Guard], point: &[Option<Id>], budget: &Budget) -> Result<Option<bool>> {
        let mut verdict = Some(true);
        for guard in guards {
            let value = self.at(&[guard.node], point, budget)?[0];
            match self.sign(value, budget)? {
                Some(sign) if !guard.need.is_met_by_sign(sign) => return Ok(Some(false)),
                None => verdict = None,
                _ => {}
            }
        }
        Ok(verdict)
    }

    pub fn exact_point(&mut self, point: &[f64], budget: &Budget) -> Result<Vec<Option<Id>>> {
        point.iter().map(|&x| self.number(&x.into(), budget).map(Some)).collect()
    }

    /// The nearest double to a node at a point where it is defined. One that seems to lie halfway gets either
    /// neighbour.
    fn nearest(&self, x: Id, point: &[f64], budget: &Budget) -> Result<Option<f64>> {
        let (cell, mut ends) = (Vec::from_iter(point.iter().map(|&x| Long::number(x))), [0.0; 2]);
        for bits in RUNGS {
            let Interval { lo, hi } = self.enclose(x, &cell, Long::new(bits, budget), budget)?.0;
            ends = [lo, hi].map(|end| end.to_f64(Rounding::Nearest) + 0.0);
            if ends[0] == ends[1] {
                break;
            }
        }
        Ok((ends[0].next_up() >= ends[1]).then_some(ends[0]))
    }
}

impl Expression {
    fn require_defined(&self, point: &[f64], budget: &Budget) -> Result<()> {
        let cell: Vec<Interval> = point.iter().map(|&x| Interval::point(x)).collect();
        for guard in &self.guards {
            let range = self.graph.enclose(guard.node, &cell, Doubles(budget), budget)?.0;
            if guard.need.is_met_by::<Doubles>(&range) != Some(true) {
                let (mut graph, at) = (self.graph.copy(budget)?, format_point(point));
                let exact = graph.exact_point(point, budget)?;
                let verdict = graph.is_defined_at(&self.guards, &exact, budget)?;
                let doubt = || Error::Undecided(format!("the function may be undefined at {at}: no precision tells"));
                require!(verdict.ok_or_else(doubt)?, "the function is undefined at {at}");
                break;
            }
        }
        Ok(())
    }

    fn rounded(graph: &Graph, nodes: &[Id], point: &[f64], budget: &Budget) -> Result<Vec<f64>> {
        let lost = || Error::Undecided(format!("4096 bits do not give the value at {}", format_point(point)));
        nodes.iter().map(|&x| graph.nearest(x, point, budget)?.ok_or_else(lost)).collect()
    }

    pub fn values(&self, point: &[f64], budget: &Budget) -> Result<Vec<f64>> {
        self.require_defined(point, budget)?;
        Self::rounded(&self.graph, &self.components, point, budget)
    }

    /// The gradient of each component in turn.
    pub fn gradients(&self, point: &[f64], budget: &Budget) -> Result<Vec<f64>> {
        self.require_defined(point, budget)?;
        let mut graph = self.graph.copy(budget)?;
        let slopes = graph.jacobian(&self.components, point.len(), budget)?;
        let cell: Vec<_> = point.iter().map(|&x| Long::number(x)).collect();
        for &slope in &slopes {
            let mut tries = RUNGS.iter().map(|&bits| graph.enclose(slope, &cell, Long::new(bits, budget), budget));
            let regular = tries.find(|found| !matches!(found, Ok((_, Regularity::Partial)))).transpose()?;
            require!(
                regular.is_some(),
                "there is no gradient at {}: it lies on a kink or an edge",
                format_point(point)
            );
        }
        Self::rounded(&graph, &slopes, point, budget)
    }
}
