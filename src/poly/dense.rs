//! Polynomials in one variable with integer coefficients.

mod line;

use num_bigint::BigInt;
use num_traits::{One, Zero};

pub(crate) use self::line::Line;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;

/// Ascending coefficients, of which the last is not zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Dense(Vec<BigInt>);

impl Dense {
    pub fn new(mut coefficients: Vec<BigInt>) -> Self {
        coefficients.truncate(coefficients.iter().rposition(|a| !a.is_zero()).map_or(0, |last| last + 1));
        Self(coefficients)
    }

    pub fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Zero for the zero polynomial too.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The length of the longest coefficient.
    pub fn bits(&self) -> u64 {
        self.0.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    pub fn bytes(&self) -> usize {
        self.0.iter().map(|a| integer::bytes(a.bits())).sum()
    }

    /// Divides by the highest power of `x` that is a factor, and returns its exponent.
    pub fn remove_zero_root(&mut self) -> usize {
        let order = self.0.iter().take_while(|a| a.is_zero()).count();
        self.0.drain(..order);
        order
    }

    pub fn primitive(mut self, budget: &Budget) -> Result<Self> {
        integer::make_primitive(&mut self.0, budget)?;
        Ok(self)
    }

    /// A copy that polls the budget.
    pub fn copy(&self, budget: &Budget) -> Result<Self> {
        self.sub(&Self::default(), budget)
    }

    pub fn derivative(&self, budget: &Budget) -> Result<Self> {
        let terms = self.0.iter().enumerate().skip(1);
        terms.map(|(k, a)| integer::mul(a, &k.into(), budget)).collect::<Result<_>>().map(Self)
    }

    pub fn sub(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let zero = BigInt::ZERO;
        let difference = |k| {
            let (a, b) = (self.0.get(k).unwrap_or(&zero), other.0.get(k).unwrap_or(&zero));
            budget.spend(integer::linear_cost(a.bits() + b.bits())).map(|()| a - b)
        };
        (0..self.0.len().max(other.0.len())).map(difference).collect::<Result<_>>().map(Self::new)
    }

    pub fn constant(a: BigInt) -> Self {
        Self::new(vec![a])
    }

    /// `self + factor · other`.
    pub fn add_scaled(mut self, factor: &BigInt, other: &Self, budget: &Budget) -> Result<Self> {
        self.0.resize(self.0.len().max(other.0.len()), BigInt::ZERO);
        for (sum, a) in self.0.iter_mut().zip(&other.0) {
            *sum += integer::mul(a, factor, budget)?;
        }
        Ok(Self::new(self.0))
    }

    pub fn scaled(&self, factor: &BigInt, budget: &Budget) -> Result<Self> {
        Self::default().add_scaled(factor, self, budget)
    }

    /// The remainder of `lᵉ · self`, where `l` is the divisor's leading coefficient and `e` is the number of exponents
    /// from the divisor's degree up to `degree`, which is at least that of `self`.
    pub fn pseudo_remainder(&self, divisor: &Self, degree: usize, budget: &Budget) -> Result<Self> {
        let (leading, lower) = divisor.0.split_last().expect("the divisor is not zero");
        let bits = self.bits() + degree as u64 * (divisor.bits() + 1);
        let _memory = budget.charge_each(lower.len() + 2, integer::bytes(bits))?;
        let (mut rest, mut scale) = (Vec::new(), BigInt::one());
        for k in (0..=degree).rev() {
            rest.insert(0, self.0.get(k).map_or(Ok(BigInt::ZERO), |a| integer::mul(a, &scale, budget))?);
            if rest.len() > lower.len() {
                let top = rest.pop().expect("a coefficient");
                for (a, b) in rest.iter_mut().zip(lower) {
                    *a = integer::mul(a, leading, budget)? - integer::mul(&top, b, budget)?;
                }
                scale = integer::mul(&scale, leading, budget)?;
            }
        }
        Ok(Self::new(rest))
    }

    pub fn mul(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let length = self.0.len() + other.0.len();
        let _memory = budget.charge_each(length, integer::bytes(self.bits() + other.bits()))?;
        let mut product = vec![BigInt::ZERO; length];
        for (i, a) in self.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            for (sum, b) in product[i..].iter_mut().zip(&other.0) {
                *sum += integer::mul(a, b, budget)?;
            }
        }
        Ok(Self::new(product))
    }

    /// The quotient by a primitive divisor, if there is no remainder. By Gauss's lemma it then has integer
    /// coefficients, and by Mignotte's bound they are at most `2ⁿ‖self‖₂`: either failing ends the division early.
    pub fn divide(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>> {
        let (leading, lower) = divisor.0.split_last().expect("the divisor is not zero");
        if self.0.len() < divisor.0.len() {
            return Ok(self.is_zero().then(Self::default));
        }
        let mut memory = budget.charge(self.bytes())?;
        let (mut rest, most) = (self.copy(budget)?.0, self.bits() + 2 * self.0.len() as u64);
        let lower: Vec<_> = lower.iter().enumerate().filter(|(_, b)| !b.is_zero()).collect();
        for k in (0..=self.degree() - divisor.degree()).rev() {
            let (quotient, remainder) = integer::div_rem(&rest[k + divisor.degree()], leading, budget)?;
            if !remainder.is_zero() || quotient.bits() > most {
                return Ok(None);
            }
            if !quotient.is_zero() {
                memory.absorb(budget.charge(integer::bytes(quotient.bits()))?);
                for &(j, b) in &lower {
                    rest[k + j] -= integer::mul(&quotient, b, budget)?;
                }
            }
            rest[k + divisor.degree()] = quotient;
        }
        let quotient = rest.split_off(divisor.degree());
        Ok(rest.iter().all(Zero::is_zero).then_some(Self(quotient)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quotient_may_be_far_longer_than_its_dividend() {
        let budget = Budget::unlimited();
        let fourth = |p: Dense| p.mul(&p, &budget).and_then(|square| square.mul(&square, &budget)).unwrap();
        let (divisor, quotient) = (fourth(Dense(vec![(-1).into(), 1.into()])), fourth(Dense(vec![1.into(); 20])));
        let product = divisor.mul(&quotient, &budget).unwrap();
        assert!(product.bits() + 8 < quotient.bits());
        assert_eq!(product.divide(&divisor, &budget), Ok(Some(quotient)));
    }
}
