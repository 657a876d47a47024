//! Functions that are not polynomials: quotients, real powers and the elementary functions.
//!
//! An expression is a [`graph`] of values and a list of guards. The graph simplifies freely, as in `x/x = 1`, because
//! the guards remember where the text is defined. Its [`special`] values are exact, a [`tape`] encloses it, and
//! [`calculus`] and [`factor`] make new nodes from old.

mod calculus;
pub(crate) mod factor;
pub(crate) mod graph;
mod peel;
mod special;
pub(crate) mod tape;
mod values;

use std::cmp::Ordering;
use std::collections::HashSet;

use self::graph::{Graph, Id, Operation};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::enclosure::{Arithmetic, Doubles, Long, Range};

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub graph: Graph,
    /// Each is its component's value wherever all guards hold.
    pub components: Vec<Id>,
    /// A guard comes after those that it relies on.
    pub guards: Vec<Guard>,
    /// The equations, as they are printed.
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Need {
    NotZero,
    Positive,
    NotNegative,
}

/// What the function needs of a value to be defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Guard {
    pub node: Id,
    pub need: Need,
}

impl Need {
    /// Whether all numbers of a range meet it, or none.
    pub fn is_met_by<A: Arithmetic>(self, range: &Range<A>) -> Option<bool> {
        let [lo, hi] = [&range.lo, &range.hi].map(A::sign_of);
        let holds = self.is_met_by_sign(lo);
        (holds == self.is_met_by_sign(hi) && (self != Self::NotZero || lo == hi)).then_some(holds)
    }

    pub fn is_met_by_sign(self, sign: Ordering) -> bool {
        match self {
            Self::NotZero => sign.is_ne(),
            Self::Positive => sign.is_gt(),
            Self::NotNegative => sign.is_ge(),
        }
    }
}

/// Makes the nodes that a text spells, and collects their guards. Each call gives `None` for a value that is undefined
/// everywhere.
#[derive(Default)]
pub(crate) struct Builder {
    pub graph: Graph,
    pub guards: Vec<Guard>,
    known: HashSet<Guard>,
}

impl Builder {
    fn require(&mut self, node: Id, need: Need, budget: &Budget) -> Result<bool> {
        let nodes = match need {
            Need::NotZero => self.graph.factors(node, budget)?.into_iter().map(|factor| factor.node).collect(),
            _ => vec![node],
        };
        for node in nodes {
            match need.is_met_by::<Doubles>(&self.graph.range(node)) {
                Some(false) => return Ok(false),
                None if self.known.insert(Guard { node, need }) => self.guards.push(Guard { node, need }),
                _ => {}
            }
        }
        Ok(true)
    }

    pub fn quotient(&mut self, a: Id, b: Id, budget: &Budget) -> Result<Option<Id>> {
        self.require(b, Need::NotZero, budget)?.then(|| self.graph.product(&[(a, 1), (b, -1)], budget)).transpose()
    }

    /// A whole exponent takes any base, another positive constant one that is not negative, and the rest a positive
    /// one.
    pub fn power(&mut self, base: Id, exponent: Id, budget: &Budget) -> Result<Option<Id>> {
        let is_exponential = self.graph.is_constant(base) && !self.graph.is_constant(exponent);
        if is_exponential && self.graph.sign(base, budget)?.is_some_and(Ordering::is_eq) {
            return Ok(self.require(exponent, Need::Positive, budget)?.then_some(Id::ZERO));
        }
        let is_positive =
            self.graph.is_constant(exponent) && self.graph.sign(exponent, budget)?.is_some_and(Ordering::is_gt);
        let need = match self.graph.as_number(exponent).filter(|k| k.as_integer().is_some()) {
            Some(k) => k.sign().is_lt().then_some(Need::NotZero),
            None => Some(if is_positive { Need::NotNegative } else { Need::Positive }),
        };
        let is_defined = need.map_or(Ok(true), |need| self.require(base, need, budget))?;
        is_defined.then(|| self.graph.power(base, exponent, budget)).transpose()
    }

    /// Whether the domain of this power hangs on a constant exponent that may be whole, but has not become a number.
    pub fn is_unclear(&mut self, base: Id, exponent: Id, budget: &Budget) -> Result<bool> {
        let graph = &mut self.graph;
        if graph.range(base).lo > 0.0 || !graph.is_constant(exponent) || graph.as_number(exponent).is_some() {
            return Ok(false);
        }
        let range = Long::in_doubles(&graph.enclose(exponent, &[], Long::new(4096, budget), budget)?.0);
        if range.size() > 1e15 || range.width() > 0.25 {
            return Ok(true);
        }
        let rest = graph.linear(&[(exponent, 1), (Id::ONE, -(range.lo.round() as i64))], budget)?;
        Ok(graph.sign(rest, budget)?.is_none_or(Ordering::is_eq))
    }

    pub fn apply(&mut self, operation: Operation, x: Id, budget: &Budget) -> Result<Option<Id>> {
        let is_defined = match operation {
            Operation::Sqrt => self.require(x, Need::NotNegative, budget)?,
            Operation::Log => self.require(x, Need::Positive, budget)?,
            Operation::Asin | Operation::Acos => {
                let [below, above] = [1, -1].map(|sign| self.graph.linear(&[(Id::ONE, 1), (x, sign)], budget));
                self.require(below?, Need::NotNegative, budget)? && self.require(above?, Need::NotNegative, budget)?
            }
            _ => true,
        };
        is_defined.then(|| self.graph.apply(operation, x, budget)).transpose()
    }
}
