//! Times the shared library through its C interface, and fails if a target is missed. Run it with `benches/run`.

mod cgal;
mod chart;
mod curves;
mod degenerate;
mod degree;
mod distances;
mod enclosures;
mod high_degree;
mod intersections;
mod latency;
mod library;
mod low_degree;
mod msolve;
mod peers;
mod scaling;
mod surface_pairs;
mod surfaces;
mod systems;

use std::process::ExitCode;
use std::time::Instant;

use library::Zeroset;

/// A suite prints its rows, and tells whether they all reach their targets.
type Suite = fn(&Zeroset, &mut Random) -> bool;

const SUITES: [(&str, Suite); 16] = [
    ("low-degree", low_degree::run),
    ("degenerate", degenerate::run),
    ("high-degree", high_degree::run),
    ("complex", high_degree::run_complex),
    ("scaling", scaling::run),
    ("systems", systems::run),
    ("hard-systems", systems::run_hard),
    ("degree", degree::run),
    ("curves", curves::run),
    ("other-curves", curves::run_others),
    ("surfaces", surfaces::run),
    ("intersections", intersections::run),
    ("surface-pairs", surface_pairs::run),
    ("distances", distances::run),
    ("enclosures", enclosures::run),
    ("latency", latency::run),
];

/// Knuth's linear congruential generator.
pub struct Random(u64);

impl Random {
    /// In `[-1, 1)`.
    pub fn uniform(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 11) as f64 * f64::EPSILON - 1.0
    }
}

/// The least time in seconds of so many runs: other load only ever adds to it.
pub fn best_of(runs: usize, mut work: impl FnMut()) -> f64 {
    let timed = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(timed).fold(f64::INFINITY, f64::min)
}

/// The same, of as many runs as half a second allows.
pub fn least_time(mut work: impl FnMut()) -> f64 {
    let first = best_of(1, &mut work);
    best_of(((0.5 / first) as usize).min(25), work).min(first)
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

/// Prints the geometric mean and the worst of some speed-ups, and tells whether they reach their targets.
pub fn summarise(race: &'static str, ratios: &[f64], targets: [f64; 2]) -> bool {
    chart::record(race, ratios);
    let mean = geometric_mean(ratios);
    let worst = ratios.iter().copied().fold(f64::INFINITY, f64::min);
    println!("geometric mean {mean:.1}x, worst {worst:.2}x (targets {} and {})", targets[0], targets[1]);
    mean >= targets[0] && worst >= targets[1]
}

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let zs = Zeroset::load(&arguments.next().expect("the folder of the library"));
    let (mut chosen, mut seed, mut chart) = (Vec::new(), 1, None);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--path" => zs.set_path(&arguments.next().expect("a vector path")),
            "--chart" => chart = Some(arguments.next().expect("the name of a file")),
            "--seed" => seed = arguments.next().and_then(|seed| seed.parse().ok()).expect("a whole number"),
            name => chosen.push(
                *SUITES.iter().find(|suite| suite.0 == name).unwrap_or_else(|| panic!("no suite is called {name}")),
            ),
        }
    }
    let mut missed = Vec::new();
    for (name, run) in if chosen.is_empty() { SUITES.to_vec() } else { chosen } {
        println!("\n{name}, on the {} path", zs.path());
        if !run(&zs, &mut Random(seed)) {
            missed.push(name);
        }
    }
    if let Some(path) = chart {
        std::fs::write(path, chart::svg().expect("a string takes any text")).expect("the chart can be written");
    }
    if missed.is_empty() {
        return ExitCode::SUCCESS;
    }
    println!("\ntargets missed in: {}", missed.join(", "));
    ExitCode::FAILURE
}
