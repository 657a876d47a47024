//! Big floats with a radius: each stands for an unknown real number within that distance of its midpoint.
//!
//! A radius is made of at most ten operations on [`Scaled`] numbers and conversions to them, none of which errs by more
//! than `2u`. A last factor of `1 + 64u` so makes it an upper bound.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::dyadic::{Dyadic, Rounding};
use super::interval::Interval;
use super::rational::{Rational, quotient};
use super::scaled::Scaled;
use super::{UNIT_ROUNDOFF, integer};
use crate::budget::Budget;
use crate::error::Result;

#[derive(Clone, Debug)]
pub(crate) struct Wide {
    pub mid: Dyadic,
    pub radius: Scaled,
}

fn up(radius: Scaled) -> Scaled {
    radius * Scaled::new(1.0 + 64.0 * UNIT_ROUNDOFF, 0)
}

impl From<Dyadic> for Wide {
    fn from(mid: Dyadic) -> Self {
        Self { mid, radius: Scaled::ZERO }
    }
}

impl From<&BigInt> for Wide {
    fn from(n: &BigInt) -> Self {
        Dyadic { mantissa: n.clone(), exponent: 0 }.into()
    }
}

impl Wide {
    pub fn between(lo: &Dyadic, hi: &Dyadic) -> Self {
        Self { mid: lo.midpoint(hi), radius: up(Scaled::from(&(hi - lo)).shifted(-1)) }
    }

    /// The size of the midpoint.
    pub fn size(&self) -> Scaled {
        Scaled::from(&self.mid).abs()
    }

    pub fn negated(&self) -> Self {
        Self { mid: -&self.mid, radius: self.radius }
    }

    /// The sign, if the number is not zero and is known to within half of its size.
    pub fn sign(&self) -> Option<Ordering> {
        self.size().cmp_magnitude(up(self.radius.shifted(1))).is_gt().then(|| self.mid.sign())
    }

    /// Both are equal to the number, or it lies strictly between them.
    pub fn bounds(&self) -> [Dyadic; 2] {
        if self.radius == Scaled::ZERO {
            return [self.mid.clone(), self.mid.clone()];
        }
        // The midpoint is cut at the radius' last bit, so that the bounds are no longer than they are good.
        let unit = self.radius.exponent();
        let units = self.mid.in_units(unit);
        [Dyadic::new(&units - 2, unit), Dyadic::new(units + 3, unit)]
    }

    pub fn interval(&self) -> Interval {
        let [lo, hi] = self.bounds();
        Interval::new(lo.to_f64(Rounding::Down), hi.to_f64(Rounding::Up))
    }

    /// Whether the radius is below `2^-bits` times the size, or below `2^(−2·bits)`.
    pub fn has_bits(&self, bits: u64) -> bool {
        self.radius.exponent() < self.size().exponent().max(-(bits as i64)) - bits as i64
    }
}

/// Arithmetic that keeps so many bits of each midpoint.
#[derive(Clone, Copy)]
pub(crate) struct Precision<'a> {
    bits: u64,
    pub budget: &'a Budget<'a>,
}

impl<'a> Precision<'a> {
    pub fn new(bits: u64, budget: &'a Budget<'a>) -> Result<Self> {
        integer::check_bits(2 * bits).map(|()| Self { bits, budget })
    }

    pub fn bits(self) -> u64 {
        self.bits
    }

    /// `2^(2 − bits)` times a size: what [`Dyadic::add_to`], [`Dyadic::mul_to`] and [`quotient`] lose at most.
    fn cut(self, size: Scaled) -> Scaled {
        size.shifted(2 - self.bits as i64)
    }

    pub fn rational(self, x: &Rational) -> Result<Wide> {
        match x.as_dyadic() {
            Some(exact) => Ok(exact.into()),
            None => Ok(self.div(&x.numerator().into(), &x.denominator().into())?.expect("a positive denominator")),
        }
    }

    pub fn add(self, mut a: Wide, b: &Wide) -> Result<Wide> {
        self.budget.spend(3 * integer::linear_cost(self.bits))?;
        a.radius = up(a.radius + b.radius + self.cut(a.size() + b.size()));
        a.mid.add_to(&b.mid.mantissa, b.mid.exponent, self.bits);
        Ok(a)
    }

    pub fn mul(self, a: &Wide, b: &Wide) -> Result<Wide> {
        self.budget.spend(60)?;
        let (x, y) = (a.size(), b.size());
        let radius = up((x + a.radius) * b.radius + y * a.radius + self.cut(x * y));
        Ok(Wide { mid: a.mid.mul_to(&b.mid, self.bits, self.budget)?, radius })
    }

    /// For ascending coefficients, by Horner's rule.
    pub fn polynomial(self, coefficients: &[BigInt], x: &Wide) -> Result<Wide> {
        coefficients.iter().rev().try_fold(Wide::from(&BigInt::ZERO), |sum, a| self.add(self.mul(&sum, x)?, &a.into()))
    }

    /// For `k ≥ 1`.
    pub fn pow(self, a: &Wide, k: u32) -> Result<Wide> {
        (0..k.ilog2()).rev().try_fold(a.clone(), |power, bit| {
            let square = self.mul(&power, &power)?;
            if k >> bit & 1 == 1 { self.mul(&square, a) } else { Ok(square) }
        })
    }

    /// `None` unless the divisor has a [sign](Wide::sign). It is then at least half its midpoint `y`, and the quotient
    /// is within `2(r + s|x/y|)/|y|` of that of the midpoints, for the radii `r` and `s`.
    pub fn div(self, a: &Wide, b: &Wide) -> Result<Option<Wide>> {
        if b.sign().is_none() {
            return Ok(None);
        }
        let mid = quotient(&a.mid.mantissa, &b.mid.mantissa, self.bits, self.budget)?;
        let ratio = a.size() / b.size();
        let radius = up(((a.radius + ratio * b.radius) / b.size()).shifted(1) + self.cut(ratio));
        Ok(Some(Wide { mid: mid.shifted(a.mid.exponent - b.mid.exponent), radius }))
    }

    /// A solution of the linear system whose rows end with their right side, by Gauss's elimination. For every choice
    /// of numbers in the entries, the matrix is regular and the solution is in the result; or this gives `None`.
    pub fn solve(self, mut rows: Vec<Vec<Wide>>) -> Result<Option<Vec<Wide>>> {
        let n = rows.len();
        for k in 0..n {
            let signed = (k..n).filter(|&i| rows[i][k].sign().is_some());
            let Some(best) = signed.max_by(|&i, &j| rows[i][k].size().cmp_magnitude(rows[j][k].size())) else {
                return Ok(None);
            };
            rows.swap(k, best);
            let (pivot, below) = rows[k..].split_first_mut().expect("a row");
            for row in below.iter_mut().filter(|row| !row[k].mid.is_zero() || row[k].radius != Scaled::ZERO) {
                let factor = self.div(&row[k], &pivot[k])?.expect("the pivot has a sign").negated();
                for (a, b) in row.iter_mut().zip(&*pivot).skip(k + 1) {
                    *a = self.add(self.mul(&factor, b)?, a)?;
                }
            }
        }
        let mut solution: Vec<Wide> = Vec::with_capacity(n);
        for (k, row) in rows.iter().enumerate().rev() {
            let mut known = row[k + 1..n].iter().rev().zip(&solution);
            let rest = known.try_fold(row[n].clone(), |rest, (a, x)| self.add(rest, &self.mul(a, x)?.negated()))?;
            solution.extend(self.div(&rest, &row[k])?);
        }
        solution.reverse();
        Ok(Some(solution))
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::Signed;

    use super::*;
    use crate::testing::{Random, exact, exact_dyadic, seeded};

    /// With a number at its rim.
    fn any(random: &mut Random) -> (Wide, BigRational) {
        let bits = random.below(100) as u64;
        let mid = Dyadic { mantissa: random.integer(bits), exponent: random.between(-80, 20) };
        let radius =
            Scaled::new(random.uniform().abs() * random.below(2) as f64, mid.top().max(-99) - random.between(1, 90));
        let rim = exact_dyadic(&mid) + exact_dyadic(&radius.to_dyadic()) * exact(random.uniform().signum());
        (Wide { mid, radius }, rim)
    }

    fn holds(x: &Wide, value: &BigRational) -> bool {
        let [lo, hi] = x.bounds().map(|end| exact_dyadic(&end));
        (exact_dyadic(&x.mid) - value).abs() <= exact_dyadic(&x.radius.to_dyadic())
            && (lo < *value && *value < hi || lo == hi)
    }

    #[test]
    fn results_hold_the_exact_ones() {
        let budget = Budget::unlimited();
        seeded(3000, |random| {
            let ((a, x), (b, y)) = (any(random), any(random));
            let at = Precision::new(4 + random.below(100) as u64, &budget).unwrap();
            assert!(holds(&at.add(a.clone(), &b).unwrap(), &(&x + &y)));
            assert!(holds(&at.mul(&a, &b).unwrap(), &(&x * &y)));
            assert!(holds(&at.pow(&a, 5).unwrap(), &x.pow(5)));
            assert!(at.div(&a, &b).unwrap().is_none_or(|q| holds(&q, &(&x / &y))));
        });
    }

    #[test]
    fn a_linear_system_is_solved_with_its_radii() {
        let (budget, mut solved) = (Budget::unlimited(), 0);
        seeded(300, |random| {
            let [(a, p), (b, q), (e, u), (c, r), (d, s), (f, v)] = [(); 6].map(|()| any(random));
            let rows = vec![vec![a, b, e], vec![c, d, f]];
            if let Some(x) = Precision::new(80, &budget).unwrap().solve(rows).unwrap() {
                let determinant = &p * &s - &q * &r;
                assert!(holds(&x[0], &((&u * s - q * &v) / &determinant)));
                assert!(holds(&x[1], &((p * v - u * r) / determinant)));
                solved += 1;
            }
        });
        assert!(solved > 0);
    }

    #[test]
    fn a_number_between_two_holds_both() {
        seeded(300, |random| {
            let mut ends = [(); 2].map(|()| Dyadic::new(random.integer(150), -100));
            ends.sort();
            assert!(ends.iter().all(|end| holds(&Wide::between(&ends[0], &ends[1]), &exact_dyadic(end))));
        });
    }

    #[test]
    fn a_divisor_that_nearly_holds_zero_gives_no_wrong_quotient() {
        let budget = Budget::unlimited();
        let (at, one) = (Precision::new(64, &budget).unwrap(), Wide::from(Dyadic::from(1.0)));
        let divisor = Wide::between(&0.125.into(), &1.875.into());
        assert!(at.div(&one, &divisor).unwrap().is_none_or(|q| holds(&q, &exact(8.0))));
    }
}
