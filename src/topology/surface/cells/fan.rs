//! The triangles of a disc.
//!
//! Its loop goes through every crossing on the cell's boundary, those of smaller neighbours too. So two cells draw the
//! same segments on the face that they share. The triangles are a cone over the loop, from a point inside the cell or
//! a vertex that shares a face only with its two neighbours. Such a cone does not cross itself,
//! and meets the cell's boundary only in the loop and its apex.

use smallvec::SmallVec;

use super::crossings::{Crossing, zero_between};
use super::disc::{Disc, FACES};
use crate::error::Result;
use crate::topology::surface::geometry::{Point, corner, diagonal, dot, minus, moved, nearest_on, norm, shaped_normal};
use crate::topology::surface::volume::Volume;
use crate::topology::tolerance::Tolerance;

/// How often a triangle that faces the wrong way is quartered, to show that it stays near the loop.
const FOLD_DEPTH: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub crossing: u32,
    at: Point,
    faces: u8,
    /// The face that holds the segment to the next.
    pub onward: u8,
}

pub(super) struct Fan {
    /// Anticlockwise, seen from the positive side.
    pub corners: SmallVec<[Corner; 6]>,
    /// `None` for the first corner.
    pub apex: Option<Point>,
    pub error: f64,
}

/// The face's corners, anticlockwise from outside.
fn around(face: usize) -> [usize; 4] {
    let [own, next, last] = [0, 1, 2].map(|turn| 1 << ((face / 2 + turn) % 3));
    if face & 1 == 1 { [own, own | next, 7, own | last] } else { [0, last, next | last, next] }
}

/// `None` if a crossing is missing, or two are too close to be put in order.
fn boundary(disc: &Disc, indices: &[u32], all: &[Crossing]) -> Option<SmallVec<[Corner; 6]>> {
    let place = |&crossing: &u32| {
        let own = &all[crossing as usize];
        Corner { crossing, at: own.at, faces: own.faces(&disc.cell), onward: 0 }
    };
    let (given, mut corners) = (SmallVec::<[Corner; 8]>::from_iter(indices.iter().map(place)), SmallVec::new());
    // The face beyond the edge on which the sign falls, or rises, on the way around.
    let beyond = |face: usize, is_falling: bool| {
        let ring = around(face);
        let changes =
            |k: &usize| disc.is_positive(ring[*k]) == is_falling && disc.is_positive(ring[(k + 1) % 4]) != is_falling;
        let ends = (0..4).find(changes).map(|k| 1 << ring[k] | 1 << ring[(k + 1) % 4])?;
        (0..6).find(|&other| other != face && FACES[other] & ends == ends)
    };
    let first = (0..6).find(|&face| beyond(face, true).is_some())?;
    let mut face = first;
    loop {
        let (before, after) = (beyond(face, true)?, beyond(face, false)?);
        let on_edge = |other: usize| given.iter().find(|corner| corner.faces == 1 << face | 1 << other);
        let (start, end) = (on_edge(before)?, on_edge(after)?);
        let mut arc =
            SmallVec::<[Corner; 4]>::from_iter(given.iter().filter(|own| own.faces >> face & 1 == 1).copied());
        let along = |corner: &Corner| all[corner.crossing as usize].along(disc.along[face].into());
        arc.sort_by(|a, b| along(a).lo.total_cmp(&along(b).lo));
        if arc.len() > 2 && arc.windows(2).any(|pair| along(&pair[0]).meets(along(&pair[1]))) {
            return None;
        }
        if arc[0].crossing == end.crossing {
            arc.reverse();
        }
        if arc[0].crossing != start.crossing || arc.pop()?.crossing != end.crossing {
            return None;
        }
        corners.extend(arc.into_iter().map(|corner| Corner { onward: face as u8, ..corner }));
        face = after;
        if face == first {
            return Some(corners);
        }
    }
}

/// A zero strictly inside the cell, on the way from the middle of the loop to a point of the other sign.
fn inner_point(
    disc: &Disc,
    corners: &[Corner],
    volume: &mut dyn Volume,
    tolerance: Tolerance,
) -> Result<Option<Point>> {
    let is_inside = |x: &Point| (0..3).all(|v| disc.cell[v].lo < x[v] && x[v] < disc.cell[v].hi);
    let (first, share) = (corners[0].at, 1.0 / corners.len() as f64);
    let middle = corners.iter().fold(first, |sum, corner| moved(sum, share, minus(corner.at, first)));
    let Some(own) = volume.sign(&middle)? else {
        // The middle is a zero, or nearly: any way through it will do.
        let ends = [-1.0, 1.0].map(|way| moved(middle, way * tolerance.accuracy(0.0), disc.normal));
        let is_crossed = volume.sign(&ends[0])?.zip(volume.sign(&ends[1])?).is_some_and(|(a, b)| a != b);
        return Ok(Some(middle).filter(|_| is_crossed && ends.iter().all(is_inside)));
    };
    let beyond = moved(middle, -f64::from(own as i8) * disc.thickness.min(diagonal(&disc.cell)), disc.normal);
    let others = (0..8).filter(|&k| disc.is_positive(k) != own.is_gt() && disc.zero != Some(k as u8));
    let corners = others.map(|k| corner(&disc.cell, k));
    let height = |x: &Point| dot(minus(*x, middle), disc.normal).abs() / norm(minus(*x, middle));
    let target = match is_inside(&beyond) && volume.sign(&beyond)? == Some(own.reverse()) {
        true => Some(beyond),
        false => corners.max_by(|a, b| height(a).total_cmp(&height(b))),
    };
    let Some(target) = target else { return Ok(None) };
    let ends = if own.is_gt() { [target, middle] } else { [middle, target] };
    Ok(zero_between(volume, ends, None, tolerance)?.map(|found| found.0).filter(is_inside))
}

impl Fan {
    fn segments(&self) -> impl Iterator<Item = [Point; 2]> {
        self.corners.iter().zip(self.corners.iter().cycle().skip(1)).map(|(a, b)| [a.at, b.at])
    }

    /// The triangles from a new point, or from a corner.
    fn triangles(&self, apex: Point, own: Option<usize>) -> impl Iterator<Item = [Point; 3]> {
        let is_far = move |k: usize| own.is_none_or(|own| k != own && (k + 1) % self.corners.len() != own);
        self.segments().enumerate().filter(move |(k, _)| is_far(*k)).map(move |(_, [a, b])| [apex, a, b])
    }

    /// A bound on the distance of a triangle's points from the loop. That from one segment is convex.
    fn reach(&self, [a, b, c]: [Point; 3], enough: f64, depth: usize) -> f64 {
        let farthest =
            |segment| [a, b, c].map(|x| norm(minus(x, nearest_on(segment, x)))).into_iter().fold(0.0, f64::max);
        let whole = self.segments().map(farthest).fold(f64::INFINITY, f64::min);
        if whole <= enough || depth == 0 {
            return whole;
        }
        let [p, q, r] = [(a, b), (b, c), (c, a)].map(|(from, to)| moved(from, 0.5, minus(to, from)));
        let quarters = [[a, p, r], [p, b, q], [r, q, c], [p, q, r]];
        quarters.into_iter().map(|quarter| self.reach(quarter, enough, depth - 1)).fold(0.0, f64::max)
    }

    /// The cone whose worst triangle is best. `None` if rounding is in the way.
    pub fn new(
        disc: &Disc,
        (indices, all): (&[u32], &[Crossing]),
        volume: &mut dyn Volume,
        tolerance: Tolerance,
    ) -> Result<Option<Self>> {
        let Some(corners) = boundary(disc, indices, all) else { return Ok(None) };
        let (n, mut fan) = (corners.len(), Self { corners, apex: None, error: 0.0 });
        let shape = |triangle: [Point; 3]| dot(shaped_normal(triangle), disc.normal);
        let worst = |apex: Point, own: Option<usize>| fan.triangles(apex, own).map(shape).fold(1.0, f64::min);
        let is_alone = |&k: &usize| (2..n - 1).all(|j| fan.corners[(k + j) % n].faces & fan.corners[k].faces == 0);
        let candidates = (0..n).filter(is_alone).take(if n <= 4 { n - 2 } else { n });
        let best = candidates.map(|k| (worst(fan.corners[k].at, Some(k)), Some(k))).max_by(|a, b| a.0.total_cmp(&b.0));
        let (mut shape_of_worst, mut own) = best.unwrap_or((f64::NEG_INFINITY, None));
        let inner = if shape_of_worst <= 0.0 { inner_point(disc, &fan.corners, volume, tolerance)? } else { None };
        let inner = inner.map(|apex| (worst(apex, None), apex)).filter(|inner| inner.0 > shape_of_worst);
        if let Some((shape, apex)) = inner {
            (shape_of_worst, own, fan.apex) = (shape, None, Some(apex));
        }
        let Some(apex) = fan.apex.or(own.map(|k| fan.corners[k].at)) else { return Ok(None) };
        let enough = (tolerance.chord() - disc.error(0.0)).max(0.0);
        let folds = fan.triangles(apex, own).filter(|&triangle| shape_of_worst <= 0.0 && shape(triangle) <= 0.0);
        fan.error = disc.error(folds.map(|triangle| fan.reach(triangle, enough, FOLD_DEPTH)).fold(0.0, f64::max));
        fan.corners.rotate_left(own.unwrap_or(0));
        Ok(Some(fan).filter(|fan| fan.error <= tolerance.chord()))
    }
}
