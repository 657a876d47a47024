//! A surface as one continuous map on a box that is a little wider than its bounds.
//!
//! Beyond the bounds, the outer cells go on as the polynomials that they are. The mean value theorem holds across
//! knots, with the hull of the derivatives in the cells, so subdivision need not know where the knots are.

use std::collections::BTreeMap;
use std::ops::Range;

use super::controls;
use super::patch::{Local, Patch, Space};
use crate::budget::Budget;
use crate::error::{Result, require};
use crate::function::{Body, Function};
use crate::number::ball::Ball;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::poly::spline::{Spline, Weights};
use crate::solve::system::pair::Parametric;

/// A box takes the expansions in up to so many cells, or only so many if its control points will do; and those in up to
/// so many cells. Beyond that, it has only the hierarchy.
const MOST_CELLS: usize = 16;
const FEW_CELLS: usize = 4;
const MOST_CELLS_OF_POINTS: usize = 2048;
/// The boxes whose enclosures are kept.
const MOST_RECENT: usize = 512;

/// The place of a cell on each axis, among those within the bounds.
pub(super) type Cell = [usize; 2];
pub(super) type Sides = [Interval; 2];

pub(super) struct Surface<'a> {
    f: &'a Function,
    pub bounds: Sides,
    /// With the margin.
    pub wide: Sides,
    /// For each axis: the bounds, and the distinct knots between them.
    pub breaks: [Vec<f64>; 2],
    /// For each axis, the knots on which a derivative may jump.
    pub creases: [Vec<f64>; 2],
    spans: [Vec<usize>; 2],
    /// Whether the margin is so thin that [`Self::extended`] holds in it.
    is_thin: bool,
    /// It has no weights, and no degree is 0.
    is_plain: bool,
    patches: BTreeMap<Cell, Patch>,
    recent: Vec<Option<Box<(Sides, Local)>>>,
    budget: &'a Budget<'a>,
}

fn hull(a: Space, b: Space) -> Space {
    [0, 1, 2].map(|c| a[c].hull(b[c]))
}

/// Whether the control points on both sides of a knot of full multiplicity are the same.
fn is_closed(spline: &Spline, axis: usize, knot: f64) -> bool {
    let (own, columns) = (&spline.axes[axis], spline.axes[0].count());
    let rows = [own.span_before(knot), own.span_at(knot) - own.degree];
    (0..spline.axes[1 - axis].count()).all(|j| {
        let [p, q] = rows.map(|i| if axis == 0 { i + j * columns } else { j + i * columns });
        spline.points[3 * p..][..3] == spline.points[3 * q..][..3] && spline.weight(p) == spline.weight(q)
    })
}

impl<'a> Surface<'a> {
    pub fn new(f: &'a Function, name: &str, bounds: Sides, budget: &'a Budget<'a>) -> Result<Self> {
        let (mut breaks, mut creases) = (bounds.map(|side| vec![side.lo, side.hi]), [Vec::new(), Vec::new()]);
        let (mut spans, mut lengths) = ([vec![0], vec![0]], bounds.map(|side| [side.width(); 2]));
        let mut part = power_of_two(-12);
        if let Body::Spline(spline) = &*f.body {
            budget.spend(spline.points.len())?;
            budget.keep(24 * spline.axes.iter().map(|axis| axis.knots.len()).sum::<usize>())?;
            if let Weights::Separate(weights) | Weights::Premultiplied(weights) = &spline.weights {
                let range = weights.iter().fold(Interval::EMPTY, |range, &w| range.hull(Interval::point(w)));
                part *= range.lo / range.hi;
            }
            part *= 8.0 / (1 + spline.axes[0].degree + spline.axes[1].degree) as f64;
            for (v, axis) in spline.axes.iter().enumerate() {
                let is_flat = bounds[v].lo == bounds[v].hi;
                spans[v] = if is_flat { vec![axis.span_at(bounds[v].lo)] } else { axis.spans_overlapping(bounds[v]) };
                for knot in spans[v][1..].iter().map(|&span| axis.knots[span]) {
                    require!(
                        axis.is_continuous_at(knot) || is_closed(spline, v, knot),
                        "{name} may jump at the knot {knot:?} of {}: give bounds for each side in turn",
                        f.names[v]
                    );
                    let end = breaks[v].len() - 1;
                    breaks[v].insert(end, knot);
                    creases[v].extend((axis.span_at(knot) - axis.span_before(knot) >= axis.degree).then_some(knot));
                }
                let length = |span: usize| if is_flat { axis.span(span) } else { axis.clip(span, bounds[v]) }.width();
                lengths[v] = [spans[v][0], spans[v][spans[v].len() - 1]].map(length);
            }
        }
        let is_plain = matches!(&*f.body, Body::Spline(spline) if !spline.is_rational() && spline.axes.iter().all(|axis| axis.degree > 0));
        budget.keep(MOST_RECENT * (16 + size_of::<(Sides, Local)>()))?;
        let (mut wide, mut is_thin) = (bounds, true);
        for (side, lengths) in wide.iter_mut().zip(lengths) {
            let margins = lengths.map(|length| part * if length > 0.0 { length } else { 1.0 });
            let least = side.size() * power_of_two(-36);
            is_thin &= margins.iter().all(|&margin| margin >= least);
            // They differ, so that the curve is unlikely to pass through an edge of the wide box.
            *side = Interval::new(side.lo - 0.731 * margins[0].max(least), side.hi + 0.917 * margins[1].max(least));
            part *= 0.877;
        }
        Ok(Self {
            f,
            bounds,
            wide,
            breaks,
            creases,
            spans,
            is_thin,
            patches: BTreeMap::new(),
            is_plain,
            recent: vec![None; MOST_RECENT],
            budget,
        })
    }

    /// The cells that have been needed so far, and those along its sides.
    pub fn pieces(&self) -> usize {
        self.patches.len() + self.spans[0].len() + self.spans[1].len()
    }

    /// The places of the cells that an interval touches.
    pub fn places(&self, v: usize, side: Interval) -> Range<usize> {
        let knots = &self.breaks[v][1..self.breaks[v].len() - 1];
        knots.partition_point(|&knot| knot < side.lo)..knots.partition_point(|&knot| knot <= side.hi) + 1
    }

    pub fn cells(&self, sides: Sides) -> impl Iterator<Item = Cell> + use<> {
        let [columns, rows] = [0, 1].map(|v| self.places(v, sides[v]));
        rows.flat_map(move |j| columns.clone().map(move |i| [i, j]))
    }

    /// A cell within the bounds.
    pub fn sides(&self, cell: Cell) -> Sides {
        [0, 1].map(|v| Interval::new(self.breaks[v][cell[v]], self.breaks[v][cell[v] + 1]))
    }

    /// Where its polynomials hold, which for an outer cell is beyond the bounds too.
    pub fn reach(&self, cell: Cell) -> Sides {
        let mut sides = self.sides(cell);
        for (v, side) in sides.iter_mut().enumerate() {
            side.lo = if cell[v] == 0 { f64::NEG_INFINITY } else { side.lo };
            side.hi = if cell[v] + 1 == self.spans[v].len() { f64::INFINITY } else { side.hi };
        }
        sides
    }

    /// A box in each cell, but for those that it only touches.
    pub fn parts(&self, sides: Sides) -> Vec<(Cell, Sides)> {
        let parts = self.cells(sides).map(|cell| (cell, [0, 1].map(|v| sides[v].meet(self.reach(cell)[v]))));
        parts.filter(|(_, part)| (0..2).all(|v| part[v].lo < part[v].hi || sides[v].lo == sides[v].hi)).collect()
    }

    pub fn exact(&self, cell: Cell) -> Result<Parametric> {
        Parametric::new(&self.f.body, &[0, 1].map(|v| self.spans[v][cell[v]]), &self.bounds, self.budget)
    }

    /// The use that follows is paid for.
    pub fn patch(&mut self, cell: Cell) -> Result<&Patch> {
        if !self.patches.contains_key(&cell) {
            let (exact, reach) = (self.exact(cell)?, self.reach(cell));
            self.patches
                .insert(cell, Patch::new(&exact.channels, [0, 1].map(|v| reach[v].meet(self.wide[v])), self.budget)?);
        }
        let patch = &self.patches[&cell];
        self.budget.spend(patch.cost()).map(|()| patch)
    }

    pub fn patch_at(&mut self, point: [f64; 2]) -> Result<&Patch> {
        self.patch([0, 1].map(|v| self.places(v, Interval::point(point[v])).start))
    }

    /// What a spline stays in on a box, from the hull of its control points. In a margin of `δ` times its span, the
    /// sizes of the Bernstein polynomials of degree `d` add up to `(1 + 2δ)ᵈ`, so the negative ones to about `δd`. That
    /// is at most 2⁻⁹ over the ratio of the weights, and so a point leaves the hull by less than 1/64 of its width.
    fn extended(&self, hull: Space, sides: Sides) -> Space {
        let is_within = |bounds: Sides| (0..2).all(|v| bounds[v].contains(sides[v]));
        match () {
            () if is_within(self.bounds) => hull,
            () if self.is_thin && is_within(self.wide) => {
                hull.map(|side| side + Interval::new(-side.width(), side.width()) * Interval::point(1.0 / 64.0))
            }
            () => [Interval::EVERYTHING; 3],
        }
    }

    /// By the hierarchy, for a box that is not beyond the domain by more than the margin.
    fn hull(&self, sides: Sides) -> Result<Space> {
        // The cells that only touch these are left out.
        let region = [0, 1].map(|v| {
            let places = self.places(v, sides[v]);
            Interval::new(self.breaks[v][places.start], self.breaks[v][places.end])
        });
        let inner = region.map(|side| {
            Interval::point(side.lo.next_up().min(side.hi)).hull(Interval::point(side.hi.next_down().max(side.lo)))
        });
        let (tree, mut pending, mut found) = (self.f.hierarchy(self.budget)?, vec![0], [Interval::EMPTY; 3]);
        while let Some(index) = pending.pop() {
            self.budget.spend(20)?;
            let node = tree.node(index);
            if (0..2).all(|v| inner[v].meets(node.sides[v])) {
                match tree.children(index).filter(|_| !(0..2).all(|v| region[v].contains(node.sides[v]))) {
                    Some(children) => pending.extend(children),
                    None => found = hull(found, node.hull),
                }
            }
        }
        Ok(self.extended(found, sides))
    }

    pub fn enclose(&mut self, sides: Sides) -> Result<Local> {
        let bits = [sides[0].lo, sides[0].hi, sides[1].lo, sides[1].hi].map(f64::to_bits);
        let hash =
            bits.iter().fold(0u64, |hash, bits| (hash.rotate_left(29) ^ bits).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let slot = (hash >> 40) as usize % MOST_RECENT;
        if let Some((_, known)) = self.recent[slot].as_deref().filter(|(known, _)| *known == sides) {
            return Ok(*known);
        }
        let count = (0..2).map(|v| self.places(v, sides[v]).len()).product::<usize>();
        let local = match &*self.f.body {
            _ if count == 1 => self.patch_at(sides.map(|side| side.lo))?.enclose(sides),
            Body::Spline(spline) if (FEW_CELLS + 1..=MOST_CELLS_OF_POINTS).contains(&count) && self.is_plain => {
                self.by_controls(spline, sides)?
            }
            _ if count <= MOST_CELLS => self.across_knots(sides)?,
            _ => Local::within(self.hull(sides)?),
        };
        **self.recent[slot].get_or_insert_with(|| Box::new((sides, local))) = (sides, local);
        Ok(local)
    }

    fn by_controls(&self, spline: &Spline, sides: Sides) -> Result<Local> {
        let (places, centre) = ([0, 1].map(|v| self.places(v, sides[v])), sides.map(|side| side.lo.midpoint(side.hi)));
        let spans = [0, 1].map(|v| [places[v].start, places[v].end - 1].map(|k| self.spans[v][k]));
        self.budget.spend(
            4000 + 25 * (0..2).map(|v| spans[v][1] - spans[v][0] + spline.axes[v].degree + 1).product::<usize>(),
        )?;
        let (local, middle) =
            (controls::enclose(spline, spans, sides), [0, 1].map(|v| self.places(v, Interval::point(centre[v])).start));
        let value = spline.ball_at(&[0, 1].map(|v| self.spans[v][middle[v]]), &centre).map(Ball::interval);
        let [range, rest, along, across] =
            [local.range, local.rest, local.slopes[0], local.slopes[1]].map(|hull| self.extended(hull, sides));
        Ok(Local { range, value, slopes: [along, across], rest, ..local })
    }

    fn across_knots(&mut self, sides: Sides) -> Result<Local> {
        let (centre, empty) = (sides.map(|side| side.lo.midpoint(side.hi)), [Interval::EMPTY; 3]);
        let middle = self.patch_at(centre)?.enclose(centre.map(Interval::point));
        let tangents = middle.slopes.map(|slope| slope.map(|x| if x.is_bounded() { x.lo } else { 0.0 }));
        let mut all = Local { range: empty, value: middle.value, slopes: [empty; 2], tangents, rest: empty };
        for (cell, part) in self.parts(sides) {
            let local = self.patch(cell)?.enclose(part);
            let own = part.map(|side| Interval::point(side.lo.midpoint(side.hi)));
            let [steps, shifts] =
                [[0, 1].map(|v| part[v] + -own[v]), [0, 1].map(|v| own[v] + Interval::point(-centre[v]))];
            // The part's own linear terms give way to those of the whole.
            let moved = |v: usize, c: usize| {
                let whole = Interval::point(-tangents[v][c]);
                (Interval::point(local.tangents[v][c]) + whole) * steps[v] + whole * shifts[v]
            };
            all.rest = hull(all.rest, [0, 1, 2].map(|c| local.rest[c] + moved(0, c) + moved(1, c)));
            (all.range, all.slopes) =
                (hull(all.range, local.range), [0, 1].map(|v| hull(all.slopes[v], local.slopes[v])));
        }
        let bound = self.hull(sides)?;
        Ok(Local { range: [0, 1, 2].map(|c| all.range[c].meet(bound[c])), ..all })
    }

    /// Its box in space, on the bounds or on the wide box.
    pub fn extent(&mut self, sides: Sides) -> Result<Space> {
        let mut range = self.enclose(sides)?.range;
        if let Body::Spline(spline) = &*self.f.body
            && !spline.is_extrapolated(&self.bounds)
        {
            let bound = self.hull(sides)?;
            range = [0, 1, 2].map(|c| range[c].meet(bound[c]));
        }
        Ok(range)
    }
}
