//! Better and fewer triangles, by moves that are each proven to be an isotopy within the tolerance.
//!
//! There is one move: a vertex slides along an edge into its neighbour. A flip is that of the middle of an edge. It
//! needs the link condition (Dey, Edelsbrunner, Guha and Nekhayev), that curves and the faces of the box stay what they
//! are, that no two simplices meet on the way, and that the distance it adds fits into the tolerance.

mod apart;
mod boxes;
mod moves;
mod star;
#[cfg(test)]
mod tests;

use smallvec::SmallVec;

use self::boxes::{Boxes, hull};
use super::complex::{Complex, Simplex, Vertex};
use super::geometry::{Point, diagonal, dot, minus, norm, shaped_normal};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::power_of_two;
use crate::topology::tolerance::Tolerance;

/// Shapes, from 0 to 1, of a triangle that is worth mending, and of one that is good enough to make.
const POOR: f64 = 0.35;
const FAIR: f64 = 0.5;
/// No edge is made longer than this part of the box's diagonal to save triangles.
const LONGEST: f64 = 1.0 / 12.0;
/// The part of the tolerance that is spent on saving triangles. The rest is kept for mending.
const THRIFT: f64 = 0.8;
/// The parts of what is left of the tolerance that a move may take, each for so many passes.
const SHARES: [f64; 4] = [0.02, 0.08, 0.25, 0.6];
const PASSES_PER_SHARE: usize = 6;
const MOST_PASSES: usize = 60;

/// A triangle; or with its last corner repeated, an edge or a lone vertex.
#[derive(Clone, Copy)]
struct Item {
    corners: [u32; 3],
    /// As that of a [`Simplex`], but for each corner, and linear in between.
    errors: [f64; 3],
    /// That of a triangle.
    shape: f64,
    is_gone: bool,
}

impl Item {
    fn is_triangle(&self) -> bool {
        self.corners[1] != self.corners[2]
    }
}

struct Tidier<'a> {
    vertices: &'a [Vertex],
    /// Times a power of two, like all lengths here, so that the box is at most 1 across.
    points: Vec<Point>,
    items: Vec<Item>,
    around: Vec<SmallVec<[u32; 8]>>,
    /// For each vertex, the last pass in which a simplex of it changed.
    changed: Vec<usize>,
    pass: usize,
    boxes: Boxes,
    tolerance: f64,
    /// The part of what is left of it that one move may take.
    share: f64,
    longest: f64,
    budget: &'a Budget<'a>,
}

impl Tidier<'_> {
    fn shape(&self, corners: [u32; 3]) -> f64 {
        if corners[1] == corners[2] { 1.0 } else { norm(shaped_normal(corners.map(|v| self.points[v as usize]))) }
    }

    fn square(&self, a: u32, b: u32) -> f64 {
        let side = minus(self.points[a as usize], self.points[b as usize]);
        dot(side, side)
    }

    fn rebuild_boxes(&mut self) -> Result<()> {
        let alive = || (0u32..).zip(&self.items).filter(|(_, item)| !item.is_gone);
        if self.boxes.len() == 0 || 3 * alive().count() < 2 * self.boxes.len() {
            let boxes =
                Vec::from_iter(alive().map(|(k, item)| (k, hull(item.corners.map(|v| self.points[v as usize])))));
            self.boxes = Boxes::new(&boxes, self.items.len(), self.budget)?;
        }
        Ok(())
    }

    /// Tries each triangle below a shape that has changed lately: a needle loses its shortest side, and a cap has its
    /// longest flipped. Gives the number of moves.
    fn mend(&mut self, least: f64) -> Result<usize> {
        let mut count = 0;
        for index in 0..self.items.len() {
            self.budget.spend(10)?;
            let Item { corners: [a, b, c], shape, is_gone, .. } = self.items[index];
            if is_gone || shape >= least || [a, b, c].iter().all(|&v| self.changed[v as usize] + 2 < self.pass) {
                continue;
            }
            let mut sides = [[a, b], [b, c], [c, a]].map(|[a, b]| (self.square(a, b), [a, b]));
            sides.sort_by(|a, b| a.0.total_cmp(&b.0));
            let ([p, q], [r, s], is_needle) = (sides[0].1, sides[1].1, 9.0 * sides[0].0 < sides[2].0);
            let is_mended = !is_needle && self.flip(sides[2].1)?
                || shape < POOR && (self.best_collapse(&[[p, q], [q, p]])? || is_needle && self.flip(sides[2].1)?)
                || shape < POOR / 4.0 && (self.flip([r, s])? || self.best_collapse(&[[r, s], [s, r]])?);
            count += usize::from(is_mended);
        }
        Ok(count)
    }

    /// Tries to take out each vertex that has changed lately, those with short edges first, and no two neighbours.
    fn thin(&mut self) -> Result<usize> {
        let (mut order, mut count) = (Vec::new(), 0);
        for u in (0..self.points.len() as u32).filter(|&u| self.changed[u as usize] + 2 >= self.pass) {
            self.budget.spend(20 + 20 * self.around[u as usize].len())?;
            let others = self.at(u).flat_map(|item| item.corners).filter(|&v| v != u);
            order.extend(others.map(|v| self.square(u, v)).reduce(f64::min).map(|square| (square, u)));
        }
        // By the exponent alone, so that neighbours stay near in memory.
        order.sort_by_key(|(square, _)| square.to_bits() >> 52);
        for (shortest, u) in order {
            self.budget.spend(50)?;
            if self.changed[u as usize] == self.pass {
                continue;
            }
            let mut near =
                SmallVec::<[_; 12]>::from_iter(self.neighbours(u).into_iter().map(|v| (self.square(u, v), v)));
            near.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (_, v) in near.into_iter().take_while(|&(square, _)| square <= 16.0 * shortest).take(3) {
                if self.collapse(u, v)? {
                    count += 1;
                    break;
                }
            }
        }
        Ok(count)
    }
}

/// Mends poor triangles; and if there are far too many, thins them out as well.
pub(super) fn tidy(complex: &mut Complex, tolerance: Tolerance, budget: &Budget) -> Result<()> {
    let (size, is_crowded) = (diagonal(&complex.cell), complex.is_crowded);
    if !(power_of_two(-900)..power_of_two(900)).contains(&size) || complex.triangles.len() + complex.edges.len() == 0 {
        return Ok(());
    }
    let (scale, count) = (power_of_two(-Dyadic::from(size).top()), complex.vertices.len());
    let mut tidier = Tidier {
        vertices: &complex.vertices,
        points: complex.vertices.iter().map(|vertex| vertex.at.map(|x| x * scale)).collect(),
        items: Vec::with_capacity(complex.triangles.len() + complex.edges.len()),
        around: vec![SmallVec::new(); count],
        changed: vec![0; count],
        pass: 0,
        boxes: Boxes::default(),
        tolerance: tolerance.chord() * scale,
        share: 1.0,
        longest: LONGEST * size * scale,
        budget,
    };
    let edges = complex.edges.iter().map(|&Simplex { corners: [a, b], error }| ([a, b, b], error));
    for (corners, error) in complex.triangles.iter().map(|triangle| (triangle.corners, triangle.error)).chain(edges) {
        tidier.add(corners, error * scale)?;
    }
    for v in 0..count {
        if tidier.around[v].is_empty() {
            tidier.add([v as u32; 3], 0.0)?;
        }
    }
    for pass in 0..if is_crowded { MOST_PASSES } else { 3 } {
        budget.reached(1.0 - 0.8f64.powi(pass as i32));
        tidier.rebuild_boxes()?;
        // Cheap moves come first, since errors add up.
        let share = if is_crowded { SHARES[(pass / PASSES_PER_SHARE).min(SHARES.len() - 1)] } else { 1.0 };
        if std::mem::replace(&mut tidier.share, share) != share {
            tidier.changed.fill(tidier.pass);
        }
        tidier.pass += 1;
        let mut count = if is_crowded { tidier.thin()? } else { 0 };
        tidier.pass += 1;
        count += tidier.mend(if is_crowded { FAIR } else { POOR })?;
        if count == 0 && pass >= PASSES_PER_SHARE * SHARES.len() {
            break;
        }
    }
    let (Tidier { items, around, .. }, mut next) = (tidier, 0);
    let number = |own: &SmallVec<_>| (next, next += u32::from(!own.is_empty())).0;
    let (numbers, mut is_kept) = (Vec::from_iter(around.iter().map(number)), around.iter().map(|own| !own.is_empty()));
    complex.vertices.retain(|_| is_kept.next() == Some(true));
    complex.triangles.clear();
    complex.edges.clear();
    for item in items.into_iter().filter(|item| !item.is_gone && item.corners[0] != item.corners[1]) {
        let ([a, b, c], error) =
            (item.corners.map(|v| numbers[v as usize]), item.errors.into_iter().fold(0.0, f64::max) / scale);
        match item.is_triangle() {
            true => complex.triangles.push(Simplex { corners: [a, b, c], error }),
            false => complex.edges.push(Simplex { corners: [a, b], error }),
        }
    }
    Ok(())
}
