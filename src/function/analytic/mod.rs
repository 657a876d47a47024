//! A text in one variable, read as a function of a complex number.
//!
//! The rules of real expressions, such as `log(exp x) = x`, fail here, so this is a graph of its own. Its value is a
//! product of powers of nodes that have no denominator, so poles need no solving. Every function with branches is
//! written through the principal logarithm.

mod convert;
pub(crate) mod series;

use std::collections::{BTreeMap, HashMap};

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::rational::Rational;
use crate::poly::{check_degree, degree_too_high};

/// Ascending nodes, with exponents that are not zero.
pub(crate) type Powers = Vec<(usize, i32)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term(pub Rational, pub Powers);

/// A node comes after its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Z,
    I,
    Pi,
    /// Only the argument of a function has negative exponents.
    Sum(Vec<Term>),
    Exp(usize),
    Log(usize),
    Wave {
        of: usize,
        is_cosine: bool,
        is_hyperbolic: bool,
    },
}

impl Node {
    fn operands(&self) -> Vec<usize> {
        match self {
            Self::Z | Self::I | Self::Pi => Vec::new(),
            Self::Sum(terms) => terms.iter().flat_map(|term| term.1.iter().map(|power| power.0)).collect(),
            &Self::Exp(of) | &Self::Log(of) | &Self::Wave { of, .. } => vec![of],
        }
    }
}

pub(crate) const Z: usize = 0;
pub(crate) const I: usize = 1;
pub(crate) const PI: usize = 2;

pub(crate) struct Formula {
    nodes: Vec<Node>,
    index: HashMap<Node, usize>,
    pub is_constant: Vec<bool>,
    /// With Gaussian rational coefficients.
    pub is_polynomial: Vec<bool>,
    /// The text is undefined where one of these vanishes.
    pub divisors: Vec<usize>,
}

impl Term {
    pub fn number(value: impl Into<Rational>) -> Self {
        Self(value.into(), Vec::new())
    }

    pub fn node(node: usize) -> Self {
        Self(1.into(), vec![(node, 1)])
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        Self::collect(self.0.mul(&other.0, budget)?, self.1.iter().chain(&other.1).map(|&(x, k)| (x, k.into())), budget)
    }

    fn collect(mut factor: Rational, powers: impl Iterator<Item = (usize, i64)>, budget: &Budget) -> Result<Self> {
        let mut total = BTreeMap::<usize, i64>::new();
        for (x, k) in powers.filter(|_| !factor.is_zero()) {
            budget.spend(50)?;
            *total.entry(x).or_default() += k;
        }
        if let Some(k) = total.get_mut(&I) {
            (k.rem_euclid(4) > 1).then(|| factor.negate());
            *k = k.rem_euclid(2);
        }
        total.values().try_for_each(|k| check_degree(k.unsigned_abs() as usize))?;
        Ok(Self(factor, total.into_iter().filter(|power| power.1 != 0).map(|(x, k)| (x, k as i32)).collect()))
    }
}

impl Default for Formula {
    fn default() -> Self {
        let (is_constant, is_polynomial) = (vec![false, true, true], vec![true, true, false]);
        Self {
            nodes: vec![Node::Z, Node::I, Node::Pi],
            index: HashMap::new(),
            is_constant,
            is_polynomial,
            divisors: Vec::new(),
        }
    }
}

impl Formula {
    fn intern(&mut self, node: Node, budget: &Budget) -> Result<usize> {
        let operands = node.operands();
        let size = if let Node::Sum(terms) = &node {
            terms.iter().map(|term| 300 + term.0.bits() as usize / 2).sum()
        } else {
            0
        };
        budget.spend(300 + size)?;
        if let Some(&known) = self.index.get(&node) {
            return Ok(known);
        }
        budget.keep(300 + size + 32 * operands.len())?;
        let is_algebra =
            matches!(&node, Node::Sum(terms) if terms.iter().flat_map(|term| &term.1).all(|power| power.1 > 0));
        self.is_constant.push(operands.iter().all(|&x| self.is_constant[x]));
        self.is_polynomial.push(is_algebra && operands.iter().all(|&x| self.is_polynomial[x]));
        self.index.insert(node.clone(), self.nodes.len());
        self.nodes.push(node);
        Ok(self.nodes.len() - 1)
    }

    /// These nodes and all that they are made of, ascending.
    fn below(&self, roots: &[usize], budget: &Budget) -> Result<Vec<usize>> {
        let mut is_needed = vec![false; self.nodes.len()];
        roots.iter().for_each(|&x| is_needed[x] = true);
        for x in (0..self.nodes.len()).rev() {
            budget.spend(20)?;
            if is_needed[x] {
                self.nodes[x].operands().into_iter().for_each(|operand| is_needed[operand] = true);
            }
        }
        Ok((0..self.nodes.len()).filter(|&x| is_needed[x]).collect())
    }

    /// The nodes that can fail to be analytic by themselves.
    pub fn hazards(&self) -> Vec<usize> {
        let is_hazard = |x: &usize| match &self.nodes[*x] {
            Node::Sum(terms) => terms.iter().flat_map(|term| &term.1).any(|power| power.1 < 0),
            node => matches!(node, Node::Log(_)),
        };
        (0..self.nodes.len()).filter(is_hazard).collect()
    }

    pub fn never_vanishes(&self, x: usize) -> bool {
        matches!(self.nodes[x], Node::I | Node::Pi | Node::Exp(_))
    }

    /// Takes out the least power of each node, which clears the denominators too.
    pub fn sum(&mut self, terms: Vec<Term>, budget: &Budget) -> Result<Term> {
        let mut merged = BTreeMap::<Powers, Rational>::new();
        for Term(a, powers) in terms {
            budget.spend(200)?;
            let total = merged.remove(&powers).map_or(Ok(a.clone()), |known| known.add(&a, budget))?;
            merged.extend((!total.is_zero()).then_some((powers, total)));
        }
        let Some((powers, last)) = merged.last_key_value() else { return Ok(Term::number(0)) };
        if merged.len() == 1 {
            return Ok(Term(last.clone(), powers.clone()));
        }
        let mut least = BTreeMap::<usize, (i32, usize)>::new();
        for &(x, k) in merged.keys().flatten() {
            let seen = least.entry(x).or_insert((k, 0));
            *seen = (seen.0.min(k), seen.1 + 1);
        }
        least.retain(|_, (k, count)| *k < 0 || *count == merged.len());
        let _memory = budget.charge_each(merged.len(), 16 * least.len())?;
        let inverse = Term(last.reciprocal(), least.iter().map(|(&x, &(k, _))| (x, -k)).collect());
        let common = Term(last.clone(), least.iter().map(|(&x, &(k, _))| (x, k)).collect());
        let rest = merged.into_iter().map(|(powers, a)| Term(a, powers).times(&inverse, budget));
        let node = self.intern(Node::Sum(rest.collect::<Result<_>>()?), budget)?;
        common.times(&Term::node(node), budget)
    }

    pub fn whole_power(&mut self, base: &Term, k: i64, budget: &Budget) -> Result<Term> {
        if k < 0 && base.0.is_zero() {
            return Err(Error::Argument("the text divides by zero".into()));
        }
        self.divisors.extend(base.1.iter().filter(|power| k < 0 && power.1 > 0).map(|power| power.0));
        let factor = if k < 0 { base.0.reciprocal() } else { base.0.clone() }.pow(k.unsigned_abs(), budget)?;
        Term::collect(factor, base.1.iter().map(|&(x, j)| (x, i64::from(j) * k)), budget)
    }

    /// The principal value, unless the exponent is a whole number.
    pub fn power(&mut self, base: Term, exponent: &Term, budget: &Budget) -> Result<Term> {
        if let Some(k) = exponent.0.as_integer().filter(|_| exponent.1.is_empty()) {
            return self.whole_power(&base, i32::try_from(k).map_err(|_| degree_too_high())?.into(), budget);
        }
        if base.0.is_zero() && exponent.1.is_empty() && exponent.0.sign().is_gt() {
            return Ok(base);
        }
        let log = self.apply(Node::Log, base, budget)?;
        self.apply(Node::Exp, log.times(exponent, budget)?, budget)
    }

    pub fn apply(&mut self, function: impl FnOnce(usize) -> Node, argument: Term, budget: &Budget) -> Result<Term> {
        let (is_zero, is_one) = (argument.0.is_zero(), argument == Term::number(1));
        let of = match argument.1[..] {
            [(x, 1)] if argument.0.is_one() => x,
            _ => self.intern(Node::Sum(vec![argument]), budget)?,
        };
        Ok(match function(of) {
            Node::Exp(_) if is_zero => Term::number(1),
            Node::Log(_) if is_one => Term::number(0),
            Node::Wave { is_cosine, .. } if is_zero => Term::number(i64::from(is_cosine)),
            node => Term::node(self.intern(node, budget)?),
        })
    }
}
