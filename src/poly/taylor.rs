//! A polynomial's Taylor coefficients at any point, in intervals.

use super::sparse::Sparse;
use super::support::{Method, Support};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::enclosure::{Arithmetic, Doubles, Elementary, Range};
use crate::number::interval::Interval;
use crate::number::rational::Rational;

#[derive(Debug)]
pub(crate) struct Taylor {
    pub support: Support,
    /// Of the monomials that occur.
    exact: Vec<Rational>,
    pub doubles: Vec<Interval>,
}

impl Taylor {
    /// Unless `at_any_cost`, a very sparse polynomial gets no expansion. The memory stays charged.
    pub fn new(p: &Sparse, variables: usize, at_any_cost: bool, budget: &Budget) -> Result<Self> {
        let mut support = Support::new(variables, p.terms.iter().map(|term| &term.0), budget)?;
        if at_any_cost && support.method == Method::Terms {
            support.close_anyway(budget)?;
        }
        budget.keep(2 * p.bytes())?;
        let mut exact = vec![Rational::from(0); support.occurring];
        for (monomial, a) in &p.terms {
            exact[support.index_of(monomial)] = Rational::new(a.clone(), p.denominator.clone(), budget)?;
        }
        let mut taylor = Self { support, exact, doubles: Vec::new() };
        taylor.doubles = taylor.coefficients(Doubles(budget), budget)?;
        Ok(taylor)
    }

    pub fn can_expand(&self) -> bool {
        self.support.method != Method::Terms
    }

    /// At the origin.
    pub fn coefficients<A: Arithmetic>(&self, at: A, budget: &Budget) -> Result<Vec<Range<A>>> {
        self.exact
            .iter()
            .map(|a| budget.spend(300 + at.cost() + a.bits() as usize / 16).map(|()| at.rational(a)))
            .collect()
    }

    /// From the coefficients at the origin to those at a point, one for each monomial of the support.
    pub fn shift<A: Arithmetic>(
        &self,
        mut coefficients: Vec<Range<A>>,
        point: &[f64],
        at: A,
        budget: &Budget,
    ) -> Result<Vec<Range<A>>> {
        let _memory =
            budget.charge_each(self.support.monomials.len(), size_of::<Range<A>>() + at.bits() as usize / 4)?;
        coefficients.resize(self.support.monomials.len(), A::number(0.0));
        for (v, &x) in point.iter().enumerate().filter(|(_, x)| **x != 0.0) {
            for part in self.support.passes(v).flat_map(|pass| pass.chunks(256)) {
                budget.spend(2 * at.cost() * part.len())?;
                for edge in part {
                    let (lower, upper) = (edge.lower as usize, edge.upper as usize);
                    coefficients[lower] = at.add(&coefficients[lower], &at.times(&coefficients[upper], x));
                }
            }
        }
        Ok(coefficients)
    }

    /// The sum of the terms on a box, each by itself.
    pub fn enclose<A: Arithmetic>(
        &self,
        coefficients: &[Range<A>],
        cell: &[Range<A>],
        at: A,
        budget: &Budget,
    ) -> Result<Range<A>> {
        coefficients.iter().zip(&self.support.monomials).try_fold(A::number(0.0), |sum, (a, monomial)| {
            budget.spend(at.cost() * (1 + 2 * monomial.len()))?;
            let term =
                monomial.iter().fold(a.clone(), |term, &(v, e)| at.mul(&term, &at.powi(&cell[v as usize], e as i32)));
            Ok(at.add(&sum, &term))
        })
    }
}
