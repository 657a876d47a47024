//! The exclusion radius against its definition in exact arithmetic, and covers against planted zeros.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::Signed;
use zeroset::{Bounds, Context, Function};

use crate::oracle::whole;
use crate::random::{exact, seeded};
use crate::{cube, parse};

/// `M(x, t)` for a product of linear forms, each with its constant last, minus a number.
fn exclusion_polynomial(forms: &[Vec<f64>], level: f64, point: &[f64], t: f64) -> BigRational {
    let n = point.len();
    let mut terms = BTreeMap::from([(vec![0; n], whole(1))]);
    for form in forms {
        let value = form.iter().zip(point).fold(exact(form[n]), |sum, (&a, &x)| sum + exact(a) * exact(x));
        let mut product = BTreeMap::new();
        for ((powers, a), v) in terms.iter().flat_map(|term| (0..=n).map(move |v| (term, v))) {
            let raised = Vec::from_iter(powers.iter().enumerate().map(|(k, e)| e + i32::from(k == v)));
            *product.entry(raised).or_insert(whole(0)) += a * if v < n { exact(form[v]) } else { value.clone() };
        }
        terms = product;
    }
    let value = terms.remove(&vec![0; n]).unwrap() - exact(level);
    terms.iter().fold(value.abs(), |rest, (powers, a)| rest - a.abs() * exact(t).pow(powers.iter().sum()))
}

#[test]
fn the_radius_is_a_lower_bound_within_one_percent() {
    seeded(300, |random| {
        let (ctx, n) = (&mut Context::new(), 1 + random.below(3));
        let forms: Vec<Vec<f64>> = (0..1 + random.below(6))
            .map(|_| (0..=n).map(|_| random.between(1, 9) as f64 * random.uniform().signum()).collect())
            .collect();
        let level = [0.0, 1.0][random.below(2)];
        // Often next to a zero, where the terms cancel.
        let mut point: Vec<f64> = (0..n).map(|_| random.uniform() * [1.0, 1e-100, 1e60][random.below(3)]).collect();
        if random.below(2) == 0 {
            point[0] = -(forms[0][n] + (1..n).map(|v| forms[0][v] * point[v]).sum::<f64>()) / forms[0][0];
        }
        let form = |form: &Vec<f64>| {
            format!("({}{})", (0..n).map(|v| format!("({})x{v} + ", form[v])).collect::<String>(), form[n])
        };
        let f = parse(&format!("{} - {level}", forms.iter().map(form).collect::<String>()));
        let radius = zeroset::exclusion_radius(ctx, &f, &point).unwrap();
        assert!(!exclusion_polynomial(&forms, level, &point, radius).is_negative());
        assert!(exclusion_polynomial(&forms, level, &point, (radius * 1.01).next_up()).is_negative());
    });
}

#[test]
fn other_functions_get_a_safe_radius() {
    let ctx = &mut Context::new();
    let spline = Function::from_bspline(ctx, &[1], 1, &[&[0.0, 0.0, 1.0, 3.0, 3.0]], &[1.0, 2.0, -2.0], None).unwrap();
    let bezier = Function::from_bezier(ctx, &[1], 1, &[1.0, 2.0], None).unwrap();
    let source = zeroset::BlackBox::new(1, 1, |x, f| (f[0] = 2.0 * x[0] - 3.0, true).1).with_lipschitz(&[2.0]);
    let cases = [
        (parse("tan(x) - 1"), std::f64::consts::FRAC_PI_4 - 0.5),
        (spline, 1.5),
        (bezier, 1.5),
        (Function::from_callback(source).unwrap(), 1.0),
    ];
    for (f, distance) in cases {
        let radius = zeroset::exclusion_radius(ctx, &f, &[0.5]).unwrap();
        assert!(0.98 * distance < radius && radius <= distance, "{radius} for {distance}");
    }
    assert_eq!(
        ["2", "0", "0.1(x - 1)^100"].map(|text| zeroset::exclusion_radius(ctx, &parse(text), &[1.0]).unwrap()),
        [f64::INFINITY, 0.0, 0.0]
    );
}

#[test]
fn a_cover_holds_every_zero_and_stays_near_them() {
    seeded(40, |random| {
        let (ctx, n) = (&mut Context::new(), 1 + random.below(3));
        // A sphere through a point of the grid, in several disguises.
        let [centre, on] = [(); 2].map(|()| Vec::from_iter((0..n).map(|_| random.between(-8, 8) as f64 / 8.0)));
        let distance = |x: &[f64]| x.iter().zip(&centre).map(|(x, c)| (x - c) * (x - c)).sum::<f64>();
        let sphere = (0..n).map(|v| format!("(x{v} - ({}))^2 + ", centre[v])).collect::<String>()
            + &format!("-{}", distance(&on));
        let f = parse(&["#", "(#)^2", "sinh(#)/(x0 - 0.3)"][random.below(3)].replace('#', &sphere));
        let ([lo, hi], size) = (cube(n, 1.0), 0.07);
        let cover = zeroset::cover(ctx, &f, Bounds::new(&lo, &hi), size).unwrap();
        let boxes = || cover.lower().chunks(n).zip(cover.upper().chunks(n));
        let holding = boxes().filter(|(lo, hi)| (0..n).all(|v| lo[v] <= on[v] && on[v] <= hi[v])).count();
        assert_eq!(holding, on.iter().map(|x| if x.abs() == 1.0 { 1 } else { 2 }).product::<usize>());
        for (lo, hi) in boxes() {
            assert!((0..n).all(|v| hi[v] - lo[v] == 0.0625));
            assert!((distance(lo).sqrt() - distance(&on).sqrt()).abs() < 5.0 * size);
        }
    });
}

#[test]
fn a_cover_takes_more_bits_where_doubles_drown() {
    let (ctx, wilkinson) = (&mut Context::new(), parse(&(1..=30).map(|k| format!("(3x - {k})")).collect::<String>()));
    let cover = zeroset::cover(ctx, &wilkinson, Bounds::new(&[0.01], &[11.0]), 1e-9).unwrap();
    assert!((30..60).contains(&cover.len()));
    assert!(
        zeroset::cover(ctx, &parse("exp(-x^2) + exp(-2x^2)"), Bounds::new(&[-60.0], &[60.0]), 0.01).unwrap().is_empty()
    );
}

#[test]
fn a_radius_allows_for_the_errors_of_a_sample_and_of_an_expansion() {
    let ctx = &mut Context::new();
    let source = zeroset::BlackBox::new(1, 1, |x, f| (f[0] = 2.0 * x[0] - 3.0, true).1).with_lipschitz(&[2.0]);
    let noisy = Function::from_callback(source.with_errors(&[1.0])).unwrap();
    assert!((0.49..=0.5).contains(&zeroset::exclusion_radius(ctx, &noisy, &[0.5]).unwrap()));
    assert_eq!(zeroset::exclusion_radius(ctx, &parse("(x - 0.75)(x^2 + 1 + 3^-50)"), &[0.75]), Ok(0.0));
}
