//! Equations `h(u) = c` for a constant `c`, as equations in `u`.
//!
//! That makes simple zeros of the double ones of `sin(u) − 1`, and a polynomial of `√(x² + y²) − 1`.

use std::collections::BTreeSet;

use super::graph::{Graph, Id, Node, Operation};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::rational::Rational;

impl Graph {
    /// A node with the same zeros as this sum, wherever that is defined.
    fn peeled(&mut self, x: Id, budget: &Budget) -> Result<Option<Id>> {
        use Operation::*;
        let (constants, others): (Vec<_>, Vec<_>) =
            self.terms(x).into_iter().partition(|term| self.is_constant(term.0));
        let [(outer, ref factor)] = others[..] else { return Ok(None) };
        let (mut factor, rest) = (factor.reciprocal(), self.sum(&constants, budget)?);
        factor.negate();
        let c = self.scaled(rest, &factor, budget)?;
        let Node::Apply(operation, u) = *self.node(outer) else { return Ok(None) };
        let (is_positive, minus_one) = (self.range(c).lo > 0.0, self.linear(&[(Id::ONE, -1)], budget)?);
        let value = match operation {
            Sqrt if is_positive => self.product(&[(c, 2)], budget)?,
            Exp if is_positive => self.apply(Log, c, budget)?,
            Log => self.apply(Exp, c, budget)?,
            Cosh if c == Id::ONE => Id::ZERO,
            // An extreme is reached where half the angle from it has no sine.
            Sin | Cos if c == Id::ONE || c == minus_one => {
                let right_angles: i64 = [[1, -1], [0, 2]][usize::from(operation == Cos)][usize::from(c == minus_one)];
                let [half, turn] = [(1, 2), (-right_angles, 4)].map(|(p, q)| Rational::new(p.into(), q.into(), budget));
                let angle = self.sum(&[(u, half?), (Id::PI, turn?)], budget)?;
                return self.apply(Sin, angle, budget).map(Some);
            }
            _ => return Ok(None),
        };
        self.linear(&[(u, 1), (value, -1)], budget).map(Some)
    }

    /// As the nodes of its [factors](Self::factors), but simpler where one can be peeled.
    pub fn cores(&mut self, root: Id, budget: &Budget) -> Result<Vec<Id>> {
        let (mut pending, mut cores) = (vec![root], BTreeSet::new());
        while let Some(x) = pending.pop() {
            for factor in self.factors(x, budget)? {
                match self.peeled(factor.node, budget)? {
                    Some(inner) => pending.push(inner),
                    None => drop(cores.insert(factor.node)),
                }
            }
        }
        Ok(if cores.contains(&Id::ZERO) { vec![Id::ZERO] } else { cores.into_iter().collect() })
    }
}
