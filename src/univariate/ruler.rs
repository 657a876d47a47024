//! The whole polynomial in the Bernstein basis, in long fixed-point numbers, split until doubles can take over.
//!
//! Where the terms cancel by a good part of the degree in bits, a local model would keep most of that degree, and many
//! would be needed. One subdivision then does better: its numbers get shorter as the cancellation eats their first
//! digits. A number is a row of digits to the base `2³¹` in words of 64 bits, so 31 levels of de Casteljau's sums need
//! no carry, and run in vectors. Every digit but the first is in `[0, 2³¹)`, and that one is at most `2³¹` in size.

use num_bigint::BigInt;
use num_traits::Signed;

use super::evaluate::Prepared;
use super::seed::Seed;
use crate::budget::{Budget, Charge};
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::lanes::{VectorPath, on_path};
use crate::number::scaled::Scaled;
use crate::number::{UNIT_ROUNDOFF, bit_length, integer};

const WIDTH: usize = 31;
const MASK: i64 = (1 << WIDTH) - 1;
const LANES: usize = 8;
/// Doubles take over once the sizes of the coefficients vary by fewer bits than this.
const EVEN: i64 = 26;

/// Bernstein coefficients on the interval between two ends, in a unit that all cells of one polynomial share.
pub(super) struct Ruler<'a> {
    pub ends: [Dyadic; 2],
    /// One coefficient after another, each with its last digit first.
    digits: Vec<i64>,
    length: usize,
    /// In units.
    error: usize,
    _memory: Charge<'a>,
}

pub(super) enum Reading {
    NoRoot,
    /// With the length of its largest coefficient, in units.
    Doubles(Seed, i64),
    Uneven,
}

/// Carries, and divides by `2^shift`, rounding down. The shift is at most [`WIDTH`].
#[inline(always)]
fn settle(number: &mut [i64], shift: usize) {
    let mut sum = number[0];
    for j in 1..number.len() {
        let next = number[j] + (sum >> WIDTH);
        (number[j - 1], sum) = (((sum & MASK) >> shift | next << (WIDTH - shift)) & MASK, next);
    }
    number[number.len() - 1] = sum >> shift;
}

/// With a relative error below `2u`.
fn estimate(number: &[i64]) -> Scaled {
    let (mut head, mut rest) = (0i128, number.len());
    while rest > 0 && head.unsigned_abs() >> 64 == 0 {
        rest -= 1;
        head = (head << WIDTH) + i128::from(number[rest]);
    }
    Scaled::new(head as f64, (rest * WIDTH) as i64)
}

impl<'a> Ruler<'a> {
    /// The number of bits in a coefficient from zero to `end`, while it is made.
    pub fn bits(p: &Prepared, end: &Dyadic, unit: i64, budget: &Budget) -> Result<u64> {
        let n = p.dense.degree();
        Ok((p.estimate(end.into(), budget)?.1.exponent() + 3 - unit).max(1) as u64 + n as u64)
    }

    /// From zero to `end`, in units of `2^unit`.
    ///
    /// Coefficient `i` is `Σ C(i, k)·vₖ` for `vₖ = aₖ·endᵏ / C(n, k)`, which is `2ⁱ` times coefficient `i` of the lower
    /// half of the `vₖ`. So those are made in a unit that is `2ⁿ` times finer. Each errs by less than 2: by 1 when it
    /// is cut, and by `k` relative errors of `2^-precision` in a number below `2^bits`.
    pub fn new(p: &Prepared, end: &Dyadic, unit: i64, budget: &'a Budget<'a>) -> Result<Self> {
        let (n, bits) = (p.dense.degree(), Self::bits(p, end, unit, budget)?);
        let (length, precision) = (bits as usize / WIDTH + 1, bits + bit_length(n) + 1);
        let mut terms = Self::zero([Dyadic::default(), end.clone()], n + 1, length, 2, budget)?;
        let (mut factor, mut own) = (Dyadic::power_of_two(0), Vec::new());
        for (k, (a, number)) in p.dense.coefficients().iter().zip(terms.digits.chunks_exact_mut(length)).enumerate() {
            let product = Dyadic { mantissa: integer::mul(a, &factor.mantissa, budget)?, exponent: factor.exponent };
            let term = product.in_units(unit - n as i64);
            own.clear();
            integer::extend_with_digits(&mut own, &term, WIDTH as u32);
            assert!(own.len() <= length, "the sum of the terms bounds each");
            number.iter_mut().zip(&own).for_each(|(digit, &own)| *digit = if term.is_negative() { -own } else { own });
            settle(number, 0);
            if k < n {
                let grown: BigInt = integer::mul(&factor.mantissa, &(&end.mantissa * (k + 1)), budget)?;
                let shift = (precision + 2 + bit_length(n)) as i64 - grown.bits() as i64;
                let mantissa = Dyadic { mantissa: grown, exponent: shift }.in_units(0) / (n - k);
                factor = Dyadic { mantissa, exponent: factor.exponent + end.exponent - shift };
            }
        }
        let [mut whole, _] = terms.halves(budget)?;
        for (i, number) in whole.digits.chunks_exact_mut(length).enumerate() {
            budget.spend(3 * length)?;
            let places = (n - i) / WIDTH;
            number.copy_within(places.., 0);
            number[length - places..].fill(0);
            settle(number, (n - i) % WIDTH);
        }
        whole.ends[1] = end.clone();
        whole.error += 1;
        Ok(whole)
    }

    fn zero(ends: [Dyadic; 2], count: usize, length: usize, error: usize, budget: &'a Budget<'a>) -> Result<Self> {
        let memory = budget.charge_each(count * length + LANES, size_of::<i64>())?;
        let mut digits = Vec::with_capacity(count * length + LANES);
        digits.resize(count * length, 0);
        Ok(Self { ends, digits, length, error, _memory: memory })
    }

    /// De Casteljau's algorithm. Only [`settle`] rounds, by less than a unit: once in [`WIDTH`] levels, and at the end.
    pub fn halves(mut self, budget: &'a Budget<'a>) -> Result<[Self; 2]> {
        let (length, n) = (self.length, self.digits.len() / self.length - 1);
        let ([from, to], error) = (self.ends, self.error + n / WIDTH + 1);
        let middle = from.midpoint(&to);
        let mut lower = Self::zero([from, middle.clone()], n + 1, length, error, budget)?;
        let mut upper = Self::zero([middle, to], n + 1, length, error, budget)?;
        // Whole vectors run past the end of a level, where nothing is read that matters.
        self.digits.resize((n + 1) * length + LANES, 0);
        let row = &mut self.digits[..];
        on_path!(VectorPath::widest().1, _simd => {
            for level in 0..=n {
                let (last, shift) = ((n - level) * length, level % WIDTH);
                budget.spend(10 + 4 * length + last / 4)?;
                if shift == 0 && level > 0 {
                    row[..last + length].chunks_exact_mut(length).for_each(|number| settle(number, WIDTH));
                }
                // Memory is the limit, so one pass makes two levels: at an odd shift the row is still a level behind.
                let is_behind = shift % 2 == 1;
                for (edge, source) in [(&mut lower.digits[level * length..], 0), (&mut upper.digits[last..], last)] {
                    edge[..length].copy_from_slice(&row[source..][..length]);
                    if is_behind {
                        edge[..length].iter_mut().zip(&row[source + length..]).for_each(|(own, next)| *own += next);
                    }
                    settle(&mut edge[..length], shift);
                }
                let at = |row: &[i64], start: usize| -> [i64; LANES] { *row[start..].first_chunk().expect("it is padded") };
                if is_behind {
                    for start in (0..last).step_by(LANES) {
                        let (a, b, c) = (at(row, start), at(row, start + length), at(row, start + 2 * length));
                        let sums: [i64; LANES] = std::array::from_fn(|j| a[j].wrapping_add(b[j] << 1).wrapping_add(c[j]));
                        row[start..][..LANES].copy_from_slice(&sums);
                    }
                } else if shift == WIDTH - 1 {
                    for start in (0..last).step_by(LANES) {
                        let (a, b) = (at(row, start), at(row, start + length));
                        let sums: [i64; LANES] = std::array::from_fn(|j| a[j].wrapping_add(b[j]));
                        row[start..][..LANES].copy_from_slice(&sums);
                    }
                }
            }
            Ok([lower, upper])
        })
    }

    /// Also drops the first digits, where they have become needless. In a seed, the largest coefficient is below 2, so
    /// each is rounded by less than `5u`.
    pub fn read(&mut self, budget: &Budget) -> Result<Reading> {
        budget.spend(2 * self.digits.len())?;
        let b: Vec<Scaled> = self.digits.chunks_exact(self.length).map(estimate).collect();
        let noise = Scaled::new(2.0 * self.error as f64, 0);
        let is_clear = |b: &Scaled| b.cmp_magnitude(noise).is_gt();
        if b.iter().all(|own| is_clear(own) && own.is_negative() == b[0].is_negative()) {
            return Ok(Reading::NoRoot);
        }
        let top = b.iter().map(|b| b.exponent()).max().unwrap_or(0).max(0);
        let is_even = b.windows(3).all(|near| near.iter().any(|b| b.exponent() > top - EVEN));
        if is_even || top < 64 {
            let mut b: Vec<f64> = b.into_iter().map(|b| b.shifted(-top).to_f64()).collect();
            let [mut lo, mut hi] = self.ends.clone();
            if lo > hi {
                b.reverse();
                std::mem::swap(&mut lo, &mut hi);
            }
            let error = 6.0 * UNIT_ROUNDOFF + noise.shifted(-top).to_f64();
            return Ok(Reading::Doubles(Seed { lo, hi, b, error, is_whole: true }, top));
        }
        let length = (top as usize + 2).div_ceil(WIDTH);
        if length < self.length {
            for i in 0..b.len() {
                let start = i * self.length;
                let first = self.digits[start + length - 1..start + self.length].iter().rev();
                self.digits[start + length - 1] = first.fold(0, |head, digit| (head << WIDTH) + digit);
                self.digits.copy_within(start..start + length, i * length);
            }
            self.digits.truncate(b.len() * length);
            self.length = length;
        }
        Ok(Reading::Uneven)
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;

    use super::*;
    use crate::testing::{exact, exact_dyadic, exact_value, seeded};

    #[test]
    fn coefficients_stay_within_their_error() {
        let budget = Budget::unlimited();
        seeded(60, |random| {
            let (degree, bits) = (1 + random.below(70), 1 + random.below(200) as u64);
            let p = Prepared::new(random.dense(degree, bits), &budget).unwrap();
            let (end, unit) = (Dyadic::new(random.integer(9), random.between(-10, -6)), random.between(-150, 50));
            let mut cell = Ruler::new(&p, &end, unit, &budget).unwrap();
            for _ in 0..5 {
                cell.read(&budget).unwrap();
                let number =
                    |digits: &[i64]| digits.iter().rev().fold(BigInt::ZERO, |sum, digit| (sum << WIDTH) + digit);
                let mut row: Vec<BigInt> = cell.digits.chunks(cell.length).map(number).collect();
                let (t, n) = (random.below(9), row.len() - 1);
                while row.len() > 1 {
                    row = row.windows(2).map(|pair| &pair[0] * (8 - t) + &pair[1] * t).collect();
                }
                let [from, to] = cell.ends.each_ref().map(exact_dyadic);
                let truth = exact_value(&p.dense, &(&from + (to - &from) * exact(t as f64 / 8.0)));
                let got = BigRational::new(row[0].clone(), BigInt::from(8).pow(n as u32));
                assert!((got - truth / exact(2.0).pow(unit as i32)).abs() <= exact(cell.error as f64));
                cell = cell.halves(&budget).unwrap().into_iter().nth(random.below(2)).unwrap();
            }
        });
    }
}
