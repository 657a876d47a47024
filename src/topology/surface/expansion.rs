//! Exact Taylor expansions of a polynomial in two or three variables.

use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::integer;
use crate::poly::multi::Multi;

/// The coefficients at a point that are not zero, each with its exponents.
pub(super) fn taylor(p: &Multi, point: &[Dyadic], budget: &Budget) -> Result<Vec<([usize; 3], Dyadic)>> {
    let lengths = [0, 1, 2].map(|v| if v < point.len() { p.degree_in(v) + 1 } else { 1 });
    let (strides, count) = ([1, lengths[0], lengths[0] * lengths[1]], lengths.iter().product());
    let bits =
        p.bits() + p.degree() as u64 * point.iter().map(|x| x.mantissa.bits() + x.exponent.unsigned_abs()).sum::<u64>();
    let _memory = budget.charge_each(count, size_of::<Dyadic>() + integer::bytes(bits))?;
    let mut all = vec![Dyadic::default(); count];
    for (power, a) in p.terms() {
        all[power.factors().map(|(v, e)| strides[v] * e as usize).sum::<usize>()] = Dyadic::new(a.clone(), 0);
    }
    for (v, x) in point.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
        for foot in (0..count).filter(|k| k / strides[v] % lengths[v] == 0) {
            let place = |e: usize| foot + e * strides[v];
            let degree = (0..lengths[v]).rfind(|&e| !all[place(e)].is_zero()).unwrap_or(0);
            budget.spend(20 + degree * degree * (100 + integer::linear_cost(bits)))?;
            for e in (0..degree).flat_map(|pass| (pass..degree).rev()) {
                all[place(e)] = &all[place(e)] + &all[place(e + 1)].mul(x, budget)?;
            }
        }
    }
    let terms = all.into_iter().enumerate().filter(|(_, a)| !a.is_zero());
    Ok(terms.map(|(k, a)| ([0, 1, 2].map(|v| k / strides[v] % lengths[v]), a)).collect())
}
