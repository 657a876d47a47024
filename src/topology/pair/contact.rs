//! Where subdivision finds the surfaces parallel and close, a look for an [overlap](super::overlap), and for a line of
//! contact with its [tube](super::tube).

use std::collections::{BTreeMap, BTreeSet};

use super::gap::{Gap, Line, Pair};
use super::quad::{Quad, along, middle, widened};
use super::sheet::View;
use super::tube::{Chain, SHORTEST};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::cross;
use crate::number::interval::Interval;
use crate::number::interval::contains;
use crate::number::interval::meet;
use crate::number::power_of_two;
use crate::number::rational::Rational;
use crate::topology::tolerance::length;

/// In one pair of cells: the boxes of one size that are looked at, the looks at one line in them, and the lines along
/// one axis that may go to exact algebra in vain.
const MOST_BOXES: usize = 256;
const MOST_LOOKS: usize = 3;
const MOST_FAILURES: usize = 4;
const MOST_STEPS: usize = 8;
/// Surfaces that are nearer than this part of their size, and as parallel, are worth an exact look.
pub(super) const SUSPECT: f64 = power_of_two(-40);

#[derive(Default)]
pub(super) struct Contacts {
    pub chains: Vec<Chain>,
    pub tubes: Vec<Quad>,
    /// The pairs of cells that share a surface.
    pub overlaps: Vec<Quad>,
    /// No more lines are sought.
    pub is_final: bool,
    /// By the pair, the axis, the value, and the size of the box.
    looks: BTreeMap<(Pair, usize, u64, i32), usize>,
    pub failures: BTreeMap<(Pair, usize), usize>,
    /// The knots of a surface that are known to be no kinks, by the axis and the cell after them.
    pub smooth: BTreeSet<(usize, [usize; 2])>,
}

impl Contacts {
    /// Counts one, and gives their number.
    fn look(&mut self, key: (Pair, usize, u64, i32), budget: &Budget) -> Result<usize> {
        let count = self.looks.entry(key).or_default();
        *count += 1;
        budget.keep(if *count == 1 { 200 } else { 0 })?;
        budget.spend(1500).map(|()| *count)
    }

    pub fn cost(&self) -> usize {
        5 * (self.tubes.len() + self.overlaps.len())
    }

    pub fn meets_tube(&self, cell: &[Interval]) -> bool {
        self.tubes.iter().any(|tube| meet(tube, cell))
    }

    pub fn is_in_tube(&self, cell: &[Interval]) -> bool {
        self.tubes.iter().any(|tube| contains(tube, cell))
    }

    /// Whether a box meets an overlap, and is small enough to show where that is.
    pub fn is_in_overlap(&self, cell: &[Interval]) -> bool {
        self.overlaps.iter().any(|pair| meet(pair, cell) && (0..4).all(|v| cell[v].width() <= pair[v].width() / 4.0))
    }
}

impl Gap<'_> {
    /// The foot of a point by Newton's method, if the surfaces seem to touch there.
    pub fn suspect(&mut self, sheet: usize, start: Quad, within: &Quad) -> Result<Option<(View, Quad)>> {
        let (view, mut point) = (self.view(sheet, &start)?, start);
        let room = |v: usize| Interval::new(-2.0, 2.0) * Interval::point(self.wide[v].hi - self.bounds[v].hi);
        let reach = [0, 1, 2, 3].map(|v| widened(within[v], 2.0) + room(v));
        for _ in 0..MOST_STEPS {
            let Some(height) = self.height(view, &point)? else { break };
            let is_still = (0..2).all(|k| widened(height.foot[k], 1.0).meets(point[view.foot() + k]));
            (0..2).for_each(|k| point[view.foot() + k] = Interval::point(middle(height.foot[k])));
            if !contains(&reach, &point) {
                break;
            } else if is_still {
                let [own, other] = [self.local(1 - sheet, &point)?, self.local(sheet, &point)?];
                let size = |x: [f64; 3]| length(x.into_iter());
                let normal = cross(other.slopes[0].map(middle), other.slopes[1].map(middle));
                let tangents = own.slopes.map(|slope| slope.map(middle));
                let scale =
                    size(own.slopes[0].map(middle)) * self.wide[view.own()].width() + size(own.value.map(middle));
                let is_near = (middle(own.value[view.up]) - middle(other.value[view.up])).abs() <= SUSPECT * scale;
                let most = SUSPECT * size(normal) * size(tangents[0]).max(size(tangents[1]));
                let is_parallel = own.slopes.iter().all(|slope| along(normal, slope).meets(Interval::new(-most, most)));
                return Ok((is_near && is_parallel && contains(&self.wide, &point)).then_some((view, point)));
            }
        }
        Ok(None)
    }

    /// Looks for an overlap, and for a line of contact on a knot, a bound or a simple fraction.
    pub fn seek_contact(&mut self, cell: Quad) -> Result<()> {
        // A box in the margin stands for its neighbour within the bounds.
        let cell = [0, 1, 2, 3].map(|v| {
            let (Interval { lo, hi }, room) = (self.bounds[v], self.wide[v].hi - self.bounds[v].hi);
            Interval::new(cell[v].lo.min(hi - room).max(lo), cell[v].hi.max(lo + room).min(hi))
        });
        let centre = cell.map(|side| Interval::point(middle(side)));
        let (pair, budget) = (self.pair_at(&centre), self.budget);
        let size = (0..4).map(|v| cell[v].width() / self.wide[v].width()).fold(0.0, f64::max);
        if size < SHORTEST / 16.0 || self.contacts.is_in_overlap(&cell) {
            return Ok(());
        }
        let order = (size.to_bits() >> 52) as i32;
        if self.contacts.look((pair, 5, 0, order), budget)? > MOST_BOXES {
            return Ok(());
        }
        for axis in [4, 0, 1, 2, 3] {
            if axis < 4 && (self.contacts.is_final || self.contacts.overlaps.iter().any(|overlap| meet(overlap, &cell)))
            {
                break;
            }
            let value = match cell.get(axis) {
                Some(&side) => self
                    .breaks(axis, side)
                    .first()
                    .map_or_else(|| Rational::simplest_in(side, budget), |&x| Ok(x.into()))?,
                None => 0.into(),
            };
            let near = value.interval(budget)?;
            if self.contacts.look((pair, axis, near.lo.to_bits(), order), budget)? > MOST_LOOKS
                || self.contacts.failures.get(&(pair, axis)).is_some_and(|&count| count >= MOST_FAILURES)
            {
                continue;
            }
            let is_proven = if axis == 4 {
                self.seek_overlap(&cell)?
            } else {
                let mut start = centre;
                // Off the middle, where a knot may be.
                start[axis ^ 1] = Interval::point(cell[axis ^ 1].lo + 0.462_713_59 * cell[axis ^ 1].width());
                start[axis] = Interval::point(near.lo);
                let Some((view, point)) = self.suspect(1 - axis / 2, start, &cell)? else { continue };
                if self.contacts.meets_tube(&point) {
                    continue;
                }
                let found = self.follow(Line { axis, value, near, dropped: view.up }, point);
                self.line = None;
                Some(found?)
            };
            if is_proven == Some(false) {
                *self.contacts.failures.entry((pair, axis)).or_default() += 1;
            }
        }
        Ok(())
    }
}
