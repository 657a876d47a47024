//! Sums, products and powers of polynomials with rational coefficients, as text and data spell them.
//!
//! Every expansion carries the charge for its memory. A sum only appends, and like terms are collected when a product
//! needs them, so that reading a long sum takes linear time.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap};

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::sparse::{Monomial, Sparse, term_bytes};
use super::{MAX_DEGREE, degree_too_high};
use crate::budget::{Budget, Charge};
use crate::error::{Error, Result};
use crate::number::integer;
use crate::number::rational::Rational;

/// The most terms of a product or power. Neither freeing nor rehashing them can be polled, and each takes tens of
/// milliseconds.
const MAX_TERMS: usize = 1 << 18;
/// From this many terms on, like terms are collected through a map, which can be polled; a sort cannot.
const LONGEST_SORT: usize = 1 << 15;

pub(crate) struct Expansion<'a> {
    terms: Vec<(Monomial, Rational)>,
    /// The monomials are distinct, and no coefficient is zero.
    collected: bool,
    memory: Charge<'a>,
    budget: &'a Budget<'a>,
}

fn product(a: &Monomial, b: &Monomial) -> Result<Monomial> {
    let mut merged = a.clone();
    for &(variable, exponent) in b {
        match merged.binary_search_by_key(&variable, |&(v, _)| v) {
            Ok(at) if (merged[at].1 + exponent) as usize > MAX_DEGREE => return Err(degree_too_high()),
            Ok(at) => merged[at].1 += exponent,
            Err(at) => merged.insert(at, (variable, exponent)),
        }
    }
    Ok(merged)
}

impl<'a> Expansion<'a> {
    pub fn zero(budget: &'a Budget<'a>) -> Result<Self> {
        Ok(Self { terms: Vec::new(), collected: true, memory: budget.charge(0)?, budget })
    }

    pub fn term(monomial: Monomial, coefficient: Rational, budget: &'a Budget<'a>) -> Result<Self> {
        let mut sum = Self::zero(budget)?;
        sum.push(monomial, coefficient)?;
        Ok(sum)
    }

    /// Adds a term.
    pub fn push(&mut self, monomial: Monomial, coefficient: Rational) -> Result<()> {
        self.budget.spend(50 + monomial.len())?;
        if !coefficient.is_zero() {
            self.memory.absorb(self.budget.charge(term_bytes(coefficient.bits(), monomial.len()))?);
            self.collected = self.terms.is_empty();
            self.terms.push((monomial, coefficient));
        }
        Ok(())
    }

    fn collect(&mut self) -> Result<()> {
        if self.collected {
            return Ok(());
        }
        let (budget, mut terms) = (self.budget, std::mem::take(&mut self.terms));
        if terms.len() < LONGEST_SORT {
            budget.spend(100 * terms.len())?;
            terms.sort_by(|a, b| a.0.cmp(&b.0));
            for (monomial, a) in terms {
                match self.terms.last_mut() {
                    Some((last, sum)) if *last == monomial => *sum = sum.add(&a, budget)?,
                    _ => self.terms.push((monomial, a)),
                }
            }
        } else {
            let mut sums = BTreeMap::<Monomial, Rational>::new();
            for (monomial, a) in terms {
                budget.spend(300)?;
                let sum = sums.remove(&monomial).map(|sum| sum.add(&a, budget)).transpose()?;
                sums.insert(monomial, sum.unwrap_or(a));
            }
            self.terms.extend(sums);
        }
        self.terms.retain(|(_, a)| !a.is_zero());
        self.collected = true;
        Ok(())
    }

    pub fn as_constant(&mut self) -> Result<Option<Rational>> {
        self.collect()?;
        Ok(match &self.terms[..] {
            [] => Some(0.into()),
            [(monomial, a)] if monomial.is_empty() => Some(a.clone()),
            _ => None,
        })
    }

    pub fn negate(mut self) -> Result<Self> {
        self.budget.spend(3 * self.terms.len())?;
        self.terms.iter_mut().for_each(|(_, a)| a.negate());
        Ok(self)
    }

    pub fn add(self, other: Self) -> Self {
        let (mut long, mut short) = if self.terms.len() >= other.terms.len() { (self, other) } else { (other, self) };
        long.collected &= short.terms.is_empty();
        long.terms.append(&mut short.terms);
        long.memory.absorb(short.memory);
        long
    }

    pub fn mul(mut self, mut other: Self) -> Result<Self> {
        self.collect()?;
        other.collect()?;
        let budget = self.budget;
        let (mut long, short) = if self.terms.len() >= other.terms.len() { (self, other) } else { (other, self) };
        if let [(monomial, factor)] = &short.terms[..] {
            if monomial.is_empty() && factor.is_one() {
                return Ok(long);
            }
            let growth = if factor.is_one() { 0 } else { factor.bits() as usize / 8 };
            let mut grown = 0;
            for (own, a) in &mut long.terms {
                budget.spend(20 + own.len() + monomial.len())?;
                let merged = product(own, monomial)?;
                grown += growth + 8 * (merged.len() - own.len());
                if grown > 1 << 12 {
                    long.memory.absorb(budget.charge(std::mem::take(&mut grown))?);
                }
                *own = merged;
                if !factor.is_one() {
                    *a = a.mul(factor, budget)?;
                }
            }
            long.memory.absorb(budget.charge(grown)?);
            return Ok(long);
        }
        let (long, short) = (long.over_one_denominator()?, short.over_one_denominator()?);
        let (terms, _memory) = multiply(&long.0.terms, &short.0.terms, budget)?;
        Self::from_integers(terms, &integer::mul(&long.0.denominator, &short.0.denominator, budget)?, budget)
    }

    fn from_integers(terms: Vec<(Monomial, BigInt)>, denominator: &BigInt, budget: &'a Budget<'a>) -> Result<Self> {
        let mut sum = Self::zero(budget)?;
        for (monomial, a) in terms {
            sum.push(monomial, Rational::new(a, denominator.clone(), budget)?)?;
        }
        sum.collected = true;
        Ok(sum)
    }

    pub fn pow(mut self, n: u64) -> Result<Self> {
        self.collect()?;
        let budget = self.budget;
        if n == 0 {
            return Self::term(Monomial::new(), 1.into(), budget);
        }
        let mut degrees = BTreeMap::new();
        for &(variable, exponent) in self.terms.iter().flat_map(|(monomial, _)| monomial) {
            let degree = u64::from(exponent).saturating_mul(n);
            if degree > MAX_DEGREE as u64 {
                return Err(degree_too_high());
            }
            degrees.entry(variable).and_modify(|known: &mut u64| *known = degree.max(*known)).or_insert(degree);
        }
        if let [(monomial, a)] = &self.terms[..] {
            return Self::term(monomial.iter().map(|&(v, e)| (v, e * n as u32)).collect(), a.pow(n, budget)?, budget);
        }
        if n == 1 || self.terms.is_empty() {
            return Ok(self);
        }
        let (base, _memory) = self.over_one_denominator()?;
        let dense = degrees.values().try_fold(1u128, |count, &degree| count.checked_mul(u128::from(degree) + 1));
        refuse_early(&base, n, dense, budget)?;
        let (terms, _memory) = if dense.is_some_and(|count| count >> 100 == 0) {
            power_by_recurrence(&base.terms, n, &degrees, budget)?
        } else {
            let first = multiply(&base.terms, &base.terms, budget)?;
            (2..n).try_fold(first, |(power, _memory), _| multiply(&power, &base.terms, budget))?
        };
        Self::from_integers(terms, &integer::pow(&base.denominator, n, budget)?, budget)
    }

    fn over_one_denominator(mut self) -> Result<(Sparse, Charge<'a>)> {
        self.collect()?;
        let budget = self.budget;
        let denominator = self
            .terms
            .iter()
            .try_fold(BigInt::one(), |common, (_, a)| integer::lcm(&common, a.denominator(), budget))?;
        self.memory.absorb(budget.charge_each(self.terms.len(), denominator.bits() as usize / 8)?);
        let terms = self.terms.into_iter().map(|(monomial, a)| Ok((monomial, a.over(&denominator, budget)?)));
        Ok((Sparse { terms: terms.collect::<Result<_>>()?, denominator }, self.memory))
    }

    /// The polynomial, whose memory stays charged until the call ends.
    pub fn finish(self) -> Result<Sparse> {
        let (polynomial, memory) = self.over_one_denominator()?;
        std::mem::forget(memory);
        Ok(polynomial)
    }
}

type Terms<'a> = (Vec<(Monomial, BigInt)>, Charge<'a>);

fn check_terms(count: usize) -> Result<()> {
    if count > MAX_TERMS {
        return Err(Error::Limit(format!("a product or power would exceed the limit of {MAX_TERMS} terms")));
    }
    Ok(())
}

/// The terms stay in the order in which they were allocated, in which they are freed fastest.
fn multiply<'a>(a: &[(Monomial, BigInt)], b: &[(Monomial, BigInt)], budget: &'a Budget) -> Result<Terms<'a>> {
    let (mut sums, mut places, mut memory) = (Vec::<(Monomial, BigInt)>::new(), HashMap::new(), budget.charge(0)?);
    for (m, x) in a {
        for (n, y) in b {
            budget.spend(100 + m.len() + n.len())?;
            let term = integer::mul(x, y, budget)?;
            match places.entry(product(m, n)?) {
                Entry::Occupied(place) => {
                    let (_, sum): &mut (_, BigInt) = &mut sums[*place.get()];
                    memory.absorb(budget.charge(term.bits().saturating_sub(sum.bits()) as usize / 8)?);
                    *sum += term;
                }
                Entry::Vacant(place) => {
                    check_terms(sums.len() + 1)?;
                    memory.absorb(budget.charge(term_bytes(term.bits(), 0) + term_bytes(0, 2 * place.key().len()))?);
                    sums.push((place.key().clone(), term));
                    place.insert(sums.len() - 1);
                }
            }
        }
    }
    sums.retain(|(_, a)| !a.is_zero());
    Ok((sums, memory))
}

/// Refuses a power whose likely size is beyond the memory limit, before any of it is made. It has at most `dense`
/// terms, and at most as many as there are multisets of `n` terms of the base; no coefficient exceeds the `n`-th power
/// of the sum of the base's, and the average length is over half of that.
fn refuse_early(base: &Sparse, n: u64, dense: Option<u128>, budget: &Budget) -> Result<()> {
    let (others, total) =
        (base.terms.len() as u64 - 1, base.terms.iter().map(|(_, a)| a.magnitude()).sum::<num_bigint::BigUint>());
    let multisets = (1..=others.min(n)).fold(1.0, |count, k| count * (others.max(n) + k) as f64 / k as f64);
    let mut variables: Vec<u32> = base.terms.iter().flat_map(|(monomial, _)| monomial).map(|&(v, _)| v).collect();
    variables.sort_unstable();
    variables.dedup();
    let degree =
        base.terms.iter().map(|(monomial, _)| monomial.iter().map(|&(_, e)| f64::from(e)).sum()).fold(0.0, f64::max);
    let simplex = (1..=variables.len()).fold(1.0, |count, k| count * (degree * n as f64 + k as f64) / k as f64);
    let bits = (total.bits() - 1).saturating_mul(n);
    integer::check_bits(bits)?;
    let count = multisets.min(simplex).min(dense.map_or(f64::INFINITY, |count| count as f64));
    budget.charge_each(count as usize, 2 * term_bytes(bits / 2, 0)).map(drop)
}

/// J. C. P. Miller's recurrence, on exponents packed into one number (Kronecker). With `f = Σ fᵢxᵈⁱ`, `d₀ = 0` and
/// `g = fⁿ`, the identity `f·g′ = n·f′·g` gives `k·f₀·gₖ = Σᵢ (n·dᵢ − (k − dᵢ))·fᵢ·g[k − dᵢ]`: one product for each
/// term of the base and each term of the power.
fn power_by_recurrence<'a>(
    base: &[(Monomial, BigInt)],
    n: u64,
    degrees: &BTreeMap<u32, u64>,
    budget: &'a Budget,
) -> Result<Terms<'a>> {
    let mut next = 1;
    let strides: BTreeMap<u32, i128> =
        degrees.iter().map(|(&v, &degree)| (v, (next, next *= i128::from(degree) + 1).0)).collect();
    let pack = |monomial: &Monomial| monomial.iter().map(|(v, e)| strides[v] * i128::from(*e)).sum::<i128>();
    let unpack = |key: i128| -> Monomial {
        let exponents = strides.iter().map(|(&v, stride)| (v, (key / stride % (i128::from(degrees[&v]) + 1)) as u32));
        exponents.filter(|&(_, e)| e > 0).collect()
    };
    let mut base: Vec<(i128, &BigInt)> = base.iter().map(|(monomial, a)| (pack(monomial), a)).collect();
    base.sort_unstable_by_key(|&(key, _)| key);
    let ((lowest, first), n) = (base[0], i128::from(n));
    let highest = n * (base[base.len() - 1].0 - lowest);
    let (mut terms, mut memory) = (Vec::new(), budget.charge(0)?);
    let mut pending = BTreeMap::from([(0, integer::pow(first, n as u64, budget)?)]);
    while let Some((k, sum)) = pending.pop_first() {
        if sum.is_zero() {
            continue;
        }
        let coefficient = if k == 0 { sum } else { integer::div(&sum, &(first * k), budget)? };
        memory.absorb(budget.charge(term_bytes(coefficient.bits(), strides.len()))?);
        for (d, a) in base[1..].iter().map(|&(key, a)| (key - lowest, a)).take_while(|(d, _)| k + d <= highest) {
            budget.spend(100)?;
            *pending.entry(k + d).or_default() += integer::mul(&coefficient, &(a * (n * d - k)), budget)?;
        }
        drop(budget.charge_each(pending.len(), term_bytes(coefficient.bits(), 0))?);
        check_terms(terms.len() + 1)?;
        terms.push((unpack(k + n * lowest), coefficient));
    }
    Ok((terms, memory))
}
