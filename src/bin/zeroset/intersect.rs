//! `zeroset intersect`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use zeroset::{Context, Error, Function, Result};

use crate::input::{Input, number};
use crate::output::{Listing, Report};
use crate::{drawing, mesh};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    /// The second shape, as text or the name of a file [default: the curve itself]
    #[arg(long, value_name = "SHAPE", allow_hyphen_values = true)]
    with: Option<OsString>,
    /// Print each parameter correctly rounded to so many significant digits [default: as a double]
    #[arg(long, value_name = "N")]
    digits: Option<usize>,
    /// For two surfaces: draw their curves in space into this OBJ or PLY file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// For two surfaces: the most that the drawing may be off [default: 1/500 of the smaller one's size]
    #[arg(long, value_name = "LENGTH", value_parser = number)]
    tolerance: Option<f64>,
}

fn of_surfaces(options: &Options, ctx: &mut Context, [a, b]: [&Function; 2], wants_json: bool) -> Result<Report> {
    if options.digits.is_some() {
        return Err(Error::Argument("--digits is for points, but two surfaces meet in curves".into()));
    }
    let file = options.output.as_deref().map(|path| drawing::MeshFile::new(path, false)).transpose()?;
    ctx.set_mesh_tolerance(options.tolerance)?;
    let mesh = zeroset::intersect_surfaces(ctx, a, b, options.input.corners(4).bounds())?;
    if let Some(file) = file {
        file.write(ctx, &mesh, "The intersection of two surfaces")?;
    }
    Ok(mesh::report(&["u", "v", "s", "t"].map(String::from), &mesh, wants_json))
}

pub fn run(options: &Options, wants_json: bool) -> Result<Report> {
    let (mut ctx, a, _) = options.input.open()?;
    let b = options.with.as_deref().map(|text| crate::input::function(&mut ctx, text)).transpose()?;
    let is_surface = |f: &Function| f.variables() == 2 && f.components() == 3;
    if let Some(b) = b.as_ref().filter(|b| is_surface(&a) && is_surface(b)) {
        return of_surfaces(options, &mut ctx, [&a, b], wants_json);
    } else if options.output.is_some() || options.tolerance.is_some() {
        return Err(Error::Argument("--output and --tolerance are for the curves of two surfaces".into()));
    }
    // An implicit shape has fewer components, and no parameters.
    let others = b.as_ref().filter(|b| b.components() >= a.components()).map_or(0, |b| b.variables());
    let corners = options.input.corners(a.variables() + others);
    let (roots, others) = match &b {
        Some(b) => (zeroset::intersect(&mut ctx, &a, b, corners.bounds())?, others),
        None => (zeroset::self_intersect(&mut ctx, &a, corners.bounds())?, 1),
    };
    let of = |count: usize, curve: &'static str| if count == 2 { vec!["u", "v"] } else { vec![curve; count] };
    let names = [of(a.variables(), "s"), of(others, "t")].concat();
    Ok(Listing::new(&mut ctx, &names, &roots, options.digits)?.report(&names, &roots, "intersection"))
}
