//! The exact Bernstein coefficients of the squared distance `f = N/D` on a box, as in a [tensor](super::tensor) but
//! each times its binomials. They settle a box whose least coefficient is at a corner, and show two boxes to be
//! congruent.

use std::array::from_fn;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::product::binomials;
use super::sample::Sides;
use super::shape::{Shape, Whole};
use crate::budget::{Budget, Charge};
use crate::error::Result;
use crate::model::descent::Spans;
use crate::number::integer;
use crate::number::interval::Interval;
use crate::number::rational::Rational;

pub(super) struct Quotient<'a> {
    sides: Sides,
    counts: [usize; 4],
    /// For each shape, the coefficients of `|P|²`, `PV` and `V²`.
    lifts: [Vec<[BigInt; 5]>; 2],
    budget: &'a Budget<'a>,
    _memory: Charge<'a>,
}

fn lifted(points: &Whole, counts: [usize; 2], budget: &Budget) -> Result<Vec<[BigInt; 5]>> {
    let ([row, column], width) = (counts.map(binomials), 2 * counts[0] - 1);
    let scaled = |(k, p): (usize, &[BigInt; 4])| {
        (k % counts[0] + k / counts[0] * width, p.each_ref().map(|x| x * row[k % counts[0]] * column[k / counts[0]]))
    };
    let points = Vec::from_iter(points.iter().enumerate().map(scaled));
    let mut sums = vec![<[BigInt; 5]>::default(); width * (2 * counts[1] - 1)];
    for ((i, p), (j, q)) in points.iter().flat_map(|p| points.iter().map(move |q| (p, q))) {
        for c in 0..4 {
            sums[i + j][1 + c] += integer::mul(&p[c], &q[3], budget)?;
            sums[i + j][0] += if c < 3 { integer::mul(&p[c], &q[c], budget)? } else { BigInt::ZERO };
        }
    }
    Ok(sums)
}

impl<'a> Quotient<'a> {
    pub fn new(shapes: &[Shape<'a>; 2], spans: [Spans; 2], sides: Sides) -> Result<Self> {
        let (budget, own) = (shapes[0].budget, [[sides[0], sides[1]], [sides[2], sides[3]]]);
        let counts = [0, 1].map(|side| shapes[side].counts(own[side]));
        let [a, b] = from_fn(|side| lifted(&shapes[side].whole(spans[side], own[side])?, counts[side], budget));
        let lifts = [a?, b?];
        let _memory = budget.charge(lifts.iter().flatten().flatten().map(|x| integer::bytes(x.bits())).sum())?;
        Ok(Self { sides, counts: from_fn(|i| 2 * counts[i / 2][i % 2] - 1), lifts, budget, _memory })
    }

    fn indices(&self) -> impl Iterator<Item = [usize; 4]> {
        let index = |k: usize| from_fn(|i| k / self.counts[..i].iter().product::<usize>() % self.counts[i]);
        (0..self.counts.iter().product()).map(index)
    }

    /// Those of `N` and of `D`.
    fn coefficients(&self, index: [usize; 4]) -> Result<[BigInt; 2]> {
        let [p, q] =
            [0, 1].map(|side| &self.lifts[side][index[2 * side] + index[2 * side + 1] * self.counts[2 * side]]);
        let product = |i: usize, j: usize| integer::mul(&p[i], &q[j], self.budget);
        let mixed = product(1, 1)? + product(2, 2)? + product(3, 3)?;
        Ok([product(0, 4)? + product(4, 0)? - mixed * 2, product(4, 4)?])
    }

    /// It has the sign of `n/d − p/q`.
    fn excess(&self, [n, d]: [&BigInt; 2], [p, q]: [&BigInt; 2]) -> Result<BigInt> {
        Ok(integer::mul(n, q, self.budget)? - integer::mul(p, d, self.budget)?)
    }

    /// The least value and the faces on which it is taken, if no coefficient of `N − mD` is negative for the least
    /// value `m` at a corner. Such a polynomial vanishes exactly on the faces whose coefficients all do.
    pub fn least_faces(&self) -> Result<Option<(Rational, Vec<Sides>)>> {
        let (counts, sides, mut least) = (self.counts, self.sides, [BigInt::one(), BigInt::ZERO]);
        for index in self.indices().filter(|index| (0..4).all(|i| [0, counts[i] - 1].contains(&index[i]))) {
            let corner = self.coefficients(index)?;
            if self.excess(corner.each_ref(), least.each_ref())?.is_negative() {
                least = corner;
            }
        }
        // A face has each parameter at its lower end, at its upper end, or free.
        let face = |code: usize| -> [usize; 4] { from_fn(|i| code / 3usize.pow(i as u32) % 3) };
        let mut faces = Vec::from_iter((0..81).map(face).filter(|face| (0..4).all(|i| counts[i] > 1 || face[i] == 2)));
        for index in self.indices() {
            let excess = self.excess(self.coefficients(index)?.each_ref(), least.each_ref())?;
            if excess.is_negative() {
                return Ok(None);
            } else if !excess.is_zero() {
                faces.retain(|face| (0..4).any(|i| face[i] < 2 && index[i] != face[i] * (counts[i] - 1)));
            }
        }
        let is_in = |a: &[usize; 4], b: &[usize; 4]| a != b && (0..4).all(|i| a[i] == b[i] || b[i] == 2);
        let largest = faces.iter().filter(|face| !faces.iter().any(|other| is_in(face, other)));
        let side = |i: usize, end: usize| [Interval::point(sides[i].lo), Interval::point(sides[i].hi), sides[i]][end];
        let [n, d] = least;
        Ok(Some((Rational::new(n, d, self.budget)?, largest.map(|face| from_fn(|i| side(i, face[i]))).collect())))
    }

    /// Whether it is the same function as another, once some of its parameters run backwards.
    pub fn mirrors(&self, other: &Self, flips: [bool; 4]) -> Result<bool> {
        let flipped = |index: [usize; 4]| from_fn(|i| if flips[i] { self.counts[i] - 1 - index[i] } else { index[i] });
        if self.counts != other.counts {
            return Ok(false);
        }
        let ([_, own], [_, its]) = (self.coefficients(flipped([0; 4]))?, other.coefficients([0; 4])?);
        for index in self.indices() {
            for (x, y) in self.coefficients(flipped(index))?.iter().zip(&other.coefficients(index)?) {
                if !self.excess([x, &own], [y, &its])?.is_zero() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
