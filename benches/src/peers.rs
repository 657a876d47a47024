//! The peers for one polynomial: the programs `gp`, of PARI, and `mpsolve`, each on one thread and asked for 53 bits.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::best_of;

/// The seconds after which a peer is stopped.
pub const CAP: f64 = 10.0;

/// `None` if it was stopped.
pub fn run(program: &str, options: &[&str], input: &str) -> Option<String> {
    let mut command = Command::new("timeout");
    command.arg(CAP.to_string()).arg(program).args(options).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().expect("`timeout` runs");
    let written = child.stdin.take().expect("a pipe").write_all(input.as_bytes());
    let output = child.wait_with_output().expect("it ends");
    assert!(output.status.code() != Some(127), "{program} is missing: install the packages pari-gp and mpsolve");
    (written.is_ok() && output.status.success()).then(|| String::from_utf8_lossy(&output.stdout).into_owned())
}

fn gp(text: &str, script: &str) -> Option<String> {
    let polynomial = text.lines().last().expect("an equation");
    run("gp", &["-qf", "-s", "2G", "-D", "nbthreads=1"], &format!("p = {polynomial}; p /= content(p);\n{script}\n"))
}

/// Its clock counts milliseconds, so short calls are repeated.
fn pari(question: &str, text: &str) -> Option<f64> {
    let call = if question == "real" { "polrootsreal" } else { "polroots" };
    let script = format!(
        "default(realbitprecision, 53)\nn = 0; t = 0; gettime(); while(t < 100, r = {call}(p); n++; t += gettime()); print(t / n / 1000.)"
    );
    gp(text, &script)?.replace(' ', "").trim().parse().ok()
}

/// It gets the square-free part for nothing. The time of a run that has nothing to solve is taken off.
fn mpsolve(question: &str, text: &str) -> Option<(f64, usize)> {
    let coefficients = gp(text, "q = p / gcd(p, p'); foreach(Vecrev(q / content(q)), a, print(a))")?;
    let options =
        [&["-j1", "-as", "-Ga", "-o16", "-Ob"][..], if question == "real" { &["-SR", "-Dr"] } else { &[] }].concat();
    let solve = |coefficients: &str| {
        let input = format!("Monomial;\nInteger;\nReal;\nDegree={};\n{coefficients}", coefficients.lines().count() - 1);
        let mut output = None;
        let first = best_of(1, || output = run("mpsolve", &options, &input));
        let again = best_of(if first < 0.3 { 4 } else { 0 }, || drop(run("mpsolve", &options, &input)));
        Some((first.min(again), output?.lines().count()))
    };
    let (seconds, count) = solve(&coefficients)?;
    Some((seconds - solve("-1\n1\n")?.0, count))
}

/// The name and the time of the faster peer, and the number of distinct roots if MPSolve has found it.
pub fn fastest(question: &str, text: &str) -> (&'static str, f64, Option<usize>) {
    let (first, second) = (pari(question, text), mpsolve(question, text));
    let [one, other] = [first, second.map(|found| found.0)].map(|seconds| seconds.unwrap_or(CAP));
    (if one < other { "PARI" } else { "MPSolve" }, one.min(other), second.map(|found| found.1))
}
