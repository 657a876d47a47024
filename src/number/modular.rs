//! Integers modulo primes of 31 bits, whose products fit a machine word and a vector lane.

use num_bigint::BigInt;
use num_traits::Signed;

use super::integer;
use crate::budget::Budget;
use crate::error::Result;

/// The integers modulo a prime below `2³¹`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    prime: u32,
}

/// The fields of the primes below `2³¹`, largest first.
pub(crate) fn fields() -> impl Iterator<Item = Field> {
    const LARGEST: u32 = (1 << 31) - 1;
    (1 << 30..=LARGEST).rev().step_by(2).map(|prime| Field { prime }).filter(|f| f.prime == LARGEST || f.is_prime())
}

impl Field {
    /// Miller and Rabin's test to the bases 2, 7 and 61, which decides every number below `2³²` (Jaeschke).
    fn is_prime(self) -> bool {
        let (n, twos) = (self.prime, (self.prime - 1).trailing_zeros());
        let passes = |base| {
            let first = self.pow(base, u64::from((n - 1) >> twos));
            first == 1
                || std::iter::successors(Some(first), |&x| Some(self.mul(x, x))).take(twos as usize).any(|x| x == n - 1)
        };
        [3, 5, 7, 11, 13, 17, 19, 23].iter().all(|small| n % small != 0) && [2, 7, 61].into_iter().all(passes)
    }

    pub fn prime(self) -> u32 {
        self.prime
    }

    pub fn reduce(self, n: &BigInt) -> u32 {
        let residue =
            n.iter_u32_digits().rev().fold(0, |r, digit| (r << 32 | u64::from(digit)) % u64::from(self.prime));
        if n.is_negative() { self.sub(0, residue as u32) } else { residue as u32 }
    }

    #[inline(always)]
    pub fn sub(self, a: u32, b: u32) -> u32 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    /// `a·b + c`.
    #[inline]
    pub fn mul_add(self, a: u32, b: u32, c: u32) -> u32 {
        ((u64::from(a) * u64::from(b) + u64::from(c)) % u64::from(self.prime)) as u32
    }

    #[inline]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        (u64::from(a) * u64::from(b) % u64::from(self.prime)) as u32
    }

    pub fn pow(self, base: u32, exponent: u64) -> u32 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// For a residue that is not zero.
    pub fn inverse(self, a: u32) -> u32 {
        let (mut r, mut s, mut x, mut y) = (self.prime, a, 0i64, 1i64);
        while s != 0 {
            (r, s, x, y) = (s, r % s, y, x - i64::from(r / s) * y);
        }
        (if x < 0 { x + i64::from(self.prime) } else { x }) as u32
    }

    /// `target −= factor · source`, without a division per entry (Shoup): with `f = ⌊factor · 2³² / p⌋`, the quotient
    /// `⌊f·s / 2³²⌋` is that of `factor · s` by `p`, or one less.
    #[inline(always)]
    pub fn sub_scaled(self, target: &mut [u32], factor: u32, source: &[u32]) {
        let scaled = (u64::from(factor) << 32) / u64::from(self.prime);
        let step = |t: u32, s: u32| {
            let quotient = ((u64::from(scaled as u32) * u64::from(s)) >> 32) as u32;
            let product = factor.wrapping_mul(s).wrapping_sub(quotient.wrapping_mul(self.prime));
            self.sub(t, self.sub(product, self.prime))
        };
        // Whole arrays are vectorised wherever this is inlined; a plain loop is not.
        let length = target.len().min(source.len());
        let (targets, rest) = target[..length].as_chunks_mut::<16>();
        let (sources, last) = source[..length].as_chunks::<16>();
        for (t, &s) in targets.iter_mut().zip(sources) {
            let mut own = *t;
            for k in 0..16 {
                own[k] = step(own[k], s[k]);
            }
            *t = own;
        }
        rest.iter_mut().zip(last).for_each(|(t, &s)| *t = step(*t, s));
    }
}

/// Integers known modulo a growing product of primes, each as its residue of least magnitude.
pub(crate) struct Remainders {
    pub values: Vec<BigInt>,
    pub modulus: BigInt,
}

impl Remainders {
    pub fn new(count: usize) -> Self {
        Self { values: vec![BigInt::ZERO; count], modulus: 1.into() }
    }

    /// Takes in the residues modulo one more prime (Garner). Returns whether any value changed.
    pub fn include(&mut self, field: Field, residues: &[u32], budget: &Budget) -> Result<bool> {
        integer::check_bits(self.modulus.bits())?;
        let (inverse, mut changed) = (field.inverse(field.reduce(&self.modulus)), false);
        for (value, &residue) in self.values.iter_mut().zip(residues) {
            budget.spend(10 * integer::linear_cost(self.modulus.bits()))?;
            let digit = field.mul(field.sub(residue, field.reduce(value)), inverse);
            if digit != 0 {
                *value +=
                    &self.modulus * (i64::from(digit) - i64::from(digit > field.prime / 2) * i64::from(field.prime));
                changed = true;
            }
        }
        self.modulus *= field.prime;
        Ok(changed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    #[test]
    fn the_fields_are_those_of_consecutive_primes() {
        let by_division = (0..1u32 << 31).rev().filter(|n| (2..46_341).all(|d| n % d != 0));
        assert!(fields().map(Field::prime).take(200).eq(by_division.take(200)));
    }

    #[test]
    fn residues_give_the_integer_back() {
        seeded(300, |random| {
            let (n, mut known) = (random.integer(200), Remainders::new(1));
            for field in fields().take(7) {
                known.include(field, &[field.reduce(&n)], &Budget::unlimited()).unwrap();
                let [a, b, c] = [0; 3].map(|_| random.below(field.prime as usize) as u32);
                let mut target = [a];
                field.sub_scaled(&mut target, b, &[c]);
                assert_eq!(target[0], field.reduce(&(BigInt::from(a) - BigInt::from(b) * c)));
            }
            assert_eq!(known.values, [n]);
        });
    }
}
