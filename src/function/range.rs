//! Enclosures of a function's values on a box.
//!
//! A patch without a pole lies in the hull of its control values, and its corners lie on it. Patches whose hull reaches
//! well beyond the values seen so far are subdivided, for a bounded number of steps.

use num_bigint::BigInt;
use num_traits::Zero;

use super::expression::Expression;
use super::ranges::Ranges;
use super::{Body, Bounds, Function};
use crate::budget::Budget;
use crate::error::{Result, require};
use crate::number::dyadic::Rounding;
use crate::number::enclosure::Doubles;
use crate::number::interval::{Interval, halves};
use crate::number::rational::quotient;
use crate::poly::advance;
use crate::poly::patch::Patch;
use crate::poly::sparse::Sparse;
use crate::poly::spline::Spline;
use crate::subdivision::Subdivision;

/// Additions of coefficients that subdividing one patch may cost.
const EFFORT: usize = 1 << 19;
const MOST_SPLITS: usize = 256;
/// An overestimate by this part of the spread seen is not worth a split.
const TOLERANCE: f64 = 1.0 / 512.0;

struct Search<'a> {
    component: usize,
    /// Values that are taken, roughly: this only steers.
    seen: Interval,
    /// An enclosure of all that has been put aside.
    enclosure: Interval,
    budget: &'a Budget<'a>,
}

impl<'a> Search<'a> {
    fn new(component: usize, budget: &'a Budget<'a>) -> Self {
        Self { component, seen: Interval::EMPTY, enclosure: Interval::EMPTY, budget }
    }

    fn hull<'p>(&self, points: impl Iterator<Item = &'p [BigInt]>) -> Result<Interval> {
        points.filter(|point| !point[point.len() - 1].is_zero()).try_fold(Interval::EMPTY, |hull, point| {
            let value = quotient(&point[self.component], &point[point.len() - 1], 64, self.budget)?;
            Ok(hull.hull(Interval::new(value.to_f64(Rounding::Down), value.to_f64(Rounding::Up))))
        })
    }

    fn enclose(&self, patch: &Patch) -> Result<Interval> {
        if patch.is_pole_free() { self.hull(patch.points()) } else { Ok(Interval::EVERYTHING) }
    }

    /// Puts an enclosure aside if it is tight enough.
    fn accept(&mut self, hull: Interval) -> bool {
        let slack = (self.seen.hi / 2.0 - self.seen.lo / 2.0) * (2.0 * TOLERANCE);
        let is_tight = hull.lo >= self.seen.lo - slack && hull.hi <= self.seen.hi + slack;
        if is_tight {
            self.enclosure = self.enclosure.hull(hull);
        }
        is_tight
    }

    fn cover(&mut self, patch: Patch<'a>) -> Result<()> {
        let axes: Vec<usize> = (0..patch.degrees().len()).filter(|&axis| patch.degrees()[axis] > 0).collect();
        let mut splits = (EFFORT / patch.len() / (1 + patch.degrees().iter().max().unwrap_or(&0))).min(MOST_SPLITS);
        let mut patches = Subdivision::breadth_first([patch], self.budget);
        while let Some(mut patch) = patches.next()? {
            self.seen = self.seen.hull(self.hull(patch.corners())?);
            if self.accept(self.enclose(&patch)?) {
                continue;
            }
            if let Some(&axis) = axes.get(patches.depth() % axes.len().max(1)) {
                if splits > 0 {
                    splits -= 1;
                    patches.split(patch.halves(axis)?);
                    continue;
                }
                // Elevation tightens the hull too, at a linear cost where a split has a quadratic one.
                patch = patch.elevated(axis)?;
            }
            self.enclosure = self.enclosure.hull(self.enclose(&patch)?);
        }
        Ok(())
    }
}

fn polynomial_range(p: &Sparse, cell: &[Interval], budget: &Budget) -> Result<Interval> {
    let by_terms = p.enclose(cell, budget)?;
    let mut degrees = vec![0; cell.len()];
    p.raise_degrees(&mut degrees);
    budget.spend(10 * cell.len())?;
    let used = || (0..cell.len()).filter(|&axis| degrees[axis] > 0);
    let cost =
        used().fold(used().map(|axis| degrees[axis]).sum(), |cost: usize, axis| cost.saturating_mul(degrees[axis] + 1));
    if cost > EFFORT || used().any(|axis| degrees[axis] > 200 || !cell[axis].is_bounded()) {
        return Ok(by_terms);
    }
    let patch = Patch::from_polynomial(p, &degrees, budget)?;
    let mut search = Search::new(0, budget);
    search.cover(used().try_fold(patch, |patch, axis| patch.part(axis, cell[axis].lo, cell[axis].hi))?)?;
    Ok(search.enclosure.meet(by_terms))
}

fn spline_range(spline: &Spline, component: usize, cell: &[Interval], budget: &Budget) -> Result<Interval> {
    if !cell.iter().all(|side| side.is_bounded()) {
        if spline.is_rational() {
            return Ok(Interval::EVERYTHING);
        }
        let mut channels = spline.patch(&spline.degrees(), budget)?.to_power()?;
        channels[component].denominator = channels[spline.components].terms[0].1.clone();
        return polynomial_range(&channels[component], cell, budget);
    }
    let touched: Vec<Vec<usize>> =
        spline.axes.iter().zip(cell).map(|(axis, &side)| axis.spans_touching(side)).collect();
    let (mut search, mut index) = (Search::new(component, budget), vec![0; cell.len()]);
    loop {
        budget.spend(200)?;
        let spans: Vec<usize> = touched.iter().zip(&index).map(|(spans, &i)| spans[i]).collect();
        if spline.is_extrapolated(cell) || !search.accept(spline.control_hull(&spans, component)) {
            let sides = spline.axes.iter().zip(&spans).zip(cell).map(|((axis, &span), &side)| axis.clip(span, side));
            let ends: Vec<_> = sides.map(|side| [side.lo.into(), side.hi.into()]).collect();
            search.cover(spline.patch_over(&spans, &ends, budget)?)?;
        }
        if !advance(&mut index, |axis| touched[axis].len()) {
            return Ok(search.enclosure);
        }
    }
}

impl Function {
    /// An enclosure of each component.
    pub(crate) fn enclosures(&self, bounds: Bounds, budget: &Budget) -> Result<Vec<Interval>> {
        let cell = self.resolve(bounds)?;
        match &*self.body {
            Body::Polynomial(components) => components.iter().map(|p| polynomial_range(p, &cell, budget)).collect(),
            Body::Spline(spline) => (0..spline.components).map(|c| spline_range(spline, c, &cell, budget)).collect(),
            Body::Complex => unreachable!("it resolves no bounds"),
            Body::Expression(_) | Body::BlackBox(_) => self.paved_ranges(&cell, budget),
        }
    }

    /// The hull of the enclosures on a fixed number of cells.
    fn paved_ranges(&self, whole: &[Interval], budget: &Budget) -> Result<Vec<Interval>> {
        let m = self.components();
        let mut hulls = vec![Interval::EMPTY; m];
        if !self.is_stated() || !whole.iter().all(|side| side.is_bounded()) {
            let Body::Expression(Expression { graph, components, .. }) = &*self.body else {
                return Ok(vec![Interval::EVERYTHING; m]);
            };
            return components.iter().map(|&x| Ok(graph.enclose(x, whole, Doubles(budget), budget)?.0)).collect();
        }
        let open: Vec<usize> = (0..whole.len()).filter(|&v| whole[v].lo < whole[v].hi).collect();
        let (mut ranges, mut cells) =
            (Ranges::new(self, whole, budget)?, Subdivision::depth_first([whole.to_vec()], budget));
        while let Some(cell) = cells.next()? {
            if cells.depth() < MOST_SPLITS.ilog2() as usize && !open.is_empty() {
                cells.split(halves(cell, open[cells.depth() % open.len()], 0.5));
                continue;
            }
            for (hull, range) in hulls.iter_mut().zip(ranges.on(&cell, 0..0)?.into_iter().flatten()) {
                *hull = hull.hull(range);
            }
        }
        require!(hulls[0] != Interval::EMPTY, "the function is defined nowhere in the box");
        Ok(hulls)
    }
}
