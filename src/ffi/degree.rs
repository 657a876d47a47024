//! The topological degree and its certificate.

use std::ffi::c_char;

use super::guard::{free, guard, guard_handle, zs_context};
use super::pointers::{array, bounds, required, write, write_text};
use super::status::{proven_or_not, with_estimate, zs_status};
use crate::{Function, Partition};

fn with_status(partition: Partition) -> (Partition, zs_status) {
    let status = proven_or_not(partition.is_proven());
    (partition, status)
}

/// Writes the topological degree of a map on the box from `lo` to `hi`, in any dimension: the number of zeros inside,
/// each counted with the sign of its Jacobian. If it is not 0, there is a zero. The identity has degree 1.
///
/// `f` has as many components as variables. The box is finite with `lo < hi`, and `f` is continuous on it. A zero on
/// the boundary gives `ZS_ERR_ZERO_ON_BOUNDARY`, and the message says where it is. One that cannot be proven gives
/// `ZS_ERR_UNDECIDED`; that happens only with an expression, a callback, or four or more variables. For a callback of
/// which nothing is stated, the status is `ZS_UNPROVEN`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_degree(
    ctx: *mut zs_context,
    f: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    degree: *mut i32,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        let f = required(f, "f")?;
        let (found, status) = with_estimate(crate::degree(ctx, f, bounds(f, lo, hi)?))?;
        write(degree, "degree", [found]).map(|_| status)
    })
}

/// As `zs_degree`, for a plane map on a polygon that does not cross or touch itself. `xy` holds x and y of each of the
/// `vertices` in turn, in either direction; the first may be repeated at the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_degree_polygon(
    ctx: *mut zs_context,
    f: Option<&Function>,
    vertices: usize,
    xy: *const f64,
    degree: *mut i32,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        let (found, status) =
            with_estimate(crate::degree_polygon(ctx, required(f, "f")?, array(xy.cast(), vertices, "xy")?))?;
        write(degree, "degree", [found]).map(|_| status)
    })
}

/// Finds the certificate of `zs_degree` on a rectangle: the fewest points of the boundary, counterclockwise, such that
/// neither component vanishes at any of them, and from each to the next one component keeps its sign. There are no
/// points if one component keeps its sign on the whole boundary. For an expression or a callback, a component that
/// comes too near to zero counts as vanishing there. The statuses are those of `zs_degree`. Free the result with
/// `zs_partition_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_degree_partition(
    ctx: *mut zs_context,
    f: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    out: *mut *mut Partition,
) -> zs_status {
    unsafe {
        guard_handle(ctx.as_ref(), out, |ctx| {
            let f = required(f, "f")?;
            crate::degree_partition(ctx, f, bounds(f, lo, hi)?).map(with_status)
        })
    }
}

/// As `zs_degree_partition`, for `zs_degree_polygon`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_degree_polygon_partition(
    ctx: *mut zs_context,
    f: Option<&Function>,
    vertices: usize,
    xy: *const f64,
    out: *mut *mut Partition,
) -> zs_status {
    unsafe {
        guard_handle(ctx.as_ref(), out, |ctx| {
            crate::degree_polygon_partition(ctx, required(f, "f")?, array(xy.cast(), vertices, "xy")?).map(with_status)
        })
    }
}

/// The number of points; 0 if `p` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn zs_partition_count(p: Option<&Partition>) -> usize {
    p.map_or(0, |p| p.points().len())
}

/// The degree that Stenger's formula gives from the signs; 0 if `p` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn zs_partition_degree(p: Option<&Partition>) -> i32 {
    p.map_or(0, Partition::degree)
}

/// x and y of each point in turn, at the nearest doubles. On a rectangle they are exact, unless zeros of the two
/// components lie closer than doubles do. Like the other arrays, it is valid until `p` is freed.
#[unsafe(no_mangle)]
pub extern "C" fn zs_partition_points(p: Option<&Partition>) -> *const f64 {
    p.map_or(std::ptr::null(), |p| p.points().as_ptr().cast())
}

/// For each point, the component (0 or 1) that has no zero on the boundary from there to the next point.
#[unsafe(no_mangle)]
pub extern "C" fn zs_partition_components(p: Option<&Partition>) -> *const i32 {
    p.map_or(std::ptr::null(), |p| p.components().as_ptr())
}

/// The signs (-1 or 1) of both components at each exact point in turn.
#[unsafe(no_mangle)]
pub extern "C" fn zs_partition_signs(p: Option<&Partition>) -> *const i32 {
    p.map_or(std::ptr::null(), |p| p.signs().as_ptr().cast())
}

/// Writes x and y of point `index` exactly, as two fractions with a space between them, as in "1 -3/8".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_partition_exact_point(
    ctx: *mut zs_context,
    p: Option<&Partition>,
    index: usize,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        write_text(buffer, capacity, needed, || Ok(required(p, "p")?.exact_point(ctx, index)?.join(" ")))
    })
}

/// Frees a partition and its arrays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_partition_free(p: *mut Partition) {
    unsafe { free(p) }
}
