//! `zeroset degree`.

use clap::Args;
use serde_json::json;
use zeroset::{Error, Result};

use crate::input::{Input, number};
use crate::output::{Report, counted, table};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    /// The vertices of a polygon to use instead of a box, as in "0,0 2,0 0,1"
    #[arg(long, allow_hyphen_values = true, conflicts_with_all = ["lo", "hi"], value_parser = polygon, value_name = "VERTICES")]
    polygon: Option<Polygon>,
    /// Also print the certificate of a plane degree: the optimal partition of the boundary
    #[arg(long)]
    partition: bool,
}

#[derive(Clone)]
struct Polygon(Vec<[f64; 2]>);

fn polygon(text: &str) -> std::result::Result<Polygon, String> {
    let parts = text.split([',', ';', ' ', '\n', '\r', '\t', '(', ')', '[', ']']).filter(|part| !part.is_empty());
    match parts.map(number).collect::<std::result::Result<Vec<f64>, _>>()?.as_chunks() {
        (vertices, []) => Ok(Polygon(vertices.to_vec())),
        _ => Err("expected two coordinates for each vertex".into()),
    }
}

pub fn run(options: &Options) -> Result<Report> {
    let (mut ctx, f, corners) = options.input.open()?;
    let bounds = corners.bounds();
    if options.polygon.is_none() && (bounds.lo.is_none() || bounds.hi.is_none()) && f.domain()[0][0].is_infinite() {
        return Err(Error::Argument("a degree needs a region: give --lo and --hi, or --polygon".into()));
    }
    let (degree, partition) = match (&options.polygon, options.partition) {
        (Some(Polygon(vertices)), false) => (zeroset::degree_polygon(&mut ctx, &f, vertices)?, None),
        (None, false) => (zeroset::degree(&mut ctx, &f, bounds)?, None),
        (polygon, true) => {
            let partition = match polygon {
                Some(Polygon(vertices)) => zeroset::degree_polygon_partition(&mut ctx, &f, vertices)?,
                None => zeroset::degree_partition(&mut ctx, &f, bounds)?,
            };
            (partition.degree(), Some(partition))
        }
    };
    let mut report = Report {
        text: format!("degree {degree}, proven\n"),
        json: json!({ "status": "ZS_OK", "variables": f.variable_names(), "degree": degree }),
    };
    if let Some(partition) = partition {
        let (mut rows, mut entries) = (Vec::new(), Vec::new());
        for (k, (signs, component)) in partition.signs().iter().zip(partition.components()).enumerate() {
            let exact = partition.exact_point(&mut ctx, k)?;
            entries.push(
                json!({ "point": partition.points()[k], "exact": exact, "signs": signs, "component": component }),
            );
            let marks = signs.map(|sign| if sign > 0 { "+" } else { "-" }).join(" ");
            rows.push(exact.into_iter().chain([marks, ["first", "second"][*component as usize].into()]).collect());
        }
        report.json["partition"] = entries.into();
        report.text += &format!("partition of {}\n", counted(rows.len(), "point"));
        if !rows.is_empty() {
            report.text += &table(
                &[&f.variable_names()[0], &f.variable_names()[1], "signs", "keeps its sign until the next"],
                &rows,
            );
        }
    }
    Ok(report)
}
