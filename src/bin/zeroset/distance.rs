//! `zeroset closest` and `zeroset contacts`.

use std::ffi::OsString;

use clap::{ArgGroup, Args};
use serde_json::json;
use zeroset::{Context, Function, Kind, Result, Roots};

use crate::input::{Input, function, number};
use crate::output::{Listing, Report, counted, sides, table, verdict};

#[derive(Args)]
#[command(group = ArgGroup::new("other").args(["with", "point"]).required(true))]
pub struct Closest {
    #[command(flatten)]
    input: Input,
    /// The second shape, as text or the name of a file
    #[arg(long, value_name = "SHAPE", allow_hyphen_values = true)]
    with: Option<OsString>,
    /// A point in its place
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true, value_parser = number, value_name = "X,Y")]
    point: Option<Vec<f64>>,
}

#[derive(Args)]
pub struct Contacts {
    #[command(flatten)]
    input: Input,
    /// The second shape, as text or the name of a file
    #[arg(long, value_name = "SHAPE", allow_hyphen_values = true)]
    with: OsString,
    /// The greatest distance that counts as a contact
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, value_parser = number)]
    within: f64,
}

/// The parameters of two shapes, named as `zeroset intersect` names them.
fn names(a: &Function, b: Option<&Function>) -> Vec<&'static str> {
    let second: &[&str] = match (a.variables(), b.map_or(0, |b| b.variables())) {
        (_, 0) => &[],
        (_, 1) => &["t"],
        (1, _) => &["u", "v"],
        _ => &["s", "t"],
    };
    [if a.variables() == 1 { &["s"][..] } else { &["u", "v"] }, second].concat()
}

/// The unique entries as a table, with the ends of one parameter if asked for, and a line for each other entry.
fn report(
    ctx: &mut Context,
    names: &[&str],
    (roots, is_proven): (&Roots, bool),
    noun: &str,
    ends: Option<usize>,
) -> Result<Report> {
    let (n, mut rows, mut others) = (names.len(), Vec::new(), String::new());
    for (k, kind) in roots.kinds().iter().enumerate() {
        let (point, place) = (&roots.points()[k * n..][..n], sides(names, roots, k));
        let ends = ends.into_iter().flat_map(|v| [roots.lower()[k * n + v], roots.upper()[k * n + v]]);
        match kind {
            Kind::Unique => rows.push(point.iter().copied().chain(ends).map(|x| format!("{x:?}")).collect()),
            Kind::Continuum => others += &format!("A continuum of {noun}s has {place}.\n"),
            Kind::Exists => others += &format!("At least one {noun} has {place}.\n"),
            _ => others += &format!("There may be {noun}s with {place}.\n"),
        }
    }
    let more = Vec::from_iter(ends.into_iter().flat_map(|v| ["from", "to"].map(|end| format!("{} {end}", names[v]))));
    let header = Vec::from_iter(names.iter().copied().chain(more.iter().map(String::as_str)));
    let table = if rows.is_empty() { String::new() } else { table(&header, &rows) };
    let noun = if roots.is_isolated() { noun.to_owned() } else { format!("isolated {noun}") };
    let mut json = Listing::new(ctx, names, roots, None)?.json;
    if is_proven && !roots.is_proven() {
        json["status"] = json!("ZS_OK");
        return Ok(Report { text: others, json });
    }
    Ok(Report { text: format!("{}, {}\n{table}{others}", counted(rows.len(), &noun), verdict(roots)), json })
}

pub fn closest(options: &Closest) -> Result<Report> {
    let (mut ctx, a, _) = options.input.open()?;
    let b = options.with.as_deref().map(|text| function(&mut ctx, text)).transpose()?;
    let names = names(&a, b.as_ref());
    let corners = options.input.corners(names.len());
    let found = match &b {
        Some(b) => zeroset::closest_points(&mut ctx, &a, b, corners.bounds())?,
        None => zeroset::closest_to_point(&mut ctx, &a, options.point.as_deref().unwrap_or(&[]), corners.bounds())?,
    };
    let (mut report, [lower, upper]) =
        (report(&mut ctx, &names, (&found.pairs, found.is_proven()), "nearest pair", None)?, found.distance);
    let distance = if lower == upper { format!("{lower:?}") } else { format!("in [{lower:?}, {upper:?}]") };
    report.text.insert_str(0, &format!("distance {distance}, proven\n"));
    report.json["distance"] = json!(found.distance);
    Ok(report)
}

pub fn contacts(options: &Contacts) -> Result<Report> {
    let (mut ctx, a, _) = options.input.open()?;
    let b = function(&mut ctx, &options.with)?;
    let names = names(&a, Some(&b));
    let found = zeroset::contacts(&mut ctx, &a, &b, options.within, options.input.corners(names.len()).bounds())?;
    report(&mut ctx, &names, (&found, found.is_proven()), "contact", Some(if a.variables() == 1 { 0 } else { 2 }))
}
