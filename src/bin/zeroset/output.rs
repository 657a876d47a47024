//! Answers as tables and as JSON.

use serde_json::{Value, json};
use zeroset::Error;

pub struct Report {
    pub text: String,
    pub json: Value,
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
