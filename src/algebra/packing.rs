//! Kronecker's substitution: a polynomial in several variables as one in a single variable, and back.

use num_bigint::BigInt;

use crate::budget::Budget;
use crate::error::Result;
use crate::poly::dense::Dense;
use crate::poly::multi::{Multi, Power};

/// Numbers the monomials: the exponents are the digits, the first variable's lowest. Only the last may reach the base.
#[derive(Clone, Copy)]
pub(super) struct Places {
    pub variables: usize,
    pub base: usize,
}

impl Places {
    /// Of the monomials with all exponents below the base.
    pub fn count(self) -> usize {
        self.base.saturating_pow(self.variables as u32)
    }

    pub fn of(self, power: &Power) -> usize {
        power.factors().map(|(v, e)| self.base.pow(v as u32) * e as usize).sum()
    }

    pub fn power(self, place: usize) -> Power {
        let digit = |v: usize| match place / self.base.pow(v as u32) {
            rest if v + 1 == self.variables => rest as u32,
            rest => (rest % self.base) as u32,
        };
        (0..self.variables).map(digit).collect()
    }

    pub fn pack(self, p: &Multi, budget: &Budget) -> Result<Dense> {
        let length = p.terms().iter().map(|(power, _)| self.of(power) + 1).max().unwrap_or(0);
        let _memory = budget.charge(p.bytes() + length * size_of::<BigInt>())?;
        budget.spend(p.bytes() + length)?;
        let mut coefficients = vec![BigInt::ZERO; length];
        p.terms().iter().for_each(|(power, a)| coefficients[self.of(power)].clone_from(a));
        Ok(Dense::new(coefficients))
    }

    pub fn unpack<'a>(self, terms: impl Iterator<Item = (usize, &'a BigInt)>, budget: &Budget) -> Result<Multi> {
        let terms = terms.filter(|(_, a)| a.bits() > 0).map(|(place, a)| Ok((self.power(place), a.clone())));
        Multi::collect(self.variables, terms, budget)
    }
}
