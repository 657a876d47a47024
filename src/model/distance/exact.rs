//! The squared distance `f = N/D` in exact arithmetic, on a line along one parameter and in the caller's units.

use std::array::from_fn;
use std::cmp::Ordering;

use num_bigint::BigInt;

use super::shape::Shape;
use crate::algebra::point::roots_of;
use crate::algebra::resultant::resultant;
use crate::budget::Budget;
use crate::error::Result;
use crate::model::descent::Spans;
use crate::number::integer;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::poly::dense::Dense;
use crate::poly::sparse::{Sparse, exponent_of};
use crate::univariate::algebraic::Algebraic;
use crate::univariate::gcd::gcd;

/// Each parameter, or `None` for the one that varies.
pub(super) type Along = [Option<Rational>; 4];

/// A cell of each shape, with each channel in the power basis.
pub(super) struct Cells<'a> {
    channels: [Vec<Sparse>; 2],
    degrees: [[usize; 2]; 2],
    budget: &'a Budget<'a>,
}

/// The difference of the two points on a line, as three numerators over a weight that is positive in the cells.
pub(super) struct Gap {
    numerators: [Dense; 3],
    weight: Dense,
}

fn top(p: &Dense) -> BigInt {
    p.coefficients().last().cloned().unwrap_or_default()
}

fn dot(a: &[Dense], b: &[Dense], budget: &Budget) -> Result<Dense> {
    a.iter()
        .zip(b)
        .try_fold(Dense::new(Vec::new()), |sum, (a, b)| sum.add_scaled(&1.into(), &a.mul(b, budget)?, budget))
}

fn minor([a, b]: [&Dense; 2], [c, d]: [&Dense; 2], budget: &Budget) -> Result<Dense> {
    a.mul(b, budget)?.sub(&c.mul(d, budget)?, budget)
}

impl<'a> Cells<'a> {
    pub fn new(shapes: &[Shape<'a>; 2], spans: [Spans; 2]) -> Result<Self> {
        let [a, b] = [0, 1].map(|side| shapes[side].patch(spans[side], [Interval::new(0.0, 1.0); 2])?.to_power());
        Ok(Self { channels: [a?, b?], degrees: [shapes[0].degrees, shapes[1].degrees], budget: shapes[0].budget })
    }

    /// One shape's channels on the line, or their derivatives by one of its parameters, all times the same positive
    /// number.
    fn channels(&self, side: usize, along: &Along, by: Option<usize>) -> Result<[Dense; 4]> {
        let (budget, degrees, mut powers) = (self.budget, self.degrees[side], [Vec::new(), Vec::new()]);
        for (v, x) in along[2 * side..][..2].iter().enumerate() {
            for e in 0..=degrees[v] as u64 {
                let Some(x) = x else { break };
                let rest = integer::pow(x.denominator(), degrees[v] as u64 - e, budget)?;
                powers[v].push(integer::mul(&integer::pow(x.numerator(), e, budget)?, &rest, budget)?);
            }
        }
        let (own, mut sums) = (&self.channels[side], from_fn(|_| vec![BigInt::ZERO; degrees[0].max(degrees[1]) + 1]));
        for (c, channel) in own.iter().enumerate() {
            for (monomial, a) in &channel.terms {
                let (mut term, mut degree) = (a.clone(), 0);
                for (v, powers) in powers.iter().enumerate() {
                    let mut e = exponent_of(monomial, v);
                    if by == Some(v) {
                        (term, e) = (term * e, e.saturating_sub(1));
                    }
                    match powers.get(e) {
                        Some(power) => term = integer::mul(&term, power, budget)?,
                        None => degree = e,
                    }
                }
                let sums: &mut [Vec<BigInt>; 4] = &mut sums;
                sums[if c + 1 == own.len() { 3 } else { c }][degree] += term;
            }
        }
        Ok(sums.map(Dense::new))
    }

    /// One shape's point, or its derivative by one of its parameters. `None` at a pole.
    pub fn point(&self, side: usize, at: &[Rational], by: Option<usize>) -> Result<Option<Vec<Rational>>> {
        let (along, budget) = (from_fn(|i| Some(at[i].clone())), self.budget);
        let (p, d) = (self.channels(side, &along, None)?, self.channels(side, &along, by)?);
        let number = |p: Dense| p.coefficients().first().cloned().unwrap_or_default();
        let coordinate = |c: usize| {
            let x = if by.is_some() { minor([&d[c], &p[3]], [&p[c], &d[3]], budget) } else { p[c].mul(&p[3], budget) };
            Rational::new(number(x?), number(p[3].mul(&p[3], budget)?), budget)
        };
        (!p[3].is_zero()).then(|| (0..3).map(coordinate).collect()).transpose()
    }

    pub fn gap(&self, along: &Along) -> Result<Gap> {
        let (a, b) = (self.channels(0, along, None)?, self.channels(1, along, None)?);
        let [x, y, z] = from_fn(|c| minor([&a[c], &b[3]], [&b[c], &a[3]], self.budget));
        Ok(Gap { numerators: [x?, y?, z?], weight: a[3].mul(&b[3], self.budget)? })
    }

    /// A polynomial that has the sign of the derivative of `f` by a parameter, on the line within the cells.
    pub fn slope(&self, gap: &Gap, along: &Along, i: usize) -> Result<Dense> {
        let (p, d) = (self.channels(i / 2, along, None)?, self.channels(i / 2, along, Some(i % 2))?);
        let [x, y, z] = from_fn(|c| minor([&d[c], &p[3]], [&p[c], &d[3]], self.budget));
        dot(&gap.numerators, &[x?, y?, z?], self.budget)?.scaled(&if i < 2 { 1 } else { -1 }.into(), self.budget)
    }
}

impl Gap {
    /// `f`, where no parameter varies.
    pub fn constant(&self, budget: &Budget) -> Result<Rational> {
        let (n, d) = (dot(&self.numerators, &self.numerators, budget)?, self.weight.mul(&self.weight, budget)?);
        Rational::new(top(&n), top(&d), budget)
    }

    /// `f` at a root of `p`. It is a root of the resultant of `p` and `N − yD`, and signs tell which.
    pub fn value(&self, x: &mut Algebraic, budget: &Budget) -> Result<Algebraic> {
        let (n, d) = (dot(&self.numerators, &self.numerators, budget)?, self.weight.mul(&self.weight, budget)?);
        let p = x.square_free_polynomial(budget)?;
        let mut side_of = |y: &Rational| {
            x.sign_of(n.scaled(y.denominator(), budget)?.add_scaled(&-y.numerator(), &d, budget)?, budget)
        };
        let constant = Rational::new(top(&n), top(&d), budget)?;
        for y in [constant, 0.into()] {
            if side_of(&y)?.is_eq() {
                return Algebraic::rational(&y, budget);
            }
        }
        // The roots that `p` shares with the weight would make the resultant vanish.
        let p = p.divide(&gcd(&p, &self.weight, budget)?, budget)?.expect("a divisor");
        let at = |p: &Dense, k: usize| p.coefficients().get(k).cloned().unwrap_or_default();
        let rows = Vec::from_iter((0..=n.degree().max(d.degree())).map(|k| Dense::new(vec![at(&n, k), -at(&d, k)])));
        let constants = Vec::from_iter(p.coefficients().iter().cloned().map(Dense::constant));
        let values = resultant(&constants, &rows, budget)?.primitive(budget)?;
        let mut values = roots_of(values, Interval::new(0.0, f64::INFINITY), budget)?;
        let mut greatest = values.pop().expect("the value is a root");
        while let Some(mut next) = values.pop() {
            // This parts their bounds without rounding them: a square may be beyond the doubles.
            next.compare(&mut greatest, budget)?;
            let y = next.bounds().1.clone();
            match side_of(&Rational::from_dyadic(&y)?)? {
                Ordering::Greater => break,
                Ordering::Equal => return Ok(Algebraic::Exact(y)),
                Ordering::Less => greatest = next,
            }
        }
        Ok(greatest)
    }
}
