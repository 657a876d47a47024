//! From the leaves of a tree to a complex.

use std::collections::BTreeMap;

use super::crossings::Crossings;
use super::fan::Fan;
use super::star::{Link, Star};
use super::tree::{Node, Tree};
use super::{Job, TASK_SIZE, in_tasks};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::corners;
use crate::topology::mesh::Mesh;
use crate::topology::surface::complex::Complex;
use crate::topology::surface::geometry::{Cell, Point, diagonal, face_level, middle};
use crate::topology::surface::volume::Volume;

const MOST_REGIONS: usize = 4096;

/// The crossings are its first vertices.
struct Drawing<'a> {
    job: &'a Job<'a>,
    tree: &'a Tree,
    crossings: &'a Crossings,
    complex: Complex,
    /// The vertex of each cone, and of each unproven cell.
    apices: Vec<u32>,
    hubs: Vec<u32>,
    /// The leaves that could not be drawn.
    failed: Vec<Cell>,
    budget: &'a Budget<'a>,
}

impl Drawing<'_> {
    /// A point whose coordinates are exact, or that is not near the boundary.
    fn vertex(&mut self, at: Point) -> Result<u32> {
        let faces = (0..6).filter(|&k| at[k / 2] == face_level(&self.job.cell, k)).map(|k| 1 << k).sum();
        self.complex.vertex(at, 0, faces, self.budget)
    }

    fn doubt(&mut self, vertices: &[u32]) {
        vertices.iter().for_each(|&v| self.complex.vertices[v as usize].flags |= Mesh::UNPROVEN);
    }

    /// A vertex for each unproven cell. Those within the tolerance of one another mostly share it; and those farther
    /// apart too, if there would be too many.
    fn hubs(&mut self, cells: &[Cell]) -> Result<Vec<u32>> {
        let (mut regions, mut hubs) = (BTreeMap::<_, (Cell, Vec<usize>)>::new(), vec![0; cells.len()]);
        for coarseness in 0.. {
            regions.clear();
            for (index, cell) in cells.iter().enumerate() {
                self.budget.spend(300)?;
                let slot = self.job.tolerance.slot(cell, &self.job.cell);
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
            let hub = self.complex.vertex(middle(&hull), Mesh::UNPROVEN, 0, self.budget)?;
            self.complex.vertices[hub as usize].is_pinned = true;
            members.into_iter().for_each(|index| hubs[index] = hub);
            self.complex.regions.extend(corners(&hull));
        }
        Ok(hubs)
    }

    /// The triangle on the other side of a segment on a face of a cell, if a cone or an unproven cell is there.
    fn beyond(&mut self, cell: &Cell, face: usize, [a, b]: [u32; 2]) -> Result<()> {
        let [p, q] = [a, b].map(|v| &self.crossings.all[v as usize]);
        let is_above = |v: usize, cut: f64| {
            let x = p.at[v].midpoint(q.at[v]);
            // A segment is inside its face, whatever rounding does to its middle.
            let is_high = if v == face / 2 { face & 1 == 1 } else { x == cell[v].lo };
            Some(x > cut || x == cut && is_high)
        };
        match if p.is_rim && q.is_rim { self.tree.locate(is_above) } else { None } {
            Some(Node::Cone(k)) => {
                self.complex.triangle([self.apices[k], b, a], diagonal(&self.job.cones[k].cell), self.budget)
            }
            Some(Node::Unproven(k)) => {
                self.doubt(&[a, b]);
                self.complex.triangle([self.hubs[k], b, a], f64::INFINITY, self.budget)
            }
            _ => Ok(()),
        }
    }

    fn fan(&mut self, cell: &Cell, Fan { corners, apex, error }: Fan) -> Result<()> {
        let apex = apex.map_or(Ok(corners[0].crossing), |at| self.vertex(at))?;
        for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let (a, b) = (from.crossing, to.crossing);
            if a != apex && b != apex {
                self.complex.triangle([apex, a, b], error, self.budget)?;
            }
            self.beyond(cell, from.onward.into(), [a, b])?;
        }
        Ok(())
    }

    fn star(&mut self, star: &Star, Link { segments, bare }: Link) -> Result<()> {
        let apex = self.complex.vertex(star.apex, 0, star.faces, self.budget)?;
        for ([a, b], face) in segments {
            self.complex.triangle([apex, a, b], star.error, self.budget)?;
            self.beyond(&star.cell, face, [a, b])?;
        }
        for end in bare {
            self.complex.edge([apex, end], star.error, self.budget)?;
            if self.crossings.all[end as usize].is_rim {
                self.doubt(&[end]);
            }
        }
        Ok(())
    }
}

/// For each leaf, what is made of it and of its crossings.
fn for_leaves<Leaf: Sync, T: Send>(
    job: &Job,
    (leaves, crossings): (&[Leaf], &[impl AsRef<[u32]> + Sync]),
    make: impl Fn(&Leaf, &[u32], &mut dyn Volume) -> Result<T> + Sync,
    budget: &Budget,
) -> Result<impl Iterator<Item = T>> {
    let span = |&first: &usize, volume: &mut dyn Volume, budget: &Budget| {
        let made = leaves[first..].iter().zip(&crossings[first..]).take(TASK_SIZE).map(|(leaf, own)| {
            budget.spend(200 * own.as_ref().len())?;
            make(leaf, own.as_ref(), volume)
        });
        made.collect::<Result<Vec<_>>>().map(|made| (size_of_val(&made[..]), made))
    };
    Ok(in_tasks(job, &Vec::from_iter((0..leaves.len()).step_by(TASK_SIZE)), span, budget)?.into_iter().flatten())
}

pub(super) fn draw(job: &Job, tree: &Tree, budget: &Budget) -> Result<Complex> {
    let crossings = &budget.within(0, 2, || Crossings::new(job, tree, budget))?;
    let (of_discs, of_stars) = crossings.of_leaves.split_at(tree.discs.len());
    let fan =
        |disc: &_, own: &[u32], volume: &mut dyn Volume| Fan::new(disc, (own, &crossings.all), volume, job.tolerance);
    let fans = budget.within(1, 2, || for_leaves(job, (&tree.discs, of_discs), fan, budget))?;
    let link = |star: &Star, own: &[u32], volume: &mut dyn Volume| star.link(own, &crossings.all, volume);
    let links = budget.unreported(|| for_leaves(job, (&tree.stars, of_stars), link, budget))?;
    let (complex, apices, hubs, failed) = (Complex::new(&job.cell), Vec::new(), Vec::new(), Vec::new());
    let mut drawing = Drawing { job, tree, crossings, complex, apices, hubs, failed, budget };
    for crossing in &crossings.all {
        match crossing.near.width() == 0.0 {
            true => drawing.vertex(crossing.at),
            false => drawing.complex.vertex(crossing.at, 0, crossing.faces(&job.cell), budget),
        }?;
    }
    for cone in job.cones {
        drawing.apices.push(drawing.complex.vertex(cone.apex, Mesh::SINGULAR, 0, budget)?);
    }
    drawing.hubs = drawing.hubs(&tree.unproven)?;
    for ((disc, fan), own) in tree.discs.iter().zip(fans).zip(of_discs) {
        budget.spend(100)?;
        match (fan, disc.lone()) {
            (Some(fan), _) => drawing.fan(&disc.cell, fan)?,
            (None, Some(lone)) => drop(drawing.vertex(lone)?),
            (None, None) => (drawing.failed.push(disc.cell), drawing.doubt(own)).1,
        }
    }
    for ((star, link), own) in tree.stars.iter().zip(links).zip(of_stars) {
        budget.spend(100)?;
        match link {
            Some(link) => drawing.star(star, link)?,
            None => (drawing.failed.push(star.cell), drawing.doubt(own)).1,
        }
    }
    let failed = std::mem::take(&mut drawing.failed);
    drawing.hubs(&failed).map(|_| drawing.complex)
}
