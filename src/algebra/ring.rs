//! Polynomials in one variable modulo a prime, and their irreducible factors, by the method of Cantor and Zassenhaus.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::modular::Field;

/// Ascending coefficients. In a divisor, the last is not zero.
pub(super) type Residues = Vec<u32>;

/// The residue of least magnitude.
pub(super) fn least(a: &BigInt, modulus: &BigInt, budget: &Budget) -> Result<BigInt> {
    let rest = integer::div_rem(a, modulus, budget)?.1;
    Ok(if rest.magnitude() << 1u32 > *modulus.magnitude() { &rest - modulus * rest.signum() } else { rest })
}

#[derive(Clone, Copy)]
pub(super) struct Ring<'a> {
    pub field: Field,
    pub budget: &'a Budget<'a>,
}

impl Ring<'_> {
    /// `target −= a·b`.
    pub fn sub_product(self, target: &mut Residues, a: &[u32], b: &[u32]) -> Result<()> {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        for (k, &factor) in short.iter().enumerate() {
            self.budget.spend(10 + long.len())?;
            target.resize(target.len().max(k + long.len()), 0);
            self.field.sub_scaled(&mut target[k..], factor, long);
        }
        Ok(())
    }

    pub fn scaled(self, a: &[u32], factor: u32) -> Residues {
        a.iter().map(|&a| self.field.mul(a, factor)).collect()
    }

    pub fn monic(self, a: &[u32]) -> Residues {
        self.scaled(a, self.field.inverse(a[a.len() - 1]))
    }

    pub fn derivative(self, a: &[u32]) -> Residues {
        a.iter().zip(0..).skip(1).map(|(&a, k)| self.field.mul(a, k)).collect()
    }

    /// The quotient, and the remainder without leading zeros.
    pub fn div_rem(self, mut a: Residues, b: &[u32]) -> Result<(Residues, Residues)> {
        let (&leading, lower) = b.split_last().expect("the divisor is not zero");
        let (inverse, mut quotient) = (self.field.inverse(leading), vec![0; a.len().saturating_sub(lower.len())]);
        for (k, digit) in quotient.iter_mut().enumerate().rev() {
            self.budget.spend(20 + lower.len())?;
            *digit = self.field.mul(a.pop().expect("a coefficient"), inverse);
            self.field.sub_scaled(&mut a[k..], *digit, lower);
        }
        a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
        Ok((quotient, a))
    }

    pub fn mul_mod(self, a: &[u32], b: &[u32], modulus: &[u32]) -> Result<Residues> {
        let mut product = Vec::with_capacity(a.len() + b.len());
        self.sub_product(&mut product, a, b)?;
        product.iter_mut().for_each(|c| *c = self.field.sub(0, *c));
        Ok(self.div_rem(product, modulus)?.1)
    }

    fn pow_mod(self, base: &[u32], exponent: u32, modulus: &[u32]) -> Result<Residues> {
        (0..=exponent.ilog2()).rev().try_fold(vec![1], |power, bit| {
            let square = self.mul_mod(&power, &power, modulus)?;
            if exponent >> bit & 1 == 1 { self.mul_mod(&square, base, modulus) } else { Ok(square) }
        })
    }

    /// The monic gcd of `a` and a modulus, and what `a` must be multiplied by to be congruent to it (Euclid).
    fn gcd(self, a: Residues, modulus: &[u32]) -> Result<(Residues, Residues)> {
        let (mut r, mut s, mut x, mut y) = (modulus.to_vec(), self.div_rem(a, modulus)?.1, Vec::new(), vec![1]);
        while !s.is_empty() {
            let (quotient, remainder) = self.div_rem(r, &s)?;
            self.sub_product(&mut x, &quotient, &y)?;
            (r, s, x, y) = (s, remainder, y, x);
        }
        Ok((self.monic(&r), self.scaled(&x, self.field.inverse(r[r.len() - 1]))))
    }

    pub fn inverse_mod(self, a: Residues, modulus: &[u32]) -> Result<Option<Residues>> {
        self.gcd(a, modulus).map(|(common, inverse)| (common.len() == 1).then_some(inverse))
    }

    /// `a − c·xᵏ`.
    fn less(self, mut a: Residues, c: u32, k: usize) -> Residues {
        a.resize(a.len().max(k + 1), 0);
        a[k] = self.field.sub(a[k], c);
        a
    }

    /// The monic irreducible factors; `None` if one is repeated or the leading coefficient vanishes.
    ///
    /// Modulo `p`, those whose degree divides `k` are the factors of `x^(pᵏ) − x`. Raising to the `p`-th power is
    /// linear, so a table of the `x^(pi)` does it.
    pub fn factors(self, f: &[u32]) -> Result<Option<Vec<Residues>>> {
        if f.last() == Some(&0) || self.inverse_mod(self.derivative(f), f)?.is_none() {
            return Ok(None);
        }
        let _memory = self.budget.charge_each(f.len(), 16 * f.len())?;
        let (step, mut table) = (self.pow_mod(&[0, 1], self.field.prime(), f)?, vec![vec![1]]);
        for i in 1..f.len() - 1 {
            table.push(self.mul_mod(&table[i - 1], &step, f)?);
        }
        let (mut rest, mut conjugates, mut found) = (self.monic(f), vec![vec![0, 1]], Vec::new());
        while 2 * conjugates.len() < rest.len() {
            let mut next = Vec::new();
            for (&c, row) in conjugates[conjugates.len() - 1].iter().zip(&table) {
                self.sub_product(&mut next, &[self.field.sub(0, c)], row)?;
            }
            let part = self.gcd(self.less(next.clone(), 1, 1), &rest)?.0;
            rest = self.div_rem(rest, &part)?.0;
            found.extend(self.of_equal_degree(part, &conjugates)?);
            conjugates.push(next);
        }
        found.extend((rest.len() > 1).then_some(rest));
        Ok(Some(found))
    }

    /// Splits a product of factors of degree `k`, given the `x^(pⁱ)` for `i < k`. Modulo a factor `g`, the product of
    /// the `x^(pⁱ) − c` is the number `±g(c)`, and Euler's criterion parts the squares among these from the others.
    fn of_equal_degree(self, product: Residues, conjugates: &[Residues]) -> Result<Vec<Residues>> {
        let (mut open, mut found, mut c) = (vec![product], Vec::new(), 0);
        while let Some(part) = open.pop() {
            if part.len() <= conjugates.len() + 1 {
                found.extend((part.len() > 1).then_some(part));
                continue;
            }
            c = self.field.mul_add(c, 1, 1);
            let times = |norm: Residues, x: &Residues| self.mul_mod(&norm, &self.less(x.clone(), c, 0), &part);
            let sign = self.pow_mod(&conjugates.iter().try_fold(vec![1], times)?, self.field.prime() / 2, &part)?;
            let squares = self.gcd(self.less(sign, 1, 0), &part)?.0;
            open.extend([self.div_rem(part, &squares)?.0, squares]);
        }
        Ok(found)
    }
}
