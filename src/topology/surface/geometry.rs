//! Boxes and triangles in space, in plain doubles.

pub(super) use crate::number::cross;
use crate::number::interval::Interval;
pub(super) use crate::topology::point::{Point, dot, minus, moved, nearest_on, norm, unit};

pub(super) type Cell = [Interval; 3];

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

/// From a point to a triangle, but for rounding.
#[cfg(test)]
pub(super) fn distance([a, b, c]: [Point; 3], x: Point) -> f64 {
    let (normal, sides) = (unit(cross(minus(b, a), minus(c, a))), [[a, b], [b, c], [c, a]]);
    match sides.iter().all(|&[p, q]| dot(cross(minus(q, p), minus(x, p)), normal) > 0.0) {
        true => dot(minus(x, a), normal).abs(),
        false => sides.map(|side| norm(minus(x, nearest_on(side, x)))).into_iter().fold(f64::INFINITY, f64::min),
    }
}
