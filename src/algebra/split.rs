//! Takes the curves out of a zero set in three variables, such as that of a curve which lies in a surface.
//!
//! The resultants of the equations in one variable lie in their ideal. A factor that they all share holds the shadow
//! of every curve of zeros, but for lines along that variable. So each zero is on that factor, or is a zero of what is
//! left of the resultants without it. Beside a zero of the second kind the factor is a unit, so its multiplicity stays.

use super::gcd::{cofactor, common_factor, gcd, square_free_part};
use super::minors::{gradient, maximal_minors};
use super::point::Located;
use super::space::resultant_in_last;
use super::variety::{RealPoints, as_a_whole, keep_if};
use super::{groebner, real_zeros};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;

/// The zeros are those on the factor, and those of the rest.
struct Split {
    /// Square-free and not constant. It lacks one variable, and so does the rest.
    factor: Multi,
    /// They have no common factor.
    rest: Vec<Multi>,
}

/// Polynomials of the ideal without one variable, none of them zero.
fn without(equations: &[Multi], v: usize, budget: &Budget) -> Result<Vec<Multi>> {
    let (order, mut back) = ([(v + 1) % 3, (v + 2) % 3, v].map(Some), [Some(0), Some(1), None]);
    back.rotate_right((v + 1) % 3);
    let (with, mut found): (Vec<Multi>, Vec<Multi>) = equations.iter().cloned().partition(|p| p.degree_in(v) > 0);
    for (k, f) in with.iter().enumerate() {
        for g in &with[..k] {
            let pair = [f.renamed(&order, budget)?, g.renamed(&order, budget)?];
            found.push(resultant_in_last(&pair, budget)?.renamed(&back, budget)?);
        }
    }
    found.retain(|p| !p.is_zero());
    Ok(found)
}

/// The split by the shadow along one variable, if it has a curve.
fn split(equations: &[Multi], v: usize, budget: &Budget) -> Result<Option<Split>> {
    let mut rest = without(equations, v, budget)?;
    let common = if rest.is_empty() { return Ok(None) } else { common_factor(&rest, budget)? };
    if common.degree() == 0 {
        return Ok(None);
    }
    let factor = square_free_part(&common, budget)?;
    for p in &mut rest {
        loop {
            let shared = gcd(p, &factor, budget)?;
            if shared.degree() == 0 {
                break;
            }
            *p = cofactor(p, &shared, budget)?;
        }
    }
    Ok(Some(Split { factor, rest }))
}

/// For three equations in three variables whose zeros have a curve. `None` if they have none, or it stays undecided.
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
    let splits: Vec<_> = (0..3)
        .filter_map(|v| split(equations, v, budget).transpose().map(|split| split.map(|split| (v, split))))
        .collect::<Result<_>>()?;
    if splits.len() < 2 {
        return Ok(None);
    }
    let (mut on_factors, mut found) = (equations.to_vec(), RealPoints::default());
    for (v, Split { factor, rest }) in splits {
        // Most often the rest has no zero over the box, which two variables show more cheaply.
        let (others, mut flat) = (Vec::from_iter((0..3).filter(|&k| k != v).map(Some)), cell.to_vec());
        flat.remove(v);
        let shadow = rest.iter().map(|p| p.renamed(&others, budget)).collect::<Result<_>>()?;
        let mut is_met = false;
        for mut point in real_zeros(shadow, 2, budget)?.expect("no common factor") {
            is_met = is_met
                || point.place(&flat, budget)?.is_some()
                    && point.sign(&factor.renamed(&others, budget)?, budget)?.is_ne();
        }
        if is_met {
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
