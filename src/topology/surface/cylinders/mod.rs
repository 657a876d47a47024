//! The exact topology of any polynomial surface in a box, by a cylindrical decomposition (Collins; Berberich, Kerber
//! and Sagraloff).
//!
//! In a [`frame`] in which every factor is monic in `w`, the curves of its [`shadow`] cut the [`plane`] into points,
//! arcs and bands. Over each of those, the surface is a [`fibre`] of disjoint copies of it: a stratification. Their
//! [`stacks`] say which copy ends on which. The bands are cut into [`leaves`] until [`bounds`] show their sheets to be
//! flat, on a [`grid`] that they all share, and one triangulation of the plane is lifted to its [`heights`] to [`draw`]
//! them all.

mod bounds;
mod draw;
mod fence;
mod fibre;
mod frame;
mod grid;
mod heights;
mod leaves;
mod lift;
mod pair;
mod plane;
mod shadow;
mod simple;
mod stacks;
#[cfg(test)]
mod tests;

use self::frame::Frame;
use self::grid::Grid;
use self::leaves::Cutter;
use self::plane::Plane;
pub(super) use self::shadow::Factored;
use self::shadow::Shadow;
use self::stacks::Stacks;
use super::complex::Complex;
use super::geometry::diagonal;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::topology::tolerance::Tolerance;
use crate::univariate::kernel::Scratch;

/// The part of the tolerance that a leaf may use. The rest is for tidying.
const FLATNESS: f64 = 0.5;
/// The limits at an effort of 1, in rough nanoseconds: on the algebra in all frames; and on a drawing, for each time
/// that the tolerance fits into the diagonal.
const MOST_ALGEBRA: f64 = 4e10;
const MOST_DRAWING: f64 = 4e7;
const CHEAP_DEGREE: usize = 4;

enum Outcome {
    Drawn(Complex),
    /// Another frame will be needed: one about the same axis may do, or not.
    Turn,
    Tilt,
}

struct Attempt<'a> {
    surface: &'a Factored,
    tolerance: Tolerance,
    /// The work that is left for algebra, and that for each drawing.
    algebra: usize,
    drawing: usize,
}

impl Attempt<'_> {
    /// `None` if the algebra is beyond the limit.
    fn run(&mut self, frame: &Frame, scratch: &mut Scratch, budget: &Budget) -> Result<Option<Outcome>> {
        let limit = budget.spent().saturating_add(self.algebra);
        let left = || limit.saturating_sub(budget.spent());
        let shadow = budget.unreported(|| budget.attempt(left(), || Shadow::new(self.surface, frame, budget)))?;
        self.algebra = left();
        let Some(shadow) = shadow else { return Ok(None) };
        let Some(shadow) = shadow else { return Ok(Some(Outcome::Turn)) };
        if shadow.curves.iter().any(|curve| curve.exact.degree() > fence::MOST_DEGREE) {
            return Ok(None);
        }
        let sweep = budget
            .within(0, 4, || budget.attempt(left(), || Plane::new(&shadow.curves, frame.ranges, scratch, budget)))?;
        let Some(plane) = sweep else { return Ok(None) };
        let Some(stacks) = budget.within(1, 4, || budget.attempt(left(), || Stacks::new(&shadow, &plane)))? else {
            return Ok(None);
        };
        self.algebra = left();
        // Where a sheet is upright all along a curve, but for a fold of low order, its leaves would be far too many.
        let mut places = stacks.slabs.iter().flat_map(|layers| &layers.arcs).flat_map(|arc| &arc.fibre.places);
        if places.any(|place| ![1, 2, 4].contains(&place.multiplicity) && !place.is_singular) {
            return Ok(Some(Outcome::Tilt));
        }
        let bits = (Dyadic::from(frame.scale).top() - Dyadic::from(self.tolerance.accuracy(0.0)).top() + 5).max(60);
        let draw = || {
            let (grid, mut complex) =
                (Grid::new(&shadow, &plane, &stacks, frame, bits as u64)?, Complex::new(&self.surface.cell));
            let cutter = Cutter::new(grid, (FLATNESS * self.tolerance.distance() / frame.scale).min(0.1))?;
            draw::draw(cutter, frame.scale, &mut complex).map(|()| Complex { is_crowded: true, ..complex })
        };
        // Along an axis, sheets may be nearly upright all over. That is soon given up if other frames are cheap.
        let is_cheap = frame.axis().is_some() && self.surface.highest_degree() <= CHEAP_DEGREE;
        let work = if is_cheap { self.drawing / 5 } else { self.drawing };
        Ok(Some(budget.within(1, 2, || budget.attempt(work, draw))?.map_or(Outcome::Tilt, Outcome::Drawn)))
    }
}

/// `None` beyond the limits on work. The memory stays charged.
pub(super) fn decompose(
    surface: &Factored,
    (tolerance, effort): (Tolerance, f64),
    scratch: &mut Scratch,
    budget: &Budget,
) -> Result<Option<Complex>> {
    let fineness = (diagonal(&surface.cell) / tolerance.distance()).max(500.0);
    let [algebra, drawing] =
        [MOST_ALGEBRA, MOST_DRAWING * fineness].map(|work| ((work * effort) as usize).min(usize::MAX / 2));
    let (mut attempt, mut failed) = (Attempt { surface, tolerance, algebra, drawing }, Vec::new());
    for frame in Frame::all(&surface.cell, &surface.axes()) {
        // An oblique frame fails by chance, or as any would.
        if failed.iter().filter(|&&axis| axis == frame.axis()).count() > usize::from(frame.axis().is_none()) {
            continue;
        }
        match budget.scope(|| attempt.run(&frame, scratch, budget))? {
            Some(Outcome::Drawn(complex)) => return budget.keep(complex.bytes()).map(|()| Some(complex)),
            Some(Outcome::Turn) => {}
            Some(Outcome::Tilt) => failed.push(frame.axis()),
            None => break,
        }
    }
    Ok(None)
}
