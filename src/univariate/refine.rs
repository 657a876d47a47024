//! Narrowing the bracket of a simple root, by Abbott's quadratic interval refinement.
//!
//! The secant picks one of `2ᵏ` equal parts of the bracket, and two signs confirm it. Success doubles `k` and failure
//! halves it, down to bisection. Only exact signs move an end, so the secant needs no error bound.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;

use super::evaluate::Prepared;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::integer;

/// The polynomial has exactly one root in `[lo, hi]`, which is simple and is neither end.
#[derive(Clone, Debug)]
pub(crate) struct Bracket {
    pub polynomial: Arc<Prepared>,
    pub lo: Dyadic,
    pub hi: Dyadic,
    rising: bool,
    /// Approximate values at the ends, once a secant has needed them.
    values: [Option<Dyadic>; 2],
    /// The `k` of the next step.
    gain: u64,
    precision: u64,
}

/// A cut may hit the root itself.
pub(super) type Hit = Option<Dyadic>;

impl Bracket {
    pub(super) fn new(polynomial: &Arc<Prepared>, lo: Dyadic, hi: Dyadic, rising: bool, precision: u64) -> Self {
        let known = (lo.top().max(hi.top()) - (&hi - &lo).top()).clamp(4, 64) as u64;
        Self { polynomial: polynomial.clone(), lo, hi, rising, values: [None, None], gain: known * 3 / 4, precision }
    }

    /// Moves one end to `x`, if that lies inside.
    pub(super) fn cut(&mut self, x: Dyadic, accuracy: u64, budget: &Budget) -> Result<Hit> {
        if x <= self.lo || x >= self.hi {
            return Ok(None);
        }
        let value = self.polynomial.value(&x, accuracy, &mut self.precision, budget)?;
        match value.sign() {
            Ordering::Equal => return Ok(Some(x)),
            sign if sign.is_gt() == self.rising => (self.hi, self.values[1]) = (x, Some(value)),
            _ => (self.lo, self.values[0]) = (x, Some(value)),
        }
        Ok(None)
    }

    /// One step, which tries to gain no more than `wanted` bits.
    pub(super) fn step(&mut self, wanted: u64, budget: &Budget) -> Result<Hit> {
        let k = self.gain.min(wanted).max(1);
        integer::check_bits(4 * k + self.lo.mantissa.bits())?;
        let _memory = budget.charge_each(16, integer::bytes(4 * k + self.lo.mantissa.bits() + self.precision))?;
        for (value, x) in self.values.iter_mut().zip([&self.lo, &self.hi]).filter(|(value, _)| value.is_none()) {
            *value = Some(self.polynomial.value(x, k + 4, &mut self.precision, budget)?);
        }
        let [left, right] = self.values.each_ref().map(|value| value.as_ref().expect("just computed"));
        let unit = left.top().max(right.top()) - k as i64 - 8;
        let (left, right) = (left.in_units(unit).abs(), right.in_units(unit).abs());
        let nearest = (integer::div(&(&left << (k + 1)), &(&left + right), budget)? + 1) >> 1;
        let index = BigInt::clamp(nearest, 1.into(), (BigInt::from(1) << k) - 1);
        let part = (&self.hi - &self.lo).shifted(-(k as i64));
        let x = &self.lo + &part.mul(&index.into(), budget)?;
        let accuracy = (2 * k).min(wanted.saturating_sub(k)) + 4;
        if let Some(root) = self.cut(x.clone(), accuracy, budget)? {
            return Ok(Some(root));
        }
        let hit = self.cut(if self.lo == x { &x + &part } else { &x - &part }, accuracy, budget)?;
        self.gain = if &self.hi - &self.lo <= part { self.gain.max(2 * k) } else { k / 2 };
        if accuracy < self.gain && wanted <= k {
            self.values = [None, None];
        }
        Ok(hit)
    }
}
