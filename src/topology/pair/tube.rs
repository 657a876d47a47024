//! Isoparametric lines along which two surfaces touch, and tubes around them that hold no other zero.
//!
//! Let the line be `v = c` on one surface, and the other the [sheet](super::sheet). Exact algebra proves that `h`
//! vanishes on it. A segment across the line then has no other zero within the bounds, if on each side of it:
//!
//! - `h_v` has a sign, as beside a crease; or
//! - `h_v` vanishes on the line, `h_vv` has a sign, and the sheet has no kink; or
//! - the line is an edge of the sheet, and the foot leaves the sheet.

use super::exact::{restricted, with};
use super::gap::{Gap, Line};
use super::quad::{Quad, middle, quad, sides, widened};
use super::sheet::View;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::interval::contains;
use crate::number::interval::meet;
use crate::number::power_of_two;
use crate::topology::field::{Vector, jets, sign};
use crate::topology::regular::arc::Arc;
use crate::topology::regular::chart::{Chart, Spot};

use super::contact::SUSPECT;
use super::germ::Germ;

/// The longest and the shortest step along a line, as parts of the bounds.
const LONGEST: f64 = 1.0 / 16.0;
pub(super) const SHORTEST: f64 = power_of_two(-14);

/// A line as far as it is proven: its points, and the arc from each to the next.
pub(super) struct Chain {
    pub spots: Vec<Spot>,
    pub arcs: Vec<(Arc, Line)>,
    /// Its ends that are not outside the wide box.
    pub stops: Vec<usize>,
}

impl Gap<'_> {
    /// Goes both ways from a point, until the line leaves the wide box or cannot be proven. False if none of it is.
    pub fn follow(&mut self, line: Line, start: Quad) -> Result<bool> {
        let (along, mut tubes) = (line.axis ^ 1, Vec::new());
        let mut chain = Chain { spots: Vec::new(), arcs: Vec::new(), stops: Vec::new() };
        for way in [1.0, -1.0] {
            let (mut last, mut step) = (0, LONGEST / 4.0);
            loop {
                let from = chain.spots.get(last).map_or(start, |spot| quad(&spot.near));
                if !meet(&from, &self.wide) {
                    break;
                } else if step < SHORTEST && chain.arcs.is_empty() {
                    return Ok(false);
                } else if step < SHORTEST {
                    chain.stops.push(last);
                    break;
                }
                // No point but the last is beyond the bounds of the line's own surface.
                let (reach, beyond) = (way * step * self.wide[along].width(), widened(self.wide[along], 0.0));
                let next = from[along].lo + 0.973_113 * reach;
                let next = if self.bounds[along].holds(next) {
                    next
                } else if way > 0.0 {
                    beyond.hi
                } else {
                    beyond.lo
                };
                let Some((tube, mut arc, ends)) = self.tube(&line, &from, next, step)? else {
                    step /= 2.0;
                    continue;
                };
                self.budget.keep(2 * (size_of::<(Arc, Line)>() + size_of::<Spot>() + size_of::<Quad>()))?;
                let [first, second] = ends;
                chain.spots.extend(chain.spots.is_empty().then_some(first).into_iter().chain([second]));
                arc.ends = if way > 0.0 { [last, chain.spots.len() - 1] } else { [chain.spots.len() - 1, last] };
                chain.arcs.push((arc, self.line.clone().expect("that of the tube")));
                tubes.push(tube);
                (last, step) = (chain.spots.len() - 1, (1.5 * step).min(LONGEST));
            }
        }
        // Beyond its ends, no arc stands for the line.
        let range = chain.spots.iter().fold(Interval::EMPTY, |range, spot| range.hull(spot.near[along]));
        tubes.iter_mut().for_each(|tube: &mut Quad| tube[along] = tube[along].meet(range));
        self.contacts.tubes.extend(tubes);
        self.contacts.chains.push(chain);
        Ok(true)
    }

    /// Around the line from a point to a value along it, with its arc and the ends of that.
    fn tube(&mut self, line: &Line, from: &Quad, next: f64, step: f64) -> Result<Option<(Quad, Arc, [Spot; 2])>> {
        let (axis, along, budget, accuracy) = (line.axis, line.axis ^ 1, self.budget, self.accuracy);
        let (view, mut tube, radius) = (self.view(1 - axis / 2, from)?, *from, step * self.wide[axis].width() / 2.0);
        self.line = Some(Line { dropped: view.up, ..line.clone() });
        (tube[along], tube[axis]) =
            (widened(from[along].hull(Interval::point(next)), 0.25), line.near + Interval::new(-radius, radius));
        if self.breaks(axis, tube[axis]).iter().any(|&x| Interval::point(x) != line.near) {
            return Ok(None);
        }
        let Some(height) =
            self.fitted_height(view, &mut tube)?.filter(|_| contains(&tube, from) && self.pairs(&tube).is_some())
        else {
            return Ok(None);
        };
        // The halves of the tube that are within the bounds.
        let halves = [Interval::new(tube[axis].lo, line.near.hi), Interval::new(line.near.lo, tube[axis].hi)];
        let inner = [line.near.lo > self.bounds[axis].lo, line.near.hi < self.bounds[axis].hi];
        // For each: whether the height is known to leave zero, and whether that takes a tangency.
        let (mut leaves, mut is_tangent) = (true, [false; 2]);
        for k in (0..2).filter(|&k| inner[k]) {
            let mut cell = tube;
            cell[axis] = halves[k];
            is_tangent[k] = self.height(view, &cell)?.is_none_or(|half| half.rise[axis % 2].holds(0.0));
            leaves &= !is_tangent[k] || !self.bending(view, &cell, &height)?[2 * (axis % 2)].holds(0.0);
        }
        let mut hull = tube;
        hull[axis] = line.near;
        for _ in 0..2 {
            let Some(own) = self.height(view, &hull)? else { return Ok(None) };
            (0..2).for_each(|k| hull[view.foot() + k] = hull[view.foot() + k].meet(widened(own.foot[k], 1.0 / 64.0)));
        }
        // An edge of the sheet that the other surface leaves outward.
        let edge = (0..2).filter(|_| inner != [true; 2]).find_map(|k| {
            let (v, is_upper) = (view.foot() + k, sign(height.slopes[k][axis % 2])?.is_gt() == inner[1]);
            let bound = if is_upper { self.bounds[v].hi } else { self.bounds[v].lo };
            (hull[v].holds(bound)
                && from[v].meets(widened(Interval::point(bound), 0.0) + Interval::new(-SUSPECT, SUSPECT)))
            .then_some((v, bound))
        });
        let Some(jets) = jets(self, &hull, None, budget)?.filter(|_| leaves || edge.is_some()) else { return Ok(None) };
        let Some(chart) = Chart::new(&jets, &hull, along).filter(|_| !self.contacts.meets_tube(&hull)) else {
            return Ok(None);
        };
        let mut ends = Vec::new();
        for x in [from[along].lo, next] {
            let mut guess = Vector::from_iter(hull.map(middle));
            guess[along] = x;
            let Some(spot) = chart.locate(self, guess, &hull, accuracy, budget)? else { return Ok(None) };
            ends.push(spot);
        }
        let is_proven = edge.is_some() && self.holds_line(view, &hull, edge, [false; 2])?
            || leaves
                && (is_tangent == [false; 2] || self.is_smooth(view.sheet, &tube)?)
                && self.holds_line(view, &hull, None, is_tangent)?;
        let (slopes, rises) = (chart.slopes(&jets), Vector::from_elem(None, 4));
        let arc = Arc { ends: [0; 2], hull: Vector::from_slice(&hull), chart, slopes, rises };
        Ok(is_proven.then(|| (tube, arc, ends.try_into().expect("two"))))
    }

    /// Whether the cells of a surface in a box have the same tangent planes on the knots between them.
    fn is_smooth(&mut self, surface: usize, cell: &Quad) -> Result<bool> {
        let all = Vec::from_iter(self.surfaces[surface].cells(sides(cell, surface)));
        for (after, v) in
            all.iter().flat_map(|&after| [(after, 0), (after, 1)]).filter(|&(after, v)| after[v] > all[0][v])
        {
            let (mut before, knot, axis) = (after, self.surfaces[surface].sides(after)[v].lo, 2 * surface + v);
            before[v] -= 1;
            if !self.surfaces[surface].creases[v].contains(&knot) || self.contacts.smooth.contains(&(axis, after)) {
                continue;
            }
            let is_tangent = self.affordable(|gap| {
                let kink = gap.incidence(&gap.plane(surface, before)?, &gap.channels(surface, after)?, Some(axis))?;
                Ok(Some(restricted(&[kink], &with(&Default::default(), &[(axis, knot)]), gap.budget)?.is_empty()))
            })?;
            if is_tangent != Some(true) {
                return Ok(false);
            }
            self.contacts.smooth.insert((axis, after));
        }
        Ok(true)
    }

    /// Whether the line lies in the sheet, and on an edge of that if one is given; and whether the surfaces are tangent
    /// on its lower and upper side, where that is asked. A pair of cells that holds only one of its points does not
    /// count, by continuity.
    fn holds_line(
        &mut self,
        view: View,
        hull: &Quad,
        edge: Option<(usize, f64)>,
        is_tangent: [bool; 2],
    ) -> Result<bool> {
        let (Line { axis, near, .. }, base) = (self.line.clone().expect("a line"), self.base());
        for pair in self.pairs(hull).expect("the tube has few") {
            let (Some(germ), own) = (self.germ(pair, hull, axis ^ 1)?, self.sides_of(pair)[axis]) else {
                return Ok(false);
            };
            let is_asked = is_tangent[0] && own.lo < near.hi || is_tangent[1] && own.hi > near.lo;
            let tangency = is_asked.then(|| self.tangency(pair, axis)).transpose()?;
            let holds = edge.is_none_or(|edge| germ.faces.contains(&edge))
                && self.lies_in(&germ, &with(&base, &germ.faces), tangency.as_deref())?;
            if !holds && !self.is_only_touched(view, &germ, hull)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the germ leaves the sheet's cell by a knot just where it enters the other's.
    fn is_only_touched(&mut self, view: View, germ: &Germ, hull: &Quad) -> Result<bool> {
        let (own, along, base) = (self.sides_of(germ.pair), germ.axis, self.base());
        for (x, enters_upward) in
            [(own[along].lo, true), (own[along].hi, false)].into_iter().filter(|end| hull[along].holds(end.0))
        {
            for v in [view.foot(), view.foot() + 1] {
                let Some(way) = sign(germ.slopes[v]) else { continue };
                let knot = if way.is_gt() == enters_upward { own[v].hi } else { own[v].lo };
                if hull[v].holds(knot) && !self.is_bound(v, knot) {
                    let (equations, fixed) = (self.equations(germ.pair)?, with(&base, &[(along, x), (v, knot)]));
                    if self.events(&equations, &germ.cell, &fixed)?.is_some_and(|events| !events.is_empty()) {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }
}
