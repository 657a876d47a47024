//! `zeroset intersect`.

use std::ffi::OsString;

use clap::Args;
use zeroset::Result;

use crate::input::Input;
use crate::output::{Listing, Report};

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
}

pub fn run(options: &Options) -> Result<Report> {
    let (mut ctx, a, _) = options.input.open()?;
    let b = options.with.as_deref().map(|text| crate::input::function(&mut ctx, text)).transpose()?;
    // An implicit shape has fewer components, and no parameters.
    let others = b.as_ref().filter(|b| b.components() >= a.components()).map_or(0, |b| b.variables().len());
    let corners = options.input.corners(a.variables().len() + others);
    let (roots, others) = match &b {
        Some(b) => (zeroset::intersect(&mut ctx, &a, b, corners.bounds())?, others),
        None => (zeroset::self_intersect(&mut ctx, &a, corners.bounds())?, 1),
    };
    let of = |count: usize, curve: &'static str| if count == 2 { vec!["u", "v"] } else { vec![curve; count] };
    let names = [of(a.variables().len(), "s"), of(others, "t")].concat();
    Ok(Listing::new(&mut ctx, &names, &roots, options.digits)?.report(&names, &roots, "intersection"))
}
