//! Questions about a function, and about their results.

use std::cmp::Ordering;

use crate::context::Context;
use crate::degree::bisection::Bisection;
use crate::degree::partition::Partition;
use crate::degree::{Work, winding};
use crate::error::{Result, require};
use crate::function::{Bounds, Function};
use crate::solve::Settings;
use crate::solve::exclusion::{self, Boxes};
use crate::solve::roots::Roots;

pub(super) fn ask<T>(ctx: &mut Context, question: impl FnOnce(&mut Work) -> Result<T>) -> Result<T> {
    let settings = Settings { threads: ctx.threads, effort: ctx.effort };
    ctx.call(|scratch, budget| question(&mut Work { settings, scratch, budget }))
}

/// Every real root of a function of one variable in a closed interval, once. That of a polynomial or spline is at its
/// nearest double. For an expression or a callback, check [`Roots::is_proven`].
pub fn real_roots(ctx: &mut Context, f: &Function, bounds: Bounds) -> Result<Roots> {
    require!(
        f.variables() == 1 && f.components() == 1,
        "real roots need one variable and one component, but this is {}",
        f.shape()
    );
    solve(ctx, f, bounds)
}

/// Every complex root in a closed box, once, with its multiplicity. A corner and a root are a real and an imaginary
/// part.
///
/// `f` is a polynomial or a Bezier in one variable; a polynomial with two components, which are the two parts of its
/// coefficients; a text in one variable, which may have the constant `i`; or a [complex
/// callback](Function::from_complex_callback). Only a polynomial may have an unbounded box; for the rest, check
/// [`Roots::is_proven`]. A pole is no root, and a branch cut in the box is
/// [`Error::Argument`](crate::Error::Argument).
pub fn complex_roots(ctx: &mut Context, f: &Function, bounds: Bounds) -> Result<Roots> {
    ask(ctx, |work| crate::solve::complex::roots(f, bounds, work.settings.effort, work.budget))
}

/// Every zero of a system in a closed box, once, with its intersection multiplicity. There are at least as many
/// components as variables.
///
/// A continuum of zeros is an entry of its own [kind](crate::Kind). So is a region that cannot be decided with the
/// context's [effort](Context::set_effort), which can happen with three or more variables, an expression or a callback:
/// check [`Roots::is_proven`].
pub fn solve(ctx: &mut Context, f: &Function, bounds: Bounds) -> Result<Roots> {
    ask(ctx, |work| work.solve(f, bounds))
}

/// The topological degree of a continuous map on a box of any dimension. The identity has degree 1.
pub fn degree(ctx: &mut Context, f: &Function, bounds: Bounds) -> Result<i32> {
    ask(ctx, |work| work.degree(f, bounds))
}

/// The topological degree of a plane map on a simple polygon, whichever way its vertices run.
pub fn degree_polygon(ctx: &mut Context, f: &Function, vertices: &[[f64; 2]]) -> Result<i32> {
    ask(ctx, |work| work.of_polygon(f, vertices))
}

/// The certificate of [`degree()`] on a rectangle.
pub fn degree_partition(ctx: &mut Context, f: &Function, bounds: Bounds) -> Result<Partition> {
    ask(ctx, |work| work.partition_of_rectangle(f, bounds))
}

/// The certificate of [`degree_polygon`].
pub fn degree_polygon_partition(ctx: &mut Context, f: &Function, vertices: &[[f64; 2]]) -> Result<Partition> {
    ask(ctx, |work| work.partition_of_polygon(f, vertices))
}

/// How often a loop of plane Beziers or B-splines runs counterclockwise around a point. Each curve ends within `gap` of
/// where the next starts, in each coordinate, and a straight line joins them. A point on the loop is
/// [`Error::ZeroOnBoundary`](crate::Error::ZeroOnBoundary).
pub fn winding_number(ctx: &mut Context, curves: &[&Function], point: [f64; 2], gap: f64) -> Result<i32> {
    ctx.call(|scratch, budget| winding::winding_number(curves, gap, point, scratch, budget))
}

/// The number of zeros in a box, which is the degree of Picard's extension. They must be simple, and off the boundary.
pub fn count_zeros(ctx: &mut Context, f: &Function, bounds: Bounds) -> Result<usize> {
    ask(ctx, |work| work.count_zeros(f, bounds)).map(|count| count as usize)
}

/// One zero of a map in a box, from its signs alone, by characteristic bisection. The polyhedron shrinks until it is no
/// wider than the tolerance; 0 asks for all that doubles allow.
pub fn bisect(ctx: &mut Context, f: &Function, bounds: Bounds, tolerance: f64) -> Result<Bisection> {
    ask(ctx, |work| work.bisect(f, bounds, tolerance))
}

/// A distance from a point, in the maximum norm and so in any other, below which there is no zero. For a polynomial or
/// a Bezier it is within 1% of Yakoubsohn's exclusion function.
pub fn exclusion_radius(ctx: &mut Context, f: &Function, point: &[f64]) -> Result<f64> {
    ctx.call(|_, budget| exclusion::radius(f, point, budget))
}

/// Boxes with no side longer than `size` that hold every zero in a finite box, for any number of components.
pub fn cover(ctx: &mut Context, f: &Function, bounds: Bounds, size: f64) -> Result<Boxes> {
    ctx.call(|_, budget| exclusion::cover(f, bounds, size, budget))
}

impl Roots {
    /// Narrows the [exact bounds](Self::exact_bounds) of every root to a relative width below `10^-digits`.
    pub fn refine(&mut self, ctx: &mut Context, digits: usize) -> Result<()> {
        ctx.call(|_, budget| self.refine_to(digits, budget))
    }

    /// A coordinate of a root, correctly rounded to so many significant digits. Like the other exact questions, this
    /// needs a [unique](crate::Kind::Unique) entry that is not of a callback, a distance or a contact.
    pub fn decimal(&self, ctx: &mut Context, index: usize, coordinate: usize, digits: usize) -> Result<String> {
        ctx.call(|_, budget| self.decimal_text(index, coordinate, digits, budget))
    }

    /// Fractions `p` or `p/q` that are equal to a coordinate of a root, or lie strictly below and above it.
    pub fn exact_bounds(&self, ctx: &mut Context, index: usize, coordinate: usize) -> Result<[String; 2]> {
        ctx.call(|_, budget| self.bounds_text(index, coordinate, budget))
    }

    /// The exact sign of each component of `g` at a root.
    pub fn sign(&self, ctx: &mut Context, index: usize, g: &Function) -> Result<Vec<Ordering>> {
        ctx.call(|_, budget| self.signs(index, g, budget))
    }

    /// The rational univariate representation of a root: a function of `t`, and a result whose one entry is a value of
    /// `t`. The components are a square-free polynomial that has this value as a root, a denominator, and a numerator
    /// for each coordinate. At each root of the polynomial, complex ones too, the quotients are a different zero.
    pub fn rur(&self, ctx: &mut Context, index: usize) -> Result<(Function, Self)> {
        ctx.call(|_, budget| self.representation(index, budget))
    }

    /// The degree of the map on a small box around an entry: the sign of the Jacobian at a simple zero.
    pub fn local_degree(&self, ctx: &mut Context, index: usize) -> Result<i32> {
        ask(ctx, |work| work.local_degree(self, index))
    }

    /// The exact lexicographic order of one of these roots and one of another result of the same dimension.
    pub fn compare(&self, ctx: &mut Context, index: usize, other: &Self, other_index: usize) -> Result<Ordering> {
        ctx.call(|_, budget| self.order(index, other, other_index, budget))
    }
}

impl Partition {
    /// The coordinates of a point as fractions `p` or `p/q`.
    pub fn exact_point(&self, ctx: &mut Context, index: usize) -> Result<[String; 2]> {
        ctx.call(|_, budget| self.point_text(index, budget))
    }
}
