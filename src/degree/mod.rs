//! The topological degree on an interval, a rectangle or a polygon.
//!
//! After Mourrain, Vrahatis and Yakoubsohn, *Isolation of real roots and computation of the topological degree*,
//! algorithm 3.1: isolate the roots of both components along the [`boundary`], cut it between them into the optimal
//! [`partition`], and sum Stenger's formula.

mod boundary;
mod continuity;
pub(crate) mod partition;
mod polygon;

use std::cmp::Ordering;

use self::partition::Partition;
use crate::budget::Budget;
use crate::error::{Error, Result, require};
use crate::function::{Body, Bounds, Function};
use crate::number::interval::Interval;
use crate::poly::dense::Line;
use crate::univariate::algebraic::Algebraic;
use crate::univariate::kernel::Scratch;

pub(crate) fn degree(f: &Function, bounds: Bounds, scratch: &mut Scratch, budget: &Budget) -> Result<i32> {
    require!(
        f.names.len() == f.components(),
        "a degree needs as many components as variables, but this is {}",
        f.shape()
    );
    match f.names.len() {
        1 => on_interval(f, proper_box(f, bounds)?[0], budget),
        2 => Ok(of_rectangle(f, bounds, scratch, budget)?.degree()),
        n => Err(Error::Limit(format!("a degree in {n} variables is beyond the limit of 2"))),
    }
}

pub(crate) fn of_rectangle(f: &Function, bounds: Bounds, scratch: &mut Scratch, budget: &Budget) -> Result<Partition> {
    require_plane(f)?;
    let [x, y] = proper_box(f, bounds)?[..] else { unreachable!("two variables") };
    of_loop(f, &[[x.lo, y.lo], [x.hi, y.lo], [x.hi, y.hi], [x.lo, y.hi]], scratch, budget)
}

pub(crate) fn of_polygon(
    f: &Function,
    vertices: &[[f64; 2]],
    scratch: &mut Scratch,
    budget: &Budget,
) -> Result<Partition> {
    require_plane(f)?;
    of_loop(f, &polygon::counterclockwise(vertices, budget)?, scratch, budget)
}

fn require_plane(f: &Function) -> Result<()> {
    require!(
        f.names.len() == 2 && f.components() == 2,
        "this needs a map of the plane, with 2 variables and 2 components, but was given {}",
        f.shape()
    );
    Ok(())
}

fn proper_box(f: &Function, bounds: Bounds) -> Result<Vec<Interval>> {
    let cell = f.resolve(bounds)?;
    require!(
        cell.iter().all(|side| side.is_bounded() && side.lo < side.hi),
        "a degree needs a finite box with lo < hi in every variable"
    );
    Ok(cell)
}

/// For the vertices of a simple polygon, counterclockwise.
fn of_loop(f: &Function, vertices: &[[f64; 2]], scratch: &mut Scratch, budget: &Budget) -> Result<Partition> {
    let extent =
        |axis: usize| vertices.iter().map(|v| Interval::point(v[axis])).reduce(Interval::hull).expect("vertices");
    let [x, y] = [extent(0), extent(1)];
    let cell = f.resolve(Bounds::new(&[x.lo, y.lo], &[x.hi, y.hi]))?;
    continuity::require_continuous(f, &cell, budget)?;
    Partition::new(boundary::walk(f, vertices, &cell, scratch, budget)?, budget)
}

/// Half the change of sign from one end to the other.
fn on_interval(f: &Function, interval: Interval, budget: &Budget) -> Result<i32> {
    continuity::require_continuous(f, &[interval], budget)?;
    let spans = match &*f.body {
        Body::Polynomial(_) => [0; 2],
        Body::Spline(spline) => [spline.axes[0].span_at(interval.lo), spline.axes[0].span_before(interval.hi)],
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
