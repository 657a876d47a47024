//! Polynomials in any number of variables, as their terms over one denominator.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, Zero};
use smallvec::SmallVec;

use super::advance;
use super::dense::{Dense, Line};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::rational::quotient;
use crate::number::scaled::Scaled;
use crate::number::{bit_length, decompose, integer};

/// The variables of a term, ascending, each with its positive exponent.
pub(crate) type Monomial = SmallVec<[(u32, u32); 4]>;

pub(crate) fn monomial(exponents: &[usize]) -> Monomial {
    exponents.iter().enumerate().filter(|(_, e)| **e > 0).map(|(v, &e)| (v as u32, e as u32)).collect()
}

pub(crate) fn exponent_of(monomial: &Monomial, variable: usize) -> usize {
    monomial.iter().find(|(v, _)| *v as usize == variable).map_or(0, |&(_, e)| e as usize)
}

/// The memory that a term with so many bits and variables takes.
pub(crate) fn term_bytes(bits: u64, variables: usize) -> usize {
    integer::bytes(bits).saturating_add(96 + 8 * variables)
}

#[derive(Clone, Debug)]
pub(crate) struct Sparse {
    /// No coefficient is zero, and no monomial comes twice.
    pub terms: Vec<(Monomial, BigInt)>,
    /// Positive.
    pub denominator: BigInt,
}

impl Sparse {
    /// From a tensor of integer coefficients, the first variable's exponent fastest.
    pub fn from_tensor(degrees: &[usize], coefficients: impl Iterator<Item = BigInt>) -> Self {
        let (mut index, mut terms) = (vec![0; degrees.len()], Vec::new());
        for coefficient in coefficients {
            if !coefficient.is_zero() {
                terms.push((monomial(&index), coefficient));
            }
            advance(&mut index, |axis| degrees[axis] + 1);
        }
        Self { terms, denominator: BigInt::one() }
    }

    /// Raises each of `degrees` to the degree in that variable.
    pub fn raise_degrees(&self, degrees: &mut [usize]) {
        for &(variable, exponent) in self.terms.iter().flat_map(|(monomial, _)| monomial) {
            degrees[variable as usize] = degrees[variable as usize].max(exponent as usize);
        }
    }

    pub fn bytes(&self) -> usize {
        self.terms.iter().map(|(monomial, a)| term_bytes(a.bits(), monomial.len())).sum()
    }

    pub fn derivative(&self, variable: usize, budget: &Budget) -> Result<Self> {
        let (_memory, mut terms) = (budget.charge(self.bytes())?, Vec::new());
        for (monomial, a) in &self.terms {
            budget.spend(5 + monomial.len())?;
            let exponent = exponent_of(monomial, variable);
            if exponent > 0 {
                let lowered = monomial.iter().map(|&(v, e)| (v, e - u32::from(v as usize == variable)));
                terms.push((lowered.filter(|&(_, e)| e > 0).collect(), integer::mul(a, &exponent.into(), budget)?));
            }
        }
        Ok(Self { terms, denominator: self.denominator.clone() })
    }

    /// The sum of any terms, with the denominator 1.
    fn collect(terms: impl Iterator<Item = Result<(Monomial, BigInt)>>, budget: &Budget) -> Result<Self> {
        let (mut sums, mut memory) = (BTreeMap::<Monomial, BigInt>::new(), budget.charge(0)?);
        for term in terms {
            let (monomial, a) = term?;
            budget.spend(60 + 10 * monomial.len() + integer::linear_cost(a.bits()))?;
            memory.absorb(budget.charge(term_bytes(a.bits(), monomial.len()))?);
            *sums.entry(monomial).or_default() += a;
        }
        Ok(Self { terms: sums.into_iter().filter(|(_, a)| !a.is_zero()).collect(), denominator: BigInt::one() })
    }

    /// The sum of these multiples of the numerators.
    pub fn combination(parts: [(&Self, &BigInt); 2], budget: &Budget) -> Result<Self> {
        let terms = parts.into_iter().flat_map(|(p, factor)| p.terms.iter().map(move |term| (term, factor)));
        Self::collect(
            terms.map(|((monomial, a), factor)| Ok((monomial.clone(), integer::mul(a, factor, budget)?))),
            budget,
        )
    }

    /// A positive multiple of the polynomial with a number for one variable, whose place the later ones take. At 0 it
    /// is the numerator itself.
    pub fn fixed(&self, variable: usize, x: f64, budget: &Budget) -> Result<Self> {
        let (mantissa, exponent) = decompose(x);
        let degree = self.terms.iter().map(|(monomial, _)| exponent_of(monomial, variable)).max().unwrap_or(0);
        let term = |(monomial, a): &(Monomial, BigInt)| {
            let e = exponent_of(monomial, variable);
            let rest = monomial.iter().filter(|factor| factor.0 as usize != variable);
            let shift = exponent.unsigned_abs() * if exponent < 0 { degree - e } else { e } as u64;
            let value = match mantissa {
                1 => a.clone(),
                -1 => {
                    if e.is_multiple_of(2) {
                        a.clone()
                    } else {
                        -a
                    }
                }
                _ => integer::mul(a, &integer::pow(&mantissa.into(), e as u64, budget)?, budget)?,
            };
            let value = if shift == 0 { value } else { integer::shl(&value, shift)? };
            Ok((rest.map(|&(v, e)| (v - u32::from(v as usize > variable), e)).collect(), value))
        };
        Self::collect(self.terms.iter().map(term), budget)
    }

    /// A positive multiple of the polynomial along a line, which has one entry for each of one or two variables. The
    /// factor depends on `degrees` alone, which are at least the true ones.
    pub fn on_line(&self, line: &[Line], degrees: &[usize], budget: &Budget) -> Result<Dense> {
        let _memory = budget.charge(self.bytes())?;
        if let [only] = line
            && only.is_identity()
        {
            let _memory = budget.charge_each(degrees[0] + 1, size_of::<BigInt>())?;
            let mut coefficients = vec![BigInt::ZERO; degrees[0] + 1];
            for (monomial, a) in &self.terms {
                budget.spend(integer::linear_cost(a.bits()))?;
                coefficients[exponent_of(monomial, 0)].clone_from(a);
            }
            return Ok(Dense::new(coefficients));
        }
        let mut rows: BTreeMap<usize, Vec<(usize, Dense)>> = BTreeMap::new();
        for (monomial, a) in &self.terms {
            budget.spend(50 + integer::linear_cost(a.bits()))?;
            rows.entry(exponent_of(monomial, 1))
                .or_default()
                .push((exponent_of(monomial, 0), Dense::new(vec![a.clone()])));
        }
        let (mut parts, mut memory) = (Vec::new(), budget.charge(0)?);
        for (exponent, mut row) in rows.into_iter().rev() {
            row.sort_unstable_by_key(|(exponent, _)| std::cmp::Reverse(*exponent));
            let part = line[0].substitute(row, degrees[0], budget)?;
            memory.absorb(budget.charge(part.bytes())?);
            parts.push((exponent, part));
        }
        match line.get(1) {
            Some(second) => second.substitute(parts, degrees[1], budget),
            None => Ok(parts.pop().unwrap_or_default().1),
        }
    }

    /// An enclosure of the values on a box, term by term.
    pub fn enclose(&self, cell: &[Interval], budget: &Budget) -> Result<Interval> {
        self.terms.iter().try_fold(Interval::point(0.0), |sum, (monomial, a)| {
            budget.spend(200 * monomial.len())?;
            let ratio = quotient(a, &self.denominator, 64, budget)?;
            let coefficient = Interval::new(ratio.to_f64(Rounding::Down), ratio.to_f64(Rounding::Up));
            Ok(sum + monomial.iter().fold(coefficient, |term, &(v, e)| term * cell[v as usize].pow(e)))
        })
    }

    /// The double nearest to the value at a point.
    ///
    /// At precision `P`, a term of total degree `d` takes `d` products and the sum takes one addition per term, each
    /// with a relative error of at most `ε = 2^(2 − P)`. With `k` such steps in all and `kε` small, the error is below
    /// `2kε` times the sum `M` of the terms' sizes, and one more bit covers the rounding of `M`. Every term is a
    /// multiple of `2^g`, so once `P` spans the bits from `2^g` to `M`, nothing is cut and the value is exact.
    pub fn nearest_value(&self, point: &[Dyadic], budget: &Budget) -> Result<f64> {
        let (mut size, mut finest, mut steps) = (Scaled::ZERO, i64::MAX, 0);
        for (monomial, a) in &self.terms {
            budget.spend(50 * (1 + monomial.len()))?;
            let factors = monomial.iter().map(|&(v, e)| (&point[v as usize], e as usize));
            size = size + factors.clone().fold(Scaled::from(a), |term, (x, e)| term * Scaled::from(x).pow(e)).abs();
            finest = finest.min(factors.clone().map(|(x, e)| x.exponent * e as i64).sum());
            steps = steps.max(factors.map(|(_, e)| e).sum());
        }
        if size == Scaled::ZERO {
            return Ok(0.0);
        }
        let (top, slack) = (size.exponent() + 2, bit_length(steps + self.terms.len()) as i64 + 3);
        let rounded = |x: Dyadic| -> Result<f64> {
            Ok(quotient(&x.mantissa, &self.denominator, 64, budget)?.shifted(x.exponent).to_f64(Rounding::Nearest))
        };
        for precision in (7..).map(|doublings| 1u64 << doublings) {
            integer::check_bits(precision)?;
            let mut sum = Dyadic::default();
            for (monomial, a) in &self.terms {
                budget.spend(2 * integer::linear_cost(precision + a.bits()))?;
                let mut term = Dyadic { mantissa: a.clone(), exponent: 0 };
                for &(v, e) in monomial {
                    term = term.mul_power_to(&point[v as usize], e as usize, precision, budget)?;
                }
                sum.add_to(&term.mantissa, term.exponent, precision);
            }
            if precision as i64 >= top - finest {
                return rounded(sum);
            }
            let error = Dyadic::power_of_two(top + slack - precision as i64);
            if sum.top() > error.top() {
                let (below, above) = (rounded(&sum - &error)?, rounded(&sum + &error)?);
                if below.to_bits() == above.to_bits() {
                    return Ok(below);
                }
            }
        }
        unreachable!("the limit on an integer's length ends the loop")
    }
}
