//! The peer for plane curves: CGAL's exact analysis, in a program of its own. It draws nothing.

use std::path::Path;
use std::process::Command;

use crate::peers;

const PROGRAM: &str = "target/benches/cgal";

fn build() {
    let options =
        ["-O2", "-DNDEBUG", "-march=native", "-std=c++17", "benches/src/cgal.cpp", "-o", PROGRAM, "-lmpfr", "-lgmp"];
    let is_built =
        Path::new(PROGRAM).exists() || Command::new("c++").args(options).status().is_ok_and(|end| end.success());
    assert!(is_built, "CGAL is missing: install the packages g++ and libcgal-dev");
}

/// The seconds for expanded text in `x1` and `x2` with whole coefficients; `None` if it was stopped.
pub fn analyse(text: &str) -> Option<f64> {
    build();
    let sum = text.lines().last().expect("an equation").replace(' ', "").replace('-', "+-");
    let line = |term: &str| {
        let (sign, factors) = (if term.starts_with('-') { "-" } else { "" }, term.trim_start_matches('-').split('*'));
        let exponent = |name: &str| {
            factors
                .clone()
                .find_map(|factor| factor.strip_prefix(name))
                .map_or("0", |rest| rest.strip_prefix('^').unwrap_or("1"))
        };
        let number = factors.clone().find(|factor| !factor.starts_with('x')).unwrap_or("1");
        format!("{} {} {sign}{number}\n", exponent("x1"), exponent("x2"))
    };
    let input: String = sum.split('+').filter(|term| !term.is_empty()).map(line).collect();
    let seconds = || peers::run(PROGRAM, &[], &input).map(|output| output.trim().parse::<f64>().expect("seconds"));
    let first = seconds()?;
    Some((0..if first < 0.3 { 4 } else { 0 }).filter_map(|_| seconds()).fold(first, f64::min))
}
