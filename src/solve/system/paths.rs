//! Guesses at all complex zeros of a square system `F`, by following the zeros of `H = sγG + (1 − s)F` from `s = 1` to
//! 0, where `Gᵢ = xᵢ^dᵢ − 1` has the same degrees. Each path is one lane of a vector. Nothing here is a proof.

use std::f64::consts::TAU;

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask, f64x8};
use num_complex::Complex64;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::lanes::on_path;
use crate::number::power_of_two;
use crate::solve::cells::equations::Equations;

const LANES: usize = 8;
/// A path that needs more steps, or a shorter one relative to `s`, leads to infinity or to a multiple zero.
const MOST_STEPS: usize = 400;
const SHORTEST: f64 = power_of_two(-20);
/// The same for one that has not ended at this `s`.
const LAST: f64 = power_of_two(-50);
/// A correction below this part of the point is taken for noise.
const NOISE: f64 = power_of_two(-36);
/// No point counts as smaller than this.
pub(super) const LEAST_SIZE: f64 = power_of_two(-20);

/// One complex number for each path.
#[derive(Clone, Copy)]
struct Lanes<S: Simd> {
    re: f64x8<S>,
    im: f64x8<S>,
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    fn splat(simd: S, z: Complex64) -> Self {
        Self { re: f64x8::splat(simd, z.re), im: f64x8::splat(simd, z.im) }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }

    #[inline(always)]
    fn scaled(self, factor: f64x8<S>) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    #[inline(always)]
    fn norm(self) -> f64x8<S> {
        self.re.abs() + self.im.abs()
    }

    #[inline(always)]
    fn or(self, other: Self, is_own: <f64x8<S> as SimdBase<S>>::Mask) -> Self {
        Self { re: is_own.select(self.re, other.re), im: is_own.select(self.im, other.im) }
    }
}

/// `e^(iτ·turns)` for at most one turn, by its series, which gives the same bits everywhere.
fn on_circle(turns: f64) -> Complex64 {
    let z = Complex64::new(0.0, TAU * turns);
    (1..40).rev().fold(1.0.into(), |sum: Complex64, k| sum * z / f64::from(k) + 1.0)
}

/// The system as straight lists of operations.
pub(super) struct Homotopy<'a> {
    equations: &'a Equations,
    degrees: &'a [usize],
    /// A monomial is an earlier one times a variable.
    products: Vec<[usize; 3]>,
    /// A place in the matrix takes a multiple of a monomial. A row is the gradient, the value, and the slope in `s`.
    terms: Vec<(usize, usize, f64)>,
}

impl<'a> Homotopy<'a> {
    /// For equations whose support has all divisors, and their total degrees. Its memory stays charged.
    pub fn new(equations: &'a Equations, degrees: &'a [usize], budget: &Budget) -> Result<Self> {
        let (n, support) = (degrees.len(), &equations.support);
        let mut divisors = vec![Vec::new(); support.monomials.len()];
        for (v, edges) in support.edges.iter().enumerate() {
            budget.spend(30 * edges.len())?;
            budget.keep(96 * edges.len())?;
            edges.iter().for_each(|edge| divisors[edge.upper as usize].push((v, edge)));
        }
        let product = |k: usize| divisors[k].first().map(|&(v, edge)| [k, edge.lower as usize, v]);
        let mut products = Vec::from_iter((0..divisors.len()).filter_map(product));
        products.sort_by_cached_key(|&[k, ..]| support.monomials[k].iter().map(|&(_, e)| e).sum::<u32>());
        let mut terms = Vec::new();
        for (row, start) in equations.rows.iter().zip((0..).step_by(n + 2)) {
            let size = row.iter().fold(0.0, |size, (_, a)| a.mid.head.abs().max(size));
            for &(k, a) in row {
                let (a, divisors) = (a.mid.head / size, &divisors[k as usize]);
                budget.spend(10 + 10 * divisors.len())?;
                budget.keep(48 + 48 * divisors.len())?;
                terms.push((start + n, k as usize, a));
                terms.extend(
                    divisors.iter().map(|(v, edge)| (start + v, edge.lower as usize, a * f64::from(edge.exponent))),
                );
            }
        }
        Ok(Self { equations, degrees, products, terms })
    }

    /// The ends of the paths, up to the first that is lost. The argument of `γ` is in turns. Steps are so long that
    /// Newton's second correction is about `contraction` times the first.
    pub fn ends(&self, gamma: f64, contraction: f64, budget: &Budget) -> Result<Vec<Vec<Complex64>>> {
        let n = self.degrees.len();
        let _memory = budget.charge_each(n * (n + 7) + self.products.len(), 2 * LANES * size_of::<f64>())?;
        on_path!(self.equations.level, simd => self.follow(simd, on_circle(gamma), contraction, budget))
    }

    /// Fills the matrix with `H` and its derivatives.
    #[inline(always)]
    fn evaluate<S: Simd>(
        &self,
        x: &[Lanes<S>],
        s: f64x8<S>,
        gamma: Lanes<S>,
        monomials: &mut [Lanes<S>],
        matrix: &mut [Lanes<S>],
    ) {
        let (n, simd) = (x.len(), s.simd);
        for &[upper, lower, v] in &self.products {
            monomials[upper] = monomials[lower].times(x[v]);
        }
        matrix.fill(Lanes::splat(simd, 0.0.into()));
        for &(place, k, a) in &self.terms {
            matrix[place] = matrix[place].plus(monomials[k].scaled(f64x8::splat(simd, a)));
        }
        for (i, row) in matrix.chunks_exact_mut(n + 2).enumerate() {
            let mut power = gamma;
            for _ in 1..self.degrees[i] {
                power = power.times(x[i]);
            }
            let start = power.times(x[i]).minus(gamma);
            row[n + 1] = start.minus(row[n]);
            for entry in &mut row[..=n] {
                *entry = entry.scaled(-s + 1.0);
            }
            row[i] = row[i].plus(power.scaled(s * self.degrees[i] as f64));
            row[n] = row[n].plus(start.scaled(s));
        }
    }

    /// Each step extrapolates the cubic that has the last two points and tangents, and corrects twice. A lane whose
    /// path has ended takes the next.
    #[inline(always)]
    fn follow<S: Simd>(
        &self,
        simd: S,
        gamma: Complex64,
        contraction: f64,
        budget: &Budget,
    ) -> Result<Vec<Vec<Complex64>>> {
        let (n, count) = (self.degrees.len(), self.degrees.iter().product::<usize>());
        let (zero, one, gamma) = (f64x8::splat(simd, 0.0), Lanes::splat(simd, 1.0.into()), Lanes::splat(simd, gamma));
        let (mut monomials, mut matrix) = (vec![one; self.products.len() + 1], vec![one; n * (n + 2)]);
        // For each variable: the point and its derivative by `−s`, and the same one step earlier.
        let (mut known, mut x) = (vec![[one; 4]; n], vec![one; n]);
        let (mut s, mut step, mut last_step) = (zero, zero, zero);
        let (mut ends, mut started, mut steps) = (Vec::with_capacity(count), 0, [None; LANES]);
        while ends.len() < count {
            for (lane, steps) in steps.iter_mut().enumerate().filter(|(_, steps)| steps.is_none()).take(count - started)
            {
                let mut digits = started;
                for (known, &degree) in known.iter_mut().zip(self.degrees) {
                    let z = on_circle((digits % degree) as f64 / degree as f64);
                    (known[0].re[lane], known[0].im[lane], digits) = (z.re, z.im, digits / degree);
                }
                (s[lane], step[lane], last_step[lane], *steps, started) = (1.0, 0.0, 0.0, Some(0), started + 1);
            }
            // A step of zero finds the first tangent, or polishes the end.
            let (is_moving, next) = (step.simd_gt(0.0), s - step);
            let ratio = last_step.simd_gt(0.0).select(step / last_step, zero);
            let mut distance = zero;
            for (x, &[here, tangent, before, earlier]) in x.iter_mut().zip(&known) {
                let gap = before.minus(here).plus(tangent.scaled(last_step));
                let cubic = gap.plus(gap).plus(earlier.minus(tangent).scaled(last_step));
                let bend = gap.plus(cubic.scaled(ratio + 1.0)).scaled(ratio * ratio);
                *x = here.plus(tangent.scaled(step)).plus(bend).or(here, is_moving);
                distance += tangent.norm() * step;
            }
            let (mut corrections, mut size) = ([zero; 2], zero);
            for correction in &mut corrections {
                budget.spend(100 + 2 * (self.terms.len() + self.products.len()))?;
                self.evaluate(&x, next, gamma, &mut monomials, &mut matrix);
                solve(&mut matrix, n, budget)?;
                size = zero + LEAST_SIZE;
                for (x, row) in x.iter_mut().zip(matrix.chunks_exact(n + 2)) {
                    *x = x.minus(row[n]);
                    (*correction, size) = (*correction + row[n].norm(), size + x.norm());
                }
            }
            let (first, second) = (corrections[0] + size * power_of_two(-200), corrections[1]);
            let is_still = second.simd_lt(size * NOISE);
            // After a wild first correction, a smaller second one means nothing.
            let is_near = !is_moving | first.simd_lt(distance);
            let is_good = is_still | is_near & second.simd_lt(first * (4.0 * contraction));
            for ((known, x), row) in known.iter_mut().zip(&x).zip(matrix.chunks_exact(n + 2)) {
                let [here, tangent, before, earlier] = *known;
                *known = [
                    x.or(here, is_good),
                    row[n + 1].or(tangent, is_good),
                    here.or(before, is_good),
                    tangent.or(earlier, is_good),
                ];
            }
            // The error of the cubic is of the fourth order.
            let growth = is_still.select(zero + 2.0, (first * contraction / second).sqrt().sqrt().min(2.0));
            (s, last_step) = (is_good.select(next, s), is_good.select(step, last_step));
            step = is_moving.select(step * is_good.select(growth, zero + 0.5), zero + contraction).min(s);
            let has_ended = (is_still & s.simd_eq(0.0)).to_bitmask();
            let is_lost = (s.simd_gt(0.0) & (step.simd_lt(s * SHORTEST) | s.simd_lt(LAST))).to_bitmask();
            for (lane, steps) in steps.iter_mut().enumerate() {
                match *steps {
                    Some(_) if has_ended >> lane & 1 == 1 => {
                        ends.push(Vec::from_iter(x.iter().map(|x| Complex64::new(x.re[lane], x.im[lane]))));
                        *steps = None;
                    }
                    Some(taken) if taken == MOST_STEPS || is_lost >> lane & 1 == 1 => return Ok(ends),
                    taken => *steps = taken.map(|taken| taken + 1),
                }
            }
        }
        Ok(ends)
    }
}

/// Gauss's elimination, with each lane's own pivots. The last two columns become the solutions.
#[inline(always)]
fn solve<S: Simd>(matrix: &mut [Lanes<S>], n: usize, budget: &Budget) -> Result<()> {
    for k in 0..n {
        budget.spend(3 * (n - k) * (n + 2 - k))?;
        let (pivot, below) = matrix[k * (n + 2)..].split_at_mut(n + 2);
        let pivot = &mut pivot[k..];
        for row in below.chunks_exact_mut(n + 2) {
            let is_better = row[k].norm().simd_gt(pivot[0].norm() * 16.0);
            if is_better.any_true() {
                for (a, b) in pivot.iter_mut().zip(&mut row[k..]) {
                    (*a, *b) = (b.or(*a, is_better), a.or(*b, is_better));
                }
            }
        }
        let Lanes { re, im } = pivot[0];
        let inverse = Lanes { re, im: -im }.scaled(f64x8::splat(re.simd, 1.0) / (re * re + im * im));
        for entry in &mut pivot[1..] {
            *entry = entry.times(inverse);
        }
        for row in below.chunks_exact_mut(n + 2) {
            let factor = row[k];
            for (entry, above) in row[k + 1..].iter_mut().zip(&pivot[1..]) {
                *entry = entry.minus(factor.times(*above));
            }
        }
    }
    for k in (1..n).rev() {
        budget.spend(6 * k)?;
        let solved = [matrix[k * (n + 2) + n], matrix[k * (n + 2) + n + 1]];
        for row in matrix.chunks_exact_mut(n + 2).take(k) {
            (row[n], row[n + 1]) = (row[n].minus(row[k].times(solved[0])), row[n + 1].minus(row[k].times(solved[1])));
        }
    }
    Ok(())
}
