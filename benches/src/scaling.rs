//! How time and memory grow with the size of the input, in one variable.

use std::process::Command;

use crate::high_degree::dense;
use crate::library::Zeroset;
use crate::{Random, best_of};

/// For degree 50,000.
const MOST_SECONDS: f64 = 30.0;
const MOST_BYTES: f64 = 200e6;
/// For ten times the spans, or the triangles.
pub const MOST_GROWTH: f64 = 12.0;
const SIZE: &str = "ZEROSET_BENCH_SIZE";

/// A field of the process's status, which Linux gives in kB.
fn bytes(field: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").expect("this is Linux");
    let line = status.lines().find_map(|line| line.strip_prefix(field)).expect("the field is there");
    1024.0 * line.trim_end_matches("kB").trim().parse::<f64>().expect("a number")
}

/// For the parent: the count that some work gives, its time, and how far the resident memory rose.
pub fn report(runs: usize, mut work: impl FnMut() -> usize) {
    let (before, count) = (bytes("VmRSS:"), work());
    let (rise, seconds) = (bytes("VmHWM:") - before, best_of(runs, || assert_eq!(work(), count)));
    println!("measured {count} {seconds} {rise}");
}

fn measure(zs: &Zeroset, random: &mut Random, kind: &str, size: usize) {
    let (text, mut t) = (if kind == "polynomial" { dense(random, size) } else { String::new() }, 0.0);
    let knots = Vec::from_iter((0..size + 7).map(|_| (t += 1.0 + 0.75 * random.uniform(), t).1));
    let value = |k: usize| {
        if kind == "noise" { random.uniform() } else { (k as f64 / 32.0 + 1.0).sin() + random.uniform() / 100.0 }
    };
    let points = Vec::from_iter((0..size + 3).map(value));
    report(9, || {
        let f = if kind == "polynomial" {
            zs.parse(&text).expect("the text is valid")
        } else {
            zs.cubic_spline(&knots, &points)
        };
        f.real_roots().expect("the roots are found").count()
    });
}

/// In a child, its kind and size.
pub fn task() -> Option<(String, usize)> {
    let task = std::env::var(SIZE).ok()?;
    task.split_once(' ').map(|(kind, size)| (kind.into(), size.parse().expect("a size")))
}

/// Each size runs in a process of its own, whose peak memory is its own.
pub fn in_child(suite: &str, kind: &str, size: usize) -> [f64; 3] {
    let mut command = Command::new(std::env::current_exe().expect("this program has a path"));
    command.args([&std::env::args().nth(1).expect("the folder of the library"), suite]);
    let output = command.env(SIZE, format!("{kind} {size}")).output().expect("it runs").stdout;
    let output = String::from_utf8_lossy(&output);
    let line = output.lines().find_map(|line| line.strip_prefix("measured ")).expect("it has measured");
    let figures = Vec::from_iter(line.split(' ').map(|figure| figure.parse::<f64>().expect("a number")));
    println!("{kind:10} {size:8} {:7} found {:9.3} ms {:7.2} MB", figures[0], figures[1] * 1e3, figures[2] / 1e6);
    [figures[0], figures[1], figures[2]]
}

pub fn run(zs: &Zeroset, random: &mut Random) -> bool {
    if let Some((kind, size)) = task() {
        measure(zs, random, &kind, size);
        return true;
    }
    let [_, seconds, memory] = in_child("scaling", "polynomial", 50_000);
    let mut holds = seconds < MOST_SECONDS && memory < MOST_BYTES;
    for kind in ["noise", "wave"] {
        let [small, large] = [100_000, 1_000_000].map(|spans| in_child("scaling", kind, spans));
        let [time, memory] = [1, 2].map(|k| large[k] / small[k]);
        println!("{time:.1} times the time, {memory:.1} times the memory (targets below {MOST_GROWTH})");
        holds &= time.max(memory) <= MOST_GROWTH;
    }
    holds
}
