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
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::integer;
use crate::number::scaled::Scaled;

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

    fn holds(&self, x: &Dyadic) -> bool {
        self.lo < *x && *x < self.hi
    }

    /// Moves one end to `x`, if that lies inside.
    pub(super) fn cut(&mut self, x: Dyadic, accuracy: u64, budget: &Budget) -> Result<Hit> {
        if !self.holds(&x) {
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

    /// Newton's method on doubles, with the slope from a step of half a double's unit toward the root. The last two
    /// cuts are so the ones that rounding needs. From a poor start it gives up.
    pub(super) fn close_in(&mut self, budget: &Budget) -> Result<Hit> {
        let simplest = self.lo.simplest_below(&self.hi);
        let known = self.lo.top().max(self.hi.top()) - (&self.hi - &self.lo).top();
        let is_likely = (simplest.mantissa.bits() as i64) < known - 10;
        let mut x = if is_likely { simplest } else { self.lo.midpoint(&self.hi) }.to_f64(Rounding::Nearest);
        if is_likely && self.holds(&x.into()) && self.polynomial.vanishes_at(&x.into(), budget)? {
            return Ok(Some(x.into()));
        }
        // The two values agree in as many bits as the start lacks.
        let accuracy = (80 - known.clamp(0, 50)) as u64;
        for _ in 0..if known > 10 { 6 } else { 0 } {
            let start = Dyadic::from(x);
            if !x.is_normal() || !self.holds(&start) {
                break;
            }
            if let hit @ Some(_) = self.cut(start.clone(), accuracy, budget)? {
                return Ok(hit);
            }
            let side = usize::from(self.hi == start);
            let neighbour = if side == 0 { x.next_up() } else { x.next_down() };
            let (first, middle) = (self.values[side].clone(), start.midpoint(&neighbour.into()));
            if let hit @ Some(_) = self.cut(middle.clone(), accuracy, budget)? {
                return Ok(hit);
            }
            let second = self.values[side].as_ref().filter(|_| *[&self.lo, &self.hi][side] == middle);
            let Some((first, second)) = first.zip(second).filter(|(first, second)| first != *second) else { break };
            x += (neighbour - x) * (0.5 * (Scaled::from(&first) / Scaled::from(&(&first - second))).to_f64()).max(1.0);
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
