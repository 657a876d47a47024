use num_rational::BigRational;
use num_traits::Signed;
use smallvec::smallvec;

use super::apart::{are_apart, are_pointed, determinant, stay_unfolded};
use super::boxes::{Boxes, hull, meet};
use super::star::Star;
use super::tidy;
use crate::budget::Budget;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::testing::{Random, exact, seeded};
use crate::topology::surface::complex::Complex;
use crate::topology::surface::geometry::{Point, distance, minus, moved, norm};
use crate::topology::tolerance::Tolerance;

fn any(random: &mut Random) -> Point {
    [(); 3].map(|()| random.uniform())
}

/// Sums of a few of these are exact.
fn short(random: &mut Random) -> Point {
    let bits = [1, 3, 45][random.below(3)];
    [(); 3].map(|()| random.between(-(1 << bits), 1 << bits) as f64 * power_of_two(-bits - 2))
}

#[test]
fn a_determinant_of_differences_keeps_its_bound() {
    seeded(1000, |random| {
        let scale = power_of_two(-[0, 0, 350][random.below(3)]);
        let [origin, a, b] = [(); 3].map(|()| any(random).map(|x| x * scale / 3.0));
        let c = moved(moved(origin, random.uniform(), minus(a, origin)), random.uniform(), minus(b, origin));
        let [p, q, r] = [a, b, c].map(|x| [0, 1, 2].map(|v| exact(x[v]) - exact(origin[v])));
        let term = |v: usize| &r[v] * (&p[(v + 1) % 3] * &q[(v + 2) % 3] - &p[(v + 2) % 3] * &q[(v + 1) % 3]);
        let (value, error) = determinant(minus(a, origin), minus(b, origin), minus(c, origin));
        assert!(((0..3).map(term).sum::<BigRational>() - exact(value)).abs() <= exact(error));
    });
}

#[test]
fn vectors_that_cancel_are_never_pointed_and_a_wide_cone_is() {
    seeded(3000, |random| {
        let mut vectors = Vec::from_iter((0..1 + random.below(3)).map(|_| short(random)));
        vectors.push(vectors.iter().fold([0.0; 3], |sum, &x| minus(sum, x)));
        vectors.extend((0..random.below(3)).map(|_| short(random)));
        let start = random.below(vectors.len());
        vectors.rotate_left(start);
        assert!(!are_pointed(&vectors, short(random)));
        let axis = any(random);
        let cone = Vec::from_iter((0..6).map(|_| moved(axis, 0.5 * norm(axis), any(random))));
        assert!(are_pointed(&cone, any(random)));
    });
}

#[test]
fn simplices_that_touch_are_never_apart() {
    seeded(3000, |random| {
        let ([touch, a, b, c, d], hint) = ([(); 5].map(|()| short(random)), any(random));
        let (at, opposite) = (|x: Point| moved(touch, 1.0, x), |x: Point, y: Point| minus(minus(touch, x), y));
        assert!(!are_apart(&[at(a), at(b), opposite(a, b)], &[at(c), minus(touch, c), d], &[], hint));
        assert!(!are_apart(&[at(a), at(b)], &[moved(at(a), 1.0, b), d], &[touch], hint));
        assert!(!are_apart(&[at(a), d], &[moved(at(a), 1.0, b)], &[touch, at(b)], hint));
        // Halfway, the edge is `a`, and the wings are in one half-plane on it.
        assert!(!stay_unfolded(&[moved(a, 1.0, c), minus(a, c)], [b, moved(b, 1.0, a)], [false; 2], hint));
    });
}

#[test]
fn a_slide_stays_within_its_deviation() {
    let mut sharp = 0;
    seeded(400, |random| {
        let (count, is_ring, bend) = (4 + random.below(4) as u32, random.below(3) > 0, random.uniform());
        let turn = if is_ring {
            std::f64::consts::TAU / f64::from(count)
        } else {
            std::f64::consts::PI / f64::from(count - 1)
        };
        let on_ring = |k: u32| {
            let (angle, radius) = (turn * (f64::from(k) + 0.3 * random.uniform()), 0.3 + 0.1 * random.uniform());
            [radius * angle.cos(), radius * angle.sin(), 0.05 * bend * random.uniform()]
        };
        let points = Vec::from_iter((0..count).map(on_ring));
        let apex = [0.2 * random.uniform(), 0.1 * random.uniform(), 0.05 * bend * random.uniform()];
        let path = (0..count).chain(is_ring.then_some(0)).collect();
        let star = Star { apex, target: 0, behind: (!is_ring).then_some(count - 1), paths: smallvec![path] };
        let old = Vec::from_iter(star.sides().map(|[a, b]| [apex, points[a as usize], points[b as usize]]));
        let new = Vec::from_iter(star.kept_sides().map(|[a, b]| [0, a, b].map(|v| points[v as usize])));
        let bound = star.deviation(&points);
        sharp += usize::from(bound < 0.25 * norm(minus(apex, points[0])));
        for (from, to) in [(&old, &new), (&new, &old)] {
            for (t, (i, j)) in
                from.iter().flat_map(|t| (0..=8).flat_map(move |i| (0..=8 - i).map(move |j| (t, (i, j)))))
            {
                let x =
                    moved(moved(t[0], f64::from(i) / 8.0, minus(t[1], t[0])), f64::from(j) / 8.0, minus(t[2], t[0]));
                assert!(to.iter().any(|&other| distance(other, x) <= bound + 1e-15));
            }
        }
    });
    assert!(sharp > 100 || std::env::var("ZEROSET_SEED").is_ok());
}

#[test]
fn the_tree_finds_every_box_that_meets_another() {
    seeded(100, |random| {
        let count = 1 + random.below(40);
        let mut new = || Some(any(random)).map(|x| hull([x, moved(x, 0.5, any(random))])).unwrap();
        let mut all = Vec::from_iter((0..count as u32).map(|k| (k, new())));
        let mut tree = Boxes::new(&all, count, &Budget::unlimited()).unwrap();
        for (k, cell) in all.iter_mut().step_by(3) {
            *cell = new();
            tree.set(*k, *cell);
        }
        let (query, mut found) = (new(), Vec::new());
        tree.all(&query, |k, _| Ok((found.push(k), true).1)).unwrap();
        found.sort_unstable();
        assert!(all.iter().filter(|(_, cell)| meet(cell, &query)).map(|pair| pair.0).eq(found));
    });
}

/// A low tent can be flattened, unless a point lies under it.
#[test]
fn nothing_is_swept_across_another_component() {
    let (budget, cell) = (&Budget::unlimited(), [Interval::new(-10.0, 10.0); 3]);
    for (height, is_flattened) in [(0.005, false), (-0.005, true)] {
        let mut complex = Complex { is_crowded: true, ..Complex::new(&cell) };
        let points = [
            [0.0, 0.0, 0.01],
            [1.0, 0.0, 0.0],
            [0.0, 1.0, 0.0],
            [-1.0, 0.0, 0.0],
            [0.0, -1.0, 0.0],
            [0.1, 0.1, height],
        ];
        points.into_iter().for_each(|at| drop(complex.vertex(at, 0, 0, budget)));
        (0..4).for_each(|k| complex.triangle([0, 1 + k, 1 + (k + 1) % 4], 0.0, budget).unwrap());
        tidy(&mut complex, Tolerance::new(Some(0.1), &cell), budget).unwrap();
        assert_eq!(complex.triangles.len(), if is_flattened { 2 } else { 4 });
    }
}

#[test]
fn a_tent_that_is_higher_than_the_tolerance_stays() {
    let (budget, cell) = (&Budget::unlimited(), [Interval::new(-10.0, 10.0); 3]);
    let mut complex = Complex { is_crowded: true, ..Complex::new(&cell) };
    let points = [[0.0, 0.0, 0.2], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [0.0, -1.0, 0.0]];
    points.into_iter().for_each(|at| drop(complex.vertex(at, 0, 0, budget)));
    (0..4).for_each(|k| complex.triangle([0, 1 + k, 1 + (k + 1) % 4], 0.0, budget).unwrap());
    tidy(&mut complex, Tolerance::new(Some(0.1), &cell), budget).unwrap();
    assert_eq!(complex.triangles.len(), 4);
}
