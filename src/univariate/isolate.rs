//! Root isolation in any degree: subdivision of Bernstein coefficients in doubles, on local [`model`]s.
//!
//! A model has a remainder, for which Descartes' rule does not hold. So a cell is dropped when its coefficients have
//! one sign, and has at most one root, a simple one, when they are monotone. Cells whose coefficients have drowned in
//! their error are modelled anew. This ends for simple roots; at a multiple one, doubles fail, which the caller is
//! told. Where the terms cancel heavily all over, a [`Ruler`] takes the place of the models.

use std::cmp::Ordering;
use std::sync::Arc;

use super::algebraic::Algebraic;
use super::evaluate::Prepared;
use super::model::{self, Attempt, DOUBLES, Sizes};
use super::ruler::{Reading, Ruler};
use super::seed::{Crossing, Seed};
use super::survey;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::scaled::Scaled;
use crate::subdivision::Subdivision;

/// A closed interval that has no model yet, the precision to try on it, and its share of the whole work.
struct Task {
    lo: Dyadic,
    hi: Dyadic,
    precision: u64,
    share: f64,
    /// No model or ruler has been tried on it.
    is_fresh: bool,
}

/// The ends of a closed interval to which the findings in a cell are confined.
type Limits<'t> = Option<[&'t Dyadic; 2]>;

fn is_outside(lo: &Dyadic, hi: &Dyadic, limits: Limits) -> bool {
    limits.is_some_and(|[from, to]| hi < from || to < lo)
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
            Some(seed) => self.subdivide(seed.clone(), None, DOUBLES, 1.0)?,
            None => {
                let (lo, hi) = (end(interval.lo), end(interval.hi));
                self.tasks.push(Task { lo, hi, precision: DOUBLES, share: 1.0, is_fresh: true })
            }
        }
        for Task { lo, hi, precision, share, is_fresh } in std::mem::take(&mut self.tasks) {
            for (from, to) in [(-&greatest, -&least), (least.clone(), greatest.clone())] {
                let (lo, hi) = (from.max(lo.clone()), to.min(hi.clone()));
                self.tasks.extend((lo <= hi).then_some(Task { lo, hi, precision, share, is_fresh }));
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
    fn examine(&mut self, Task { lo, hi, mut precision, share, mut is_fresh }: Task) -> Result<bool> {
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
        if is_fresh && survey::cancels_heavily(self.p, near, far, self.budget)? {
            if !self.square_free {
                return Ok(false);
            }
            if self.by_ruler([&lo, &hi], near, far, share)? {
                return Ok(true);
            }
        }
        let mut centre = lo.midpoint(&hi);
        if far.abs() > near.abs().shifted(1) {
            // The power of two in the middle of the binades between the ends.
            let binade = (near.top() + far.top() - 1).div_euclid(2);
            centre = Dyadic { mantissa: (far.sign() as i8).into(), exponent: binade };
        } else {
            let radius = &hi - &centre;
            is_fresh = false;
            loop {
                match model::attempt(self.p, &sizes, &centre, &radius, precision, self.budget)? {
                    Attempt::Made(model) => {
                        for (side, end) in [(-1.0, near), (1.0, far)] {
                            let seed = Seed::from_model(&model, side, &centre, end, self.budget)?;
                            self.subdivide(seed, None, precision, share / 2.0)?;
                        }
                        return Ok(true);
                    }
                    Attempt::TooWide => break,
                    Attempt::Drowned if self.square_free => precision = (precision + precision / 2).max(150),
                    Attempt::Drowned => return Ok(false),
                }
            }
        }
        let half = |lo, hi| Task { lo, hi, precision, share: share / 2.0, is_fresh };
        self.tasks.extend([half(centre.clone(), hi), half(lo, centre)]);
        Ok(true)
    }

    /// Returns false if the ruler would be too long.
    fn by_ruler(&mut self, limits: [&Dyadic; 2], near: &Dyadic, far: &Dyadic, share: f64) -> Result<bool> {
        let Some((end, unit)) = survey::plan(self.p, near, far, self.budget)? else { return Ok(false) };
        let mut cells = Subdivision::depth_first([Ruler::new(self.p, &end, unit, self.budget)?], self.budget);
        while let Some(mut cell) = cells.next()? {
            let [a, b] = &cell.ends;
            if is_outside(a.min(b), a.max(b), Some(limits)) {
                continue;
            }
            match cell.read(self.budget)? {
                Reading::NoRoot => {}
                Reading::Uneven => cells.split(cell.halves(self.budget)?),
                Reading::Doubles(seed, length) => {
                    let log = Scaled::from(&cell.ends[1]).log2();
                    let lost = self.p.table(self.budget)?.largest_term(log) as i64 - (unit + length);
                    self.subdivide(seed, Some(limits), lost.max(0) as u64 + 110, share * cells.share())?;
                }
            }
        }
        Ok(true)
    }

    /// Finds the roots that a seed can show, from left to right, and leaves each run of drowned cells as a task.
    fn subdivide(&mut self, seed: Seed, limits: Limits, precision: u64, share: f64) -> Result<()> {
        let (bytes, first_task) = (size_of_val(&seed.b[..]), self.tasks.len());
        let _memory = self.budget.charge_each(4, bytes)?;
        let mut cells = Subdivision::depth_first([seed], self.budget).holding(bytes);
        while let Some(cell) = cells.next()? {
            let share = share * cells.share();
            self.budget.spend(300 + 4 * cell.b.len())?;
            if cell.has_one_sign() || is_outside(&cell.lo, &cell.hi, limits) {
                continue;
            }
            if let Some(crossings) = cell.crossings(self.budget)? {
                for crossing in crossings {
                    self.keep(self.root_in(&cell, crossing, precision)?, limits, precision)?;
                }
            } else if let Some(rising) = cell.direction() {
                self.monotone(&cell, rising, precision)?.map_or(Ok(()), |root| self.keep(root, limits, precision))?;
            } else if cell.size() > 64.0 * cell.error {
                // Once the coefficients are within 63 errors of one another, one of the other branches is taken.
                cells.split(cell.halves(self.budget)?);
            } else {
                let (lo, hi) = match limits {
                    Some([from, to]) => (cell.lo.max(from.clone()), cell.hi.min(to.clone())),
                    None => (cell.lo, cell.hi),
                };
                match self.tasks[first_task..].last_mut() {
                    Some(task) if task.hi == lo => (task.hi, task.share) = (hi, task.share + share),
                    _ => self.tasks.push(Task { lo, hi, precision, share, is_fresh: false }),
                }
            }
        }
        Ok(())
    }

    fn monotone(&self, cell: &Seed, rising: bool, precision: u64) -> Result<Option<Algebraic>> {
        let (first, last) = (cell.b[0], cell.b[cell.b.len() - 1]);
        let sign =
            |x: &Dyadic, b: f64| cell.sign(b).map_or_else(|| self.p.sign(x, &mut { precision }, self.budget), Ok);
        Ok(Some(match (sign(&cell.lo, first)?, sign(&cell.hi, last)?) {
            (Ordering::Equal, _) => Algebraic::Exact(cell.lo.clone()),
            (_, Ordering::Equal) => Algebraic::Exact(cell.hi.clone()),
            (left, right) if left == right => return Ok(None),
            _ => {
                let guess = (first / (first - last)).clamp(0.0, 1.0);
                self.root_in(cell, Crossing { part: Interval::new(0.0, 1.0), guess, rising }, precision)?
            }
        }))
    }

    fn root_in(&self, cell: &Seed, crossing: Crossing, precision: u64) -> Result<Algebraic> {
        let [mut lo, mut hi] = cell.bracket(crossing, self.budget)?;
        // Only a caller's seed can reach across zero, which is no root, and which no bracket may hold.
        if lo.sign().is_lt() && hi.sign().is_gt() {
            let is_past = (self.p.sign(&Dyadic::default(), &mut 0, self.budget)?.is_gt()) == crossing.rising;
            *(if is_past { &mut hi } else { &mut lo }) = Dyadic::default();
        }
        Ok(Algebraic::bracketed(self.p, lo, hi, crossing.rising, precision))
    }

    /// Comparing a root with the limits also cuts its bracket at them.
    fn keep(&mut self, mut root: Algebraic, limits: Limits, precision: u64) -> Result<()> {
        for (end, beyond) in limits.into_iter().flatten().zip([Ordering::Less, Ordering::Greater]) {
            if root.compare(&mut Algebraic::Exact(end.clone()), self.budget)? == beyond {
                return Ok(());
            }
        }
        self.roots.push(root);
        self.budget.keep(300 + precision as usize)
    }
}
