//! Equations in the power basis with double-double coefficients, and their Taylor expansions on a cell.
//!
//! A cell whose coefficients have drowned in their error is expanded anew from here. That is done in double-doubles,
//! and exactly if those cancel, overflow or underflow: the second rung of the ladder.

use std::sync::Arc;

use fearless_simd::Level;

use super::support::Support;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::{Ball, TINY};
use crate::number::dyadic::Dyadic;
use crate::number::lanes::on_path;
use crate::number::scaled::Scaled;
use crate::number::{UNIT_ROUNDOFF, integer, power_of_two};
use crate::poly::sparse::Monomial;

/// An expansion in double-doubles is good enough if its error is at most this part of its largest coefficient.
const GOOD_ENOUGH: f64 = power_of_two(-46);

/// The same equations exactly, each up to a factor, and made only when asked for.
pub(crate) trait Exact: Send + Sync {
    /// The terms of an equation in variables `x`, whose monomials are in the support.
    fn terms(&self, equation: usize, budget: &Budget) -> Result<Vec<(Monomial, Dyadic)>>;

    /// The offset and the slope of `x`, as a function of the local variable.
    fn line(&self, variable: usize) -> [f64; 2];
}

pub(crate) struct Equations {
    pub support: Arc<Support>,
    /// For each equation, its monomials' indices and their coefficients.
    pub rows: Vec<Vec<(u32, Ball)>>,
    pub exact: Box<dyn Exact>,
    pub level: Level,
}

/// Where to expand along an axis: `x = centre + radius·t`, and each is the exact sum of two doubles over 2.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub centre: [f64; 2],
    pub radius: [f64; 2],
}

/// For each equation and monomial, a coefficient and a bound on its error. Each equation has a factor of its own, which
/// makes its coefficients smaller than 2.
pub(super) type Expansion = Vec<Vec<(f64, f64)>>;

/// What the shift needs of a number.
trait Scalar: Clone {
    fn one() -> Self;
    fn times(&self, other: &Self, budget: &Budget) -> Result<Self>;
    fn plus(&self, other: &Self) -> Self;
}

impl Scalar for Ball {
    fn one() -> Self {
        1.0.into()
    }

    #[inline(always)]
    fn times(&self, other: &Self, _: &Budget) -> Result<Self> {
        Ok(*self * *other)
    }

    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }
}

impl Scalar for Dyadic {
    fn one() -> Self {
        Self::power_of_two(0)
    }

    fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        budget.spend(100).and_then(|()| self.mul(other, budget))
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }
}

/// Replaces each variable by `centre + radius·t`; a centre of `None` is zero.
#[inline(always)]
fn shift<T: Scalar>(support: &Support, row: &mut [T], frames: &[(Option<T>, T)], budget: &Budget) -> Result<()> {
    for (variable, (centre, radius)) in frames.iter().enumerate() {
        for (pass, centre) in support.passes(variable).zip(centre.iter().cycle()) {
            budget.spend(10 * pass.len())?;
            for edge in pass {
                let step = row[edge.upper as usize].times(centre, budget)?;
                row[edge.lower as usize] = row[edge.lower as usize].plus(&step);
            }
        }
        let (mut power, mut exponent) = (T::one(), 0);
        budget.spend(5 * support.edges[variable].len())?;
        for edge in support.edges[variable].iter().rev() {
            if edge.exponent > exponent {
                (power, exponent) = (power.times(radius, budget)?, exponent + 1);
            }
            row[edge.upper as usize] = row[edge.upper as usize].times(&power, budget)?;
        }
    }
    Ok(())
}

impl Equations {
    pub fn variables(&self) -> usize {
        self.support.degrees.len()
    }

    /// The rough time of [`expand`](Self::expand) in nanoseconds.
    pub(super) fn expansion_cost(&self) -> usize {
        10 * self.rows.len() * (self.support.shift_work() + self.support.monomials.len())
    }

    /// Adds to `work` what exact arithmetic costs beyond that.
    pub(super) fn expand(&self, frames: &[Frame], work: &mut usize, budget: &Budget) -> Result<Expansion> {
        let length = self.support.monomials.len();
        let _memory = budget.charge_each(length * (self.rows.len() + 2), 16)?;
        let half = |[a, b]: [f64; 2]| (Ball::from(a) + Ball::from(b)) * Ball::from(0.5);
        let in_balls: Vec<_> = frames
            .iter()
            .map(|at| ((at.centre[0] != -at.centre[1]).then(|| half(at.centre)), half(at.radius)))
            .collect();
        let mut expansion = Vec::with_capacity(self.rows.len());
        for (equation, terms) in self.rows.iter().enumerate() {
            let mut row = vec![Ball::default(); length];
            terms.iter().for_each(|&(k, a)| row[k as usize] = a);
            on_path!(self.level, _simd => shift(&self.support, &mut row, &in_balls, budget))?;
            let (size, noise) =
                row.iter().fold((0.0, 0.0), |(size, noise), a| (a.mid.head.abs().max(size), noise + a.radius));
            expansion.push(if terms.is_empty() {
                vec![(0.0, TINY); length]
            } else if noise < GOOD_ENOUGH * size && size < power_of_two(900) {
                let scale = power_of_two(-Scaled::new(size, 0).exponent());
                row.iter().map(|a| a.rounded()).map(|(a, error)| (a * scale, error * scale + TINY)).collect()
            } else {
                *work += 30 * self.expansion_cost() / self.rows.len();
                self.expand_exactly(equation, frames, budget)?
            });
        }
        Ok(expansion)
    }

    /// Each coefficient is rounded by `2u`, or flushed to zero far below [`TINY`].
    fn expand_exactly(&self, equation: usize, frames: &[Frame], budget: &Budget) -> Result<Vec<(f64, f64)>> {
        let half = |[a, b]: [f64; 2]| Dyadic::from(a).midpoint(&b.into());
        let frame = |(variable, at): (usize, &Frame)| {
            let [offset, slope] = self.exact.line(variable).map(Dyadic::from);
            Ok((Some(&offset + &half(at.centre).mul(&slope, budget)?), half(at.radius).mul(&slope, budget)?))
        };
        let frames: Vec<_> = frames.iter().enumerate().map(frame).collect::<Result<_>>()?;
        let terms = self.exact.terms(equation, budget)?;
        let length = |x: &Dyadic| x.mantissa.bits() + x.exponent.unsigned_abs();
        let growth = frames.iter().zip(&self.support.degrees).map(|((centre, radius), &degree)| {
            degree as u64 * (1 + centre.iter().map(length).sum::<u64>() + length(radius))
        });
        let bits = terms.iter().map(|(_, a)| length(a)).max().unwrap_or(0) + growth.sum::<u64>();
        let _memory = budget.charge_each(self.support.monomials.len(), integer::bytes(bits))?;
        let mut row = vec![Dyadic::default(); self.support.monomials.len()];
        terms.into_iter().for_each(|(monomial, a)| row[self.support.index_of(&monomial)] = a);
        shift(&self.support, &mut row, &frames, budget)?;
        let top = row.iter().map(Dyadic::top).max().unwrap_or(0);
        let rounded = row.iter().map(|a| Scaled::from(a).shifted(-top).to_f64());
        Ok(rounded.map(|a| (a, 3.0 * UNIT_ROUNDOFF * a.abs() + TINY)).collect())
    }
}
