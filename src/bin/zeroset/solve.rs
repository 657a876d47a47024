//! `zeroset solve`.

use clap::Args;
use zeroset::Result;

use crate::input::Input;
use crate::output::{Listing, Report, coordinates};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    /// Print each coordinate correctly rounded to so many significant digits [default: as a double]
    #[arg(long, value_name = "N")]
    digits: Option<usize>,
    /// The most threads to use, or 0 for one per core; the answer is the same with any number
    #[arg(long, value_name = "N", default_value_t = 0)]
    threads: usize,
}

pub fn run(options: &Options) -> Result<Report> {
    let (mut ctx, f, corners) = options.input.open()?;
    ctx.set_threads(options.threads);
    let roots = zeroset::solve(&mut ctx, &f, corners.bounds())?;
    let names = coordinates(&f, &roots);
    Ok(Listing::new(&mut ctx, &names, &roots, options.digits)?.report(&names, &roots, "zero"))
}
