//! Winding numbers against exact geometry.

use num_rational::BigRational;
use zeroset::{Context, Error, Function};

use crate::oracle::whole;
use crate::random::{exact, seeded};

#[test]
fn a_nurbs_circle_holds_exactly_the_points_within_its_radius() {
    let ctx = &mut Context::new();
    let knots = [0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 3.0, 3.0, 4.0, 4.0, 4.0];
    let points = [1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1, 1, 0].map(|x| 65.0 * f64::from(x));
    let circle =
        Function::from_bspline(ctx, &[2], 2, &[&knots], &points, Some(&[1.0, 1.0, 2.0, 1.0, 1.0, 1.0, 2.0, 1.0, 1.0]))
            .unwrap();
    seeded(600, |random| {
        let [x, y] = [[65.0, 0.0], [63.0, 16.0], [39.0, 52.0], [25.0, 60.0], [0.0, 65.0], [0.0, 0.0]][random.below(6)]
            .map(|x: f64| {
                let x = if random.below(2) == 0 { x } else { -x };
                [x, x, x.next_up(), x.next_down(), x + 9.0 * random.uniform()][random.below(5)]
            });
        let wanted = match (exact(x).pow(2) + exact(y).pow(2)).cmp(&whole(65 * 65)) {
            std::cmp::Ordering::Equal => Err(Error::ZeroOnBoundary { point: vec![x, y] }),
            order => Ok(i32::from(order.is_lt())),
        };
        assert_eq!(zeroset::winding_number(ctx, &[&circle], [x, y], 0.0), wanted);
        assert_eq!(zeroset::winding_number(ctx, &[&circle, &circle], [x, y], 0.0), wanted.map(|once| 2 * once));
    });
}

/// By the crossings of a ray; `None` on the polygon.
fn of_polygon(vertices: &[[f64; 2]], point: [f64; 2]) -> Option<i32> {
    let offset = |v: &[f64; 2]| -> [BigRational; 2] { [0, 1].map(|c| exact(v[c]) - exact(point[c])) };
    vertices.iter().zip(vertices.iter().cycle().skip(1)).try_fold(0, |sum, (a, b)| {
        let (a, b, zero) = (offset(a), offset(b), whole(0));
        let cross = (&a[0] * &b[1] - &a[1] * &b[0]).cmp(&zero) as i32;
        let rise = i32::from(b[1] > zero) - i32::from(a[1] > zero);
        (cross != 0 || &a[0] * &b[0] + &a[1] * &b[1] > zero).then_some(sum + if rise == cross { rise } else { 0 })
    })
}

#[test]
fn polygons_of_curves_and_bridged_gaps_wind_as_their_edges_do() {
    seeded(600, |random| {
        let ctx = &mut Context::new();
        let mut any = || [(); 2].map(|()| random.between(-3, 3) as f64);
        let (vertices, point): (Vec<[f64; 2]>, _) = ((0..6).map(|_| any()).collect(), any().map(|x| x / 2.0));
        // Every other edge is a gap, and the rest are straight quadratics with uneven weights.
        let edge = |pair: &[[f64; 2]]| {
            let points = [pair[0], [0, 1].map(|c| (pair[0][c] + 3.0 * pair[1][c]) / 4.0), pair[1]];
            Function::from_bezier(ctx, &[2], 2, points.as_flattened(), Some(&[1.0, 0.3, 2.0])).unwrap()
        };
        let curves: Vec<Function> = vertices.chunks(2).map(edge).collect();
        let found = zeroset::winding_number(ctx, &curves.iter().collect::<Vec<_>>(), point, 6.0);
        assert_eq!(found, of_polygon(&vertices, point).ok_or(Error::ZeroOnBoundary { point: point.to_vec() }));
    });
}

#[test]
fn a_periodic_spline_is_closed_and_an_open_one_is_refused() {
    let ctx = &mut Context::new();
    let (knots, square) =
        (Vec::from_iter((0..11).map(f64::from)), [[1.0, 1.0], [1.0, -1.0], [-1.0, -1.0], [-1.0, 1.0]]);
    let mut points: Vec<f64> = square.iter().cycle().take(7).flatten().copied().collect();
    let periodic = Function::from_bspline(ctx, &[3], 2, &[&knots], &points, None).unwrap();
    assert_eq!(
        [[0.5, 0.5], [0.7, 0.7]].map(|point| zeroset::winding_number(ctx, &[&periodic], point, 0.0)),
        [Ok(-1), Ok(0)]
    );
    points[0] = points[0].next_up();
    let open = Function::from_bspline(ctx, &[3], 2, &[&knots], &points, None).unwrap();
    assert!(zeroset::winding_number(ctx, &[&open], [0.0; 2], 0.0).unwrap_err().to_string().contains("not closed"));
    assert_eq!(zeroset::winding_number(ctx, &[&open], [0.0; 2], 1e-15), Ok(-1));
}

#[test]
fn a_gap_is_not_rounded_into_what_is_allowed() {
    let ctx = &mut Context::new();
    let line = Function::from_bezier(ctx, &[1], 2, &[-1e-30, 0.0, 1.0, 0.0], None).unwrap();
    assert!(matches!(zeroset::winding_number(ctx, &[&line], [0.0, 1.0], 1.0), Err(Error::Argument(_))));
    assert_eq!(zeroset::winding_number(ctx, &[&line], [0.0, 1.0], 1f64.next_up()), Ok(0));
}
