//! New nodes from old: substitution, derivatives, and polynomials in both directions.

use std::collections::HashMap;

use super::graph::{Graph, Id, Node, Operation, Terms};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::rational::Rational;
use crate::poly::expansion::Expansion;
use crate::poly::sparse::{Monomial, Sparse};

impl Graph {
    /// A node like this one, with other operands.
    pub(super) fn remade(&mut self, node: &Node, image: impl Fn(Id) -> Id, budget: &Budget) -> Result<Id> {
        match node {
            Node::One | Node::Pi | Node::Variable(_) => self.intern(node.clone(), budget),
            Node::Sum(terms) => self.sum(&Vec::from_iter(terms.iter().map(|(x, a)| (image(*x), a.clone()))), budget),
            Node::Product(factors) => {
                self.product(&Vec::from_iter(factors.iter().map(|&(x, k)| (image(x), k))), budget)
            }
            &Node::Apply(operation, x) => self.apply(operation, image(x), budget),
            &Node::Max(a, b) => self.max(image(a), image(b), budget),
            &Node::Power(a, b) => self.power(image(a), image(b), budget),
        }
    }

    /// With the second node of each pair in place of the first.
    pub fn substitute(&mut self, roots: &[Id], pairs: &[(Id, Id)], budget: &Budget) -> Result<Vec<Id>> {
        let mut images: HashMap<Id, Id> = pairs.iter().copied().collect();
        for x in self.below(roots, |x| images.contains_key(&x) || self.is_constant(x), budget)? {
            if self.node(x).operands().iter().any(|operand| images.contains_key(operand)) {
                let image = self.remade(&self.node(x).clone(), |x| *images.get(&x).unwrap_or(&x), budget)?;
                images.insert(x, image);
            }
        }
        Ok(roots.iter().map(|x| *images.get(x).unwrap_or(x)).collect())
    }

    /// With a node in place of each variable that has one.
    pub fn at(&mut self, roots: &[Id], values: &[Option<Id>], budget: &Budget) -> Result<Vec<Id>> {
        let given = values.iter().enumerate().filter_map(|(v, value)| Some((v, (*value)?)));
        let pairs: Vec<_> = given.map(|(v, value)| Ok((self.variable(v, budget)?, value))).collect::<Result<_>>()?;
        self.substitute(roots, &pairs, budget)
    }

    /// What a variable equals where `x` vanishes, if `x` is a multiple of it plus terms without it.
    pub fn solved_for(&mut self, x: Id, variable: Id, budget: &Budget) -> Result<Option<Id>> {
        let Some((_, slope)) = self.terms(x).into_iter().find(|term| term.0 == variable) else { return Ok(None) };
        let scaled = self.scaled(x, &slope.reciprocal(), budget)?;
        let value = self.linear(&[(variable, 1), (scaled, -1)], budget)?;
        Ok((!self.below(&[value], |x| self.is_constant(x), budget)?.contains(&variable)).then_some(value))
    }

    /// Nodes of another graph, in this one.
    pub fn import(&mut self, other: &Self, roots: &[Id], budget: &Budget) -> Result<Vec<Id>> {
        let mut images = HashMap::new();
        for x in other.below(roots, |_| false, budget)? {
            images.insert(x, self.remade(other.node(x), |x| images[&x], budget)?);
        }
        Ok(roots.iter().map(|x| images[x]).collect())
    }

    /// On a box where the nodes are continuous, these are their derivatives at all but finitely many points of each
    /// line along that variable, which is all that the mean value theorem needs. Where a kink or the argument of a root
    /// stays at zero along the line, the chain rule multiplies by that argument's derivative, which is zero too.
    pub fn derivatives(&mut self, roots: &[Id], variable: usize, budget: &Budget) -> Result<Vec<Id>> {
        let mut slopes = HashMap::from([(self.variable(variable, budget)?, Id::ONE)]);
        for x in self.below(roots, |x| self.is_constant(x), budget)? {
            let (node, mut total) = (self.node(x).clone(), Terms::default());
            for (k, operand) in node.operands().into_iter().enumerate() {
                let Some(&inner) = slopes.get(&operand).filter(|&&slope| slope != Id::ZERO) else { continue };
                let (factor, mut outer) = self.partial(x, &node, k, budget)?;
                outer.push((inner, 1));
                let term = if outer.len() == 1 { inner } else { self.product(&outer, budget)? };
                total.add(self, term, &factor, budget)?;
            }
            if !matches!(node, Node::Variable(_)) {
                slopes.insert(x, total.finish(self, budget)?);
            }
        }
        Ok(roots.iter().map(|x| *slopes.get(x).unwrap_or(&Id::ZERO)).collect())
    }

    /// The gradient of each node in turn.
    pub fn jacobian(&mut self, roots: &[Id], variables: usize, budget: &Budget) -> Result<Vec<Id>> {
        budget.keep(roots.len().saturating_mul(variables).saturating_mul(64))?;
        let columns: Vec<Vec<Id>> =
            (0..variables).map(|v| self.derivatives(roots, v, budget)).collect::<Result<_>>()?;
        Ok((0..roots.len()).flat_map(|row| columns.iter().map(move |column| column[row])).collect())
    }

    /// The derivative of `x` by its operand `k`, as a coefficient and factors.
    fn partial(&mut self, x: Id, node: &Node, k: usize, budget: &Budget) -> Result<(Rational, Vec<(Id, i32)>)> {
        use Operation::*;
        let of = |graph: &mut Self, operation, y| Ok(vec![(graph.apply(operation, y, budget)?, 1)]);
        let one_plus_square = |graph: &mut Self, y: Id, sign: i64| {
            let square = graph.product(&[(y, 2)], budget)?;
            graph.linear(&[(Id::ONE, 1), (square, sign)], budget)
        };
        Ok(match *node {
            Node::Sum(ref terms) => (terms[k].1.clone(), Vec::new()),
            Node::Product(ref factors) => {
                let mut lowered = factors.clone();
                lowered[k].1 -= 1;
                (i64::from(factors[k].1).into(), lowered)
            }
            Node::Apply(Sqrt, _) => (0.5.into(), vec![(x, -1)]),
            Node::Apply(Exp, _) => (1.into(), vec![(x, 1)]),
            Node::Apply(Log, y) => (1.into(), vec![(y, -1)]),
            Node::Apply(Sin, y) => (1.into(), of(self, Cos, y)?),
            Node::Apply(Cos, y) => ((-1).into(), of(self, Sin, y)?),
            Node::Apply(operation @ (Asin | Acos), y) => {
                let square = one_plus_square(self, y, -1)?;
                (if operation == Asin { 1 } else { -1 }.into(), vec![(self.apply(Sqrt, square, budget)?, -1)])
            }
            Node::Apply(Atan, y) => (1.into(), vec![(one_plus_square(self, y, 1)?, -1)]),
            Node::Apply(Sinh, y) => (1.into(), of(self, Cosh, y)?),
            Node::Apply(Cosh, y) => (1.into(), of(self, Sinh, y)?),
            Node::Apply(Tanh, y) => (1.into(), vec![(self.apply(Cosh, y, budget)?, -2)]),
            Node::Apply(Abs, y) => {
                let step = self.apply(Step, y, budget)?;
                (1.into(), vec![(self.linear(&[(step, 2), (Id::ONE, -1)], budget)?, 1)])
            }
            Node::Apply(Step | Impulse, y) => (1.into(), of(self, Impulse, y)?),
            Node::Max(a, b) => {
                let lead = self.linear(&if k == 0 { [(a, 1), (b, -1)] } else { [(b, 1), (a, -1)] }, budget)?;
                (1.into(), of(self, Step, lead)?)
            }
            Node::Power(base, exponent) if k == 0 => {
                let lowered = self.linear(&[(exponent, 1), (Id::ONE, -1)], budget)?;
                (1.into(), vec![(exponent, 1), (self.power(base, lowered, budget)?, 1)])
            }
            Node::Power(base, _) => (1.into(), vec![(x, 1), (self.apply(Log, base, budget)?, 1)]),
            Node::One | Node::Pi | Node::Variable(_) => unreachable!("it has no operand"),
        })
    }

    /// For a node that [is one](Self::is_polynomial). The memory stays charged.
    pub fn to_polynomial(&self, root: Id, budget: &Budget) -> Result<Sparse> {
        let mut known: HashMap<Id, Sparse> = HashMap::new();
        let constant = |a: Rational| Expansion::term(Monomial::new(), a, budget);
        for x in self.below(&[root], |_| false, budget)? {
            let multiple = |x: &Id, factor: &Rational| {
                let (p, mut multiple) = (&known[x], Expansion::zero(budget)?);
                let unit = factor.div(&p.denominator.clone().into(), budget)?;
                for (monomial, a) in &p.terms {
                    multiple.push(monomial.clone(), unit.mul(&a.clone().into(), budget)?)?;
                }
                Ok(multiple)
            };
            let value = match self.node(x) {
                &Node::Variable(v) => Expansion::term([(v, 1)].into_iter().collect(), 1.into(), budget),
                Node::Sum(terms) => {
                    terms.iter().try_fold(Expansion::zero(budget)?, |sum, (x, a)| Ok(sum.add(multiple(x, a)?)))
                }
                Node::Product(factors) => factors.iter().try_fold(constant(1.into())?, |product, (x, k)| {
                    product.mul(multiple(x, &1.into())?.pow(*k as u64)?)
                }),
                _ => constant(1.into()),
            };
            known.insert(x, value?.finish()?);
        }
        Ok(known.remove(&root).expect("the root is the last node"))
    }

    pub fn polynomial(&mut self, p: &Sparse, budget: &Budget) -> Result<Id> {
        let mut sum = Terms::default();
        for (monomial, a) in &p.terms {
            let factors = monomial.iter().map(|&(v, e)| Ok((self.variable(v as usize, budget)?, e as i32)));
            let factors: Vec<_> = factors.collect::<Result<_>>()?;
            let term = self.product(&factors, budget)?;
            sum.add(self, term, &Rational::new(a.clone(), p.denominator.clone(), budget)?, budget)?;
        }
        sum.finish(self, budget)
    }
}
