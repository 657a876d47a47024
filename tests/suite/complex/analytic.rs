//! Expressions and callbacks.

use std::f64::consts::PI;

use num_complex::Complex64;
use zeroset::{BlackBox, Bounds, Context, Error, Function, Kind, Roots};

use super::{in_box, in_plane};
use crate::random::seeded;

fn assert_roots(roots: &Roots, wanted: &[([f64; 2], i32)], tolerance: f64) {
    assert!(roots.is_proven() && roots.len() == wanted.len(), "{:?} {:?}", roots.points(), roots.kinds());
    for (z, m) in wanted {
        let is_it = |k: &usize| (0..2).all(|v| (roots.points()[2 * k + v] - z[v]).abs() <= tolerance);
        assert_eq!(
            (0..roots.len()).find(is_it).map(|k| roots.multiplicities()[k]),
            Some(*m),
            "{z:?} in {:?}",
            roots.points()
        );
    }
}

fn check(text: &str, radius: f64, wanted: &[([f64; 2], i32)]) {
    assert_roots(&in_box(text, [-radius; 2], [radius; 2]).unwrap(), wanted, 1e-13);
}

#[test]
fn each_function_takes_a_planted_value_at_the_planted_point() {
    seeded(60, |random| {
        let name = ["exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan"]
            [random.below(12)];
        let z = [(); 2].map(|()| 0.5 + random.uniform() / 4.0);
        let text = format!("{name}(z) - {name}({} + {}i)", z[0], z[1]);
        let roots = in_box(&text, [0.1; 2], [0.9; 2]).unwrap();
        assert_roots(&roots, &[(z, 1)], 1e-13);
        assert!((0..2).all(|v| roots.lower()[v] <= z[v].next_up() && z[v].next_down() <= roots.upper()[v]));
        // Digits come from the real and imaginary parts, which are separate code.
        assert_eq!(roots.decimal(&mut Context::new(), 0, 1, 30).unwrap().parse(), Ok(z[1]), "{text}");
    });
}

#[test]
fn all_branches_of_a_logarithm_are_found() {
    seeded(30, |random| {
        let (w, lo) = ([random.uniform(), 3.0 * random.uniform()], 40.0 * random.uniform() - 40.0);
        let hi = lo + 60.0 * random.uniform().abs();
        let branches = (-20..20).map(|k| ([w[0], w[1] + 2.0 * PI * f64::from(k)], 1));
        let wanted = Vec::from_iter(branches.filter(|(z, _)| lo < z[1] && z[1] < hi));
        let roots = in_box(&format!("exp(z) - exp({} + ({})*i)", w[0], w[1]), [-2.0, lo], [3.0, hi]).unwrap();
        assert_roots(&roots, &wanted, 1e-12);
    });
}

#[test]
fn a_pole_is_no_root_and_takes_none_away() {
    check("tan(z)", 4.0, &[([-PI, 0.0], 1), ([0.0, 0.0], 1), ([PI, 0.0], 1)]);
    check("sin(z)/z", 4.0, &[([-PI, 0.0], 1), ([PI, 0.0], 1)]);
    check("tan(z) - z", 4.0, &[([0.0, 0.0], 3)]);
    check("(z - 1)/(z - 1 - 1e-30i)", 4.0, &[([1.0, 0.0], 1)]);
    check("z (z - i)/sin(z)", 4.0, &[([0.0, 1.0], 1)]);
    assert_roots(&in_plane("(z^3 + z)/(z^2 + 1)"), &[([0.0, 0.0], 1)], 0.0);
    assert_roots(&in_plane("(z^2 + 1)/(z - i)"), &[([0.0, -1.0], 1)], 0.0);
}

#[test]
fn what_is_not_analytic_is_refused_by_name() {
    let cases = [
        ("log(z) - 1", "branch cut"),
        ("sqrt(z^2 + 1)^2", "branch cut"),
        ("log(exp(4z))", "branch cut"),
        ("z^0.3 - i", "branch cut"),
        ("exp(1/z) - 2", "essential singularity"),
        ("abs(z)^2 - 1", "not analytic"),
        ("z - atan(i)", "constant"),
    ];
    for (text, name) in cases {
        let refusal = in_box(text, [-2.0; 2], [2.0; 2]);
        assert!(matches!(&refusal, Err(Error::Argument(cause)) if cause.contains(name)), "{text}: {refusal:?}");
    }
    assert_roots(&in_box("log(z)", [1e-300, -1.0], [2.0, 1.0]).unwrap(), &[([1.0, 0.0], 1)], 1e-15);
}

#[test]
fn multiple_roots_are_proven_where_they_are_special_and_counted_where_not() {
    check("z^2 (1 - cos(z))", 1.0, &[([0.0, 0.0], 4)]);
    check("(exp(z) - 2)^3", 1.0, &[([2f64.ln(), 0.0], 3)]);
    let close = in_box("exp(z) - e z + 1e-60", [0.0, -1.0], [2.0, 1.0]).unwrap();
    assert!(close.is_proven() && close.len() == 2 && close.upper()[1].min(close.upper()[3]) < 0.0);
    let cluster = in_box("cos(z)^2 - 2z cos(z) + z^2", [0.0, -1.0], [2.0, 1.0]).unwrap();
    assert_eq!((cluster.kinds(), cluster.multiplicities()), (&[Kind::Exists][..], &[2][..]));
    assert!((cluster.points()[0] - 0.739_085_133_215_160_7).abs() < 1e-15);
    assert_eq!(in_box("sin(z)^2 + cos(z)^2 - 1", [0.0; 2], [1.0; 2]).unwrap().kinds(), [Kind::Undecided]);
}

#[test]
fn the_box_is_closed() {
    assert_roots(&in_box("sin(z)", [0.0; 2], [4.0, 1.0]).unwrap(), &[([0.0, 0.0], 1), ([PI, 0.0], 1)], 1e-15);
    assert_roots(&in_box("cos(z) - z", [0.0; 2], [1.0, 0.0]).unwrap(), &[([0.739_085_133_215_160_7, 0.0], 1)], 1e-15);
    assert_roots(&in_box("sin(pi z)", [3e11, -1.0], [3e11 + 0.5, 1.0]).unwrap(), &[([3e11, 0.0], 1)], 0.0);
    assert!(in_box("sin(z)", [1.0, 0.0], [PI, 1.0]).unwrap().is_empty());
}

#[test]
fn a_callback_is_proven_by_what_is_stated() {
    let (ctx, square) = (&mut Context::new(), Bounds::new(&[-2.0; 2], &[2.0; 2]));
    let source = |f: fn(Complex64) -> Complex64| {
        BlackBox::new(2, 2, move |z, w| {
            let value = f(Complex64::new(z[0], z[1]));
            (w.copy_from_slice(&[value.re, value.im]), true).1
        })
    };
    let mut solve = |source| zeroset::complex_roots(ctx, &Function::from_complex_callback(source).unwrap(), square);
    let wanted = [([0.0, -1.0], 1), ([0.0, 1.0], 1)];
    assert_roots(&solve(source(|z| z * z + 1.0).with_lipschitz(&[8.0; 2])).unwrap(), &wanted, 1e-11);
    assert_roots(&solve(source(|z| z * z + 1.0).with_curvature(&[2.0; 2])).unwrap(), &wanted, 1e-11);
    let double = solve(source(|z| z * z).with_curvature(&[2.0; 2])).unwrap();
    assert_eq!((double.kinds(), double.multiplicities()), (&[Kind::Exists][..], &[2][..]));
    let guess = solve(source(|z| z * z + 1.0)).unwrap();
    assert!(!guess.is_proven() && guess.len() == 2);
    assert!(
        matches!(solve(source(|z| z.conj()).with_lipschitz(&[1.0; 2])), Err(Error::Argument(cause)) if cause.contains("not analytic"))
    );
}
