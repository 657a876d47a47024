//! Questions about topology, and pictures of their results.

use super::questions::ask;
use crate::context::Context;
use crate::error::Result;
use crate::function::{Bounds, Function};
use crate::solve::exclusion::Boxes;
use crate::topology::half_branches::HalfBranches;
use crate::topology::mesh::Mesh;
use crate::topology::{obj, ply, svg};

/// A graph that is isotopic to the curve `f = 0` in a closed box, and lies within the
/// [tolerance](Context::set_mesh_tolerance) of it. There is one component fewer than variables.
///
/// A polynomial in two variables may have an unbounded box, and is then drawn in one that holds all of its topology.
/// Check [`Mesh::is_whole`]; and but for a plane polynomial or spline, [`Mesh::is_proven`].
pub fn curve(ctx: &mut Context, f: &Function, bounds: Bounds) -> Result<Mesh> {
    let tolerance = ctx.mesh_tolerance;
    ask(ctx, |work| work.curve(f, bounds, tolerance))
}

/// A mesh of triangles that is isotopic to the surface `f = 0` in a closed, finite box, and lies within the
/// [tolerance](Context::set_mesh_tolerance) of it. `f` has one component and three variables.
///
/// Check [`Mesh::is_proven`] and [`Mesh::is_whole`].
pub fn surface(ctx: &mut Context, f: &Function, bounds: Bounds) -> Result<Mesh> {
    let tolerance = ctx.mesh_tolerance;
    ask(ctx, |work| work.surface(f, bounds, tolerance))
}

/// The half-branches of a plane curve at a point, by Khimshiashvili's formula, and the sign of `g` on them. The box is
/// that point, or holds exactly one singular point. Both functions are polynomials or splines; `None` stands for zero.
pub fn half_branches(ctx: &mut Context, f: &Function, g: Option<&Function>, bounds: Bounds) -> Result<HalfBranches> {
    ask(ctx, |work| work.half_branches(f, g, bounds))
}

impl Mesh {
    /// A picture of a plane curve, with axes, a colour for each component, and marks on singular and unproven points.
    pub fn svg(&self, ctx: &mut Context, title: &str) -> Result<String> {
        ctx.call(|_, budget| svg::of_mesh(self, title, budget))
    }

    /// The triangles, polylines and lone points in Wavefront's OBJ format, in a group for each component. A corner
    /// whose vertex has no [normal](Self::normals) gets that of its triangle.
    pub fn obj(&self, ctx: &mut Context, title: &str) -> Result<String> {
        ctx.call(|_, budget| obj::of_mesh(self, title, budget))
    }

    /// The vertices, with their normals, flags and components, and the triangles and edges in Stanford's PLY format, as
    /// ASCII. The title is escaped, and cut to 480 characters.
    pub fn ply(&self, ctx: &mut Context, title: &str) -> Result<String> {
        ctx.call(|_, budget| ply::of_mesh(self, title, budget))
    }
}

impl Boxes {
    /// A picture of boxes in the plane, with axes.
    pub fn svg(&self, ctx: &mut Context, title: &str) -> Result<String> {
        ctx.call(|_, budget| svg::of_cover(self, title, budget))
    }
}
