//! Raw pointers as references. Each function asks that its pointers are NULL or valid for the stated length.

use std::ffi::{CStr, c_char};

use super::status::{ZS_OK, zs_status};
use crate::{Bounds, Error, Function, Result};

#[cold]
pub(super) fn null(name: &str) -> Error {
    Error::Argument(format!("{name} is NULL"))
}

#[inline]
pub(super) fn required<T>(value: Option<T>, name: &str) -> Result<T> {
    value.ok_or_else(|| null(name))
}

#[inline]
fn check<T>(pointer: *const T, length: usize, name: &str) -> Result<()> {
    if length > isize::MAX as usize / size_of::<T>() {
        return Err(Error::Argument(format!("the size of {name} overflows: no array is that long")));
    }
    if pointer.is_null() { Err(null(name)) } else { Ok(()) }
}

/// An empty array may be NULL.
#[inline]
pub(super) unsafe fn array<'a, T>(pointer: *const T, length: usize, name: &str) -> Result<&'a [T]> {
    if length == 0 {
        return Ok(&[]);
    }
    check(pointer, length, name).map(|()| unsafe { std::slice::from_raw_parts(pointer, length) })
}

#[inline]
pub(super) unsafe fn array_mut<'a, T>(pointer: *mut T, length: usize, name: &str) -> Result<&'a mut [T]> {
    if length == 0 {
        return Ok(&mut []);
    }
    check(pointer, length, name).map(|()| unsafe { std::slice::from_raw_parts_mut(pointer, length) })
}

pub(super) unsafe fn optional<'a, T>(pointer: *const T, length: usize, name: &str) -> Result<Option<&'a [T]>> {
    (!pointer.is_null()).then(|| unsafe { array(pointer, length, name) }).transpose()
}

#[inline]
pub(super) unsafe fn optional_mut<'a, T>(pointer: *mut T, length: usize, name: &str) -> Result<Option<&'a mut [T]>> {
    (!pointer.is_null()).then(|| unsafe { array_mut(pointer, length, name) }).transpose()
}

/// Copies values out.
pub(super) unsafe fn write<T>(pointer: *mut T, name: &str, values: impl IntoIterator<Item = T>) -> Result<zs_status> {
    check(pointer, 1, name)?;
    values.into_iter().enumerate().for_each(|(k, value)| unsafe { pointer.add(k).write(value) });
    Ok(ZS_OK)
}

pub(super) unsafe fn string<'a>(pointer: *const c_char) -> Option<&'a [u8]> {
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_bytes())
}

/// NULL stands for none.
pub(super) unsafe fn title<'a>(pointer: *const c_char) -> Result<&'a str> {
    str::from_utf8(unsafe { string(pointer) }.unwrap_or_default())
        .map_err(|error| Error::Argument(format!("the title is not UTF-8: {error}")))
}

/// The parameters of `a`, and then those of `b`.
pub(super) unsafe fn bounds_of_both<'a>(
    a: &Function,
    b: &Function,
    lo: *const f64,
    hi: *const f64,
) -> Result<Bounds<'a>> {
    unsafe { corners(a.names.len() + b.names.len(), lo, hi) }
}

pub(super) unsafe fn bounds<'a>(f: &Function, lo: *const f64, hi: *const f64) -> Result<Bounds<'a>> {
    unsafe { corners(f.names.len(), lo, hi) }
}

pub(super) unsafe fn corners<'a>(n: usize, lo: *const f64, hi: *const f64) -> Result<Bounds<'a>> {
    unsafe { Ok(Bounds { lo: optional(lo, n, "lo")?, hi: optional(hi, n, "hi")? }) }
}

/// Hands text out by the header's convention. On any failure the buffer holds an empty string.
pub(super) unsafe fn write_text(
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
    text: impl FnOnce() -> Result<String>,
) -> Result<zs_status> {
    let report = |size: usize| {
        if !needed.is_null() {
            unsafe { needed.write(size) };
        }
    };
    report(0);
    if capacity > 0 {
        unsafe { write(buffer, "buffer", [0]) }?;
    } else if needed.is_null() {
        return Err(Error::Argument("there is no buffer, and needed is NULL".into()));
    }
    let text = text()?;
    report(text.len() + 1);
    match capacity {
        0 => Ok(ZS_OK),
        _ if capacity > text.len() => unsafe { write(buffer.cast(), "buffer", text.bytes().chain([0])) },
        _ => Err(Error::Limit(format!(
            "the buffer's capacity of {capacity} bytes is too small: {} are needed",
            text.len() + 1
        ))),
    }
}
