//! The zeros on the edges of cells. Each is found once, and is given to every leaf that it lies on.

use smallvec::SmallVec;

use super::disc::Disc;
use super::tree::{Node, Tree};
use super::{Job, TASK_SIZE, in_tasks};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::topology::field::sign;
use crate::topology::surface::geometry::{Cell, Point, corner, dot, face_level, minus};
use crate::topology::surface::volume::Volume;
use crate::topology::tolerance::Tolerance;

/// Enough for bisection alone to get through all doubles.
const MOST_STEPS: usize = 2200;
/// A zero is located to this part of its edge, so that it is rarely mistaken for another or for a cut.
const SHARPNESS: f64 = power_of_two(-28);

#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing {
    pub at: Point,
    /// That of its edge. The other two coordinates are exact.
    pub axis: usize,
    /// A point, if it is a corner of a cell.
    pub near: Interval,
    /// Whether it is on a cone or an unproven cell.
    pub is_rim: bool,
}

impl Crossing {
    /// A bit for each face of a cell whose plane holds its edge.
    pub fn faces(&self, cell: &Cell) -> u8 {
        let is_on = |face: &usize| face / 2 != self.axis && self.at[face / 2] == face_level(cell, *face);
        (0..6).filter(is_on).map(|face| 1 << face).sum()
    }

    pub fn along(&self, axis: usize) -> Interval {
        if axis == self.axis { self.near } else { Interval::point(self.at[axis]) }
    }

    pub fn is_on(&self, axis: usize, level: f64) -> bool {
        self.along(axis) == Interval::point(level)
    }

    /// For two on the boundary of a star, which keeps the zeros of each edge far apart.
    pub fn is_same(&self, other: &Self) -> bool {
        (0..3).all(|v| match v == self.axis && v == other.axis {
            true => self.near.meets(other.near),
            false => self.is_on(v, other.at[v]) && other.is_on(v, self.at[v]),
        })
    }
}

/// A point within the accuracy of a zero, between a negative point and a positive one; and bounds on the zero's
/// coordinate along the axis on which they differ most. It is Newton's method within a bracket, which ends only when
/// proven signs have made the bracket narrow. `None` if the signs cannot be told.
pub(super) fn zero_between(
    volume: &mut dyn Volume,
    [negative, positive]: [Point; 2],
    plane: Option<(Point, Point)>,
    tolerance: Tolerance,
) -> Result<Option<(Point, Interval)>> {
    let run = minus(positive, negative);
    let axis = (0..3).fold(0, |best, v| if run[v].abs() > run[best].abs() { v } else { best });
    let direction = run.map(|x| x / run[axis]);
    let point =
        |x: f64| [0, 1, 2].map(|v| if v == axis { x } else { negative[v] + (x - negative[axis]) * direction[v] });
    let mut ends = [negative[axis], positive[axis]];
    let guess = |(normal, on): (Point, Point)| ends[0] + dot(minus(on, negative), normal) / dot(direction, normal);
    let (mut x, mut best) = (plane.map_or(f64::NAN, guess), f64::NAN);
    for count in 0..MOST_STEPS {
        let bracket = Interval::new(ends[0].min(ends[1]), ends[0].max(ends[1]));
        let least = bracket.lo.abs().min(bracket.hi.abs());
        let reach = (tolerance.accuracy(least) / 4.0).min(SHARPNESS * run[axis].abs()).max(2.0 * f64::EPSILON * least);
        if bracket.width() <= 3.0 * reach {
            let x = if bracket.holds(best) { best } else { bracket.lo.midpoint(bracket.hi) };
            return Ok(Some((point(x), bracket)));
        }
        if !(bracket.lo < x && x < bracket.hi) || count > 16 && count % 2 == 0 {
            x = bracket.lo.midpoint(bracket.hi);
        }
        let (mut value, gradient) = volume.estimate(&point(x))?;
        let slope = dot(gradient, direction);
        if value.holds(0.0) && value.width() > reach * slope.abs() / 4.0 {
            value = volume.precise(&point(x))?;
        }
        sign(value).into_iter().for_each(|sign| ends[usize::from(sign.is_gt())] = x);
        let step = if value.holds(0.0) { 0.0 } else { value.lo.midpoint(value.hi) / slope };
        (x, best) = (x - step, x - step);
        // After a step this short, the next would be within reach.
        if step * step <= reach * run[axis].abs() / 64.0 {
            for side in [x - reach, x + reach] {
                if ends[0].min(ends[1]) < side && side < ends[0].max(ends[1]) {
                    let Some(sign) = volume.sign(&point(side))? else { return Ok(None) };
                    ends[usize::from(sign.is_gt())] = side;
                }
            }
        }
    }
    Ok(None)
}

pub(super) struct Crossings {
    pub all: Vec<Crossing>,
    /// For each disc, and then each star, those on its boundary.
    pub of_leaves: Vec<SmallVec<[u32; 6]>>,
}

/// A crossing, and the leaves around it.
type Found = (Crossing, [Option<usize>; 4]);

impl Crossings {
    /// That of the edge from a corner up an axis.
    fn on_edge(
        job: &Job,
        tree: &Tree,
        disc: &Disc,
        [k, axis]: [usize; 2],
        volume: &mut dyn Volume,
    ) -> Result<Option<Found>> {
        let ends = if disc.is_positive(k) { [k | 1 << axis, k] } else { [k, k | 1 << axis] };
        let found = match disc.zero.map(usize::from).filter(|zero| ends.contains(zero)) {
            Some(zero) => Some(corner(&disc.cell, zero)).map(|at| (at, Interval::point(at[axis]))),
            None => {
                let ends = ends.map(|k| corner(&disc.cell, k));
                zero_between(volume, ends, Some((disc.normal, disc.foot)), job.tolerance)?
            }
        };
        Ok(found.and_then(|(at, near)| Self::placed(tree, Crossing { at, axis, near, is_rim: false })))
    }

    fn placed(tree: &Tree, mut crossing: Crossing) -> Option<Found> {
        let (Crossing { at, axis, near, .. }, mut leaves) = (crossing, [None; 4]);
        for (quadrant, slot) in leaves.iter_mut().enumerate() {
            let leaf = tree.locate(|v, cut| match (v + 3 - axis) % 3 {
                0 => (cut <= near.lo || near.hi <= cut).then_some(cut <= near.lo),
                turn => Some(if at[v] == cut { quadrant & turn != 0 } else { at[v] > cut }),
            });
            match leaf? {
                Node::Disc(index) => *slot = Some(index),
                Node::Star(index) => *slot = Some(tree.discs.len() + index),
                _ => crossing.is_rim = true,
            }
        }
        Some((crossing, leaves))
    }

    fn add(&mut self, (crossing, leaves): Found) {
        let index = self.all.len() as u32;
        for leaf in leaves.into_iter().flatten() {
            if self.of_leaves[leaf].last() != Some(&index) {
                self.of_leaves[leaf].push(index);
            }
        }
        self.all.push(crossing);
    }

    /// Stars know their own. A disc is in one of four quadrants around its edge; so there are four turns, in each of
    /// which no two discs look for the same zero. A zero that cannot be placed is left out. The memory stays charged.
    pub fn new(job: &Job, tree: &Tree, budget: &Budget) -> Result<Self> {
        let count = tree.discs.len() + tree.stars.len();
        budget.keep(count * 64)?;
        let mut crossings = Self { all: Vec::new(), of_leaves: vec![SmallVec::new(); count] };
        for (star, leaf) in tree.stars.iter().zip(tree.discs.len()..) {
            for own in &star.crossings {
                budget.spend(200)?;
                if !crossings.of_leaves[leaf].iter().any(|&known| crossings.all[known as usize].is_same(own)) {
                    Self::placed(tree, *own).into_iter().for_each(|found| crossings.add(found));
                }
            }
        }
        for turn in 0..4 {
            let mut wanted = Vec::new();
            for (index, (disc, known)) in tree.discs.iter().zip(&crossings.of_leaves).enumerate() {
                budget.spend(40)?;
                for axis in 0..3 {
                    let k = (turn & 1) << ((axis + 1) % 3) | (turn >> 1) << ((axis + 2) % 3);
                    let start = corner(&disc.cell, k);
                    let is_here = |&known: &u32| {
                        let Crossing { at, axis: own, .. } = crossings.all[known as usize];
                        own == axis && (0..3).all(|v| v == axis || at[v] == start[v])
                    };
                    if disc.is_positive(k) != disc.is_positive(k | 1 << axis) && !known.iter().any(is_here) {
                        wanted.push((index, [k, axis]));
                    }
                }
            }
            let find = |edges: &&[(usize, [usize; 2])], volume: &mut dyn Volume, _: &Budget| {
                let found = edges.iter().map(|&(disc, edge)| Self::on_edge(job, tree, &tree.discs[disc], edge, volume));
                Ok((edges.len() * size_of::<Found>(), found.collect::<Result<Vec<_>>>()?))
            };
            let chunks = Vec::from_iter(wanted.chunks(TASK_SIZE));
            let found = budget.within(turn.min(1), 2, || in_tasks(job, &chunks, find, budget))?;
            for found in found.into_iter().flatten().flatten() {
                budget.spend(40)?;
                crossings.add(found);
            }
        }
        Ok(crossings)
    }
}
