//! One piece, from doubles up to exact algebra.
//!
//! Subdivision cannot tell a hard system from a degenerate one, and exact algebra cannot tell how long it will take. So
//! once a system shows trouble, three ways take turns with growing allowances: subdivision, the local algebra of a
//! rational point beside a cell that resists, and the algebra of the whole system. In one or two variables the last has
//! no limit. In more, each has one, and what is left then is undecided.

use std::sync::Arc;

use fearless_simd::Level;

use super::candidates::Sifted;
use super::local::charts;
use super::piece::Piece;
use super::search::{Search, contains};
use super::zero::Zero;
use crate::algebra::local::{neighbourhood, vanishes_at};
use crate::algebra::point::{Located, Point};
use crate::algebra::variety::{RealPoints, real_points};
use crate::budget::{Budget, UNLIMITED};
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::number::rational::Rational;
use crate::solve::cells::support::Support;

/// Work is counted in rough nanoseconds. This is the first allowance.
const FIRST: usize = 1_000_000;
/// Subdivision without a new zero after which even a system that shows no trouble is tried exactly.
const PATIENCE: usize = 1_000_000_000;
/// From this allowance on, a failed try wastes more than a last one would.
const WORTH_REPEATING: usize = 100_000_000;
/// The limits at an effort of 1: on exact algebra, on local algebra, and on subdivision without a new zero, before and
/// after a cell has resisted.
const MOST_ALGEBRA: usize = 4_000_000_000;
const MOST_LOCAL: usize = 250_000_000;
const MOST_SUBDIVISION: usize = 6_000_000_000;
const MOST_BESIDE_RESISTANCE: usize = 400_000_000;
/// Subdivision that only tightens the box of a proven continuum.
const TIGHTENING: usize = 30_000_000;

#[derive(Clone, Copy)]
pub(crate) struct Options {
    pub threads: usize,
    pub effort: f64,
    pub level: Level,
}

impl Options {
    /// A limit on work, which holds in three or more variables.
    pub(super) fn limit(self, n: usize, work: usize) -> usize {
        if n <= 2 { UNLIMITED } else { (work as f64 * self.effort) as usize }
    }

    pub(super) fn algebra(self, n: usize) -> usize {
        self.limit(n, MOST_ALGEBRA)
    }
}

/// All zeros of a piece.
#[derive(Default)]
pub(super) struct Outcome {
    pub zeros: Vec<Zero>,
    /// A box, and a point of the continuum in it.
    pub continuum: Option<(Vec<Interval>, Vec<f64>)>,
    pub undecided: Option<Vec<Interval>>,
}

pub(super) struct Ladder<'a> {
    piece: &'a Arc<Piece>,
    /// `None` for a box that is beyond doubles.
    search: Option<Search<'a>>,
    /// What local algebra has found: a rational zero, and a box that holds no other.
    rational: Vec<(Point, Vec<Interval>)>,
    options: Options,
    budget: &'a Budget<'a>,
}

/// What came of a try at the whole system.
enum Algebra {
    Decided(RealPoints),
    Hopeless,
    OutOfWork,
}

impl<'a> Ladder<'a> {
    pub fn new(
        piece: &'a Arc<Piece>,
        tensor: Option<&Arc<Support>>,
        options: Options,
        budget: &'a Budget<'a>,
    ) -> Result<Self> {
        let search = charts(piece, tensor, options.level, budget)?.map(|charts| Search::new(&piece.cell, charts));
        Ok(Self { piece, search, rational: Vec::new(), options, budget })
    }

    /// Subdivides for so much work since the last zero, or until `stops`.
    fn subdivide(&mut self, work: usize, stops: impl Fn(&Search<'a>) -> bool) -> Result<()> {
        let Some(search) = &mut self.search else { return Ok(()) };
        while search.has_cells() && search.work - search.last_success < work && !stops(search) {
            search.round(self.options.threads, self.budget)?;
        }
        Ok(())
    }

    /// The candidates that are zeros, if subdivision has ended and each can be decided within the allowance.
    fn finished(&mut self, allowance: usize) -> Result<Option<Outcome>> {
        let Some(search) = self.search.as_ref().filter(|search| !search.has_cells() && !search.resists()) else {
            return Ok(None);
        };
        let Sifted { zeros, undecided } = Sifted::new(self.piece, search, &self.rational, allowance, self.budget)?;
        Ok(undecided.is_none().then_some(Outcome { zeros, ..Outcome::default() }))
    }

    /// The answer for an ordinary system, which takes little work.
    pub fn try_briefly(mut self) -> Result<Option<Outcome>> {
        self.subdivide(WORTH_REPEATING, Search::is_troubled)?;
        self.finished(4 * FIRST)
    }

    pub fn climb(mut self) -> Result<Outcome> {
        let (n, options) = (self.piece.variables(), self.options);
        let (most, most_local) = (options.algebra(n), options.limit(3, MOST_LOCAL));
        self.subdivide(options.limit(3, PATIENCE), Search::is_troubled)?;
        let (mut allowance, mut algebra) = (FIRST, Algebra::OutOfWork);
        loop {
            while self.settle_rational(allowance.min(most_local))? {
                self.subdivide(allowance, Search::resists)?;
            }
            let is_over = self.search.as_ref().is_none_or(|search| !search.has_cells() && !search.resists());
            if is_over && let Some(outcome) = self.finished(most)? {
                return Ok(outcome);
            }
            let is_stuck = is_over || self.search.as_ref().is_some_and(Search::resists);
            if let Algebra::OutOfWork = algebra {
                let is_last = is_over || is_stuck && allowance > WORTH_REPEATING || allowance >= most.min(PATIENCE);
                algebra = match self.solve_exactly(if is_last { most } else { (2 * allowance).min(most) })? {
                    Algebra::Decided(found) => return self.complete(found),
                    Algebra::OutOfWork if !is_last => Algebra::OutOfWork,
                    _ => Algebra::Hopeless,
                };
            }
            if matches!(algebra, Algebra::Hopeless) && (is_over || allowance >= most_local) {
                return self.salvage();
            }
            allowance = allowance.saturating_mul(4);
            self.subdivide(allowance.min(options.limit(3, PATIENCE)), Search::resists)?;
        }
    }

    /// Looks for a rational zero beside the cells that give trouble, and settles its neighbourhood.
    fn settle_rational(&mut self, allowance: usize) -> Result<bool> {
        let Self { piece, search: Some(search), rational, budget, .. } = self else { return Ok(false) };
        if !search.is_troubled() {
            return Ok(false);
        }
        let found = budget.attempt(allowance, || {
            let (equations, mut tried) = (&piece.exact(budget)?.equations, Vec::new());
            for (cell, margin) in search.suspects().iter().flat_map(|cell| [2, 10, 20].map(|margin| (cell, margin))) {
                let reach = cell.iter().fold(0.0, |reach, side| side.width().max(reach)) * power_of_two(margin);
                let near: Vec<Interval> =
                    cell.iter().map(|side| Interval::new(side.lo - reach, side.hi + reach)).collect();
                if !near.iter().all(|side| side.is_bounded()) {
                    continue;
                }
                let guess = near.iter().map(|&side| Rational::simplest_in(side, budget)).collect::<Result<Vec<_>>>()?;
                let around = |(x, way): (&Rational, Rounding)| x.to_f64(way, budget);
                let doubles =
                    guess.iter().map(|x| Ok(Interval::new(around((x, Rounding::Down))?, around((x, Rounding::Up))?)));
                let doubles: Vec<Interval> = doubles.collect::<Result<_>>()?;
                let is_new = !tried.contains(&guess) && !rational.iter().any(|(_, region)| contains(region, &doubles));
                if is_new && vanishes_at(equations, &guess, budget)? {
                    let local = neighbourhood(equations, &guess, budget)?;
                    let reach = Dyadic::power_of_two(local.reach).to_f64(Rounding::Down);
                    let side = |x: &Interval| Interval::new((x.hi - reach).next_up(), (x.lo + reach).next_down());
                    let region: Vec<Interval> = doubles.iter().map(side).collect();
                    if contains(&region, &doubles) {
                        return Ok(Some((Point::rational(&guess, local.multiplicity, budget)?, region)));
                    }
                }
                tried.push(guess);
            }
            Ok(None)
        })?;
        let Some((point, region)) = found.flatten() else { return Ok(false) };
        search.settle(region.clone());
        rational.push((point, region));
        Ok(true)
    }

    fn solve_exactly(&self, allowance: usize) -> Result<Algebra> {
        let Self { piece, budget, .. } = self;
        let found = budget.unreported(|| {
            budget.attempt(allowance, || {
                let system = piece.exact(budget)?;
                real_points(&system.equations, &system.weight, &piece.cell, budget)
            })
        })?;
        Ok(found.map_or(Algebra::OutOfWork, |found| found.map_or(Algebra::Hopeless, Algebra::Decided)))
    }

    /// Exact algebra's answer, in doubles.
    fn complete(mut self, found: RealPoints) -> Result<Outcome> {
        let (cell, budget) = (&self.piece.cell, self.budget);
        let confined = |point: Point| {
            let mut zero = Zero::exact(point, budget)?;
            let faces = zero.place(cell, budget)?.expect("it is in the box");
            zero.confine(cell, &faces, budget).map(|()| zero)
        };
        let zeros = found.isolated.into_iter().map(confined).collect::<Result<_>>()?;
        let mut continuum =
            found.continuum.map(|found| Ok((found.hull, confined(found.witness)?.point))).transpose()?;
        if let Some((hull, point)) = continuum.as_mut().filter(|_| cell.len() > 2) {
            self.subdivide(TIGHTENING.min(self.options.limit(3, TIGHTENING)), |_| false)?;
            let unresolved = self.search.as_ref().map(|search| search.unresolved(budget)).transpose()?.flatten();
            for ((side, other), x) in hull.iter_mut().zip(unresolved.into_iter().flatten()).zip(point) {
                *side = side.meet(other).hull(Interval::point(*x));
            }
        }
        Ok(Outcome { zeros, continuum, undecided: None })
    }

    /// Without exact algebra: the zeros that can be proven one by one, and a box around the rest.
    fn salvage(mut self) -> Result<Outcome> {
        let (n, options) = (self.piece.variables(), self.options);
        self.subdivide(options.limit(n, MOST_SUBDIVISION), Search::resists)?;
        loop {
            self.subdivide(options.limit(n, MOST_BESIDE_RESISTANCE), |_| false)?;
            if !self.settle_rational(options.limit(n, MOST_LOCAL))? {
                break;
            }
        }
        let Some(search) = &self.search else {
            return Ok(Outcome { undecided: Some(self.piece.cell.clone()), ..Outcome::default() });
        };
        let allowance = options.limit(n, MOST_LOCAL);
        let Sifted { zeros, mut undecided } = Sifted::new(self.piece, search, &self.rational, allowance, self.budget)?;
        search.unresolved(self.budget)?.inspect(|hull| super::search::widen(&mut undecided, hull));
        let clipped =
            |hull: Vec<Interval>| hull.iter().zip(&self.piece.cell).map(|(side, bounds)| side.meet(*bounds)).collect();
        Ok(Outcome { zeros, continuum: None, undecided: undecided.map(clipped) })
    }
}
