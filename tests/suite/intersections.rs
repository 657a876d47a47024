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
const ROUNDED: [f64; 9] = [1.0, FRAC_1_SQRT_2, 1.0, FRAC_1_SQRT_2, 1.0, FRAC_1_SQRT_2, 1.0, FRAC_1_SQRT_2, 1.0];
const MERIDIAN: [[f64; 2]; 5] = [[0.0, -1.0], [1.0, -1.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];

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
    assert!(roots.is_proven());
    roots
}

fn patch(degrees: [usize; 2], points: &[[f64; 3]]) -> Function {
    Function::from_bezier(&mut Context::new(), &degrees, 3, points.as_flattened(), None).unwrap()
}

/// A circle in space, with rounded weights.
fn ring(points: [[f64; 3]; 9]) -> Function {
    Function::from_bspline(&mut Context::new(), &[2], 3, &[&KNOTS], points.as_flattened(), Some(&ROUNDED)).unwrap()
}

/// The corners of each continuum's box, for a curve with a surface.
fn overlaps(roots: &Roots) -> Vec<[[f64; 3]; 2]> {
    let corners = |k: usize| [roots.lower(), roots.upper()].map(|all| [0, 1, 2].map(|v| all[3 * k + v]));
    (0..roots.len()).filter(|&k| roots.kinds()[k] == Kind::Continuum).map(corners).collect()
}

/// The other entries, with their multiplicities. Coordinates are rounded, so that two ways to them agree.
fn isolated(roots: &Roots) -> Vec<(Vec<f32>, i32)> {
    let point = |k: usize| roots.points()[3 * k..][..3].iter().map(|&x| (x + 1.0) as f32 - 1.0).collect();
    let unique = (0..roots.len()).filter(|&k| roots.kinds()[k] == Kind::Unique);
    unique.map(|k| (point(k), roots.multiplicities()[k])).collect()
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
        let system = Function::parse(ctx, &text, Some(&names.join(","))).unwrap();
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
            found.is_proven() && are_near(&Vec::from_iter(found.points().iter().step_by(3).copied()), wanted.points())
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
    let sphere = |weights| revolved(&MERIDIAN, weights);
    let poles = meet(&bezier(&[[0.0, 0.0, -2.0], [0.0, 0.0, 2.0]]), &sphere(EXACT));
    assert!(
        poles.kinds() == [Kind::Continuum; 2]
            && poles.points()[0] == 0.25
            && poles.upper()[1] - poles.lower()[1] == 4.0
    );
    assert_eq!(meet(&bezier(&[[1e-9, 2e-9, -2.0], [1e-9, 2e-9, 2.0]]), &sphere(ROUNDED)).multiplicities(), [1, 1]);
    let random = &mut Random::new(1);
    let points =
        Vec::from_iter((0..9).map(|k| [f64::from(k % 3), f64::from(k / 3), 0.0].map(|x| x + 0.2 * random.uniform())));
    let patch = Function::from_bezier(&mut Context::new(), &[2, 2], 3, points.as_flattened(), None).unwrap();
    assert_eq!(overlaps(&meet(&bezier(&points[..3]), &patch)), [[[0.0; 3], [1.0, 1.0, 0.0]]]);
}

#[test]
fn curves_lie_in_surfaces_with_rounded_weights() {
    let (sphere, torus) = (revolved(&MERIDIAN, ROUNDED), revolved(&SQUARE.map(|[x, z]| [2.0 + x, z]), ROUNDED));
    // Two rounded arcs that are mirror images have the same curvature where they join, but are not one conic.
    let equator = meet(&ring(SQUARE.map(|[x, y]| [x, y, 0.0])), &sphere);
    assert_eq!(overlaps(&equator), [[[0.0, 0.0, 1.0], [4.0, 4.0, 1.0]]]);
    assert_eq!(isolated(&equator), [(vec![0.0, 4.0, 1.0], 3), (vec![4.0, 0.0, 1.0], 3)]);
    let (ctx, top) = (&mut Context::new(), ring(SQUARE.map(|[x, y]| [2.0 * x, 2.0 * y, 1.0])));
    let part = zeroset::intersect(ctx, &torus, &top, Bounds::new(&[0.0, 0.0, 0.3], &[4.0, 4.0, 1.0])).unwrap();
    assert!(part.len() == 1 && overlaps(&part) == [[[0.3, 1.0, 0.3], [1.0; 3]]]);
    let meridian = ring(SQUARE.map(|[x, z]| [x, 0.0, z]));
    let part = zeroset::intersect(ctx, &meridian, &sphere, Bounds::new(&[0.5, 0.0, 0.0], &[1.0, 1.5, 2.0])).unwrap();
    assert!(part.len() == 1 && overlaps(&part) == [[[0.5, 0.0, 1.5], [1.0, 1.5, 2.0]]]);
}

#[test]
fn a_curve_through_a_pole_keeps_its_other_crossing() {
    let sphere = revolved(&MERIDIAN, ROUNDED);
    let (pole, end) = ([0.0, 0.0, 1.0], [0.9, 0.7, -0.5]);
    for curve in [bezier(&[pole, end]), bezier(&[pole, pole, [0.9, 0.3, 0.2], end])] {
        let (found, wanted) = (meet(&curve, &sphere), meet(&curve, &parse("x^2 + y^2 + z^2 - 1")));
        assert_eq!(overlaps(&found), [[[0.0, 0.0, 2.0], [0.0, 4.0, 2.0]]]);
        assert!(found.multiplicities() == [0, 1] && are_near(&found.points()[3..4], &wanted.points()[1..]));
    }
    assert_eq!(overlaps(&meet(&bezier(&[pole; 2]), &sphere)), [[[0.0, 0.0, 2.0], [1.0, 4.0, 2.0]]]);
}

#[test]
fn near_overlaps_and_tangencies_of_rounded_shapes_are_decided() {
    let (sphere, torus) = (revolved(&MERIDIAN, ROUNDED), revolved(&SQUARE.map(|[x, z]| [2.0 + x, z]), ROUNDED));
    // Its points with x = ±1 are exactly on the sphere's equator.
    let tilted = ring(SQUARE.map(|[x, y]| [x, 0.8 * y, 0.6 * y]));
    let found = zeroset::intersect(&mut Context::new(), &tilted, &sphere, Bounds::new(&[1.0; 3], &[2.0; 3])).unwrap();
    assert!(found.is_proven() && found.multiplicities() == [1, 1, 2] && found.points()[6..] == [2.0, 2.0, 1.0]);
    let (own, other) = (found.points()[0], &found.points()[1..3]);
    assert!(are_near(
        &tilted.eval(&mut Context::new(), &[own]).unwrap(),
        &sphere.eval(&mut Context::new(), other).unwrap()
    ));
    // In the top plane, it crosses the circle on which the torus touches that.
    let touching = meet(&ring(SQUARE.map(|[x, y]| [x + 1.7, y, 1.0])), &torus);
    assert!(touching.multiplicities() == [2, 2] && touching.points()[2] == 1.0);
    assert!(are_near(&[touching.points()[0] + touching.points()[3]], &[4.0]));
}

#[test]
fn an_edge_with_a_node_meets_its_patch_there_too() {
    let edge = [[0.0, 0.0], [2.0, 1.0], [-1.0, 1.0], [1.0, 0.0]];
    let rows = [0.0, 1.0].map(|z| edge.map(|[x, y]| [x, y, z]));
    let (found, root) = (meet(&bezier(&rows[0]), &patch([3, 1], rows.as_flattened())), 0.15f64.sqrt());
    assert!(overlaps(&found) == [[[0.0; 3], [1.0, 1.0, 0.0]]] && found.multiplicities() == [1, 0, 1]);
    assert!(are_near(&found.points()[..3], &[0.5 - root, 0.5 + root, 0.0]));
}

#[test]
fn a_curve_across_a_plane_patch_has_the_ranges_that_plane_curves_give() {
    seeded(4, |random| {
        let (ctx, mut shake) = (&mut Context::new(), || 0.1 * random.uniform());
        let net = Vec::from_iter((0..25).map(|k| [f64::from(k % 5) + shake(), f64::from(k / 5) + shake()]));
        let arch = [[-1.0, 1.0], [1.0, 3.5], [3.0, 3.5], [5.0, 1.0]].map(|point| point.map(|x| x + shake()));
        let raised = |points: &[[f64; 2]]| Vec::from_iter(points.iter().map(|&[x, y]| [x, y, x]));
        let (curve, surface) = (bezier(&raised(&arch)), patch([4, 4], &raised(&net)));
        let [[lo, hi]] = overlaps(&meet(&curve, &surface))[..] else { panic!("one overlap") };
        let [enters, leaves] =
            [0, 4].map(|i| meet(&bezier(&arch), &bezier(&Vec::from_iter(net[i..].iter().step_by(5).copied()))));
        let lowest = enters.points()[1].min(leaves.points()[1]);
        assert!(are_near(&[lo, hi].concat()[..5], &[enters.points()[0], 0.0, lowest, leaves.points()[0], 1.0]));
        let mut above = |v: f64| zeroset::intersect(ctx, &curve, &surface, Bounds::new(&[0.0, 0.0, v], &[1.0; 3]));
        assert!(above(hi[2] + 1e-14).unwrap().is_empty());
        assert_eq!(above(hi[2] - 1e-14).unwrap().kinds(), [Kind::Continuum]);
    });
}

#[test]
fn crossings_beside_an_isoparametric_line_are_those_on_either_side_of_it() {
    let mut crossings = 0;
    seeded(10, |random| {
        let ctx = &mut Context::new();
        let net = Vec::from_iter((0..16).map(|_| [(); 3].map(|()| random.between(-1 << 40, 1 << 40) as f64)));
        let middle =
            |i: usize| [0, 1, 2].map(|c| (net[i][c] + 3.0 * (net[i + 4][c] + net[i + 8][c]) + net[i + 12][c]) / 8.0);
        let (line, surface) = (bezier(&[0, 1, 2, 3].map(middle)), patch([3, 3], &net));
        let found = meet(&line, &surface);
        assert_eq!(overlaps(&found), [[[0.0, 0.0, 0.5], [1.0, 1.0, 0.5]]]);
        for [lo, hi] in [[0.0, 0.499], [0.501, 1.0]] {
            let side = zeroset::intersect(ctx, &line, &surface, Bounds::new(&[0.0, 0.0, lo], &[1.0, 1.0, hi])).unwrap();
            let own = found.points().chunks(3).filter(|x| (lo..=hi).contains(&x[2]));
            assert!(are_near(&Vec::from_iter(own.flatten().copied()), side.points()));
            crossings += side.len();
        }
    });
    assert!(crossings > 0);
}

#[test]
fn degenerate_contacts_are_the_zeros_of_the_difference() {
    let mut compared = 0;
    seeded(30, |random| {
        // The curve is the image of one in the parameters, moved or not; a coefficient is often zero.
        let mut sum = |terms: &[&str]| terms.iter().map(|term| format!("+ {}*{term}", random.between(-1, 1))).collect();
        let surface: [String; 3] = ["u", "v", "1"].map(|own| sum(&[own, "u*v", "u^2", "v^2"]));
        let [u, v, shift]: [String; 3] = [&["1", "t"][..], &["t", "t^2"], &["(2t - 1)^2"]].map(sum);
        let mut curve = surface.clone().map(|p| p.replace('u', &format!("({u})")).replace('v', &format!("({v})")));
        curve[2] += &shift;
        let (ctx, bounds) = (&mut Context::new(), Bounds::new(&[0.0, -1.0, 0.0], &[1.0; 3]));
        let text = Vec::from_iter(curve.iter().zip(&surface).map(|(p, q)| format!("{p} - ({q})"))).join(";");
        let [a, b, system] = [(curve.join(";"), "t"), (surface.join(";"), "u,v"), (text.clone(), "t,u,v")]
            .map(|(text, names)| Function::parse(ctx, &text, Some(names)).unwrap());
        ctx.set_effort(0.05).unwrap();
        let (found, wanted) = (zeroset::intersect(ctx, &a, &b, bounds).unwrap(), zeroset::solve(ctx, &system, bounds));
        let Some(wanted) = Some(wanted.unwrap()).filter(|wanted| wanted.is_proven() && found.is_proven()) else {
            return;
        };
        assert_eq!((isolated(&found), found.len()), (isolated(&wanted), wanted.len()), "{text}");
        for ([lo, hi], [below, above]) in overlaps(&found).into_iter().zip(overlaps(&wanted)) {
            assert!((0..3).all(|v| below[v] <= lo[v].next_up() && hi[v].next_down() <= above[v]), "{text}");
        }
        compared += 1;
    });
    assert!(compared > 0);
}

#[test]
fn an_implicit_shape_may_have_weights_or_knots() {
    let ctx = &mut Context::new();
    // This is (2x − 1)(1 − y) / (1 + y), with poles beyond its domain.
    let points = [-1.0, 1.0, 0.0, 0.0];
    let rational = Function::from_bezier(ctx, &[1, 1], 1, &points, Some(&[1.0, 1.0, 2.0, 2.0])).unwrap();
    assert_eq!(meet(&parse("t; 2t - 2"), &rational).points(), [1.5]);
    assert!(meet(&parse("t; -1"), &rational).is_empty());
    // This is |x| + |y| − 1 on [−2, 2]².
    let (knots, values) = ([-2.0, -2.0, 0.0, 2.0, 2.0], [3.0, 1.0, 3.0, 1.0, -1.0, 1.0, 3.0, 1.0, 3.0]);
    let diamond = Function::from_bspline(ctx, &[1, 1], 1, &[&knots, &knots], &values, None).unwrap();
    let corners = meet(&circle(1.0, 0.0), &diamond);
    assert_eq!((corners.points(), corners.multiplicities()), (&[0.0, 1.0, 2.0, 3.0, 4.0][..], &[1; 5][..]));
    let side = meet(&parse("t^3 - 1; 2 - t^3"), &diamond);
    assert!(side.kinds() == [Kind::Continuum] && are_near(&[side.lower()[0], side.upper()[0]], &[1.0, 2f64.cbrt()]));
    assert_eq!(meet(&parse("t; 0"), &diamond).points(), [-1.0, 1.0]);
    assert!(meet(&parse("t; 3"), &diamond).is_empty());
}

#[test]
fn a_spline_that_is_one_polynomial_has_its_intersections() {
    // The control values of x² are products of consecutive knots.
    let knots = [-3.0, -3.0, -3.0, -1.0, 0.0, 0.5, 2.0, 3.0, 3.0, 3.0];
    let values =
        Vec::from_iter((0..49).map(|k| [k % 7, k / 7].map(|i| knots[i + 1] * knots[i + 2])).map(|[x, y]| x + y - 1.0));
    let field = Function::from_bspline(&mut Context::new(), &[2, 2], 1, &[&knots, &knots], &values, None).unwrap();
    let unit = parse("x^2 + y^2 - 1");
    assert_eq!(meet(&circle(1.0, 0.0), &field).kinds(), [Kind::Continuum]);
    seeded(100, |random| {
        let (curve, text) = random_shape(random, &["t"], 2, 2);
        let (found, wanted) = (meet(&curve, &field), meet(&curve, &unit));
        assert_eq!(found.multiplicities(), wanted.multiplicities(), "{text:?}");
        assert!(are_near(found.lower(), wanted.lower()) && are_near(found.upper(), wanted.upper()), "{text:?}");
    });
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
