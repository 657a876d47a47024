//! The suite's allocator, which counts.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::process::Command;
use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize};

use zeroset::Canceller;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    /// The bytes that this thread holds, and the most that it has.
    static HELD: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
    /// The first thread to allocate runs the harness, which may still be busy when a test starts.
    static IS_HARNESS: Cell<bool> = Cell::new(!HAS_STARTED.swap(true, Relaxed));
}

/// The same counts over all threads, which mean something only to a test that is [`alone`].
pub struct Process {
    is_counted: AtomicBool,
    allocations: AtomicUsize,
    held: AtomicIsize,
    peak: AtomicIsize,
    /// The allocation at which the canceller is used.
    alarm: AtomicUsize,
    canceller: Mutex<Option<Canceller>>,
}

static PROCESS: Process = Process {
    is_counted: AtomicBool::new(false),
    allocations: AtomicUsize::new(0),
    held: AtomicIsize::new(0),
    peak: AtomicIsize::new(0),
    alarm: AtomicUsize::new(usize::MAX),
    canceller: Mutex::new(None),
};

static HAS_STARTED: AtomicBool = AtomicBool::new(false);

struct Counting;

fn hold(bytes: isize) {
    let (held, peak) = HELD.get();
    HELD.set((held + bytes, peak.max(held + bytes)));
    if !IS_HARNESS.get() && PROCESS.is_counted.load(Relaxed) {
        PROCESS.peak.fetch_max(PROCESS.held.fetch_add(bytes, Relaxed) + bytes, Relaxed);
        if bytes > 0 && PROCESS.allocations.fetch_add(1, Relaxed) == PROCESS.alarm.load(Relaxed) {
            PROCESS.canceller.lock().iter().flat_map(|held| held.iter()).for_each(Canceller::cancel);
        }
    }
}

// SAFETY: every call goes on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        hold(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        hold(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Those of this thread.
pub fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

/// The most bytes that the work held at one time, on this thread.
pub fn peak(work: impl FnOnce()) -> isize {
    HELD.set((0, 0));
    work();
    HELD.get().1
}

/// Runs the calling test again in a process of its own, and there runs its body.
pub fn alone(name: &str, body: impl FnOnce(&Process)) {
    const MARK: &str = "ZEROSET_TEST_IS_ALONE";
    if std::env::var_os(MARK).is_some() {
        IS_HARNESS.set(false);
        PROCESS.is_counted.store(true, Relaxed);
        return body(&PROCESS);
    }
    let mut test = Command::new(std::env::current_exe().unwrap());
    let output = test.args([name, "--exact", "--nocapture", "--test-threads=1"]).env(MARK, "1").output().unwrap();
    eprint!("{}", String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success() && String::from_utf8_lossy(&output.stdout).contains(" 1 passed"));
}

/// What some work did, on all threads.
pub struct Usage {
    pub allocations: usize,
    pub peak: usize,
    /// The bytes that it did not free.
    pub left: isize,
}

impl Process {
    pub fn measure<T>(&self, work: impl FnOnce() -> T) -> (T, Usage) {
        let (before, held) = (self.allocations.load(Relaxed), self.held.load(Relaxed));
        self.peak.store(held, Relaxed);
        let outcome = work();
        let (allocations, peak) = (self.allocations.load(Relaxed) - before, (self.peak.load(Relaxed) - held) as usize);
        (outcome, Usage { allocations, peak, left: self.held.load(Relaxed) - held })
    }

    /// Cancels after so many allocations of the work. Unlike a time, that moment is the same on every run.
    pub fn cancel_after<T>(&self, allocations: usize, canceller: Canceller, work: impl FnOnce() -> T) -> T {
        *self.canceller.lock().unwrap() = Some(canceller);
        self.alarm.store(self.allocations.load(Relaxed) + allocations, Relaxed);
        let outcome = work();
        self.alarm.store(usize::MAX, Relaxed);
        self.canceller.lock().unwrap().take().inspect(Canceller::resume);
        outcome
    }
}
