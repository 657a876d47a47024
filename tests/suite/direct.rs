//! Roots without handles: against Sturm, and the same on every path.

use zeroset::{Batch, Bounds, Context, Error, Function, Outcome, VectorPath};

use crate::oracle::{Sturm, from_bernstein};
use crate::planted;
use crate::random::{Random, exact, seeded};

/// `None` for a Bezier.
type Interval = Option<(f64, f64)>;
/// The roots' bits and their multiplicities.
type Answer = (Outcome, Vec<u64>, Vec<i32>);

/// One context for each vector path that this processor has.
pub fn contexts() -> Vec<Context> {
    let on = |path| {
        let mut ctx = Context::new();
        ctx.set_vector_path(path).ok().map(|()| ctx)
    };
    [VectorPath::Portable, VectorPath::Avx2, VectorPath::Avx512].into_iter().filter_map(on).collect()
}

fn one(ctx: &mut Context, a: &[f64], interval: Interval) -> Answer {
    let (mut roots, mut multiplicities) = (vec![0.0; a.len() - 1], vec![0; a.len() - 1]);
    let found = match interval {
        Some((lo, hi)) => zeroset::power_roots(ctx, a, lo, hi, &mut roots, Some(&mut multiplicities)),
        None => zeroset::bezier_roots(ctx, a, &mut roots, Some(&mut multiplicities)),
    };
    let (outcome, count) = match found {
        Ok(Some(count)) => (Outcome::Solved, count),
        Ok(None) => (Outcome::Zero, 0),
        Err(Error::Limit(_)) => (Outcome::OverLimit, 0),
        Err(_) => (Outcome::Invalid, 0),
    };
    (outcome, roots[..count].iter().map(|x| x.to_bits()).collect(), multiplicities[..count].to_vec())
}

fn many(
    ctx: &mut Context,
    degree: usize,
    coefficients: &[f64],
    interval: Interval,
) -> (zeroset::Result<bool>, Vec<Answer>) {
    let members = coefficients.len() / (degree + 1);
    let (mut roots, mut multiplicities) = (vec![f64::NAN; members * degree], vec![-1; members * degree]);
    let (mut counts, mut outcomes) = (vec![99; members], vec![Outcome::Cancelled; members]);
    let batch = Batch {
        degree,
        coefficients,
        roots: &mut roots,
        multiplicities: Some(&mut multiplicities),
        counts: &mut counts,
        outcomes: Some(&mut outcomes),
    };
    let result = match interval {
        Some((lo, hi)) => zeroset::power_roots_batch(ctx, batch, lo, hi),
        None => zeroset::bezier_roots_batch(ctx, batch),
    };
    let answer = |k: usize| {
        let own = k * degree..k * degree + counts[k];
        (outcomes[k], roots[own.clone()].iter().map(|x| x.to_bits()).collect(), multiplicities[own].to_vec())
    };
    (result, (0..members).map(answer).collect())
}

fn verify(contexts: &mut [Context], a: &[f64], interval: Interval) {
    let answer = one(&mut contexts[0], a, interval);
    let (lo, hi) = interval.unwrap_or((0.0, 1.0));
    let roots: Vec<f64> = answer.1.iter().map(|&bits| f64::from_bits(bits)).collect();
    match Sturm::new(&if interval.is_some() { a.iter().map(|&a| exact(a)).collect() } else { from_bernstein(a) }) {
        None => assert_eq!(answer.0, Outcome::Zero),
        Some(sturm) if sturm.overflows(lo, hi) => assert_eq!(answer.0, Outcome::OverLimit),
        Some(sturm) => {
            assert_eq!(answer.0, Outcome::Solved);
            sturm.verify(lo, hi, &roots, &answer.2);
        }
    }
    for ctx in contexts {
        assert_eq!(one(ctx, a, interval), answer, "{a:?} in {interval:?}");
        assert_eq!(many(ctx, a.len() - 1, &a.repeat(3), interval).1, vec![answer.clone(); 3], "{a:?} in {interval:?}");
        if answer.0 == Outcome::Solved {
            let degrees = [a.len() - 1];
            let f = if interval.is_some() {
                Function::from_power(ctx, &degrees, 1, a)
            } else {
                Function::from_bezier(ctx, &degrees, 1, a, None)
            };
            let found = zeroset::real_roots(ctx, &f.unwrap(), Bounds::new(&[lo], &[hi])).unwrap();
            assert_eq!(
                (found.points().iter().map(|x| x.to_bits()).collect(), found.multiplicities()),
                (answer.1.clone(), &answer.2[..])
            );
        }
    }
}

#[test]
fn power_roots_are_sturms_on_every_path() {
    let contexts = &mut contexts();
    seeded(3000, |random| verify(contexts, &planted::power(random), Some(planted::interval(random))));
}

#[test]
fn bezier_roots_are_sturms_on_every_path() {
    let contexts = &mut contexts();
    seeded(3000, |random| verify(contexts, &planted::bernstein(random), None));
}

/// The root of `(x − m)(x − 3) + tiny` is a hair from `m`, which is halfway between two doubles or one itself.
#[test]
fn roots_beside_a_tie_round_the_right_way() {
    let contexts = &mut contexts();
    seeded(600, |random| {
        let (p, q) = (random.between(1, 1 << 53) as f64, random.between(1, 1 << 53) as f64);
        verify(contexts, &[-p, q, random.uniform() * 2f64.powi(-random.between(20, 80) as i32)], Some((0.0, 1e6)));
        verify(contexts, &[-(1.0 + random.below(9) as f64 * f64::EPSILON), 0.0, 1.0], Some((-2.0, 2.0)));
        let near_one = (2 * random.below(1 << 20) + 1) as f64 * f64::EPSILON / 4.0;
        verify(contexts, &[1.0, -near_one * (1.0 + random.between(-2, 2) as f64 * f64::EPSILON)], None);
    });
}

fn mixed(random: &mut Random, degree: usize, members: usize) -> Vec<f64> {
    let member = |_| {
        let mut a = if random.below(10) == 0 {
            planted::power(random)
        } else {
            (0..=degree).map(|_| random.uniform()).collect()
        };
        a.resize(degree + 1, 0.0);
        a
    };
    (0..members).flat_map(member).collect()
}

#[test]
fn a_batch_gives_what_single_calls_give() {
    let contexts = &mut contexts();
    seeded(70, |random| {
        let (degree, members) = (random.below(35), random.below(200));
        let (a, interval) = (mixed(random, degree, members), (random.below(3) > 0).then(|| planted::interval(random)));
        let wanted: Vec<Answer> = a.chunks(degree + 1).map(|a| one(&mut contexts[0], a, interval)).collect();
        contexts.iter_mut().for_each(|ctx| assert!(many(ctx, degree, &a, interval).1 == wanted));
    });
}

#[test]
fn a_batch_with_more_cells_than_its_queue_is_solved() {
    let wavy: Vec<f64> = (0..=24).map(|k| if k % 2 == 0 { 1.0 } else { -1.0 } * num_integer::binomial(48i64, 2 * k) as f64 / num_integer::binomial(24, k) as f64).collect();
    for ctx in &mut contexts() {
        let wanted = one(ctx, &wavy, None);
        assert_eq!(wanted.1.len(), 24);
        assert!(many(ctx, 24, &wavy.repeat(70), None).1 == vec![wanted; 70]);
    }
}

#[test]
fn threads_change_no_bit_and_the_first_bad_member_is_named() {
    let (mut a, ctx) = (mixed(&mut Random::new(1), 3, 60_000), &mut Context::new());
    (a[4 * 50_000], a[4 * 20_000 + 1]) = (f64::INFINITY, f64::NAN);
    let wanted = many(ctx, 3, &a, Some((-1.0, 1.0)));
    assert!(
        matches!(&wanted.0, Err(Error::Argument(cause)) if cause.starts_with("polynomial 20000: coefficients[1] is NaN"))
    );
    assert_eq!((wanted.1[20_000].0, wanted.1[59_999].0), (Outcome::Invalid, Outcome::Solved));
    for threads in [2, 5, 0] {
        ctx.set_threads(threads);
        assert!(many(ctx, 3, &a, Some((-1.0, 1.0))) == wanted);
    }
}

#[test]
fn a_stopped_batch_claims_nothing_of_the_members_it_did_not_reach() {
    let (a, ctx) = (mixed(&mut Random::new(2), 5, 100_000), &mut Context::new());
    let wanted = many(ctx, 5, &a, None).1;
    ctx.set_progress(Some(Box::new(|_| false)));
    for threads in [1, 3] {
        ctx.set_threads(threads);
        let (result, answers) = many(ctx, 5, &a, None);
        assert_eq!(result, Err(Error::Cancelled));
        assert!(
            answers
                .iter()
                .zip(&wanted)
                .all(|(answer, wanted)| answer == wanted || *answer == (Outcome::Cancelled, vec![], vec![]))
        );
    }
}
