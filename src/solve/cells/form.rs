//! What bounds the equations on a cell.

use fearless_simd::{Simd, SimdBase, f64x8};

use super::bernstein::Bernstein;
use super::equations::{Equations, Expansion};
use super::taylor::Taylor;
use super::terms::Terms;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::poly::support::Method;

/// The doubles in a vector.
pub(super) const LANES: usize = 8;
/// One number for each of eight equations.
pub(super) type Row = [f64; LANES];

/// Envelopes are widened by so many times the error, so that a cell stops shrinking before its coefficients drown.
pub(super) const MARGIN: f64 = 256.0;
/// An equation says something while its coefficients are so many times their error.
pub(super) const SIGNAL: f64 = 64.0;

#[inline(always)]
pub(super) fn get<S: Simd>(simd: S, row: &Row) -> f64x8<S> {
    f64x8::load_array_ref(simd, row)
}

/// The sum of the lanes, in an order that is the same on every path.
#[inline(always)]
pub(super) fn total<S: Simd>(lanes: f64x8<S>) -> f64 {
    let [a, b, c, d, e, f, g, h] = lanes.to_array();
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Verdict {
    /// Proven: the cell holds no zero.
    Empty,
    Open,
    /// Fewer combinations of the equations than there are variables stand out from their errors.
    Drowned,
}

/// The state of a cell is a slice of doubles, of a length that the form gives.
pub(super) trait Form {
    fn state_length(&self) -> usize;

    /// The rough time of the last step on a cell, in nanoseconds.
    fn cost(&self) -> usize;

    /// From an expansion in variables that run from -1 to 1 over the cell.
    fn load(&mut self, state: &mut [f64], expansion: &Expansion) -> Result<()>;

    /// To a part of one side, given in fractions of it. Each is 0, 1, or within `4u` of the true one.
    fn restrict(&mut self, state: &mut [f64], axis: usize, part: Interval) -> Result<()>;

    /// Shrinks `keep`, which starts as the fractions from 0 to 1 of each side, to a part that holds all zeros of the
    /// cell.
    fn narrow(&mut self, state: &mut [f64], cell: &[Interval], keep: &mut [Interval]) -> Result<Verdict>;

    /// How much there is to gain by splitting each side of the cell that was narrowed last.
    fn scores(&mut self, state: &[f64], scores: &mut [f64]);
}

/// Its memory stays charged.
pub(super) fn new<'a>(method: Method, equations: &'a Equations, budget: &'a Budget<'a>) -> Result<Box<dyn Form + 'a>> {
    Ok(match method {
        Method::Bernstein => Box::new(Bernstein::new(equations, budget)?),
        Method::Taylor => Box::new(Taylor::new(equations, budget)?),
        Method::Terms => Box::new(Terms::new(equations, budget)?),
    })
}
