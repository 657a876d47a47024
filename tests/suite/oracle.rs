//! Exact polynomials, and Sturm's count of their roots.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::random::exact;

/// Ascending coefficients.
pub type Exact = Vec<BigRational>;

pub fn whole(n: i64) -> BigRational {
    BigInt::from(n).into()
}

pub fn product(a: &[BigRational], b: &[BigRational]) -> Exact {
    let term = |k: usize| (0..a.len()).filter(|&i| i <= k && k - i < b.len()).map(|i| &a[i] * &b[k - i]).sum();
    (0..a.len() + b.len() - 1).map(term).collect()
}

pub fn sum(a: &[BigRational], b: &[BigRational]) -> Exact {
    (0..a.len().max(b.len())).map(|k| a.get(k).into_iter().chain(b.get(k)).sum()).collect()
}

pub fn value(p: &[BigRational], x: &BigRational) -> BigRational {
    p.iter().rev().fold(whole(0), |value, a| value * x + a)
}

pub fn derivative(p: &[BigRational]) -> Exact {
    p.iter().zip(0..).skip(1).map(|(a, k)| a * whole(k)).collect()
}

/// Each B-spline basis function on one span, by the Cox-de Boor recurrence.
pub fn basis(degree: usize, knots: &[f64], span: usize) -> Vec<Exact> {
    let mut level: Vec<Exact> = (0..knots.len() - 1).map(|i| vec![whole(i64::from(i == span))]).collect();
    for p in 1..=degree {
        let ramp = |from: f64, to: f64, lower: &Exact| {
            let slope = if from == to { whole(0) } else { (exact(to) - exact(from)).recip() };
            product(&[-exact(from) * &slope, slope], lower)
        };
        let raised = |i: usize| {
            sum(&ramp(knots[i], knots[i + p], &level[i]), &ramp(knots[i + p + 1], knots[i + 1], &level[i + 1]))
        };
        level = (0..level.len() - 1).map(raised).collect();
    }
    level
}

pub fn from_bernstein(b: &[f64]) -> Exact {
    let mut differences: Exact = b.iter().map(|&b| exact(b)).collect();
    let term = |k: usize| {
        let first = differences[0].clone();
        differences = differences.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
        first * num_integer::binomial(BigInt::from(b.len() - 1), k.into())
    };
    (0..b.len()).map(term).collect()
}

fn primitive(mut p: Vec<BigInt>) -> Vec<BigInt> {
    p.truncate(p.iter().rposition(|a| !a.is_zero()).map_or(0, |last| last + 1));
    let content = p
        .iter()
        .fold(BigInt::ZERO, |content, a| if content.is_zero() { a.abs() } else { content.gcd(&(a % &content)) });
    p.into_iter().map(|a| a / &content).collect()
}

/// Positive multiples of the quotient and the remainder.
fn divide(a: &[BigInt], b: &[BigInt]) -> (Vec<BigInt>, Vec<BigInt>) {
    let (leading, mut rest, mut quotient) = (&b[b.len() - 1], a.to_vec(), Vec::new());
    while rest.len() >= b.len() {
        let (top, start) = (&rest[rest.len() - 1] * leading.signum(), rest.len() - b.len());
        rest.iter_mut().chain(&mut quotient).for_each(|a| *a *= leading.abs());
        rest[start..].iter_mut().zip(b).for_each(|(a, b)| *a -= &top * b);
        rest.pop();
        quotient.insert(0, top);
    }
    (primitive(quotient), primitive(rest))
}

fn sign(p: &[BigInt], x: &BigRational) -> BigInt {
    let horner = |(value, scale): (BigInt, BigInt), a: &BigInt| (value * x.numer() + a * &scale, scale * x.denom());
    p.iter().rev().fold((BigInt::ZERO, BigInt::one()), horner).0.signum()
}

/// Chain `k` counts the distinct roots of a multiplicity above `k`.
pub struct Sturm(Vec<Vec<Vec<BigInt>>>);

impl Sturm {
    /// `None` for the zero polynomial.
    pub fn new(p: &[BigRational]) -> Option<Self> {
        let common = p.iter().fold(BigInt::one(), |common, a| common.lcm(a.denom()));
        let (mut p, mut chains) = (primitive(p.iter().map(|a| (a * &common).to_integer()).collect()), Vec::new());
        p.last()?;
        while p.len() > 1 {
            let mut chain = vec![p.clone(), primitive(p.iter().zip(0..).skip(1).map(|(a, k)| a * k).collect())];
            while let [.., a, b] = &chain[..]
                && !b.is_empty()
            {
                chain.push(divide(a, b).1.into_iter().map(|a| -a).collect());
            }
            chain.pop();
            p = chain[chain.len() - 1].clone();
            chains.push(if p.len() == 1 { chain } else { chain.iter().map(|member| divide(member, &p).0).collect() });
        }
        Some(Self(chains))
    }

    /// The multiplicities, ascending, of the roots between two ends, each with whether it is included.
    pub fn multiplicities(&self, lo: (&BigRational, bool), hi: (&BigRational, bool)) -> Vec<i32> {
        let count = |chain: &Vec<Vec<BigInt>>| {
            let changes = |x| {
                let signs: Vec<BigInt> = chain.iter().map(|p| sign(p, x)).filter(|sign| !sign.is_zero()).collect();
                signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
            };
            let is_root = |x| sign(&chain[0], x).is_zero();
            changes(lo.0) - changes(hi.0) + usize::from(lo.1 && is_root(lo.0)) - usize::from(!hi.1 && is_root(hi.0))
        };
        let counts: Vec<usize> = self.0.iter().map(count).chain([0]).collect();
        counts.windows(2).zip(1..).flat_map(|(pair, multiplicity)| vec![multiplicity; pair[0] - pair[1]]).collect()
    }

    /// The multiplicities of the roots in `[lo, hi]` that round to `x`; a tie goes to the even double.
    fn rounding_to(&self, x: f64, lo: f64, hi: f64) -> Vec<i32> {
        let end = |bound: f64, neighbour: f64| match bound == x {
            true => (exact(x), true),
            false => ((exact(x) + extended(neighbour)) / whole(2), x.to_bits().is_multiple_of(2)),
        };
        let (below, above) = (end(lo, x.next_down()), end(hi, x.next_up()));
        self.multiplicities((&below.0, below.1), (&above.0, above.1))
    }

    /// Whether a root in the interval rounds to infinity.
    pub fn overflows(&self, lo: f64, hi: f64) -> bool {
        let edge = (exact(f64::MAX) + extended(f64::INFINITY)) / whole(2);
        let beyond = |from: &BigRational, to: &BigRational| !self.multiplicities((from, true), (to, true)).is_empty();
        lo.is_infinite() && beyond(&far(lo), &-&edge) || hi.is_infinite() && beyond(&edge, &far(hi))
    }

    /// Asserts that these are all the roots in `[lo, hi]`, each at its nearest double and with its multiplicity.
    pub fn verify(&self, lo: f64, hi: f64, roots: &[f64], multiplicities: &[i32]) {
        assert!(roots.is_sorted() && roots.iter().all(|x| (lo..=hi).contains(x)), "{roots:?} in [{lo}, {hi}]");
        assert_eq!(
            roots.len(),
            self.multiplicities((&far(lo), true), (&far(hi), true)).len(),
            "{roots:?} in [{lo}, {hi}]"
        );
        for &x in roots {
            let mut found: Vec<i32> =
                roots.iter().zip(multiplicities).filter(|(y, _)| **y == x).map(|(_, &m)| m).collect();
            found.sort_unstable();
            assert_eq!(found, self.rounding_to(x, lo, hi), "at {x:e} of {roots:?}");
        }
    }
}

/// Infinity as the double that would follow the largest.
fn extended(x: f64) -> BigRational {
    if x.is_finite() { exact(x) } else { exact(2.0).pow(1024) * exact(x.signum()) }
}

/// Infinity as a number beyond the roots of any polynomial in these tests.
fn far(x: f64) -> BigRational {
    if x.is_finite() { exact(x) } else { exact(2.0).pow(2200) * exact(x.signum()) }
}
