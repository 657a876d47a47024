//! Greatest common divisors and square-free factors over the integers, from their images modulo primes.

use super::residues::{gcd_in_field, reduce};
use super::square_free;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::modular::{Remainders, fields};
use crate::poly::dense::Dense;

const FEW_REPEATED: usize = 8;

/// A primitive greatest common divisor of two polynomials that are not zero (Brown).
///
/// Modulo a prime that divides neither leading coefficient, the image of the gcd divides the gcd of the images, so the
/// degree found there is never too low. A candidate of that degree which divides both is therefore the gcd.
pub(crate) fn gcd(a: &Dense, b: &Dense, budget: &Budget) -> Result<Dense> {
    let _memory = budget.charge(a.bytes() + b.bytes())?;
    let (mut known, mut scale): (Option<Remainders>, _) = (None, None);
    for field in fields() {
        let (x, y) = (reduce(a, field, budget)?, reduce(b, field, budget)?);
        if x.last() == Some(&0) || y.last() == Some(&0) {
            continue;
        }
        let mut image = gcd_in_field(x, y, field, budget)?;
        if image.len() == 1 {
            return Ok(Dense::new(vec![1.into()]));
        }
        let known = match &mut known {
            Some(known) if known.values.len() < image.len() => continue,
            Some(known) if known.values.len() == image.len() => known,
            _ => known.insert(Remainders::new(image.len())),
        };
        // The gcd's leading coefficient divides this number, so this multiple of it has integer coefficients.
        let scale = match &scale {
            Some(scale) => scale,
            None => scale.insert(integer::gcd(&a.coefficients()[a.degree()], &b.coefficients()[b.degree()], budget)?),
        };
        let factor = field.mul(field.reduce(scale), field.inverse(image[image.len() - 1]));
        image.iter_mut().for_each(|c| *c = field.mul(*c, factor));
        let changed = known.include(field, &image, budget)?;
        if !changed || known.values.iter().all(|c| c.bits() + 12 < known.modulus.bits()) {
            let candidate = Dense::new(known.values.clone()).primitive(budget)?;
            if b.divide(&candidate, budget)?.is_some() && a.divide(&candidate, budget)?.is_some() {
                return Ok(candidate);
            }
        }
    }
    Err(integer::too_long())
}

/// The product of the distinct irreducible factors of a polynomial that is not constant.
pub(crate) fn square_free_part(p: &Dense, budget: &Budget) -> Result<Dense> {
    Ok(p.divide(&gcd(p, &p.derivative(budget)?, budget)?, budget)?.expect("a common divisor divides"))
}

/// Square-free, coprime factors and their multiplicities; `None` if `p` is square-free itself.
///
/// With few repeated roots, `gcd(p, p′)` is short, and its factors take fewer primes than those of `p` would. They are
/// the repeated factors of `p`, each once less, and dividing leaves the simple one.
pub(crate) fn square_free_factors(p: &Dense, budget: &Budget) -> Result<Option<Vec<(Dense, usize)>>> {
    let by_yun = |p: &Dense| -> Result<Option<Vec<(Dense, usize)>>> {
        let real = |(mut parts, multiplicity): (Vec<Dense>, usize)| (parts.remove(0), multiplicity);
        Ok(square_free::factors(&[p], budget)?.map(|factors| factors.into_iter().map(real).collect()))
    };
    match square_free::repeated_roots(p, budget)? {
        0 => return Ok(None),
        1..=FEW_REPEATED => {}
        _ => return by_yun(p),
    }
    let _memory = budget.charge(2 * p.bytes())?;
    let common = gcd(p, &p.derivative(budget)?, budget)?;
    if common.degree() == 0 {
        return Ok(None);
    }
    let over = |a: &Dense, factor: &Dense| Ok(a.divide(factor, budget)?.expect("a factor divides"));
    let distinct = over(p, &common)?.primitive(budget)?;
    let repeated = by_yun(&common)?.unwrap_or_else(|| vec![(common, 1)]);
    let simple = repeated.iter().try_fold(distinct, |rest, (factor, _)| over(&rest, factor))?;
    let repeated = repeated.into_iter().map(|(factor, multiplicity)| (factor, multiplicity + 1));
    Ok(Some((simple.degree() > 0).then_some((simple, 1)).into_iter().chain(repeated).collect()))
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use num_traits::Signed;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn unlucky_primes_are_passed_over() {
        let budget = Budget::unlimited();
        let primes: Vec<BigInt> = fields().take(3).map(|field| field.prime().into()).collect();
        let line = |constant: BigInt, slope: BigInt| Dense::new(vec![constant, slope]);
        // Modulo the first prime a leading coefficient vanishes; modulo the next two the cofactors are equal.
        let common = line(BigInt::from(7).pow(40), primes[0].clone());
        let a = common.mul(&line(1.into(), 1.into()), &budget).unwrap();
        let b = common.mul(&line(&primes[1] * &primes[2] + 1, 1.into()), &budget).unwrap();
        assert_eq!(gcd(&a, &b, &budget).unwrap(), common);
    }

    #[test]
    fn a_short_factor_that_only_a_prime_shares_is_none() {
        let (budget, prime) = (Budget::unlimited(), fields().next().unwrap().prime());
        let [a, b] = [1, 1 + prime].map(|constant| Dense::new(vec![constant.into(), 1.into()]));
        assert_eq!(gcd(&a, &b, &budget).unwrap().degree(), 0);
        let product = a.mul(&b, &budget).unwrap();
        assert_eq!(square_free::factors(&[&product], &budget), Ok(None));
        assert_eq!(square_free_factors(&product, &budget), Ok(None));
    }

    #[test]
    fn few_repeated_roots_and_many_give_the_planted_factors() {
        let budget = Budget::unlimited();
        seeded(100, |random| {
            let surely = 2 + random.below(5);
            let orders = (1..=6).filter(|&m| m == surely || random.below(2) == 0);
            let line = |m: usize| (Dense::new(vec![1.into(), (7 * m + 2).into()]), m);
            let planted = Vec::from_iter(orders.map(line));
            let mut p = Dense::constant(6.into());
            for (factor, m) in &planted {
                (0..*m).for_each(|_| p = p.mul(factor, &budget).unwrap());
            }
            let found = square_free_factors(&p, &budget).unwrap().unwrap();
            let sizes = |(f, m): &(Dense, usize)| (Vec::from_iter(f.coefficients().iter().map(Signed::abs)), *m);
            assert!(found.iter().map(sizes).eq(planted.iter().map(sizes)));
        });
    }
}
