//! Contexts and their options.

use std::cell::Cell;
use std::ffi::{c_char, c_void};
use std::time::Duration;

use super::guard::{free, guard, guard_setter, message, quietly, without_context, zs_context};
use super::pointers::{null, write};
use super::status::{ZS_OK, zs_status};
use crate::float_state::{State, with_host_state};
use crate::{Canceller, Error, VectorPath};

/// Vector path: what every processor of the target has (SSE2 on x86-64, NEON on AArch64).
pub const ZS_PATH_PORTABLE: i32 = 0;
/// Vector path: AVX2 with FMA.
pub const ZS_PATH_AVX2: i32 = 1;
/// Vector path: AVX-512.
pub const ZS_PATH_AVX512: i32 = 2;

const PATHS: [(i32, VectorPath); 3] =
    [(ZS_PATH_PORTABLE, VectorPath::Portable), (ZS_PATH_AVX2, VectorPath::Avx2), (ZS_PATH_AVX512, VectorPath::Avx512)];

/// Hears of a long call's progress: `fraction` is a rough measure from 0 to 1 that never falls. Return 0 to go on, and
/// anything else to end that call with `ZS_ERR_CANCELLED`.
pub type zs_progress_callback = Option<unsafe extern "C" fn(fraction: f64, user: *mut c_void) -> i32>;

/// A context with no time limit, a memory limit of 1 GiB, one thread and the widest vector path. Free it with
/// `zs_context_free`.
#[unsafe(no_mangle)]
pub extern "C" fn zs_context_new() -> *mut zs_context {
    quietly(std::ptr::null_mut(), || Box::into_raw(Box::new(zs_context::new())))
}

/// Frees a context on which no call is under way. Functions and results made with it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_free(ctx: *mut zs_context) {
    unsafe { free(ctx) }
}

/// The message of the last call on `ctx`, in UTF-8: empty unless that call failed, and never NULL. It is valid until
/// the next call on `ctx`. For a NULL `ctx` it is the message of the calling thread's last call without a context.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_error(ctx: *const zs_context) -> *const c_char {
    message(unsafe { ctx.as_ref() })
}

/// Limits the wall-clock time of each call, which then ends with `ZS_ERR_LIMIT`. 0 or infinity removes the limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_set_time_limit(ctx: *mut zs_context, seconds: f64) -> zs_status {
    guard_setter(unsafe { ctx.as_ref() }, |ctx| {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(Error::Argument(format!("the time limit is {seconds}; it must be 0 or more seconds")));
        }
        ctx.set_time_limit(Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0));
        Ok(())
    })
}

/// Limits the memory that each call allocates; one that would need more ends with `ZS_ERR_LIMIT`. 0 restores the
/// default of 1 GiB, and `(size_t)-1` removes the limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_set_memory_limit(ctx: *mut zs_context, bytes: usize) -> zs_status {
    guard_setter(unsafe { ctx.as_ref() }, |ctx| {
        ctx.set_memory_limit((bytes > 0).then_some(bytes));
        Ok(())
    })
}

/// Sets the most threads that a call may use: 1 by default, 0 for one per core, 1024 at most. They are joined before
/// the call returns, and no result depends on their number: not even the order of a surface's triangles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_set_threads(ctx: *mut zs_context, threads: usize) -> zs_status {
    guard_setter(unsafe { ctx.as_ref() }, |ctx| {
        ctx.set_threads(threads);
        Ok(())
    })
}

/// Scales the work after which a zero, a degree, a distance or a part of a mesh is left undecided. That can happen with
/// three or more variables, an expression or a callback, and for distances and contacts. The default of 1 stands for a
/// few seconds, and infinity for no end; 0 restores the default. Work is counted and not timed, so a result does not
/// depend on the machine's speed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_set_effort(ctx: *mut zs_context, factor: f64) -> zs_status {
    guard_setter(unsafe { ctx.as_ref() }, |ctx| ctx.set_effort(if factor == 0.0 { 1.0 } else { factor }))
}

/// Sets the absolute distance allowed between the mesh of a curve or surface and its zero set; 0 restores the default.
/// A surface's triangles grow in number about as its inverse. The topology does not depend on it, and roots and degrees
/// do not read it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_set_mesh_tolerance(ctx: *mut zs_context, chord: f64) -> zs_status {
    guard_setter(unsafe { ctx.as_ref() }, |ctx| ctx.set_mesh_tolerance((chord != 0.0).then_some(chord)))
}

struct Listener {
    callback: unsafe extern "C" fn(f64, *mut c_void) -> i32,
    user: *mut c_void,
    /// In the context that owns this listener.
    host: *const Cell<State>,
}

// SAFETY: it runs only on the thread that is using the context, as the header tells the host.
unsafe impl Send for Listener {}

impl Listener {
    fn hear(&self, fraction: f64) -> bool {
        unsafe { with_host_state((*self.host).get(), || (self.callback)(fraction, self.user)) == 0 }
    }
}

/// Sets the callback that a long call runs soon after its start, and then about every 20 ms; NULL removes it. `user` is
/// passed to it, and must outlive its use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_set_progress(
    ctx: *mut zs_context,
    callback: zs_progress_callback,
    user: *mut c_void,
) -> zs_status {
    guard_setter(unsafe { ctx.as_ref() }, |inner| {
        let listener = callback.map(|callback| Listener { callback, user, host: unsafe { &raw const (*ctx).host } });
        inner.set_progress(listener.map(|listener| Box::new(move |fraction| listener.hear(fraction)) as _));
        Ok(())
    })
}

/// Another thread may be inside the context, so this borrows the canceller alone.
unsafe fn signal(ctx: *mut zs_context, action: fn(&Canceller)) -> zs_status {
    if ctx.is_null() {
        return without_context(|| Err(null("ctx")));
    }
    action(unsafe { &(*ctx).canceller });
    ZS_OK
}

/// Ends the call under way on `ctx`, and every later one until `zs_context_resume`, with `ZS_ERR_CANCELLED`. Any thread
/// may call it, and so may a signal handler. Options can still be set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_cancel(ctx: *mut zs_context) -> zs_status {
    unsafe { signal(ctx, Canceller::cancel) }
}

/// Lets calls run again after `zs_context_cancel`. Any thread may call it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_resume(ctx: *mut zs_context) -> zs_status {
    unsafe { signal(ctx, Canceller::resume) }
}

/// Chooses one of the `ZS_PATH_` sets of vector instructions, to test or measure it; all give the same bits. A path
/// that the processor lacks is `ZS_ERR_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_set_vector_path(ctx: *mut zs_context, path: i32) -> zs_status {
    guard_setter(unsafe { ctx.as_ref() }, |ctx| match PATHS.iter().find(|known| known.0 == path) {
        Some(&(_, path)) => ctx.set_vector_path(path),
        None => Err(Error::Argument(format!("{path} is no vector path"))),
    })
}

/// Writes the `ZS_PATH_` constant of the vector instructions in use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_vector_path(ctx: *mut zs_context, path: *mut i32) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        write(path, "path", PATHS.iter().find(|known| known.1 == ctx.vector_path()).map(|known| known.0))
    })
}
