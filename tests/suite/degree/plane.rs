//! The degree against planted zeros, and its certificate against exact signs.

use num_rational::BigRational;
use num_traits::Signed;
use zeroset::{Bounds, Context, Error, Function};

use crate::oracle::whole;
use crate::parse;
use crate::random::{Random, exact, seeded};
use crate::splines::Axis;

type Point = [BigRational; 2];

/// Factors `z − w`, or their conjugates: each has the degree 1 or -1 around `w`.
struct Planted(Vec<(Point, i32)>);

impl Planted {
    fn new(random: &mut Random) -> Self {
        let coordinate = |random: &mut Random| {
            whole(random.between(-14, 14)) / whole(6) + whole(random.between(-1, 2).min(1)) / whole(10).pow(25)
        };
        Self(
            (0..1 + random.below(4))
                .map(|_| ([coordinate(random), coordinate(random)], [1, 1, -1][random.below(3)]))
                .collect(),
        )
    }

    fn function(&self, ctx: &mut Context) -> Function {
        let (re, im) = self.0.iter().fold(("1".to_owned(), "0".to_owned()), |(re, im), ([a, b], sense)| {
            let (u, v) = (format!("(x - ({a}))"), format!("({sense})(y - ({b}))"));
            (format!("(({re}){u} - ({im}){v})"), format!("(({re}){v} + ({im}){u})"))
        });
        Function::parse(ctx, format!("{re}; {im}"), Some("x, y")).unwrap()
    }

    fn signs(&self, [x, y]: &Point) -> [i32; 2] {
        let product = self.0.iter().fold([whole(1), whole(0)], |[re, im], ([a, b], sense)| {
            let (u, v) = (x - a, (y - b) * whole(i64::from(*sense)));
            [&re * &u - &im * &v, re * v + im * u]
        });
        product.map(|part| part.cmp(&whole(0)) as i32)
    }
}

fn cross(a: &Point, b: &Point, p: &Point) -> BigRational {
    (&b[0] - &a[0]) * (&p[1] - &a[1]) - (&b[1] - &a[1]) * (&p[0] - &a[0])
}

/// Whether a point is inside a polygon, by the parity of crossings; `None` on its boundary.
fn is_inside(vertices: &[[f64; 2]], p: &Point) -> Option<bool> {
    let edges = (0..vertices.len()).map(|k| (vertices[k].map(exact), vertices[(k + 1) % vertices.len()].map(exact)));
    edges.into_iter().try_fold(false, |inside, (a, b)| {
        let (side, is_between) = (cross(&a, &b, p), (0..2).all(|k| !((&p[k] - &a[k]) * (&p[k] - &b[k])).is_positive()));
        (side != whole(0) || !is_between)
            .then(|| inside ^ ((a[1] > p[1]) != (b[1] > p[1]) && side.is_positive() == (b[1] > a[1])))
    })
}

/// Star-shaped about the origin, in either direction.
fn polygon(random: &mut Random) -> Vec<[f64; 2]> {
    let rays = [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [-1.0, 1.0], [-1.0, 0.0], [-1.0, -1.0], [0.0, -1.0], [1.0, -1.0]];
    let mut vertices: Vec<[f64; 2]> = rays
        .into_iter()
        .map(|ray: [f64; 2]| ([0.5, 1.0, 2.0, 1.3 + random.uniform()][random.below(4)], ray))
        .map(|(r, ray)| ray.map(|x| r * x))
        .collect();
    if random.below(2) == 0 {
        vertices.reverse();
    }
    vertices
}

#[test]
fn the_degree_counts_planted_zeros_and_the_partition_proves_it() {
    let (ctx, mut on_boundary) = (&mut Context::new(), 0);
    seeded(300, |random| {
        let (planted, is_box) = (Planted::new(random), random.below(2) == 0);
        let f = planted.function(ctx);
        let (lo, hi) = ([-1.0, -1.5], [[0.5, 1.0][random.below(2)], 1.0 + random.below(2) as f64 * 0.3]);
        let vertices = if is_box { vec![lo, [hi[0], lo[1]], hi, [lo[0], hi[1]]] } else { polygon(random) };
        let found = if is_box {
            zeroset::degree_partition(ctx, &f, Bounds::new(&lo, &hi))
        } else {
            zeroset::degree_polygon_partition(ctx, &f, &vertices)
        };
        let wanted: Option<i32> =
            planted.0.iter().map(|(zero, sense)| Some(i32::from(is_inside(&vertices, zero)?) * sense)).sum();
        let partition = match found {
            Err(Error::ZeroOnBoundary { point }) => {
                let is_near = |zero: &Point| (0..2).all(|k| (&zero[k] - exact(point[k])).abs() < exact(1e-15));
                assert!(planted.0.iter().any(|(zero, _)| is_inside(&vertices, zero).is_none() && is_near(zero)));
                return on_boundary += 1;
            }
            other => other.unwrap(),
        };
        assert_eq!(Some(partition.degree()), wanted);
        let (signs, components, count) = (partition.signs(), partition.components(), partition.points().len());
        for k in 0..count {
            let point = partition.exact_point(ctx, k).unwrap().map(|text| text.parse().unwrap());
            assert_eq!((is_inside(&vertices, &point), planted.signs(&point)), (None, signs[k]));
            let (kept, next) = (components[k] as usize, (k + 1) % count);
            assert!(signs[k][kept] == signs[next][kept] && components[k] != components[next]);
        }
    });
    assert!(on_boundary > 0);
}

#[test]
fn the_partition_has_the_fewest_points() {
    let (ctx, square) = (&mut Context::new(), Bounds::new(&[-1.0, -1.0], &[1.0, 1.0]));
    let cases =
        [("x; y", 4), ("x^2 - y^2; 2x y", 8), ("x + 3; y", 0), ("(x - 0.5)(x - 0.6)(x - 0.7); y", 4), ("x^2; y", 4)];
    for (text, count) in cases {
        assert_eq!(zeroset::degree_partition(ctx, &parse(text), square).unwrap().points().len(), count, "{text}");
    }
}

/// With its Greville abscissae for control points a spline is the identity; weights then only reparametrise a line.
#[test]
fn a_spline_map_has_the_degree_of_the_polynomial_that_it_is() {
    let ctx = &mut Context::new();
    seeded(60, |random| {
        let axes = [1 + random.below(2), 1 + random.below(2)].map(|degree| Axis::new(random, degree, degree));
        let abscissae = axes.each_ref().map(|axis| {
            (0..axis.count())
                .map(|i| axis.knots[i + 1..=i + axis.degree].iter().sum::<f64>() / axis.degree as f64)
                .collect::<Vec<_>>()
        });
        let domain = axes.each_ref().map(|axis| [axis.knots[axis.degree], axis.knots[axis.count()]]);
        let scaled = |p: [f64; 2]| [0, 1].map(|k| domain[k][0] + (domain[k][1] - domain[k][0]) * (p[k] + 2.5) / 5.0);
        let (zero, vertices) = (
            scaled([random.uniform() * 2.0, random.uniform() * 2.0]),
            polygon(random).into_iter().map(scaled).collect::<Vec<_>>(),
        );
        let points: Vec<f64> = abscissae[1]
            .iter()
            .flat_map(|y| abscissae[0].iter().flat_map(move |x| [y - zero[1], x - zero[0]]))
            .collect();
        let f = Function::from_bspline(
            ctx,
            &[axes[0].degree, axes[1].degree],
            2,
            &[&axes[0].knots, &axes[1].knots],
            &points,
            None,
        )
        .unwrap();
        assert_eq!(zeroset::degree(ctx, &f, Bounds::DOMAIN), Ok(-1));
        assert_eq!(
            zeroset::degree_polygon(ctx, &f, &vertices),
            Ok(-i32::from(is_inside(&vertices, &zero.map(exact)).unwrap()))
        );
    });
}

#[test]
fn only_a_continuous_map_has_a_degree() {
    let ctx = &mut Context::new();
    let broken = |ctx: &mut Context, middle: f64| {
        Function::from_bspline(ctx, &[1], 1, &[&[0.0, 0.0, 1.0, 1.0, 2.0, 2.0]], &[-2.0, -1.0, middle, 2.0], None)
            .unwrap()
    };
    let (jumping, joined) = (broken(ctx, 1.0), broken(ctx, -1.0));
    assert!(
        zeroset::degree(ctx, &jumping, Bounds::DOMAIN).unwrap_err().to_string().contains("jumps at the knot x = 1.0")
    );
    assert_eq!(zeroset::degree(ctx, &jumping, Bounds::new(&[0.0], &[1.0])), Ok(0));
    assert_eq!(zeroset::degree(ctx, &joined, Bounds::DOMAIN), Ok(1));
    // The weight 1 + t vanishes at -1, and beyond that the function is positive again.
    let rational = Function::from_bezier(ctx, &[1], 1, &[-1.0, 1.0], Some(&[1.0, 2.0])).unwrap();
    assert!(zeroset::degree(ctx, &rational, Bounds::new(&[-3.0], &[0.0])).unwrap_err().to_string().contains("weight"));
    assert_eq!(zeroset::degree(ctx, &rational, Bounds::new(&[-0.5], &[4.0])), Ok(1));
    let knots: [&[f64]; 2] = [&[0.0, 0.0, 1.0, 1.0], &[0.0, 0.0, 1.0, 1.0, 2.0, 2.0]];
    let points =
        |step: f64| [-3.0, -1.0, -1.0 + step, 1.0].into_iter().flat_map(|y| [-1.0, y, 1.0, y]).collect::<Vec<_>>();
    let [torn, whole] =
        [0.5, 0.0].map(|step| Function::from_bspline(ctx, &[1, 1], 2, &knots, &points(step), None).unwrap());
    assert!(zeroset::degree(ctx, &torn, Bounds::DOMAIN).unwrap_err().to_string().contains("jumps at the knot y"));
    assert_eq!(zeroset::degree(ctx, &whole, Bounds::DOMAIN), Ok(1));
}

#[test]
fn a_polygon_must_be_simple() {
    let (ctx, f) = (&mut Context::new(), parse("x - 0.25; y - 0.125"));
    let refused: [&[[f64; 2]]; 5] = [
        &[[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]],
        &[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]],
        &[[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [1.0, 0.0], [0.0, 2.0]],
        &[[0.0, 0.0], [1.0, 0.0], [0.0, 0.0]],
        &[[0.0, 0.0], [1.0, 0.0], [0.0, f64::NAN]],
    ];
    refused.iter().for_each(|vertices| {
        assert!(matches!(zeroset::degree_polygon(ctx, &f, vertices), Err(Error::Argument(_))), "{vertices:?}")
    });
    assert_eq!(
        zeroset::degree_polygon(ctx, &f, &[[0.0, 0.0], [1e308, 0.0], [1e308, 0.0], [-1e308, 1e308], [0.0, 0.0]]),
        Ok(1)
    );
}

#[test]
fn a_zero_on_an_edge_within_rounding_of_a_knot_is_found() {
    let ctx = &mut Context::new();
    // The first component is `3x − 10y` times a factor, and the second has these values at the knots of `y`.
    let mut degree = |factor: f64, values: [f64; 3], polygon: [[f64; 2]; 3]| {
        let row = |(y, value): (f64, f64)| [-10.0 * y * factor, value, (30.0 - 10.0 * y) * factor, value];
        let points = Vec::from_iter([0.0, 1.0, 3.0].into_iter().zip(values).flat_map(row));
        let knots: [&[f64]; 2] = [&[0.0, 0.0, 10.0, 10.0], &[0.0, 0.0, 1.0, 3.0, 3.0]];
        let f = Function::from_bspline(ctx, &[1, 1], 2, &knots, &points, None).unwrap();
        zeroset::degree_polygon(ctx, &f, &polygon)
    };
    for tiny in [1e-30, -1e-30] {
        let found = degree(1.0, [-1.0, tiny, 2.0], [[0.0, 0.0], [10.0, 3.0], [0.0, 3.0]]);
        assert!(matches!(found, Err(Error::ZeroOnBoundary { .. })), "{found:?}");
    }
    let found = degree(0.0, [-1.0, 1e-30, 1e-30], [[0.0, 1f64.next_down()], [10.0, 1.0], [0.0, 3.0]]);
    assert!(matches!(found, Err(Error::ZeroOnBoundary { .. })), "{found:?}");
}
