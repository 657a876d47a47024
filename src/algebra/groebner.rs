//! Groebner bases by Buchberger's algorithm, with the criteria of Gebauer and Möller.
//!
//! It runs over the integers. Every element is made from the input and every pair is reduced or excused, so the result
//! generates the input's ideal and is a basis of it: no prime can be unlucky, and nothing is left to verify.
//!
//! The input is made homogeneous by a last variable. Degrees then never fall, and every element on the way belongs to
//! one reduced basis, which keeps the integers short. With that variable set to 1, it is a basis in the same order.

use num_bigint::BigInt;
use num_traits::One;

use super::MAX_VARIABLES;
use crate::budget::{Budget, Charge};
use crate::error::{Error, Result};
use crate::number::integer;
use crate::poly::multi::{Multi, Power};

struct Basis<'a> {
    /// No leading monomial divides another.
    elements: Vec<Multi>,
    /// The least common multiple of two leading monomials, and whose they are.
    pairs: Vec<(Power, [usize; 2])>,
    /// A power of the last variable has turned up, so the input has no zero.
    is_trivial: bool,
    memory: Charge<'a>,
    budget: &'a Budget<'a>,
}

/// The reduced basis, with primitive elements that ascend in the graded reverse lexicographic order.
pub(super) fn basis(polynomials: &[Multi], budget: &Budget) -> Result<Vec<Multi>> {
    let Some(n) = polynomials.first().map(Multi::variables) else { return Ok(Vec::new()) };
    let mut homogeneous = Basis::new(budget)?;
    homogeneous.take_in(polynomials)?;
    homogeneous.complete(usize::MAX)?;
    let own: Vec<_> = (0..n).map(Some).collect();
    let mut elements: Vec<Multi> =
        homogeneous.elements.iter().map(|g| g.renamed(&own, budget)).collect::<Result<_>>()?;
    elements.sort_by(|a, b| leading(a).cmp(leading(b)));
    let mut reduced = Basis::new(budget)?;
    for g in elements {
        budget.spend(10 * reduced.elements.len())?;
        if !reduced.elements.iter().any(|other| leading(other).divides(leading(&g))) {
            let g = reduced.reduce(g, 1)?;
            reduced.memory.absorb(budget.charge(g.bytes())?);
            reduced.elements.push(g);
        }
    }
    Ok(reduced.elements)
}

/// The indices, ascending, of some of the polynomials that generate the ideal of them all. Those are left out that are
/// combinations of the others in which no term exceeds their own degree.
pub(crate) fn essential(polynomials: &[Multi], budget: &Budget) -> Result<Vec<usize>> {
    Basis::new(budget)?.take_in(polynomials)
}

/// Removes term `k` of `p` with a multiple of `g`, whose term `j` has a monomial that divides it.
pub(crate) fn cancel(p: Multi, k: usize, g: &Multi, j: usize, budget: &Budget) -> Result<Multi> {
    let ((power, a), (divisor, b)) = (&p.terms()[k], &g.terms()[j]);
    let common = integer::gcd(a, b, budget)?;
    let (shift, factor) = (power.over(divisor), -integer::div(a, &common, budget)?);
    p.add_multiple(&integer::div(b, &common, budget)?, (&shift, &factor), g, budget)
}

fn leading(p: &Multi) -> &Power {
    &p.terms()[0].0
}

impl<'a> Basis<'a> {
    fn new(budget: &'a Budget<'a>) -> Result<Self> {
        Ok(Self { elements: Vec::new(), pairs: Vec::new(), is_trivial: false, memory: budget.charge(0)?, budget })
    }

    /// By ascending degree. Gives the indices of those that did not reduce to zero.
    fn take_in(&mut self, polynomials: &[Multi]) -> Result<Vec<usize>> {
        if polynomials.first().is_some_and(|p| p.variables() > MAX_VARIABLES) {
            return Err(Error::Limit(format!("exact algebra is beyond the limit of {MAX_VARIABLES} variables")));
        }
        let (mut order, mut used) = (Vec::from_iter(0..polynomials.len()), Vec::new());
        order.sort_by_key(|&k| polynomials[k].degree());
        for k in order {
            self.complete(polynomials[k].degree())?;
            if !self.is_trivial && self.add(polynomials[k].homogeneous(self.budget)?)? {
                used.push(k);
            }
        }
        used.sort_unstable();
        Ok(used)
    }

    /// Treats the pairs up to a degree.
    fn complete(&mut self, degree: usize) -> Result<()> {
        loop {
            self.budget.spend(20 * self.pairs.len())?;
            let next = (0..self.pairs.len()).min_by_key(|&k| &self.pairs[k]);
            let Some(k) = next.filter(|&k| !self.is_trivial && self.pairs[k].0.degree() <= degree) else {
                return Ok(());
            };
            let ((lcm, members), one) = (self.pairs.swap_remove(k), BigInt::one());
            let [f, g] = members.map(|k| &self.elements[k]);
            let zero = Multi::constant(BigInt::ZERO, f.variables());
            let raised = zero.add_multiple(&one, (&lcm.over(leading(f)), &one), f, self.budget)?;
            self.add(cancel(raised, 0, g, 0, self.budget)?)?;
        }
    }

    /// For a polynomial of no lower degree than any element. Returns false if it reduces to zero.
    fn add(&mut self, p: Multi) -> Result<bool> {
        let (h, budget) = (self.reduce(p, 0)?, self.budget);
        if h.is_zero() {
            return Ok(false);
        }
        self.memory.absorb(budget.charge(h.bytes() + self.elements.len() * 2 * size_of::<Power>())?);
        self.is_trivial = leading(&h).factors().all(|(v, _)| v + 1 == h.variables());
        self.update_pairs(leading(&h))?;
        // Reduced tails keep the integers short. No leading monomial changes, so the pairs stand.
        for g in self.elements.iter_mut().filter(|g| g.degree() == h.degree()) {
            if let Ok(k) = g.terms().binary_search_by(|(power, _)| leading(&h).cmp(power)) {
                let reduced = cancel(g.clone(), k, &h, 0, budget)?.primitive(budget)?;
                self.memory.absorb(budget.charge(reduced.bytes().saturating_sub(g.bytes()))?);
                *g = reduced;
            }
        }
        self.elements.push(h);
        Ok(true)
    }

    /// The primitive normal form of the terms from `start` on.
    fn reduce(&self, mut p: Multi, start: usize) -> Result<Multi> {
        let (mut k, mut bits) = (start, p.bits());
        while let Some((power, _)) = p.terms().get(k) {
            self.budget.spend(10 * self.elements.len())?;
            let divisors = self.elements.iter().filter(|g| leading(g).divides(power));
            let Some(g) = divisors.min_by_key(|g| g.terms().len() as u64 * (64 + g.terms()[0].1.bits())) else {
                k += 1;
                continue;
            };
            p = cancel(p, k, g, 0, self.budget)?;
            if p.bits() > bits + bits / 2 + 256 {
                p = p.primitive(self.budget)?;
                bits = p.bits();
            }
        }
        p.primitive(self.budget)
    }

    /// For a new element with this leading monomial. A pair is excused if its leading monomials are coprime, or if a
    /// third divides their least common multiple and its pairs with both are accounted for.
    fn update_pairs(&mut self, new: &Power) -> Result<()> {
        let elements = &self.elements;
        self.budget.spend(50 * self.pairs.len())?;
        self.pairs.retain(|(lcm, members)| {
            !new.divides(lcm) || members.iter().any(|&k| leading(&elements[k]).lcm(new) == *lcm)
        });
        let are_coprime = |(lcm, k): &(Power, usize)| lcm.degree() == elements[*k].degree() + new.degree();
        let mut waiting: Vec<(Power, usize)> = elements.iter().map(|g| leading(g).lcm(new)).zip(0..).collect();
        let mut kept: Vec<(Power, usize)> = Vec::new();
        while let Some(pair) = waiting.pop() {
            self.budget.spend(50 + 10 * (waiting.len() + kept.len()))?;
            if are_coprime(&pair) || !waiting.iter().chain(&kept).any(|(other, _)| other.divides(&pair.0)) {
                kept.push(pair);
            }
        }
        self.pairs
            .extend(kept.into_iter().filter(|pair| !are_coprime(pair)).map(|(lcm, k)| (lcm, [k, elements.len()])));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::quotient::Quotient;
    use crate::testing::seeded;

    #[test]
    fn a_basis_has_bezouts_count_and_does_not_depend_on_the_generators() {
        let budget = &Budget::unlimited();
        seeded(30, |random| {
            let degrees: Vec<usize> = (0..2 + random.below(2)).map(|_| 1 + random.below(3)).collect();
            let (n, mut generators) =
                (degrees.len(), Vec::from_iter(degrees.iter().map(|&d| random.multi(degrees.len(), d, 30))));
            let wanted = basis(&generators, budget).unwrap();
            assert_eq!(Quotient::new(&wanted, n, budget).unwrap().unwrap().dimension(), degrees.iter().product());
            let multiple = generators[1].mul(&random.multi(n, 2, 4), budget).unwrap();
            generators[0] = generators[0].clone().add_scaled(&3.into(), &multiple, budget).unwrap();
            assert_eq!(basis(&generators, budget).unwrap(), wanted);
            generators.push(multiple);
            assert!(!essential(&generators, budget).unwrap().contains(&n));
            generators.push(random.multi(n, 1, 30));
            assert_eq!(basis(&generators, budget).unwrap(), [Multi::constant(1.into(), n)]);
        });
    }
}
