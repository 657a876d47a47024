//! Stanford's PLY format, in ASCII.

use super::mesh::Mesh;
use super::text::Text;
use crate::budget::Budget;
use crate::error::Result;

/// Some readers keep a line of the header in a buffer of fixed size.
const LONGEST_TITLE: usize = 480;

/// A header is ASCII, and some readers take `end_header` for its end wherever that stands.
fn escaped(title: &str) -> String {
    let mut all = String::new();
    for c in title.chars() {
        let before = all.len();
        match c {
            '_' if all.ends_with("end") => all.extend(c.escape_unicode()),
            '"' | '\'' => all.push(c),
            _ => all.extend(c.escape_default()),
        }
        if all.len() > LONGEST_TITLE {
            all.replace_range(before.., "...");
            break;
        }
    }
    all
}

pub(crate) fn of_mesh(mesh: &Mesh, title: &str, budget: &Budget) -> Result<String> {
    let (point, mut text) = (mesh.places("PLY")?, Text::new(budget)?);
    let normals = mesh.normals().map(|normals| normals.as_chunks::<3>().0);
    text.line(format_args!("ply\nformat ascii 1.0"))?;
    if !title.trim().is_empty() {
        text.line(format_args!("comment {}", escaped(title.trim())))?;
    }
    text.line(format_args!("element vertex {}", mesh.vertex_count()))?;
    for name in ["x", "y", "z", "nx", "ny", "nz"].iter().take(if normals.is_some() { 6 } else { 3 }) {
        text.line(format_args!("property double {name}"))?;
    }
    // MeshLab would take a property named `flags` for its own, in which 1 means deleted.
    text.line(format_args!("property int vertex_flags\nproperty int component"))?;
    text.line(format_args!("element face {}\nproperty list uchar int vertex_indices", mesh.triangles.len()))?;
    // Not every reader knows edges, and a smooth surface need not trouble those.
    if !mesh.edges.is_empty() {
        text.line(format_args!("element edge {}\nproperty int vertex1\nproperty int vertex2", mesh.edges.len()))?;
    }
    text.line(format_args!("end_header"))?;

    for (vertex, (flags, component)) in mesh.flags.iter().zip(&mesh.components).enumerate() {
        let [x, y, z] = point(vertex);
        match normals.map(|normals| normals[vertex]) {
            Some([p, q, r]) => text.line(format_args!("{x:?} {y:?} {z:?} {p:?} {q:?} {r:?} {flags} {component}"))?,
            None => text.line(format_args!("{x:?} {y:?} {z:?} {flags} {component}"))?,
        }
    }
    mesh.triangles.iter().try_for_each(|[a, b, c]| text.line(format_args!("3 {a} {b} {c}")))?;
    mesh.edges.iter().try_for_each(|[a, b]| text.line(format_args!("{a} {b}")))?;
    Ok(text.finish())
}
