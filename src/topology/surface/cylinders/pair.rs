//! Polynomials in their last variable, over one or two others; and the gcd of two of them over a point.

use std::cell::OnceCell;
use std::rc::Rc;

use num_bigint::BigInt;

use crate::algebra::resultant::subresultant;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::wide::{Precision, Wide};
use crate::poly::dense::Dense;
use crate::poly::multi::Multi;

pub(super) fn horner(coefficients: &[Wide], x: &Wide, at: Precision) -> Result<Wide> {
    coefficients.iter().rev().try_fold(Wide::from(&BigInt::ZERO), |sum, a| at.add(at.mul(&sum, x)?, a))
}

pub(super) fn derivative(coefficients: &[Wide], at: Precision) -> Result<Vec<Wide>> {
    coefficients.iter().enumerate().skip(1).map(|(k, a)| at.mul(a, &(&BigInt::from(k)).into())).collect()
}

/// A polynomial in `u` for each power of `v`. Over a line, there is only the first.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Coefficient(pub Vec<Dense>);

impl Coefficient {
    pub fn is_zero(&self) -> bool {
        self.0.iter().all(Dense::is_zero)
    }

    pub fn enclose(&self, base: &[Wide], at: Precision) -> Result<Wide> {
        let rows: Vec<Wide> =
            self.0.iter().map(|row| at.polynomial(row.coefficients(), &base[0])).collect::<Result<_>>()?;
        horner(&rows, &base[base.len() - 1], at)
    }

    pub fn to_multi(&self, budget: &Budget) -> Result<Multi> {
        let terms = self.0.iter().enumerate().flat_map(|(j, row)| {
            let term = move |(i, a): (usize, &BigInt)| Ok(([i as u32, j as u32].into_iter().collect(), a.clone()));
            row.coefficients().iter().enumerate().filter(|(_, a)| **a != BigInt::ZERO).map(term)
        });
        Multi::collect(2, terms, budget)
    }
}

/// A point below, which can be enclosed to so many bits after the binary point.
pub(super) type Enclose<'a> = &'a dyn Fn(u64) -> Result<Vec<Wide>>;

/// One that also knows exactly what vanishes at it.
#[derive(Clone, Copy)]
pub(super) struct Base<'a> {
    pub enclose: Enclose<'a>,
    pub vanishes: &'a dyn Fn(&Coefficient) -> Result<bool>,
}

#[derive(Debug)]
pub(super) struct Stem {
    pub exact: Multi,
    /// Ascending, in the last variable.
    pub rows: Vec<Coefficient>,
}

fn enclose_all(rows: &[Coefficient], base: &[Wide], at: Precision) -> Result<Vec<Wide>> {
    rows.iter().map(|row| row.enclose(base, at)).collect()
}

impl Stem {
    /// The memory stays charged.
    pub fn new(exact: Multi, budget: &Budget) -> Result<Rc<Self>> {
        budget.keep(3 * exact.bytes())?;
        let parts = exact.coefficients_in(exact.variables() - 1, budget)?;
        let rows = parts.iter().map(|part| part.rows(1, budget).map(Coefficient)).collect::<Result<_>>()?;
        Ok(Rc::new(Self { exact, rows }))
    }

    pub fn degree(&self) -> usize {
        self.rows.len() - 1
    }

    /// Whether it has a degree, and a constant leading coefficient. Its roots are then continuous everywhere.
    pub fn is_monic(&self) -> bool {
        self.degree() > 0 && matches!(&self.rows[self.degree()].0[..], [only] if only.degree() == 0)
    }

    pub fn over(&self, base: &[Wide], at: Precision) -> Result<Vec<Wide>> {
        enclose_all(&self.rows, base, at)
    }

    /// With `u^stride` for `v`.
    fn packed(&self, stride: usize) -> Vec<Dense> {
        let pack = |Coefficient(rows): &Coefficient| {
            let mut all = Vec::new();
            for (j, row) in rows.iter().enumerate() {
                all.resize(j * stride, BigInt::ZERO);
                all.extend_from_slice(row.coefficients());
            }
            Dense::new(all)
        };
        self.rows.iter().map(pack).collect()
    }
}

/// A monic polynomial and any other, with their subresultants as they are needed.
#[derive(Debug)]
pub(super) struct Pair {
    pub first: Rc<Stem>,
    pub second: Rc<Stem>,
    chain: Vec<OnceCell<Vec<Coefficient>>>,
}

impl Pair {
    pub fn new(first: &Rc<Stem>, second: &Rc<Stem>) -> Rc<Self> {
        let chain = vec![OnceCell::new(); first.degree().min(second.degree())];
        Rc::new(Self { first: first.clone(), second: second.clone(), chain })
    }

    pub fn with_derivative(first: &Rc<Stem>, variable: usize, budget: &Budget) -> Result<Rc<Self>> {
        Ok(Self::new(first, &Stem::new(first.exact.derivative(variable, budget)?, budget)?))
    }

    /// At the end of the chain, the one of lower degree.
    ///
    /// Two variables are packed into one (Kronecker), with a stride beyond the degree in `u` of every subresultant:
    /// that of the rows of its matrix, or Bezout's bound.
    fn subresultant(&self, k: usize, budget: &Budget) -> Result<&[Coefficient]> {
        let (a, b) = (&self.first, &self.second);
        let [high, low] = if a.degree() > b.degree() { [a, b] } else { [b, a] };
        let Some(slot) = self.chain.get(k) else { return Ok(if k == a.degree() { &a.rows } else { &b.rows }) };
        if let Some(known) = slot.get() {
            return Ok(known);
        }
        let by_rows = b.degree() * a.exact.degree_in(0) + a.degree() * b.exact.degree_in(0);
        let stride = by_rows.min(a.exact.degree() * b.exact.degree()) + 1;
        let packed = subresultant(&high.packed(stride), &low.packed(stride), k, budget)?;
        budget.keep(packed.iter().map(Dense::bytes).sum())?;
        let unpack =
            |p: &Dense| Coefficient(p.coefficients().chunks(stride).map(|row| Dense::new(row.to_vec())).collect());
        Ok(slot.get_or_init(|| packed.iter().map(unpack).collect()))
    }

    /// It vanishes just where the two have a common root.
    pub fn resultant(&self, budget: &Budget) -> Result<&Coefficient> {
        Ok(&self.subresultant(0, budget)?[0])
    }

    /// The degree of the gcd over a point, which is known to be at least `least`: the first whose subresultant keeps
    /// its leading coefficient. That holds if the second's degree drops too, unless it vanishes altogether.
    pub fn common_degree(&self, base: Base, least: usize, budget: &Budget) -> Result<usize> {
        for k in least..self.first.degree().min(self.second.degree() + 1) {
            let leading = &self.subresultant(k, budget)?[k];
            if !leading.is_zero() && !(base.vanishes)(leading)? {
                return Ok(k);
            }
        }
        Ok(self.first.degree())
    }

    /// A polynomial over a point, divided by the gcd of that degree, which divides it. `None` for too few bits.
    pub fn divided(&self, p: &Stem, degree: usize, base: &[Wide], at: Precision) -> Result<Option<Vec<Wide>>> {
        let mut rest = p.over(base, at)?;
        if degree == 0 {
            return Ok(Some(rest));
        }
        let divisor = enclose_all(self.subresultant(degree, at.budget)?, base, at)?;
        for top in (degree..rest.len()).rev() {
            let Some(digit) = at.div(&rest[top], &divisor[degree])? else { return Ok(None) };
            for k in (top - degree).max(degree)..top {
                rest[k] = at.add(at.mul(&digit, &divisor[k + degree - top])?.negated(), &rest[k])?;
            }
            rest[top] = digit;
        }
        Ok(Some(rest.split_off(degree)))
    }
}
