//! Threads for one call. They start inside the floating-point guard, whose state they inherit, and are joined before
//! the call returns: nothing outlives it, so the host may fork or unload the library afterwards.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use crate::budget::{Budget, Limits, Usage};
use crate::error::{Error, Result};

/// How long the calling thread waits for the others between two polls of its budget.
const PATIENCE: Duration = Duration::from_millis(2);

/// Runs `work` on every task, on up to `threads` threads of which the caller is one. Each thread makes its own state.
/// Only the caller's thread polls `budget`, and so only it reports progress. The others' work and memory count in the
/// end.
pub(crate) fn for_each<Task: Send, State>(
    threads: usize,
    budget: &Budget,
    tasks: impl ExactSizeIterator<Item = Task> + Send,
    new_state: impl Fn() -> State + Sync,
    work: impl Fn(&mut State, Task, &Budget) -> Result<()> + Sync,
) -> Result<()> {
    let (total, stop) = (tasks.len(), AtomicBool::new(false));
    let threads = threads.min(total).max(1);
    let limits = Limits { cancelled: &stop, ..budget.share(threads) };
    let (tasks, failure) = (Mutex::new(tasks.enumerate()), Mutex::new(None));
    let fail = |error: Error| {
        lock(&failure).get_or_insert(error);
        stop.store(true, Ordering::Relaxed);
    };
    let drain = |budget: &Budget| {
        let mut state = new_state();
        while !stop.load(Ordering::Relaxed) {
            let Some((index, task)) = lock(&tasks).next() else { break };
            budget.within(index, total, || work(&mut state, task, budget)).unwrap_or_else(fail);
        }
    };
    let finished = Latch::default();
    let help = || {
        let _arrival = Arrival(&finished);
        Budget::for_helper(limits, drain)
    };
    // `thread::scope` would leave a handle of the host's thread behind, which leak checkers report.
    // SAFETY: `Crew` joins every thread when it is dropped, which is before anything that they borrow.
    let spawn = |_| unsafe { thread::Builder::new().spawn_unchecked(help) }.ok();
    let mut crew = Crew(Vec::with_capacity(threads));
    crew.0.extend((1..threads).map_while(spawn));
    drain(budget);
    while !finished.wait_for(crew.0.len()) {
        if !stop.load(Ordering::Relaxed) {
            budget.poll().unwrap_or_else(fail);
        }
    }
    while let Some(helper) = crew.0.pop() {
        budget.take_over(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))).unwrap_or_else(fail);
    }
    // After this poll, the later ones fall at the same points for any number of threads.
    lock(&failure).take().map_or_else(|| budget.poll(), Err)
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Crew(Vec<thread::JoinHandle<Usage>>);

impl Drop for Crew {
    fn drop(&mut self) {
        // Reached with threads left only while a panic unwinds, and one panic is all that can be reported.
        self.0.drain(..).for_each(|helper| drop(helper.join()));
    }
}

#[derive(Default)]
struct Latch {
    arrived: Mutex<usize>,
    changed: Condvar,
}

impl Latch {
    fn wait_for(&self, count: usize) -> bool {
        let waited = self.changed.wait_timeout_while(lock(&self.arrived), PATIENCE, |arrived| *arrived < count);
        *waited.unwrap_or_else(PoisonError::into_inner).0 == count
    }
}

/// Counts a thread as finished even if it panics.
struct Arrival<'a>(&'a Latch);

impl Drop for Arrival<'_> {
    fn drop(&mut self) {
        *lock(&self.0.arrived) += 1;
        self.0.changed.notify_one();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn the_work_and_memory_of_every_thread_count() {
        // The barrier gives each thread one task.
        let (budget, barrier) = (Budget::unlimited(), Barrier::new(3));
        let work = |(): &mut (), _, budget: &Budget| (barrier.wait(), budget.keep(1000).and(budget.spend(500))).1;
        for_each(3, &budget, 0..3, || (), work).unwrap();
        assert_eq!((budget.spent(), usize::MAX - budget.room()), (1500, 3000));
        assert_eq!(budget.attempt(1200, || for_each(3, &budget, 0..3, || (), work)), Ok(None));
    }
}
