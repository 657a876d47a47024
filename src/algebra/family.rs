//! Finitely many points, as the images of the roots of one polynomial under a rational map.

use num_bigint::BigInt;
use num_traits::One;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::rational::Rational;
use crate::poly::dense::Dense;
use crate::poly::multi::Multi;

/// The most bits that the integers of coordinates may gain by being reduced.
const MOST_GROWTH: u64 = 2048;

/// Each root `t` of the polynomial, real or not, gives its own point, whose coordinates are `numerator(t) /
/// denominator(t)`. The point is real just if `t` is.
#[derive(Clone, Debug)]
pub(crate) struct Family {
    /// Square-free, and with no root in common with the denominator.
    pub polynomial: Dense,
    pub numerators: Vec<Dense>,
    pub denominator: Dense,
    /// That of each point, as a zero of the system that it came from.
    pub multiplicity: usize,
    /// The first coordinate is known to be the root itself.
    pub is_over_first: bool,
}

impl Family {
    /// From the numerators and then the denominator. They are reduced modulo a polynomial of much lower degree; modulo
    /// any other, their integers would grow by more than their degree falls.
    pub fn new(polynomial: Dense, mut coordinates: Vec<Dense>, multiplicity: usize, budget: &Budget) -> Result<Self> {
        let polynomial = polynomial.primitive(budget)?;
        let degree = coordinates.iter().map(Dense::degree).max().unwrap_or(0);
        let growth = degree as u64 * polynomial.coefficients().last().map_or(0, BigInt::bits);
        if degree >= 3 * polynomial.degree() && growth <= MOST_GROWTH || polynomial.degree() == 1 {
            let reduced = coordinates.iter().map(|p| p.pseudo_remainder(&polynomial, degree, budget));
            coordinates = Self::in_lowest_terms(reduced.collect::<Result<_>>()?, budget)?;
        }
        let denominator = coordinates.pop().expect("a denominator");
        Ok(Self { polynomial, numerators: coordinates, denominator, multiplicity, is_over_first: false })
    }

    /// Points that differ in one coordinate at most, which is `None` here and takes the roots of the polynomial.
    pub fn on_line(
        polynomial: Dense,
        coordinates: &[Option<Rational>],
        multiplicity: usize,
        budget: &Budget,
    ) -> Result<Self> {
        let common = coordinates
            .iter()
            .flatten()
            .try_fold(BigInt::one(), |all, x| integer::lcm(&all, x.denominator(), budget))?;
        let numerator = |x: &Option<Rational>| match x {
            Some(x) => x.over(&common, budget).map(Dense::constant),
            None => Ok(Dense::new(vec![BigInt::ZERO, common.clone()])),
        };
        let coordinates = coordinates.iter().map(numerator).chain([Ok(Dense::constant(common.clone()))]);
        Self::new(polynomial, coordinates.collect::<Result<_>>()?, multiplicity, budget)
    }

    /// Divides polynomials by the integer that they have in common.
    pub(super) fn in_lowest_terms(polynomials: Vec<Dense>, budget: &Budget) -> Result<Vec<Dense>> {
        let common = integer::content(polynomials.iter().flat_map(Dense::coefficients), budget)?;
        let divided =
            |p: &Dense| p.coefficients().iter().map(|a| integer::div(a, &common, budget)).collect::<Result<_>>();
        polynomials.iter().map(|p| divided(p).map(Dense::new)).collect()
    }

    /// Adds the coordinate `numerator / (divisor · denominator)`.
    pub(super) fn insert(
        &mut self,
        variable: usize,
        numerator: Dense,
        divisor: &BigInt,
        budget: &Budget,
    ) -> Result<()> {
        for p in self.numerators.iter_mut().chain([&mut self.denominator]) {
            *p = p.scaled(divisor, budget)?;
        }
        self.numerators.insert(variable, numerator);
        self.is_over_first = false;
        Ok(())
    }

    /// The points over the roots of a factor.
    pub(super) fn restricted(self, factor: Dense, budget: &Budget) -> Result<Self> {
        Self::new(factor, self.numerators.into_iter().chain([self.denominator]).collect(), self.multiplicity, budget)
    }

    pub fn bytes(&self) -> usize {
        self.numerators.iter().chain([&self.polynomial, &self.denominator]).map(Dense::bytes).sum()
    }
}

/// With quotients for the variables, and all times the same power of the denominator.
pub(crate) fn composed(
    polynomials: &[Multi],
    numerators: &[Dense],
    denominator: &Dense,
    budget: &Budget,
) -> Result<Vec<Dense>> {
    let degree = polynomials.iter().map(Multi::degree).max().unwrap_or(0);
    let (mut powers, mut memory) = (vec![Dense::constant(1.into())], budget.charge(0)?);
    for k in 0..degree {
        powers.push(powers[k].mul(denominator, budget)?);
        memory.absorb(budget.charge(3 * powers[k + 1].bytes())?);
    }
    polynomials.iter().map(|p| horner(p, numerators, &powers, budget)).collect()
}

/// Times the last of these powers of the denominator, for a polynomial that has no variable after the numerators'.
fn horner(p: &Multi, numerators: &[Dense], powers: &[Dense], budget: &Budget) -> Result<Dense> {
    let Some((last, others)) = numerators.split_last().filter(|_| p.degree() > 0) else {
        return p.terms().first().map_or(Ok(Dense::default()), |(_, a)| powers[powers.len() - 1].scaled(a, budget));
    };
    let mut sum = Dense::default();
    for (e, part) in p.coefficients_in(others.len(), budget)?.iter().enumerate().rev() {
        let value = horner(part, others, &powers[..powers.len() - e], budget)?;
        sum = sum.mul(last, budget)?.add_scaled(&1.into(), &value, budget)?;
    }
    Ok(sum)
}
