//! The curves in which two parametric surfaces meet. A closed surface is cut open at its seams, so a circle around it
//! is one arc.

use std::f64::consts::FRAC_1_SQRT_2;
use std::time::Duration;

use zeroset::{Bounds, Context, Error, Function, Mesh};

use crate::limits::assert_limit;
use crate::random::{Random, seeded};

type Point = [f64; 3];
type Motion<'a> = &'a dyn Fn(Point) -> Point;

const KNOTS: [f64; 12] = [0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 3.0, 3.0, 4.0, 4.0, 4.0];
const SQUARE: [[f64; 2]; 9] =
    [[1., 0.], [1., 1.], [0., 1.], [-1., 1.], [-1., 0.], [-1., -1.], [0., -1.], [1., -1.], [1., 0.]];
const ROUNDED: [f64; 9] = [1., FRAC_1_SQRT_2, 1., FRAC_1_SQRT_2, 1., FRAC_1_SQRT_2, 1., FRAC_1_SQRT_2, 1.];
const STILL: Motion = &|p| p;
const ALONG_X: Motion = &|[x, y, z]| [z, x, y];

fn turned([x, y, z]: Point) -> Point {
    let (x, y) = (0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y);
    [x, 0.28 * y - 0.96 * z, 0.96 * y + 0.28 * z]
}

fn spline(degrees: [usize; 2], knots: [&[f64]; 2], points: &[Point], weights: Option<&[f64]>) -> Function {
    Function::from_bspline(&mut Context::new(), &degrees, 3, &knots, points.as_flattened(), weights).unwrap()
}

/// A segment or some quarter circles, as radii and heights, turned around the third axis.
fn revolved(profile: &[[f64; 2]], motion: Motion) -> Function {
    let points = Vec::from_iter(profile.iter().flat_map(|[r, z]| SQUARE.map(|[x, y]| motion([r * x, r * y, *z]))));
    if profile.len() == 2 {
        return spline([2, 1], [&KNOTS, &[0.0, 0.0, 1.0, 1.0]], &points, Some(&ROUNDED.repeat(2)));
    }
    let weights = Vec::from_iter((0..points.len()).map(|k| ROUNDED[k / 9] * ROUNDED[k % 9]));
    spline(
        [2, 2],
        [&KNOTS, &[&KNOTS[..profile.len() + 2], &[(profile.len() / 2) as f64]].concat()],
        &points,
        Some(&weights),
    )
}

fn cylinder(radius: f64, [from, to]: [f64; 2], motion: Motion) -> Function {
    revolved(&[[radius, from], [radius, to]], motion)
}

fn sphere(r: f64, motion: Motion) -> Function {
    revolved(&[[0.0, -r], [r, -r], [r, 0.0], [r, r], [0.0, r]], motion)
}

fn torus() -> Function {
    revolved(&SQUARE.map(|[x, y]| [2.0 + x, y]), STILL)
}

/// A parallelogram with this centre and these half sides.
fn plane(centre: Point, first: Point, second: Point, motion: Motion) -> Function {
    let corner = |[i, j]: [f64; 2]| motion([0, 1, 2].map(|c| centre[c] + i * first[c] + j * second[c]));
    let corners = [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]].map(corner);
    Function::from_bezier(&mut Context::new(), &[1, 1], 3, corners.as_flattened(), None).unwrap()
}

fn level(z: f64, motion: Motion) -> Function {
    plane([0.0, 0.0, z], [5.0, 0.0, 0.0], [0.0, 5.0, 0.0], motion)
}

fn upright(x: f64) -> Function {
    plane([x, 0.0, 0.0], [0.0, 5.0, 0.0], [0.0, 0.0, 5.0], STILL)
}

fn point(f: &Function, at: &[f64]) -> Point {
    f.eval(&mut Context::new(), at).unwrap().try_into().unwrap()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

fn within(ctx: &mut Context, a: &Function, b: &Function, bounds: Bounds) -> Mesh {
    let mesh = zeroset::intersect_surfaces(ctx, a, b, bounds).unwrap();
    let vertices = mesh.vertices().chunks(4).zip(mesh.points().unwrap().chunks(3)).zip(mesh.vertex_flags());
    for ((at, own), _) in vertices.filter(|(_, flags)| *flags & Mesh::UNPROVEN == 0).step_by(7) {
        assert!(distance(own, &point(a, &at[..2])) < 1e-11 && distance(own, &point(b, &at[2..])) < 1e-11);
    }
    let mut edges = Vec::from_iter(mesh.edges().iter().map(|&[p, q]| [p.min(q), p.max(q)]));
    edges.sort_unstable();
    assert!(edges.windows(2).all(|pair| pair[0] != pair[1]) && edges.iter().all(|edge| edge[0] != edge[1]));
    mesh
}

fn meet(a: &Function, b: &Function) -> Mesh {
    within(&mut Context::new(), a, b, Bounds::DOMAIN)
}

/// Two graphs, the first over [-1, 1]² and the second over more.
fn graphs(f: &str, g: &str) -> Mesh {
    let ctx = &mut Context::new();
    let [a, b] = [f, g].map(|z| Function::parse(ctx, format!("u; v; {z}"), Some("u,v")).unwrap());
    within(ctx, &a, &b, Bounds::new(&[-1.0, -1.0, -2.0, -2.0], &[1.0, 1.0, 2.0, 2.0]))
}

/// The components, the Euler characteristic, and the half-branches of each singular point.
fn shape(mesh: &Mesh) -> (usize, i32, Vec<i32>) {
    assert!(mesh.is_proven() && mesh.is_whole());
    let singular =
        mesh.vertex_flags().iter().zip(mesh.half_branches()).filter(|(flags, _)| *flags & Mesh::SINGULAR != 0);
    let mut singular = Vec::from_iter(singular.map(|(_, &count)| count));
    singular.sort_unstable();
    (mesh.component_count(), mesh.euler_characteristic(), singular)
}

fn arcs(count: usize) -> (usize, i32, Vec<i32>) {
    (count, count as i32, Vec::new())
}

fn length(mesh: &Mesh) -> f64 {
    let at = |k: i32| &mesh.points().unwrap()[3 * k as usize..][..3];
    mesh.edges().iter().map(|&[p, q]| distance(at(p), at(q))).sum()
}

fn is_circle(mesh: &Mesh, radii: f64) -> bool {
    (0.995..1.0 + 1e-9).contains(&(length(mesh) / (radii * std::f64::consts::TAU)))
}

#[test]
fn sections_of_quadrics_and_tori_are_their_circles() {
    let cases = [
        (cylinder(1.0, [-1.0, 1.0], STILL), level(0.3, STILL), 1, 1.0),
        (sphere(1.0, STILL), level(0.6, STILL), 1, 0.8),
        // Along a knot, exactly or within rounding; along an edge; and along the seam, which is at both ends.
        (sphere(1.0, STILL), level(0.0, STILL), 1, 1.0),
        (sphere(1.0, &turned), level(0.0, &turned), 1, 1.0),
        (cylinder(1.0, [-1.0, 1.0], STILL), level(1.0, STILL), 1, 1.0),
        (torus(), level(0.0, STILL), 3, 7.0),
        (torus(), plane([0.0; 3], [4.0, 0.0, 0.0], [0.0, 0.0, 4.0], STILL), 3, 3.0),
    ];
    for (a, b, count, radii) in cases {
        for mesh in [meet(&a, &b), meet(&b, &a)] {
            assert!(shape(&mesh) == arcs(count) && is_circle(&mesh, radii));
        }
    }
}

#[test]
fn two_seams_that_cross_leave_lone_points() {
    let mesh = meet(&sphere(1.0, STILL), &cylinder(0.6, [0.0, 2.0], STILL));
    assert!(shape(&mesh) == arcs(3) && is_circle(&mesh, 0.6));
    let ends = mesh.half_branches().iter().zip(mesh.vertex_flags()).filter(|(count, _)| **count < 2);
    assert_eq!(Vec::from_iter(ends.map(|(_, &flags)| flags)), [Mesh::BOUNDARY; 4]);
}

#[test]
fn the_drawing_is_within_the_tolerance_in_space() {
    let (a, b, ctx) = (sphere(1.0, &turned), sphere(1.0, &|[x, y, z]| [x + 1.2, y, z]), &mut Context::new());
    for tolerance in [1e-2, 1e-4] {
        ctx.set_mesh_tolerance(Some(tolerance)).unwrap();
        let mesh = within(ctx, &a, &b, Bounds::DOMAIN);
        let off = |p: Point| (p[0] - 0.6).hypot(p[1].hypot(p[2]) - 0.8);
        for ends in mesh.edges() {
            let middle =
                |all: &[f64], n: usize, v: usize| ends.iter().map(|&k| all[n * k as usize + v] / 2.0).sum::<f64>();
            let at = [0, 1, 2, 3].map(|v| middle(mesh.vertices(), 4, v));
            let chord = [0, 1, 2].map(|c| middle(mesh.points().unwrap(), 3, c));
            assert!([chord, point(&a, &at[..2]), point(&b, &at[2..])].into_iter().all(|p| off(p) <= tolerance));
        }
        assert!(mesh.is_proven() && is_circle(&mesh, 0.8));
    }
}

#[test]
fn a_tiny_loop_between_nearly_tangent_patches_is_found() {
    for (square, radius) in [("1e-12", 1e-6), ("1e-20", 1e-10)] {
        let mesh = graphs(&format!("u*v + u^3 + (u - 0.1)^2 + (v - 0.2)^2 - {square}"), "u*v + u^3");
        assert_eq!(shape(&mesh), (1, 0, Vec::new()));
        assert!(mesh.vertices().chunks(4).all(|at| (distance(&at[..2], &[0.1, 0.2]) / radius - 1.0).abs() < 1e-2));
        assert_eq!(shape(&graphs(&format!("u*v + (u - 0.1)^2 + (v - 0.2)^2 + {square}"), "u*v")), arcs(0));
    }
    // On a knot of a rational surface.
    let cap = meet(&sphere(1.0, STILL), &upright(-1.0 + 5e-13));
    assert!(shape(&cap) == (1, 0, Vec::new()) && (0.9..1.01).contains(&(length(&cap) / std::f64::consts::TAU / 1e-6)));
    // They are 1e-7 apart at most, and bend alike.
    assert_eq!(shape(&graphs("u^2 - v^3/2 + 1e-7(u^2 + v^2 - 0.25)", "u^2 - v^3/2")), (1, 0, Vec::new()));
}

#[test]
fn points_of_contact_have_their_half_branches() {
    assert_eq!(shape(&meet(&sphere(1.0, STILL), &upright(-1.0))), (1, 1, vec![0]));
    assert_eq!(shape(&meet(&sphere(1.0, STILL), &sphere(1.0, &|[x, y, z]| [x, y + 2.0, z]))), (1, 1, vec![0]));
    // Two ellipses, one of whose nodes is on a seam.
    let steinmetz = meet(&cylinder(1.0, [-3.0, 3.0], STILL), &cylinder(1.0, [-3.0, 3.0], ALONG_X));
    assert_eq!(shape(&steinmetz), (1, 1, vec![2, 2, 4]));
    assert_eq!(shape(&meet(&torus(), &upright(-1.0))), (1, -1 + 2, vec![4]));
    // A collapsed edge is an arc of its own, which two meridians join.
    let poles = meet(&sphere(1.0, STILL), &plane([0.0; 3], [3.0, 1.0, 0.0], [0.0, 0.0, 3.0], STILL));
    assert!(shape(&poles) == (1, 0, vec![3; 4]) && is_circle(&poles, 1.0));
    assert_eq!(shape(&graphs("(u^2 - 1/2)^2 - v^2 + u^3", "u^3")), (1, 0, vec![4, 4]));
}

#[test]
fn lines_of_contact_are_arcs() {
    let rod = cylinder(1.0, [-1.0, 1.0], STILL);
    let segments = [(upright(-1.0), 2.0), (cylinder(1.0, [-2.0, 0.5], &|[x, y, z]| [x, y + 2.0, z]), 1.5)];
    for (other, expected) in segments {
        let mesh = meet(&rod, &other);
        assert!(shape(&mesh) == arcs(1) && (length(&mesh) - expected).abs() < 1e-9);
    }
    let ring = meet(&torus(), &level(1.0, STILL));
    assert!(shape(&ring) == arcs(1) && is_circle(&ring, 2.0));
    // Neighbouring faces, which share an edge or a corner and would overlap beyond it.
    let joint = meet(&rod, &cylinder(1.0, [1.0, 2.0], STILL));
    assert!(shape(&joint) == arcs(3) && is_circle(&joint, 1.0));
    assert_eq!(shape(&meet(&level(0.0, STILL), &level(0.0, &|[x, y, z]| [x + 10.0, y + 10.0, z]))), arcs(1));
}

#[test]
fn a_crease_may_be_crossed_followed_or_touched() {
    let (two, grid) =
        ([0.0, 0.0, 1.0, 2.0, 2.0], Vec::from_iter((0..9).map(|k| [(k % 3 - 1) as f64, (k / 3 - 1) as f64])));
    let tent = |steep: f64| {
        spline(
            [1, 1],
            [&two, &two],
            &Vec::from_iter(grid.iter().map(|&[x, y]| [x, y, -x.abs() - steep * y.abs()])),
            None,
        )
    };
    let diamond = meet(&tent(1.0), &level(-0.5, STILL));
    assert!(shape(&diamond) == (1, 0, Vec::new()) && (length(&diamond) - 8f64.sqrt()).abs() < 1e-12);
    assert_eq!(shape(&meet(&tent(1.0), &upright(0.0))), arcs(1));
    assert_eq!(shape(&meet(&tent(0.0), &level(0.0, STILL))), arcs(1));
    assert_eq!(shape(&meet(&tent(1.0), &sphere(1.0, &|[x, y, z]| [z, x, y + 1.0]))), (1, 1, vec![0]));
}

#[test]
fn any_tangency_with_a_graph_is_decided() {
    assert_eq!(shape(&graphs("u^3 - 3u*v^2", "0")), (1, 1, vec![6]));
    assert_eq!(shape(&graphs("u^3 + u*v", "v^2 + u*v")), (1, 1, vec![2]));
    assert_eq!(shape(&graphs("(u^2 + v^2 - 1/2)^2", "0")), (1, 0, Vec::new()));
    assert_eq!(shape(&graphs("u^4 + v^4", "0")), (1, 1, vec![0]));
    // The edge of the plane cuts the line of contact short.
    let ctx = &mut Context::new();
    let a = Function::parse(ctx, "u; v; (u - v)^2", Some("u,v")).unwrap();
    let bounds = Bounds::new(&[-1.0, -1.0, 0.0, 0.0], &[1.0, 1.0, 0.55, 1.0]);
    let mesh = within(ctx, &a, &level(0.0, STILL), bounds);
    assert!(shape(&mesh) == arcs(1) && (length(&mesh) - 1.5 * 2f64.sqrt()).abs() < 1e-9);
}

#[test]
fn an_overlap_is_proven_and_a_rounded_tangency_is_flagged() {
    let rod = cylinder(1.0, [0.0, 1.0], STILL);
    for (a, b) in [
        (level(0.0, STILL), level(0.0, &|[x, y, z]| [0.6 * x - y, x + 0.7 * y, z])),
        (rod, cylinder(1.0, [0.5, 2.0], STILL)),
    ] {
        let mesh = meet(&a, &b);
        assert!(!mesh.is_whole() && !mesh.is_proven());
    }
    let ctx = &mut Context::new();
    ctx.set_effort(0.02).unwrap();
    let mesh =
        within(ctx, &revolved(&SQUARE.map(|[x, y]| [2.0 + x, y]), &turned), &level(1.0, &turned), Bounds::DOMAIN);
    // The top of the tube is the knot v = 1.
    for u in (0..=16).map(|k| k as f64 / 4.0) {
        assert!(mesh.regions().any(|sides| (sides[0]..=sides[4]).contains(&u) && (sides[1]..=sides[5]).contains(&1.0)));
    }
}

/// A graph over [0, 6]² with whole control points, as a B-spline with a double knot if it is split, and as text.
fn any_graph(random: &mut Random, size: i64, shear: f64) -> (Function, String) {
    let heights = [(); 3].map(|()| [(); 3].map(|()| random.between(-size, size) as f64));
    let basis = |name: &str, i: usize| format!("{}*{name}^{i}*(1 - {name})^{}", [1, 2, 1][i], 2 - i);
    let text = Vec::from_iter(
        (0..9).map(|k| format!("({})*{}*{}", heights[k / 3][k % 3], basis("u", k % 3), basis("v", k / 3))),
    );
    let split = |row: [Point; 3], t: f64| {
        let mix = |p: Point, q: Point| [0, 1, 2].map(|c| p[c] + t * (q[c] - p[c]));
        let (left, right) = (mix(row[0], row[1]), mix(row[1], row[2]));
        [row[0], left, mix(left, right), right, row[2]]
    };
    let [s, t] = [(); 2].map(|()| [0.25, 0.5][random.below(2)]);
    let rows = [0, 1, 2]
        .map(|j| split([0, 1, 2].map(|i| [3.0 * i as f64 + shear * heights[j][i], 3.0 * j as f64, heights[j][i]]), s));
    let columns = [0, 1, 2, 3, 4].map(|i| split(rows.map(|row| row[i]), t));
    let knots = [t, s].map(|x| [0.0, 0.0, 0.0, x, x, 1.0, 1.0, 1.0]);
    (spline([2, 2], [&knots[0], &knots[1]], columns.as_flattened(), None), text.join(" + "))
}

#[test]
fn two_graphs_meet_in_the_plane_curve_of_their_difference() {
    let (ctx, mut proven, mut all) = (&mut Context::new(), 0, 0);
    ctx.set_effort(0.05).unwrap();
    seeded(30, |random| {
        let (size, shear) = ([1, 2, 9][random.below(3)], random.between(-1, 1) as f64);
        let ((a, f), (b, g)) = (any_graph(random, size, shear), any_graph(random, size, shear));
        let difference = Function::parse(ctx, format!("{f} - ({g})"), Some("u,v")).unwrap();
        let plane = zeroset::curve(ctx, &difference, Bounds::new(&[0.0; 2], &[1.0; 2])).unwrap();
        let mesh = within(ctx, &a, &b, Bounds::DOMAIN);
        all += 1;
        if mesh.is_proven() {
            let ends =
                |mesh: &Mesh| [0, 1].map(|count| mesh.half_branches().iter().filter(|&&own| own == count).count());
            assert_eq!((shape(&mesh), ends(&mesh)), (shape(&plane), ends(&plane)));
            proven += 1;
        }
    });
    assert!(10 * proven >= 9 * all);
}

#[test]
fn many_spans_are_no_harder_than_few() {
    let wave = |spans: usize| {
        let knots = Vec::from_iter((0..spans + 7).map(|k| (k as f64 - 3.0) / spans as f64));
        let at = |k: usize| [k % (spans + 3), k / (spans + 3)].map(|i| (i as f64 - 1.0) / spans as f64 * 8.0 - 4.0);
        spline(
            [3, 3],
            [&knots, &knots],
            &Vec::from_iter((0..(spans + 3).pow(2)).map(at).map(|[x, y]| [x, y, 0.1 * (x + 2.0 * y).sin()])),
            None,
        )
    };
    let (ctx, rod) = (&mut Context::new(), cylinder(1.0, [-1.0, 1.0], STILL));
    ctx.set_effort(0.05).unwrap();
    for spans in [20, 200] {
        assert_eq!(shape(&within(ctx, &wave(spans), &rod, Bounds::DOMAIN)), arcs(1));
    }
}

#[test]
fn bounds_trim_and_may_be_flat() {
    let (ctx, a, b) = (&mut Context::new(), sphere(1.0, STILL), level(0.6, STILL));
    let half = within(ctx, &a, &b, Bounds::new(&[1.0, 0.0, 0.0, 0.0], &[3.0, 2.0, 1.0, 1.0]));
    assert!(shape(&half) == arcs(1) && is_circle(&half, 0.4));
    let meridian = within(ctx, &a, &b, Bounds::new(&[1.0, 0.0, 0.0, 0.0], &[1.0, 2.0, 1.0, 1.0]));
    assert!(meridian.vertex_count() == 1 && distance(meridian.points().unwrap(), &[0.0, 0.8, 0.6]) < 1e-12);
    let beyond = within(
        ctx,
        &a,
        &plane([0.0, 0.0, 0.6], [0.1, 0.0, 0.0], [0.0, 0.1, 0.0], STILL),
        Bounds::new(&[0.0, 0.0, -9.0, -9.0], &[4.0, 2.0, 9.0, 9.0]),
    );
    assert!(shape(&beyond) == arcs(1) && is_circle(&beyond, 0.8));
    assert!(
        half.obj(ctx, "")
            .unwrap()
            .lines()
            .filter(|line| line.starts_with("v "))
            .all(|line| line.split(' ').count() == 4)
    );
}

#[test]
fn bad_input_names_its_cause_and_limits_hold() {
    let (ctx, b) = (&mut Context::new(), level(0.0, STILL));
    let corners = Vec::from_iter((0..8).map(|k| [(k % 4) as f64, (k / 4) as f64, 0.0]));
    let cases = [
        (Function::parse(ctx, "u; v; u*v", None).unwrap(), "needs a finite box"),
        (Function::parse(ctx, "u; v; sin(u)", None).unwrap(), "approximate any other"),
        (Function::parse(ctx, "t; t; t", None).unwrap(), "must be a surface in space"),
        (
            spline([1, 1], [&[0.0, 0.0, 1.0, 1.0, 2.0, 2.0], &[0.0, 0.0, 1.0, 1.0]], &corners, None),
            "may jump at the knot 1.0",
        ),
    ];
    for (a, cause) in cases {
        let Err(Error::Argument(message)) = zeroset::intersect_surfaces(ctx, &a, &b, Bounds::DOMAIN) else {
            panic!("{cause}")
        };
        assert!(message.contains(cause), "{message}");
    }
    assert_limit(zeroset::intersect_surfaces(ctx, &sphere(1e200, STILL), &b, Bounds::DOMAIN), "size of a surface");
    ctx.set_time_limit(Some(Duration::from_micros(100)));
    assert_limit(zeroset::intersect_surfaces(ctx, &torus(), &b, Bounds::DOMAIN), "time");
}

fn of_texts(a: &str, b: &str, lo: [f64; 4], hi: [f64; 4]) -> Mesh {
    let ctx = &mut Context::new();
    let [a, b] = [a, b].map(|text| Function::parse(ctx, text, Some("u,v")).unwrap());
    within(ctx, &a, &b, Bounds::new(&lo, &hi))
}

#[test]
fn a_line_of_contact_may_leave_a_surface_and_come_back() {
    let mesh = of_texts("u; v; v^2", "u; v - (u - 0.95)(u - 0.996); 0", [0.65, -1.0, -0.5, 0.0], [2.0, 1.0, 1.0, 0.25]);
    assert!(shape(&mesh) == arcs(2) && (length(&mesh) - 0.304).abs() < 1e-9);
}

#[test]
fn a_shared_edge_that_is_tangent_only_in_places_is_drawn_once() {
    for a in ["u; v; 2v(u - 0.1)^5 + v^2", "u; v; v(u - 0.3)^3 - 4v^2"] {
        let mesh = of_texts(a, "u; -v; 0", [0.0, 0.0, -1.0, 0.0], [1.0, 1.0, 2.0, 1.0]);
        assert!(matches!(shape(&mesh), (1, 1, _)) && (length(&mesh) - 1.0).abs() < 1e-9);
    }
    let (knots, row) = ([0.0, 0.0, 1.0, 2.0, 3.0, 4.0, 4.0], |y: f64| (0..5).map(move |x| [x as f64, y, 0.0]));
    let [a, b] = [1.0, -1.0]
        .map(|y| spline([1, 1], [&knots, &[0.0, 0.0, 1.0, 1.0]], &Vec::from_iter(row(0.0).chain(row(y))), None));
    assert_eq!(shape(&meet(&a, &b)), arcs(1));
}

#[test]
fn a_surface_that_is_one_point_sets_no_tolerance() {
    let mesh = of_texts("u*v; v; v", "u; v; u/3", [0.0, 0.0, -1.0, -1.0], [1.0, 0.0, 1.0, 1.0]);
    assert!(shape(&mesh) == arcs(1) && mesh.vertex_count() < 100);
}

#[test]
fn surfaces_that_only_graze_get_the_work_that_they_need() {
    let ctx = &mut Context::new();
    ctx.set_effort(0.1).unwrap();
    let mesh =
        within(ctx, &sphere(1.0, STILL), &sphere(1.0, &|[x, y, z]| [x + 0.006, y + 0.012, z + 0.018]), Bounds::DOMAIN);
    assert!(mesh.is_proven() && is_circle(&mesh, (1.0 - 0.000504f64 / 4.0).sqrt()));
}
