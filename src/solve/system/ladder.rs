//! One piece, from doubles up to exact algebra.
//!
//! Subdivision cannot tell a hard system from a degenerate one, and exact algebra cannot tell how long it will take. So
//! once a system shows trouble, subdivision, local work beside the cells that resist, and the algebra of the whole
//! system take turns, with growing allowances. In one or two variables the last has no limit. In more, each has one,
//! and what is left then is undecided.

use std::cell::Cell;
use std::sync::Arc;

use fearless_simd::Level;

use super::candidates::{Settled, Sifted};
use super::lens::Lens;
use super::local::charts;
use super::piece::Piece;
use super::search::{Search, widen};
use super::zero::Zero;
use super::{contact, rational};
use crate::algebra::point::{Located, Point};
use crate::algebra::variety::{RealPoints, real_points};
use crate::budget::{Budget, UNLIMITED};
use crate::error::Result;
use crate::number::interval::Interval;
use crate::poly::support::Support;

/// Work is counted in rough nanoseconds. This is the first allowance.
const FIRST: usize = 1_000_000;
/// Subdivision without a new zero after which even a system that shows no trouble is tried exactly.
const PATIENCE: usize = 1_000_000_000;
/// From this allowance on, a failed try wastes more than a last one would.
const WORTH_REPEATING: usize = 100_000_000;
/// The limits at an effort of 1: on exact algebra, on local algebra, and on subdivision without a new zero, before and
/// after a cell has resisted.
const MOST_ALGEBRA: usize = 3_000_000_000;
const MOST_LOCAL: usize = 200_000_000;
const MOST_SUBDIVISION: usize = 4_000_000_000;
const MOST_BESIDE_RESISTANCE: usize = 250_000_000;
/// A lens is tried from this allowance on. Up to so many are stacked, and subdivision under one ends after this work.
const WORTH_MAGNIFYING: usize = 16_000_000;
const DEEPEST_LENS: usize = 6;
const MOST_UNDER_LENS: usize = 40_000_000;
/// The lenses that may be tried since one last showed a zero. Beside zeros at infinity, empty ones would never end.
const MOST_LENSES: usize = 32;
/// Subdivision that only tightens the box of a proven continuum.
const TIGHTENING: usize = 30_000_000;
/// The first allowance of the algebra of a curve with a surface, which seldom needs more.
const FIRST_FOR_SHAPES: usize = 1_000_000_000;

#[derive(Clone, Copy)]
pub(crate) struct Options {
    pub threads: usize,
    pub effort: f64,
    /// Those that climb the whole ladder.
    pub pieces: usize,
    pub level: Level,
}

impl Options {
    fn scaled(self, work: usize) -> usize {
        (work as f64 * self.effort) as usize
    }

    /// A limit on work, which holds in three or more variables.
    pub(super) fn limit(self, n: usize, work: usize) -> usize {
        if n <= 2 { UNLIMITED } else { self.scaled(work) }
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
    settled: Vec<Settled>,
    lenses: Cell<usize>,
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
        Ok(Self { piece, search, settled: Vec::new(), lenses: Cell::new(MOST_LENSES), options, budget })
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
        let Sifted { zeros, undecided } = Sifted::new(self.piece, search, &self.settled, allowance, self.budget)?;
        Ok(undecided.is_none().then_some(Outcome { zeros, ..Outcome::default() }))
    }

    /// The answer for an ordinary system, which takes little work.
    pub fn try_briefly(mut self) -> Result<Option<Outcome>> {
        self.subdivide(WORTH_REPEATING, Search::is_troubled)?;
        self.finished(4 * FIRST)
    }

    pub fn climb(mut self) -> Result<Outcome> {
        let (n, options) = (self.piece.variables(), self.options);
        let (most, most_local, patience) = (options.algebra(n), options.scaled(MOST_LOCAL), options.limit(n, PATIENCE));
        self.subdivide(options.scaled(PATIENCE), Search::is_troubled)?;
        let (mut allowance, mut is_hopeless, mut has_shapes) = (FIRST, false, self.piece.shapes.is_some());
        loop {
            while self.settle_locally(allowance.min(most_local))? {
                self.subdivide(allowance, Search::resists)?;
            }
            if has_shapes && allowance == FIRST {
                if let Some(outcome) = self.finished(4 * FIRST)? {
                    return Ok(outcome);
                }
                match self.solve_by_shapes(FIRST_FOR_SHAPES.min(most))? {
                    Some(Some(outcome)) => return Ok(outcome),
                    declined => has_shapes = declined.is_none(),
                }
            }
            let is_over = self.search.as_ref().is_none_or(|search| !search.has_cells() && !search.resists());
            if is_over && let Some(outcome) = self.finished(options.limit(n, MOST_ALGEBRA / 3))? {
                return Ok(outcome);
            }
            if !is_hopeless {
                let resists = self.search.as_ref().is_some_and(Search::resists);
                let is_last = is_over || resists && allowance > WORTH_REPEATING || allowance >= patience;
                if is_last && has_shapes {
                    match self.solve_by_shapes(most)? {
                        Some(Some(outcome)) => return Ok(outcome),
                        declined => has_shapes = declined.is_none(),
                    }
                }
                // Where the shapes take too much work, Groebner bases seldom take less.
                let most = if has_shapes { most / 4 } else { most };
                is_hopeless =
                    match self.solve_exactly(if is_last { most } else { allowance.saturating_mul(2).min(most) })? {
                        Algebra::Decided(found) => return self.complete(found),
                        Algebra::OutOfWork => is_last,
                        Algebra::Hopeless => true,
                    };
            }
            if is_hopeless {
                return self.salvage();
            }
            allowance = allowance.saturating_mul(4);
            self.subdivide(allowance.min(patience), Search::resists)?;
        }
    }

    /// Tries to find all zeros in a box around a cell that gives trouble.
    fn settle_locally(&mut self, allowance: usize) -> Result<bool> {
        let Self { piece, search: Some(search), settled, budget, .. } = &*self else { return Ok(false) };
        if search.work == 0 || !search.is_troubled() {
            return Ok(false);
        }
        let rational = || rational::beside(&search.suspects(), &piece.exact(budget)?.equations, settled, budget);
        let found = match budget.attempt(allowance, rational)? {
            Some(None) if allowance >= WORTH_MAGNIFYING => self.magnify(DEEPEST_LENS, &self.lenses)?,
            found => found.flatten(),
        };
        if found.as_ref().is_some_and(|found| !found.zeros.is_empty()) {
            self.lenses.set(MOST_LENSES);
        }
        Ok(self.settle(found))
    }

    fn settle(&mut self, found: Option<Settled>) -> bool {
        let (Some(search), Some(found)) = (&mut self.search, found) else { return false };
        search.settle(found.region.clone(), !found.zeros.is_empty());
        self.settled.push(found);
        true
    }

    /// Solves around the last cell that resisted, through a stack of at most this depth, if lenses are left.
    fn magnify(&self, depth: usize, lenses: &Cell<usize>) -> Result<Option<Settled>> {
        let Self { piece, search, settled, options, budget, .. } = self;
        let lens = search.as_ref().and_then(Search::last_resisting).and_then(|cell| Lens::around(&cell));
        let Some(lens) = lens.filter(|lens| depth.min(lenses.get()) > 0 && Settled::are_apart(settled, &lens.region()))
        else {
            return Ok(None);
        };
        lenses.set(lenses.get() - 1);
        let Some(inner) = budget.attempt(MOST_UNDER_LENS, || lens.piece(&piece.exact(budget)?.equations, budget))?
        else {
            return Ok(None);
        };
        budget.unreported(|| {
            let mut ladder = Ladder::new(&inner, None, *options, budget)?;
            loop {
                ladder.subdivide(MOST_UNDER_LENS, Search::resists)?;
                let found = ladder.magnify(depth - 1, lenses)?;
                if !ladder.settle(found) {
                    break;
                }
            }
            let Some(outcome) = ladder.finished(MOST_UNDER_LENS)? else { return Ok(None) };
            let zeros = || outcome.zeros.into_iter().map(|zero| Zero::magnified(zero, lens.clone(), budget)).collect();
            Ok(budget.attempt(MOST_LOCAL, zeros)?.map(|zeros| Settled { zeros, region: lens.region() }))
        })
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

    /// `None` if it runs out of work, and `Some(None)` if it declines.
    fn solve_by_shapes(&self, allowance: usize) -> Result<Option<Option<Outcome>>> {
        let Self { piece, options, budget, .. } = *self;
        let solve = || {
            let Some((found, crossings)) = contact::solve(piece, options, budget)? else { return Ok(None) };
            let mut outcome = self.rounded(found)?;
            outcome.zeros.extend(crossings);
            Ok(Some(outcome))
        };
        budget.unreported(|| budget.attempt(allowance, solve))
    }

    /// Exact algebra's answer, in doubles.
    fn rounded(&self, found: RealPoints) -> Result<Outcome> {
        let (cell, budget) = (&self.piece.cell, self.budget);
        let confined = |point: Point| {
            let mut zero = Zero::exact(point, budget)?;
            let faces = zero.place(cell, budget)?.expect("it is in the box");
            zero.confine(cell, &faces, budget).map(|()| zero)
        };
        let zeros = found.isolated.into_iter().map(confined).collect::<Result<_>>()?;
        let continuum = found.continuum.map(|found| Ok((found.hull, confined(found.witness)?.point))).transpose()?;
        Ok(Outcome { zeros, continuum, undecided: None })
    }

    /// The same, with the box of a continuum narrowed by subdivision.
    fn complete(mut self, found: RealPoints) -> Result<Outcome> {
        let (cell, budget, mut outcome) = (&self.piece.cell, self.budget, self.rounded(found)?);
        if let Some((hull, point)) = outcome.continuum.as_mut().filter(|_| cell.len() > 2) {
            let work = TIGHTENING.min(self.options.scaled(TIGHTENING)) / self.options.pieces;
            self.subdivide(if work < FIRST { 0 } else { work }, |_| false)?;
            let unresolved = self.search.as_ref().map(|search| search.unresolved(budget)).transpose()?.flatten();
            for ((side, other), x) in hull.iter_mut().zip(unresolved.into_iter().flatten()).zip(point) {
                *side = side.meet(other).hull(Interval::point(*x));
            }
        }
        Ok(outcome)
    }

    /// Without exact algebra: the zeros that can be proven one by one, and a box around the rest.
    fn salvage(mut self) -> Result<Outcome> {
        let (n, options) = (self.piece.variables(), self.options);
        loop {
            self.subdivide(options.limit(n, MOST_SUBDIVISION), Search::resists)?;
            if !self.settle_locally(options.limit(n, MOST_LOCAL))? {
                self.subdivide(options.limit(n, MOST_BESIDE_RESISTANCE), |_| false)?;
                if !self.settle_locally(options.limit(n, MOST_LOCAL))? {
                    break;
                }
            }
        }
        let Some(search) = &self.search else {
            return Ok(Outcome { undecided: Some(self.piece.cell.clone()), ..Outcome::default() });
        };
        let allowance = options.limit(n, MOST_LOCAL);
        let Sifted { zeros, mut undecided } = Sifted::new(self.piece, search, &self.settled, allowance, self.budget)?;
        search.unresolved(self.budget)?.inspect(|hull| widen(&mut undecided, hull));
        let clipped =
            |hull: Vec<Interval>| hull.iter().zip(&self.piece.cell).map(|(side, bounds)| side.meet(*bounds)).collect();
        Ok(Outcome { zeros, continuum: None, undecided: undecided.map(clipped) })
    }
}
