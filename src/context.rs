//! Options, scratch memory, and the budget that each call starts from.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::budget::{Budget, Limits, Progress};
use crate::error::{Error, Result, require};
use crate::float_state::State;
use crate::number::lanes::VectorPath;
use crate::univariate::kernel::Scratch;

const DEFAULT_MEMORY_LIMIT: usize = 1 << 30;
const MAX_THREADS: usize = 1024;

/// Options and scratch memory. One thread uses a context at a time; it stays usable after any error.
pub struct Context {
    time_limit: Option<Duration>,
    memory_limit: usize,
    pub(crate) threads: usize,
    pub(crate) effort: f64,
    pub(crate) mesh_tolerance: Option<f64>,
    progress: Option<Progress>,
    canceller: Canceller,
    path: VectorPath,
    scratch: Scratch,
    /// Set by the C interface, for callbacks.
    pub(crate) host: State,
}

/// Stops the calls of one [`Context`] from any thread.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Ends the call under way, and every later one until [`resume`](Self::resume), with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets calls run again.
    pub fn resume(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Context").finish_non_exhaustive()
    }
}

impl Context {
    /// No time limit, a memory limit of 1 GiB, one thread and the widest vector path.
    pub fn new() -> Self {
        let (path, level) = VectorPath::widest();
        Self {
            time_limit: None,
            memory_limit: DEFAULT_MEMORY_LIMIT,
            threads: 1,
            effort: 1.0,
            mesh_tolerance: None,
            progress: None,
            canceller: Canceller::default(),
            path,
            scratch: Scratch::new(level),
            host: State::DEFAULT,
        }
    }

    /// The wall-clock time that each call may take; `None` for no limit.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.time_limit = limit;
    }

    /// The bytes that each call may allocate; `None` for the default.
    pub fn set_memory_limit(&mut self, bytes: Option<usize>) {
        self.memory_limit = bytes.unwrap_or(DEFAULT_MEMORY_LIMIT);
    }

    /// The most threads that a call may use, up to 1024; 0 for one per core. No result depends on it.
    pub fn set_threads(&mut self, threads: usize) {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads = if threads == 0 { cores() } else { threads }.min(MAX_THREADS);
    }

    /// Scales the work after which a zero, a degree, a distance or a part of a mesh is left undecided. The default of 1
    /// stands for a few seconds, and infinity for no end.
    pub fn set_effort(&mut self, factor: f64) -> Result<()> {
        require!(factor > 0.0, "the effort must be positive");
        self.effort = factor;
        Ok(())
    }

    /// The distance allowed between a mesh and its zero set; `None` for the default. Roots and degrees do not read it.
    pub fn set_mesh_tolerance(&mut self, chord: Option<f64>) -> Result<()> {
        require!(
            chord.is_none_or(|chord| chord > 0.0 && chord.is_finite()),
            "the mesh tolerance must be positive and finite"
        );
        self.mesh_tolerance = chord;
        Ok(())
    }

    /// A long call runs this on the calling thread, soon after its start and then about every 20 ms, with a rough
    /// fraction done that never falls. Returning `false` cancels that call.
    pub fn set_progress(&mut self, progress: Option<Box<dyn FnMut(f64) -> bool + Send>>) {
        self.progress = progress.map(Progress::new);
    }

    /// A handle with which another thread can stop this context's calls.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// The vector instructions in use.
    pub fn vector_path(&self) -> VectorPath {
        self.path
    }

    /// Chooses the vector instructions, to test or measure them. Fails if the processor lacks them.
    pub fn set_vector_path(&mut self, path: VectorPath) -> Result<()> {
        self.scratch.level =
            path.level().ok_or_else(|| Error::Argument(format!("this processor has no {path:?} path")))?;
        self.path = path;
        Ok(())
    }

    /// For work that is too brief to need a budget; `None` while cancelled.
    #[inline(always)]
    pub(crate) fn scratch(&mut self) -> Option<&mut Scratch> {
        (!self.canceller.0.load(Ordering::Relaxed)).then_some(&mut self.scratch)
    }

    pub(crate) fn call<T>(&mut self, work: impl FnOnce(&mut Scratch, &Budget) -> Result<T>) -> Result<T> {
        let cancelled = &*self.canceller.0;
        if cancelled.load(Ordering::Relaxed) {
            return Err(Error::Cancelled);
        }
        let deadline = self.time_limit.and_then(|limit| Some((Instant::now().checked_add(limit)?, limit)));
        let mut budget = Budget::new(Limits { deadline, memory: self.memory_limit, cancelled }, self.progress.as_ref());
        budget.host = self.host;
        work(&mut self.scratch, &budget)
    }
}
