//! Smooth surfaces, and every way of touching the box.

use std::f64::consts::PI;

use super::*;

#[test]
fn handles_are_counted() {
    assert_all(&[
        (SPHERE, 2.0, plain(1, 2)),
        (TORUS, 2.0, plain(1, 0)),
        ("x^4 - 5x^2 + y^4 - 5y^2 + z^4 - 5z^2 + 11.8", 3.0, plain(1, -8)),
        ("z - x y", 2.0, plain(1, 1)),
        ("x^2 + y^2 + z^2 + 1e-30", 2.0, plain(0, 0)),
        ("3", 2.0, plain(0, 0)),
    ]);
}

#[test]
fn thin_tiny_and_nested_parts_are_kept() {
    assert_all(&[
        ("(x^2 + y^2 + z^2 + 1 - 1e-14)^2 - 4(x^2 + y^2)", 2.0, plain(1, 0)),
        (&format!("{SPHERE}((x - 4/3)^2 + y^2 + z^2 - 1e-16)"), 2.0, plain(2, 4)),
        (&format!("{SPHERE}((x - 1/3)^2 + y^2 + z^2 - 1e-60)"), 2.0, plain(2, 4)),
        (&format!("{SPHERE}^2 - 2e-24"), 2.0, plain(2, 4)),
        ("x^2 + y^2 - z^2/2 - 1e-40", 1.0, plain(1, 0)),
        ("x^2 + y^2 - z^2/2 + 1e-14", 1.0, plain(2, 2)),
    ]);
}

#[test]
fn the_box_may_cut_or_touch() {
    assert_all(&[
        ("x^2 + y^2 + z^2 - 3/2", 1.0, plain(1, -4)),
        ("x^2 + y^2 + z^2 - 2", 1.0, plain(1, -4)),
        ("x^2 + y^2 + z^2 - 5/2", 1.0, plain(8, 8)),
        ("x^2 + y^2 + z^2 - 3", 1.0, plain(8, 8)),
        ("x^4 + y^4 + z^4 - 1", 1.0, plain(1, 2)),
        ("x + y + z - 1", 1.0, plain(1, 1)),
        ("x^2 + y^2 - 1", 1.0, plain(1, 0)),
        ("x^2 + y^2 + (z - 2)^2 - 1", 1.0, plain(1, 1)),
        ("z^2 - 1", 1.0, plain(2, 2)),
        ("x^2 + y^2 - 2", 1.0, curved(4, 4, 4)),
        ("(x^2 + y^2 + (z - 5/4)^2 + 3/16)^2 - (x^2 + y^2)", 1.0, curved(1, 0, 0)),
    ]);
    let inscribed = in_cube(SPHERE, 1.0);
    assert_eq!((invariants(&inscribed), flagged(&inscribed, Mesh::BOUNDARY).count()), (plain(1, 2), 6));
}

#[test]
fn a_flat_box_holds_a_section() {
    let section = |text: &str, lo: Point, hi: Point| invariants(&meshed(text, lo, hi, COARSE));
    assert_eq!(section(TORUS, [-2.0, -2.0, 0.0], [2.0, 2.0, 0.0]), curved(2, 0, 0));
    assert_eq!(section(TORUS, [-2.0, 0.0, 0.0], [2.0, 0.0, 0.0]), plain(4, 4));
    assert_eq!(section("z", [-2.0, -2.0, 0.0], [2.0, 2.0, 0.0]), plain(1, 1));
    assert_eq!(section(SPHERE, [1.0, 0.0, 0.0], [1.0, 0.0, 0.0]), plain(1, 1));
}

#[test]
fn a_zero_function_is_not_isolated() {
    let mesh = in_cube("(x + z) y - x y - y z", 1.0);
    assert!(!mesh.is_whole() && mesh.vertex_count() == 0);
}

#[test]
fn triangles_and_normals_face_the_positive_side() {
    let inner = "(x^2 + y^2 + z^2 - 1/4)";
    // In the smaller box they come from the decomposition.
    for radius in [2.0, 1.0] {
        for (text, outer, within) in [
            (format!("{SPHERE}{inner}"), 1.0, Some(-1.0)),
            (format!("-{SPHERE}^3 {inner}"), -1.0, Some(1.0)),
            (format!("{SPHERE}^2 {inner}"), 0.0, Some(1.0)),
            (format!("-{SPHERE}{inner}^2"), -1.0, None),
        ] {
            let mesh = meshed(&text, [-radius; 3], [radius; 3], 0.03 / radius);
            let of =
                |is_outer: bool| volume(triangles(&mesh).filter(|t| (length(t[0]) > 0.75) == is_outer)) * 0.75 / PI;
            assert!((of(true).abs() - 1.0).abs() < 0.15 && (outer == 0.0 || of(true) * outer > 0.0), "{text}");
            assert!(
                (8.0 * of(false).abs() - 1.0).abs() < 0.3 && within.is_none_or(|sign| of(false) * sign > 0.0),
                "{text}"
            );
            for (k, &normal) in mesh.normals().unwrap().as_chunks::<3>().0.iter().enumerate() {
                let x = point(&mesh, k);
                assert!((dot(normal, x) / length(x) - of(length(x) > 0.75).signum()).abs() < 1e-12, "{text}");
            }
        }
    }
}

#[test]
fn nearly_all_triangles_are_well_shaped() {
    for (text, radius) in [(TORUS, 2.0), (SPHERE, 1.0), ("x y z", 1.0)] {
        let shapes = Vec::from_iter(triangles(&meshed(text, [-radius; 3], [radius; 3], 0.005)).map(shape));
        assert!(shapes.iter().all(|&shape| shape > 1e-4), "{text}");
        assert!(50 * shapes.iter().filter(|&&shape| shape < 0.2).count() < shapes.len(), "{text}");
    }
}

#[test]
fn any_scale_and_place_will_do() {
    for (centre, radius) in [(0.0, 1e-120), (0.0, 1e120), (1048576.0, 1.0)] {
        let text = format!("(x - {centre:e})^2 + y^2 + z^2 - ({radius:e})^2");
        for reach in [2.0 * radius, radius * 1.25] {
            let mesh = meshed(&text, [centre - reach, -reach, 0.0], [centre + reach, reach, reach], COARSE);
            assert_eq!(invariants(&mesh), plain(1, 1), "{text}");
        }
    }
}

#[test]
fn curves_of_contact_with_a_face_keep_their_crossings() {
    let mesh = meshed("z - (x y (x - 1/64))^2", [-1.0, -1.0, 0.0], [1.0, 1.0, 2.0], COARSE);
    for x in [0.0, 1.0 / 64.0] {
        assert!(flagged(&mesh, Mesh::BOUNDARY).any(|k| length(minus(point(&mesh, k), [x, 0.0, 0.0])) < 1e-12));
    }
}

#[test]
fn a_tube_thinner_than_the_tolerance_is_not_crumpled() {
    let mesh = meshed("(x^2 + y^2 + z^2 + 1 - 1e-8)^2 - 4(x^2 + y^2)", [-2.0; 3], [2.0; 3], 0.002);
    let outward = |[x, y, z]: Point| [x - x / x.hypot(y), y - y / x.hypot(y), z];
    let backward = triangles(&mesh).flat_map(|t| t.map(|x| dot(normal(t), outward(x)))).filter(|&cosine| cosine < 0.0);
    assert!(10 * backward.count() < 3 * mesh.triangles().len());
}
