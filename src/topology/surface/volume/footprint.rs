//! The zeros of a function on a rectangle in a face of the box, where doubles cannot tell them.

use std::cmp::Ordering;
use std::collections::btree_map::{BTreeMap, Entry};

use crate::algebra::gcd::square_free_part;
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;
use crate::topology::graph::{Classes, Graph, Rise};
use crate::topology::mesh::Mesh;
use crate::topology::seams::Seams;
use crate::topology::surface::geometry::{Cell, Point};
use crate::topology::tolerance::Tolerance;

/// It may be a segment, or a point.
pub(in crate::topology::surface) type Rectangle = [Interval; 2];

/// An axis, and the bits of a level on it.
pub(super) type Plane = (usize, u64);

pub(super) fn cached<K: Ord, T>(known: &mut BTreeMap<K, T>, key: K, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    Ok(match known.entry(key) {
        Entry::Occupied(entry) => entry.into_mut(),
        Entry::Vacant(entry) => entry.insert(make()?),
    })
}

/// A rectangle across an axis. Its own axes are the next two in turn.
#[derive(Clone, Copy, Debug)]
pub(in crate::topology::surface) struct Floor {
    pub across: usize,
    pub level: f64,
    pub sides: Rectangle,
}

impl Floor {
    pub fn axes(&self) -> [usize; 2] {
        [1, 2].map(|turn| (self.across + turn) % 3)
    }

    pub(super) fn plane(&self) -> Plane {
        (self.across, self.level.to_bits())
    }

    pub(super) fn in_space<T: Copy>(&self, across: T, own: [T; 2]) -> [T; 3] {
        let mut all = [across, own[0], own[1]];
        all.rotate_right(self.across);
        all
    }

    pub fn point(&self, x: [f64; 2]) -> Point {
        self.in_space(self.level, x)
    }

    pub fn cell(&self) -> Cell {
        self.in_space(Interval::point(self.level), self.sides)
    }

    /// A polynomial in the plane with the zeros that one in space has on it, and no repeated factor. The memory
    /// stays charged.
    pub fn trace(&self, p: &Multi, budget: &Budget) -> Result<Multi> {
        let trace = p.at(self.across, &self.level.into(), budget)?.renamed(&self.axes().map(Some), budget)?;
        let trace = if trace.degree() == 0 { trace } else { budget.scope(|| square_free_part(&trace, budget))? };
        budget.keep(trace.bytes()).map(|()| trace)
    }
}

/// A proven graph of the zeros, whose rises tell which edges run along a side. Where it is not whole, the
/// function also vanishes on some of the regions between its edges: on the whole rectangle, if there is no vertex.
pub(in crate::topology::surface) struct Footprint {
    pub graph: Graph,
    /// How far an arc may be from its edge.
    pub error: f64,
}

impl Footprint {
    /// Of polynomials whose rectangles tile this one, and which agree where they meet.
    pub fn of_pieces(
        pieces: &[(&Multi, Rectangle)],
        sides: &Rectangle,
        tolerance: Tolerance,
        work: &mut Work,
    ) -> Result<Option<Self>> {
        let curve = |(p, sides): &(&Multi, Rectangle)| work.curve_in_box(std::slice::from_ref(p), sides, tolerance);
        let mut graphs = pieces.iter().map(curve).collect::<Result<Vec<_>>>()?;
        let graph = if pieces.len() == 1 {
            graphs.remove(0)
        } else {
            let mut seams = Seams::new(sides, tolerance, work.budget);
            graphs.into_iter().zip(pieces).try_for_each(|(graph, piece)| seams.add(graph, piece.0))?;
            seams.finish(true)?
        };
        Ok(graph.is_proven().then_some(Self { graph, error: tolerance.distance() }))
    }

    pub fn point(&self, vertex: usize) -> [f64; 2] {
        [0, 1].map(|k| self.graph.point(vertex)[k])
    }

    pub fn is_connected(&self) -> bool {
        let mut classes = Classes::new(self.graph.flags.len());
        self.graph.edges.iter().for_each(|edge| classes.join(edge.ends[0], edge.ends[1]));
        classes.numbered().1 == 1
    }

    /// Puts a zero into the first edge. It is within the error of that, and so are the new edges of the old one.
    pub fn split(&mut self, point: [f64; 2], is_on_side: bool, budget: &Budget) -> Result<()> {
        let (graph, flags) = (&mut self.graph, if is_on_side { Mesh::BOUNDARY } else { 0 });
        let middle = graph.vertex(point, flags, budget)?;
        let end = std::mem::replace(&mut graph.edges[0].ends[1], middle);
        self.error *= 2.0;
        graph.edge([middle, end], graph.edges[0].rise, budget)
    }
}

/// That of an edge of which only this is known: the axis, if any, on which it keeps its coordinate.
pub(in crate::topology::surface) fn rise(level: Option<usize>) -> Rise {
    (0..2).map(|k| if level == Some(k) { Ordering::Equal } else { Ordering::Greater }).collect()
}
