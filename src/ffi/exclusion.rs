//! Where a function is not zero.

use std::ffi::c_char;

use super::guard::{free, guard, guard_handle, zs_context};
use super::pointers::{self, array, bounds, required, write, write_text};
use super::status::{proven_or_not, zs_status};
use crate::{Boxes, Function};

/// Writes a distance from `point` below which `f` has no zero, in the maximum norm and so in the Euclidean one: a safe
/// step for ray marching. `f` may have any numbers of variables and components.
///
/// For a polynomial or a Bezier it is a lower bound, within 1%, on Yakoubsohn's exclusion function m(x), and the
/// greatest of these for several components. It is 0 at a zero, and infinite for a constant that is not zero. A
/// B-spline or an expression gets what its enclosures show, and a callback gives `ZS_ERR_UNDECIDED` unless it has an
/// enclosure or a Lipschitz constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_exclusion_radius(
    ctx: *mut zs_context,
    f: Option<&Function>,
    point: *const f64,
    radius: *mut f64,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        let f = required(f, "f")?;
        write(radius, "radius", [crate::exclusion_radius(ctx, f, array(point, f.variables(), "point")?)?])
    })
}

/// Finds closed boxes, with no side longer than `size`, that hold every zero of `f` in the finite box from `lo` to
/// `hi`. `f` may have any numbers of variables and components. The boxes are cells of the grid that halving gives; one
/// may hold no zero, but no zero is outside them. For a callback of which nothing is stated, the status is
/// `ZS_UNPROVEN`. Free the result with `zs_boxes_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_cover(
    ctx: *mut zs_context,
    f: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    size: f64,
    out: *mut *mut Boxes,
) -> zs_status {
    unsafe {
        guard_handle(ctx.as_ref(), out, |ctx| {
            let f = required(f, "f")?;
            let cover = crate::cover(ctx, f, bounds(f, lo, hi)?, size)?;
            let status = proven_or_not(cover.is_proven());
            Ok((cover, status))
        })
    }
}

/// The number of boxes; 0 if `b` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn zs_boxes_count(b: Option<&Boxes>) -> usize {
    b.map_or(0, Boxes::len)
}

/// The number of coordinates of a corner; 0 if `b` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn zs_boxes_dimension(b: Option<&Boxes>) -> usize {
    b.map_or(0, Boxes::dimension)
}

/// The lower corners, as count x dimension doubles. Like the upper ones, they are valid until `b` is freed.
#[unsafe(no_mangle)]
pub extern "C" fn zs_boxes_lower(b: Option<&Boxes>) -> *const f64 {
    b.map_or(std::ptr::null(), |b| b.lower().as_ptr())
}

/// The upper corners.
#[unsafe(no_mangle)]
pub extern "C" fn zs_boxes_upper(b: Option<&Boxes>) -> *const f64 {
    b.map_or(std::ptr::null(), |b| b.upper().as_ptr())
}

/// Writes boxes in the plane as SVG, with axes. `title` is any UTF-8 text, which is escaped, or NULL. Any other boxes
/// are `ZS_ERR_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_boxes_svg(
    ctx: *mut zs_context,
    b: Option<&Boxes>,
    title: *const c_char,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        write_text(buffer, capacity, needed, || required(b, "b")?.svg(ctx, pointers::title(title)?))
    })
}

/// Frees boxes and their arrays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_boxes_free(b: *mut Boxes) {
    unsafe { free(b) }
}
