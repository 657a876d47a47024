//! The zero sets of spline patches.

use zeroset::{Bounds, Context, Error, Function, Mesh};

use super::*;
use crate::random::seeded;

fn spline(degrees: &[usize], knots: &[&[f64]], points: &[f64]) -> Function {
    Function::from_bspline(&mut Context::new(), degrees, degrees.len() - 1, knots, points, None).unwrap()
}

/// The values of `1`, `t` and `t²` at the control points of a quadratic spline, which are their blossoms.
fn blossoms(knots: &[f64]) -> Vec<[f64; 3]> {
    knots[1..knots.len() - 1].windows(2).map(|pair| [1.0, (pair[0] + pair[1]) / 2.0, pair[0] * pair[1]]).collect()
}

#[test]
fn knots_do_not_change_the_curve_of_a_polynomial() {
    seeded(60, |random| {
        // A product of two bilinear factors, or any biquadratic, with small whole numbers.
        let (mut a, is_product) = ([[0.0; 3]; 3], random.below(3) > 0);
        let [f, g] = [(); 2].map(|()| [(); 4].map(|()| random.between(-1, 1) as f64));
        (0..16).for_each(|k| a[k / 4 % 2 + k % 2][k / 8 + k % 4 / 2] += f[k / 4] * g[k % 4]);
        a.as_flattened_mut().iter_mut().filter(|_| !is_product).for_each(|a| *a = random.between(-2, 2) as f64);
        let text: String = (0..9).map(|k| format!("+ {}x^{} y^{}", a[k / 3][k % 3], k / 3, k % 3)).collect();
        let [u, v] = [(); 2].map(|()| {
            let inner = [-1.0, 0.0, 0.0, 0.5, 1.0].into_iter().filter(|_| random.below(3) > 0);
            Vec::from_iter([-2.0; 3].into_iter().chain(inner).chain([2.0; 3]))
        });
        let control = |x: &[f64; 3], y: &[f64; 3]| (0..9).map(|k| a[k / 3][k % 3] * x[k / 3] * y[k % 3]).sum::<f64>();
        let points = Vec::from_iter(
            blossoms(&v).iter().flat_map(|y| Vec::from_iter(blossoms(&u).iter().map(|x| control(x, y)))),
        );
        let [lo, hi] = [-1.0, 1.0].map(|side| [(); 2].map(|()| side * random.between(1, 2) as f64));
        let [pieces, whole] =
            [spline(&[2, 2], &[&u, &v], &points), function(&text, 2)].map(|f| mesh_of(&f, Bounds::new(&lo, &hi)));
        assert_eq!(
            (invariants(&pieces), pieces.is_whole()),
            (invariants(&whole), whole.is_whole()),
            "{text} on {u:?}, {v:?}"
        );
        assert!(are_at(
            &pieces,
            Mesh::CRITICAL,
            &Vec::from_iter(flagged(&whole, Mesh::CRITICAL).map(|k| point(&whole, k)))
        ));
    });
}

#[test]
fn kinks_ends_and_flat_cells_on_knots() {
    let knots = [-1.0, -1.0, 0.0, 1.0, 1.0];
    let of = |points: [f64; 9]| mesh_of(&spline(&[1, 1], &[&knots, &knots], &points), Bounds::DOMAIN);
    let diamond = of([1.5, 0.5, 1.5, 0.5, -0.5, 0.5, 1.5, 0.5, 1.5]);
    assert_eq!(invariants(&diamond), shape(1, 0, &[]));
    assert!(are_at(&diamond, Mesh::CRITICAL, &[&[0.5, 0.0], &[-0.5, 0.0], &[0.0, 0.5], &[0.0, -0.5]]));
    assert_eq!(invariants(&of([2.0, 1.0, 2.0, 1.0, 0.0, 1.0, 2.0, 1.0, 2.0])), shape(1, 1, &[0]));
    assert_eq!(invariants(&of([1.0, 1.0, 2.0, 0.0, 0.0, 1.0, 1.0, 1.0, 2.0])), shape(1, 1, &[1]));
    assert_eq!(invariants(&of([0.0, -1.0, 0.0, 1.0, 0.0, 1.0, 0.0, -1.0, 0.0])), shape(1, 1, &[4]));
    assert!(!of([0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0]).is_whole());
}

#[test]
fn a_rational_bezier_has_the_curve_of_its_numerator_away_from_its_poles() {
    let ctx = &mut Context::new();
    let f = Function::from_bezier(ctx, &[1, 1], 1, &[-1.0, 1.0, -1.0, 1.0], Some(&[1.0, 3.0, 1.0, 3.0])).unwrap();
    for bounds in [Bounds::DOMAIN, Bounds::new(&[-5.0, 0.0], &[5.0, 1.0])] {
        assert!(are_at(&mesh_of(&f, bounds), Mesh::BOUNDARY, &[&[0.25, 0.0], &[0.25, 1.0]]));
    }
    let f = Function::from_bezier(ctx, &[1, 1], 1, &[-1.0, -1.0, 1.0, 1.0], Some(&[1.0, 3.0, 1.0, 3.0])).unwrap();
    let found = zeroset::curve(ctx, &f, Bounds::new(&[-5.0, 0.0], &[5.0, 1.0]));
    assert!(matches!(found, Err(Error::Argument(cause)) if cause.contains("pole")));
}

#[test]
fn a_curve_in_space_is_joined_across_knots() {
    let knots = [-2.0, -2.0, -2.0, -0.25, 0.625, 2.0, 2.0, 2.0];
    let (axis, count) = (blossoms(&knots), knots.len() - 3);
    let on_sphere = |offset: f64| {
        let control = |k: usize| {
            let [x, y, z] = [k % count, k / count % count, k / count / count].map(|i| axis[i]);
            [x[2] + y[2] + z[2] - 1.0, z[1] + offset - if offset == 0.0 { x[1] / 2.0 + y[1] / 8.0 } else { 0.0 }]
        };
        mesh_of(
            &spline(&[2; 3], &[&knots[..]; 3], &Vec::from_iter((0..count.pow(3)).flat_map(control))),
            Bounds::DOMAIN,
        )
    };
    assert!(on_sphere(0.0).is_proven() && invariants(&on_sphere(0.0)) == shape(1, 0, &[]));
    // This circle lies in a plane of knots.
    assert!(!on_sphere(0.25).is_proven());
}

#[test]
fn a_loop_that_is_thinner_than_a_vertex_stays_a_loop_across_a_knot() {
    let (h, e) = (2f64.powi(-18), 2f64.powi(-86));
    let row = |y: f64| [h * h + y - e, y - e, h * h + y - e];
    let f = spline(&[1, 2], &[&[-h, -h, 0.0, h, h], &[-h, -h, -h, h, h, h]], &[h * h, -h * h, h * h].map(row).concat());
    assert_eq!(invariants(&mesh_of(&f, Bounds::DOMAIN)), shape(1, 0, &[]));
}

#[test]
fn a_flat_box_on_a_knot_has_each_point_once() {
    let points = Vec::from_iter((0..12).flat_map(|k| [f64::from(k % 2) - 0.5, f64::from(k / 2 % 2) - 0.5]));
    let f = spline(&[1; 3], &[&[0.0, 0.0, 1.0, 1.0], &[0.0, 0.0, 1.0, 1.0], &[0.0, 0.0, 1.0, 2.0, 2.0]], &points);
    assert_eq!(mesh_of(&f, Bounds::new(&[0.0, 0.0, 1.0], &[1.0; 3])).vertices(), [0.5, 0.5, 1.0]);
}

#[test]
fn at_a_jump_each_cell_has_its_own_closed_curve() {
    let f = spline(&[0, 1], &[&[0.0, 1.0, 2.0], &[0.0, 0.0, 1.0, 1.0]], &[-0.5, -0.25, 0.5, 0.75]);
    assert_eq!(invariants(&mesh_of(&f, Bounds::DOMAIN)), shape(2, 2, &[1, 1]));
    assert!(are_at(&mesh_of(&f, Bounds::new(&[0.0; 2], &[1.0; 2])), Mesh::BOUNDARY, &[&[0.0, 0.5], &[1.0, 0.5]]));
}

#[test]
fn a_pole_is_no_half_branch() {
    let ctx = &mut Context::new();
    let f = Function::from_bezier(ctx, &[1, 1], 1, &[0.0, 0.0, 1.0, 0.5], Some(&[1.0, 2.0, 1.0, 2.0])).unwrap();
    let mut at = |point: [f64; 2]| zeroset::half_branches(ctx, &f, Some(&f), Bounds::new(&point, &point));
    assert_eq!(at([-2.0, 0.0]).map(|found| [found.total, found.positive]), Ok([2, 0]));
    assert!([[-1.0, 5.0], [-1.0, 0.0]].into_iter().all(|pole| matches!(at(pole), Err(Error::Argument(_)))));
}

#[test]
fn a_knot_beyond_the_domain_is_no_jump() {
    let f =
        spline(&[1, 1], &[&[0.0, 0.0, 0.75, 1.0, 1.0, 2.0], &[0.0, 0.0, 1.0, 1.0]], &[-1.0, 0.5, 1.0, 5.0].repeat(2));
    let mesh = zeroset::curve(&mut Context::new(), &f, Bounds::DOMAIN).unwrap();
    assert!(mesh.component_count() == 1 && mesh.vertices().chunks(2).all(|point| (point[0] - 0.5).abs() < 1e-12));
}
