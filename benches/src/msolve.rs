//! The peer for systems: the program that `MSOLVE` names, on one thread.

use std::process::Command;
use std::time::Instant;

use crate::best_of;

const FOLDER: &str = "target/benches/";

/// `p`, `p/q` or `p/2^k`, roughly. Its integers can be too long for doubles.
fn fraction(text: &str) -> f64 {
    let logarithm = |text: &str| match text.strip_prefix("2^") {
        Some(power) => power.parse::<f64>().expect("an exponent"),
        None => format!("0.{text}").parse::<f64>().expect("digits").log2() + text.len() as f64 * 10f64.log2(),
    };
    let (top, bottom) = text.trim_start_matches('-').split_once('/').unwrap_or((text.trim_start_matches('-'), "1"));
    (logarithm(top) - logarithm(bottom)).exp2() * if text.starts_with('-') { -1.0 } else { 1.0 }
}

fn run(name: &str) -> Vec<u8> {
    let program = std::env::var("MSOLVE").ok().filter(|path| !path.is_empty()).expect("benches/run sets MSOLVE");
    // Clearing its default hash table takes longer than solving a small system.
    let options = ["-t", "1", "-p", "53", "-s", "12", "-f"];
    Command::new(program).args(options).arg(FOLDER.to_owned() + name).output().expect("it runs").stdout
}

/// The time, and the real zeros in a cube, for expanded text in the variables `x1` to `xn`. The time of a run
/// that has nothing to solve is taken off. The two alternate, so that both see the same load.
pub fn solve(text: &str, n: usize, radius: f64) -> (f64, Vec<Vec<f64>>) {
    let names = Vec::from_iter((1..=n).map(|k| format!("x{k}"))).join(",");
    let equations = text.replace([' ', '\n'], "").replace(';', ",\n");
    for (name, input) in [("system.ms", format!("{names}\n0\n{equations}\n")), ("idle.ms", "x\n0\nx-1\n".into())] {
        std::fs::write(FOLDER.to_owned() + name, input).expect("the folder can be written");
    }
    let (mut output, mut whole, mut idle, began) = (Vec::new(), f64::INFINITY, f64::INFINITY, Instant::now());
    while began.elapsed().as_secs_f64() < 1.0 {
        whole = whole.min(best_of(1, || output = run("system.ms")));
        idle = idle.min(best_of(1, || drop(run("idle.ms"))));
    }
    let printed = String::from_utf8_lossy(&output).replace([' ', '\n'], "");
    let ends: Vec<f64> =
        printed.split(['[', ']', ',', ':']).filter(|part| !part.is_empty()).skip(2).map(fraction).collect();
    let inside = ends.chunks(2 * n).filter(|zero| zero.iter().all(|x| x.abs() <= radius));
    (whole - idle, inside.map(|zero| zero.iter().step_by(2).copied().collect()).collect())
}
