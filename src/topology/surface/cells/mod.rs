//! A smooth surface, or one with simple nodes, by subdivision in doubles.
//!
//! The box is cut until each cell is empty, a flat [`disc`], a [`star`] on the boundary, or a part of the box of a
//! [`cone`]. The [`crossings`] of the cells' edges are the vertices, and each disc becomes a [`fan`] within its own
//! cell, which is an isotopy. All cuts are off the round numbers; if the surface still passes through a corner or
//! touches an edge, they are all moved.

pub(super) mod cone;
mod crossings;
mod disc;
mod draw;
mod fan;
mod grow;
mod probe;
mod spokes;
mod star;
#[cfg(test)]
mod tests;
mod tree;

use fearless_simd::Level;

use self::cone::Cone;
use self::tree::Tree;
use super::complex::Complex;
use super::geometry::{Cell, face_level};
use super::volume::{Source, Volume};
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::Result;
use crate::solve::Settings;
use crate::topology::tolerance::Tolerance;
use crate::workers::for_each;

/// The part of the tolerance that a disc may use. The rest is for tidying.
const FLATNESS: f64 = 0.7;
/// The edges or discs of one task.
const TASK_SIZE: usize = 1024;
/// The sets of cuts.
const ATTEMPTS: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub source: &'a dyn Source,
    pub cell: Cell,
    pub cones: &'a [Cone],
    pub tolerance: Tolerance,
    settings: Settings,
    level: Level,
    /// The most tangled cells that may wait for another round, in all.
    pub most_waiting: usize,
    /// Which set of cuts.
    attempt: usize,
}

/// The result of each task, in order. A task also tells the memory of its result, which stays charged.
fn in_tasks<Task: Sync, T: Send>(
    job: &Job,
    tasks: &[Task],
    work: impl Fn(&Task, &mut dyn Volume, &Budget) -> Result<(usize, T)> + Sync,
    budget: &Budget,
) -> Result<Vec<T>> {
    let (mut slots, held) = (Vec::from_iter(tasks.iter().map(|_| None)), std::sync::atomic::AtomicUsize::new(0));
    let run = |(): &mut (), (task, slot): (&Task, &mut Option<T>), budget: &Budget| {
        let (bytes, result) = budget.scope(|| work(task, &mut *job.source.open(budget)?, budget))?;
        held.fetch_add(bytes, std::sync::atomic::Ordering::Relaxed);
        *slot = Some(result);
        budget.keep(bytes)
    };
    budget.scope(|| for_each(job.settings.threads, budget, tasks.iter().zip(&mut slots), || (), run))?;
    budget.keep(held.into_inner())?;
    Ok(slots.into_iter().flatten().collect())
}

impl<'a> Job<'a> {
    pub fn new(source: &'a dyn Source, cell: &Cell, tolerance: Tolerance, work: &Work, most_waiting: usize) -> Self {
        let (settings, level) = (work.settings, work.scratch.level);
        Self { source, cell: *cell, cones: &[], tolerance, settings, level, most_waiting, attempt: 0 }
    }

    fn flatness(&self) -> f64 {
        FLATNESS * self.tolerance.distance()
    }

    /// The surface, with what resists flagged; or `None` then, unless that is tolerated.
    pub fn run(mut self, is_tolerant: bool, budget: &Budget) -> Result<Option<Complex>> {
        loop {
            let is_last = self.attempt + 1 == ATTEMPTS;
            let (complex, is_unlucky) = budget.scope(|| {
                let tree = budget.within(0, 2, || grow::tree(&self, budget))?;
                let is_unlucky = !is_last && self.is_unlucky(&tree, budget)?;
                if is_unlucky || !is_tolerant && !tree.unproven.is_empty() {
                    return Ok((None, is_unlucky));
                }
                let complex = budget.within(1, 2, || draw::draw(&self, &tree, budget))?;
                let is_unlucky = !is_last && tree.unproven.is_empty() && !complex.is_proven();
                Ok((Some(complex).filter(|complex| is_tolerant || complex.is_proven()), is_unlucky))
            })?;
            if !is_unlucky {
                return complex.map(|complex| budget.keep(complex.bytes()).map(|()| complex)).transpose();
            }
            self.attempt += 1;
        }
    }

    /// Whether only the cuts are to blame: each unproven cell is inside the box, and the function is monotone in it.
    fn is_unlucky(&self, tree: &Tree, budget: &Budget) -> Result<bool> {
        let mut volume = self.source.open(budget)?;
        for cell in &tree.unproven {
            let is_outer = (0..6).any(|face| face_level(cell, face) == face_level(&self.cell, face));
            if is_outer || volume.model(cell)?.gradient.iter().all(|slope| slope.holds(0.0)) {
                return Ok(false);
            }
        }
        Ok(!tree.unproven.is_empty())
    }
}
