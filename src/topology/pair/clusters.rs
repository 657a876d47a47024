//! The cells that resisted. Those that touch form a cluster, which is a [cone](super::cone) or is flagged.

use std::collections::BTreeMap;

use super::drawing::Drawing;
use super::quad::{Quad, middle};
use crate::error::Result;
use crate::number::interval::meet;
use crate::topology::graph::{Classes, Rise};
use crate::topology::mesh::Mesh;

/// The cells share a vertex in each box of a grid with so many steps along each axis.
const STEPS: f64 = 256.0;
/// The clusters that may be tried in vain.
const MOST_FAILURES: usize = 64;

/// The hull of some cells, and the spots on their boundaries.
type Region = (Quad, Vec<usize>);

fn hull(a: Quad, b: Quad) -> Quad {
    [0, 1, 2, 3].map(|v| a[v].hull(b[v]))
}

impl Drawing<'_, '_> {
    /// With the edges of a forest that joins those that touch.
    fn regions(&self) -> Result<(Vec<Region>, Vec<[usize; 2]>, Classes)> {
        let (wide, budget, mut grid) = (self.gap.wide, self.gap.budget, BTreeMap::<[i64; 4], Region>::new());
        let _memory = budget.charge_each(self.unproven.len(), 3 * size_of::<Region>())?;
        for (cell, spots) in &self.unproven {
            budget.spend(300)?;
            let slot = [0, 1, 2, 3].map(|v| ((middle(cell[v]) - wide[v].lo) / wide[v].width() * STEPS + 0.371) as i64);
            let region = grid.entry(slot).or_insert((*cell, Vec::new()));
            region.0 = hull(region.0, *cell);
            region.1.extend(spots);
        }
        let mut regions = Vec::from_iter(grid.into_values());
        let spread = |v: usize| regions.iter().map(|region| region.0[v].width() / wide[v].width()).sum::<f64>();
        let axis = (0..4).max_by(|&v, &w| spread(v).total_cmp(&spread(w))).expect("four");
        regions.sort_by(|a, b| a.0[axis].lo.total_cmp(&b.0[axis].lo));
        let (mut classes, mut forest) = (Classes::new(regions.len()), Vec::new());
        for (k, (cell, _)) in regions.iter().enumerate() {
            for (j, (other, _)) in
                regions.iter().enumerate().skip(k + 1).take_while(|(_, other)| other.0[axis].lo <= cell[axis].hi)
            {
                budget.spend(5)?;
                if meet(cell, other) && classes.find(k) != classes.find(j) {
                    classes.join(k, j);
                    forest.push([k, j]);
                }
            }
        }
        Ok((regions, forest, classes))
    }

    /// Takes out the cells around the points at which the surfaces are proven to touch.
    pub fn find_cones(&mut self) -> Result<()> {
        let ((regions, _, mut classes), mut clusters) = (self.regions()?, BTreeMap::<usize, Quad>::new());
        for (k, (cell, _)) in regions.into_iter().enumerate() {
            clusters.entry(classes.find(k)).and_modify(|all| *all = hull(*all, cell)).or_insert(cell);
        }
        let mut failures = 0;
        for cluster in clusters.into_values() {
            if failures == MOST_FAILURES || self.cones.iter().any(|(cone, _)| meet(&cone.cell, &cluster)) {
                continue;
            }
            let cone = self.gap.cone(&cluster, self.tolerance / 8.0)?;
            let Some(cone) = cone.filter(|cone| self.cones.iter().all(|(other, _)| !meet(&cone.cell, &other.cell)))
            else {
                failures += 1;
                continue;
            };
            let is_on_boundary = (0..4).any(|v| self.gap.is_bound(v, cone.apex[v]));
            let flags = i32::from(cone.is_singular) * Mesh::SINGULAR + i32::from(is_on_boundary) * Mesh::BOUNDARY;
            let vertex = self.graph.vertex(cone.apex, flags, self.gap.budget)?;
            self.gap.budget.spend(20 * self.unproven.len())?;
            self.unproven.retain(|(cell, _)| !cone.contains(cell));
            self.cones.push((cone, vertex));
        }
        Ok(())
    }

    /// Gives each region a vertex, and joins it to the arcs that end there and to the regions that it touches.
    pub fn flag_unproven(&mut self) -> Result<()> {
        let ((regions, forest, _), first, budget) = (self.regions()?, self.graph.flags.len(), self.gap.budget);
        for (cell, spots) in regions {
            let hub = self.graph.region(&cell, budget)?;
            let mut vertices = Vec::from_iter(spots.iter().filter_map(|&spot| self.spots[spot].1));
            vertices.sort_unstable();
            vertices.dedup();
            vertices.into_iter().try_for_each(|vertex| self.graph.edge([vertex, hub], Rise::default(), budget))?;
        }
        forest.into_iter().try_for_each(|ends| self.graph.edge(ends.map(|k| first + k), Rise::default(), budget))?;
        // Each half-branch must leave its cone by one edge.
        let valences = self.graph.valences();
        for (_, apex) in self.cones.iter().filter(|(cone, apex)| valences[*apex] != cone.half_branches) {
            self.graph.flags[*apex] |= Mesh::UNPROVEN;
        }
        Ok(())
    }
}
