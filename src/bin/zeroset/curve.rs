//! `zeroset curve`.

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};
use zeroset::{Function, Mesh, Result};

use crate::drawing;
use crate::input::{Input, number};
use crate::output::{Report, counted, table};

/// The most unproven vertices that the summary lists.
const MOST_DOUBTS: usize = 10;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    /// Draw the curve into this file: SVG for a plane curve, or OBJ
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The most that the drawing may be off [default: 1/500 of the box's diagonal]
    #[arg(long, value_name = "LENGTH", value_parser = number)]
    tolerance: Option<f64>,
}

fn flagged(mesh: &Mesh, flag: i32) -> impl Iterator<Item = usize> {
    (0..mesh.vertex_count()).filter(move |&k| mesh.vertex_flags()[k] & flag != 0)
}

fn point(mesh: &Mesh, vertex: usize) -> &[f64] {
    &mesh.vertices()[vertex * mesh.dimension()..][..mesh.dimension()]
}

fn summary(f: &Function, mesh: &Mesh) -> String {
    let (lower, upper) = mesh.corners().split_at(mesh.dimension());
    let sides =
        f.variables().iter().zip(lower.iter().zip(upper)).map(|(name, (lo, hi))| format!("{name} in [{lo:?}, {hi:?}]"));
    let mut text = format!(
        "{}, Euler characteristic {}, {}, {}\n{}; {} vertices, {}\n",
        counted(mesh.component_count(), "component"),
        mesh.euler_characteristic(),
        counted(flagged(mesh, Mesh::SINGULAR).count(), "singular point"),
        if mesh.is_proven() { "proven" } else { "NOT proven" },
        sides.collect::<Vec<_>>().join(", "),
        mesh.vertex_count(),
        counted(mesh.edges().len(), "edge"),
    );
    let cells = |k: usize| point(mesh, k).iter().map(|x| format!("{x:?}"));
    let rows = Vec::from_iter(
        flagged(mesh, Mesh::SINGULAR).map(|k| cells(k).chain([mesh.half_branches()[k].to_string()]).collect()),
    );
    if !rows.is_empty() {
        text += &table(&Vec::from_iter(f.variables().iter().map(String::as_str).chain(["half-branches"])), &rows);
    }
    for k in flagged(mesh, Mesh::UNPROVEN).take(MOST_DOUBTS) {
        text += &format!("Nothing is proven beside ({}).\n", cells(k).collect::<Vec<_>>().join(", "));
    }
    if let more @ 1.. = flagged(mesh, Mesh::UNPROVEN).skip(MOST_DOUBTS).count() {
        text += &format!("Nor beside {}.\n", counted(more, "other point"));
    }
    if !mesh.is_whole() {
        text += "The zero set is more than a curve; these figures are those of the rest.\n";
    }
    text
}

fn as_json(f: &Function, mesh: &Mesh) -> Value {
    let (lower, upper) = mesh.corners().split_at(mesh.dimension());
    let singular = |k: usize| json!({ "vertex": k, "point": point(mesh, k), "half_branches": mesh.half_branches()[k] });
    let status = if !mesh.is_proven() {
        "ZS_UNPROVEN"
    } else if mesh.is_whole() {
        "ZS_OK"
    } else {
        "ZS_NOT_ISOLATED"
    };
    json!({
        "status": status,
        "variables": f.variables(),
        "lower": lower,
        "upper": upper,
        "components": mesh.component_count(),
        "euler_characteristic": mesh.euler_characteristic(),
        "singular": Vec::from_iter(flagged(mesh, Mesh::SINGULAR).map(singular)),
        "vertices": Vec::from_iter(mesh.vertices().chunks(mesh.dimension())),
        "flags": mesh.vertex_flags(),
        "vertex_components": mesh.vertex_components(),
        "polylines": Vec::from_iter(mesh.polylines()),
    })
}

pub fn run(options: &Options, wants_json: bool) -> Result<Report> {
    let (mut ctx, f, corners) = options.input.open()?;
    let known = if f.variables().len() == 2 { &["svg", "obj"][..] } else { &["obj"] };
    let output =
        options.output.as_deref().map(|path| drawing::format(path, known).map(|format| (path, format))).transpose()?;
    ctx.set_mesh_tolerance(options.tolerance)?;
    let mesh = zeroset::curve(&mut ctx, &f, corners.bounds())?;
    if let Some((path, format)) = output {
        let title = drawing::title(&mut ctx, &f)?;
        drawing::write(path, &if format == "svg" { mesh.svg(&mut ctx, &title) } else { mesh.obj(&mut ctx, &title) }?)?;
    }
    // There may be millions of vertices, so they are listed only on request.
    let verdict = json!({ "status": if mesh.is_proven() { "ZS_OK" } else { "ZS_UNPROVEN" } });
    Ok(Report { text: summary(&f, &mesh), json: if wants_json { as_json(&f, &mesh) } else { verdict } })
}
