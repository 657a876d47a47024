//! A rational zero by itself: its multiplicity, and a box in which there is no other. This takes linear algebra only,
//! whatever the rest of the zero set is like.
//!
//! Move the zero to the origin, and put the products of the equations with the monomials of degree below `k` into
//! echelon form by their lowest terms. If every monomial of degree `k` is such a lowest term, then all of them lie in
//! the local ideal (Nakayama's lemma), and the multiplicity is the number of monomials that are not. That happens for
//! some `k` just if the zero is isolated among the complex ones.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::groebner::cancel;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::rational::Rational;
use crate::number::scaled::Scaled;
use crate::poly::multi::{Multi, Power};

/// The equations have no other zero within `2^reach` of this one, in the maximum norm.
pub(crate) struct Neighbourhood {
    pub multiplicity: usize,
    pub reach: i64,
}

/// Whether all the polynomials vanish at a point.
pub(crate) fn vanishes_at<'a>(
    polynomials: impl IntoIterator<Item = &'a Multi>,
    point: &[Rational],
    budget: &Budget,
) -> Result<bool> {
    let common = point.iter().try_fold(BigInt::one(), |common, x| integer::lcm(&common, x.denominator(), budget))?;
    let numerators: Vec<BigInt> = point.iter().map(|x| x.over(&common, budget)).collect::<Result<_>>()?;
    for p in polynomials {
        // Horner's rule in the common denominator, from the lowest degree up.
        let (mut sum, mut degree) = (BigInt::ZERO, 0);
        for (power, a) in p.terms().iter().rev() {
            budget.spend(point.len())?;
            if power.degree() > degree {
                sum = integer::mul(&sum, &integer::pow(&common, (power.degree() - degree) as u64, budget)?, budget)?;
                degree = power.degree();
            }
            let times = |term: BigInt, (v, e): (usize, u32)| {
                integer::mul(&term, &integer::pow(&numerators[v], e.into(), budget)?, budget)
            };
            sum += power.factors().try_fold(a.clone(), times)?;
        }
        if !sum.is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}

fn lowest(p: &Multi) -> &Power {
    &p.terms()[p.terms().len() - 1].0
}

/// For a common zero of the equations. If it is not isolated, only the budget ends this.
pub(crate) fn neighbourhood(equations: &[Multi], zero: &[Rational], budget: &Budget) -> Result<Neighbourhood> {
    let (n, one) = (zero.len(), 1.into());
    let moved = |p: &Multi| {
        let mut used = zero.iter().enumerate().filter(|&(v, x)| !x.is_zero() && p.degree_in(v) > 0);
        used.try_fold(p.clone(), |p, (v, x)| p.along(v, x, &1.into(), budget))
    };
    let equations: Vec<Multi> = equations.iter().map(moved).collect::<Result<_>>()?;
    let (mut pivots, mut memory) = (BTreeMap::<Power, Multi>::new(), budget.charge(0)?);
    let (mut monomials, mut multiplicity) = (BTreeSet::from([Power::one(n)]), 1);
    loop {
        for (monomial, p) in monomials.iter().flat_map(|monomial| equations.iter().map(move |p| (monomial, p))) {
            let mut row = Multi::constant(0.into(), n).add_multiple(&one, (monomial, &one), p, budget)?;
            while let Some(pivot) = row.terms().last().and_then(|(power, _)| pivots.get(power)) {
                let last = row.terms().len() - 1;
                row = cancel(row, last, pivot, pivot.terms().len() - 1, budget)?.primitive(budget)?;
            }
            if !row.is_zero() {
                memory.absorb(budget.charge(row.bytes())?);
                pivots.insert(lowest(&row).clone(), row);
            }
        }
        let mut next = BTreeSet::new();
        for monomial in &monomials {
            budget.spend(n * (100 + 4 * n))?;
            memory.absorb(budget.charge_each(n, size_of::<Power>() + 4 * n)?);
            next.extend((0..n).map(|v| monomial.raised(v)));
        }
        monomials = next;
        let missing = monomials.iter().filter(|monomial| !pivots.contains_key(monomial)).count();
        if missing == 0 {
            let powers = monomials.iter().filter(|monomial| monomial.factors().count() == 1);
            let reaches: Vec<i64> = powers.map(|power| reach(power, &pivots, budget)).collect::<Result<_>>()?;
            return Ok(Neighbourhood { multiplicity, reach: reaches.into_iter().min().expect("a variable") });
        }
        multiplicity += missing;
    }
}

/// The ideal holds `c·xᵏ` plus terms `cₐ·xᵃ` of higher degree. At a zero whose largest coordinate is `|x| = ρ > 0`,
/// `|c| ≤ Σ |cₐ|·ρ^(|a| − k)`. This gives an `e` for which that fails up to `ρ = 2ᵉ`, by a factor of 2 that covers all
/// rounding.
fn reach(power: &Power, pivots: &BTreeMap<Power, Multi>, budget: &Budget) -> Result<i64> {
    let mut g = pivots[power].clone();
    while let Some(k) = g.terms().len().checked_sub(2).filter(|&k| g.terms()[k].0.degree() == power.degree()) {
        let pivot = &pivots[&g.terms()[k].0];
        g = cancel(g, k, pivot, pivot.terms().len() - 1, budget)?.primitive(budget)?;
    }
    let ((_, c), higher) = g.terms().split_last().expect("the power itself");
    let mut e = 0;
    loop {
        budget.spend(20 * g.terms().len())?;
        let term = |(a, c): &(Power, _)| Scaled::from(c).abs().shifted(e * (a.degree() - power.degree()) as i64 + 1);
        if higher.iter().map(term).fold(Scaled::ZERO, |sum, term| sum + term).cmp_magnitude(c.into()).is_lt() {
            return Ok(e);
        }
        e -= 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::dyadic::Dyadic;
    use crate::testing::seeded;

    /// In `u = x − a + y − b` and `v = y − b`, the system is `uʲ(u − d), vᵏ + u·(the first)`.
    #[test]
    fn the_multiplicity_is_the_planted_one_and_the_next_zero_is_out_of_reach() {
        let budget = &Budget::unlimited();
        seeded(60, |random| {
            let zero = [(); 2].map(|()| Rational::new(random.integer(6), random.integer(4), budget).unwrap());
            let [x, v] = [0, 1].map(|v| Multi::difference(v, &zero[v], 2));
            let u = x.add_scaled(&1.into(), &v, budget).unwrap();
            let (j, k, gap) = (1 + random.below(3), 1 + random.below(3), random.between(-60, 0));
            let power = |p: &Multi, k| (1..k).fold(p.clone(), |power, _| power.mul(p, budget).unwrap());
            let scaled = Multi::constant(0.into(), 2).add_scaled(&Dyadic::power_of_two(0).in_units(gap), &u, budget);
            let beside =
                scaled.unwrap().add_scaled(&(-1).into(), &Multi::constant(zero[0].denominator().clone(), 2), budget);
            let first = power(&u, j).mul(&beside.unwrap(), budget).unwrap();
            let second = power(&v, k).add_scaled(&1.into(), &first.mul(&u, budget).unwrap(), budget).unwrap();
            assert!(vanishes_at([&second], &zero, budget).unwrap());
            let found = neighbourhood(&[first, second], &zero, budget).unwrap();
            assert_eq!(found.multiplicity, j * k);
            assert!(found.reach < gap && found.reach > 4 * gap - 60, "{} for {gap}", found.reach);
        });
    }

    #[test]
    fn rounding_brings_no_zero_within_reach() {
        seeded(40, |random| {
            // The next zero is 1.
            let [a, b] = [(); 2].map(|()| BigInt::from(random.integer(100).magnitude().clone()));
            let p = Multi::from_dense(&crate::poly::dense::Dense::new(vec![0.into(), -(&a + &b), a, b]), 0, 1);
            assert!(neighbourhood(&[p], &[0.into()], &Budget::unlimited()).unwrap().reach < 0);
        });
    }
}
