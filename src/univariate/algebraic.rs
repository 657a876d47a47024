//! Real algebraic numbers: rounding, decimal digits, comparison, and the sign of a polynomial at one.

use std::cmp::Ordering;
use std::sync::Arc;

use super::evaluate::Prepared;
use super::gcd::{gcd, square_free_part};
use super::refine::{Bracket, Hit};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::decimal::Decimal;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::integer;
use crate::number::interval::Interval;
use crate::number::rational::{Rational, quotient};
use crate::number::scaled::Scaled;
use crate::poly::dense::Dense;

/// Refinement steps after which two numbers that still overlap are tested for equality.
const PATIENCE: usize = 2;

#[derive(Clone, Debug)]
pub(crate) enum Algebraic {
    Exact(Dyadic),
    Bracketed(Box<Bracket>),
}

/// The doubles around a number: the three are equal if it is one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rounded {
    pub lower: f64,
    pub nearest: f64,
    pub upper: f64,
}

impl Algebraic {
    pub(super) fn bracketed(p: &Arc<Prepared>, lo: Dyadic, hi: Dyadic, rising: bool, precision: u64) -> Self {
        Self::Bracketed(Box::new(Bracket::new(p, lo, hi, rising, precision)))
    }

    /// The root whose nearest double the kernel has proven: it lies strictly between the midpoints on either side.
    pub(super) fn beside(p: &Arc<Prepared>, nearest: f64, budget: &Budget) -> Result<Self> {
        let [lo, hi] =
            [nearest.next_down(), nearest.next_up()].map(|other| Dyadic::from(other).midpoint(&nearest.into()));
        Self::within(p, lo, hi, budget)
    }

    /// The one root, a simple one, between two numbers that are no roots.
    pub fn only_root(p: Dense, [lo, hi]: [Dyadic; 2], budget: &Budget) -> Result<Self> {
        Self::within(&Prepared::new(p, budget)?, lo, hi, budget)
    }

    pub(super) fn within(p: &Arc<Prepared>, lo: Dyadic, hi: Dyadic, budget: &Budget) -> Result<Self> {
        let mut precision = 0;
        let rising = p.sign(&lo, &mut precision, budget)?.is_lt();
        Ok(Self::bracketed(p, lo, hi, rising, precision))
    }

    pub fn rational(x: &Rational, budget: &Budget) -> Result<Self> {
        if let Some(exact) = x.as_dyadic() {
            return Ok(Self::Exact(exact));
        }
        let near = quotient(x.numerator(), x.denominator(), 64, budget)?;
        let step = Dyadic::power_of_two(near.exponent);
        let line = Prepared::new(Dense::new(vec![-x.numerator(), x.denominator().clone()]), budget)?;
        Ok(Self::bracketed(&line, &near - &step, &near + &step, true, 0))
    }

    /// The number, if it is known to be a binary fraction. A root at an end of the interval asked about always is.
    pub fn exact(&self) -> Option<&Dyadic> {
        if let Self::Exact(x) = self { Some(x) } else { None }
    }

    /// Equal for an exact number; otherwise the number lies strictly between them.
    pub fn bounds(&self) -> (&Dyadic, &Dyadic) {
        match self {
            Self::Exact(x) => (x, x),
            Self::Bracketed(bracket) => (&bracket.lo, &bracket.hi),
        }
    }

    /// A square-free polynomial that has the number as a root.
    pub fn square_free_polynomial(&self, budget: &Budget) -> Result<Dense> {
        match self {
            Self::Exact(x) => {
                Rational::from_dyadic(x).map(|x| Dense::new(vec![-x.numerator(), x.denominator().clone()]))
            }
            Self::Bracketed(bracket) => square_free_part(&bracket.polynomial.dense, budget),
        }
    }

    /// Close doubles around the number, or infinity beyond them.
    pub fn interval(&mut self, budget: &Budget) -> Result<Interval> {
        self.refine(60, -1074, budget)?;
        Ok(Interval::new(self.bounds().0.to_f64(Rounding::Down), self.bounds().1.to_f64(Rounding::Up)))
    }

    fn narrow(&mut self, action: impl FnOnce(&mut Bracket) -> Result<Hit>) -> Result<()> {
        if let Self::Bracketed(bracket) = self
            && let Some(root) = action(bracket)?
        {
            *self = Self::Exact(root);
        }
        Ok(())
    }

    fn step(&mut self, budget: &Budget) -> Result<()> {
        self.narrow(|bracket| bracket.step(u64::MAX, budget))
    }

    /// A step that stays cheap however narrow the bracket already is.
    fn nudge(&mut self, budget: &Budget) -> Result<()> {
        self.narrow(|bracket| bracket.step(64, budget))
    }

    /// The bounds are less than `2^width` apart.
    fn width(&self) -> i64 {
        let (lo, hi) = self.bounds();
        (hi - lo).top()
    }

    /// Until the bounds are closer than `2^-bits` times the larger of them, or than `2^floor`.
    pub fn refine(&mut self, bits: u64, floor: i64, budget: &Budget) -> Result<()> {
        integer::check_bits(bits)?;
        while let Self::Bracketed(bracket) = self {
            let target = (bracket.lo.top().max(bracket.hi.top()) - 1 - bits as i64).max(floor);
            let Ok(wanted @ 1..) = u64::try_from(self.width() - target) else { break };
            self.narrow(|bracket| bracket.step(wanted, budget))?;
        }
        Ok(())
    }

    /// Fails for a number that rounds to infinity.
    pub fn round(&mut self, budget: &Budget) -> Result<Rounded> {
        self.narrow(|bracket| bracket.close_in(budget))?;
        // A few doubles at most are then left inside, and each cut below passes one of them, or the last midpoint.
        self.refine(51, -1074, budget)?;
        let rounded = loop {
            let (lo, hi) = self.bounds();
            let lower = lo.to_f64(Rounding::Down);
            if let Self::Exact(x) = self {
                break Rounded { lower, nearest: x.to_f64(Rounding::Nearest), upper: x.to_f64(Rounding::Up) };
            }
            let upper = lower.next_up();
            let (above, middle) = (Dyadic::from(upper), Dyadic::from(lower).midpoint(&upper.into()));
            let cut = match () {
                () if upper.is_finite() && *hi > above => above,
                () if *lo < middle && middle < *hi => middle,
                () => break Rounded { lower, nearest: if *hi <= middle { lower } else { upper }, upper },
            };
            self.narrow(|bracket| bracket.cut(cut, 1, budget))?;
        };
        if rounded.nearest.is_infinite() {
            return Err(beyond_doubles());
        }
        Ok(rounded)
    }

    /// The nearest number with so many significant digits; ties go to the even one.
    pub fn decimal(&mut self, digits: usize, budget: &Budget) -> Result<Decimal> {
        self.refine(bits_for(digits) + 8, i64::MIN, budget)?;
        let (lo, hi) = (self.bounds().0.clone(), self.bounds().1.clone());
        Decimal::nearest_between(
            &lo,
            &hi,
            digits,
            |tie| self.compare(&mut Self::rational(tie, budget)?, budget),
            budget,
        )
    }

    /// The order, if the bounds show it. An exact number first cuts the other's bracket, which always settles it.
    fn order(&mut self, other: &mut Self, budget: &Budget) -> Result<Option<Ordering>> {
        if let Self::Exact(x) = other {
            self.narrow(|bracket| bracket.cut(x.clone(), 1, budget))?;
        } else if let Self::Exact(x) = self {
            other.narrow(|bracket| bracket.cut(x.clone(), 1, budget))?;
        }
        let ((a, b), (c, d)) = (self.bounds(), other.bounds());
        Ok(match (b <= c, d <= a) {
            (true, true) => Some(Ordering::Equal),
            (true, false) => Some(Ordering::Less),
            (false, true) => Some(Ordering::Greater),
            (false, false) => None,
        })
    }

    /// For numbers that are known to differ. Afterwards their bounds share at most an end.
    pub fn compare_distinct(&mut self, other: &mut Self, budget: &Budget) -> Result<Ordering> {
        loop {
            if let Some(order) = self.order(other, budget)? {
                return Ok(order);
            }
            if self.width() >= other.width() { self.step(budget)? } else { other.step(budget)? }
        }
    }

    /// If the numbers differ, their bounds afterwards share at most an end.
    pub fn compare(&mut self, other: &mut Self, budget: &Budget) -> Result<Ordering> {
        for round in 0..=PATIENCE {
            if round > 0 {
                self.nudge(budget)?;
                other.nudge(budget)?;
            }
            if let Some(order) = self.order(other, budget)? {
                return Ok(order);
            }
        }
        if let (Self::Bracketed(a), Self::Bracketed(b)) = (&*self, &*other)
            && shares_root(&a.polynomial.dense, &b.polynomial.dense, (&a.lo).max(&b.lo), (&a.hi).min(&b.hi), budget)?
        {
            return Ok(Ordering::Equal);
        }
        self.compare_distinct(other, budget)
    }

    /// A binary fraction strictly between this number and a greater one: a double, if one lies between them.
    pub fn between(&mut self, greater: &mut Self, budget: &Budget) -> Result<Dyadic> {
        let mut bits = 0;
        loop {
            let (lo, hi) = (self.bounds().1, greater.bounds().0);
            if lo < hi {
                let simplest = lo.simplest_below(hi);
                let is_double = |x: &Dyadic| Dyadic::from(x.to_f64(Rounding::Nearest)) == *x;
                if is_double(&simplest) || bits > 53 {
                    // The bounds of a rounded number hold no double, but an end may be one.
                    let ends =
                        [(lo, &*self), (hi, &*greater)].into_iter().filter(|(_, of)| matches!(of, Self::Bracketed(_)));
                    return Ok([&simplest]
                        .into_iter()
                        .chain(ends.map(|(end, _)| end))
                        .find(|x| is_double(x))
                        .unwrap_or(&simplest)
                        .clone());
                }
            }
            bits = (2 * bits).max(32);
            for number in [&mut *self, &mut *greater] {
                number.refine(bits, i64::MIN, budget)?;
                if bits == 64 {
                    number.round(budget)?;
                }
            }
        }
    }

    /// The exact sign of `g` at this number.
    ///
    /// On the bracket, `g` differs from its value at `lo` by at most the width times `Σ k|gₖ|Rᵏ⁻¹ ≤ n·Σ |gₖ|Rᵏ / R`,
    /// where `R` is the larger size of the two ends. A factor of 4 covers the errors of both sides.
    pub fn sign_of(&mut self, g: Dense, budget: &Budget) -> Result<Ordering> {
        if g.is_zero() {
            return Ok(Ordering::Equal);
        }
        let (g, mut precision) = (Prepared::new(g, budget)?, 0);
        for round in 0.. {
            let value = g.value(self.bounds().0, 1, &mut precision, budget)?;
            let Self::Bracketed(bracket) = &*self else { return Ok(value.sign()) };
            let reach = Scaled::from(&bracket.lo.abs().max(bracket.hi.abs()));
            let slope = g.estimate(reach, budget)?.1 * Scaled::new(4.0 * g.dense.degree() as f64, 0) / reach;
            if Scaled::from(&value).cmp_magnitude(slope * Scaled::from(&(&bracket.hi - &bracket.lo))).is_gt() {
                return Ok(value.sign());
            }
            if round == PATIENCE && shares_root(&bracket.polynomial.dense, &g.dense, &bracket.lo, &bracket.hi, budget)?
            {
                break;
            }
            if round < PATIENCE { self.nudge(budget)? } else { self.step(budget)? }
        }
        Ok(Ordering::Equal)
    }
}

pub(crate) fn beyond_doubles() -> Error {
    Error::Limit("a root lies beyond the largest double, the limit of what can be reported".into())
}

/// Enough bits for so many decimal digits, or too many for an integer.
pub(crate) fn bits_for(digits: usize) -> u64 {
    (digits as u64).min(integer::MAX_BITS) * 10 / 3 + 2
}

/// Whether `p` and `q` have a common root in an interval that lies in a bracket of `p`, and at each end of which one of
/// them is not zero. Their gcd has at most one root there, a simple one, so its signs at the ends tell.
fn shares_root(p: &Dense, q: &Dense, lo: &Dyadic, hi: &Dyadic, budget: &Budget) -> Result<bool> {
    // Roots that are compared are often those of one polynomial, whose gcd with itself would take the most primes.
    budget.spend(p.bytes() / 8)?;
    let common = Prepared::new(if p == q { p.copy(budget)? } else { gcd(p, q, budget)? }, budget)?;
    Ok(common.sign(lo, &mut 0, budget)? != common.sign(hi, &mut 0, budget)?)
}
