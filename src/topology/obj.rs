//! Wavefront's OBJ format.

use super::mesh::Mesh;
use super::point::{Point, minus, unit};
use super::text::Text;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::cross;

/// From sides of length 1, whose product neither overflows nor underflows. `None` if rounding has left no area.
fn normal_of([a, b, c]: [Point; 3]) -> Option<Point> {
    Some(unit(cross(unit(minus(b, a)), unit(minus(c, a)))).map(|x| x + 0.0)).filter(|&normal| normal != [0.0; 3])
}

pub(crate) fn of_mesh(mesh: &Mesh, title: &str, budget: &Budget) -> Result<String> {
    let (point, mut text) = (mesh.places("OBJ")?, Text::new(budget)?);
    // A line break would end the comment, and a backslash would join the next line to it.
    let title = title.replace(|c: char| c.is_control() || matches!(c, '\\' | '\u{2028}' | '\u{2029}'), " ");
    text.line(format_args!("{}", format!("# {title}").trim_end()))?;
    for [x, y, z] in (0..mesh.vertex_count()).map(&point) {
        text.line(format_args!("v {x:?} {y:?} {z:?}"))?;
    }

    // Normal k is that of vertex k. Then comes one for each triangle with a corner that has none, so that each sheet is
    // shaded by itself up to a crease.
    let normals = mesh.normals().filter(|_| !mesh.triangles.is_empty()).unwrap_or_default().as_chunks::<3>().0;
    let lacks_normal = |vertex: i32| normals[vertex as usize] == [0.0; 3];
    for [x, y, z] in normals {
        text.line(format_args!("vn {x:?} {y:?} {z:?}"))?;
    }
    for triangle in &mesh.triangles {
        budget.spend(10)?;
        if triangle.iter().copied().any(lacks_normal) {
            // A triangle with no area is never seen, so any direction serves.
            let [x, y, z] = normal_of(triangle.map(|vertex| point(vertex as usize))).unwrap_or([0.0, 0.0, 1.0]);
            text.line(format_args!("vn {x:?} {y:?} {z:?}"))?;
        }
    }

    let (mut triangles, mut polylines) = (mesh.triangles.iter().peekable(), mesh.polylines().peekable());
    let (mut last_normal, mut component) = (normals.len(), 0);
    // Components are numbered in the order of their first vertices.
    for first in 0..mesh.vertex_count() {
        budget.spend(2)?;
        if mesh.components[first] != component {
            continue;
        }
        text.line(format_args!("g component_{component}"))?;
        let (is_here, mut is_alone) = (|vertex: i32| mesh.components[vertex as usize] == component, true);
        while let Some(triangle) = triangles.next_if(|triangle| is_here(triangle[0])) {
            last_normal += usize::from(triangle.iter().copied().any(lacks_normal));
            let [a, b, c] = triangle.map(|vertex| vertex + 1);
            let [p, q, r] = triangle.map(|vertex| if lacks_normal(vertex) { last_normal } else { vertex as usize + 1 });
            text.line(format_args!("f {a}//{p} {b}//{q} {c}//{r}"))?;
            is_alone = false;
        }
        while let Some(polyline) = polylines.next_if(|polyline| is_here(polyline[0])) {
            let indices: String = polyline.iter().map(|vertex| format!(" {}", vertex + 1)).collect();
            text.line(format_args!("l{indices}"))?;
            is_alone = false;
        }
        if is_alone {
            text.line(format_args!("p {}", first + 1))?;
        }
        component += 1;
    }
    Ok(text.finish())
}
