//! Changes of variable of degree one.

use super::Dense;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::rational::Rational;
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// The map `s ↦ (offset + slope · s) / denominator`, with a positive denominator.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    offset: BigInt,
    slope: BigInt,
    denominator: BigInt,
}

impl Line {
    pub fn new(offset: &Rational, slope: &Rational, budget: &Budget) -> Result<Self> {
        let denominator = integer::lcm(offset.denominator(), slope.denominator(), budget)?;
        Ok(Self { offset: offset.over(&denominator, budget)?, slope: slope.over(&denominator, budget)?, denominator })
    }

    pub fn identity() -> Self {
        Self { offset: BigInt::ZERO, slope: BigInt::one(), denominator: BigInt::one() }
    }

    pub fn is_identity(&self) -> bool {
        self.offset.is_zero() && self.slope.is_one() && self.denominator.is_one()
    }

    pub fn is_constant(&self) -> bool {
        self.slope.is_zero()
    }

    pub fn at(&self, s: &Rational, budget: &Budget) -> Result<Rational> {
        let numerator =
            integer::mul(&self.offset, s.denominator(), budget)? + integer::mul(&self.slope, s.numerator(), budget)?;
        Rational::new(numerator, integer::mul(&self.denominator, s.denominator(), budget)?, budget)
    }

    /// Where a line that is not constant takes the value `x`.
    pub fn solve(&self, x: &Rational, budget: &Budget) -> Result<Rational> {
        let numerator = integer::mul(x.numerator(), &self.denominator, budget)?
            - integer::mul(&self.offset, x.denominator(), budget)?;
        Rational::new(numerator, integer::mul(&self.slope, x.denominator(), budget)?, budget)
    }

    /// This line in the coordinate that is 0 at `from` and 1 at the greater `to`.
    pub fn relative_to(&self, from: f64, to: f64, budget: &Budget) -> Result<Self> {
        let (from, denominator) = (Rational::from(from), Rational::from(self.denominator.clone()));
        let scale = Rational::from(to).sub(&from, budget)?.mul(&denominator, budget)?.reciprocal();
        let offset = Rational::from(self.offset.clone()).sub(&from.mul(&denominator, budget)?, budget)?;
        Self::new(&offset.mul(&scale, budget)?, &Rational::from(self.slope.clone()).mul(&scale, budget)?, budget)
    }

    /// `denominator^degree · Σ part · self^exponent` by Horner's rule, for exponents that descend from at most
    /// `degree`.
    pub fn substitute(&self, parts: Vec<(usize, Dense)>, degree: usize, budget: &Budget) -> Result<Dense> {
        let longest = parts.iter().map(|(_, part)| part.0.len()).max().unwrap_or(0);
        let length = longest + if self.is_constant() { 0 } else { degree };
        let mut sum: Vec<BigInt> = Vec::new();
        if self.is_identity() {
            let _memory = budget.charge_each(length, size_of::<BigInt>())?;
            sum.resize(length, BigInt::ZERO);
            for (exponent, part) in parts {
                budget.spend(part.bytes() / 4)?;
                sum[exponent..].iter_mut().zip(part.0).for_each(|(sum, a)| *sum += a);
            }
            return Ok(Dense::new(sum));
        }
        let growth =
            self.offset.bits().max(self.slope.bits()).max(self.denominator.bits()) + u64::from(!self.is_constant());
        let bits = parts.iter().map(|(_, part)| part.bits()).max().unwrap_or(0) + growth * degree as u64;
        let _memory = budget.charge_each(length, integer::bytes(bits))?;
        let (mut scale, mut reached) = (BigInt::one(), degree);
        for (exponent, part) in parts.into_iter().chain([(0, Dense::default())]) {
            self.multiply(&mut sum, reached - exponent, budget)?;
            scale =
                integer::mul(&scale, &integer::pow(&self.denominator, (reached - exponent) as u64, budget)?, budget)?;
            reached = exponent;
            sum.resize(sum.len().max(part.0.len()), BigInt::ZERO);
            for (sum, a) in sum.iter_mut().zip(&part.0) {
                *sum += integer::mul(a, &scale, budget)?;
            }
        }
        Ok(Dense::new(sum))
    }

    /// Multiplies by a power of the numerator.
    fn multiply(&self, a: &mut Vec<BigInt>, times: usize, budget: &Budget) -> Result<()> {
        if self.is_constant() || a.is_empty() {
            let power = integer::pow(&self.offset, if a.is_empty() { 0 } else { times as u64 }, budget)?;
            return a.iter_mut().try_for_each(|a| integer::mul(a, &power, budget).map(|product| *a = product));
        }
        for _ in 0..times {
            let mut carry = BigInt::ZERO;
            for a in a.iter_mut() {
                let next = integer::mul(a, &self.slope, budget)?;
                *a = integer::mul(a, &self.offset, budget)? + std::mem::replace(&mut carry, next);
            }
            a.push(carry);
        }
        Ok(())
    }
}
