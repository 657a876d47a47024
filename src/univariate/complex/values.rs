//! Values of a polynomial with complex coefficients: in vectors of double-doubles, at a word, and in long numbers.

use std::sync::Arc;

use fearless_simd::{SimdBase, SimdFloat, f64x8};
use num_bigint::BigInt;
use num_complex::Complex64;
use num_traits::Zero;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::complex::{self, Floating, Pair};
use crate::number::dyadic::Dyadic;
use crate::number::lanes::{VectorPath, on_path, two_product, two_sum};
use crate::number::scaled::Scaled;
use crate::number::{UNIT_ROUNDOFF, bit_length, integer, power_of_two};
use crate::poly::gaussian::Gaussian;
use crate::univariate::horner::{Table, Word};

pub(super) const LANES: usize = 8;

/// Square-free, of positive degree, and not zero at zero.
#[derive(Debug)]
pub(crate) struct Factor {
    pub p: Gaussian,
    /// The exponents, ascending, of the coefficients that are not zero, and those coefficients.
    pub(super) terms: Vec<(usize, Floating)>,
    tables: Vec<Table>,
}

impl Factor {
    /// Its memory stays charged, because roots keep their polynomial.
    pub fn new(p: Gaussian, budget: &Budget) -> Result<Arc<Self>> {
        budget.keep(p.0[0].bytes() + p.0[1].bytes() + 32 * p.degree())?;
        let tables = p.0[..2 - usize::from(p.is_real())].iter().map(|part| Table::new(part.coefficients(), budget));
        let tables = tables.collect::<Result<_>>()?;
        let terms = (0..=p.degree()).filter(|&k| !p.coefficient(k).into_iter().all(Zero::is_zero));
        let terms = terms.map(|k| (k, Floating::from(&exact(p.coefficient(k))))).collect();
        Ok(Arc::new(Self { p, terms, tables }))
    }

    fn largest_term(&self, log: f64) -> f64 {
        self.tables.iter().map(|table| table.largest_term(log)).fold(f64::MIN, f64::max)
    }

    /// The Taylor coefficient of this order at a point that is not zero, to within `2^unit`.
    ///
    /// **Error.** With `n + 1 < 2ᵇ`, the terms `aₖC(k, order)zᵏ⁻ᵒʳᵈᵉʳ` add up to less than `2^size`. Each meets at most
    /// `2n + 2` relative errors of `2^(3 − precision)`, which is below `2^(b + 5 − precision)` in all.
    pub fn taylor(&self, order: usize, z: &Pair, unit: i64, budget: &Budget) -> Result<Pair> {
        let n = self.p.degree();
        if let Some(word) = Word::new([&z[0], &z[1]]).filter(|_| order == 0 && n < 256 * self.terms.len()) {
            let tables = [&self.tables[0], &self.tables[self.tables.len() - 1]];
            return word.value(&tables[..self.tables.len()], self.largest_term(word.log), unit, budget);
        }
        let (b, log) = (bit_length(n + 1) as f64, Floating::from(z).abs().log2());
        let size = self.largest_term(log) + order as f64 * (b - log) + b + 2.0;
        let precision = (size + b + 6.0 - unit as f64).max(64.0) as u64;
        integer::check_bits(2 * precision)?;
        let _memory = budget.charge_each(16, integer::bytes(precision))?;
        let times_power = |value: Pair, k: usize| {
            let Some(top) = k.checked_ilog2() else { return Ok(value) };
            let power = (0..top).rev().try_fold(z.clone(), |power, bit| {
                let square = complex::product(&power, &power, precision, budget)?;
                if k >> bit & 1 == 1 { complex::product(&square, z, precision, budget) } else { Ok(square) }
            });
            complex::product(&value, &power?, precision, budget)
        };
        let (mut value, mut above) = (Pair::default(), None);
        for &(k, _) in self.terms.iter().rev().take_while(|term| term.0 >= order) {
            budget.spend(300 + (order + 10) * integer::linear_cost(precision))?;
            value = times_power(value, above.replace(k).unwrap_or(k) - k)?;
            let binomial = (0..order).fold(BigInt::from(1), |c, j| c * (k - j) / (j + 1));
            for (part, a) in value.iter_mut().zip(self.p.coefficient(k)) {
                part.add_to(&integer::mul(a, &binomial, budget)?, 0, precision);
            }
            let unit = complex::top(&value) - precision as i64;
            value = complex::cut(value, unit);
        }
        times_power(value, above.unwrap_or(order) - order)
    }
}

fn exact(parts: [&BigInt; 2]) -> Pair {
    parts.map(|a| Dyadic { mantissa: a.clone(), exponent: 0 })
}

/// `p(2^scale·z) / 2^top` in double-doubles. Both end coefficients are within `2⁸⁰⁰` of the largest.
pub(super) struct Rounded {
    pub scale: i64,
    top: i64,
    /// The heads, the tails, and the sizes.
    pub coefficients: Vec<(Complex64, Complex64, f64)>,
}

impl Rounded {
    pub fn new(factor: &Factor, scale: i64, budget: &Budget) -> Result<Option<Self>> {
        let size = |&(k, a): &(usize, Floating)| a.exponent + scale * k as i64;
        let top = factor.terms.iter().map(size).max().expect("it has a term");
        if [0, factor.terms.len() - 1].iter().any(|&end| size(&factor.terms[end]) < top - 800) {
            return Ok(None);
        }
        let mut coefficients = vec![(Complex64::ZERO, Complex64::ZERO, 0.0); factor.p.degree() + 1];
        for &(k, a) in &factor.terms {
            let (unit, own) = (top - scale * k as i64, factor.p.coefficient(k));
            budget.spend(10 * integer::linear_cost(own[0].bits() + own[1].bits()))?;
            let tail = match a.exponent {
                ..53 => Floating::ZERO,
                _ => Floating::from(&complex::difference(&exact(own), &a.to_pair())),
            };
            coefficients[k] = (a.in_units(unit), tail.in_units(unit), a.abs().shifted(-unit).to_f64());
        }
        Ok(Some(Self { scale, top, coefficients }))
    }

    /// Values and their errors by the compensated Horner rule; `None` where it overflows.
    ///
    /// **Error.** Let `M = Σ |aₖ||z|ᵏ`. The exact errors of a step, and the coefficient's tail, are below `10u` times
    /// the partial `M`. Horner's rule on their sums errs by less than `(4n + 8)u` of its terms, and the tails by `9u²`:
    /// `40(n + 2)²u²M` in all, and `2u` of the result. An underflow errs by `2⁻¹⁰⁰⁰·max(1, |z|ⁿ)`, far below that.
    pub fn values(&self, z: [Complex64; LANES]) -> [Option<(Floating, Scaled)>; LANES] {
        let [re, im, size] = on_path!(VectorPath::widest().1, simd => {
            let (x, y) = (f64x8::from_slice(simd, &z.map(|z| z.re)), f64x8::from_slice(simd, &z.map(|z| z.im)));
            let (modulus, zero) = ((x * x + y * y).sqrt(), f64x8::splat(simd, 0.0));
            let [mut re, mut im, mut lost_re, mut lost_im, mut size] = [zero; 5];
            for &(head, tail, own) in self.coefficients.iter().rev() {
                let [a, b, c, d] = [two_product(re, x), two_product(im, y), two_product(re, y), two_product(im, x)];
                let (e, f) = (two_sum(a.0, -b.0), two_sum(c.0, d.0));
                let (g, h) = (two_sum(e.0, f64x8::splat(simd, head.re)), two_sum(f.0, f64x8::splat(simd, head.im)));
                (lost_re, lost_im) = (
                    (lost_re * x - lost_im * y) + ((a.1 - b.1) + (e.1 + g.1) + tail.re),
                    (lost_re * y + lost_im * x) + ((c.1 + d.1) + (f.1 + h.1) + tail.im),
                );
                (re, im, size) = (g.0, h.0, size * modulus + own);
            }
            [(re + lost_re).to_array(), (im + lost_im).to_array(), size.to_array()]
        });
        let factor = 41.0 * ((self.coefficients.len() + 1) as f64 * UNIT_ROUNDOFF).powi(2);
        std::array::from_fn(|lane| {
            let value = Floating::new(Complex64::new(re[lane], im[lane]), self.top);
            let error = Scaled::new(size[lane] * factor, self.top) + value.abs().shifted(-51);
            (size[lane] < power_of_two(990)).then_some((value, error))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    #[test]
    fn values_are_within_their_errors() {
        let budget = Budget::unlimited();
        seeded(200, |random| {
            let (n, bits) = (1 + random.below(25), 1 + random.below(150) as u64);
            let z = Floating::new(Complex64::new(random.uniform(), random.uniform()), random.between(-2, 2));
            let (point, rest) = (z.to_pair(), Gaussian([random.dense(n, bits), random.dense(n, bits)]));
            // With a root beside the point, the terms cancel.
            let line = [0, 1]
                .map(|k| crate::poly::dense::Dense::new(vec![-point[k].in_units(-45), BigInt::from(1 - k) << 45]));
            let factor = Factor::new(rest.mul(&Gaussian(line), &budget).unwrap(), &budget).unwrap();
            let truth = |order: usize| {
                (order..=n + 1).rev().fold(Pair::default(), |sum, k| {
                    let binomial = (0..order).fold(BigInt::from(1), |c, j| c * (k - j) / (j + 1));
                    let term = factor.p.coefficient(k).map(|a| Dyadic::from(a * &binomial));
                    complex::sum(&complex::product(&sum, &point, 1 << 20, &budget).unwrap(), &term)
                })
            };
            let (order, unit) = (random.below(3), random.between(-200, 50));
            let got = factor.taylor(order, &point, unit, &budget).unwrap();
            assert!(Floating::from(&complex::difference(&got, &truth(order))).abs().exponent() < unit);
            let rounded = Rounded::new(&factor, 1, &budget).unwrap().unwrap();
            let (value, error) = rounded.values([z.in_units(1); LANES])[0].unwrap();
            assert!(
                Floating::from(&complex::difference(&value.to_pair(), &truth(0))).abs().cmp_magnitude(error).is_le()
            );
        });
    }
}
