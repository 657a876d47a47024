//! The regular case of `n − 1` equations in `n` variables, by subdivision in doubles.
//!
//! A cell is regular when it has a [`chart`]: each slice across one axis then holds at most one zero, so the curve in
//! the cell is a graph over some intervals of that axis. Every cut is chosen so that the curve crosses it
//! transversally, and its [`face`] is solved once, for both sides. The crossings of a cell's boundary are therefore
//! just the ends of those intervals: sorted along the axis, the first joins the second, the third the fourth, and so
//! on. Each [`arc`] is drawn within its convex cell, which is an isotopy.

pub(super) mod arc;
pub(super) mod chart;
mod cutter;
mod face;
mod unproven;

use std::collections::BTreeMap;

use self::arc::Arc;
use self::chart::{Chart, Spot};
use self::cutter::Cutter;
use super::field::{Field, Jets, Vector, jets, sign};
use super::graph::{Anchor, Graph};
use super::mesh::Mesh;
use super::tolerance::Tolerance;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::interval::meet;
use crate::subdivision::Subdivision;

/// The cuts of cells that are finer than the drawing, in any one region of the size of the tolerance.
const MOST_FINE_CUTS: usize = 2048;
/// The work that each piece of a field earns, as a part of the first allowance.
const WORK_PER_PIECE: usize = 400;

struct Cell {
    sides: Vector<Interval>,
    jets: Jets,
    /// The spots on its boundary.
    spots: Vec<usize>,
    /// Parts of its boundary that may hold other zeros.
    doubts: Vec<Vector<Interval>>,
}

fn face_of(cell: &[Interval], axis: usize, x: f64) -> Vector<Interval> {
    let mut face = Vector::from_slice(cell);
    face[axis] = Interval::point(x);
    face
}

pub(super) struct Tracer<'a> {
    field: &'a mut dyn Field,
    graph: Graph,
    /// Each with its vertex, once it has one.
    spots: Vec<(Spot, Option<usize>)>,
    /// The spots that are corners of the whole box.
    corners: Vec<usize>,
    arcs: Vec<Arc>,
    unproven: Vec<Cell>,
    /// What resists is flagged. Otherwise it ends the work, since exact algebra is to follow.
    is_tolerant: bool,
    /// The work after which nothing more is cut, what each piece adds to it, and the fine cuts so far in each region.
    limit: usize,
    credit: usize,
    fine_cuts: BTreeMap<Vector<i64>, usize>,
    tolerance: Tolerance,
    budget: &'a Budget<'a>,
}

/// The curve in a finite box, if subdivision proves it within so much work. If unproven parts are tolerated, what is
/// left then is flagged, and there always is a result.
pub(super) fn trace<'a>(
    field: &'a mut dyn Field,
    cell: &[Interval],
    (work, is_tolerant): (usize, bool),
    tolerance: Tolerance,
    budget: &'a Budget<'a>,
) -> Result<Option<Graph>> {
    let mut tracer = Tracer::new(field, cell, (work, is_tolerant), tolerance, budget);
    if !tracer.subdivide(work)? {
        return Ok(None);
    }
    let arcs = std::mem::take(&mut tracer.arcs);
    let count = arcs.len();
    for (k, arc) in arcs.into_iter().enumerate() {
        budget.reached(0.5 + 0.5 * k as f64 / count as f64);
        if !tracer.draw(arc)? {
            return Ok(None);
        }
    }
    tracer.flag_unproven()?;
    Ok(Some(tracer.graph))
}

/// A curve before it is drawn.
pub(super) struct Skeleton {
    pub spots: Vec<Spot>,
    pub arcs: Vec<Arc>,
    /// The cells that resisted, each with the spots on its boundary.
    pub unproven: Vec<(Vector<Interval>, Vec<usize>)>,
}

/// As far as so much work proves it. The tolerance only says which cells are fine.
pub(super) fn skeleton<'a>(
    field: &'a mut dyn Field,
    cell: &[Interval],
    work: usize,
    tolerance: Tolerance,
    budget: &'a Budget<'a>,
) -> Result<Skeleton> {
    let mut tracer = Tracer::new(field, cell, (work, true), tolerance, budget);
    tracer.subdivide(work)?;
    Ok(Skeleton {
        spots: tracer.spots.into_iter().map(|(spot, _)| spot).collect(),
        arcs: tracer.arcs,
        unproven: tracer.unproven.into_iter().map(|cell| (cell.sides, cell.spots)).collect(),
    })
}

impl<'a> Tracer<'a> {
    fn new(
        field: &'a mut dyn Field,
        cell: &[Interval],
        (work, is_tolerant): (usize, bool),
        tolerance: Tolerance,
        budget: &'a Budget<'a>,
    ) -> Self {
        let (spots, corners, arcs, unproven, fine_cuts) = Default::default();
        let (graph, limit, credit) = (Graph::new(cell), budget.spent().saturating_add(work / 3), work / WORK_PER_PIECE);
        Self { field, graph, spots, corners, arcs, unproven, is_tolerant, limit, credit, fine_cuts, tolerance, budget }
    }

    /// Narrows a box first. `None` if it holds no zero.
    fn jets(&mut self, cell: &mut [Interval], fixed: Option<usize>) -> Result<Option<Jets>> {
        if self.field.narrow(cell)? { jets(self.field, cell, fixed, self.budget) } else { Ok(None) }
    }

    fn cutter(&mut self, jets: &Jets, cell: &[Interval]) -> Result<Option<Cutter>> {
        if self.field.is_hopeless(cell) {
            return Ok(None);
        }
        Ok(Cutter::new(jets, self.field.gains(cell)?, cell, &self.graph.cell))
    }

    fn add_spot(&mut self, spot: Spot) -> Result<usize> {
        self.budget.keep(2 * size_of::<Spot>())?;
        self.spots.push((spot, None));
        Ok(self.spots.len() - 1)
    }

    fn vertex(&mut self, spot: usize) -> Result<usize> {
        let (Spot { point, .. }, vertex) = &mut self.spots[spot];
        match *vertex {
            Some(vertex) => Ok(vertex),
            None => Ok(*vertex.insert(self.graph.vertex(point.iter().copied(), 0, self.budget)?)),
        }
    }

    fn add_boundary_spot(&mut self, spot: Spot) -> Result<usize> {
        let (anchor, spot) = (Anchor::Within(spot.near.clone()), self.add_spot(spot)?);
        let vertex = self.vertex(spot)?;
        self.graph.flags[vertex] = Mesh::BOUNDARY;
        self.graph.anchors.push((vertex, anchor));
        Ok(spot)
    }

    /// The whole box, with its boundary solved; `None` if nothing is left to do in it.
    fn whole(&mut self) -> Result<Option<Cell>> {
        let (sides, n) = (Vector::from_slice(&self.graph.cell), self.graph.cell.len());
        let Some(jets) = jets(self.field, &sides, None, self.budget)? else { return Ok(None) };
        let flat = Vector::from_iter((0..n).filter(|&v| sides[v].lo == sides[v].hi));
        for bits in (0..1usize << n).filter(|bits| flat.iter().all(|v| bits >> v & 1 == 0)) {
            let point = Vector::from_iter((0..n).map(|v| [sides[v].lo, sides[v].hi][bits >> v & 1]));
            if self.field.is_on_curve(&point)? {
                let corner = Spot { near: point.iter().map(|&x| Interval::point(x)).collect(), point, is_turn: false };
                let corner = self.add_boundary_spot(corner)?;
                self.corners.push(corner);
            }
        }
        let (mut spots, mut doubts) = (self.corners.clone(), Vec::new());
        let all = (0..n).flat_map(|v| [(v, sides[v].lo), (v, sides[v].hi)]);
        for (axis, x) in flat.first().map_or_else(|| all.collect(), |&v| vec![(v, sides[v].lo)]) {
            let found = self.crossings(face_of(&sides, axis, x), axis, true)?;
            for spot in found.spots {
                spots.push(self.add_boundary_spot(spot)?);
            }
            doubts.extend(found.doubts);
            if !self.is_tolerant && !doubts.is_empty() {
                break;
            }
        }
        if flat.is_empty() {
            return Ok(Some(Cell { sides, jets, spots, doubts }));
        }
        // A flat box is its own face.
        let unproven = |sides| Cell { sides, jets: Jets::new(), spots: Vec::new(), doubts: Vec::new() };
        self.unproven.extend(doubts.into_iter().map(unproven));
        Ok(None)
    }

    fn is_fine(&self, cell: &[Interval]) -> bool {
        cell.iter().all(|side| side.width() <= self.tolerance.distance() / 16.0)
    }

    /// Counts a cut, if there is work left for it.
    fn may_cut(&mut self, cell: &[Interval]) -> bool {
        if self.is_fine(cell) {
            let count = self.fine_cuts.entry(self.tolerance.slot(cell, &self.graph.cell)).or_default();
            *count += 1;
            if *count > MOST_FINE_CUTS {
                return false;
            }
        }
        self.budget.spent() <= self.limit.saturating_add(self.credit.saturating_mul(self.field.pieces()))
    }

    /// Depth first, to meet what resists soon; but if that is tolerated, all of it is narrowed evenly.
    fn subdivision<T>(&self, roots: impl IntoIterator<Item = T>) -> Subdivision<'a, T> {
        if self.is_tolerant {
            Subdivision::breadth_first(roots, self.budget)
        } else {
            Subdivision::depth_first(roots, self.budget)
        }
    }

    fn subdivide(&mut self, work: usize) -> Result<bool> {
        let limit = self.budget.spent().saturating_add(work);
        // The boundary has had a part of the work, so that it cannot starve the inside.
        let whole = self.whole()?;
        let mut cells = self.subdivision(whole);
        self.limit = limit;
        while let Some(cell) = cells.next()? {
            if !self.field.matters(&cell.sides) || cell.doubts.is_empty() && self.connect(&cell)? {
                continue;
            }
            let is_hopeless = !cell.doubts.is_empty() && (self.is_fine(&cell.sides) || !self.is_tolerant)
                || !self.may_cut(&cell.sides);
            let cutter = self.cutter(&cell.jets, &cell.sides)?.filter(|_| !is_hopeless);
            match cutter.map(|cutter| self.split(&cell, cutter)).transpose()?.flatten() {
                Some(halves) => cells.split(halves.into_iter().flatten()),
                None if self.is_tolerant => {
                    self.budget.keep(2 * size_of::<Cell>())?;
                    self.unproven.push(cell);
                }
                None => return Ok(false),
            }
        }
        Ok(self.is_tolerant || self.unproven.is_empty())
    }

    /// Pairs the spots of a cell, if it is regular.
    fn connect(&mut self, cell: &Cell) -> Result<bool> {
        let charts = (0..cell.sides.len()).filter_map(|axis| Chart::new(&cell.jets, &cell.sides, axis));
        if cell.spots.is_empty() {
            return Ok(charts.into_iter().next().is_some());
        }
        let steepness = |slopes: &[Interval]| slopes.iter().map(|slope| slope.size()).fold(0.0, f64::max);
        let charts = charts.map(|chart| (chart.slopes(&cell.jets), chart));
        let best = charts.min_by(|a, b| steepness(&a.0).total_cmp(&steepness(&b.0)));
        let Some((slopes, chart)) = best.filter(|(slopes, _)| steepness(slopes).is_finite()) else { return Ok(false) };
        let mut ends = Vec::new();
        for &spot in &cell.spots {
            // The curve enters at a corner if it can move inward in all coordinates at once.
            let is_inward = |v: usize| {
                let is_low = self.spots[spot].0.point[v] == self.graph.cell[v].lo;
                Some(sign(slopes[v])?.is_gt() == is_low)
            };
            if !self.corners.contains(&spot) {
                ends.push(spot);
            } else if let Some(ways) = (0..slopes.len()).map(is_inward).collect::<Option<Vector<bool>>>() {
                ends.extend(ways.iter().all(|&way| way == ways[0]).then_some(spot));
            } else {
                return Ok(false);
            }
        }
        let along = |spot: usize| self.spots[spot].0.near[chart.axis];
        ends.sort_by(|&a, &b| along(a).lo.total_cmp(&along(b).lo));
        // An end is missing only if the field has left out some zeros since the cell was made.
        if ends.len() % 2 == 1 || ends.windows(2).any(|pair| along(pair[0]).meets(along(pair[1]))) {
            return Ok(false);
        }
        for pair in ends.chunks(2) {
            self.budget.keep(2 * size_of::<Arc>())?;
            let (hull, rises) = (cell.sides.clone(), Vector::from_elem(None, slopes.len()));
            self.arcs.push(Arc { ends: [pair[0], pair[1]], hull, chart: chart.clone(), slopes: slopes.clone(), rises });
        }
        Ok(true)
    }

    /// The halves that may hold zeros; `None` if no cut will do.
    fn split(&mut self, cell: &Cell, cutter: Cutter) -> Result<Option<[Option<Cell>; 2]>> {
        let axis = cutter.0;
        self.budget.spend(100 + 30 * (cell.spots.len() + cell.doubts.len()))?;
        for attempt in 0..Cutter::TRIES {
            let cut = cutter.at(&cell.sides, attempt);
            if cell.spots.iter().any(|&spot| self.spots[spot].0.near[axis].holds(cut)) {
                continue;
            }
            let mut halves = cutter.halves(&cell.sides, cut);
            let jets = [self.jets(&mut halves[0], None)?, self.jets(&mut halves[1], None)?];
            let mut found = face::Crossings::default();
            if jets.iter().all(Option::is_some) && meet(&halves[0], &halves[1]) {
                let shared = halves[0].iter().zip(&halves[1]).map(|(lower, upper)| lower.meet(*upper));
                found = self.crossings(shared.collect(), axis, false)?;
            }
            let must_do = self.is_tolerant && (attempt + 1 == Cutter::TRIES || !cell.doubts.is_empty());
            if !found.doubts.is_empty() && !must_do {
                continue;
            }
            let new: Vec<usize> = found.spots.into_iter().map(|spot| self.add_spot(spot)).collect::<Result<_>>()?;
            let mut halves = halves.into_iter();
            return Ok(Some(jets.map(|jets| {
                let sides = halves.next()?;
                let spots = cell.spots.iter().filter(|&&spot| self.spots[spot].0.near[axis].meets(sides[axis]));
                let doubts = cell.doubts.iter().chain(&found.doubts).filter(|doubt| meet(doubt, &sides));
                Some(Cell {
                    jets: jets?,
                    spots: spots.chain(&new).copied().collect(),
                    doubts: doubts.cloned().collect(),
                    sides,
                })
            })));
        }
        Ok(None)
    }
}
