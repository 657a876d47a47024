//! What both targets hold each call to: it stays near its limits of time and memory.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

/// The processor time that a call may take beyond its limit. Instrumented code is several times as slow.
const GRACE_SECONDS: f64 = 1.0;
/// A call may hold this multiple of its memory limit, and these bytes more for its scratch and its copy of the input.
const MEMORY_FACTOR: usize = 4;
const GRACE_BYTES: usize = 8 << 20;

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: every call goes on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(HELD.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Takes the place of the system's, and makes every clock show processor time, libFuzzer's too. So on a busy machine a
/// call gets as far within its time limit, and does not seem to overrun it.
#[unsafe(no_mangle)]
unsafe extern "C" fn clock_gettime(_: libc::clockid_t, time: *mut libc::timespec) -> libc::c_int {
    // SAFETY: the caller's pointer goes on to the call that it was meant for.
    unsafe { libc::syscall(libc::SYS_clock_gettime, libc::CLOCK_PROCESS_CPUTIME_ID, time) as libc::c_int }
}

/// The limits that are set on a context.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub seconds: f64,
    pub bytes: usize,
}

impl Limits {
    /// Runs one call, and panics if it goes far beyond a limit.
    pub fn watch<T>(self, name: &str, call: impl FnOnce() -> T) -> T {
        let (start, held) = (Instant::now(), HELD.load(Relaxed));
        PEAK.store(held, Relaxed);
        let outcome = call();
        let (seconds, bytes) = (start.elapsed().as_secs_f64(), PEAK.load(Relaxed) - held);
        assert!(seconds < self.seconds + GRACE_SECONDS, "{name} took {seconds:.1} s under {self:?}");
        assert!(bytes < MEMORY_FACTOR * self.bytes + GRACE_BYTES, "{name} held {bytes} bytes under {self:?}");
        outcome
    }
}
