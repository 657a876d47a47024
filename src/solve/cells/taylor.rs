//! Taylor expansions about a cell's centre, for systems whose Bernstein tensor would be mostly redundant: those of low
//! total degree in many variables, and sparse ones. Each equation is one lane of a vector.
//!
//! A state has a block for each eight equations: the coefficients `cₐ` in variables from -1 to 1, a row of zeros, an
//! `error` that bounds the distance between that polynomial and the equation on the whole cell, and a `size` of about
//! `Σ |cₐ|`, at least.

use fearless_simd::{Simd, SimdBase, SimdMask, f64x8};

use super::envelope::Envelopes;
use super::equations::{Equations, Expansion};
use super::form::{Form, LANES, Row, Verdict, get, total};
use super::precondition::{Fit, Preconditioner};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::TINY;
use crate::number::interval::Interval;
use crate::number::lanes::on_path;
use crate::number::{UNIT_ROUNDOFF, power_of_two};

/// The equations are combined at least once in a number of steps: that of the variables over this.
const MANY_VARIABLES: usize = 6;

pub(super) struct Taylor<'a> {
    equations: &'a Equations,
    /// The number of monomials.
    end: usize,
    envelopes: Envelopes,
    /// For each monomial, the square of half its range.
    variances: Vec<f64>,
    squares: Vec<usize>,
    fit: Fit,
    preconditioner: Preconditioner,
    /// A state of combined equations.
    combined: Vec<Row>,
    sizes: Vec<Row>,
    /// The steps since the equations were last combined.
    rested: usize,
    budget: &'a Budget<'a>,
}

/// Sets the block `b` of combinations, from a matrix with a column of whole vectors for each equation. Returns false if
/// the matrix is so large that squares could overflow, or has a NaN.
///
/// Each combined coefficient is a sum of `m` products, so the combination errs by less than `(m + 1)u·Σ |y|·size`
/// beyond the errors that it inherits. The factors of 2 cover the rounding of that bound.
#[inline(always)]
fn combine<S: Simd>(
    simd: S,
    rows: &[Row],
    matrix: &[Row],
    b: usize,
    combined: &mut [Row],
    budget: &Budget,
) -> Result<bool> {
    let (end, blocks) = (combined.len() - 3, rows.len() / combined.len());
    let (m, zero) = (matrix.len() / blocks, f64x8::splat(simd, 0.0));
    let (rounding, mut error) = ((2 * m + 2) as f64 * UNIT_ROUNDOFF, f64x8::splat(simd, TINY));
    for (first, source) in (0..m).step_by(LANES).zip(rows.chunks_exact(end + 3)) {
        budget.spend(3 * end)?;
        let mut weights = [zero; LANES];
        for (lane, weights) in weights.iter_mut().enumerate().take(m - first) {
            *weights = get(simd, &matrix[(first + lane) * blocks + b]);
            error += weights.abs() * (source[end + 1][lane] + rounding * source[end + 2][lane]);
        }
        for (sum, row) in combined[..end].iter_mut().zip(source) {
            let mut total = weights[0] * row[0] + weights[1] * row[1] + (weights[2] * row[2] + weights[3] * row[3]);
            if m - first > 4 {
                total += weights[4] * row[4] + weights[5] * row[5] + (weights[6] * row[6] + weights[7] * row[7]);
            }
            *sum = if first == 0 { total } else { total + get(simd, sum) }.to_array();
        }
    }
    combined[end + 1] = (error * (1.0 + rounding)).to_array();
    Ok(error.simd_lt(power_of_two(400)).all_true())
}

impl<'a> Taylor<'a> {
    pub fn new(equations: &'a Equations, budget: &'a Budget<'a>) -> Result<Self> {
        let (n, m, monomials) = (equations.variables(), equations.rows.len(), &equations.support.monomials);
        let (end, blocks) = (monomials.len(), m.div_ceil(LANES));
        budget.keep(((end + 3) * (blocks + 1) + 4 * n).saturating_mul(size_of::<Row>()))?;
        let is_square = |k: &usize| monomials[*k].iter().all(|(_, e)| e % 2 == 0);
        Ok(Self {
            equations,
            end,
            envelopes: Envelopes::new(&equations.support),
            variances: (0..end).map(|k| if is_square(&k) { 0.25 } else { 1.0 }).collect(),
            squares: (1..end).filter(is_square).collect(),
            fit: Fit::new(n, m, budget)?,
            preconditioner: Preconditioner::new(n, m, budget)?,
            combined: vec![Row::default(); (end + 3) * blocks],
            sizes: vec![Row::default(); blocks],
            rested: 0,
            budget,
        })
    }

    /// A square runs from 0 to 1, so half of it belongs to the constant.
    #[inline(always)]
    fn prepare_fit<S: Simd>(&mut self, simd: S, rows: &[Row]) -> Result<()> {
        let (end, m, n) = (self.end, self.equations.rows.len(), self.equations.variables());
        for (b, block) in rows.chunks_exact(end + 3).enumerate() {
            for (first, source) in (0..m).step_by(LANES).zip(rows.chunks_exact(end + 3)) {
                self.budget.spend(3 * end)?;
                let mut sums = [f64x8::splat(simd, 0.0); LANES];
                for k in 1..end {
                    let own = get(simd, &block[k]) * self.variances[k];
                    for (sum, &other) in sums.iter_mut().zip(&source[k]) {
                        *sum += own * other;
                    }
                }
                for (lane, sum) in sums.into_iter().enumerate().take(m - first) {
                    self.fit.set_gram(first + lane, b, sum);
                }
            }
            for (v, slope) in self.envelopes.slopes().enumerate() {
                self.fit.set_target(v, b, block[slope]);
            }
            if self.fit.combinations > n {
                let mut middle = get(simd, &block[0]);
                for &k in &self.squares {
                    middle += get(simd, &block[k]) * 0.5;
                }
                self.fit.set_target(n, b, middle.to_array());
            }
        }
        Ok(())
    }

    /// By the equations, then by the fit; and where that is ill-conditioned, by the inverse Jacobian, which squares no
    /// condition number.
    #[inline(always)]
    fn narrow_on<S: Simd>(&mut self, simd: S, state: &mut [f64], keep: &mut [Interval]) -> Result<Verdict> {
        let (rows, end, mut signals) = (state.as_chunks_mut::<LANES>().0, self.end, 0);
        self.envelopes.reset();
        for (block, size) in rows.chunks_exact_mut(end + 3).zip(&mut self.sizes) {
            self.budget.spend(2 * end)?;
            let Some(count) = self.envelopes.narrow(simd, block) else { return Ok(Verdict::Empty) };
            (*size, signals) = (block[end + 2], signals + count);
        }
        // With many variables the combinations cost far more than all else, and gain little until the cell is small.
        self.rested += 1;
        if self.rested < keep.len() / MANY_VARIABLES && !self.envelopes.are_nearly_linear(simd, rows) {
            self.combined.copy_from_slice(rows);
            return Ok(if self.envelopes.cut(simd, keep) { Verdict::Open } else { Verdict::Empty });
        }
        self.rested = 0;
        self.prepare_fit(simd, rows)?;
        let is_enough = self.fit.solve(simd, self.budget)? && signals >= keep.len();
        for is_fit in [true, false].into_iter().take(if is_enough { 1 } else { 2 }) {
            if !is_fit {
                for (v, slope) in self.envelopes.slopes().enumerate() {
                    let column = self.preconditioner.slopes(v).as_chunks_mut().0;
                    column.iter_mut().zip(rows.chunks_exact(end + 3)).for_each(|(part, block)| *part = block[slope]);
                }
                self.preconditioner.invert(simd, &self.sizes, self.budget)?;
            }
            let matrix = if is_fit { self.fit.matrix() } else { self.preconditioner.matrix() };
            signals = 0;
            for (b, block) in self.combined.chunks_exact_mut(end + 3).enumerate() {
                if combine(simd, rows, matrix, b, block, self.budget)? {
                    let Some(count) = self.envelopes.narrow(simd, block) else { return Ok(Verdict::Empty) };
                    signals += count;
                } else {
                    block.fill(Row::default());
                }
            }
        }
        Ok(match self.envelopes.cut(simd, keep) {
            false => Verdict::Empty,
            true if signals < keep.len() => Verdict::Drowned,
            true => Verdict::Open,
        })
    }
}

impl Form for Taylor<'_> {
    fn state_length(&self) -> usize {
        self.combined.len() * LANES
    }

    fn cost(&self) -> usize {
        let (n, blocks) = (self.equations.variables(), self.sizes.len());
        let (m, plain) = (self.equations.rows.len(), 2 * self.equations.support.shift_work + 4 * self.end + 20 * n);
        200 + 20 * n + blocks * (plain + if self.rested == 0 { 12 * self.end * blocks + 2 * m * (n + m) } else { 0 })
    }

    fn load(&mut self, state: &mut [f64], expansion: &Expansion) -> Result<()> {
        state.fill(0.0);
        let (end, up) = (self.end, 1.0 + 2.0 * self.end as f64 * UNIT_ROUNDOFF);
        for (block, equations) in
            state.as_chunks_mut::<LANES>().0.chunks_exact_mut(end + 3).zip(expansion.chunks(LANES))
        {
            for (lane, coefficients) in equations.iter().enumerate() {
                self.budget.spend(3 * end)?;
                block.iter_mut().zip(coefficients).for_each(|(row, (a, _))| row[lane] = *a);
                block[end + 1][lane] = coefficients.iter().map(|(_, error)| error).sum::<f64>() * up;
                block[end + 2][lane] = coefficients.iter().map(|(a, _)| a.abs()).sum();
            }
        }
        Ok(())
    }

    /// With `t = centre + radius·s` and `|centre| + radius ≤ 1`, the sum `Σ |cₐ|` does not grow. In degree `d`, each
    /// path from an old coefficient to a new one meets at most `4d + 1` roundings. The new variable is within `20u` of
    /// the true one, which moves a value by less than `21du·size`.
    fn restrict(&mut self, state: &mut [f64], axis: usize, part: Interval) -> Result<()> {
        let (support, end) = (&*self.equations.support, self.end);
        let (centre, radius) = (part.lo + part.hi - 1.0, part.hi - part.lo);
        let rounding = 32.0 * support.degrees[axis] as f64 * UNIT_ROUNDOFF;
        on_path!(self.equations.level, simd => {
            for block in state.as_chunks_mut::<LANES>().0.chunks_exact_mut(end + 3) {
                for pass in support.passes(axis) {
                    self.budget.spend(pass.len())?;
                    for edge in pass {
                        let (lower, upper) = (edge.lower as usize, edge.upper as usize);
                        block[lower] = (get(simd, &block[lower]) + get(simd, &block[upper]) * centre).to_array();
                    }
                }
                let (mut power, mut exponent) = (1.0, 0);
                for edge in support.edges[axis].iter().rev() {
                    if edge.exponent > exponent {
                        (power, exponent) = (power * radius, edge.exponent);
                    }
                    block[edge.upper as usize] = (get(simd, &block[edge.upper as usize]) * power).to_array();
                }
                let error = get(simd, &block[end + 1]) + get(simd, &block[end + 2]) * rounding + TINY;
                block[end + 1] = (error * (1.0 + 4.0 * UNIT_ROUNDOFF)).to_array();
            }
            Ok(())
        })
    }

    fn narrow(&mut self, state: &mut [f64], _: &[Interval], keep: &mut [Interval]) -> Result<Verdict> {
        on_path!(self.equations.level, simd => self.narrow_on(simd, state, keep))
    }

    /// Mostly by the combined equations and their terms of higher degree, which are what blurs the envelopes. A
    /// combination may leave an equation out, so those count too.
    fn scores(&mut self, state: &[f64], scores: &mut [f64]) {
        let (end, edges) = (self.end, &self.equations.support.edges);
        scores.fill(0.0);
        on_path!(self.equations.level, simd => {
            for (block, plain) in self.combined.chunks_exact(end + 3).zip(state.as_chunks().0.chunks_exact(end + 3)) {
                let scale = f64x8::splat(simd, 1.0) / (get(simd, &block[end + 2]) + TINY);
                let plain_scale = f64x8::splat(simd, 0.125) / (get(simd, &plain[end + 2]) + TINY);
                for (score, edges) in scores.iter_mut().zip(edges) {
                    let mut sum = f64x8::splat(simd, 0.0);
                    for edge in edges {
                        let weight = if edge.lower == 0 { 0.1 } else { f64::from(edge.exponent) };
                        let (own, plain) = (get(simd, &block[edge.upper as usize]), get(simd, &plain[edge.upper as usize]));
                        sum += (own.abs() * scale + plain.abs() * plain_scale) * weight;
                    }
                    *score += total(sum);
                }
            }
        })
    }
}
