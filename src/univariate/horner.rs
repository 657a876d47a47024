//! Horner's rule in fixed point, at a real or complex point of one word, without allocation or a chain of carries.
//!
//! The partial value is a row of signed digits to the base `2⁶⁰`, each below `2⁶²` in size. A step multiplies them by
//! parts below `2⁵⁸`: a new digit is the low half of one product, below `2⁶⁰`, the high half of the next, at most
//! `2⁶¹`, and a piece of the coefficient, below `2⁶⁰`. So that size is kept.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use smallvec::{SmallVec, smallvec};

use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::scaled::Scaled;
use crate::number::{bit_length, integer};

const WIDTH: i64 = 60;
const MASK: i64 = (1 << WIDTH) - 1;
/// The length of the larger part of a point.
pub(crate) const POINT_BITS: i64 = 58;

/// The coefficients of a polynomial, cut into digits.
#[derive(Debug)]
pub(crate) struct Table {
    /// The sizes, lowest digit first, with a zero before and after each.
    digits: Vec<i64>,
    /// For each coefficient, where its first zero is, and its sign. One more marks the end.
    rows: Vec<(usize, i64)>,
    /// The length of each coefficient; minus infinity for zero.
    lengths: Vec<f64>,
}

impl Table {
    /// Its memory stays charged.
    pub fn new(coefficients: &[BigInt], budget: &Budget) -> Result<Self> {
        let words: usize = coefficients.iter().map(|a| a.bits().div_ceil(WIDTH as u64) as usize + 1).sum();
        budget.keep(8 * words + 24 * coefficients.len())?;
        let (mut digits, mut rows) = (Vec::with_capacity(words + 1), Vec::with_capacity(coefficients.len() + 1));
        digits.push(0);
        for a in coefficients {
            budget.spend(integer::linear_cost(2 * a.bits()))?;
            rows.push((digits.len() - 1, if a.is_negative() { -1 } else { 1 }));
            integer::extend_with_digits(&mut digits, a, WIDTH as u32);
            digits.push(0);
        }
        rows.push((digits.len() - 1, 0));
        let length = |a: &BigInt| if a.bits() == 0 { f64::NEG_INFINITY } else { a.bits() as f64 };
        Ok(Self { digits, rows, lengths: coefficients.iter().map(length).collect() })
    }

    /// No term exceeds 2 to this power at a point of this binary logarithm.
    pub fn largest_term(&self, log: f64) -> f64 {
        let (mut most, (chunks, rest)) = ([f64::NEG_INFINITY; 4], self.lengths.as_chunks::<4>());
        let mut weights = [0.0, 1.0, 2.0, 3.0];
        let mut include = |lengths: &[f64]| {
            for (lane, length) in lengths.iter().enumerate() {
                let size = length + weights[lane] * log;
                (most[lane], weights[lane]) = (if size > most[lane] { size } else { most[lane] }, weights[lane] + 4.0);
            }
        };
        chunks.iter().for_each(|chunk| include(chunk));
        include(rest);
        most.into_iter().fold(f64::NEG_INFINITY, f64::max)
    }

    /// Adds coefficient `k` over `2^unit`, cut toward zero.
    #[inline(always)]
    fn add(&self, k: usize, unit: i64, row: &mut [i64]) {
        let Some(&[(start, sign), (end, _)]) = self.rows.get(k..k + 2) else { return };
        let (first, shift) = (unit.div_euclid(WIDTH) + 1, unit.rem_euclid(WIDTH));
        let own = self.digits[start..=end].get(first.max(0) as usize..).unwrap_or_default();
        let row = row.get_mut((-first).max(0) as usize..).unwrap_or_default();
        for (digit, pair) in row.iter_mut().zip(own.windows(2)) {
            *digit += sign * ((pair[0] >> shift | pair[1] << (WIDTH - shift)) & MASK);
        }
    }
}

/// `parts · 2^exponent`, a real number or a complex one. It is not zero.
#[derive(Clone, Copy)]
pub(crate) struct Word<const PARTS: usize> {
    parts: [i64; PARTS],
    exponent: i64,
    /// The binary logarithm of its size.
    pub log: f64,
}

impl<const PARTS: usize> Word<PARTS> {
    /// `None` for zero, and for a number that is too long.
    pub fn new(x: [&Dyadic; PARTS]) -> Option<Self> {
        let exponent = x.iter().map(|x| x.top()).max()? - POINT_BITS;
        let mut parts = [0; PARTS];
        for (part, x) in parts.iter_mut().zip(x).filter(|(_, x)| !x.is_zero()) {
            *part = x.mantissa.to_i64().filter(|_| x.exponent >= exponent)? << (x.exponent - exponent);
        }
        Self::of_parts(parts, exponent)
    }

    /// The larger part has [`POINT_BITS`] bits.
    pub fn of_parts(parts: [i64; PARTS], exponent: i64) -> Option<Self> {
        let square: f64 = parts.iter().map(|&part| part as f64 * part as f64).sum();
        let is_valid = parts.iter().map(|part| part.unsigned_abs()).max()? >> (POINT_BITS - 1) == 1;
        (is_valid && exponent.abs() < 1 << 24).then(|| Self {
            parts,
            exponent,
            log: exponent as f64 + Scaled::new(square, 0).log2() / 2.0,
        })
    }

    /// The value of a polynomial to within `2^unit`. The tables are its real and, if it has one, its imaginary part;
    /// `largest` is their largest term here.
    ///
    /// **Error.** Let `n + 1 < 2ᵇ`. The last digit of the partial value `vₖ` is worth `2^Eₖ`, and `2^Eₖ|x|ᵏ` in the
    /// result, which stays between `2^(floor − 63)` and `2^floor`, for `floor = unit − b − 3`. A step cuts the product
    /// and the coefficient in each part, or drops a term below `2^floor`: `n + 1` errors below `4·2^floor` are half of
    /// what is allowed. The other half covers `k·log`, which errs by less than `2⁻⁶`. Since
    /// `|vₖ||x|ᵏ < 2^(largest + b + 2)`, the digits hold every partial value.
    pub fn value(&self, tables: &[&Table], largest: f64, unit: i64, budget: &Budget) -> Result<[Dyadic; PARTS]> {
        let count = tables.iter().map(|table| table.lengths.len()).max().unwrap_or(0);
        let b = bit_length(count) as i64;
        let floor = (unit - b - 3) as f64;
        let matters = |k: usize, table: &Table| table.lengths.get(k).is_some_and(|a| a + k as f64 * self.log > floor);
        let Some(top) = (0..count).rfind(|&k| tables.iter().any(|table| matters(k, table))) else {
            return Ok(std::array::from_fn(|_| Dyadic::default()));
        };
        let bits = (largest - floor).ceil() as u64 + b as u64 + 66;
        integer::check_bits(bits)?;
        let length = bits.div_ceil(WIDTH as u64) as usize;
        let _memory = budget.charge_each(3 * PARTS * length, size_of::<i64>())?;
        let mut digits: SmallVec<[i64; 64]> = smallvec![0; PARTS * length];
        let mut last = (floor - top as f64 * self.log).floor() as i64;
        let (re, im) = digits.split_at_mut(length);
        for k in (0..=top).rev() {
            if k % 16 == 0 {
                budget.spend(16 * PARTS * PARTS * (5 + length))?;
            }
            if k < top {
                last += self.exponent + WIDTH;
                if last as f64 + k as f64 * self.log > floor {
                    last -= WIDTH;
                    [&mut *re, &mut *im].into_iter().take(PARTS).for_each(raise);
                }
                self.multiply(re, im);
            }
            tables[0].add(k, last, re);
            tables.get(1).inspect(|table| table.add(k, last, im));
        }
        Ok(std::array::from_fn(|part| Dyadic {
            mantissa: integer::from_digits(&digits[part * length..][..length], WIDTH as u32),
            exponent: last,
        }))
    }

    /// Times the parts, less the last digit.
    #[inline(always)]
    fn multiply(&self, re: &mut [i64], im: &mut [i64]) {
        let (n, [a, b]) = (re.len(), [self.parts[0], self.parts[PARTS - 1]].map(i128::from));
        let (low, high) = (|t: i128| t as i64 & MASK, |t: i128| (t >> WIDTH) as i64);
        if PARTS == 1 {
            let mut carry = high(i128::from(re[0]) * a);
            for j in 1..n {
                let t = i128::from(re[j]) * a;
                (re[j - 1], carry) = (low(t) + carry, high(t));
            }
            re[n - 1] = carry;
            return;
        }
        let (im, minus_b) = (&mut im[..n], i128::from(-self.parts[PARTS - 1]));
        let times =
            |x: i64, y: i64| [i128::from(x) * a + i128::from(y) * minus_b, i128::from(x) * b + i128::from(y) * a];
        let mut carries = times(re[0], im[0]).map(high);
        for j in 1..n {
            let t = times(re[j], im[j]);
            (re[j - 1], im[j - 1], carries) = (low(t[0]) + carries[0], low(t[1]) + carries[1], t.map(high));
        }
        [re[n - 1], im[n - 1]] = carries;
    }
}

/// Times the base. The value still fits, so the new first digit does, whatever wraps on the way to it.
fn raise(row: &mut [i64]) {
    let n = row.len();
    row[n - 2] = row[n - 2].wrapping_add(row[n - 1] << WIDTH);
    row.copy_within(..n - 1, 1);
    row[0] = 0;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    #[test]
    fn a_value_is_within_its_unit() {
        let budget = Budget::unlimited();
        seeded(1500, |random| {
            let (count, most) = (1 + random.below(90), 1 + random.below(400));
            let mut coefficient = || {
                let bits = 1 + random.below(most) as u64;
                random.integer(bits) * random.below(4).min(1)
            };
            let parts: [Vec<BigInt>; 2] = [count, count / 2].map(|count| (0..count).map(|_| coefficient()).collect());
            let tables = parts.each_ref().map(|part| Table::new(part, &budget).unwrap());
            let exponent = random.between(-70, -45);
            let x = [58, 1 + random.below(58) as u64].map(|bits| Dyadic::new(random.integer(bits), exponent));
            let truth = |x: [&Dyadic; 2], tables: usize| {
                (0..count).rev().fold([Dyadic::default(), Dyadic::default()], |[re, im], k| {
                    let times = |a: &Dyadic, b: &Dyadic| a.mul(b, &budget).unwrap();
                    let a = |part: usize| {
                        Dyadic::from(parts[part].get(k).filter(|_| part < tables).cloned().unwrap_or_default())
                    };
                    [&(&times(&re, x[0]) - &times(&im, x[1])) + &a(0), &(&times(&re, x[1]) + &times(&im, x[0])) + &a(1)]
                })
            };
            let (Some(real), Some(complex)) = (Word::new([&x[0]]), Word::new([&x[0], &x[1]])) else { return };
            let depth = random.between(-10, 700);
            let largest = tables[0].largest_term(real.log).max(0.0);
            let [got] = real.value(&[&tables[0]], largest, largest as i64 - depth, &budget).unwrap();
            assert!((&got - &truth([&x[0], &Dyadic::default()], 1)[0]).top() <= largest as i64 - depth);
            let largest = tables[0].largest_term(complex.log).max(tables[1].largest_term(complex.log)).max(0.0);
            let got = complex.value(&[&tables[0], &tables[1]], largest, largest as i64 - depth, &budget).unwrap();
            for (got, truth) in got.iter().zip(truth([&x[0], &x[1]], 2)) {
                assert!((got - &truth).top() < largest as i64 - depth);
            }
        });
    }

    #[test]
    fn the_digits_hold_a_sum_of_many_equal_terms() {
        let (budget, a): (_, BigInt) = (Budget::unlimited(), (BigInt::from(1) << 100) - 1);
        let (table, one) = (Table::new(&vec![a.clone(); 4000], &budget).unwrap(), Word::new([&1.0.into()]).unwrap());
        for unit in 0..WIDTH {
            let [got] = one.value(&[&table], table.largest_term(one.log), unit, &budget).unwrap();
            assert!((&got - &Dyadic::from(&a * 4000)).top() <= unit);
        }
    }
}
