//! The time, memory and cancel budget of one call, which every long loop polls.

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};
use crate::float_state::State;

/// Work, in rough nanoseconds, between two looks at the clock and the cancel flag.
const POLL_INTERVAL: usize = 100_000;
/// The least time between two progress reports.
const REPORT_INTERVAL: Duration = Duration::from_millis(20);
/// Whenever the charges have grown by this much, the allocator is tried first, because a big integer cannot fail
/// softly.
const PROBE_BYTES: usize = 1 << 22;
/// The allowance of work that never runs out.
pub(crate) const UNLIMITED: usize = usize::MAX;

/// Hears the fraction done, and answers whether to go on.
pub(crate) type Progress = RefCell<Box<dyn FnMut(f64) -> bool + Send>>;

/// The part of a budget that the threads of one call share.
#[derive(Clone, Copy)]
pub(crate) struct Limits<'a> {
    /// When the call must end, and the limit that this came from.
    pub deadline: Option<(Instant, Duration)>,
    pub memory: usize,
    pub cancelled: &'a AtomicBool,
}

/// What a thread has spent and kept.
pub(crate) struct Usage {
    work: usize,
    memory: usize,
}

pub(crate) struct Budget<'a> {
    limits: Limits<'a>,
    is_share: bool,
    progress: Option<&'a Progress>,
    /// The floating-point state in which the host's callbacks run.
    pub host: State,
    /// The work since the last poll, and before it.
    work: Cell<usize>,
    polled: Cell<usize>,
    /// The work that the [attempt](Self::attempt) under way has left.
    allowance: Cell<usize>,
    memory: Cell<usize>,
    fraction: Cell<f64>,
    /// The start and length of the part of the whole work that is under way.
    stage: Cell<(f64, f64)>,
    last_report: Cell<Option<Instant>>,
}

/// Memory that counts against the limit until this is dropped.
#[must_use]
pub(crate) struct Charge<'a> {
    total: &'a Cell<usize>,
    bytes: usize,
}

impl Drop for Charge<'_> {
    fn drop(&mut self) {
        self.total.set(self.total.get() - self.bytes);
    }
}

impl Charge<'_> {
    /// Takes over another charge, for data that has been merged into ours.
    pub fn absorb(&mut self, mut other: Self) {
        self.bytes += std::mem::take(&mut other.bytes);
    }
}

impl<'a> Budget<'a> {
    #[inline]
    pub fn new(limits: Limits<'a>, progress: Option<&'a Progress>) -> Self {
        Self {
            limits,
            is_share: false,
            progress,
            host: State::DEFAULT,
            work: Cell::new(0),
            polled: Cell::new(0),
            allowance: Cell::new(UNLIMITED),
            memory: Cell::new(0),
            fraction: Cell::new(0.0),
            stage: Cell::new((0.0, 1.0)),
            last_report: Cell::new(None),
        }
    }

    #[cfg(test)]
    pub fn unlimited() -> Budget<'static> {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Budget::new(Limits { deadline: None, memory: usize::MAX, cancelled: &NEVER }, None)
    }

    /// The bytes that may still be charged.
    pub fn room(&self) -> usize {
        self.limits.memory - self.memory.get()
    }

    /// The limits for each of `threads` threads, which share the memory that is left.
    pub fn share(&self, threads: usize) -> Limits<'a> {
        Limits { memory: self.room() / threads, ..self.limits }
    }

    /// Runs work on another thread, within its [share](Self::share).
    pub fn for_helper(share: Limits, work: impl FnOnce(&Budget)) -> Usage {
        let budget = Budget { is_share: true, ..Budget::new(share, None) };
        work(&budget);
        Usage { work: budget.spent(), memory: budget.memory.get() }
    }

    /// Counts what another thread has spent and kept, so that the counts do not depend on which thread took a task.
    pub fn take_over(&self, usage: Usage) -> Result<()> {
        self.keep(usage.memory)?;
        self.spend(usage.work)
    }

    /// Accounts for about so many nanoseconds of work.
    #[inline]
    pub fn spend(&self, nanoseconds: usize) -> Result<()> {
        let work = self.work.get().saturating_add(nanoseconds);
        self.work.set(work);
        if work < POLL_INTERVAL { Ok(()) } else { self.poll() }
    }

    /// All work so far. It is counted and not timed, so what gives up by it does so alike on every run.
    pub fn spent(&self) -> usize {
        self.polled.get().saturating_add(self.work.get())
    }

    #[cold]
    pub fn poll(&self) -> Result<()> {
        self.polled.set(self.spent());
        let (work, allowance) = (self.work.replace(0), self.allowance.get());
        if allowance != UNLIMITED {
            self.allowance.set(allowance.saturating_sub(work));
            if work >= allowance {
                return Err(Error::Limit("the limit on effort was reached".into()));
            }
        }
        if self.limits.cancelled.load(Ordering::Relaxed) {
            return Err(Error::Cancelled);
        }
        if let Some((deadline, limit)) = self.limits.deadline
            && Instant::now() >= deadline
        {
            return Err(Error::Limit(format!("the time limit of {} s was reached", limit.as_secs_f64())));
        }
        if let Some(progress) = &self.progress
            && self.last_report.get().is_none_or(|last| last.elapsed() >= REPORT_INTERVAL)
        {
            if !progress.borrow_mut()(self.fraction.get()) {
                return Err(Error::Cancelled);
            }
            self.last_report.set(Some(Instant::now()));
        }
        Ok(())
    }

    /// Gives `None` if `work` [spends](Self::spend) more than its allowance, or meets a limit of size or memory. Work
    /// is counted and not timed, so the outcome is the same on every run. With an [`UNLIMITED`] allowance, limits are
    /// errors as ever.
    pub fn attempt<T>(&self, allowance: usize, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        if allowance == UNLIMITED {
            return work().map(Some);
        }
        self.poll()?;
        let (memory, outer, start) = (self.memory.get(), self.allowance.get(), self.polled.get());
        self.allowance.set(allowance.min(outer));
        let outcome = work();
        self.allowance.set(if outer == UNLIMITED { outer } else { outer.saturating_sub(self.polled.get() - start) });
        match outcome {
            Err(Error::Limit(_)) => {
                self.memory.set(memory);
                // If the limit was that of time or of an outer attempt, it is met again here.
                self.poll().map(|()| None)
            }
            other => other.map(Some),
        }
    }

    /// Notes an estimate of the fraction done, for the next progress report. Reports never go down.
    pub fn reached(&self, fraction: f64) {
        let (start, length) = self.stage.get();
        self.fraction.set(self.fraction.get().max((start + length * fraction).min(1.0)));
    }

    /// Runs the `index`-th of `count` equal parts of the current work. What it reports is a fraction of that part.
    pub fn within<T>(&self, index: usize, count: usize, work: impl FnOnce() -> T) -> T {
        self.reached(index as f64 / count as f64);
        let (start, length) = self.stage.get();
        self.stage.set((start + length * index as f64 / count as f64, length / count as f64));
        (work(), self.stage.set((start, length))).0
    }

    /// Runs work whose own estimates say nothing of the whole.
    pub fn unreported<T>(&self, work: impl FnOnce() -> T) -> T {
        let stage = self.stage.replace((0.0, 0.0));
        (work(), self.stage.set(stage)).0
    }

    /// Counts memory that is about to be allocated against the limit.
    pub fn charge(&self, bytes: usize) -> Result<Charge<'_>> {
        let total = self.memory.get().saturating_add(bytes);
        if total > self.limits.memory {
            let (limit, whose) = (self.limits.memory, if self.is_share { " for each thread" } else { "" });
            return Err(Error::Limit(format!(
                "the memory limit of {limit} bytes{whose} is too low: {total} or more are needed"
            )));
        }
        if total / PROBE_BYTES > self.memory.get() / PROBE_BYTES {
            // What is held already may be a list that is about to double.
            let (mut probe, size) = (Vec::<u8>::new(), total.saturating_add(2 * PROBE_BYTES));
            if probe.try_reserve_exact(size).is_err() {
                return Err(Error::Limit(format!("the system's memory limit is too low: it refuses {size} bytes")));
            }
            std::hint::black_box(&probe);
        }
        self.memory.set(total);
        Ok(Charge { total: &self.memory, bytes })
    }

    /// Charges for `count` items of `size` bytes.
    pub fn charge_each(&self, count: usize, size: usize) -> Result<Charge<'_>> {
        self.charge(count.saturating_mul(size))
    }

    /// Runs work whose results are gone when it returns, and gives back what it [kept](Self::keep).
    pub fn scope<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.memory.get();
        (work(), self.memory.set(before)).0
    }

    /// Charges for memory that stays until the call, or its [scope](Self::scope), ends.
    pub fn keep(&self, bytes: usize) -> Result<()> {
        self.charge(bytes).map(std::mem::forget)
    }
}
