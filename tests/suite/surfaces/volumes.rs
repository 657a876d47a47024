//! Surfaces of expressions and splines, with known geometry.

use std::f64::consts::PI;

use zeroset::{Bounds, Context, Function, Mesh};

type Point = [f64; 3];

const SPHERE: &str = "(x^2 + y^2 + z^2 - 1)";

fn parse(text: &str) -> Function {
    Function::parse(&mut Context::new(), text, Some("x, y, z")).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// With little effort, so that what must be flagged is given up soon.
fn context(tolerance: f64) -> Context {
    let mut ctx = Context::new();
    ctx.set_mesh_tolerance(Some(tolerance)).unwrap();
    ctx.set_effort(0.02).unwrap();
    ctx
}

fn in_cube(f: &Function, [lo, hi]: [f64; 2], tolerance: f64) -> Mesh {
    zeroset::surface(&mut context(tolerance), f, Bounds::new(&[lo; 3], &[hi; 3])).unwrap()
}

fn mesh(text: &str) -> Mesh {
    in_cube(&parse(text), [-2.0, 2.0], 0.15)
}

/// The components and the Euler characteristic of a mesh that is proven.
#[track_caller]
fn shape(mesh: &Mesh) -> (usize, i32) {
    assert!(mesh.is_proven() && mesh.is_whole());
    (mesh.component_count(), mesh.euler_characteristic())
}

fn points(mesh: &Mesh) -> impl Iterator<Item = Point> {
    mesh.vertices().chunks(3).map(|x| [x[0], x[1], x[2]])
}

fn length(x: Point) -> f64 {
    x.iter().map(|x| x * x).sum::<f64>().sqrt()
}

/// The middle of each proven triangle, and its normal times twice its area.
fn facets(mesh: &Mesh) -> Vec<[Point; 2]> {
    let all = Vec::from_iter(points(mesh));
    let is_proven = |t: &&[i32; 3]| t.iter().all(|&v| mesh.vertex_flags()[v as usize] & Mesh::UNPROVEN == 0);
    let facet = |triangle: &[i32; 3]| {
        let [a, b, c] = triangle.map(|v| all[v as usize]);
        let cross = |i: usize, j: usize| (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
        [[0, 1, 2].map(|v| (a[v] + b[v] + c[v]) / 3.0), [cross(1, 2), cross(2, 0), cross(0, 1)]]
    };
    mesh.triangles().iter().filter(is_proven).map(facet).collect()
}

/// That which the chosen triangles enclose. It is positive if they face outward.
fn volume(mesh: &Mesh, is_chosen: impl Fn(Point) -> bool) -> f64 {
    facets(mesh)
        .iter()
        .filter(|[x, _]| is_chosen(*x))
        .map(|[x, n]| (0..3).map(|v| x[v] * n[v] / 6.0).sum::<f64>())
        .sum()
}

fn nodes(mesh: &Mesh) -> Vec<Point> {
    assert!(mesh.is_proven());
    points(mesh).zip(mesh.vertex_flags()).filter(|(_, flags)| *flags & Mesh::SINGULAR != 0).map(|(x, _)| x).collect()
}

fn is_flagged(mesh: &Mesh, x: Point) -> bool {
    !mesh.is_proven() && mesh.regions().any(|region| (0..3).all(|v| region[v] <= x[v] && x[v] <= region[3 + v]))
}

#[test]
fn a_gyroid_is_proven_with_a_zero_at_a_corner_too() {
    let f = parse("sin(x)*cos(y) + sin(y)*cos(z) + sin(z)*cos(x)");
    let (centred, cornered) = (in_cube(&f, [-3.0, 3.1], 0.3), in_cube(&f, [0.0, 2.0], 0.1));
    assert!(shape(&centred).1 < 0 && cornered.is_proven());
    assert!(points(&cornered).any(|x| x == [0.0; 3]));
    for [x, y, z] in points(&centred).chain(points(&cornered)) {
        assert!((x.sin() * y.cos() + y.sin() * z.cos() + z.sin() * x.cos()).abs() < 1e-11);
    }
}

#[test]
fn a_torus_is_within_the_tolerance_of_its_distance_function() {
    let torus = in_cube(&parse("sqrt((sqrt(x^2 + y^2) - 1)^2 + z^2) - 0.4"), [-2.0, 2.0], 0.05);
    let distance = |[x, y, z]: Point| ((x.hypot(y) - 1.0).hypot(z) - 0.4).abs();
    assert_eq!(shape(&torus), (1, 0));
    assert!(points(&torus).all(|x| distance(x) < 1e-11) && facets(&torus).iter().all(|[x, _]| distance(*x) < 0.05));
    assert!((volume(&torus, |_| true) / (2.0 * PI * PI * 0.16) - 1.0).abs() < 0.1);
}

#[test]
fn metaballs_merge_at_the_level_of_their_saddle() {
    // The value between them is 2/e = 0.735758882.
    let balls = |level| mesh(&format!("exp(-(x - 1)^2 - y^2 - z^2) + exp(-(x + 1)^2 - y^2 - z^2) - {level}"));
    assert_eq!(["0.73575", "0.73576"].map(|level| shape(&balls(level))), [(1, 2), (2, 4)]);
    assert_eq!((shape(&balls("2*exp(-1)")), nodes(&balls("2*exp(-1)"))), ((1, 3), vec![[0.0; 3]]));
}

#[test]
fn kinks_are_proven_where_the_function_is_monotone_across_them() {
    let octahedron = mesh("abs(x) + abs(y) + abs(z) - 1");
    assert_eq!(shape(&octahedron), (1, 2));
    assert!((volume(&octahedron, |_| true) - 4.0 / 3.0).abs() < 0.1);
    for both in ["min", "max"] {
        assert_eq!(shape(&mesh(&format!("{both}((x - 0.4)^2 + y^2 + z^2, (x + 0.4)^2 + y^2 + z^2) - 1"))), (1, 2));
    }
    assert_eq!(shape(&mesh("sqrt(x^2 + y^2) - z - 0.5")), (1, 1));
    // No axis crosses both faces at an edge of a cube.
    assert!(is_flagged(&mesh("max(abs(x), max(abs(y), abs(z))) - 1"), [1.0, 1.0, 0.0]));
}

#[test]
fn there_is_no_zero_where_a_function_is_undefined() {
    assert_eq!(shape(&mesh("log(x) + y/4 + sin(z)/4")), (1, 1));
    assert_eq!(shape(&mesh(&format!("{SPHERE}*log(3 - x)/log(3 - x) + 0*sqrt(x - 1.5)"))), (0, 0));
    let half = mesh(&format!("{SPHERE} + 0*sqrt(x)"));
    assert!(is_flagged(&half, [0.0, 1.0, 0.0]) && facets(&half).iter().all(|[x, _]| x[0] > 0.0));
}

#[test]
fn a_pole_is_no_zero() {
    assert_eq!(shape(&mesh("1/x - 1")), (1, 1));
    assert_eq!(shape(&mesh("1/(x^2 + y^2 + z^2 - 1) - 1")), (1, 2));
    assert_eq!(shape(&mesh("tan(x) - y/3")), (1, 1));
    // The plane has a gap along the pole, and faces the other way beyond it.
    let plane = mesh("z/y");
    assert!(is_flagged(&plane, [0.0; 3]) && facets(&plane).len() > 10);
    assert!(facets(&plane).iter().all(|[x, normal]| x[1] * normal[2] >= 0.0));
}

#[test]
fn tiny_and_nested_components_are_found() {
    assert_eq!(shape(&mesh("3 - cos(x - 0.3) - cos(y) - cos(z) - 1e-20")), (1, 2));
    assert_eq!(shape(&mesh("3 - cos(x - 0.3) - cos(y) - cos(z) + 1e-20")), (0, 0));
    assert_eq!(shape(&mesh("cos(3*(x^2 + y^2 + z^2)) - (x^2 + y^2 + z^2)/3")), (3, 6));
    assert_eq!(nodes(&mesh("3 - cos(x) - cos(y) - cos(z)")), [[0.0; 3]]);
}

#[test]
fn an_expression_that_is_zero_is_not_whole() {
    assert!(!mesh("sin(x) - sin(x)").is_whole() && !mesh("0*sqrt(x)").is_whole());
    assert_eq!(shape(&mesh("0*sqrt(x - 3)")), (0, 0));
}

#[test]
fn triangles_face_the_positive_side_of_the_given_function() {
    let (ball, outer) = ("(exp(x^2 + y^2 + z^2) - 2)", "(cosh(x) + cosh(y) + cosh(z) - 4.5)");
    let is_inner = |x: Point| length(x) < 1.2;
    let cases = [
        (ball.to_string(), 1.0),
        (format!("-{ball}"), -1.0),
        (format!("-2*{ball}^3"), -1.0),
        (format!("{ball}/(x - 3)"), -1.0),
        (format!("{ball}*abs({ball})*(sin(x) - 2)"), -1.0),
        (format!("{ball}*{outer}^2"), 1.0),
        (format!("{ball}*{outer}"), -1.0),
        (format!("{ball}/{outer}"), -1.0),
        (format!("atan(-{SPHERE})*exp(x)"), -1.0),
        (format!("{SPHERE}/(x - 3)"), -1.0),
        (format!("log(2 - {SPHERE}/20)*{SPHERE}*(3 - pi)"), -1.0),
    ];
    for (text, sign) in cases {
        let mesh = in_cube(&parse(&text), [-2.0, 2.0], 0.3);
        assert!(mesh.is_proven() && sign * volume(&mesh, is_inner) > 1.5, "{text}");
        for (x, normal) in points(&mesh).zip(mesh.normals().unwrap().chunks(3)).filter(|(x, _)| is_inner(*x)) {
            assert!(sign * (0..3).map(|v| x[v] * normal[v]).sum::<f64>() > 0.99 * length(x), "{text}");
        }
    }
    assert!(volume(&mesh(&format!("{ball}^2*-{outer}")), |x| !is_inner(x)) < -10.0);
}

/// A spline on `[-2, 2]³` with so many equal spans, whose control values are samples at its Greville points.
fn sampled(degree: usize, spans: usize, f: impl Fn(Point) -> f64, weight: Option<fn(Point) -> f64>) -> Function {
    let knot = |k: usize| 4.0 * (k.clamp(degree, degree + spans) - degree) as f64 / spans as f64 - 2.0;
    let (knots, n) = (Vec::from_iter((0..=spans + 2 * degree).map(knot)), spans + degree);
    let place = |i: usize| knots[i + 1..=i + degree].iter().sum::<f64>() / degree as f64;
    let places = || (0..n * n * n).map(|k| [k % n, k / n % n, k / n / n].map(place));
    let (points, weights) =
        (Vec::from_iter(places().map(f)), weight.map(|weight| Vec::from_iter(places().map(weight))));
    Function::from_bspline(&mut Context::new(), &[degree; 3], 1, &[&knots[..]; 3], &points, weights.as_deref()).unwrap()
}

fn torus([x, y, z]: Point) -> f64 {
    (x.hypot(y) - 1.1).hypot(z) - 0.5
}

#[test]
fn splines_of_each_degree_and_nurbs_are_proven() {
    let weight: fn(Point) -> f64 = |[x, y, z]| 1.5 + (x + 2.0 * y - z).sin();
    for (degree, spans, weight) in [(1, 13, None), (1, 64, None), (2, 12, None), (3, 16, None), (2, 12, Some(weight))] {
        let f = sampled(degree, spans, torus, weight);
        let mesh = in_cube(&f, [-2.0, 2.0], 0.15);
        assert!(shape(&mesh) == (1, 0) && volume(&mesh, |_| true) > 3.0);
        assert!(points(&mesh).step_by(50).all(|x| f.eval(&mut Context::new(), &x).unwrap()[0].abs() < 1e-11));
    }
    let sphere = sampled(3, 5, |x| 1.5 - length(x), None);
    assert!(volume(&in_cube(&sphere, [-2.0, 2.0], 0.15), |_| true) < -5.0);
    // Slivers of cells at both ends, and a box within one cell.
    assert_eq!(shape(&in_cube(&sphere, [0.4f64 - 1e-15, 1.2 + 1e-15], 0.15)), (1, 1));
    assert_eq!(shape(&in_cube(&sphere, [0.5, 1.1], 0.15)), (1, 1));
}

/// A spline of degree 1 in `x` and `z` that ignores `y`, from its values at `z = 0` and `z = 1`.
fn profile(knots: &[f64], below: &[f64], above: &[f64]) -> Mesh {
    let knots: [&[f64]; 3] = [knots, &[0.0, 1.0], &[0.0, 0.0, 1.0, 1.0]];
    let f = Function::from_bspline(&mut Context::new(), &[1, 0, 1], 1, &knots, &[below, above].concat(), None).unwrap();
    zeroset::surface(&mut context(0.1), &f, Bounds::DOMAIN).unwrap()
}

#[test]
fn only_a_true_jump_in_the_surface_is_flagged() {
    let knots = [0.0, 0.0, 0.5, 0.5, 1.0, 1.0];
    assert_eq!(shape(&profile(&knots, &[-1.0, -2.0, -2.0, -1.0], &[1.0; 4])), (1, 1));
    assert_eq!(shape(&profile(&knots, &[-1.0, -1.0, 1.0, 1.0], &[-1.0, -1.0, 1.0, 1.0])), (0, 0));
    assert_eq!(shape(&profile(&knots, &[1.0, -1.0, 1.0, -1.0], &[1.0, -1.0, 1.0, -1.0])), (2, 2));
    let torn = profile(&knots, &[-1.0, -1.0, -3.0, -3.0], &[1.0; 4]);
    assert!(is_flagged(&torn, [0.5, 0.3, 0.5]) && is_flagged(&torn, [0.5, 0.3, 0.75]));
    assert!(!is_flagged(&torn, [0.5, 0.3, 0.625]));
}

#[test]
fn a_spline_that_vanishes_on_a_cell_is_not_whole() {
    let (knots, values) = ([0.0, 0.0, 0.25, 0.5, 1.0, 1.0], [0.0, 0.0, 1.0, -1.0]);
    let mesh = profile(&knots, &values, &values);
    assert!(!mesh.is_whole() && is_flagged(&mesh, [0.1, 0.5, 0.5]));
    assert!(!facets(&mesh).is_empty() && facets(&mesh).iter().all(|[x, _]| (x[0] - 0.75).abs() < 1e-12));
    assert!(!profile(&knots, &[0.0; 4], &[0.0; 4]).is_whole());
}

#[test]
fn a_node_of_a_spline_is_proven_inside_a_cell() {
    // The blossom of t² on these knots, so that the spline is x² + y² − z²/2 unless its first value is changed.
    let (knots, squares) = ([-1.0, -1.0, -1.0, 0.5, 1.0, 1.0, 1.0], [1.0, -0.5, 0.5, 1.0]);
    let cone = |change: f64| {
        let mut points = Vec::from_iter((0..64).map(|k| squares[k % 4] + squares[k / 4 % 4] - squares[k / 16] / 2.0));
        points[63] += change;
        let f = Function::from_bspline(&mut Context::new(), &[2; 3], 1, &[&knots[..]; 3], &points, None).unwrap();
        in_cube(&f, [-1.0, 1.0], 0.2)
    };
    assert_eq!(
        [0.0, 0.25].map(|change| (shape(&cone(change)), nodes(&cone(change)))),
        [0; 2].map(|_| ((1, 1), vec![[0.0; 3]]))
    );
}

#[test]
fn threads_change_no_bit() {
    for f in [parse("-(cos(2*x) + cos(2*y) + cos(2*z) - 0.3)^3"), sampled(2, 9, torus, None)] {
        let [one, two] = [1, 2].map(|threads| {
            let mut ctx = context(0.2);
            ctx.set_threads(threads);
            zeroset::surface(&mut ctx, &f, Bounds::new(&[-2.0; 3], &[2.0; 3])).unwrap()
        });
        assert!(one.is_proven() && one.triangles() == two.triangles());
        assert!(one.vertices() == two.vertices() && one.normals() == two.normals());
    }
}

#[test]
fn values_beyond_doubles_do_no_harm() {
    for (power, size) in [("1e360", 1e60), ("1e-360", 1e-60)] {
        let f = parse(&format!("x^6 + y^6 + z^6 - pi*{power}"));
        assert_eq!(shape(&in_cube(&f, [-2.0 * size, 2.0 * size], 0.4 * size)), (1, 2));
    }
    for size in [1e-310, 1e307] {
        assert_eq!(shape(&in_cube(&sampled(2, 8, |x| size * torus(x), None), [-2.0, 2.0], 0.3)), (1, 0));
    }
}

#[test]
fn a_sheet_faces_the_right_way_however_near_a_double_one_is() {
    let f = parse("(x^2 + y^2 + z^2 - 1e-30)*(x^2 + y^2 + z^2 - 4e-30)^2");
    let mesh = in_cube(&f, [-1e-12, 1e-12], 2e-13);
    assert!(shape(&mesh) == (2, 4) && volume(&mesh, |x| length(x) < 1.1e-15) > 0.0);
}

#[test]
fn a_side_that_is_lost_in_rounding_takes_more_bits_or_is_flagged() {
    let ball = |factor| mesh(&format!("-log(1 + {factor}*(exp(x^2 + y^2 + z^2) - 2))"));
    let (faint, lost) = (ball("1e-100"), ball("1e-5000"));
    assert!(faint.is_proven() && volume(&faint, |_| true) < -1.5);
    assert!(is_flagged(&lost, [0.8, 0.0, 0.0]));
}

#[test]
fn a_box_of_two_subnormal_numbers_is_not_cut() {
    assert!(!in_cube(&parse("sqrt(x*y - z^2) + x - y"), [5e-324, 1e-323], 1.0).is_proven());
}

#[test]
fn sheets_are_told_apart_in_a_thin_box() {
    let (mut ctx, bounds) = (context(0.1), Bounds::new(&[-1.0, -1.0, -1e-30], &[1.0, 1.0, 1e-30]));
    ctx.set_effort(1.0).unwrap();
    let mesh = zeroset::surface(&mut ctx, &parse("sin(z)*(z - 4e-31)^2"), bounds).unwrap();
    assert_eq!(shape(&mesh), (2, 2));
    assert!(facets(&mesh).iter().all(|[x, normal]| x[2] > 2e-31 || normal[2] >= 0.0));
}

#[test]
fn the_nodes_of_an_expression_are_proven_at_special_points() {
    let (f, bounds) = (parse("cos(x) + cos(y) + cos(z) - 1"), [-4.0, 4.1]);
    let found = nodes(&in_cube(&f, bounds, 0.2));
    assert!(found.len() == 6 && found.iter().all(|&x| (length(x) - PI).abs() < 1e-12));
    // An octahedral cell with a cap beyond each node.
    assert_eq!(shape(&in_cube(&f, bounds, 0.2)), (1, 2));
    for (miss, expected) in [("+ 1e-20", (1, -4)), ("- 1e-20", (7, 8))] {
        assert_eq!(shape(&in_cube(&parse(&format!("cos(x) + cos(y) + cos(z) - 1 {miss}")), bounds, 0.2)), expected);
    }
}

#[test]
fn another_singular_point_of_an_expression_gets_a_few_regions() {
    let cusp = mesh("cos(x) + cos(y) - 2 + z^3");
    assert!(is_flagged(&cusp, [0.0; 3]) && cusp.regions().count() < 50);
}
