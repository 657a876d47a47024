//! Distances between points, curves and surfaces.

use super::questions::ask;
use crate::context::Context;
use crate::error::Result;
use crate::function::{Bounds, Function};
use crate::model::distance::Closest;
use crate::solve::roots::Roots;

/// The least distance between two curves or surfaces, and the parameters of the pairs of points that have it. The
/// bounds and the result have the parameters of `a`, and then those of `b`. A Bezier of degree 0 is a point.
///
/// The bounds on the distance are always proven. For the pairs, check [`Closest::is_proven`].
pub fn closest_points(ctx: &mut Context, a: &Function, b: &Function, bounds: Bounds) -> Result<Closest> {
    ask(ctx, |work| work.closest_points(a, b, bounds))
}

/// As [`closest_points`], between a curve or surface and a point. The result has only the parameters of `f`.
pub fn closest_to_point(ctx: &mut Context, f: &Function, point: &[f64], bounds: Bounds) -> Result<Closest> {
    ask(ctx, |work| work.closest_to_point(f, point, bounds))
}

/// The stretches on which a curve is within a distance of a curve or surface: the maximal intervals of its parameter.
/// The curve is `a`, unless that is a surface. The bounds and the result have the parameters of `a`, and then those of
/// `b`.
///
/// An entry that is [unique](crate::Kind::Unique) is exactly one stretch. Check [`Roots::is_proven`].
pub fn contacts(ctx: &mut Context, a: &Function, b: &Function, distance: f64, bounds: Bounds) -> Result<Roots> {
    ask(ctx, |work| work.contacts(a, b, distance, bounds))
}
