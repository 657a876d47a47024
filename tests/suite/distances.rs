//! Nearest pairs and contacts, on shapes whose geometry is known.

use std::f64::consts::FRAC_1_SQRT_2;
use std::time::Duration;

use zeroset::Kind::{Continuum, Exists, Undecided, Unique};
use zeroset::{Bounds, Closest, Context, Error, Function, Kind, Roots};

use crate::limits::assert_limit;
use crate::parse;
use crate::random::{Random, seeded};

const KNOTS: [f64; 12] = [0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 3.0, 3.0, 4.0, 4.0, 4.0];
const SQUARE: [[f64; 2]; 9] =
    [[1., 0.], [1., 1.], [0., 1.], [-1., 1.], [-1., 0.], [-1., -1.], [0., -1.], [1., -1.], [1., 0.]];
/// Weights with which a circle is exact, and the usual ones, which are rounded.
const EXACT: [f64; 4] = [1.0, 1.0, 2.0, 1.0];
const ROUNDED: [f64; 4] = [1.0, FRAC_1_SQRT_2, 1.0, FRAC_1_SQRT_2];
const ORIGIN: [f64; 3] = [0.0; 3];

fn bezier(points: &[[f64; 3]]) -> Function {
    Function::from_bezier(&mut Context::new(), &[points.len() - 1], 3, points.as_flattened(), None).unwrap()
}

fn circle(radius: f64, turn: f64, [x, y, z]: [f64; 3], weights: [f64; 4]) -> Function {
    let (sin, cos) = turn.sin_cos();
    let points = SQUARE.map(|[u, v]| [x + radius * (u * cos - v * sin), y + radius * (u * sin + v * cos), z]);
    Function::from_bspline(
        &mut Context::new(),
        &[2],
        3,
        &[&KNOTS],
        points.as_flattened(),
        Some(&weights.repeat(3)[..9]),
    )
    .unwrap()
}

/// A profile of radii and heights, turned around the third axis: a segment, or arcs.
fn revolved(profile: &[[f64; 2]], [x, y, z]: [f64; 3], weights: [f64; 4]) -> Function {
    let points = Vec::from_iter(profile.iter().flat_map(|[r, h]| SQUARE.map(|[u, v]| [x + r * u, y + r * v, z + h])));
    let own = |j: usize| if profile.len() == 2 { 1.0 } else { weights[j % 4] };
    let all = Vec::from_iter((0..points.len()).map(|k| own(k / 9) * weights[k % 9 % 4]));
    let (degree, knots) = match profile.len() {
        2 => (1, vec![0.0, 0.0, 1.0, 1.0]),
        count => (2, [&KNOTS[..count + 2], &[(count / 2) as f64]].concat()),
    };
    Function::from_bspline(&mut Context::new(), &[2, degree], 3, &[&KNOTS, &knots], points.as_flattened(), Some(&all))
        .unwrap()
}

fn sphere(r: f64, centre: [f64; 3], weights: [f64; 4]) -> Function {
    revolved(&[[0.0, -r], [r, -r], [r, 0.0], [r, r], [0.0, r]], centre, weights)
}

fn cylinder(r: f64, centre: [f64; 3]) -> Function {
    revolved(&[[r, 0.0], [r, 2.0]], centre, ROUNDED)
}

/// With the radii 2 and 1/2.
fn torus() -> Function {
    revolved(&SQUARE.map(|[r, h]| [2.0 + r / 2.0, h / 2.0]), ORIGIN, ROUNDED)
}

fn wave(spans: u32, lift: f64) -> Function {
    let points = Vec::from_iter((0..spans + 3).flat_map(|k| [f64::from(k), f64::from(k).sin(), lift]));
    let knots = Vec::from_iter((0..spans + 7).map(f64::from));
    Function::from_bspline(&mut Context::new(), &[3], 3, &[&knots], &points, None).unwrap()
}

/// Valleys take all the work that they are given.
fn hasty() -> Context {
    let mut ctx = Context::new();
    ctx.set_effort(0.125).unwrap();
    ctx
}

fn between(a: &Function, b: &Function) -> Closest {
    zeroset::closest_points(&mut hasty(), a, b, Bounds::DOMAIN).unwrap()
}

fn from(f: &Function, point: &[f64]) -> Closest {
    zeroset::closest_to_point(&mut Context::new(), f, point, Bounds::DOMAIN).unwrap()
}

fn within(a: &Function, b: &Function, distance: f64) -> Roots {
    zeroset::contacts(&mut Context::new(), a, b, distance, Bounds::DOMAIN).unwrap()
}

/// The shapes are rounded, so their distance is only near the one that was designed.
#[track_caller]
fn expect(found: &Closest, distance: f64, kinds: &[Kind]) {
    let [lower, upper] = found.distance;
    assert!(lower <= distance + 4e-15 && distance - 4e-15 <= upper && upper - lower < 1e-12, "{lower} {upper}");
    assert_eq!(found.pairs.kinds(), kinds);
}

/// The ends of each stretch in the first parameter.
#[track_caller]
fn expect_stretches(found: &Roots, wanted: &[[f64; 2]], slack: f64) {
    assert_eq!(found.kinds(), vec![Unique; wanted.len()]);
    for (k, [from, to]) in wanted.iter().enumerate() {
        let [lower, upper] = [found.lower(), found.upper()].map(|all| all[k * found.dimension()]);
        assert!((lower - from).abs() <= slack && (upper - to).abs() <= slack, "{lower} {upper}");
    }
}

#[test]
fn a_point_is_as_far_from_round_shapes_as_geometry_says() {
    let shapes = [circle(1.0, 0.0, ORIGIN, ROUNDED), sphere(1.0, ORIGIN, ROUNDED), cylinder(1.0, ORIGIN), torus()];
    seeded(20, |random| {
        let [x, y, z] = [(); 3].map(|()| 3.0 * random.uniform());
        let (r, beyond) = (x.hypot(y), (-z).max(z - 2.0).max(0.0));
        let distances = [(r - 1.0).hypot(z), r.hypot(z) - 1.0, (r - 1.0).hypot(beyond), (r - 2.0).hypot(z) - 0.5];
        for (f, distance) in shapes.iter().zip(distances) {
            let found = from(f, &[x, y, z]);
            expect(&found, distance.abs(), &[Unique]);
            let foot = f.eval(&mut Context::new(), found.pairs.points()).unwrap();
            assert!(((foot[0] - x).hypot(foot[1] - y).hypot(foot[2] - z) - distance.abs()).abs() < 1e-14);
        }
    });
}

#[test]
fn knots_seams_and_poles_are_counted_by_their_parameters() {
    let (ring, ball) = (circle(1.0, 0.0, ORIGIN, ROUNDED), sphere(1.0, ORIGIN, ROUNDED));
    assert_eq!(from(&ring, &[0.0, 3.0, 0.0]).pairs.points(), [1.0]);
    assert_eq!(from(&ring, &[3.0, 0.0, 0.0]).pairs.points(), [0.0, 4.0]);
    expect(&from(&ball, &[3.0, 0.0, 4.0]), 4.0, &[Unique; 2]);
    expect(&from(&ball, &[0.0, 0.0, 3.0]), 2.0, &[Continuum]);
    expect(&from(&sphere(1.0, ORIGIN, EXACT), &[0.0, 3.0, 4.0]), 4.0, &[Unique]);
    let ends = between(&bezier(&[ORIGIN, [1.0, 0.0, 0.0]]), &bezier(&[[4.0, 4.0, 0.0], [5.0, 4.0, 0.0]]));
    expect(&ends, 5.0, &[Unique]);
    assert_eq!(ends.pairs.points(), [1.0, 0.0]);
}

#[test]
fn a_centre_is_nearest_to_all_of_an_exact_circle_and_to_the_knots_of_a_rounded_one() {
    for f in [circle(1.0, 0.0, ORIGIN, EXACT), sphere(1.0, ORIGIN, EXACT)] {
        let found = from(&f, &ORIGIN);
        assert_eq!((found.distance, found.pairs.kinds()), ([1.0; 2], &[Continuum][..]));
        assert_eq!((found.pairs.lower()[0], found.pairs.upper()[0]), (0.0, 4.0));
    }
    assert_eq!(from(&circle(1.0, 0.0, ORIGIN, ROUNDED), &ORIGIN).pairs.points(), [0.0, 1.0, 2.0, 3.0, 4.0]);
    expect(&between(&circle(1.0, 0.0, ORIGIN, EXACT), &bezier(&[[0.0, 0.0, 0.75]])), 1.25, &[Continuum]);
}

#[test]
fn ties_are_exact_or_undecided() {
    let parabola = parse("t; t^2");
    expect(&from(&parabola, &[0.0, 2.0]), 1.75f64.sqrt(), &[Unique; 2]);
    expect(&from(&parabola, &[0.0, 0.5]), 0.5, &[Unique]);
    for nudge in [1e-300, -1e-40] {
        let found = from(&parabola, &[nudge, 2.0]);
        assert!(found.pairs.kinds() == [Unique] && found.pairs.points()[0].signum() == nudge.signum());
    }
    let (saddle, bounds) = (parse("u; v; u v"), Bounds::new(&[-4.0; 2], &[4.0; 2]));
    let above = |x: f64| zeroset::closest_to_point(&mut Context::new(), &saddle, &[x, 0.0, 3.0], bounds).unwrap();
    expect(&above(0.0), 5f64.sqrt(), &[Unique; 2]);
    expect(&above(1e-20), 5f64.sqrt(), &[Unique]);
    expect(&above(1e-40), 5f64.sqrt(), &[Unique]);
    assert!(above(1e-40).pairs.points()[0] > 0.0 && above(-1e-40).pairs.points()[0] < 0.0);
    expect(&above(1e-80), 5f64.sqrt(), &[Undecided; 2]);
    assert!(!above(1e-80).is_proven());
}

#[test]
fn rounded_spheres_side_by_side_are_proven() {
    for centre in [[3.0, 1.0, 0.0], [3.0, 0.0, 1.0], [0.0, 3.0, 1.0]] {
        let found = between(&sphere(1.0, ORIGIN, ROUNDED), &sphere(1.0, centre, ROUNDED));
        expect(&found, 10f64.sqrt() - 2.0, &[Unique; 2]);
    }
}

#[test]
fn pairs_that_doubles_do_not_tell_apart_need_no_count() {
    let ball = sphere(1.0, ORIGIN, ROUNDED);
    let post = between(&bezier(&[[3.0, 1.0, -1.0], [3.0, 1.0, 2.0]]), &ball);
    for (found, distance) in [(post, 10f64.sqrt() - 1.0), (from(&ball, &[0.6, 0.8, 0.0]), 0.0)] {
        expect(&found, distance, &[Exists]);
        assert!(found.is_proven());
    }
    assert!(!between(&circle(1.0, 0.0, ORIGIN, ROUNDED), &circle(2.0, 0.3, ORIGIN, ROUNDED)).is_proven());
}

#[test]
fn a_cell_is_not_cut_down_to_the_size_of_a_speck() {
    let ctx = &mut Context::new();
    let speck = Function::from_bspline(ctx, &[1], 3, &[&[0.0, 0.0, 1.0, 2.0, 2.0]], &[0.0; 9], None).unwrap();
    ctx.set_memory_limit(Some(8 << 20));
    for bounds in [Bounds::DOMAIN, Bounds::new(&[0.0, 0.5], &[4.0, 0.5])] {
        expect(
            &zeroset::closest_points(ctx, &circle(1.0, 0.0, ORIGIN, EXACT), &speck, bounds).unwrap(),
            1.0,
            &[Continuum],
        );
    }
}

#[test]
fn a_squared_distance_may_be_beyond_the_doubles() {
    // The halves are no mirror images, so the tie takes exact values.
    let (unit, bounds) = (2f64.powi(600), Bounds::new(&[-2.0], &[3.0]));
    let [small, large] = [("t; t^2 + t^4", 2.5), ("2^600 t; 2^600 (t^2 + t^4)", 2.5 * unit)]
        .map(|(f, y)| zeroset::closest_to_point(&mut Context::new(), &parse(f), &[0.0, y], bounds).unwrap());
    assert_eq!((large.pairs.kinds(), large.pairs.points()), (&[Unique; 2][..], small.pairs.points()));
    assert!((large.distance[0] / unit - small.distance[1]).abs() < 1e-15);
}

#[test]
fn an_end_of_a_very_narrow_span_has_tight_bounds() {
    let knots = [0.0, 0.0, 1e-300, 1e-300];
    let f = Function::from_bspline(&mut Context::new(), &[1], 2, &[&knots], &[3.0, 4.0, 5.0, 5.0], None).unwrap();
    expect(&from(&f, &[0.0; 2]), 5.0, &[Unique]);
}

#[test]
fn both_sides_of_a_jump_belong_to_a_spline() {
    let (knots, points) = ([0.0, 0.0, 1.0, 1.0, 2.0, 2.0], [0.0, 0.0, 1.0, 0.0, 5.0, 5.0, 6.0, 5.0]);
    let f = Function::from_bspline(&mut Context::new(), &[1], 2, &[&knots], &points, None).unwrap();
    for point in [[2.0, 0.0], [4.0, 5.0]] {
        expect(&from(&f, &point), 1.0, &[Unique]);
        assert_eq!(from(&f, &point).pairs.points(), [1.0]);
    }
}

#[test]
fn curves_and_surfaces_keep_their_designed_distances() {
    let (ring, ball) = (circle(1.0, 0.0, ORIGIN, ROUNDED), sphere(1.0, ORIGIN, ROUNDED));
    expect(&between(&ring, &circle(1.0, 0.3, [3.0, 4.0, 0.0], ROUNDED)), 3.0, &[Unique]);
    expect(&between(&cylinder(1.0, ORIGIN), &bezier(&[[7.0, 1.0, 0.0], [-1.0, 7.0, 1.0]])), 4.0, &[Unique]);
    expect(&between(&ball, &sphere(2.0, [2.0, 3.0, 6.0], ROUNDED)), 4.0, &[Unique]);
    let ray = Bounds::new(&[0.0; 2], &[f64::INFINITY, 4.0]);
    let far =
        zeroset::closest_points(&mut hasty(), &bezier(&[[-9.0, 13.0, 0.0], [-8.0, 12.25, 0.0]]), &ring, ray).unwrap();
    expect(&far, 4.0, &[Unique]);
    assert_eq!(far.pairs.points()[0], 12.0);
}

#[test]
fn shapes_that_meet_have_the_distance_zero() {
    let (ring, ball) = (circle(1.0, 0.0, ORIGIN, ROUNDED), sphere(1.0, ORIGIN, ROUNDED));
    for (a, b, kinds) in [
        (&ring, &circle(1.0, 0.0, [1.0, 0.1, 0.0], ROUNDED), &[Unique; 2][..]),
        (&torus(), &bezier(&[[0.0, 0.0, 0.1], [4.0, 1.0, 0.0]]), &[Unique; 2]),
        (&ball, &sphere(1.0, [1.0, 0.2, 0.3], ROUNDED), &[Continuum]),
    ] {
        let found = between(a, b);
        assert_eq!((found.distance, found.pairs.kinds()), ([0.0; 2], kinds));
    }
}

#[test]
fn valleys_end_with_tight_bounds() {
    expect(
        &between(&bezier(&[ORIGIN, [3.0, 4.0, 0.0]]), &bezier(&[[-3.0, 3.0, 0.0], [6.0, 15.0, 0.0]])),
        4.2,
        &[Continuum],
    );
    let (planes, bounds) = ([parse("u; v; 0"), parse("u + v; v; 2")], Bounds::new(&[0.0; 4], &[1.0; 4]));
    expect(&zeroset::closest_points(&mut hasty(), &planes[0], &planes[1], bounds).unwrap(), 2.0, &[Continuum]);
    let ring = circle(1.0, 0.0, ORIGIN, ROUNDED);
    expect(&between(&ring, &circle(4.0, 0.3, [0.0, 0.0, 4.0], ROUNDED)), 5.0, &[Exists]);
    expect(&between(&cylinder(1.0, ORIGIN), &cylinder(3.0, ORIGIN)), 2.0, &[Exists]);
    let spine = between(&torus(), &circle(2.0, 0.3, ORIGIN, ROUNDED));
    assert!(0.45 < spine.distance[0] && spine.distance[0] < 0.5 && !spine.pairs.is_proven());
}

#[test]
fn crossings_tangencies_and_ends_are_one_contact_each() {
    let (axis, ring) = (bezier(&[[-2.0, 0.0, 0.0], [2.0, 0.0, 0.0]]), circle(1.0, 0.3, ORIGIN, ROUNDED));
    for r in [1e-9, 1e-7, 0.25] {
        expect_stretches(&within(&axis, &ring, r), &[0.25, 0.75].map(|s| [s - r / 4.0, s + r / 4.0]), 1e-14);
        // A line is within `r` of a circle that it touches for `√((1 + r)² − 1)` on either side.
        let (reach, resting) = ((r * (2.0 + r)).sqrt() / 4.0, circle(1.0, 0.3, [0.0, 1.0, 0.0], ROUNDED));
        expect_stretches(&within(&axis, &resting, r), &[[0.5 - reach, 0.5 + reach]], 1e-10);
        expect_stretches(
            &within(&axis, &bezier(&[[2.0, 0.0, 0.0], [3.0, 1.0, 1.0]]), r),
            &[[1.0 - r / 4.0, 1.0]],
            1e-14,
        );
        let skew = |height: f64| within(&axis, &bezier(&[[0.0, -1.0, height], [0.0, 1.0, height]]), r);
        expect_stretches(&skew(0.6 * r), &[[0.5 - 0.2 * r, 0.5 + 0.2 * r]], 1e-14);
        assert!(skew(1.000001 * r).is_empty());
    }
}

#[test]
fn a_rounded_copy_is_one_contact_across_all_knots() {
    let ring = circle(1.0, 0.0, ORIGIN, ROUNDED);
    expect_stretches(&within(&ring, &circle(1.0, 0.3, ORIGIN, EXACT), 1e-9), &[[0.0, 4.0]], 0.0);
    expect_stretches(&within(&ring, &circle(1.0 + 2e-9, 0.3, ORIGIN, ROUNDED), 1e-9), &[], 0.0);
    // Moved by twice the distance, it is within it on a third of its way.
    let moved = within(&ring, &circle(1.0, 0.3, [2e-7, 0.0, 0.0], ROUNDED), 1e-7);
    expect_stretches(&moved, &[[0.659, 1.341], [2.659, 3.341]], 1e-3);
    let (copies, part) = ([wave(50, 0.0), wave(50, 1e-12)], Bounds::new(&[3.0, 10.5], &[53.0, 20.25]));
    let found = zeroset::contacts(&mut Context::new(), &copies[0], &copies[1], 1e-9, part).unwrap();
    expect_stretches(&found, &[[10.5, 20.25]], 2e-9);
    assert_eq!((found.lower()[1], found.upper()[1]), (10.5, 20.25));
}

#[test]
fn a_curve_lies_on_pierces_and_grazes_surfaces() {
    let on_top = circle(2.0, 0.3, [0.0, 0.0, 0.5], ROUNDED);
    expect_stretches(&within(&on_top, &torus(), 1e-7), &[[0.0, 4.0]], 0.0);
    let swapped = within(&cylinder(2.0, ORIGIN), &on_top, 1e-9);
    assert!(swapped.kinds() == [Unique] && (swapped.points()[1] - 0.25).abs() < 1e-14 && swapped.upper()[2] == 4.0);
    let poles = within(&bezier(&[[0.0, 0.0, -2.0], [0.0, 0.0, 2.0]]), &sphere(1.0, ORIGIN, ROUNDED), 1e-9);
    expect_stretches(&poles, &[0.25, 0.75].map(|s| [s - 0.25e-9, s + 0.25e-9]), 1e-14);
    let across = |z: f64| within(&bezier(&[[-3.0, 0.3, z], [3.0, 0.1, z]]), &torus(), 1e-7);
    assert_eq!([0.1, 0.5, 0.5 + 2e-7].map(|z| across(z).kinds().to_vec()), [vec![Unique; 4], vec![Unique; 2], vec![]]);
}

#[test]
fn a_distance_that_is_met_exactly_is_decided_or_flagged() {
    let unit = bezier(&[ORIGIN, [1.0, 0.0, 0.0]]);
    expect_stretches(&within(&unit, &bezier(&[[1.5, 0.0, 0.0], [2.0, 0.0, 0.0]]), 0.5), &[[1.0; 2]], 1e-14);
    expect_stretches(&within(&unit, &bezier(&[[-1.0, 0.5, 0.0], [2.0, 0.5, 0.0]]), 0.5), &[[0.0, 1.0]], 0.0);
    let rings = within(&circle(1.0, 0.0, ORIGIN, ROUNDED), &circle(2.0, 0.3, ORIGIN, ROUNDED), 1.0);
    assert!(!rings.is_proven() && (rings.lower()[0], rings.upper()[0]) == (0.0, 4.0));
}

/// The two calls share their arithmetic, but not their proofs.
#[test]
fn contacts_agree_with_nearest_points_and_with_samples() {
    seeded(30, |random| {
        let cubic = |random: &mut Random| {
            bezier(&[(); 4].map(|()| [random.uniform(), random.uniform(), 0.2 * random.uniform()]))
        };
        let (a, b, r) = (cubic(random), cubic(random), 0.3 * random.uniform().abs());
        let (found, least) = (within(&a, &b, r), between(&a, &b).distance);
        assert!(found.is_proven() && found.is_empty() == (least[0] > r));
        for s in (0..=16).map(|k| f64::from(k) / 16.0) {
            let distance = from(&b, &a.eval(&mut Context::new(), &[s]).unwrap()).distance[1];
            let is_held = (0..found.len()).any(|k| found.lower()[2 * k] <= s && s <= found.upper()[2 * k]);
            assert!(is_held == (distance <= r) && least[0] <= distance + 1e-15);
        }
    });
}

#[test]
fn far_spans_are_not_looked_into() {
    let (long, stick, ctx) = (wave(20_000, 0.0), bezier(&[[70.3, -2.0, 0.0], [70.4, 2.0, 0.0]]), &mut Context::new());
    assert_eq!(from(&long, &[70.0, 3.0, 1.0]).pairs.kinds(), [Unique]);
    // Once the hierarchy is there, this is room for the nets of some dozens of cells.
    ctx.set_memory_limit(Some(64 << 10));
    assert_eq!(
        zeroset::closest_to_point(ctx, &long, &[7000.0, 3.0, 1.0], Bounds::DOMAIN).unwrap().pairs.kinds(),
        [Unique]
    );
    assert_eq!(zeroset::contacts(ctx, &stick, &long, 1e-9, Bounds::DOMAIN).unwrap().kinds(), [Unique]);
    assert_limit(zeroset::contacts(ctx, &long, &long, 1e-9, Bounds::DOMAIN), "memory");
    ctx.set_memory_limit(None);
    ctx.set_time_limit(Some(Duration::from_millis(10)));
    assert_limit(zeroset::contacts(ctx, &long, &long, 1e-9, Bounds::DOMAIN), "time");
    assert_limit(zeroset::closest_points(ctx, &torus(), &circle(2.0, 0.3, ORIGIN, ROUNDED), Bounds::DOMAIN), "time");
}

#[test]
fn no_scale_or_lack_of_effort_loses_the_nearest_pair() {
    for (scale, effort) in [(1e-305, 1.0), (1e300, 1.0), (1.0, 1e-9), (1.0, 1e-4)] {
        let (mut ctx, rings) =
            (Context::new(), [ORIGIN, [3.0 * scale, 4.0 * scale, 0.0]].map(|at| circle(scale, 0.0, at, EXACT)));
        ctx.set_effort(effort).unwrap();
        let Closest { distance, pairs, .. } =
            zeroset::closest_points(&mut ctx, &rings[0], &rings[1], Bounds::DOMAIN).unwrap();
        assert!(distance[0] / scale < 3.0 + 1e-14 && distance[1] / scale > 3.0 - 1e-14);
        let holds = |found: &Roots| {
            (0..found.len()).any(|k| found.lower()[2 * k] < 0.5 + 1e-14 && 0.5 - 1e-14 < found.upper()[2 * k])
        };
        assert!(
            holds(&pairs)
                && holds(&zeroset::contacts(&mut ctx, &rings[0], &rings[1], 3.01 * scale, Bounds::DOMAIN).unwrap())
        );
    }
}

#[test]
fn bad_questions_name_their_cause() {
    let (ctx, ball, line) = (&mut Context::new(), sphere(1.0, ORIGIN, EXACT), parse("t; 1; 2"));
    let arc = Function::from_bezier(ctx, &[1], 3, &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0], Some(&[1.0, 2.0])).unwrap();
    for (error, cause) in [
        (zeroset::contacts(ctx, &ball, &ball, 1.0, Bounds::DOMAIN).err(), "both surfaces"),
        (zeroset::contacts(ctx, &line, &ball, -1.0, Bounds::DOMAIN).err(), "positive"),
        (zeroset::closest_points(ctx, &line, &line, Bounds::DOMAIN).err(), "without end"),
        (zeroset::closest_points(ctx, &line, &ball, Bounds::new(&[0.0], &[1.0])).err(), "3 parameters"),
        (zeroset::closest_to_point(ctx, &ball, &[0.0; 2], Bounds::DOMAIN).err(), "2 coordinates"),
        (zeroset::closest_to_point(ctx, &arc, &ORIGIN, Bounds::new(&[-2.0], &[1.0])).err(), "weights"),
        (from(&ball, &[1.0, 2.0, 3.0]).pairs.decimal(ctx, 0, 0, 20).err(), "no more than its doubles"),
    ] {
        assert!(matches!(&error, Some(Error::Argument(found)) if found.contains(cause)), "{cause}: {error:?}");
    }
    assert_limit(zeroset::closest_to_point(ctx, &parse("t; t^49"), &[0.0; 2], Bounds::DOMAIN), "degree 48");
}
