//! Answers as tables and as JSON.

use serde_json::{Value, json};
use zeroset::{Context, Error, Function, Kind, Result, Roots};

pub struct Report {
    pub text: String,
    pub json: Value,
}

impl Report {
    pub fn is_proven(&self) -> bool {
        self.json["status"] != "ZS_UNPROVEN"
    }
}

/// The isolated zeros as a table, and all entries as JSON.
pub struct Listing {
    pub isolated: usize,
    pub table: String,
    /// A line for each region that is not decided.
    pub doubts: String,
    pub json: Value,
}

impl Listing {
    /// With `digits`, coordinates are correctly rounded to so many.
    pub fn new(ctx: &mut Context, names: &[&str], roots: &Roots, digits: Option<usize>) -> Result<Self> {
        let (n, mut rows, mut entries) = (roots.dimension(), Vec::new(), Vec::new());
        for (k, (&kind, multiplicity)) in roots.kinds().iter().zip(roots.multiplicities()).enumerate() {
            let [point, lower, upper] = [roots.points(), roots.lower(), roots.upper()].map(|all| &all[k * n..][..n]);
            let mut entry = json!({ "point": point, "lower": lower, "upper": upper, "multiplicity": multiplicity });
            entry["kind"] = format!("{kind:?}").to_lowercase().into();
            if kind == Kind::Unique {
                let mut row: Vec<String> = point.iter().map(|x| format!("{x:?}")).collect();
                if let Some(digits) = digits {
                    row = (0..n).map(|v| roots.decimal(ctx, k, v, digits)).collect::<Result<_>>()?;
                    entry["decimal"] = json!(row);
                }
                row.push(multiplicity.to_string());
                rows.push(row);
            }
            entries.push(entry);
        }
        let header: Vec<&str> = names.iter().copied().chain(["multiplicity"]).collect();
        let status = match (roots.is_proven(), roots.is_isolated()) {
            (false, _) => "ZS_UNPROVEN",
            (true, false) => "ZS_NOT_ISOLATED",
            (true, true) => "ZS_OK",
        };
        let doubt = |(k, kind): (usize, &Kind)| match kind {
            Kind::Exists if roots.multiplicities()[k] > 0 => Some(format!(
                "A cluster of {} has {}.\n",
                counted(roots.multiplicities()[k] as usize, "root"),
                sides(names, roots, k)
            )),
            Kind::Exists => Some(format!("At least one zero has {}.\n", sides(names, roots, k))),
            Kind::Undecided => Some(format!("There may be zeros with {}.\n", sides(names, roots, k))),
            _ => None,
        };
        let advice = (!roots.is_proven())
            .then(|| "There are no others. A smaller box or a higher --effort may decide more.\n".into());
        Ok(Self {
            doubts: roots.kinds().iter().enumerate().filter_map(doubt).chain(advice).collect(),
            isolated: rows.len(),
            table: if rows.is_empty() { String::new() } else { table(&header, &rows) },
            json: json!({ "status": status, "variables": names, "roots": entries }),
        })
    }

    /// With a heading, and a line for each continuum.
    pub fn report(self, names: &[&str], roots: &Roots, noun: &str) -> Report {
        let kind = if self.isolated == roots.len() { noun.to_owned() } else { format!("isolated {noun}") };
        let mut text = format!("{}, {}\n{}", counted(self.isolated, &kind), verdict(roots), self.table);
        for k in (0..roots.len()).filter(|&k| roots.kinds()[k] == Kind::Continuum) {
            let point = roots.points()[k * names.len()..][..names.len()].iter().map(|x| format!("{x:?}"));
            text += &format!(
                "A continuum of {noun}s through ({}) has {}.\n",
                Vec::from_iter(point).join(", "),
                sides(names, roots, k)
            );
        }
        Report { text: text + &self.doubts, json: self.json }
    }
}

/// Only complex roots have more coordinates than variables.
pub fn coordinates<'a>(f: &'a Function, roots: &Roots) -> Vec<&'a str> {
    if roots.dimension() > f.variables() {
        vec!["re", "im"]
    } else {
        f.variable_names().iter().map(String::as_str).collect()
    }
}

/// The box of an entry.
pub fn sides(names: &[&str], roots: &Roots, index: usize) -> String {
    let side = |(name, k): (&str, usize)| format!("{name} in [{:?}, {:?}]", roots.lower()[k], roots.upper()[k]);
    names.iter().copied().zip(index * roots.dimension()..).map(side).collect::<Vec<_>>().join(", ")
}

pub fn verdict(roots: &Roots) -> String {
    match roots.kinds().iter().filter(|kind| matches!(kind, Kind::Exists | Kind::Undecided)).count() {
        0 => "proven".into(),
        1 => "and a region that is NOT decided".into(),
        count => format!("and {count} regions that are NOT decided"),
    }
}

/// Columns with their cells set to the right.
pub fn table(header: &[&str], rows: &[Vec<String>]) -> String {
    let header: Vec<String> = header.iter().map(|&cell| cell.into()).collect();
    let all = || [&header].into_iter().chain(rows);
    let widths: Vec<usize> =
        (0..header.len()).map(|k| all().map(|row| row[k].chars().count()).max().unwrap_or(0)).collect();
    let pad = |(cell, width): (&String, &usize)| " ".repeat(2 + width - cell.chars().count()) + cell;
    all().map(|row| row.iter().zip(&widths).map(pad).collect::<String>() + "\n").collect()
}

/// "1 root", "2 roots".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn failure(error: &Error) -> Value {
    let (status, mut details) = match error {
        Error::Argument(_) => ("ZS_ERR_ARGUMENT", json!({})),
        Error::Parse { line, column, .. } => ("ZS_ERR_PARSE", json!({ "line": line, "column": column })),
        Error::ZeroOnBoundary { point } => ("ZS_ERR_ZERO_ON_BOUNDARY", json!({ "point": point })),
        Error::Limit(_) => ("ZS_ERR_LIMIT", json!({})),
        _ => ("ZS_ERR_UNDECIDED", json!({})),
    };
    (details["status"], details["message"]) = (status.into(), error.to_string().into());
    details
}
