//! Points and vectors in space, in plain doubles.

use super::tolerance::length;

pub(super) type Point = [f64; 3];

#[inline(always)]
pub(crate) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// `a + t·direction`.
pub(super) fn moved(a: Point, t: f64, direction: Point) -> Point {
    [a[0] + t * direction[0], a[1] + t * direction[1], a[2] + t * direction[2]]
}

#[inline(always)]
pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn norm(a: Point) -> f64 {
    let square = dot(a, a);
    if square.is_normal() { square.sqrt() } else { length(a.into_iter()) }
}

/// Zero for a vector that has no direction.
pub(super) fn unit(a: Point) -> Point {
    let length = norm(a);
    if length > 0.0 && length.is_finite() { a.map(|x| x / length) } else { [0.0; 3] }
}

/// The point of a segment that is nearest to `x`, but for rounding.
pub(super) fn nearest_on([a, b]: [Point; 2], x: Point) -> Point {
    let (along, length) = (unit(minus(b, a)), norm(minus(b, a)));
    moved(a, dot(minus(x, a), along).clamp(0.0, length), along)
}
