//! The common roots of polynomials in their last variable, where the others are the coordinates of an exact point.
//!
//! Euclid's algorithm runs modulo the polynomial of the point's family. Where a leading coefficient shares a factor
//! with that modulus, the part that has the point's own parameter as a root is kept (Della Dora, Dicrescenzo and
//! Duval). So each step is valid at every root that is left.

use super::family::{Family, composed};
use super::point::{Located, Point, roots_of};
use super::real_zeros;
use super::shorten::shortened;
use super::variety::keep_if;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::poly::dense::Dense;
use crate::poly::multi::Multi;
use crate::univariate::gcd::gcd;

/// Ascending coefficients, each a polynomial in the parameter. The last vanishes at no root of the modulus.
type Residue = Vec<Dense>;

pub(super) struct Fibre<'a> {
    base: Point,
    modulus: Dense,
    budget: &'a Budget<'a>,
}

impl<'a> Fibre<'a> {
    pub fn over(base: Point, budget: &'a Budget<'a>) -> Result<Self> {
        let base = shortened(base, budget)?;
        Ok(Self { modulus: base.family.polynomial.clone(), base, budget })
    }

    /// Whether `p` vanishes at the point. Afterwards it does the same at every root of the modulus.
    fn vanishes(&mut self, p: &Dense) -> Result<bool> {
        let common = if p.is_zero() { return Ok(true) } else { gcd(&self.modulus, p, self.budget)? };
        if common.degree() == 0 {
            return Ok(false);
        }
        let rest = self.modulus.divide(&common, self.budget)?.expect("a common divisor divides");
        let vanishes = rest.degree() == 0 || self.base.parameter.sign_of(rest.clone(), self.budget)?.is_ne();
        self.modulus = if vanishes { common } else { rest };
        Ok(vanishes)
    }

    fn trimmed(&mut self, mut p: Vec<Dense>) -> Result<Residue> {
        while p.last().map(|last| self.vanishes(last)).transpose()? == Some(true) {
            p.pop();
        }
        Ok(p)
    }

    fn reduced(&self, mut p: Residue) -> Result<Residue> {
        let _memory = self.budget.charge(3 * p.iter().map(Dense::bytes).sum::<usize>())?;
        let Some(degree) = p.iter().map(Dense::degree).max() else { return Ok(p) };
        if degree >= self.modulus.degree() {
            p = p.iter().map(|c| c.pseudo_remainder(&self.modulus, degree, self.budget)).collect::<Result<_>>()?;
        }
        Family::in_lowest_terms(p, self.budget)
    }

    fn residue(&mut self, p: &Multi) -> Result<Residue> {
        let Family { numerators, denominator, .. } = &*self.base.family;
        let rows = composed(&p.coefficients_in(numerators.len(), self.budget)?, numerators, denominator, self.budget)?;
        self.trimmed(rows)
    }

    fn gcd(&mut self, polynomials: &[Multi]) -> Result<Residue> {
        let (budget, mut a) = (self.budget, Vec::new());
        for p in polynomials {
            let mut b = self.residue(p)?;
            // Reduction lengthens the integers, which pays only if products follow.
            if polynomials.len() > 1 {
                b = self.reduced(b)?;
            }
            while let Some(leading) = b.last() {
                while a.len() >= b.len() {
                    let (top, start): (Dense, _) = (a.pop().expect("a coefficient"), a.len() + 1 - b.len());
                    a = a.iter().map(|c| c.mul(leading, budget)).collect::<Result<_>>()?;
                    for (c, other) in a[start..].iter_mut().zip(&b) {
                        *c = c.sub(&other.mul(&top, budget)?, budget)?;
                    }
                    a = self.trimmed(a)?;
                    a = self.reduced(a)?;
                }
                std::mem::swap(&mut a, &mut b);
            }
        }
        Ok(a)
    }

    /// The number of common complex roots, with multiplicity; `None` if all the polynomials vanish identically.
    pub fn count(&mut self, polynomials: &[Multi]) -> Result<Option<usize>> {
        Ok(self.gcd(polynomials)?.len().checked_sub(1))
    }

    /// The real common zeros over the point, which are finitely many. `unit` has no last variable, and does not vanish
    /// at the point; nor will it at any other of their families.
    pub fn points(mut self, polynomials: &[Multi], unit: &Multi) -> Result<Vec<Point>> {
        self.residue(unit)?;
        let (budget, common) = (self.budget, self.gcd(polynomials)?);
        let Self { base, modulus, .. } = self;
        // First with the parameter and the root as the only coordinates.
        let plane = match &common[..] {
            [_] => return Ok(Vec::new()),
            [constant, slope] => {
                let parameter = slope.mul(&Dense::new(vec![0.into(), 1.into()]), budget)?;
                let coordinates = vec![parameter, constant.scaled(&(-1).into(), budget)?, slope.clone()];
                Point::all_of(Family::new(modulus.clone(), coordinates, 0, budget)?, budget)?
            }
            _ => {
                let (zero, y) = (Multi::constant(0.into(), 2), Multi::difference(1, &0.into(), 2));
                let step =
                    |sum: Multi, c| sum.mul(&y, budget)?.add_scaled(&1.into(), &Multi::from_dense(c, 0, 2), budget);
                let system = vec![Multi::from_dense(&modulus, 0, 2), common.iter().rev().try_fold(zero, step)?];
                real_zeros(system, 2, budget)?.expect("the leading coefficient does not vanish")
            }
        };
        let mut roots = roots_of(modulus, Interval::EVERYTHING, budget)?;
        let own = Point::on_line(&[None], &base.parameter, 0, budget)?.identify(0, &mut roots, budget)?;
        let below = Vec::from_iter(base.family.numerators.iter().chain([&base.family.denominator]).cloned());
        let lifted = |point: Point| {
            let Family { polynomial, numerators, denominator, .. } = &*point.family;
            let mut coordinates = below.clone();
            if common.len() > 2 {
                let below = Vec::from_iter(below.iter().map(|p| Multi::from_dense(p, 0, 1)));
                coordinates = composed(&below, &numerators[..1], denominator, budget)?;
            }
            let root = numerators[1].mul(coordinates.last().expect("a denominator"), budget)?;
            coordinates = coordinates.iter().map(|p| p.mul(denominator, budget)).collect::<Result<_>>()?;
            coordinates.insert(coordinates.len() - 1, root);
            let family = Family::new(polynomial.clone(), coordinates, 0, budget)?;
            shortened(Point::of(family, point.parameter.clone(), budget)?, budget)
        };
        keep_if(plane, |point| Ok(point.identify(0, &mut roots, budget)? == own))?.into_iter().map(lifted).collect()
    }
}
