//! `zeroset roots`.

use clap::Args;
use zeroset::{Kind, Result};

use crate::input::Input;
use crate::output::{Listing, Report, coordinates, counted, verdict};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    /// Find the complex roots; a bound is then a real and an imaginary part
    #[arg(long)]
    complex: bool,
    /// Print each root correctly rounded to so many significant digits [default: as a double]
    #[arg(long, value_name = "N")]
    digits: Option<usize>,
}

pub fn run(options: &Options) -> Result<Report> {
    let (mut ctx, f, corners) = options.input.open_with(options.complex.then_some(2))?;
    let question = if options.complex { zeroset::complex_roots } else { zeroset::real_roots };
    let roots = question(&mut ctx, &f, corners.bounds())?;
    let Listing { isolated, table, doubts, json } =
        Listing::new(&mut ctx, &coordinates(&f, &roots), &roots, options.digits)?;
    let noun = if options.complex { "complex root" } else { "real root" };
    let heading = counted(isolated, if roots.is_isolated() { noun } else { "isolated root" });
    let mut text = format!("{heading}, {}\n{table}", verdict(&roots));
    for k in (0..roots.len()).filter(|&k| roots.kinds()[k] == Kind::Continuum) {
        let (name, lower, upper) = (&f.variable_names()[0], roots.lower()[k], roots.upper()[k]);
        text += &match f.degrees() {
            _ if options.complex => "The function is zero in the whole box.\n".into(),
            Some(_) => format!("The function is zero for all {name} from {lower:?} to {upper:?}.\n"),
            None => format!("A continuum of zeros has {name} from {lower:?} to {upper:?}.\n"),
        };
    }
    Ok(Report { text: text + &doubts, json })
}
