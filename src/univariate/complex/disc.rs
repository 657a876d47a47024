//! A complex algebraic number, as a disc that holds it: more bits, and its side of a line.

use std::cmp::Ordering;
use std::sync::Arc;

use super::values::Factor;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::bit_length;
use crate::number::complex::{self, Floating, Pair};
use crate::number::decimal::Decimal;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::rational::Rational;
use crate::number::scaled::Scaled;
use crate::poly::dense::Dense;
use crate::univariate::algebraic::bits_for;
use crate::univariate::evaluate::Prepared;
use crate::univariate::gcd::gcd;

/// A simple root of a polynomial of degree `n`.
#[derive(Clone, Debug)]
pub(crate) struct Disc {
    pub factor: Arc<Factor>,
    /// The root is within `2^radius` of the centre.
    pub centre: Pair,
    radius: i64,
    /// No other root is within `2^reach` of the first centre. That is at least `32n` times the first radius, so
    /// Newton's method converges at once (Tilli).
    home: Pair,
    reach: i64,
    /// Roughly the binary logarithm of the derivative.
    slope: i64,
    /// The coordinates that are known exactly.
    pins: [Option<Rational>; 2],
}

/// For each line that has been asked about: the factor, the axis, the coordinate, and what has the roots on it.
#[derive(Default)]
pub(crate) struct Lines(Vec<(Arc<Factor>, usize, Rational, Arc<Prepared>)>);

impl Lines {
    fn roots_on(&mut self, factor: &Arc<Factor>, axis: usize, c: &Rational, budget: &Budget) -> Result<Arc<Prepared>> {
        if let Some(known) = self.0.iter().find(|line| Arc::ptr_eq(&line.0, factor) && (line.1, &line.2) == (axis, c)) {
            return Ok(known.3.clone());
        }
        let common: Dense = match factor.p.on_line(axis, c, budget)?.0 {
            [only, zero] | [zero, only] if zero.is_zero() => only,
            [re, im] => gcd(&re, &im, budget)?,
        };
        let common = Prepared::new(common, budget)?;
        self.0.push((factor.clone(), axis, c.clone(), common.clone()));
        Ok(common)
    }
}

impl Disc {
    pub(super) fn new(factor: &Arc<Factor>, centre: Pair, radius: i64, reach: i64, slope: i64) -> Self {
        Self { factor: factor.clone(), home: centre.clone(), centre, radius, reach, slope, pins: [None, None] }
    }

    /// For a real polynomial.
    pub fn conjugate(&self) -> Self {
        let (mut other, mirrored) = (self.clone(), |z: &Pair| [z[0].clone(), -&z[1]]);
        (other.centre, other.home) = (mirrored(&self.centre), mirrored(&self.home));
        other.pins[1].iter_mut().for_each(Rational::negate);
        other
    }

    /// Whether this is proven to be the other root. If it is, some refinement shows it.
    pub fn is_at(&self, other: &Self) -> bool {
        self.factor.p == other.factor.p
            && complex::top(&complex::difference(&self.centre, &other.home)).max(self.radius) <= other.reach - 2
    }

    /// Both are equal to a coordinate, or it lies strictly between them.
    pub fn bounds(&self, axis: usize) -> [Dyadic; 2] {
        if let Some(x) = self.pins[axis].as_ref().and_then(Rational::as_dyadic) {
            return [x.clone(), x];
        }
        let margin = Dyadic::power_of_two(self.radius + 1);
        [&self.centre[axis] - &margin, &self.centre[axis] + &margin]
    }

    /// Newton's method, until the radius is at most `2^target`. Some root lies within `n|p/p′|` of any point, and it is
    /// this one if that is within reach.
    fn refine(&mut self, target: i64, budget: &Budget) -> Result<()> {
        let (b, mut z) = (bit_length(self.factor.p.degree()) as i64, self.centre.clone());
        let (mut error, goal) = (self.radius, target - b - 8);
        while self.radius > target {
            let fine = (2 * error - self.reach).max(goal).min(error) - 8;
            let units = [self.slope + fine, self.slope + fine - error];
            let [value, slope] = [0, 1].map(|order| self.factor.taylor(order, &z, units[order], budget));
            let (value, slope) = (value?, slope?);
            let sizes = [&value, &slope].map(|x| Floating::from(x).abs());
            assert!(sizes[1].exponent() > units[1] + 2, "the derivative varies little within reach");
            // The quotient is doubled for the error of the slope, and for rounding.
            let near = ((sizes[0] + Scaled::ONE.shifted(units[0])) / sizes[1]).exponent() + 2;
            if near + b < self.radius
                && complex::top(&complex::difference(&z, &self.home)).max(near + b) <= self.reach - 2
            {
                (self.centre, self.radius) = (z.clone(), near + b);
            }
            let step = complex::quotient(&value, &slope, (near - fine).max(0) as u64 + 16, budget)?;
            z = complex::cut(complex::difference(&z, &step), fine - 4);
            error = (2 * near - self.reach + b).max(fine + 2).min(near);
        }
        Ok(())
    }

    /// Doubles the bits.
    pub fn deepen(&mut self, budget: &Budget) -> Result<()> {
        self.refine(self.radius - (self.reach - self.radius).max(64), budget)
    }

    /// How a coordinate compares with a number.
    ///
    /// The roots on the line are the real roots of a gcd, and simple. One that is between the bounds on both axes is
    /// within reach, and so is this one: the gcd's signs at the bounds tell.
    pub fn side(&mut self, axis: usize, c: &Rational, lines: &mut Lines, budget: &Budget) -> Result<Ordering> {
        if let Some(pin) = &self.pins[axis] {
            return pin.compare(c, budget);
        }
        for round in 0.. {
            let [lo, hi] = self.bounds(axis).each_ref().map(|end| Rational::from_dyadic(end)?.compare(c, budget));
            match (lo?, hi?) {
                (lo, _) if lo.is_ge() => return Ok(Ordering::Greater),
                (_, hi) if hi.is_le() => return Ok(Ordering::Less),
                _ => {}
            }
            // Many roots may lie on an axis, where the exact test is cheap.
            if round == usize::from(!c.is_zero()) {
                let (common, margin) =
                    (lines.roots_on(&self.factor, axis, c, budget)?, Dyadic::power_of_two(self.radius + 1));
                let t = if axis == 0 { self.centre[1].clone() } else { -&self.centre[0] };
                if common.sign(&(&t - &margin), &mut 0, budget)? != common.sign(&(&t + &margin), &mut 0, budget)? {
                    self.pins[axis] = Some(c.clone());
                    break;
                }
            }
            self.deepen(budget)?;
        }
        Ok(Ordering::Equal)
    }

    /// Narrows a coordinate until its width is below `2^-bits` times its size, and so to a point if it is zero.
    pub fn narrow(&mut self, axis: usize, bits: u64, lines: &mut Lines, budget: &Budget) -> Result<()> {
        if self.side(axis, &0.into(), lines, budget)?.is_ne() {
            while let [lo, hi] = self.bounds(axis)
                && lo < hi
                && self.radius + 2 > lo.top().min(hi.top()) - 1 - bits as i64
            {
                self.refine((hi.top().max(lo.top()) - 6 - bits as i64).min(self.radius - 16), budget)?;
            }
        }
        Ok(())
    }

    pub fn decimal(&mut self, axis: usize, digits: usize, budget: &Budget) -> Result<Decimal> {
        let lines = &mut Lines::default();
        self.narrow(axis, bits_for(digits) + 8, lines, budget)?;
        let [lo, hi] = self.bounds(axis);
        Decimal::nearest_between(&lo, &hi, digits, |tie| self.side(axis, tie, lines, budget), budget)
    }

    /// Doubles below, near and above a coordinate.
    pub fn doubles(&self, axis: usize) -> [f64; 3] {
        let [lo, hi] = self.bounds(axis);
        let near = if lo.sign() != hi.sign() {
            0.0
        } else {
            if lo == hi { &lo } else { &self.centre[axis] }.to_f64(Rounding::Nearest)
        };
        [lo.to_f64(Rounding::Down), near, hi.to_f64(Rounding::Up)]
    }
}
