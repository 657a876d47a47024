//! The real arcs of a zero set of dimension one in a box of three variables: their extent, and which points are on one.
//!
//! Along an axis `x`, take the curve's shadows in the two planes through that axis. Call a value of `x` critical if it
//! is an end of the box, or if there a shadow has a multiple root, or a root that leaves the box. Between two critical
//! values each shadow is a number of analytic graphs. An arc on which `x` varies lies over one graph of each, so by the
//! identity theorem it crosses the whole slab. One level of each slab therefore shows all such arcs. And on any arc
//! some coordinate varies.

use std::cmp::Ordering;

use super::clear::is_clear;
use super::curve::{between, ends, merge, slabs, slice};
use super::eliminate::resultant_in;
use super::gcd::{common_factor, primitive_in, square_free_part};
use super::point::{Located, Point, roots_of};
use super::resultant::resultant;
use super::shorten::shortened;
use super::variety::{Continuum, RealPoints, keep_if, on_facet, on_level};
use super::window::{order_at, window};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::ladder::FIRST_BITS;
use crate::number::rational::Rational;
use crate::number::wide::Wide;
use crate::poly::multi::Multi;
use crate::univariate::algebraic::Algebraic;

struct Sweep {
    /// Each other axis, and the shadow in the swept variable and that one, without factors in the first alone.
    shadows: Vec<(usize, Multi)>,
    /// The critical values, ascending.
    stops: Vec<Algebraic>,
}

pub(super) struct Arcs<'a> {
    equations: &'a [Multi],
    cell: &'a [Interval],
    /// They include every zero that is isolated in the box.
    avoided: Vec<Point>,
    /// `None` along an axis that is constant on every arc.
    sweeps: Vec<Option<Sweep>>,
    budget: &'a Budget<'a>,
}

/// A close box around a point. A coordinate that is a double is exact.
pub(super) fn extent(point: &mut Point, budget: &Budget) -> Result<Vec<Interval>> {
    let mut sides = Vec::new();
    for (v, x) in point.enclose(FIRST_BITS, budget)?.iter().enumerate() {
        let (near, [lo, hi]) = (x.interval(), x.bounds());
        let nearest = if near.holds(0.0) { 0.0 } else { x.mid.to_f64(Rounding::Nearest) };
        let may_be = nearest.is_finite() && (lo..=hi).contains(&nearest.into());
        sides.push(if may_be && point.side(v, &nearest.into(), budget)?.is_eq() {
            Interval::point(nearest)
        } else {
            near
        });
    }
    Ok(sides)
}

/// The zeros on the boundary of a box without a flat side. A point that is isolated in the box is so in each facet that
/// holds it, and is taken from the first. Any other that is left out is on a facet's continuum.
pub(super) fn on_facets(equations: &[Multi], cell: &[Interval], budget: &Budget) -> Result<RealPoints> {
    let (mut all, mut facets, one) = (RealPoints::default(), Vec::new(), Multi::constant(1.into(), 3));
    let near = |point: &mut Point| Ok(Vec::from_iter(point.enclose(FIRST_BITS, budget)?.iter().map(Wide::interval)));
    for v in 0..3 {
        for (end, face) in [(cell[v].lo, Ordering::Less), (cell[v].hi, Ordering::Greater)] {
            if end.is_finite() {
                let mut found = on_facet(equations, &one, cell, (v, end), budget)?.expect("it is a plane");
                facets.push((v, face, found.isolated.iter_mut().map(near).collect::<Result<Vec<_>>>()?));
                let is_first = |faces: Vec<Ordering>| faces[..v].iter().all(|face| face.is_eq());
                let is_own = |point: &mut Point| Ok(point.place(cell, budget)?.is_some_and(is_first));
                all.isolated.extend(keep_if(found.isolated, is_own)?);
                all.add_continuum(found.continuum);
            }
        }
    }
    all.isolated = keep_if(all.isolated, |point| {
        let (faces, own) = (point.place(cell, budget)?.expect("it is in the box"), near(point)?);
        let may_be = |other: &Vec<Interval>| own.iter().zip(other).all(|(a, b)| a.meets(*b));
        Ok(facets.iter().all(|(v, face, isolated)| faces[*v] != *face || isolated.iter().any(may_be)))
    })?;
    Ok(all)
}

/// A square-free polynomial without one variable that vanishes on the shadow of each arc, unless that is a point.
fn shadow(equations: &[Multi], v: usize, budget: &Budget) -> Result<Option<Multi>> {
    let mut found = Vec::from_iter(equations.iter().filter(|p| p.degree_in(v) == 0).cloned());
    if found.is_empty() {
        let (last, others) = equations.split_last().expect("an equation");
        found = others.iter().map(|p| resultant_in(v, p, last, budget)).collect::<Result<_>>()?;
    }
    let common = common_factor(&found, budget)?;
    (!common.is_zero()).then(|| square_free_part(&common, budget)).transpose()
}

/// The values of the first variable at which a shadow crosses a level of the second.
fn crossings(g: &Multi, level: &Dyadic, range: Interval, budget: &Budget) -> Result<Vec<Algebraic>> {
    // A graph that stays on the level is met by others only at multiple roots.
    let is_level = g.at(1, &Rational::from_dyadic(level)?, budget)?.is_zero();
    if is_level { Ok(Vec::new()) } else { slice(g, 1, level, range, budget) }
}

impl Sweep {
    /// The shadows are listed by the variable that they lack.
    fn new(x: usize, all: &[Multi], cell: &[Interval], budget: &Budget) -> Result<Option<Self>> {
        let mut shadows = Vec::new();
        for y in (0..3).filter(|&y| y != x) {
            let g = all[3 - x - y].renamed(&[Some(x), Some(y)], budget)?;
            if g.degree_in(1) == 0 {
                return Ok(None);
            }
            shadows.push((y, primitive_in(&g, 1, budget)?));
        }
        let mut stops = Vec::from_iter(ends(cell[x]).into_iter().flatten());
        for (y, g) in &shadows {
            let pair = [g.clone(), g.derivative(1, budget)?];
            if !is_clear(&pair, &[cell[x], cell[*y]], budget)? {
                let discriminant = resultant(&pair[0].rows(1, budget)?, &pair[1].rows(1, budget)?, budget)?;
                stops = merge(stops, roots_of(discriminant.primitive(budget)?, cell[x], budget)?, budget)?;
            }
            for end in [cell[*y].lo, cell[*y].hi].into_iter().filter(|end| end.is_finite()) {
                stops = merge(stops, crossings(g, &end.into(), cell[x], budget)?, budget)?;
            }
        }
        Ok(Some(Self { shadows, stops }))
    }
}

impl<'a> Arcs<'a> {
    /// For at least two equations, of which the last should be the simplest, and a box without a flat side. `floor`
    /// is a shadow along the last variable. `None` if the resultants give no other.
    pub fn new(
        equations: &'a [Multi],
        floor: &Multi,
        cell: &'a [Interval],
        avoided: Vec<Point>,
        budget: &'a Budget<'a>,
    ) -> Result<Option<Self>> {
        let Some((first, second)) = shadow(equations, 0, budget)?.zip(shadow(equations, 1, budget)?) else {
            return Ok(None);
        };
        let shadows = [first, second, floor.clone()];
        let sweeps = (0..3).map(|x| Sweep::new(x, &shadows, cell, budget)).collect::<Result<_>>()?;
        Ok(Some(Self { equations, cell, avoided, sweeps, budget }))
    }

    /// One point of each arc that crosses a slab: the zeros on a level that has no isolated zero and holds no arc. Only
    /// finitely many levels do.
    fn level(&self, x: usize, [mut lower, mut upper]: [Option<Algebraic>; 2]) -> Result<Vec<Point>> {
        let (budget, one) = (self.budget, Multi::constant(1.into(), 3));
        let mut avoided = self.avoided.clone();
        'levels: loop {
            let value = between(lower.as_mut(), upper.as_mut(), budget)?;
            let level = Rational::from_dyadic(&value)?;
            lower = Some(Algebraic::Exact(value));
            for point in &mut avoided {
                if point.side(x, &level, budget)?.is_eq() {
                    continue 'levels;
                }
            }
            let found = on_level(self.equations, &one, self.cell, (x, &level), budget)?.expect("it is a plane");
            if found.continuum.is_none() {
                return Ok(found.isolated);
            }
        }
    }

    /// A coordinate that is constant on an arc is that of the arc's point in the sweep along another axis.
    pub fn continuum(&self) -> Result<Option<Continuum>> {
        let (budget, mut hull, mut witness) = (self.budget, [Interval::EMPTY; 3], None);
        for (x, sweep) in self.sweeps.iter().enumerate() {
            for slab in sweep.iter().flat_map(|sweep| slabs(&sweep.stops, self.cell[x])) {
                let end = |k: usize| slab[k].clone().map_or(Ok(Interval::EVERYTHING), |mut x| x.interval(budget));
                for mut point in self.level(x, slab.clone())? {
                    hull[x] = hull[x].hull(Interval::new(end(0)?.lo, end(1)?.hi));
                    hull.iter_mut().zip(extent(&mut point, budget)?).for_each(|(side, near)| *side = side.hull(near));
                    witness.get_or_insert(point);
                }
            }
        }
        Ok(witness.map(|witness| Continuum { hull: hull.to_vec(), witness }))
    }

    /// For a zero in the box. At its `x`, each shadow has no other root in a window. Once the places where they cross
    /// the ends of the windows are stops too, an arc that is in both windows in a slab beside the point tends to it.
    pub fn is_isolated(&self, point: &Point) -> Result<bool> {
        let budget = self.budget;
        let point = &mut shortened(point.clone(), budget)?;
        'axes: for (x, sweep) in self.sweeps.iter().enumerate() {
            let Some(Sweep { shadows, stops }) = sweep else { continue };
            let (mut stops, mut windows) = (stops.clone(), Vec::new());
            for (y, g) in shadows {
                let mut flat = point.selected(&[x, *y]);
                let (order, derivative) = order_at(g, &mut flat, 0, budget)?;
                if order == 0 {
                    continue 'axes;
                }
                for (end, outside) in window(&derivative, &mut flat, self.cell[*y], budget)?.iter().zip([-1, 1]) {
                    stops = merge(stops, crossings(g, end, self.cell[x], budget)?, budget)?;
                    windows.push((*y, Rational::from_dyadic(end)?, outside));
                }
            }
            stops = merge(stops, vec![point.coordinate(x, budget)?], budget)?;
            let after = point.identify(x, &mut stops, budget)? + usize::from(self.cell[x].lo.is_infinite());
            for slab in slabs(&stops, self.cell[x]).into_iter().take(after + 1).skip(after.saturating_sub(1)) {
                'arcs: for mut other in self.level(x, slab)? {
                    for (y, end, outside) in &windows {
                        if other.side(*y, end, budget)? as i32 == *outside {
                            continue 'arcs;
                        }
                    }
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
