//! What stands in the graph for the cells that resisted.

use std::collections::BTreeMap;

use super::{Cell, Tracer};
use crate::error::Result;
use crate::number::interval::Interval;
use crate::topology::field::Vector;

impl Tracer<'_> {
    /// Gives the cells that resisted a vertex, which those within the tolerance of one another mostly share, and joins
    /// it to the arcs that end on them.
    pub(super) fn flag_unproven(&mut self) -> Result<()> {
        let mut regions: BTreeMap<Vector<i64>, (Vector<Interval>, Vec<usize>)> = BTreeMap::new();
        for Cell { sides, spots, .. } in std::mem::take(&mut self.unproven) {
            self.budget.spend(300)?;
            let (hull, vertices) = regions
                .entry(self.tolerance.slot(&sides, &self.graph.cell))
                .or_insert_with(|| (sides.clone(), Vec::new()));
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
