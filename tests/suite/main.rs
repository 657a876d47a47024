//! Tests through the public interface. The oracles use `num-rational`, and share no code with the library.

mod allocation;
mod allocator;
mod bindings;
mod callbacks;
#[cfg(feature = "cli")]
mod command;
mod complex;
mod curves;
mod degree;
mod direct;
mod distances;
mod exclusion;
mod expressions;
mod functions;
mod intersections;
mod layers;
mod limits;
#[cfg(all(feature = "cli", unix))]
mod manual;
mod oracle;
mod planted;
#[allow(dead_code, reason = "the unit tests use the rest")]
mod random;
mod results;
mod roots;
mod splines;
mod starving;
mod surface_pairs;
mod surfaces;
mod systems;
mod text;

use zeroset::{Bounds, Context, Function, Roots};

fn parse(text: &str) -> Function {
    Function::parse(&mut Context::new(), text, None).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn roots_of(text: &str) -> Roots {
    zeroset::real_roots(&mut Context::new(), &parse(text), Bounds::DOMAIN).unwrap()
}

/// The cube from `-radius` to `radius`.
fn cube(n: usize, radius: f64) -> [Vec<f64>; 2] {
    [vec![-radius; n], vec![radius; n]]
}
