//! One arc of the polynomials of a pair of cells, and whether all of it has some parameters fixed.

use super::gap::{Gap, Line, Pair};
use super::quad::{Quad, middle, widened};
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::interval::contains;
use crate::number::power_of_two;
use crate::poly::multi::Multi;
use crate::topology::field::{Vector, centre, jets};
use crate::topology::regular::chart::Chart;

use super::exact::{Fixed, free, restricted, with};

const MOST_WIDENINGS: usize = 4;

/// The one analytic arc of a pair's polynomials in a box, across which it is a graph over an axis.
pub(super) struct Germ {
    pub pair: Pair,
    pub cell: Quad,
    pub axis: usize,
    pub slopes: Vector<Interval>,
    /// Three of its points.
    points: Vec<Vector<Interval>>,
    /// The faces of the pair that it seems to lie in.
    pub faces: Vec<(usize, f64)>,
}

/// An arc through these points lies in the zeros with these parameters fixed, and the surfaces may touch along it.
pub(super) struct Identity {
    points: Vec<Vector<Interval>>,
    fixed: Fixed,
    is_tangent: bool,
}

impl Gap<'_> {
    /// Those of the line, if there is one.
    pub fn base(&self) -> Fixed {
        [0, 1, 2, 3].map(|v| self.line.as_ref().filter(|line| line.axis == v).map(|Line { value, .. }| value.clone()))
    }

    /// In a box that holds this one. The Newton step from the middle holds the zero of every slice.
    pub fn germ(&mut self, pair: Pair, hull: &Quad, axis: usize) -> Result<Option<Germ>> {
        let (budget, accuracy, own, base) = (self.budget, self.accuracy, self.sides_of(pair), self.base());
        let roomy = |side: Interval| side + Interval::new(-4.0, 4.0) * Interval::point(accuracy.accuracy(side.size()));
        let (field, mut cell) = (&mut *self.only(pair), hull.map(|side| widened(roomy(side), 1.0 / 8.0)));
        for _ in 0..MOST_WIDENINGS {
            let Some(jets) = jets(field, &cell, None, budget)? else { break };
            let Some(chart) = Chart::new(&jets, &cell, axis) else { break };
            let run = cell[axis] + Interval::point(-middle(cell[axis]));
            let step = chart
                .step(&centre(&cell), &Vector::from_iter(jets.iter().map(|jet| jet.value + jet.gradient[axis] * run)));
            if !contains(&cell, &step) {
                (0..4).filter(|&v| v != axis).for_each(|v| cell[v] = cell[v].hull(widened(step[v], 0.25)));
                continue;
            }
            let mut points = Vec::new();
            for part in [0.0, 0.437_281_95, 1.0] {
                let mut guess = centre(&cell);
                guess[axis] = hull[axis].lo + part * hull[axis].width();
                points.push(chart.polish(field, guess, &cell, accuracy)?.0.near);
            }
            let ends =
                (0..4).filter(|&v| v != axis && base[v].is_none()).flat_map(|v| [(v, own[v].lo), (v, own[v].hi)]);
            let mut faces = Vec::from_iter(ends.filter(|&(v, x)| points.iter().all(|near| near[v].holds(x))));
            faces.dedup_by_key(|face| face.0);
            return Ok(Some(Germ { pair, cell, axis, slopes: chart.slopes(&jets), points, faces }));
        }
        Ok(None)
    }

    /// Whether a germ has these parameters throughout, and satisfies a condition of tangency.
    pub fn lies_in(&mut self, germ: &Germ, fixed: &Fixed, tangency: Option<&Multi>) -> Result<bool> {
        let known = self.algebra.identities.get(&germ.pair).map_or(&[][..], |known| known);
        self.budget.spend(20 * known.len())?;
        let is_same = |known: &Identity| {
            known.points.iter().any(|near| contains(&germ.cell, near))
                && known.fixed == *fixed
                && known.is_tangent >= tangency.is_some()
        };
        if !known.iter().rev().any(is_same)
            && !self.has_arc(germ.pair, tangency, fixed, (germ.axis, germ.cell[germ.axis]), &|_| germ.cell)?
        {
            return Ok(false);
        }
        self.budget.keep(2 * size_of::<Identity>() + 500)?;
        let identity = Identity { points: germ.points.clone(), fixed: fixed.clone(), is_tangent: tangency.is_some() };
        self.algebra.identities.entry(germ.pair).or_default().push(identity);
        Ok(true)
    }

    /// Whether the zeros with these parameters fixed hold an arc through the boxes of the slices of an interval. Those
    /// boxes must be where the zeros of the pair are a smooth curve, or are contained in one.
    ///
    /// Let `m` parameters be free, in which the equations have the degrees `dᵢ`, and with the tangency `gᵢ`. Generic
    /// sums of them, `m − 1` without the tangency and one with it, keep each such zero isolated that is so. By Bézout's
    /// theorem in a product of lines, they are at most `(m − 1)!·Σ gᵢ·Πⱼ≠ᵢ dⱼ`. If there are more, one is on a complex
    /// curve of zeros, which can only be the smooth one.
    pub fn has_arc(
        &mut self,
        pair: Pair,
        tangency: Option<&Multi>,
        fixed: &Fixed,
        (axis, range): (usize, Interval),
        slice: &dyn Fn(f64) -> Quad,
    ) -> Result<bool> {
        let found = self.affordable(|gap| {
            let (free, budget) = (free(fixed), gap.budget);
            let mut all = restricted(&gap.equations(pair)?, fixed, budget)?;
            let degrees = |all: &[Multi]| [0, 1, 2, 3].map(|v| all.iter().map(|p| p.degree_in(v)).max().unwrap_or(0));
            let own = degrees(&all);
            all.extend(restricted(&Vec::from_iter(tangency.cloned()), fixed, budget)?);
            let term =
                |&i: &usize| free.iter().map(|&j| if i == j { degrees(&all)[j] } else { own[j] }).product::<usize>();
            let most = (1..free.len()).product::<usize>() * free.iter().map(term).sum::<usize>();
            // Short numbers are cheaper.
            let step = power_of_two(Dyadic::from(range.width() / (most + 3) as f64).top().max(-1000) - 1);
            let mut last = range.lo;
            for k in 0..=most {
                let x = ((range.lo / step).floor() + (1 + k) as f64) * step;
                if x <= last || x >= range.hi {
                    return Ok(None);
                }
                let Some(events) = gap.events(&all, &slice(x), &with(fixed, &[(axis, x)]))? else { return Ok(None) };
                if events.is_empty() {
                    return Ok(Some(false));
                }
                last = x;
            }
            Ok(Some(true))
        })?;
        Ok(found == Some(true))
    }
}
