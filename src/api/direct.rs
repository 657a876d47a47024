//! Roots without handles, for an inner loop.

use crate::context::Context;
use crate::error::{Error, Result, is_interval, require, require_interval};
use crate::number::interval::Interval;
use crate::poly::check_degree;
use crate::univariate::direct::{Answers, Outcome, Question};
use crate::univariate::kernel::Basis;

/// Polynomials of one degree, and room for their roots.
#[derive(Debug)]
pub struct Batch<'a> {
    /// Leading zero coefficients are fine.
    pub degree: usize,
    /// `degree + 1` for each polynomial in turn.
    pub coefficients: &'a [f64],
    /// The roots of member `k` ascend from `roots[k * degree]`; slots past its count hold anything.
    pub roots: &'a mut [f64],
    /// Laid out as `roots`.
    pub multiplicities: Option<&'a mut [i32]>,
    /// The number of distinct roots of each member; 0 unless it is solved.
    pub counts: &'a mut [usize],
    /// What became of each member.
    pub outcomes: Option<&'a mut [Outcome]>,
}

/// Writes the distinct roots in `[lo, hi]` of `Σ coefficients[k]·xᵏ`, ascending, each the nearest double, and returns
/// how many there are; `None` if every coefficient is zero. The outputs need room for as many roots as the degree.
#[inline(always)]
pub fn power_roots(
    ctx: &mut Context,
    coefficients: &[f64],
    lo: f64,
    hi: f64,
    roots: &mut [f64],
    multiplicities: Option<&mut [i32]>,
) -> Result<Option<usize>> {
    one(ctx, Basis::Power, coefficients, Interval::new(lo, hi), roots, multiplicities)
}

/// As [`power_roots`], for Bernstein coefficients on `[0, 1]`.
#[inline(always)]
pub fn bezier_roots(
    ctx: &mut Context,
    coefficients: &[f64],
    roots: &mut [f64],
    multiplicities: Option<&mut [i32]>,
) -> Result<Option<usize>> {
    one(ctx, Basis::Bezier, coefficients, Interval::new(0.0, 1.0), roots, multiplicities)
}

/// [`power_roots`] for every member of a batch, on the context's threads. A bad member does not stop the others: the
/// error is that of the first. Otherwise the result tells whether every member has isolated roots.
pub fn power_roots_batch(ctx: &mut Context, batch: Batch, lo: f64, hi: f64) -> Result<bool> {
    many(ctx, Basis::Power, batch, Interval::new(lo, hi))
}

/// As [`power_roots_batch`], for Bernstein coefficients on `[0, 1]`.
pub fn bezier_roots_batch(ctx: &mut Context, batch: Batch) -> Result<bool> {
    many(ctx, Basis::Bezier, batch, Interval::new(0.0, 1.0))
}

#[inline(always)]
fn one(
    ctx: &mut Context,
    basis: Basis,
    a: &[f64],
    interval: Interval,
    roots: &mut [f64],
    multiplicities: Option<&mut [i32]>,
) -> Result<Option<usize>> {
    let question = Question { basis, degree: a.len().wrapping_sub(1), interval };
    let has_room =
        roots.len() >= question.degree && multiplicities.as_ref().is_none_or(|all| all.len() >= question.degree);
    if has_room
        && is_interval(interval.lo, interval.hi)
        && let Some(scratch) = ctx.scratch()
        && let Some(count) = question.try_kernel(a, roots, scratch)
    {
        multiplicities.into_iter().for_each(|all| all[..question.degree].fill(1));
        return Ok(Some(count));
    }
    climb(ctx, question, a, has_room.then_some((roots, multiplicities)))
}

#[cold]
fn climb(
    ctx: &mut Context,
    question: Question,
    a: &[f64],
    outputs: Option<(&mut [f64], Option<&mut [i32]>)>,
) -> Result<Option<usize>> {
    require!(!a.is_empty(), "a polynomial needs at least one coefficient");
    check_degree(question.degree)?;
    require_interval(question.interval.lo, question.interval.hi)?;
    let (roots, multiplicities) =
        outputs.ok_or_else(|| Error::Argument(format!("the outputs need room for {} roots", question.degree)))?;
    ctx.call(|scratch, budget| question.climb(a, roots, multiplicities, scratch, budget))
}

fn many(ctx: &mut Context, basis: Basis, batch: Batch, interval: Interval) -> Result<bool> {
    let Batch { degree, coefficients, roots, multiplicities, counts, outcomes } = batch;
    let members = counts.len();
    check_degree(degree)?;
    require!(
        Some(coefficients.len()) == members.checked_mul(degree + 1),
        "{members} polynomials need {} coefficients each",
        degree + 1
    );
    let has_room =
        roots.len() >= members * degree && multiplicities.as_ref().is_none_or(|all| all.len() >= members * degree);
    require!(
        has_room && outcomes.as_ref().is_none_or(|all| all.len() == members),
        "the outputs need room for {degree} roots and one outcome per polynomial"
    );
    let (mut answers, threads, mut started) = (Answers { roots, multiplicities, counts, outcomes }, ctx.threads, false);
    let solved = require_interval(interval.lo, interval.hi).and_then(|()| {
        ctx.call(|scratch, budget| {
            started = true;
            Question { basis, degree, interval }.solve_batch(coefficients, answers.part(), threads, scratch, budget)
        })
    });
    let summary = solved.inspect_err(|error| {
        if !started {
            answers.abandon(0);
        }
        answers.blame(error);
    })?;
    match summary.failure {
        None => Ok(!summary.any_zero),
        Some((member, Error::Argument(cause))) => Err(Error::Argument(format!("polynomial {member}: {cause}"))),
        Some((member, error)) => Err(Error::Limit(format!("polynomial {member}: {error}"))),
    }
}
