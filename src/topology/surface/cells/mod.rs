//! A smooth surface, or one with simple nodes, by subdivision in doubles.
//!
//! The box is cut until each cell is empty, a flat [`disc`], or a part of the box of a [`cone`]. The [`crossings`] of
//! the cells' edges are the vertices, and each disc becomes a [`fan`] within its own cell, which is an isotopy. All
//! cuts are off the round numbers; if the surface still passes through a corner or touches an edge, they are all moved.

pub(super) mod cone;
mod crossings;
mod disc;
mod fan;
mod grow;
mod probe;
#[cfg(test)]
mod tests;
mod tree;

use std::collections::BTreeMap;

use self::cone::Cone;
use self::crossings::Crossings;
use self::fan::Fan;
use self::tree::{Node, Tree};
use super::complex::Complex;
use super::geometry::{Cell, diagonal, face_level, middle};
use super::volume::{Source, Volume};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::corners;
use crate::topology::mesh::Mesh;
use crate::topology::tolerance::Tolerance;
use crate::workers::for_each;

/// The part of the tolerance that a disc may use. The rest is for tidying.
const FLATNESS: f64 = 0.7;
/// The edges or discs of one task.
const TASK_SIZE: usize = 1024;
const MOST_REGIONS: usize = 4096;
/// The sets of cuts.
const ATTEMPTS: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub source: &'a dyn Source,
    pub cell: Cell,
    pub cones: &'a [Cone],
    pub tolerance: Tolerance,
    pub threads: usize,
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
    budget.scope(|| for_each(job.threads, budget, tasks.iter().zip(&mut slots), || (), run))?;
    budget.keep(held.into_inner())?;
    Ok(slots.into_iter().flatten().collect())
}

impl<'a> Job<'a> {
    pub fn new(source: &'a dyn Source, cell: &Cell, tolerance: Tolerance, threads: usize, most_waiting: usize) -> Self {
        Self { source, cell: *cell, cones: &[], tolerance, threads, most_waiting, attempt: 0 }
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
                let complex = budget.within(1, 2, || self.draw(&tree, budget))?;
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

    /// A vertex for each unproven cell. Those within the tolerance of one another mostly share it; and those farther
    /// apart too, if there would be too many.
    fn hubs(&self, cells: &[Cell], complex: &mut Complex, budget: &Budget) -> Result<Vec<u32>> {
        let (mut regions, mut hubs) = (BTreeMap::<_, (Cell, Vec<usize>)>::new(), vec![0; cells.len()]);
        for coarseness in 0.. {
            regions.clear();
            for (index, cell) in cells.iter().enumerate() {
                budget.spend(300)?;
                let slot = self.tolerance.slot(cell, &self.cell);
                let (hull, members) =
                    regions.entry([0, 1, 2].map(|v| slot[v] >> coarseness)).or_insert((*cell, Vec::new()));
                *hull = [0, 1, 2].map(|v| hull[v].hull(cell[v]));
                members.push(index);
                if regions.len() > MOST_REGIONS {
                    break;
                }
            }
            if regions.len() <= MOST_REGIONS {
                break;
            }
        }
        for (hull, members) in regions.into_values() {
            let hub = complex.vertex(middle(&hull), Mesh::UNPROVEN, 0, budget)?;
            complex.vertices[hub as usize].is_pinned = true;
            members.into_iter().for_each(|index| hubs[index] = hub);
            complex.regions.extend(corners(&hull));
        }
        Ok(hubs)
    }

    fn draw(&self, tree: &Tree, budget: &Budget) -> Result<Complex> {
        let crossings = budget.within(0, 2, || Crossings::new(self, tree, budget))?;
        let span = |&first: &usize, volume: &mut dyn Volume, budget: &Budget| {
            let discs = tree.discs[first..].iter().zip(&crossings.of_discs[first..]).take(TASK_SIZE);
            let fans = discs.map(|(disc, own)| {
                budget.spend(200 * own.len())?;
                Fan::new(disc, (own, &crossings.all), volume, self.tolerance)
            });
            fans.collect::<Result<Vec<_>>>().map(|fans| (size_of_val(&fans[..]), fans))
        };
        let firsts = Vec::from_iter((0..tree.discs.len()).step_by(TASK_SIZE));
        let fans = budget.within(1, 2, || in_tasks(self, &firsts, span, budget))?;
        let mut complex = Complex::new(&self.cell);
        let faces_of = |at: [f64; 3]| (0..6).filter(|&k| at[k / 2] == face_level(&self.cell, k)).map(|k| 1 << k).sum();
        for crossing in &crossings.all {
            let faces = if crossing.near.width() == 0.0 { faces_of(crossing.at) } else { crossing.faces(&self.cell) };
            complex.vertex(crossing.at, 0, faces, budget)?;
        }
        let apices = self.cones.iter().map(|cone| complex.vertex(cone.apex, Mesh::SINGULAR, 0, budget));
        let apices: Vec<u32> = apices.collect::<Result<_>>()?;
        let (hubs, mut failed) = (self.hubs(&tree.unproven, &mut complex, budget)?, Vec::new());
        for ((disc, fan), own) in tree.discs.iter().zip(fans.into_iter().flatten()).zip(&crossings.of_discs) {
            budget.spend(100)?;
            let Some(Fan { corners, apex, error }) = fan else {
                match disc.lone() {
                    Some(lone) => drop(complex.vertex(lone, 0, faces_of(lone), budget)?),
                    None => failed.push(disc.cell),
                }
                own.iter().for_each(|&v| complex.vertices[v as usize].flags |= Mesh::UNPROVEN);
                continue;
            };
            let apex = apex.map_or(Ok(corners[0].crossing), |at| complex.vertex(at, 0, faces_of(at), budget))?;
            for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let (a, b, face) = (from.crossing, to.crossing, usize::from(from.onward));
                if a != apex && b != apex {
                    complex.triangle([apex, a, b], error, budget)?;
                }
                let [p, q] = [a, b].map(|v| &crossings.all[v as usize]);
                let is_above = |v: usize, cut: f64| {
                    let x = p.at[v].midpoint(q.at[v]);
                    // A segment is inside its face, whatever rounding does to its middle.
                    let is_high = if v == face / 2 { face & 1 == 1 } else { x == disc.cell[v].lo };
                    Some(x > cut || x == cut && is_high)
                };
                match if p.is_rim && q.is_rim { tree.locate(is_above) } else { None } {
                    Some(Node::Cone(k)) => {
                        complex.triangle([apices[k], b, a], diagonal(&self.cones[k].cell), budget)?
                    }
                    Some(Node::Unproven(k)) => {
                        complex.triangle([hubs[k], b, a], f64::INFINITY, budget)?;
                        [a, b].into_iter().for_each(|v| complex.vertices[v as usize].flags |= Mesh::UNPROVEN);
                    }
                    _ => {}
                }
            }
        }
        self.hubs(&failed, &mut complex, budget).map(|_| complex)
    }
}
