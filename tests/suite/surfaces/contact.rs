//! Surfaces of expressions and splines that touch their box.

use std::f64::consts::PI;

use super::*;
use crate::random::seeded;

const ABOVE: [Point; 2] = [[-1.0, -1.0, 0.0], [1.0; 3]];
const OCTANT: [Point; 2] = [[0.0; 3], [1.0; 3]];
const SECTION: [Point; 2] = [[-2.0, -2.0, 0.0], [2.0, 2.0, 0.0]];

/// The Euler characteristic of the part of a mesh on the face across an axis.
fn on_face(mesh: &Mesh, axis: usize, level: f64) -> i32 {
    let is_on = |v: &i32| point(mesh, *v as usize)[axis] == level;
    let sides = mesh.triangles().iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let edges = sides.chain(mesh.edges().iter().copied()).filter(|edge| edge.iter().all(is_on));
    let vertices = (0..mesh.vertex_count() as i32).filter(is_on).count();
    let triangles = mesh.triangles().iter().filter(|triangle| triangle.iter().all(is_on)).count();
    (vertices + triangles) as i32 - BTreeSet::from_iter(edges.map(BTreeSet::from)).len() as i32
}

/// The invariants, and the Euler characteristic on the lowest face.
#[track_caller]
fn assert_contacts(cases: &[(&str, [Point; 2], Invariants, i32)]) {
    for &(text, [lo, hi], expected, below) in cases {
        let mesh = meshed(text, lo, hi, COARSE);
        assert!(mesh.is_proven(), "{text}");
        assert_eq!((invariants(&mesh), on_face(&mesh, 2, lo[2])), (expected, below), "{text}");
        assert_eq!(flagged(&mesh, Mesh::SINGULAR).count(), 0, "{text}");
    }
}

#[test]
fn an_expression_may_touch_a_face_at_a_point() {
    let cube = [[-1.0; 3], [1.0; 3]];
    assert_contacts(&[
        ("sqrt(x^2 + y^2 + z^2) - 1", cube, plain(1, 2), 1),
        ("abs(x) + abs(y) + abs(z) - 1", cube, plain(1, 2), 1),
        ("z - sin(x) sin(y)", [[-4.0, -4.0, -1.0], [4.0, 4.0, 1.0]], plain(1, 1), 2),
        ("z - 1 + cosh(x - 1/3) + y^2", ABOVE, plain(1, 1), 1),
        ("z - 1 + cosh(x - 1/3) + y^2 + 1e-20", ABOVE, plain(0, 0), 0),
        ("z + sin(x)^4 + sin(y)^4", ABOVE, plain(1, 1), 1),
        ("z + 1 - exp(x^4 + y^4)", ABOVE, plain(1, 1), 1),
        // Saddles; that of two factors is at no special point.
        ("z + 1 - cosh(x) + y^2", ABOVE, plain(1, 1), 1),
        ("z - (cos(x) - x)(sin(y) - 0.3 - x/9)", ABOVE, plain(1, 1), 1),
    ]);
    let peaks = meshed("z - sin(x) sin(y)", [0.0, 0.0, 1.0], [5.0, 5.0, 2.0], COARSE);
    let mut xs = Vec::from_iter(peaks.vertices().iter().step_by(3).copied());
    xs.sort_by(f64::total_cmp);
    assert!(xs.len() == 2 && (xs[0] - PI / 2.0).abs() < 1e-12 && (xs[1] - 1.5 * PI).abs() < 1e-12);
}

#[test]
fn an_expression_may_touch_a_face_along_a_curve() {
    let torus = "sqrt((sqrt(x^2 + y^2) - 1)^2 + z^2) - 1/2";
    assert_contacts(&[
        ("z - sin(x)", [[-9.0, -9.0, -1.0], [9.0, 9.0, 1.0]], plain(1, 1), 3),
        ("z - cos(x + y)", [[-1.0, -1.0, 1.0], [1.0, 1.0, 2.0]], curved(1, 1, 1), 1),
        ("z - x sin(x)", ABOVE, plain(1, 1), 1),
        ("z + exp(x) - 1 - x", ABOVE, curved(1, 1, 1), 1),
        (torus, [[-1.5, -1.5, -0.5], [1.5, 1.5, 0.5]], plain(1, 0), 0),
        (torus, [[-2.0, -2.0, 0.5], [2.0; 3]], curved(1, 0, 0), 0),
    ]);
}

#[test]
fn an_expression_may_touch_an_edge_or_hold_it_or_a_face() {
    let beside = [[-1.0, 0.0, 0.0], [1.0; 3]];
    assert_contacts(&[
        ("y + z + 1 - cosh(x)", beside, plain(1, 1), 1),
        ("y + z - 1 + cosh(x)", beside, plain(1, 1), 1),
        ("y - z - 1 + cosh(x)", beside, plain(1, 1), 1),
        ("sin(y) - z exp(x)", OCTANT, plain(1, 1), 1),
        ("sin(y) + z exp(x)", OCTANT, curved(1, 1, 1), 1),
        ("z - sin(x) sin(y)", [[0.0; 3], [7.0, 7.0, 2.0]], curved(1, -1, 2), -3),
        ("cos(pi x) + cos(pi y) + cos(pi z)", [[0.0; 3], [1.5; 3]], plain(2, -1), 0),
        ("sin(z) exp(x) + z^2 y/4", ABOVE, plain(1, 1), 1),
    ]);
    for sign in [1.0, -1.0] {
        let face = meshed(&format!("{sign} sin(z) exp(x)"), ABOVE[0], ABOVE[1], COARSE);
        assert!((triangles(&face).map(|t| sign * normal(t)[2]).sum::<f64>() - 8.0).abs() < 1e-9);
    }
}

#[test]
fn a_flat_box_gives_a_section_of_an_expression() {
    let (line, origin) = ([[-2.0, 0.0, 0.0], [2.0, 0.0, 0.0]], [[0.0; 3]; 2]);
    assert_contacts(&[
        ("sqrt(x^2 + y^2 + z^2) - 1", SECTION, curved(1, 0, 0), 0),
        ("z - sin(x) sin(y)", SECTION, curved(1, 1, 1), 1),
        ("z - 1 + cos(4x)", SECTION, curved(3, 3, 3), 3),
        ("sin(z)", SECTION, plain(1, 1), 1),
        ("sin(3x) + y", line, plain(3, 3), 3),
        ("sin(y) + z", line, curved(1, 1, 1), 1),
        ("sin(y) + z + x", origin, plain(1, 1), 1),
        ("cos(y) + z + x", origin, plain(0, 0), 0),
    ]);
}

#[test]
fn a_contact_that_no_special_value_shows_is_flagged() {
    let mesh = meshed("z - (x - sin(x)) y", ABOVE[0], ABOVE[1], COARSE);
    assert!(!mesh.is_proven() && mesh.regions().all(|region| region[0].abs() < 0.3 && region[2] < 0.1));
}

#[test]
fn a_curve_of_contact_is_within_the_tolerance() {
    seeded(6, |random| {
        let ([a, b], r) = ([(); 2].map(|()| random.between(-4, 4)), random.between(2, 9));
        let circle = format!("(sqrt((x - ({a})/16)^2 + (y - ({b})/16)^2) - {r}/16)");
        let (part, [a, b, r]) = (0.002 + 0.02 * random.uniform().abs(), [a, b, r].map(|x| x as f64 / 16.0));
        let (mesh, tolerance) = (meshed(&format!("sinh(z) + {circle}^2"), ABOVE[0], ABOVE[1], part), 3.0 * part);
        assert_eq!(invariants(&mesh), curved(1, 0, 0));
        for [p, q] in mesh.edges().iter().map(|edge| edge.map(|v| minus(point(&mesh, v as usize), [a, b, 0.0]))) {
            assert!((length(p) - r).abs() < 2e-12 && r - to_segment([0.0; 3], p, q) <= tolerance);
        }
    });
}

/// A spline in `x` and `y` with unit spans, plus `z`, for `z` from 0 to 8.
fn terrain(degree: usize, heights: &[Vec<i64>]) -> Function {
    let n = heights.len();
    let knots = Vec::from_iter((0..=n + degree).map(|k| (k.clamp(degree, n) - degree) as f64));
    let points = Vec::from_iter([0, 8].iter().flat_map(|z| heights.iter().flatten().map(move |x| (x + z) as f64)));
    let knots: [&[f64]; 3] = [&knots, &knots, &[0.0, 0.0, 8.0, 8.0]];
    Function::from_bspline(&mut Context::new(), &[degree, degree, 1], 1, &knots, &points, None).unwrap()
}

fn surface_of(f: &Function, bounds: Bounds) -> Mesh {
    let ctx = &mut Context::new();
    ctx.set_mesh_tolerance(Some(0.2)).unwrap();
    let mesh = zeroset::surface(ctx, f, bounds).unwrap();
    assert!(mesh.is_proven() && mesh.is_whole());
    assert_complex(&mesh);
    assert_embedded(&mesh);
    mesh
}

/// The Euler characteristic of the region where a bilinear spline is not positive. It shrinks to the nodes, edges and
/// cells that are in it, and the diagonals whose saddle is.
fn lowland(heights: &[Vec<i64>]) -> i32 {
    let (n, is_in) = (heights.len(), |i: usize, j: usize| i32::from(heights[i][j] <= 0));
    let count = |(i, j): (usize, usize)| {
        let (right, up) = (i + 1 < n && heights[i + 1][j] <= 0, j + 1 < n && heights[i][j + 1] <= 0);
        let cell = (i + 1 < n && j + 1 < n).then(|| {
            let [a, b, c, d] = [heights[i][j], heights[i + 1][j], heights[i][j + 1], heights[i + 1][j + 1]];
            let joins = |[p, q, r, s]: [i64; 4]| p <= 0 && q <= 0 && r > 0 && s > 0 && p * q >= r * s;
            i32::from(a.max(b).max(c).max(d) <= 0) - i32::from(joins([a, d, b, c]) || joins([b, c, a, d]))
        });
        is_in(i, j) * (1 - i32::from(right) - i32::from(up)) + cell.unwrap_or(0)
    };
    (0..n).flat_map(|i| (0..n).map(move |j| (i, j))).map(count).sum()
}

#[test]
fn a_trilinear_spline_with_zeros_on_a_face_has_the_topology_of_its_samples() {
    seeded(12, |random| {
        let heights = Vec::from_iter((0..5).map(|_| Vec::from_iter((0..5).map(|_| random.between(-2, 3) * 2 / 3))));
        let opposite = Vec::from_iter(heights.iter().map(|row| Vec::from_iter(row.iter().map(|x| -x))));
        let (f, zeros) = (terrain(1, &heights), lowland(&heights) + lowland(&opposite) - 1);
        let mesh = surface_of(&f, Bounds::DOMAIN);
        assert_eq!((mesh.euler_characteristic(), on_face(&mesh, 2, 0.0)), (lowland(&heights), zeros), "{heights:?}");
        assert!(mesh.normals().unwrap().chunks(3).all(|normal| normal[2] >= 0.0), "{heights:?}");
        assert_eq!(
            surface_of(&f, Bounds::new(&[0.0; 3], &[4.0, 4.0, 0.0])).euler_characteristic(),
            zeros,
            "{heights:?}"
        );
    });
}

#[test]
fn a_smooth_spline_may_touch_a_face_or_lie_in_it() {
    let euler = |degree, heights: &[Vec<i64>]| {
        let mesh = surface_of(&terrain(degree, heights), Bounds::DOMAIN);
        (mesh.component_count(), mesh.euler_characteristic(), on_face(&mesh, 2, 0.0))
    };
    // The quadratic with these values is 0 in the middle of its second span and at its end, and else above.
    let profile = [2, 3, -1, 3, 1, 0];
    let sums = |sign: i64| Vec::from_iter(profile.map(|a| Vec::from_iter(profile.map(|b| sign * (a + b)))));
    assert_eq!([euler(2, &sums(1)), euler(2, &sums(-1))], [(4, 4, 4), (1, 1, 4)]);
    let ridges = |sign: i64| vec![Vec::from(profile.map(|a| sign * a)); 6];
    assert_eq!([euler(2, &ridges(1)), euler(2, &ridges(-1))], [(2, 2, 2), (1, 1, 2)]);
    // A cubic bump leaves the face around it in the surface.
    let bump = |height: i64| {
        Vec::from_iter((0..9).map(|i| Vec::from_iter((0..9).map(|j| height * i64::from([i, j] == [4, 4])))))
    };
    assert_eq!([euler(3, &bump(3)), euler(3, &bump(-3))], [(1, 0, 0), (1, 1, 0)]);
}
