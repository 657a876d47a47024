//! Spline systems, against the real roots of the splines in one variable from which they are made.

use zeroset::{Bounds, Context, Function, Kind};

use super::entries;
use crate::random::seeded;
use crate::splines::Axis;

/// The map is `(g(x) + h(y), g(x) − 2h(y))`, or has `g(x) + 3h(y)` too. Its zeros are the pairs of roots.
#[test]
fn zeros_on_knots_come_once_with_the_least_multiplicity() {
    let ctx = &mut Context::new();
    seeded(150, |random| {
        let axes = [(); 2].map(|()| {
            let degree = 1 + random.below(3);
            Axis::new(random, degree, degree + 1)
        });
        let mut values = |axis: &Axis, choices: &[f64]| {
            Vec::from_iter((0..axis.count()).map(|_| choices[random.below(choices.len())]))
        };
        let [g, h] = axes.each_ref().map(|axis| values(axis, &[0.0, 1.0, -1.0, 2.0, -0.375, 0.75]));
        let [v, w] = axes.each_ref().map(|axis| values(axis, &[1.0, 1.0, 0.5, 3.0]));
        let (components, is_rational) = (2 + usize::from(random.below(4) == 0), random.below(2) == 0);
        let roots = [(&axes[0], &g, &v), (&axes[1], &h, &w)].map(|(axis, values, weights)| {
            let f =
                Function::from_bspline(ctx, &[axis.degree], 1, &[&axis.knots], values, is_rational.then_some(weights));
            zeroset::real_roots(ctx, &f.unwrap(), Bounds::DOMAIN).unwrap()
        });
        let pairs = |a: &[f64], b: &[f64]| Vec::from_iter(b.iter().flat_map(|&y| a.iter().map(move |&x| (x, y))));
        let points: Vec<f64> = pairs(&g, &h)
            .iter()
            .flat_map(|(g, h)| [g + h, g - 2.0 * h, g + 3.0 * h].into_iter().take(components))
            .collect();
        let weights: Vec<f64> = pairs(&v, &w).iter().map(|(v, w)| v * w).collect();
        let (degrees, knots) = (axes.each_ref().map(|axis| axis.degree), axes.each_ref().map(|axis| &axis.knots[..]));
        let f = Function::from_bspline(ctx, &degrees, components, &knots, &points, is_rational.then_some(&weights))
            .unwrap();
        let got = zeroset::solve(ctx, &f, Bounds::DOMAIN).unwrap();

        let [xs, ys] = roots.each_ref().map(|roots| entries(roots, Kind::Unique));
        let wanted: Vec<_> = xs.iter().flat_map(|(x, m)| ys.iter().map(move |(y, k)| ([x[0], y[0]], m * k))).collect();
        let found = entries(&got, Kind::Unique);
        let is_listed = |(x, m): &([f64; 2], i32)| {
            found.iter().any(|(y, k)| k == m && x.iter().zip(y).all(|(x, y)| (x - y).abs() <= 1e-12 * x.abs().max(1.0)))
        };
        assert!(found.len() == wanted.len() && wanted.iter().all(is_listed), "{found:?} for {wanted:?}");
        let has_continuum =
            roots.iter().all(|roots| !roots.is_empty()) && roots.iter().any(|roots| !roots.is_isolated());
        assert!(got.is_proven() && got.is_isolated() != has_continuum);
    });
}

#[test]
fn a_rational_bezier_goes_on_past_its_domain_and_a_pole_is_no_zero() {
    let ctx = &mut Context::new();
    // The weight is 1 + x, and the numerators are (x + a)(x − 3), read through degree 2, and (2y − 1)(1 + x).
    for (a, wanted) in [(1.0, vec![(vec![3.0, 0.5], 1)]), (2.0, vec![(vec![-2.0, 0.5], 1), (vec![3.0, 0.5], 1)])] {
        let (first, weights) = ([-3.0 * a, -3.0 * a + (a - 3.0) / 2.0, -2.0 * (1.0 + a)], [1.0, 1.5, 2.0]);
        let point = |k: usize| [first[k % 3], [-1.0, 1.0][k / 3] * weights[k % 3], weights[k % 3]];
        let points: Vec<f64> = (0..6).flat_map(point).collect();
        let f = Function::from_homogeneous(ctx, &[2, 1], 2, None, &points, None).unwrap();
        for radius in [10.0, f64::INFINITY] {
            let roots = super::solve_in(ctx, &f, radius).unwrap();
            assert!(roots.len() == wanted.len() && entries(&roots, Kind::Unique) == wanted);
        }
    }
}

#[test]
fn a_continuum_through_many_cells_of_space_is_one_entry() {
    let ctx = &mut Context::new();
    let knots: Vec<f64> = (0..8).map(|k: i32| f64::from((k - 1).clamp(0, 5))).collect();
    let point = |k: i32| [k % 6 - k / 6 % 6, k % 6 - k / 36, 0].map(f64::from);
    let f = Function::from_bspline(ctx, &[1; 3], 3, &[&knots[..]; 3], &Vec::from_iter((0..216).flat_map(point)), None)
        .unwrap();
    ctx.set_effort(0.1).unwrap();
    let roots = zeroset::solve(ctx, &f, Bounds::DOMAIN).unwrap();
    assert_eq!((roots.kinds(), roots.lower(), roots.upper()), (&[Kind::Continuum][..], &[0.0; 3][..], &[5.0; 3][..]));
}

#[test]
fn a_flat_box_that_starts_at_a_pole_keeps_its_zeros() {
    let (ctx, segment) = (&mut Context::new(), Bounds::new(&[0.0, -1.0], &[1.0, -1.0]));
    for (size, kind, point) in [(1.0, Kind::Unique, [0.5, -1.0]), (0.0, Kind::Continuum, [0.5, -1.0])] {
        let points = [-1.0, -1.0, 1.0, 1.0, -0.5, -0.5, 1.0, 1.0].map(|x| size * x);
        let f = Function::from_bezier(ctx, &[1, 1], 2, &points, Some(&[1.0, 1.0, 2.0, 1.0])).unwrap();
        let roots = zeroset::solve(ctx, &f, segment).unwrap();
        assert_eq!((roots.kinds(), roots.points()), (&[kind][..], &point[..]));
    }
}

/// The map is `(g(x) + h(y), g(x) − h(y))`, for polynomials whose power basis cancels by far more than doubles hold.
#[test]
fn a_bezier_of_high_degree_has_the_pairs_of_its_factors_roots() {
    let ctx = &mut Context::new();
    seeded(3, |random| {
        let [g, h] = [40, 25].map(|degree| Vec::from_iter((0..=degree).map(|_| random.between(-999, 999) as f64)));
        let points: Vec<f64> = h.iter().flat_map(|h| g.iter().flat_map(move |g| [g + h, g - h])).collect();
        let f = Function::from_bezier(ctx, &[40, 25], 2, &points, None).unwrap();
        let [xs, ys] = [g, h].map(|b| {
            let mut roots = vec![0.0; b.len()];
            let count = zeroset::bezier_roots(ctx, &b, &mut roots, None).unwrap().unwrap();
            roots[..count].to_vec()
        });
        let wanted = xs.iter().flat_map(|&x| ys.iter().map(move |&y| (vec![x, y], 1)));
        assert_eq!(entries(&zeroset::solve(ctx, &f, Bounds::DOMAIN).unwrap(), Kind::Unique), Vec::from_iter(wanted));
    });
}
