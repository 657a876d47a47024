//! Statuses, constants and versions.

use std::ffi::{CStr, c_char};

use crate::{Error, Roots};

/// What a call returns. From 0 up there is a result; below 0 there is a message (see `zs_context_error`).
pub type zs_status = i32;

/// The answer is proven.
pub const ZS_OK: zs_status = 0;
/// There is an answer, and the result marks the parts of it that are not proven. For a callback of which nothing is
/// stated, no part is.
pub const ZS_UNPROVEN: zs_status = 1;
/// Proven: there is a continuum of zeros. The result says where.
pub const ZS_NOT_ISOLATED: zs_status = 2;
/// A NULL, a NaN, reversed bounds, a wrong shape, unsorted knots, sizes that overflow, or a callback's samples that
/// contradict what is stated of it.
pub const ZS_ERR_ARGUMENT: zs_status = -1;
/// Malformed or ambiguous text. The message gives the line, the column and the cause.
pub const ZS_ERR_PARSE: zs_status = -2;
/// Proven: there is a zero on the boundary, so the degree is undefined. The message says where.
pub const ZS_ERR_ZERO_ON_BOUNDARY: zs_status = -3;
/// No answer follows from what is known of the function. The message says what would help.
pub const ZS_ERR_UNDECIDED: zs_status = -4;
/// A limit of size, memory or time, a buffer that is too small, or a root beyond the largest double. The message names
/// it.
pub const ZS_ERR_LIMIT: zs_status = -5;
/// Stopped by `zs_context_cancel` or by the progress callback.
pub const ZS_ERR_CANCELLED: zs_status = -6;
/// A callback that evaluates a function failed, or gave NaN or an infinite value.
pub const ZS_ERR_CALLBACK: zs_status = -7;
/// A bug in the library, which was caught. Please report the message.
pub const ZS_ERR_INTERNAL: zs_status = -8;

pub(super) fn status_of(error: &Error) -> zs_status {
    match error {
        Error::Argument(_) => ZS_ERR_ARGUMENT,
        Error::Parse { .. } => ZS_ERR_PARSE,
        Error::ZeroOnBoundary { .. } => ZS_ERR_ZERO_ON_BOUNDARY,
        Error::Undecided(_) | Error::Unproven { .. } => ZS_ERR_UNDECIDED,
        Error::Limit(_) => ZS_ERR_LIMIT,
        Error::Cancelled => ZS_ERR_CANCELLED,
        Error::Callback(_) => ZS_ERR_CALLBACK,
    }
}

pub(super) fn isolated_or_not(is_isolated: bool) -> zs_status {
    if is_isolated { ZS_OK } else { ZS_NOT_ISOLATED }
}

pub(super) fn proven_or_not(is_proven: bool) -> zs_status {
    if is_proven { ZS_OK } else { ZS_UNPROVEN }
}

/// In C, what the samples of a callback only suggest is an answer too.
pub(super) fn with_estimate<T: TryFrom<i32>>(answer: Result<T, Error>) -> Result<(T, zs_status), Error> {
    match answer {
        Err(Error::Unproven { estimate }) => {
            T::try_from(estimate).map(|estimate| (estimate, ZS_UNPROVEN)).or(Err(Error::Unproven { estimate }))
        }
        other => other.map(|proven| (proven, ZS_OK)),
    }
}

pub(super) fn status_of_roots(roots: &Roots) -> zs_status {
    if roots.is_proven() { isolated_or_not(roots.is_isolated()) } else { ZS_UNPROVEN }
}

/// The library's version, such as "0.1.0". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn zs_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The number in the shared library's SONAME. Libraries with the same number can replace older ones.
#[unsafe(no_mangle)]
pub extern "C" fn zs_abi_version() -> i32 {
    1
}

/// The name of a status, such as "ZS_OK"; "unknown status" for any other number. The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn zs_status_name(status: zs_status) -> *const c_char {
    let name: &CStr = match status {
        ZS_OK => c"ZS_OK",
        ZS_UNPROVEN => c"ZS_UNPROVEN",
        ZS_NOT_ISOLATED => c"ZS_NOT_ISOLATED",
        ZS_ERR_ARGUMENT => c"ZS_ERR_ARGUMENT",
        ZS_ERR_PARSE => c"ZS_ERR_PARSE",
        ZS_ERR_ZERO_ON_BOUNDARY => c"ZS_ERR_ZERO_ON_BOUNDARY",
        ZS_ERR_UNDECIDED => c"ZS_ERR_UNDECIDED",
        ZS_ERR_LIMIT => c"ZS_ERR_LIMIT",
        ZS_ERR_CANCELLED => c"ZS_ERR_CANCELLED",
        ZS_ERR_CALLBACK => c"ZS_ERR_CALLBACK",
        ZS_ERR_INTERNAL => c"ZS_ERR_INTERNAL",
        _ => c"unknown status",
    };
    name.as_ptr()
}
