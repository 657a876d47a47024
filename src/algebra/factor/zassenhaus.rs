//! Factors in one variable over the integers, by Zassenhaus's method: those modulo a prime are lifted to a high power
//! of it, and products of them are tried as divisors.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use crate::algebra::ring::{Residues, Ring, least};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::modular::fields;
use crate::poly::dense::Dense;
use crate::univariate::residues::reduce;

/// The primes that get a chance to show irreducibility, or to have fewer factors.
const PRIMES: usize = 6;
/// The work allowed for trying subsets, whose number is exponential. It covers all those of some 23 factors.
const SUBSET_EFFORT: usize = 50_000_000;

/// Factors whose product is `f`, which is primitive and square-free. They are irreducible, but for the last if the
/// subsets are too many.
pub(super) fn split(mut f: Dense, budget: &Budget) -> Result<Vec<Dense>> {
    let Some((ring, images)) = modular_factors(&f, budget)? else { return Ok(vec![f]) };
    // See `weights`. This is also more than Mignotte's bound on the coefficients of a candidate.
    let bits = f.bits() + 2 * (f.degree() as u64 + u64::from(f.degree().ilog2()) + 2) + 64;
    let _memory = budget.charge_each(6 * f.degree(), integer::bytes(2 * bits))?;
    let (lifted, modulus) = lift(&f, &images, bits, ring)?;
    let leading = f.coefficients()[f.degree()].clone();
    let mut open = Vec::from_iter(weights(&leading, &lifted, &modulus, budget)?.into_iter().zip(lifted));
    let (mut found, mut size) = (Vec::new(), 1);
    budget.attempt(SUBSET_EFFORT, || {
        while 2 * size <= open.len() {
            let (weights, mut chosen) = (Vec::from_iter(open.iter().map(|factor| factor.0)), Vec::new());
            let mut divides = |chosen: &[usize]| {
                let factors = Vec::from_iter(chosen.iter().map(|&i| open[i].1.clone()));
                let candidate = product(&leading, &factors, &modulus, budget)?.primitive(budget)?;
                let Some(quotient) = f.divide(&candidate, budget)? else { return Ok(false) };
                f = quotient;
                found.push(candidate);
                Ok(true)
            };
            if search(&weights, size, 0, &mut chosen, &mut divides, budget)? {
                chosen.iter().rev().for_each(|&i| drop(open.remove(i)));
            } else {
                size += 1;
            }
        }
        Ok(())
    })?;
    found.push(f);
    Ok(found)
}

/// The factors modulo the prime that has the fewest; `None` if `f` is seen to be irreducible. The degree of a factor
/// over the integers is a sum of their degrees for every prime (Musser).
fn modular_factors<'a>(f: &Dense, budget: &'a Budget) -> Result<Option<(Ring<'a>, Vec<Residues>)>> {
    let (d, mut tried) = (f.degree(), Vec::new());
    let mut possible = vec![true; d + 1];
    for field in fields() {
        if !possible[1..d].contains(&true) {
            return Ok(None);
        }
        if tried.len() == PRIMES {
            break;
        }
        let ring = Ring { field, budget };
        let Some(factors) = ring.factors(&reduce(f, field, budget)?)? else { continue };
        let mut sums = Vec::from_iter((0..=d).map(|k| k == 0));
        for degree in factors.iter().map(|g| g.len() - 1) {
            (degree..=d).rev().for_each(|k| sums[k] |= sums[k - degree]);
        }
        possible.iter_mut().zip(sums).for_each(|(possible, sum)| *possible &= sum);
        tried.push((ring, factors));
    }
    Ok(tried.into_iter().min_by_key(|(_, factors)| factors.len()))
}

/// `scale · Π factors`, for at least one factor.
fn product(scale: &BigInt, factors: &[Dense], modulus: &BigInt, budget: &Budget) -> Result<Dense> {
    let whole = match factors.split_at(factors.len() / 2) {
        ([], only) => only[0].scaled(scale, budget)?,
        (a, b) => product(scale, a, modulus, budget)?.mul(&product(&BigInt::one(), b, modulus, budget)?, budget)?,
    };
    whole.coefficients().iter().map(|a| least(a, modulus, budget)).collect::<Result<_>>().map(Dense::new)
}

/// The monic factors `gᵢ` modulo a power of the prime that has more than so many bits, and that power (Hensel). If
/// their product is short of `f` by `m·e`, the next digit of `gᵢ` is `e / (f/gᵢ)` modulo `gᵢ` and the prime.
fn lift(f: &Dense, images: &[Residues], bits: u64, ring: Ring) -> Result<(Vec<Dense>, BigInt)> {
    let Ring { field, budget } = ring;
    let (whole, dense) = (reduce(f, field, budget)?, |g: &Residues| Dense::new(g.iter().map(|&c| c.into()).collect()));
    let inverse = |g: &Residues| Ok(ring.inverse_mod(ring.div_rem(whole.clone(), g)?.0, g)?.expect("coprime factors"));
    let inverses: Vec<Residues> = images.iter().map(inverse).collect::<Result<_>>()?;
    let (mut lifted, mut modulus) = (Vec::from_iter(images.iter().map(dense)), BigInt::from(field.prime()));
    while modulus.bits() <= bits {
        let next = &modulus * field.prime();
        let missing = f.sub(&product(&f.coefficients()[f.degree()], &lifted, &next, budget)?, budget)?;
        let digits = missing.coefficients().iter().map(|a| integer::div(a, &modulus, budget));
        let error = reduce(&Dense::new(digits.collect::<Result<_>>()?), field, budget)?;
        for ((g, image), inverse) in lifted.iter_mut().zip(images).zip(&inverses) {
            *g = std::mem::take(g).add_scaled(&modulus, &dense(&ring.mul_mod(&error, inverse, image)?), budget)?;
        }
        modulus = next;
    }
    Ok((lifted, modulus))
}

/// For each factor `g`, the value of `f·g′/g` at 2 as a fraction of the modulus, in units of `2⁻⁶⁴`.
///
/// The logarithmic derivative of a product is a sum. For a factor over the integers the value is an integer of size at
/// most `d·4ᵈ‖f‖₂` in degree `d` (Mignotte), which is less than a unit. So the weights of its parts, which are each
/// rounded by less than a unit, cancel; those of another subset hardly ever do.
fn weights(leading: &BigInt, factors: &[Dense], modulus: &BigInt, budget: &Budget) -> Result<Vec<i64>> {
    let at_two = |g: &Dense| g.coefficients().iter().rev().fold(BigInt::ZERO, |sum, a| (sum << 1u32) + a);
    let values = Vec::from_iter(factors.iter().map(at_two));
    let weight = |(i, g): (usize, &Dense)| {
        let mut others = values[..i].iter().chain(&values[i + 1..]).chain([leading]);
        let times = |value: BigInt, other| least(&integer::mul(&value, other, budget)?, modulus, budget);
        let value = others.try_fold(at_two(&g.derivative(budget)?), times)?;
        Ok(integer::div(&(value << 64u32), modulus, budget)?.to_i64().expect("less than a half"))
    };
    factors.iter().enumerate().map(weight).collect()
}

/// Extends `chosen`, whose weights have this sum, to the first subset of this size that cancels and is accepted.
fn search(
    weights: &[i64],
    size: usize,
    sum: i64,
    chosen: &mut Vec<usize>,
    accept: &mut impl FnMut(&[usize]) -> Result<bool>,
    budget: &Budget,
) -> Result<bool> {
    budget.spend(5)?;
    if chosen.len() == size {
        return Ok(sum.unsigned_abs() <= size as u64 && accept(chosen)?);
    }
    for i in chosen.last().map_or(0, |last| last + 1)..=weights.len() + chosen.len() - size {
        chosen.push(i);
        if search(weights, size, sum.wrapping_add(weights[i]), chosen, accept, budget)? {
            return Ok(true);
        }
        chosen.pop();
    }
    Ok(false)
}
