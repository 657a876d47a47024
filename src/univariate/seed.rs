//! A cell of the subdivision in any degree: Bernstein coefficients in doubles, with one bound on their error.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::model::Model;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::lanes::{VectorPath, on_path};
use crate::number::scaled::Scaled;
use crate::number::{UNIT_ROUNDOFF, power_of_two};

const LANES: usize = 8;

/// Bernstein coefficients of a function `q` on `[lo, hi]`. A function with the sign of the polynomial is `q + R`, where
/// `|R|`, `|R′|` and the error of a coefficient add up to no more than `error`. The derivative is in the cell's unit.
#[derive(Clone)]
pub(super) struct Seed {
    pub lo: Dyadic,
    pub hi: Dyadic,
    pub b: Vec<f64>,
    pub error: f64,
    /// `R` is zero, so Descartes' rule holds.
    pub is_whole: bool,
}

/// A part of a cell, in its unit, with exactly one root.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub part: Interval,
    pub guess: f64,
    pub rising: bool,
}

impl Seed {
    /// From exact coefficients: each is rounded by `2u` of the largest, which is scaled to below 2.
    pub fn new(exact: &[BigInt], interval: Interval) -> Self {
        let shift = 1 - exact.iter().map(BigInt::bits).max().unwrap_or(0) as i64;
        let b = exact.iter().map(|b| Scaled::from(b).shifted(shift).to_f64()).collect();
        Self { lo: interval.lo.into(), hi: interval.hi.into(), b, error: 6.0 * UNIT_ROUNDOFF, is_whole: true }
    }

    /// The half of a model from its centre to `t = side`. Coefficient `i` is `Σ C(i, k)·taylor[k]·sideᵏ / C(m, k)`.
    /// With the model's own `8(m + 1)u`, the `2m + 1` roundings of a quotient and the `m` of the sums, it errs by less
    /// than `12(m + 1)u·Σ |taylor[k]|`.
    pub fn from_model(model: &Model, side: f64, centre: &Dyadic, end: &Dyadic, budget: &Budget) -> Result<Self> {
        let (m, mut factor) = (model.taylor.len() - 1, 1.0);
        let mut row = model.taylor.clone();
        for (k, b) in row.iter_mut().enumerate().skip(1) {
            factor = factor * side * k as f64 / (m + 1 - k) as f64;
            *b *= factor;
        }
        let [mut b, _] = triangle(row, 1.0, budget)?;
        if end < centre {
            b.reverse();
        }
        let rounding = 12.0 * (m + 1) as f64 * UNIT_ROUNDOFF * model.taylor.iter().map(|a| a.abs()).sum::<f64>();
        let (lo, hi) = (centre.min(end).clone(), centre.max(end).clone());
        Ok(Self { lo, hi, b, error: model.remainder + rounding, is_whole: false })
    }

    pub fn size(&self) -> f64 {
        self.b.iter().fold(0.0, |size, b| if b.abs() > size { b.abs() } else { size })
    }

    /// De Casteljau's algorithm. Each of its `m` levels rounds once, by at most `u` times the largest coefficient,
    /// which is above `error` and so far from underflow.
    pub fn halves(self, budget: &Budget) -> Result<[Self; 2]> {
        let (middle, is_whole) = (self.lo.midpoint(&self.hi), self.is_whole);
        let error = (self.error + self.b.len() as f64 * UNIT_ROUNDOFF * self.size()).next_up();
        let [lower, upper] = triangle(self.b, 0.5, budget)?;
        Ok([
            Self { lo: self.lo, hi: middle.clone(), b: lower, error, is_whole },
            Self { lo: middle, hi: self.hi, b: upper, error, is_whole },
        ])
    }

    pub fn sign(&self, b: f64) -> Option<Ordering> {
        (b.abs() > self.error).then(|| b.total_cmp(&0.0))
    }

    pub fn has_one_sign(&self) -> bool {
        self.b.iter().all(|&b| b > self.error) || self.b.iter().all(|&b| b < -self.error)
    }

    /// If the function is strictly monotone, whether it rises. The slope of `q` is a mean of `m` times the differences,
    /// of which `2·error` covers the errors and `R′`, and the rest of the margin the rounding here.
    pub fn direction(&self) -> Option<bool> {
        let direction = (self.b[self.b.len() - 1] - self.b[0]).signum();
        self.b.windows(2).all(|pair| (pair[1] - pair[0]) * direction > 3.0 * self.error).then_some(direction > 0.0)
    }

    /// All the roots, if the signs between the crossings of the control polygon change as often as Descartes' rule
    /// allows. Each is then simple.
    pub fn crossings(&self, budget: &Budget) -> Result<Option<Vec<Crossing>>> {
        if !self.is_whole || self.b.iter().any(|b| b.abs() <= self.error) {
            return Ok(None);
        }
        let (m, size) = ((self.b.len() - 1) as f64, self.size());
        let changes = self.b.windows(2).enumerate().filter(|(_, pair)| (pair[0] < 0.0) != (pair[1] < 0.0));
        let mut found = Vec::from_iter(changes.map(|(i, pair)| Crossing {
            part: Interval::new(0.0, 1.0),
            guess: (i as f64 + pair[0] / (pair[0] - pair[1])) / m,
            rising: pair[0] < 0.0,
        }));
        for k in 1..found.len() {
            let t = found[k - 1].guess.midpoint(found[k].guess);
            if t <= found[k - 1].part.lo || self.at(t, size, budget)?.is_positive() != Some(found[k - 1].rising) {
                return Ok(None);
            }
            (found[k - 1].part.hi, found[k].part.lo) = (t, t);
        }
        Ok(Some(found))
    }

    /// The mean of the coefficients with Bernstein's weights, which are made from the largest outward until they fall
    /// below `2⁻⁸⁰`: about `√m` terms in all. `size` is that of the coefficients.
    ///
    /// **Error.** With `l` terms, a weight meets `5l` roundings and each sum `l` more, so the quotient errs by less
    /// than `(12l + 2)u·size`. The weights left out, fewer than `2²⁰`, move it by less than `u·size`.
    fn at(&self, t: f64, size: f64, budget: &Budget) -> Result<Sample> {
        let m = self.b.len() - 1;
        if t <= 0.0 || t >= 1.0 {
            let [value, slope] =
                if t <= 0.0 { [self.b[0], self.b[1] - self.b[0]] } else { [self.b[m], self.b[m] - self.b[m - 1]] };
            return Ok(Sample { value, slope: slope * m as f64, error: self.error });
        }
        let mode = (((m + 1) as f64 * t) as usize).min(m);
        let (mut total, mut sum, mut moment, mut terms) = (1.0, self.b[mode], 0.0, 1);
        let mut include = |coefficients: &mut dyn Iterator<Item = &f64>, ratio: f64, start: usize, step: f64| {
            let (mut weight, mut offset, mut above, mut below) = (1.0, 0.0, (m - start) as f64, (start + 1) as f64);
            for b in coefficients {
                weight *= ratio * (above / below);
                if weight < power_of_two(-80) {
                    break;
                }
                (offset, above, below, terms) = (offset + step, above - 1.0, below + 1.0, terms + 1);
                (total, sum, moment) = (total + weight, sum + weight * b, moment + weight * b * offset);
            }
        };
        include(&mut self.b[mode + 1..].iter(), t / (1.0 - t), mode, 1.0);
        include(&mut self.b[..mode].iter().rev(), (1.0 - t) / t, m - mode, -1.0);
        budget.spend(20 + 2 * terms)?;
        Ok(Sample {
            value: sum / total,
            slope: (moment + (mode as f64 - m as f64 * t) * sum) / (total * t * (1.0 - t)),
            error: self.error + (13 * terms + 4) as f64 * UNIT_ROUNDOFF * size,
        })
    }

    /// Narrow bounds on a root, by Newton's method. Only a proven sign moves one.
    pub fn bracket(&self, Crossing { mut part, guess, rising }: Crossing, budget: &Budget) -> Result<[Dyadic; 2]> {
        let size = self.size();
        let mut cut = |t: f64| -> Result<(Sample, Interval)> {
            let here = self.at(t, size, budget)?;
            if let Some(is_positive) = here.is_positive().filter(|_| part.holds(t)) {
                *(if is_positive == rising { &mut part.hi } else { &mut part.lo }) = t;
            }
            Ok((here, part))
        };
        let mut t = guess;
        for _ in 0..60 {
            let (here, part) = cut(t)?;
            let (step, reach) = (here.value / here.slope, 2.0 * (here.error / here.slope).abs() + power_of_two(-52));
            t -= step;
            // What a step leaves is about its square, times the number of waves.
            if step * step * (self.b.len() as f64) < reach / 16.0 && part.holds(t) {
                cut((t - reach).max(part.lo))?;
                cut((t + reach).min(part.hi))?;
                break;
            }
            if !(part.lo < t && t < part.hi) {
                t = part.lo.midpoint(part.hi);
            }
        }
        let width = &self.hi - &self.lo;
        let [lo, hi] = [part.lo, part.hi].map(|t| Ok(&self.lo + &width.mul(&t.into(), budget)?));
        Ok([lo?, hi?])
    }
}

struct Sample {
    value: f64,
    /// It only steers.
    slope: f64,
    error: f64,
}

impl Sample {
    fn is_positive(&self) -> Option<bool> {
        (self.value.abs() > self.error).then_some(self.value > 0.0)
    }
}

/// The two edges of the triangle in which each entry is the sum of the two above it, times a power of two.
fn triangle(mut row: Vec<f64>, factor: f64, budget: &Budget) -> Result<[Vec<f64>; 2]> {
    let count = row.len();
    let [mut lower, mut upper] = [vec![0.0; count], vec![0.0; count]];
    // Whole vectors run past the end of a level, where nothing is read that matters.
    row.resize(count + LANES, 0.0);
    on_path!(VectorPath::widest().1, _simd => {
        for last in (0..count).rev() {
            budget.spend(5 + last / 4)?;
            (lower[count - 1 - last], upper[last]) = (row[0], row[last]);
            for start in (0..last).step_by(LANES) {
                let near: &mut [f64; LANES + 1] = row[start..].first_chunk_mut().expect("it is padded");
                let sums: [f64; LANES] = std::array::from_fn(|i| (near[i] + near[i + 1]) * factor);
                near[..LANES].copy_from_slice(&sums);
            }
            // Left alone, what lies past the end would sink to subnormal numbers, which are slow.
            row[last] = 0.0;
        }
        Ok([lower, upper])
    })
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::Signed;

    use super::*;
    use crate::testing::{exact, exact_dyadic, seeded};

    fn mean(b: &[f64], t: f64) -> BigRational {
        let (budget, weights) = (Budget::unlimited(), [&Dyadic::from(1.0) - &t.into(), t.into()]);
        let mut row: Vec<Dyadic> = b.iter().map(|&b| b.into()).collect();
        while row.len() > 1 {
            let part = |k: usize, pair: &[Dyadic]| pair[k].mul(&weights[k], &budget).unwrap();
            row = row.windows(2).map(|pair| &part(0, pair) + &part(1, pair)).collect();
        }
        exact_dyadic(&row[0])
    }

    #[test]
    fn cells_stay_within_their_error_and_a_bracket_holds_the_root() {
        let budget = Budget::unlimited();
        seeded(200, |random| {
            let model =
                Model { taylor: (0..2 + random.below(20)).map(|_| random.uniform() / 3.0).collect(), remainder: 0.0 };
            let truth = |x: &BigRational| model.taylor.iter().rev().fold(exact(0.0), |sum, &a| sum * x + exact(a));
            let side = [-1.0, 1.0][random.below(2)];
            let mut cell = Seed::from_model(&model, side, &Dyadic::default(), &side.into(), &budget).unwrap();
            for _ in 0..8 {
                let (lo, hi, t) = (exact_dyadic(&cell.lo), exact_dyadic(&cell.hi), random.below(9) as f64 / 8.0);
                assert!((mean(&cell.b, t) - truth(&(&lo + (&hi - &lo) * exact(t)))).abs() <= exact(cell.error));
                if let Some(rising) = cell.direction().filter(|_| (truth(&lo) * truth(&hi)).is_negative()) {
                    let crossing = Crossing { part: Interval::new(0.0, 1.0), guess: 0.5, rising };
                    let [lo, hi] = cell.bracket(crossing, &budget).unwrap();
                    assert!((truth(&exact_dyadic(&lo)) * truth(&exact_dyadic(&hi))).is_negative());
                }
                let [lower, upper] = cell.halves(&budget).unwrap();
                cell = if lower.b[0] * upper.b[0] < 0.0 { lower } else { upper };
            }
        });
    }

    #[test]
    fn a_sample_is_within_its_error() {
        seeded(100, |random| {
            let b: Vec<f64> = (0..2 + random.below(130)).map(|_| 1.0 + random.uniform()).collect();
            let cell = Seed { lo: 0.0.into(), hi: 1.0.into(), b, error: 0.0, is_whole: true };
            let t = random.uniform().abs().powi(1 + random.below(3) as i32);
            let sample = cell.at(t, cell.size(), &Budget::unlimited()).unwrap();
            assert!((exact(sample.value) - mean(&cell.b, t)).abs() <= exact(sample.error));
        });
    }
}
