//! Singular points and curves.

use super::*;

#[test]
fn isolated_points_have_their_cones() {
    assert_all(&[
        ("x^2 + y^2 - z^2/2", 1.0, nodal(1, 1, 1)),
        ("x^2 + y^2 + z^2 + 2x y z - 1", 2.0, nodal(1, 2, 4)),
        (&format!("{SPHERE}(x^2 + y^2 + z^2)"), 2.0, nodal(2, 3, 1)),
        (&format!("{SPHERE}((x - 2)^2 + y^2 + z^2 - 1)"), 4.0, nodal(1, 3, 1)),
        ("(x^2 + y^2 + z^2)^2 - 4(x^2 + y^2)", 3.0, nodal(1, 1, 1)),
        ("x^2 + y^2 - z^3", 0.5, nodal(1, 1, 1)),
        ("x^2 + z^2 - y^3 (1 - y)^3", 1.5, nodal(1, 2, 2)),
        ("(x - 1/3)^4 + y^4 + z^2", 1.0, nodal(1, 1, 1)),
        // On a face, on an edge and at a corner.
        ("x^2 + y^2 - (z + 1)^2/8", 1.0, nodal(1, 1, 1)),
        ("(x - 1)^2 + (y - 1)^2 + z^2", 1.0, nodal(1, 1, 1)),
        ("(x - 1)^2 + (y - 1)^2 - (z - 1)^2", 1.0, nodal(1, 1, 1)),
    ]);
}

#[test]
fn a_node_with_irrational_coordinates_is_told_from_a_near_miss() {
    let spindle = "(x^2 + y^2 + z^2 - 3)^2 - 4(x^2 + y^2)";
    let mesh = in_cube(spindle, 4.0);
    assert_eq!(invariants(&mesh), nodal(1, 2, 2));
    assert!([-1.0, 1.0].iter().all(|z| has_singular_vertex(&mesh, [0.0, 0.0, z * 3f64.sqrt()])));
    assert!(flagged(&mesh, Mesh::SINGULAR).all(|k| mesh.normals().unwrap()[3 * k..][..3] == [0.0; 3]));
    assert_all(&[(&format!("{spindle} + 1e-70"), 4.0, plain(1, 0)), (&format!("{spindle} - 1e-70"), 4.0, plain(2, 4))]);
}

#[test]
fn singular_curves_are_the_edges() {
    assert_all(&[
        ("(x - 2y)(x + y + z)", 1.0, curved(1, 1, 1)),
        ("y^2 - x^3", 1.0, curved(1, 1, 1)),
        ("x^2 + y^2", 1.0, curved(1, 1, 1)),
        ("(x^2 + y^2 - 1)^2 + z^2", 2.0, curved(1, 0, 0)),
        (&format!("{SPHERE}((x - 1)^2 + y^2 + z^2 - 1)"), 3.0, curved(1, 4, 0)),
        (&format!("{SPHERE}(x^2 + y^2 - 1)"), 2.0, curved(1, 2, 0)),
        (&format!("{SPHERE}(x^2 + y^2)"), 2.0, curved(1, 1, 1)),
        (&format!("{SPHERE}((x - 1)^2 + y^2 + z^2 - 1e-40)"), 2.0, curved(1, 4, 0)),
        ("(x^2 - 1)(y^2 - 1)(z^2 - 1)", 1.0, curved(1, 2, -4)),
    ]);
}

#[test]
fn pinch_and_triple_points_are_vertices() {
    let (umbrella, roman) = (in_cube("x^2 - y^2 z", 1.0), in_cube("x^2 y^2 + y^2 z^2 + z^2 x^2 - x y z", 1.0));
    assert_eq!([&umbrella, &roman].map(invariants), [curved(1, 1, 1), curved(1, 5, 1)]);
    assert!(has_singular_vertex(&umbrella, [0.0; 3]) && has_singular_vertex(&umbrella, [0.0, 0.0, -1.0]));
    assert!(flagged(&umbrella, Mesh::SINGULAR).all(|k| point(&umbrella, k)[..2] == [0.0; 2]));
    for (v, x) in (0..3).flat_map(|v| [(v, -0.5), (v, 0.0), (v, 0.5)]) {
        assert!(has_singular_vertex(&roman, [0, 1, 2].map(|k| if k == v { x } else { 0.0 })));
    }
    assert_eq!((roman.half_branches().iter().max(), roman.polylines().len()), (Some(&6), 6));
}

#[test]
fn a_curve_is_singular_where_the_complex_surface_is() {
    let heart = in_cube("(x^2 + 9/4 y^2 + z^2 - 1)^3 - x^2 z^3 - 9/80 y^2 z^3", 2.0);
    assert_eq!(invariants(&heart), Invariants { points: 2, ..curved(1, 2, 0) });
    assert_all(&[(&format!("{SPHERE}^2"), 1.0, plain(1, 2))]);
}

#[test]
fn planes_are_covered_once() {
    let area: f64 = triangles(&in_cube("x y z (x - y)", 1.0)).map(|t| length(normal(t)) / 2.0).sum();
    assert!((area - 12.0 - 4.0 * 2f64.sqrt()).abs() < 1e-12);
}

#[test]
fn beyond_the_limits_the_region_is_flagged() {
    let (ctx, [lo, hi]) = (&mut Context::new(), crate::cube(3, 1.0));
    ctx.set_mesh_tolerance(Some(0.05)).unwrap();
    let far = "((x - 1/2)^2 + (y - 1/2)^2 + (z + 1/2)^2 - 1/16)";
    for (text, effort) in [(format!("(x^2 + y^2 - z^13/2) {far}"), 1.0), (format!("(x^2 + y^2 - z^3) {far}"), 1e-4)] {
        ctx.set_effort(effort).unwrap();
        let mesh = zeroset::surface(ctx, &function(&text), Bounds::new(&lo, &hi)).unwrap();
        assert!(
            !mesh.is_proven() && mesh.regions().any(|region| (0..3).all(|v| region[v] <= 0.0 && 0.0 <= region[v + 3]))
        );
        assert!(effort < 1.0 || mesh.regions().flatten().all(|x| x.abs() < 0.9) && mesh.component_count() > 1);
    }
}

#[test]
fn singular_points_on_a_bare_curve_stay_apart() {
    let mesh = meshed("y^2 + z^2 + z (x^3 - x/100)^2", [-1.0, -1.0, 0.0], [1.0; 3], COARSE);
    assert_eq!((invariants(&mesh), flagged(&mesh, Mesh::SINGULAR).count()), (curved(1, 1, 1), 3));
    assert!(
        mesh.edges().iter().all(|edge| edge.iter().any(|&v| mesh.vertex_flags()[v as usize] & Mesh::SINGULAR == 0))
    );
}
