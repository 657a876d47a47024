//! Real roots and the zeros of systems, and what can be asked of them.

use std::ffi::c_char;

use super::guard::{free, guard, guard_handle, zs_context};
use super::pointers::{bounds, optional, required, write, write_text};
use super::status::{ZS_OK, status_of_roots, zs_status};
use crate::{Bounds, Context, Function, Kind, Result, Roots};

/// Kind of an entry: exactly one distinct zero.
pub const ZS_ROOT_UNIQUE: i32 = 0;
/// Kind of an entry: at least one zero. Their number is not proven.
pub const ZS_ROOT_EXISTS: i32 = 1;
/// Kind of an entry: a continuum of zeros. The box holds it, and the point lies on it.
pub const ZS_ROOT_CONTINUUM: i32 = 2;
/// Kind of an entry: a box that may hold zeros.
pub const ZS_ROOT_UNDECIDED: i32 = 3;

const _: () = assert!(Kind::Unique as i32 == ZS_ROOT_UNIQUE && Kind::Continuum as i32 == ZS_ROOT_CONTINUUM);
const _: () = assert!(Kind::Undecided as i32 == ZS_ROOT_UNDECIDED);

/// For a call that gives zeros.
pub(super) unsafe fn answer(
    ctx: *mut zs_context,
    out: *mut *mut Roots,
    work: impl FnOnce(&mut Context) -> Result<Roots>,
) -> zs_status {
    let with_status = |ctx: &mut Context| {
        let roots = work(ctx)?;
        let status = status_of_roots(&roots);
        Ok((roots, status))
    };
    unsafe { guard_handle(ctx.as_ref(), out, with_status) }
}

pub(super) unsafe fn ask(
    question: fn(&mut Context, &Function, Bounds) -> Result<Roots>,
    ctx: *mut zs_context,
    f: Option<&Function>,
    [lo, hi]: [*const f64; 2],
    out: *mut *mut Roots,
) -> zs_status {
    unsafe {
        answer(ctx, out, |ctx| {
            let f = required(f, "f")?;
            question(ctx, f, bounds(f, lo, hi)?)
        })
    }
}

/// Finds every real root of a function with one variable and one component in the closed interval from `*lo` to `*hi`:
/// each once, with its multiplicity. That of a polynomial or spline is at the nearest double; for expressions and
/// callbacks, see `zs_solve`. Free the result with `zs_roots_free`.
///
/// A knot is a root if the span on either side vanishes there, with the lesser multiplicity; a jump across zero is no
/// root, and neither is a pole. Where the function is zero on a whole interval, that is one entry of the kind
/// `ZS_ROOT_CONTINUUM` and the status is `ZS_NOT_ISOLATED`; the isolated roots are listed too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_real_roots(
    ctx: *mut zs_context,
    f: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    out: *mut *mut Roots,
) -> zs_status {
    unsafe { ask(crate::real_roots, ctx, f, [lo, hi], out) }
}

/// Finds every complex root in the closed box from `lo` to `hi`, which each hold a real and an imaginary part, as do
/// the points of the result: each once, with its multiplicity, to within 1e-12. Free the result with `zs_roots_free`.
///
/// `f` is a polynomial or a Bezier in one variable; a polynomial with two components, which are the real and imaginary
/// parts of its coefficients; a text in one variable, which may have the constant `i`; or a complex callback. A
/// polynomial is always decided, on the box's sides too, and its bounds may be infinite or NULL. The real roots of a
/// real one have the imaginary part 0, and the others come in exact conjugate pairs.
///
/// A pole is no root. A branch cut or an essential singularity in the box is `ZS_ERR_ARGUMENT`. Roots of an expression
/// or a callback that cannot be told apart are one entry of the kind `ZS_ROOT_EXISTS`, under `ZS_UNPROVEN`, whose
/// multiplicity is their total count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_roots(
    ctx: *mut zs_context,
    f: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    out: *mut *mut Roots,
) -> zs_status {
    unsafe {
        answer(ctx, out, |ctx| {
            let bounds = Bounds { lo: optional(lo, 2, "lo")?, hi: optional(hi, 2, "hi")? };
            crate::complex_roots(ctx, required(f, "f")?, bounds)
        })
    }
}

/// Finds every zero of a system in the closed box from `lo` to `hi`: each once, with its
/// intersection multiplicity, to within 1e-12. `f` has at least as many components as variables. The context's threads
/// share the work, and their number changes no bit. Free the result with `zs_roots_free`.
///
/// A continuum of zeros is an entry of the kind `ZS_ROOT_CONTINUUM`, under `ZS_NOT_ISOLATED`; the isolated zeros are
/// listed too. Polynomials and splines in one or two variables are always decided. In more, what cannot be decided with
/// the context's effort is one entry of the kind `ZS_ROOT_UNDECIDED`, under `ZS_UNPROVEN`, whose box holds every zero
/// that is not listed.
///
/// A point where an expression is undefined is no zero. Its zeros that are multiple or on the boundary are proven where
/// its factors or special values show them. Any other is a small entry of the kind `ZS_ROOT_EXISTS` or
/// `ZS_ROOT_UNDECIDED`, under `ZS_UNPROVEN`; so is a zero of a callback without a bound on its second derivatives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solve(
    ctx: *mut zs_context,
    f: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    out: *mut *mut Roots,
) -> zs_status {
    unsafe { ask(crate::solve, ctx, f, [lo, hi], out) }
}

/// The number of entries; 0 if `r` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn zs_roots_count(r: Option<&Roots>) -> usize {
    r.map_or(0, Roots::len)
}

/// The number of coordinates of an entry, which is 2 for a complex root; 0 if `r` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn zs_roots_dimension(r: Option<&Roots>) -> usize {
    r.map_or(0, Roots::dimension)
}

/// The zeros, as count x dimension doubles, sorted. Two zeros that round to the same doubles are two entries. Like the
/// other arrays of a result, it is valid and unchanged until the result is freed.
#[unsafe(no_mangle)]
pub extern "C" fn zs_roots_points(r: Option<&Roots>) -> *const f64 {
    r.map_or(std::ptr::null(), |r| r.points().as_ptr())
}

/// The lower corners of boxes that hold the zeros, laid out as the points. For a real root of a polynomial or spline,
/// it is the root rounded down.
#[unsafe(no_mangle)]
pub extern "C" fn zs_roots_lower(r: Option<&Roots>) -> *const f64 {
    r.map_or(std::ptr::null(), |r| r.lower().as_ptr())
}

/// The upper corners of those boxes. For such a root, it is the root rounded up.
#[unsafe(no_mangle)]
pub extern "C" fn zs_roots_upper(r: Option<&Roots>) -> *const f64 {
    r.map_or(std::ptr::null(), |r| r.upper().as_ptr())
}

/// The multiplicity of each entry; 0 where there is none to give.
#[unsafe(no_mangle)]
pub extern "C" fn zs_roots_multiplicities(r: Option<&Roots>) -> *const i32 {
    r.map_or(std::ptr::null(), |r| r.multiplicities().as_ptr())
}

/// The `ZS_ROOT_` kind of each entry.
#[unsafe(no_mangle)]
pub extern "C" fn zs_roots_kinds(r: Option<&Roots>) -> *const i32 {
    r.map_or(std::ptr::null(), |r| r.kinds().as_ptr().cast())
}

/// Narrows the exact bounds of every coordinate until their distance is below 10^-`digits` times its size. The doubles
/// stay as they are. This is the only call that changes a result, so no other thread may use `r` meanwhile.
///
/// Only an entry of the kind `ZS_ROOT_UNIQUE` has exact numbers, and none of a callback, a distance or a contact does.
/// This call passes over the others. For them the next five calls give `ZS_ERR_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_roots_refine(ctx: *mut zs_context, r: Option<&mut Roots>, digits: usize) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| required(r, "r")?.refine(ctx, digits).map(|()| ZS_OK))
}

/// Writes a coordinate (0 for a real root) of root `index`, correctly rounded to `digits` significant digits, as in
/// "-1.250" or "1.250e-7". It needs `digits + 24` bytes at most. Calling `zs_roots_refine` first is not required.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_roots_decimal(
    ctx: *mut zs_context,
    r: Option<&Roots>,
    index: usize,
    coordinate: usize,
    digits: usize,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        write_text(buffer, capacity, needed, || required(r, "r")?.decimal(ctx, index, coordinate, digits))
    })
}

/// Writes exact bounds on a coordinate of root `index` as two fractions with a space between them, as in "11/8 3/2".
/// Either both are equal to the coordinate, or it lies strictly between them; in a result of `zs_real_roots`, no other
/// root then does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_roots_exact_bounds(
    ctx: *mut zs_context,
    r: Option<&Roots>,
    index: usize,
    coordinate: usize,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        write_text(buffer, capacity, needed, || Ok(required(r, "r")?.exact_bounds(ctx, index, coordinate)?.join(" ")))
    })
}

/// Writes the exact sign (-1, 0 or 1) of each component of `g` at root `index`. If either comes from an expression, a
/// value that seems to be 0 but is no special value gives `ZS_ERR_UNDECIDED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_roots_sign(
    ctx: *mut zs_context,
    r: Option<&Roots>,
    index: usize,
    g: Option<&Function>,
    signs: *mut i32,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| {
        let found = required(r, "r")?.sign(ctx, index, required(g, "g")?)?;
        unsafe { write(signs, "signs", found.into_iter().map(|sign| sign as i32)) }
    })
}

/// Gives the rational univariate representation of root `index`. `*rur` is a polynomial in `t` whose components are a
/// square-free polynomial p, a denominator d, and a numerator for each coordinate. `*t` has one entry, a real root of
/// p, at which the numerators over d are the root's coordinates, exactly. At each other root of p, complex ones too,
/// they are another zero of the system. Free the two with `zs_function_free` and `zs_roots_free`; `t` may be NULL. A
/// zero of an expression has none, and is `ZS_ERR_ARGUMENT`, unless it is that of polynomial factors.
///
/// For a zero that was proven in doubles this solves the system exactly, which only the time limit ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_roots_rur(
    ctx: *mut zs_context,
    r: Option<&Roots>,
    index: usize,
    rur: *mut *mut Function,
    t: *mut *mut Roots,
) -> zs_status {
    unsafe {
        if !t.is_null() {
            t.write(std::ptr::null_mut());
        }
        guard_handle(ctx.as_ref(), rur, |ctx| {
            let (function, parameter) = required(r, "r")?.rur(ctx, index)?;
            if !t.is_null() {
                t.write(Box::into_raw(Box::new(parameter)));
            }
            Ok((function, ZS_OK))
        })
    }
}

/// Writes -1, 0 or 1 as root `i` of `a` is less than, exactly equal to, or greater than root `j` of `b`. The zeros of
/// systems are compared by their first coordinates that differ, so both results have the same dimension. With an
/// expression, `ZS_ERR_UNDECIDED` is as for `zs_roots_sign`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_roots_compare(
    ctx: *mut zs_context,
    a: Option<&Roots>,
    i: usize,
    b: Option<&Roots>,
    j: usize,
    order: *mut i32,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        write(order, "order", [required(a, "a")?.compare(ctx, i, required(b, "b")?, j)? as i32])
    })
}

/// Frees a result and its arrays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_roots_free(r: *mut Roots) {
    unsafe { free(r) }
}
