//! `zeroset cover`.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;
use zeroset::Result;

use crate::drawing;
use crate::input::{Input, number};
use crate::output::{Report, table};

/// Without a size, the longest side is cut into so many parts.
const PARTS: f64 = 64.0;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    /// The longest side that a box may have [default: 1/64 of the longest side of the whole]
    #[arg(long, value_name = "LENGTH", value_parser = number)]
    size: Option<f64>,
    /// Draw boxes in the plane into this SVG file, and print only their number
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(options: &Options, as_json: bool) -> Result<Report> {
    let (mut ctx, f, corners) = options.input.open()?;
    let (bounds, n) = (corners.bounds(), f.variables());
    let end = |corner: Option<&[f64]>, v: usize, own: f64| {
        corner.and_then(|corner| corner.get(v).copied()).unwrap_or(own) / PARTS
    };
    let parts = f.domain().into_iter().enumerate().map(|(v, [lo, hi])| end(bounds.hi, v, hi) - end(bounds.lo, v, lo));
    // The slack is for the rounding of the cuts.
    let size = options.size.unwrap_or(parts.fold(f64::MIN_POSITIVE, f64::max) * 1.001);
    options.output.as_deref().map(|path| drawing::format(path, &["svg"])).transpose()?;
    let cover = zeroset::cover(&mut ctx, &f, bounds, size)?;
    if let Some(path) = &options.output {
        let title = drawing::title(&mut ctx, &f)?;
        drawing::write(path, &cover.svg(&mut ctx, &title)?)?;
    }
    let boxes = || cover.lower().chunks(n).zip(cover.upper().chunks(n));
    let mut report =
        Report { text: String::new(), json: json!({ "status": "ZS_OK", "variables": f.variable_names() }) };
    // There may be millions, so only the form that is printed is made.
    if as_json {
        report.json["boxes"] = boxes().map(|(lower, upper)| json!({ "lower": lower, "upper": upper })).collect();
    } else if cover.is_empty() {
        report.text = "no box: there is no zero, proven\n".into();
    } else {
        let names: Vec<String> =
            f.variable_names().iter().flat_map(|name| [format!("{name} from"), format!("{name} to")]).collect();
        let row = |(lower, upper): (&[f64], &[f64])| {
            lower.iter().zip(upper).flat_map(|(lo, hi)| [format!("{lo:?}"), format!("{hi:?}")]).collect()
        };
        let (count, verb) = (cover.len(), if cover.len() == 1 { "box holds" } else { "boxes hold" });
        let header: Vec<&str> = names.iter().map(String::as_str).collect();
        report.text = format!("{count} {verb} every zero, proven\n");
        if options.output.is_none() {
            report.text += &table(&header, &boxes().map(row).collect::<Vec<_>>());
        }
    }
    Ok(report)
}
