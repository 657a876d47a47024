//! `zeroset surface`.

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};
use zeroset::{Mesh, Result};

use crate::input::{Input, number};
use crate::output::{Report, counted, table};
use crate::parts::{Component, Curve, Parts};
use crate::{drawing, mesh};

/// The most components, and the most curves, that the summary lists.
const MOST_ROWS: usize = 20;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    /// Write the mesh into this file: OBJ or PLY
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The most that the mesh may be off [default: 1/500 of the box's diagonal]
    #[arg(long, value_name = "LENGTH", value_parser = number)]
    tolerance: Option<f64>,
    /// The most threads to use, or 0 for one per core; the answer is the same with any number
    #[arg(long, value_name = "N", default_value_t = 0)]
    threads: usize,
}

/// Those that are on no edge.
fn singular_points(mesh: &Mesh) -> impl Iterator<Item = usize> {
    mesh::flagged(mesh, Mesh::SINGULAR).filter(|&k| mesh.half_branches()[k] == 0)
}

/// A table of the first rows, or nothing if there are none.
fn listing(header: &[&str], mut rows: impl ExactSizeIterator<Item = Vec<String>>, noun: &str) -> String {
    let first = Vec::from_iter(rows.by_ref().take(MOST_ROWS));
    match rows.len() {
        _ if first.is_empty() => String::new(),
        0 => table(header, &first),
        more => format!("{}  and {}\n", table(header, &first), counted(more, &format!("other {noun}"))),
    }
}

fn summary(names: &[String], mesh: &Mesh, Parts { components, curves }: &Parts) -> String {
    let bare = curves.iter().filter(|curve| curve.sheets == 0).count();
    let kinds = [(curves.len() - bare, "singular curve"), (bare, "bare curve")];
    let mut text = format!(
        "{}, Euler characteristic {}, {}, {}{}\n{}; {} vertices, {}\n",
        counted(mesh.component_count(), "component"),
        mesh.euler_characteristic(),
        counted(singular_points(mesh).count(), "isolated singular point"),
        String::from_iter(kinds.iter().filter(|kind| kind.0 > 0).map(|&(count, noun)| counted(count, noun) + ", ")),
        mesh::verdict(mesh),
        mesh::sides(names, mesh),
        mesh.vertex_count(),
        counted(mesh.triangles().len(), "triangle"),
    );
    let component = |(k, component): (usize, &Component)| {
        let genus = component.genus.map_or("-".into(), |genus| genus.to_string());
        vec![k.to_string(), component.triangles.to_string(), component.euler_characteristic.to_string(), genus]
    };
    let header = ["component", "triangles", "Euler characteristic", "genus"];
    text += &listing(&header, components.iter().enumerate().map(component), "component");

    let cells = |k: usize| mesh::point(mesh, k).iter().map(|x| format!("{x:?}"));
    let component_of = |k: usize| mesh.vertex_components()[k].to_string();
    let points = Vec::from_iter(singular_points(mesh).map(|k| cells(k).chain([component_of(k)]).collect()));
    if !points.is_empty() {
        text += "Isolated singular points:\n";
        text += &table(&Vec::from_iter(names.iter().map(String::as_str).chain(["component"])), &points);
    }
    let curve = |curve: &Curve| {
        let [from, to] = curve.ends.map(|k| format!("({})", Vec::from_iter(cells(k)).join(", ")));
        vec![from, to, curve.sheets.to_string(), component_of(curve.ends[0])]
    };
    if !curves.is_empty() {
        text += "Curves:\n";
        text += &listing(&["from", "to", "half-sheets", "component"], curves.iter().map(curve), "curve");
    }
    text += &mesh::doubts(mesh);
    if !mesh.is_whole() {
        text += "The zero set is more than a surface; these figures are those of the rest.\n";
    }
    text
}

fn as_json(names: &[String], mesh: &Mesh, parts: &Parts) -> Value {
    let mut all = mesh::as_json(names, mesh, singular_points(mesh));
    let component = |part: &Component| {
        json!({
            "triangles": part.triangles,
            "euler_characteristic": part.euler_characteristic,
            "genus": part.genus,
        })
    };
    let curve = |curve: &Curve| json!({ "ends": curve.ends, "half_sheets": curve.sheets });
    all["component_invariants"] = parts.components.iter().map(component).collect();
    all["curves"] = parts.curves.iter().map(curve).collect();
    all["triangles"] = json!(mesh.triangles());
    all["normals"] = json!(Vec::from_iter(mesh.normals().unwrap_or_default().chunks(3)));
    all["edges"] = json!(mesh.edges());
    all
}

pub fn run(options: &Options, wants_json: bool) -> Result<Report> {
    let (mut ctx, f, corners) = options.input.open()?;
    let file = options.output.as_deref().map(|path| drawing::MeshFile::new(path, false)).transpose()?;
    ctx.set_mesh_tolerance(options.tolerance)?;
    ctx.set_threads(options.threads);
    let mesh = zeroset::surface(&mut ctx, &f, corners.bounds())?;
    if let Some(file) = file {
        let title = drawing::title(&mut ctx, &f)?;
        file.write(&mut ctx, &mesh, &title)?;
    }
    let (names, parts) = (f.variable_names(), Parts::new(&mesh));
    Ok(Report {
        text: summary(names, &mesh, &parts),
        json: if wants_json { as_json(names, &mesh, &parts) } else { json!({ "status": mesh::status(&mesh) }) },
    })
}
