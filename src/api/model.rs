//! A modeler's questions.

use super::questions::ask;
use crate::context::Context;
use crate::error::Result;
use crate::function::{Bounds, Function};
use crate::solve::roots::Roots;
use crate::topology::mesh::Mesh;

/// The parameters at which two shapes meet, each pair once, with its multiplicity: two curves in the plane or in space,
/// or a curve and a surface. The bounds and the result have the parameters of `a`, and then those of `b`.
///
/// If `b` has a variable for each component of `a`, and fewer components, it is an implicit curve or surface, and has
/// no parameters. An overlap is a [continuum](crate::Kind::Continuum). With a surface, check [`Roots::is_proven`].
pub fn intersect(ctx: &mut Context, a: &Function, b: &Function, bounds: Bounds) -> Result<Roots> {
    ask(ctx, |work| work.intersect(a, b, bounds))
}

/// The pairs of parameters `s < t` within the bounds at which a curve has the same point.
pub fn self_intersect(ctx: &mut Context, f: &Function, bounds: Bounds) -> Result<Roots> {
    ask(ctx, |work| work.self_intersect(f, bounds))
}

/// The curves in which two surfaces meet, as a graph in the parameters of `a` and then those of `b`, with its
/// [points in space](Mesh::points). The [tolerance](Context::set_mesh_tolerance) is a distance in space.
///
/// Check [`Mesh::is_proven`], which a tangency can make false, and [`Mesh::is_whole`], which an overlap does.
pub fn intersect_surfaces(ctx: &mut Context, a: &Function, b: &Function, bounds: Bounds) -> Result<Mesh> {
    let tolerance = ctx.mesh_tolerance;
    ask(ctx, |work| work.intersect_surfaces([a, b], bounds, tolerance))
}
