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
    by_mixing(
        polynomials,
        |found| polynomials.len() == 2 || found.iter().all(|family| family.multiplicity == 1),
        budget,
    )
}

/// The same, with multiplicities that may be too high. `None` is rare then.
pub(super) fn uncounted_families(polynomials: &[Multi], budget: &Budget) -> Result<Option<Vec<Family>>> {
    by_mixing(polynomials, |_| true, budget)
}

fn by_mixing(
    polynomials: &[Multi],
    will_do: impl Fn(&[Family]) -> bool,
    budget: &Budget,
) -> Result<Option<Vec<Family>>> {
    for c in 0..3u32 {
        // Each is changed by multiples of the others in turn, which keeps the ideal.
        let mut mixed = polynomials.to_vec();
        for (k, other) in (2..mixed.len()).flat_map(|j| [(0, j), (1, j), (j, 1)]) {
            let weight = BigInt::from(c * (c + 2 + k as u32)).pow(other as u32);
            mixed[k] = mixed[k].clone().add_scaled(&weight, &mixed[other], budget)?;
        }
        if let Some(found) = by_pairs(&mixed, budget)?
            && will_do(&found)
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The zeros that the first polynomial shares with each other, with the multiplicities of the first pair. `None` if it
/// shares a factor with one, or if one is constant.
fn by_pairs(polynomials: &[Multi], budget: &Budget) -> Result<Option<Vec<Family>>> {
    if polynomials.iter().any(|p| p.degree() == 0) {
        return Ok(None);
    }
    // Only finitely many shears fail. They grow fast, because zeros on a grid spoil all the small ones.
    'shears: for shear in std::iter::successors(Some(BigInt::ZERO), |s| Some(3 - 3 * s)) {
        let y = Multi::difference(1, &0.into(), 2);
        let x = Multi::difference(0, &0.into(), 2).add_scaled(&-&shear, &y, budget)?;
        let rows = |p: &Multi| p.substitute(0, &x, &1.into(), budget)?.rows(1, budget);
        let sheared: Vec<Vec<Dense>> = polynomials.iter().map(rows).collect::<Result<_>>()?;
        let _memory = budget.charge(sheared.iter().flatten().map(Dense::bytes).sum())?;
        if sheared.iter().any(|p| p[p.len() - 1].degree() > 0) {
            continue;
        }
        let pair = |k: usize| {
            if sheared[0].len() >= sheared[k].len() { (&sheared[0], &sheared[k]) } else { (&sheared[k], &sheared[0]) }
        };
        let mut factors = Vec::new();
        for k in 1..sheared.len() {
            let projection = resultant(pair(k).0, pair(k).1, budget)?;
            factors = match k {
                _ if projection.is_zero() => return Ok(None),
                _ if projection.degree() == 0 => return Ok(Some(Vec::new())),
                1 => factors_of(projection, budget)?,
                _ => factors.iter().map(|(q, m)| Ok((gcd(q, &projection, budget)?, *m))).collect::<Result<_>>()?,
            };
        }
        let mut found = Vec::new();
        for k in 1..sheared.len() {
            let Some(lifted) = lift(pair(k).0, pair(k).1, factors.clone(), &shear, budget)? else { continue 'shears };
            found = if k == 1 { lifted } else { shared(&found, &lifted, budget)? };
        }
        return Ok(Some(found));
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
            let family = Family::new(here, vec![x, y, denominator], *multiplicity, budget)?;
            families.push(Family { is_over_first: *shear == BigInt::ZERO, ..family });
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

/// The points of the first families that are among the second, which have the same `t`: those with the same `y`.
fn shared(first: &[Family], second: &[Family], budget: &Budget) -> Result<Vec<Family>> {
    let mut families = Vec::new();
    for (a, b) in first.iter().flat_map(|a| second.iter().map(move |b| (a, b))) {
        let mut factor = gcd(&a.polynomial, &b.polynomial, budget)?;
        if factor.degree() > 0 {
            let cross = |a: &Family, b: &Family| a.numerators[1].mul(&b.denominator, budget);
            let difference = cross(a, b)?.sub(&cross(b, a)?, budget)?;
            if difference.divide(&factor, budget)?.is_none() {
                factor = gcd(&factor, &difference, budget)?;
            }
        }
        if factor.degree() > 0 {
            families.push(a.clone().restricted(factor, budget)?);
        }
    }
    Ok(families)
}
