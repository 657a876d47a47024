//! Roots without handles.

use super::guard::{guard, zs_context};
use super::pointers::{array, array_mut, null, optional_mut};
use super::status::{isolated_or_not, zs_status};
use crate::function::data::array_length;
use crate::{Batch, Context, Outcome, Result};

#[inline(always)]
unsafe fn one(
    ctx: *mut zs_context,
    degree: usize,
    coefficients: *const f64,
    (roots, multiplicities, count): (*mut f64, *mut i32, *mut usize),
    solve: impl FnOnce(&mut Context, &[f64], &mut [f64], Option<&mut [i32]>) -> Result<Option<usize>>,
) -> zs_status {
    guard(
        unsafe { ctx.as_ref() },
        #[inline(always)]
        move |ctx| unsafe {
            if count.is_null() {
                return Err(null("count"));
            }
            count.write(0);
            let coefficients = array(coefficients, degree.saturating_add(1), "coefficients")?;
            let found = solve(
                ctx,
                coefficients,
                array_mut(roots, degree, "roots")?,
                optional_mut(multiplicities, degree, "multiplicities")?,
            )?;
            count.write(found.unwrap_or(0));
            Ok(isolated_or_not(found.is_some()))
        },
    )
}

unsafe fn many(
    ctx: *mut zs_context,
    (polynomials, degree): (usize, usize),
    coefficients: *const f64,
    (roots, multiplicities, counts, statuses): (*mut f64, *mut i32, *mut usize, *mut zs_status),
    solve: impl FnOnce(&mut Context, Batch) -> Result<bool>,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        let coefficients =
            array(coefficients, array_length([Some(polynomials), degree.checked_add(1)])?, "coefficients")?;
        let (roots, counts) =
            (array_mut(roots, polynomials * degree, "roots")?, array_mut(counts, polynomials, "counts")?);
        let multiplicities = optional_mut(multiplicities, polynomials * degree, "multiplicities")?;
        // An `Outcome` has the value of its status, and 0 is one.
        optional_mut(statuses, polynomials, "statuses")?.into_iter().for_each(|all| all.fill(0));
        let outcomes = optional_mut(statuses.cast::<Outcome>(), polynomials, "statuses")?;
        solve(ctx, Batch { degree, coefficients, roots, multiplicities, counts, outcomes }).map(isolated_or_not)
    })
}

/// Finds the real roots in the closed interval [`lo`, `hi`] of the polynomial whose `degree + 1` `coefficients` go by
/// ascending powers. The bounds may be infinite, and leading coefficients may be zero.
///
/// `*count` distinct roots are written to `roots`, ascending, each the double nearest to the exact root; two roots that
/// round to one double are two entries. `roots`, and `multiplicities` unless it is NULL, have room for `degree`
/// entries. If every coefficient is zero, the status is `ZS_NOT_ISOLATED` and `*count` is 0.
///
/// Up to degree 31, ordinary input is solved without allocation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_power_roots(
    ctx: *mut zs_context,
    degree: usize,
    coefficients: *const f64,
    lo: f64,
    hi: f64,
    roots: *mut f64,
    multiplicities: *mut i32,
    count: *mut usize,
) -> zs_status {
    unsafe {
        one(ctx, degree, coefficients, (roots, multiplicities, count), |ctx, a, x, m| {
            crate::power_roots(ctx, a, lo, hi, x, m)
        })
    }
}

/// As `zs_power_roots`, for the roots in [0, 1] of the polynomial with these `degree + 1` Bernstein coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bezier_roots(
    ctx: *mut zs_context,
    degree: usize,
    coefficients: *const f64,
    roots: *mut f64,
    multiplicities: *mut i32,
    count: *mut usize,
) -> zs_status {
    unsafe { one(ctx, degree, coefficients, (roots, multiplicities, count), crate::bezier_roots) }
}

/// `zs_power_roots` for many polynomials of one degree, several times as fast, on the context's threads.
///
/// `coefficients` holds the polynomials one after another. Member `k` has `counts[k]` roots from `roots[k * degree]`
/// on, and likewise in `multiplicities`; slots past its count hold anything. `statuses`, unless it is NULL, gets the
/// status of each member. A bad member gets a count of 0 and does not stop the others; after a cancel or at the time
/// limit, so do those that were not reached. The call returns the first negative status, or else the greatest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_power_roots_batch(
    ctx: *mut zs_context,
    polynomials: usize,
    degree: usize,
    coefficients: *const f64,
    lo: f64,
    hi: f64,
    roots: *mut f64,
    multiplicities: *mut i32,
    counts: *mut usize,
    statuses: *mut zs_status,
) -> zs_status {
    let outputs = (roots, multiplicities, counts, statuses);
    unsafe {
        many(ctx, (polynomials, degree), coefficients, outputs, |ctx, batch| {
            crate::power_roots_batch(ctx, batch, lo, hi)
        })
    }
}

/// As `zs_power_roots_batch`, for Bernstein coefficients and the roots in [0, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bezier_roots_batch(
    ctx: *mut zs_context,
    polynomials: usize,
    degree: usize,
    coefficients: *const f64,
    roots: *mut f64,
    multiplicities: *mut i32,
    counts: *mut usize,
    statuses: *mut zs_status,
) -> zs_status {
    unsafe {
        many(
            ctx,
            (polynomials, degree),
            coefficients,
            (roots, multiplicities, counts, statuses),
            crate::bezier_roots_batch,
        )
    }
}
