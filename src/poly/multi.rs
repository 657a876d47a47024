//! Polynomials in several variables with integer coefficients and ordered terms, for exact algebra.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use smallvec::{SmallVec, smallvec};

use super::dense::Dense;
use super::sparse::{Sparse, term_bytes};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::rational::Rational;
use crate::number::wide::{Precision, Wide};

/// The powers of variables that an evaluation keeps for later terms.
const MOST_KEPT_POWERS: usize = 64;

/// A product of powers, with one exponent for each variable. The order is the graded reverse lexicographic one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Power {
    degree: usize,
    exponents: SmallVec<[u32; 8]>,
}

impl Ord for Power {
    fn cmp(&self, other: &Self) -> Ordering {
        self.degree.cmp(&other.degree).then_with(|| other.exponents.iter().rev().cmp(self.exponents.iter().rev()))
    }
}

impl PartialOrd for Power {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl FromIterator<u32> for Power {
    fn from_iter<I: IntoIterator<Item = u32>>(exponents: I) -> Self {
        let exponents: SmallVec<_> = exponents.into_iter().collect();
        Self { degree: exponents.iter().map(|&e| e as usize).sum(), exponents }
    }
}

impl Power {
    pub fn one(variables: usize) -> Self {
        Self { degree: 0, exponents: smallvec![0; variables] }
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The variables that occur, each with its exponent.
    pub fn factors(&self) -> impl Iterator<Item = (usize, u32)> {
        self.exponents.iter().copied().enumerate().filter(|&(_, e)| e > 0)
    }

    pub fn with(&self, variable: usize, exponent: u32) -> Self {
        self.exponents.iter().enumerate().map(|(v, &e)| if v == variable { exponent } else { e }).collect()
    }

    /// Times a variable.
    pub fn raised(&self, variable: usize) -> Self {
        self.with(variable, self.exponents[variable] + 1)
    }

    fn zip(&self, other: &Self, join: impl Fn(u32, u32) -> u32) -> Self {
        self.exponents.iter().zip(&other.exponents).map(|(&a, &b)| join(a, b)).collect()
    }

    pub fn times(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a.checked_add(b).expect("the budget ends long before an exponent has 32 bits"))
    }

    /// For a divisor.
    pub fn over(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a - b)
    }

    pub fn lcm(&self, other: &Self) -> Self {
        self.zip(other, u32::max)
    }

    pub fn divides(&self, other: &Self) -> bool {
        self.degree <= other.degree && self.exponents.iter().zip(&other.exponents).all(|(a, b)| a <= b)
    }
}

pub(crate) type Term = (Power, BigInt);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Multi {
    variables: usize,
    /// Descending, and no coefficient is zero.
    terms: Vec<Term>,
}

impl Multi {
    /// The sum of any terms.
    pub fn collect(variables: usize, terms: impl IntoIterator<Item = Result<Term>>, budget: &Budget) -> Result<Self> {
        let (mut sums, mut memory) = (BTreeMap::<Power, BigInt>::new(), budget.charge(0)?);
        for term in terms {
            let (power, a) = term?;
            budget.spend(150 + 10 * variables + integer::linear_cost(a.bits()))?;
            let sum = sums.entry(power).or_default();
            if sum.is_zero() {
                memory.absorb(budget.charge(term_bytes(a.bits(), variables))?);
            }
            *sum += a;
        }
        Ok(Self { variables, terms: sums.into_iter().rev().filter(|(_, a)| !a.is_zero()).collect() })
    }

    /// A positive multiple of `p`.
    pub fn from_sparse(p: &Sparse, variables: usize, budget: &Budget) -> Result<Self> {
        let terms = p.terms.iter().map(|(monomial, a)| {
            let mut exponents = vec![0; variables];
            monomial.iter().for_each(|&(v, e)| exponents[v as usize] = e);
            Ok((exponents.into_iter().collect(), a.clone()))
        });
        Self::collect(variables, terms, budget)
    }

    pub fn to_sparse(&self) -> Sparse {
        let term = |(power, a): &Term| (power.factors().map(|(v, e)| (v as u32, e)).collect(), a.clone());
        Sparse { terms: self.terms.iter().map(term).collect(), denominator: BigInt::one() }
    }

    pub fn from_dense(p: &Dense, variable: usize, variables: usize) -> Self {
        let terms = p.coefficients().iter().enumerate().rev().filter(|(_, a)| !a.is_zero());
        let one = Power::one(variables);
        Self { variables, terms: terms.map(|(e, a)| (one.with(variable, e as u32), a.clone())).collect() }
    }

    pub fn constant(a: BigInt, variables: usize) -> Self {
        Self { variables, terms: (!a.is_zero()).then(|| (Power::one(variables), a)).into_iter().collect() }
    }

    /// A positive multiple of a variable minus a number.
    pub fn difference(variable: usize, x: &Rational, variables: usize) -> Self {
        Self::from_dense(&Dense::new(vec![-x.numerator(), x.denominator().clone()]), variable, variables)
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The total degree; zero for the zero polynomial too.
    pub fn degree(&self) -> usize {
        self.terms.first().map_or(0, |(power, _)| power.degree)
    }

    pub fn degree_in(&self, variable: usize) -> usize {
        self.terms.iter().map(|(power, _)| power.exponents[variable] as usize).max().unwrap_or(0)
    }

    /// The length of the longest coefficient.
    pub fn bits(&self) -> u64 {
        self.terms.iter().map(|(_, a)| a.bits()).max().unwrap_or(0)
    }

    pub fn bytes(&self) -> usize {
        self.terms.iter().map(|(_, a)| term_bytes(a.bits(), self.variables)).sum()
    }

    pub fn content(&self, budget: &Budget) -> Result<BigInt> {
        integer::content(self.terms.iter().map(|(_, a)| a), budget)
    }

    fn over(mut self, divisor: &BigInt, budget: &Budget) -> Result<Self> {
        for (_, a) in self.terms.iter_mut().filter(|_| !divisor.is_one()) {
            *a = integer::div(a, divisor, budget)?;
        }
        Ok(self)
    }

    /// Divided by its content, which keeps its signs.
    pub fn without_content(self, budget: &Budget) -> Result<Self> {
        let content = self.content(budget)?;
        self.over(&content, budget)
    }

    /// Divided by its content, and with a positive leading coefficient.
    pub fn primitive(self, budget: &Budget) -> Result<Self> {
        let common = self.content(budget)? * self.terms.first().map_or(BigInt::one(), |(_, leading)| leading.signum());
        self.over(&common, budget)
    }

    /// `scale · self + term · other`, for factors that are not zero.
    pub fn add_multiple(self, scale: &BigInt, term: (&Power, &BigInt), other: &Self, budget: &Budget) -> Result<Self> {
        let (length, bits) = (self.terms.len() + other.terms.len(), self.bits() + scale.bits());
        let _memory = budget.charge_each(length, term_bytes(bits.max(other.bits() + term.1.bits()), self.variables))?;
        budget.spend(length * (30 + 2 * self.variables))?;
        let scaled = |(power, a): Term| Ok((power, if scale.is_one() { a } else { integer::mul(&a, scale, budget)? }));
        let (mut own, mut terms) = (self.terms.into_iter().peekable(), Vec::with_capacity(length));
        for (power, b) in &other.terms {
            let (power, mut b) = (power.times(term.0), integer::mul(b, term.1, budget)?);
            while let Some(mine) = own.next_if(|mine| mine.0 >= power) {
                let mine = scaled(mine)?;
                if mine.0 == power { b += mine.1 } else { terms.push(mine) }
            }
            if !b.is_zero() {
                terms.push((power, b));
            }
        }
        for mine in own {
            terms.push(scaled(mine)?);
        }
        Ok(Self { terms, ..self })
    }

    /// `self + factor · other`.
    pub fn add_scaled(self, factor: &BigInt, other: &Self, budget: &Budget) -> Result<Self> {
        let one = Power::one(self.variables);
        if factor.is_zero() { Ok(self) } else { self.add_multiple(&BigInt::one(), (&one, factor), other, budget) }
    }

    pub fn mul(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let pairs = self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (a, b)));
        Self::collect(
            self.variables,
            pairs.map(|(a, b)| Ok((a.0.times(&b.0), integer::mul(&a.1, &b.1, budget)?))),
            budget,
        )
    }

    /// The quotient by a primitive divisor, if there is no remainder. By Gauss's lemma it has integer coefficients.
    pub fn divide(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>> {
        let (leading, mut rest, mut terms) = (&divisor.terms[0], self.clone(), Vec::new());
        let mut memory = budget.charge(self.bytes())?;
        while let Some((power, a)) = rest.terms.first() {
            let (quotient, remainder) = integer::div_rem(a, &leading.1, budget)?;
            if !leading.0.divides(power) || !remainder.is_zero() {
                return Ok(None);
            }
            memory.absorb(budget.charge(term_bytes(quotient.bits(), self.variables))?);
            let power = power.over(&leading.0);
            rest = rest.add_multiple(&BigInt::one(), (&power, &-&quotient), divisor, budget)?;
            terms.push((power, quotient));
        }
        Ok(Some(Self { variables: self.variables, terms }))
    }

    pub fn derivative(&self, variable: usize, budget: &Budget) -> Result<Self> {
        budget.spend(self.bytes())?;
        let terms = self.terms.iter().filter_map(|(power, a)| {
            let e = power.exponents[variable];
            (e > 0).then(|| (power.with(variable, e - 1), a * e))
        });
        Ok(Self { variables: self.variables, terms: terms.collect() })
    }

    /// The coefficient of each power of a variable, ascending.
    pub fn coefficients_in(&self, variable: usize, budget: &Budget) -> Result<Vec<Self>> {
        let length = self.degree_in(variable) + 1;
        let _memory = budget.charge(self.bytes() + length * size_of::<Self>())?;
        budget.spend(self.bytes() + length)?;
        let mut parts = vec![Self::constant(BigInt::ZERO, self.variables); length];
        for (power, a) in &self.terms {
            parts[power.exponents[variable] as usize].terms.push((power.with(variable, 0), a.clone()));
        }
        Ok(parts)
    }

    /// With `numerator / denominator` for a variable, times the denominator to the degree in that variable.
    pub fn substitute(&self, variable: usize, numerator: &Self, denominator: &BigInt, budget: &Budget) -> Result<Self> {
        let mut parts = self.coefficients_in(variable, budget)?;
        let (mut sum, mut scale) = (parts.pop().expect("a coefficient"), BigInt::one());
        for part in parts.iter().rev() {
            scale = integer::mul(&scale, denominator, budget)?;
            sum = sum.mul(numerator, budget)?.add_scaled(&scale, part, budget)?;
        }
        Ok(sum)
    }

    /// A positive multiple of the polynomial with `offset + slope·x` for a variable `x`.
    pub fn along(&self, variable: usize, offset: &Rational, slope: &Rational, budget: &Budget) -> Result<Self> {
        let common = integer::lcm(offset.denominator(), slope.denominator(), budget)?;
        let line = Dense::new(vec![offset.over(&common, budget)?, slope.over(&common, budget)?]);
        self.substitute(variable, &Self::from_dense(&line, variable, self.variables), &common, budget)
    }

    /// A positive multiple of the polynomial with a number for one variable.
    pub fn at(&self, variable: usize, x: &Rational, budget: &Budget) -> Result<Self> {
        self.substitute(variable, &Self::constant(x.numerator().clone(), self.variables), x.denominator(), budget)
    }

    /// In other variables: each is one of these, or a new one. Those that are left out become 1.
    pub fn renamed(&self, sources: &[Option<usize>], budget: &Budget) -> Result<Self> {
        let moved = |power: &Power| sources.iter().map(|source| source.map_or(0, |v| power.exponents[v])).collect();
        Self::collect(sources.len(), self.terms.iter().map(|(power, a)| Ok((moved(power), a.clone()))), budget)
    }

    /// With one more variable, whose powers fill each term up to the total degree.
    pub fn homogeneous(&self, budget: &Budget) -> Result<Self> {
        super::check_degree(self.degree())?;
        let filled =
            |power: &Power| power.exponents.iter().copied().chain([(self.degree() - power.degree) as u32]).collect();
        Self::collect(self.variables + 1, self.terms.iter().map(|(power, a)| Ok((filled(power), a.clone()))), budget)
    }

    /// With a quotient for each variable, times their common denominator to the total degree. That is the last channel.
    pub fn on(&self, channels: &[Self], budget: &Budget) -> Result<Self> {
        let (n, d) = (channels[0].variables, channels.len());
        // The new variables come first, and the channels take the places after them in turn.
        let wide = |first: usize, count: usize| {
            Vec::from_iter((0..n + d).map(|v| v.checked_sub(first).filter(|&v| v < count)))
        };
        let mut p = self.homogeneous(budget)?.renamed(&wide(n, d), budget)?;
        for (c, channel) in channels.iter().enumerate() {
            p = p.substitute(n + c, &channel.renamed(&wide(0, n), budget)?, &1.into(), budget)?;
        }
        p.renamed(&Vec::from_iter((0..n).map(Some)), budget)
    }

    /// For a polynomial in which one variable occurs at most.
    pub fn to_dense(&self, budget: &Budget) -> Result<Dense> {
        super::check_degree(self.degree())?;
        let _memory = budget.charge(self.bytes() + self.degree() * size_of::<BigInt>())?;
        budget.spend(self.bytes() + self.degree())?;
        let mut coefficients = vec![BigInt::ZERO; self.degree() + 1];
        self.terms.iter().for_each(|(power, a)| coefficients[power.degree].clone_from(a));
        Ok(Dense::new(coefficients))
    }

    /// For a polynomial in two variables: the coefficients in one, as polynomials in the other.
    pub fn rows(&self, variable: usize, budget: &Budget) -> Result<Vec<Dense>> {
        self.coefficients_in(variable, budget)?.iter().map(|part| part.to_dense(budget)).collect()
    }

    pub fn enclose(&self, point: &[Wide], at: Precision) -> Result<Wide> {
        let (mut sum, mut powers) = (Wide::from(&BigInt::ZERO), BTreeMap::new());
        for (power, a) in &self.terms {
            at.budget.spend(self.variables)?;
            let mut term = Wide::from(a);
            for (v, e) in power.factors() {
                term = match powers.get(&(v, e)) {
                    Some(known) => at.mul(&term, known)?,
                    None if e == 1 || powers.len() >= MOST_KEPT_POWERS => at.mul(&term, &at.pow(&point[v], e)?)?,
                    None => at.mul(&term, powers.entry((v, e)).or_insert(at.pow(&point[v], e)?))?,
                };
            }
            sum = at.add(sum, &term)?;
        }
        Ok(sum)
    }

    /// With a quotient of polynomials for each variable, times their common denominator to the total degree.
    pub fn compose(&self, numerators: &[Dense], denominator: &Dense, budget: &Budget) -> Result<Dense> {
        let (mut powers, mut memory) = (BTreeMap::<(usize, usize), Dense>::new(), budget.charge(0)?);
        let mut sum = Dense::default();
        for (power, a) in &self.terms {
            budget.spend(50 + self.variables)?;
            let factors = power.factors().map(|(v, e)| (v, e as usize));
            let mut product = Dense::constant(a.clone());
            for (v, e) in factors.chain([(self.variables, self.degree() - power.degree)]).filter(|&(_, e)| e > 0) {
                let base = numerators.get(v).unwrap_or(denominator);
                let reached = powers.range((v, 0)..=(v, e)).next_back().map_or(0, |(key, _)| key.1);
                if reached < e {
                    let mut raised = powers.get(&(v, reached)).cloned().unwrap_or(Dense::constant(BigInt::one()));
                    for _ in reached..e {
                        raised = raised.mul(base, budget)?;
                    }
                    memory.absorb(budget.charge(raised.bytes())?);
                    powers.insert((v, e), raised);
                }
                product = product.mul(&powers[&(v, e)], budget)?;
            }
            sum = sum.add_scaled(&BigInt::one(), &product, budget)?;
        }
        Ok(sum)
    }
}
