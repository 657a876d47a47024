//! The exact topology of a curve, by a sweep over its shadows: plane curves with a common first coordinate `x`.
//!
//! A [`plane`] curve is its own shadow; one in space has three. The values of `x` at which a shadow has a special point
//! are the [`event`]s. In each slab between two events, every shadow is some disjoint monotone arcs, and an arc of the
//! curve is named by its arc in each shadow. It ends at the point of an event that is named by their ends.

mod draw;
mod event;
pub(super) mod fibre;
pub(super) mod plane;

use std::cmp::Ordering;

use self::event::{Column, Item};
use self::plane::{Plane, Shadow, Special};
use super::field::Vector;
use super::graph::Graph;
use super::mesh::Mesh;
use super::tolerance::Tolerance;
use crate::algebra::point::Located;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::ladder::{FIRST_BITS, with_more_bits};
use crate::number::rational::Rational;
use crate::number::wide::Precision;
use crate::poly::multi::Multi;
use crate::univariate::algebraic::Algebraic;
use crate::univariate::kernel::Scratch;

/// One index for each shadow.
pub(super) type Name = Vector<usize>;

struct Event {
    x: Algebraic,
    /// At an end of the box, one bound is that end.
    strip: [Dyadic; 2],
    columns: Vec<Column>,
    /// Points of the curve that are vertices even if no arc ends at them, with their flags.
    marks: Vec<(Name, i32)>,
}

struct Slab {
    /// A line inside it, and the fibre of each shadow there.
    x: Dyadic,
    fibres: Vec<Vec<Algebraic>>,
    /// The direction of each arc of each shadow.
    rises: Vec<Vec<Ordering>>,
    /// The arcs of the curve.
    arcs: Vec<Name>,
}

pub(super) struct Sweep<'a> {
    shadows: Vec<Shadow>,
    events: Vec<Event>,
    slabs: Vec<Slab>,
    tolerance: Tolerance,
    scratch: &'a mut Scratch,
    budget: &'a Budget<'a>,
}

/// Things in the exact order of their numbers, with those of equal numbers together.
pub(super) fn grouped<T>(
    items: impl IntoIterator<Item = (Algebraic, T)>,
    budget: &Budget,
) -> Result<Vec<(Algebraic, Vec<T>)>> {
    let mut groups: Vec<(Algebraic, Vec<T>)> = Vec::new();
    'items: for (mut x, item) in items {
        budget.spend(500 + groups.len())?;
        let (mut lo, mut hi) = (0, groups.len());
        while lo < hi {
            let middle = lo.midpoint(hi);
            match x.compare(&mut groups[middle].0, budget)? {
                Ordering::Less => hi = middle,
                Ordering::Greater => lo = middle + 1,
                Ordering::Equal => {
                    groups[middle].1.push(item);
                    continue 'items;
                }
            }
        }
        groups.insert(lo, (x, vec![item]));
    }
    Ok(groups)
}

impl<'a> Sweep<'a> {
    /// Each curve is taken in the box of the common range of `x` and its own side. No arc of the curve is named yet.
    pub fn new(
        planes: Vec<Plane>,
        (range, sides): (Interval, &[Interval]),
        tolerance: Tolerance,
        scratch: &'a mut Scratch,
        budget: &'a Budget<'a>,
    ) -> Result<Self> {
        let mut specials = Vec::from([range.lo, range.hi].map(|end| (Algebraic::Exact(end.into()), None)));
        let mut sweep = Self { shadows: Vec::new(), events: Vec::new(), slabs: Vec::new(), tolerance, scratch, budget };
        for (k, (plane, &side)) in planes.into_iter().zip(sides).enumerate() {
            let (shadow, own) = plane.confined([range, side], budget)?;
            sweep.shadows.push(shadow);
            specials.extend(own.into_iter().map(|(x, special)| (x, Some((k, special)))));
        }
        let (mut groups, mut previous) = (grouped(specials, budget)?.into_iter().peekable(), None);
        while let Some((mut x, specials)) = groups.next() {
            let next = groups.peek_mut().map(|(next, _)| x.between(next, budget)).transpose()?;
            sweep.add_event(x, specials.into_iter().flatten().collect(), [previous.as_ref(), next.as_ref()])?;
            previous = next;
        }
        Ok(sweep)
    }

    /// A strip around `x`, strictly within some limits, in which the curve crosses no end of a window. One that is an
    /// end of the box is crossed only at special points.
    fn strip(
        &mut self,
        x: &mut Algebraic,
        specials: &[(usize, Special)],
        limits: [Option<&Dyadic>; 2],
    ) -> Result<[Dyadic; 2]> {
        let (budget, range) = (self.budget, self.shadows[0].cell[0]);
        let lo = limits[0].map_or(range.lo, |lo| lo.to_f64(Rounding::Down));
        let around = Interval::new(lo, limits[1].map_or(range.hi, |hi| hi.to_f64(Rounding::Up)));
        let mut stops = limits.map(|limit| limit.cloned().map(Algebraic::Exact));
        for (k, special) in specials {
            let shadow = &self.shadows[*k];
            for (y, end) in special.window.iter().zip([shadow.cell[1].lo, shadow.cell[1].hi]) {
                if *y == end.into() {
                    continue;
                }
                for mut root in shadow.sections[0].roots(y, around, self.scratch, budget)? {
                    let side = root.compare_distinct(x, budget)?;
                    // Bounds are enough to tell which of two stops is nearer.
                    let (lo, hi) = root.bounds();
                    if let Some(stop) = &mut stops[usize::from(side.is_gt())] {
                        let is_nearer = if side.is_gt() { lo < stop.bounds().1 } else { hi > stop.bounds().0 };
                        if is_nearer && root.compare(stop, budget)? != side {
                            *stop = root;
                        }
                    }
                }
            }
        }
        let [left, right] = &mut stops;
        Ok([
            left.as_mut().map_or(Ok(range.lo.into()), |stop| stop.between(x, budget))?,
            right.as_mut().map_or(Ok(range.hi.into()), |stop| x.between(stop, budget))?,
        ])
    }

    fn add_event(
        &mut self,
        mut x: Algebraic,
        mut specials: Vec<(usize, Special)>,
        limits: [Option<&Dyadic>; 2],
    ) -> Result<()> {
        let (budget, strip) = (self.budget, self.strip(&mut x, &specials, limits)?);
        let (mut columns, mut fibres) = (Vec::new(), Vec::new());
        for (k, shadow) in self.shadows.iter().enumerate() {
            let mut fibre = |side: usize| match limits[side] {
                Some(_) => shadow.sections[1].roots(&strip[side], shadow.cell[1], self.scratch, budget),
                None => Ok(Vec::new()),
            };
            let (mut left, mut right) = (fibre(0)?, fibre(1)?);
            budget.keep(1000 * (1 + left.len() + right.len()))?;
            if let Some(slab) = self.slabs.last_mut() {
                assert_eq!(left.len(), slab.fibres[k].len(), "an arc ends only at an event");
                let rises = left.iter_mut().zip(&mut slab.fibres[k]).map(|(to, from)| to.compare(from, budget));
                slab.rises.push(rises.collect::<Result<_>>()?);
            }
            let own = specials.extract_if(.., |special| special.0 == k).map(|special| special.1).collect();
            columns.push(Column::new(own, [&mut left, &mut right], budget)?);
            fibres.push(right);
        }
        if limits[1].is_some() {
            self.slabs.push(Slab { x: strip[1].clone(), fibres, rises: Vec::new(), arcs: Vec::new() });
        }
        self.events.push(Event { x, strip, columns, marks: Vec::new() });
        Ok(())
    }

    fn locate(&mut self, event: usize) -> Result<()> {
        let Event { x, strip, columns, .. } = &mut self.events[event];
        columns.iter_mut().zip(&self.shadows).try_for_each(|(column, shadow)| {
            column.locate(shadow, (x, strip), self.tolerance, self.scratch, self.budget)
        })
    }

    /// Names the arcs of each slab, from the points of the box at which the linear form has a given value.
    pub fn name_arcs<P: Located>(&mut self, fibre: impl Fn(&Rational) -> Result<Vec<P>>) -> Result<()> {
        let budget = self.budget;
        for slab in self.slabs.iter_mut().filter(|slab| slab.fibres.iter().all(|fibre| !fibre.is_empty())) {
            budget.scope(|| {
                for mut point in fibre(&Rational::from_dyadic(&slab.x)?)? {
                    let name = slab.fibres.iter_mut().enumerate().map(|(v, fibre)| point.identify(v, fibre, budget));
                    slab.arcs.push(name.collect::<Result<Name>>()?);
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Makes a vertex of a point in space that is special in some shadow. The linear form gives its `x`.
    pub fn mark(&mut self, point: &mut impl Located, form: &Multi, flags: i32) -> Result<()> {
        let budget = self.budget;
        let event = with_more_bits(FIRST_BITS, |bits| {
            let [lo, hi] = form.enclose(&point.enclose(bits, budget)?, Precision::new(bits + 32, budget)?)?.bounds();
            let first = self.events.partition_point(|event| event.strip[1] < lo);
            Ok(self.events.get(first + 1).is_none_or(|next| hi < next.strip[0]).then_some(first))
        })?;
        self.locate(event)?;
        let Event { columns, marks, .. } = &mut self.events[event];
        let name = columns.iter().enumerate().map(|(v, column)| column.identify(point, v, budget));
        marks.push((name.collect::<Result<_>>()?, flags));
        Ok(())
    }
}

/// The curve itself is the one shadow.
pub(super) fn in_plane(
    plane: Plane,
    cell: &[Interval],
    tolerance: Tolerance,
    scratch: &mut Scratch,
    budget: &Budget,
) -> Result<Graph> {
    let mut sweep = Sweep::new(vec![plane], (cell[0], &cell[1..]), tolerance, scratch, budget)?;
    budget.reached(0.8);
    for slab in &mut sweep.slabs {
        slab.arcs = (0..slab.fibres[0].len()).map(|k| Name::from_slice(&[k])).collect();
    }
    for Event { columns, marks, .. } in &mut sweep.events {
        for (k, item) in columns[0].items.iter().enumerate() {
            if let Item::Special(special) = item {
                let flags =
                    i32::from(special.is_singular) * Mesh::SINGULAR + i32::from(special.y.is_some()) * Mesh::BOUNDARY;
                marks.push((Name::from_slice(&[k]), flags));
            }
        }
    }
    sweep.draw(cell)
}
