//! The difference of two surfaces, as a field in their four parameters.

mod field;

use std::ops::{Deref, DerefMut};

use super::contact::Contacts;
use super::exact::Algebra;
use super::grazing::{Grazing, is_grazing};
use super::patch::{Local, Space};
use super::quad::{Quad, along, joined, quad, sides, widened};
use super::surface::{Cell, Surface};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::cross;
use crate::number::interval::Interval;
use crate::number::interval::meet;
use crate::number::power_of_two;
use crate::number::rational::Rational;
use crate::topology::field::centre;
use crate::topology::tolerance::{Tolerance, length};

/// A box is narrowed again while a side shrinks to this part, but only so often.
const WORTH_REPEATING: f64 = 0.5;
const MOST_ROUNDS: usize = 3;
/// The parameters of one surface are cut about evenly, up to this ratio. Beside a collapsed edge, nothing else tells
/// that the short one matters.
const MOST_ASPECT: f64 = 32.0;
/// Those that can meet in a point.
const MOST_PAIRS: usize = 16;

/// A cell of each surface.
pub(super) type Pair = [Cell; 2];

/// An isoparametric line along which the surfaces touch. It is a regular curve of other equations: its own, and two of
/// the three coordinates.
#[derive(Clone)]
pub(super) struct Line {
    pub axis: usize,
    pub value: Rational,
    pub near: Interval,
    pub dropped: usize,
}

pub(super) struct Gap<'a> {
    pub surfaces: [Surface<'a>; 2],
    pub bounds: Quad,
    pub wide: Quad,
    /// Of vertices, in the parameters.
    pub accuracy: Tolerance,
    /// While it is set, the equations are those of this line.
    pub line: Option<Line>,
    /// While it is set, the polynomials of these cells hold everywhere.
    only: Option<Pair>,
    pub contacts: Contacts,
    pub algebra: Algebra,
    /// The last point that was asked for with more bits, and the difference there.
    exact_gap: Option<([f64; 4], Option<Pair>, Space)>,
    /// The same for the height on a box.
    grazing: (Quad, Option<Grazing>),
    pub budget: &'a Budget<'a>,
}

/// The field of one pair of cells.
pub(super) struct Only<'g, 'a>(&'g mut Gap<'a>);

impl Drop for Only<'_, '_> {
    fn drop(&mut self) {
        self.0.only = None;
    }
}

impl<'a> Deref for Only<'_, 'a> {
    type Target = Gap<'a>;
    fn deref(&self) -> &Gap<'a> {
        self.0
    }
}

impl<'a> DerefMut for Only<'_, 'a> {
    fn deref_mut(&mut self) -> &mut Gap<'a> {
        self.0
    }
}

impl<'a> Gap<'a> {
    pub fn new(surfaces: [Surface<'a>; 2], algebra: Algebra, budget: &'a Budget<'a>) -> Self {
        let [bounds, wide] =
            [joined(surfaces.each_ref().map(|own| own.bounds)), joined(surfaces.each_ref().map(|own| own.wide))];
        let least = wide.iter().map(|side| side.width()).fold(f64::INFINITY, f64::min);
        let (accuracy, contacts) = (Tolerance::new(Some(least * power_of_two(-16)), &wide), Contacts::default());
        Self {
            surfaces,
            bounds,
            wide,
            accuracy,
            line: None,
            only: None,
            contacts,
            algebra,
            exact_gap: None,
            grazing: ([Interval::EMPTY; 4], None),
            budget,
        }
    }

    pub fn only(&mut self, pair: Pair) -> Only<'_, 'a> {
        self.only = Some(pair);
        Only(self)
    }

    /// Those that a box touches, unless they are many.
    pub fn pairs(&self, cell: &[Interval]) -> Option<Vec<Pair>> {
        let count =
            (0..4).fold(1usize, |count, v| count.saturating_mul(self.surfaces[v / 2].places(v % 2, cell[v]).len()));
        let cells = |k: usize| self.surfaces[k].cells(sides(cell, k));
        (count <= MOST_PAIRS).then(|| cells(0).flat_map(|p| cells(1).map(move |q| [p, q])).collect())
    }

    /// One that holds a point.
    pub fn pair_at(&self, point: &[Interval]) -> Pair {
        [0, 1].map(|k| [0, 1].map(|v| self.surfaces[k].places(v, point[2 * k + v]).start))
    }

    /// The box of a pair, within the bounds.
    pub fn sides_of(&self, pair: Pair) -> Quad {
        joined([0, 1].map(|k| self.surfaces[k].sides(pair[k])))
    }

    /// The same, with the margin.
    pub fn reach(&self, pair: Pair) -> Quad {
        let reach = joined([0, 1].map(|k| self.surfaces[k].reach(pair[k])));
        [0, 1, 2, 3].map(|v| reach[v].meet(self.wide[v]))
    }

    /// The bounds and knots in an interval of one axis.
    pub fn breaks(&self, v: usize, side: Interval) -> &[f64] {
        let all = &self.surfaces[v / 2].breaks[v % 2];
        let inside = &all[all.partition_point(|&x| x < side.lo)..all.partition_point(|&x| x <= side.hi)];
        // A flat box has one bound twice.
        if inside.len() == 2 && inside[0] == inside[1] { &inside[..1] } else { inside }
    }

    pub fn is_bound(&self, v: usize, x: f64) -> bool {
        x == self.bounds[v].lo || x == self.bounds[v].hi
    }

    pub fn local(&mut self, surface: usize, cell: &[Interval]) -> Result<Local> {
        match self.only {
            Some(pair) => Ok(self.surfaces[surface].patch(pair[surface])?.enclose(sides(cell, surface))),
            None => self.surfaces[surface].enclose(sides(cell, surface)),
        }
    }

    /// The hull of the second derivatives in the cells of a box, but for those that it only touches.
    pub fn curvature(&mut self, surface: usize, cell: &[Interval]) -> Result<[Space; 3]> {
        let (own, sides, mut all) = (&mut self.surfaces[surface], sides(cell, surface), [[Interval::EMPTY; 3]; 3]);
        if let Some(pair) = self.only {
            return Ok(own.patch(pair[surface])?.curvature(sides));
        }
        for (cell, within) in own.parts(sides) {
            let part = own.patch(cell)?.curvature(within);
            all.as_flattened_mut().iter_mut().zip(part.as_flattened()).for_each(|(all, x)| *all = all.hull(*x));
        }
        Ok(all)
    }

    fn exact_gap(&mut self, point: &[f64]) -> Result<Space> {
        let point = [point[0], point[1], point[2], point[3]];
        if let Some((_, _, gap)) = self.exact_gap.filter(|last| (last.0, last.1) == (point, self.only)) {
            return Ok(gap);
        }
        let mut at = |k: usize| {
            let (own, surface) = ([point[2 * k], point[2 * k + 1]], &mut self.surfaces[k]);
            let patch = if let Some(pair) = self.only { surface.patch(pair[k])? } else { surface.patch_at(own)? };
            self.budget.spend(3 * patch.cost()).map(|()| patch.precise(own))
        };
        let (p, q) = (at(0)?, at(1)?);
        Ok(self.exact_gap.insert((point, self.only, [0, 1, 2].map(|c| (p[c] - q[c]).interval()))).2)
    }

    fn grazing_on(&mut self, cell: &[Interval]) -> Result<Option<Grazing>> {
        if self.grazing.0 != quad(cell) {
            let locals = [self.local(0, cell)?, self.local(1, cell)?];
            self.grazing = (quad(cell), if is_grazing(&locals) { self.grazing(&quad(cell))? } else { None });
        }
        Ok(self.grazing.1)
    }

    /// That of a function; `None` for the equation of the line.
    fn coordinate(&self, function: usize) -> Option<usize> {
        self.line.as_ref().map_or(Some(function), |line| (function < 2).then_some((line.dropped + 1 + function) % 3))
    }

    /// One round of Gauss and Seidel's method on the linear parts, along the normal of each surface and the two
    /// directions that are dual to its tangents. `None` if the box holds no zero; else whether the surfaces may touch.
    fn contract(&mut self, cell: &mut [Interval]) -> Result<Option<bool>> {
        let [a, b] = [self.local(0, cell)?, self.local(1, cell)?];
        if !meet(&a.range, &b.range) {
            return Ok(None);
        }
        let (centre, slopes) =
            (centre(cell), [a.slopes[0], a.slopes[1], b.slopes[0].map(|x| -x), b.slopes[1].map(|x| -x)]);
        let columns = [a.tangents[0], a.tangents[1], b.tangents[0].map(|x| -x), b.tangents[1].map(|x| -x)]
            .map(|x| x.map(Interval::point));
        let mut steps = [0, 1, 2, 3].map(|v| cell[v] + Interval::point(-centre[v]));
        let (mut rest, mut may_touch) = ([0, 1, 2].map(|c| a.rest[c] + -b.rest[c]), false);
        let is_bounded = a.is_bounded() && b.is_bounded();
        self.budget.spend(2000)?;
        // A box whose sagitta is lost in rounding errors takes more bits, and the mean value theorem.
        let noise = length((0..3).map(|c| a.value[c].width() + b.value[c].width()));
        if is_bounded && length(rest.iter().map(|x| x.width())) < 64.0 * noise {
            let gap = self.exact_gap(&centre)?;
            rest = [0, 1, 2].map(|c| (0..4).fold(gap[c], |sum, v| sum + (slopes[v][c] + -columns[v][c]) * steps[v]));
        }
        for (k, [first, second]) in [a.tangents, b.tangents].into_iter().enumerate() {
            let size = length(cross(first, second).into_iter());
            let normal = cross(first, second).map(|x| x / size);
            for (i, direction) in [normal, cross(second, normal), cross(normal, first)].into_iter().enumerate() {
                if !direction.iter().all(|x| x.is_finite()) {
                    continue;
                }
                let (row, value) = (columns.each_ref().map(|column| along(direction, column)), along(direction, &rest));
                let mut terms = [0, 1, 2, 3].map(|v| row[v] * steps[v]);
                if !terms.iter().fold(value, |sum, &term| sum + term).holds(0.0) {
                    return Ok(None);
                }
                may_touch |= i == 0 && is_bounded && slopes.iter().all(|slope| along(direction, slope).holds(0.0));
                for v in (0..4).filter(|&v| !row[v].holds(0.0) && (v / 2 == k) == (i > 0)) {
                    let others = (0..4).filter(|&j| j != v).fold(value, |sum, j| sum + terms[j]);
                    steps[v] = steps[v].meet(-others * row[v].reciprocal());
                    if steps[v].lo > steps[v].hi {
                        return Ok(None);
                    }
                    terms[v] = row[v] * steps[v];
                }
            }
        }
        // The room keeps the zeros off the sides that move, and further than a vertex is wide.
        for ((side, step), x) in cell.iter_mut().zip(steps).zip(centre) {
            let (tight, least) = (step + Interval::point(x), side.width() / 64.0 + 4.0 * self.accuracy.accuracy(x));
            *side = side.meet(widened(tight + Interval::new(-least, least), 1.0 / 16.0));
        }
        Ok(Some(may_touch))
    }
}
