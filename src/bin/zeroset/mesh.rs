//! What the command says of a mesh.

use serde_json::{Value, json};
use zeroset::Mesh;

use crate::output::{Report, counted, table};

/// The most unproven vertices that the summary lists.
const MOST_DOUBTS: usize = 10;

pub fn flagged(mesh: &Mesh, flag: i32) -> impl Iterator<Item = usize> {
    (0..mesh.vertex_count()).filter(move |&k| mesh.vertex_flags()[k] & flag != 0)
}

pub fn point(mesh: &Mesh, vertex: usize) -> &[f64] {
    &mesh.vertices()[vertex * mesh.dimension()..][..mesh.dimension()]
}

/// As the C call gives it.
pub fn status(mesh: &Mesh) -> &'static str {
    match (mesh.is_proven(), mesh.is_whole()) {
        (true, true) => "ZS_OK",
        (false, is_whole) if is_whole || mesh.points().or(mesh.normals()).is_none() => "ZS_UNPROVEN",
        _ => "ZS_NOT_ISOLATED",
    }
}

pub fn verdict(mesh: &Mesh) -> &'static str {
    if mesh.is_proven() { "proven" } else { "NOT proven" }
}

/// The box.
pub fn sides(names: &[String], mesh: &Mesh) -> String {
    let (lower, upper) = mesh.corners().split_at(mesh.dimension());
    let sides = names.iter().zip(lower.iter().zip(upper)).map(|(name, (lo, hi))| format!("{name} in [{lo:?}, {hi:?}]"));
    sides.collect::<Vec<_>>().join(", ")
}

/// A line for each of the first unproven vertices.
pub fn doubts(mesh: &Mesh) -> String {
    let (mut text, cells) = (String::new(), |k: usize| point(mesh, k).iter().map(|x| format!("{x:?}")));
    for k in flagged(mesh, Mesh::UNPROVEN).take(MOST_DOUBTS) {
        text += &format!("Nothing is proven beside ({}).\n", cells(k).collect::<Vec<_>>().join(", "));
    }
    if let more @ 1.. = flagged(mesh, Mesh::UNPROVEN).skip(MOST_DOUBTS).count() {
        text += &format!("Nor beside {}.\n", counted(more, "other point"));
    }
    text
}

fn summary(names: &[String], mesh: &Mesh) -> String {
    let mut text = format!(
        "{}, Euler characteristic {}, {}, {}\n{}; {} vertices, {}\n",
        counted(mesh.component_count(), "component"),
        mesh.euler_characteristic(),
        counted(flagged(mesh, Mesh::SINGULAR).count(), "singular point"),
        verdict(mesh),
        sides(names, mesh),
        mesh.vertex_count(),
        counted(mesh.edges().len(), "edge"),
    );
    let cells = |k: usize| point(mesh, k).iter().map(|x| format!("{x:?}"));
    let rows = Vec::from_iter(
        flagged(mesh, Mesh::SINGULAR).map(|k| cells(k).chain([mesh.half_branches()[k].to_string()]).collect()),
    );
    if !rows.is_empty() {
        text += &table(&Vec::from_iter(names.iter().map(String::as_str).chain(["half-branches"])), &rows);
    }
    text += &doubts(mesh);
    if !mesh.is_whole() && mesh.points().is_some() {
        text += "The surfaces are proven to overlap.\n";
    } else if !mesh.is_whole() {
        text += "The zero set is more than a curve; these figures are those of the rest.\n";
    }
    text
}

/// What curves and surfaces have in common.
pub fn as_json(names: &[String], mesh: &Mesh, singular_points: impl Iterator<Item = usize>) -> Value {
    let (lower, upper) = mesh.corners().split_at(mesh.dimension());
    let singular = |k: usize| json!({ "vertex": k, "point": point(mesh, k), "half_branches": mesh.half_branches()[k] });
    let region = |both: &[f64]| json!({ "lower": both[..mesh.dimension()], "upper": both[mesh.dimension()..] });
    let mut all = json!({
        "status": status(mesh),
        "variables": names,
        "lower": lower,
        "upper": upper,
        "component_count": mesh.component_count(),
        "euler_characteristic": mesh.euler_characteristic(),
        "singular": Vec::from_iter(singular_points.map(singular)),
        "vertices": Vec::from_iter(mesh.vertices().chunks(mesh.dimension())),
        "vertex_flags": mesh.vertex_flags(),
        "vertex_components": mesh.vertex_components(),
        "regions": Vec::from_iter(mesh.regions().map(region)),
        "polylines": Vec::from_iter(mesh.polylines()),
    });
    if let Some(points) = mesh.points() {
        all["points"] = json!(Vec::from_iter(points.chunks(3)));
    }
    all
}

/// There may be millions of vertices, so they are listed only on request.
pub fn report(names: &[String], mesh: &Mesh, wants_json: bool) -> Report {
    Report {
        text: summary(names, mesh),
        json: if wants_json {
            as_json(names, mesh, flagged(mesh, Mesh::SINGULAR))
        } else {
            json!({ "status": status(mesh) })
        },
    }
}
