//! The algebra of polynomials modulo an ideal with finitely many zeros, and the linear forms on it.
//!
//! Its basis is the monomials that no leading monomial of a Groebner basis divides. By Stickelberger's theorem, the
//! trace of multiplying by `g` is the sum of `g` over the zeros, each taken with its multiplicity.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::budget::{Budget, Charge};
use crate::error::{Error, Result};
use crate::number::integer;
use crate::poly::multi::{Multi, Power};

/// The algebra takes the square of its dimension in memory, and the cube in time.
const MAX_DIMENSION: usize = 2048;

/// Fractions over one positive denominator, in lowest terms: an element by its coordinates, or a linear form by its
/// values on the basis.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Vector {
    pub entries: Vec<BigInt>,
    pub denominator: BigInt,
}

impl Vector {
    fn new(mut entries: Vec<BigInt>, denominator: BigInt, budget: &Budget) -> Result<Self> {
        let _memory = budget.charge(entries.iter().map(|a| integer::bytes(a.bits())).sum())?;
        entries.insert(0, denominator);
        integer::make_primitive(&mut entries, budget)?;
        Ok(Self { denominator: entries.remove(0), entries })
    }

    pub fn zero(length: usize) -> Self {
        Self { entries: vec![BigInt::ZERO; length], denominator: BigInt::one() }
    }

    fn unit(length: usize, index: usize) -> Self {
        let mut unit = Self::zero(length);
        unit.entries[index] = BigInt::one();
        unit
    }

    pub fn bytes(&self) -> usize {
        self.entries.iter().map(|a| integer::bytes(a.bits())).sum()
    }

    /// `Σ factor · vector`, divided by a positive integer. There is at least one part.
    pub fn combine(parts: &[(&BigInt, &Self)], divisor: &BigInt, budget: &Budget) -> Result<Self> {
        let used = || parts.iter().filter(|(factor, _)| !factor.is_zero());
        let common = used().try_fold(BigInt::one(), |common, (_, v)| integer::lcm(&common, &v.denominator, budget))?;
        let mut sum = Self::zero(parts[0].1.entries.len()).entries;
        for (factor, v) in used() {
            budget.spend(2 * sum.len())?;
            let scale = integer::mul(factor, &integer::div(&common, &v.denominator, budget)?, budget)?;
            for (sum, a) in sum.iter_mut().zip(&v.entries).filter(|(_, a)| !a.is_zero()) {
                *sum += integer::mul(a, &scale, budget)?;
            }
        }
        Self::new(sum, integer::mul(&common, divisor, budget)?, budget)
    }
}

/// Multiplication by one element.
pub(super) struct Multiplication<'a> {
    columns: Vec<Column>,
    denominator: BigInt,
    memory: Charge<'a>,
}

/// The product with one basis monomial: the coordinates that are not zero, and what brings them over the denominator.
struct Column {
    entries: Vec<(usize, BigInt)>,
    scale: BigInt,
}

impl<'a> Multiplication<'a> {
    fn new(columns: Vec<Vector>, budget: &'a Budget<'a>) -> Result<Self> {
        let denominator =
            columns.iter().try_fold(BigInt::one(), |all, v| integer::lcm(&all, &v.denominator, budget))?;
        let mut matrix = Self { columns: Vec::new(), denominator, memory: budget.charge(0)? };
        for v in columns {
            budget.spend(2 * v.entries.len())?;
            let scale = integer::div(&matrix.denominator, &v.denominator, budget)?;
            let entries: Vec<_> = v.entries.into_iter().enumerate().filter(|(_, a)| !a.is_zero()).collect();
            let bytes = entries.iter().map(|(_, a)| a).chain([&scale]).map(|a| integer::bytes(a.bits()));
            matrix.memory.absorb(budget.charge(bytes.sum())?);
            matrix.columns.push(Column { entries, scale });
        }
        Ok(matrix)
    }

    fn numerator(&self, form: &Vector, index: usize, budget: &Budget) -> Result<BigInt> {
        let add = |sum: BigInt, (j, a): &(usize, BigInt)| Ok(sum + integer::mul(a, &form.entries[*j], budget)?);
        integer::mul(
            &self.columns[index].entries.iter().try_fold(BigInt::ZERO, add)?,
            &self.columns[index].scale,
            budget,
        )
    }

    /// The value of a linear form on this element, as a numerator and a denominator.
    pub fn value(&self, form: &Vector, budget: &Budget) -> Result<[BigInt; 2]> {
        Ok([self.numerator(form, 0, budget)?, integer::mul(&self.denominator, &form.denominator, budget)?])
    }

    /// The linear form that multiplies by this element first.
    pub fn before(&self, form: &Vector, budget: &Budget) -> Result<Vector> {
        let entries =
            (0..self.columns.len()).map(|index| self.numerator(form, index, budget)).collect::<Result<_>>()?;
        Vector::new(entries, integer::mul(&self.denominator, &form.denominator, budget)?, budget)
    }
}

pub(super) struct Quotient<'a> {
    /// Ascending, and so starting with 1.
    basis: Vec<Power>,
    /// Each basis monomial times each variable.
    products: BTreeMap<Power, Vector>,
    memory: Charge<'a>,
    budget: &'a Budget<'a>,
}

impl<'a> Quotient<'a> {
    /// From a reduced basis of an ideal without 1. `None` if the zeros are infinitely many, which they are unless each
    /// variable has a power among the leading monomials.
    pub fn new(groebner: &[Multi], variables: usize, budget: &'a Budget<'a>) -> Result<Option<Self>> {
        let leading: BTreeMap<&Power, &Multi> = groebner.iter().map(|g| (&g.terms()[0].0, g)).collect();
        if leading.keys().filter(|power| power.factors().count() == 1).count() < variables {
            return Ok(None);
        }
        let mut quotient = Self { basis: Vec::new(), products: BTreeMap::new(), memory: budget.charge(0)?, budget };
        let (mut waiting, mut reached) = (BTreeSet::from([Power::one(variables)]), Vec::new());
        while let Some(power) = waiting.pop_first() {
            budget.spend(10 * leading.len() + 200 * variables)?;
            if !leading.keys().any(|g| g.divides(&power)) {
                if quotient.dimension() == MAX_DIMENSION {
                    return Err(Error::Limit(format!(
                        "exact algebra is beyond the limit of {MAX_DIMENSION} complex zeros"
                    )));
                }
                // One more coordinate in every product, and more products.
                quotient.memory.absorb(budget.charge_each(2 * (reached.len() + variables), size_of::<BigInt>())?);
                waiting.extend((0..variables).map(|v| power.raised(v)));
                quotient.basis.push(power.clone());
            }
            reached.push(power);
        }
        for power in reached {
            let product = quotient.normal_form(&power, leading.get(&power).copied())?;
            quotient.memory.absorb(budget.charge(product.bytes())?);
            quotient.products.insert(power, product);
        }
        Ok(Some(quotient))
    }

    /// Of a product, once those of all smaller ones are known. `g` is the element that it leads, if there is one.
    fn normal_form(&self, power: &Power, g: Option<&Multi>) -> Result<Vector> {
        self.budget.spend(10 * self.dimension())?;
        if let Ok(index) = self.basis.binary_search(power) {
            return Ok(Vector::unit(self.dimension(), index));
        }
        if let Some(((_, leading), tail)) = g.and_then(|g| g.terms().split_first()) {
            let mut form = Vector { denominator: leading.clone(), ..Vector::zero(self.dimension()) };
            for (power, a) in tail {
                form.entries[self.basis.binary_search(power).expect("the basis is reduced")] = -a;
            }
            return Ok(form);
        }
        // It is a variable times another product outside the basis, whose normal form has smaller monomials only.
        let mut divisors = power.factors().map(|(v, e)| (v, power.with(v, e - 1)));
        let (v, lower) =
            divisors.find(|(_, lower)| self.basis.binary_search(lower).is_err()).expect("a proper multiple");
        let lower = &self.products[&lower];
        let terms = lower.entries.iter().zip(&self.basis).filter(|(a, _)| !a.is_zero());
        let parts: Vec<_> = terms.map(|(a, b)| (a, &self.products[&b.raised(v)])).collect();
        if parts.is_empty() { Ok(lower.clone()) } else { Vector::combine(&parts, &lower.denominator, self.budget) }
    }

    /// The number of zeros, counted with their multiplicities.
    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// Multiplication by `Σ weights[v]·xᵥ`.
    pub fn multiplication(&self, weights: &[BigInt]) -> Result<Multiplication<'a>> {
        let column = |b: &Power| {
            let parts: Vec<_> = weights.iter().enumerate().map(|(v, w)| (w, &self.products[&b.raised(v)])).collect();
            Vector::combine(&parts, &BigInt::one(), self.budget)
        };
        let _memory = self.budget.charge_each(self.dimension().pow(2), size_of::<BigInt>())?;
        Multiplication::new(self.basis.iter().map(column).collect::<Result<_>>()?, self.budget)
    }

    /// The trace, given multiplication by each variable. On `g` it is the sum over `j` of coordinate `j` of `bⱼ·g`.
    /// Each `bⱼ` is a variable times a smaller one, so Horner's rule takes one multiplication for each.
    pub fn trace(&self, variables: &[Multiplication]) -> Result<Vector> {
        let (one, mut memory) = (BigInt::one(), self.budget.charge(0)?);
        let mut sums: Vec<Vector> = (0..self.dimension()).map(|j| Vector::unit(self.dimension(), j)).collect();
        for b in self.basis[1..].iter().rev() {
            let (v, e) = b.factors().last().expect("a variable");
            let parent = self.basis.binary_search(&b.with(v, e - 1)).expect("a divisor is in the basis");
            let part = variables[v].before(&sums.pop().expect("a sum for each"), self.budget)?;
            memory.absorb(self.budget.charge(part.bytes())?);
            sums[parent] = Vector::combine(&[(&one, &sums[parent]), (&one, &part)], &one, self.budget)?;
        }
        Ok(sums.remove(0))
    }
}
