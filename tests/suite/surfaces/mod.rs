//! The topology of surfaces.

mod contact;
mod geometry;
mod hosting;
mod properties;
mod singular;
mod smooth;
mod volumes;

use std::collections::{BTreeMap, BTreeSet};

use zeroset::{Bounds, Context, Function, Mesh};

use self::geometry::*;

const SPHERE: &str = "(x^2 + y^2 + z^2 - 1)";
const TORUS: &str = "((x^2 + y^2 + z^2 + 3/4)^2 - 4(x^2 + y^2))";
/// The part of the diagonal that is the tolerance of most tests, which keeps them quick.
const COARSE: f64 = 1.0 / 50.0;

/// What no isotopy of the box changes.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Invariants {
    components: usize,
    euler: i32,
    /// The singular points on no curve.
    points: usize,
    /// The Euler characteristic of the graph of the curves, if there are any.
    curves: Option<i32>,
}

fn plain(components: usize, euler: i32) -> Invariants {
    Invariants { components, euler, points: 0, curves: None }
}

fn nodal(components: usize, euler: i32, points: usize) -> Invariants {
    Invariants { points, ..plain(components, euler) }
}

fn curved(components: usize, euler: i32, curves: i32) -> Invariants {
    Invariants { curves: Some(curves), ..plain(components, euler) }
}

fn flagged(mesh: &Mesh, flag: i32) -> impl Iterator<Item = usize> {
    (0..mesh.vertex_count()).filter(move |&k| mesh.vertex_flags()[k] & flag != 0)
}

#[track_caller]
fn invariants(mesh: &Mesh) -> Invariants {
    assert!(mesh.is_proven() && mesh.is_whole());
    let on_curves = mesh.half_branches().iter().filter(|&&count| count > 0).count();
    Invariants {
        points: flagged(mesh, Mesh::SINGULAR).filter(|&k| mesh.half_branches()[k] == 0).count(),
        curves: (on_curves > 0).then(|| on_curves as i32 - mesh.edges().len() as i32),
        ..plain(mesh.component_count(), mesh.euler_characteristic())
    }
}

fn point(mesh: &Mesh, vertex: usize) -> Point {
    mesh.vertices().as_chunks().0[vertex]
}

fn triangles(mesh: &Mesh) -> impl Iterator<Item = [Point; 3]> {
    mesh.triangles().iter().map(|triangle| triangle.map(|v| point(mesh, v as usize)))
}

fn has_singular_vertex(mesh: &Mesh, x: Point) -> bool {
    flagged(mesh, Mesh::SINGULAR).any(|k| length(minus(point(mesh, k), x)) < 4e-12)
}

/// That which some triangles enclose. It is positive if they face outward.
fn volume(triangles: impl Iterator<Item = [Point; 3]>) -> f64 {
    triangles.map(|t| dot(t[0], normal(t)) / 6.0).sum()
}

fn function(text: &str) -> Function {
    Function::parse(&mut Context::new(), text, Some("x,y,z")).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// A simplicial complex whose sheets are closed and oriented.
fn assert_complex(mesh: &Mesh) {
    let sorted = |[a, b]: [i32; 2]| [a.min(b), a.max(b)];
    let listed = BTreeSet::from_iter(mesh.edges().iter().map(|&edge| sorted(edge)));
    let distinct = BTreeSet::from_iter(mesh.triangles().iter().map(|&t| BTreeSet::from(t)).filter(|t| t.len() == 3));
    assert_eq!((listed.len(), distinct.len()), (mesh.edges().len(), mesh.triangles().len()));
    let mut uses = BTreeMap::<[i32; 2], [usize; 2]>::from_iter(listed.iter().map(|&edge| (edge, [0; 2])));
    for [a, b] in mesh.triangles().iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
        uses.entry(sorted([a, b])).or_default()[usize::from(a < b)] += 1;
    }
    for (edge, count) in &uses {
        let [a, b] = edge.map(|v| point(mesh, v as usize));
        let is_on_face = (0..6).any(|k| a[k % 3] == mesh.corners()[k] && b[k % 3] == mesh.corners()[k]);
        assert!(
            *count == [1, 1] || listed.contains(edge) || is_on_face && count[0] + count[1] == 1,
            "{a:?}: {count:?}"
        );
        assert_eq!(mesh.vertex_components()[edge[0] as usize], mesh.vertex_components()[edge[1] as usize]);
    }
    assert_eq!(mesh.euler_characteristic(), (mesh.vertex_count() + distinct.len()) as i32 - uses.len() as i32);
    assert_eq!(mesh.polylines().map(|polyline| polyline.len() - 1).sum::<usize>(), listed.len());
    assert!(
        mesh.vertices()
            .iter()
            .enumerate()
            .all(|(k, x)| (mesh.corners()[k % 3]..=mesh.corners()[k % 3 + 3]).contains(x))
    );
}

/// No edge passes through a triangle.
fn assert_embedded(mesh: &Mesh) {
    let cells = mesh.triangles().iter().copied().chain(mesh.edges().iter().map(|&[a, b]| [a, b, b]));
    let with_hull = |cell: [i32; 3]| {
        let t = cell.map(|v| point(mesh, v as usize));
        ([f64::min, f64::max].map(|pick| [0, 1, 2].map(|v| pick(pick(t[0][v], t[1][v]), t[2][v]))), cell, t)
    };
    let mut all = Vec::from_iter(cells.map(with_hull));
    all.sort_by(|a, b| a.0[0][0].total_cmp(&b.0[0][0]));
    for (k, a) in all.iter().enumerate() {
        let near = all[k + 1..].iter().take_while(|b| b.0[0][0] <= a.0[1][0]);
        for b in near.filter(|b| (1..3).all(|v| a.0[0][v] <= b.0[1][v] && b.0[0][v] <= a.0[1][v])) {
            for ((_, own, p), (_, other, q), i) in (0..3).flat_map(|i| [(a, b, i), (b, a, i)]) {
                let is_apart = !other.contains(&own[i]) && !other.contains(&own[(i + 1) % 3]);
                assert!(!(is_apart && pierces([p[i], p[(i + 1) % 3]], *q)), "{p:?} crosses {q:?}");
            }
        }
    }
}

fn meshed(text: &str, lo: Point, hi: Point, part: f64) -> Mesh {
    let ctx = &mut Context::new();
    ctx.set_mesh_tolerance(Some(part * length(minus(hi, lo))).filter(|&tolerance| tolerance > 0.0)).unwrap();
    let mesh =
        zeroset::surface(ctx, &function(text), Bounds::new(&lo, &hi)).unwrap_or_else(|error| panic!("{text}: {error}"));
    if mesh.is_proven() {
        assert_complex(&mesh);
        assert_embedded(&mesh);
    }
    mesh
}

fn in_cube(text: &str, radius: f64) -> Mesh {
    meshed(text, [-radius; 3], [radius; 3], COARSE)
}

#[track_caller]
fn assert_all(cases: &[(&str, f64, Invariants)]) {
    for (text, radius, expected) in cases {
        assert_eq!(invariants(&in_cube(text, *radius)), *expected, "{text}");
    }
}
