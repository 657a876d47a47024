//! Big-integer operations that poll the budget.
//!
//! `num-bigint` cannot be interrupted, so an operation on long operands is cut into ones that take a few milliseconds.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::budget::Budget;
use crate::error::{Error, Result};

/// The longest integer, in bits. What is linear in this length (a sum, a shift) takes about a millisecond.
pub(crate) const MAX_BITS: u64 = 1 << 24;
/// Operands up to this length go to `num-bigint` whole.
const CHUNK_BITS: u64 = 1 << 17;

pub(crate) fn check_bits(bits: u64) -> Result<()> {
    if bits > MAX_BITS { Err(too_long()) } else { Ok(()) }
}

pub(crate) fn too_long() -> Error {
    Error::Limit(format!("a number would exceed the limit of {MAX_BITS} bits in one integer"))
}

/// The memory that an integer of this length takes, with its header and the allocator's.
pub(crate) fn bytes(bits: u64) -> usize {
    usize::try_from(bits / 8).map_or(usize::MAX, |digits| digits.saturating_add(48))
}

/// The cost of a sum or shift of this length, for [`Budget::spend`].
pub(crate) fn linear_cost(bits: u64) -> usize {
    20 + (bits / 64) as usize
}

pub(crate) fn sign(a: &BigInt) -> Ordering {
    a.sign().cmp(&Sign::NoSign)
}

pub(crate) fn shl(a: &BigInt, shift: u64) -> Result<BigInt> {
    if a.is_zero() {
        return Ok(BigInt::ZERO);
    }
    check_bits(a.bits().saturating_add(shift))?;
    Ok(a << shift)
}

#[inline]
pub(crate) fn mul(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    let bits = a.bits() + b.bits();
    check_bits(bits)?;
    // A long product takes a few times its own size on the way.
    let _memory = if bits > CHUNK_BITS { Some(budget.charge_each(3, bytes(bits))?) } else { None };
    Ok(BigInt::from_biguint(a.sign() * b.sign(), mul_magnitudes(a.magnitude(), b.magnitude(), budget)?))
}

/// Appends the digits of the size of `a` to the base `2^width`, the last first. The width is below 64.
pub(crate) fn extend_with_digits(digits: &mut Vec<i64>, a: &BigInt, width: u32) {
    let (mut words, mut held, mut count) = (a.iter_u64_digits(), 0u128, 0);
    digits.extend((0..a.bits().div_ceil(width.into())).map(|_| {
        if count < width {
            (held, count) = (held | u128::from(words.next().unwrap_or(0)) << count, count + 64);
        }
        let digit = held as i64 & ((1 << width) - 1);
        (held, count) = (held >> width, count - width);
        digit
    }));
}

/// `Σ digits[j]·2^(width·j)`, for digits of any sign and at most `2⁶²` in size.
pub(crate) fn from_digits(digits: &[i64], width: u32) -> BigInt {
    let words = |sign: i64| {
        let (mut words, mut held, mut count) = (Vec::with_capacity(2 * digits.len() + 4), 0i128, 0);
        for &digit in digits {
            (held, count) = (held + (i128::from(sign * digit) << count), count + width);
            while count >= 32 {
                words.push(held as u32);
                (held, count) = (held >> 32, count - 32);
            }
        }
        words.extend([held as u32, (held >> 32) as u32]);
        (held >= 0).then_some(words)
    };
    match words(1) {
        Some(words) => BigInt::new(Sign::Plus, words),
        None => BigInt::new(Sign::Minus, words(-1).expect("the sum is negative")),
    }
}

/// The quotient and remainder by `2^at`.
fn split(a: &BigUint, at: u64) -> (BigUint, BigUint) {
    let high = a >> at;
    let low = a - (&high << at);
    (high, low)
}

/// Karatsuba's method, down to chunks.
fn mul_magnitudes(a: &BigUint, b: &BigUint, budget: &Budget) -> Result<BigUint> {
    let (long, short) = if a.bits() >= b.bits() { (a, b) } else { (b, a) };
    if long.bits() * short.bits() <= 4 * CHUNK_BITS * CHUNK_BITS {
        budget.spend(20 + ((long.bits() / 64 + 1) * (short.bits() / 64 + 1)) as usize)?;
        return Ok(a * b);
    }
    let half = long.bits() / 2;
    let (a1, a0) = split(long, half);
    if short.bits() <= half {
        return Ok((mul_magnitudes(&a1, short, budget)? << half) + mul_magnitudes(&a0, short, budget)?);
    }
    let (b1, b0) = split(short, half);
    let (high, low) = (mul_magnitudes(&a1, &b1, budget)?, mul_magnitudes(&a0, &b0, budget)?);
    let middle = mul_magnitudes(&(a1 + a0), &(b1 + b0), budget)? - &high - &low;
    Ok((((high << half) + middle) << half) + low)
}

/// The quotient, rounded toward zero, and the remainder.
pub(crate) fn div_rem(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<(BigInt, BigInt)> {
    let (quotient, remainder) = divide_magnitudes(a.magnitude(), b.magnitude(), budget)?;
    Ok((BigInt::from_biguint(a.sign() * b.sign(), quotient), BigInt::from_biguint(a.sign(), remainder)))
}

pub(crate) fn div(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    Ok(div_rem(a, b, budget)?.0)
}

/// Recursive division, after Burnikel and Ziegler.
fn divide_magnitudes(a: &BigUint, b: &BigUint, budget: &Budget) -> Result<(BigUint, BigUint)> {
    let length = a.bits().saturating_sub(b.bits()) + 1;
    if length * b.bits() <= CHUNK_BITS * CHUNK_BITS {
        budget.spend(30 + ((length / 64 + 1) * (b.bits() / 64 + 1)) as usize)?;
        return Ok(a.div_rem(b));
    }
    if b.bits() > length + 128 {
        // The divisor's leading bits, rounded up, give a quotient that is too small by at most one.
        let shift = b.bits() - length - 64;
        let estimate = divide_magnitudes(&(a >> shift), &((b >> shift) + 1u32), budget)?.0;
        let (missing, remainder) = (a - mul_magnitudes(&estimate, b, budget)?).div_rem(b);
        return Ok((estimate + missing, remainder));
    }
    let half = length / 2;
    let (high, low) = split(a, half);
    let (upper, carried) = divide_magnitudes(&high, b, budget)?;
    let (lower, remainder) = divide_magnitudes(&((carried << half) + low), b, budget)?;
    Ok(((upper << half) + lower, remainder))
}

pub(crate) fn pow(base: &BigInt, exponent: u64, budget: &Budget) -> Result<BigInt> {
    check_bits(base.bits().saturating_sub(1).saturating_mul(exponent))?;
    let mut power = BigInt::one();
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        power = mul(&power, &power, budget)?;
        if exponent >> bit & 1 == 1 {
            power = mul(&power, base, budget)?;
        }
    }
    Ok(power)
}

/// The greatest common divisor, by Lehmer's method (Knuth, algorithm 4.5.2 L). Never negative.
pub(crate) fn gcd(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    let (Some(i), Some(j)) = (a.trailing_zeros(), b.trailing_zeros()) else { return Ok(a.abs() + b.abs()) };
    let (mut a, mut b) = (a.abs() >> i, b.abs() >> j);
    if a < b {
        std::mem::swap(&mut a, &mut b);
    }
    while b.bits() > 64 {
        budget.spend(8 * linear_cost(a.bits()))?;
        let leading = |n: &BigInt| (n >> (a.bits() - 62)).to_i64().expect("62 bits");
        let (mut x, mut y, [mut p, mut q, mut r, mut s]) = (leading(&a), leading(&b), [1, 0, 0, 1]);
        while y + r > 0 && y + s > 0 && (x + p) / (y + r) == (x + q) / (y + s) {
            let k = (x + p) / (y + r);
            (x, y, p, q, r, s) = (y, x - k * y, r, s, p - k * r, q - k * s);
        }
        (a, b) = if q == 0 {
            let remainder = div_rem(&a, &b, budget)?.1;
            (b, remainder)
        } else {
            (&a * p + &b * q, &a * r + &b * s)
        };
    }
    budget.spend(100 + 4 * linear_cost(a.bits()))?;
    let odd = match b.to_u64().expect("64 bits") {
        0 => a,
        small => small.gcd(&(a % small).to_u64().expect("a remainder")).into(),
    };
    Ok(odd << i.min(j))
}

/// The least common multiple of two integers that are not zero. Always positive.
pub(crate) fn lcm(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    if a == b || b.is_one() {
        return Ok(a.abs());
    }
    Ok(mul(a, &div(b, &gcd(a, b, budget)?, budget)?, budget)?.abs())
}

/// The greatest common divisor of them all; zero if all are zero.
pub(crate) fn content<'a>(values: impl IntoIterator<Item = &'a BigInt>, budget: &Budget) -> Result<BigInt> {
    let mut common = BigInt::ZERO;
    for value in values {
        common = gcd(&common, value, budget)?;
        if common.is_one() {
            break;
        }
    }
    Ok(common)
}

/// Divides the values by their content. Its candidate rarely falls, so each division also serves as the test.
pub(crate) fn make_primitive(values: &mut [BigInt], budget: &Budget) -> Result<()> {
    let mut common = content(values.iter().filter(|value| !value.is_zero()).take(2), budget)?;
    for k in 0..values.len() {
        if common.bits() <= 1 {
            break;
        }
        let (quotient, remainder) = div_rem(&values[k], &common, budget)?;
        if remainder.is_zero() {
            values[k] = quotient;
            continue;
        }
        let smaller = gcd(&common, &remainder, budget)?;
        let lost = div(&common, &smaller, budget)?;
        for value in &mut values[..k] {
            *value = mul(value, &lost, budget)?;
        }
        (values[k], common) = (div(&values[k], &smaller, budget)?, smaller);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, seeded};

    #[test]
    fn chunked_products_and_quotients_equal_the_plain_ones() {
        let (budget, mut random) = (Budget::unlimited(), Random::new(1));
        for (m, n) in [(900_000, 400_000), (700_000, 600_000), (2_000_000, 50_000), (300, 64), (5, 700)] {
            let (a, b) = (random.integer(m), random.integer(n));
            assert!(mul(&a, &b, &budget).unwrap() == &a * &b);
            assert!(div_rem(&a, &b, &budget).unwrap() == a.div_rem(&b));
            assert!(div_rem(&(&a * &b), &b, &budget).unwrap() == (a, BigInt::ZERO));
        }
    }

    #[test]
    fn primitive_values_are_the_old_ones_over_their_gcd() {
        seeded(500, |random| {
            let mut values: Vec<BigInt> =
                (0..5).map(|_| BigInt::from(random.between(-3, 3) * 30) << random.below(99)).collect();
            let common = values.iter().fold(BigInt::ZERO, |common, value| common.gcd(value)).max(BigInt::one());
            let wanted: Vec<BigInt> = values.iter().map(|value| value / &common).collect();
            make_primitive(&mut values, &Budget::unlimited()).unwrap();
            assert_eq!(values, wanted);
        });
    }

    #[test]
    fn lehmers_gcd_is_the_binary_gcd() {
        seeded(2000, |random| {
            let [a, b, common] = [0; 3].map(|_| {
                let bits = random.below(400);
                random.integer(bits as u64)
            });
            let (a, b) = (a * &common, b * &common);
            assert_eq!(gcd(&a, &b, &Budget::unlimited()).unwrap(), a.gcd(&b));
        });
    }
}
