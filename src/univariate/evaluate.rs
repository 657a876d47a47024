//! The value of an integer polynomial at a binary fraction, with as many bits as its sign needs.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::horner::{Table, Word};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::scaled::Scaled;
use crate::number::{bit_length, integer};
use crate::poly::dense::Dense;

/// A polynomial that is not zero, with its terms listed, so that a sparse one costs little.
#[derive(Debug)]
pub(crate) struct Prepared {
    pub dense: Dense,
    /// The exponents, ascending, of the coefficients that are not zero, and those coefficients to within `2u`.
    pub terms: Vec<(usize, Scaled)>,
    bits: u64,
    table: OnceLock<Table>,
}

impl Prepared {
    /// Its memory stays charged until the call ends, because roots keep their polynomial.
    pub fn new(dense: Dense, budget: &Budget) -> Result<Arc<Self>> {
        budget.keep(dense.bytes() + 24 * dense.degree())?;
        budget.spend(10 * dense.degree())?;
        let terms = dense.coefficients().iter().enumerate().filter(|(_, a)| !a.is_zero());
        let terms = terms.map(|(k, a)| (k, a.into())).collect();
        Ok(Arc::new(Self { terms, bits: dense.bits(), dense, table: OnceLock::new() }))
    }

    /// Whether a pass over all coefficients beats powers from one term to the next.
    pub fn is_dense(&self) -> bool {
        self.dense.degree() < 64 * self.terms.len()
    }

    pub fn table(&self, budget: &Budget) -> Result<&Table> {
        match self.table.get() {
            Some(table) => Ok(table),
            None => Table::new(self.dense.coefficients(), budget).map(|table| self.table.get_or_init(|| table)),
        }
    }

    /// Horner's rule on the terms, and on their absolute values.
    pub fn estimate(&self, x: Scaled, budget: &Budget) -> Result<(Scaled, Scaled)> {
        budget.spend(12 * self.terms.len())?;
        let (mut value, mut size, mut above) = (Scaled::ZERO, Scaled::ZERO, self.dense.degree());
        for &(k, a) in self.terms.iter().rev() {
            let power = x.pow(above - k);
            (value, size, above) = (value * power + a, size * power.abs() + a.abs(), k);
        }
        let power = x.pow(above);
        Ok((value * power, size * power.abs()))
    }

    /// `p(x)` with a relative error below `2^-accuracy`, and so with its exact sign; zero only at a root. `precision`
    /// is the number of bits to try first, and is left at the number that sufficed.
    ///
    /// **Error.** Let `M = Σ |aₖ||x|ᵏ`, and `n < 2ᵇ`. In doubles a term meets at most `4n + 2` roundings (`2u` for each
    /// factor `x` and for `aₖ`), which is below `2^(b + 3)·u·M`. At precision `P` it meets `2n + 1` errors of
    /// `2^(2 − P)`, which is below `2^(b + 4 − P)·M`. The computed `M` is within a factor of 2, so
    /// `M < 2^(exponent + 2)`. A point of one word has [its own bound](Word::value).
    pub fn value(&self, x: &Dyadic, accuracy: u64, precision: &mut u64, budget: &Budget) -> Result<Dyadic> {
        let n = self.dense.degree();
        let word = match Word::new([x]).filter(|_| self.is_dense()) {
            Some(word) => Some(self.table(budget).map(|table| (word, table, table.largest_term(word.log)))?),
            None => None,
        };
        let suffices = |top: i64, unit: i64| top - 2 - accuracy as i64 >= unit;
        let noise = if let Some((_, _, largest)) = word {
            largest as i64
        } else {
            let (estimate, size) = self.estimate(x.into(), budget)?;
            let noise = size.exponent() + 2 + bit_length(n) as i64 + 4;
            if size == Scaled::ZERO || suffices(estimate.exponent() + 1, noise - 53) {
                return Ok(estimate.to_dyadic());
            }
            noise
        };
        *precision = (*precision).max(accuracy + 80);
        let mut may_vanish = true;
        loop {
            integer::check_bits(*precision)?;
            let unit = noise - *precision as i64;
            let [value] = match word {
                Some((word, table, largest)) => word.value(&[table], largest, unit, budget)?,
                None => [self.horner(x, *precision, budget)?],
            };
            if suffices(value.top(), unit) {
                return Ok(value);
            }
            let signed = value.top() - 2 > unit;
            if !signed && std::mem::take(&mut may_vanish) && self.vanishes_at(x, budget)? {
                return Ok(Dyadic::default());
            }
            *precision = if signed { (noise - value.top()) as u64 + accuracy + 32 } else { 2 * *precision };
        }
    }

    pub fn sign(&self, x: &Dyadic, precision: &mut u64, budget: &Budget) -> Result<Ordering> {
        Ok(self.value(x, 1, precision, budget)?.sign())
    }

    fn horner(&self, x: &Dyadic, precision: u64, budget: &Budget) -> Result<Dyadic> {
        let (mut value, mut above) = (Dyadic::default(), self.dense.degree());
        for &(k, _) in self.terms.iter().rev() {
            budget.spend(3 * integer::linear_cost(precision))?;
            value = value.mul_power_to(x, above - k, precision, budget)?;
            value.add_to(&self.dense.coefficients()[k], 0, precision);
            above = k;
        }
        value.mul_power_to(x, above, precision, budget)
    }

    /// Exact division by `2ᵏx − m`. For a root, the partial values of Horner's rule are multiples of `2ᵏ` (Gauss's
    /// lemma) and at most `Σ |aᵢ|` in size (sum the upper terms if `|x| ≤ 1`, the lower if not). So numbers stay short.
    pub fn vanishes_at(&self, x: &Dyadic, budget: &Budget) -> Result<bool> {
        let Dyadic { mantissa, exponent } = Dyadic::new(x.mantissa.clone(), x.exponent);
        let (longest, mut value) = (self.bits + bit_length(self.dense.degree() + 1), BigInt::ZERO);
        // A whole number of one word is multiplied in place, in one pass.
        let is_small = exponent >= 0 && x.top() < 63;
        let (word, exponent) = if is_small { (x.in_units(0).to_i64(), 0) } else { (mantissa.to_i64(), exponent) };
        for a in self.dense.coefficients().iter().rev() {
            if let Some(zeros) = value.trailing_zeros() {
                if (zeros as i64) < -exponent || value.bits() as i64 + x.top() - 2 > longest as i64 {
                    return Ok(false);
                }
                match word {
                    Some(word) => value *= word,
                    None => value = integer::mul(&value, &mantissa, budget)?,
                }
                match exponent {
                    0 => {}
                    1.. => value <<= exponent,
                    _ => value >>= -exponent,
                }
            }
            budget.spend(integer::linear_cost(a.bits() + 2 * value.bits()))?;
            value += a;
        }
        Ok(value.is_zero())
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;
    use crate::testing::{exact_dyadic, exact_value, seeded};

    #[test]
    fn a_value_has_the_accuracy_asked_for_even_beside_a_multiple_root() {
        let budget = Budget::unlimited();
        seeded(600, |random| {
            let root = Dyadic::new(random.integer(20), random.between(-40, 5));
            let (degree, bits, order) = (random.below(12), 1 + random.below(200), random.below(4));
            let mut p = random.dense(degree, bits as u64);
            let unit = root.exponent.min(0);
            for _ in 0..order {
                p = p.mul(&Dense::new(vec![-root.in_units(unit), BigInt::from(1) << -unit]), &budget).unwrap();
            }
            let x = &root + &Dyadic::new(random.between(-2, 2).into(), random.between(-300, 0));
            let (accuracy, wanted) = (1 + random.below(60) as u64, exact_value(&p, &exact_dyadic(&x)));
            let got = Prepared::new(p, &budget).unwrap().value(&x, accuracy, &mut 0, &budget).unwrap();
            assert!((exact_dyadic(&got) - &wanted).abs() * (BigInt::from(1) << accuracy) <= wanted.abs());
        });
    }

    #[test]
    fn a_root_is_seen_though_the_partial_values_outgrow_the_coefficients() {
        let budget = Budget::unlimited();
        let p = Prepared::new(Dense::new((0..200).map(|k| if k < 100 { 1 } else { -1 }.into()).collect()), &budget);
        assert_eq!(p.unwrap().vanishes_at(&1.0.into(), &budget), Ok(true));
    }
}
