//! `zeroset roots`.

use clap::Args;
use serde_json::json;
use zeroset::{Kind, Result};

use crate::input::Input;
use crate::output::{Report, counted, table};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    /// Print each root correctly rounded to so many significant digits [default: as its nearest double]
    #[arg(long, value_name = "N")]
    digits: Option<usize>,
}

pub fn run(options: &Options) -> Result<Report> {
    let (mut ctx, f, corners) = options.input.open()?;
    let roots = zeroset::real_roots(&mut ctx, &f, corners.bounds())?;
    let (name, mut rows, mut entries, mut stretches) = (&f.variables()[0], Vec::new(), Vec::new(), String::new());
    for (k, &kind) in roots.kinds().iter().enumerate() {
        let (x, lower, upper, multiplicity) =
            (roots.points()[k], roots.lower()[k], roots.upper()[k], roots.multiplicities()[k]);
        let mut entry = json!({ "point": [x], "lower": [lower], "upper": [upper], "multiplicity": multiplicity });
        if kind == Kind::Continuum {
            entry["kind"] = "continuum".into();
            stretches += &format!("The function is zero for all {name} from {lower:?} to {upper:?}.\n");
        } else {
            entry["kind"] = "unique".into();
            let digits = options.digits.map(|digits| roots.decimal(&mut ctx, k, 0, digits)).transpose()?;
            if let Some(digits) = &digits {
                entry["decimal"] = json!([digits]);
            }
            rows.push(vec![digits.unwrap_or_else(|| format!("{x:?}")), multiplicity.to_string()]);
        }
        entries.push(entry);
    }
    let heading = counted(rows.len(), if roots.are_isolated() { "real root" } else { "isolated root" });
    let listing = if rows.is_empty() { String::new() } else { table(&[name, "multiplicity"], &rows) };
    let status = if roots.are_isolated() { "ZS_OK" } else { "ZS_NOT_ISOLATED" };
    Ok(Report {
        text: format!("{heading}, proven\n{listing}{stretches}"),
        json: json!({ "status": status, "variables": f.variables(), "roots": entries }),
    })
}
