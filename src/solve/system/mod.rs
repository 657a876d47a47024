//! Every zero of a polynomial or spline system in a closed box.
//!
//! The box is cut into [`piece`]s on which the function is one polynomial map. Each climbs the [`ladder`], and
//! [`seams`] joins what they find on the knots between them.

mod bezout;
pub(super) mod candidates;
mod chart;
mod contact;
pub(crate) mod field;
mod ladder;
mod lens;
mod local;
pub(crate) mod pair;
mod paths;
pub(crate) mod piece;
mod rational;
mod seams;
mod search;
mod simple;
mod spans;
pub(crate) mod zero;

use std::sync::{Arc, Mutex};

use fearless_simd::Level;

use self::ladder::{Ladder, Options, Outcome};
use self::piece::Piece;
use self::zero::Zero;
use super::Settings;
use super::roots::Roots;
use crate::budget::Budget;
use crate::error::Result;
use crate::function::{Body, Function};
use crate::number::interval::Interval;
use crate::poly::advance;
use crate::poly::spline::Spline;
use crate::poly::support::Support;
use crate::workers::{self, lock};

/// With at least so many pieces, each thread takes whole ones.
const MANY_PIECES: usize = 4;
const LEAST_EFFORT: f64 = 1.0 / 4096.0;

/// The zeros of polynomials in a box, if they are all simple and little work finds them.
pub(crate) fn ordinary_zeros(
    f: &Function,
    cell: &[Interval],
    level: Level,
    budget: &Budget,
) -> Result<Option<Vec<Zero>>> {
    let (piece, options) =
        (Piece::new(&f.body, Vec::new(), cell.to_vec()), Options { threads: 1, effort: 1.0, pieces: 1, level });
    Ok(budget.scope(|| Ladder::new(&piece, None, options, budget)?.try_briefly())?.map(|outcome| outcome.zeros))
}

pub(super) fn solve(
    f: &Function,
    cell: Vec<Interval>,
    settings: Settings,
    level: Level,
    budget: &Budget,
) -> Result<Roots> {
    let n = cell.len();
    let (pieces, tensor) = match &*f.body {
        Body::Spline(spline) => {
            let pieces = pieces_of(f, spline, &cell, budget)?;
            let tensor = (!pieces.is_empty()).then(|| Support::tensor(&spline.degrees(), budget)).transpose()?;
            (pieces, tensor.map(Arc::new))
        }
        _ => (vec![Piece::new(&f.body, Vec::new(), cell)], None),
    };
    solve_pieces(n, &pieces, tensor, settings, level, budget)
}

/// The pieces share no more than their boundaries. The tensor is that of a spline's cells.
pub(crate) fn solve_pieces(
    n: usize,
    pieces: &[Arc<Piece>],
    tensor: Option<Arc<Support>>,
    Settings { threads, effort }: Settings,
    level: Level,
    budget: &Budget,
) -> Result<Roots> {
    let mut options = Options { threads, effort, pieces: 1, level };
    let outcomes: Vec<Mutex<Option<Outcome>>> = pieces.iter().map(|_| Mutex::default()).collect();
    let store = |slot: &Mutex<Option<Outcome>>, outcome: Option<Outcome>, budget: &Budget| {
        budget.keep(outcome.as_ref().map_or(0, |outcome| outcome.zeros.len() * (300 + 100 * n)))?;
        *lock(slot) = outcome;
        Ok(())
    };
    if pieces.len() >= MANY_PIECES {
        let alone = Options { threads: 1, ..options };
        budget.within(0, 2, || {
            workers::for_each(
                threads,
                budget,
                pieces.iter().zip(&outcomes),
                || (),
                |(), (piece, slot), budget| {
                    store(
                        slot,
                        budget.scope(|| Ladder::new(piece, tensor.as_ref(), alone, budget)?.try_briefly())?,
                        budget,
                    )
                },
            )
        })?;
    }
    let hard: Vec<_> = pieces.iter().zip(&outcomes).filter(|(_, slot)| lock(slot).is_none()).collect();
    options.pieces = hard.len();
    let done = if pieces.len() >= MANY_PIECES { hard.len() } else { 0 };
    for (k, (piece, slot)) in hard.iter().enumerate() {
        let climb = || budget.scope(|| Ladder::new(piece, tensor.as_ref(), options, budget)?.climb());
        let outcome = budget.within(done + k, done + hard.len(), climb)?;
        // A continuum may run through any number of pieces, and the whole call must end in seconds.
        if outcome.undecided.is_some() {
            options.effort = (options.effort / 8.0).max(effort * LEAST_EFFORT);
        }
        store(slot, Some(outcome), budget)?;
    }
    let outcomes = outcomes.iter().map(|slot| lock(slot).take().expect("every piece has been solved"));
    seams::join(n, pieces.iter().zip(outcomes).collect(), options.algebra(n), budget)
}

/// The cells of a spline that touch the box, without those whose control points show that they hold no zero.
pub(crate) fn pieces_of(f: &Function, spline: &Spline, cell: &[Interval], budget: &Budget) -> Result<Vec<Arc<Piece>>> {
    let touched: Vec<Vec<usize>> =
        spline.axes.iter().zip(cell).map(|(axis, &side)| axis.spans_touching(side)).collect();
    let (is_extrapolated, size) =
        (spline.is_extrapolated(cell), spline.degrees().iter().map(|d| d + 1).product::<usize>());
    let (mut pieces, mut index, mut spans) = (Vec::new(), vec![0; cell.len()], vec![0; cell.len()]);
    loop {
        budget.spend(10 * size * spline.components)?;
        spans.iter_mut().zip(&touched).zip(&index).for_each(|((span, touched), &i)| *span = touched[i]);
        if is_extrapolated || (0..spline.components).all(|c| spline.control_hull(&spans, c).holds(0.0)) {
            budget.keep(400 + 24 * cell.len())?;
            let sides = spline.axes.iter().zip(&spans).zip(cell).map(|((axis, &span), &side)| axis.clip(span, side));
            pieces.push(Piece::new(&f.body, spans.clone(), sides.collect()));
        }
        if !advance(&mut index, |axis| touched[axis].len()) {
            return Ok(pieces);
        }
    }
}
