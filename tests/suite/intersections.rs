//! Intersections of curves and surfaces.

use std::f64::consts::FRAC_1_SQRT_2;
use std::time::Duration;

use zeroset::{Bounds, Context, Error, Function, Kind, Roots};

use crate::limits::assert_limit;
use crate::parse;
use crate::random::{Random, seeded};

const KNOTS: [f64; 12] = [0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 3.0, 3.0, 4.0, 4.0, 4.0];
const SQUARE: [[f64; 2]; 9] =
    [[1., 0.], [1., 1.], [0., 1.], [-1., 1.], [-1., 0.], [-1., -1.], [0., -1.], [1., -1.], [1., 0.]];
/// With these weights, the circle is exact.
const EXACT: [f64; 9] = [1.0, 1.0, 2.0, 1.0, 1.0, 1.0, 2.0, 1.0, 1.0];

fn bezier<const D: usize>(points: &[[f64; D]]) -> Function {
    Function::from_bezier(&mut Context::new(), &[points.len() - 1], D, points.as_flattened(), None).unwrap()
}

fn circle(radius: f64, x: f64) -> Function {
    let points = SQUARE.map(|[u, v]| [x + radius * u, radius * v]);
    Function::from_bspline(&mut Context::new(), &[2], 2, &[&KNOTS], points.as_flattened(), Some(&EXACT)).unwrap()
}

/// A profile of radii and heights, turned around the third axis.
fn revolved(profile: &[[f64; 2]], weights: [f64; 9]) -> Function {
    let points = Vec::from_iter(profile.iter().flat_map(|[r, z]| SQUARE.map(|[x, y]| [r * x, r * y, *z])));
    let all = Vec::from_iter((0..points.len()).map(|k| weights[k / 9] * weights[k % 9]));
    let knots = [&KNOTS[..profile.len() + 2], &[(profile.len() / 2) as f64]].concat();
    Function::from_bspline(&mut Context::new(), &[2, 2], 3, &[&KNOTS, &knots], points.as_flattened(), Some(&all))
        .unwrap()
}

fn meet(a: &Function, b: &Function) -> Roots {
    let roots = zeroset::intersect(&mut Context::new(), a, b, Bounds::DOMAIN).unwrap();
    assert!(roots.are_proven());
    roots
}

fn with_itself(f: &Function) -> Roots {
    zeroset::self_intersect(&mut Context::new(), f, Bounds::DOMAIN).unwrap()
}

fn are_near(a: &[f64], b: &[f64]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() <= 2e-12 * a.abs().max(1.0))
}

/// A Bezier in these variables with whole control points, and the text of each coordinate.
fn random_shape(random: &mut Random, names: &[&str], d: usize, size: i64) -> (Function, Vec<String>) {
    let degrees = Vec::from_iter(names.iter().map(|_| 1 + random.below(4 - names.len())));
    let count: usize = degrees.iter().map(|degree| degree + 1).product();
    let points = Vec::from_iter((0..count * d).map(|_| random.between(-size, size) as f64));
    let basis = |k: usize| {
        let factor = |(name, (n, i)): (&&str, (&usize, usize))| {
            format!("*{}*{name}^{i}*(1 - {name})^{}", if i % n == 0 { 1 } else { *n }, n - i)
        };
        names
            .iter()
            .zip(degrees.iter().zip([k % (degrees[0] + 1), k / (degrees[0] + 1)]))
            .map(factor)
            .collect::<String>()
    };
    let text = |c: usize| (0..count).map(|k| format!("+ {}{}", points[k * d + c], basis(k))).collect();
    (Function::from_bezier(&mut Context::new(), &degrees, d, &points, None).unwrap(), (0..d).map(text).collect())
}

#[test]
fn intersections_are_the_zeros_of_the_difference() {
    seeded(150, |random| {
        let (d, is_surface) = [(2, false), (2, false), (3, false), (3, true)][random.below(4)];
        // Small numbers make tangencies, shared ends and overlaps.
        let size = if is_surface { 1000 } else { [2, 1000][random.below(2)] };
        let names = if is_surface { &["s", "u", "v"][..] } else { &["s", "u"] };
        let ((a, first), (b, second)) =
            (random_shape(random, &names[..1], d, size), random_shape(random, &names[1..], d, size));
        let text = Vec::from_iter(first.iter().zip(&second).map(|(p, q)| format!("{p} - ({q})"))).join(";");
        let (ctx, n) = (&mut Context::new(), names.len());
        let system = Function::parse(ctx, &text, Some(names.join(",").as_bytes())).unwrap();
        let (lo, hi) = ([[0.0, 0.0, 0.0], [0.25, 0.1, 0.0], [-1.0, 0.0, 0.0]][random.below(3)], [1.0; 3]);
        let bounds = Bounds::new(&lo[..n], &hi[..n]);
        let (found, wanted) =
            (zeroset::intersect(ctx, &a, &b, bounds).unwrap(), zeroset::solve(ctx, &system, bounds).unwrap());
        assert_eq!((found.kinds(), found.multiplicities()), (wanted.kinds(), wanted.multiplicities()), "{text}");
        for (k, v) in
            (0..found.len()).filter(|&k| found.kinds()[k] == Kind::Unique).flat_map(|k| (0..n).map(move |v| (k, v)))
        {
            assert_eq!(found.decimal(ctx, k, v, 25), wanted.decimal(ctx, k, v, 25), "{text}");
            assert!(are_near(&[found.lower()[k * n + v], found.upper()[k * n + v]], &[wanted.points()[k * n + v]; 2]));
        }
    });
}

#[test]
fn a_grazing_pair_has_two_crossings_or_none_at_any_gap() {
    for bits in [10, 30, 40, 46, 52] {
        // With x = 3s, these are y = 3(x − 1)² and a cubic line at the height of the gap.
        let arch = bezier(&[[0.0, 3.0], [1.0, -3.0], [2.0, 0.0], [3.0, 12.0]]);
        let line = |y: f64| bezier(&[[0.0, y], [1.0, y], [2.0, y], [3.0, y]]);
        let gap = 2f64.powi(-bits);
        let wanted = [-1.0, -1.0, 1.0, 1.0].map(|side| (1.0 + side * (gap / 3.0).sqrt()) / 3.0);
        assert!(are_near(meet(&arch, &line(gap)).points(), &wanted) && meet(&arch, &line(-gap)).is_empty());
        assert_eq!(meet(&arch, &line(0.0)).multiplicities(), [2]);
    }
}

#[test]
fn circles_cross_touch_and_overlap() {
    let unit = circle(1.0, 0.0);
    assert_eq!(meet(&unit, &circle(1.0, 1.0)).multiplicities(), [1, 1]);
    // The point is on the first circle's seam, and on a knot of the second.
    let touching = meet(&unit, &circle(2.0, 3.0));
    assert_eq!((touching.points(), touching.multiplicities()), (&[0.0, 2.0, 4.0, 2.0][..], &[2, 2][..]));
    assert!(meet(&unit, &circle(1f64.next_up(), 0.0)).is_empty());
    let same = meet(&unit, &unit);
    let k = same.kinds().iter().position(|&kind| kind == Kind::Continuum).unwrap();
    assert_eq!((&same.lower()[2 * k..][..2], &same.upper()[2 * k..][..2]), (&[0.0; 2][..], &[4.0; 2][..]));
    assert_eq!(meet(&unit, &parse("x^2 + y^2 - 1")).kinds(), [Kind::Continuum]);
    assert_eq!(meet(&unit, &parse("x^2/4 + y^2 - 1")).points(), [1.0, 3.0]);
    assert_eq!(meet(&parse("2t; t^2 - 1"), &unit).multiplicities(), [2]);
}

#[test]
fn a_ray_meets_a_nurbs_torus_where_it_meets_the_implicit_one() {
    let (torus, implicit) =
        (revolved(&SQUARE.map(|[x, z]| [2.0 + x, z]), EXACT), parse("(x^2 + y^2 + z^2 + 3)^2 - 16(x^2 + y^2)"));
    let mut hits = 0;
    seeded(40, |random| {
        let (ctx, far) = (&mut Context::new(), f64::INFINITY);
        let ray = bezier(&[[5.0, 1.0, 2.0], [4.0, 0.8 + 0.5 * random.uniform(), 1.6 + 0.3 * random.uniform()]]);
        let found = zeroset::intersect(ctx, &ray, &torus, Bounds::new(&[0.0; 3], &[far, 4.0, 4.0])).unwrap();
        let wanted = zeroset::intersect(ctx, &ray, &implicit, Bounds::new(&[0.0], &[far])).unwrap();
        assert!(
            found.are_proven() && are_near(&Vec::from_iter(found.points().iter().step_by(3).copied()), wanted.points())
        );
        let turned = zeroset::intersect(ctx, &torus, &ray, Bounds::new(&[0.0; 3], &[4.0, 4.0, far])).unwrap();
        assert!(
            turned.len() == found.len()
                && turned
                    .points()
                    .chunks(3)
                    .all(|x| found.points().chunks(3).any(|y| are_near(&[x[2], x[0], x[1]], y)))
        );
        hits += found.len();
    });
    assert!(hits > 0);
    assert_eq!(meet(&bezier(&[[3.0, -1.0, 0.0], [3.0, 1.0, 0.0]]), &torus).multiplicities(), [2; 4]);
    assert_eq!(meet(&bezier(&[[-5.0, 0.3, 1.0], [5.0, 0.3, 1.0]]), &torus).multiplicities(), [2; 2]);
}

#[test]
fn a_collapsed_edge_and_the_edge_of_a_patch_are_continua() {
    let rounded = std::array::from_fn(|k| if k % 2 == 1 { FRAC_1_SQRT_2 } else { 1.0 });
    let sphere = |weights| revolved(&[[0.0, -1.0], [1.0, -1.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], weights);
    let poles = meet(&bezier(&[[0.0, 0.0, -2.0], [0.0, 0.0, 2.0]]), &sphere(EXACT));
    assert!(
        poles.kinds() == [Kind::Continuum; 2]
            && poles.points()[0] == 0.25
            && poles.upper()[1] - poles.lower()[1] == 4.0
    );
    assert_eq!(meet(&bezier(&[[1e-9, 2e-9, -2.0], [1e-9, 2e-9, 2.0]]), &sphere(rounded)).multiplicities(), [1, 1]);
    let random = &mut Random::new(1);
    let points =
        Vec::from_iter((0..9).map(|k| [f64::from(k % 3), f64::from(k / 3), 0.0].map(|x| x + 0.2 * random.uniform())));
    let patch = Function::from_bezier(&mut Context::new(), &[2, 2], 3, points.as_flattened(), None).unwrap();
    let edge = meet(&bezier(&points[..3]), &patch);
    assert!(
        edge.kinds() == [Kind::Continuum]
            && edge.lower() == [0.0; 3]
            && edge.upper()[..2] == [1.0; 2]
            && edge.upper()[2] < 1e-3
    );
}

#[test]
fn long_splines_meet_where_their_spans_do() {
    seeded(8, |random| {
        let (ctx, count) = (&mut Context::new(), 12);
        let mut spline = |degree: usize| {
            let points = Vec::from_iter((0..2 * (count + degree)).map(|_| 1.0 + random.uniform()));
            let knots = Vec::from_iter((0..=count + 2 * degree).map(|k| k as f64 - degree as f64));
            Function::from_bspline(ctx, &[degree], 2, &[&knots], &points, None).unwrap()
        };
        let (a, b) = (spline(3), spline(2));
        for (b, whole, is_one) in [(&b, meet(&a, &b), false), (&a, with_itself(&a), true)] {
            let mut parts = Vec::new();
            for (i, j) in (0..count * count).map(|k| ((k / count) as f64, (k % count) as f64)) {
                // A curve is cut apart from itself where it is smooth, so nothing crosses between the parts.
                let gap = if is_one && j == i + 1.0 { 1e-6 } else { 0.0 };
                let found = match (is_one, i.total_cmp(&j)) {
                    (true, std::cmp::Ordering::Greater) => continue,
                    (true, std::cmp::Ordering::Equal) => {
                        zeroset::self_intersect(ctx, &a, Bounds::new(&[i], &[i + 1.0]))
                    }
                    _ => zeroset::intersect(ctx, &a, b, Bounds::new(&[i, j + gap], &[i + 1.0, j + 1.0])),
                };
                parts.extend(found.unwrap().points().chunks(2).map(<[f64]>::to_vec));
            }
            parts.sort_by(|a, b| a.partial_cmp(b).unwrap());
            assert!(are_near(whole.points(), &parts.concat()));
        }
    });
}

#[test]
fn a_curve_meets_itself_at_a_node_and_at_its_seam_but_not_at_a_cusp() {
    let (ctx, root) = (&mut Context::new(), 0.15f64.sqrt());
    let node = with_itself(&bezier(&[[0.0, 0.0], [2.0, 1.0], [-1.0, 1.0], [1.0, 0.0]]));
    assert!(are_near(node.points(), &[0.5 - root, 0.5 + root]));
    assert_eq!(node.decimal(ctx, 0, 1, 20).unwrap(), "0.88729833462074168852");
    assert!(with_itself(&bezier(&[[0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [1.0, 0.0]])).is_empty());
    assert_eq!(with_itself(&circle(1.0, 0.0)).points(), [0.0, 4.0]);
    assert_eq!(with_itself(&parse("t^2 - 1; t^3 - t; t^4")).points(), [-1.0, 1.0]);
    let back = with_itself(&bezier(&[[0.0, 0.0], [1.0, 1.0], [0.0, 0.0]]));
    assert!(back.kinds() == [Kind::Continuum] && back.points()[0] <= back.points()[1]);
}

#[test]
fn bad_shapes_and_limits_are_reported() {
    let (ctx, unit, sheet) = (&mut Context::new(), circle(1.0, 0.0), parse("u; v; u v"));
    for (a, b, cause) in [
        (&unit, parse("t; t; t"), "another space"),
        (&sheet, parse("u; v; 0"), "two surfaces"),
        (&sheet, parse("x + y + z"), "in curves"),
        (&unit, parse("sin(t); t"), "approximate"),
        (&unit, parse("sin(x) - y"), "implicit"),
        (&unit, parse("x - 1"), "variable for each"),
    ] {
        assert!(
            matches!(zeroset::intersect(ctx, a, &b, Bounds::DOMAIN), Err(Error::Argument(found)) if found.contains(cause)),
            "{cause}"
        );
    }
    assert!(matches!(zeroset::intersect(ctx, &unit, &unit, Bounds::new(&[0.0], &[1.0])), Err(Error::Argument(_))));
    assert!(matches!(zeroset::self_intersect(ctx, &sheet, Bounds::DOMAIN), Err(Error::Argument(_))));
    let (random, knots) = (&mut Random::new(1), Vec::from_iter((0..20_004).map(f64::from)));
    let tangle =
        Function::from_bspline(ctx, &[3], 2, &[&knots], &Vec::from_iter((0..40_000).map(|_| random.uniform())), None)
            .unwrap();
    ctx.set_time_limit(Some(Duration::from_millis(20)));
    assert_limit(zeroset::self_intersect(ctx, &tangle, Bounds::DOMAIN), "time");
    ctx.set_time_limit(None);
    ctx.set_memory_limit(Some(16 << 20));
    assert_limit(zeroset::self_intersect(ctx, &tangle, Bounds::DOMAIN), "memory");
    assert_eq!(zeroset::self_intersect(ctx, &unit, Bounds::DOMAIN).unwrap().len(), 1);
}

#[test]
fn a_tiny_chord_and_tiny_weights_lose_no_crossing() {
    let (points, other) =
        ([1.75, -0.75, 1.5, 2.0, 1.25, -1.25], [[0.0, 0.0], [1.75, -1.75], [1.75, -1.5], [0.0, -2f64.powi(-876)]]);
    let [light, plain] = [2f64.powi(-199), 1.0]
        .map(|w| Function::from_bezier(&mut Context::new(), &[2], 2, &points, Some(&[w; 3])).unwrap());
    let wanted = meet(&plain, &bezier(&other));
    assert!(wanted.len() == 2 && are_near(meet(&light, &bezier(&other)).points(), wanted.points()));
}
