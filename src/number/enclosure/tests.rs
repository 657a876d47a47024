//! The operations against exact fractions, and the functions against `dashu-float`.

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use num_bigint::BigInt;

use super::*;
use crate::budget::Budget;
use crate::testing::{Random, exact, exact_dyadic, seeded};

type Reference = FBig<HalfEven, 2>;
type Pair<A> = (fn(A, &Range<A>) -> Result<Range<A>>, fn(&Reference) -> Reference, [f64; 2]);

fn reference(x: f64, bits: u64) -> Reference {
    Reference::try_from(x).unwrap().with_precision(bits as usize).value()
}

fn as_dyadic(x: &Reference) -> Dyadic {
    Dyadic::new(x.repr().significand().to_string().parse::<BigInt>().unwrap(), x.repr().exponent() as i64)
}

fn any(random: &mut Random) -> f64 {
    match random.below(6) {
        0 => random.wide_double(),
        1 => random.between(-8, 8) as f64 / 4.0,
        2 => random.between(-400_000, 400_000) as f64 * std::f64::consts::FRAC_PI_2,
        3 => 1.0 + random.uniform() * 0.5f64.powi(random.below(54) as i32),
        _ => random.uniform() * 2f64.powi(random.between(-8, 11) as i32),
    }
}

fn operations<A: Arithmetic>(at: A, random: &mut Random) {
    let [x, y, p, q] = [(); 4].map(|()| any(random));
    let mut around = |x: f64, other: f64| match random.below(5) {
        0 => A::number(x),
        1 => A::between(x, f64::INFINITY),
        _ => A::between(x.min(other), x.max(other)),
    };
    let (a, b, k) = (around(x, p), around(y, q), random.between(-4, 5) as i32);
    let holds = |range: Range<A>, value| {
        let end = |x: &A::Real| A::is_finite(x).then(|| exact_dyadic(&A::long(x)));
        assert!(end(&range.lo).map_or(A::sign_of(&range.lo).is_lt(), |lo| lo <= value), "{x:e} {y:e} {range:?}");
        assert!(end(&range.hi).map_or(A::sign_of(&range.hi).is_gt(), |hi| value <= hi), "{x:e} {y:e} {range:?}");
    };
    holds(at.add(&a, &b), exact(x) + exact(y));
    holds(at.mul(&a, &b), exact(x) * exact(y));
    holds(at.powi(&at.sqrt(&A::abs(&a)), 2), exact(x.abs()));
    if y != 0.0 {
        holds(at.div(&a, &b), exact(x) / exact(y));
        holds(at.powi(&b, k), exact(y).pow(k));
    }
    let [above, below] = [(); 2].map(|()| 1 + random.below(600) as u64).map(|bits| random.integer(bits));
    let fraction = Rational::new(above, below, &Budget::unlimited()).unwrap();
    holds(at.rational(&fraction), crate::testing::exact_rational(&fraction));
}

#[test]
fn operations_hold_the_exact_results() {
    let budget = Budget::unlimited();
    seeded(4000, |random| operations(Doubles(&budget), random));
    seeded(1000, |random| operations(Long::new(8 + random.below(100) as u64, &budget), random));
}

#[test]
fn exact_results_are_not_widened() {
    let budget = Budget::unlimited();
    let at = Doubles(&budget);
    let x = Interval::new(-1.0, 1.0);
    assert_eq!(at.sqrt(&at.plus(&Doubles::neg(&at.powi(&x, 2)), 1.0)), Interval::new(0.0, 1.0));
    assert_eq!(at.wave(&Interval::new(0.0, 2.0), false).unwrap(), Interval::new(0.0, 1.0));
    assert_eq!(at.log(&at.exp(&Interval::point(0.0)).unwrap()).unwrap(), Interval::point(0.0));
}

fn functions<A: Arithmetic>(at: A, random: &mut Random) {
    const ALL: [f64; 2] = [f64::MIN, f64::MAX];
    let pairs: [Pair<A>; 10] = [
        (A::exp, Reference::exp, [-1e6, 1e6]),
        (A::log, Reference::ln, [5e-324, f64::MAX]),
        (|at, x| at.wave(x, false), Reference::sin, ALL),
        (|at, x| at.wave(x, true), Reference::cos, ALL),
        (A::asin, Reference::asin, [-1.0, 1.0]),
        (A::acos, Reference::acos, [-1.0, 1.0]),
        (A::atan, Reference::atan, ALL),
        (A::sinh, Reference::sinh, [-1e6, 1e6]),
        (A::cosh, Reference::cosh, [-1e6, 1e6]),
        (A::tanh, Reference::tanh, [-300.0, 300.0]),
    ];
    let which = random.below(pairs.len());
    let (ours, theirs, [lo, hi]) = pairs[which];
    let x = std::iter::repeat_with(|| any(random)).find(|x| (lo..=hi).contains(x)).unwrap();
    let value = as_dyadic(&theirs(&reference(x, at.bits() + 200)));
    let at_point = A::lengthened(&ours(at, &A::number(x)).unwrap());
    let [below, above] = [(); 2].map(|()| random.uniform().abs() * 4.0 * random.below(2) as f64);
    let on_interval = A::lengthened(&ours(at, &A::between(x - below, x + above)).unwrap());
    for range in [&at_point, &on_interval] {
        assert!(range.lo <= value && value <= range.hi, "function {which} at {x:e}");
    }
    if value.top().abs() < 900 {
        let scale = if matches!(which, 2 | 3) { value.top().max(-20) } else { value.top() };
        assert!((&at_point.hi - &at_point.lo).top() <= scale - at.bits() as i64 + 9, "function {which} at {x:e}");
    }
}

#[test]
fn functions_hold_a_many_digit_reference_and_are_tight() {
    let budget = Budget::unlimited();
    seeded(6000, |random| functions(Doubles(&budget), random));
    seeded(600, |random| functions(Long::new(64 + random.below(400) as u64, &budget), random));
    seeded(30, |random| functions(Long::new(1400 + random.below(400) as u64, &budget), random));
}

#[test]
fn the_stored_constants_agree_with_their_series() {
    let budget = Budget::unlimited();
    let constants = |bits| {
        let at = Long::new(bits, &budget);
        [at.pi().unwrap(), at.log(&Long::number(2.0)).unwrap()]
    };
    for (stored, summed) in
        constants(1536).into_iter().zip(constants(1700)).chain(constants(1520).into_iter().zip(constants(1700)))
    {
        assert!(stored.lo < summed.lo && summed.hi < stored.hi);
    }
}

#[test]
fn values_beyond_every_exponent_are_bounded_on_one_side() {
    let budget = Budget::unlimited();
    let at = Long::new(64, &budget);
    let [tiny, huge] = [-1e300, 1e300].map(|x| at.exp(&Long::number(x)).unwrap());
    assert!(tiny.lo.is_zero() && tiny.hi.sign().is_gt() && Long::is_finite(&huge.lo) && !Long::is_finite(&huge.hi));
    assert_eq!(Long::in_doubles(&at.wave(&huge, false).unwrap()), Interval::new(-1.0, 1.0));
}

fn square_roots<A: Arithmetic>(at: A, random: &mut Random) {
    let x = any(random).abs();
    let Interval { lo, hi } = A::lengthened(&at.sqrt(&A::number(x)));
    assert!(exact_dyadic(&lo).pow(2) <= exact(x) && exact(x) <= exact_dyadic(&hi).pow(2), "{x:e}");
}

#[test]
fn square_roots_are_rounded_outward() {
    let budget = Budget::unlimited();
    seeded(1000, |random| square_roots(Doubles(&budget), random));
    seeded(300, |random| square_roots(Long::new(8 + random.below(100) as u64, &budget), random));
}

#[test]
fn a_fraction_that_is_whole_once_it_is_cut_is_still_held() {
    let (long, one): (BigInt, _) = ((BigInt::from(1) << 600) + 1, BigInt::from(1));
    for (above, below) in [(&long, &one), (&one, &long)] {
        let Interval { lo, hi } = long::ratio(above, below, 64);
        let fraction = num_rational::BigRational::new(above.clone(), below.clone());
        assert!(exact_dyadic(&lo) <= fraction && fraction <= exact_dyadic(&hi));
    }
}

#[test]
fn an_error_below_the_least_double_still_widens() {
    let (budget, least) = (Budget::unlimited(), 0f64.next_up());
    let at = Doubles(&budget);
    assert!(at.wave(&Interval::point(least), false).unwrap().lo < least);
    let quotient = at.div(&Interval::point(least), &Interval::point(3e-30));
    assert!(crate::testing::encloses(quotient, &(exact(least) / exact(3e-30))));
}
