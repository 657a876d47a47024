//! `zeroset curve`.

use std::path::PathBuf;

use clap::Args;
use zeroset::Result;

use crate::input::{Input, number};
use crate::output::Report;
use crate::{drawing, mesh};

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
    Ok(mesh::report(f.variables(), &mesh, wants_json))
}
