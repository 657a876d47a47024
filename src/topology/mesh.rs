//! The result of a question about topology.

use crate::error::{Result, require};

/// A simplicial complex that is isotopic to a zero set in a box, and is a drawing of it.
///
/// Its connectivity is exact, even where vertices round to the same doubles. Indices count from 0.
#[derive(Clone, Debug)]
pub struct Mesh {
    pub(super) corners: Vec<f64>,
    pub(super) vertices: Vec<f64>,
    /// For two surfaces, whose vertices are parameters.
    pub(super) points: Option<Vec<f64>>,
    pub(super) flags: Vec<i32>,
    pub(super) half_branches: Vec<i32>,
    pub(super) components: Vec<i32>,
    pub(super) component_count: usize,
    pub(super) euler_characteristic: i32,
    pub(super) edges: Vec<[i32; 2]>,
    pub(super) triangles: Vec<[i32; 3]>,
    /// For a surface.
    pub(super) normals: Option<Vec<f64>>,
    pub(crate) polyline_starts: Vec<i32>,
    pub(crate) polyline_vertices: Vec<i32>,
    pub(crate) regions: Vec<f64>,
    pub(super) is_whole: bool,
}

impl Mesh {
    /// The flag of a point at which the reduced complex curve or surface is singular.
    pub const SINGULAR: i32 = 1;
    /// The flag of a point on the boundary of the box.
    pub const BOUNDARY: i32 = 2;
    /// The flag of a point that is not singular, and at which a coordinate turns back along the curve.
    pub const CRITICAL: i32 = 4;
    /// The flag of a vertex that stands for a region in which nothing is proven, or at which a polyline is in doubt.
    pub const UNPROVEN: i32 = 8;

    /// The number of coordinates of a vertex.
    pub fn dimension(&self) -> usize {
        self.corners.len() / 2
    }

    /// The lower corner of the box, then the upper.
    pub fn corners(&self) -> &[f64] {
        &self.corners
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.flags.len()
    }

    /// The coordinates of each vertex in turn: unless it is unproven, within 1e-12 of a zero, relative to a size above
    /// 1.
    pub fn vertices(&self) -> &[f64] {
        &self.vertices
    }

    /// For the intersection of two surfaces, the three coordinates in space of each vertex in turn.
    pub fn points(&self) -> Option<&[f64]> {
        self.points.as_deref()
    }

    /// For each vertex, the sum of its flags.
    pub fn vertex_flags(&self) -> &[i32] {
        &self.flags
    }

    /// For each vertex, the half-branches that leave it within the box, which is its number of edges.
    pub fn half_branches(&self) -> &[i32] {
        &self.half_branches
    }

    /// For each vertex, the index of its connected component.
    pub fn vertex_components(&self) -> &[i32] {
        &self.components
    }

    /// The segments of a curve. For a surface, those of its singular curves and of those that bound no triangle.
    pub fn edges(&self) -> &[[i32; 2]] {
        &self.edges
    }

    /// The triangles of a surface, component by component. They run anticlockwise, seen from the positive side of a
    /// sheet across which the function changes sign, and from any one side of a sheet across which it does not.
    pub fn triangles(&self) -> &[[i32; 3]] {
        &self.triangles
    }

    /// For a surface, the unit normal at each vertex in turn, on the side that the triangles face. It is zero at a
    /// singular vertex, and at one without triangles.
    pub fn normals(&self) -> Option<&[f64]> {
        self.normals.as_deref()
    }

    /// The number of connected components.
    pub fn component_count(&self) -> usize {
        self.component_count
    }

    /// Vertices minus edges plus triangles, where the sides of triangles count as edges.
    pub fn euler_characteristic(&self) -> i32 {
        self.euler_characteristic
    }

    /// Paths that hold every edge once. Each runs between flagged vertices. Where the curve goes on through a vertex
    /// that is only critical or on the boundary, the next one starts there. Those of a [curve](crate::curve) are
    /// monotone in every coordinate; those of two surfaces are not, and a loop with no flag ends where it starts.
    pub fn polylines(&self) -> impl ExactSizeIterator<Item = &[i32]> {
        self.polyline_starts.windows(2).map(|ends| &self.polyline_vertices[ends[0] as usize..ends[1] as usize])
    }

    /// The boxes in which zeros may be missing from the mesh, each as its lower corner and then its upper. The centre
    /// of each is an [unproven](Self::UNPROVEN) vertex.
    pub fn regions(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.regions.chunks(self.corners.len())
    }

    /// Whether no vertex is [unproven](Self::UNPROVEN).
    pub fn is_proven(&self) -> bool {
        self.flags.iter().all(|flags| flags & Self::UNPROVEN == 0)
    }

    /// False if the function is proven to vanish on a whole cell, or the two surfaces to share a factor with infinitely
    /// many points in the box; the mesh is then that of the rest. False too if two parametric surfaces are proven to
    /// overlap; unproven vertices then mark where.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    pub(super) fn vertex(&self, index: usize) -> &[f64] {
        &self.vertices[index * self.dimension()..][..self.dimension()]
    }

    /// Where a file in this format puts each vertex in space.
    pub(super) fn places(&self, format: &str) -> Result<impl Fn(usize) -> [f64; 3]> {
        let (points, n) = self.points().map_or((self.vertices(), self.dimension()), |points| (points, 3));
        require!(n <= 3, "{format} is for two or three variables, but there are {n}");
        Ok(move |vertex: usize| [0, 1, 2].map(|v| if v < n { points[n * vertex + v] } else { 0.0 }))
    }
}
