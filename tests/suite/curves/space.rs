//! Polynomial curves in three and four variables.

use zeroset::{Bounds, Mesh};

use super::*;
use crate::random::seeded;

#[test]
fn a_plane_curve_lifted_to_a_surface_keeps_its_invariants() {
    seeded(12, |random| {
        let (text, [lo, hi]) = (degenerate(random, 2), random_box(random, 2));
        let wanted = invariants(&curve(&with(&text, "x", "y"), &lo, &hi));
        let [a, b] = [(); 2].map(|()| random.between(-1, 1));
        // With a square, the two surfaces touch all along the curve.
        let text = format!("(Z - {a}X - {b}X Y)^{} + {text}; {text}", 1 + random.below(2));
        let turn = random.below(3);
        let (mut names, mut lo, mut hi) = (["x", "y", "z"], [lo[0], lo[1], -20.0], [hi[0], hi[1], 20.0]);
        names.rotate_left(turn);
        [&mut lo, &mut hi].into_iter().for_each(|corner| corner.rotate_right(turn));
        let text = with(&text, names[0], names[1]).replace('Z', names[2]);
        assert_eq!(invariants(&curve(&text, &lo, &hi)), wanted, "{text}");
    });
}

#[test]
fn the_euler_characteristics_of_the_halves_of_a_box_add_up() {
    seeded(12, |random| {
        let mut quadric = || {
            let terms = ["x^2", "y^2", "z^2", "x y", "y z", "x", "z", "1"];
            terms
                .map(|term| format!("+ {}{term}", random.between(-1, 1)).replace("11", "1").replace("01", "0"))
                .concat()
        };
        let f = function(&format!("x^2 + {}; y^2 - 2 {}", quadric(), quadric()), 3);
        let ([lo, hi], v) = (random_box(random, 3), random.below(3));
        let (mut above, mut below) = (lo.clone(), hi.clone());
        (above[v], below[v]) = (0.0, 0.0);
        let meshes = [(&lo, &hi), (&lo, &below), (&above, &hi), (&above, &below)]
            .map(|(lo, hi)| mesh_of(&f, Bounds::new(lo, hi)));
        assert!(meshes.iter().all(Mesh::is_proven));
        let [whole, first, second, seam] = meshes.map(|mesh| mesh.euler_characteristic());
        assert_eq!(whole, first + second - seam);
    });
}

#[test]
fn singular_points_are_those_of_the_reduced_curve() {
    let sphere = "x^2 + y^2 + z^2 - 1";
    for (text, wanted) in [
        (format!("{sphere}; x^2 + y^2 - 1"), shape(1, 0, &[])),
        (format!("{sphere}; (x^2 + y^2 - 1) x"), shape(1, -2, &[4, 4])),
        (format!("{sphere}; z^2 - 1e-30"), shape(2, 0, &[])),
        (format!("{sphere}; z - 1"), shape(1, 1, &[0])),
        ("z - (y^2 - x^3)^2; z".into(), shape(1, 1, &[2])),
        // Each surface is singular all along the line.
        ("x^2 + y^2; x^2 + 2y^2".into(), shape(1, 1, &[])),
        ("x^2 - 2; y^2 + z^2 - 1".into(), shape(2, 0, &[])),
        // Lines that touch the box at an edge, and at a corner.
        ("x + y - 4; z".into(), shape(1, 1, &[])),
        ("x + y - 4; z - x".into(), shape(1, 1, &[])),
    ] {
        assert_eq!(invariants(&in_cube(&text, 3, 2.0)), wanted, "{text}");
    }
}

#[test]
fn extreme_points_in_space_are_the_same_on_both_rungs() {
    let r = 0.5f64.sqrt();
    let wanted: [&[f64]; 4] = [&[1.0, 0.0, 0.0], &[-1.0, 0.0, 0.0], &[0.0, r, r], &[0.0, -r, -r]];
    for plane in ["y - z", "(y - z)^2"] {
        assert!(are_at(&in_cube(&format!("x^2 + y^2 + z^2 - 1; {plane}"), 3, 2.0), Mesh::CRITICAL, &wanted));
    }
    let turns = |power: u32| {
        let text = format!("(x + 1)^2 + (z - 1)^2 + (1 - y)^2 - 2; (z^2 - x - 1)^{power}");
        flagged(&curve(&text, &[0.0, -3.0, -1.0], &[3.0, 3.0, 2.0]), Mesh::CRITICAL).count()
    };
    assert_eq!(turns(1), turns(2));
}

#[test]
fn a_shared_surface_is_reported_beside_the_rest() {
    let [lo, hi] = crate::cube(3, 2.0);
    for (shared, is_whole, components) in [
        ("x - 1.5", false, 1),
        ("x - 2", false, 1),
        ("(x - 1.3)^2 + (y - 1.1)^2 + z^2 - 1e-20", false, 1),
        ("(x - 3)^2 + y^2 + z^2 - 1", true, 2),
        ("x - 3", true, 1),
    ] {
        let mesh = mesh_of(&function(&format!("({shared})(x^2 + y^2 - 1); ({shared}) z"), 3), Bounds::new(&lo, &hi));
        assert_eq!(
            (mesh.is_proven(), mesh.is_whole(), mesh.component_count()),
            (true, is_whole, components),
            "{shared}"
        );
    }
    assert!(!mesh_of(&function("0; x", 3), Bounds::new(&lo, &hi)).is_whole());
}

#[test]
fn in_four_variables_what_is_regular_is_proven_and_the_rest_is_flagged() {
    let loops = in_cube("x^2 + y^2 - 1; z^2 + w^2 - 1; x + 2z - y/3", 4, 2.0);
    assert_eq!(invariants(&loops), shape(2, 0, &[]));
    let [lo, hi] = crate::cube(4, 2.0);
    let node = mesh_of(&function("y^2 - x^2 - x^3; 3z - x; 3w - y", 4), Bounds::new(&lo, &hi));
    assert!(!node.is_proven() && flagged(&node, Mesh::UNPROVEN).all(|k| distance(point(&node, k), &[0.0; 4]) < 0.02));
    assert_eq!(node.component_count(), 1);
}
