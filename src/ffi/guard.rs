//! The one way in from C: it resolves a NULL context, sets the floating-point state, catches panics, and keeps the
//! message.

use std::any::Any;
use std::cell::{Cell, UnsafeCell};
use std::ffi::c_char;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::pointers::null;
use super::status::{ZS_ERR_INTERNAL, status_of, zs_status};
use crate::float_state::{State, with_default_state};
use crate::{Canceller, Context, Error, Result};

const MESSAGE_BYTES: usize = 512;

/// A C string with no destructor, so that a thread's message outlives its other storage, for code in `atexit`.
struct Message([Cell<u8>; MESSAGE_BYTES]);

impl Message {
    const fn new() -> Self {
        Self([const { Cell::new(0) }; MESSAGE_BYTES])
    }

    #[cold]
    fn set(&self, text: &str) {
        let length = (0..MESSAGE_BYTES.min(text.len() + 1)).rfind(|&length| text.is_char_boundary(length)).unwrap_or(0);
        self.0.iter().zip(text.bytes().take(length).chain([0])).for_each(|(slot, byte)| slot.set(byte));
    }
}

/// Options, scratch memory and the last message. One thread uses a context at a time.
pub struct zs_context {
    /// Other threads reach this, and only this, during a call.
    pub(super) canceller: Canceller,
    /// The host's floating-point state during a call, for its callbacks.
    pub(super) host: Cell<State>,
    message: Message,
    /// A call is under way, and holds `inner`.
    busy: Cell<bool>,
    inner: UnsafeCell<Context>,
}

thread_local! {
    /// Taken out for the length of a call, so that a callback can call us too.
    static DEFAULT_CONTEXT: Cell<Option<Box<Context>>> = const { Cell::new(None) };
    static DEFAULT_MESSAGE: Message = const { Message::new() };
}

impl zs_context {
    pub(super) fn new() -> Self {
        let inner = Context::new();
        Self {
            canceller: inner.canceller(),
            host: Cell::new(State::DEFAULT),
            message: Message::new(),
            busy: Cell::new(false),
            inner: inner.into(),
        }
    }
}

pub(super) fn message(ctx: Option<&zs_context>) -> *const c_char {
    let text = |message: &Message| message.0.as_ptr().cast();
    ctx.map_or_else(|| DEFAULT_MESSAGE.with(text), |ctx| text(&ctx.message))
}

#[cold]
fn report(message: &Message, outcome: std::result::Result<Error, Box<dyn Any + Send>>) -> zs_status {
    match outcome {
        Ok(error) => (message.set(&error.to_string()), status_of(&error)).1,
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            message.set(&format!("internal error: {}", text.unwrap_or("a panic")));
            ZS_ERR_INTERNAL
        }
    }
}

#[inline(always)]
fn protect(host: &Cell<State>, message: &Message, work: impl FnOnce() -> Result<zs_status>) -> zs_status {
    with_default_state(host, || match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(status)) => (message.0[0].set(0), status).1,
        Ok(Err(error)) => report(message, Ok(error)),
        Err(panic) => report(message, Err(panic)),
    })
}

/// For a call that has no context. Its message is the thread's.
pub(super) fn without_context(work: impl FnOnce() -> Result<zs_status>) -> zs_status {
    DEFAULT_MESSAGE.with(|message| protect(&Cell::new(State::DEFAULT), message, work))
}

/// For a call that cannot fail but by a bug, and leaves every message alone.
pub(super) fn quietly<T>(fallback: T, work: impl FnOnce() -> T) -> T {
    with_default_state(&Cell::new(State::DEFAULT), || catch_unwind(AssertUnwindSafe(work)).unwrap_or(fallback))
}

#[inline(always)]
pub(super) fn guard(ctx: Option<&zs_context>, work: impl FnOnce(&mut Context) -> Result<zs_status>) -> zs_status {
    let (spare_host, mut borrowed) = (Cell::new(State::DEFAULT), None::<Box<Context>>);
    let (host, message) = match ctx {
        Some(ctx) => (&ctx.host, &ctx.message),
        // SAFETY: storage without a destructor lasts as long as its thread.
        None => (&spare_host, DEFAULT_MESSAGE.with(|message| unsafe { &*std::ptr::from_ref(message) })),
    };
    if ctx.is_some_and(|ctx| ctx.busy.replace(true)) {
        return report(message, Ok(Error::Argument("the context is in use: a callback needs another context".into())));
    }
    let status = protect(host, message, || {
        let inner: &mut Context = match ctx {
            // SAFETY: one thread uses a context at a time, and `busy` keeps a callback from borrowing it again.
            Some(ctx) => unsafe { &mut *ctx.inner.get() },
            None => borrowed.insert(DEFAULT_CONTEXT.try_with(Cell::take).ok().flatten().unwrap_or_default()),
        };
        inner.host = host.get();
        work(inner)
    });
    match ctx {
        Some(ctx) => ctx.busy.set(false),
        // While the thread ends there is no slot, and the context is freed here.
        None => DEFAULT_CONTEXT.try_with(|slot| slot.set(borrowed)).unwrap_or(()),
    }
    status
}

/// For a setter, which has nothing to set without a context.
pub(super) fn guard_setter(ctx: Option<&zs_context>, work: impl FnOnce(&mut Context) -> Result<()>) -> zs_status {
    match ctx {
        Some(_) => guard(ctx, |inner| work(inner).map(|()| super::status::ZS_OK)),
        None => without_context(|| Err(null("ctx"))),
    }
}

/// For a call that makes a handle. `*out` is NULL unless it succeeds.
pub(super) unsafe fn guard_handle<T>(
    ctx: Option<&zs_context>,
    out: *mut *mut T,
    work: impl FnOnce(&mut Context) -> Result<(T, zs_status)>,
) -> zs_status {
    if !out.is_null() {
        unsafe { out.write(std::ptr::null_mut()) };
    }
    guard(ctx, |inner| {
        if out.is_null() {
            return Err(null("out"));
        }
        let (value, status) = work(inner)?;
        unsafe { out.write(Box::into_raw(Box::new(value))) };
        Ok(status)
    })
}

/// Frees a handle, or nothing.
pub(super) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        quietly((), || drop(unsafe { Box::from_raw(handle) }));
    }
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;
    use std::process::Command;

    use super::super::status::ZS_OK;
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_the_context_stays_usable() {
        let own = zs_context::new();
        for ctx in [Some(&own), None] {
            let text = || unsafe { CStr::from_ptr(message(ctx)) }.to_str().unwrap().to_owned();
            assert_eq!(guard(ctx, |_| panic!("forced {}", "é".repeat(600))), ZS_ERR_INTERNAL);
            assert!(text().starts_with("internal error: forced é"));
            assert_eq!(guard(ctx, |_| Ok(ZS_OK)), ZS_OK);
            assert_eq!(text(), "");
        }
    }

    /// A backtrace walks through the frame of the floating-point guard.
    #[test]
    fn a_panic_with_a_backtrace_is_caught_too() {
        let mut test = Command::new(std::env::current_exe().unwrap());
        let output =
            test.args(["a_panic_becomes_a_status", "--nocapture"]).env("RUST_BACKTRACE", "full").output().unwrap();
        assert!(output.status.success());
        assert!(String::from_utf8_lossy(&output.stderr).contains("stack backtrace"));
    }
}
