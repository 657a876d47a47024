//! Intervals of binary fractions with a capped length, and with exponents so wide that they rarely overflow.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::{Arithmetic, Doubles, Range, series};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::scaled::Scaled;

/// Finite numbers lie between `2^±WIDEST`, and infinity has an exponent far beyond. Neither may meet the exact
/// operations of [`Dyadic`], which would shift by that much.
pub(super) const WIDEST: i64 = 1 << 40;
const INFINITE: i64 = 1 << 50;
pub(super) const NO_MAGNITUDE: f64 = -1e18;

#[derive(Clone, Copy)]
pub(crate) struct Long<'a> {
    bits: u64,
    pub budget: &'a Budget<'a>,
}

fn signed_power(is_negative: bool, exponent: i64) -> Dyadic {
    Dyadic { mantissa: if is_negative { -1 } else { 1 }.into(), exponent }
}

/// The neighbours of `a / b` among the numbers of some more than so many bits.
pub(super) fn ratio(a: &BigInt, b: &BigInt, bits: u64) -> Interval<Dyadic> {
    // Long operands are cut first, which keeps this brief and moves the quotient by less than a unit.
    let cut = |x: &BigInt| x.bits().saturating_sub(2 * bits + 64);
    let (above, below) = (cut(a), cut(b));
    let (a, b, slack) = (a >> above, b >> below, u32::from(above + below > 0));
    let shift = (bits + 2 + b.bits()) as i64 - a.bits() as i64;
    let (floor, rest) = if shift >= 0 { (a << shift).div_mod_floor(&b) } else { a.div_mod_floor(&(b << -shift)) };
    let exponent = above as i64 - below as i64 - shift;
    let hi = Dyadic { mantissa: &floor + (slack + u32::from(!rest.is_zero())), exponent };
    Interval { lo: Dyadic { mantissa: floor - slack, exponent }, hi }
}

impl<'a> Long<'a> {
    /// No single operation polls, and at this length one takes about a millisecond.
    pub const MOST_BITS: u64 = 1 << 16;

    pub fn new(bits: u64, budget: &'a Budget<'a>) -> Self {
        Self { bits, budget }
    }

    pub fn with_more(self, bits: u64) -> Self {
        Self { bits: self.bits + bits, ..self }
    }

    fn round(self, mut x: Dyadic, up: bool) -> Dyadic {
        let Some(zeros) = x.mantissa.trailing_zeros() else { return Dyadic::default() };
        let (is_negative, excess) = (x.mantissa.is_negative(), x.mantissa.bits().saturating_sub(self.bits));
        match (x.top(), up != is_negative) {
            (top, true) if top > WIDEST => return signed_power(is_negative, INFINITE),
            (top, false) if top > WIDEST => return signed_power(is_negative, WIDEST - 1),
            (top, true) if top < -WIDEST => return signed_power(is_negative, -WIDEST),
            (top, false) if top < -WIDEST => return Dyadic::default(),
            _ => {}
        }
        x.mantissa >>= excess.max(zeros);
        if up && zeros < excess {
            x.mantissa += 1u32;
        }
        x.shifted(excess.max(zeros) as i64)
    }
}

impl Arithmetic for Long<'_> {
    type Real = Dyadic;

    fn bits(self) -> u64 {
        self.bits
    }

    fn cost(self) -> usize {
        let words = self.bits as usize / 64;
        250 + 10 * words + words * words
    }

    fn real(x: f64) -> Dyadic {
        if x.is_finite() { x.into() } else { signed_power(x < 0.0, INFINITE) }
    }

    fn double(x: &Dyadic, rounding: Rounding) -> f64 {
        x.to_f64(rounding)
    }

    fn long(x: &Dyadic) -> Dyadic {
        x.clone()
    }

    fn rounded(self, x: &Dyadic, up: bool) -> Dyadic {
        self.round(x.clone(), up)
    }

    fn is_finite(x: &Dyadic) -> bool {
        x.exponent < INFINITE / 2
    }

    fn sign_of(x: &Dyadic) -> Ordering {
        x.sign()
    }

    fn magnitude(x: &Dyadic) -> f64 {
        let size = Scaled::from(x);
        let fraction = size.shifted(-size.exponent()).to_f64();
        if x.is_zero() { NO_MAGNITUDE } else { size.exponent() as f64 + Doubles::magnitude(&fraction) }
    }

    fn negative(x: &Dyadic) -> Dyadic {
        -x
    }

    fn sum(self, a: &Dyadic, b: &Dyadic, up: bool) -> Dyadic {
        let (large, small) = if a.top() >= b.top() { (a, b) } else { (b, a) };
        if !Self::is_finite(large) {
            return large.clone();
        }
        // What lies below the last bit is moved in the direction of rounding, to that bit or to zero.
        let unit = large.exponent.min(large.top() - self.bits as i64 - 2);
        match small.sign() {
            Ordering::Equal => self.rounded(large, up),
            _ if small.top() > unit => self.round(large + small, up),
            sign if sign.is_gt() == up => self.round(large + &signed_power(!up, unit), up),
            _ => self.rounded(large, up),
        }
    }

    fn product(self, a: &Dyadic, b: &Dyadic, up: bool) -> Dyadic {
        self.round(Dyadic { mantissa: &a.mantissa * &b.mantissa, exponent: a.exponent + b.exponent }, up)
    }

    fn quotient(self, a: &Dyadic, b: &Dyadic, up: bool) -> Dyadic {
        if !Self::is_finite(b) {
            return Dyadic::default();
        }
        let Interval { lo, hi } = ratio(&a.mantissa, &b.mantissa, self.bits);
        self.round(if up { hi } else { lo }.shifted(a.exponent - b.exponent), up)
    }

    fn square_root(self, x: &Dyadic, up: bool) -> Dyadic {
        let shift = 2 * self.bits as i64 + x.exponent.rem_euclid(2);
        let square = &x.mantissa << shift;
        let floor = square.sqrt();
        let raise = u32::from(up && &floor * &floor != square);
        self.round(Dyadic { mantissa: floor + raise, exponent: (x.exponent - shift) / 2 }, up)
    }

    fn pi(self) -> Result<Range<Self>> {
        series::pi(self)
    }

    fn exp_at(self, x: &Dyadic) -> Result<Range<Self>> {
        series::exp(self, x)
    }

    fn exp_m1_at(self, x: &Dyadic) -> Result<Range<Self>> {
        series::exp_m1(self, x)
    }

    fn log_at(self, x: &Dyadic) -> Result<Range<Self>> {
        series::log(self, x)
    }

    fn sin_cos_at(self, x: &Dyadic) -> Result<[Range<Self>; 2]> {
        series::sin_cos(self, x)
    }

    fn atan_at(self, x: &Dyadic) -> Result<Range<Self>> {
        series::atan(self, x)
    }
}
