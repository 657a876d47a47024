//! Short coordinates for a family whose own have come through resultants, and are far longer than its points need.
//!
//! Over the derivative `q′` of the family's polynomial, numerators are about as long as `q` itself (Rouillier). They
//! are guessed from their images modulo primes, by Wang's rational reconstruction, and a division proves the guess.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::family::Family;
use super::point::Point;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::modular::{Field, Remainders, fields};
use crate::poly::dense::Dense;
use crate::univariate::gcd::reduce;

/// A guess must be shorter than the modulus allows by so many bits, which makes a wrong one rare.
const MARGIN: u64 = 16;

/// `a·b` modulo `q`, whose leading coefficient is not zero.
fn product(a: &[u32], b: &[u32], q: &[u32], field: Field, budget: &Budget) -> Result<Vec<u32>> {
    let (n, mut all) = (q.len() - 1, vec![0; a.len() + b.len() + q.len()]);
    budget.spend(2 * all.len() * (20 + b.len() + n))?;
    for (k, &c) in a.iter().enumerate() {
        field.sub_scaled(&mut all[k..k + b.len()], field.sub(0, c), b);
    }
    let inverse = field.inverse(q[n]);
    for k in (n..all.len()).rev() {
        let digit = field.mul(all[k], inverse);
        field.sub_scaled(&mut all[k - n..=k], digit, q);
    }
    all.truncate(n);
    Ok(all)
}

/// `1/a` modulo `q`, if there is one, for an `a` of lower degree. Each pair is a remainder, and its multiple of `a`.
fn reciprocal(a: Vec<u32>, q: &[u32], field: Field, budget: &Budget) -> Result<Option<Vec<u32>>> {
    let (mut high, mut low) = ((q.to_vec(), vec![0; q.len()]), (a, vec![0; q.len()]));
    low.1[0] = 1;
    loop {
        let Some(degree) = low.0.iter().rposition(|&c| c != 0) else { return Ok(None) };
        let inverse = field.inverse(low.0[degree]);
        if degree == 0 {
            return Ok(Some(low.1.iter().map(|&c| field.mul(c, inverse)).collect()));
        }
        while let Some(shift) = high.0.iter().rposition(|&c| c != 0).and_then(|top| top.checked_sub(degree)) {
            budget.spend(50 + 4 * q.len())?;
            let digit = field.mul(high.0[shift + degree], inverse);
            field.sub_scaled(&mut high.0[shift..=shift + degree], digit, &low.0[..=degree]);
            field.sub_scaled(&mut high.1[shift..], digit, &low.1[..q.len() - shift]);
        }
        std::mem::swap(&mut high, &mut low);
    }
}

/// The coefficients of all the numerators over `q′`. `None` for an unlucky prime.
fn image(family: &Family, slope: &Dense, field: Field, budget: &Budget) -> Result<Option<Vec<u32>>> {
    let q = reduce(&family.polynomial, field, budget)?;
    if q.last() == Some(&0) {
        return Ok(None);
    }
    let times = |p: &Dense, factor: &[u32]| product(&reduce(p, field, budget)?, factor, &q, field, budget);
    let Some(inverse) = reciprocal(times(&family.denominator, &[1])?, &q, field, budget)? else { return Ok(None) };
    let factor = times(slope, &inverse)?;
    Ok(Some(family.numerators.iter().map(|p| times(p, &factor)).collect::<Result<Vec<_>>>()?.concat()))
}

/// Short fractions with these residues: their numerators, and their common denominator.
fn fractions(Remainders { values, modulus }: &Remainders, budget: &Budget) -> Result<Option<(Vec<BigInt>, BigInt)>> {
    let (most, mut common) = ((modulus.bits() / 2).saturating_sub(MARGIN), BigInt::one());
    let least = |value: &BigInt, common: &BigInt| {
        let rest = integer::div_rem(&integer::mul(value, common, budget)?, modulus, budget)?.1;
        let wraps = rest.bits() + 1 >= modulus.bits();
        Ok(if wraps { &rest - modulus * integer::sign(&rest) as i32 } else { rest })
    };
    for value in values {
        let (mut high, mut low) = ((modulus.clone(), BigInt::ZERO), (least(value, &common)?, BigInt::one()));
        while low.0.bits() > most {
            let (quotient, rest) = integer::div_rem(&high.0, &low.0, budget)?;
            let next = (rest, high.1 - integer::mul(&quotient, &low.1, budget)?);
            high = std::mem::replace(&mut low, next);
        }
        common = integer::mul(&common, &low.1, budget)?;
        if common.bits() > most || common.is_zero() {
            return Ok(None);
        }
    }
    Ok(Some((values.iter().map(|value| least(value, &common)).collect::<Result<_>>()?, common)))
}

/// The same point, with short coordinates if they are found before they would take more room than the present ones.
pub(super) fn shortened(point: Point, budget: &Budget) -> Result<Point> {
    let Family { polynomial: q, numerators, denominator, .. } = &*point.family;
    let (n, slope) = (q.degree(), q.derivative(budget)?);
    let room = numerators.iter().map(|p| p.bits() * (p.degree() as u64 + 1)).max().unwrap_or(0) / n as u64;
    let (mut known, mut next) = (Remainders::new(n * numerators.len()), 2 * q.bits() + 4 * MARGIN);
    let _memory = budget.charge_each(2 * known.values.len(), integer::bytes(4 * room))?;
    'primes: for field in fields() {
        if next > 2 * room {
            break;
        }
        let Some(image) = image(&point.family, &slope, field, budget)? else { continue };
        known.include(field, &image, budget)?;
        if known.modulus.bits() < next {
            continue;
        }
        next += next / 2;
        let Some((all, common)) = fractions(&known, budget)? else { continue };
        let (short, below) = (all.chunks(n).map(|part| Dense::new(part.to_vec())), slope.scaled(&common, budget)?);
        for (new, old) in short.clone().zip(numerators) {
            if new.mul(denominator, budget)?.sub(&old.mul(&below, budget)?, budget)?.divide(q, budget)?.is_none() {
                continue 'primes;
            }
        }
        let family = Family::new(q.clone(), short.chain([below]).collect(), point.multiplicity, budget)?;
        return Point::of(family, point.parameter, budget);
    }
    Ok(point)
}
