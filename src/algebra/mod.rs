//! Exact algebra in several variables: the top rung of the ladder. Everything here is proven over the rationals.

mod arcs;
mod clear;
pub(crate) mod contact;
pub(crate) mod curve;
mod eliminate;
pub(crate) mod factor;
pub(crate) mod family;
mod fibre;
pub(crate) mod flat;
pub(crate) mod gcd;
pub(crate) mod groebner;
pub(crate) mod lift;
pub(crate) mod local;
pub(crate) mod minors;
mod packing;
pub(crate) mod parametrised;
mod plane;
pub(crate) mod point;
mod quotient;
pub(crate) mod resultant;
mod ring;
mod rur;
mod shorten;
pub(crate) mod space;
mod split;
mod tangents;
pub(crate) mod variety;
pub(crate) mod window;

use num_bigint::BigInt;

use self::family::Family;
use self::point::Point;
use self::quotient::Quotient;
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::dense::Dense;
use crate::poly::multi::Multi;

/// The most variables that may be left once linear equations are used up. A gcd recurses once for each.
const MAX_VARIABLES: usize = 48;

/// The real common zeros of polynomials in `n` variables; `None` if the complex ones are infinitely many.
pub(crate) fn real_zeros(polynomials: Vec<Multi>, n: usize, budget: &Budget) -> Result<Option<Vec<Point>>> {
    let Some(families) = budget.scope(|| families(polynomials, n, budget))? else { return Ok(None) };
    let mut points = Vec::new();
    for family in families {
        points.extend(Point::all_of(family, budget)?);
    }
    Ok(Some(points))
}

/// A variable that a linear equation has given as `numerator / denominator`, in those that were left.
struct Eliminated {
    variable: usize,
    numerator: Multi,
    denominator: BigInt,
}

/// Linear equations are used up first. That changes no multiplicity, since the quotient algebra stays the same.
fn families(mut polynomials: Vec<Multi>, mut n: usize, budget: &Budget) -> Result<Option<Vec<Family>>> {
    // Reduced among themselves, they bring fewer variables into the others.
    let is_linear = |p: &mut Multi| p.degree() == 1 && n <= MAX_VARIABLES;
    let linear: Vec<Multi> = polynomials.extract_if(.., is_linear).collect();
    polynomials.extend(if linear.len() > 1 { groebner::basis(&linear, budget)? } else { linear });
    let mut eliminated = Vec::new();
    loop {
        polynomials.retain(|p| !p.is_zero());
        polynomials.sort_by_key(|p| (p.degree(), p.terms().len()));
        match polynomials.first().map(Multi::degree) {
            Some(0) => return Ok(Some(Vec::new())),
            Some(1) => eliminated.push(eliminate(&mut polynomials, budget)?),
            _ => break,
        }
        n -= 1;
    }
    let _memory = budget.charge(polynomials.iter().map(Multi::bytes).sum())?;
    let Some(mut found) = nonlinear_families(&polynomials, n, budget)? else { return Ok(None) };
    for family in &mut found {
        for Eliminated { variable, numerator, denominator } in eliminated.iter().rev() {
            let mut value = numerator.compose(&family.numerators, &family.denominator, budget)?;
            if numerator.degree() == 0 {
                value = value.mul(&family.denominator, budget)?;
            }
            family.insert(*variable, value, denominator, budget)?;
        }
    }
    Ok(Some(found))
}

/// Uses the first polynomial, which is linear, to remove the variable that has the least degree in the others.
fn eliminate(polynomials: &mut Vec<Multi>, budget: &Budget) -> Result<Eliminated> {
    let linear = polynomials.remove(0);
    budget.spend(linear.terms().len() * polynomials.iter().map(|p| p.terms().len()).sum::<usize>())?;
    let variables = linear.terms().iter().filter_map(|(power, a)| Some((power.factors().next()?.0, a)));
    let degrees = |v: usize| polynomials.iter().map(|p| p.degree_in(v)).sum::<usize>();
    let (variable, slope) = variables.min_by_key(|&(v, _)| degrees(v)).expect("a linear term");
    let (numerator, denominator) = (linear.at(variable, &0.into(), budget)?, -slope);
    let others: Vec<_> = (0..linear.variables()).filter(|&v| v != variable).map(Some).collect();
    for p in polynomials {
        *p = p.substitute(variable, &numerator, &denominator, budget)?.renamed(&others, budget)?.primitive(budget)?;
    }
    Ok(Eliminated { variable, numerator: numerator.renamed(&others, budget)?, denominator })
}

fn nonlinear_families(polynomials: &[Multi], n: usize, budget: &Budget) -> Result<Option<Vec<Family>>> {
    match n {
        0 => return Ok(Some(vec![Family::on_line(Dense::new(vec![0.into(), 1.into()]), &[], 1, budget)?])),
        _ if polynomials.is_empty() => return Ok(None),
        1 => {
            let common = gcd::common_factor(polynomials, budget)?.to_dense(budget)?;
            let factors = if common.degree() == 0 { Vec::new() } else { plane::factors_of(common, budget)? };
            let families = factors.into_iter().map(|(q, m)| Family::on_line(q, &[None], m, budget));
            return families.collect::<Result<_>>().map(Some);
        }
        2 if gcd::common_factor(polynomials, budget)?.degree() > 0 => return Ok(None),
        2 => {
            if let Some(found) = plane::families(polynomials, budget)? {
                return Ok(Some(found));
            }
        }
        _ => {}
    }
    let basis = groebner::basis(polynomials, budget)?;
    if basis[0].degree() == 0 {
        return Ok(Some(Vec::new()));
    }
    Quotient::new(&basis, n, budget)?.map(|quotient| rur::families(&quotient, n, budget)).transpose()
}
