//! Characteristic bisection (Vrahatis): a zero from the signs of a map alone.
//!
//! A [`polyhedron`](super::polyhedron) is built and shrunk. That alone proves nothing: the paper's theorem 3.10 also
//! assumes a sufficient refinement, which is a degree. So existence is proven afterwards, by the degree on a small box.

use super::local::padded;
use super::polyhedron::{Polyhedron, is_short};
use super::{Work, proper_box, require_square};
use crate::error::{Error, Result, require};
use crate::function::sampler::centre;
use crate::function::{Bounds, Function};
use crate::number::interval::{Interval, halves};

const MOST_VARIABLES: usize = 12;
/// The samples that may go into building a polyhedron, for each vertex, at an effort of 1.
const MOST_SAMPLES: f64 = 4096.0;
const MOST_RESTARTS: usize = 12;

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
        let is_built = polyhedron.build(whole, samples)?;
        if !is_built && !self.holds_zero(f, whole, whole)? {
            return Err(Error::Undecided(
                "no characteristic polyhedron was found: some pattern of signs seems not to occur in the box; try \
                 another box, or raise the effort"
                    .into(),
            ));
        }
        let (mut best, mut size, mut is_done) = ((centre(whole), whole.to_vec()), f64::INFINITY, false);
        for restart in (0..MOST_RESTARTS).filter(|_| is_built) {
            is_done = polyhedron.shrink(tolerance)?;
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
        let (mut point, mut hull) = best;
        let found = if f.is_stated() || !is_done { self.box_with_zero(f, &point, &hull, whole)? } else { None };
        let is_proven = f.is_stated() && found.is_some();
        if let Some(found) = found {
            hull = if is_done { found } else { self.narrowed(f, found, tolerance, whole)? };
            point = if is_done { point } else { centre(&hull) };
        }
        let (lower, upper) = hull.iter().map(|side| (side.lo, side.hi)).unzip();
        Ok(Bisection { point, lower, upper, is_proven })
    }

    /// Where there is no polyhedron or it is stuck, the degree goes on. The two parts of a box overlap, so that a zero
    /// lies well inside one of them.
    fn narrowed(
        &mut self,
        f: &Function,
        mut sides: Vec<Interval>,
        tolerance: f64,
        whole: &[Interval],
    ) -> Result<Vec<Interval>> {
        loop {
            let longest =
                (0..sides.len()).max_by(|&a, &b| sides[a].radius().total_cmp(&sides[b].radius())).expect("a side");
            if is_short(sides[longest], whole[longest], tolerance) {
                return Ok(sides);
            }
            let ([lower, _], [_, upper]) =
                (halves(sides.clone(), longest, 0.625), halves(sides.clone(), longest, 0.375));
            sides = match self.holds_zero(f, &lower, whole)? {
                true => lower,
                false if self.holds_zero(f, &upper, whole)? => upper,
                false => return Ok(sides),
            };
        }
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
