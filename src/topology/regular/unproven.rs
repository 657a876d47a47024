//! What stands in the graph for the cells that resisted.

use std::collections::BTreeMap;

use super::{Cell, Tracer};
use crate::error::Result;
use crate::number::interval::Interval;
use crate::topology::field::{Vector, centre};

impl Tracer<'_> {
    /// The place of a cell in a grid that is as fine as the drawing, and off the round numbers.
    pub(super) fn region(&self, cell: &[Interval]) -> Vector<i64> {
        let slot = |(x, side): (f64, &Interval)| ((x - side.lo) / self.tolerance.distance() * 2.0 + 0.371) as i64;
        centre(cell).into_iter().zip(&self.graph.cell).map(slot).collect()
    }

    /// Gives the cells that resisted a vertex, which those within the tolerance of one another mostly share, and joins
    /// it to the arcs that end on them.
    pub(super) fn flag_unproven(&mut self) -> Result<()> {
        let mut regions: BTreeMap<Vector<i64>, (Vector<Interval>, Vec<usize>)> = BTreeMap::new();
        for Cell { sides, spots, .. } in std::mem::take(&mut self.unproven) {
            self.budget.spend(300)?;
            let (hull, vertices) = regions.entry(self.region(&sides)).or_insert_with(|| (sides.clone(), Vec::new()));
            hull.iter_mut().zip(sides).for_each(|(side, other)| *side = side.hull(other));
            vertices.extend(spots.iter().filter_map(|&spot| self.spots[spot].1));
        }
        for (hull, mut vertices) in regions.into_values() {
            let hub = self.graph.region(&hull, self.budget)?;
            vertices.sort_unstable();
            vertices.dedup();
            vertices.into_iter().try_for_each(|vertex| self.graph.rough_edge([vertex, hub], self.budget))?;
        }
        Ok(())
    }
}
