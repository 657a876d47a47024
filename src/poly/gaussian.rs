//! Polynomials in one variable whose coefficients are Gaussian integers.

use num_bigint::BigInt;
use num_traits::Zero;

use super::check_degree;
use super::dense::{Dense, Line};
use super::sparse::{Sparse, monomial};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::rational::Rational;

/// The real and the imaginary parts of the coefficients.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Gaussian(pub [Dense; 2]);

impl From<Dense> for Gaussian {
    fn from(re: Dense) -> Self {
        Self([re, Dense::default()])
    }
}

impl Gaussian {
    pub fn is_zero(&self) -> bool {
        self.0.iter().all(Dense::is_zero)
    }

    pub fn is_real(&self) -> bool {
        self.0[1].is_zero()
    }

    pub fn degree(&self) -> usize {
        self.0[0].degree().max(self.0[1].degree())
    }

    pub fn coefficient(&self, k: usize) -> [&BigInt; 2] {
        static ZERO: BigInt = BigInt::ZERO;
        self.0.each_ref().map(|part| part.coefficients().get(k).unwrap_or(&ZERO))
    }

    pub fn mul(&self, other: &Self, budget: &Budget) -> Result<Self> {
        check_degree(self.degree() + other.degree())?;
        let of = |i: usize, j: usize| self.0[i].mul(&other.0[j], budget);
        Ok(Self([of(0, 0)?.sub(&of(1, 1)?, budget)?, of(0, 1)?.add_scaled(&1.into(), &of(1, 0)?, budget)?]))
    }

    pub fn pow(&self, k: usize, budget: &Budget) -> Result<Self> {
        check_degree(self.degree().saturating_mul(k))?;
        let one = Self::from(Dense::constant(1.into()));
        (0..usize::BITS - k.leading_zeros()).rev().try_fold(one, |power, bit| {
            let square = power.mul(&power, budget)?;
            if k >> bit & 1 == 1 { square.mul(self, budget) } else { Ok(square) }
        })
    }

    /// Divides one that is not zero by the highest power of `z` that is a factor, and returns its exponent.
    pub fn remove_zero_root(&mut self) -> usize {
        let order = (0..).take_while(|&k| self.coefficient(k).into_iter().all(Zero::is_zero)).count();
        for part in self.0.iter_mut().filter(|_| order > 0) {
            *part = Dense::new(part.coefficients().iter().skip(order).cloned().collect());
        }
        order
    }

    /// A multiple whose leading coefficient is real.
    pub fn led_by_real(self, budget: &Budget) -> Result<Self> {
        let [re, im] = self.coefficient(self.degree());
        if im.is_zero() {
            return Ok(self);
        }
        Self([Dense::constant(re.clone()), Dense::constant(-im)]).mul(&self, budget)
    }

    /// `p(iz)`.
    fn turned(&self, budget: &Budget) -> Result<Self> {
        let mut parts = [Vec::new(), Vec::new()];
        for k in 0..=self.degree() {
            for (part, a) in self.coefficient(k).into_iter().enumerate() {
                budget.spend(integer::linear_cost(a.bits()))?;
                parts[(part + k) % 2].push(if (part + k) % 4 < 2 { a.clone() } else { -a });
            }
        }
        Ok(Self(parts.map(Dense::new)))
    }

    /// A multiple of the polynomial on the line `c + it`, or for axis 1 on the line `−t + ic`.
    pub fn on_line(&self, axis: usize, c: &Rational, budget: &Budget) -> Result<Self> {
        let (line, n) = (Line::new(c, &1.into(), budget)?, self.degree());
        let [re, im] = if axis == 0 { self.clone() } else { self.turned(budget)? }.0.map(|part| {
            let terms = part.coefficients().iter().enumerate().rev().filter(|(_, a)| !a.is_zero());
            line.substitute(terms.map(|(k, a)| (k, Dense::constant(a.clone()))).collect(), n, budget)
        });
        Self([re?, im?]).turned(budget)
    }

    /// The real and the imaginary part of `p(x + iy)`. The memory stays charged.
    pub fn in_plane(&self, budget: &Budget) -> Result<Vec<Sparse>> {
        let mut parts = vec![Sparse { terms: Vec::new(), denominator: 1.into() }; 2];
        for k in 0..=self.degree() {
            for (part, a) in self.coefficient(k).into_iter().enumerate().filter(|(_, a)| !a.is_zero()) {
                let mut term = a.clone();
                for j in 0..=k {
                    budget.keep(200 + integer::bytes(term.bits()))?;
                    let signed = if (part + j) % 4 < 2 { term.clone() } else { -&term };
                    parts[(part + j) % 2].terms.push((monomial(&[k - j, j]), signed));
                    term = integer::mul(&term, &(k - j).into(), budget)? / (j + 1);
                }
            }
        }
        Ok(parts)
    }
}
