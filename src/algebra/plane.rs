//! The common zeros of polynomials in two variables, by resultants.
//!
//! After a shear `t = x + s·y`, two polynomials have constant leading coefficients in `y`. The roots of their resultant
//! are then the values of `t` at their common zeros, each with the sum of the multiplicities over it. Over a root `α`,
//! their gcd is the first subresultant `Sₖ` whose leading coefficient does not vanish there. If that is a `k`-th power,
//! there is one zero, with `y = −sₖ₋₁/(k·sₖ)`; if not, another shear is tried (González-Vega and El Kahoui).

use num_bigint::BigInt;

use super::family::Family;
use super::resultant::{resultant, subresultant};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::dense::Dense;
use crate::poly::multi::Multi;
use crate::univariate::gcd::{gcd, square_free_factors};

/// The zeros of at least two polynomials without a common factor, none of them constant. `None` if there are more than
/// two and a zero may be multiple, since two combinations of them do not tell its multiplicity.
pub(super) fn families(polynomials: &[Multi], budget: &Budget) -> Result<Option<Vec<Family>>> {
    let rest = &polynomials[2..];
    for c in 0u32.. {
        // With the rest, the two generate the same ideal.
        let mixed = |k: usize| {
            let weight = |i: usize| BigInt::from(c * (c + 1 + k as u32)).pow(1 + i as u32) * (1 + 2 * k);
            rest.iter()
                .enumerate()
                .try_fold(polynomials[k].clone(), |sum, (i, p)| sum.add_scaled(&weight(i), p, budget))
        };
        match of_pair([mixed(0)?, mixed(1)?], rest, budget)? {
            Some(found) if rest.is_empty() || found.iter().all(|family| family.multiplicity == 1) => {
                return Ok(Some(found));
            }
            _ if c >= 2 => break,
            _ => {}
        }
    }
    Ok(None)
}

/// The zeros of a pair at which the rest vanish too, with the pair's multiplicities. `None` if the pair has a common
/// factor, or a constant.
fn of_pair(pair: [Multi; 2], rest: &[Multi], budget: &Budget) -> Result<Option<Vec<Family>>> {
    if pair.iter().any(|p| p.degree() == 0) {
        return Ok(None);
    }
    // Only finitely many shears fail. They grow fast, because zeros on a grid spoil all the small ones.
    for shear in std::iter::successors(Some(BigInt::ZERO), |s| Some(3 - 3 * s)) {
        let y = Multi::difference(1, &0.into(), 2);
        let x = Multi::difference(0, &0.into(), 2).add_scaled(&-&shear, &y, budget)?;
        let rows = |p: &Multi| p.substitute(0, &x, &1.into(), budget)?.rows(1, budget);
        let mut sheared = [rows(&pair[0])?, rows(&pair[1])?];
        sheared.sort_by_key(|p| std::cmp::Reverse(p.len()));
        if sheared.iter().any(|p| p[p.len() - 1].degree() > 0) {
            continue;
        }
        let [a, b] = &sheared;
        let projection = resultant(a, b, budget)?;
        if projection.is_zero() {
            return Ok(None);
        }
        let mut factors = if projection.degree() == 0 { Vec::new() } else { factors_of(projection, budget)? };
        // This is only a sieve, but it leaves far less for the exact test below.
        for p in rest {
            let other = resultant(b, &rows(p)?, budget)?;
            if !other.is_zero() {
                factors = factors.into_iter().map(|(q, m)| Ok((gcd(&q, &other, budget)?, m))).collect::<Result<_>>()?;
            }
        }
        if let Some(found) = lift(a, b, factors, &shear, budget)? {
            let sifted = found.into_iter().map(|family| sift(family, rest, budget));
            return sifted.filter_map(Result::transpose).collect::<Result<_>>().map(Some);
        }
    }
    unreachable!("the sequence has no end")
}

/// The square-free factors of a polynomial that is not constant, with their multiplicities.
pub(super) fn factors_of(p: Dense, budget: &Budget) -> Result<Vec<(Dense, usize)>> {
    let p = p.primitive(budget)?;
    Ok(square_free_factors(&p, budget)?.unwrap_or_else(|| vec![(p, 1)]))
}

/// The points over the roots of these factors of the resultant; `None` if there are two over one root.
fn lift(
    a: &[Dense],
    b: &[Dense],
    mut factors: Vec<(Dense, usize)>,
    shear: &BigInt,
    budget: &Budget,
) -> Result<Option<Vec<Family>>> {
    let mut families = Vec::new();
    for k in 1..b.len() {
        factors.retain(|(q, _)| q.degree() > 0);
        if factors.is_empty() {
            break;
        }
        let s = subresultant(a, b, k, budget)?;
        let _memory = budget.charge(2 * s.iter().map(Dense::bytes).sum::<usize>())?;
        for (q, multiplicity) in factors.iter_mut().filter(|_| !s[k].is_zero()) {
            let deeper = gcd(q, &s[k], budget)?;
            let here = q.divide(&deeper, budget)?.expect("a common divisor divides").primitive(budget)?;
            *q = deeper;
            if here.degree() == 0 {
                continue;
            }
            if !is_power(&s, &here, budget)? {
                return Ok(None);
            }
            let (y, denominator) = (s[k - 1].scaled(&(-1).into(), budget)?, s[k].scaled(&k.into(), budget)?);
            let x = denominator.mul(&Dense::new(vec![0.into(), 1.into()]), budget)?.add_scaled(&-shear, &y, budget)?;
            families.push(Family::new(here, vec![x, y, denominator], *multiplicity, budget)?);
        }
    }
    Ok(Some(families))
}

/// Whether `Σ sⱼyʲ = sₖ(y − β)ᵏ` at every root of `q`, which is so just if `k(k − j)·sⱼ·sₖ = (j + 1)·sₖ₋₁·sⱼ₊₁`.
fn is_power(s: &[Dense], q: &Dense, budget: &Budget) -> Result<bool> {
    let k = s.len() - 1;
    for j in 0..k - 1 {
        let left = s[j].mul(&s[k], budget)?.scaled(&(k * (k - j)).into(), budget)?;
        let difference = left.add_scaled(&-BigInt::from(j + 1), &s[k - 1].mul(&s[j + 1], budget)?, budget)?;
        if difference.divide(q, budget)?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The points at which the polynomials vanish, if there are any.
fn sift(mut family: Family, polynomials: &[Multi], budget: &Budget) -> Result<Option<Family>> {
    for p in polynomials {
        let values = p.compose(&family.numerators, &family.denominator, budget)?;
        if !values.is_zero() {
            let factor = gcd(&family.polynomial, &values, budget)?;
            if factor.degree() == 0 {
                return Ok(None);
            }
            family = family.restricted(factor, budget)?;
        }
    }
    Ok(Some(family))
}
