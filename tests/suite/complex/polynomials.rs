//! Polynomials with planted roots, and exact questions about them.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use num_rational::BigRational;
use zeroset::{Bounds, Context, Error, Function, Kind};

use super::{in_box, in_plane};
use crate::limits::assert_limit;
use crate::parse;
use crate::random::{exact, seeded};

#[test]
fn planted_roots_come_once_with_their_multiplicities_on_sides_and_in_clusters_too() {
    let ctx = &mut Context::new();
    seeded(150, |random| {
        let (is_real, mut planted) = (random.below(2) == 0, BTreeMap::<[BigRational; 2], i32>::new());
        for _ in 0..1 + random.below(4) {
            let denominator = exact([2.0, 3.0][random.below(2)]);
            let centre = [(); 2].map(|()| exact(random.between(-3, 3) as f64) / &denominator);
            for _ in 0..1 + random.below(3) {
                let size = exact(0.5).pow(random.between(1, 200) as i32);
                let [re, im] = centre.clone().map(|x| x + &size * exact(random.between(-1, 1) as f64));
                let multiplicity = [1, 1, 1, 2, 3][random.below(5)];
                if is_real {
                    planted.insert([re.clone(), -&im], multiplicity);
                }
                planted.insert([re, im], multiplicity);
            }
        }
        let text: String = planted.iter().map(|([re, im], m)| format!("(z - ({re}) - ({im})*i)^{m}")).collect();
        let lo = [(); 2].map(|()| [f64::NEG_INFINITY, -1.0, -0.5, 0.0][random.below(4)]);
        let hi = [(); 2].map(|()| [f64::INFINITY, 1.5, 0.5, 0.0][random.below(4)]);
        planted.retain(|z, _| (0..2).all(|v| exact(lo[v].max(-9.0)) <= z[v] && z[v] <= exact(hi[v].min(9.0))));
        let mut roots = in_box(&text, lo, hi).unwrap();
        assert!(roots.is_proven() && roots.len() == planted.len(), "{text}");
        roots.refine(ctx, 80).unwrap();
        for k in 0..roots.len() {
            let bounds =
                [0, 1].map(|v| roots.exact_bounds(ctx, k, v).unwrap().map(|x| x.parse::<BigRational>().unwrap()));
            let z =
                planted.keys().find(|z| (0..2).all(|v| bounds[v][0] <= z[v] && z[v] <= bounds[v][1])).unwrap().clone();
            assert_eq!(planted.remove(&z), Some(roots.multiplicities()[k]));
            for (v, x) in z.iter().enumerate() {
                let [lower, point, upper] = [roots.lower(), roots.points(), roots.upper()].map(|all| all[2 * k + v]);
                assert!(
                    exact(lower) <= *x
                        && *x <= exact(upper)
                        && lower <= point
                        && point <= upper
                        && upper - lower < 1e-14
                );
            }
        }
    });
}

#[test]
fn the_roots_of_a_real_polynomial_are_real_or_exact_conjugates() {
    let ctx = &mut Context::new();
    seeded(40, |random| {
        let a = Vec::from_iter(
            (0..2 + random.below(120)).map(|_| random.uniform() * 2f64.powi(random.between(-60, 60) as i32)),
        );
        let f = Function::from_power(ctx, &[a.len() - 1], 1, &a).unwrap();
        let roots = zeroset::complex_roots(ctx, &f, Bounds::DOMAIN).unwrap();
        let points = roots.points().as_chunks::<2>().0;
        assert_eq!(points.len(), a.len() - 1);
        assert!(points.iter().all(|&[re, im]| points.contains(&[re, -im])));
        let real = Vec::from_iter(points.iter().filter(|z| z[1] == 0.0).map(|z| z[0]));
        assert_eq!(real, zeroset::real_roots(ctx, &f, Bounds::DOMAIN).unwrap().points());
    });
}

#[test]
fn cancelling_terms_deep_clusters_and_wide_ranges_take_more_bits() {
    let ctx = &mut Context::new();
    let ladder: String = (1..=60).map(|k| format!("(z - {k} - {k}i)")).collect();
    assert_eq!(in_plane(&ladder).points(), Vec::from_iter((1..=60).flat_map(|k| [f64::from(k); 2])));
    // Two roots are `1e-3 ± i·(1e-3)^(101/2) / (1e3·√2)`.
    let pair = in_box("z^101 + 2(1000z - 1)^2", [0.0, 0.0], [0.5, 0.5]).unwrap();
    assert_eq!((pair.len(), pair.decimal(ctx, 0, 1, 5).unwrap()), (1, "2.2361e-155".into()));
    assert_eq!(in_plane("(z - 1/3 - i)^25 - 1e-2000").len(), 25);
    assert_eq!(in_plane("(z^2 + 1e-600)(z^2 + 1e600)").points(), [0.0, -1e300, 0.0, -1e-300, 0.0, 1e-300, 0.0, 1e300]);
    assert_limit(in_box("z^2 + 1e800", [f64::NEG_INFINITY; 2], [f64::INFINITY; 2]), "largest double");
}

#[test]
fn exact_questions_have_exact_answers() {
    let (ctx, roots) = (&mut Context::new(), in_plane("z^4 + 1"));
    assert_eq!(roots.decimal(ctx, 3, 1, 40).unwrap(), "0.7071067811865475244008443621048490392848");
    assert_eq!(
        roots.sign(ctx, 3, &parse("x - y; x^2 + y^2 - 1; x")).unwrap(),
        [Ordering::Equal, Ordering::Equal, Ordering::Greater]
    );
    assert_eq!((roots.compare(ctx, 2, &roots, 3), roots.local_degree(ctx, 0)), (Ok(Ordering::Less), Ok(1)));
    // The real parts are equal and irrational, in unrelated polynomials.
    let other = in_plane("z^2 - i");
    assert_eq!(
        (roots.compare(ctx, 3, &other, 1), roots.compare(ctx, 2, &other, 1)),
        (Ok(Ordering::Equal), Ok(Ordering::Less))
    );
    // A tie goes to the even digit, and a part that is zero has no others.
    assert_eq!(in_plane("(z - 0.15)^2 + 2").decimal(ctx, 0, 0, 1).unwrap(), "0.2");
    assert_eq!(in_plane("z^2 + 2").decimal(ctx, 0, 0, 5).unwrap().parse(), Ok(0.0));
}

#[test]
fn every_form_of_a_polynomial_is_taken_and_the_rest_is_refused() {
    let ctx = &mut Context::new();
    let parts = Function::from_exact(ctx, &[1], 2, &["1/2", "-1/3", "0", "1/6"]).unwrap();
    assert_eq!(zeroset::complex_roots(ctx, &parts, Bounds::DOMAIN).unwrap().points(), [2.0, 3.0]);
    // (t + 1)(t - 2) over 2(t + 1).
    let bezier = Function::from_homogeneous(ctx, &[2], 1, None, &[-2.0, 2.0, -2.5, 3.0, -2.0, 4.0], None).unwrap();
    assert_eq!(zeroset::complex_roots(ctx, &bezier, Bounds::DOMAIN).unwrap().points(), [2.0, 0.0]);
    assert_eq!(in_plane("(z - i)(z + i) - z^2 - 1").kinds(), [Kind::Continuum]);
    let spline = Function::from_bspline(ctx, &[1], 1, &[&[0.0, 0.0, 1.0, 1.0]], &[-1.0, 1.0], None).unwrap();
    for f in [spline, parse("x + y")] {
        assert!(matches!(zeroset::complex_roots(ctx, &f, Bounds::DOMAIN), Err(Error::Argument(_))));
    }
    assert!(matches!(Function::parse(ctx, "i^2 - 4", None), Err(Error::Parse { .. })));
    let (f, unit) = (parse("z^2 - 2i"), Bounds::new(&[0.0], &[1.0]));
    assert_eq!(in_plane(&f.to_text(ctx).unwrap()).points(), [-1.0, -1.0, 1.0, 1.0]);
    let refusals = [
        zeroset::real_roots(ctx, &f, unit).map(drop),
        zeroset::degree(ctx, &f, unit).map(drop),
        zeroset::count_zeros(ctx, &f, unit).map(drop),
        zeroset::bisect(ctx, &f, unit, 0.0).map(drop),
        zeroset::cover(ctx, &f, unit, 0.5).map(drop),
        zeroset::exclusion_radius(ctx, &f, &[0.0]).map(drop),
        f.eval(ctx, &[0.0]).map(drop),
        f.gradient(ctx, &[0.0]).map(drop),
        f.range(ctx, unit).map(drop),
        f.approximate(ctx, unit, 1, &[1]).map(drop),
        crate::roots_of("x").sign(ctx, 0, &f).map(drop),
    ];
    assert!(
        refusals.iter().all(|refusal| matches!(refusal, Err(Error::Argument(cause)) if cause.contains("`i`"))),
        "{refusals:?}"
    );
    ctx.set_memory_limit(Some(1 << 20));
    assert_limit(zeroset::complex_roots(ctx, &parse("z^5000 - z - 1"), Bounds::DOMAIN), "memory");
}
