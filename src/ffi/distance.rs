//! Distances between points, curves and surfaces.

use super::guard::zs_context;
use super::pointers::{array, array_mut, bounds, bounds_of_both, required};
use super::roots::answer;
use super::status::{ZS_OK, ZS_UNPROVEN, zs_status};
use crate::{Closest, Context, Function, Result, Roots};

unsafe fn with_distance(
    ctx: *mut zs_context,
    distance: *mut f64,
    out: *mut *mut Roots,
    question: impl FnOnce(&mut Context) -> Result<Closest>,
) -> zs_status {
    let mut is_proven = false;
    let status = unsafe {
        answer(ctx, out, |ctx| {
            array_mut(distance, 2, "distance")?;
            let closest = question(ctx)?;
            array_mut(distance, 2, "distance")?.copy_from_slice(&closest.distance);
            is_proven = closest.is_proven();
            Ok(closest.pairs)
        })
    };
    if status == ZS_UNPROVEN && is_proven { ZS_OK } else { status }
}

/// Finds the least distance between `a` and `b`, each a curve in the plane or in space or a surface, as Beziers,
/// B-splines or polynomials; ends and edges count. A Bezier of degree 0 is a point, with one value of its parameter.
/// `lo`, `hi` and the result have the parameters of `a`, and then those of `b`. One of the two may be a curve without
/// end, such as a ray. Free the result with `zs_roots_free`.
///
/// `distance` gets a lower and an upper bound. With any status that is not negative, they are proven, and every nearest
/// pair of parameters is in the box of an entry. Pairs on a knot are one entry, and those on a seam one for each end.
///
/// - ZS_ROOT_UNIQUE stands for exactly one nearest pair. If there are several such entries, they tie exactly.
/// - ZS_ROOT_CONTINUUM has infinitely many in its box, and its point is one, rounded. That is ZS_NOT_ISOLATED.
/// - ZS_ROOT_EXISTS has at least one. As the only entry it is ZS_OK, if the bounds are tight and no side of its box is
///   wider than 2^-48 times the larger of 1 and the parameter's size: only the number of pairs in there is open.
/// - ZS_ROOT_UNDECIDED may have none. It, or any other ZS_ROOT_EXISTS, makes it ZS_UNPROVEN: a tie or a valley was not
///   settled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_closest_points(
    ctx: *mut zs_context,
    a: Option<&Function>,
    b: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    distance: *mut f64,
    out: *mut *mut Roots,
) -> zs_status {
    unsafe {
        with_distance(ctx, distance, out, |ctx| {
            let (a, b) = (required(a, "a")?, required(b, "b")?);
            crate::closest_points(ctx, a, b, bounds_of_both(a, b, lo, hi)?)
        })
    }
}

/// As `zs_closest_points`, between the curve or surface `f` and a point, which has a coordinate for each component of
/// `f`. `lo`, `hi` and the result have only the parameters of `f`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_closest_to_point(
    ctx: *mut zs_context,
    f: Option<&Function>,
    point: *const f64,
    lo: *const f64,
    hi: *const f64,
    distance: *mut f64,
    out: *mut *mut Roots,
) -> zs_status {
    unsafe {
        with_distance(ctx, distance, out, |ctx| {
            let f = required(f, "f")?;
            crate::closest_to_point(ctx, f, array(point, f.components(), "point")?, bounds(f, lo, hi)?)
        })
    }
}

/// Finds the stretches on which a curve comes within a positive `distance` of a curve or surface: the maximal intervals
/// of its parameter whose points are at most that far from the other shape. The curve is `a`, unless that is a surface.
/// Shapes, `lo` and `hi` are as for `zs_closest_points`. Free the result with `zs_roots_free`.
///
/// Every stretch is in the box of an entry. For each point of the stretch, the box also holds the parameters of a point
/// of the other shape that is within the distance. An entry's point is the nearest pair that was found in it. A stretch
/// across the seam of a closed curve is two, one at each end.
///
/// ZS_ROOT_UNIQUE is exactly one stretch. ZS_ROOT_EXISTS is at least one, and ZS_ROOT_UNDECIDED may be none; either
/// makes it ZS_UNPROVEN, which happens where the shapes stay at, or turn at, just about that distance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_contacts(
    ctx: *mut zs_context,
    a: Option<&Function>,
    b: Option<&Function>,
    distance: f64,
    lo: *const f64,
    hi: *const f64,
    out: *mut *mut Roots,
) -> zs_status {
    unsafe {
        answer(ctx, out, |ctx| {
            let (a, b) = (required(a, "a")?, required(b, "b")?);
            crate::contacts(ctx, a, b, distance, bounds_of_both(a, b, lo, hi)?)
        })
    }
}
