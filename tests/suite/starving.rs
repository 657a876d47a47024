//! Every question, on every rung, under tiny limits and cancelled at random moments. How soon it stops is measured by
//! `benches/run latency`.

use std::fmt::Debug;
use std::time::Duration;

use zeroset::{Batch, BlackBox, Bounds, Closest, Context, Error, Function, Mesh, Result, Roots};

use crate::allocator::{Process, alone};
use crate::parse;
use crate::random::{Random, seeded};

/// A call holds at most this multiple of its memory limit, and so many bytes more. docs/limits.md states both.
const FACTOR: usize = 3;
const SLACK: usize = 128 << 10;
/// That of each further thread of a batch.
const SCRATCH: usize = 400 << 10;

/// Gives what any rung must agree on.
type Ask = fn(&mut Context, &[Function]) -> Result<String>;

fn shown(answer: impl Debug) -> String {
    format!("{answer:.9?}")
}

fn proven(is_proven: bool, answer: impl Debug) -> Result<String> {
    if is_proven { Ok(shown(answer)) } else { Err(Error::Undecided(shown(answer))) }
}

fn roots(found: Roots) -> Result<String> {
    proven(found.is_proven(), (found.points(), found.multiplicities(), found.kinds()))
}

fn nearest(found: Closest) -> Result<String> {
    proven(found.is_proven(), (found.distance, found.pairs.kinds()))
}

fn mesh(found: Mesh) -> Result<String> {
    proven(found.is_proven(), (found.component_count(), found.euler_characteristic()))
}

fn cube(n: usize) -> Bounds<'static> {
    Bounds::new(&[-2.0; 40][..n], &[2.0; 40][..n])
}

fn around(f: &Function) -> Bounds<'static> {
    if f.domain()[0][0].is_finite() { Bounds::DOMAIN } else { cube(f.variables()) }
}

const TRIANGLE: [[f64; 2]; 3] = [[-1.1, -1.3], [1.7, -0.9], [0.1, 1.9]];

const READ: Ask = |ctx, f| f[0].to_text(ctx).and_then(|text| Function::parse(ctx, text, None)?.to_text(ctx));
const VALUES: Ask = |ctx, f| {
    let point = Vec::from_iter(f[0].domain().iter().map(|side| side[0].max(0.0) + 0.3));
    Ok(shown((f[0].eval(ctx, &point)?, f[0].gradient(ctx, &point)?, f[0].range(ctx, around(&f[0]))?)))
};
const ARRAYS: Ask = |ctx, _| {
    let (data, knots) = (Vec::from_iter((1..=1000).map(f64::from)), Vec::from_iter((0..504).map(f64::from)));
    let made = [
        Function::from_power(ctx, &[24, 19], 2, &data)?,
        Function::from_exact(ctx, &[999], 1, &["1/3"; 1000])?,
        Function::from_terms(ctx, 1, &[1000], &Vec::from_iter(0..1000), &data)?,
        Function::from_bezier(ctx, &[9, 9, 9], 1, &data, Some(&data))?,
        Function::from_bspline(ctx, &[3], 2, &[&knots], &data, None)?,
        Function::from_homogeneous(ctx, &[3], 1, Some(&[&knots]), &data, None)?,
    ];
    Ok(shown(made.map(|f| f.degrees())))
};
const DIRECT: Ask = |ctx, _| {
    // Beyond degree 31, each member of a batch is a task of its own. No array here counts as the call's memory.
    let a: [f64; 8 * 41] = std::array::from_fn(|k| (k * k % 23) as f64 - 11.0);
    let (mut x, mut counts) = ([0.0; 8 * 41], [0; 8]);
    let single =
        [zeroset::power_roots(ctx, &a, -9.0, 9.0, &mut x, None)?, zeroset::bezier_roots(ctx, &a[..60], &mut x, None)?];
    let (roots, coefficients) = (&mut x[..8 * 40], &a);
    let batch = Batch { degree: 40, coefficients, roots, multiplicities: None, counts: &mut counts, outcomes: None };
    zeroset::bezier_roots_batch(ctx, batch).map(|_| shown((single, counts)))
};
const APPROXIMATE: Ask = |ctx, f| Ok(shown(f[0].approximate(ctx, cube(2), 3, &[20, 20])?.1));
const SOLVE: Ask = |ctx, f| roots(zeroset::solve(ctx, &f[0], around(&f[0]))?);
const COMPLEX: Ask = |ctx, f| roots(zeroset::complex_roots(ctx, &f[0], cube(2))?);
const DIGITS: Ask = |ctx, f| {
    let mut found = zeroset::solve(ctx, &f[0], around(&f[0]))?;
    let before = found.decimal(ctx, 0, 0, 20)?;
    let digits =
        found.refine(ctx, 600).and_then(|()| found.exact_bounds(ctx, 0, 0)).and_then(|_| found.decimal(ctx, 0, 0, 900));
    ctx.set_time_limit(None);
    ctx.set_memory_limit(None);
    ctx.canceller().resume();
    assert_eq!(found.decimal(ctx, 0, 0, 20)?, before, "a stop has spoilt the result");
    digits
};
const EXACT: Ask = |ctx, f| {
    let found = zeroset::solve(ctx, &f[0], around(&f[0]))?;
    let signs = (found.sign(ctx, 0, &f[0])?, found.compare(ctx, 0, &found, 1)?, found.local_degree(ctx, 0)?);
    Ok(shown((signs, found.rur(ctx, 0)?.0.degrees())))
};
const DEGREE: Ask = |ctx, f| zeroset::degree(ctx, &f[0], around(&f[0])).map(shown);
const POLYGON: Ask = |ctx, f| zeroset::degree_polygon(ctx, &f[0], &TRIANGLE).map(shown);
const PARTITION: Ask = |ctx, f| {
    let (square, triangle) =
        (zeroset::degree_partition(ctx, &f[0], cube(2))?, zeroset::degree_polygon_partition(ctx, &f[0], &TRIANGLE)?);
    Ok(shown((square.signs(), triangle.signs(), triangle.exact_point(ctx, 0)?)))
};
const WINDING: Ask = |ctx, f| zeroset::winding_number(ctx, &[&f[0], &f[1]], [0.1, 0.3], 9.0).map(shown);
const COUNT: Ask = |ctx, f| zeroset::count_zeros(ctx, &f[0], around(&f[0])).map(shown);
const BISECT: Ask = |ctx, f| zeroset::bisect(ctx, &f[0], cube(2), 0.0).and_then(|at| proven(at.is_proven, at.point));
const RADIUS: Ask = |ctx, f| zeroset::exclusion_radius(ctx, &f[0], &[0.3, 0.1]).map(shown);
const COVER: Ask = |ctx, f| Ok(shown(zeroset::cover(ctx, &f[0], around(&f[0]), 0.02)?.svg(ctx, "")?.len()));
const CURVE: Ask = |ctx, f| mesh(zeroset::curve(ctx, &f[0], around(&f[0]))?);
const SURFACE: Ask = |ctx, f| mesh(zeroset::surface(ctx, &f[0], around(&f[0]))?);
const FILES: Ask = |ctx, f| {
    let found = zeroset::curve(ctx, &f[0], cube(2))?;
    Ok(shown([found.svg(ctx, "")?.len(), found.obj(ctx, "")?.len(), found.ply(ctx, "")?.len()]))
};
const BRANCHES: Ask = |ctx, f| zeroset::half_branches(ctx, &f[0], Some(&f[1]), cube(2)).map(shown);
const INTERSECT: Ask = |ctx, f| roots(zeroset::intersect(ctx, &f[0], &f[1], Bounds::DOMAIN)?);
const SELF: Ask = |ctx, f| roots(zeroset::self_intersect(ctx, &f[0], Bounds::DOMAIN)?);
const PAIR: Ask = |ctx, f| mesh(zeroset::intersect_surfaces(ctx, &f[0], &f[1], Bounds::DOMAIN)?);
const CLOSEST: Ask = |ctx, f| nearest(zeroset::closest_points(ctx, &f[0], &f[1], Bounds::DOMAIN)?);
const PROJECT: Ask = |ctx, f| nearest(zeroset::closest_to_point(ctx, &f[0], &[1.0, -1.0], Bounds::DOMAIN)?);
const CONTACTS: Ask = |ctx, f| {
    zeroset::contacts(ctx, &f[0], &f[1], 0.01, Bounds::DOMAIN).and_then(|found| proven(found.is_proven(), found.len()))
};

/// Stand for functions that have no text: both are z² - 1/2 - i/4.
const CALLBACK: &str = "a callback";
const ANALYTIC: &str = "an analytic callback";

/// Stand for splines with many spans and random control points.
const GRAPH: &str = "a spline in one variable";
const TANGLE: &str = "a plane curve";
const THREAD: &str = "a curve in space";
const FIELD: &str = "a plane map";

const MAP: &str = "(x - y/3)^15 - 3x y^2 + y - 1/3; (y + x/2)^15 - 2x^2 y + x + 1/7";
const WAVES: &str = "sin(3x) - y/2; cos(3y) - x/3 + 1/9";
const SPACE: &str = "x^5 - 3x y z + y^2 - 2; y^5 - 4y z^2 + x + 1/5; z^5 - 5z x^2 + y/3";
const ARCH: &str = "bezier(components = 2, degrees = [2], points = [0, 0, 1, 2, 2, 0])";
const TOP: &str = "bezier(components = 2, degrees = [3], points = [0, 1, 1, 1, 1, 1, 3, 1])";
const LOOPS: &str = "bspline(components = 2, degrees = [3], knots = [0, 0, 0, 0, 1, 2, 3, 4, 4, 4, 4],
    points = [0, 0, 3, 2, -1, 2, 2, -1, 3, 3, 0, 1.5, 3, 0.25], weights = [1, 2, 1, 3, 1, 2, 1])";
const BOWL: &str = "bezier(components = 3, degrees = [2, 2],
    points = [0, 0, 2, 0.5, 0, 0, 1, 0, 2, 0, 0.5, 0, 0.5, 0.5, -2, 1, 0.5, 0, 0, 1, 2, 0.5, 1, 0, 1, 1, 2])";
const FLOOR: &str = "bezier(components = 3, degrees = [1, 1], points = [-1, -1, 0, 2, -1, 0, -1, 2, 0, 2, 2, 0])";
const SLOPE: &str = "bezier(components = 3, degrees = [1, 1], points = [-1, -1, 0, 2, -1, 1, -1, 2, 0, 2, 2, 2])";
const WIRE: &str = "bezier(components = 3, degrees = [3], points = [0, 0.25, 2, 0.5, 0, -1, 0.5, 1, 0, 1, 0.75, 3])";
const RAIL: &str = "bezier(components = 3, degrees = [1], points = [0, 0.5, 0, 1, 0.5, 0])";

/// Each with its name and its functions.
const QUESTIONS: &[(&str, Ask, &[&str])] = &[
    ("the text of a polynomial", READ, &["(x/3 + y - 0.7)^25"]),
    ("the text of an expression", READ, &["sin((x/3 + y)^9) - exp(x)/3^900"]),
    ("the text of a spline", READ, &[TANGLE]),
    ("functions from arrays", ARRAYS, &[]),
    ("values of a polynomial", VALUES, &["(x/3 + y - 0.7)^12"]),
    ("values of an expression", VALUES, &["sin(1e90 x) + exp(x)^2 - exp(2x)"]),
    ("values of a spline", VALUES, &[FIELD]),
    ("a spline of an expression", APPROXIMATE, &[WAVES]),
    ("a spline of a callback", APPROXIMATE, &[CALLBACK]),
    ("real roots in doubles", SOLVE, &["x^3000 - 3x^1401 + x^7 - 1/3"]),
    ("real roots in long numbers", SOLVE, &["x^41 - 2(1e9 x - 1)^2"]),
    ("multiple real roots", SOLVE, &["(x^90 - 3x + 1)^3 (x^2 - 2)^2"]),
    ("real roots of a spline", SOLVE, &[GRAPH]),
    ("real roots of an expression", SOLVE, &["sin(40x) - x/3"]),
    ("close roots of an expression", SOLVE, &["cos(x - 1/3) - 1 + 1e-40"]),
    ("complex roots in doubles", COMPLEX, &["x^60 - 3x + i"]),
    ("complex roots in long numbers", COMPLEX, &["(x^11 - 2(1e9 x - 1)^2) (x^2 + 1)^2"]),
    ("complex roots of an expression", COMPLEX, &["sin(3z) - z"]),
    ("complex roots of a callback", COMPLEX, &[ANALYTIC]),
    ("a system in long numbers", SOLVE, &["x^2 + y^2 - 1; x + y^2/3 - 1 + 1e-40"]),
    ("a system by resultants", SOLVE, &["(x^3 - y - 1/3)^2; y^3 - x y + x^2 - 1"]),
    ("a system by a Groebner basis", SOLVE, &["(x^2 - 2)^2 + y z; y^2 - x z^2; z^2 - y + x y"]),
    ("a system with a continuum", SOLVE, &["(x^2 + y^2 - 1)(x - y); (x^2 + y^2 - 1)(x + y - 1/3)"]),
    ("a system of expressions", SOLVE, &[WAVES]),
    ("a system from a callback", SOLVE, &[CALLBACK]),
    ("digits of a real root", DIGITS, &["x^30 - 3x - 1"]),
    ("digits of a zero", DIGITS, &["x^2 + y^2 - 3; x y - 1/3"]),
    ("digits of an expression's root", DIGITS, &["cos(x) - x"]),
    ("exact questions about a zero", EXACT, &["x^3 + y^2 - 2; x y - y^3 + 1/3"]),
    ("a degree in the plane", DEGREE, &[MAP]),
    ("a degree of expressions", DEGREE, &["sin(5y) - x/3; cos(4z) - y/9; sin(3x) + z/3"]),
    ("a degree of a spline", DEGREE, &[FIELD]),
    ("a degree of a callback", DEGREE, &[CALLBACK]),
    ("a degree on a polygon", POLYGON, &[MAP]),
    ("a degree of expressions on a polygon", POLYGON, &[WAVES]),
    ("partitions", PARTITION, &[MAP]),
    ("partitions for a callback", PARTITION, &[CALLBACK]),
    ("a winding number", WINDING, &[TANGLE, ARCH]),
    ("a count", COUNT, &[MAP]),
    ("a bisection", BISECT, &["x + sin(y)/3 - 1/5; y - x^3/9"]),
    ("a radius", RADIUS, &["(x/3 + y - 0.7)^20 - 1"]),
    ("a radius of an expression", RADIUS, &[WAVES]),
    ("a cover", COVER, &["x^4 + y^4 - x y - 1"]),
    ("a cover of a callback", COVER, &[CALLBACK]),
    ("a smooth curve", CURVE, &["x^4 + y^4 - 3x y - 1/9"]),
    ("a singular curve", CURVE, &["(x^2 + y^2)^2 - 3x^2 y + y^3"]),
    ("a curve of an expression", CURVE, &["sin(3x) - cos(2y) - 1/3"]),
    (
        "a curve of a spline",
        CURVE,
        &[
            "bspline(degrees = [1, 1], counts = [3, 2], knots = [0, 0, 1, 2, 2, 0, 0, 1, 1], points = [1, -1, 2, -1, 1, 0])",
        ],
    ),
    ("a singular curve in space", CURVE, &["x^2 + y^2 + z^2 - 1; x^2 + y^2 - x"]),
    ("files", FILES, &["x^4 + y^4 - 3x y - 1/9"]),
    ("half-branches", BRANCHES, &["(x^2 + y^2)^2 - 3x^2 y + y^3", "x - y/3"]),
    ("a surface with a node", SURFACE, &["x^2 + y^2 - z^2/2"]),
    ("a surface with a singular curve", SURFACE, &["x^2 - y^2 z"]),
    ("a surface of an expression", SURFACE, &["z - sin(x + y/2)"]),
    ("curves that cross", INTERSECT, &[TANGLE, LOOPS]),
    ("curves that touch", INTERSECT, &[ARCH, TOP]),
    ("curves that overlap", INTERSECT, &[ARCH, ARCH]),
    ("a curve and an implicit one", INTERSECT, &[LOOPS, "x^2 + y^2 - 4"]),
    ("a curve through a surface", INTERSECT, &[THREAD, BOWL]),
    ("a curve that touches a surface", INTERSECT, &[RAIL, BOWL]),
    ("a curve with itself", SELF, &[TANGLE]),
    ("surfaces that cross", PAIR, &[BOWL, SLOPE]),
    ("surfaces that touch", PAIR, &[BOWL, FLOOR]),
    ("the closest points of curves", CLOSEST, &[WIRE, RAIL]),
    ("closest points that touch", CLOSEST, &[ARCH, TOP]),
    ("closest points that tie", PROJECT, &[ARCH]),
    ("contacts", CONTACTS, &[LOOPS, ARCH]),
];

/// Those whose work threads share.
const SHARED: &[(&str, Ask, &[&str])] = &[
    ("roots without functions", DIRECT, &[]),
    (
        "a system in doubles",
        SOLVE,
        &["a^3 - 2a + b/9; b^3 - 2b + c/9; c^3 - 2c + d/9; d^3 - 2d + f/9; f^3 - 2f + a/9 - 0.1"],
    ),
    ("a system of splines", SOLVE, &[FIELD]),
    ("a degree in space", DEGREE, &[SPACE]),
    ("a smooth surface", SURFACE, &["x^4 + y^4 + z^4 - 3x y z - 1/9"]),
];

fn function(text: &str) -> Function {
    let square = BlackBox::new(2, 2, |z, f| {
        f.copy_from_slice(&[z[0] * z[0] - z[1] * z[1] - 0.5, 2.0 * z[0] * z[1] - 0.25]);
        true
    });
    let square = square.with_lipschitz(&[8.0; 2]).with_curvature(&[2.0; 2]);
    let spline = |counts: &[usize], components: usize| {
        let (mut random, knots) = (Random::new(1), Vec::from_iter((0..counts[0] + 3).map(|k| k as f64)));
        let points = Vec::from_iter((0..components * counts.iter().product::<usize>()).map(|_| random.uniform()));
        let n = counts.len();
        Function::from_bspline(&mut Context::new(), &vec![2; n], components, &vec![&knots[..]; n], &points, None)
            .unwrap()
    };
    match text {
        GRAPH => spline(&[3000], 1),
        TANGLE => spline(&[40], 2),
        THREAD => spline(&[200], 3),
        FIELD => spline(&[9, 9], 2),
        CALLBACK => Function::from_callback(square).unwrap(),
        ANALYTIC => Function::from_complex_callback(square).unwrap(),
        _ => parse(text),
    }
}

/// Returns how many calls were stopped by memory, by time and by a cancel.
fn starve(process: &Process, random: &mut Random, threads: usize, question: &(&str, Ask, &[&str])) -> [usize; 3] {
    let &(name, ask, texts) = question;
    let fresh = || {
        let mut ctx = Context::new();
        ctx.set_threads(threads);
        ctx.set_mesh_tolerance(Some(0.2)).unwrap();
        (ctx, Vec::from_iter(texts.iter().map(|text| function(text))))
    };
    let (mut ctx, f) = fresh();
    let (right, usage) = process.measure(|| ask(&mut ctx, &f));
    let right = right.unwrap_or_else(|error| panic!("{name}: {error}"));

    // Functions keep what they have worked out, so those that are starved must be new.
    let (mut ctx, f) = fresh();
    let mut stops = [0; 3];
    let mut judge = |kind: usize, outcome: Result<String>| match (kind, outcome) {
        (_, Ok(answer)) => assert_eq!(answer, right, "{name}"),
        (0, Err(Error::Limit(cause))) if cause.contains("memory limit") => stops[0] += 1,
        // A rung that lacks memory gives up, as one that lacks effort does.
        (0, Err(Error::Undecided(_))) => stops[0] += 1,
        (1, Err(Error::Limit(cause))) if cause.contains("time limit") => stops[1] += 1,
        (2, Err(Error::Cancelled)) => stops[2] += 1,
        (_, Err(error)) => panic!("{name}: {error:?}"),
    };
    for part in [1000, 30, 6, 2] {
        let limit = usage.peak / part + random.below(1 + usage.peak / part);
        ctx.set_memory_limit(Some(limit));
        let (outcome, usage) = process.measure(|| ask(&mut ctx, &f));
        let most = FACTOR * limit + SLACK + (threads - 1) * SCRATCH;
        assert!(usage.peak <= most, "{name}: {} bytes under a limit of {limit}", usage.peak);
        judge(0, outcome);
    }
    ctx.set_memory_limit(None);
    for nanoseconds in [1, random.below(1_000_000)] {
        ctx.set_time_limit(Some(Duration::from_nanos(nanoseconds as u64)));
        judge(1, ask(&mut ctx, &f));
    }
    ctx.set_time_limit(None);
    for part in [10, 1, 1] {
        let moment = random.below(1 + usage.allocations / part);
        judge(2, process.cancel_after(moment, ctx.canceller(), || ask(&mut ctx, &f)));
    }
    assert_eq!(ask(&mut ctx, &f), Ok(right), "{name}, after it was starved");
    stops
}

#[test]
fn every_question_stops_cleanly_and_then_answers() {
    alone("starving::every_question_stops_cleanly_and_then_answers", |process| {
        seeded(2, |random| {
            let mut all = [0; 3];
            let single = QUESTIONS.iter().chain(SHARED).map(|question| (1, question));
            for (threads, question) in single.chain(SHARED.iter().map(|question| (3, question))) {
                let (stops, usage) = process.measure(|| starve(process, random, threads, question));
                assert_eq!(usage.left, 0, "{} leaks", question.0);
                all = std::array::from_fn(|kind| all[kind] + stops[kind].min(1));
            }
            // The shortest questions may finish before they first look at their limits.
            assert!(all.iter().all(|&stopped| 4 * stopped > 3 * QUESTIONS.len()), "{all:?}");
        });
    });
}
