//! The points of a plane curve on lines along the axes.

use num_bigint::BigInt;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::double_double::DoubleDouble;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::integer;
use crate::number::interval::Interval;
use crate::poly::dense::Dense;
use crate::poly::multi::Multi;
use crate::topology::tolerance::Tolerance;
use crate::univariate::algebraic::Algebraic;
use crate::univariate::kernel::Scratch;
use crate::univariate::real_roots;

const MOST_STEPS: usize = 60;

/// A coordinate of a vertex, and an enclosure of its true value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Value {
    pub at: f64,
    pub near: Interval,
}

impl Value {
    pub fn exact(x: f64) -> Self {
        Self { at: x, near: Interval::point(x) }
    }

    /// For a number between close bounds.
    pub fn between(lo: &Dyadic, hi: &Dyadic) -> Self {
        let near = Interval::new(lo.to_f64(Rounding::Down), hi.to_f64(Rounding::Up));
        Self { at: if near.holds(0.0) { 0.0 } else { lo.midpoint(hi).to_f64(Rounding::Nearest) }, near }
    }

    pub fn of(x: &mut Algebraic, budget: &Budget) -> Result<Self> {
        x.round(budget).map(|rounded| Self { at: rounded.nearest, near: Interval::new(rounded.lower, rounded.upper) })
    }
}

/// A polynomial in two variables, as one in the variable that stays free.
pub(crate) struct Sections {
    rows: Vec<Dense>,
    balls: Vec<Vec<Ball>>,
}

pub(crate) fn horner(coefficients: &[Ball], x: Ball) -> Ball {
    coefficients.iter().rev().copied().reduce(|sum, a| sum * x + a).unwrap_or_default()
}

/// Newton's method in double-doubles, kept within some bounds. It only guesses.
fn newton(coefficients: &[Ball], mut y: f64, bounds: Interval, enough: f64) -> f64 {
    for _ in 0..MOST_STEPS {
        let zero = DoubleDouble::default();
        let (value, slope) =
            coefficients.iter().rev().fold((zero, zero), |(value, slope), a| (value * y + a.mid, slope * y + value));
        let step = value.head / slope.head;
        y = (y - step).max(bounds.lo).min(bounds.hi);
        if step.is_nan() || step.abs() <= enough.max(f64::EPSILON * y.abs()) {
            break;
        }
    }
    y
}

impl Sections {
    pub fn new(p: &Multi, free: usize, budget: &Budget) -> Result<Self> {
        let (rows, shift) = (p.rows(free, budget)?, -(p.bits() as i64));
        budget.keep(3 * rows.iter().map(Dense::bytes).sum::<usize>())?;
        let row = |row: &Dense| row.coefficients().iter().map(|a| Ball::from_integer(a, shift)).collect();
        Ok(Self { balls: rows.iter().map(row).collect(), rows })
    }

    /// A positive multiple of the polynomial with a number for the other variable.
    pub fn at(&self, x: &Dyadic, budget: &Budget) -> Result<Dense> {
        let degree = self.rows.iter().map(Dense::degree).max().unwrap_or(0) as u64;
        let x = Dyadic::new(x.mantissa.clone(), x.exponent);
        let (numerator, unit) = (integer::shl(&x.mantissa, x.exponent.max(0) as u64)?, (-x.exponent).max(0) as u64);
        let value = |row: &Dense| {
            row.coefficients().iter().enumerate().rev().try_fold(BigInt::ZERO, |sum, (k, a)| {
                Ok(integer::mul(&sum, &numerator, budget)? + integer::shl(a, unit * (degree - k as u64))?)
            })
        };
        self.rows.iter().map(value).collect::<Result<_>>().map(Dense::new)
    }

    /// For a line that is no part of the curve.
    pub fn roots(&self, x: &Dyadic, range: Interval, scratch: &mut Scratch, budget: &Budget) -> Result<Vec<Algebraic>> {
        let found = budget.unreported(|| real_roots(self.at(x, budget)?, range, None, Some(scratch), budget))?;
        Ok(found.into_iter().map(|root| root.value).collect())
    }

    /// For each guess and its bounds, a narrow interval that holds a zero for every `x` in a range, by a change of
    /// sign. `None` unless they ascend and are disjoint.
    pub fn near(
        &self,
        (lo, hi): (&Dyadic, &Dyadic),
        guesses: impl Iterator<Item = (f64, Interval)>,
        tolerance: Tolerance,
        budget: &Budget,
    ) -> Result<Option<Vec<Value>>> {
        budget.spend(300 + 15 * self.balls.iter().map(Vec::len).sum::<usize>())?;
        let x = Ball::between(lo, hi);
        let (coefficients, mut values) = (Vec::from_iter(self.balls.iter().map(|row| horner(row, x))), Vec::new());
        for (guess, bounds) in guesses {
            budget.spend(100 * coefficients.len())?;
            let least = tolerance.accuracy(0.0) / 1024.0;
            let at = newton(&coefficients, guess, bounds, least / 1024.0);
            let step = least.max(2.0 * f64::EPSILON * at.abs());
            let near = Interval::new(at - step, at + step);
            let [below, above] = [near.lo, near.hi].map(|y| horner(&coefficients, y.into()).interval());
            let is_change = below.hi < 0.0 && above.lo > 0.0 || below.lo > 0.0 && above.hi < 0.0;
            if !is_change || values.last().is_some_and(|last: &Value| last.near.hi >= near.lo) {
                return Ok(None);
            }
            values.push(Value { at: if near.holds(0.0) { 0.0 } else { at }, near });
        }
        Ok(Some(values))
    }
}
