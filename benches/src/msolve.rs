//! The peer for systems: the program that `MSOLVE` names, on one thread.

use std::process::Command;

use crate::best_of;

pub struct Msolve {
    program: String,
    /// The time of a run that has nothing to solve, which is taken off.
    start_up: f64,
}

/// `p`, `p/q` or `p/2^k`, roughly. Its integers can be too long for doubles.
fn fraction(text: &str) -> f64 {
    let logarithm = |text: &str| match text.strip_prefix("2^") {
        Some(power) => power.parse::<f64>().expect("an exponent"),
        None => format!("0.{text}").parse::<f64>().expect("digits").log2() + text.len() as f64 * 10f64.log2(),
    };
    let (top, bottom) = text.trim_start_matches('-').split_once('/').unwrap_or((text.trim_start_matches('-'), "1"));
    (logarithm(top) - logarithm(bottom)).exp2() * if text.starts_with('-') { -1.0 } else { 1.0 }
}

impl Msolve {
    pub fn new() -> Self {
        let program = std::env::var("MSOLVE").ok().filter(|path| !path.is_empty()).expect("benches/run sets MSOLVE");
        let idle = Self { program, start_up: 0.0 };
        Self { start_up: idle.solve("x1 - 1", 1, 1.0).0, ..idle }
    }

    /// The time, and the number of real zeros in a cube, for expanded text in the variables `x1` to `xn`.
    pub fn solve(&self, text: &str, n: usize, radius: f64) -> (f64, usize) {
        let (path, names) = ("target/benches/system.ms", Vec::from_iter((1..=n).map(|k| format!("x{k}"))));
        let equations = text.replace([' ', '\n'], "").replace(';', ",\n");
        std::fs::write(path, format!("{}\n0\n{equations}\n", names.join(","))).expect("the folder can be written");
        let mut output = Vec::new();
        // Clearing its default hash table takes longer than solving a small system.
        let mut run = || {
            output = Command::new(&self.program)
                .args(["-t", "1", "-p", "53", "-s", "12", "-f", path])
                .output()
                .expect("it runs")
                .stdout
        };
        let first = best_of(1, &mut run);
        let seconds = best_of(((0.5 / first) as usize).min(25), run).min(first);
        let printed = String::from_utf8_lossy(&output).replace([' ', '\n'], "");
        let ends: Vec<f64> =
            printed.split(['[', ']', ',', ':']).filter(|part| !part.is_empty()).skip(2).map(fraction).collect();
        (seconds - self.start_up, ends.chunks(2 * n).filter(|zero| zero.iter().all(|x| x.abs() <= radius)).count())
    }
}
