//! A short polynomial in doubles that stands for a long one on a narrow cell, with a proven error.
//!
//! Write the cell as `x = c(1 + ρt)` for `|t| ≤ 1`, with `ρ ≤ 1/3`, and `uₖ = aₖcᵏ`. On most cells only a *window* of
//! terms `j ≤ k ≤ j + D` matters, and `g(t) = p(x) / (1 + ρt)ʲ = Σ uₖ(1 + ρt)^(k − j)` has the sign of `p`. Its Taylor
//! series at 0 falls off like `zⁱ/i!` with `z = Dρ`, so a few dozen terms serve whatever the degree. Only making
//! them needs more bits when the terms of `p` cancel, and that takes additions alone.

use fearless_simd::{SimdBase, f64x8};
use num_bigint::BigInt;

use super::evaluate::Prepared;
use crate::budget::{Budget, Charge};
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::lanes::{VectorPath, on_path};
use crate::number::scaled::Scaled;
use crate::number::{UNIT_ROUNDOFF, bit_length, integer, power_of_two};

/// The precision that stands for doubles.
pub(super) const DOUBLES: u64 = 53;
/// The largest `z` for which a model is made. The function then varies by `e^z < 2²⁴` at most, cancellation apart.
const WIDEST: f64 = 16.0;

/// The sizes `|aₖ||x|ᵏ` of the terms at both ends of a cell on one side of zero.
pub(super) struct Sizes<'a> {
    p: &'a Prepared,
    /// The near end, and the far one.
    ends: [Scaled; 2],
    /// At each, their binary logarithms, and the place of the largest. A logarithm is at most 1.1 too low and
    /// 0.1 too high.
    logs: [(Vec<f64>, usize); 2],
    _memory: Charge<'a>,
}

/// Each to within `(3k + 2)u`.
fn terms_at(terms: &[(usize, Scaled)], x: Scaled) -> impl Iterator<Item = Scaled> {
    let (mut power, mut reached) = (Scaled::ONE, 0);
    terms.iter().map(move |&(k, a)| {
        (power, reached) = (power * if k == reached + 1 { x } else { x.pow(k - reached) }, k);
        a * power
    })
}

/// The terms at `x`, times `2^-shift`; zero below the normal doubles.
fn in_unit(terms: &[(usize, Scaled)], x: Scaled, shift: i64) -> impl Iterator<Item = f64> {
    terms_at(terms, x).map(move |term| term.shifted(-shift).to_f64())
}

impl<'a> Sizes<'a> {
    /// `near` is the end that is nearer to zero.
    pub fn new(p: &'a Prepared, near: &Dyadic, far: &Dyadic, budget: &'a Budget) -> Result<Self> {
        let memory = budget.charge_each(2 * p.terms.len(), size_of::<f64>())?;
        budget.spend(200 + 4 * p.terms.len())?;
        let ends = [near, far].map(Scaled::from);
        let logs = ends.map(|x| {
            let log = x.log2();
            let logs = Vec::from_iter(p.terms.iter().map(|&(k, a)| a.exponent() as f64 + k as i64 as f64 * log));
            let most = logs.iter().fold(f64::MIN, |most, &log| if log > most { log } else { most });
            let peak = logs.iter().position(|&log| log == most).expect("a polynomial has a term");
            (logs, peak)
        });
        Ok(Self { p, ends, logs, _memory: memory })
    }

    /// The sum of the sizes of some terms at one end, and the share in it of the one that is largest at the near end.
    fn total(&self, end: usize, first: usize, last: usize) -> (Scaled, f64) {
        let (logs, peak) = &self.logs[end];
        let (shift, mut total, mut most) = (logs[*peak] as i64, 0.0, 0.0);
        for (k, size) in (first..).zip(in_unit(&self.p.terms[first..=last], self.ends[end], shift).map(f64::abs)) {
            (total, most) = (total + size, if k == self.logs[0].1 { size } else { most });
        }
        (Scaled::new(total, shift), most / total)
    }

    /// Whether one term outweighs all others together at both ends. Their sum over it is a convex function of
    /// `log |x|`, so it then does in between, and the cell has no root. The margin is far above the sizes' errors, and
    /// above the terms outside the window.
    pub fn is_dominated(&self) -> bool {
        let (first, last) = self.window(12 + bit_length(self.p.terms.len()));
        last - first < 100 && (0..2).all(|end| self.total(end, first, last).1 > 0.5 + power_of_two(-10))
    }

    /// The first and last term that may exceed `2^-bits` times the largest. Lower terms weigh most at the near end, and
    /// higher ones at the far end.
    fn window(&self, bits: u64) -> (usize, usize) {
        let [(near, low), (far, high)] = &self.logs;
        let floors = [near[*low], far[*high]].map(|most| most - bits as f64 - 1.25);
        let first = near.iter().position(|&log| log >= floors[0]).unwrap_or(0);
        let last = far.iter().rposition(|&log| log >= floors[1]).unwrap_or(0);
        (first.min(*high), last.max(*low))
    }
}

/// A positive multiple of `g` is `Σ taylor[i]·tⁱ + R(t)`, where `|R|` and `|R′|` are at most `remainder` for `|t| ≤ 1`,
/// and coefficient `i` is off by at most `8(i + 1)u` of itself.
pub(super) struct Model {
    pub taylor: Vec<f64>,
    pub remainder: f64,
}

pub(super) enum Attempt {
    Made(Model),
    TooWide,
    /// The terms cancel by more than this precision can bear.
    Drowned,
}

/// A model on the cell `centre ± radius`, where `t = 1` is the far end.
///
/// **Error.** Let `M = Σ |uₖ|(1 + ρ)^(k − j)` over the window, and `P` the precision. Each of these bounds a part of
/// `R` and of `R′`:
///
/// - A term outside the window is below `2^-bits·M`, and its derivative below `n` times that. There are at most `n` of
///   them, and `2^bits > (n + 1)²·2ᴾ`: together `2⁻ᴾM`.
/// - By Lagrange, the Taylor terms past order `m` add up to at most `M·zᵐ⁺¹/(m + 1)!`, and their derivatives to `m + 1`
///   times that: `2⁻ᴾM`, by the choice of `m`.
/// - Relative errors of `γ` in the terms `uₖC(k − j, i)ρⁱ` add up to `γM`, and to `γzM` in the derivative. In doubles,
///   `uₖ` meets `3n + 4` roundings, the sums `D + 1`, and each of the `m ≤ D` factors eight: `γ ≤ 12(n + 1)u`. In long
///   numbers of `Q` bits, `uₖ` meets `n + 1` errors of `2^(1 − Q)`, and cutting it to the unit `2⁻ᵠM` adds
///   `(D + 1)eᶻ` units in all: with `Q = P + log₂(n + 1) + 32`, that is `2⁻ᴾM`, derivative included.
///
/// The remainder takes twice the sum, for the rounding of the bounds themselves, and the terms dropped at the end.
pub(super) fn attempt(
    p: &Prepared,
    sizes: &Sizes,
    centre: &Dyadic,
    radius: &Dyadic,
    precision: u64,
    budget: &Budget,
) -> Result<Attempt> {
    let n = p.dense.degree();
    let (first, last) = sizes.window(precision + 2 * bit_length(n + 1));
    let (window, c) = (&p.terms[first..=last], Scaled::from(centre));
    let (lowest, spread) = (window[0].0, window[window.len() - 1].0 - window[0].0);
    let rho = Scaled::from(radius) / c.abs();
    let z = rho * Scaled::new(spread as f64, 0);
    if z.to_f64() > WIDEST {
        return Ok(Attempt::TooWide);
    }
    let size = sizes.total(1, first, last).0 / (Scaled::ONE + rho).pow(lowest);
    let (mut order, mut tail) = (1, z * z);
    while order < spread && tail.exponent() >= -(precision as i64) {
        order += 1;
        tail = tail * z / Scaled::new(order as f64, 0);
    }
    let mut noise = Scaled::new(3.0, -(precision as i64));
    let taylor = if precision == DOUBLES {
        noise = noise + Scaled::new(12.0 * (n + 1) as f64 * UNIT_ROUNDOFF * (1.0 + z.to_f64()), 0);
        in_doubles(window, c, rho.to_f64(), size, order, budget)?
    } else {
        let sums = in_integers(p, window, centre, size, order, precision + bit_length(n + 1) + 32, budget)?;
        let mut power = Scaled::ONE / size;
        sums.into_iter().map(|sum| (sum * power, power = power * rho).0).collect()
    };
    let scale = taylor.iter().fold(Scaled::ZERO, |sum, a| sum + a.abs());
    if scale.exponent() < noise.exponent() + if precision == DOUBLES { 16 } else { 50 } {
        return Ok(Attempt::Drowned);
    }
    let mut taylor: Vec<f64> = taylor.into_iter().map(|a| a.shifted(-scale.exponent()).to_f64()).collect();
    // The roundoff stands for whatever was too small for a double.
    let noise = noise.shifted(-scale.exponent()).to_f64() + UNIT_ROUNDOFF;
    let mut dropped = 0.0;
    while let [_, _, .., last] = taylor[..]
        && last.abs() * taylor.len() as f64 + dropped < 16.0 * noise
    {
        dropped += last.abs() * taylor.len() as f64;
        taylor.pop();
    }
    Ok(Attempt::Made(Model { taylor, remainder: 2.0 * (noise + dropped) }))
}

/// The Taylor coefficients over `size`. From one to the next, each term `uₖC(k − j, i)ρⁱ` gains one factor.
fn in_doubles(
    window: &[(usize, Scaled)],
    c: Scaled,
    rho: f64,
    size: Scaled,
    order: usize,
    budget: &Budget,
) -> Result<Vec<Scaled>> {
    const LANES: usize = 8;
    let _memory = budget.charge_each(2 * window.len(), size_of::<f64>())?;
    let over = 1.0 / size.shifted(-size.exponent()).to_f64();
    let mut terms: Vec<f64> = in_unit(window, c, size.exponent()).collect();
    let mut exponents: Vec<f64> = window.iter().map(|&(k, _)| (k - window[0].0) as f64).collect();
    terms.resize(window.len().next_multiple_of(LANES), 0.0);
    exponents.resize(terms.len(), 0.0);
    let mut taylor = Vec::with_capacity(order + 1);
    on_path!(VectorPath::widest().1, simd => {
        for i in 0..=order {
            budget.spend(20 + terms.len() / 4)?;
            let (mut sums, factor) = (f64x8::splat(simd, 0.0), rho / (i + 1) as f64);
            for (terms, exponents) in terms.chunks_exact_mut(LANES).zip(exponents.chunks_exact(LANES)) {
                let own = f64x8::from_slice(simd, terms);
                sums += own;
                (own * ((f64x8::from_slice(simd, exponents) - i as f64) * factor)).store_slice(terms);
            }
            let sum = sums.as_slice().iter().sum::<f64>() * over;
            taylor.push(if sum.is_normal() { Scaled::new(sum, 0) } else { Scaled::ZERO });
        }
        Ok(taylor)
    })
}

/// The sums `Σ uₖC(k − j, i)` for `i` up to `order`, in fixed point.
fn in_integers(
    p: &Prepared,
    window: &[(usize, Scaled)],
    centre: &Dyadic,
    size: Scaled,
    order: usize,
    bits: u64,
    budget: &Budget,
) -> Result<Vec<Scaled>> {
    let (lowest, unit) = (window[0].0, size.exponent() - bits as i64);
    let spread = window[window.len() - 1].0 - lowest;
    let longest = bits + (spread as u64).min(order as u64 * bit_length(spread));
    integer::check_bits(2 * longest)?;
    let _memory = budget.charge_each(spread + 2, integer::bytes(longest))?;
    let mut sums = vec![BigInt::ZERO; spread.max(order) + 1];
    let (mut power, mut reached) = (Dyadic::power_of_two(0), 0);
    for &(k, _) in window {
        (power, reached) = (power.mul_power_to(centre, k - reached, bits, budget)?, k);
        let product = integer::mul(&power.mantissa, &p.dense.coefficients()[k], budget)?;
        sums[k - lowest] = Dyadic { mantissa: product, exponent: power.exponent }.in_units(unit);
    }
    for i in 0..=order {
        for k in (i..spread).rev() {
            budget.spend(integer::linear_cost(longest))?;
            let (lower, upper) = sums.split_at_mut(k + 1);
            lower[k] += &upper[0];
        }
    }
    Ok(sums[..=order].iter().map(|sum| Scaled::from(sum).shifted(unit)).collect())
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::Signed;

    use super::*;
    use crate::poly::dense::Dense;
    use crate::testing::{exact, exact_dyadic, exact_value, seeded};

    /// The model's scale is unknown, so it is fixed at the largest of five samples, which doubles the error allowed.
    #[test]
    fn a_model_is_within_its_remainder_of_the_polynomial() {
        let (budget, mut made) = (Budget::unlimited(), 0);
        seeded(150, |random| {
            let (degree, order) = (1 + random.below(70), random.below(14));
            let mut dense = random.dense(degree, 30);
            for _ in 0..order {
                dense = dense.mul(&Dense::new(vec![(-9).into(), 10.into()]), &budget).unwrap();
            }
            let centre = Dyadic::new((random.between(200, 300) * [1, 1, -1][random.below(3)]).into(), -8);
            let radius = Dyadic::power_of_two(random.between(-12, -2));
            let (p, precision) = (Prepared::new(dense, &budget).unwrap(), [DOUBLES, 128][random.below(2)]);
            let (near, far) = (&centre.abs() - &radius, &centre.abs() + &radius);
            let sizes = Sizes::new(&p, &near, &far, &budget).unwrap();
            let Attempt::Made(model) = attempt(&p, &sizes, &centre, &radius, precision, &budget).unwrap() else {
                return;
            };
            made += 1;
            let lowest = p.terms[sizes.window(precision + 2 * bit_length(p.dense.degree() + 1)).0].0;
            let samples = [-1.0, -0.5, 0.0, 0.5, 1.0].map(|t| {
                let stretch = exact(1.0) + exact(t) * exact_dyadic(&radius) / exact_dyadic(&centre.abs());
                let truth = exact_value(&p.dense, &(exact_dyadic(&centre) * &stretch)) / stretch.pow(lowest as i32);
                (truth, model.taylor.iter().rev().fold(exact(0.0), |sum, &a| sum * exact(t) + exact(a)))
            });
            let (truth, value) = samples.iter().max_by_key(|(truth, _)| truth.abs()).unwrap();
            let scale: BigRational = value / truth;
            let rounding: f64 =
                model.taylor.iter().zip(1..).map(|(a, i)| a.abs() * f64::from(8 * i) * UNIT_ROUNDOFF).sum();
            assert!(scale.is_positive());
            assert!(
                samples
                    .iter()
                    .all(|(truth, value)| (truth * &scale - value).abs() <= exact(2.0 * (model.remainder + rounding)))
            );
        });
        assert!(made > 75 || std::env::var_os("ZEROSET_SEED").is_some(), "only {made} models were made");
    }
}
