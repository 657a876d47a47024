//! `zeroset count`.

use serde_json::json;
use zeroset::Result;

use crate::input::Input;
use crate::output::{Report, counted};

pub fn run(input: &Input) -> Result<Report> {
    let (mut ctx, f, corners) = input.open()?;
    let count = zeroset::count_zeros(&mut ctx, &f, corners.bounds())?;
    Ok(Report {
        text: format!("{}, proven\n", counted(count, "simple zero")),
        json: json!({ "status": "ZS_OK", "variables": f.variable_names(), "count": count }),
    })
}
