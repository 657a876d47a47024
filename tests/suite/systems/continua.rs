//! Zero sets that are not finite over the complex numbers.

use zeroset::{Bounds, Context, Kind};

use super::{entries, solve_in, zeros_of};
use crate::parse;
use crate::random::seeded;

/// A sphere meets a box in a continuum just if its radius is strictly between the least and the greatest distance from
/// its centre to the box. It may also touch the nearest point, or a corner where the distance has a local maximum.
#[test]
fn a_common_sphere_is_a_continuum_or_the_points_that_geometry_predicts() {
    let ctx = &mut Context::new();
    ctx.set_effort(0.25).unwrap();
    let mut decided_in_space = 0;
    seeded(200, |random| {
        let n = if random.below(8) == 0 { 3 } else { 2 };
        let centre: Vec<i64> = (0..n).map(|_| random.between(-3, 3)).collect();
        let lo: Vec<i64> = (0..n).map(|_| random.between(-2, 1)).collect();
        let hi: Vec<i64> = lo.iter().map(|lo| lo + random.between(1, 3)).collect();
        let squared = |x: &[i64]| x.iter().zip(&centre).map(|(x, c)| (x - c).pow(2)).sum::<i64>();
        let nearest: Vec<i64> = (0..n).map(|v| centre[v].clamp(lo[v], hi[v])).collect();
        let corner =
            |k: usize| (0..n).map(|v| if k >> (n - 1 - v) & 1 == 0 { lo[v] } else { hi[v] }).collect::<Vec<_>>();
        let (least, most) = (squared(&nearest), (0..1 << n).map(|k| squared(&corner(k))).max().unwrap());
        let radius =
            [least, most, least - 1, random.between(least, most + 1), random.between(least, most)][random.below(5)];
        let point: Vec<i64> = (0..n).map(|v| random.between(lo[v], hi[v] + 1)).collect();
        let sphere: String = (0..n).map(|v| format!("(x{v} - ({}))^2 + ", centre[v])).collect();
        let equation = |v: usize| format!("({sphere} - ({radius}))^{} (x{v} - ({}))", 1 + v % 2, point[v]);
        let f = parse(&(0..n).map(equation).collect::<Vec<_>>().join(";"));
        let doubles = |x: &[i64]| x.iter().map(|&x| x as f64).collect::<Vec<_>>();
        let roots = zeroset::solve(ctx, &f, Bounds::new(&doubles(&lo), &doubles(&hi))).unwrap();
        if n > 2 && !roots.is_proven() {
            return assert_eq!(entries(&roots, Kind::Undecided).len(), 1);
        }
        decided_in_space += usize::from(n > 2);
        let is_outermost = |x: &[i64], v: usize| if x[v] == lo[v] { x[v] < centre[v] } else { x[v] > centre[v] };
        let touched = (0..1 << n).map(corner).filter(|x| squared(x) == radius && (0..n).all(|v| is_outermost(x, v)));
        let mut wanted: Vec<_> =
            touched.chain((radius == least).then_some(nearest)).map(|x| (doubles(&x), 0)).collect();
        wanted.extend((squared(&point) != radius && (0..n).all(|v| point[v] <= hi[v])).then(|| (doubles(&point), 1)));
        wanted.sort_by(|a, b| a.partial_cmp(b).unwrap());
        assert_eq!(entries(&roots, Kind::Unique), wanted);
        let continua = entries(&roots, Kind::Continuum);
        assert!(roots.is_proven() && continua.len() == usize::from(least < radius && radius < most));
        for (x, _) in continua {
            let distance: f64 = x.iter().zip(doubles(&centre)).map(|(x, c)| (x - c).powi(2)).sum();
            assert!(
                (distance - radius as f64).abs() < 1e-12
                    && (0..n).all(|v| (lo[v] as f64..=hi[v] as f64).contains(&x[v]))
            );
        }
    });
    assert!(decided_in_space > 0 || std::env::var("ZEROSET_SEED").is_ok());
}

#[test]
fn singular_points_of_a_common_curve_are_isolated_only_if_no_branch_leaves_them_in_the_box() {
    const INFINITY: f64 = f64::INFINITY;
    // The curve, the box, the isolated points, and the box of the continuum.
    type Case<'a> = (&'a str, [f64; 4], &'a [[f64; 2]], Option<[f64; 4]>);
    let root = 2f64.sqrt();
    let cases: [Case; 11] = [
        ("y^2 - x^2 (x - 1)", [-1., -2., 2., 2.], &[[0., 0.]], Some([1., -2., 2., 2.])),
        ("y^2 - x^3", [-1., -1., 0., 1.], &[[0., 0.]], None),
        ("y^2 - x^3", [0., 0., 1., 1.], &[], Some([0., 0., 1., 1.])),
        ("(x^2 - 2)^2 + (y - x)^4", [-INFINITY, -INFINITY, INFINITY, INFINITY], &[[-root, -root], [root, root]], None),
        ("(x^2 + y^2)(y - 1e-40)", [-1., -1., 1., 1.], &[[0., 0.]], Some([-1., 1e-40, 1., 1e-40])),
        ("(x^2 + y^2)(y - x - 1e-60)", [-1., -1., 1., 1.], &[[0., 0.]], Some([-1., -1., 1., 1.])),
        ("(x^2 + y^2) x", [-1., -1., 1., 1.], &[], Some([0., -1., 0., 1.])),
        ("y + x^2", [-1., 0., 1., 1.], &[[0., 0.]], None),
        ("x y - 1", [1., -INFINITY, INFINITY, INFINITY], &[], Some([1., 0., INFINITY, 1.])),
        ("x^2 + y^2 - 2", [1., -2., 1., 2.], &[[1., -1.], [1., 1.]], None),
        ("(x - 1) y", [1., -2., 1., 2.], &[], Some([1., -2., 1., 2.])),
    ];
    for (curve, corners, points, hull) in cases {
        let f = parse(&format!("{curve}; 3({curve})^2"));
        let roots = zeroset::solve(&mut Context::new(), &f, Bounds::new(&corners[..2], &corners[2..])).unwrap();
        assert_eq!(entries(&roots, Kind::Unique), Vec::from_iter(points.iter().map(|x| (x.to_vec(), 0))), "{curve}");
        let at = roots.kinds().iter().position(|&kind| kind == Kind::Continuum);
        assert_eq!(at.is_some(), hull.is_some(), "{curve}");
        for (k, hull) in at.into_iter().zip(hull) {
            let got = [roots.lower(), roots.upper()].map(|corners| &corners[2 * k..][..2]).concat();
            assert!(got.iter().zip(hull).all(|(&a, b)| a == b || (a - b).abs() < 1e-15), "{curve}: {got:?}");
        }
    }
}

#[test]
fn regular_continua_in_space_are_proven() {
    for text in [
        "x - y; y - z; z - x",
        "y - x^2; z - x^3; x z - y^2",
        "x^2 + y^2 + z^2 - 1; 0; 0",
        "x^2 + y^2 - 1; z; 2z",
        "0x; 0y; 0z",
    ] {
        let roots = zeros_of(text, 1.0);
        assert_eq!(roots.kinds(), [Kind::Continuum], "{text}");
        let values = parse(text).eval(&mut Context::new(), roots.points()).unwrap();
        assert!(values.iter().all(|value| value.abs() < 1e-15), "{text}");
    }
    for (text, point) in [
        ("x + y + z - 3; 0; 0", [1.0; 3]),
        ("x - 1 - y^2; z - y; 0", [1.0, 0.0, 0.0]),
        ("x - 1 - y^2 - z^2; 0; 0", [1.0, 0.0, 0.0]),
    ] {
        let roots = zeros_of(text, 1.0);
        assert!(roots.len() == 1 && entries(&roots, Kind::Unique) == [(point.to_vec(), 0)], "{text}");
    }
}

#[test]
fn what_is_not_decided_is_one_box_beside_the_proven_zeros() {
    let ctx = &mut Context::new();
    ctx.set_effort(0.05).unwrap();
    let f = parse("2a (d + 1); 2b (d - 1); 2c (d - 1); a^2 + b^2 + c^2 - 1");
    let roots = solve_in(ctx, &f, 2.0).unwrap();
    assert_eq!(entries(&roots, Kind::Unique), [-1.0, 1.0].map(|a| (vec![a, 0.0, 0.0, -1.0], 1)));
    assert!(roots.len() == 3 && roots.kinds()[1] == Kind::Undecided && !roots.is_proven());
    let (lower, upper) = (&roots.lower()[4..8], &roots.upper()[4..8]);
    for (v, [lo, hi]) in [[0.0, 0.0], [-1.0, 1.0], [-1.0, 1.0], [1.0, 1.0]].into_iter().enumerate() {
        assert!((lo - 0.1..=lo).contains(&lower[v]) && (hi..=hi + 0.1).contains(&upper[v]), "{lower:?} {upper:?}");
    }
}

#[test]
fn a_continuum_that_leaves_the_doubles_has_its_point_within_them() {
    for text in ["(y - x)(y - x + 1e400); 0", "y - (x - 1e200)^2; 0"] {
        assert_eq!(zeros_of(text, f64::INFINITY).kinds(), [Kind::Continuum], "{text}");
    }
}

#[test]
fn a_curve_of_zeros_at_infinity_does_not_keep_the_search_going() {
    let (ctx, far) = (&mut Context::new(), f64::INFINITY);
    ctx.set_effort(0.1).unwrap();
    let f = parse("3y z + 3z^2 + 18z; 3y^2 + 2 - 2x z; 2x y z - x z + 3z");
    let roots = zeroset::solve(ctx, &f, Bounds::new(&[-far, -1.0, -4.0], &[1.0, 0.0, far])).unwrap();
    assert!(roots.kinds().iter().all(|&kind| kind == Kind::Undecided));
}

#[test]
fn a_curve_in_three_variables_is_split_from_the_isolated_zeros_beside_it() {
    let mut isolated = 0;
    crate::random::seeded(6, |random| {
        let mut linear = || ["x", "y", "z", "/9"].map(|term| format!("+ {}{term}", random.between(-99, 99))).concat();
        let text = [(); 3].map(|()| format!("(y - x^2)({}) + (z - x/2)({})", linear(), linear())).join(";");
        // One more variable leaves just the zeros that are off the curve.
        let (ctx, far) = (&mut zeroset::Context::new(), f64::INFINITY);
        let off = zeroset::Function::parse(ctx, format!("{text}; w (z - x/2) - 1"), Some("x,y,z,w")).unwrap();
        let wanted =
            zeroset::solve(ctx, &off, zeroset::Bounds::new(&[-2.0, -2.0, -2.0, -far], &[2.0, 2.0, 2.0, far])).unwrap();
        let found = zeroset::solve(ctx, &crate::parse(&text), zeroset::Bounds::new(&[-2.0; 3], &[2.0; 3])).unwrap();
        assert!(wanted.is_proven() && found.is_proven() && !found.is_isolated(), "{text}");
        let unique = (0..found.len()).filter(|&k| found.kinds()[k] == zeroset::Kind::Unique);
        let points = Vec::from_iter(unique.map(|k| &found.points()[3 * k..][..3]));
        assert_eq!(points.len(), wanted.len(), "{text}");
        assert!(
            points
                .iter()
                .zip(wanted.points().chunks(4))
                .all(|(a, b)| a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-11))
        );
        isolated += points.len();
    });
    assert!(isolated > 0);
}
