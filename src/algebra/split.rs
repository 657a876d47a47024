//! Takes the curves out of a zero set in three variables, such as that of a curve which lies in a surface.
//!
//! The resultants of the equations in one variable lie in their ideal. A factor that they all share holds the shadow
//! of every curve of zeros, but for lines along that variable. So each zero is on that factor, or is a zero of what is
//! left of the resultants without it. Beside a zero of the second kind the factor is a unit, so its multiplicity stays.

use super::clear::is_clear;
use super::eliminate::resultant_in;
use super::gcd::{cofactor, common_factor, square_free_part, without_factors_of};
use super::groebner;
use super::minors::{gradient, maximal_minors};
use super::point::Located;
use super::variety::{RealPoints, as_a_whole, keep_if};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;

/// Polynomials of the ideal without one variable, none of them zero.
fn without(equations: &[Multi], v: usize, budget: &Budget) -> Result<Vec<Multi>> {
    let (with, mut found): (Vec<Multi>, Vec<Multi>) = equations.iter().cloned().partition(|p| p.degree_in(v) > 0);
    for (k, f) in with.iter().enumerate() {
        for g in &with[..k] {
            found.push(resultant_in(v, f, g, budget)?);
        }
    }
    found.retain(|p| !p.is_zero());
    Ok(found)
}

/// The zeros in the box are those on the factor, and those of the rest.
struct Split {
    /// Square-free. Parts of it that have no zero in the box, such as the weights of a surface, are left out.
    factor: Multi,
    rest: Vec<Multi>,
}

/// The split by the shadow along one variable, if it has a curve.
fn split(equations: &[Multi], v: usize, cell: &[Interval], budget: &Budget) -> Result<Option<Split>> {
    let all = without(equations, v, budget)?;
    let common = if all.is_empty() { return Ok(None) } else { common_factor(&all, budget)? };
    if common.degree() == 0 {
        return Ok(None);
    }
    let mut slanted = square_free_part(&common, budget)?;
    let rest = all.into_iter().map(|p| without_factors_of(p, &slanted, budget)).collect::<Result<_>>()?;
    let (mut parts, mut factor) = (Vec::new(), Multi::constant(1.into(), 3));
    for w in [(v + 1) % 3, (v + 2) % 3] {
        parts.push(common_factor(&slanted.coefficients_in(w, budget)?, budget)?);
        slanted = cofactor(&slanted, &parts[parts.len() - 1], budget)?;
    }
    for part in parts.into_iter().chain([slanted]) {
        if !is_clear(std::slice::from_ref(&part), cell, budget)? {
            factor = factor.mul(&part, budget)?;
        }
    }
    Ok(Some(Split { factor, rest }))
}

/// For three equations in three variables whose complex zeros have a curve. `None` if they have none, or it stays
/// undecided.
///
/// The zeros on the factors of all shadows are that curve and few others. Each of the others is off some first factor.
pub(super) fn by_shadows(
    equations: &[Multi],
    weight: &Multi,
    cell: &[Interval],
    budget: &Budget,
) -> Result<Option<RealPoints>> {
    if common_factor(equations, budget)?.degree() > 0 {
        return Ok(None);
    }
    let splits = (0..3).filter_map(|v| split(equations, v, cell, budget).transpose()).collect::<Result<Vec<_>>>()?;
    if splits.iter().any(|split| split.factor.degree() == 0) {
        let rests = splits.into_iter().filter(|split| split.factor.degree() == 0).flat_map(|split| split.rest);
        return as_a_whole(equations.iter().cloned().chain(rests).collect(), weight, cell, budget);
    } else if splits.len() < 2 {
        return Ok(None);
    }
    let (mut on_factors, mut found) = (equations.to_vec(), RealPoints::default());
    for Split { factor, rest } in splits {
        if !is_clear(&rest, cell, budget)? {
            let Some(off) = as_a_whole([&on_factors[..], &rest].concat(), weight, cell, budget)? else {
                return Ok(None);
            };
            found.isolated.extend(keep_if(off.isolated, |point| Ok(point.sign(&factor, budget)?.is_ne()))?);
            found.add_continuum(off.continuum);
        }
        on_factors.push(factor);
    }
    let generators = [groebner::basis(&on_factors, budget)?, on_factors.split_off(3)].concat();
    let is_crossed = found.continuum.is_some();
    let Some(curve) = as_a_whole(generators, weight, cell, budget)? else { return Ok(None) };
    found.isolated.extend(curve.isolated);
    found.add_continuum(curve.continuum);
    // More equations can lower a multiplicity, but not one of 1 or 0. They can also hide a curve through a point.
    let rows: Vec<_> = equations.iter().map(|p| gradient(p, budget)).collect::<Result<_>>()?;
    let determinant = Vec::from_iter(maximal_minors(&rows, budget)?.into_values());
    for point in found.isolated.iter_mut().filter(|point| point.multiplicity > 0 || is_crossed) {
        if point.are_zero(&determinant, budget)? {
            return Ok(None);
        }
    }
    Ok(Some(found))
}
