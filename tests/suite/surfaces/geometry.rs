//! Distances and crossings of triangles, written apart from the library's.

use num_traits::Signed;

use crate::random::exact;

pub type Point = [f64; 3];

pub fn minus(a: Point, b: Point) -> Point {
    [0, 1, 2].map(|v| a[v] - b[v])
}

pub fn dot(a: Point, b: Point) -> f64 {
    (0..3).map(|v| a[v] * b[v]).sum()
}

pub fn length(a: Point) -> f64 {
    dot(a, a).sqrt()
}

/// Twice as long as the area.
pub fn normal([a, b, c]: [Point; 3]) -> Point {
    let (p, q) = (minus(b, a), minus(c, a));
    [1, 2, 0].map(|v| p[v] * q[(v + 1) % 3] - p[(v + 1) % 3] * q[v])
}

/// 1 for equal sides, and 0 for no area.
pub fn shape(t: [Point; 3]) -> f64 {
    12f64.sqrt() * length(normal(t)) / (0..3).map(|k| length(minus(t[k], t[(k + 1) % 3])).powi(2)).sum::<f64>()
}

pub fn mix(t: [Point; 3], weights: Point) -> Point {
    [0, 1, 2].map(|v| dot(weights, t.map(|corner| corner[v])))
}

pub fn to_segment(x: Point, a: Point, b: Point) -> f64 {
    let t = (dot(minus(x, a), minus(b, a)) / dot(minus(b, a), minus(b, a))).clamp(0.0, 1.0);
    length(minus(x, mix([a, b, b], [1.0 - t, t, 0.0])))
}

pub fn to_triangle(x: Point, t: [Point; 3]) -> f64 {
    let n = normal(t);
    match (0..3).all(|k| dot(normal([x, t[k], t[(k + 1) % 3]]), n) > 0.0) {
        true => dot(minus(x, t[0]), n).abs() / length(n),
        false => (0..3).map(|k| to_segment(x, t[k], t[(k + 1) % 3])).fold(f64::INFINITY, f64::min),
    }
}

/// Exactly.
fn side([a, b, c]: [Point; 3], x: Point) -> i32 {
    let value = dot(normal([a, b, c]), minus(x, a));
    if value.abs() > 1e-14 * [b, c, x].map(|p| length(minus(p, a))).iter().product::<f64>() {
        return value.signum() as i32;
    }
    let [p, q, r] = [b, c, x].map(|p| [0, 1, 2].map(|v| exact(p[v]) - exact(a[v])));
    let term = |v: usize| &r[v] * (&p[(v + 1) % 3] * &q[(v + 2) % 3] - &p[(v + 2) % 3] * &q[(v + 1) % 3]);
    let value = term(0) + term(1) + term(2);
    i32::from(value.is_positive()) - i32::from(value.is_negative())
}

/// Whether a segment passes through the inside of a triangle.
pub fn pierces([a, b]: [Point; 2], t: [Point; 3]) -> bool {
    let around = || [0, 1, 2].map(|k| side([a, t[k], t[(k + 1) % 3]], b));
    // Within rounding of one plane, the sides say nothing of the true points.
    let is_off = |x: Point| dot(normal(t), minus(x, t[0])).abs() > 1e-14 * length(normal(t));
    is_off(a) && is_off(b) && side(t, a) * side(t, b) < 0 && around().iter().sum::<i32>().abs() == 3
}
