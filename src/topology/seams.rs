//! Joins the curves in the cells of a spline along the knots between them.

use std::collections::{BTreeMap, BTreeSet};

use super::field::Vector;
use super::graph::{Anchor, Classes, Edge, Graph};
use super::mesh::Mesh;
use super::sweep::grouped;
use super::tolerance::Tolerance;
use crate::algebra::point::roots_of;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;
use crate::univariate::algebraic::Algebraic;

/// An axis, and the bits of a coordinate on it.
type Knot = (usize, u64);

pub(super) struct Seams<'a> {
    /// All cells, not joined yet.
    graph: Graph,
    /// In the plane: the vertices on each line of knots, with their exact places along it.
    lines: BTreeMap<Knot, Vec<(Algebraic, usize)>>,
    /// In space: the vertices on each plane of knots, each with whether it is on no other face of its cell.
    planes: BTreeMap<Knot, Vec<(usize, bool)>>,
    tolerance: Tolerance,
    budget: &'a Budget<'a>,
}

impl<'a> Seams<'a> {
    pub fn new(cell: &[Interval], tolerance: Tolerance, budget: &'a Budget<'a>) -> Self {
        Self { graph: Graph::new(cell), lines: BTreeMap::new(), planes: BTreeMap::new(), tolerance, budget }
    }

    fn is_outer(&self, v: usize, x: f64) -> bool {
        x == self.graph.cell[v].lo || x == self.graph.cell[v].hi
    }

    fn exact(&self, anchor: Anchor, p: &Multi) -> Result<[Algebraic; 2]> {
        let near = match anchor {
            Anchor::Exact(coordinates) => return Ok(coordinates),
            Anchor::Within(near) => near,
        };
        let fixed = usize::from(near[0].lo < near[0].hi);
        let side = p.at(fixed, &near[fixed].lo.into(), self.budget)?.to_dense(self.budget)?;
        let root = roots_of(side, near[1 - fixed], self.budget)?.pop().expect("the crossing");
        let end = Algebraic::Exact(near[fixed].lo.into());
        Ok(if fixed == 0 { [end, root] } else { [root, end] })
    }

    /// Takes the curve of one cell, whose first equation is `p`.
    pub fn add(&mut self, own: Graph, p: &Multi) -> Result<()> {
        let (offset, n) = (self.graph.flags.len(), own.cell.len());
        let ends = || own.cell.iter().enumerate().flat_map(|(v, side)| [(v, side.lo), (v, side.hi)]);
        self.graph.points.extend(&own.points);
        self.graph.flags.extend(own.flags.iter().map(|flags| flags & !Mesh::BOUNDARY));
        self.graph.edges.extend(own.edges.iter().map(|edge| Edge { ends: edge.ends.map(|v| v + offset), ..*edge }));
        self.graph.regions.extend(&own.regions);
        self.graph.is_whole &= own.is_whole;
        for (vertex, anchor) in own.anchors.iter().filter(|_| n == 2) {
            self.budget.keep(2000)?;
            let coordinates = self.exact(anchor.clone(), p)?;
            for (v, x) in ends().filter(|&(v, x)| coordinates[v].exact() == Some(&x.into())) {
                if self.is_outer(v, x) {
                    self.graph.flags[offset + vertex] |= Mesh::BOUNDARY;
                }
                let line = self.lines.entry((v, (x + 0.0).to_bits())).or_default();
                line.push((coordinates[1 - v].clone(), offset + vertex));
            }
        }
        for vertex in (0..own.flags.len()).filter(|&vertex| n > 2 && own.flags[vertex] & Mesh::BOUNDARY != 0) {
            let is_near = |&(v, x): &(usize, f64)| (own.point(vertex)[v] - x).abs() <= 4.0 * self.tolerance.accuracy(x);
            let faces = Vector::from_iter(ends().filter(is_near));
            for &(v, x) in &faces {
                if self.is_outer(v, x) {
                    self.graph.flags[offset + vertex] |= Mesh::BOUNDARY;
                } else {
                    self.planes.entry((v, (x + 0.0).to_bits())).or_default().push((offset + vertex, faces.len() == 1));
                }
            }
        }
        Ok(())
    }

    /// Equal points become one. An edge along a line is cut at every point of the line, and is listed once.
    fn join_lines(&mut self, classes: &mut Classes) -> Result<()> {
        let (mut ranks, mut rows) = (BTreeMap::<usize, Vector<(usize, usize)>>::new(), Vec::new());
        for ((axis, _), vertices) in std::mem::take(&mut self.lines) {
            let groups = grouped(vertices, self.budget)?;
            for (rank, (_, group)) in groups.iter().enumerate() {
                for &vertex in group {
                    classes.join(group[0], vertex);
                    ranks.entry(vertex).or_default().push((rows.len(), rank));
                }
            }
            rows.push((axis, Vec::from_iter(groups.iter().map(|(_, group)| group[0]))));
        }
        let mut steps = BTreeSet::new();
        self.graph.edges.retain(|edge| {
            let [Some(from), Some(to)] = edge.ends.map(|end| ranks.get(&end)) else { return true };
            let mut level = from.iter().filter(|place| edge.rise.is_level(rows[place.0].0));
            let along = level.find_map(|&(row, a)| Some((row, a, to.iter().find(|place| place.0 == row)?.1)));
            along.inspect(|&(row, a, b)| steps.extend((a.min(b)..a.max(b)).map(|rank| (row, rank)))).is_none()
        });
        steps.into_iter().try_for_each(|(row, rank)| {
            let (axis, vertices) = &rows[row];
            let rise = (0..2).map(|v| (v != *axis).cmp(&false)).collect();
            self.graph.edge([vertices[rank], vertices[rank + 1]], rise, self.budget)
        })
    }

    /// Across a knot at which the spline is continuous, both cells have the same zeros. So a vertex is that of the
    /// other cell, if no third is near enough to be it. What is not a plain crossing is left unproven.
    fn join_planes(&mut self, classes: &mut Classes, is_continuous: bool) -> Result<()> {
        let valences = self.graph.valences();
        for vertices in std::mem::take(&mut self.planes).into_values() {
            for &(vertex, is_plain) in &vertices {
                self.budget.spend(20 * vertices.len())?;
                let is_near = |other: &&(usize, bool)| {
                    let mut pairs = self.graph.point(vertex).iter().zip(self.graph.point(other.0));
                    other.0 != vertex && pairs.all(|(x, y)| (x - y).abs() <= 4.0 * self.tolerance.accuracy(*x))
                };
                let near = Vector::from_iter(vertices.iter().filter(is_near).map(|other| other.0));
                near.iter().for_each(|&other| classes.join(vertex, other));
                if !(is_continuous && is_plain && near.len() == 1 && valences[vertex] == 1) {
                    self.graph.flags[vertex] |= Mesh::UNPROVEN;
                }
            }
        }
        Ok(())
    }

    /// A point on a knot is singular if it is so in one cell, or if the curve does not simply pass through it.
    pub fn finish(mut self, is_continuous: bool) -> Result<Graph> {
        let (mut classes, budget) = (Classes::new(self.graph.flags.len()), self.budget);
        let is_seam = Vec::from_iter(self.lines.values().flatten().map(|entry| entry.1));
        self.join_lines(&mut classes)?;
        self.join_planes(&mut classes, is_continuous)?;
        let ((indices, _), old) = (classes.numbered(), self.graph);
        let mut graph = Graph { is_whole: old.is_whole, regions: old.regions.clone(), ..Graph::new(&old.cell) };
        for (vertex, &index) in indices.iter().enumerate() {
            if index == graph.flags.len() {
                graph.vertex(old.point(vertex).iter().copied(), 0, budget)?;
            }
            graph.flags[index] |= old.flags[vertex];
        }
        let edges = old.edges.iter().map(|edge| Edge { ends: edge.ends.map(|end| indices[end]), ..*edge });
        graph.edges = edges.filter(|edge| edge.ends[0] != edge.ends[1]).collect();
        let valences = graph.valences();
        for vertex in is_seam.into_iter().map(|vertex| indices[vertex]) {
            if valences[vertex] > 2 || valences[vertex] < 2 && graph.flags[vertex] & Mesh::BOUNDARY == 0 {
                graph.flags[vertex] |= Mesh::SINGULAR;
            }
        }
        Ok(graph)
    }
}
