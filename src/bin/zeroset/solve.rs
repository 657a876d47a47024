//! `zeroset solve`.

use clap::Args;
use zeroset::{Kind, Result};

use crate::input::{Input, number};
use crate::output::{Listing, Report, counted};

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
    /// Work so many times as long before calling a region undecided, in three or more variables
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = number)]
    effort: f64,
}

pub fn run(options: &Options) -> Result<Report> {
    let (mut ctx, f, corners) = options.input.open()?;
    ctx.set_threads(options.threads);
    ctx.set_effort(options.effort)?;
    let roots = zeroset::solve(&mut ctx, &f, corners.bounds())?;
    let Listing { isolated, table, json } = Listing::new(&mut ctx, &f, &roots, options.digits)?;
    let heading = counted(isolated, if isolated == roots.len() { "zero" } else { "isolated zero" });
    let verdict = if roots.are_proven() { "proven" } else { "and a region that is NOT decided" };
    let (mut text, n) = (format!("{heading}, {verdict}\n{table}"), roots.dimension());
    for (k, &kind) in roots.kinds().iter().enumerate().filter(|(_, kind)| **kind != Kind::Unique) {
        let side = |(v, name)| format!("{name} in [{:?}, {:?}]", roots.lower()[k * n + v], roots.upper()[k * n + v]);
        let sides = f.variables().iter().enumerate().map(side).collect::<Vec<_>>().join(", ");
        let point = roots.points()[k * n..][..n].iter().map(|x| format!("{x:?}")).collect::<Vec<_>>().join(", ");
        text += &match kind {
            Kind::Continuum => format!("A continuum of zeros through ({point}) has {sides}.\n"),
            _ => format!("Any other zero has {sides}. A smaller box or a higher --effort may decide it.\n"),
        };
    }
    Ok(Report { text, json })
}
