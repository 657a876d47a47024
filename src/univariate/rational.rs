//! The short rational roots of a polynomial that has many: guessed modulo prime powers (after Loos), and proven by
//! exact division. That takes no long evaluation, and leaves a lower degree with less cancellation.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::algebraic::Algebraic;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::number::{bit_length, integer};
use crate::poly::dense::Dense;

/// The search pays for at least so many roots, and for at least one in so many of the degree.
const MANY: usize = 8;
/// The largest modulus: five of it fit a word.
const LARGEST: u64 = 1 << 61;
/// A residue is taken for a fraction whose two parts have together so many bits fewer than the modulus.
const SPARE_BITS: u32 = 12;

/// In lowest terms, with a positive denominator.
#[derive(Clone, Copy)]
struct Fraction {
    numerator: i64,
    denominator: i64,
}

/// A polynomial modulo the highest power of a prime that is allowed.
struct Image {
    prime: u64,
    modulus: u64,
    coefficients: Vec<u64>,
}

impl Image {
    /// For the first prime beyond a number.
    fn new(p: &[BigInt], beyond: u64, budget: &Budget) -> Result<Self> {
        let prime = (beyond + 1..).find(|n| (2..=n.isqrt()).all(|d| n % d != 0)).expect("primes never end");
        let modulus = prime.pow(LARGEST.ilog(prime));
        let reduce = |a: &BigInt| {
            budget.spend(5 + a.bits() as usize / 8)?;
            let step =
                |rest: u64, digit: u64| ((u128::from(rest) << 64 | u128::from(digit)) % u128::from(modulus)) as u64;
            let size = a.iter_u64_digits().rev().fold(0, step);
            Ok(if a.is_negative() { modulus - size } else { size })
        };
        Ok(Self { prime, modulus, coefficients: p.iter().map(reduce).collect::<Result<_>>()? })
    }

    fn mul(&self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.modulus)) as u64
    }

    /// The value and the slope at each residue, by Horner's rule without a division (Shoup): with `f = ⌊2⁶⁴x / m⌋`, the
    /// number `vx − ⌊vf / 2⁶⁴⌋m` is below `2m` for any word `v`. So a value is at most `3m`, and a slope `5m`.
    fn jets(&self, points: &[u64], budget: &Budget) -> Result<Vec<[u64; 2]>> {
        let m = self.modulus;
        let factors = Vec::from_iter(points.iter().map(|&x| ((u128::from(x) << 64) / u128::from(m)) as u64));
        let mut jets = vec![[0u64; 2]; points.len()];
        for &a in self.coefficients.iter().rev() {
            budget.spend(2 * points.len())?;
            for ((jet, &x), &f) in jets.iter_mut().zip(points).zip(&factors) {
                let times = |v: u64| {
                    v.wrapping_mul(x).wrapping_sub((((u128::from(v) * u128::from(f)) >> 64) as u64).wrapping_mul(m))
                };
                *jet = [times(jet[0]) + a, times(jet[1]) + jet[0]];
            }
        }
        Ok(jets)
    }

    /// The roots modulo the prime, each with its value and slope.
    fn roots(&self, budget: &Budget) -> Result<Vec<(u64, [u64; 2])>> {
        let all = Vec::from_iter(0..self.prime);
        Ok((0..).zip(self.jets(&all, budget)?).filter(|(_, [value, _])| value % self.prime == 0).collect())
    }

    /// The fractions that the simple roots seem to be. Newton's method lifts them (Hensel), and beside them the
    /// reciprocals of their slopes.
    fn guesses(&self, budget: &Budget) -> Result<Vec<Fraction>> {
        let (m, prime) = (self.modulus, self.prime as i64);
        let (mut points, mut jets): (Vec<_>, Vec<_>) =
            self.roots(budget)?.into_iter().filter(|(_, [_, slope])| slope % self.prime != 0).unzip();
        let inverse = |&[_, slope]: &[u64; 2]| ((slope % self.prime) as i64).extended_gcd(&prime).x.rem_euclid(prime);
        let mut inverses = Vec::from_iter(jets.iter().map(|jet| inverse(jet) as u64));
        let mut reached = self.prime;
        loop {
            for ((x, inverse), [value, slope]) in points.iter_mut().zip(&mut inverses).zip(jets) {
                budget.spend(100)?;
                *inverse = self.mul(*inverse, m + 2 - self.mul(slope, *inverse));
                *x = (*x + m - self.mul(value, *inverse)) % m;
            }
            reached = reached.saturating_mul(reached);
            if reached >= m {
                return Ok(points.into_iter().filter_map(|x| Fraction::congruent_to(x, m)).collect());
            }
            jets = self.jets(&points, budget)?;
        }
    }
}

impl Fraction {
    /// Euclid's algorithm, up to the first remainder that is short together with its cofactor.
    fn congruent_to(residue: u64, modulus: u64) -> Option<Self> {
        let ([mut r, mut s], [mut x, mut y]) = ([modulus as i64, residue as i64], [0, 1i64]);
        while s != 0 {
            // By induction `r|y| + s|x|` is the modulus, so nothing overflows.
            if s * y.abs() < (modulus >> SPARE_BITS) as i64 {
                return (s.gcd(&y) == 1).then(|| Self { numerator: s * y.signum(), denominator: y.abs() });
            }
            (r, s, x, y) = (s, r % s, y, x - r / s * y);
        }
        None
    }

    fn is_near(self, interval: Interval) -> bool {
        interval.holds(self.numerator as f64 / self.denominator as f64)
    }

    /// Sets the quotient of `p` by `denominator·x − numerator`, and tells whether nothing remains. At a root the
    /// quotient is whole (Gauss's lemma), and its coefficients are at most `Σ |pₖ| < 2^longest`.
    fn divides(self, p: &[BigInt], longest: u64, quotient: &mut Vec<BigInt>, budget: &Budget) -> Result<bool> {
        let (mut carry, denominator) = (BigInt::ZERO, BigInt::from(self.denominator));
        quotient.resize(p.len() - 1, BigInt::ZERO);
        for (own, a) in quotient.iter_mut().zip(&p[1..]).rev() {
            budget.spend(8 * integer::linear_cost(a.bits() + carry.bits()))?;
            // The short sum and product are made in place.
            carry += a;
            if self.denominator > 1 {
                let remainder;
                (carry, remainder) = carry.div_rem(&denominator);
                if !remainder.is_zero() {
                    return Ok(false);
                }
            }
            if carry.bits() > longest {
                return Ok(false);
            }
            own.clone_from(&carry);
            carry *= self.numerator;
        }
        Ok((carry + &p[0]).is_zero())
    }
}

/// For a square-free polynomial that is not zero at zero: some of its roots in a closed interval, ascending, and a
/// factor that has just the others there. `None` if few of them seem to be short fractions.
pub(super) fn split_off(p: &Dense, interval: Interval, budget: &Budget) -> Result<Option<(Vec<Algebraic>, Dense)>> {
    let (n, enough) = (p.degree(), MANY.max(p.degree() / MANY));
    // Models do better on a narrow interval, and a sparse polynomial has few real roots.
    let is_narrow = interval.size() < 2.0 * interval.lo.abs().min(interval.hi.abs()) && !interval.holds(0.0);
    if is_narrow || p.coefficients().iter().filter(|a| !a.is_zero()).count() <= enough {
        return Ok(None);
    }
    let _memory = budget.charge_each(n + 64, 256)?;
    // Modulo a prime, most polynomials have about one root.
    if 2 * Image::new(p.coefficients(), enough.max(60) as u64, budget)?.roots(budget)?.len() < enough + 4 {
        return Ok(None);
    }
    let longest = p.bits() + bit_length(n + 1);
    let _memory = budget.charge_each(2 * n + 2, integer::bytes(longest + 64))?;
    let (mut rest, mut quotient, mut found) = (p.copy(budget)?.coefficients().to_vec(), Vec::new(), Vec::new());
    let mut prime = 0;
    // Roots that one prime merges are left to the next.
    while rest.len() > 1 {
        let beyond = rest.len() as u64 * 3 / 2 + 60;
        let image = Image::new(&rest, if beyond < prime / 2 { beyond } else { beyond.max(prime) }, budget)?;
        let (guesses, before) = (image.guesses(budget)?, found.len());
        if before == 0 && 2 * guesses.iter().filter(|x| x.is_near(interval)).count() < enough {
            return Ok(None);
        }
        for x in guesses {
            if x.divides(&rest, longest, &mut quotient, budget)? {
                std::mem::swap(&mut rest, &mut quotient);
                found.push(x);
            }
        }
        if (found.len() - before) * 2 * MANY < rest.len() {
            break;
        }
        prime = image.prime;
    }
    Ok(Some((in_order(found, interval, budget)?, Dense::new(rest))))
}

/// Those in the interval. Their bounds lie in it too, and share at most an end.
fn in_order(mut fractions: Vec<Fraction>, interval: Interval, budget: &Budget) -> Result<Vec<Algebraic>> {
    let cross = |a: &Fraction, b: &Fraction| i128::from(a.numerator) * i128::from(b.denominator);
    fractions.sort_unstable_by(|a, b| cross(a, b).cmp(&cross(b, a)));
    let mut roots: Vec<Algebraic> = Vec::new();
    for Fraction { numerator, denominator } in fractions {
        budget.keep(400)?;
        let mut root = Algebraic::rational(&Rational::new(numerator.into(), denominator.into(), budget)?, budget)?;
        let mut side = |end: f64| match end.is_finite() {
            true => root.compare(&mut Algebraic::Exact(end.into()), budget),
            false => Ok(0f64.total_cmp(&end)),
        };
        if side(interval.lo)?.is_ge() && side(interval.hi)?.is_le() {
            roots.last_mut().map(|last| last.compare_distinct(&mut root, budget)).transpose()?;
            roots.push(root);
        }
    }
    Ok(roots)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use num_rational::BigRational;

    use super::*;
    use crate::testing::{exact, exact_dyadic, seeded};

    fn line(x: &BigRational) -> Dense {
        Dense::new(vec![-x.numer(), x.denom().clone()])
    }

    #[test]
    fn planted_fractions_are_split_off_and_the_rest_is_their_cofactor() {
        let (budget, mut counts) = (&Budget::unlimited(), [0; 2]);
        seeded(40, |random| {
            let (top, bottom) = ([40, 100_000][random.below(2)], [1, 7, 1000][random.below(3)]);
            let planted: BTreeSet<BigRational> = (0..30)
                .map(|_| BigRational::new(random.between(-top, top).into(), random.between(1, bottom).into()))
                .filter(|x| !x.is_zero())
                .collect();
            // By Eisenstein's criterion it has no rational root.
            let other = Dense::new(vec![random.integer(90) * 4 + 2, random.integer(90) * 2, 0.into(), 1.into()]);
            let p = planted.iter().fold(other.clone(), |p, x| p.mul(&line(x), budget).unwrap());
            let lo = [-1e9, random.between(-9, 0) as f64][random.below(2)];
            let Some((roots, rest)) = split_off(&p, Interval::new(lo, f64::INFINITY), budget).unwrap() else { return };
            let (mut roots, mut product) = (roots.iter().peekable(), other);
            for x in &planted {
                let holds =
                    |root: &&Algebraic| (exact_dyadic(root.bounds().0)..=exact_dyadic(root.bounds().1)).contains(x);
                let is_left = rest.divide(&line(x), budget).unwrap().is_some();
                assert_eq!(roots.next_if(holds).is_some(), !is_left && *x >= exact(lo));
                product = if is_left { product.mul(&line(x), budget).unwrap() } else { product };
                counts[usize::from(is_left)] += 1;
            }
            assert!(roots.next().is_none() && product == rest);
        });
        assert!(counts[0] > 600 + 10 * counts[1] || std::env::var_os("ZEROSET_SEED").is_some(), "{counts:?}");
    }

    #[test]
    fn a_fraction_that_is_a_root_only_modulo_the_prime_power_is_refused() {
        let budget = &Budget::unlimited();
        let modulus = Image::new(&[], 17 * 3 / 2 + 60, budget).unwrap().modulus;
        let offset = BigInt::from(modulus) * 61;
        for denominator in [1, 17] {
            let roots = (1..=16).map(|k| BigRational::new(&offset * (k % 2) + k, denominator.into()));
            let p = roots.fold(Dense::constant(1.into()), |p, x| p.mul(&line(&x), budget).unwrap());
            let (roots, rest) = split_off(&p, Interval::EVERYTHING, budget).unwrap().unwrap();
            assert_eq!((roots.len(), rest.degree()), (8, 8));
        }
    }
}
