//! Digits, bounds, signs and comparisons of roots.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use zeroset::{Bounds, Context, Function};

use crate::oracle::{Sturm, product, sum, value, whole};
use crate::random::seeded;
use crate::roots::function;
use crate::{parse, planted, roots_of};

#[test]
fn digits_are_correctly_rounded() {
    let ctx = &mut Context::new();
    let cases = [
        ("x - 0.15", 1, "0.2"),
        ("x - 0.25", 1, "0.2"),
        ("x - 0.35 + 1e-99", 1, "0.3"),
        ("x + 9.9996", 4, "-10.00"),
        ("x", 5, "0"),
        ("3x - 1e-7", 3, "3.33e-8"),
        ("x - 12345", 3, "1.23e4"),
        ("x - 12345", 5, "12345"),
        ("x^3 - 1e-9", 2, "0.0010"),
        ("x - 1e-999", 2, "1.0e-999"),
    ];
    for (text, digits, wanted) in cases {
        assert_eq!(roots_of(text).decimal(ctx, 0, 0, digits).unwrap(), wanted, "{text}");
    }
    let root_of_two: BigInt = ((BigInt::from(10).pow(2 * 20_000) * 8u32).sqrt() + 1) / 2;
    assert!(roots_of("x^2 - 2").decimal(ctx, 1, 0, 20_001).unwrap().replace('.', "") == root_of_two.to_string());
}

#[test]
fn exact_bounds_isolate_each_root_and_narrow_on_request() {
    let ctx = &mut Context::new();
    seeded(150, |random| {
        let (degree, digits) = (1 + random.below(6), random.below(2) * 80);
        let p = planted::factors(random, degree, 150);
        let (f, sturm) = (function(ctx, &p), Sturm::new(&p).unwrap());
        let mut roots = zeroset::real_roots(ctx, &f, Bounds::DOMAIN).unwrap();
        if digits > 0 {
            roots.refine(ctx, digits).unwrap();
        }
        for k in 0..roots.len() {
            let [lo, hi] = roots.exact_bounds(ctx, k, 0).unwrap().map(|text| text.parse::<BigRational>().unwrap());
            assert_eq!(sturm.multiplicities((&lo, lo == hi), (&hi, lo == hi)), [roots.multiplicities()[k]]);
            assert!((&hi - &lo) * whole(10).pow(digits as i32) <= lo.abs().min(hi.abs()) || digits == 0);
        }
    });
}

/// At a root of `p`, `p·q + c` has the sign of the constant `c`, and a factor that both share vanishes.
#[test]
fn signs_and_comparisons_at_roots_are_exact() {
    let ctx = &mut Context::new();
    seeded(150, |random| {
        let [p, q] = [(); 2].map(|()| planted::factors(random, 3, 120));
        let constant = whole(random.between(-1, 1)) / whole(2).pow(random.between(0, 400) as i32);
        let (f, both, g) = (
            function(ctx, &p),
            function(ctx, &product(&p, &q)),
            function(ctx, &sum(&product(&p, &q), std::slice::from_ref(&constant))),
        );
        let [own, all] = [&f, &both].map(|f| zeroset::real_roots(ctx, f, Bounds::DOMAIN).unwrap());
        for k in 0..own.len() {
            assert_eq!(own.sign(ctx, k, &g).unwrap(), [constant.cmp(&whole(0))]);
            let orders: Vec<Ordering> = (0..all.len()).map(|j| all.compare(ctx, j, &own, k).unwrap()).collect();
            assert!(orders.is_sorted() && orders.iter().filter(|order| order.is_eq()).count() == 1);
            let [lo, hi] = own.exact_bounds(ctx, k, 0).unwrap().map(|text| text.parse::<BigRational>().unwrap());
            if Sturm::new(&q).unwrap().multiplicities((&lo, true), (&hi, true)).is_empty() {
                let other = function(ctx, &q);
                assert_eq!(own.sign(ctx, k, &other).unwrap(), [value(&q, &lo).cmp(&whole(0))]);
            }
        }
    });
}

#[test]
fn the_sign_of_a_map_or_a_spline_is_that_of_each_component() {
    let (ctx, roots) = (&mut Context::new(), roots_of("x^2 - 2"));
    assert_eq!(
        roots.sign(ctx, 1, &parse("x^4 - 4; x - 1.4142135623730950488; -1")).unwrap(),
        [Ordering::Equal, Ordering::Greater, Ordering::Less]
    );
    let zigzag = Function::from_bspline(ctx, &[1], 1, &[&[0.0, 0.0, 1.0, 2.0, 2.0]], &[5.0, 1.0, -2.0], None).unwrap();
    assert_eq!(roots.sign(ctx, 1, &zigzag).unwrap(), [Ordering::Less]);
    assert!(roots.sign(ctx, 0, &zigzag).unwrap_err().to_string().contains("outside"));
    assert!(roots.decimal(ctx, 2, 0, 5).unwrap_err().to_string().contains("out of range"));
}

#[test]
fn equality_is_still_decided_after_the_deepest_refinement() {
    let (ctx, f) = (&mut Context::new(), parse("x^2 - 2"));
    let mut roots = zeroset::real_roots(ctx, &f, Bounds::new(&[0.0], &[2.0])).unwrap();
    roots.refine(ctx, 1_000_000).unwrap();
    assert_eq!(roots.compare(ctx, 0, &roots, 0), Ok(Ordering::Equal));
}
