//! Input that needs one bound of the subdivision in any degree, which the margins of the others would hide.

use num_bigint::BigInt;
use num_traits::Signed;

use super::algebraic::Algebraic;
use super::evaluate::Prepared;
use super::isolate::Isolation;
use super::model::{self, Attempt, DOUBLES, Sizes};
use super::ruler::{Reading, Ruler};
use super::seed::Seed;
use crate::budget::Budget;
use crate::number::UNIT_ROUNDOFF;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::poly::dense::Dense;
use crate::testing::{exact, exact_dyadic, exact_value, seeded};

fn count_roots(coefficients: Vec<BigInt>, lo: f64, hi: f64) -> usize {
    let budget = Budget::unlimited();
    let p = Prepared::new(Dense::new(coefficients), &budget).unwrap();
    Isolation::new(&p, true, &budget).run(Interval::new(lo, hi), None).unwrap().unwrap().len()
}

/// At 2, each lower term of `xⁿ − Σ 2ᵈ⁻³xⁿ⁻ᵈ` is an eighth of the first, so the root is beyond.
#[test]
fn many_small_terms_push_a_root_past_the_bound_of_each() {
    let mut p = Vec::from_iter((3..=20).rev().map(|d| BigInt::from(-1) << (d - 3)));
    p.extend([0, 0, 1].map(BigInt::from));
    assert_eq!(count_roots(p.clone(), 0.0, f64::INFINITY), 1);
    p.reverse();
    assert_eq!(count_roots(p, 0.0, f64::INFINITY), 1);
}

#[test]
fn a_term_outside_the_window_can_tip_the_balance() {
    assert_eq!(count_roots([1 << 30, 1 - (1 << 30), -1].map(BigInt::from).into(), 0.999, 1.0), 1);
}

/// Checks a model at its centre and its near end against its far end, which fixes the scale. Every term is in its window.
fn check_model(p: Dense, centre: Dyadic, radius: i64, precision: u64) {
    let (budget, radius) = (Budget::unlimited(), Dyadic::power_of_two(radius));
    let (p, near, far) = (Prepared::new(p, &budget).unwrap(), &centre - &radius, &centre + &radius);
    let sizes = Sizes::new(&p, &near, &far, &budget).unwrap();
    let Attempt::Made(model) = model::attempt(&p, &sizes, &centre, &radius, precision, &budget).unwrap() else {
        return;
    };
    let truth = |x: &Dyadic| exact_value(&p.dense, &exact_dyadic(x));
    let value = |t: f64| model.taylor.iter().rev().fold(exact(0.0), |sum, &a| sum * exact(t) + exact(a));
    let scale = value(1.0) / truth(&far);
    let rounding: f64 = model.taylor.iter().zip(1..).map(|(a, i)| a.abs() * f64::from(8 * i) * UNIT_ROUNDOFF).sum();
    assert!(scale.is_positive());
    for (x, t) in [(centre, 0.0), (near, -1.0)] {
        assert!((truth(&x) * &scale - value(t)).abs() <= exact(2.0 * (model.remainder + rounding)));
    }
}

#[test]
fn a_model_allows_for_the_square_that_it_drops() {
    check_model(Dense::new([-1, 0, 0, 1].map(BigInt::from).into()), 1.0.into(), -23, DOUBLES);
}

#[test]
fn a_model_keeps_many_terms_that_are_each_below_its_precision() {
    let mut p = vec![BigInt::from(1) << 48; 300];
    (p[0], p[1]) = (BigInt::from(-1) << 200, BigInt::from(1) << 200);
    check_model(Dense::new(p), 1.0.into(), -97, 150);
}

#[test]
fn a_model_allows_for_the_rounding_of_its_centre_in_a_high_power() {
    seeded(5, |random| {
        let mut p = vec![BigInt::ZERO; 201];
        (p[0], p[200]) = ((-1).into(), 1.into());
        let centre = &Dyadic::from(1.0) + &Dyadic::new(random.integer(20), -70);
        check_model(Dense::new(p), centre, -20, DOUBLES);
    });
}

#[test]
fn a_model_is_not_made_of_what_is_left_when_long_terms_cancel() {
    let (budget, line) = (Budget::unlimited(), Dense::new(vec![(-9).into(), 10.into()]));
    let p = (0..20).fold(Dense::constant(1.into()), |p, _| p.mul(&line, &budget).unwrap());
    check_model(p, 0.9.into(), -20, 150);
}

#[test]
fn a_seed_and_its_halves_allow_for_their_rounding() {
    seeded(100, |random| {
        let whole = [(); 3].map(|()| random.integer(100));
        let seed = Seed::new(&whole, Interval::new(0.0, 1.0));
        for (&b, whole) in seed.b.iter().zip(whole) {
            assert!((exact(b) - exact(2.0).pow(-99) * whole).abs() <= exact(seed.error));
        }
        let middle = (exact(seed.b[0]) + exact(2.0 * seed.b[1]) + exact(seed.b[2])) / exact(4.0);
        let [lower, _] = Seed { error: 0.0, ..seed }.halves(&Budget::unlimited()).unwrap();
        assert!((exact(lower.b[2]) - middle).abs() <= exact(lower.error));
    });
}

/// The true coefficients may be `[1, 1]`, and `[0, 3]`.
#[test]
fn a_seed_shows_nothing_that_its_error_could_undo() {
    let seed = |b: [f64; 2]| Seed { lo: 0.0.into(), hi: 1.0.into(), b: b.into(), error: 1.0, is_whole: true };
    assert_eq!(seed([0.0, 2.0]).direction(), None);
    assert!(!seed([1.0, 3.0]).has_one_sign() && seed([1.0, 3.0]).sign(1.0).is_none());
    assert!(seed([-1.0, 3.0]).crossings(&Budget::unlimited()).unwrap().is_none());
}

/// In a coarse unit the cuts of many splits add up, and in a fine one the doubles round.
#[test]
fn the_seed_of_a_ruler_is_within_its_error_beside_a_root() {
    let (budget, mut read) = (Budget::unlimited(), 0);
    seeded(40, |random| {
        let p = random.dense(3, 4).mul(&Dense::new(vec![(-1).into(), 3.into()]), &budget).unwrap();
        let (p, unit) = (Prepared::new(p, &budget).unwrap(), [-60, -200][random.below(2)]);
        let mut cell = Ruler::new(&p, &1.0.into(), unit, &budget).unwrap();
        // The binary digits of the root 1/3 alternate.
        for depth in 0..50 {
            cell = cell.halves(&budget).unwrap().into_iter().nth(depth % 2).unwrap();
            let Reading::Doubles(seed, top) = cell.read(&budget).unwrap() else { continue };
            let truth = exact_value(&p.dense, &exact_dyadic(&seed.lo)) / exact(2.0).pow((unit + top) as i32);
            assert!((truth - exact(seed.b[0])).abs() <= exact(seed.error));
            read += 1;
        }
    });
    assert!(read > 0);
}

#[test]
fn a_fraction_lies_strictly_within_its_bounds_and_has_the_sign_of_a_nearer_line() {
    let budget = Budget::unlimited();
    let mut third = Algebraic::rational(&Rational::new(1.into(), 3.into(), &budget).unwrap(), &budget).unwrap();
    let (lo, hi) = third.bounds();
    assert!(exact_dyadic(lo) < exact(3.0).recip() && exact(3.0).recip() < exact_dyadic(hi));
    let power: BigInt = BigInt::from(1) << 200;
    assert!(third.sign_of(Dense::new(vec![1 - &power, 3 * power]), &budget).unwrap().is_gt());
}
