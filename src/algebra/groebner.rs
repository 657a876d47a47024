//! Groebner bases by Buchberger's algorithm, with the criteria of Gebauer and Möller and the sugar strategy.
//!
//! It runs over the integers. Every element is made from the input and every pair is reduced or excused, so the result
//! generates the input's ideal and is a basis of it: no prime can be unlucky, and nothing is left to verify.

use num_bigint::BigInt;
use num_traits::One;

use super::MAX_VARIABLES;
use crate::budget::{Budget, Charge};
use crate::error::{Error, Result};
use crate::number::integer;
use crate::poly::multi::{Multi, Power};

struct Element<'a> {
    polynomial: Multi,
    /// The degree that it would have if the input were homogeneous.
    sugar: usize,
    /// No other leading monomial divides its own.
    is_needed: bool,
    _memory: Charge<'a>,
}

impl Element<'_> {
    fn leading(&self) -> &Power {
        &self.polynomial.terms()[0].0
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    sugar: usize,
    lcm: Power,
    members: [usize; 2],
}

struct Basis<'a> {
    elements: Vec<Element<'a>>,
    pairs: Vec<Pair>,
    budget: &'a Budget<'a>,
}

/// The reduced basis, with primitive elements, in the graded reverse lexicographic order.
pub(super) fn basis(polynomials: &[Multi], budget: &Budget) -> Result<Vec<Multi>> {
    let mut basis = Basis { elements: Vec::new(), pairs: Vec::new(), budget };
    basis.take_in(polynomials)?;
    basis.complete(usize::MAX)?;
    Ok(basis.elements.into_iter().filter(|g| g.is_needed).map(|g| g.polynomial).collect())
}

/// The indices, ascending, of some of the polynomials that generate the ideal of them all. Those are left out that
/// are combinations of the others in which no term exceeds their own degree.
pub(crate) fn essential(polynomials: &[Multi], budget: &Budget) -> Result<Vec<usize>> {
    Basis { elements: Vec::new(), pairs: Vec::new(), budget }.take_in(polynomials)
}

/// Removes term `k` of `p` with a multiple of `g`, whose term `j` has a monomial that divides it.
pub(crate) fn cancel(p: Multi, k: usize, g: &Multi, j: usize, budget: &Budget) -> Result<Multi> {
    let ((power, a), (leading, b)) = (&p.terms()[k], &g.terms()[j]);
    let common = integer::gcd(a, b, budget)?;
    let (shift, factor) = (power.over(leading), -integer::div(a, &common, budget)?);
    p.add_multiple(&integer::div(b, &common, budget)?, (&shift, &factor), g, budget)
}

impl Basis<'_> {
    /// By ascending degree. Gives the indices of those that did not reduce to zero.
    fn take_in(&mut self, polynomials: &[Multi]) -> Result<Vec<usize>> {
        if polynomials.first().is_some_and(|p| p.variables() > MAX_VARIABLES) {
            return Err(Error::Limit(format!("exact algebra is beyond the limit of {MAX_VARIABLES} variables")));
        }
        let (mut order, mut used) = (Vec::from_iter(0..polynomials.len()), Vec::new());
        order.sort_by_key(|&k| polynomials[k].degree());
        for k in order {
            self.complete(polynomials[k].degree())?;
            if self.add(polynomials[k].clone(), polynomials[k].degree())? {
                used.push(k);
            }
        }
        used.sort_unstable();
        Ok(used)
    }

    /// Treats the pairs up to a sugar.
    fn complete(&mut self, sugar: usize) -> Result<()> {
        loop {
            self.budget.spend(20 * self.pairs.len())?;
            let next = (0..self.pairs.len()).min_by_key(|&k| &self.pairs[k]);
            let Some(k) = next.filter(|&k| self.pairs[k].sugar <= sugar) else { return Ok(()) };
            let pair = self.pairs.swap_remove(k);
            self.add(self.s_polynomial(&pair)?, pair.sugar)?;
        }
    }

    /// Returns false if the polynomial reduces to zero.
    fn add(&mut self, p: Multi, sugar: usize) -> Result<bool> {
        let p = self.reduce(p, 0)?;
        let (is_new, is_constant) = (!p.is_zero(), p.degree() == 0);
        if is_new {
            self.insert(p, sugar)?;
            self.pairs.retain(|_| !is_constant);
        }
        Ok(is_new)
    }

    fn s_polynomial(&self, pair: &Pair) -> Result<Multi> {
        let ([f, g], one) = (pair.members.map(|k| &self.elements[k]), BigInt::one());
        let zero = Multi::constant(BigInt::ZERO, f.polynomial.variables());
        let raised = zero.add_multiple(&one, (&pair.lcm.over(f.leading()), &one), &f.polynomial, self.budget)?;
        cancel(raised, 0, &g.polynomial, 0, self.budget)
    }

    /// The primitive normal form of the terms from `start` on.
    fn reduce(&self, mut p: Multi, start: usize) -> Result<Multi> {
        let (mut k, mut bits) = (start, p.bits());
        while let Some((power, _)) = p.terms().get(k) {
            self.budget.spend(10 * self.elements.len())?;
            let divisors = self.elements.iter().filter(|g| g.is_needed && g.leading().divides(power));
            match divisors.min_by_key(|g| g.polynomial.terms().len() as u64 * (64 + g.polynomial.terms()[0].1.bits())) {
                Some(g) => p = cancel(p, k, &g.polynomial, 0, self.budget)?,
                None => k += 1,
            }
            if p.bits() > bits + bits / 2 + 256 {
                p = p.primitive(self.budget)?;
                bits = p.bits();
            }
        }
        p.primitive(self.budget)
    }

    fn insert(&mut self, polynomial: Multi, sugar: usize) -> Result<()> {
        let (budget, new) = (self.budget, self.elements.len());
        let _memory = budget.charge(polynomial.bytes() + new * size_of::<Pair>())?;
        let h = Element { sugar: sugar.max(polynomial.degree()), polynomial, is_needed: true, _memory };
        self.update_pairs(&h)?;
        let leading = h.leading().clone();
        self.elements.iter_mut().for_each(|g| g.is_needed &= !leading.divides(g.leading()));
        self.elements.push(h);
        // Reduced tails keep the integers short. No leading monomial changes, so the pairs stand.
        for k in 0..new {
            let g = &self.elements[k];
            budget.spend(5 * g.polynomial.terms().len())?;
            if g.is_needed && g.polynomial.terms().iter().any(|(power, _)| leading.divides(power)) {
                let reduced = self.reduce(g.polynomial.clone(), 1)?;
                let g = &mut self.elements[k];
                g._memory.absorb(budget.charge(reduced.bytes().saturating_sub(g.polynomial.bytes()))?);
                g.polynomial = reduced;
            }
        }
        Ok(())
    }

    /// A pair is excused if its leading monomials are coprime, or if a third divides their least common multiple and
    /// its pairs with both are accounted for.
    fn update_pairs(&mut self, h: &Element) -> Result<()> {
        let (elements, leading) = (&self.elements, h.leading());
        self.budget.spend(50 * self.pairs.len())?;
        self.pairs.retain(|pair| {
            !leading.divides(&pair.lcm) || pair.members.iter().any(|&k| elements[k].leading().lcm(leading) == pair.lcm)
        });
        let pair = |(k, g): (usize, &Element)| {
            let lcm = g.leading().lcm(leading);
            let sugar = lcm.degree() + (g.sugar - g.leading().degree()).max(h.sugar - leading.degree());
            let are_coprime = lcm.degree() == g.leading().degree() + leading.degree();
            (Pair { sugar, lcm, members: [k, elements.len()] }, are_coprime)
        };
        let mut waiting: Vec<_> = elements.iter().enumerate().filter(|(_, g)| g.is_needed).map(pair).collect();
        let mut kept: Vec<(Pair, bool)> = Vec::new();
        while let Some((pair, are_coprime)) = waiting.pop() {
            self.budget.spend(50 + 10 * (waiting.len() + kept.len()))?;
            if are_coprime || !waiting.iter().chain(&kept).any(|(other, _)| other.lcm.divides(&pair.lcm)) {
                kept.push((pair, are_coprime));
            }
        }
        self.pairs.extend(kept.into_iter().filter(|(_, are_coprime)| !are_coprime).map(|(pair, _)| pair));
        Ok(())
    }
}
