//! Short coordinates for a family whose own have come through resultants, and are far longer than its points need.
//!
//! Over the derivative `q′` of the family's polynomial, numerators are about as long as `q` itself (Rouillier). They
//! are guessed from their images modulo primes, by Wang's rational reconstruction, and a division proves the guess.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::family::Family;
use super::point::Point;
use super::ring::{Ring, least};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::modular::{Field, Remainders, fields};
use crate::poly::dense::Dense;
use crate::univariate::residues::reduce;

/// A guess must be shorter than the modulus allows by so many bits, which makes a wrong one rare.
const MARGIN: u64 = 16;

/// The coefficients of all the numerators over `q′`. `None` for an unlucky prime.
fn image(family: &Family, slope: &Dense, field: Field, budget: &Budget) -> Result<Option<Vec<u32>>> {
    let q = reduce(&family.polynomial, field, budget)?;
    if q.last() == Some(&0) {
        return Ok(None);
    }
    let ring = Ring { field, budget };
    let Some(inverse) = ring.inverse_mod(reduce(&family.denominator, field, budget)?, &q)? else { return Ok(None) };
    let (factor, mut all) = (ring.mul_mod(&reduce(slope, field, budget)?, &inverse, &q)?, Vec::new());
    for (k, p) in family.numerators.iter().enumerate() {
        all.extend(ring.mul_mod(&reduce(p, field, budget)?, &factor, &q)?);
        all.resize((k + 1) * (q.len() - 1), 0);
    }
    Ok(Some(all))
}

/// Short fractions with these residues: their numerators, and their common denominator.
fn fractions(Remainders { values, modulus }: &Remainders, budget: &Budget) -> Result<Option<(Vec<BigInt>, BigInt)>> {
    let (most, mut common) = ((modulus.bits() / 2).saturating_sub(MARGIN), BigInt::one());
    let times = |value: &BigInt, common: &BigInt| least(&integer::mul(value, common, budget)?, modulus, budget);
    for value in values {
        let (mut high, mut low) = ((modulus.clone(), BigInt::ZERO), (times(value, &common)?, BigInt::one()));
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
    Ok(Some((values.iter().map(|value| times(value, &common)).collect::<Result<_>>()?, common)))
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
