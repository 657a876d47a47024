//! The simplest expressions whose zeros are those of another, wherever that is defined.
//!
//! Fractions are put over one denominator, which cannot vanish there, and what all terms share is taken out. So no pole
//! is left for a solver to meet, and `sin(x)²` is two simple factors.

use std::collections::{BTreeMap, HashMap};

use super::graph::{Graph, Id, Node, Operation, Terms};
use crate::budget::Budget;
use crate::error::Result;

/// A sum of more terms keeps its fractions, since clearing them takes the square of their number.
const MOST_TERMS: usize = 256;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Factor {
    /// If it is a sum, its last coefficient is 1.
    pub node: Id,
    /// What a multiplicity of its zeros is multiplied by; 0 if they have none, as under a root.
    pub order: usize,
}

impl Graph {
    fn powers(&self, x: Id) -> Vec<(Id, i32)> {
        match self.node(self.as_multiple(x).1) {
            Node::Product(factors) => factors.clone(),
            Node::One => Vec::new(),
            _ => vec![(self.as_multiple(x).1, 1)],
        }
    }

    /// The same value as a product of powers, of which no sum has a common factor or a denominator.
    fn together(&mut self, root: Id, known: &mut HashMap<Id, Id>, budget: &Budget) -> Result<Id> {
        let is_leaf = |x: Id| known.contains_key(&x) || !matches!(self.node(x), Node::Sum(_) | Node::Product(_));
        for x in self.below(&[root], is_leaf, budget)? {
            let image = |x: Id| *known.get(&x).unwrap_or(&x);
            let terms = match self.node(x).clone() {
                Node::Sum(terms) if (2..=MOST_TERMS).contains(&terms.len()) => terms,
                Node::Sum(terms) if terms.len() > MOST_TERMS => continue,
                node => {
                    known.insert(x, self.remade(&node, image, budget)?);
                    continue;
                }
            };
            // For each factor, its least exponent in any term, and the number of terms that have it.
            let mut least: BTreeMap<Id, (i32, usize)> = BTreeMap::new();
            for (factor, k) in terms.iter().flat_map(|term| self.powers(image(term.0))) {
                let seen = least.entry(factor).or_insert((k, 0));
                *seen = (seen.0.min(k), seen.1 + 1);
            }
            least.retain(|&factor, (k, count)| factor != Id::ZERO && (*k < 0 || *count == terms.len()));
            // Exponentials never vanish, so if every term has one, any of them can be taken out.
            let exponential = |x: Id| {
                self.powers(image(x))
                    .into_iter()
                    .find(|power| matches!(self.node(power.0), Node::Apply(Operation::Exp, _)))
            };
            if terms.iter().all(|term| exponential(term.0).is_some()) {
                least.extend(exponential(terms[0].0).map(|(factor, _)| (factor, (1, terms.len()))));
            }
            let mut rest = Terms::default();
            for (term, a) in &terms {
                let factors = least.iter().map(|(&factor, &(k, _))| (factor, -k)).chain([(image(*term), 1)]);
                let reduced = self.product(&factors.collect::<Vec<_>>(), budget)?;
                rest.add(self, reduced, a, budget)?;
            }
            let common = least.into_iter().map(|(factor, (k, _))| (factor, k));
            let factors: Vec<_> = common.chain([(rest.finish(self, budget)?, 1)]).collect();
            known.insert(x, self.product(&factors, budget)?);
        }
        Ok(*known.get(&root).unwrap_or(&root))
    }

    /// Where `root` is defined, so are these, and it vanishes just where one of them does. They are distinct, and are
    /// [`Id::ZERO`] alone if it always does.
    pub fn factors(&mut self, root: Id, budget: &Budget) -> Result<Vec<Factor>> {
        use Operation::*;
        let (mut pending, mut orders, mut known) = (vec![(root, 1usize)], BTreeMap::new(), HashMap::new());
        while let Some((x, order)) = pending.pop() {
            let product = self.together(x, &mut known, budget)?;
            if product == Id::ZERO {
                return Ok(vec![Factor { node: product, order: 0 }]);
            }
            for (factor, k) in self.powers(product).into_iter().filter(|power| power.1 > 0) {
                let order = order.saturating_mul(k as usize);
                match *self.node(factor) {
                    _ if !self.range(factor).holds(0.0) => {}
                    Node::Apply(Exp, _) => {}
                    Node::Apply(Asin | Atan | Sinh | Tanh, y) => pending.push((y, order)),
                    Node::Apply(Sqrt | Abs, y) | Node::Power(y, _) => pending.push((y, 0)),
                    Node::Apply(operation @ (Log | Acos), y) => {
                        let order = if operation == Log { order } else { 0 };
                        pending.push((self.linear(&[(y, 1), (Id::ONE, -1)], budget)?, order));
                    }
                    _ => {
                        let lead = self.terms(factor).pop().expect("it is not zero").1;
                        let monic = self.scaled(factor, &lead.reciprocal(), budget)?;
                        orders.entry(monic).and_modify(|known| *known = add_orders(*known, order)).or_insert(order);
                    }
                }
            }
        }
        Ok(orders.into_iter().map(|(node, order)| Factor { node, order }).collect())
    }

    /// A simpler node with the sign of `root` on a connected region where that is defined, and which holds this point.
    /// What cannot vanish keeps its sign there, and an odd increasing function has that of its argument.
    pub fn with_same_sign(&mut self, root: Id, point: &[Option<Id>], budget: &Budget) -> Result<Id> {
        use Operation::*;
        let (mut pending, mut kept, mut known, mut sign) = (vec![root], Vec::new(), HashMap::new(), 1);
        while let Some(x) = pending.pop() {
            let product = self.together(x, &mut known, budget)?;
            sign *= self.as_multiple(product).0.sign() as i64;
            for (factor, k) in self.powers(product) {
                match *self.node(factor) {
                    Node::Apply(Exp, _) => {}
                    _ if k < 0 || !self.range(factor).holds(0.0) => {
                        let value = self.at(&[factor], point, budget)?[0];
                        let Some(own) = self.sign(value, budget)? else { return Ok(root) };
                        sign *= if k % 2 == 0 { 1 } else { own as i64 };
                    }
                    Node::Apply(Asin | Atan | Sinh | Tanh, y) if k % 2 == 1 => pending.push(y),
                    Node::Apply(Log, y) if k % 2 == 1 => pending.push(self.linear(&[(y, 1), (Id::ONE, -1)], budget)?),
                    _ => kept.push((factor, 2 - k % 2)),
                }
            }
        }
        let product = self.product(&kept, budget)?;
        self.linear(&[(product, sign)], budget)
    }
}

/// The multiplicity of a zero that two factors share.
pub(crate) fn add_orders(a: usize, b: usize) -> usize {
    if a.min(b) == 0 { 0 } else { a.saturating_add(b) }
}
