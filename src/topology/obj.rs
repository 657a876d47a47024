//! Wavefront's OBJ format.

use super::mesh::Mesh;
use super::text::Text;
use crate::budget::Budget;
use crate::error::{Result, require};

pub(crate) fn of_mesh(mesh: &Mesh, title: &str, budget: &Budget) -> Result<String> {
    let (points, dimension) = mesh.points().map_or((mesh.vertices(), mesh.dimension()), |points| (points, 3));
    require!(dimension <= 3, "OBJ is for two or three variables, but there are {dimension}");
    let mut text = Text::new(budget)?;
    // A line break would end the comment, and a backslash would join the next line to it.
    let title = title.replace(|c: char| c.is_control() || matches!(c, '\\' | '\u{2028}' | '\u{2029}'), " ");
    text.line(format_args!("{}", format!("# {title}").trim_end()))?;
    for vertex in points.chunks(dimension) {
        text.line(format_args!("v {:?} {:?} {:?}", vertex[0], vertex[1], vertex.get(2).unwrap_or(&0.0)))?;
    }
    let mut group = None;
    let mut element = |kind: char, vertices: &[i32]| {
        let component = mesh.components[vertices[0] as usize];
        if group.replace(component) != Some(component) {
            text.line(format_args!("g component_{component}"))?;
        }
        let indices: String = vertices.iter().map(|vertex| format!(" {}", vertex + 1)).collect();
        text.line(format_args!("{kind}{indices}"))
    };
    mesh.polylines().try_for_each(|polyline| element('l', polyline))?;
    let mut alone = (0..mesh.vertex_count()).filter(|&vertex| mesh.half_branches[vertex] == 0);
    alone.try_for_each(|vertex| element('p', &[vertex as i32]))?;
    Ok(text.finish())
}
