//! The rational univariate representation (Rouillier), from traces in the quotient algebra, in exact fractions.
//!
//! Let `t` be a linear form. The traces of its powers give its characteristic polynomial, whose roots are the values of
//! `t` at the zeros. For a linear form `ω = Σ cₚ·(value at p)` and a square-free `q` that vanishes at every `t(p)`,
//!
//! `G_g(T) = Σ cₚ·g(p)·q(T)/(T − t(p)) = Σᵢ Tⁱ Σⱼ qᵢ₊ⱼ₊₁·ω(g·tʲ)`.
//!
//! Where only one zero `p` has `t(p) = α`, its coordinate `x` is `G_x(α)/G_1(α)`, and its multiplicity is that of `α`.
//! A simple root has only one zero. For the others, that is checked.

use num_bigint::BigInt;
use num_traits::One;

use super::family::Family;
use super::plane::factors_of;
use super::quotient::{Multiplication, Quotient, Vector};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::rational::Rational;
use crate::poly::dense::Dense;

struct Traces<'a> {
    variables: &'a [Multiplication<'a>],
    t: Multiplication<'a>,
    budget: &'a Budget<'a>,
}

/// Every zero, in families of one multiplicity.
pub(super) fn families(quotient: &Quotient, n: usize, budget: &Budget) -> Result<Vec<Family>> {
    let unit = |v: usize| quotient.multiplication(&(0..n).map(|k| u8::from(k == v).into()).collect::<Vec<_>>());
    let variables: Vec<Multiplication> = (0..n).map(unit).collect::<Result<_>>()?;
    let trace = quotient.trace(&variables)?;
    // The last variable is the cheapest form. After it come points of the curve (1, c, c², ...), of which only finitely
    // many fail to tell two given zeros apart.
    for c in std::iter::successors(Some(BigInt::ZERO), |c| Some(c * 4 + 3)) {
        let weights: Vec<BigInt> = (0..n).rev().map(|k| c.pow(k as u32)).collect();
        let traces = Traces { variables: &variables, t: quotient.multiplication(&weights)?, budget };
        if let Some(families) = budget.scope(|| traces.families(&trace, quotient.dimension()))? {
            return Ok(families);
        }
    }
    unreachable!("the sequence has no end")
}

/// Fractions as integers over their least common denominator, which comes second.
fn over_one_denominator(fractions: &[[BigInt; 2]], budget: &Budget) -> Result<(Vec<BigInt>, BigInt)> {
    let common = fractions.iter().rev().try_fold(BigInt::one(), |common, [_, d]| integer::lcm(&common, d, budget))?;
    let scaled = |[a, d]: &[BigInt; 2]| integer::mul(a, &integer::div(&common, d, budget)?, budget);
    Ok((fractions.iter().map(scaled).collect::<Result<_>>()?, common))
}

fn dot<'a>(a: impl Iterator<Item = &'a BigInt>, b: &[BigInt], budget: &Budget) -> Result<BigInt> {
    a.zip(b).try_fold(BigInt::ZERO, |sum, (a, b)| Ok(sum + integer::mul(a, b, budget)?))
}

/// The value of a linear form on 1.
fn total(form: &Vector) -> [BigInt; 2] {
    [form.entries[0].clone(), form.denominator.clone()]
}

impl Traces<'_> {
    /// `None` if `t` takes one value at two zeros.
    fn families(&self, trace: &Vector, dimension: usize) -> Result<Option<Vec<Family>>> {
        let (budget, powers) = (self.budget, self.powers(trace, dimension + 1)?);
        let characteristic = self.characteristic(&powers)?;
        let factors = factors_of(characteristic, budget)?;
        let product = |factors: &mut dyn Iterator<Item = &(Dense, usize)>| {
            factors.map(|(q, _)| q).try_fold(Dense::constant(BigInt::one()), |product, q| product.mul(q, budget))
        };
        let mut families = Vec::new();
        for (q, multiplicity) in factors.iter().rev() {
            let coordinates = if *multiplicity == 1 {
                self.coordinates(&powers, &product(&mut factors.iter())?)?
            } else {
                // The other factors leave only the zeros over this one in the sum.
                let others = product(&mut factors.iter().filter(|(_, m)| m != multiplicity))?;
                let own = self.powers(&self.combine(&others, &powers)?, q.degree())?;
                let coordinates = self.coordinates(&own, q)?;
                if !self.separates(&own, &coordinates)? {
                    return Ok(None);
                }
                coordinates
            };
            families.push(Family::new(q.clone(), coordinates, *multiplicity, budget)?);
        }
        Ok(Some(families))
    }

    /// The forms `g ↦ ω(g·tʲ)` for the first so many `j`.
    fn powers(&self, form: &Vector, count: usize) -> Result<Vec<Vector>> {
        let mut powers = vec![form.clone()];
        for j in 1..count {
            self.budget.keep(powers[j - 1].bytes())?;
            powers.push(self.t.before(&powers[j - 1], self.budget)?);
        }
        Ok(powers)
    }

    /// The form `g ↦ ω(g·p(t))`.
    fn combine(&self, p: &Dense, powers: &[Vector]) -> Result<Vector> {
        let parts: Vec<_> = p.coefficients().iter().zip(powers).collect();
        if p.is_zero() {
            Ok(Vector::zero(powers[0].entries.len()))
        } else {
            Vector::combine(&parts, &BigInt::one(), self.budget)
        }
    }

    /// By Newton's identities: the descending coefficients have `k·aₖ = −Σ aₖ₋ᵢ·Tr(tⁱ)`.
    fn characteristic(&self, powers: &[Vector]) -> Result<Dense> {
        let budget = self.budget;
        let (sums, common) = over_one_denominator(&powers[1..].iter().map(total).collect::<Vec<_>>(), budget)?;
        let mut a = vec![BigInt::one()];
        for k in 1..powers.len() {
            let next = Rational::new(-dot(a.iter().rev(), &sums, budget)?, &common * k, budget)?;
            for a in &mut a {
                *a = integer::mul(a, next.denominator(), budget)?;
            }
            a.push(next.numerator().clone());
        }
        a.reverse();
        Ok(Dense::new(a))
    }

    /// A multiple of `G_x` for each variable, and then the same multiple of `G_1`.
    fn coordinates(&self, powers: &[Vector], q: &Dense) -> Result<Vec<Dense>> {
        let (budget, powers) = (self.budget, &powers[..q.degree()]);
        let values = self.variables.iter().flat_map(|x| powers.iter().map(|form| x.value(form, budget)));
        let values: Vec<_> = values.chain(powers.iter().map(|form| Ok(total(form)))).collect::<Result<_>>()?;
        let polynomial = |values: &[BigInt]| {
            let coefficient = |i: usize| dot(values.iter(), &q.coefficients()[i + 1..], budget);
            (0..q.degree()).map(coefficient).collect::<Result<_>>().map(Dense::new)
        };
        Family::in_lowest_terms(
            over_one_denominator(&values, budget)?.0.chunks(q.degree()).map(polynomial).collect::<Result<_>>()?,
            budget,
        )
    }

    /// Whether `G_1(t)·x − G_x(t)` vanishes at every zero in `ω`. It does just if `ω` vanishes on all its multiples,
    /// since some polynomial is 1 at any one zero and 0 at the others.
    fn separates(&self, powers: &[Vector], coordinates: &[Dense]) -> Result<bool> {
        let weighted = self.combine(&coordinates[self.variables.len()], powers)?;
        for (x, numerator) in self.variables.iter().zip(coordinates) {
            if x.before(&weighted, self.budget)? != self.combine(numerator, powers)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
