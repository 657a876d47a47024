//! A function's shape, values and text.

use std::ffi::c_char;

use super::guard::{guard, without_context, zs_context};
use super::pointers::{array, bounds, required, write, write_text};
use super::status::zs_status;
use crate::{Error, Function};

/// The number of variables, which is at least 1; 0 if `f` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn zs_function_variables(f: Option<&Function>) -> usize {
    f.map_or(0, |f| f.variables())
}

/// The number of components, which is at least 1; 0 if `f` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn zs_function_components(f: Option<&Function>) -> usize {
    f.map_or(0, Function::components)
}

/// The name of a variable in UTF-8, valid until `f` is freed; NULL if there is no such variable. A function made from
/// arrays has the variables x, y and z, or x1, x2, ... if there are more than three.
#[unsafe(no_mangle)]
pub extern "C" fn zs_function_variable_name(f: Option<&Function>, index: usize) -> *const c_char {
    f.and_then(|f| f.names.terminated(index)).map_or(std::ptr::null(), |name| name.as_ptr())
}

/// Writes the degree in each variable: the highest of any component for a polynomial, the stated one for a spline.
/// Other functions give `ZS_ERR_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_degrees(f: Option<&Function>, degrees: *mut usize) -> zs_status {
    without_context(|| {
        let none = || Error::Argument("only a polynomial or a spline has degrees".into());
        unsafe { write(degrees, "degrees", required(f, "f")?.degrees().ok_or_else(none)?) }
    })
}

/// Writes the domain's lower and upper bound in each variable. They are infinite for all but a spline.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_domain(f: Option<&Function>, lo: *mut f64, hi: *mut f64) -> zs_status {
    without_context(|| unsafe { write_ends(&required(f, "f")?.domain(), (lo, "lo"), (hi, "hi")) })
}

unsafe fn write_ends(ends: &[[f64; 2]], lo: (*mut f64, &str), hi: (*mut f64, &str)) -> crate::Result<zs_status> {
    unsafe {
        write(lo.0, lo.1, ends.iter().map(|pair| pair[0]))
            .and_then(|_| write(hi.0, hi.1, ends.iter().map(|pair| pair[1])))
    }
}

/// Writes the value of each component at `point`, which has one double per variable. Each is the double nearest to the
/// exact value, or an infinity beyond them. On a knot, a spline takes the span that starts there. Where the function is
/// undefined, the status is `ZS_ERR_ARGUMENT`. A callback gives its own values, and an expression that 4096 bits cannot
/// tell from a tie gives either neighbour.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_eval(
    ctx: *mut zs_context,
    f: Option<&Function>,
    point: *const f64,
    values: *mut f64,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        let f = required(f, "f")?;
        write(values, "values", f.eval(ctx, array(point, f.variables(), "point")?)?)
    })
}

/// Writes the partial derivatives at `point`, rounded as in `zs_function_eval`: that of component c by variable v goes
/// to `gradients[v + variables * c]`. A kink of an expression is `ZS_ERR_ARGUMENT`, and a callback is
/// `ZS_ERR_UNDECIDED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_gradient(
    ctx: *mut zs_context,
    f: Option<&Function>,
    point: *const f64,
    gradients: *mut f64,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        let f = required(f, "f")?;
        write(gradients, "gradients", f.gradient(ctx, array(point, f.variables(), "point")?)?)
    })
}

/// Writes a proven lower and upper bound on each component in the box from `lo` to `hi`. The true range may be
/// narrower, and a bound may be infinite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_range(
    ctx: *mut zs_context,
    f: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    lower: *mut f64,
    upper: *mut f64,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        let f = required(f, "f")?;
        write_ends(&f.range(ctx, bounds(f, lo, hi)?)?, (lower, "lower"), (upper, "upper"))
    })
}

/// Writes text from which `zs_function_parse` makes exactly the same function, with the same variables and domain. A
/// callback has none, and is `ZS_ERR_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_to_text(
    ctx: *mut zs_context,
    f: Option<&Function>,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        write_text(buffer, capacity, needed, || required(f, "f")?.to_text(ctx))
    })
}
