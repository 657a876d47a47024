//! Interval arithmetic on the terms, for sparse systems whose expansions would be far longer than they are: those of
//! very high degree, or with products of many variables. A cell has no state.
//!
//! Each term must cancel the others of its equation, which narrows its variables. Krawczyk's operator does the rest.

use super::equations::{Equations, Expansion};
use super::form::{Form, Verdict};
use super::krawczyk::Operator;
use super::precondition::Preconditioner;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::UNIT_ROUNDOFF;
use crate::number::ball::{Ball, TINY};
use crate::number::interval::Interval;

/// Halvings by which an end of a side is moved in.
const SHAVINGS: usize = 10;

pub(super) struct Terms<'a> {
    equations: &'a Equations,
    preconditioner: Preconditioner,
    scores: Vec<f64>,
    budget: &'a Budget<'a>,
}

/// For each item, the fold of all the others.
fn all_but_one(
    items: &[Interval],
    start: Interval,
    unit: Interval,
    join: fn(Interval, Interval) -> Interval,
) -> Vec<Interval> {
    let mut folds: Vec<Interval> =
        items.iter().scan(start, |before, &x| Some(std::mem::replace(before, join(*before, x)))).collect();
    let mut after = unit;
    for (fold, &x) in folds.iter_mut().zip(items).rev() {
        (*fold, after) = (join(*fold, after), join(after, x));
    }
    folds
}

/// Moves an end towards the other, over stretches for which `is_possible` fails.
fn shave(mut end: f64, mut other: f64, is_possible: impl Fn(Interval) -> bool) -> f64 {
    if is_possible(Interval::point(end)) {
        return end;
    }
    for _ in 0..SHAVINGS {
        let middle = end.midpoint(other);
        if is_possible(Interval::point(end).hull(Interval::point(middle))) { other = middle } else { end = middle }
    }
    end
}

impl<'a> Terms<'a> {
    pub fn new(equations: &'a Equations, budget: &'a Budget<'a>) -> Result<Self> {
        let preconditioner = Preconditioner::new(equations.variables(), equations.rows.len(), budget)?;
        Ok(Self { equations, preconditioner, scores: vec![0.0; equations.variables()], budget })
    }

    /// Returns false if the equation has no zero in the cell.
    fn propagate(&self, row: &[(u32, Ball)], cell: &mut [Interval]) -> Result<bool> {
        let monomial = |k: u32| &self.equations.support.monomials[k as usize];
        let powers = |k: u32, cell: &[Interval]| -> Vec<Interval> {
            monomial(k).iter().map(|&(v, e)| cell[v as usize].pow(e)).collect()
        };
        let term = |&(k, a): &(u32, Ball)| {
            self.budget.spend(100 * (1 + monomial(k).len()))?;
            Ok(powers(k, cell).into_iter().fold(a.interval(), |product, power| product * power))
        };
        let (terms, zero): (Vec<Interval>, _) = (row.iter().map(term).collect::<Result<_>>()?, Interval::point(0.0));
        for ((&(k, a), term), others) in row.iter().zip(&terms).zip(all_but_one(&terms, zero, zero, |a, b| a + b)) {
            if !term.meets(-others) {
                return Ok(false);
            }
            if (-others).contains(*term) {
                continue;
            }
            let cofactors = all_but_one(&powers(k, cell), a.interval(), Interval::point(1.0), |a, b| a * b);
            for (&(v, e), cofactor) in monomial(k).iter().zip(cofactors) {
                self.budget.spend(1000)?;
                let (side, is_possible) = (&mut cell[v as usize], |x: Interval| (cofactor * x.pow(e)).meets(-others));
                side.lo = shave(side.lo, side.hi, is_possible);
                side.hi = shave(side.hi, side.lo, is_possible);
            }
        }
        Ok(true)
    }

    /// Returns false if the cell holds no zero.
    fn contract(&mut self, cell: &mut [Interval]) -> Result<bool> {
        let centre: Vec<f64> = cell.iter().map(|side| side.lo.midpoint(side.hi)).collect();
        let radius: Vec<f64> =
            centre.iter().zip(&*cell).map(|(x, side)| (x - side.lo).max(side.hi - x).next_up()).collect();
        let jet = self.equations.jet(&centre, &radius, self.budget)?;
        self.scores.fill(0.0);
        for slopes in jet.slopes.chunks_exact(cell.len()) {
            let reach = |slope: &super::jet::Slope| (slope.value.abs() + slope.drift).min(1e300);
            let total = slopes.iter().map(reach).sum::<f64>() + TINY;
            self.scores.iter_mut().zip(slopes).for_each(|(score, slope)| *score += reach(slope) / total);
        }
        let Some(operator) = Operator::new(&jet, self.equations, &mut self.preconditioner, self.budget)? else {
            return Ok(true);
        };
        for (k, spread) in operator.spread(1.0, &vec![1.0; cell.len()]).enumerate() {
            let step = Ball { radius: spread, ..operator.step[k].into() };
            cell[k] = cell[k].meet((Ball::from(centre[k]) - Ball::from(radius[k]) * step).interval());
        }
        Ok(cell.iter().all(|side| side.lo <= side.hi))
    }
}

impl Form for Terms<'_> {
    fn state_length(&self) -> usize {
        0
    }

    fn cost(&self) -> usize {
        10 * self.equations.jet_cost() + 3 * self.scores.len().pow(3)
    }

    fn load(&mut self, _: &mut [f64], _: &Expansion) -> Result<()> {
        Ok(())
    }

    fn restrict(&mut self, _: &mut [f64], _: usize, _: Interval) -> Result<()> {
        Ok(())
    }

    fn narrow(&mut self, _: &mut [f64], cell: &[Interval], keep: &mut [Interval]) -> Result<Verdict> {
        let mut left = cell.to_vec();
        for row in &self.equations.rows {
            if !self.propagate(row, &mut left)? {
                return Ok(Verdict::Empty);
            }
        }
        if !self.contract(&mut left)? {
            return Ok(Verdict::Empty);
        }
        // A fraction has three roundings, and is at most 1.
        for (((keep, left), side), score) in keep.iter_mut().zip(left).zip(cell).zip(&mut self.scores) {
            let [lo, hi] = [left.lo, left.hi].map(|end| (end - side.lo) / side.width());
            *keep = keep.meet(Interval::new(lo - 4.0 * UNIT_ROUNDOFF, hi + 4.0 * UNIT_ROUNDOFF));
            *score /= keep.width();
        }
        Ok(Verdict::Open)
    }

    fn scores(&mut self, _: &[f64], scores: &mut [f64]) {
        scores.copy_from_slice(&self.scores);
    }
}
