//! Square-free factors over the integers or the Gaussian integers: Yun's algorithm modulo primes, with no long product
//! or quotient of polynomials.

use num_bigint::BigInt;
use num_traits::Signed;

use super::residues::{divide_in_field, gcd_in_field, reduce};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::modular::{Field, Remainders, fields};
use crate::poly::dense::Dense;

/// Polynomials, as their real and perhaps their imaginary part, with their multiplicities.
pub(crate) type Factors = Vec<(Vec<Dense>, usize)>;

/// A polynomial over a field, with its multiplicity.
type Power = (Vec<u32>, usize);

fn derivative(a: &[u32], field: Field) -> Vec<u32> {
    a.iter().zip(0..).skip(1).map(|(&a, k)| field.mul(a, k)).collect()
}

/// The degree of `gcd(a, a′)` and, if that is positive, the factors of `a`, each led by the same coefficient as it.
fn yun(a: Vec<u32>, field: Field, budget: &Budget) -> Result<(usize, Vec<Power>)> {
    let (leading, slope) = (a[a.len() - 1], derivative(&a, field));
    let common = gcd_in_field(a.clone(), slope.clone(), field, budget)?;
    let mut factors = Vec::new();
    if common.len() > 1 {
        let over = |a: Vec<u32>, factor: &[u32]| divide_in_field(a, factor, field, budget);
        let (mut rest, mut partner) = (over(a, &common)?, over(slope, &common)?);
        for multiplicity in 1.. {
            budget.spend(100 + 5 * rest.len())?;
            partner.iter_mut().zip(derivative(&rest, field)).for_each(|(a, b)| *a = field.sub(*a, b));
            partner.truncate(partner.iter().rposition(|&a| a != 0).map_or(0, |last| last + 1));
            let factor = gcd_in_field(rest.clone(), partner.clone(), field, budget)?;
            if factor.len() > 1 {
                let scale = field.mul(leading, field.inverse(factor[factor.len() - 1]));
                factors.push((factor.iter().map(|&a| field.mul(a, scale)).collect(), multiplicity));
            }
            if partner.is_empty() {
                break;
            }
            (rest, partner) = (over(rest, &factor)?, over(partner, &factor)?);
        }
    }
    Ok((common.len() - 1, factors))
}

/// A square root of −1, if the field has one.
fn imaginary_unit(field: Field) -> Option<u32> {
    let minus_one = field.sub(0, 1);
    let powers = (2..).map(|base| field.pow(base, u64::from(minus_one / 4)));
    powers.take_while(|_| minus_one.is_multiple_of(4)).find(|&root| field.mul(root, root) == minus_one)
}

/// The factors modulo one prime.
struct Image {
    /// The number of roots, less the number of distinct ones.
    repeated: usize,
    /// The number of coefficients, and the multiplicity, of each factor.
    shape: Vec<(usize, usize)>,
    /// Part by part, and in each factor by factor.
    residues: Vec<u32>,
}

/// `None` if the prime does not serve. A Gaussian integer has an image for each square root of −1.
fn image(parts: &[&Dense], field: Field, budget: &Budget) -> Result<Option<Image>> {
    let Some(unit) = (if parts.len() == 1 { Some(0) } else { imaginary_unit(field) }) else { return Ok(None) };
    let re = reduce(parts[0], field, budget)?;
    let im = parts.get(1).map_or(Ok(Vec::new()), |im| reduce(im, field, budget))?;
    if re.last() == Some(&0) {
        return Ok(None);
    }
    let with = |unit: u32| {
        let mut a = re.clone();
        field.sub_scaled(&mut a, field.sub(0, unit), &im);
        let (repeated, factors) = yun(a, field, budget)?;
        let shape = factors.iter().map(|(factor, multiplicity)| (factor.len(), *multiplicity)).collect();
        Ok(Image { repeated, shape, residues: factors.into_iter().flat_map(|factor| factor.0).collect() })
    };
    let mut first = with(unit)?;
    if parts.len() > 1 && first.repeated > 0 {
        let second = with(field.sub(0, unit))?;
        if first.shape != second.shape {
            return Ok(None);
        }
        let [half, over_two_units] = [2, field.mul(2, unit)].map(|x| field.inverse(x));
        let pairs = || first.residues.iter().zip(&second.residues);
        let re = pairs().map(|(&a, &b)| field.mul(field.mul_add(a, 1, b), half));
        first.residues = re.chain(pairs().map(|(&a, &b)| field.mul(field.sub(a, b), over_two_units))).collect();
    }
    Ok(Some(first))
}

/// A bound on the number of repeated roots from one prime, which is nearly always that number.
pub(crate) fn repeated_roots(p: &Dense, budget: &Budget) -> Result<usize> {
    let _memory = budget.charge_each(p.degree(), 16)?;
    for field in fields() {
        let a = reduce(p, field, budget)?;
        if a.last() != Some(&0) {
            return Ok(gcd_in_field(derivative(&a, field), a, field, budget)?.len() - 1);
        }
    }
    Err(integer::too_long())
}

/// Square-free, coprime factors of a polynomial that is not constant and has a real leading coefficient `c`; theirs are
/// real too. `None` if it is square-free itself.
///
/// A prime can only merge roots, so those with the fewest repeated ones are kept. Modulo their product, the candidates
/// `fₘ` with leading coefficients `cₘ` are square-free and coprime, and so they are over the rationals. There also
/// `c·Π fₘᵐ ≡ p·Π cₘᵐ`, which is an equation once the modulus exceeds the sizes of both sides together.
pub(crate) fn factors(parts: &[&Dense], budget: &Budget) -> Result<Option<Factors>> {
    let bits = parts.iter().map(|part| part.bits()).max().unwrap_or(0);
    let _memory = budget.charge_each(parts.len() * (parts[0].degree() + 1), 32 + integer::bytes(3 * bits))?;
    let (mut known, mut needed): (Option<(Image, Remainders)>, _) = (None, 0);
    for field in fields() {
        let Some(image) = image(parts, field, budget)? else { continue };
        if image.repeated == 0 {
            return Ok(None);
        }
        let residues = image.residues.clone();
        let (first, lifted) = match &mut known {
            Some(known) if known.0.shape == image.shape => known,
            Some(known) if known.0.repeated < image.repeated => continue,
            _ => (needed = 0, known.insert((image, Remainders::new(residues.len())))).1,
        };
        if lifted.include(field, &residues, budget)? {
            needed = 0;
        }
        let reached = lifted.modulus.bits();
        if reached < needed || lifted.values.iter().any(|a| a.bits() + 8 > reached) {
            continue;
        }
        let (mut candidates, mut start, mut product, mut size) = (Vec::new(), 0, BigInt::from(1), 0);
        for &(length, multiplicity) in &first.shape {
            let own = lifted.values.chunks(residues.len() / parts.len()).flat_map(|part| &part[start..][..length]);
            let mut own = Vec::from_iter(own.cloned());
            integer::make_primitive(&mut own, budget)?;
            let norm: BigInt = own.iter().map(Signed::abs).sum();
            product = integer::mul(&product, &integer::pow(&own[length - 1], multiplicity as u64, budget)?, budget)?;
            (start, size) = (start + length, size + norm.bits() * multiplicity as u64);
            candidates.push((Vec::from_iter(own.chunks(length).map(|part| Dense::new(part.to_vec()))), multiplicity));
        }
        let leading = &parts[0].coefficients()[parts[0].degree()];
        // What the two factors share is a unit of every field, and can be divided out.
        let shared = integer::gcd(leading, &product, budget)?.bits() - 1;
        needed = (leading.bits() + size).max(product.bits() + bits) - shared + 2;
        if reached >= needed {
            return Ok(Some(candidates));
        }
    }
    Err(integer::too_long())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unlucky_primes_are_passed_over() {
        let budget = Budget::unlimited();
        let primes: Vec<BigInt> = fields().take(4).map(|field| field.prime().into()).collect();
        let line = |constant: BigInt, slope: &BigInt| Dense::new(vec![constant, slope.clone()]);
        // The first prime divides the leading coefficient; modulo the second and the fourth, all roots are one.
        let (once, twice) = (line(1.into(), &primes[0]), line(&primes[1] * &primes[3] + 1, &primes[0]));
        let p = once.mul(&twice, &budget).unwrap().mul(&twice, &budget).unwrap();
        assert_eq!(factors(&[&p], &budget).unwrap(), Some(vec![(vec![once], 1), (vec![twice], 2)]));
    }
}
