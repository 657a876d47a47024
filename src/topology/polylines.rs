//! From a graph to a [`Mesh`]: its turns, its polylines and its components.

use std::collections::HashSet;

use smallvec::SmallVec;

use super::field::Vector;
use super::graph::{Classes, Edge, Graph, Rise};
use super::mesh::Mesh;
use super::tolerance::Tolerance;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::corners;

/// Vertices in a row, and the rise from each to the next.
#[derive(Default)]
struct Chain {
    vertices: Vec<usize>,
    rises: Vec<Rise>,
}

impl Graph {
    /// Halves each edge that repeats another. Only arcs that stay within rounding of their chord give such a pair.
    fn separate_twins(&mut self, budget: &Budget) -> Result<()> {
        let mut seen = HashSet::with_capacity(self.edges.len());
        for k in 0..self.edges.len() {
            budget.spend(30)?;
            let Edge { ends: [a, b], rise } = self.edges[k];
            if !seen.insert((a.min(b) as u64) << 32 | a.max(b) as u64) {
                let middle = Vector::from_iter(self.point(a).iter().zip(self.point(b)).map(|(p, q)| p.midpoint(*q)));
                let middle = self.vertex(middle, (self.flags[a] | self.flags[b]) & Mesh::UNPROVEN, budget)?;
                self.edges[k].ends[1] = middle;
                self.edge([middle, b], rise, budget)?;
            }
        }
        Ok(())
    }

    /// The paths between the vertices at which the curve does not simply go on, and then the closed ones.
    fn chains(&self, valences: &[usize], budget: &Budget) -> Result<Vec<Chain>> {
        let mut starts = Vec::from_iter(valences.iter().scan(0, |sum, valence| {
            *sum += valence;
            Some(*sum)
        }));
        let mut incident = vec![0; 2 * self.edges.len()];
        for (k, v) in self.edges.iter().enumerate().flat_map(|(k, edge)| edge.ends.map(|v| (k, v))) {
            starts[v] -= 1;
            incident[starts[v]] = k;
        }
        let around = |v: usize| &incident[starts[v]..][..valences[v]];
        let is_stop = |v: usize| valences[v] != 2 || self.flags[v] & (Mesh::SINGULAR | Mesh::UNPROVEN) != 0;
        let (mut is_used, mut chains) = (vec![false; self.edges.len()], Vec::new());
        for first in (0..valences.len()).filter(|&v| is_stop(v)).chain(0..valences.len()) {
            for &edge in around(first) {
                let (mut chain, mut here, mut next) = (Chain::default(), first, Some(edge).filter(|&k| !is_used[k]));
                while let Some(k) = next {
                    budget.spend(30)?;
                    let Edge { ends: [a, b], rise } = self.edges[k];
                    is_used[k] = true;
                    chain.vertices.push(here);
                    chain.rises.push(if here == a { rise } else { rise.reversed() });
                    here = a + b - here;
                    next = around(here).iter().copied().find(|&k| !is_used[k] && !is_stop(here));
                }
                if !chain.rises.is_empty() {
                    chain.vertices.push(here);
                    chains.push(chain);
                }
            }
        }
        Ok(chains)
    }

    /// Flags the vertices at which a coordinate turns back. A chain that is closed is made to start at one.
    fn flag_turns(&mut self, Chain { vertices, rises }: &mut Chain, is_closed: bool) {
        let mut last = rises.iter().filter(|_| is_closed).fold(Rise::default(), |last, &rise| last.then(rise));
        let is_unproven = [0, rises.len()].map(|k| self.flags[vertices[k]] & Mesh::UNPROVEN != 0);
        for (k, &rise) in rises.iter().enumerate() {
            if rise.opposes(last) {
                let is_rough = is_unproven[0] && k == 1 || is_unproven[1] && k + 1 == rises.len();
                self.flags[vertices[k]] |= if is_rough { Mesh::UNPROVEN } else { Mesh::CRITICAL };
            }
            last = last.then(rise);
        }
        if is_closed {
            vertices.pop();
            let first = vertices.iter().position(|&v| self.flags[v] & Mesh::CRITICAL != 0).unwrap_or(0);
            vertices.rotate_left(first);
            vertices.push(vertices[0]);
        }
    }

    /// Takes out what rounding has left against the direction of a monotone path. The running maximum of numbers within
    /// some distance of a rising sequence is within that distance too. More than rounding can only come
    /// from many edges of unknown direction, and is left unproven.
    fn straighten(&mut self, path: &[usize], tolerance: Tolerance) {
        let n = self.cell.len();
        for v in 0..n {
            let end = self.points[path[path.len() - 1] * n + v];
            for pair in path.windows(2) {
                let (before, x) = (self.points[pair[0] * n + v], &mut self.points[pair[1] * n + v]);
                let moved = x.clamp(before.min(end), before.max(end));
                if (moved - *x).abs() <= 2.0 * tolerance.accuracy(*x) {
                    *x = moved;
                } else {
                    self.flags[pair[1]] |= Mesh::UNPROVEN;
                }
            }
        }
    }

    /// With the sides of the triangles.
    fn distinct_edges(&self, budget: &Budget) -> Result<usize> {
        if self.triangles.is_empty() {
            return Ok(self.edges.len());
        }
        let sides = self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let (mut higher, mut count) = (vec![SmallVec::<[i32; 6]>::new(); self.flags.len()], 0);
        for [a, b] in sides.chain(self.edges.iter().map(|edge| edge.ends.map(|v| v as i32))) {
            let known = &mut higher[a.min(b) as usize];
            budget.spend(10 + known.len())?;
            if !known.contains(&a.max(b)) {
                known.push(a.max(b));
                count += 1;
            }
        }
        Ok(count)
    }

    pub fn finish(mut self, tolerance: Tolerance, budget: &Budget) -> Result<Mesh> {
        self.separate_twins(budget)?;
        let (valences, mut classes) = (self.valences(), Classes::new(self.flags.len()));
        self.edges.iter().for_each(|edge| classes.join(edge.ends[0], edge.ends[1]));
        for &[a, b, c] in &self.triangles {
            budget.spend(30)?;
            [b, c].into_iter().for_each(|other| classes.join(a as usize, other as usize));
        }
        let (components, component_count) = classes.numbered();
        let mut chains = self.chains(&valences, budget)?;
        chains.sort_by_key(|chain| components[chain.vertices[0]]);
        let (mut polyline_starts, mut polyline_vertices, mut edges) = (vec![0], Vec::new(), Vec::new());
        for mut chain in chains {
            budget.spend(40 * chain.rises.len())?;
            let first = chain.vertices[0];
            let is_closed = valences[first] == 2 && self.flags[first] & (Mesh::SINGULAR | Mesh::UNPROVEN) == 0;
            self.flag_turns(&mut chain, is_closed);
            let (path, mut start) = (chain.vertices, 0);
            for k in 1..path.len() {
                let flags = |k: usize| self.flags[path[k]];
                // A stretch along the boundary is not cut at each of its vertices.
                let is_end = k + 1 == path.len() || flags(k) & !(flags(k - 1) & flags(k + 1) & Mesh::BOUNDARY) != 0;
                edges.push([path[k - 1] as i32, path[k] as i32]);
                if is_end {
                    if self.has_turns {
                        self.straighten(&path[start..=k], tolerance);
                    }
                    polyline_vertices.extend(path[start..=k].iter().map(|&v| v as i32));
                    polyline_starts.push(polyline_vertices.len() as i32);
                    start = k;
                }
            }
        }
        let cells = self.flags.len() + self.triangles.len();
        let euler_characteristic = (cells as i64 - self.distinct_edges(budget)? as i64) as i32;
        budget.spend(30 * self.triangles.len())?;
        self.triangles.sort_by_key(|triangle| components[triangle[0] as usize]);
        let narrowed = |values: Vec<usize>| values.into_iter().map(|value| value as i32).collect();
        Ok(Mesh {
            corners: corners(&self.cell),
            vertices: self.points,
            points: None,
            flags: self.flags,
            half_branches: narrowed(valences),
            components: narrowed(components),
            component_count,
            euler_characteristic,
            edges,
            triangles: self.triangles,
            normals: None,
            polyline_starts,
            polyline_vertices,
            regions: self.regions,
            is_whole: self.is_whole,
        })
    }
}
