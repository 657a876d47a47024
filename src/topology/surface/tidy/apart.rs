//! Proofs that two simplices meet only in the vertices that they share, while one vertex moves on a line.
//!
//! Each is some signs that are linear in time, and so are checked at the start and at the end. Every vector is a
//! difference of two points, at most 2 in size.

use smallvec::SmallVec;

use crate::number::power_of_two;
use crate::topology::surface::geometry::{Point, cross, dot, minus, moved, unit};

/// A determinant of rounded differences errs by less than `8u` times the product of their sums of sizes, and a dot
/// product by less than that. The floor is for underflow.
const ROUNDING: f64 = power_of_two(-49);
const FLOOR: f64 = power_of_two(-1000);

const MOST_STEPS: usize = 12;

pub(super) type Vectors = SmallVec<[Point; 12]>;

pub(super) fn size(a: Point) -> f64 {
    a[0].abs() + a[1].abs() + a[2].abs()
}

/// The determinant, and a bound on its error.
pub(super) fn determinant(a: Point, b: Point, c: Point) -> (f64, f64) {
    (dot(cross(a, b), c), ROUNDING * size(a) * size(b) * size(c) + FLOOR)
}

/// 0 if it cannot be told.
pub(super) fn handedness(a: Point, b: Point, c: Point) -> i32 {
    let (value, error) = determinant(a, b, c);
    i32::from(value > error) - i32::from(value < -error)
}

fn are_ahead(vectors: &[Point], direction: Point) -> bool {
    let error = ROUNDING * size(direction);
    vectors.iter().all(|&x| dot(x, direction) > error * size(x) + FLOOR)
}

/// Whether all but two of them are strictly on one side of the plane of those two. That plane can then be tilted so
/// that they are too.
fn are_beside(vectors: &[Point], [i, j]: [usize; 2]) -> bool {
    let mut sides =
        (0..vectors.len()).filter(|&k| k != i && k != j).map(|k| handedness(vectors[i], vectors[j], vectors[k]));
    sides.next().is_some_and(|first| first != 0 && sides.all(|side| side == first))
}

/// Whether some vectors lie in an open half-space whose boundary holds an axis. The one that is tried is around the
/// middle of the two outermost.
pub(super) fn are_pointed_around(vectors: &[Point], axis: Point) -> bool {
    let [mut first, mut last] = [cross(axis, vectors[0]); 2];
    for &x in &vectors[1..] {
        if dot(first, x) < 0.0 {
            first = cross(axis, x);
        } else if dot(last, x) > 0.0 {
            last = cross(axis, x);
        }
    }
    let [first, last] = [first, last].map(unit);
    let boundary = moved(cross(unit(axis), minus(first, last)), 1.0, moved(first, 1.0, last));
    let (normal, error) = (cross(boundary, axis), ROUNDING * size(boundary) * size(axis));
    vectors.iter().all(|&x| dot(normal, x) > error * size(x) + FLOOR)
}

/// Whether they lie in any. Seen along the hint, they mostly do if they do at all. Otherwise Gilbert's steps find a
/// wide one, and a narrow one has two of the vectors nearly on its boundary.
pub(super) fn are_pointed(vectors: &[Point], hint: Point) -> bool {
    if are_pointed_around(vectors, hint) {
        return true;
    }
    let units = Vectors::from_iter(vectors.iter().map(|&x| unit(x)));
    let mut direction = units[0];
    for _ in 0..MOST_STEPS {
        let worst =
            units.iter().fold(units[0], |worst, &x| if dot(x, direction) < dot(worst, direction) { x } else { worst });
        if dot(worst, direction) > 0.0 && are_ahead(vectors, direction) {
            return true;
        }
        let step = minus(worst, direction);
        direction = moved(direction, (-dot(direction, step) / dot(step, step)).clamp(0.0, 1.0), step);
    }
    (0..vectors.len()).any(|j| (0..j).any(|i| are_beside(vectors, [i, j])))
}

/// Whether the hulls of two sets of points, each with the shared ones, meet only in the hull of those.
pub(super) fn are_apart(first: &[Point], second: &[Point], shared: &[Point], hint: Point) -> bool {
    let Some(&origin) = shared.first() else {
        return are_pointed(
            &Vectors::from_iter(first.iter().flat_map(|&a| second.iter().map(move |&b| minus(a, b)))),
            hint,
        );
    };
    let vectors =
        Vectors::from_iter(first.iter().map(|&a| minus(a, origin)).chain(second.iter().map(|&b| minus(origin, b))));
    match *shared {
        [_] => are_pointed(&vectors, hint),
        [_, other] => are_pointed_around(&vectors, minus(other, origin)),
        _ => false,
    }
}

/// Whether two triangles on an edge never fold onto each other, while that edge turns from one vector to another. Each
/// wing runs from the edge's fixed end to a third vertex; one that the edge turns into is not asked at the end.
pub(super) fn stay_unfolded(edge: &[Point], wings: [Point; 2], is_reached: [bool; 2], hint: Point) -> bool {
    let side = |wing: usize, plane: Point, is_cut_short: bool| {
        let times = if is_cut_short { 1 } else { edge.len() };
        let mut sides = edge[..times].iter().map(|&edge| handedness(edge, plane, wings[wing]));
        sides.next().filter(|&first| sides.all(|side| side == first)).unwrap_or(0)
    };
    let between = || moved(unit(cross(edge[0], wings[0])), 1.0, unit(cross(wings[1], edge[0])));
    let separates = |plane: Point| side(0, plane, is_reached[0]) * side(1, plane, is_reached[1]) < 0;
    separates(hint) || side(0, wings[1], is_reached[0] || is_reached[1]) != 0 || separates(between())
}
