//! An expression has a degree only where it is defined, and so continuous, on the whole region.

use std::cmp::Ordering;

use super::polygon::{Edge, Relation, relation};
use crate::budget::Budget;
use crate::error::{Error, Result, format_point};
use crate::function::expression::graph::Graph;
use crate::function::expression::tape::Tape;
use crate::function::expression::{Expression, Guard, Need};
use crate::function::sampler::centre;
use crate::number::dyadic::Rounding;
use crate::number::enclosure::{Arithmetic, Doubles, Long};
use crate::number::interval::{Interval, halves};
use crate::number::power_of_two;
use crate::number::rational::Rational;
use crate::subdivision::Subdivision;

/// The work on one guard at an effort of 1, in rough nanoseconds.
const MOST_WORK: f64 = 1e9;
const FINEST: f64 = power_of_two(-60);
const DIVE: usize = 8;

fn undefined(place: &str, point: &[f64]) -> Error {
    Error::Argument(format!("the function is undefined {place} {}, but it must be continuous", format_point(point)))
}

fn doubtful(point: &[f64]) -> Error {
    Error::Undecided(format!("the function may be undefined beside {}, but it must be continuous", format_point(point)))
}

struct Check<'a> {
    graph: Graph,
    whole: &'a [Interval],
    edges: Option<&'a [Edge]>,
    budget: &'a Budget<'a>,
}

/// The region is the box, or else the polygon with these edges in it.
pub(super) fn require_defined(
    f: &Expression,
    whole: &[Interval],
    edges: Option<&[Edge]>,
    effort: f64,
    budget: &Budget,
) -> Result<()> {
    if f.guards.is_empty() {
        return Ok(());
    }
    budget.scope(|| {
        let mut check = Check { graph: f.graph.copy(budget)?, whole, edges, budget };
        f.guards.iter().try_for_each(|&guard| check.guard(guard, (MOST_WORK * effort) as usize))
    })
}

impl Check<'_> {
    fn sign_at(&mut self, guard: Guard, point: &[f64]) -> Result<Option<Ordering>> {
        let exact = self.graph.exact_point(point, self.budget)?;
        let value = self.graph.at(&[guard.node], &exact, self.budget)?[0];
        self.graph.sign(value, self.budget)
    }

    /// The earlier guards hold, so this one's node is continuous. The region is connected: a node that must not vanish
    /// keeps the sign that it has at one corner.
    fn guard(&mut self, mut guard: Guard, allowance: usize) -> Result<()> {
        let (budget, at, n, start) = (self.budget, Doubles(self.budget), self.whole.len(), self.budget.spent());
        let corner =
            self.edges.map_or_else(|| self.whole.iter().map(|side| side.lo).collect(), |edges| edges[0].from.to_vec());
        let is_pole = guard.need == Need::NotZero;
        let sign = self.sign_at(guard, &corner)?;
        if sign.is_some_and(|sign| !guard.need.is_met_by_sign(sign)) {
            return Err(undefined("at", &corner));
        }
        if is_pole {
            let sign = sign.ok_or_else(|| doubtful(&corner))?;
            guard = Guard { node: self.graph.linear(&[(guard.node, sign as i64)], budget)?, need: Need::Positive };
        }
        let slopes = self.graph.jacobian(&[guard.node], n, budget)?;
        let mut tape = Tape::new(&self.graph, &[&[guard.node], &slopes], at, budget)?;
        // Large cells come soon, since a plain violation is a better message than a doubt.
        let mut cells = Subdivision::by_dives(DIVE, [self.whole.to_vec()], budget).holding(size_of_val(self.whole));
        let mut doubt = sign.is_none().then_some(corner);
        while let Some(mut cell) = cells.next()? {
            budget.spend(200)?;
            tape.run(0, &cell)?;
            let verdict = guard.need.is_met_by::<Doubles>(tape.outputs(0).next().expect("the node"));
            let place = match self.edges.filter(|_| verdict != Some(true)) {
                Some(edges) => relation(edges, &cell, budget)?,
                None => Relation::Inside,
            };
            match (verdict, place) {
                (Some(true), _) | (_, Relation::Outside) => continue,
                (Some(false), _) if is_pole => {
                    return Err(undefined("at a pole between the corner and", &centre(&cell)));
                }
                (Some(false), _) => return Err(undefined("beside", &centre(&cell))),
                _ if sign.is_none() || budget.spent() - start > allowance => {
                    doubt.get_or_insert(centre(&cell));
                    break;
                }
                _ => {}
            }
            // Along a side where the node is monotone, it is least at one end.
            tape.run(1, &cell)?;
            let before = cell.clone();
            for (side, slope) in cell.iter_mut().zip(tape.outputs(1)).filter(|_| place == Relation::Inside) {
                if slope.lo >= 0.0 || slope.hi <= 0.0 {
                    *side = Interval::point(if slope.lo >= 0.0 { side.lo } else { side.hi });
                }
            }
            let part = |v: usize| cell[v].radius() / self.whole[v].radius();
            let open = (0..n).filter(|&v| cell[v].lo.next_up() < cell[v].hi && part(v) > FINEST);
            match open.max_by(|&a, &b| part(a).total_cmp(&part(b))) {
                _ if cell != before => cells.split([cell]),
                Some(axis) => cells.split(halves(cell, axis, 0.5)),
                None => {
                    if !self.holds_on_speck(guard, &cell, place == Relation::Inside)? {
                        doubt.get_or_insert(centre(&cell));
                    }
                }
            }
        }
        doubt.map_or(Ok(()), |point| Err(doubtful(&point)))
    }

    /// By more bits, and by the exact value at the simplest point.
    fn holds_on_speck(&mut self, guard: Guard, cell: &[Interval], is_inside: bool) -> Result<bool> {
        let (budget, sides) = (self.budget, Vec::from_iter(cell.iter().map(Doubles::lengthened)));
        let range = self.graph.enclose(guard.node, &sides, Long::new(256, budget), budget)?.0;
        if guard.need.is_met_by::<Long>(&range) == Some(true) {
            return Ok(true);
        }
        let point: Vec<Rational> =
            cell.iter().map(|&side| Rational::simplest_in(side, budget)).collect::<Result<_>>()?;
        let exact: Vec<_> = point.iter().map(|x| self.graph.number(x, budget).map(Some)).collect::<Result<_>>()?;
        match self.graph.is_defined_at(&[guard], &exact, budget)? {
            Some(false) if is_inside => Err(undefined(
                "at",
                &point.iter().map(|x| x.to_f64(Rounding::Nearest, budget)).collect::<Result<Vec<_>>>()?,
            )),
            verdict => Ok(verdict == Some(true) && cell.iter().all(|side| side.lo == side.hi)),
        }
    }
}
