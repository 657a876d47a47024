//! `real_roots` of polynomials with exact coefficients.

use zeroset::{Bounds, Context, Error, Function, Kind};

use crate::oracle::{Exact, Sturm, product, whole};
use crate::random::{exact, seeded};
use crate::{parse, planted, roots_of};

pub fn function(ctx: &mut Context, p: &Exact) -> Function {
    Function::from_exact(ctx, &[p.len() - 1], 1, &p.iter().map(ToString::to_string).collect::<Vec<_>>()).unwrap()
}

fn verify(ctx: &mut Context, p: &Exact, (lo, hi): (f64, f64)) {
    let (f, sturm) = (function(ctx, p), Sturm::new(p).unwrap());
    let roots = zeroset::real_roots(ctx, &f, Bounds::new(&[lo], &[hi])).unwrap();
    sturm.verify(lo, hi, roots.points(), roots.multiplicities());
    for k in 0..roots.len() {
        let (lower, upper) = (roots.lower()[k], roots.upper()[k]);
        assert!([lower, upper].contains(&roots.points()[k]) && (lower == upper || lower.next_up() == upper));
        let inside = sturm.multiplicities((&exact(lower), lower == upper), (&exact(upper), lower == upper));
        assert!(inside.contains(&roots.multiplicities()[k]));
        assert!(k == 0 || roots.compare(ctx, k - 1, &roots, k).unwrap().is_lt());
    }
}

#[test]
fn clusters_far_below_a_double_are_told_apart() {
    let ctx = &mut Context::new();
    seeded(400, |random| {
        let degree = 1 + random.below(9);
        verify(ctx, &planted::factors(random, degree, 250), planted::interval(random));
    });
}

#[test]
fn degrees_beyond_the_kernel_agree_with_sturm() {
    let ctx = &mut Context::new();
    seeded(60, |random| {
        let (degree, sparseness) = (30 + random.below(20), 1 + random.below(6));
        let mut p: Exact =
            (0..degree).map(|_| whole(if random.below(sparseness) == 0 { random.between(-9, 9) } else { 0 })).collect();
        p.push(whole(1));
        let planted = random.below(5);
        verify(ctx, &product(&p, &planted::factors(random, planted, 30)), planted::interval(random));
    });
}

#[test]
fn a_sparse_polynomial_of_degree_100_000_is_solved() {
    // The digits are those of exp(log(2) / 100000).
    let roots = roots_of("x^100000 - 2");
    assert_eq!(roots.points(), [-1.000_006_931_495_828_2, 1.000_006_931_495_828_2]);
    assert_eq!(roots_of("x^100000 - 1").points(), [-1.0, 1.0]);
    assert_eq!(roots_of("x^99999 (x - 3)").multiplicities(), [99_999, 1]);
    assert_eq!(roots_of("(x^50000 - 1)^2").multiplicities(), [2, 2]);
}

#[test]
fn high_multiplicities_and_many_roots_are_exact() {
    let roots = roots_of("(3x - 1)^700 (x + 2)^300");
    assert_eq!((roots.points(), roots.multiplicities()), (&[-2.0, 1.0 / 3.0][..], &[300, 700][..]));
    let wilkinson: String = (1..=120).map(|k| format!("(7x - {k})")).collect();
    // The constant leaves no rational root, and moves none by as much as 1e-150.
    for text in [wilkinson.clone(), wilkinson + " + 1"] {
        assert_eq!(roots_of(&text).points(), (1..=120).map(|k| f64::from(k) / 7.0).collect::<Vec<_>>());
    }
}

#[test]
fn many_fractions_are_merged_with_their_neighbours_and_cut_at_closed_ends() {
    let fractions: String = (1..=60).map(|k| format!("(6x - {k})")).collect();
    let (ctx, f) = (&mut Context::new(), parse(&format!("{fractions}(3x - 4)((3x - 2)^2 - 2e-80)")));
    let roots = zeroset::real_roots(ctx, &f, Bounds::new(&[0.5], &[7.0])).unwrap();
    let sixths = Vec::from_iter([3, 4, 4].into_iter().chain(4..=42));
    assert_eq!(roots.points(), Vec::from_iter(sixths.iter().map(|&k| f64::from(k) / 6.0)));
    assert_eq!(roots.multiplicities(), Vec::from_iter(sixths.iter().map(|&k| 1 + i32::from(k == 8))));
    assert!((1..roots.len()).all(|k| roots.compare(ctx, k - 1, &roots, k).unwrap().is_lt()));
}

#[test]
fn roots_beyond_the_doubles_round_to_zero_or_are_a_limit() {
    assert_eq!(
        roots_of("x^2 - 1e-1000").points().iter().map(|x| x.to_bits()).collect::<Vec<_>>(),
        [(-0f64).to_bits(), 0]
    );
    let (ctx, f) = (&mut Context::new(), parse("(x - 1e400)(x - 1)"));
    assert!(
        matches!(zeroset::real_roots(ctx, &f, Bounds::DOMAIN), Err(Error::Limit(cause)) if cause.contains("largest double"))
    );
    assert_eq!(zeroset::real_roots(ctx, &f, Bounds::new(&[0.0], &[f64::MAX])).unwrap().points(), [1.0]);
}

#[test]
fn the_zero_polynomial_is_one_continuum() {
    let roots =
        zeroset::real_roots(&mut Context::new(), &parse("x - x"), Bounds::new(&[2.0], &[f64::INFINITY])).unwrap();
    assert_eq!(
        (roots.kinds(), roots.lower(), roots.points(), roots.upper()),
        (&[Kind::Continuum][..], &[2.0][..], &[2.0][..], &[f64::INFINITY][..])
    );
}

#[test]
fn many_planted_roots_are_found_where_the_terms_cancel_all_over() {
    let ctx = &mut Context::new();
    seeded(25, |random| {
        let (denominator, start) = (random.between(1, 9), random.between(-120, 20));
        let mut planted = Vec::from_iter((start..start + 130).filter(|_| random.below(3) > 0));
        let mut text: String = planted.iter().map(|k| format!("({denominator}x - ({k}))")).collect();
        text += &format!("((x - {}.1)^2 + 1e-{})", random.below(20), random.below(60));
        let [lo, hi] = [-random.between(0, 150), random.between(0, 150)];
        planted.retain(|&k| lo * denominator <= k && k <= hi * denominator);
        let roots = zeroset::real_roots(ctx, &parse(&text), Bounds::new(&[lo as f64], &[hi as f64])).unwrap();
        assert_eq!(roots.points(), Vec::from_iter(planted.iter().map(|&k| k as f64 / denominator as f64)), "{text}");
    });
}

#[test]
fn a_box_of_one_point_holds_no_continuum() {
    let ctx = &mut Context::new();
    let rational = Function::from_bezier(ctx, &[1], 1, &[0.0, 0.0], Some(&[2.0, 1.0])).unwrap();
    let spline = Function::from_bspline(ctx, &[1], 1, &[&[0.0, 0.0, 1.0, 2.0, 2.0]], &[0.0; 3], None).unwrap();
    let mut all = Vec::new();
    for f in [&parse("x - x"), &parse("x - x; 0"), &parse("0/x"), &parse("x - y; 0"), &rational, &spline] {
        let point = vec![1.0; f.variables()];
        all.push(zeroset::solve(ctx, f, Bounds::new(&point, &point)).unwrap());
    }
    all.push(zeroset::complex_roots(ctx, &parse("z - z"), Bounds::new(&[1.0; 2], &[1.0; 2])).unwrap());
    for found in all {
        assert_eq!((found.kinds(), found.multiplicities(), found.points()[0]), (&[Kind::Unique][..], &[0][..], 1.0));
        assert_eq!(found.decimal(ctx, 0, 0, 1).unwrap().parse(), Ok(1.0));
    }
    // The weight vanishes there.
    assert!(zeroset::real_roots(ctx, &rational, Bounds::new(&[2.0], &[2.0])).unwrap().is_empty());
}
