//! A modeler's questions.

use super::questions::ask;
use crate::context::Context;
use crate::error::Result;
use crate::function::{Bounds, Function};
use crate::solve::roots::Roots;

/// The parameters at which two shapes meet, each pair once, with its multiplicity: two curves in the plane or in space,
/// or a curve and a surface. The bounds and the result have the parameters of `a`, and then those of `b`.
///
/// If `b` has a variable for each component of `a`, and fewer components, it is an implicit curve or surface, and has
/// no parameters. An overlap is a [continuum](crate::Kind::Continuum). With a surface, check [`Roots::are_proven`].
pub fn intersect(ctx: &mut Context, a: &Function, b: &Function, bounds: Bounds) -> Result<Roots> {
    ask(ctx, |work| work.intersect(a, b, bounds))
}

/// The pairs of parameters `s < t` within the bounds at which a curve has the same point.
pub fn self_intersect(ctx: &mut Context, f: &Function, bounds: Bounds) -> Result<Roots> {
    ask(ctx, |work| work.self_intersect(f, bounds))
}
