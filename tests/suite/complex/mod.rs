//! `complex_roots`.

mod analytic;
mod polynomials;

use zeroset::{Bounds, Context, Result, Roots};

fn in_box(text: &str, lo: [f64; 2], hi: [f64; 2]) -> Result<Roots> {
    zeroset::complex_roots(&mut Context::new(), &crate::parse(text), Bounds::new(&lo, &hi))
}

fn in_plane(text: &str) -> Roots {
    in_box(text, [f64::NEG_INFINITY; 2], [f64::INFINITY; 2]).unwrap_or_else(|error| panic!("{text}: {error}"))
}
