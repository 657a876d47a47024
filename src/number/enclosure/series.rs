//! The elementary functions at a point, to any number of bits. Arguments are reduced in intervals, which carry their
//! own errors, and one routine sums every series.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::long::WIDEST;
use super::{Arithmetic, Elementary, Long};
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;

type Range = Interval<Dyadic>;

const GUARD_BITS: u64 = 16;
/// The leading bits of `π/4` and of `log 2`: enough to reduce any double.
const STORED_BITS: u64 = 1536;
const QUARTER_PI: &str = "c90fdaa22168c234c4c6628b80dc1cd129024e088a67cc74020bbea63b139b22514a08798e3404ddef9519b3cd3a431b\
                          302b0a6df25f14374fe1356d6d51c245e485b576625e7ec6f44c42e9a637ed6b0bff5cb6f406b7edee386bfb5a899fa5\
                          ae9f24117c4b1fe649286651ece45b3dc2007cb8a163bf0598da48361c55d39a69163fa8fd24cf5f83655d23dca3ad96\
                          1c62f356208552bb9ed529077096966d670c354e4abc9804f1746c08ca18217c32905e462e36ce3be39e772c180e8603";
const LOG_2: &str = "b17217f7d1cf79abc9e3b39803f2f6af40f343267298b62d8a0d175b8baafa2be7b876206debac98559552fb4afa1b10\
                     ed2eae35c138214427573b291169b8253e96ca16224ae8c51acbda11317c387eb9ea9bc3b136603b256fa0ec7657f74b\
                     72ce87b19d6548caf5dfa6bd38303248655fa1872f20e3a2da2d97c50f3fd5c607f4ca11fb5bfb90610d30f88fe551a2\
                     ee569d6dfc1efa157d2e23de1400b39617460775db8990e5c943e732b479cd33cccc4e659393514c4c1a1e0bd1d6095d";

/// `Σ tₖ`, with `t₀ = 1` and `tₖ = tₖ₋₁·z·p/q` for `(p, q) = ratio(k)`, where `p ≤ q` and `|z| ≤ 1/2`.
///
/// **Error**, in units of the fixed point. A step halves the error of the last term and adds less than 2, so no term
/// errs by 4. The last is at most 1, and so in truth below 5, which also bounds the tail. The sum's derivative is at
/// most `Σ k·2¹⁻ᵏ = 4`, and `z` is within its width and a unit of the number that is used.
fn sum(at: Long, z: &Range, ratio: impl Fn(u64) -> (u64, u64)) -> Result<Range> {
    let unit = -((at.bits() + GUARD_BITS) as i64);
    let fixed = z.lo.in_units(unit);
    let (mut term, mut terms) = (BigInt::from(1) << -unit, 0);
    let mut total = term.clone();
    while term.bits() > 1 {
        at.budget.spend(at.cost() / 3)?;
        terms += 1;
        let (p, q) = ratio(terms);
        term = ((term * &fixed) >> -unit) * p / q;
        total += &term;
    }
    let error: BigInt = (z.hi.in_units(unit) - fixed + 1) * 4 + (4 * terms + 5);
    Ok(at.shortened(&Interval { lo: Dyadic::new(&total - &error, unit), hi: Dyadic::new(total + error, unit) }))
}

/// `atan t`, or `atanh t`, for `t² ≤ 1/2`.
fn inverse_tangent(at: Long, t: &Range, is_hyperbolic: bool) -> Result<Range> {
    let z = at.times(&at.powi(t, 2), if is_hyperbolic { 1.0 } else { -1.0 });
    Ok(at.mul(t, &sum(at, &z, |k| (2 * k - 1, 2 * k + 1))?))
}

fn scaled(x: Range, shift: i64) -> Range {
    Interval { lo: x.lo.shifted(shift), hi: x.hi.shifted(shift) }
}

fn stored(at: Long, digits: &str) -> Option<Range> {
    let length = (at.bits() <= STORED_BITS).then(|| at.bits().div_ceil(4))?;
    let (floor, exponent) = (BigInt::parse_bytes(&digits.as_bytes()[..length as usize], 16)?, -4 * length as i64);
    Some(Interval { hi: Dyadic { mantissa: &floor + 1, exponent }, lo: Dyadic { mantissa: floor, exponent } })
}

/// Beyond the stored bits, by Machin's formula.
pub(super) fn pi(at: Long) -> Result<Range> {
    if let Some(quarter) = stored(at, QUARTER_PI) {
        return Ok(scaled(quarter, 2));
    }
    let more = at.with_more(GUARD_BITS);
    let of = |n: f64| inverse_tangent(more, &more.reciprocal(&Long::number(n)), false);
    Ok(at.sub(&scaled(of(5.0)?, 4), &scaled(of(239.0)?, 2)))
}

fn log_2(at: Long) -> Result<Range> {
    match stored(at, LOG_2) {
        Some(known) => Ok(known),
        None => Ok(scaled(inverse_tangent(at, &at.reciprocal(&Long::number(3.0)), true)?, 1)),
    }
}

/// For `|x| ≤ 1/2`. The argument is halved a few times, and `m(m + 2)` doubles it again.
pub(super) fn exp_m1(at: Long, x: &Dyadic) -> Result<Range> {
    let halvings = (x.top() + at.bits().isqrt() as i64 / 3).max(0);
    let (more, r) = (at.with_more(GUARD_BITS + halvings as u64), Long::point(&x.clone().shifted(-halvings)));
    let mut m = more.mul(&r, &sum(more, &r, |k| (1, k + 1))?);
    for _ in 0..halvings {
        at.budget.spend(2 * at.cost())?;
        m = more.mul(&m, &more.plus(&m, 2.0));
    }
    Ok(at.shortened(&m))
}

pub(super) fn exp(at: Long, x: &Dyadic) -> Result<Range> {
    if x.top() > i64::from(WIDEST.ilog2()) + 1 {
        // The value is beyond `2^±WIDEST`, and rounding takes that to infinity or zero.
        let beyond = Dyadic::power_of_two(x.sign() as i64 * (WIDEST + 2));
        return Ok(at.shortened(&Long::point(&beyond)));
    }
    let squarings = (x.top() + 1).max(0);
    let more = at.with_more(GUARD_BITS + squarings as u64);
    let mut power = more.plus(&exp_m1(more, &x.clone().shifted(-squarings))?, 1.0);
    for _ in 0..squarings {
        at.budget.spend(at.cost())?;
        power = more.mul(&power, &power);
    }
    Ok(at.shortened(&power))
}

/// `x = 2ᵏm` with `3/4 ≤ m < 3/2`, and `log m = 2 atanh((m − 1)/(m + 1))`.
pub(super) fn log(at: Long, x: &Dyadic) -> Result<Range> {
    let k = x.top() - i64::from(x.clone().shifted(-x.top()) < 0.75.into());
    let (more, m) = (at.with_more(GUARD_BITS), Long::point(&x.clone().shifted(-k)));
    let rest = scaled(inverse_tangent(more, &more.div(&more.plus(&m, -1.0), &more.plus(&m, 1.0)), true)?, 1);
    Ok(if k == 0 { at.shortened(&rest) } else { at.add(&more.times(&log_2(more)?, k as f64), &rest) })
}

/// `x = kπ/2 + r`. The quotient is known to far less than a hundredth, so `|r| < 0.81` and `r²/2 < 1/2`.
pub(super) fn sin_cos(at: Long, x: &Dyadic) -> Result<[Range; 2]> {
    if x.top() > Long::MOST_BITS as i64 / 4 {
        return Ok([(); 2].map(|()| Long::between(-1.0, 1.0)));
    }
    let (more, mut r, mut turns) = (at.with_more(GUARD_BITS), Long::point(x), 0);
    if x.abs() > 0.75.into() {
        let wide = more.with_more(x.top() as u64);
        let half_pi = scaled(pi(wide)?, -1);
        let k = wide.plus(&wide.div(&r, &half_pi), 0.5).lo.in_units(0);
        turns = (&k & BigInt::from(3)).to_usize().expect("two bits");
        r = more.sub(&r, &wide.mul(&half_pi, &Long::point(&k.into())));
    }
    let z = more.times(&more.powi(&r, 2), -0.5);
    let sin = at.mul(&r, &sum(more, &z, |k| (1, k * (2 * k + 1)))?);
    let cos = sum(at, &z, |k| (1, k * (2 * k - 1)))?;
    Ok(match turns {
        0 => [sin, cos],
        1 => [cos, Long::neg(&sin)],
        2 => [Long::neg(&sin), Long::neg(&cos)],
        _ => [Long::neg(&cos), sin],
    })
}

/// `t / (1 + √(1 + t²))` is the tangent of half the angle.
pub(super) fn atan(at: Long, x: &Dyadic) -> Result<Range> {
    let halvings = (x.top() + 1 + at.bits().isqrt() as i64 / 16).max(0);
    let (more, mut t) = (at.with_more(GUARD_BITS + halvings as u64), Long::point(x));
    for _ in 0..halvings {
        at.budget.spend(20 * at.cost())?;
        t = more.div(&t, &more.plus(&more.sqrt(&more.plus(&more.powi(&t, 2), 1.0)), 1.0));
    }
    Ok(at.mul(&inverse_tangent(more, &t, false)?, &Long::point(&Dyadic::power_of_two(halvings))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;
    use crate::testing::{exact, exact_dyadic, seeded};

    /// The sum `1/(1 − z)` is just above a number of the working length, so that the last rounding hides nothing.
    #[test]
    fn a_geometric_series_holds_its_sum() {
        let budget = Budget::unlimited();
        seeded(100, |random| {
            let (at, unit) = (Long::new(64, &budget), -((64 + GUARD_BITS) as i64));
            let short = exact(1.5 + random.uniform() / 2.0);
            let units = ((exact(1.0) - short.recip()) / exact(2.0).pow(unit as i32)).ceil().to_integer();
            let hi = Dyadic::new(units.clone(), unit);
            let z = Interval { lo: Dyadic::new(units >> random.below(2), unit), hi };
            let (got, truth) = (sum(at, &z, |_| (1, 1)).unwrap(), |z| (exact(1.0) - exact_dyadic(z)).recip());
            assert!(exact_dyadic(&got.lo) <= truth(&z.lo) && truth(&z.hi) <= exact_dyadic(&got.hi));
        });
    }
}
