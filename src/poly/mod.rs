//! Polynomials and splines: exact arithmetic, no solving.

pub(crate) mod dense;
pub(crate) mod expansion;
pub(crate) mod gaussian;
pub(crate) mod hierarchy;
pub(crate) mod multi;
mod net;
pub(crate) mod patch;
pub(crate) mod sparse;
pub(crate) mod spline;
pub(crate) mod support;
pub(crate) mod taylor;

use crate::error::{Error, Result};

/// The highest degree in one variable.
pub(crate) const MAX_DEGREE: usize = 1_000_000;

pub(crate) fn check_degree(degree: usize) -> Result<()> {
    if degree > MAX_DEGREE { Err(degree_too_high()) } else { Ok(()) }
}

pub(crate) fn degree_too_high() -> Error {
    Error::Limit(format!("a degree would exceed the limit of {MAX_DEGREE}"))
}

/// Steps to the next index of a tensor, the first axis fastest. Returns false after the last, when it is back at zero.
pub(crate) fn advance(index: &mut [usize], length: impl Fn(usize) -> usize) -> bool {
    for (axis, i) in index.iter_mut().enumerate() {
        *i += 1;
        if *i < length(axis) {
            return true;
        }
        *i = 0;
    }
    false
}
