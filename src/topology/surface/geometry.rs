//! Points, boxes and triangles in space, in plain doubles.

pub(super) use crate::number::cross;
use crate::number::interval::Interval;
use crate::topology::tolerance::length;

pub(super) type Point = [f64; 3];
pub(super) type Cell = [Interval; 3];

pub(super) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// `a + t·direction`.
pub(super) fn moved(a: Point, t: f64, direction: Point) -> Point {
    [a[0] + t * direction[0], a[1] + t * direction[1], a[2] + t * direction[2]]
}

pub(super) fn dot(a: Point, b: Point) -> f64 {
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

pub(super) fn middle(cell: &Cell) -> Point {
    cell.map(|side| side.lo.midpoint(side.hi))
}

pub(super) fn diagonal(cell: &Cell) -> f64 {
    norm(cell.map(Interval::width))
}

pub(super) fn longest_axis(cell: &Cell) -> usize {
    (0..3).fold(0, |best, v| if cell[v].width() > cell[best].width() { v } else { best })
}

/// Bit `v` of the index chooses the upper end of axis `v`.
pub(super) fn corner(cell: &Cell, index: usize) -> Point {
    [0, 1, 2].map(|v| if index >> v & 1 == 0 { cell[v].lo } else { cell[v].hi })
}

/// Face `2v` is the lower one across axis `v`, and face `2v + 1` the upper.
pub(super) fn face_level(cell: &Cell, face: usize) -> f64 {
    if face & 1 == 0 { cell[face / 2].lo } else { cell[face / 2].hi }
}

pub(super) fn face_of(cell: &Cell, face: usize) -> Cell {
    let mut flat = *cell;
    flat[face / 2] = Interval::point(face_level(cell, face));
    flat
}

pub(super) fn halves(cell: &Cell, axis: usize, cut: f64) -> [Cell; 2] {
    let [mut lower, mut upper] = [*cell; 2];
    (lower[axis].hi, upper[axis].lo) = (cut, cut);
    [lower, upper]
}

/// The normal of a triangle, with a length that tells its shape: 1 for equal sides, and 0 for no area.
pub(super) fn shaped_normal([a, b, c]: [Point; 3]) -> Point {
    let sides = [minus(b, a), minus(c, a), minus(c, b)];
    let largest =
        sides.as_flattened().iter().fold(f64::MIN_POSITIVE, |most, x| if x.abs() > most { x.abs() } else { most });
    let [p, q, r] = sides.map(|side| side.map(|x| x * (1.0 / largest)));
    let factor = 12f64.sqrt() / (dot(p, p) + dot(q, q) + dot(r, r)).max(f64::MIN_POSITIVE.sqrt());
    cross(p, q).map(|x| x * factor)
}

/// The point of a segment that is nearest to `x`, but for rounding.
pub(super) fn nearest_on([a, b]: [Point; 2], x: Point) -> Point {
    let (along, length) = (unit(minus(b, a)), norm(minus(b, a)));
    moved(a, dot(minus(x, a), along).clamp(0.0, length), along)
}
