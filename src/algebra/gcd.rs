//! Greatest common divisors and square-free parts in several variables, by the method of Char, Geddes and Gonnet.
//!
//! One variable is given a large integer value `z`, the gcd of what is left is taken, and its digits in base `z` are
//! read as the coefficients in that variable.
//!
//! **Theorem.** Let `z ≥ 2‖a‖∞ + 2`, and let `G` be so made, with digits of size at most `z/2`. If its primitive part
//! `g` divides `a` and `b`, it is their gcd. For the gcd is `g·c`, and `c(z)` then divides the content of `G`, so it is
//! an integer of size at most `z/2`. Any coefficient of `a` in the other variables has its roots below `‖a‖∞ + 1`
//! (Cauchy). So the leading one of `c`, which divides that of `a`, does not vanish at `z`, and `c` has no other
//! variable. It is constant too, or else `|c(z)| > z/2`.
//!
//! For all but finitely many `z`, the images' gcd is that of `a` and `b` times a bounded integer, so a large `z` works.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::MAX_VARIABLES;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::integer;
use crate::poly::multi::Multi;
use crate::univariate;

/// A primitive gcd; zero if both are zero.
pub(crate) fn gcd(a: &Multi, b: &Multi, budget: &Budget) -> Result<Multi> {
    let n = a.variables();
    if a.is_zero() || b.is_zero() {
        return if a.is_zero() { b } else { a }.clone().primitive(budget);
    }
    if a.degree() == 0 || b.degree() == 0 {
        return Ok(Multi::constant(BigInt::one(), n));
    }
    budget.spend(a.bytes() + b.bytes())?;
    let used: Vec<usize> = (0..n).filter(|&v| a.degree_in(v) + b.degree_in(v) > 0).collect();
    if let [only] = used[..] {
        let common = univariate::gcd::gcd(&a.to_dense(budget)?, &b.to_dense(budget)?, budget)?;
        return Multi::from_dense(&common, only, n).primitive(budget);
    }
    if used.len() > MAX_VARIABLES {
        return Err(Error::Limit(format!("exact algebra is beyond the limit of {MAX_VARIABLES} variables")));
    }
    let variable = used.into_iter().min_by_key(|&v| a.degree_in(v).max(b.degree_in(v))).expect("a variable");
    let mut bits = a.bits().min(b.bits()) + 8;
    loop {
        // Not a power of two: coefficients that come from doubles are full of those, which would be common factors.
        let z: BigInt = integer::shl(&BigInt::one(), bits)? + 17;
        let (x, y) = (a.at(variable, &z.clone().into(), budget)?, b.at(variable, &z.clone().into(), budget)?);
        let _memory = budget.charge(x.bytes() + y.bytes())?;
        let content = integer::gcd(&x.content(budget)?, &y.content(budget)?, budget)?;
        let candidate = from_digits(&gcd(&x, &y, budget)?, &content, variable, &z, budget)?.primitive(budget)?;
        if candidate.degree() == 0 || a.divide(&candidate, budget)?.is_some() && b.divide(&candidate, budget)?.is_some()
        {
            return Ok(candidate);
        }
        bits += bits / 2 + 1;
    }
}

fn from_digits(image: &Multi, factor: &BigInt, variable: usize, z: &BigInt, budget: &Budget) -> Result<Multi> {
    let mut terms = Vec::new();
    for (power, a) in image.terms() {
        let (mut rest, mut exponent) = (integer::mul(a, factor, budget)?, 0);
        while !rest.is_zero() {
            let (quotient, mut digit) = integer::div_rem(&rest, z, budget)?;
            let carry = if (digit.magnitude() << 1u32) > *z.magnitude() { integer::sign(&digit) as i32 } else { 0 };
            digit -= z * carry;
            terms.push(Ok((power.with(variable, exponent), digit)));
            (rest, exponent) = (quotient + carry, exponent + 1);
        }
    }
    Multi::collect(image.variables(), terms, budget)
}

/// The primitive gcd of at least one polynomial.
pub(crate) fn common_factor(polynomials: &[Multi], budget: &Budget) -> Result<Multi> {
    let zero = Multi::constant(BigInt::ZERO, polynomials[0].variables());
    polynomials.iter().try_fold(zero, |common, p| gcd(&common, p, budget))
}

/// For a primitive divisor.
pub(crate) fn cofactor(p: &Multi, divisor: &Multi, budget: &Budget) -> Result<Multi> {
    if divisor.degree() == 0 {
        Ok(p.clone())
    } else {
        Ok(p.divide(divisor, budget)?.expect("a common divisor divides"))
    }
}

/// Without the factors that do not have this variable.
pub(crate) fn primitive_in(p: &Multi, variable: usize, budget: &Budget) -> Result<Multi> {
    cofactor(p, &common_factor(&p.coefficients_in(variable, budget)?, budget)?, budget)
}

/// A polynomial that is not zero, without every factor that it shares with another.
pub(crate) fn without_factors_of(mut p: Multi, other: &Multi, budget: &Budget) -> Result<Multi> {
    loop {
        let common = gcd(&p, other, budget)?;
        if common.degree() == 0 {
            return Ok(p);
        }
        p = cofactor(&p, &common, budget)?;
    }
}

/// The product of the distinct irreducible factors of a polynomial that is not zero. A factor that occurs `k` times
/// occurs `k − 1` times in the gcd of the polynomial and all its derivatives.
pub(crate) fn square_free_part(p: &Multi, budget: &Budget) -> Result<Multi> {
    let repeated =
        (0..p.variables()).try_fold(p.clone(), |common, v| gcd(&common, &p.derivative(v, budget)?, budget))?;
    cofactor(p, &repeated, budget)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    #[test]
    fn planted_factors_are_found() {
        let budget = &Budget::unlimited();
        seeded(150, |random| {
            let (n, bits) = (2 + random.below(3), 8 + random.below(60) as u64);
            let [a, b, common] = [(); 3].map(|()| {
                let degree = 1 + random.below(3);
                random.multi(n, degree, bits)
            });
            let product = |factors: &[&Multi]| {
                factors.iter().fold(Multi::constant(6.into(), n), |product, f| product.mul(f, budget).unwrap())
            };
            let found = gcd(&product(&[&a, &common]), &product(&[&b, &common]), budget).unwrap();
            assert_eq!(found, common.clone().primitive(budget).unwrap());
            let reduced = square_free_part(&product(&[&a, &common, &common]), budget).unwrap();
            assert_eq!(reduced.primitive(budget), product(&[&a, &common]).primitive(budget));
        });
    }

    #[test]
    fn a_factor_that_is_1_at_a_smaller_base_is_found() {
        let (budget, y) = (&Budget::unlimited(), Multi::difference(1, &3.into(), 2));
        for bits in 0..20 {
            let common = Multi::difference(0, &((1i64 << bits) + 16).into(), 2);
            let other =
                y.mul(&y, budget).unwrap().add_scaled(&1.into(), &Multi::constant(1.into(), 2), budget).unwrap();
            let [a, b] = [&y, &other].map(|p| p.mul(&common, budget).unwrap());
            assert_eq!(gcd(&a, &b, budget).unwrap(), common);
        }
    }
}
