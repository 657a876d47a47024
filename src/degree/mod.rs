//! The topological degree, and what follows from it.
//!
//! A polynomial or spline map of the plane takes algorithm 3.1 of Mourrain, Vrahatis and Yakoubsohn, *Isolation of real
//! roots and computation of the topological degree*: isolate the roots of both components along the [`boundary`], cut
//! it between them into the optimal [`partition`], and sum Stenger's formula.
//!
//! Any other map takes the recursion over faces, in two forms that take turns. [`chains`] needs only signs, and is
//! quick where components have them on large cells. [`pole`] and [`expression`] solve a system on each face, which is
//! quick where they do not, and decides what doubles cannot.

mod arcs;
pub(crate) mod bisection;
mod boundary;
mod chains;
mod continuity;
mod domain;
mod expression;
pub(crate) mod local;
pub(crate) mod partition;
mod plane;
mod pole;
mod polygon;
mod polyhedron;
pub(crate) mod winding;

use std::cmp::Ordering;

use self::chains::Outcome;
use self::expression::Boundary;
use self::polygon::Edge;
use crate::budget::Budget;
use crate::error::{Error, Result, format_point, require};
use crate::function::expression::Expression;
use crate::function::ranges::Ranges;
use crate::function::sampler::centre;
use crate::function::{Body, Bounds, Function};
use crate::number::interval::Interval;
use crate::poly::dense::Line;
use crate::solve::Settings;
use crate::univariate::algebraic::Algebraic;
use crate::univariate::kernel::Scratch;

/// The allowances of a covering by signs, in rough nanoseconds: of a first try, and of a last at an effort of 1.
const BRIEF: usize = 20_000_000;
const LONGEST: f64 = 3e9;
/// From this dimension on, solving costs enough that signs are tried first.
const MANY_VARIABLES: usize = 6;

/// What every question here is asked with.
pub(crate) struct Work<'a> {
    pub settings: Settings,
    pub scratch: &'a mut Scratch,
    pub budget: &'a Budget<'a>,
}

fn require_square(f: &Function, subject: &str) -> Result<()> {
    require!(
        f.names.len() == f.components(),
        "{subject} needs as many components as variables, but this is {}",
        f.shape()
    );
    Ok(())
}

fn require_plane(f: &Function) -> Result<()> {
    require!(
        f.names.len() == 2 && f.components() == 2,
        "this needs a map of the plane, with 2 variables and 2 components, but was given {}",
        f.shape()
    );
    Ok(())
}

pub(crate) fn proper_box(f: &Function, bounds: Bounds, subject: &str) -> Result<Vec<Interval>> {
    let cell = f.resolve(bounds)?;
    require!(
        cell.iter().all(|side| side.is_bounded() && side.lo < side.hi),
        "{subject} needs a finite box with lo < hi in every variable"
    );
    Ok(cell)
}

fn may_vanish(f: &Function, point: &[f64]) -> Error {
    let help = match &*f.body {
        Body::BlackBox(_) => "move the boundary, or state a smaller error or tighter bounds",
        _ => "move the boundary, or raise the effort",
    };
    Error::Undecided(format!("the map may have a zero on the boundary beside {}: {help}", format_point(point)))
}

fn out_of_work() -> Error {
    Error::Undecided(
        "the boundary could not be covered within the limit on effort: raise it, or take a smaller box".into(),
    )
}

/// The answer for a black box is only as good as what is stated of it.
pub(crate) fn as_proven(f: &Function, estimate: i32) -> Result<i32> {
    if f.is_stated() { Ok(estimate) } else { Err(Error::Unproven { estimate }) }
}

impl Work<'_> {
    fn longest(&self) -> usize {
        (LONGEST * self.settings.effort) as usize
    }

    pub fn degree(&mut self, f: &Function, bounds: Bounds) -> Result<i32> {
        require_square(f, "a degree")?;
        let cell = proper_box(f, bounds, "a degree")?;
        as_proven(f, self.on_box(f, &cell, &cell)?)
    }

    pub fn require_continuous(&self, f: &Function, cell: &[Interval], edges: Option<&[Edge]>) -> Result<()> {
        match &*f.body {
            Body::Expression(expression) => {
                domain::require_defined(expression, cell, edges, self.settings.effort, self.budget)
            }
            _ => continuity::require_continuous(f, cell, self.budget),
        }
    }

    /// For a square map, and a finite box with `lo < hi` within the one that the caller has asked about.
    fn on_box(&mut self, f: &Function, cell: &[Interval], asked: &[Interval]) -> Result<i32> {
        let budget = self.budget;
        self.require_continuous(f, cell, None)?;
        let f = &simplified(f, &Vec::from_iter(cell.iter().map(|side| side.lo)), budget)?;
        match (&*f.body, cell) {
            (Body::BlackBox(_), _) => {
                match chains::degree(&mut Ranges::new(f, asked, budget)?, cell, self.longest(), budget)? {
                    Outcome::Degree(degree) => Ok(degree),
                    Outcome::Resists(speck) => Err(self.resisting_black_box(f, cell, &centre(&speck))?),
                    Outcome::OutOfWork => Err(out_of_work()),
                }
            }
            (Body::Expression(expression), _) => {
                let mut ranges = Ranges::new(f, cell, budget)?;
                let cover = |allowance| budget.unreported(|| chains::degree(&mut ranges, cell, allowance, budget));
                self.of_expression(f, cover, || Boundary::new(expression, cell, None, budget))
            }
            (_, &[side]) => on_interval(f, side, budget),
            (_, &[x, y]) => Ok(self.exact_partition(f, &corners(x, y), cell)?.degree()),
            _ => self.of_polynomials(f, cell),
        }
    }

    /// An enclosure callback can prove a zero, by giving exactly zero at a point.
    fn resisting_black_box(&self, f: &Function, cell: &[Interval], near: &[f64]) -> Result<Error> {
        let Body::BlackBox(source) = &*f.body else { return Ok(may_vanish(f, near)) };
        let round = |(&x, side): (&f64, &Interval)| {
            let margin = if x == side.lo || x == side.hi { 0.0 } else { 1e-9 * side.radius() };
            crate::solve::enclosed::simplest(&Interval::new(x - margin, x + margin).meet(*side))
        };
        let point: Vec<f64> = near.iter().zip(cell).map(round).collect();
        let values = source.enclosures(&Vec::from_iter(point.iter().map(|&x| Interval::point(x))), self.budget)?;
        let is_zero = values.iter().all(|&value| value == Interval::point(0.0));
        Ok(if is_zero { Error::ZeroOnBoundary { point } } else { may_vanish(f, near) })
    }

    fn of_polynomials(&mut self, f: &Function, cell: &[Interval]) -> Result<i32> {
        let (budget, n) = (self.budget, cell.len());
        let by_signs = |allowance: usize| -> Result<Option<i32>> {
            let found = budget.unreported(|| {
                budget.scope(|| chains::degree(&mut Ranges::new(f, cell, budget)?, cell, allowance, budget))
            })?;
            Ok(if let Outcome::Degree(degree) = found { Some(degree) } else { None })
        };
        if n >= MANY_VARIABLES
            && let Some(degree) = by_signs((BRIEF << (n - MANY_VARIABLES).min(4)) / 4)?
        {
            return Ok(degree);
        }
        let mut faces = pole::Faces::new(f, cell, budget)?;
        if let Some(degree) = faces.briefly(self.scratch.level)? {
            return Ok(degree);
        }
        if let Some(degree) = by_signs(if n == 3 { BRIEF / 4 } else { self.longest() / 4 })? {
            return Ok(degree);
        }
        if let Some((axis, at)) = faces.search_boundary(self.settings, self.scratch)? {
            let name = &f.names[axis];
            let cause = format!(
                "the map may vanish on the face {name} = {at:?}, but no zero could be proven: move that face, or raise the effort"
            );
            return by_signs(self.longest())?.ok_or(Error::Undecided(cause));
        }
        match faces.thoroughly(self.settings, self.scratch)? {
            Some(degree) => Ok(degree),
            None => by_signs(self.longest())?.ok_or_else(out_of_work),
        }
    }

    /// `cover` tries signs alone, within an allowance.
    fn of_expression<'b>(
        &mut self,
        f: &Function,
        mut cover: impl FnMut(usize) -> Result<Outcome>,
        boundary: impl FnOnce() -> Result<Boundary<'b>>,
    ) -> Result<i32> {
        let (first, effort) = (cover(BRIEF)?, self.settings.effort);
        if let Outcome::Degree(degree) = first {
            return Ok(degree);
        }
        let mut boundary = boundary()?;
        if let Outcome::OutOfWork = first {
            if let Some(degree) = boundary.degree(0, effort / 4.0)? {
                return Ok(degree);
            }
            if let Outcome::Degree(degree) = cover(self.longest() / 2)? {
                return Ok(degree);
            }
        }
        let doubt = boundary.search(self.settings, self.scratch)?;
        for attempt in 1..if doubt.is_some() { 2 } else { 3 } {
            if let Some(degree) = boundary.degree(attempt, effort / 2.0)? {
                return Ok(degree);
            }
        }
        Err(doubt.map_or_else(out_of_work, |point| may_vanish(f, &point)))
    }
}

/// A map with the same signs, and so the same degree, on a connected region where an expression is defined and which
/// holds this point. That of a rational function is a polynomial.
fn simplified(f: &Function, point: &[f64], budget: &Budget) -> Result<Function> {
    let Body::Expression(Expression { graph, components, .. }) = &*f.body else { return Ok(f.clone()) };
    let simplify = || {
        let mut graph = graph.copy(budget)?;
        let point = graph.exact_point(point, budget)?;
        let components: Vec<_> =
            components.iter().map(|&x| graph.with_same_sign(x, &point, budget)).collect::<Result<_>>()?;
        if components.iter().all(|&x| graph.is_polynomial(x)) {
            return components
                .iter()
                .map(|&x| graph.to_polynomial(x, budget))
                .collect::<Result<_>>()
                .map(Body::Polynomial);
        }
        Ok(Body::Expression(Expression { graph, components, guards: Vec::new(), text: String::new() }))
    };
    Ok(budget.attempt(5 * BRIEF, simplify)?.map_or_else(|| f.clone(), |body| Function::new(f.names.clone(), body)))
}

/// Counterclockwise.
fn corners(x: Interval, y: Interval) -> [[f64; 2]; 4] {
    [[x.lo, y.lo], [x.hi, y.lo], [x.hi, y.hi], [x.lo, y.hi]]
}

/// Half the change of sign from one end to the other.
fn on_interval(f: &Function, interval: Interval, budget: &Budget) -> Result<i32> {
    let spans = match &*f.body {
        Body::Spline(spline) => [spline.axes[0].span_at(interval.lo), spline.axes[0].span_before(interval.hi)],
        _ => [0; 2],
    };
    let sign = |x: f64, span: usize| {
        let (mut piece, mut point) = (f.piece(&[span], &[Line::identity()], budget)?, Algebraic::Exact(x.into()));
        match point.sign_of(piece.numerators.remove(0), budget)? {
            Ordering::Equal => Err(Error::ZeroOnBoundary { point: vec![x] }),
            sign => Ok(sign as i32 * point.sign_of(piece.weight, budget)? as i32),
        }
    };
    let first = sign(interval.lo, spans[0])?;
    Ok((sign(interval.hi, spans[1])? - first) / 2)
}
