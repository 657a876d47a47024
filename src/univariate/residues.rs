//! Polynomials modulo a prime.

use crate::budget::Budget;
use crate::error::Result;
use crate::number::lanes::{VectorPath, on_path};
use crate::number::modular::Field;
use crate::poly::dense::Dense;

pub(crate) fn reduce(p: &Dense, field: Field, budget: &Budget) -> Result<Vec<u32>> {
    p.coefficients().iter().map(|a| budget.spend(5 + a.bits() as usize / 8).map(|()| field.reduce(a))).collect()
}

/// Leaves the remainder, without leading zeros, in place of `a`. `digit` hears the quotient from its top down.
#[inline(always)]
pub(super) fn divide(
    a: &mut Vec<u32>,
    b: &[u32],
    mut digit: impl FnMut(u32),
    field: Field,
    budget: &Budget,
) -> Result<()> {
    let (&leading, lower) = b.split_last().expect("the divisor is not zero");
    let inverse = field.inverse(leading);
    while a.len() > lower.len() {
        let (top, start) = (field.mul(a.pop().unwrap_or(0), inverse), a.len() - lower.len());
        digit(top);
        if top != 0 {
            budget.spend(20 + lower.len())?;
            field.sub_scaled(&mut a[start..], top, lower);
        }
    }
    a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
    Ok(())
}

pub(super) fn divide_in_field(mut a: Vec<u32>, b: &[u32], field: Field, budget: &Budget) -> Result<Vec<u32>> {
    let mut quotient = Vec::new();
    on_path!(VectorPath::widest().1, _simd => divide(&mut a, b, |digit| quotient.push(digit), field, budget))?;
    quotient.reverse();
    Ok(quotient)
}

/// Euclid's algorithm. The leading coefficients of `a` and `b` are not zero, and nor is that of the result.
pub(super) fn gcd_in_field(mut a: Vec<u32>, mut b: Vec<u32>, field: Field, budget: &Budget) -> Result<Vec<u32>> {
    on_path!(VectorPath::widest().1, _simd => {
        while !b.is_empty() {
            divide(&mut a, &b, drop, field, budget)?;
            std::mem::swap(&mut a, &mut b);
        }
        Ok(a)
    })
}
