//! `zs_intersect_surfaces`, with its drawing: NURBS with rounded weights, tangencies, and large splines.

use crate::distances::{KNOTS, SQUARE, bezier, weight};
use crate::library::Zeroset;
use crate::{Random, least_time};

type Point = [f64; 3];

/// For each pair.
const MOST_SECONDS: f64 = 2.0;

/// Turns about the z axis, then about the x axis, and shifts.
pub fn placed(angles: [f64; 2], shift: Point) -> impl Fn(Point) -> Point {
    let turn = |angle: f64, x: f64, y: f64| (x * angle.cos() - y * angle.sin(), x * angle.sin() + y * angle.cos());
    move |[x, y, z]| {
        let (x, y) = turn(angles[0], x, y);
        let (y, z) = turn(angles[1], y, z);
        [x + shift[0], y + shift[1], z + shift[2]]
    }
}

/// A profile of radii and heights about the z axis: a segment, or quarters of a circle.
fn revolved(profile: &[[f64; 2]], place: impl Fn(Point) -> Point) -> String {
    let (count, degree) = (profile.len(), profile.len().min(3) - 1);
    let along = if degree == 1 { vec![0, 0, 1, 1] } else { [&KNOTS[..count + 2], &[KNOTS[count]]].concat() };
    let knots = [&KNOTS[..], &along].concat();
    let points = Vec::from_iter(profile.iter().flat_map(|&[r, z]| SQUARE.map(|[x, y]| place([r * x, r * y, z]))));
    let weights = Vec::from_iter((0..9 * count).map(|k| weight(k % 9) * if degree == 1 { 1.0 } else { weight(k / 9) }));
    format!(
        "bspline(components = 3, degrees = [2, {degree}], counts = [9, {count}], knots = {knots:?}, \
         points = double{:?}, weights = double{weights:?})",
        points.as_flattened()
    )
}

fn cylinder(radius: f64, place: impl Fn(Point) -> Point) -> String {
    revolved(&[[radius, -4.0], [radius, 4.0]], place)
}

pub fn sphere(r: f64, place: impl Fn(Point) -> Point) -> String {
    revolved(&[[0.0, -r], [r, -r], [r, 0.0], [r, r], [0.0, r]], place)
}

/// About a circle of radius 2.
fn torus(radius: f64, place: impl Fn(Point) -> Point) -> String {
    revolved(&SQUARE.map(|[x, y]| [2.0 + radius * x, radius * y]), place)
}

fn plane(z: f64, place: impl Fn(Point) -> Point) -> String {
    bezier(&[1, 1], &[[-5.0, -5.0, z], [5.0, -5.0, z], [-5.0, 5.0, z], [5.0, 5.0, z]].map(place))
}

/// A bicubic with so many spans each way.
fn wave(spans: u32, height: f64, phase: f64, place: impl Fn(Point) -> Point) -> String {
    let (count, knots) = (spans + 3, Vec::from_iter((0..spans + 7).map(|k| k.clamp(3, spans + 3) - 3)).repeat(2));
    let point = |k: u32| {
        let [x, y] = [k % count, k / count].map(|index| f64::from(index) / f64::from(count));
        place([x, y, height * (7.0 * x + phase).sin() * (5.0 * y + 2.0 * phase).cos()])
    };
    format!(
        "bspline(components = 3, degrees = [3, 3], counts = [{count}, {count}], knots = {knots:?}, \
         points = double{:?})",
        Vec::from_iter((0..count * count).flat_map(point))
    )
}

pub fn run(zs: &Zeroset, random: &mut Random) -> bool {
    let patches = [(); 2].map(|()| {
        let points = (0..16).map(|k| [k % 4, k / 4, 0].map(|x| f64::from(x) + random.uniform() / 2.0));
        bezier(&[3, 3], &Vec::from_iter(points))
    });
    // z = x^2 + y^2.
    let side = [[-1.0, 1.0], [0.0, -1.0], [1.0, 1.0]];
    let bowl = bezier(&[2, 2], side.map(|[y, b]| side.map(|[x, a]| [x, y, a + b])).as_flattened());
    let waves = |spans| [wave(spans, 0.2, 0.0, |p| p), wave(spans, 0.15, 1.0, placed([0.1, 0.05], [0.01, 0.02, 0.03]))];
    let (pipe, ball, ring) = (|| cylinder(1.0, |p| p), || sphere(1.0, |p| p), || torus(1.0, |p| p));
    let pairs = [
        ("a cylinder and a plane", [pipe(), plane(0.3, placed([0.3, 0.7], [0.0; 3]))]),
        ("a cylinder and a torus", [cylinder(0.7, |[x, y, z]| [z, x + 0.3, y + 0.1]), ring()]),
        ("two spheres", [ball(), sphere(1.2, placed([0.3, 0.7], [0.5, 0.3, 0.2]))]),
        ("two tori", [torus(0.6, |p| p), torus(0.7, placed([0.3, 0.9], [1.0, 0.2, 0.1]))]),
        ("two random bicubic patches", patches),
        ("a loop of radius 1e-6", [bowl, plane(1e-12, |p| p)]),
        ("equal cylinders, with nodes", [pipe(), cylinder(1.0, |[x, y, z]| [z, x, y])]),
        ("a torus that lies on a plane", [ring(), plane(-1.0, |p| p)]),
        ("two spheres 1e-2 apart", [ball(), sphere(1.0, placed([0.0; 2], [6e-3, 3e-3, 7e-3]))]),
        ("waves of 100 x 100 spans", waves(100)),
        ("waves of 400 x 400 spans", waves(400)),
    ];
    let timed = |(name, texts): &(&str, [String; 2])| {
        let ([a, b], mut found) = (texts.each_ref().map(|text| zs.parse(text).expect("a surface")), None);
        let seconds = least_time(|| found = a.intersect_surface(&b));
        println!("{name:32} {:9.2} ms, vertices and components: {found:?}", seconds * 1e3);
        found.is_some() && seconds < MOST_SECONDS
    };
    pairs.iter().filter(|pair| !timed(pair)).count() == 0
}
