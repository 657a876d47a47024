//! The `zeroset` command.

mod count;
mod cover;
mod curve;
mod degree;
mod distance;
mod drawing;
mod input;
mod intersect;
mod mesh;
mod output;
mod parts;
mod progress;
mod roots;
mod solve;
mod surface;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use zeroset::Error;

use crate::output::Report;

/// Where a function is zero, with proof.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 with a proven answer, 1 without one, 2 for a command line that cannot be read."
)]
struct Command {
    #[command(subcommand)]
    question: Question,
    /// Print JSON instead of a table
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Question {
    /// The real or complex roots of a function of one variable, with their multiplicities
    Roots(roots::Options),
    /// The zeros of a system in a box, with their multiplicities
    Solve(solve::Options),
    /// The topological degree of a map on a box or a polygon
    Degree(degree::Options),
    /// The number of zeros of a map in a box, which must all be simple
    Count(input::Input),
    /// Small boxes that hold every zero in a box
    Cover(cover::Options),
    /// The topology of a curve in the plane or in space, and a drawing of it
    Curve(curve::Options),
    /// The topology of a surface in a box, and a mesh of it
    Surface(surface::Options),
    /// Where a curve meets another curve, a surface or itself, or where two surfaces meet
    Intersect(intersect::Options),
    /// The least distance from a curve or surface to another, or to a point, and where it is taken
    Closest(distance::Closest),
    /// The stretches on which a curve is within a distance of another curve or a surface
    Contacts(distance::Contacts),
}

fn main() -> ExitCode {
    let command = Command::parse();
    let answer = match &command.question {
        Question::Roots(options) => roots::run(options),
        Question::Solve(options) => solve::run(options),
        Question::Degree(options) => degree::run(options),
        Question::Intersect(options) => intersect::run(options, command.json),
        Question::Closest(options) => distance::closest(options),
        Question::Contacts(options) => distance::contacts(options),
        Question::Count(input) => count::run(input),
        Question::Cover(options) => cover::run(options, command.json),
        Question::Curve(options) => curve::run(options, command.json),
        Question::Surface(options) => surface::run(options, command.json),
    };
    // Only the time limit cancels.
    let answer = answer.map_err(|error| {
        if error == Error::Cancelled { Error::Limit("the time limit was reached".into()) } else { error }
    });
    if let Err(error) = &answer {
        eprintln!("zeroset: {error}");
    }
    let text = match (&answer, command.json) {
        (Ok(Report { text, .. }), false) => text.clone(),
        (Ok(Report { json, .. }), true) => format!("{json:#}\n"),
        (Err(error), true) => format!("{:#}\n", output::failure(error)),
        (Err(_), false) => String::new(),
    };
    match std::io::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` may stop early.
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            eprintln!("zeroset: cannot write the answer: {error}");
            ExitCode::FAILURE
        }
        _ if answer.is_ok_and(|report| report.is_proven()) => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    }
}
