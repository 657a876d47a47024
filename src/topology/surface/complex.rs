//! A surface's vertices, triangles and curves as they are found.

use super::geometry::{Cell, Point, face_level};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::topology::graph::{Graph, Rise};
use crate::topology::mesh::Mesh;
use crate::topology::tolerance::Tolerance;

/// Three indices for each must be counted in 32 bits.
const MOST_TRIANGLES: usize = 1 << 29;
/// With their shares of the lists that double, of those that tidy them, and of the mesh.
const VERTEX_BYTES: usize = 240;
const TRIANGLE_BYTES: usize = 200;

#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub at: Point,
    /// Zero until it is [found](Complex::find_normals), and where there is none.
    pub normal: Point,
    /// But for that of the boundary.
    pub flags: i32,
    /// A bit for each face of the box that the true point is on.
    pub faces: u8,
    /// It stands for a region; or a singular curve is more singular at it, even if its sheets do not show that.
    pub is_pinned: bool,
}

/// A triangle or an edge. Each of its points is within `error` of the zero set; and each zero is within `error` of some
/// simplex. The errors of the vertices come on top of that.
#[derive(Clone, Copy, Debug)]
pub(super) struct Simplex<const N: usize> {
    pub corners: [u32; N],
    pub error: f64,
}

/// An edge or a triangle has all its vertices on one face of the box only if it stands for zeros on that face.
#[derive(Debug)]
pub(super) struct Complex {
    pub cell: Cell,
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<Simplex<3>>,
    /// The singular curves, and those without triangles.
    pub edges: Vec<Simplex<2>>,
    /// See [`Mesh::regions`].
    pub regions: Vec<f64>,
    /// See [`Mesh::is_whole`].
    pub is_whole: bool,
    /// Whether it has far more triangles than the tolerance needs.
    pub is_crowded: bool,
}

impl Complex {
    pub fn new(cell: &Cell) -> Self {
        let (vertices, triangles, edges, regions) = Default::default();
        Self { cell: *cell, vertices, triangles, edges, regions, is_whole: true, is_crowded: false }
    }

    pub fn bytes(&self) -> usize {
        self.vertices.len() * VERTEX_BYTES + (self.triangles.len() + self.edges.len()) * TRIANGLE_BYTES
    }

    /// Its memory stays charged, as does that of a triangle or an edge.
    pub fn vertex(&mut self, mut at: Point, flags: i32, faces: u8, budget: &Budget) -> Result<u32> {
        budget.keep(VERTEX_BYTES)?;
        for face in (0..6).filter(|face| faces >> face & 1 == 1) {
            at[face / 2] = face_level(&self.cell, face);
        }
        let at = [0, 1, 2].map(|v| at[v].clamp(self.cell[v].lo, self.cell[v].hi) + 0.0);
        self.vertices.push(Vertex { at, normal: [0.0; 3], flags, faces, is_pinned: false });
        self.check_size().map(|()| self.vertices.len() as u32 - 1)
    }

    pub fn triangle(&mut self, corners: [u32; 3], error: f64, budget: &Budget) -> Result<()> {
        budget.keep(TRIANGLE_BYTES)?;
        self.triangles.push(Simplex { corners, error });
        self.check_size()
    }

    pub fn edge(&mut self, corners: [u32; 2], error: f64, budget: &Budget) -> Result<()> {
        budget.keep(TRIANGLE_BYTES)?;
        self.edges.push(Simplex { corners, error });
        self.check_size()
    }

    fn check_size(&self) -> Result<()> {
        if self.vertices.len().max(self.triangles.len() + self.edges.len()) > MOST_TRIANGLES {
            return Err(Error::Limit(format!("the mesh has more triangles than the limit of {MOST_TRIANGLES}")));
        }
        Ok(())
    }

    pub fn points<const N: usize>(&self, corners: [u32; N]) -> [Point; N] {
        corners.map(|v| self.vertices[v as usize].at)
    }

    pub fn is_proven(&self) -> bool {
        self.vertices.iter().all(|vertex| vertex.flags & Mesh::UNPROVEN == 0)
    }

    pub fn finish(self, tolerance: Tolerance, budget: &Budget) -> Result<Mesh> {
        let mut graph = Graph { has_turns: false, is_whole: self.is_whole, ..Graph::new(&self.cell) };
        // A singular curve goes on through its vertices, so those get their flag once it is cut into polylines.
        let flags = |vertex: &Vertex| vertex.flags | if vertex.faces == 0 { 0 } else { Mesh::BOUNDARY };
        graph.points = self.vertices.iter().flat_map(|vertex| vertex.at).collect();
        graph.flags = self.vertices.iter().map(|vertex| flags(vertex) & !Mesh::SINGULAR).collect();
        graph.triangles = self.triangles.iter().map(|triangle| triangle.corners.map(|v| v as i32)).collect();
        for edge in &self.edges {
            graph.edge(edge.corners.map(|v| v as usize), Rise::default(), budget)?;
        }
        let normals = Some(self.vertices.iter().flat_map(|vertex| vertex.normal).collect());
        let mesh = graph.finish(tolerance, budget)?;
        Ok(Mesh { flags: self.vertices.iter().map(flags).collect(), normals, regions: self.regions, ..mesh })
    }
}
