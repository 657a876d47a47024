//! What holds of every surface.

use super::*;
use crate::random::{Random, seeded};

/// With these for `x`, `y` and `z`.
fn substituted(text: &str, images: &[String; 3]) -> String {
    text.chars().map(|c| "xyz".find(c).map_or(c.to_string(), |v| format!("({})", images[v]))).collect()
}

/// Small coefficients make for singular points, and for coincidences with the box.
fn random_polynomial(random: &mut Random, degree: usize) -> String {
    let term = |_| {
        let factors = (0..1 + random.below(degree)).map(|_| ["x", "y", "z"][random.below(3)]).collect::<Vec<_>>();
        format!("({}) {}", [-2, -1, 1, 2][random.below(4)], factors.join(" "))
    };
    format!("({} + ({}))", (0..4).map(term).collect::<Vec<_>>().join(" + "), random.between(-1, 1))
}

#[test]
fn the_invariants_survive_permuting_and_mirroring_the_axes() {
    let mut singular = 0;
    seeded(8, |random| {
        let text = random_polynomial(random, 3) + &random_polynomial(random, 1).repeat(random.below(2));
        let (order, signs) = ([[1, 2, 0], [2, 0, 1], [1, 0, 2], [2, 1, 0]][random.below(4)], random.below(8));
        let images = [0, 1, 2].map(|v| format!("{}{}", ["", "-"][signs >> v & 1], ["x", "y", "z"][order[v]]));
        let (mesh, other) = (in_cube(&text, 1.0), in_cube(&substituted(&text, &images), 1.0));
        assert_eq!(mesh.is_whole(), other.is_whole(), "{text}");
        if mesh.is_whole() {
            assert_eq!(invariants(&mesh), invariants(&other), "{text}");
            singular += flagged(&mesh, Mesh::SINGULAR).count();
        }
    });
    assert!(singular > 0 || std::env::var("ZEROSET_SEED").is_ok());
}

#[test]
fn the_invariants_survive_a_rational_rotation() {
    let compact = [
        (TORUS.to_string(), plain(1, 0)),
        ("x^4 - 2x^2 + y^4 - 2y^2 + z^4 - 2z^2 + 2".into(), nodal(1, 4, 12)),
        ("(x^2 + y^2 + z^2)^2 - 4(x^2 + y^2)".into(), nodal(1, 1, 1)),
        (format!("{SPHERE}((x - 1)^2 + y^2 + z^2 - 1)"), curved(1, 4, 0)),
        ("(x^2 + y^2 + z^2 - 1)^3 + 27(x^2 + y^2) z^2".into(), Invariants { points: 2, ..curved(1, 2, 0) }),
    ];
    seeded(1, |random| {
        for (text, expected) in &compact {
            let ([b, c, d], a) = ([(); 3].map(|()| random.between(-3, 3)), random.between(1, 4));
            let rows = [
                [a * a + b * b - c * c - d * d, 2 * (b * c - a * d), 2 * (b * d + a * c)],
                [2 * (b * c + a * d), a * a - b * b + c * c - d * d, 2 * (c * d - a * b)],
                [2 * (b * d - a * c), 2 * (c * d + a * b), a * a - b * b - c * c + d * d],
            ];
            let norm = a * a + b * b + c * c + d * d;
            let images =
                rows.map(|[p, q, r]| format!("(({p}) x + ({q}) y + ({r}) z)/{norm} + ({})/7", random.between(-2, 2)));
            let text = substituted(text, &images);
            assert_eq!(invariants(&in_cube(&text, 3.0)), *expected, "{text}");
        }
    });
}

#[test]
fn two_halves_add_up_to_the_box() {
    seeded(6, |random| {
        let (text, axis) = (random_polynomial(random, 3), random.below(3));
        let euler = |from: f64, to: f64| {
            let (mut lo, mut hi) = ([-1.0; 3], [1.0; 3]);
            (lo[axis], hi[axis]) = (from, to);
            let mesh = meshed(&text, lo, hi, COARSE);
            if mesh.is_whole() { invariants(&mesh).euler } else { 0 }
        };
        assert_eq!(euler(-1.0, 1.0), euler(-1.0, 0.0) + euler(0.0, 1.0) - euler(0.0, 0.0), "{text}");
    });
}

type Sphere = (Point, f64);

/// Whether three spheres have two points in common, which their radical line and the first one tell.
fn meet_in_points(spheres: [Sphere; 3]) -> bool {
    let [(a, r), (b, s), (c, t)] = spheres;
    let (p, q) = (minus(b, a), minus(c, a));
    let (u, v, determinant) =
        ((dot(p, p) + r * r - s * s) / 2.0, (dot(q, q) + r * r - t * t) / 2.0, length(normal([a, b, c])).powi(2));
    (u * u * dot(q, q) - 2.0 * u * v * dot(p, q) + v * v * dot(p, p)) / determinant < r * r
}

/// A circle adds nothing to the Euler characteristic, and each common point of three spheres adds 1.
#[test]
fn a_union_of_spheres_has_the_predicted_topology_and_is_within_the_tolerance() {
    seeded(4, |random| {
        let (count, spread) = (2 + random.below(3), [400, 1200][random.below(2)]);
        let mut sphere = |_| {
            (
                [(); 3].map(|()| random.between(-spread, spread) as f64 / 1024.0),
                random.between(200, 800) as f64 / 1024.0,
            )
        };
        let spheres = Vec::from_iter((0..count).map(&mut sphere));
        let factor = |([a, b, c], r): &Sphere| format!("((x - ({a}))^2 + (y - ({b}))^2 + (z - ({c}))^2 - {r}^2)");
        let text: String = spheres.iter().map(factor).collect();
        let (mut labels, mut triples) = (Vec::from_iter(0..count), 0);
        for (i, j) in (0..count).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let ((a, r), (b, s), [old, new]) = (spheres[i], spheres[j], [labels[i], labels[j]]);
            if ((r - s).abs()..r + s).contains(&length(minus(a, b))) {
                labels.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
            }
            triples += (0..i).filter(|&k| meet_in_points([k, i, j].map(|k| spheres[k]))).count();
        }
        let (mesh, tolerance) = (in_cube(&text, 2.0), COARSE * 48f64.sqrt());
        let found = invariants(&mesh);
        let predicted = (BTreeSet::from_iter(labels).len(), 2 * (count + triples) as i32);
        assert_eq!((found.components, found.euler), predicted, "{text}");
        let off =
            |x: Point| spheres.iter().map(|&(centre, r)| (length(minus(x, centre)) - r).abs()).fold(1.0, f64::min);
        assert!((0..mesh.vertex_count()).all(|k| off(point(&mesh, k)) < 1e-12), "{text}");
        let weights = [[1.0 / 3.0; 3], [0.5, 0.5, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5]];
        assert!(triangles(&mesh).all(|t| weights.iter().all(|&weights| off(mix(t, weights)) <= tolerance)), "{text}");
        for &(centre, r) in spheres.iter().cycle().take(200) {
            let direction = [(); 3].map(|()| random.uniform());
            let x = mix([centre, direction, direction], [1.0, r / length(direction), 0.0]);
            assert!(triangles(&mesh).any(|t| to_triangle(x, t) <= tolerance), "{text}");
        }
    });
}
