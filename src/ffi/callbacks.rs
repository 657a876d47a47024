//! Functions that are the host's callbacks, and splines that approximate a function.

use std::ffi::c_void;

use super::guard::{guard_handle, zs_context};
use super::pointers::{array, bounds, optional, required, write};
use super::status::{ZS_OK, proven_or_not, zs_status};
use crate::error::require;
use crate::float_state::with_host_state;
use crate::function::data::check_dimensions;
use crate::{BlackBox, Function, Result};

/// Writes the value of each component at `point`, and returns 0. Any other result, or a value that is not finite, ends
/// the call with `ZS_ERR_CALLBACK`.
pub type zs_value_callback =
    Option<unsafe extern "C" fn(point: *const f64, values: *mut f64, user: *mut c_void) -> i32>;

/// Writes a lower and an upper bound on each component in the box from `lo` to `hi`, and returns 0. Bounds may be
/// infinite, and should close in on the values as the box shrinks.
pub type zs_enclosure_callback = Option<
    unsafe extern "C" fn(lo: *const f64, hi: *const f64, lower: *mut f64, upper: *mut f64, user: *mut c_void) -> i32,
>;

#[derive(Clone, Copy)]
struct User(*mut c_void);

// SAFETY: the header tells the host that a callback runs on each thread that asks about its function.
unsafe impl Send for User {}
unsafe impl Sync for User {}

impl User {
    fn get(self) -> *mut c_void {
        self.0
    }
}

unsafe fn black_box(
    variables: usize,
    components: usize,
    evaluate: zs_value_callback,
    enclose: zs_enclosure_callback,
    user: User,
) -> Result<BlackBox> {
    let evaluate = required(evaluate, "evaluate")?;
    let mut source = BlackBox::hosted(
        variables,
        components,
        Box::new(move |host, x, values| {
            with_host_state(host, || unsafe { evaluate(x.as_ptr(), values.as_mut_ptr(), user.get()) })
        }),
    );
    if let Some(enclose) = enclose {
        source.enclose = Some(Box::new(move |host, [lo, hi], [lower, upper]| {
            with_host_state(host, || unsafe {
                enclose(lo.as_ptr(), hi.as_ptr(), lower.as_mut_ptr(), upper.as_mut_ptr(), user.get())
            })
        }));
    }
    Ok(source)
}

/// Makes a continuous function from a callback, with what is known of it. An answer is proven if these statements are
/// true in the box that is asked about; samples that contradict one give `ZS_ERR_ARGUMENT`. If nothing is stated, the
/// answers are `ZS_UNPROVEN`.
///
/// `enclose` and the three arrays may each be NULL. An array has one entry per component, and infinity states nothing.
/// A component changes by at most `lipschitz` times the largest change of a variable. None of its second partial
/// derivatives is larger in size than `curvature`; only this proves a zero unique. `evaluate` misses its true value by
/// at most `errors`, plus 2^-48 times the sum of the largest value and of the slope times the box's largest coordinate.
///
/// The callbacks are given `user`, which must outlive the function. They run on the thread that asks, and only within
/// the box that it asks about.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_from_callback(
    ctx: *mut zs_context,
    variables: usize,
    components: usize,
    evaluate: zs_value_callback,
    enclose: zs_enclosure_callback,
    user: *mut c_void,
    lipschitz: *const f64,
    curvature: *const f64,
    errors: *const f64,
    out: *mut *mut Function,
) -> zs_status {
    unsafe {
        guard_handle(ctx.as_ref(), out, |_| {
            check_dimensions(variables, components)?;
            let stated = |bounds, name| Ok(optional(bounds, components, name)?.map(<[f64]>::to_vec));
            let mut source = black_box(variables, components, evaluate, enclose, User(user))?;
            source.lipschitz = stated(lipschitz, "lipschitz")?;
            source.curvature = stated(curvature, "curvature")?;
            source.errors = stated(errors, "errors")?;
            Ok((Function::from_callback(source)?, ZS_OK))
        })
    }
}

/// Makes an analytic function from a callback, for `zs_complex_roots`. A point and a value are each a real and an
/// imaginary part, so the result is also a map with two variables and two components, as from
/// `zs_function_from_callback`, whose rules hold.
///
/// In the box that is asked about, the function is analytic, the size of its derivative is at most `lipschitz`, and
/// that of its second derivative at most `curvature`; infinity states nothing. `evaluate` misses by at most `error`.
/// `enclose` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_from_complex_callback(
    ctx: *mut zs_context,
    evaluate: zs_value_callback,
    enclose: zs_enclosure_callback,
    user: *mut c_void,
    lipschitz: f64,
    curvature: f64,
    error: f64,
    out: *mut *mut Function,
) -> zs_status {
    unsafe {
        guard_handle(ctx.as_ref(), out, |_| {
            for (name, bound) in [("lipschitz", lipschitz), ("curvature", curvature), ("error", error)] {
                require!(bound >= 0.0, "{name} is {bound}; it must be 0 or more");
            }
            require!(error.is_finite(), "error is infinite");
            let mut source = black_box(2, 2, evaluate, enclose, User(user))?;
            // A step is at most √2 times its larger coordinate.
            source.lipschitz = lipschitz.is_finite().then(|| vec![1.4143 * lipschitz; 2]);
            source.curvature = curvature.is_finite().then(|| vec![curvature; 2]);
            source.errors = (error > 0.0).then(|| vec![error; 2]);
            Ok((Function::from_complex_callback(source)?, ZS_OK))
        })
    }
}

/// Makes Schoenberg's B-spline of a callback, an expression or a polynomial on the finite box from `lo` to `hi`. It has
/// this `degree`, and `spans[v]` equal spans in variable v. `errors`, which may be NULL, gets a proven bound on the
/// distance from `f` for each component: with bounded second derivatives it falls with the square of the spans, in
/// every degree. If no bound is known, it is infinite and the status is `ZS_UNPROVEN`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_approximate(
    ctx: *mut zs_context,
    f: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    degree: usize,
    spans: *const usize,
    errors: *mut f64,
    out: *mut *mut Function,
) -> zs_status {
    unsafe {
        guard_handle(ctx.as_ref(), out, |ctx| {
            let f = required(f, "f")?;
            let (spline, found) =
                f.approximate(ctx, bounds(f, lo, hi)?, degree, array(spans, f.variables(), "spans")?)?;
            let status = proven_or_not(found.iter().all(|error| error.is_finite()));
            if !errors.is_null() {
                write(errors, "errors", found)?;
            }
            Ok((spline, status))
        })
    }
}
