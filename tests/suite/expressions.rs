//! Functions that are not polynomials: their text, their values and their zeros.

use std::f64::consts::{E, FRAC_PI_2, FRAC_PI_4, LN_2, PI, SQRT_2};

use zeroset::{Bounds, Context, Error, Function, Kind, Roots};

use crate::random::{Random, seeded};
use crate::{cube, parse};

fn roots_in(text: &str, lo: f64, hi: f64) -> Roots {
    zeroset::real_roots(&mut Context::new(), &parse(text), Bounds::new(&[lo], &[hi])).unwrap()
}

fn assert_proven(text: &str, found: &Roots, wanted: &[(&[f64], i32)]) {
    let n = found.dimension();
    assert_eq!(found.kinds(), vec![Kind::Unique; wanted.len()], "{text}");
    for (point, multiplicity) in wanted {
        let is_it =
            |k: usize| (0..n).all(|v| (found.points()[k * n + v] - point[v]).abs() <= 1e-12 * point[v].abs().max(1.0));
        assert!(
            (0..found.len()).any(|k| is_it(k) && found.multiplicities()[k] == *multiplicity),
            "{text}: {point:?} in {found:?}"
        );
    }
    assert!(found.lower().iter().zip(found.upper()).all(|(lo, hi)| hi - lo <= 2e-12 * hi.abs().max(1.0)), "{text}");
}

#[test]
fn every_spelling_has_its_value() {
    let (ctx, x) = (&mut Context::new(), 0.75f64);
    let cases = [
        ("Sin[x] + np.cos(x) + dtan(x)", x.sin() + x.cos() + x.tan()),
        (r"\sin^2 x + \cos 2x - \sqrt{x} \cdot \pi", x.sin().powi(2) + (2.0 * x).cos() - x.sqrt() * PI),
        (r"e^{-x} \ln x + \left| x - 1 \right|", (-x).exp() * x.ln() + 0.25),
        ("2πx + √x/2 + ||x| - 1|", 2.0 * PI * x + x.sqrt() / 2.0 + 0.25),
        ("min(x, 1, x^2) + max(x, 2) + log10(x) + log2(x)", x * x + 2.0 + x.log10() + x.log2()),
        (r"\left|2\left|x - 1\right| - 1\right| + \ln|-x|", 0.5 + x.ln()),
        ("asin(x) + ArcCos[x]/2 + atan.(x)", x.asin() + x.acos() / 2.0 + x.atan()),
        ("sinh(x) cosh(x) - tanh(x) + cot(x) sec(x) csc(x)", x.sinh() * x.cosh() - x.tanh() + x.sin().powi(-2)),
        ("x^x + 2^-x + x^-2 + pow(x, 1/3) + x^pi", x.powf(x) + (-x).exp2() + x.powi(-2) + x.cbrt() + x.powf(PI)),
    ];
    for (text, wanted) in cases {
        assert!((parse(text).eval(ctx, &[x]).unwrap()[0] - wanted).abs() < 1e-14, "{text}");
    }
    assert_eq!(parse("sqrt(4) x^2 + sin(pi)").degrees(), Some(vec![2]));
}

/// A random expression in `x` and `y` that is defined everywhere, and its value and slope in `x` at a point.
fn any(random: &mut Random, depth: usize, at: [f64; 2]) -> (String, f64, f64) {
    if depth == 0 {
        let k = random.between(-6, 6);
        return [
            ("x".into(), at[0], 1.0),
            ("x".into(), at[0], 1.0),
            ("y".into(), at[1], 0.0),
            (format!("({k}/4)"), k as f64 / 4.0, 0.0),
            (format!("({k}pi/6)"), k as f64 * PI / 6.0, 0.0),
        ][random.below(5)]
        .clone();
    }
    let ((a, u, du), (b, v, dv)) = (any(random, depth - 1, at), any(random, depth - 1, at));
    let (p, dp, positive) = (1.0 + v * v, 2.0 * v * dv, format!("(1 + {b}^2)"));
    match random.below(15) {
        0 => (format!("({a} + {b})"), u + v, du + dv),
        1 => (format!("({a} - {b})"), u - v, du - dv),
        2 => (format!("(-{a} * {b})"), -u * v, -du * v - u * dv),
        3 => (format!("({a}/{positive})"), u / p, du / p - u * dp / (p * p)),
        4 => (format!("sin({a} - {b})"), (u - v).sin(), (u - v).cos() * (du - dv)),
        5 => (format!("cos({a} + {b})"), (u + v).cos(), -(u + v).sin() * (du + dv)),
        6 => (format!("(exp(sin({a}))^2)"), (2.0 * u.sin()).exp(), (2.0 * u.sin()).exp() * 2.0 * u.cos() * du),
        7 => (format!("log{positive}"), p.ln(), dp / p),
        8 => (format!("(sqrt{positive}^-3)"), p.powf(-1.5), -1.5 * p.powf(-2.5) * dp),
        9 => (
            format!("({positive}^tanh({a}))"),
            p.powf(u.tanh()),
            p.powf(u.tanh()) * (u.tanh() * dp / p + p.ln() * du / u.cosh().powi(2)),
        ),
        10 => (format!("asin(sin({a})/2)"), (u.sin() / 2.0).asin(), u.cos() * du / (4.0 - u.sin().powi(2)).sqrt()),
        11 => (
            format!("acos(1/(1 + {positive}))"),
            (1.0 / (1.0 + p)).acos(),
            dp / (1.0 + p) / ((1.0 + p).powi(2) - 1.0).sqrt(),
        ),
        12 => (format!("sinh(atan({a}))"), u.atan().sinh(), u.atan().cosh() * du / (1.0 + u * u)),
        13 => (format!("abs({a} - 0.123)"), (u - 0.123).abs(), (u - 0.123).signum() * du),
        _ => {
            if u < v + 0.123 {
                (format!("min({a}, {b} + 0.123)"), u, du)
            } else {
                (format!("min({a}, {b} + 0.123)"), v + 0.123, dv)
            }
        }
    }
}

#[test]
fn values_slopes_and_ranges_agree_with_plain_arithmetic_and_survive_printing() {
    seeded(400, |random| {
        let (ctx, at) = (&mut Context::new(), [2.0 * random.uniform(), random.uniform()]);
        let depth = 1 + random.below(4);
        let (text, value, slope) = any(random, depth, at);
        let f = Function::parse(ctx, &text, Some("x, y")).unwrap();
        let (found, printed) = (f.eval(ctx, &at).unwrap()[0], f.to_text(ctx).unwrap());
        assert!((found - value).abs() < 1e-11 && (f.gradient(ctx, &at).unwrap()[0] - slope).abs() < 1e-9, "{text}");
        let [lo, hi] = f.range(ctx, Bounds::new(&at.map(|x| x - 0.3), &at)).unwrap()[0];
        assert!(lo <= found && found <= hi, "{text}");
        let again = parse(&printed);
        assert_eq!((again.eval(ctx, &at).unwrap()[0], again.to_text(ctx).unwrap()), (found, printed), "{text}");
    });
}

#[test]
fn no_change_of_sign_is_missed_and_every_simple_root_has_one() {
    seeded(150, |random| {
        let ctx = &mut Context::new();
        let text = any(random, 3, [0.0; 2]).0.replace('y', "(2x)") + &format!(" - {}", random.uniform());
        let (f, roots) = (Function::parse(ctx, &text, Some("x")).unwrap(), roots_in(&text, -2.0, 2.0));
        let mut sign = |x: f64| f.eval(ctx, &[x]).unwrap()[0] > 0.0;
        assert_eq!(roots.multiplicities(), vec![1; roots.len()], "{text}");
        assert!(
            roots.lower().iter().zip(roots.upper()).all(|(lo, hi)| sign(lo.next_down()) != sign(hi.next_up())),
            "{text}"
        );
        let first = sign(-2.0);
        for x in (1..=20).map(|k| f64::from(k) / 5.0 - 2.0) {
            assert_eq!(sign(x) != first, roots.points().iter().filter(|&&root| root < x).count() % 2 == 1, "{text}");
        }
    });
}

#[test]
fn special_values_and_factors_prove_ends_and_multiple_roots_and_no_pole_is_a_root() {
    type Case = (&'static str, f64, f64, &'static [(f64, i32)]);
    let cases: [Case; 36] = [
        ("x^log10(100) - 4", -3.0, 3.0, &[(-2.0, 1), (2.0, 1)]),
        ("exp(2x) - 4exp(x) + 4", 0.0, 3.0, &[(LN_2, 2)]),
        ("log(x) - x/e", 0.0, 9.0, &[(E, 2)]),
        ("(x - sqrt(2))(x^2 - 2)", 0.0, 3.0, &[(SQRT_2, 2)]),
        ("sin(pi x)", 0.0, 2.0, &[(0.0, 1), (1.0, 1), (2.0, 1)]),
        ("exp(x) - e", 1.0, 2.0, &[(1.0, 1)]),
        ("2^x - 8", 3.0, 4.0, &[(3.0, 1)]),
        ("log(x)/log(2) - 3", 1.0, 8.0, &[(8.0, 1)]),
        ("x^(1/3) - 2", 0.0, 8.0, &[(8.0, 1)]),
        ("atan(x) + acos(x/2) - 7pi/12", 1.0, 1.5, &[(1.0, 1)]),
        ("exp(x) - 2", 0.0, LN_2, &[]),
        ("sin(x)", 0.0, 0.0, &[(0.0, 1)]),
        ("1 - cos(x)", -1.0, 7.0, &[(0.0, 2), (2.0 * PI, 2)]),
        ("sin(x) - x + x^3/6 - x^5/120", -1.0, 1.0, &[(0.0, 7)]),
        ("(exp(x) - 2)^3 (x - pi) sin(x)", 0.5, 4.0, &[(LN_2, 3), (PI, 2)]),
        ("(x^2 - 2)^2/(x + 3)", 0.0, f64::INFINITY, &[(SQRT_2, 2)]),
        ("sqrt(2 - x^2)", 0.0, 2.0, &[(SQRT_2, 0)]),
        ("sqrt(x) - x", -1.0, 2.0, &[(0.0, 0), (1.0, 1)]),
        ("max(x, 0)", 0.0, 1.0, &[(0.0, 0)]),
        ("sin(x)/x", -1.0, 4.0, &[(PI, 1)]),
        ("sin(x)/x - 1", -3.0, 3.0, &[]),
        ("(x^2 - 1)/(x - 1)", -2.0, 2.0, &[(-1.0, 1)]),
        ("x log(x)", -1.0, 2.0, &[(1.0, 1)]),
        ("x log(x) - e", 0.0, 3.0, &[(E, 1)]),
        ("x^x - 0.6", 0.0, 2.0, &[]),
        ("log(x) + 1/x", -1.0, 3.0, &[]),
        ("1/tan(x)", 0.0, 10.0, &[]),
        ("cot(x)", 0.0, 2.0, &[(FRAC_PI_2, 1)]),
        ("tan(x)^2 - tan(x)", 0.0, 3.0, &[(0.0, 1), (FRAC_PI_4, 1)]),
        ("tan(x) - 1/cos(x)", 0.0, 7.0, &[]),
        ("atan(tan(x)) - 1", 0.0, 3.0, &[(1.0, 1)]),
        ("exp(1/x) - e", -1.0, 2.0, &[(1.0, 1)]),
        ("exp(-1/x^2)", -1.0, 1.0, &[]),
        ("exp(x) - e x - 1e-40", 0.0, 3.0, &[(1.0, 1), (1.0, 1)]),
        ("exp(x) - e x + 1e-60", 0.0, 3.0, &[]),
        ("exp(x) - 1e300", -1e308, 1e308, &[(690.7755278982137, 1)]),
    ];
    for (text, lo, hi, wanted) in cases {
        let wanted = Vec::from_iter(wanted.iter().map(|(x, multiplicity)| (std::slice::from_ref(x), *multiplicity)));
        assert_proven(text, &roots_in(text, lo, hi), &wanted);
    }
}

#[test]
fn systems_have_their_zeros_on_faces_and_none_where_they_are_undefined() {
    type Zero = (&'static [f64], i32);
    let cases: [(&str, &[Zero]); 9] = [
        ("sin(x) - y; y - x", &[(&[0.0, 0.0], 3)]),
        ("y - cos(x); y - 1", &[(&[0.0, 1.0], 2)]),
        ("sqrt(x) - y; x - y", &[(&[0.0, 0.0], 0), (&[1.0, 1.0], 1)]),
        ("atan(y/x) - pi/4; x^2 + y^2 - 1/2", &[(&[0.5, 0.5], 1), (&[-0.5, -0.5], 1)]),
        ("sin(x - 1); exp(y) - 2", &[(&[1.0, LN_2], 1)]),
        ("sin(x)/x - y; exp(y) - 2 - x^2/100", &[]),
        ("sin(x) (y - 1); sin(y)^2 (x + 1)", &[(&[0.0, 0.0], 2), (&[-1.0, 1.0], 1)]),
        ("(x - y)/(x + y); x^2 + y^2 - x - y", &[(&[1.0, 1.0], 1)]),
        ("sin(x); sin(y); x + y cos(x)", &[(&[0.0, 0.0], 1)]),
    ];
    let [lo, hi] = cube(2, 1.0);
    for (text, wanted) in cases {
        assert_proven(text, &zeroset::solve(&mut Context::new(), &parse(text), Bounds::new(&lo, &hi)).unwrap(), wanted);
    }
}

#[test]
fn what_no_precision_decides_is_one_small_entry() {
    let ctx = &mut Context::new();
    ctx.set_effort(0.1).unwrap();
    let cases = [
        ("cos(x + 1)^2 - 0.6cos(x + 1) + 0.09", 0.3f64.acos() - 1.0, Kind::Undecided),
        ("sin(x)^3 - 0.9sin(x)^2 + 0.27sin(x) - 0.027", 0.3f64.asin(), Kind::Exists),
        ("sinh(x) - sin(y); tan(x) - tan(y)", 0.0, Kind::Exists),
    ];
    for (text, zero, kind) in cases {
        let (f, [lo, hi]) = (parse(text), cube(parse(text).components(), 1.0));
        let found = zeroset::solve(ctx, &f, Bounds::new(&lo, &hi)).unwrap();
        assert_eq!((found.kinds(), found.is_proven()), (&[kind][..], false), "{text}");
        assert!(
            found.lower()[0] <= zero + 1e-15
                && zero - 1e-15 <= found.upper()[0]
                && found.upper()[0] - found.lower()[0] < 1e-3
        );
    }
    // The root lies beside the end by less than any precision shows, and the exact value there is too long to make.
    assert_eq!(roots_in("sin(pi x) - 2^-x", 2e6, 2e6 + 0.5).kinds(), [Kind::Exists]);
    let endless = zeroset::real_roots(ctx, &parse("sin(1/x)"), Bounds::new(&[0.0], &[1.0])).unwrap();
    assert!(!endless.is_proven() && endless.lower().contains(&0.0) && endless.len() > 100);
    for (text, ends) in
        [("abs(x - 1) + abs(x + 1) - 2", [-1.0, 1.0]), ("max(x, 0)", [-3.0, 0.0]), ("x/x - 1", [-3.0, 3.0])]
    {
        let found = roots_in(text, -3.0, 3.0);
        assert_eq!((found.kinds(), [found.lower()[0], found.upper()[0]]), (&[Kind::Continuum][..], ends), "{text}");
    }
}

#[test]
fn a_transcendental_root_answers_exact_questions() {
    let ctx = &mut Context::new();
    let (mut dottie, close) = (roots_in("cos(x) - x", 0.0, 1.0), roots_in("exp(x) - e x - 1e-40", 0.0, 3.0));
    dottie.refine(ctx, 500).unwrap();
    assert_eq!(dottie.decimal(ctx, 0, 0, 40).unwrap(), "0.7390851332151606416553120876738734040134");
    assert!(dottie.exact_bounds(ctx, 0, 0).unwrap()[0].len() > 1000);
    assert_eq!(close.decimal(ctx, 0, 0, 22).unwrap(), "0.9999999999999999999914");
    assert!(
        close.compare(ctx, 0, &close, 1).unwrap().is_lt()
            && close.compare(ctx, 1, &crate::roots_of("x - 1"), 0).unwrap().is_gt()
    );
    assert!(dottie.compare(ctx, 0, &roots_in("(x - cos(x)) exp(x)", -5.0, 5.0), 0).unwrap().is_eq());
    let signs =
        dottie.sign(ctx, 0, &parse("sinh(x - cos(x)); x^2 - 0.5; x - 0.739085133215160641655312087674")).unwrap();
    assert_eq!(signs.iter().map(|&sign| sign as i32).collect::<Vec<_>>(), [0, 1, -1]);
    assert!(matches!(dottie.sign(ctx, 0, &parse("acos(x) - x")), Err(Error::Undecided(_))));
    assert!(crate::roots_of("x^2 - 2").sign(ctx, 1, &parse("log(x^2 - 1)")).unwrap()[0].is_eq());
    assert_eq!(roots_in("sin(x - 0.125)", 0.0, 1.0).decimal(ctx, 0, 0, 2).unwrap(), "0.12");
    assert_eq!([close.local_degree(ctx, 0), roots_in("1 - cos(x)", 0.0, 1.0).local_degree(ctx, 0)], [Ok(-1), Ok(0)]);
}

/// No double tells `π` from this decimal, so neither `max` becomes a number, though each is one.
#[test]
fn a_power_has_its_domain_even_if_only_long_numbers_show_it() {
    let text = "x^max(2, 2 + pi - 3.14159265358979323847) - 1";
    let refused = Function::parse(&mut Context::new(), text, None);
    assert!(matches!(refused, Err(Error::Parse { cause, .. }) if cause.contains("may be whole")));
    assert_eq!(roots_in("max(0, pi - 3.14159265358979323847)^x + x - 1", 0.5, 2.0).points(), [1.0]);
}

#[test]
fn pi_is_not_its_nearest_double() {
    assert_eq!(roots_in("x/(pi - 0x1.921fb54442d18p1)", -1.0, 1.0).points(), [0.0]);
}

#[test]
fn a_zero_beyond_the_edge_of_the_domain_is_not_the_one_on_it() {
    let edge = roots_in("sin(x - 1) sin(x - 1 + 1e-25) + (x - 1)(x - 1 + 1e-25) + 0 sqrt(x - 1)", 0.0, 2.0);
    let (ctx, beyond) = (&mut Context::new(), roots_in("x - 1 + 1e-25", 0.0, 2.0));
    assert_eq!((edge.kinds(), edge.points()), (&[Kind::Unique][..], &[1.0][..]));
    assert!(edge.compare(ctx, 0, &beyond, 0).unwrap().is_gt() && beyond.compare(ctx, 0, &edge, 0).unwrap().is_lt());
}

#[test]
fn a_continuum_needs_the_function_defined_on_it_and_no_further() {
    assert_eq!(roots_in("0 log(x)", 1e-14, 1e-13).kinds(), [Kind::Continuum]);
    let solve = |text: &str, lo: f64, hi: f64| {
        zeroset::solve(&mut Context::new(), &parse(text), Bounds::new(&[lo; 2], &[hi; 2])).unwrap()
    };
    assert_eq!(solve("x - y; 0 log(x) log(y)", 0.0, 1e-13).kinds(), [Kind::Continuum]);
    // The logarithm is defined at the nearest doubles, but not on the line.
    assert!(solve("x - 1 - 2^-60; 0 y log(2^-70 - sin(x - 1))", 0.0, 2.0).is_isolated());
}

#[test]
fn exact_bounds_hold_their_root_strictly_and_none_of_another_factor() {
    let ctx = &mut Context::new();
    for (text, count) in [
        ("(x^2 - 2)(x - 1.41421356237309504880168872) exp(x)", 2),
        ("(x^2 - 2) sin(x - 1.41421356237309504880168872)", 2),
        ("(cos(x) - x)(x - 0.73908513321516064165531208767)", 2),
        ("(cos(x) - x)(cos(x) - x - 1e-30)", 2),
        ("abs(x - 1) + sin(x - 1)/2", 1),
        ("max(3x, x + 1) - 2.25", 1),
        ("sqrt(x) + x - 0.75", 1),
    ] {
        let found = roots_in(text, 0.0, 2.0);
        assert_eq!(found.kinds(), vec![Kind::Unique; count], "{text}");
        for (own, k) in (0..count).flat_map(|own| (0..count).map(move |k| (own, k))) {
            let [lo, hi] = found.exact_bounds(ctx, own, 0).unwrap();
            let signs = found.sign(ctx, k, &parse(&format!("x - {lo}; {hi} - x"))).unwrap();
            assert_eq!(signs.iter().all(|sign| sign.is_gt()), own == k && lo != hi, "{text}");
        }
    }
}

#[test]
fn an_exact_root_hides_none_that_shares_its_double() {
    let found = roots_in("sin(x - 1) sin(x - 1 - 1e-25) + (x - 1)(x - 1 - 1e-25)", 0.0, 2.0);
    assert!(matches!(found.kinds(), [Kind::Exists] | [Kind::Unique, Kind::Unique]), "{found:?}");
}
