//! A cell in which the surface touches the box: at a point, along a curve or an edge, or all over a face.
//!
//! **Theorem.** Let the function be strictly monotone across a face of the cell, its floor, and have no zero on the
//! opposite one. Then the surface is a graph over the part of the floor where the function does not have the sign that
//! it has opposite. If the zeros on the floor are [`Spokes`] from an apex, that part is made of the spokes and of some
//! sectors between them. So the surface is isotopic to the cone from the apex over its zeros on the other four faces.
//!
//! A flat cell is its own floor, and there the surface is just the zeros.

#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use super::Job;
use super::crossings::{Crossing, zero_between};
use super::disc::most_bent;
use super::spokes::{Spokes, Spot};
use crate::degree::Work;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::topology::field::sign;
use crate::topology::surface::geometry::{Cell, Point, diagonal, face_level, face_of, longest_axis, norm};
use crate::topology::surface::volume::footprint::{Floor, Footprint};
use crate::topology::surface::volume::{Model, Volume};
use crate::topology::tolerance::Tolerance;

/// The parts of the flatness that go to the drawing of a footprint, and at most to the thickness.
const FOOTPRINT_SHARE: f64 = 0.25;
const THICKNESS_SHARE: f64 = 0.9;

#[derive(Clone, Debug)]
pub(super) struct Star {
    pub cell: Cell,
    floor: Floor,
    /// Whether the function grows along the axis across the floor.
    is_rising: bool,
    pub apex: Point,
    /// A bit for each face of the cell that the apex is on. They are all on the boundary of the box.
    pub faces: u8,
    /// The zeros on its edges, and one on each arc that leaves the floor and comes back within a face.
    pub crossings: Vec<Crossing>,
    pub error: f64,
}

pub(super) enum Contact {
    Empty,
    Star(Star),
    /// The theorem does not apply yet. If the cell is only too large, a cut across this axis helps.
    Unclear(Option<usize>),
}

/// What the apex is joined to.
#[derive(Default)]
pub(super) struct Link {
    /// Each with its face. They run anticlockwise, seen from the positive side.
    pub segments: Vec<([u32; 2], usize)>,
    /// The crossings on no segment.
    pub bare: Vec<u32>,
}

/// A face of a cell that may be a floor.
#[derive(Clone, Copy)]
pub(super) struct Stand {
    floor: Floor,
    is_rising: bool,
    /// The level of the opposite face, and the sign there; `None` for a flat cell.
    roof: Option<(f64, Ordering)>,
    /// The surface lies in a slab of this height.
    thickness: f64,
    most_bent: Option<usize>,
}

fn is_monotone(model: &Model, axes: &[usize]) -> bool {
    axes.iter().any(|&v| sign(model.gradient[v]).is_some())
}

fn floor_of(cell: &Cell, face: usize) -> Floor {
    let across = face / 2;
    Floor { across, level: face_level(cell, face), sides: [1, 2].map(|turn| cell[(across + turn) % 3]) }
}

impl Stand {
    /// Whether there may be a zero at which the surface is tangent to the floor, or to an edge of the box on it.
    fn may_touch(floor: &Floor, model: &Model, whole: &Cell, volume: &mut dyn Volume) -> Result<bool> {
        let (cell, [i, j]) = (floor.cell(), floor.axes());
        let edges = [(i, j), (j, i)].into_iter().flat_map(|(v, along)| [(2 * v, along), (2 * v + 1, along)]);
        let edges = edges.filter(|&(face, _)| face_level(&cell, face) == face_level(whole, face));
        for (part, axes) in edges.map(|(face, v)| (face_of(&cell, face), [v, v])).chain([(cell, [i, j])]) {
            if !is_monotone(model, &axes) {
                let own = volume.model(&part)?;
                if own.range.holds(0.0) && !is_monotone(&own, &axes) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// All that doubles can tell of a cell that is no disc. In a flat one, the surface must be regular.
    pub fn new(job: &Job, cell: &Cell, volume: &mut dyn Volume) -> Result<Option<Self>> {
        let mut faces = (0..6).filter(|&face| face_level(cell, face) == face_level(&job.cell, face)).peekable();
        if faces.peek().is_none() {
            return Ok(None);
        }
        let (model, is_flat) = (volume.model(cell)?, |v: &usize| cell[*v].lo == cell[*v].hi);
        if let Some(v) = (0..3).find(is_flat) {
            let slopes = if is_monotone(&model, &[0, 1, 2]) { model.gradient } else { volume.gradient(cell)? };
            let (floor, is_rising) = (floor_of(cell, 2 * v), slopes[v].lo > 0.0);
            let is_regular = slopes.iter().any(|&slope| sign(slope).is_some());
            return Ok(is_regular.then_some(Self { floor, is_rising, roof: None, thickness: 0.0, most_bent: None }));
        }
        let mut best: Option<Self> = None;
        for face in faces {
            let (floor, roof) = (floor_of(cell, face), floor_of(cell, face ^ 1));
            let Some(slope) = sign(model.gradient[face / 2]) else { continue };
            let thickness = model.rest.width() / model.slopes[face / 2].abs();
            let above = if face & 1 == 0 { slope } else { slope.reverse() };
            if best.is_none_or(|best| thickness < best.thickness)
                && Self::may_touch(&floor, &model, &job.cell, volume)?
                && !volume.model(&roof.cell())?.range.holds(0.0)
                && volume.sign(&roof.point(roof.sides.map(|side| side.lo)))? == Some(above)
            {
                let (roof, most_bent) = (Some((roof.level, above)), most_bent(&model, cell));
                best = Some(Self { floor, is_rising: slope.is_gt(), roof, thickness, most_bent });
            }
        }
        Ok(best)
    }

    /// With a vertex inside it, if it is a single edge. That is monotone, so a line across its middle meets it once.
    fn footprint(&self, volume: &mut dyn Volume, tolerance: Tolerance, work: &mut Work) -> Result<Option<Footprint>> {
        let Some(mut footprint) = volume.footprint(&self.floor, tolerance, work)? else { return Ok(None) };
        let [edge] = footprint.graph.edges[..] else { return Ok(Some(footprint)) };
        let [a, b] = edge.ends.map(|end| footprint.point(end));
        let (mut middle, k) =
            ([0, 1].map(|k| a[k].midpoint(b[k])), usize::from((a[0] - b[0]).abs() < (a[1] - b[1]).abs()));
        if (a[k] - b[k]).abs() <= 16.0 * tolerance.accuracy(middle[k]) {
            return Ok(Some(footprint));
        } else if !edge.rise.is_level(1 - k) {
            let mut line = self.floor;
            line.sides[k] = Interval::point(middle[k]);
            match volume.footprint(&line, tolerance, work)? {
                Some(found) if found.graph.flags.len() == 1 && found.graph.is_whole => middle = found.point(0),
                _ => return Ok(None),
            }
        }
        let side = self.floor.sides[1 - k];
        let is_on_side = edge.rise.is_level(1 - k) && [side.lo, side.hi].contains(&middle[1 - k]);
        footprint.split(middle, is_on_side, work.budget).map(|()| Some(footprint))
    }

    /// The zero at or above an exact point of the floor, if there is one. `None` if that cannot be told.
    fn above(&self, x: [f64; 2], volume: &mut dyn Volume, tolerance: Tolerance) -> Result<Option<Option<Crossing>>> {
        let (at, axis) = (self.floor.point(x), self.floor.across);
        let found = match (volume.sign(&at)?, self.roof) {
            (None, _) => volume.is_zero(&at)?.then_some((at, Interval::point(at[axis]))),
            (Some(own), Some((level, sign))) if own != sign => {
                let top = Floor { level, ..self.floor }.point(x);
                zero_between(volume, if own.is_lt() { [at, top] } else { [top, at] }, None, tolerance)?
            }
            _ => return Ok(Some(None)),
        };
        Ok(found.map(|(at, near)| Some(Crossing { at, axis, near, is_rim: false })))
    }

    /// `None` if a sign cannot be told, or two are too close to tell apart.
    fn crossings(
        &self,
        spokes: &Spokes,
        volume: &mut dyn Volume,
        tolerance: Tolerance,
    ) -> Result<Option<Vec<Crossing>>> {
        let (floor, mut all) = (&self.floor, Vec::<Crossing>::new());
        let is_wall = |&side: &usize| spokes.apex.sides >> side & 1 == 0 && floor.sides[side / 2].width() > 0.0;
        for side in (0..4).filter(is_wall) {
            let (t, level) = (1 - side / 2, [floor.sides[side / 2].lo, floor.sides[side / 2].hi][side & 1]);
            let (axis, place) = (floor.axes()[t], |x: f64| if t == 0 { [x, level] } else { [level, x] });
            let mut own = Vec::new();
            for end in [floor.sides[t].lo, floor.sides[t].hi] {
                let Some(found) = self.above(place(end), volume, tolerance)? else { return Ok(None) };
                own.extend(found);
            }
            let is_inside = |end: &&Spot| end.sides == 1 << side && floor.sides[t].width() > 0.0;
            own.extend(spokes.ends.iter().filter(is_inside).map(|end| {
                let near = Interval::point(end.at[t])
                    + Interval::new(-1.0, 1.0) * Interval::point(tolerance.accuracy(end.at[t]));
                Crossing { at: floor.point(place(end.at[t])), axis, near, is_rim: false }
            }));
            own.sort_by(|a, b| a.at[axis].total_cmp(&b.at[axis]));
            own.dedup_by(|a, b| a.is_same(b) && a.axis != axis);
            for pair in
                own.clone().windows(2).filter(|pair| pair.iter().all(|own| own.is_on(floor.across, floor.level)))
            {
                let [a, b] = [0, 1].map(|k| pair[k].along(axis));
                let is_apart = b.lo - a.hi > 2.0 * (a.width() + b.width());
                match if is_apart { self.above(place(a.hi.midpoint(b.lo)), volume, tolerance)? } else { None } {
                    Some(found) => own.extend(found.filter(|found| !found.is_on(floor.across, floor.level))),
                    None => return Ok(None),
                }
            }
            own.retain(|crossing| !all.iter().any(|known| known.is_same(crossing)));
            all.extend(own);
        }
        Ok(Some(all))
    }

    /// **The error.** The surface and the cone are graphs over the floor, in the same slab. A point of the floor that
    /// only one of them covers lies between a spoke and its chord. So it is within `stray` of both, and is in the slab
    /// itself, which is convex.
    pub fn examine(&self, job: &Job, cell: &Cell, volume: &mut dyn Volume, work: &mut Work) -> Result<Contact> {
        if self.thickness.min(diagonal(cell)) > THICKNESS_SHARE * job.flatness() {
            return Ok(Contact::Unclear(self.most_bent));
        }
        let too_large = Contact::Unclear(Some(longest_axis(&self.floor.cell())));
        let tolerance = Tolerance::new(Some(FOOTPRINT_SHARE * job.flatness()), cell);
        let Some(footprint) = self.footprint(volume, tolerance, work)? else { return Ok(too_large) };
        if self.roof.is_none() && footprint.graph.flags.is_empty() && footprint.graph.is_whole {
            return Ok(Contact::Empty);
        }
        let face = |side: usize| 2 * self.floor.axes()[side / 2] + side % 2;
        let is_outer = |&side: &usize| face_level(cell, face(side)) == face_level(&job.cell, face(side));
        let outer = (0..4).filter(is_outer).map(|side| 1 << side).sum();
        let Some(spokes) = Spokes::new(&footprint, (&self.floor, outer), volume, tolerance)? else {
            return Ok(Contact::Unclear(None));
        };
        let error = norm([self.thickness, spokes.stray, 0.0]).min(diagonal(cell));
        if error > job.flatness() {
            return Ok(too_large);
        }
        let Some(crossings) = self.crossings(&spokes, volume, tolerance)? else { return Ok(Contact::Unclear(None)) };
        let is_under = |&face: &usize| self.floor.cell()[face / 2] == Interval::point(face_level(cell, face));
        let walls = (0..4).filter(|side| spokes.apex.sides >> side & 1 == 1).map(face);
        let faces = (0..6).filter(is_under).chain(walls).map(|face| 1 << face).sum();
        let (Self { floor, is_rising, .. }, apex) = (*self, self.floor.point(spokes.apex.at));
        Ok(Contact::Star(Star { cell: *cell, floor, is_rising, apex, faces, crossings, error }))
    }
}

impl Star {
    pub fn bytes(&self) -> usize {
        2 * (size_of::<Self>() + size_of_val(&self.crossings[..]))
    }

    /// From all crossings on the cell's boundary, those of its neighbours too. `None` if one of its own is missing, or
    /// two are too close to be put in order.
    ///
    /// On each face, the zeros are a graph over the floor's side. So two that follow one another are joined if one is
    /// above the floor; and else just if the side is all zero between them.
    pub fn link(&self, indices: &[u32], all: &[Crossing], volume: &mut dyn Volume) -> Result<Option<Link>> {
        let (crossing, mut link) = (|index: u32| &all[index as usize], Link::default());
        if !self.crossings.iter().all(|own| indices.iter().any(|&index| crossing(index).is_same(own))) {
            return Ok(None);
        }
        let [i, j] = self.floor.axes();
        for (face, along, is_forward) in
            [(2 * i, j, false), (2 * i + 1, j, true), (2 * j, i, true), (2 * j + 1, i, false)]
        {
            let is_here = |&index: &u32| crossing(index).is_on(face / 2, face_level(&self.cell, face));
            let mut row =
                Vec::from_iter(indices.iter().copied().filter(|_| self.faces >> face & 1 == 0).filter(is_here));
            row.sort_by(|&a, &b| crossing(a).at[along].total_cmp(&crossing(b).at[along]));
            for pair in row.windows(2) {
                let ([a, b], mut between) = ([pair[0], pair[1]].map(crossing), crossing(pair[0]).at);
                let gap = Interval { lo: a.along(along).hi, hi: b.along(along).lo };
                between[along] = gap.lo.midpoint(gap.hi);
                if !(gap.lo < between[along] && between[along] < gap.hi) {
                    return Ok(None);
                } else if [a, b].iter().all(|end| end.is_on(self.floor.across, self.floor.level))
                    && !volume.is_zero(&between)?
                {
                    match volume.sign(&between)? {
                        Some(_) => continue,
                        None => return Ok(None),
                    }
                }
                let ends = if is_forward == self.is_rising { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
                link.segments.push((ends, face));
            }
        }
        link.bare.extend(indices.iter().filter(|index| !link.segments.iter().any(|(ends, _)| ends.contains(index))));
        Ok(Some(link))
    }
}
