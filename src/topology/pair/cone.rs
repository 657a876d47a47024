//! A point at which two surfaces touch, and a disc around it in which their zeros are a cone over it.
//!
//! Exact algebra proves that the [height](super::sheet) `h` vanishes at the point, and in some pairs of cells its
//! gradient too. At an offset `d`, the height there is `dᵀQd/2` and its gradient `Qd`, each for some `Q` in the
//! enclosure of the second derivatives. In the other pairs, the first derivatives bound both. Let every direction have
//! a sign of the height, or else of its derivative around the point. A sector of the second kind between opposite signs
//! then holds one zero on each circle, which is one half-branch.

use std::cmp::Ordering;

use super::exact::{Event, Fixed, with};
use super::gap::{Gap, Pair};
use super::quad::{Quad, middle, widened};
use super::sheet::View;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::interval::contains;
use crate::number::power_of_two;
use crate::poly::multi::Multi;
use crate::subdivision::Subdivision;
use crate::topology::field::sign;
use crate::topology::tolerance::length;

/// The radii that are tried, as binary orders below the bounds.
const ORDERS: [i64; 10] = [5, 8, 11, 14, 17, 20, 23, 26, 30, 34];
/// A side of the square of directions is halved so often; but only so often for directions that leave the bounds.
const DEPTH: usize = 11;
const DEPTH_OUTSIDE: usize = 5;

pub(super) struct Cone {
    pub apex: [f64; 4],
    /// Around the disc, and its feet.
    pub cell: Quad,
    view: View,
    radii: [f64; 2],
    /// Those within the bounds.
    pub half_branches: usize,
    /// Otherwise the surfaces only end at each other, or the curve has a kink.
    pub is_singular: bool,
}

/// One pair of cells, as if its polynomials held on the whole disc.
struct Model {
    pair: Pair,
    /// For each parameter: the sign that an offset cannot have within these cells.
    barred: [Option<Ordering>; 4],
    slopes: [[Interval; 2]; 2],
    rise: [Interval; 2],
    /// If they are tangent at the apex.
    bending: Option<[Interval; 3]>,
}

/// Some directions, over all the cells that they may lead into.
#[derive(Clone, Copy)]
struct Sector {
    /// Of the height, and of its derivative around the apex.
    signs: [Option<Ordering>; 2],
    offsets: Quad,
    is_outside: bool,
}

impl Cone {
    /// Whether a box is well inside the disc.
    pub fn contains(&self, cell: &[Interval]) -> bool {
        self.radius(cell).is_some_and(|radius| radius < 0.49)
    }

    /// Whether the apex stands for a point.
    pub fn holds(&self, point: &[f64]) -> bool {
        self.radius(&[0, 1, 2, 3].map(|v| Interval::point(point[v]))).is_some_and(|radius| radius < 0.5)
    }

    fn radius(&self, cell: &[Interval]) -> Option<f64> {
        let part = |k: usize| {
            (cell[self.view.own() + k] + Interval::point(-self.apex[self.view.own() + k])).size() / self.radii[k]
        };
        contains(&self.cell, cell).then(|| length((0..2).map(part)))
    }
}

impl Model {
    /// The offsets of all parameters, the height, and its derivative around the apex, up to positive factors.
    fn along(&self, cone: &Cone, [x, y]: [Interval; 2]) -> (Quad, [Interval; 2]) {
        let [first, second] = cone.radii.map(Interval::point);
        let ([u, v], mut offsets) = ([first * x, second * y], [x; 4]);
        offsets[cone.view.own()..][..2].copy_from_slice(&[u, v]);
        offsets[cone.view.foot()..][..2].copy_from_slice(&self.slopes.map(|row| row[0] * u + row[1] * v));
        let (height, gradient) = match self.bending {
            Some([uu, uv, vv]) => {
                (uu * u.pow(2) + (uv + uv) * u * v + vv * v.pow(2), [uu * u + uv * v, uv * u + vv * v])
            }
            None => (self.rise[0] * u + self.rise[1] * v, self.rise),
        };
        (offsets, [height, gradient[1] * second * x + -(gradient[0] * first * y)])
    }
}

fn sector(cone: &Cone, models: &[Model], outward: &[[bool; 2]; 4], directions: [Interval; 2]) -> Sector {
    let (mut offsets, mut values, mut is_outside) = ([Interval::EMPTY; 4], [Interval::EMPTY; 2], true);
    for model in models {
        let (own, own_values) = model.along(cone, directions);
        if (0..4).all(|v| model.barred[v].is_none() || sign(own[v]) != model.barred[v]) {
            offsets = [0, 1, 2, 3].map(|v| offsets[v].hull(own[v]));
            values = [0, 1].map(|k| values[k].hull(own_values[k]));
            is_outside &= (0..4).any(|v| sign(own[v]).is_some_and(|way| outward[v][usize::from(way.is_gt())]));
        }
    }
    Sector { signs: values.map(sign), offsets, is_outside }
}

impl Gap<'_> {
    /// The zero in a box with the knots and bounds there fixed, and the pairs of cells that are tangent at it. The
    /// others are nowhere near that.
    fn apex(&mut self, view: View, cell: &Quad, faces: &[(usize, f64)]) -> Result<Option<(Event, Vec<Pair>)>> {
        let (pairs, mut tangent, mut conditions) =
            (self.pairs(cell).expect("one knot at most on each axis"), Vec::new(), Vec::new());
        for &pair in &pairs {
            if self.only(pair).height(view, cell)?.is_none_or(|height| height.rise.iter().all(|x| x.holds(0.0))) {
                tangent.push(pair);
                for v in [view.own(), view.own() + 1] {
                    conditions.push(Multi::clone(&*self.tangency(pair, v)?));
                }
            }
        }
        let (first, rest) = conditions.split_at(conditions.len().min(2));
        let (system, fixed) = ([&self.equations(pairs[0])?[..], first].concat(), with(&Fixed::default(), faces));
        let Some(mut event) = self.events(&system, cell, &fixed)?.and_then(|mut all| all.pop()) else {
            return Ok(None);
        };
        Ok(event.satisfies(rest, self.budget)?.then_some((event, tangent)))
    }

    /// For a cluster of cells around one point. If it has half-branches, the disc is at most so large in space.
    pub fn cone(&mut self, cluster: &Quad, most: f64) -> Result<Option<Cone>> {
        let room = |v: usize| self.wide[v].width() * power_of_two(-40);
        let cell = [0, 1, 2, 3].map(|v| widened(cluster[v] + Interval::new(-room(v), room(v)), 1.0));
        if (0..4).any(|v| self.breaks(v, cell[v]).len() > 1) {
            return Ok(None);
        }
        let faces = Vec::from_iter((0..4).filter_map(|v| Some((v, *self.breaks(v, cell[v]).first()?))));
        for sheet in [1, 0] {
            let view = self.view(sheet, &cell)?;
            let is_small = |v: usize| cell[v].width() < self.wide[v].width() * power_of_two(-ORDERS[0]);
            if !(is_small(view.own()) && is_small(view.own() + 1)) || self.height(view, &cell)?.is_none() {
                continue;
            }
            let Some((apex, tangent)) = self.affordable(|gap| gap.apex(view, &cell, &faces))? else { break };
            if !(0..4).all(|v| self.bounds[v].contains(apex.spot.near[v])) {
                break;
            }
            for order in ORDERS {
                if let Some(cone) = self.cone_at(view, (&apex, &tangent), &faces, (order, most))? {
                    return Ok(Some(cone).filter(|cone| cone.contains(cluster)));
                }
            }
        }
        Ok(None)
    }

    fn cone_at(
        &mut self,
        view: View,
        (apex, tangent): (&Event, &[Pair]),
        faces: &[(usize, f64)],
        (order, most): (i64, f64),
    ) -> Result<Option<Cone>> {
        let (near, mut cell) = (&apex.spot.near, super::quad::quad(&apex.spot.near));
        let radii = [0, 1].map(|k| self.wide[view.own() + k].width() * power_of_two(-order));
        (0..2).for_each(|k| {
            cell[view.own() + k] = widened(near[view.own() + k] + Interval::new(-radii[k], radii[k]), 0.0)
        });
        let face = |v: usize| faces.iter().find(|face| face.0 == v).map(|face| face.1);
        if (0..2).any(|k| {
            near[view.own() + k].width() + near[view.own() + k].size() * f64::EPSILON > radii[k] * power_of_two(-20)
        }) || self.fitted_height(view, &mut cell)?.is_none()
            || !contains(&cell, near)
            || (0..4).any(|v| self.breaks(v, cell[v]) != face(v).as_slice())
        {
            return Ok(None);
        }
        let mut models = Vec::new();
        for pair in self.pairs(&cell).expect("one knot at most on each axis") {
            let own = self.sides_of(pair);
            let barred = [0, 1, 2, 3].map(|v| {
                face(v)
                    .filter(|&x| !self.is_bound(v, x))
                    .map(|x| if own[v].lo == x { Ordering::Less } else { Ordering::Greater })
            });
            let field = &mut *self.only(pair);
            let Some(height) = field.whole_height(view, &cell)? else { return Ok(None) };
            let bending = tangent.contains(&pair).then(|| field.bending(view, &cell, &height)).transpose()?;
            models.push(Model { pair, barred, slopes: height.slopes, rise: height.rise, bending });
        }
        let mut cone = Cone {
            apex: [0, 1, 2, 3].map(|v| apex.spot.point[v]),
            cell,
            view,
            radii,
            half_branches: 0,
            is_singular: false,
        };
        let outward = [0, 1, 2, 3].map(|v| [self.bounds[v].lo, self.bounds[v].hi].map(|bound| face(v) == Some(bound)));
        let mut sectors = Vec::new();
        for side in 0..4 {
            let mut ranges = Subdivision::depth_first([Interval::new(-1.0, 1.0)], self.budget);
            while let Some(range) = ranges.next()? {
                self.budget.spend(600 * models.len())?;
                let one = Interval::point(1.0);
                let directions = [[one, range], [-range, one], [-one, -range], [range, -one]][side];
                let found = sector(&cone, &models, &outward, directions);
                if found.signs[0].is_some() || ranges.depth() >= if found.is_outside { DEPTH_OUTSIDE } else { DEPTH } {
                    if found.signs == [None; 2] && !found.is_outside {
                        return Ok(None);
                    }
                    sectors.push((found, directions));
                } else {
                    ranges.split([Interval::new(range.lo, middle(range)), Interval::new(middle(range), range.hi)]);
                }
            }
        }
        let Some(first) = sectors.iter().position(|(sector, _)| sector.signs[0].is_some()) else {
            return Ok(sectors.iter().all(|(sector, _)| sector.is_outside).then_some(cone));
        };
        sectors.rotate_left(first);
        sectors.push(sectors[0]);
        let flanks = Vec::from_iter((0..sectors.len()).filter(|&k| sectors[k].0.signs[0].is_some()));
        let is_small = length(self.local(0, &cell)?.range.iter().map(|side| side.width())) <= most;
        for flanks in flanks.windows(2) {
            let run = &sectors[flanks[0] + 1..flanks[1]];
            if run.iter().all(|(sector, _)| sector.is_outside) {
                continue;
            } else if run.iter().any(|(sector, _)| sector.signs[1].is_none() || sector.signs[1] != run[0].0.signs[1]) {
                return Ok(None);
            } else if sectors[flanks[0]].0.signs[0] != sectors[flanks[1]].0.signs[0] {
                if !is_small || !self.is_within_bounds(&cone, &models, run, (near, faces))? {
                    return Ok(None);
                }
                cone.half_branches += 1;
            }
        }
        cone.is_singular =
            !tangent.is_empty() || cone.half_branches > 2 || cone.half_branches < 2 && outward == [[false; 2]; 4];
        Ok(Some(cone))
    }

    /// Whether the half-branch of some sectors is proven to stay within the bounds. If it may touch one, it must lie in
    /// each face that it may touch. That holds for the arc of one pair of cells, and so for the half-branch, if the
    /// height of that pair is monotone across these sectors too.
    fn is_within_bounds(
        &mut self,
        cone: &Cone,
        models: &[Model],
        run: &[(Sector, [Interval; 2])],
        (near, faces): (&[Interval], &[(usize, f64)]),
    ) -> Result<bool> {
        let offsets =
            [0, 1, 2, 3].map(|v| run.iter().fold(Interval::EMPTY, |all, (sector, _)| all.hull(sector.offsets[v])));
        let touched = Vec::from_iter(faces.iter().copied().filter(|&(v, _)| offsets[v].holds(0.0)));
        if !touched.iter().any(|&(v, x)| self.is_bound(v, x)) {
            return Ok(true);
        }
        let fits = |model: &&Model| {
            let turns = |(sector, directions): &(Sector, [Interval; 2])| {
                sign(model.along(cone, *directions).1[1]) == sector.signs[1]
            };
            (0..4).all(|v| model.barred[v].is_none() || sign(offsets[v]) != model.barred[v]) && run.iter().all(turns)
        };
        let (first, part) = (cone.view.own(), |k: usize| offsets[cone.view.own() + k].size() / cone.radii[k]);
        let (axis, other) = if part(0) > part(1) { (first, first + 1) } else { (first + 1, first) };
        let Some(model) = models.iter().find(fits).filter(|_| !offsets[axis].holds(0.0)) else { return Ok(false) };
        let [from, to] = [0.25, 0.5].map(|part| Interval::point(cone.apex[axis] + part * middle(offsets[axis])));
        let reach = self.reach(model.pair);
        // A slice holds no direction that is beyond the sectors by more than rounding, and their flanks hold no zero.
        let slice = |x: f64| {
            let mut cell = [0, 1, 2, 3].map(|v| cone.cell[v].meet(reach[v]));
            let across = (Interval::point(x) + -near[axis]) * offsets[other] * offsets[axis].reciprocal();
            cell[other] = cell[other].meet(near[other] + across);
            cell
        };
        self.has_arc(model.pair, None, &with(&Fixed::default(), &touched), (axis, from.hull(to)), &slice)
    }
}
