//! Curves and surfaces, and their meshes.

use std::ffi::c_char;

use super::guard::{free, guard, guard_handle, zs_context};
use super::pointers::{self, bounds, required, write, write_text};
use super::status::{isolated_or_not, proven_or_not, zs_status};
use crate::{Function, Mesh};

/// A vertex at which the reduced complex curve or surface is singular.
pub const ZS_VERTEX_SINGULAR: i32 = 1;
/// A vertex on the boundary of the box.
pub const ZS_VERTEX_BOUNDARY: i32 = 2;
/// A vertex that is not singular, and at which a coordinate turns back along the curve. A surface has none.
pub const ZS_VERTEX_CRITICAL: i32 = 4;
/// A vertex that stands for a region in which nothing is proven, or at which a polyline is in doubt.
pub const ZS_VERTEX_UNPROVEN: i32 = 8;

/// For a mesh that flags where it is not whole.
pub(super) fn with_status(mesh: Mesh) -> (Mesh, zs_status) {
    let status = if mesh.is_whole() { proven_or_not(mesh.is_proven()) } else { isolated_or_not(false) };
    (mesh, status)
}

/// Finds a graph that is isotopic to the curve `f` = 0 in the closed box from `lo` to `hi`, and lies within the mesh
/// tolerance of it (by default 1/500 of the box's diagonal). `f` is polynomials, a spline or expressions, with one
/// component fewer than variables. A polynomial in two variables may have an unbounded box: it is then drawn in one
/// that holds all of its topology. Free the result with `zs_mesh_free`.
///
/// ZS_UNPROVEN says that some vertices have the flag ZS_VERTEX_UNPROVEN; a plane polynomial or spline never gives it.
/// Otherwise ZS_NOT_ISOLATED says that `f` vanishes on a whole cell, or that the two surfaces share a factor with
/// infinitely many points in the box. The mesh is then that of the rest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve(
    ctx: *mut zs_context,
    f: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    out: *mut *mut Mesh,
) -> zs_status {
    unsafe {
        guard_handle(ctx.as_ref(), out, |ctx| {
            let f = required(f, "f")?;
            let mesh = crate::curve(ctx, f, bounds(f, lo, hi)?)?;
            let status = if mesh.is_proven() { isolated_or_not(mesh.is_whole()) } else { proven_or_not(false) };
            Ok((mesh, status))
        })
    }
}

/// Finds a mesh of triangles that is isotopic to the surface `f` = 0 in the closed, finite box from `lo` to `hi`, and
/// lies within the mesh tolerance of it (by default 1/500 of the box's diagonal). `f` is a polynomial, a spline or an
/// expression in three variables. Singular points are flagged, and singular and bare curves are the mesh's edges. Free
/// the result with `zs_mesh_free`.
///
/// ZS_NOT_ISOLATED says that `f` vanishes on the whole box, or on a cell of a spline, which is then flagged. Otherwise
/// ZS_UNPROVEN says that some vertices have the flag ZS_VERTEX_UNPROVEN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface(
    ctx: *mut zs_context,
    f: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    out: *mut *mut Mesh,
) -> zs_status {
    unsafe {
        guard_handle(ctx.as_ref(), out, |ctx| {
            let f = required(f, "f")?;
            crate::surface(ctx, f, bounds(f, lo, hi)?).map(with_status)
        })
    }
}

/// Counts the half-branches of the plane curve `f` = 0 at a point, by Khimshiashvili's formula. The box from `lo` to
/// `hi` is that point, or holds exactly one singular point of the curve. `f` and `g` are polynomials or splines.
///
/// `counts` gets three numbers: all half-branches, those on which `g` is positive beside the point, and those on which
/// it is negative. On the rest it vanishes. `g` may be NULL, which stands for zero. All are 0 at a point off the curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_half_branches(
    ctx: *mut zs_context,
    f: Option<&Function>,
    g: Option<&Function>,
    lo: *const f64,
    hi: *const f64,
    counts: *mut i32,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        let f = required(f, "f")?;
        let found = crate::half_branches(ctx, f, g, bounds(f, lo, hi)?)?;
        write(counts, "counts", [found.total, found.positive, found.negative].map(|count| count as i32))
    })
}

/// The number of coordinates of a vertex. Like the other counts, it is 0 if `m` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_dimension(m: Option<&Mesh>) -> usize {
    m.map_or(0, Mesh::dimension)
}

/// The number of vertices.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_vertex_count(m: Option<&Mesh>) -> usize {
    m.map_or(0, Mesh::vertex_count)
}

/// The number of edges in `zs_mesh_edges`.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_edge_count(m: Option<&Mesh>) -> usize {
    m.map_or(0, |m| m.edges().len())
}

/// The number of triangles, of which a curve has none.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_triangle_count(m: Option<&Mesh>) -> usize {
    m.map_or(0, |m| m.triangles().len())
}

/// The number of connected components.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_component_count(m: Option<&Mesh>) -> usize {
    m.map_or(0, Mesh::component_count)
}

/// The number of polylines.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_polyline_count(m: Option<&Mesh>) -> usize {
    m.map_or(0, |m| m.polylines().len())
}

/// The number of boxes in `zs_mesh_regions`.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_region_count(m: Option<&Mesh>) -> usize {
    m.map_or(0, |m| m.regions().len())
}

/// Vertices minus edges plus triangles, where each side of a triangle counts as an edge, once.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_euler_characteristic(m: Option<&Mesh>) -> i32 {
    m.map_or(0, Mesh::euler_characteristic)
}

/// The lower corner of the box, then the upper. Like the other arrays, it is valid until `m` is freed, and is NULL if
/// `m` is.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_box(m: Option<&Mesh>) -> *const f64 {
    m.map_or(std::ptr::null(), |m| m.corners().as_ptr())
}

/// The vertices, as count x dimension doubles. Each that is not flagged as unproven is within 1e-12 of a zero,
/// relative to a size above 1. The connectivity is exact even where they round to the same doubles.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_vertices(m: Option<&Mesh>) -> *const f64 {
    m.map_or(std::ptr::null(), |m| m.vertices().as_ptr())
}

/// For the intersection of two surfaces, whose vertices are parameters: their points in space, as count x 3 doubles.
/// NULL for any other mesh.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_points(m: Option<&Mesh>) -> *const f64 {
    m.and_then(Mesh::points).map_or(std::ptr::null(), <[f64]>::as_ptr)
}

/// For a surface, the unit normal at each vertex, on the side that the triangles face, as count x 3 doubles. It is zero
/// at a singular vertex, and at one without triangles. NULL for any other mesh.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_normals(m: Option<&Mesh>) -> *const f64 {
    m.and_then(Mesh::normals).map_or(std::ptr::null(), <[f64]>::as_ptr)
}

/// For each vertex, the sum of its ZS_VERTEX_ flags.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_vertex_flags(m: Option<&Mesh>) -> *const i32 {
    m.map_or(std::ptr::null(), |m| m.vertex_flags().as_ptr())
}

/// For each vertex, the index of its connected component, from 0.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_vertex_components(m: Option<&Mesh>) -> *const i32 {
    m.map_or(std::ptr::null(), |m| m.vertex_components().as_ptr())
}

/// For each vertex, the half-branches that leave it within the box, which is its number of edges. On a surface they
/// are those of its singular and bare curves, so an isolated singular point has none.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_half_branches(m: Option<&Mesh>) -> *const i32 {
    m.map_or(std::ptr::null(), |m| m.half_branches().as_ptr())
}

/// The edges, as pairs of indices of vertices, from 0. None is repeated or degenerate. Those of a surface are the
/// segments of its singular curves, and of its bare ones, which bound no triangle; other sides of triangles are left
/// out.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_edges(m: Option<&Mesh>) -> *const i32 {
    m.map_or(std::ptr::null(), |m| m.edges().as_flattened().as_ptr())
}

/// The triangles of a surface, as triples of indices of vertices, component by component. They run counterclockwise,
/// seen from the positive side of a sheet across which the function changes sign, and from any one side of a sheet
/// across which it does not.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_triangles(m: Option<&Mesh>) -> *const i32 {
    m.map_or(std::ptr::null(), |m| m.triangles().as_flattened().as_ptr())
}

/// The vertices of each polyline in turn, in their order along it. The polylines hold every edge once. Each runs
/// between flagged vertices. Where the curve goes on through a vertex that is only critical or on the boundary, the
/// next one starts there. Those of `zs_curve` are monotone in every coordinate. Those of `zs_intersect_surfaces` are
/// not, and a loop with no flag ends where it starts. Those of `zs_surface` are its singular and bare curves. They are
/// not monotone either, and go on through a singular vertex that has two edges.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_polyline_vertices(m: Option<&Mesh>) -> *const i32 {
    m.map_or(std::ptr::null(), |m| m.polyline_vertices.as_ptr())
}

/// Where each polyline starts in `zs_mesh_polyline_vertices`, and then the length of that array: count + 1 numbers.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_polyline_starts(m: Option<&Mesh>) -> *const i32 {
    m.map_or(std::ptr::null(), |m| m.polyline_starts.as_ptr())
}

/// The boxes in which zeros may be missing from the mesh, each as its lower corner and then its upper. The centre of
/// each is a vertex with the flag ZS_VERTEX_UNPROVEN.
#[unsafe(no_mangle)]
pub extern "C" fn zs_mesh_regions(m: Option<&Mesh>) -> *const f64 {
    m.map_or(std::ptr::null(), |m| m.regions.as_ptr())
}

/// Writes a plane curve as SVG, with axes, a colour for each component, and marks on singular and unproven points.
/// `title` is any UTF-8 text, which is escaped, or NULL. Any other mesh is ZS_ERR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_mesh_svg(
    ctx: *mut zs_context,
    m: Option<&Mesh>,
    title: *const c_char,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        write_text(buffer, capacity, needed, || required(m, "m")?.svg(ctx, pointers::title(title)?))
    })
}

/// Writes a mesh in two or three variables, or the points of two surfaces, as Wavefront OBJ: its triangles, polylines
/// and lone points, in a group for each component. A corner has the normal of its vertex or, where that is zero, of its
/// triangle. `title` becomes a comment of one line, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_mesh_obj(
    ctx: *mut zs_context,
    m: Option<&Mesh>,
    title: *const c_char,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        write_text(buffer, capacity, needed, || required(m, "m")?.obj(ctx, pointers::title(title)?))
    })
}

/// Writes a mesh in two or three variables, or the points of two surfaces, as ASCII PLY: its vertices, faces and, if it
/// has any, edges. A vertex has the doubles x, y, z and, on a surface, nx, ny, nz; then the ints vertex_flags and
/// component. `title` becomes a comment of one line, escaped to ASCII and cut to 480 characters, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_mesh_ply(
    ctx: *mut zs_context,
    m: Option<&Mesh>,
    title: *const c_char,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> zs_status {
    guard(unsafe { ctx.as_ref() }, |ctx| unsafe {
        write_text(buffer, capacity, needed, || required(m, "m")?.ply(ctx, pointers::title(title)?))
    })
}

/// Frees a mesh and its arrays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_mesh_free(m: *mut Mesh) {
    unsafe { free(m) }
}
