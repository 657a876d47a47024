//! How long a call runs on past its time limit, on input that keeps each part of the library busy. A cancel is read at
//! the same points as the clock.

use std::time::Instant;

use crate::high_degree::{chebyshev, dense};
use crate::library::Zeroset;
use crate::surface_pairs::{placed, sphere};
use crate::{Random, distances, systems};

type Work<'a> = Box<dyn Fn() + 'a>;

const TARGET: f64 = 0.05;
const LIMITS: [f64; 6] = [0.001, 0.01, 0.04, 0.15, 0.5, 1.5];

pub fn run(zs: &Zeroset, random: &mut Random) -> bool {
    let long = dense(random, 150_000);
    let solve = |text: &str| {
        let f = zs.parse(text).expect("the text is valid");
        Box::new(move || drop(f.real_roots())) as Work
    };
    let system = |text: &str| {
        let f = zs.parse(text).expect("the text is valid");
        Box::new(move || drop(f.solve(2.0))) as Work
    };
    let complex = |text: &str, radius: f64| {
        let f = zs.parse(text).expect("the text is valid");
        Box::new(move || drop(f.complex_roots(radius))) as Work
    };
    let parse = |text: String| Box::new(move || drop(zs.parse(&text))) as Work;
    let (root, map) = (
        zs.parse("x^3 - 2").and_then(|f| f.real_roots()).expect("a root"),
        zs.parse("x^3000 - y; y^3000 + x^7 y").expect("a map"),
    );
    let bezier: Vec<f64> = (0..=30_000).map(|_| random.uniform()).collect();
    let degree = |text: &str| {
        let f = zs.parse(text).expect("the text is valid");
        Box::new(move || _ = f.degree(1.0)) as Work
    };
    let surface = |text: &str| {
        let f = zs.parse(text).expect("a surface");
        Box::new(move || _ = f.surface(2.0)) as Work
    };
    let curve = |text: &str| {
        let f = zs.parse(text).expect("the text is valid");
        Box::new(move || _ = f.curve(2.0)) as Work
    };
    let [waves, sparse] =
        ["sin(9x*y) - cos(7z)", "x^100000 - 2"].map(|text| zs.parse(text).expect("the text is valid"));
    let dottie = zs.parse("cos(x) - x").and_then(|f| f.solve(1.0)).expect("a root");
    let [ball, beside, around, spline] = [
        sphere(1.0, |p| p),
        sphere(1.0, placed([0.0; 2], [6e-5, 3e-5, 7e-5])),
        sphere(2.0, placed([0.3, 0.7], [6e-5, 3e-5, 7e-5])),
        distances::wave(100_000, &mut Random(1)),
    ]
    .map(|text| zs.parse(&text).expect("a shape"));
    let [crumpled, other] = [Random(2), Random(3)].map(|mut random| {
        let points = Vec::from_iter((0..3 * 256).map(|_| random.uniform()));
        zs.parse(&format!("bezier(components = 3, degrees = [15, 15], points = double{points:?})")).expect("a patch")
    });
    let cases: [(&str, Work); 42] = [
        ("roots, heavy cancellation", solve(&chebyshev(900))),
        ("complex roots, degree 150,000", complex(&long, f64::INFINITY)),
        ("complex roots, a deep cluster", complex("x^301 + 2(10^300 x - 1)^2", f64::INFINITY)),
        ("complex roots, cancellation", complex(&(chebyshev(900) + " + i"), f64::INFINITY)),
        ("complex roots, an expression", complex("sin(x) - x", 1e6)),
        ("an expression, many roots", system("sin(1e7x)")),
        ("an expression, a continuum", system("sin(2x + 2y); sin(x + y)*cos(x + y)")),
        ("an expression, a long sum", parse((1..40_000).map(|k| format!("+ sin({k}x)/{k}")).collect())),
        ("an expression, 19,000 digits", Box::new(|| dottie.decimal(19_000))),
        ("a degree in 9 variables", degree(&systems::each(9, |_| systems::dense(9, 2, random)))),
        ("a degree of waves", degree("sin(900x*y) + cos(700z); sin(800y*z) - cos(500x); sin(600x*z) + cos(900y)/2")),
        ("a curve, subdivision", curve(&systems::dense(2, 150, random))),
        (
            "a curve, resultants",
            curve(&format!("({})^2 - ({})^3", systems::dense(2, 15, random), systems::dense(2, 10, random))),
        ),
        (
            "a curve, many nodes",
            curve(&(1..25).map(|k| format!("({k}x + {}y - {k}/7)", 30 - k * k)).collect::<String>()),
        ),
        ("a curve in space", curve(&format!("({})^2; {}", systems::dense(3, 5, random), systems::dense(3, 5, random)))),
        ("a curve of waves", curve("sin(900x*y) - cos(700x + y)/2")),
        ("a surface, subdivision", surface("sin(20x) cos(20y) + sin(20y) cos(20z) + sin(20z) cos(20x)")),
        (
            "a surface, resultants",
            surface(&format!("({})^2 - ({})^3", systems::dense(3, 4, random), systems::dense(3, 2, random))),
        ),
        ("a surface, tidying", surface("x^2 y^2 + y^2 z^2 + z^2 x^2 - 4x y z")),
        ("two surfaces, nearly tangent", Box::new(|| _ = ball.intersect_surface(&beside))),
        ("closest points, nearly concentric", Box::new(|| _ = ball.near(&around, None))),
        ("closest points, degree 15", Box::new(|| _ = crumpled.near(&other, None))),
        ("contacts, 100,000 spans", Box::new(|| _ = spline.near(&spline, Some(1e-9)))),
        ("a cover", Box::new(|| _ = waves.cover(2.0, 1e-3))),
        ("an exclusion radius", Box::new(|| _ = sparse.exclusion_radius(&[0.5]))),
        ("reading 2 MB", parse(long.clone())),
        ("a number of a million digits", parse(format!("x - 0.{}", "1234567891".repeat(100_000)))),
        ("products of the longest integers", parse("7^2900000 * 11^2300000 x".into())),
        ("a gcd of long integers", parse("(7^900000 + 1)/(11^800000 + 2) x".into())),
        ("a product of many terms", parse("(a + b + 1)^80 (c + d + 1)^80".into())),
        ("roots, degree 150,000", solve(&long)),
        ("roots, long coefficients", solve("(x + 1)^20000 - 3x^9000 (x - 2)^11000")),
        ("roots, a deep cluster", solve("x^2001 - 2(10^300 x - 1)^2")),
        ("roots, a large gcd", solve(&format!("({})({})^2", dense(random, 30_000), dense(random, 30)))),
        ("a Bezier of degree 30,000", Box::new(|| zs.try_bezier(&bezier))),
        ("a system, subdivision", system(&systems::each(10, |_| systems::dense(10, 2, random)))),
        ("a system, 4 variables, degree 16", system(&systems::each(4, |_| systems::dense(4, 16, random)))),
        ("a system, 500 variables", system(&systems::broyden(500))),
        ("a system, resultants", system(&systems::tangent(2, 40, random))),
        ("a system, a Groebner basis", system(&systems::tangent(4, 4, random))),
        ("a million digits", Box::new(|| root.decimal(1_000_000))),
        ("a degree on slanted edges", Box::new(|| map.degree_polygon(&[-0.1, -0.3, 0.7, -0.2, 0.1, 0.9]))),
    ];
    let mut holds = true;
    for (name, work) in &cases {
        let overrun = |limit: f64| {
            zs.set_time_limit(limit);
            let start = Instant::now();
            work();
            start.elapsed().as_secs_f64() - limit
        };
        let worst = LIMITS.into_iter().map(overrun).fold(0.0, f64::max);
        println!("{name:34} {:6.1} ms past the limit at worst (target below {})", worst * 1e3, TARGET * 1e3);
        holds &= worst < TARGET;
    }
    zs.set_time_limit(0.0);
    holds
}
