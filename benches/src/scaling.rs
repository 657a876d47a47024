//! How time and memory grow with the size of the input, in one variable.

use std::process::Command;

use crate::high_degree::dense;
use crate::library::Zeroset;
use crate::{Random, best_of};

/// For degree 50,000.
const MOST_SECONDS: f64 = 30.0;
const MOST_BYTES: f64 = 200e6;
/// For ten times the spans.
const MOST_GROWTH: f64 = 12.0;
const SIZE: &str = "ZEROSET_BENCH_SIZE";

/// A field of the process's status, which Linux gives in kB.
fn bytes(field: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").expect("this is Linux");
    let line = status.lines().find_map(|line| line.strip_prefix(field)).expect("the field is there");
    1024.0 * line.trim_end_matches("kB").trim().parse::<f64>().expect("a number")
}

/// Prints the number of roots, the time, and how far the resident memory rose.
fn measure(zs: &Zeroset, random: &mut Random, kind: &str, size: usize) {
    let (text, mut t) = (if kind == "polynomial" { dense(random, size) } else { String::new() }, 0.0);
    let knots = Vec::from_iter((0..size + 7).map(|_| (t += 1.0 + 0.75 * random.uniform(), t).1));
    let value = |k: usize| {
        if kind == "noise" { random.uniform() } else { (k as f64 / 32.0 + 1.0).sin() + random.uniform() / 100.0 }
    };
    let points = Vec::from_iter((0..size + 3).map(value));
    let (before, mut count) = (bytes("VmRSS:"), 0);
    let mut solve = || {
        let f = if kind == "polynomial" {
            zs.parse(&text).expect("the text is valid")
        } else {
            zs.cubic_spline(&knots, &points)
        };
        count = f.real_roots().expect("the roots are found").count();
    };
    solve();
    let (rise, seconds) = (bytes("VmHWM:") - before, best_of(9, solve));
    println!("measured {count} {seconds} {rise}");
}

/// Each size runs in a process of its own, whose peak memory is its own.
fn in_child(kind: &str, size: usize) -> [f64; 2] {
    let mut command = Command::new(std::env::current_exe().expect("this program has a path"));
    command.args([&std::env::args().nth(1).expect("the folder of the library"), "scaling"]);
    let output = command.env(SIZE, format!("{kind} {size}")).output().expect("it runs").stdout;
    let output = String::from_utf8_lossy(&output);
    let line = output.lines().find_map(|line| line.strip_prefix("measured ")).expect("it has measured");
    let figures = Vec::from_iter(line.split(' ').map(|figure| figure.parse::<f64>().expect("a number")));
    println!("{kind:10} {size:8} {:7} roots {:9.3} ms {:7.2} MB", figures[0], figures[1] * 1e3, figures[2] / 1e6);
    [figures[1], figures[2]]
}

pub fn run(zs: &Zeroset, random: &mut Random) -> bool {
    if let Some((kind, size)) = std::env::var(SIZE).ok().as_deref().and_then(|task| task.split_once(' ')) {
        measure(zs, random, kind, size.parse().expect("a size"));
        return true;
    }
    let [seconds, memory] = in_child("polynomial", 50_000);
    let mut holds = seconds < MOST_SECONDS && memory < MOST_BYTES;
    for kind in ["noise", "wave"] {
        let [small, large] = [100_000, 1_000_000].map(|spans| in_child(kind, spans));
        let [time, memory] = [0, 1].map(|k| large[k] / small[k]);
        println!("{time:.1} times the time, {memory:.1} times the memory (targets below {MOST_GROWTH})");
        holds &= time.max(memory) <= MOST_GROWTH;
    }
    holds
}
