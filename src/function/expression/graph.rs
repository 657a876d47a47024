//! Expressions as a graph in which equal nodes are one, and sums and products are in a normal form.
//!
//! Every rewrite is an identity wherever the operands are defined. So a node that has become [`Id::ZERO`] is proven to
//! be zero there, and two equal ids are proven equal. Where an operand is undefined, the result is anything.

use std::collections::{BTreeMap, BinaryHeap, HashMap};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::tape::Step;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::enclosure::Doubles;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::poly::check_degree;

/// A node comes after its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(u32);

impl Id {
    pub const ONE: Self = Self(0);
    pub const ZERO: Self = Self(1);
    pub const PI: Self = Self(2);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Abs,
    /// 0 below zero, 1 above, and 1/2 at it. It occurs only in derivatives.
    Step,
    /// Any derivative of the step: 0, but unknown at zero.
    Impulse,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    One,
    Pi,
    Variable(u32),
    /// Ascending terms, none of which is a sum, with coefficients that are not zero.
    Sum(Vec<(Id, Rational)>),
    /// Ascending factors, none of which is a product or a multiple, with exponents that are not zero.
    Product(Vec<(Id, i32)>),
    Apply(Operation, Id),
    Max(Id, Id),
    /// The base is not negative.
    Power(Id, Id),
}

impl Node {
    pub fn operands(&self) -> Vec<Id> {
        match self {
            Self::One | Self::Pi | Self::Variable(_) => Vec::new(),
            Self::Sum(terms) => terms.iter().map(|term| term.0).collect(),
            Self::Product(factors) => factors.iter().map(|factor| factor.0).collect(),
            &Self::Apply(_, x) => vec![x],
            &Self::Max(a, b) | &Self::Power(a, b) => vec![a, b],
        }
    }
}

#[derive(Clone, Debug)]
struct Entry {
    node: Node,
    /// Of its values anywhere.
    range: Interval,
    is_constant: bool,
    is_polynomial: bool,
    /// The node before it with the same hash.
    twin: Option<Id>,
}

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    entries: Vec<Entry>,
    /// The last node with each hash. Whole nodes as keys would take too long to move and to free, which cannot poll.
    index: HashMap<u64, Id>,
}

/// A sum that is still being added to.
#[derive(Default)]
pub(crate) struct Terms(BTreeMap<Id, Rational>);

impl Terms {
    pub fn add(&mut self, graph: &Graph, x: Id, factor: &Rational, budget: &Budget) -> Result<()> {
        let mut push = |x: Id, a: Rational| {
            budget.spend(100)?;
            let total = self.0.remove(&x).map_or(Ok(a.clone()), |known| known.add(&a, budget))?;
            self.0.extend((!total.is_zero()).then_some((x, total)));
            Ok(())
        };
        match graph.node(x) {
            Node::Sum(terms) => terms.iter().try_for_each(|(x, a)| push(*x, a.mul(factor, budget)?)),
            _ => push(x, factor.clone()),
        }
    }

    pub fn finish(self, graph: &mut Graph, budget: &Budget) -> Result<Id> {
        match Vec::from_iter(self.0) {
            terms if terms.len() == 1 && terms[0].1.is_one() => Ok(terms[0].0),
            terms => graph.intern(Node::Sum(terms), budget),
        }
    }
}

impl Default for Graph {
    fn default() -> Self {
        let pi = std::f64::consts::PI;
        let first = [(Node::One, 1.0, 1.0), (Node::Sum(Vec::new()), 0.0, 0.0), (Node::Pi, pi, pi.next_up())];
        let entries = Vec::from(first.map(|(node, lo, hi)| Entry {
            is_polynomial: node != Node::Pi,
            node,
            range: Interval::new(lo, hi),
            is_constant: true,
            twin: None,
        }));
        Self { index: entries.iter().map(|entry| hash(&entry.node)).zip((0..).map(Id)).collect(), entries }
    }
}

impl Graph {
    fn entry(&self, x: Id) -> &Entry {
        &self.entries[x.0 as usize]
    }

    pub fn node(&self, x: Id) -> &Node {
        &self.entry(x).node
    }

    /// An enclosure of its values, wherever it is defined.
    pub fn range(&self, x: Id) -> Interval {
        self.entry(x).range
    }

    pub fn is_constant(&self, x: Id) -> bool {
        self.entry(x).is_constant
    }

    /// With rational coefficients.
    pub fn is_polynomial(&self, x: Id) -> bool {
        self.entry(x).is_polynomial
    }

    /// A copy, whose memory stays charged.
    pub fn copy(&self, budget: &Budget) -> Result<Self> {
        let copy = |entry: &Entry| {
            budget.keep(bytes(&entry.node)).and_then(|()| budget.spend(bytes(&entry.node) / 4)).map(|()| entry.clone())
        };
        Ok(Self { entries: self.entries.iter().map(copy).collect::<Result<_>>()?, index: self.index.clone() })
    }

    pub(super) fn intern(&mut self, node: Node, budget: &Budget) -> Result<Id> {
        budget.spend(bytes(&node))?;
        let key = hash(&node);
        let twin = self.index.get(&key).copied();
        if let Some(known) = std::iter::successors(twin, |&x| self.entry(x).twin).find(|&x| *self.node(x) == node) {
            return Ok(known);
        }
        budget.keep(bytes(&node))?;
        let (id, operands, at) = (Id(self.entries.len() as u32), node.operands(), Doubles(budget));
        let is_algebra = match &node {
            Node::Product(factors) => factors.iter().all(|factor| factor.1 > 0),
            other => matches!(other, Node::Variable(_) | Node::Sum(_)),
        };
        let range = match node {
            Node::Variable(_) => Interval::EVERYTHING,
            _ => Step::new(&node, self, at, |x| x.0 as usize)?.run(at, |k| &self.entries[k].range)?.0,
        };
        let is_constant = !operands.is_empty() && operands.iter().all(|&x| self.is_constant(x));
        let is_polynomial = is_algebra && operands.iter().all(|&x| self.is_polynomial(x));
        self.index.insert(key, id);
        self.entries.push(Entry { node, range, is_constant, is_polynomial, twin });
        Ok(id)
    }

    /// These nodes and all that they are made of, ascending. What `is_known` is left out, with what only it needs.
    pub fn below(&self, roots: &[Id], is_known: impl Fn(Id) -> bool, budget: &Budget) -> Result<Vec<Id>> {
        let (mut pending, mut found) = (BinaryHeap::from(roots.to_vec()), Vec::new());
        while let Some(x) = pending.pop() {
            budget.spend(40)?;
            if found.last() != Some(&x) && !is_known(x) {
                found.push(x);
                pending.extend(self.node(x).operands());
            }
        }
        found.reverse();
        Ok(found)
    }

    pub fn variable(&mut self, index: usize, budget: &Budget) -> Result<Id> {
        self.intern(Node::Variable(index as u32), budget)
    }

    pub fn number(&mut self, value: &Rational, budget: &Budget) -> Result<Id> {
        self.scaled(Id::ONE, value, budget)
    }

    pub fn as_number(&self, x: Id) -> Option<Rational> {
        let (factor, rest) = self.as_multiple(x);
        if x == Id::ZERO { Some(0.into()) } else { (rest == Id::ONE).then_some(factor) }
    }

    /// A coefficient and what it multiplies.
    pub fn as_multiple(&self, x: Id) -> (Rational, Id) {
        match self.node(x) {
            Node::Sum(terms) if terms.len() == 1 => (terms[0].1.clone(), terms[0].0),
            _ => (1.into(), x),
        }
    }

    pub(super) fn terms(&self, x: Id) -> Vec<(Id, Rational)> {
        if let Node::Sum(terms) = self.node(x) { terms.clone() } else { vec![(x, 1.into())] }
    }

    pub fn sum(&mut self, terms: &[(Id, Rational)], budget: &Budget) -> Result<Id> {
        let mut sum = Terms::default();
        terms.iter().try_for_each(|(x, factor)| sum.add(self, *x, factor, budget))?;
        sum.finish(self, budget)
    }

    pub fn scaled(&mut self, x: Id, factor: &Rational, budget: &Budget) -> Result<Id> {
        self.sum(&[(x, factor.clone())], budget)
    }

    /// With whole coefficients.
    pub fn linear(&mut self, terms: &[(Id, i64)], budget: &Budget) -> Result<Id> {
        self.sum(&terms.iter().map(|&(x, a)| (x, a.into())).collect::<Vec<_>>(), budget)
    }

    /// Whether a sum's last coefficient is negative. Of a node and its negative, one is.
    pub(super) fn leads_negative(&self, x: Id) -> bool {
        matches!(self.node(x), Node::Sum(terms) if terms.last().is_some_and(|last| last.1.sign().is_lt()))
    }

    pub fn product(&mut self, factors: &[(Id, i32)], budget: &Budget) -> Result<Id> {
        let mut pending: Vec<(Id, i64)> = factors.iter().map(|&(x, k)| (x, k.into())).collect();
        let (mut coefficient, mut powers) = (Rational::from(1), BTreeMap::<Id, i64>::new());
        let mut exponent = Terms::default();
        while let Some((x, k)) = pending.pop() {
            budget.spend(50)?;
            check_degree(k.unsigned_abs() as usize)?;
            let mut scale = |a: &Rational| -> Result<()> {
                let power = if k < 0 { a.reciprocal() } else { a.clone() }.pow(k.unsigned_abs(), budget)?;
                coefficient.mul(&power, budget).map(|product| coefficient = product)
            };
            match self.node(x) {
                _ if k == 0 || x == Id::ONE => {}
                _ if x == Id::ZERO => return Ok(x),
                Node::Sum(terms) if terms.len() == 1 => {
                    scale(&terms[0].1)?;
                    pending.push((terms[0].0, k));
                }
                // So that `log(100)/log(10)` cancels. Other sums keep their coefficients, which are often exact
                // doubles.
                Node::Sum(terms) if self.is_constant(x) && !terms[terms.len() - 1].1.is_one() => {
                    let lead = terms[terms.len() - 1].1.clone();
                    scale(&lead)?;
                    pending.push((self.scaled(x, &lead.reciprocal(), budget)?, k));
                }
                _ if self.leads_negative(x) => {
                    scale(&(-1).into())?;
                    pending.push((self.linear(&[(x, -1)], budget)?, k));
                }
                Node::Product(inner) => pending.extend(inner.iter().map(|&(y, j)| (y, i64::from(j) * k))),
                &Node::Apply(Operation::Exp, y) => exponent.add(self, y, &k.into(), budget)?,
                node => {
                    let total = powers.entry(x).or_default();
                    *total += k;
                    if let &Node::Apply(operation @ (Operation::Sqrt | Operation::Abs), y) = node {
                        pending.push((y, *total / 2 * if operation == Operation::Abs { 2 } else { 1 }));
                        *total %= 2;
                    }
                }
            }
        }
        let exponent = exponent.finish(self, budget)?;
        if exponent != Id::ZERO {
            powers.insert(self.intern(Node::Apply(Operation::Exp, exponent), budget)?, 1);
        }
        powers.values().try_for_each(|k| check_degree(k.unsigned_abs() as usize))?;
        let bare = match Vec::from_iter(powers.into_iter().filter(|(_, k)| *k != 0).map(|(x, k)| (x, k as i32))) {
            factors if factors.is_empty() => Id::ONE,
            factors if factors.len() == 1 && factors[0].1 == 1 => factors[0].0,
            factors => self.intern(Node::Product(factors), budget)?,
        };
        if coefficient.is_one() { Ok(bare) } else { self.scaled(bare, &coefficient, budget) }
    }

    pub fn max(&mut self, a: Id, b: Id, budget: &Budget) -> Result<Id> {
        let lead = self.linear(&[(a, 1), (b, -1)], budget)?;
        match self.range(lead) {
            lead if lead.lo >= 0.0 => Ok(a),
            lead if lead.hi <= 0.0 => Ok(b),
            _ => self.intern(Node::Max(a.min(b), a.max(b)), budget),
        }
    }
}

fn hash(node: &Node) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(node)
}

/// A node is in a list and in a table, which grow by doubling.
fn bytes(node: &Node) -> usize {
    300 + match node {
        Node::Sum(terms) => terms.iter().map(|(_, a)| 200 + a.bits() as usize / 2).sum(),
        Node::Product(factors) => 16 * factors.len(),
        _ => 0,
    }
}
