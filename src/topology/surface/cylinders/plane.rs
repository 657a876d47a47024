//! The arrangement of some monic plane curves, by a sweep along `u`.
//!
//! A [`Line`] is a value of `u` at which a curve has a multiple point or meets another. In the slab between two lines,
//! the curves are disjoint graphs, the arcs. Only what lies between the first two curves, which are level, is kept.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::lift::{FIRST_BITS, Lift, Root, merged, working};
use super::pair::{Base, Coefficient, Pair, Stem};
use super::simple::enclosure;
use crate::algebra::factor::factors;
use crate::algebra::point::roots_of;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::integer;
use crate::number::interval::Interval;
use crate::number::wide::Wide;
use crate::topology::sweep::fibre::Sections;
use crate::topology::sweep::grouped;
use crate::univariate::algebraic::Algebraic;
use crate::univariate::kernel::Scratch;

/// The bits with which a value is tried, before it is asked whether it is zero.
const TRIES: [u64; 2] = [2 * FIRST_BITS, 8 * FIRST_BITS];
/// A point of an arc, with its bracket and its share of the lists.
const LEVEL_BYTES: usize = 1000;

pub(super) struct Curve {
    /// With its derivative in `v`.
    pub own: Rc<Pair>,
    sections: Sections,
}

/// A point of a line that is on a curve.
pub(super) struct Spot {
    pub roots: Vec<Root>,
    /// Otherwise one arc passes through it.
    pub is_special: bool,
}

pub(super) struct Line {
    x: RefCell<Algebraic>,
    lifts: Vec<Lift>,
    /// Ascending.
    pub spots: Vec<Spot>,
    /// For each arc of the slab before it, and of that after, the spot at which it ends.
    pub ends: [Vec<usize>; 2],
}

pub(super) struct Slab {
    /// A value of `u` in it, and where the arcs are there.
    pub x: Dyadic,
    pub levels: Vec<Algebraic>,
    /// Ascending, each as a root of its curve among those in the range.
    pub arcs: Vec<Root>,
}

/// A factor of a coefficient, and its pairs with the curves.
type Factor = (Rc<Stem>, RefCell<BTreeMap<usize, Rc<Pair>>>);

/// Slab `k` lies before line `k`.
pub(super) struct Plane<'a> {
    pub curves: Vec<Curve>,
    pub lines: Vec<Line>,
    pub slabs: Vec<Slab>,
    range: Interval,
    /// Each coefficient that has been tested exactly at a spot.
    tested: RefCell<Vec<(Coefficient, Rc<[Factor]>)>>,
    pub scratch: RefCell<&'a mut Scratch>,
    pub budget: &'a Budget<'a>,
}

fn is_shown(c: &Coefficient, enclose: impl Fn(u64) -> Result<Vec<Wide>>, bits: u64, budget: &Budget) -> Result<bool> {
    Ok(c.enclose(&enclose(bits)?, working(bits, budget)?)?.sign().is_some())
}

impl Line {
    pub fn enclose(&self, bits: u64, budget: &Budget) -> Result<Vec<Wide>> {
        Ok(vec![enclosure(&mut self.x.borrow_mut(), bits, budget)?])
    }

    fn with_base<T>(&self, budget: &Budget, work: impl FnOnce(Base) -> Result<T>) -> Result<T> {
        let enclose = |bits: u64| self.enclose(bits, budget);
        let vanishes = |c: &Coefficient| {
            for bits in TRIES {
                if is_shown(c, enclose, bits + 2 * c.0[0].degree() as u64, budget)? {
                    return Ok(false);
                }
            }
            Ok(budget.scope(|| self.x.borrow_mut().sign_of(c.0[0].clone(), budget))?.is_eq())
        };
        work(Base { enclose: &enclose, vanishes: &vanishes })
    }

    pub fn spot(&self, spot: usize, bits: u64, budget: &Budget) -> Result<Vec<Wide>> {
        let (curve, index) = self.spots[spot].roots[0];
        self.lifts[curve].point(&|bits| self.enclose(bits, budget), index, bits, budget)
    }
}

impl<'a> Plane<'a> {
    /// For coprime, square-free curves, of which the first two are the bottom and the top of the second range.
    pub fn new(
        curves: &[Rc<Stem>],
        ranges: [Interval; 2],
        scratch: &'a mut Scratch,
        budget: &'a Budget<'a>,
    ) -> Result<Self> {
        let curve = |stem: &Rc<Stem>| {
            Ok(Curve { own: Pair::with_derivative(stem, 1, budget)?, sections: Sections::new(&stem.exact, 1, budget)? })
        };
        let (lines, slabs, tested) = Default::default();
        let (all, scratch) = (curves.iter().map(curve).collect::<Result<_>>()?, scratch.into());
        let mut plane = Self { curves: all, lines, slabs, range: ranges[1], tested, scratch, budget };
        let (mut pairs, mut events) = (BTreeMap::new(), Vec::new());
        for (i, j) in (0..curves.len()).flat_map(|j| (0..=j).map(move |i| (i, j))) {
            let pair = if i == j { plane.curves[i].own.clone() } else { Pair::new(&curves[i], &curves[j]) };
            let resultant = pair.resultant(budget)?.0[0].copy(budget)?.primitive(budget)?;
            let roots = budget.unreported(|| roots_of(resultant, ranges[0], budget))?;
            events.extend(roots.into_iter().map(|x| (x, (i, j))));
            pairs.insert((i, j), pair);
        }
        let (events, mut last) = (grouped(events, budget)?, Algebraic::Exact((ranges[0].lo - 1.0).into()));
        let count = events.len();
        for (k, (x, tags)) in events.into_iter().enumerate() {
            budget.reached(k as f64 / count as f64);
            let line = budget.unreported(|| plane.line(x, tags.into_iter().collect(), &pairs))?;
            if line.spots.iter().any(|spot| spot.is_special) {
                budget.keep(1000 * curves.len())?;
                // Nothing is kept of the first slab or the last, which reach beyond the box.
                let x = last.between(&mut line.x.borrow_mut(), budget)?;
                plane.slabs.push(if plane.lines.is_empty() { Slab::none(x) } else { plane.slab(x)? });
                last = line.x.borrow().clone();
                plane.lines.push(line);
            }
        }
        plane.slabs.push(Slab::none(ranges[0].hi.into()));
        for k in 0..plane.lines.len() {
            plane.lines[k].ends = [plane.ends(k, 0)?, plane.ends(k, 1)?];
        }
        Ok(plane)
    }

    /// The tags are the pairs whose resultants vanish there.
    fn line(&self, x: Algebraic, tags: BTreeSet<Root>, pairs: &BTreeMap<Root, Rc<Pair>>) -> Result<Line> {
        let (budget, mut line) =
            (self.budget, Line { x: x.into(), lifts: Vec::new(), spots: Vec::new(), ends: Default::default() });
        (line.lifts, line.spots) = line.with_base(budget, |base| {
            let (mut lifts, mut roots) = (Vec::new(), Vec::new());
            for (k, Curve { own, .. }) in self.curves.iter().enumerate() {
                lifts
                    .push(Lift::new(own, if tags.contains(&(k, k)) { own.common_degree(base, 1, budget)? } else { 0 }));
                roots.extend((0..lifts[k].roots(base.enclose, FIRST_BITS, budget)?.len()).map(|index| (k, index)));
            }
            let pair = |i: usize, j: usize| tags.contains(&(i, j)).then(|| (pairs[&(i, j)].clone(), 1));
            let mut groups = merged(&lifts, &roots, base, pair, budget)?;
            let [bottom, top] = [0, 1].map(|k| groups.iter().position(|group| group[0].0 == k).expect("a level line"));
            let spot = |roots: Vec<Root>| {
                let is_special =
                    roots.len() > 1 || lifts[roots[0].0].multiplicity(base.enclose, roots[0].1, budget)? > 1;
                Ok(Spot { roots, is_special })
            };
            let spots = groups.drain(bottom..=top).map(spot).collect::<Result<_>>()?;
            Ok((lifts, spots))
        })?;
        Ok(line)
    }

    /// [`Self::levels`] that are kept. They hold the curve's polynomial there, whose memory stays charged.
    pub fn kept_levels(&self, curve: usize, x: &Dyadic) -> Result<Vec<Algebraic>> {
        let (levels, exact) = (self.levels(curve, x)?, &self.curves[curve].own.first.exact);
        let bits = exact.bits() + exact.degree() as u64 * (x.mantissa.bits() + x.exponent.unsigned_abs());
        let held = if levels.is_empty() { 0 } else { (exact.degree() + 1) * integer::bytes(bits) };
        self.budget.keep(held + LEVEL_BYTES * levels.len()).map(|()| levels)
    }

    /// The points of a curve within the range, at a value of `u` inside a slab.
    fn levels(&self, curve: usize, x: &Dyadic) -> Result<Vec<Algebraic>> {
        self.budget
            .scope(|| self.curves[curve].sections.roots(x, self.range, &mut self.scratch.borrow_mut(), self.budget))
    }

    fn slab(&self, x: Dyadic) -> Result<Slab> {
        let mut all = Vec::new();
        for curve in 0..self.curves.len() {
            let levels = self.kept_levels(curve, &x)?.into_iter().enumerate();
            all.extend(levels.map(|(index, level)| (level, (curve, index))));
        }
        let (levels, arcs) = grouped(all, self.budget)?.into_iter().map(|(level, arcs)| (level, arcs[0])).unzip();
        Ok(Slab { x, levels, arcs })
    }

    /// A value of `u` in the slab on one side of a line, within `2^-bits` of it.
    fn beside(&self, line: usize, side: usize, bits: u64) -> Result<Dyadic> {
        let (x, inner) = (self.lines[line].enclose(bits + 3, self.budget)?.remove(0), &self.slabs[line + side].x);
        let near = Dyadic::new(x.mid.in_units(-(bits as i64) - 2) + [-1, 2][side], -(bits as i64) - 2);
        Ok(if side == 0 { near.max(inner.clone()) } else { near.min(inner.clone()) })
    }

    /// Between two levels that the curve does not cross near the line, it has one point on it, and an arc there ends at
    /// that. Simple points that all go on into the slab are just its arcs.
    fn ends(&self, index: usize, side: usize) -> Result<Vec<usize>> {
        let (line, arcs, budget) = (&self.lines[index], &self.slabs[index + side].arcs, self.budget);
        let (enclose, mut ends) = (|bits: u64| line.enclose(bits, budget), BTreeMap::new());
        for (curve, lift) in line.lifts.iter().enumerate() {
            let on_curve =
                |(k, spot): (usize, &Spot)| spot.roots.iter().find(|root| root.0 == curve).map(|root| (root.1, k));
            let spots = BTreeMap::from_iter(line.spots.iter().enumerate().filter_map(on_curve));
            let count = arcs.iter().filter(|arc| arc.0 == curve).count();
            if count == 0 || lift.repeated == 0 && count == spots.len() {
                ends.extend(spots.into_values().enumerate().map(|(k, spot)| ((curve, k), spot)));
                continue;
            }
            let separators = lift.separators(&enclose, budget)?;
            let x = self.beside(index, side, lift.clearance(&enclose, &separators, budget)?)?;
            for (k, mut level) in self.levels(curve, &x)?.into_iter().enumerate() {
                let mut below = 0;
                for separator in &separators {
                    below += usize::from(level.compare(&mut Algebraic::Exact(separator.clone()), budget)?.is_gt());
                }
                ends.insert((curve, k), spots[&below]);
            }
        }
        Ok(arcs.iter().map(|arc| ends[arc]).collect())
    }

    /// A point of an arc, from which it stays within `2^-bits` of its end on a line.
    pub fn near_end(&self, index: usize, side: usize, arc: usize, bits: u64) -> Result<(Dyadic, Algebraic)> {
        let (line, (curve, k), budget) = (&self.lines[index], self.slabs[index + side].arcs[arc], self.budget);
        let (enclose, lift) = (|bits: u64| line.enclose(bits, budget), &line.lifts[curve]);
        let own = line.spots[line.ends[side][arc]].roots.iter().find(|root| root.0 == curve).expect("its curve").1;
        let (y, step) =
            (lift.roots(&enclose, bits + 3, budget)?.swap_remove(own).mid, Dyadic::power_of_two(-(bits as i64) - 1));
        let separators = lift.separators(&enclose, budget)?;
        let lo = separators[..own].last().into_iter().fold(&y - &step, |lo, other| lo.max(other.clone()));
        let hi = separators.get(own).into_iter().fold(&y + &step, |hi, other| hi.min(other.clone()));
        let x = self.beside(index, side, lift.clearance(&enclose, &[lo, hi], budget)?.max(bits))?;
        let level = self.levels(curve, &x)?.swap_remove(k);
        Ok((x, level))
    }

    /// A point with a binary fraction for `u`.
    pub fn with_point<T>(&self, x: &Dyadic, y: Algebraic, work: impl FnOnce(Base) -> Result<T>) -> Result<T> {
        let (budget, y) = (self.budget, RefCell::new(y));
        let enclose = |bits: u64| Ok(vec![x.clone().into(), enclosure(&mut y.borrow_mut(), bits, budget)?]);
        let vanishes = |c: &Coefficient| {
            let exactly =
                || y.borrow_mut().sign_of(Sections::new(&c.to_multi(budget)?, 1, budget)?.at(x, budget)?, budget);
            Ok(!is_shown(c, enclose, TRIES[0], budget)? && budget.scope(exactly)?.is_eq())
        };
        work(Base { enclose: &enclose, vanishes: &vanishes })
    }

    fn factors_of(&self, c: &Coefficient) -> Result<Rc<[Factor]>> {
        if let Some((_, known)) = self.tested.borrow().iter().find(|(known, _)| known == c) {
            return Ok(known.clone());
        }
        let factor = |(p, _)| Ok((Stem::new(p, self.budget)?, RefCell::default()));
        let all: Rc<[Factor]> =
            factors(&c.to_multi(self.budget)?, self.budget)?.into_iter().map(factor).collect::<Result<_>>()?;
        self.tested.borrow_mut().push((c.clone(), all.clone()));
        Ok(all)
    }

    /// A spot of a line. What vanishes there mostly has one of its curves as a factor. Otherwise the question goes one
    /// level down, to the gcd with such a curve over the line.
    pub fn with_spot<T>(&self, line: &Line, spot: usize, work: impl FnOnce(Base) -> Result<T>) -> Result<T> {
        let (budget, roots) = (self.budget, &line.spots[spot].roots);
        let enclose = |bits: u64| line.spot(spot, bits, budget);
        let vanishes = |c: &Coefficient| {
            if is_shown(c, enclose, TRIES[0], budget)? {
                return Ok(false);
            }
            let (factors, (curve, index)) = (self.factors_of(c)?, roots[0]);
            if factors
                .iter()
                .any(|factor| roots.iter().any(|root| self.curves[root.0].own.first.exact == factor.0.exact))
            {
                return Ok(true);
            }
            line.with_base(budget, |base| {
                for (factor, pairs) in factors.iter() {
                    let (lift, new) = (&line.lifts[curve], || Pair::new(&self.curves[curve].own.first, factor));
                    let pair = pairs.borrow_mut().entry(curve).or_insert_with(new).clone();
                    if lift.sign_by(base.enclose, index, factor, TRIES[1], budget)?.is_none()
                        && lift.sign(base, index, (&pair, 0), budget)?.is_eq()
                    {
                        return Ok(true);
                    }
                }
                Ok(false)
            })
        };
        work(Base { enclose: &enclose, vanishes: &vanishes })
    }
}

impl Slab {
    fn none(x: Dyadic) -> Self {
        Self { x, levels: Vec::new(), arcs: Vec::new() }
    }
}
