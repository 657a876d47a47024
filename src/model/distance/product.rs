//! Products of Bernstein polynomials. With each coefficient times its binomials, they are plain convolutions.

use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

use super::net::{Net, exactly};
use crate::number::ball::Ball;
use crate::number::double_double::DoubleDouble;
use crate::number::interval::Interval;

/// Twice this degree has binomials below `2¹⁰⁶`.
pub(super) const MOST_DEGREE: usize = 48;

pub(super) fn binomials(count: usize) -> Vec<u128> {
    let next = |c: &mut u128, k: usize| Some(std::mem::replace(c, *c * (count - 1 - k) as u128 / (k as u128 + 1)));
    (0..count).scan(1, next).collect()
}

fn binomial_balls(count: usize) -> Vec<Ball> {
    let split =
        |c: u128| DoubleDouble::sum((c >> 53) as u64 as f64 * (1u64 << 53) as f64, (c as u64 % (1 << 53)) as f64);
    binomials(count).into_iter().map(|c| exactly(split(c))).collect()
}

/// The coefficients of `uⁱ(1 − u)ᵐ⁻ⁱ vʲ(1 − v)ⁿ⁻ʲ`. Only polynomials of equal degrees are added.
#[derive(Clone)]
pub(super) struct Scaled {
    pub counts: [usize; 2],
    pub values: Vec<Ball>,
}

impl Scaled {
    pub fn constant(x: Ball) -> Self {
        Self { counts: [1, 1], values: vec![x] }
    }

    /// From the Bernstein coefficients in one variable.
    pub fn of_line(values: &[Ball]) -> Self {
        let scaled = values.iter().zip(binomial_balls(values.len())).map(|(&x, c)| x * c);
        Self { counts: [values.len(), 1], values: scaled.collect() }
    }

    pub fn channels(net: &Net) -> [Self; 4] {
        let [row, column] = net.counts.map(binomial_balls);
        let factors = Vec::from_iter(column.iter().flat_map(|&y| row.iter().map(move |&x| x * y)));
        from_fn(|c| Self {
            counts: net.counts,
            values: net.points.iter().zip(&factors).map(|(p, &x)| p[c] * x).collect(),
        })
    }

    pub fn bernstein(mut self) -> Vec<Ball> {
        for (axis, step) in [(0, 1), (1, self.counts[0])].into_iter().filter(|&(axis, _)| self.counts[axis] > 2) {
            let over = Vec::from_iter(binomial_balls(self.counts[axis]).into_iter().map(Ball::reciprocal));
            self.values.iter_mut().enumerate().for_each(|(k, x)| *x = *x * over[k / step % over.len()]);
        }
        self.values
    }

    pub fn dot(a: &[Self], b: &[Self]) -> Self {
        a.iter().zip(b).map(|(a, b)| a * b).reduce(Add::add).expect("a term")
    }

    /// The range of the quotient by a polynomial of the same degrees with positive coefficients: it is a mean of the
    /// quotients of the coefficients.
    pub fn over(&self, other: &Self) -> Interval {
        let quotient = |(x, y): (&Ball, &Ball)| x.interval() * y.interval().reciprocal();
        self.values.iter().zip(&other.values).map(quotient).fold(Interval::EMPTY, Interval::hull)
    }
}

impl Mul for &Scaled {
    type Output = Scaled;
    fn mul(self, other: Self) -> Scaled {
        let counts = [0, 1].map(|v| self.counts[v] + other.counts[v] - 1);
        let mut values = vec![Ball::default(); counts[0] * counts[1]];
        for (k, &x) in self.values.iter().enumerate() {
            let corner = k % self.counts[0] + k / self.counts[0] * counts[0];
            for (j, row) in other.values.chunks_exact(other.counts[0]).enumerate() {
                values[corner + j * counts[0]..].iter_mut().zip(row).for_each(|(sum, &y)| *sum = *sum + x * y);
            }
        }
        Scaled { counts, values }
    }
}

impl Add for Scaled {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        assert_eq!(self.counts, other.counts);
        self.values.iter_mut().zip(other.values).for_each(|(x, y)| *x = *x + y);
        self
    }
}

impl Sub for Scaled {
    type Output = Self;
    fn sub(self, mut other: Self) -> Self {
        other.values.iter_mut().for_each(|x| *x = -*x);
        self.add(other)
    }
}
