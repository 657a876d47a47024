//! The roots of a callback that is stated to be analytic.

use super::contour::{Analytic, Contour, Finding, Reading};
use crate::budget::Budget;
use crate::error::{Result, format_point, require};
use crate::function::analytic::series::Complex;
use crate::function::black_box::BlackBox;
use crate::function::sampler::{Sampler, centre};
use crate::number::enclosure::{Arithmetic, Doubles};
use crate::number::interval::Interval;
use crate::solve::enclosed::{self, simplest};
use crate::solve::roots::{Entry, Exact, Kind, Roots};

struct Sampled<'a>(Sampler<'a>, Doubles<'a>);

impl Sampled<'_> {
    fn at(&mut self, point: &[f64]) -> Result<[Interval; 2]> {
        self.0.at_point(point).map(|values| [values[0], values[1]])
    }
}

impl<'a> Analytic<Doubles<'a>> for Sampled<'a> {
    fn read(&mut self, segment: &[Interval; 2]) -> Result<Reading> {
        let values = self.0.ranges(segment)?;
        Ok(match Reading::of::<Doubles>(&[values[0], values[1]]) {
            Reading::TooLong if Doubles::may_vanish(&self.at(&centre(segment))?) => Reading::Lost,
            reading => reading,
        })
    }

    /// With the slope of a short chord toward the middle of the cell.
    fn step(&mut self, point: &[Interval; 2], cell: &[Interval; 2]) -> Result<Option<[Interval; 2]>> {
        let (at, z) = (self.1, point.map(|side| side.lo));
        let chord = cell[0].radius() / 512.0 * if z[0] > cell[0].lo.midpoint(cell[0].hi) { -1.0 } else { 1.0 };
        if Doubles::may_vanish(&self.at(&z)?) {
            return Ok(None);
        }
        let [here, there] =
            [z, [z[0] + chord, z[1]]].map(|z| self.0.as_written(&z).map(|w| Doubles::constant(w[0], w[1])));
        let (here, there) = (here?, there?);
        let ratio = at.complex_mul(&here, &at.complex_inverse(&at.complex_sub(&there, &here)));
        Ok(Some(at.complex_scaled(&ratio, &Interval::point(chord))))
    }

    /// Only the degree encloses a callback's root.
    fn enclose(&mut self, _: &[Interval; 2], _: &[Interval; 2]) -> Result<Option<[[Interval; 2]; 2]>> {
        Ok(None)
    }
}

pub(super) fn roots(source: &BlackBox, cell: [Interval; 2], effort: f64, budget: &Budget) -> Result<Roots> {
    let (at, width) = (Doubles(budget), cell[0].width().max(cell[1].width()));
    let f = &mut Sampled(Sampler::new(source, &cell, budget)?, at);
    let mut contour =
        Contour { f, at, scale: Doubles::magnitude(&width).min(0.0), allowance: super::allowance(effort), budget };
    // It may not be called beyond the box, so a root on the boundary is left to the search for zeros of a plane map.
    let whole = if cell.iter().all(|side| side.lo < side.hi) { contour.cell(cell)? } else { None };
    let Some(whole) = whole else { return enclosed::of_black_box(source, &cell, effort, budget) };
    let mut entries = Vec::new();
    for finding in contour.search(whole)? {
        let Finding::Cluster(bounds, count) = finding else { unreachable!("nothing is enclosed") };
        let point = Vec::from(bounds.each_ref().map(simplest));
        require!(count > 0, "the callback is not analytic: its degree around {} is {count}", format_point(&point));
        let (kind, exact) = (if count == 1 { Kind::Unique } else { Kind::Exists }, Exact::Degree(count as i32));
        entries.push(Entry { point, enclosure: bounds.into(), multiplicity: count as usize, kind, exact });
    }
    Ok(Roots::sorted(2, entries))
}
