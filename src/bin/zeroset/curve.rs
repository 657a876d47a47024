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
    /// Draw the curve into this file: SVG for a plane curve, OBJ or PLY
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The most that the drawing may be off [default: 1/500 of the box's diagonal]
    #[arg(long, value_name = "LENGTH", value_parser = number)]
    tolerance: Option<f64>,
}

pub fn run(options: &Options, wants_json: bool) -> Result<Report> {
    let (mut ctx, f, corners) = options.input.open()?;
    let is_plane = f.variables() == 2;
    let file = options.output.as_deref().map(|path| drawing::MeshFile::new(path, is_plane)).transpose()?;
    ctx.set_mesh_tolerance(options.tolerance)?;
    let mesh = zeroset::curve(&mut ctx, &f, corners.bounds())?;
    if let Some(file) = file {
        let title = drawing::title(&mut ctx, &f)?;
        file.write(&mut ctx, &mesh, &title)?;
    }
    Ok(mesh::report(f.variable_names(), &mesh, wants_json))
}
