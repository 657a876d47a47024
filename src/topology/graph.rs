//! A curve's vertices and edges as they are found.

use std::cmp::Ordering;

use super::field::{Vector, centre};
use super::mesh::Mesh;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::interval::{Interval, corners};
use crate::univariate::algebraic::Algebraic;

/// A polyline lists up to two indices for each edge, and all must fit into 32 bits.
const MOST_EDGES: usize = 1 << 29;
/// With its share of the mesh, and of lists that double.
const EDGE_BYTES: usize = 128;

/// The coordinates that grow along an edge, and those that fall, as bits. This is exact, which the doubles are not.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Rise {
    up: u8,
    down: u8,
}

impl FromIterator<Ordering> for Rise {
    fn from_iter<I: IntoIterator<Item = Ordering>>(signs: I) -> Self {
        signs.into_iter().enumerate().fold(Self::default(), |Self { up, down }, (v, sign)| Self {
            up: up | u8::from(sign.is_gt()) << v,
            down: down | u8::from(sign.is_lt()) << v,
        })
    }
}

impl Rise {
    pub fn reversed(self) -> Self {
        Self { up: self.down, down: self.up }
    }

    pub fn is_level(self, v: usize) -> bool {
        (self.up | self.down) >> v & 1 == 0
    }

    pub fn opposes(self, other: Self) -> bool {
        self.up & other.down | self.down & other.up != 0
    }

    /// The last direction of each coordinate, after one more edge.
    pub fn then(self, next: Self) -> Self {
        Self { up: self.up & !next.down | next.up, down: self.down & !next.up | next.down }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub ends: [usize; 2],
    pub rise: Rise,
}

/// Where a vertex on the boundary of a plane box is.
#[derive(Clone, Debug)]
pub(super) enum Anchor {
    /// A coordinate that is a bound of the box is [exact](Algebraic::exact).
    Exact([Algebraic; 2]),
    /// A part of a side that holds no other zero.
    Within(Vector<Interval>),
}

#[derive(Debug)]
pub(super) struct Graph {
    pub cell: Vec<Interval>,
    pub points: Vec<f64>,
    pub flags: Vec<i32>,
    pub edges: Vec<Edge>,
    /// Those of a surface.
    pub triangles: Vec<[i32; 3]>,
    pub anchors: Vec<(usize, Anchor)>,
    /// See [`Mesh::regions`].
    pub regions: Vec<f64>,
    /// See [`Mesh::is_whole`](super::mesh::Mesh::is_whole).
    pub is_whole: bool,
    /// Whether the rises are known, so that a coordinate turns back only at a vertex.
    pub has_turns: bool,
}

/// Disjoint sets of vertices, each named by its least.
pub(super) struct Classes(Vec<usize>);

impl Classes {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    pub fn find(&mut self, mut v: usize) -> usize {
        while self.0[v] != v {
            self.0[v] = self.0[self.0[v]];
            v = self.0[v];
        }
        v
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// The index of each vertex's set, in the order of their names, and the number of sets.
    pub fn numbered(mut self) -> (Vec<usize>, usize) {
        let (mut indices, mut count) = (Vec::with_capacity(self.0.len()), 0);
        for v in 0..self.0.len() {
            let name = self.find(v);
            indices.push(if name == v { count } else { indices[name] });
            count += usize::from(name == v);
        }
        (indices, count)
    }
}

impl Graph {
    pub fn new(cell: &[Interval]) -> Self {
        let (points, flags, edges, triangles, anchors, regions) = Default::default();
        Self { cell: cell.to_vec(), points, flags, edges, triangles, anchors, regions, is_whole: true, has_turns: true }
    }

    pub fn point(&self, vertex: usize) -> &[f64] {
        &self.points[vertex * self.cell.len()..][..self.cell.len()]
    }

    fn vertex_bytes(&self) -> usize {
        64 + 16 * self.cell.len()
    }

    pub fn bytes(&self) -> usize {
        self.flags.len() * self.vertex_bytes() + self.edges.len() * EDGE_BYTES + 16 * self.regions.len()
    }

    /// Its memory stays charged, with its share of the mesh.
    pub fn vertex(&mut self, point: impl IntoIterator<Item = f64>, flags: i32, budget: &Budget) -> Result<usize> {
        budget.keep(self.vertex_bytes())?;
        self.points.extend(point.into_iter().zip(&self.cell).map(|(x, side)| x.clamp(side.lo, side.hi) + 0.0));
        self.flags.push(flags);
        Ok(self.flags.len() - 1)
    }

    /// The vertex of a box in which nothing is proven.
    pub fn region(&mut self, sides: &[Interval], budget: &Budget) -> Result<usize> {
        let inside = Vector::from_iter(sides.iter().zip(&self.cell).map(|(side, bounds)| side.meet(*bounds)));
        budget.keep(32 * sides.len())?;
        self.regions.extend(corners(&inside));
        self.vertex(centre(&inside), Mesh::UNPROVEN, budget)
    }

    pub fn edge(&mut self, ends: [usize; 2], rise: Rise, budget: &Budget) -> Result<()> {
        if self.edges.len() >= MOST_EDGES {
            return Err(Error::Limit(format!("the mesh has more edges than the limit of {MOST_EDGES}")));
        }
        budget.keep(EDGE_BYTES)?;
        self.edges.push(Edge { ends, rise });
        budget.spend(50)
    }

    /// An edge whose rise is not known better than its doubles show it.
    pub fn rough_edge(&mut self, [a, b]: [usize; 2], budget: &Budget) -> Result<()> {
        let rise = self.point(b).iter().zip(self.point(a)).map(|(to, from)| to.total_cmp(from)).collect();
        self.edge([a, b], rise, budget)
    }

    pub fn is_proven(&self) -> bool {
        self.flags.iter().all(|flags| flags & Mesh::UNPROVEN == 0)
    }

    pub fn valences(&self) -> Vec<usize> {
        let mut valences = vec![0; self.flags.len()];
        self.edges.iter().flat_map(|edge| edge.ends).for_each(|v| valences[v] += 1);
        valences
    }

    /// The vertices that two edges leave in the same direction of some coordinate.
    pub fn turns(&self) -> Vec<usize> {
        let (mut arrivals, mut turns) = (vec![Rise::default(); self.flags.len()], Vec::new());
        for &Edge { ends: [a, b], rise } in &self.edges {
            for (v, leaving) in [(a, rise), (b, rise.reversed())] {
                turns.extend(std::mem::replace(&mut arrivals[v], leaving.reversed()).opposes(leaving).then_some(v));
            }
        }
        turns
    }
}
