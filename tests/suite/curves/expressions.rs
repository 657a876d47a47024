//! Curves that are given by expressions.

use std::f64::consts::{FRAC_PI_2, PI};

use zeroset::{Bounds, Mesh};

use super::*;
use crate::random::seeded;

#[test]
fn smooth_curves_are_proven() {
    for (text, n, radius, wanted) in [
        ("cos(x) + cos(y) - 1", 2, 8.0, shape(9, 0, &[])),
        ("(y - sin(x))^2", 2, 4.0, shape(1, 1, &[])),
        ("y - tan(x)", 2, 4.0, shape(3, 3, &[])),
        ("y - 1/x", 2, 4.0, shape(2, 2, &[])),
        ("y - log(x)", 2, 4.0, shape(1, 1, &[])),
        ("abs(x) + abs(y) - 1", 2, 2.0, shape(1, 0, &[])),
        ("y - sin(x)^3", 2, 2.0, shape(1, 1, &[])),
        ("exp(x^2 + y^2) - 1 - 1e-16", 2, 2.0, shape(1, 0, &[])),
        ("x - cos(3z); y - sin(3z)", 3, 2.0, shape(1, 1, &[])),
        ("cos(x) + cos(y) - 1.5; z - 0.5", 3, 2.0, shape(1, 0, &[])),
        // Its numerator is a polynomial, so the cusp is decided.
        ("y^2 - x^3/(5 - x)", 2, 2.0, shape(1, 1, &[2])),
    ] {
        assert_eq!(invariants(&in_cube(text, n, radius)), wanted, "{text}");
    }
    let wave = in_cube("y - sin(x)", 2, 5.0);
    let turns: [&[f64]; 4] = [&[FRAC_PI_2, 1.0], &[-FRAC_PI_2, -1.0], &[1.5 * PI, -1.0], &[-1.5 * PI, 1.0]];
    assert!(are_at(&wave, Mesh::CRITICAL, &turns));
    assert!(wave.vertices().chunks(2).all(|x| (x[0].sin() - x[1]).abs() < 1e-12));
}

#[test]
fn corners_and_flat_boxes() {
    let (through, touching) = ("y - sin(x)", "y + sin(x)");
    assert_eq!(curve(through, &[0.0; 2], &[2.0; 2]).half_branches().iter().filter(|&&count| count == 1).count(), 2);
    assert_eq!(curve(touching, &[0.0; 2], &[2.0; 2]).vertices(), [0.0, 0.0]);
    assert!(are_at(&curve(through, &[1.0, 0.0], &[7.0, 0.0]), Mesh::BOUNDARY, &[&[PI, 0.0], &[2.0 * PI, 0.0]]));
}

#[test]
fn an_exponential_has_the_curve_of_its_exponent() {
    seeded(15, |random| {
        let term = |k: usize| format!("+ {}/1000 x^{} y^{}", random.between(-999, 999), k / 4, k % 4);
        let text: String = (0..16).filter(|k| k / 4 + k % 4 <= 3).map(term).collect();
        let [exact, traced] = [text.clone(), format!("exp({text}) - 1")].map(|text| in_cube(&text, 2, 1.5));
        assert_eq!(invariants(&exact), invariants(&traced), "{text}");
        assert!(are_at(
            &traced,
            Mesh::CRITICAL,
            &Vec::from_iter(flagged(&exact, Mesh::CRITICAL).map(|k| point(&exact, k)))
        ));
    });
}

#[test]
fn what_resists_is_flagged_where_it_is() {
    let [lo, hi] = crate::cube(2, 2.0);
    for (text, place) in [
        ("sin(x)^2 - y^2", [0.0, 0.0]),
        ("sin(x)^3 - y^2", [0.0, 0.0]),
        ("cosh(x) + cosh(y) - 2", [0.0, 0.0]),
        ("y - sqrt(x)", [0.0, 0.0]),
        ("y - 2sin(x + 1)", [FRAC_PI_2 - 1.0, 2.0]),
    ] {
        let mesh = mesh_of(&function(text, 2), Bounds::new(&lo, &hi));
        assert!(!mesh.is_proven() && mesh.vertex_count() < 5000, "{text}: {}", mesh.vertex_count());
        assert!(flagged(&mesh, Mesh::UNPROVEN).all(|k| distance(point(&mesh, k), &place) < 0.05), "{text}");
    }
}

#[test]
fn many_wiggles_below_the_accuracy_do_not_flatten_a_hill() {
    let [lo, hi] = crate::cube(2, 1.0);
    let f = function("y - 1e-16 sin(2000000x) - 5e-11 (1 - x^2)", 2);
    let mesh = zeroset::curve(&mut Context::new(), &f, Bounds::new(&lo, &hi)).unwrap();
    let is_off = |k: usize| (point(&mesh, k)[1] - 5e-11 * (1.0 - point(&mesh, k)[0].powi(2))).abs() > 1e-12;
    assert!(mesh.vertex_count() > 2 && !(0..mesh.vertex_count()).any(is_off));
}
