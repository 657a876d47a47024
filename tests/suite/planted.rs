//! Polynomials with planted trouble: clusters, multiple roots, roots on ends and split points, and extreme scales.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::oracle::{Exact, product, whole};
use crate::random::{Random, exact};

pub fn interval(random: &mut Random) -> (f64, f64) {
    let (a, b) = (random.uniform() * 3.0, random.between(-8, 8) as f64 / 4.0);
    let choices = [
        (0.0, 1.0),
        (0.0, 1.0),
        (-1.0, 1.0),
        (f64::NEG_INFINITY, f64::INFINITY),
        (b, f64::INFINITY),
        (f64::NEG_INFINITY, a),
        (a.min(b), a.max(b)),
        (b, b),
        (b, b + 0.5),
        (f64::MIN, f64::MAX),
        (-1e5, 7e4),
        (b, b.next_up()),
        (0.0, 1e-200),
    ];
    choices[random.below(choices.len())]
}

fn fraction(random: &mut Random) -> BigRational {
    whole(random.between(-4, 12)) / whole([1, 2, 3, 4, 7, 8, 10, 12][random.below(8)])
}

/// A product of small factors, of at least this degree. `depth` bounds how close the roots of a cluster lie, in bits.
pub fn factors(random: &mut Random, degree: usize, depth: i64) -> Exact {
    let mut p = vec![whole(1)];
    while p.len() <= degree {
        let (r, gap) =
            (fraction(random), exact(2.0).pow(-random.between(1, depth) as i32) * whole(random.between(-1, 1) * 2 + 1));
        let factor = match random.below(6) {
            0 | 1 => vec![-r.numer(), r.denom().clone()].into_iter().map(Into::into).collect(),
            2 => vec![-r - gap, whole(1)],
            // A close pair, real or complex.
            3 => vec![&r * &r + gap, -r * whole(2), whole(1)],
            4 => vec![whole(-random.between(1, 9)), whole(0), whole(random.between(1, 9))],
            _ => (0..2 + random.below(3)).map(|_| whole(random.between(-20, 20) | 1)).collect(),
        };
        for _ in 0..[1, 1, 1, 2, 2, 3][random.below(6)] {
            p = product(&p, &factor);
        }
    }
    p
}

/// Power coefficients in doubles, which may or may not have kept what was planted.
pub fn power(random: &mut Random) -> Vec<f64> {
    let (degree, longer) = (1 + random.below(7), 1 + random.below(33));
    let mut a: Vec<f64> = match random.below(8) {
        0 => (0..=longer.min(random.below(60))).map(|_| random.between(-1000, 1000) as f64).collect(),
        1 => (0..=degree.min(4)).map(|_| random.wide_double()).collect(),
        2 => (0..=degree).map(|_| random.uniform() * 2f64.powi(random.between(-70, 70) as i32)).collect(),
        _ => factors(random, degree, 60).iter().map(|a| a.to_f64().unwrap()).collect(),
    };
    disturb(random, &mut a);
    a
}

/// Bernstein coefficients in doubles, likewise.
pub fn bernstein(random: &mut Random) -> Vec<f64> {
    let (degree, longer) = (1 + random.below(6), 1 + random.below(33));
    let mut b: Vec<f64> = match random.below(6) {
        0 => (0..=longer.min(random.below(60))).map(|_| random.between(-9, 9) as f64).collect(),
        1 => (0..=degree.min(4)).map(|_| random.wide_double()).collect(),
        2 => (0..=degree).map(|_| random.uniform() * 2f64.powi(-(random.below(3) as i32) * 30)).collect(),
        _ => {
            let p = factors(random, degree, 60);
            let choose = |n: usize, k: usize| whole(num_integer::binomial(n as i64, k as i64));
            let common =
                whole((0..p.len()).fold(1, |common, k| {
                    num_integer::lcm(common, num_integer::binomial(p.len() as i64 - 1, k as i64))
                }));
            let coefficient = |i: usize| {
                (0..=i).map(|k| &p[k] * choose(i, k) / choose(p.len() - 1, k)).sum::<BigRational>() * &common
            };
            (0..p.len()).map(|i| coefficient(i).to_f64().unwrap()).collect()
        }
    };
    disturb(random, &mut b);
    b
}

fn disturb(random: &mut Random, a: &mut Vec<f64>) {
    let (k, largest) = (random.below(a.len()), a.iter().fold(f64::MIN_POSITIVE, |largest, a| a.abs().max(largest)));
    let unit = f64::from_bits(largest.to_bits() & f64::INFINITY.to_bits());
    match random.below(12) {
        0 => a[k] = a[k].next_up().min(f64::MAX),
        1 => a[k] = 0.0,
        2 => a.push(0.0),
        3 => a.iter_mut().for_each(|a| *a = *a / unit * 2f64.powi(1023)),
        4 => a.iter_mut().for_each(|a| *a = *a / unit * f64::MIN_POSITIVE / 1024.0),
        5 => a.iter_mut().for_each(|a| *a = *a / unit * 2f64.powi(-880)),
        _ => {}
    }
}
