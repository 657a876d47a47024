//! Black boxes: how many samples a proof takes, and whether the bounds from samples hold.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use num_rational::BigRational;
use num_traits::Signed;
use zeroset::{BlackBox, Bounds, Context, Error, Function, Kind};

use crate::random::{Random, exact, seeded};
use crate::{cube, parse};

/// On the unit cube, with the Lipschitz constant `K` and a norm of at least `δ` on the boundary, Boult and Sikorski
/// sample a grid of `M = ⌊K/(2δ) + 1⌋` steps on each side. In the plane, no method can do with fewer than `4⌊K/(4δ)⌋`
/// samples.
#[test]
fn a_lipschitz_map_takes_few_more_samples_than_boult_and_sikorski() {
    seeded(60, |random| {
        let n = 2 + random.below(3);
        let (constant, least) = (2.0 + random.uniform().abs() * [2000.0, 120.0, 24.0][n - 2], 1.0);
        // The worst case has the least norm nearly everywhere; the other grows away from the middle of each face.
        let (calls, ceiling) =
            (Arc::new(AtomicUsize::new(0)), [1.0, 1.0 + 3.0 * random.uniform().abs()][random.below(2)]);
        let counter = calls.clone();
        let evaluate = move |x: &[f64], f: &mut [f64]| {
            counter.fetch_add(1, Ordering::Relaxed);
            f.iter_mut().zip(x).for_each(|(f, x)| *f = (constant * (x - 0.5)).clamp(-least, ceiling));
            true
        };
        let f = Function::from_callback(BlackBox::new(n, n, evaluate).with_lipschitz(&vec![constant; n])).unwrap();
        assert_eq!(zeroset::degree(&mut Context::new(), &f, Bounds::new(&vec![0.0; n], &vec![1.0; n])), Ok(1));
        let steps = (constant / (2.0 * least) + 1.0) as usize;
        let (ours, theirs) = (calls.load(Ordering::Relaxed), (steps + 1).pow(n as u32) - (steps - 1).pow(n as u32));
        assert!(ours <= 3 * theirs, "{ours} samples against {theirs} in dimension {n}");
    });
}

/// `a·x² + b·x·y + c·y³ + x`, and a bound on its second derivatives in the square of radius 1.
fn cubic(random: &mut Random) -> ([f64; 3], f64) {
    let [a, b, c] = [(); 3].map(|()| random.between(-8, 8) as f64 / 4.0);
    ([a, b, c], (2.0 * a).abs().max(b.abs()).max((6.0 * c).abs()))
}

fn exact_cubic(coefficients: [f64; 3], point: &[f64]) -> BigRational {
    let ([a, b, c], x, y) = (coefficients.map(exact), exact(point[0]), exact(point[1]));
    a * x.pow(2) + b * &x * &y + c * y.pow(3) + x
}

#[test]
fn a_spline_and_a_range_keep_their_bounds_against_exact_values() {
    let mut tightest = 0.0f64;
    seeded(150, |random| {
        let (ctx, (coefficients @ [a, b, c], bound), noise) =
            (&mut Context::new(), cubic(random), [1e-14, 1e-3][random.below(2)]);
        let evaluate = move |x: &[f64], f: &mut [f64]| {
            assert!(x.iter().all(|x| x.abs() <= 1.0));
            f[0] = a * x[0] * x[0] + b * x[0] * x[1] + c * x[1].powi(3) + x[0];
            f[0] += (noise - 1e-14) * Random::new(f[0].to_bits()).uniform().signum();
            true
        };
        let source = BlackBox::new(2, 1, evaluate).with_errors(&[noise]);
        let f = match random.below(4) {
            0 => Function::from_callback(source.with_lipschitz(&[1.0 + 2.0 * a.abs() + 2.0 * b.abs() + 3.0 * c.abs()]))
                .unwrap(),
            1 => Function::parse(ctx, format!("({a})x^2 + ({b})x y + ({c})y^3 + x"), Some("x,y")).unwrap(),
            _ => Function::from_callback(source.with_curvature(&[bound])).unwrap(),
        };
        let (lo, hi, spans) = ([-1.0, -0.9], [0.7, 1.0], [1 + random.below(9), 1 + random.below(30)]);
        let (spline, errors) = f.approximate(ctx, Bounds::new(&lo, &hi), 1 + random.below(4), &spans).unwrap();
        let [least, most] = f.range(ctx, Bounds::new(&lo, &hi)).unwrap()[0];
        for _ in 0..20 {
            let point = [0, 1].map(|v| (1.1 * random.uniform()).clamp(lo[v], hi[v]));
            let (value, near) = (exact_cubic(coefficients, &point), spline.eval(ctx, &point).unwrap()[0]);
            assert!(exact(least) <= value && value <= exact(most));
            let distance = (value - exact(near)).abs();
            assert!(distance <= exact(errors[0] + near.abs() * f64::EPSILON));
            tightest = tightest.max(num_traits::ToPrimitive::to_f64(&distance).unwrap() / errors[0]);
        }
    });
    assert!(tightest > 0.5);
}

#[test]
fn the_spline_of_an_expression_converges_in_the_second_order() {
    let (ctx, bounds) = (&mut Context::new(), Bounds::new(&[-1.0], &[2.0]));
    let mut error =
        |text: &str, spans: usize| parse(text).approximate(ctx, bounds, 3, &[spans]).map(|(_, errors)| errors[0]);
    assert!((error("sin(x)", 30).unwrap() / error("sin(x)", 300).unwrap() - 100.0).abs() < 0.1);
    assert!((error("abs(x)", 30).unwrap() / error("abs(x)", 300).unwrap() - 10.0).abs() < 0.1);
    assert!(matches!(error("1/x", 3), Err(Error::Argument(_))));
}

#[test]
fn a_bound_on_second_derivatives_finds_the_zeros_of_the_exact_solver() {
    seeded(60, |random| {
        let (ctx, both, [lo, hi]) = (&mut Context::new(), [cubic(random), cubic(random)], cube(2, 1.0));
        let levels = [0.1 * random.uniform(), 0.1 * random.uniform()];
        let evaluate = move |x: &[f64], f: &mut [f64]| {
            for (k, ([a, b, c], _)) in both.into_iter().enumerate() {
                let (x, y) = (x[k], x[1 - k]);
                f[k] = a * x * x + b * x * y + c * y * y * y + x - levels[k];
            }
            true
        };
        let f =
            Function::from_callback(BlackBox::new(2, 2, evaluate).with_curvature(&both.map(|cubic| cubic.1))).unwrap();
        let text = |k: usize, [x, y]: [&str; 2]| {
            let [a, b, c] = both[k].0;
            format!("({a}){x}^2 + ({b}){x} {y} + ({c}){y}^3 + {x} - ({})", exact(levels[k]))
        };
        let (same, bounds) = (parse(&(text(0, ["x", "y"]) + ";" + &text(1, ["y", "x"]))), Bounds::new(&lo, &hi));
        let (found, wanted) = (zeroset::solve(ctx, &f, bounds).unwrap(), zeroset::solve(ctx, &same, bounds).unwrap());
        assert_eq!(found.kinds(), vec![Kind::Unique; wanted.len()]);
        for (k, point) in wanted.points().chunks(2).enumerate() {
            let holds =
                |&j: &usize| (0..2).all(|v| (found.lower()[2 * j + v]..=found.upper()[2 * j + v]).contains(&point[v]));
            let j = (0..found.len()).find(holds).unwrap();
            assert_eq!(found.local_degree(ctx, j), wanted.local_degree(ctx, k));
        }
        assert_eq!(zeroset::degree(ctx, &f, bounds), zeroset::degree(ctx, &same, bounds));
    });
}

#[test]
fn what_is_not_stated_is_not_proven() {
    let (ctx, bounds) = (&mut Context::new(), Bounds::new(&[-1.0], &[7.0]));
    let f = Function::from_callback(BlackBox::new(1, 1, |x, f| (f[0] = x[0].sin(), true).1)).unwrap();
    assert_eq!(zeroset::degree(ctx, &f, bounds), Err(Error::Unproven { estimate: 1 }));
    assert_eq!(zeroset::count_zeros(ctx, &f, bounds), Err(Error::Unproven { estimate: 3 }));
    assert!(!zeroset::cover(ctx, &f, bounds, 0.01).unwrap().is_proven());
    assert_eq!(f.range(ctx, bounds).unwrap(), [[f64::NEG_INFINITY, f64::INFINITY]]);
    // Not even finding nothing.
    assert!(!zeroset::real_roots(ctx, &f, Bounds::new(&[1.0], &[2.0])).unwrap().is_proven());
}

#[test]
fn the_rounding_of_an_ordinary_callback_contradicts_nothing() {
    seeded(100, |random| {
        type Case = (fn(f64) -> f64, f64, f64, f64);
        let cases: [Case; 3] = [
            (|x| x.exp() - 1.0, 0.0, 1.0, 3.0),
            (|x| x * x - 2.0, 2f64.sqrt(), 1e-5, 2.0),
            (|x| 0.1 * x - 100.0, 1e3, 1.0, 0.0),
        ];
        let (g, root, reach, curvature) = cases[random.below(3)];
        let source = BlackBox::new(1, 1, move |x, f| (f[0] = g(x[0]), true).1);
        let f = Function::from_callback(match random.below(3) {
            0 => source.with_lipschitz(&[3.0]),
            1 => source.with_curvature(&[curvature]),
            _ => source.with_lipschitz(&[3.0]).with_curvature(&[curvature]),
        });
        let [lo, hi] = [-1.0, 1.0].map(|side| [root + side * reach * (0.55 + 0.45 * random.uniform())]);
        let found = zeroset::real_roots(&mut Context::new(), &f.unwrap(), Bounds::new(&lo, &hi)).unwrap();
        assert!(
            found.len() == 1
                && found.kinds()[0] != Kind::Undecided
                && (found.lower()[0]..=found.upper()[0]).contains(&root)
        );
    });
}

#[test]
fn a_box_of_the_least_doubles_ends() {
    let identity = BlackBox::new(2, 2, |x, f| (f.copy_from_slice(x), true).1).with_lipschitz(&[1.0; 2]);
    let bounds = Bounds::new(&[0.0, -1e-306], &[1e-306; 2]);
    let found = zeroset::degree(&mut Context::new(), &Function::from_callback(identity).unwrap(), bounds);
    assert!(matches!(found, Err(Error::Undecided(_))));
}

#[test]
fn the_distance_of_a_spline_covers_rounded_samples_a_kink_and_a_bare_enclosure() {
    let (ctx, bounds) = (&mut Context::new(), Bounds::new(&[-1.0], &[1.0]));
    let enclosed =
        BlackBox::new(1, 1, |x, f| (f[0] = x[0].abs(), true).1).with_enclosure(|[lo, hi], [lower, upper]| {
            (lower[0], upper[0]) = (0f64.clamp(lo[0], hi[0]).abs(), lo[0].abs().max(hi[0].abs()));
            true
        });
    let cases = [
        (parse("x/3"), 1.0, exact(3.0).recip()),
        (parse("abs(x)"), 0.0, exact(0.0)),
        (Function::from_callback(enclosed).unwrap(), 0.0, exact(0.0)),
    ];
    for (f, x, value) in cases {
        let (spline, errors) = f.approximate(ctx, bounds, 1, &[1]).unwrap();
        assert!((exact(spline.eval(ctx, &[x]).unwrap()[0]) - value).abs() <= exact(errors[0]));
    }
}

#[test]
fn a_root_that_is_only_guessed_has_no_proven_local_degree() {
    let source = BlackBox::new(2, 2, |z, w| (w.copy_from_slice(&[z[0] - 0.3, z[1] - 0.2]), true).1);
    let (ctx, f) = (&mut Context::new(), Function::from_complex_callback(source).unwrap());
    let found = zeroset::complex_roots(ctx, &f, Bounds::new(&[-1.0; 2], &[1.0; 2])).unwrap();
    assert_eq!(found.local_degree(ctx, 0), Err(Error::Unproven { estimate: 1 }));
}
