//! For unit tests: our numbers as `num-rational`'s, which are the oracle and share no code with them.

#[path = "../tests/suite/random.rs"]
mod random;

use num_rational::BigRational;
pub(crate) use random::{Random, exact, seeded};

use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::poly::dense::Dense;
use crate::poly::multi::Multi;

pub(crate) fn exact_dyadic(x: &Dyadic) -> BigRational {
    BigRational::from(x.mantissa.clone()) * exact(2.0).pow(x.exponent as i32)
}

pub(crate) fn exact_rational(x: &Rational) -> BigRational {
    BigRational::new(x.numerator().clone(), x.denominator().clone())
}

pub(crate) fn exact_value(p: &Dense, x: &BigRational) -> BigRational {
    // One reduction at the end, since each costs a gcd.
    let (mut sum, mut scale) = (0.into(), num_bigint::BigInt::from(1));
    for a in p.coefficients().iter().rev() {
        scale *= x.denom();
        sum = sum * x.numer() + a * &scale;
    }
    BigRational::new(sum, scale)
}

pub(crate) fn encloses(interval: Interval, x: &BigRational) -> bool {
    (interval.lo == f64::NEG_INFINITY || exact(interval.lo) <= *x)
        && (interval.hi == f64::INFINITY || *x <= exact(interval.hi))
}

impl Random {
    /// With every term up to a total degree.
    pub(crate) fn multi(&mut self, variables: usize, degree: usize, bits: u64) -> Multi {
        let (mut index, mut terms) = (vec![0; variables], Vec::new());
        loop {
            if index.iter().sum::<usize>() <= degree {
                terms.push(Ok((index.iter().map(|&e| e as u32).collect(), self.integer(bits))));
            }
            if !crate::poly::advance(&mut index, |_| degree + 1) {
                return Multi::collect(variables, terms, &crate::budget::Budget::unlimited()).unwrap();
            }
        }
    }

    pub(crate) fn dense(&mut self, degree: usize, bits: u64) -> Dense {
        Dense::new((0..=degree).map(|_| self.integer(bits)).collect())
    }
}
