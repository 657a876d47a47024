//! Making functions from arrays; their values, gradients, ranges and text.

use num_rational::BigRational;
use num_traits::ToPrimitive;
use zeroset::{Bounds, Context, Error, Function, Result};

use crate::oracle::{basis, derivative, value, whole};
use crate::parse;
use crate::random::{Random, exact, seeded};
use crate::splines::Axis;

/// The exact value and gradient of one component of a surface.
type Jet = [BigRational; 3];

/// Checks a function of two variables at a point of a box, and that its text gives the same function.
fn verify(ctx: &mut Context, f: &Function, [lo, point, hi]: [[f64; 2]; 3], jets: &[Jet]) {
    let text = f.to_text(ctx).unwrap();
    let again = Function::parse(ctx, &text, None).unwrap();
    assert_eq!(
        (again.to_text(ctx).unwrap(), again.domain(), again.variable_names()),
        (text, f.domain(), f.variable_names())
    );
    let nearest = |x: &BigRational| x.to_f64().unwrap();
    for f in [f, &again] {
        assert_eq!(f.eval(ctx, &point).unwrap(), jets.iter().map(|jet| nearest(&jet[0])).collect::<Vec<_>>());
        assert_eq!(
            f.gradient(ctx, &point).unwrap(),
            jets.iter().flat_map(|jet| jet[1..].iter().map(nearest)).collect::<Vec<_>>()
        );
    }
    for ([lower, upper], jet) in f.range(ctx, Bounds::new(&lo, &hi)).unwrap().into_iter().zip(jets) {
        assert!((lower.is_infinite() || exact(lower) <= jet[0]) && (upper.is_infinite() || jet[0] <= exact(upper)));
    }
}

/// A box in a domain, and a point of it that is often on its boundary.
fn cell(random: &mut Random, domain: [[f64; 2]; 2]) -> [[f64; 2]; 3] {
    let [x, y] = domain.map(|[lo, hi]| {
        let mut picks = [(); 3].map(|()| {
            [lo, hi, (lo + 1.0).min(hi), (lo + (hi - lo) * random.uniform().abs()).min(hi)][random.below(6).min(3)]
        });
        picks.sort_by(f64::total_cmp);
        picks
    });
    [0, 1, 2].map(|k| [x[k], y[k]])
}

#[test]
fn polynomials_have_their_exact_values() {
    let ctx = &mut Context::new();
    seeded(150, |random| {
        let (degrees, scale) =
            ([random.below(5), random.below(4)], [1.0, 1e-320, 1e290][random.below(5).saturating_sub(2)]);
        let a: Vec<f64> = (0..2 * (degrees[0] + 1) * (degrees[1] + 1))
            .map(|_| [0.0, 1.0, random.uniform()][random.below(3)] * scale)
            .collect();
        let cell = cell(random, [[-2.0, 2.0]; 2]);
        let jet = |component: usize| -> Jet {
            let rows: Vec<Vec<BigRational>> = a
                .chunks(2 * degrees[0] + 2)
                .map(|row| row[component..].iter().step_by(2).map(|&a| exact(a)).collect())
                .collect();
            let (x, y) = (exact(cell[1][0]), exact(cell[1][1]));
            let (values, slopes): (Vec<_>, Vec<_>) =
                rows.iter().map(|row| (value(row, &x), value(&derivative(row), &x))).unzip();
            [value(&values, &y), value(&slopes, &y), value(&derivative(&values), &y)]
        };
        let f = Function::from_power(ctx, &degrees, 2, &a).unwrap();
        verify(ctx, &f, cell, &[jet(0), jet(1)]);
    });
}

#[test]
fn nurbs_surfaces_have_their_exact_values() {
    let ctx = &mut Context::new();
    seeded(60, |random| {
        let degrees = [random.below(4), random.below(3)];
        let axes = degrees.map(|degree| Axis::new(random, degree, degree + 1));
        let (knots, count) = ([&axes[0].knots[..], &axes[1].knots], axes[0].count() * axes[1].count());
        let (points, weights): (Vec<f64>, Vec<f64>) =
            (0..count).map(|_| (random.uniform(), 1.5 + random.uniform())).unzip();
        let form = random.below(3);
        let f = match form {
            0 => Function::from_bspline(ctx, &degrees, 1, &knots, &points, None),
            1 => Function::from_bspline(ctx, &degrees, 1, &knots, &points, Some(&weights)),
            _ => {
                // Stored with the second index fastest, and a gap after each point.
                let transposed = (0..count).map(|k| k / axes[1].count() + k % axes[1].count() * axes[0].count());
                let data: Vec<f64> = transposed.flat_map(|k| [points[k], weights[k], f64::NAN]).collect();
                Function::from_homogeneous(ctx, &degrees, 1, Some(&knots), &data, Some(&[3 * axes[1].count(), 3]))
            }
        };
        let f = f.unwrap();
        let cell = cell(random, [f.domain()[0], f.domain()[1]]);
        let [u, v] = [0, 1].map(|k| {
            let (axis, x) = (&axes[k], cell[1][k]);
            let span = axis.spans().into_iter().rfind(|&span| axis.knots[span] <= x).unwrap();
            basis(axis.degree, &axis.knots, span)
                .iter()
                .map(|b| (value(b, &exact(x)), value(&derivative(b), &exact(x))))
                .collect::<Vec<_>>()
        });
        let jet = |control: &dyn Fn(usize) -> BigRational| -> Jet {
            let terms = (0..count).map(|k| (control(k), &u[k % u.len()], &v[k / u.len()]));
            terms.fold([0; 3].map(whole), |[a, b, c], (p, u, v)| {
                [a + &p * &u.0 * &v.0, b + &p * &u.1 * &v.0, c + p * &u.0 * &v.1]
            })
        };
        let top = jet(&|k| exact(points[k]) * exact(if form == 1 { weights[k] } else { 1.0 }));
        let bottom = jet(&|k| exact(if form == 0 { 1.0 } else { weights[k] }));
        let slope = |k: usize| (&top[k] * &bottom[0] - &top[0] * &bottom[k]) / (&bottom[0] * &bottom[0]);
        verify(ctx, &f, cell, &[[&top[0] / &bottom[0], slope(1), slope(2)]]);
    });
}

#[test]
fn values_are_right_where_terms_cancel() {
    let ctx = &mut Context::new();
    assert_eq!(parse("(x - 1)^20").eval(ctx, &[1.0 + f64::EPSILON]).unwrap(), [f64::EPSILON.powi(19) * f64::EPSILON]);
    assert_eq!(parse("(x - y)^9 + 1/3; x^2000; 0").eval(ctx, &[1e30, 1e30]).unwrap(), [1.0 / 3.0, f64::INFINITY, 0.0]);
}

#[test]
fn ranges_are_tight_on_ordinary_input_and_sound_on_unbounded_boxes() {
    let ctx = &mut Context::new();
    let [lower, upper] = parse("x^3 - 3x + y^2").range(ctx, Bounds::new(&[-1.5, -0.3], &[1.7, 1.0])).unwrap()[0];
    assert!((-2.02..=-2.0).contains(&lower) && (3.0..3.02).contains(&upper), "{lower} {upper}");
    assert_eq!(
        parse("x^2; x^3; 2").range(ctx, Bounds::DOMAIN).unwrap(),
        [[0.0, f64::INFINITY], [f64::NEG_INFINITY, f64::INFINITY], [2.0, 2.0]]
    );
    let ray = Function::from_bezier(ctx, &[1], 1, &[0.0, 2.0], None).unwrap();
    assert_eq!(ray.range(ctx, Bounds::new(&[0.0], &[f64::INFINITY])).unwrap(), [[0.0, f64::INFINITY]]);
    assert_eq!(ray.range(ctx, Bounds::new(&[1.0], &[3.0])).unwrap(), [[2.0, 6.0]]);
}

#[test]
fn terms_and_strings_give_what_text_gives() {
    let ctx = &mut Context::new();
    let terms =
        Function::from_terms(ctx, 2, &[3, 0, 1], &[2, 0, 0, 70_000, 2, 0, 0, 0], &[1.0, -0.5, 2.0, 4.0]).unwrap();
    assert_eq!(terms.to_text(ctx).unwrap(), "-1/2*y^70000 + 3*x^2; 0; 4");
    let strings = Function::from_exact(ctx, &[3], 1, &["0.1", " -2/6 ", "0", "+1.5D2"]).unwrap();
    assert_eq!(strings.to_text(ctx).unwrap(), "150*x^3 - 1/3*x + 1/10");
    assert_eq!(
        Function::from_power(ctx, &[0, 0, 0, 1], 1, &[0.0, 1.0]).unwrap().to_text(ctx).unwrap(),
        "variables: x1, x2, x3, x4\nx4"
    );
}

#[test]
fn bad_arrays_are_refused_with_their_cause() {
    let ctx = &mut Context::new();
    let spline = |ctx: &mut Context, knots: &[f64], weights| {
        Function::from_bspline(ctx, &[1], 1, &[knots], &[1.0, 2.0], weights)
    };
    let cases: [(Result<Function>, &str); 9] = [
        (Function::from_power(ctx, &[1], 1, &[1.0, f64::NAN]), "coefficients[1] is NaN"),
        (Function::from_power(ctx, &[2], 1, &[1.0]), "needs 3"),
        (Function::from_power(ctx, &[], 1, &[1.0]), "at least one variable"),
        (Function::from_power(ctx, &[usize::MAX], 1, &[1.0]), "overflow"),
        (spline(ctx, &[0.0, 1.0, 0.5, 2.0], None), "not sorted"),
        (spline(ctx, &[0.0, 1.0, 1.0, 2.0], None), "empty domain"),
        (spline(ctx, &[0.0, 1.0, 2.0], None), "needs at least 2"),
        (spline(ctx, &[0.0, 0.0, 1.0, 1.0], Some(&[1.0, 0.0])), "must be positive"),
        (Function::from_homogeneous(ctx, &[1], 1, None, &[1.0; 4], Some(&[1])), "strides[0]"),
    ];
    for (result, wanted) in cases {
        assert!(matches!(&result, Err(Error::Argument(cause)) if cause.contains(wanted)), "{result:?}");
    }
    for text in ["1,5", "1/0", "x", "", "1 000"] {
        assert!(
            matches!(Function::from_exact(ctx, &[1], 1, &["1", text]), Err(Error::Parse { cause, .. }) if cause.contains("coefficients[1]"))
        );
    }
    let f = spline(ctx, &[0.0, 0.0, 1.0, 1.0], None).unwrap();
    assert!(f.eval(ctx, &[1.5]).unwrap_err().to_string().contains("outside"));
}

#[test]
fn a_range_holds_a_value_that_is_no_double_and_an_extreme_inside_a_cell() {
    let mut ctx = Context::new();
    let mut range = |text: &str, lo: f64, hi: f64| parse(text).range(&mut ctx, Bounds::new(&[lo], &[hi])).unwrap()[0];
    for (text, x) in [("x/3", 1.0), ("x + 1/3", 0.0)] {
        let [lower, upper] = range(text, x, x);
        assert!(exact(lower) < whole(3).recip() && whole(3).recip() < exact(upper), "{text}");
    }
    assert!(range("x log(x)", 0.0, 256.0)[0] < -0.3678);
}
