//! Where a curve meets the zero set of a B-spline in its coordinates.
//!
//! The parameters at which the curve crosses a knot of the spline are *stops*. At each stop, and all along each stretch
//! between two, it is in the same cells, and a cell's polynomials along the curve have one variable. As for any spline,
//! a point is a zero if any cell around it vanishes there, with the least positive multiplicity among them.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::piece::Piece;
use super::zero::Zero;
use crate::algebra::curve::{between, ends, merge, slabs};
use crate::algebra::family::composed;
use crate::algebra::point::{Point, roots_of};
use crate::budget::Budget;
use crate::error::Result;
use crate::function::Function;
use crate::number::dyadic::Rounding;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::poly::advance;
use crate::poly::dense::Dense;
use crate::poly::spline::{Axis, Spline};
use crate::solve::roots::least_positive;
use crate::solve::roots::{Entry, Exact, Kind};
use crate::univariate::algebraic::Algebraic;
use crate::univariate::gcd::gcd;
use crate::univariate::real_roots;

/// One cell of a curve.
pub(crate) struct Path {
    pub(super) coordinates: Vec<Dense>,
    pub(super) weight: Dense,
    pub(super) range: Interval,
}

/// A closed stretch of zeros. An infinite end is `None`.
struct Overlap {
    ends: [Option<Algebraic>; 2],
    hull: Interval,
    witness: f64,
}

/// The first of so many indices at which an ascending order is not `Less`, and whether it is `Equal` there.
fn search(count: usize, mut order: impl FnMut(usize) -> Result<Ordering>) -> Result<(usize, bool)> {
    let (mut lo, mut hi) = (0, count);
    while lo < hi {
        let middle = (lo + hi) / 2;
        match order(middle)? {
            Ordering::Less => lo = middle + 1,
            Ordering::Equal => return Ok((middle, true)),
            Ordering::Greater => hi = middle,
        }
    }
    Ok((lo, false))
}

impl Path {
    /// A positive multiple of a knot minus a coordinate, times the weight.
    fn gap(&self, v: usize, knot: f64, budget: &Budget) -> Result<Dense> {
        let knot = Rational::from(knot);
        self.weight.scaled(knot.numerator(), budget)?.add_scaled(&-knot.denominator(), &self.coordinates[v], budget)
    }

    /// Ascending, with the ends and the poles.
    fn stops(&self, field: &Spline, hull: &[Interval], budget: &Budget) -> Result<Vec<Algebraic>> {
        let mut lists = vec![roots_of(self.weight.copy(budget)?, self.range, budget)?];
        lists.extend(ends(self.range).map(Vec::from_iter));
        for (v, axis) in field.axes.iter().enumerate() {
            let knots = &axis.knots[axis.knots.partition_point(|&knot| knot < hull[v].lo)..];
            for same in knots.chunk_by(|a, b| a == b).take_while(|same| same[0] <= hull[v].hi) {
                let gap = self.gap(v, same[0], budget)?;
                budget.keep(400 + gap.bytes())?;
                lists.extend((!gap.is_zero()).then(|| roots_of(gap, self.range, budget)).transpose()?);
            }
        }
        while lists.len() > 1 {
            let mut rest = std::mem::take(&mut lists).into_iter();
            while let Some(first) = rest.next() {
                lists.push(merge(first, rest.next().unwrap_or_default(), budget)?);
            }
        }
        Ok(lists.remove(0))
    }

    /// The spans of an axis that hold the curve's point; none at a pole.
    fn spans(&self, v: usize, axis: &Axis, t: &mut Algebraic, budget: &Budget) -> Result<Vec<usize>> {
        let (knots, sign) = (&axis.knots[axis.degree..=axis.count()], t.sign_of(self.weight.copy(budget)?, budget)?);
        if sign.is_eq() {
            return Ok(Vec::new());
        }
        let order = |k: usize| Ok((t.sign_of(self.gap(v, knots[k], budget)?, budget)? as i32 * sign as i32).cmp(&0));
        Ok(match search(knots.len(), order)? {
            (k, true) => axis.spans_touching(Interval::point(knots[k])),
            (k, false) if k == 0 || k == knots.len() => Vec::new(),
            (k, false) => vec![axis.degree + k - 1],
        })
    }

    /// The cells that hold the curve's point, but for those whose control points show that they have no zero.
    fn cells(&self, field: &Spline, t: &mut Algebraic, budget: &Budget) -> Result<Vec<Vec<usize>>> {
        let each = field.axes.iter().enumerate().map(|(v, axis)| self.spans(v, axis, t, budget));
        let (spans, mut cells) = (each.collect::<Result<Vec<_>>>()?, Vec::new());
        let (mut index, mut more) = (vec![0; spans.len()], spans.iter().all(|spans| !spans.is_empty()));
        while more {
            budget.spend(10 * field.components * field.axes.iter().map(|axis| axis.degree + 1).product::<usize>())?;
            let cell = Vec::from_iter(spans.iter().zip(&index).map(|(spans, &i)| spans[i]));
            cells.extend((0..field.components).all(|c| field.control_hull(&cell, c).holds(0.0)).then_some(cell));
            more = advance(&mut index, |v| spans[v].len());
        }
        Ok(cells)
    }

    /// The gcd of a cell's polynomials along the curve.
    fn along(&self, f: &Function, field: &Spline, spans: Vec<usize>, budget: &Budget) -> Result<Dense> {
        let sides = field.axes.iter().zip(&spans).map(|(axis, &span)| axis.span(span)).collect();
        let piece = Piece::new(&f.body, spans, sides);
        let all = composed(&piece.exact(budget)?.equations, &self.coordinates, &self.weight, budget)?;
        let mut all = all.into_iter().filter(|p| !p.is_zero());
        all.next().map_or(Ok(Dense::default()), |first| all.try_fold(first, |common, p| gcd(&common, &p, budget)))
    }
}

/// What has been found along the cells of a curve. A zero may be there more than once.
#[derive(Default)]
pub(crate) struct Hits {
    zeros: Vec<(Algebraic, usize)>,
    overlaps: Vec<Overlap>,
}

impl Hits {
    /// `field` is the body of `f`, and `hull` a box around the path.
    pub fn add(&mut self, path: &Path, hull: &[Interval], f: &Function, field: &Spline, budget: &Budget) -> Result<()> {
        let mut stops = path.stops(field, hull, budget)?;
        let (mut stretches, shift) = (slabs(&stops, path.range), usize::from(path.range.lo.is_infinite()));
        let mut samples = Vec::new();
        for [lower, upper] in &mut stretches {
            samples.push(between(lower.as_mut(), upper.as_mut(), budget)?);
        }
        // For each cell, the places in it: a stretch, or else a stop, by its index.
        let mut visits = BTreeMap::<Vec<usize>, Vec<(bool, usize)>>::new();
        let places = samples.iter().cloned().map(Algebraic::Exact).enumerate().map(|(k, t)| ((false, k), t));
        for (place, mut t) in places.chain(stops.iter().cloned().enumerate().map(|(k, t)| ((true, k), t))) {
            for cell in path.cells(field, &mut t, budget)? {
                budget.keep(200)?;
                visits.entry(cell).or_default().push(place);
            }
        }
        for (cell, places) in visits {
            let g = budget.scope(|| path.along(f, field, cell, budget))?;
            if !g.is_zero() {
                budget.keep(g.bytes())?;
                for mut root in real_roots(g, path.range, None, None, budget)? {
                    let (k, is_stop) = search(stops.len(), |k| stops[k].compare(&mut root.value, budget))?;
                    if places.contains(&(is_stop, if is_stop { k } else { k + shift - 1 })) {
                        self.zeros.push((root.value, root.multiplicity));
                    }
                }
                continue;
            }
            for (is_stop, k) in places {
                if is_stop {
                    self.zeros.push((stops[k].clone(), 0));
                    continue;
                }
                let mut ends = stretches[k].clone();
                let [lo, hi] =
                    ends.each_mut().map(|end| end.as_mut().map_or(Ok(Interval::EVERYTHING), |x| x.interval(budget)));
                let hull = Interval::new(lo?.lo, hi?.hi).meet(path.range);
                let witness = samples[k].to_f64(Rounding::Nearest).clamp(f64::MIN, f64::MAX);
                self.overlaps.push(Overlap { ends, hull, witness });
            }
        }
        Ok(())
    }

    /// Each zero once, unless it is in an overlap. Overlaps whose boxes touch are one entry.
    pub fn into_entries(mut self, budget: &Budget) -> Result<Vec<Entry>> {
        let mut distinct: Vec<(Algebraic, usize)> = Vec::new();
        'zeros: for (mut t, multiplicity) in self.zeros {
            let near = t.interval(budget)?;
            budget.spend(self.overlaps.len())?;
            for Overlap { ends: [lower, upper], .. } in self.overlaps.iter_mut().filter(|other| other.hull.meets(near))
            {
                let mut order =
                    |end: &mut Option<Algebraic>| end.as_mut().map(|end| t.compare(end, budget)).transpose();
                if order(lower)? != Some(Ordering::Less) && order(upper)? != Some(Ordering::Greater) {
                    continue 'zeros;
                }
            }
            budget.spend(distinct.len())?;
            match search(distinct.len(), |k| distinct[k].0.compare(&mut t, budget))? {
                (k, true) => distinct[k].1 = least_positive(distinct[k].1, multiplicity),
                (k, false) => distinct.insert(k, (t, multiplicity)),
            }
        }
        let mut entries: Vec<Entry> = Vec::new();
        self.overlaps.sort_by(|a, b| a.hull.lo.total_cmp(&b.hull.lo));
        for Overlap { hull, witness, .. } in self.overlaps {
            match entries.last_mut().map(|last| &mut last.enclosure[0]).filter(|last| last.meets(hull)) {
                Some(last) => *last = last.hull(hull),
                None => {
                    let (point, enclosure) = (vec![witness], vec![hull]);
                    entries.push(Entry {
                        point,
                        enclosure,
                        multiplicity: 0,
                        kind: Kind::Continuum,
                        exact: Exact::None,
                    });
                }
            }
        }
        for (t, multiplicity) in distinct {
            entries.push(Zero::exact(Point::on_line(&[None], &t, multiplicity, budget)?, budget)?.into());
        }
        Ok(entries)
    }
}
