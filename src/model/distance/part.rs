//! A net with its control points in doubles, for the bounds that come from convex hulls.

use std::array::from_fn;

use super::net::Net;
use crate::model::net::{Vector, dot, minus, norm};
use crate::number::cross;
use crate::number::interval::Interval;
use crate::number::{UNIT_ROUNDOFF, power_of_two};

/// Covers underflow, also that of the squares in a length.
const FLOOR: f64 = power_of_two(-500);

pub(super) struct Part {
    pub net: Net,
    /// Near its first control point.
    pub origin: Vector,
    /// The control points less the origin, so that the errors of a small part are small.
    pub cloud: Vec<Vector>,
    /// Of a coordinate in the cloud, with room for six more roundings of its size.
    error: f64,
    pub hull: [Interval; 3],
}

pub(super) fn extent(hull: &[Interval; 3]) -> f64 {
    hull.iter().map(|side| side.width()).sum()
}

/// A lower bound on the distance between two boxes. The root errs by less than `5u`.
pub(super) fn box_gap(a: &[Interval; 3], b: &[Interval; 3]) -> f64 {
    let gaps: Vector = from_fn(|c| (a[c].lo - b[c].hi).max(b[c].lo - a[c].hi).max(0.0));
    dot(gaps, gaps).sqrt() * (1.0 - 8.0 * UNIT_ROUNDOFF) - FLOOR
}

/// An upper bound on the distance between any point of one box and any of the other.
pub(super) fn box_reach(a: &[Interval; 3], b: &[Interval; 3]) -> f64 {
    let reaches: Vector = from_fn(|c| (a[c].hi - b[c].lo).max(b[c].hi - a[c].lo));
    dot(reaches, reaches).sqrt() * (1.0 + 8.0 * UNIT_ROUNDOFF) + FLOOR
}

impl Part {
    /// With `x` and `w` known within `α` and `β ≤ w/2`, the quotient is known within `2(α + β|x/w|)/w`, and rounds
    /// once.
    pub fn new(net: Net) -> Self {
        let first = net.points[0];
        let origin: Vector = from_fn(|c| first[c].mid.head / first[3].mid.head);
        let origin = origin.map(|x| if x.abs() <= 1.0 { x } else { 0.0 });
        let (mut error, mut hull) = (FLOOR, [Interval::EMPTY; 3]);
        let mut cloud = Vec::with_capacity(net.points.len());
        for block in &net.points {
            let (w, beta) = block[3].rounded();
            cloud.push(from_fn(|c| {
                let (x, alpha) = (block[c] - block[3] * origin[c].into()).rounded();
                let (x, is_known) = if w > 2.0 * beta && x.abs() < 4.0 * w { (x / w, true) } else { (0.0, false) };
                let own = 2.5 * (alpha + beta * x.abs()) / w + 8.0 * UNIT_ROUNDOFF * x.abs();
                // No two points of the unit cube differ by 4.
                error = error.max(if is_known { own.min(8.0) } else { 4.0 });
                hull[c] = hull[c].hull(Interval::point(x));
                x
            }));
        }
        let hull = from_fn(|c| hull[c] + Interval::new(-error, error) + Interval::point(origin[c]));
        Self { net, origin, cloud, error, hull }
    }

    /// The sum of the chords of its two sides along an axis.
    fn chord(&self, axis: usize) -> Vector {
        let ([step, across], counts) = (self.net.strides(axis), self.net.counts);
        let chord = |foot: usize| minus(self.cloud[foot + (counts[axis] - 1) * step], self.cloud[foot]);
        let [near, far] = [0, (counts[1 - axis] - 1) * across].map(chord);
        from_fn(|c| near[c] + far[c])
    }

    /// The axis along which its control polygons are longest.
    pub fn longer_axis(&self) -> usize {
        let length = |axis: usize| {
            let ([step, across], counts) = (self.net.strides(axis), self.net.counts);
            let leg = |k: usize| norm(minus(self.cloud[k + step], self.cloud[k]));
            let polygon = |j: usize| (0..counts[axis] - 1).map(|i| leg(j * across + i * step)).sum::<f64>();
            (0..counts[1 - axis]).map(polygon).fold(0.0, f64::max)
        };
        usize::from(length(1) > length(0))
    }

    fn centre(&self) -> Vector {
        from_fn(|c| self.cloud.iter().map(|point| point[c]).sum::<f64>() / self.cloud.len() as f64)
    }

    /// Roughly its normal that is nearest to a direction.
    fn normal(&self, direction: Vector) -> Vector {
        let chords = [self.chord(0), self.chord(1)];
        let tangent = chords[usize::from(self.net.counts[0] == 1)];
        if self.net.counts.contains(&1) {
            cross(tangent, cross(direction, tangent))
        } else {
            cross(chords[0], chords[1])
        }
    }

    fn range(&self, direction: Vector) -> Interval {
        self.cloud.iter().fold(Interval::EMPTY, |range, &point| range.hull(Interval::point(dot(point, direction))))
    }

    /// A lower bound on the distance: the widest of a few slabs between the two convex hulls.
    ///
    /// The products with a direction round three times and the sums that follow three more, which the errors have room
    /// for; the offset rounds once before that. The direction's length errs by `3u`, and the quotient by `u`.
    pub fn gap(&self, other: &Self) -> f64 {
        let offset = minus(self.origin, other.origin);
        let between = minus(minus(self.centre(), other.centre()), offset.map(|x| -x));
        let error = self.error + other.error + 8.0 * UNIT_ROUNDOFF * norm(offset);
        let slab = |direction: Vector| {
            let size = norm(direction);
            if !size.is_normal() {
                return 0.0;
            }
            let direction = direction.map(|x| x / size);
            let (own, other, shift) = (self.range(direction), other.range(direction), dot(offset, direction));
            let width = (own.lo - other.hi + shift).max(other.lo - own.hi - shift) - 1.001 * error;
            width / dot(direction, direction).sqrt() * (1.0 - 8.0 * UNIT_ROUNDOFF)
        };
        let tangents = [self, other].map(|part| part.chord(usize::from(part.net.counts[0] == 1)));
        let directions = [between, self.normal(between), other.normal(between), cross(tangents[0], tangents[1])];
        directions.into_iter().map(slab).fold(box_gap(&self.hull, &other.hull), f64::max)
    }

    /// An upper bound on the distance from each of its points to the other's first corner.
    pub fn reach(&self, other: &Self) -> f64 {
        let offset = minus(other.origin, self.origin);
        let corner: Vector = from_fn(|c| other.cloud[0][c] + offset[c]);
        let square = |&point: &Vector| dot(minus(point, corner), minus(point, corner));
        let error = 2.0 * (self.error + other.error + 4.0 * UNIT_ROUNDOFF * norm(offset));
        (self.cloud.iter().map(square).fold(0.0, f64::max).sqrt() + error) * (1.0 + 8.0 * UNIT_ROUNDOFF)
    }
}
