//! The monomials of a system, and the form that suits them.

use std::collections::HashMap;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::advance;
use crate::poly::sparse::{Monomial, monomial};

/// The most operations that moving one equation to another cell may take, and so the most coefficients.
const MOST_WORK: usize = 1 << 23;
/// Expanding a sparse equation pays while it takes no more operations than this for each term and variable...
const WORK_PER_FACTOR: usize = 64;
/// ...or than this in all.
const LITTLE_WORK: usize = 1 << 13;
/// Neither growing nor freeing a table of more monomials than this could be polled.
const MOST_DIVISORS: usize = 1 << 18;
/// A tensor pays while it has at most so many coefficients for each of a Taylor expansion.
const TENSOR_EXCESS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Method {
    Bernstein,
    Taylor,
    Terms,
}

/// Monomial `upper` has `exponent` in some variable, and is that variable times monomial `lower`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub lower: u32,
    pub upper: u32,
    pub exponent: u32,
}

#[derive(Debug)]
pub(crate) struct Support {
    /// Those that occur; then, unless the method is [`Method::Terms`], all their other divisors.
    pub monomials: Vec<Monomial>,
    pub occurring: usize,
    index: HashMap<Monomial, u32>,
    pub degrees: Vec<usize>,
    /// For each variable, by descending exponent.
    pub edges: Vec<Vec<Edge>>,
    /// The steps of a shift in every variable.
    pub shift_work: usize,
    pub method: Method,
}

impl Support {
    /// Its memory stays charged.
    pub fn new<'a>(n: usize, occurring: impl Iterator<Item = &'a Monomial>, budget: &Budget) -> Result<Self> {
        let (index, degrees, edges) = (HashMap::new(), vec![0; n], vec![Vec::new(); n]);
        let mut support =
            Self { monomials: Vec::new(), occurring: 0, index, degrees, edges, shift_work: 0, method: Method::Terms };
        let mut factors = 0;
        for monomial in [&Monomial::new()].into_iter().chain(occurring.map(|monomial| monomial as &Monomial)) {
            support.insert(monomial, budget)?;
            factors += 1 + monomial.len();
            for &(v, e) in monomial {
                support.degrees[v as usize] = support.degrees[v as usize].max(e as usize);
            }
        }
        support.occurring = support.monomials.len();
        if support.close((WORK_PER_FACTOR * factors).clamp(LITTLE_WORK, MOST_WORK), budget)? {
            let size = support.degrees.iter().fold(1usize, |size, degree| size.saturating_mul(degree + 1));
            let is_dense = size <= TENSOR_EXCESS * support.monomials.len();
            support.method = if is_dense { Method::Bernstein } else { Method::Taylor };
        }
        Ok(support)
    }

    /// All monomials up to these degrees, the first variable's exponent fastest.
    pub fn tensor(degrees: &[usize], budget: &Budget) -> Result<Self> {
        let _memory =
            budget.charge_each(degrees.iter().map(|degree| degree + 1).product(), 2 * size_of::<Monomial>())?;
        let (mut index, mut all) = (vec![0; degrees.len()], vec![Monomial::new()]);
        while advance(&mut index, |axis| degrees[axis] + 1) {
            budget.spend(20 + index.len())?;
            all.push(monomial(&index));
        }
        Self::new(degrees.len(), all.iter(), budget)
    }

    fn insert(&mut self, monomial: &Monomial, budget: &Budget) -> Result<u32> {
        budget.spend(40 + 10 * monomial.len())?;
        if let Some(&known) = self.index.get(monomial) {
            return Ok(known);
        }
        // It is in a list and a table that grow by doubling, and so is an edge for each of its variables.
        budget.keep(6 * size_of::<Monomial>() + 64 * monomial.len())?;
        self.index.insert(monomial.clone(), self.monomials.len() as u32);
        self.monomials.push(monomial.clone());
        Ok(self.monomials.len() as u32 - 1)
    }

    /// Gives a support of the method [`Method::Terms`] its divisors after all.
    pub fn close_anyway(&mut self, budget: &Budget) -> Result<()> {
        self.index.retain(|_, k| (*k as usize) < self.occurring);
        self.method = Method::Taylor;
        let divisors =
            |monomial: &Monomial| monomial.iter().fold(1usize, |count, &(_, e)| count.saturating_mul(e as usize + 1));
        if self.monomials.iter().map(divisors).any(|count| count > MOST_DIVISORS) {
            return Err(Error::Limit(format!("a term's expansion has more terms than the limit of {MOST_DIVISORS}")));
        }
        self.close(usize::MAX, budget).map(drop)
    }

    /// Adds all divisors, unless a shift would then take more operations than allowed.
    fn close(&mut self, allowed: usize, budget: &Budget) -> Result<bool> {
        let (mut upper, mut work) = (0, 0);
        while let Some(monomial) = self.monomials.get(upper).cloned() {
            for (k, &(v, exponent)) in monomial.iter().enumerate() {
                work += exponent as usize;
                if work > allowed {
                    self.monomials.truncate(self.occurring);
                    self.edges.iter_mut().for_each(Vec::clear);
                    return Ok(false);
                }
                let mut divisor = monomial.clone();
                divisor[k].1 -= 1;
                divisor.retain(|factor| factor.1 > 0);
                let lower = self.insert(&divisor, budget)?;
                self.edges[v as usize].push(Edge { lower, upper: upper as u32, exponent });
            }
            upper += 1;
        }
        self.edges.iter_mut().for_each(|edges| edges.sort_by_key(|edge| std::cmp::Reverse(edge.exponent)));
        self.shift_work = work;
        Ok(true)
    }

    /// The constant monomial has the index 0.
    pub fn index_of(&self, monomial: &Monomial) -> usize {
        self.index[monomial] as usize
    }

    /// The steps `lower += s·upper` that replace a variable `x` by `x + s`, by repeated synthetic division.
    pub fn passes(&self, variable: usize) -> impl Iterator<Item = &[Edge]> {
        let mut edges = &self.edges[variable][..];
        (1..=self.degrees[variable] as u32).map(move |pass| {
            while let [rest @ .., last] = edges
                && last.exponent < pass
            {
                edges = rest;
            }
            edges
        })
    }
}
