//! Resultants of polynomials in three variables.

use super::packing::Places;
use super::resultant::{resultant, subresultant};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::check_degree;
use crate::poly::dense::Dense;
use crate::poly::multi::Multi;

/// The resultant in the last of three variables, in which one of them is not constant.
pub(super) fn resultant_in_last(pair: &[Multi; 2], budget: &Budget) -> Result<Multi> {
    by_packing(pair, |f, g| Ok(vec![resultant(f, g, budget)?]), budget)?.remove(0).primitive(budget)
}

/// The two coefficients of the first subresultant in the last variable, in which neither is constant.
pub(super) fn first_subresultant(pair: &[Multi; 2], budget: &Budget) -> Result<Vec<Multi>> {
    let ordered = |f: &[Dense], g: &[Dense]| {
        if f.len() >= g.len() { subresultant(f, g, 1, budget) } else { subresultant(g, f, 1, budget) }
    };
    by_packing(pair, ordered, budget)
}

/// Minors of the Sylvester matrix in the last variable. Their degree in the first is below some `k`, so the second
/// variable can stand as the `k`-th power of that (Kronecker).
fn by_packing(
    [f, g]: &[Multi; 2],
    minors: impl Fn(&[Dense], &[Dense]) -> Result<Vec<Dense>>,
    budget: &Budget,
) -> Result<Vec<Multi>> {
    let by_rows = f.degree_in(0) * g.degree_in(2) + g.degree_in(0) * f.degree_in(2);
    let k = (f.degree() * g.degree()).min(by_rows).max(f.degree_in(0)).max(g.degree_in(0)) + 1;
    check_degree(k.saturating_mul(f.degree().max(g.degree())))?;
    let places = Places { variables: 2, base: k };
    let rows = |p: &Multi| -> Result<Vec<Dense>> {
        p.coefficients_in(2, budget)?.iter().map(|part| places.pack(part, budget)).collect()
    };
    let unpacked = |p: &Dense| places.unpack(p.coefficients().iter().enumerate(), budget);
    minors(&rows(f)?, &rows(g)?)?.iter().map(unpacked).collect()
}

/// The same in any of the three variables, which all stay.
pub(super) fn resultant_in(v: usize, f: &Multi, g: &Multi, budget: &Budget) -> Result<Multi> {
    let (order, mut back) = ([(v + 1) % 3, (v + 2) % 3, v].map(Some), [Some(0), Some(1), None]);
    back.rotate_right((v + 1) % 3);
    resultant_in_last(&[f.renamed(&order, budget)?, g.renamed(&order, budget)?], budget)?.renamed(&back, budget)
}
