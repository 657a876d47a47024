//! Polynomial curves in the plane.

use std::collections::BTreeSet;

use zeroset::{Bounds, Context, Error, Mesh};

use super::*;
use crate::random::seeded;

fn in_whole_plane(text: &str) -> Mesh {
    mesh_of(&function(text, 2), Bounds::DOMAIN)
}

#[test]
fn invariants_survive_swapping_and_mirroring_the_axes() {
    seeded(40, |random| {
        let (text, [lo, hi]) = (degenerate(random, 3), random_box(random, 2));
        let images = [
            curve(&with(&text, "x", "y"), &lo, &hi),
            curve(&with(&text, "y", "x"), &[lo[1], lo[0]], &[hi[1], hi[0]]),
            curve(&with(&text, "(-x)", "y"), &[-hi[0], lo[1]], &[-lo[0], hi[1]]),
            curve(&with(&text, "(-y)", "(-x)"), &[-hi[1], -hi[0]], &[-lo[1], -lo[0]]),
        ];
        let found = images.map(|mesh| (invariants(&mesh), flagged(&mesh, Mesh::CRITICAL).count()));
        assert!(found.iter().all(|image| *image == found[0]), "{text}: {found:?}");
    });
}

#[test]
fn the_halves_of_a_box_glue_to_the_whole() {
    seeded(40, |random| {
        let (text, [lo, hi]) = (with(&degenerate(random, 3), "x", "y"), random_box(random, 2));
        let (v, cut) = (random.below(2), [0.0, 0.5, 0.37][random.below(3)]);
        let (mut above, mut below) = (lo.clone(), hi.clone());
        (above[v], below[v]) = (cut, cut);
        let [whole, first, second, seam] =
            [(&lo, &hi), (&lo, &below), (&above, &hi), (&above, &below)].map(|(lo, hi)| curve(&text, lo, hi));
        let euler = first.euler_characteristic() + second.euler_characteristic() - seam.euler_characteristic();
        assert_eq!(whole.euler_characteristic(), euler, "{text}");
        // Each point of the seam joins a component of one half to one of the other.
        let mut names = Vec::from_iter(0..first.component_count() + second.component_count());
        for k in 0..seam.vertex_count() {
            let component = |half: &Mesh| {
                let same = flagged(half, Mesh::BOUNDARY).find(|&j| distance(point(half, j), point(&seam, k)) < 1e-11);
                same.map(|j| half.vertex_components()[j] as usize)
            };
            if let Some((a, b)) = component(&first).zip(component(&second)) {
                let (from, to) = (names[a], names[first.component_count() + b]);
                names.iter_mut().filter(|name| **name == from).for_each(|name| *name = to);
            }
        }
        assert_eq!(whole.component_count(), BTreeSet::from_iter(names).len(), "{text}");
    });
}

#[test]
fn lines_and_circles_have_the_nodes_that_geometry_predicts() {
    seeded(40, |random| {
        // `ax + by + c = 0`, and centres with squared radii.
        let line = |_| [1, random.between(-2, 2), random.between(-3, 3)];
        let lines = BTreeSet::from_iter((0..3).map(line).chain([[0, 1, 1]]));
        let circle = |_| [random.between(-2, 2), random.between(-2, 2), random.between(1, 5)];
        let circles = BTreeSet::from_iter((0..2).map(circle));
        let points = |discriminant: i64| (1 + discriminant.signum()) as i32;
        let mut meetings = 0;
        for (k, [a, b, c]) in lines.iter().enumerate() {
            meetings += lines.iter().take(k).filter(|other| a * other[1] != b * other[0]).count() as i32;
            let cuts = |[x, y, r]: &[i64; 3]| points(r * (a * a + b * b) - (a * x + b * y + c).pow(2));
            meetings += circles.iter().map(cuts).sum::<i32>();
        }
        if let [[x, y, r], [u, v, s]] = Vec::from_iter(circles.iter().copied())[..] {
            meetings += points(4 * r * s - ((x - u).pow(2) + (y - v).pow(2) - r - s).pow(2));
        }
        let text: String = (lines.iter().map(|[a, b, c]| format!("({a}x + {b}y + {c})")))
            .chain(circles.iter().map(|[x, y, r]| format!("((x - {x})^2 + (y - {y})^2 - {r})")))
            .collect();
        // Where `k` of them meet, there are `2k` half-branches and `k(k − 1)/2` pairs.
        let found = invariants(&in_whole_plane(&text));
        assert_eq!(found.singular.iter().map(|n| n / 2 * (n / 2 - 1) / 2).sum::<i32>(), meetings, "{text}");
        assert_eq!(found.euler, lines.len() as i32 - found.singular.iter().map(|n| n / 2 - 1).sum::<i32>(), "{text}");
    });
}

#[test]
fn subdivision_and_the_sweep_agree_on_smooth_curves() {
    seeded(30, |random| {
        let degree = 2 + random.below(5);
        let term = |k: usize| format!("+ {}x^{} y^{}", random.between(-999, 999), k / 7, k % 7);
        let text: String = (0..49).filter(|k| k / 7 + k % 7 <= degree).map(term).collect();
        // Subdivision proves nothing of a square.
        let [plain, square] = [text.clone(), format!("({text})^2")].map(|text| in_cube(&text, 2, 2.0));
        assert_eq!(invariants(&plain), invariants(&square), "{text}");
        for flag in [Mesh::CRITICAL, Mesh::BOUNDARY] {
            assert!(are_at(&plain, flag, &Vec::from_iter(flagged(&square, flag).map(|k| point(&square, k)))), "{text}");
        }
        let [plain, square] = [text.clone(), format!("({text})^2")].map(|text| in_whole_plane(&text));
        assert_eq!(invariants(&plain), invariants(&square), "{text}");
        assert_eq!(flagged(&plain, Mesh::CRITICAL).count(), flagged(&square, Mesh::CRITICAL).count(), "{text}");
    });
}

#[test]
fn the_edges_at_a_singular_point_are_the_half_branches_of_khimshiashvilis_formula() {
    seeded(15, |random| {
        let text = with(&degenerate(random, 3), "x", "y");
        let (f, mesh) = (function(&text, 2), in_whole_plane(&text));
        for k in flagged(&mesh, Mesh::SINGULAR).take(4) {
            let [lo, hi] = [-1e-9, 1e-9].map(|step| Vec::from_iter(point(&mesh, k).iter().map(|x| x + step)));
            let found = zeroset::half_branches(&mut Context::new(), &f, None, Bounds::new(&lo, &hi)).unwrap();
            assert_eq!(found.total as i32, mesh.half_branches()[k], "{text} at {lo:?}");
        }
    });
}

#[test]
fn half_branches_are_counted_on_each_side_of_a_second_function() {
    let count = |f: &str, g: &str, radius: f64| {
        let [lo, hi] = crate::cube(2, radius);
        zeroset::half_branches(&mut Context::new(), &function(f, 2), Some(&function(g, 2)), Bounds::new(&lo, &hi))
            .map(|found| [found.total, found.positive, found.negative])
    };
    for (f, g, radius, wanted) in [
        // The box holds another critical point of f, which the formula alone would count.
        ("y^2 - x^3 - x^2", "x", 2.0, [4, 2, 2]),
        ("y^2 - x^3", "x", 1.0, [2, 2, 0]),
        ("y^2 - x^3", "-x", 0.0, [2, 0, 2]),
        ("(y^2 - x^3)^2", "y", 0.0, [2, 1, 1]),
        ("x y (x - y)", "y (y - 2x)", 1.0, [6, 2, 2]),
        ("y^2 - x^4", "y - x^2 - x^5", 1.0, [4, 1, 3]),
        ("x y", "x - 1", 1.0, [4, 0, 4]),
        ("x y", "0", 1.0, [4, 0, 0]),
        ("x^2 + y^2", "x", 1.0, [0, 0, 0]),
        ("y", "x^2", 0.0, [2, 2, 0]),
        ("y - 1", "x", 0.0, [0, 0, 0]),
    ] {
        assert_eq!(count(f, g, radius), Ok(wanted), "{f}; {g}");
    }
    for (f, cause) in
        [("x y (x + y - 1)", "holds 3"), ("x - y", "holds 0"), ("0", "everywhere"), ("sin(x) y", "neither")]
    {
        assert!(matches!(count(f, "x", 2.0), Err(Error::Argument(found)) if found.contains(cause)), "{f}");
    }
}

#[test]
fn only_extreme_points_are_critical() {
    let circle: [&[f64]; 4] = [&[1.0, 0.0], &[-1.0, 0.0], &[0.0, 1.0], &[0.0, -1.0]];
    for text in ["x^2 + y^2 - 1", "(x^2 + y^2 - 1)^2", "x^20 + y^20 - 1"] {
        assert!([1.0, 2.0].iter().all(|&radius| are_at(&in_cube(text, 2, radius), Mesh::CRITICAL, &circle)), "{text}");
    }
    assert!(["x - y^5", "y - x^3", "y", "y^2 - x^3"].iter().all(|text| are_at(
        &in_cube(text, 2, 2.0),
        Mesh::CRITICAL,
        &[]
    )));
    assert_eq!(flagged(&in_cube("x^2 + y^2 - 1e-28", 2, 1e-9), Mesh::CRITICAL).count(), 4);
    assert_eq!(flagged(&curve("y - (x - 1e-13)^2 - 1/2", &[0.0; 2], &[0.5, 1.0]), Mesh::CRITICAL).count(), 1);
    let mesh = in_cube("x^2 + y^2 - 1", 2, 2.0);
    let lines = Vec::from_iter(mesh.polylines());
    assert!(lines.len() == 4 && (0..4).all(|k| lines[k].last() == lines[(k + 1) % 4].first()));
}

#[test]
fn a_drawing_keeps_the_tolerance_with_few_vertices() {
    let ctx = &mut Context::new();
    for (text, n) in [
        ("x^2 + y^2 - 1", 2),
        ("(x^2 + y^2 - 1)^2", 2),
        ("x^2 + y^2 + z^2 - 1; x + 2y - 3z", 3),
        ("x^2 + y^2 + z^2 - 1; (x + 2y - 3z)^2", 3),
        ("exp(x^2 + y^2 - 1) - 1", 2),
    ] {
        for tolerance in [0.2, 1e-2, 1e-5] {
            ctx.set_mesh_tolerance(Some(tolerance)).unwrap();
            let [lo, hi] = crate::cube(n, 2.0);
            let mesh = checked(zeroset::curve(ctx, &function(text, n), Bounds::new(&lo, &hi)).unwrap());
            let sagitta = |edge: &[i32; 2]| {
                let half = distance(point(&mesh, edge[0] as usize), point(&mesh, edge[1] as usize)) / 2.0;
                1.0 - (1.0 - half * half).sqrt()
            };
            assert!(mesh.edges().iter().all(|edge| sagitta(edge) <= tolerance), "{text}");
            assert!(mesh.vertices().chunks(n).all(|x| (distance(x, &[0.0; 3]) - 1.0).abs() < 1e-12), "{text}");
            assert!((mesh.edges().len() as f64) < 100.0 + 30.0 / tolerance.sqrt(), "{text}: {}", mesh.edges().len());
        }
    }
}

#[test]
fn a_box_may_be_flat_tiny_huge_or_half_infinite() {
    let far = f64::INFINITY;
    for (text, lo, hi, wanted) in [
        ("x^2 + y^2 - 1", [0.0, -2.0], [0.0, 2.0], shape(2, 2, &[])),
        ("y (x^2 + y^2 - 1)", [-2.0, 0.0], [2.0, 0.0], shape(1, 1, &[2, 2])),
        ("x y", [0.0, 0.0], [0.0, 0.0], shape(1, 1, &[0])),
        ("x^2 + y^2 - 1e-600", [-2e-300; 2], [2e-300; 2], shape(1, 0, &[])),
        ("y^2 - x^3 - x^2", [-1e300; 2], [1e300; 2], shape(1, 0, &[4])),
        ("x - y", [f64::MIN; 2], [f64::MAX; 2], shape(1, 1, &[])),
        ("x - y", [1.0; 2], [1f64.next_up(); 2], shape(1, 1, &[])),
        ("x y - 1", [0.0; 2], [far; 2], shape(1, 1, &[])),
        ("x + y - 1000", [-far; 2], [far; 2], shape(1, 1, &[])),
        ("y - x^2", [-far, 1e6], [far; 2], shape(2, 2, &[])),
        ("(x - 1e9)^2 + y^2", [-far, -1.0], [far, 1.0], shape(1, 1, &[0])),
        ("(x - 1000)^2 + y^2 - 1e-6", [-far; 2], [far; 2], shape(1, 0, &[])),
    ] {
        assert_eq!(invariants(&curve(text, &lo, &hi)), wanted, "{text} from {lo:?}");
    }
    let small = in_whole_plane("(x - 100)^2 + y^2 - 1");
    assert!(distance(&small.corners()[..2], &small.corners()[2..]) < 6.0);
    let beyond = zeroset::curve(&mut Context::new(), &function("(x - 1e400)^2 + y^2 - 1", 2), Bounds::DOMAIN);
    crate::limits::assert_limit(beyond, "largest double");
    assert!(!in_whole_plane("0").is_whole() && in_whole_plane("1").is_whole());
}
