//! `solve`, on systems whose zeros are known from how they are built.

mod continua;
mod hosting;
mod inquiry;
mod planted;
mod splines;

use zeroset::{Bounds, Context, Function, Kind, Roots};

/// In the cube of this radius, which may be infinite.
fn solve_in(ctx: &mut Context, f: &Function, radius: f64) -> zeroset::Result<Roots> {
    let [lo, hi] = [-radius, radius].map(|end| vec![end; f.variables()]);
    zeroset::solve(ctx, f, Bounds::new(&lo, &hi))
}

fn zeros_of(text: &str, radius: f64) -> Roots {
    solve_in(&mut Context::new(), &crate::parse(text), radius).unwrap()
}

/// The points and multiplicities of the entries of one kind.
fn entries(roots: &Roots, kind: Kind) -> Vec<(Vec<f64>, i32)> {
    let all = roots.points().chunks(roots.dimension()).zip(roots.multiplicities()).zip(roots.kinds());
    all.filter(|(_, own)| **own == kind).map(|((point, &m), _)| (point.to_vec(), m)).collect()
}

/// Equations for `k` from 1 to `n`.
fn system(n: usize, equation: impl Fn(usize) -> String) -> String {
    (1..=n).map(equation).collect::<Vec<_>>().join("; ")
}
