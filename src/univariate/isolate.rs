//! Root isolation in any degree: subdivision of Bernstein coefficients in doubles, on local [`model`]s.
//!
//! A model has a remainder, for which Descartes' rule does not hold. So a cell is dropped when its coefficients have
//! one sign, and has at most one root, a simple one, when they are monotone. Cells whose coefficients have drowned in
//! their error are modelled anew. This ends for simple roots; at a multiple one, doubles fail, which the caller is
//! told.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;

use super::algebraic::Algebraic;
use super::evaluate::Prepared;
use super::model::{self, Attempt, DOUBLES, Model, Sizes};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::scaled::Scaled;
use crate::number::{UNIT_ROUNDOFF, power_of_two};

/// Bernstein coefficients of a function `q` on `[lo, hi]`. A function with the sign of the polynomial is `q + R`, where
/// `|R|`, `|R′|` and the error of a coefficient add up to no more than `error`. The derivative is in the cell's unit.
#[derive(Clone)]
pub(super) struct Seed {
    lo: Dyadic,
    hi: Dyadic,
    b: Vec<f64>,
    error: f64,
}

impl Seed {
    /// From exact coefficients: each is rounded by `2u` of the largest, which is scaled to below 2.
    pub fn new(exact: &[BigInt], interval: Interval) -> Self {
        let shift = 1 - exact.iter().map(BigInt::bits).max().unwrap_or(0) as i64;
        let b = exact.iter().map(|b| Scaled::from(b).shifted(shift).to_f64()).collect();
        Self { lo: interval.lo.into(), hi: interval.hi.into(), b, error: 6.0 * UNIT_ROUNDOFF }
    }

    /// The half of a model from its centre to `t = side`. Coefficient `i` is `Σ C(i, k)·taylor[k]·sideᵏ / C(m, k)`.
    /// With the model's own `8(m + 1)u`, the `2m + 1` roundings of a quotient and the `m` of the sums, it errs by less
    /// than `12(m + 1)u·Σ |taylor[k]|`.
    fn from_model(model: &Model, side: f64, centre: &Dyadic, end: &Dyadic) -> Self {
        let (m, mut factor) = (model.taylor.len() - 1, 1.0);
        let mut b = model.taylor.clone();
        for (k, b) in b.iter_mut().enumerate().skip(1) {
            factor = factor * side * k as f64 / (m + 1 - k) as f64;
            *b *= factor;
        }
        for level in 1..=m {
            (level..=m).rev().for_each(|k| b[k] += b[k - 1]);
        }
        if end < centre {
            b.reverse();
        }
        let rounding = 12.0 * (m + 1) as f64 * UNIT_ROUNDOFF * model.taylor.iter().map(|a| a.abs()).sum::<f64>();
        Self { lo: centre.min(end).clone(), hi: centre.max(end).clone(), b, error: model.remainder + rounding }
    }

    fn size(&self) -> f64 {
        self.b.iter().fold(0.0, |size, b| b.abs().max(size))
    }

    /// De Casteljau's algorithm. Each of its `m` levels rounds once, by at most `u` times the largest coefficient,
    /// which is above `error` and so far from underflow.
    fn halves(self, budget: &Budget) -> Result<[Self; 2]> {
        let (m, middle) = (self.b.len() - 1, self.lo.midpoint(&self.hi));
        let error = (self.error + (m + 1) as f64 * UNIT_ROUNDOFF * self.size()).next_up();
        let (mut lower, mut upper) = (Vec::with_capacity(m + 1), self.b);
        for level in 0..=m {
            budget.spend(10 + m - level)?;
            lower.push(upper[0]);
            let row = &mut upper[..=m - level];
            (1..row.len()).for_each(|i| row[i - 1] = (row[i - 1] + row[i]) * 0.5);
        }
        Ok([
            Self { lo: self.lo, hi: middle.clone(), b: lower, error },
            Self { lo: middle, hi: self.hi, b: upper, error },
        ])
    }

    fn sign(&self, b: f64) -> Option<Ordering> {
        (b.abs() > self.error).then(|| b.total_cmp(&0.0))
    }

    /// If the function is strictly monotone: whether it rises, and a lower bound on the size of its slope. The slope of
    /// `q` is a mean of `m` times the differences, of which `2·error` covers the errors and `R′`, and the rest of the
    /// margin the rounding here.
    fn slope(&self) -> Option<(bool, f64)> {
        let direction = (self.b[self.b.len() - 1] - self.b[0]).signum();
        let least = self.b.windows(2).fold(f64::INFINITY, |least, pair| least.min((pair[1] - pair[0]) * direction));
        (least > 3.0 * self.error)
            .then(|| (direction > 0.0, 0.9 * (least - 2.0 * self.error) * (self.b.len() - 1) as f64))
    }

    /// `q(t)` and its slope, by de Casteljau's algorithm. Each level errs by at most `4u` times the largest
    /// coefficient.
    fn at(&self, t: f64, budget: &Budget) -> Result<(f64, f64)> {
        let mut row = self.b.clone();
        while row.len() > 2 {
            budget.spend(10 + row.len())?;
            (1..row.len()).for_each(|i| row[i - 1] = (1.0 - t) * row[i - 1] + t * row[i]);
            row.pop();
        }
        Ok(((1.0 - t) * row[0] + t * row[1], (row[1] - row[0]) * (self.b.len() - 1) as f64))
    }

    /// Narrow bounds on the one root of a monotone cell. By the mean value theorem it is within `|g(t)| / slope` of any
    /// `t`; the bounds are strictly beyond that, so they are no roots.
    fn bracket(&self, slope: f64, budget: &Budget) -> Result<(Dyadic, Dyadic)> {
        let m = self.b.len() - 1;
        let noise = self.error + 4.0 * (m + 1) as f64 * UNIT_ROUNDOFF * self.size();
        let mut t = (self.b[0] / (self.b[0] - self.b[m])).clamp(0.0, 1.0);
        let mut here = self.at(t, budget)?;
        for _ in 0..20 {
            if here.0.abs() <= noise {
                break;
            }
            t = (t - here.0 / here.1).clamp(0.0, 1.0);
            here = self.at(t, budget)?;
        }
        let (reach, width) = (1.1 * (here.0.abs() + noise) / slope + power_of_two(-50), &self.hi - &self.lo);
        let point = |t: f64| Ok(&self.lo + &width.mul(&t.clamp(0.0, 1.0).into(), budget)?);
        Ok((point(t - reach)?, point(t + reach)?))
    }
}

/// A closed interval that has no model yet, the precision to try on it, and its share of the whole work.
struct Task {
    lo: Dyadic,
    hi: Dyadic,
    precision: u64,
    share: f64,
}

pub(super) struct Isolation<'a> {
    /// Of positive degree, and not zero at zero.
    p: &'a Arc<Prepared>,
    /// Only then may the precision rise.
    square_free: bool,
    budget: &'a Budget<'a>,
    tasks: Vec<Task>,
    roots: Vec<Algebraic>,
}

impl<'a> Isolation<'a> {
    pub fn new(p: &'a Arc<Prepared>, square_free: bool, budget: &'a Budget<'a>) -> Self {
        Self { p, square_free, budget, tasks: Vec::new(), roots: Vec::new() }
    }

    /// The roots in a closed interval, ascending, all of them simple; `None` if doubles failed and may not be exceeded.
    pub fn run(mut self, interval: Interval, seed: Option<&Seed>) -> Result<Option<Vec<Algebraic>>> {
        let (least, greatest) = self.root_bounds();
        let end = |x: f64| {
            if x.is_finite() {
                x.into()
            } else if x > 0.0 {
                greatest.clone()
            } else {
                -&greatest
            }
        };
        match seed {
            Some(seed) => self.subdivide(seed.clone(), DOUBLES, 1.0)?,
            None => {
                self.tasks.push(Task { lo: end(interval.lo), hi: end(interval.hi), precision: DOUBLES, share: 1.0 })
            }
        }
        for Task { lo, hi, precision, share } in std::mem::take(&mut self.tasks) {
            for (from, to) in [(-&greatest, -&least), (least.clone(), greatest.clone())] {
                let (lo, hi) = (from.max(lo.clone()), to.min(hi.clone()));
                self.tasks.extend((lo <= hi).then_some(Task { lo, hi, precision, share }));
            }
        }
        let whole: f64 = self.tasks.iter().map(|task| task.share).sum();
        while let Some(task) = self.tasks.pop() {
            if !self.examine(task)? {
                return Ok(None);
            }
            self.budget.reached(0.9 * (1.0 - self.tasks.iter().map(|task| task.share).sum::<f64>() / whole));
        }
        // Brackets are open and disjoint. A root at a cell's end is found from both sides.
        self.roots.sort_by(|a, b| a.bounds().cmp(&b.bounds()));
        self.roots.dedup_by(|a, b| a.bounds() == b.bounds());
        Ok(Some(self.roots))
    }

    /// Powers of two between which the sizes of all roots lie: Fujiwara's bound `2·max |aₖ/aₙ|^(1/(n − k))`, and the
    /// same for the reciprocals.
    fn root_bounds(&self) -> (Dyadic, Dyadic) {
        let terms = &self.p.terms;
        let exponent = |(end, a): (usize, Scaled)| {
            let others = terms.iter().filter(|(k, _)| *k != end);
            let roots = others.map(|(k, b)| (b.exponent() - a.exponent() + 2).div_euclid(k.abs_diff(end) as i64) + 1);
            1 + roots.max().unwrap_or(0)
        };
        (Dyadic::power_of_two(-exponent(terms[0])), Dyadic::power_of_two(exponent(terms[terms.len() - 1])))
    }

    /// Drops, splits or models a task on one side of zero. Returns false if that needs more bits than are allowed.
    fn examine(&mut self, Task { lo, hi, mut precision, share }: Task) -> Result<bool> {
        if lo == hi {
            let is_root = self.p.sign(&lo, &mut 0, self.budget)?.is_eq();
            self.roots.extend(is_root.then_some(Algebraic::Exact(lo)));
            return Ok(self.square_free || !is_root);
        }
        let (near, far) = if lo.sign().is_gt() { (&lo, &hi) } else { (&hi, &lo) };
        let sizes = Sizes::new(self.p, near, far, self.budget)?;
        if sizes.is_dominated() {
            return Ok(true);
        }
        let mut centre = lo.midpoint(&hi);
        if far.abs() > near.abs().shifted(1) {
            // The power of two in the middle of the binades between the ends.
            let binade = (near.top() + far.top() - 1).div_euclid(2);
            centre = Dyadic { mantissa: (far.sign() as i8).into(), exponent: binade };
        } else {
            let radius = &hi - &centre;
            loop {
                match model::attempt(self.p, &sizes, &centre, &radius, precision, self.budget)? {
                    Attempt::Made(model) => {
                        for (side, end) in [(-1.0, near), (1.0, far)] {
                            self.subdivide(Seed::from_model(&model, side, &centre, end), precision, share / 2.0)?;
                        }
                        return Ok(true);
                    }
                    Attempt::TooWide => break,
                    Attempt::Drowned if self.square_free => precision = (precision + precision / 2).max(150),
                    Attempt::Drowned => return Ok(false),
                }
            }
        }
        let half = |lo, hi| Task { lo, hi, precision, share: share / 2.0 };
        self.tasks.extend([half(centre.clone(), hi), half(lo, centre)]);
        Ok(true)
    }

    /// Finds the roots that a seed can show, from left to right, and leaves each run of drowned cells as a task.
    fn subdivide(&mut self, seed: Seed, precision: u64, share: f64) -> Result<()> {
        let (mut cells, first_task) = (vec![(seed, share)], self.tasks.len());
        while let Some((cell, share)) = cells.pop() {
            drop(self.budget.charge_each(cells.len() + 3, size_of_val(&cell.b[..]))?);
            self.budget.spend(300 + 4 * cell.b.len())?;
            if cell.b.iter().all(|&b| b > cell.error) || cell.b.iter().all(|&b| b < -cell.error) {
                continue;
            }
            if let Some((rising, slope)) = cell.slope() {
                self.monotone(&cell, rising, slope, precision)?;
            } else if cell.size() > 64.0 * cell.error {
                // Once the coefficients are within 63 errors of one another, one of the other branches is taken.
                cells.extend(cell.halves(self.budget)?.into_iter().rev().map(|half| (half, share / 2.0)));
            } else {
                match self.tasks[first_task..].last_mut() {
                    Some(task) if task.hi == cell.lo => (task.hi, task.share) = (cell.hi, task.share + share),
                    _ => self.tasks.push(Task { lo: cell.lo, hi: cell.hi, precision, share }),
                }
            }
        }
        Ok(())
    }

    fn monotone(&mut self, cell: &Seed, rising: bool, slope: f64, precision: u64) -> Result<()> {
        let sign =
            |x: &Dyadic, b: f64| cell.sign(b).map_or_else(|| self.p.sign(x, &mut { precision }, self.budget), Ok);
        let root = match (sign(&cell.lo, cell.b[0])?, sign(&cell.hi, cell.b[cell.b.len() - 1])?) {
            (Ordering::Equal, _) => Algebraic::Exact(cell.lo.clone()),
            (_, Ordering::Equal) => Algebraic::Exact(cell.hi.clone()),
            (left, right) if left == right => return Ok(()),
            _ => {
                let (mut lo, mut hi) = cell.bracket(slope, self.budget)?;
                // Only a caller's seed can reach across zero, which is no root, and which no bracket may hold.
                if lo.sign().is_lt() && hi.sign().is_gt() {
                    let is_past = (self.p.sign(&Dyadic::default(), &mut 0, self.budget)?.is_gt()) == rising;
                    *(if is_past { &mut hi } else { &mut lo }) = Dyadic::default();
                }
                Algebraic::bracketed(self.p, lo, hi, rising, precision)
            }
        };
        self.budget.keep(300 + precision as usize)?;
        self.roots.push(root);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::Signed;

    use super::*;
    use crate::testing::{exact, exact_dyadic, seeded};

    #[test]
    fn cells_stay_within_their_error_and_a_bracket_holds_the_root() {
        let budget = Budget::unlimited();
        seeded(200, |random| {
            let model =
                Model { taylor: (0..2 + random.below(20)).map(|_| random.uniform() / 3.0).collect(), remainder: 0.0 };
            let truth = |x: &BigRational| model.taylor.iter().rev().fold(exact(0.0), |sum, &a| sum * x + exact(a));
            let side = [-1.0, 1.0][random.below(2)];
            let mut cell = Seed::from_model(&model, side, &Dyadic::default(), &side.into());
            for _ in 0..8 {
                let (lo, hi, t) = (exact_dyadic(&cell.lo), exact_dyadic(&cell.hi), random.below(9) as f64 / 8.0);
                let mut row: Vec<BigRational> = cell.b.iter().map(|&b| exact(b)).collect();
                while row.len() > 1 {
                    row = row.windows(2).map(|pair| &pair[0] * exact(1.0 - t) + &pair[1] * exact(t)).collect();
                }
                assert!((&row[0] - truth(&(&lo + (&hi - &lo) * exact(t)))).abs() <= exact(cell.error));
                if let Some((_, slope)) = cell.slope().filter(|_| (truth(&lo) * truth(&hi)).is_negative()) {
                    let (lo, hi) = cell.bracket(slope, &budget).unwrap();
                    assert!((truth(&exact_dyadic(&lo)) * truth(&exact_dyadic(&hi))).is_negative());
                }
                let [lower, upper] = cell.halves(&budget).unwrap();
                cell = if lower.b[0] * upper.b[0] < 0.0 { lower } else { upper };
            }
        });
    }
}
