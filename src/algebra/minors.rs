//! Minors of Jacobian matrices.

use std::collections::BTreeMap;

use crate::budget::Budget;
use crate::error::Result;
use crate::poly::multi::Multi;

pub(crate) fn gradient(p: &Multi, budget: &Budget) -> Result<Vec<Multi>> {
    (0..p.variables()).map(|v| p.derivative(v, budget)).collect()
}

/// The determinants of all the rows and as many of the columns, by those columns, ascending. Those that are zero are
/// left out. Each row expands the minors of the rows before it (Laplace).
pub(crate) fn maximal_minors(rows: &[Vec<Multi>], budget: &Budget) -> Result<BTreeMap<Vec<usize>, Multi>> {
    let n = rows[0][0].variables();
    let (mut minors, mut memory) = (BTreeMap::from([(Vec::new(), Multi::constant(1.into(), n))]), budget.charge(0)?);
    for row in rows {
        let mut larger: BTreeMap<Vec<usize>, Multi> = BTreeMap::new();
        for (columns, minor) in &minors {
            budget.spend(20 * row.len())?;
            for (column, entry) in row.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
                let Err(at) = columns.binary_search(&column) else { continue };
                let (key, term) = ([&columns[..at], &[column], &columns[at..]].concat(), minor.mul(entry, budget)?);
                memory.absorb(budget.charge(term.bytes())?);
                let sum = larger.remove(&key).unwrap_or(Multi::constant(0.into(), n));
                let sign = if (columns.len() - at) % 2 == 0 { 1 } else { -1 };
                larger.insert(key, sum.add_scaled(&sign.into(), &term, budget)?);
            }
        }
        larger.retain(|_, minor| !minor.is_zero());
        minors = larger;
    }
    Ok(minors)
}
