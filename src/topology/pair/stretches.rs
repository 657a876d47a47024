//! The parts of a regular arc that are within the bounds, where doubles cannot tell: it touches a face, runs along one,
//! or crosses two at once.
//!
//! The arc can only come or go at a point of a face that it does not lie in. Those are the zeros of systems in fewer
//! variables. Between two of them, one exact slice tells where it is.

use super::exact::{Event, Fixed, with};
use super::gap::{Gap, Pair};
use super::quad::{Quad, quad};
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::interval::meet;
use crate::number::ladder::{FIRST_BITS, with_more_bits};
use crate::number::rational::Rational;
use crate::topology::regular::arc::Arc;
use crate::topology::regular::chart::Spot;

/// The faces that a stretch lies in.
pub(super) type Faces = Vec<(usize, f64)>;

/// The points between the ends of an arc that are within the bounds and may end a stretch, in order; and for each
/// interval beside them, its faces if it is within the bounds.
pub(super) struct Stretches {
    pub points: Vec<Spot>,
    pub between: Vec<Option<Faces>>,
}

/// A pair of cells within the hull of the arc.
pub(super) struct Part {
    pair: Pair,
    cell: Quad,
    faces: Faces,
    fixed: Fixed,
}

impl Gap<'_> {
    /// `None` if the arc is too long for the polynomials of each pair to have one germ along it.
    pub fn parts(&mut self, arc: &Arc) -> Result<Option<Vec<Part>>> {
        let (hull, base, mut germs) = (quad(&arc.hull), self.base(), Vec::new());
        let Some(pairs) = self.pairs(&hull) else { return Ok(None) };
        for pair in pairs {
            if meet(&self.sides_of(pair), &hull) {
                let Some(germ) = self.germ(pair, &hull, arc.chart.axis)? else { return Ok(None) };
                germs.push(germ);
            }
        }
        let mut parts = Vec::new();
        for germ in germs {
            let (own, mut faces) = (self.sides_of(germ.pair), Vec::new());
            let singles = germ.faces.chunks(1).filter(|_| germ.faces.len() > 1);
            for tried in [&germ.faces[..]].into_iter().chain(singles).filter(|tried| !tried.is_empty()) {
                if faces.len() < germ.faces.len() && self.lies_in(&germ, &with(&base, tried), None)? {
                    faces.extend(tried);
                }
            }
            let fixed = with(&base, &faces);
            if let Some(line) = &self.line {
                if !own[line.axis].contains(line.near) {
                    continue;
                }
                faces.extend((line.near.lo == line.near.hi).then_some((line.axis, line.near.lo)));
            }
            parts.push(Part { pair: germ.pair, cell: [0, 1, 2, 3].map(|v| own[v].meet(hull[v])), faces, fixed });
        }
        Ok(Some(parts))
    }

    /// Each once. A stretch along a bound may also end on a knot.
    fn ends_of_stretches(&mut self, parts: &[Part]) -> Result<Option<Vec<Event>>> {
        let (mut events, mut solved) = (Vec::new(), Vec::<Quad>::new());
        for Part { pair, cell, faces, fixed } in parts {
            let (own, is_along) = (self.sides_of(*pair), faces.iter().any(|&(v, x)| self.is_bound(v, x)));
            for (v, x) in (0..4).filter(|&v| fixed[v].is_none()).flat_map(|v| [(v, own[v].lo), (v, own[v].hi)]) {
                if !cell[v].holds(x) || !(is_along || self.is_bound(v, x)) {
                    continue;
                }
                let mut face = *cell;
                let Some(found) = self.events_of(*pair, cell, &with(fixed, &[(v, x)]))? else { return Ok(None) };
                'found: for mut event in found {
                    for earlier in &solved {
                        if event.is_in(earlier, self.budget)? {
                            continue 'found;
                        }
                    }
                    events.push(event);
                }
                face[v] = Interval::point(x);
                solved.push(face);
            }
        }
        Ok(Some(events))
    }

    /// `None` if it is not decided.
    fn faces_at(&mut self, parts: &[Part], axis: usize, x: &Dyadic) -> Result<Option<Option<Faces>>> {
        let near = Interval::new(x.to_f64(Rounding::Down), x.to_f64(Rounding::Up));
        for Part { pair, cell, faces, fixed } in parts.iter().filter(|part| part.cell[axis].contains(near)) {
            let mut fixed = fixed.clone();
            fixed[axis] = Some(Rational::from_dyadic(x)?);
            let Some(found) = self.events_of(*pair, cell, &fixed)? else { return Ok(None) };
            if !found.is_empty() {
                return Ok(Some(Some(faces.iter().copied().filter(|&(v, x)| self.is_bound(v, x)).collect())));
            }
        }
        Ok(Some(None))
    }

    pub fn stretches(&mut self, parts: &[Part], axis: usize, ends: [&Spot; 2]) -> Result<Option<Stretches>> {
        let Some(mut events) = self.ends_of_stretches(parts)? else { return Ok(None) };
        if events.iter().any(|event| ends.iter().any(|end| end.near[axis].meets(event.spot.near[axis]))) {
            return Ok(None);
        }
        let range = Interval::new(ends[0].near[axis].hi, ends[1].near[axis].lo);
        events.retain(|event| range.meets(event.spot.near[axis]));
        // They are distinct points of a graph, so more bits part them.
        let placed = with_more_bits(FIRST_BITS, |bits| {
            self.budget.spend(bits as usize)?;
            let bounds =
                events.iter_mut().enumerate().map(|(k, event)| Ok((event.bounds(axis, bits, self.budget)?, k)));
            let mut placed = bounds.collect::<Result<Vec<_>>>()?;
            placed.sort();
            Ok(placed.windows(2).all(|pair| pair[0].0[1] < pair[1].0[0]).then_some(placed))
        })?;
        let inner = placed.iter().flat_map(|(bounds, _)| bounds.clone());
        let limits = Vec::from_iter([range.lo.into()].into_iter().chain(inner).chain([range.hi.into()]));
        let mut between = Vec::new();
        for pair in limits.chunks(2) {
            let centre = pair[0].midpoint(&pair[1]);
            let x = pair[0].midpoint(&centre).simplest_below(&centre.midpoint(&pair[1]));
            let Some(faces) = self.faces_at(parts, axis, &x)? else { return Ok(None) };
            between.push(faces);
        }
        Ok(Some(Stretches { points: placed.iter().map(|(_, k)| events[*k].spot.clone()).collect(), between }))
    }
}
