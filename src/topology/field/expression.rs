//! Expressions, enclosed on their tapes and by the mean value theorem.

use std::collections::BTreeMap;

use super::{Field, Jet, Vector, centre};
use crate::budget::Budget;
use crate::error::Result;
use crate::function::expression::Guard;
use crate::function::expression::graph::{Graph, Id};
use crate::function::expression::tape::{Regularity, Tape};
use crate::number::enclosure::{Arithmetic, Doubles, Long, Range};
use crate::number::interval::Interval;
use crate::number::ladder::RUNGS;

/// A function's tapes. The groups of the first are its value, its gradient and the guards.
struct Tapes<'a> {
    node: Id,
    doubles: Tape<'a, Doubles<'a>>,
    long: Option<Tape<'a, Long<'a>>>,
}

pub(crate) struct Expressions<'a> {
    graph: Graph,
    guards: &'a [Guard],
    equations: usize,
    functions: Vec<Tapes<'a>>,
    budget: &'a Budget<'a>,
}

/// The tangent's components, by Laplace's expansion of the minors, which are named by the bits of their columns.
fn tangent(graph: &mut Graph, jacobian: &[Id], n: usize, budget: &Budget) -> Result<Vec<Id>> {
    let mut minors = BTreeMap::from([(0u32, Id::ONE)]);
    for row in jacobian.chunks(n) {
        let mut terms: BTreeMap<u32, Vec<(Id, i64)>> = BTreeMap::new();
        for (&columns, &minor) in &minors {
            for v in (0..n).filter(|v| columns >> v & 1 == 0) {
                let sign = [1, -1][(columns >> v).count_ones() as usize % 2];
                terms
                    .entry(columns | 1 << v)
                    .or_default()
                    .push((graph.product(&[(minor, 1), (row[v], 1)], budget)?, sign));
            }
        }
        minors = terms.iter().map(|(&key, terms)| Ok((key, graph.linear(terms, budget)?))).collect::<Result<_>>()?;
    }
    (0..n).map(|v| graph.linear(&[(minors[&((1 << n) - 1 - (1 << v))], [1, -1][v % 2])], budget)).collect()
}

impl<'a> Expressions<'a> {
    pub fn new(mut graph: Graph, equations: &[Id], guards: &'a [Guard], budget: &'a Budget<'a>) -> Result<Self> {
        let n = equations.len() + 1;
        let jacobian = graph.jacobian(equations, n, budget)?;
        let nodes = [equations, &tangent(&mut graph, &jacobian, n, budget)?].concat();
        let (mut functions, guarded) = (Vec::new(), Vec::from_iter(guards.iter().map(|guard| guard.node)));
        for node in nodes {
            let gradient = graph.jacobian(&[node], n, budget)?;
            let doubles = Tape::new(&graph, &[&[node], &gradient, &guarded], Doubles(budget), budget)?;
            functions.push(Tapes { node, doubles, long: None });
        }
        Ok(Self { graph, guards, equations: equations.len(), functions, budget })
    }

    fn value(&mut self, function: usize, cell: &[Interval]) -> Result<Interval> {
        let tape = &mut self.functions[function].doubles;
        tape.run(0, cell)?;
        Ok(*tape.outputs(0).next().expect("the value"))
    }
}

fn as_cell(point: &[f64]) -> Vector<Interval> {
    point.iter().map(|&x| Interval::point(x)).collect()
}

impl Field for Expressions<'_> {
    fn enclose(&mut self, function: usize, cell: &[Interval], fixed: Option<usize>) -> Result<Jet> {
        let (range, unknown) = (self.value(function, cell)?, Vector::from_elem(Interval::EVERYTHING, cell.len()));
        let (rough, tape) =
            (Jet { range, value: range, gradient: unknown, mix: None }, &mut self.functions[function].doubles);
        if !range.holds(0.0) {
            return Ok(rough);
        }
        (1..3).try_for_each(|group| tape.run(group, cell))?;
        let mut is_continuous = tape.regularity(0) > Regularity::Partial;
        for (guard, range) in self.guards.iter().zip(tape.outputs(2)) {
            match guard.need.is_met_by::<Doubles>(range) {
                // Where nothing is defined there is no zero.
                Some(false) => return Ok(Jet { range: Interval::point(1.0), ..rough }),
                is_met => is_continuous &= is_met.is_some(),
            }
        }
        if !is_continuous {
            return Ok(rough);
        }
        let (gradient, middle) = (Vector::from_iter(tape.outputs(1).copied()), centre(cell));
        let mut value = self.value(function, &as_cell(&middle))?;
        let steps = (0..cell.len()).filter(|&v| fixed != Some(v));
        let spread =
            steps.fold(Interval::point(0.0), |sum, v| sum + gradient[v] * (cell[v] + Interval::point(-middle[v])));
        if value.width() > spread.width() / 8.0 {
            value = value.meet(self.precise(function, &middle)?);
        }
        Ok(Jet { range: range.meet(value + spread), value, gradient, mix: None })
    }

    fn estimate(&mut self, function: usize, point: &[f64]) -> Result<(Interval, Vector<f64>)> {
        let cell = as_cell(point);
        let (value, tape) = (self.value(function, &cell)?, &mut self.functions[function].doubles);
        tape.run(1, &cell)?;
        Ok((value, tape.outputs(1).map(|slope| slope.lo.midpoint(slope.hi)).collect()))
    }

    fn precise(&mut self, function: usize, point: &[f64]) -> Result<Interval> {
        let Tapes { node, long, .. } = &mut self.functions[function];
        let tape = match long {
            Some(tape) => tape,
            None => long.insert(Tape::new(&self.graph, &[&[*node]], Long::new(RUNGS[0], self.budget), self.budget)?),
        };
        tape.run(0, &point.iter().map(|&x| Long::number(x)).collect::<Vec<Range<Long>>>())?;
        Ok(Long::in_doubles(tape.outputs(0).next().expect("the value")))
    }

    fn is_on_curve(&mut self, point: &[f64]) -> Result<bool> {
        for function in 0..self.equations {
            if !self.value(function, &as_cell(point))?.holds(0.0) {
                return Ok(false);
            }
        }
        let (point, budget) = (self.graph.exact_point(point, self.budget)?, self.budget);
        let nodes = Vec::from_iter(self.functions[..self.equations].iter().map(|tapes| tapes.node));
        Ok(self.graph.is_defined_at(self.guards, &point, budget)? == Some(true)
            && self.graph.at(&nodes, &point, budget)?.iter().all(|&value| value == Id::ZERO))
    }
}
