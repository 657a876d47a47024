//! `zeroset solve`.

use clap::Args;
use zeroset::{Kind, Result};

use crate::input::Input;
use crate::output::{Listing, Report, counted, sides, verdict};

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
    let Listing { isolated, table, doubts, json } = Listing::new(&mut ctx, &f, &roots, options.digits)?;
    let heading = counted(isolated, if isolated == roots.len() { "zero" } else { "isolated zero" });
    let mut text = format!("{heading}, {}\n{table}", verdict(&roots));
    for k in (0..roots.len()).filter(|&k| roots.kinds()[k] == Kind::Continuum) {
        let point = roots.points().chunks(roots.dimension()).nth(k).into_iter().flatten().map(|x| format!("{x:?}"));
        text += &format!(
            "A continuum of zeros through ({}) has {}.\n",
            point.collect::<Vec<_>>().join(", "),
            sides(&f, &roots, k)
        );
    }
    text += &doubts;
    Ok(Report { text, json })
}
