//! Intersections of curves and surfaces.

use super::guard::{guard_handle, zs_context};
use super::mesh::with_status;
use super::pointers::{bounds_of_both, corners, required};
use super::roots::{answer, ask};
use super::status::zs_status;
use crate::model::intersect::parameters;
use crate::{Function, Mesh, Roots};

/// Finds the parameters at which `a` and `b` meet: two curves in the plane or in space, or a curve and a surface, as
/// Beziers, B-splines or polynomials. Each pair is reported once, on a knot too, with the multiplicity of the contact.
/// `lo`, `hi` and the result have the parameters of `a`, and then those of `b`. A Bezier goes on beyond [0, 1], so a
/// segment with the bounds 0 and infinity is a ray. Free the result with `zs_roots_free`.
///
/// If `b` has a variable for each component of `a`, and fewer components, it is an implicit curve or surface. It then
/// has no parameters, and is polynomials, a Bezier, or for a curve `a` also a B-spline.
///
/// An overlap is ZS_NOT_ISOLATED, with an entry whose box holds its parameters. Only with a surface can the status be
/// ZS_UNPROVEN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_intersect(
    ctx: *mut zs_context,
    a: Option<&Function>,
    b: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    out: *mut *mut Roots,
) -> zs_status {
    unsafe {
        answer(ctx, out, |ctx| {
            let (a, b) = (required(a, "a")?, required(b, "b")?);
            crate::intersect(ctx, a, b, corners(parameters(a, b), lo, hi)?)
        })
    }
}

/// Finds the pairs of parameters s < t from `lo` to `hi` at which the curve `f` has the same point. The two ends of a
/// closed curve are such a pair; a cusp is none. A stretch that is run through twice, or on which the curve stands
/// still, is ZS_NOT_ISOLATED. Free the result with `zs_roots_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_self_intersect(
    ctx: *mut zs_context,
    f: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    out: *mut *mut Roots,
) -> zs_status {
    unsafe { ask(crate::self_intersect, ctx, f, [lo, hi], out) }
}

/// Finds the curves in which the surfaces `a` and `b` meet, as a graph in four parameters: those of `a`, and then those
/// of `b`, like `lo` and `hi`. `zs_mesh_points` gives its vertices in space. Every branch and every loop is found,
/// however small, and is connected across knots; on the seam of a closed surface, it ends. Free the result with
/// `zs_mesh_free`.
///
/// The mesh tolerance is a distance in space: by default 1/500 of the diagonal of the smaller surface's box. Polylines
/// are not monotone, and no vertex is ZS_VERTEX_CRITICAL. A point at which the surfaces touch is ZS_VERTEX_SINGULAR.
///
/// ZS_UNPROVEN says that a tangency was not decided: vertices with the flag ZS_VERTEX_UNPROVEN mark it, and all else is
/// proven. ZS_NOT_ISOLATED says that the surfaces overlap, and such vertices mark where.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_intersect_surfaces(
    ctx: *mut zs_context,
    a: Option<&Function>,
    b: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    out: *mut *mut Mesh,
) -> zs_status {
    unsafe {
        guard_handle(ctx.as_ref(), out, |ctx| {
            let (a, b) = (required(a, "a")?, required(b, "b")?);
            crate::intersect_surfaces(ctx, a, b, bounds_of_both(a, b, lo, hi)?).map(with_status)
        })
    }
}
