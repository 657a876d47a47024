//! Characteristic bisection (Vrahatis): a zero from the signs of a map alone.
//!
//! A [`polyhedron`](super::polyhedron) is built and shrunk. That alone proves nothing: the paper's theorem 3.10 also
//! assumes a sufficient refinement, which is a degree. So existence is proven afterwards, by the degree on a small box.

use super::local::padded;
use super::polyhedron::Polyhedron;
use super::{Work, proper_box, require_square};
use crate::error::{Error, Result, require};
use crate::function::{Bounds, Function};
use crate::number::interval::Interval;

const MOST_VARIABLES: usize = 12;
/// The samples that may go into building a polyhedron, for each vertex, at an effort of 1.
const MOST_SAMPLES: f64 = 4096.0;
const MOST_RESTARTS: usize = 24;

/// Where characteristic bisection ends.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bisection {
    /// The centre of the last polyhedron.
    pub point: Vec<f64>,
    /// The lower corner of a box around it.
    pub lower: Vec<f64>,
    /// The upper corner of that box.
    pub upper: Vec<f64>,
    /// Whether the box is proven to hold a zero.
    pub is_proven: bool,
}

impl Work<'_> {
    pub fn bisect(&mut self, f: &Function, bounds: Bounds, tolerance: f64) -> Result<Bisection> {
        require_square(f, "bisection")?;
        require!(tolerance >= 0.0, "the tolerance is {tolerance}; it must be 0 or more");
        let (whole, budget, n) = (&proper_box(f, bounds, "bisection")?[..], self.budget, f.names.len());
        if n > MOST_VARIABLES {
            return Err(Error::Limit(format!("bisection in {n} variables is beyond the limit of {MOST_VARIABLES}")));
        }
        let _memory = budget.charge((64 + size_of_val(whole)) << n)?;
        let mut polyhedron = Polyhedron::new(f, whole, budget)?;
        let samples = (MOST_SAMPLES * self.settings.effort * f64::from(1 << n.min(8))) as usize;
        if !polyhedron.build(whole, samples)? {
            let cause = "no characteristic polyhedron was found: some pattern of signs seems not to occur in the box; try another box, or raise the effort";
            return Err(Error::Undecided(cause.into()));
        }
        let (mut best, mut size) = ((Vec::new(), Vec::new()), f64::INFINITY);
        for restart in 0..MOST_RESTARTS {
            let is_done = polyhedron.shrink(tolerance)?;
            let hull = polyhedron.hull();
            let own = hull.iter().zip(whole).map(|(side, whole)| side.radius() / whole.radius()).fold(0.0, f64::max);
            if own < size || is_done {
                (best, size) = ((polyhedron.centroid(), hull.clone()), own);
            }
            if is_done {
                break;
            }
            // The zero may lie beside a polyhedron that is stuck, or elsewhere.
            let factor = [1.0, 8.0, 64.0, f64::MAX][restart % 4];
            let around = best.1.iter().zip(whole).map(|(side, whole)| {
                let margin = (factor * size).min(2.0) * whole.radius();
                Interval::new(side.lo - margin, side.hi + margin).meet(*whole)
            });
            if !polyhedron.build(&around.collect::<Vec<_>>(), samples / 16)? && !polyhedron.build(whole, samples)? {
                break;
            }
        }
        let (point, hull) = best;
        let proven = if f.is_stated() { self.box_with_zero(f, &point, &hull, whole)? } else { None };
        let (lower, upper) = proven.as_ref().unwrap_or(&hull).iter().map(|side| (side.lo, side.hi)).unzip();
        Ok(Bisection { point, lower, upper, is_proven: proven.is_some() })
    }

    /// The first of some growing boxes that is proven to hold a zero, by its degree or on its boundary.
    fn box_with_zero(
        &mut self,
        f: &Function,
        point: &[f64],
        hull: &[Interval],
        whole: &[Interval],
    ) -> Result<Option<Vec<Interval>>> {
        let mut margin = hull.iter().map(|side| side.radius()).fold(0.0, f64::max);
        margin = margin.max(
            f64::EPSILON
                * point
                    .iter()
                    .zip(whole)
                    .map(|(x, side)| x.abs().max(1e-3 * side.radius().min(1.0)))
                    .fold(0.0, f64::max),
        );
        for round in 0.. {
            let sides = padded(hull, 0.0, margin, whole);
            if self.holds_zero(f, &sides, whole)? {
                return Ok(Some(sides));
            }
            if sides == whole {
                break;
            }
            margin = (margin * if round < 4 { 4.0 } else { 16.0 }).max(f64::MIN_POSITIVE);
        }
        Ok(None)
    }
}
