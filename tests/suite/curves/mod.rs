//! The topology of curves.

mod expressions;
mod hosting;
mod plane;
mod space;
mod splines;

use std::collections::BTreeSet;

use zeroset::{Bounds, Context, Function, Mesh};

use crate::random::Random;

/// What no isotopy of the box changes.
#[derive(Debug, PartialEq)]
struct Invariants {
    components: usize,
    euler: i32,
    /// The half-branches of each singular point, sorted.
    singular: Vec<i32>,
}

fn invariants(mesh: &Mesh) -> Invariants {
    let mut singular = Vec::from_iter(flagged(mesh, Mesh::SINGULAR).map(|k| mesh.half_branches()[k]));
    singular.sort();
    Invariants { components: mesh.component_count(), euler: mesh.euler_characteristic(), singular }
}

fn shape(components: usize, euler: i32, singular: &[i32]) -> Invariants {
    Invariants { components, euler, singular: singular.to_vec() }
}

fn flagged(mesh: &Mesh, flag: i32) -> impl Iterator<Item = usize> {
    (0..mesh.vertex_count()).filter(move |&k| mesh.vertex_flags()[k] & flag != 0)
}

fn point(mesh: &Mesh, vertex: usize) -> &[f64] {
    &mesh.vertices()[vertex * mesh.dimension()..][..mesh.dimension()]
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

/// Whether the flagged vertices are these points.
fn are_at(mesh: &Mesh, flag: i32, points: &[&[f64]]) -> bool {
    flagged(mesh, flag).count() == points.len()
        && points.iter().all(|x| flagged(mesh, flag).any(|k| distance(point(mesh, k), x) < 4e-12))
}

/// In the first so many of `x`, `y`, `z` and `w`.
fn function(text: &str, n: usize) -> Function {
    let names = &"x,y,z,w"[..2 * n - 1];
    Function::parse(&mut Context::new(), text, Some(names)).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// What every mesh promises of its own form.
fn checked(mesh: Mesh) -> Mesh {
    let (n, flags) = (mesh.dimension(), mesh.vertex_flags());
    let sorted = |pair: &[i32]| [pair[0].min(pair[1]), pair[0].max(pair[1])];
    let edges = BTreeSet::from_iter(mesh.edges().iter().map(|edge| sorted(edge)));
    assert!(edges.len() == mesh.edges().len() && edges.iter().all(|[a, b]| a < b));
    assert!(
        edges.iter().all(|edge| edge.map(|v| mesh.vertex_components()[v as usize]).windows(2).all(|c| c[0] == c[1]))
    );
    let mut listed = Vec::from_iter(mesh.polylines().flat_map(|line| line.windows(2).map(sorted)));
    listed.sort();
    assert!(listed.iter().eq(&edges));
    for line in mesh.polylines() {
        assert!([line[0], line[line.len() - 1]].iter().all(|&end| flags[end as usize] != 0));
        for v in 0..n {
            let along = || line.iter().map(|&k| point(&mesh, k as usize)[v]);
            assert!(along().is_sorted() || along().rev().is_sorted());
        }
    }
    for (k, flags) in flags.iter().enumerate() {
        let sides = || point(&mesh, k).iter().zip(mesh.corners().iter().zip(&mesh.corners()[n..]));
        assert!(sides().all(|(x, (lo, hi))| lo <= x && x <= hi));
        assert!(flags & Mesh::BOUNDARY == 0 || sides().any(|(x, (lo, hi))| (x - lo).min(hi - x) < 1e-11));
        assert!(mesh.half_branches()[k] == 2 || flags & !Mesh::CRITICAL != 0);
    }
    mesh
}

fn mesh_of(f: &Function, bounds: Bounds) -> Mesh {
    checked(zeroset::curve(&mut Context::new(), f, bounds).unwrap())
}

/// For a curve that must be proven.
fn curve(text: &str, lo: &[f64], hi: &[f64]) -> Mesh {
    let mesh = mesh_of(&function(text, lo.len()), Bounds::new(lo, hi));
    assert!(mesh.is_proven() && mesh.is_whole(), "{text}");
    mesh
}

fn in_cube(text: &str, n: usize, radius: f64) -> Mesh {
    curve(text, &vec![-radius; n], &vec![radius; n])
}

/// A product of simple curves with small whole numbers, in `X` and `Y`. Its factors often touch one another and the
/// box.
fn degenerate(random: &mut Random, factors: usize) -> String {
    let factor = |_| {
        let [a, b, c, d] = [(); 4].map(|()| random.between(-2, 2));
        let (x, y) = (format!("(X + {a})"), format!("(Y + {b})"));
        match random.below(6) {
            0 => format!("({}{x} + {d}{y})", if d == 0 { 1 } else { c }),
            1 | 2 => format!("({x}^2 + {y}^2 - {c}*{c})"),
            3 => format!("({y}^2 - {x}^3 + {c}{x}^2)"),
            4 => format!("({x}{y} + {c})"),
            _ => format!("({y} + {c}{x}^2)"),
        }
    };
    (0..factors).map(factor).collect()
}

fn with(text: &str, x: &str, y: &str) -> String {
    text.replace('X', x).replace('Y', y)
}

/// The corners of a box with whole coordinates.
fn random_box(random: &mut Random, n: usize) -> [Vec<f64>; 2] {
    [-1.0, 1.0].map(|side| (0..n).map(|_| side * random.between(1, 3) as f64).collect())
}
