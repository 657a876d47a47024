//! What follows from the degree: winding numbers, counts, local degrees and bisection.

use super::guard::{guard, zs_context};
use super::pointers::{array, bounds, null, required, write};
use super::status::{proven_or_not, with_estimate, zs_status};
use crate::{Function, Result, Roots};

/// Writes how often a closed loop runs counterclockwise around `point`, which has x and y: the exact test of a point
/// against a face's trimming loop. A point on the loop is proven so, and gives `ZS_ERR_ZERO_ON_BOUNDARY`.
///
/// The loop is `count` Beziers or B-splines in turn, rational or not, each with one variable and two components. Each
/// must end within `gap`, in x and in y, of where the next starts; a straight line joins them, and is part of the loop.
/// A `gap` of 0 asks for a loop that is closed exactly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_winding_number(
    ctx: *mut zs_context,
    count: usize,
    curves: *const *const Function,
    point: *const f64,
    gap: f64,
    winding: *mut i32,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        let curves = array(curves, count, "curves")?.iter().map(|curve| required(curve.as_ref(), "a curve"));
        let (curves, point) = (curves.collect::<Result<Vec<_>>>()?, array(point, 2, "point")?);
        write(winding, "winding", [crate::winding_number(ctx, &curves, [point[0], point[1]], gap)?])
    })
}

/// Writes the number of zeros of a map in the box from `lo` to `hi`, which is the degree of Picard's extension. The map
/// and the box are as for `zs_degree`, and the zeros must be simple: any other gives `ZS_ERR_UNDECIDED`, and one on the
/// boundary `ZS_ERR_ZERO_ON_BOUNDARY`. The message says where it is; `zs_solve` lists zeros of every kind. For a
/// callback of which nothing is stated, the status is `ZS_UNPROVEN`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_count_zeros(
    ctx: *mut zs_context,
    f: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    count: *mut usize,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        let f = required(f, "f")?;
        let (found, status) = with_estimate(crate::count_zeros(ctx, f, bounds(f, lo, hi)?))?;
        write(count, "count", [found]).map(|_| status)
    })
}

/// Writes the local degree of entry `index` of a result of `zs_solve` or `zs_real_roots`: the map's degree on a small
/// box that holds that zero and no other. At a simple zero it is the sign of the Jacobian. The map has as many
/// components as variables, and need not exist any more. An entry of the kind `ZS_ROOT_EXISTS` has one if a degree is
/// what proved it; any other that is not `ZS_ROOT_UNIQUE` is `ZS_ERR_ARGUMENT`. If no such box is found, the status is
/// `ZS_ERR_UNDECIDED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_roots_local_degree(
    ctx: *mut zs_context,
    r: Option<&Roots>,
    index: usize,
    degree: *mut i32,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        write(degree, "degree", [required(r, "r")?.local_degree(ctx, index)?])
    })
}

/// Finds one zero of a map from its signs alone, so that it may be noisy or not smooth. A characteristic polyhedron,
/// with one vertex for each pattern of signs, is built in the box from `lo` to `hi` and bisected until it is no wider
/// than `tolerance`; 0 asks for all that doubles allow. The map has as many components as variables, and at most 12.
///
/// `point` gets the polyhedron's centre; `lower` and `upper`, which may be NULL, get a box around it. With `ZS_OK` that
/// box is proven to hold a zero. It is as wide as the proof needs, and so may exceed the tolerance. With `ZS_UNPROVEN`
/// it only holds the polyhedron. If none is found and no degree shows a zero, the status is `ZS_ERR_UNDECIDED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bisect(
    ctx: *mut zs_context,
    f: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    tolerance: f64,
    point: *mut f64,
    lower: *mut f64,
    upper: *mut f64,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        let f = required(f, "f")?;
        if point.is_null() {
            return Err(null("point"));
        }
        let found = crate::bisect(ctx, f, bounds(f, lo, hi)?, tolerance)?;
        for (target, values) in [(point, found.point), (lower, found.lower), (upper, found.upper)] {
            if !target.is_null() {
                write(target, "point", values)?;
            }
        }
        Ok(proven_or_not(found.is_proven))
    })
}
