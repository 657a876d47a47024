//! `zs_closest_points` and `zs_contacts`, on NURBS with rounded weights and on long splines.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::library::Zeroset;
use crate::{Random, least_time};

/// For a hundred times the spans, and the same answer.
const MOST_GROWTH: f64 = 3.0;
pub const KNOTS: [u8; 12] = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4];
pub const SQUARE: [[f64; 2]; 9] =
    [[1., 0.], [1., 1.], [0., 1.], [-1., 1.], [-1., 0.], [-1., -1.], [0., -1.], [1., -1.], [1., 0.]];

pub fn weight(k: usize) -> f64 {
    [1.0, FRAC_1_SQRT_2][k % 2]
}

pub fn bezier(degrees: &[usize], points: &[[f64; 3]]) -> String {
    format!("bezier(components = 3, degrees = {degrees:?}, points = double{:?})", points.as_flattened())
}

fn circle(radius: f64, turn: f64, [x, y, z]: [f64; 3]) -> String {
    let (sin, cos) = turn.sin_cos();
    let points = SQUARE.map(|[u, v]| [x + radius * (u * cos - v * sin), y + radius * (u * sin + v * cos), z]);
    let (points, weights) = (points.as_flattened(), Vec::from_iter((0..9).map(weight)));
    format!(
        "bspline(components = 3, degrees = [2], knots = {KNOTS:?}, points = double{points:?}, \
         weights = double{weights:?})"
    )
}

/// With the radii 2 and 1/2.
fn torus([x, y, z]: [f64; 3]) -> String {
    let ring = |[r, h]: [f64; 2]| SQUARE.map(|[u, v]| [x + (2.0 + r / 2.0) * u, y + (2.0 + r / 2.0) * v, z + h / 2.0]);
    let (points, knots) = (SQUARE.map(ring).concat().concat(), KNOTS.repeat(2));
    let weights = Vec::from_iter((0..81).map(|k| weight(k / 9) * weight(k % 9)));
    format!(
        "bspline(components = 3, degrees = [2, 2], counts = [9, 9], knots = {knots:?}, points = double{points:?}, \
         weights = double{weights:?})"
    )
}

pub fn wave(spans: u32, random: &mut Random) -> String {
    let points = Vec::from_iter((0..spans + 3).flat_map(|k| [f64::from(k) - 50.0, random.uniform(), 0.0]));
    format!(
        "bspline(components = 3, degrees = [3], knots = {:?}, points = double{points:?})",
        Vec::from_iter(0..spans + 7)
    )
}

pub fn run(zs: &Zeroset, random: &mut Random) -> bool {
    let mut cubic =
        |z: f64| bezier(&[3], &[0.0, 1.0, 2.0, 3.0].map(|x| [x, random.uniform(), z * random.uniform().abs()]));
    let [first, second, flat] = [1.0, -1.0, 0.0].map(&mut cubic);
    let (point, ring, unit) = (bezier(&[0], &[[1.0, 2.0, 3.0]]), torus([0.0; 3]), circle(1.0, 0.0, [0.0; 3]));
    let line = |from: [f64; 3], to: [f64; 3]| bezier(&[1], &[from, to]);
    let (short, long, across) = (wave(1000, random), wave(100_000, random), line([0.3, -2.0, 0.0], [0.4, 2.0, 0.0]));
    let rows = [
        ("a cubic and a point", &first, &point, None),
        ("two cubics", &first, &second, None),
        ("a torus and a point", &ring, &point, None),
        ("a torus and a segment", &ring, &line([3.0, 0.0, 2.0], [0.0, 4.0, 1.0]), None),
        ("two tori", &ring, &torus([5.0, 3.0, 2.0]), None),
        ("a circle and its centre", &unit, &bezier(&[0], &[[0.0; 3]]), None),
        ("parallel segments", &line([0.0; 3], [1.0, 2.0, 3.0]), &line([1.0, 0.0, 0.0], [4.0, 6.0, 9.0]), None),
        ("concentric circles", &unit, &circle(2.0, 0.3, [0.0; 3]), None),
        ("a torus and its spine", &ring, &circle(2.0, 0.3, [0.0; 3]), None),
        ("contacts: a crossing", &flat, &line([1.3, -2.0, 0.0], [1.4, 2.0, 0.0]), Some(1e-9)),
        ("contacts: a rounded tangency", &unit, &circle(1.0, 0.0, [1.2, 1.6, 0.0]), Some(1e-9)),
        ("contacts: a circle, turned", &unit, &circle(1.0, 0.3, [0.0; 3]), Some(1e-9)),
        ("contacts: a circle on a torus", &circle(2.0, 0.3, [0.0, 0.0, 0.5]), &ring, Some(1e-9)),
        ("contacts: 1000 spans and a copy", &short, &short, Some(1e-9)),
        ("contacts: across 1000 spans", &short, &across, Some(1e-9)),
        ("contacts: across 100000 spans", &long, &across, Some(1e-9)),
        ("1000 spans and a point", &short, &point, None),
        ("100000 spans and a point", &long, &point, None),
    ];
    let times = rows.map(|(name, a, b, within)| {
        let ([a, b], mut found) = ([a, b].map(|text| zs.parse(text).expect("a shape")), (0, 0));
        a.near(&b, within);
        let seconds = least_time(|| found = a.near(&b, within));
        println!("{name:32} {:9.3} ms, status {}, {} entries", seconds * 1e3, found.0, found.1);
        seconds
    });
    let [.., short_contact, long_contact, short, long] = times;
    let growth = (long_contact / short_contact).max(long / short);
    println!("a hundred times the spans take {growth:.1} times as long (target {MOST_GROWTH})");
    growth <= MOST_GROWTH
}
