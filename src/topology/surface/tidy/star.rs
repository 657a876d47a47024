//! A vertex that slides along an edge into its neighbour, and what that does to the triangles around it.

use smallvec::SmallVec;

use super::apart::{Vectors, are_pointed, determinant, handedness, stay_unfolded};
use crate::topology::surface::geometry::{Point, cross, dot, minus, moved, nearest_on, norm, shaped_normal, unit};

pub(super) type Path = SmallVec<[u32; 12]>;

/// Within a sheet, the neighbours are one ring from the target to itself. On a curve, they are a path for each sheet
/// that ends on it, between the target and the curve's other neighbour.
pub(super) struct Star {
    pub apex: Point,
    pub target: u32,
    pub behind: Option<u32>,
    pub paths: SmallVec<[Path; 2]>,
}

impl Star {
    /// The far side of each triangle.
    pub fn sides(&self) -> impl Iterator<Item = [u32; 2]> + Clone {
        self.paths.iter().flat_map(|path| path.windows(2).map(|side| [side[0], side[1]]))
    }

    /// Of those that are left afterwards.
    pub fn kept_sides(&self) -> impl Iterator<Item = [u32; 2]> {
        self.sides().filter(|side| !side.contains(&self.target))
    }

    /// The shape of the worst new triangle, less what it leans against its sheet. Negative if one is turned over.
    pub fn new_shape(&self, points: &[Point]) -> f64 {
        let at = |v: u32| points[v as usize];
        let of_path = |path: &Path| {
            let (normal, kept) =
                (self.normal(path, points), path.windows(2).filter(|side| !side.contains(&self.target)));
            let shapes = kept.map(|side| shaped_normal([self.target, side[0], side[1]].map(at)));
            shapes.map(|shape| 2.0 * dot(shape, normal) - norm(shape)).fold(1.0, f64::min)
        };
        self.paths.iter().map(of_path).fold(1.0, f64::min)
    }

    pub fn normal(&self, path: &[u32], points: &[Point]) -> Point {
        let spoke = |v: u32| minus(points[v as usize], self.apex);
        unit(path.windows(2).fold([0.0; 3], |sum, side| moved(sum, 1.0, cross(spoke(side[0]), spoke(side[1])))))
    }

    /// Whether a path is seen along a direction to go round a point anticlockwise, and at most once.
    fn winds_once(path: &[u32], apex: Point, normal: Point, points: &[Point]) -> bool {
        let turn =
            |a: u32, b: u32| handedness(minus(points[a as usize], apex), minus(points[b as usize], apex), normal);
        // Going round, the spokes are left of the first and then right of it.
        path[1..path.len() - 1].iter().map(|&v| turn(path[0], v)).is_sorted_by(|a, b| a >= b && (*a, *b) != (0, 0))
            && path.windows(2).all(|side| turn(side[0], side[1]) > 0)
    }

    /// Whether the triangles keep an area, and never meet one another anew.
    pub fn stays_apart(&self, normal: Point, points: &[Point]) -> bool {
        let (at, ends) = (|v: u32| points[v as usize], [self.apex, points[self.target as usize]]);
        let is_upright = |[a, b]: [u32; 2], normal: Option<Point>| {
            let (p, q) = (minus(at(a), ends[1]), minus(at(b), ends[1]));
            handedness(p, q, normal.unwrap_or_else(|| cross(p, q))) > 0
        };
        if self.paths.is_empty() {
            return self.behind.is_some_and(|v| dot(minus(at(v), ends[0]), minus(ends[1], ends[0])) < 0.0);
        }
        // Then the triangles of a ring tile the same polygon throughout.
        let is_plain = || {
            Self::winds_once(&self.paths[0], self.apex, normal, points)
                && self.kept_sides().all(|side| is_upright(side, Some(normal)))
        };
        if self.behind.is_none() && is_plain() {
            return true;
        }
        // The spoke to the target only shrinks.
        let spokes =
            |v: u32| ends.into_iter().take(if v == self.target { 1 } else { 2 }).map(move |end| minus(at(v), end));
        let are_apart = |first: [u32; 2], second: [u32; 2]| match first.into_iter().find(|v| second.contains(v)) {
            None => {
                let opposite = second.into_iter().flat_map(spokes).map(|x| x.map(|x| -x));
                are_pointed(&Vectors::from_iter(first.into_iter().flat_map(spokes).chain(opposite)), normal)
            }
            Some(shared) => {
                let others = [first, second].map(|[a, b]| if a == shared { b } else { a });
                let edge = Vectors::from_iter(spokes(shared).map(|x| x.map(|x| -x)));
                stay_unfolded(&edge, others.map(|v| minus(at(v), at(shared))), others.map(|v| v == self.target), normal)
            }
        };
        // Two that stay unfolded have areas, but for the last moment.
        self.kept_sides().all(|side| is_upright(side, None))
            && self.sides().enumerate().all(|(k, first)| self.sides().take(k).all(|second| are_apart(first, second)))
    }

    /// The distance along a direction between the triangles of a path from this apex and those from the target, which
    /// tile the same polygon. It is linear in between, so it is greatest at the apex or where two edges cross.
    fn height(&self, apex: Point, path: &[u32], normal: Point, points: &[Point]) -> f64 {
        let target = points[self.target as usize];
        let (offset, from) = (minus(apex, target), |v: u32, origin: Point| minus(points[v as usize], origin));
        // Between the lines or the plane along two vectors through the target, and the apex.
        let gap = |a: Point, b: Point| {
            let ((volume, slack), (area, error)) = (determinant(a, b, offset), determinant(a, b, normal));
            if area.abs() > 2.0 * error { (volume.abs() + slack) / (area.abs() - error) } else { f64::INFINITY }
        };
        let (mut most, turn) = (0f64, |a: Point, b: Point| handedness(a, b, normal));
        for side in path.windows(2).filter(|side| !side.contains(&self.target)) {
            let (a, b) = (from(side[0], target), from(side[1], target));
            if turn(a, b) <= 0 {
                return f64::INFINITY;
            } else if turn(a, offset) >= 0 && turn(offset, b) >= 0 {
                most = most.max(gap(a, b));
            }
        }
        let inner = &path[1..path.len() - 1];
        for (&old, &new) in
            inner.iter().flat_map(|old| inner.iter().map(move |new| (old, new))).filter(|(old, new)| old != new)
        {
            let (spoke, diagonal) = (from(old, apex), from(new, target));
            let may_cross = turn(diagonal, offset) * turn(diagonal, from(old, target)) <= 0
                && turn(spoke, offset) * turn(spoke, from(new, apex)) >= 0;
            most = most.max(if may_cross { gap(spoke, diagonal) } else { 0.0 });
        }
        let levels = path.iter().map(|&v| dot(from(v, target), normal)).chain([dot(offset, normal)]);
        most.min(levels.clone().fold(0.0, f64::max) - levels.fold(0.0, f64::min))
    }

    /// A bound on the distance between the old simplices and the new.
    ///
    /// No point moves farther than the apex does. So for a better bound, the apex first takes a short step: onto the
    /// new edge of its curve, or to where it sees all of its ring.
    pub fn deviation(&self, points: &[Point]) -> f64 {
        let (at, target) = (|v: u32| points[v as usize], points[self.target as usize]);
        let start = self.behind.map_or(self.apex, |v| nearest_on([at(v), target], self.apex));
        let of_path = |path: &Path| {
            let (normal, share) = (self.normal(path, points), 1.0 / (path.len() - 1) as f64);
            let middle = path[1..].iter().fold(start, |sum, &v| moved(sum, share, minus(at(v), start)));
            let area =
                |from: Point, side: &[u32]| determinant(minus(at(side[0]), from), minus(at(side[1]), from), normal);
            let needed = |side: &[u32]| match (area(start, side), area(middle, side).0) {
                ((own, error), _) if own > error => 0.0,
                ((own, error), inner) => (4.0 * error - 1.25 * own) / (inner - own),
            };
            let part = if self.behind.is_some() { 0.0 } else { path.windows(2).map(needed).fold(0.0, f64::max) };
            let apex = moved(start, part, minus(middle, start));
            let is_seen = Self::winds_once(path, apex, normal, points);
            norm(minus(apex, start)) + if is_seen { self.height(apex, path, normal, points) } else { f64::INFINITY }
        };
        let bound = norm(minus(start, self.apex))
            + self.paths.iter().map(of_path).fold(0.0, |most, x| if x > most || x.is_nan() { x } else { most });
        bound.min(norm(minus(target, self.apex)))
    }
}
