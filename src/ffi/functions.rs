//! Making and freeing functions.

use std::ffi::c_char;

use super::guard::{free, guard_handle, zs_context};
use super::pointers::{array, null, optional, required, string};
use super::status::{ZS_OK, zs_status};
use crate::function::data::{Layout, array_length, check_dimensions, tensor_length, term_total};
use crate::{Context, Function, Result};

unsafe fn make(
    ctx: *mut zs_context,
    out: *mut *mut Function,
    work: impl FnOnce(&mut Context) -> Result<Function>,
) -> zs_status {
    unsafe { guard_handle(ctx.as_ref(), out, |ctx| Ok((work(ctx)?, ZS_OK))) }
}

/// The degrees and the length of their tensor, checked before any longer array is touched.
unsafe fn shape<'a>(variables: usize, components: usize, degrees: *const usize) -> Result<(&'a [usize], usize)> {
    check_dimensions(variables, components)?;
    let degrees = unsafe { array(degrees, variables, "degrees") }?;
    Ok((degrees, tensor_length(degrees, components)?))
}

/// The knot vector of each variable, and the number of control points.
unsafe fn knot_vectors<'a>(
    degrees: &[usize],
    components: usize,
    control_counts: *const usize,
    knots: *const f64,
) -> Result<(Vec<&'a [f64]>, usize)> {
    let counts = unsafe { array(control_counts, degrees.len(), "control_counts") }?;
    let points = array_length(counts.iter().map(|&count| Some(count)).chain([Some(components)]))? / components;
    let lengths = counts.iter().zip(degrees).map(|(count, degree)| count.saturating_add(degree + 1));
    let mut all = unsafe { array(knots, lengths.clone().fold(0, usize::saturating_add), "knots") }?;
    Ok((lengths.filter_map(|length| all.split_off(..length)).collect(), points))
}

/// Makes a function from text such as "x^2 + y^2 = 1; y - sin(x)", with one component for each equation. Numbers are
/// exact: 0.1 is 1/10. The spellings of Python, C, Fortran, Julia, MATLAB, Mathematica and simple LaTeX are read, in
/// UTF-8 or else Windows-1252; docs/text.md has the syntax. Text that is malformed or ambiguous is `ZS_ERR_PARSE`.
///
/// `variables` names the variables in order, as in "x,y". If it is NULL or empty they are those used, in alphabetical
/// order with digits compared as numbers. Free the function with `zs_function_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_parse(
    ctx: *mut zs_context,
    text: *const c_char,
    variables: *const c_char,
    out: *mut *mut Function,
) -> zs_status {
    unsafe { make(ctx, out, |ctx| Function::parse_bytes(ctx, required(string(text), "text")?, string(variables))) }
}

/// Makes polynomials from their coefficients by ascending powers. `degrees` has one entry per variable. In two
/// variables, the coefficient of x^i y^j in component c is `coefficients[c + components * (i + (degrees[0] + 1) * j)]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_from_power(
    ctx: *mut zs_context,
    variables: usize,
    components: usize,
    degrees: *const usize,
    coefficients: *const f64,
    out: *mut *mut Function,
) -> zs_status {
    unsafe {
        make(ctx, out, |ctx| {
            let (degrees, length) = shape(variables, components, degrees)?;
            Function::from_power(ctx, degrees, components, array(coefficients, length, "coefficients")?)
        })
    }
}

/// As `zs_function_from_power`, with each coefficient a string that holds an integer, a decimal or "p/q". Any other
/// string is `ZS_ERR_PARSE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_from_exact(
    ctx: *mut zs_context,
    variables: usize,
    components: usize,
    degrees: *const usize,
    coefficients: *const *const c_char,
    out: *mut *mut Function,
) -> zs_status {
    /// A string that is not NULL, read in place.
    #[repr(transparent)]
    struct Text(*const c_char);
    impl AsRef<[u8]> for Text {
        fn as_ref(&self) -> &[u8] {
            unsafe { string(self.0) }.unwrap_or_default()
        }
    }
    unsafe {
        make(ctx, out, |ctx| {
            let (degrees, length) = shape(variables, components, degrees)?;
            let texts = array(coefficients.cast::<Text>(), length, "coefficients")?;
            match texts.iter().position(|text| text.0.is_null()) {
                Some(k) => Err(null(&format!("coefficients[{k}]"))),
                None => Function::from_exact(ctx, degrees, components, texts),
            }
        })
    }
}

/// Makes sparse polynomials. Component c has `term_counts[c]` terms, and the terms of all components stand one after
/// another. Term t is `coefficients[t]` times each variable v to the power `exponents[v + variables * t]`. Like terms
/// add up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_from_terms(
    ctx: *mut zs_context,
    variables: usize,
    components: usize,
    term_counts: *const usize,
    exponents: *const usize,
    coefficients: *const f64,
    out: *mut *mut Function,
) -> zs_status {
    unsafe {
        make(ctx, out, |ctx| {
            check_dimensions(variables, components)?;
            let counts = array(term_counts, components, "term_counts")?;
            let total = term_total(variables, counts)?;
            Function::from_terms(
                ctx,
                variables,
                counts,
                array(exponents, total * variables, "exponents")?,
                array(coefficients, total, "coefficients")?,
            )
        })
    }
}

/// Makes a Bezier curve, surface or volume from control points laid out as in `zs_function_from_power`. `weights` is
/// NULL, or one positive weight per control point; the points are not multiplied by them. The domain is [0, 1] in each
/// variable, and the function goes on beyond it as the polynomial or rational function that it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_from_bezier(
    ctx: *mut zs_context,
    variables: usize,
    components: usize,
    degrees: *const usize,
    coefficients: *const f64,
    weights: *const f64,
    out: *mut *mut Function,
) -> zs_status {
    unsafe {
        make(ctx, out, |ctx| {
            let (degrees, length) = shape(variables, components, degrees)?;
            let weights = optional(weights, length / components, "weights")?;
            Function::from_bezier(ctx, degrees, components, array(coefficients, length, "coefficients")?, weights)
        })
    }
}

/// Makes a B-spline, or with `weights` a NURBS. Variable v has `control_counts[v]` control points, more than its
/// degree, and `control_counts[v] + degrees[v] + 1` sorted knots; `knots` holds these vectors one after another. Points
/// and weights are as in `zs_function_from_bezier`. Clamped or not, the domain is [knot[degree], knot[control_count]].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_from_bspline(
    ctx: *mut zs_context,
    variables: usize,
    components: usize,
    degrees: *const usize,
    control_counts: *const usize,
    knots: *const f64,
    coefficients: *const f64,
    weights: *const f64,
    out: *mut *mut Function,
) -> zs_status {
    unsafe {
        make(ctx, out, |ctx| {
            let degrees = shape(variables, components, degrees)?.0;
            let (knots, count) = knot_vectors(degrees, components, control_counts, knots)?;
            let points = array(coefficients, count * components, "coefficients")?;
            Function::from_bspline(ctx, degrees, components, &knots, points, optional(weights, count, "weights")?)
        })
    }
}

/// Makes a NURBS from homogeneous control points: each is its `components` coordinates multiplied by its positive
/// weight, and then that weight. Point (i, j, ...) starts at `points[i * strides[0] + j * strides[1] + ...]`; NULL
/// `strides` mean that the points are packed, the first index fastest. `control_counts` and `knots` are as in
/// `zs_function_from_bspline`; if `knots` is NULL, `control_counts` is not read and the function is a rational Bezier.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_from_homogeneous(
    ctx: *mut zs_context,
    variables: usize,
    components: usize,
    degrees: *const usize,
    control_counts: *const usize,
    knots: *const f64,
    points: *const f64,
    strides: *const usize,
    out: *mut *mut Function,
) -> zs_status {
    unsafe {
        make(ctx, out, |ctx| {
            let (degrees, strides) =
                (shape(variables, components, degrees)?.0, optional(strides, variables, "strides")?);
            let vectors =
                (!knots.is_null()).then(|| knot_vectors(degrees, components, control_counts, knots)).transpose()?;
            let knots = vectors.as_ref().map(|(vectors, _)| &vectors[..]);
            let length = Layout { degrees, knots, components }.strides(strides)?.1;
            Function::from_homogeneous(ctx, degrees, components, knots, array(points, length, "points")?, strides)
        })
    }
}

/// Frees a function. Results found from it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_function_free(f: *mut Function) {
    unsafe { free(f) }
}
