//! The host's floating-point state, kept away from our proofs.
//!
//! Every error bound assumes rounding to nearest, gradual underflow and masked traps. Rust defines no code under any
//! other state, and the optimiser moves arithmetic across a set-then-restore pair. So a single `asm!` block saves the
//! state, loads another, calls the work through a function pointer and restores what it saved, flags included.

use std::cell::Cell;
use std::ffi::c_void;

pub(crate) use platform::State;

/// Runs `work` in the default state. `work` must not unwind; it can read the host's state from `host`.
#[inline(always)]
pub(crate) fn with_default_state<T>(host: &Cell<State>, work: impl FnOnce() -> T) -> T {
    run_in::<false, T>(State::DEFAULT, host, work)
}

/// Runs one of the host's callbacks in the host's state, and returns to ours whatever the callback did to it.
pub(crate) fn with_host_state<T>(host: State, callback: impl FnOnce() -> T) -> T {
    run_in::<true, T>(host, &Cell::new(State::DEFAULT), callback)
}

/// Our own work reads no flag, so unless `WITH_FLAGS` it may start with any.
#[inline(always)]
fn run_in<const WITH_FLAGS: bool, T>(state: State, saved: &Cell<State>, work: impl FnOnce() -> T) -> T {
    let (mut work, mut result) = (Some(work), None);
    let mut once = || result = work.take().map(|work| work());
    platform::switch_and_call::<WITH_FLAGS, _>(state, saved, &mut once);
    result.expect("the trampoline calls its closure")
}

/// # Safety
/// `closure` points to a live `F` that nothing else uses.
#[inline(always)]
unsafe fn call<F: FnMut()>(closure: *mut c_void) {
    // SAFETY: the caller's promise.
    unsafe { (*closure.cast::<F>())() }
}

#[cfg(target_arch = "x86_64")]
mod platform {
    use super::{Cell, c_void, call};

    /// MXCSR. The library has no x87 code.
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[repr(transparent)]
    pub(crate) struct State(pub(super) u32);

    impl State {
        pub(crate) const DEFAULT: Self = Self(0x1f80);
    }

    // The System V convention is named, so that the same block is right on Windows.
    unsafe extern "sysv64" fn trampoline<F: FnMut()>(closure: *mut c_void) {
        // SAFETY: `switch_and_call` passes its own `&mut F`.
        unsafe { call::<F>(closure) }
    }

    #[inline(always)]
    pub(super) fn switch_and_call<const WITH_FLAGS: bool, F: FnMut()>(
        state: State,
        saved: &Cell<State>,
        closure: &mut F,
    ) {
        let mut spare = state.0;
        // SAFETY: the block leaves MXCSR as it found it. The stack is aligned for a call, as `nostack` is absent; the
        // callee preserves r12 and r13, and cannot unwind. Loading MXCSR is slow, so the first load is skipped when
        // nothing that matters differs.
        unsafe {
            std::arch::asm!(
                "stmxcsr [r12]",
                "mov eax, [r12]",
                "xor eax, [r13]",
                "test eax, {compared}",
                "jz 2f",
                "ldmxcsr [r13]",
                "2:",
                "call rsi",
                "ldmxcsr [r12]",
                compared = const if WITH_FLAGS { 0xffff } else { 0xffc0 },
                in("rsi") trampoline::<F> as unsafe extern "sysv64" fn(*mut c_void),
                in("rdi") &raw mut *closure,
                in("r12") saved.as_ptr(),
                in("r13") &raw mut spare,
                clobber_abi("sysv64"),
            );
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod platform {
    use super::{Cell, c_void, call};

    /// FPCR, then FPSR.
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[repr(C)]
    pub(crate) struct State(u64, u64);

    impl State {
        pub(crate) const DEFAULT: Self = Self(0, 0);
    }

    unsafe extern "C" fn trampoline<F: FnMut()>(closure: *mut c_void) {
        // SAFETY: `switch_and_call` passes its own `&mut F`.
        unsafe { call::<F>(closure) }
    }

    #[inline(always)]
    pub(super) fn switch_and_call<const WITH_FLAGS: bool, F: FnMut()>(
        state: State,
        saved: &Cell<State>,
        closure: &mut F,
    ) {
        // SAFETY: the block leaves FPCR and FPSR as it found them. The callee preserves x20, and cannot unwind.
        unsafe {
            std::arch::asm!(
                "mrs x9, fpcr",
                "mrs x10, fpsr",
                "stp x9, x10, [x20]",
                "msr fpcr, x2",
                "msr fpsr, x3",
                "blr x1",
                "ldp x9, x10, [x20]",
                "msr fpcr, x9",
                "msr fpsr, x10",
                in("x0") &raw mut *closure,
                in("x1") trampoline::<F> as unsafe extern "C" fn(*mut c_void),
                in("x2") state.0,
                in("x3") state.1,
                in("x20") saved.as_ptr(),
                clobber_abi("C"),
            );
        }
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
compile_error!("zeroset guards the floating-point state on x86-64 and AArch64 only");

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    fn current() -> State {
        let seen = Cell::new(State::DEFAULT);
        with_default_state(&seen, || ());
        seen.get()
    }

    #[test]
    fn work_sees_the_default_state_and_a_callback_sees_the_hosts() {
        let upward_and_flushing = State(0x1f80 | 0x4000 | 0x8040);
        let (inside, in_callback, after) = with_host_state(upward_and_flushing, || {
            let host = Cell::new(State::DEFAULT);
            let seen = with_default_state(&host, || (current(), with_host_state(host.get(), current)));
            (seen.0, seen.1, current())
        });
        let control = |state: State| state.0 & 0xffc0;
        assert_eq!(control(inside), State::DEFAULT.0);
        assert_eq!(in_callback, upward_and_flushing);
        assert_eq!(after, upward_and_flushing);
    }
}
