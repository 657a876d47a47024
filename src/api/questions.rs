//! Questions about a function, and about their results.

use std::cmp::Ordering;

use crate::context::Context;
use crate::degree::partition::Partition;
use crate::error::Result;
use crate::function::{Bounds, Function};
use crate::solve::roots::Roots;

/// Every real root of a polynomial or spline of one variable in a closed interval, once, at its nearest double.
pub fn real_roots(ctx: &mut Context, f: &Function, bounds: Bounds) -> Result<Roots> {
    ctx.call(|scratch, budget| crate::solve::real::real_roots(f, bounds, scratch, budget))
}

/// Every zero of a polynomial or spline system in a closed box, once, with its intersection multiplicity. There are at
/// least as many components as variables.
///
/// A continuum of zeros is an entry of its own [kind](crate::Kind). In three or more variables, so is a region that
/// cannot be decided with the context's [effort](Context::set_effort): check [`Roots::are_proven`].
pub fn solve(ctx: &mut Context, f: &Function, bounds: Bounds) -> Result<Roots> {
    let settings = (ctx.threads, ctx.effort);
    ctx.call(|scratch, budget| crate::solve::system::solve(f, bounds, settings, scratch, budget))
}

/// The topological degree of a map on an interval or a rectangle. The identity has degree 1.
pub fn degree(ctx: &mut Context, f: &Function, bounds: Bounds) -> Result<i32> {
    ctx.call(|scratch, budget| crate::degree::degree(f, bounds, scratch, budget))
}

/// The topological degree of a plane map on a simple polygon, whichever way its vertices run.
pub fn degree_polygon(ctx: &mut Context, f: &Function, vertices: &[[f64; 2]]) -> Result<i32> {
    Ok(degree_polygon_partition(ctx, f, vertices)?.degree())
}

/// The certificate of [`degree()`] on a rectangle.
pub fn degree_partition(ctx: &mut Context, f: &Function, bounds: Bounds) -> Result<Partition> {
    ctx.call(|scratch, budget| crate::degree::of_rectangle(f, bounds, scratch, budget))
}

/// The certificate of [`degree_polygon`].
pub fn degree_polygon_partition(ctx: &mut Context, f: &Function, vertices: &[[f64; 2]]) -> Result<Partition> {
    ctx.call(|scratch, budget| crate::degree::of_polygon(f, vertices, scratch, budget))
}

impl Roots {
    /// Narrows the [exact bounds](Self::exact_bounds) of every root to a relative width below `10^-digits`.
    pub fn refine(&mut self, ctx: &mut Context, digits: usize) -> Result<()> {
        ctx.call(|_, budget| self.refine_to(digits, budget))
    }

    /// A coordinate of a root, correctly rounded to so many significant digits.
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
