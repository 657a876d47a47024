//! Equations in the power basis with double-double coefficients, and their Taylor expansions on a cell.
//!
//! A cell whose coefficients have drowned in their error is expanded anew from here. That is done in double-doubles,
//! and exactly if those cancel, overflow or underflow: the second rung of the ladder.

use std::sync::Arc;

use fearless_simd::Level;

use crate::budget::{Budget, Charge};
use crate::error::Result;
use crate::number::ball::{Ball, TINY};
use crate::number::dyadic::Dyadic;
use crate::number::lanes::on_path;
use crate::number::scaled::Scaled;
use crate::number::{UNIT_ROUNDOFF, integer, power_of_two};
use crate::poly::sparse::Monomial;
use crate::poly::support::Support;

/// What an expansion is for. One in double-doubles is good enough if its error is at most a certain part of its largest
/// coefficient.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// Of the equations as they are, to the full accuracy of doubles.
    Proof,
    /// The same, but some accuracy will do.
    Start,
    /// Of combinations with the same zeros, whose linear terms have been cancelled before they are rounded.
    Rescue,
}

/// Where the equations came from. Each may differ from ours by a factor.
pub(crate) trait Origin: Send + Sync {
    /// Their expansions about these centres and radii, if there is a better way to them than from the power basis. An
    /// equation that is zero may have no coefficients.
    fn expand(&self, frames: &[(Option<Ball>, Ball)], level: Level, budget: &Budget) -> Result<Option<Vec<Vec<Ball>>>>;

    /// The exact terms of an equation in variables `x`, whose monomials are in the support.
    fn terms(&self, equation: usize, budget: &Budget) -> Result<Vec<(Monomial, Dyadic)>>;

    /// The offset and the slope of `x`, as a function of the local variable.
    fn line(&self, variable: usize) -> [f64; 2];
}

pub(crate) struct Equations {
    pub support: Arc<Support>,
    /// For each equation, its monomials' indices and their coefficients.
    pub rows: Vec<Vec<(u32, Ball)>>,
    pub origin: Box<dyn Origin>,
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
    fn exactly(x: f64) -> Self;
    fn roughly(&self) -> Scaled;
    fn times(&self, other: &Self, budget: &Budget) -> Result<Self>;
    fn plus(&self, other: &Self) -> Self;
}

impl Scalar for Ball {
    fn exactly(x: f64) -> Self {
        x.into()
    }

    fn roughly(&self) -> Scaled {
        if self.mid.head.is_normal() { Scaled::new(self.mid.head, 0) } else { Scaled::ZERO }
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
    fn exactly(x: f64) -> Self {
        x.into()
    }

    fn roughly(&self) -> Scaled {
        self.into()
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
        let (mut power, mut exponent) = (T::exactly(1.0), 0);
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

/// Gauss's elimination on the linear terms. Adding a multiple of one equation to another keeps the zeros, so the
/// factors may be rough.
#[inline(always)]
fn cancel<T: Scalar>(support: &Support, rows: &mut [Vec<T>], passes: usize, budget: &Budget) -> Result<()> {
    let size = |row: &Vec<T>| row.iter().fold(Scaled::ZERO, |size, a| size + a.roughly().abs());
    let mut free: Vec<(usize, Scaled)> =
        rows.iter().map(size).enumerate().filter(|(_, size)| *size != Scaled::ZERO).collect();
    let mut columns: Vec<usize> =
        support.edges.iter().flatten().filter(|edge| edge.lower == 0).map(|edge| edge.upper as usize).collect();
    while !columns.is_empty() && free.len() > 1 {
        budget.spend(10 * free.len() * columns.len())?;
        let merit = |&(i, k): &(usize, usize)| rows[free[i].0][columns[k]].roughly() / free[i].1;
        let entries = (0..free.len()).flat_map(|i| (0..columns.len()).map(move |k| (i, k)));
        let (i, k) = entries.max_by(|a, b| merit(a).cmp_magnitude(merit(b))).expect("an entry");
        let (p, k) = (free.swap_remove(i).0, columns.swap_remove(k));
        let pivot = std::mem::take(&mut rows[p]);
        for (i, own) in free.iter_mut().filter(|_| pivot[k].roughly() != Scaled::ZERO) {
            // A rough factor cancels some fifty bits, so equations that are nearly proportional take several.
            for _ in 0..passes {
                budget.spend(10 * pivot.len())?;
                let factor = -(rows[*i][k].roughly() / pivot[k].roughly()).to_f64();
                if !factor.is_normal() {
                    break;
                }
                let factor = T::exactly(factor);
                for (a, b) in rows[*i].iter_mut().zip(&pivot) {
                    *a = a.plus(&b.times(&factor, budget)?);
                }
                let before = std::mem::replace(own, size(&rows[*i]));
                if own.exponent() > before.exponent() - 40 {
                    break;
                }
            }
        }
        free.retain(|(_, size)| *size != Scaled::ZERO);
        rows[p] = pivot;
    }
    Ok(())
}

/// `None` if the error is not below this part of the largest coefficient.
fn from_balls(row: &[Ball], tolerance: f64) -> Option<Vec<(f64, f64)>> {
    let (size, noise) = row.iter().fold((0.0, 0.0), |(size, noise), a| (a.mid.head.abs().max(size), noise + a.radius));
    (noise < tolerance * size && (TINY..power_of_two(900)).contains(&size)).then(|| {
        let scale = power_of_two(-Scaled::new(size, 0).exponent());
        row.iter().map(|a| a.rounded()).map(|(a, error)| (a * scale, error * scale + TINY)).collect()
    })
}

/// Each coefficient is rounded by `2u`, or flushed to zero far below [`TINY`].
fn from_dyadics(row: &[Dyadic]) -> Vec<(f64, f64)> {
    let top = row.iter().map(Dyadic::top).max().unwrap_or(0);
    let rounded = row.iter().map(|a| Scaled::from(a).shifted(-top).to_f64());
    rounded.map(|a| (a, 3.0 * UNIT_ROUNDOFF * a.abs() + TINY)).collect()
}

impl Equations {
    pub fn variables(&self) -> usize {
        self.support.degrees.len()
    }

    /// Whether so many are zero that no zero can be simple.
    pub fn are_too_few(&self) -> bool {
        self.rows.iter().filter(|row| !row.is_empty()).count() < self.variables()
    }

    /// The rough time of [`expand`](Self::expand) in nanoseconds.
    pub(super) fn expansion_cost(&self) -> usize {
        10 * self.rows.len() * (self.support.shift_work + self.support.monomials.len())
    }

    /// Adds to `work` what exact arithmetic costs beyond that.
    pub(super) fn expand(
        &self,
        frames: &[Frame],
        purpose: Purpose,
        work: &mut usize,
        budget: &Budget,
    ) -> Result<Expansion> {
        let (length, m) = (self.support.monomials.len(), self.rows.len());
        let _memory = budget.charge_each(length * m, size_of::<Ball>() + size_of::<(f64, f64)>())?;
        let half = |[a, b]: [f64; 2]| (Ball::from(a) + Ball::from(b)) * Ball::from(0.5);
        let in_balls: Vec<_> = frames
            .iter()
            .map(|at| ((at.centre[0] != -at.centre[1]).then(|| half(at.centre)), half(at.radius)))
            .collect();
        let mut rows = self.origin.expand(&in_balls, self.level, budget)?.unwrap_or_default();
        rows.iter_mut().for_each(|row| row.resize(length, Ball::default()));
        on_path!(self.level, _simd => {
            for terms in &self.rows[rows.len()..] {
                let mut row = vec![Ball::default(); length];
                terms.iter().for_each(|&(k, a)| row[k as usize] = a);
                shift(&self.support, &mut row, &in_balls, budget)?;
                rows.push(row);
            }
            if purpose == Purpose::Rescue { cancel(&self.support, &mut rows, 2, budget) } else { Ok(()) }
        })?;
        let tolerance = power_of_two(if purpose == Purpose::Proof { -46 } else { -24 });
        let rounded: Vec<_> = rows.iter().map(|row| from_balls(row, tolerance)).collect();
        let exact_cost = 30 * self.expansion_cost() / m;
        if purpose == Purpose::Rescue && rounded.iter().flatten().count() < frames.len() {
            let mut memory = budget.charge(0)?;
            let exactly = |equation| self.expand_exactly(equation, frames, &mut memory, budget);
            let mut rows: Vec<_> = (0..m).map(exactly).collect::<Result<_>>()?;
            *work += 2 * m * exact_cost;
            return cancel(&self.support, &mut rows, 16, budget)
                .map(|()| rows.iter().map(|row| from_dyadics(row)).collect());
        }
        let complete = |(equation, row): (usize, Option<_>)| match row {
            Some(row) => Ok(row),
            // In a rescue enough others are good, and leaving an equation out loses no zero.
            None if purpose == Purpose::Rescue || self.rows[equation].is_empty() => Ok(vec![(0.0, TINY); length]),
            None => {
                *work += exact_cost;
                Ok(from_dyadics(&self.expand_exactly(equation, frames, &mut budget.charge(0)?, budget)?))
            }
        };
        rounded.into_iter().enumerate().map(complete).collect()
    }

    /// Scaled so that its largest coefficient is about 1.
    fn expand_exactly<'a>(
        &self,
        equation: usize,
        frames: &[Frame],
        memory: &mut Charge<'a>,
        budget: &'a Budget<'a>,
    ) -> Result<Vec<Dyadic>> {
        let half = |[a, b]: [f64; 2]| Dyadic::from(a).midpoint(&b.into());
        let frame = |(variable, at): (usize, &Frame)| {
            let [offset, slope] = self.origin.line(variable).map(Dyadic::from);
            Ok((Some(&offset + &half(at.centre).mul(&slope, budget)?), half(at.radius).mul(&slope, budget)?))
        };
        let frames: Vec<_> = frames.iter().enumerate().map(frame).collect::<Result<_>>()?;
        let terms = self.origin.terms(equation, budget)?;
        let length = |x: &Dyadic| x.mantissa.bits() + x.exponent.unsigned_abs();
        let growth = frames.iter().zip(&self.support.degrees).map(|((centre, radius), &degree)| {
            degree as u64 * (1 + centre.iter().map(length).sum::<u64>() + length(radius))
        });
        let bits = terms.iter().map(|(_, a)| length(a)).max().unwrap_or(0) + growth.sum::<u64>();
        memory.absorb(budget.charge_each(self.support.monomials.len(), integer::bytes(bits))?);
        let mut row = vec![Dyadic::default(); self.support.monomials.len()];
        terms.into_iter().for_each(|(monomial, a)| row[self.support.index_of(&monomial)] = a);
        shift(&self.support, &mut row, &frames, budget)?;
        let top = row.iter().map(Dyadic::top).max().unwrap_or(0);
        Ok(row.into_iter().map(|a| a.shifted(if top < i64::MIN / 8 { 0 } else { -top })).collect())
    }
}
