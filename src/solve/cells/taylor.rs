//! Taylor expansions about a cell's centre, for systems whose Bernstein tensor would be mostly redundant: those of low
//! total degree in many variables, and sparse ones. Each equation is one lane of a vector.
//!
//! A state has, for each equation, the coefficients `cₐ` in variables from -1 to 1, an `error` that bounds the distance
//! between that polynomial and the equation on the whole cell, and a `size` of about `Σ |cₐ|`, at least.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask, f64x8};

use super::equations::{Equations, Expansion};
use super::form::{Form, LANES, MARGIN, SIGNAL, Verdict};
use super::precondition::Preconditioner;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::TINY;
use crate::number::interval::Interval;
use crate::number::lanes::on_path;
use crate::number::{UNIT_ROUNDOFF, power_of_two};

/// One coefficient of eight equations.
type Row = [f64; LANES];

/// The monomials by their part in the envelopes.
struct Roles {
    /// For each variable, the indices of its first and second power, or that of a row of zeros.
    own: Vec<[usize; 2]>,
    /// The others that are squares, and so never negative.
    even: Vec<usize>,
    odd: Vec<usize>,
    /// The index of the zeros, which the errors and then the sizes follow.
    end: usize,
}

pub(super) struct Taylor<'a> {
    equations: &'a Equations,
    roles: Roles,
    preconditioner: Preconditioner,
    combined: Vec<Row>,
    sizes: Vec<f64>,
    ranges: Vec<[Row; 2]>,
    budget: &'a Budget<'a>,
}

#[inline(always)]
fn get<S: Simd>(simd: S, row: &Row) -> f64x8<S> {
    f64x8::load_array_ref(simd, row)
}

/// The least `s > 0` with `q·s² + b·s + v = 0`, from below, for `v > 0`; anything if there is none.
///
/// It is `2v / (√(b² − 4qv) − b)`. The radicand is raised by `32u` of its terms' sizes, which is more than its own
/// rounding and that of the root. The last factor covers the difference and the quotient.
#[inline(always)]
fn first_root<S: Simd>(q: f64x8<S>, b: f64x8<S>, v: f64x8<S>) -> f64x8<S> {
    let (square, product) = (b * b, q * v * 4.0);
    let radicand = square - product + ((square + product.abs()) * (32.0 * UNIT_ROUNDOFF) + TINY);
    v * (2.0 - 16.0 * UNIT_ROUNDOFF) / (radicand.max(0.0).sqrt() - b).max(TINY)
}

impl Roles {
    /// Narrows by eight equations, and sets their sizes. Gives how many have a signal, or `None` for an empty cell.
    ///
    /// The envelopes along an axis are its own linear and square terms, plus the range of all others. Each sum here has
    /// at most `end + 8` roundings of at most `u·size`, and the slope at an end has one more over a length of 2.
    #[inline(always)]
    fn narrow<S: Simd>(
        &self,
        simd: S,
        block: &mut [Row],
        ranges: &mut [[Row; 2]],
        keep: &mut [Interval],
    ) -> Option<u32> {
        let zero = f64x8::splat(simd, 0.0);
        let (mut spread, mut above, mut below) = (zero, zero, zero);
        for &k in &self.odd {
            spread += get(simd, &block[k]).abs();
        }
        for &k in &self.even {
            (above, below) = (above + get(simd, &block[k]).max(zero), below + get(simd, &block[k]).min(zero));
        }
        let constant = get(simd, &block[0]);
        let mut size = constant.abs() + spread + (above - below);
        let (mut lo, mut hi) = (constant + below - spread, constant + above + spread);
        for (&[first, second], range) in self.own.iter().zip(&mut *ranges) {
            let (a, q) = (get(simd, &block[first]).abs(), get(simd, &block[second]));
            // Where the vertex is inside, `a < 2|q|`, and the raised divisor only matters far below the error.
            let vertex = a * (a / (q.abs() * 4.0).max(a + TINY));
            let least = (q * 2.0).simd_gt(a).select(-vertex, q - a);
            let most = (q * -2.0).simd_gt(a).select(vertex, q + a);
            *range = [least.to_array(), most.to_array()];
            (lo, hi, size) = (lo + least, hi + most, size + (a + q.abs()));
        }
        block[self.end + 2] = size.to_array();
        let error = get(simd, &block[self.end + 1]) + size * ((2 * self.end + 32) as f64 * UNIT_ROUNDOFF) + TINY;
        if (lo.simd_gt(error) | (-hi).simd_gt(error)).any_true() {
            return None;
        }
        let (lo, hi) = (lo - error * MARGIN, hi + error * MARGIN);
        for ((&[first, second], range), keep) in self.own.iter().zip(&*ranges).zip(keep) {
            let (a, q) = (get(simd, &block[first]), get(simd, &block[second]));
            let (lower, upper) = (lo - get(simd, &range[0]), hi - get(simd, &range[1]));
            let mut cuts = [0.0; 2];
            for (cut, a) in cuts.iter_mut().zip([a, -a]) {
                let (over, under) = (lower + (q - a), -(upper + (q - a)));
                let (gap, sign) = (over.max(under), over.simd_gt(under).select(zero + 1.0, zero - 1.0));
                if gap.simd_gt(zero).any_true() {
                    let root = first_root(q * sign, (a - q * 2.0) * sign, gap);
                    *cut = gap.simd_gt(zero).select(root, zero).reduce_max() / 2.0;
                }
            }
            *keep = keep.meet(Interval::new(cuts[0], (1.0 - cuts[1]).next_up()));
            if keep.lo > keep.hi {
                return None;
            }
        }
        Some(size.simd_gt(error * SIGNAL).to_bitmask().count_ones())
    }
}

impl<'a> Taylor<'a> {
    pub fn new(equations: &'a Equations, budget: &'a Budget<'a>) -> Result<Self> {
        let (n, m, end) = (equations.variables(), equations.rows.len(), equations.support.monomials.len());
        let mut roles = Roles { own: vec![[end; 2]; n], even: Vec::new(), odd: Vec::new(), end };
        for (k, monomial) in equations.support.monomials.iter().enumerate().skip(1) {
            match monomial[..] {
                [(v, e @ ..=2)] => roles.own[v as usize][e as usize - 1] = k,
                _ if monomial.iter().all(|(_, e)| e % 2 == 0) => roles.even.push(k),
                _ => roles.odd.push(k),
            }
        }
        let (preconditioner, length) = (Preconditioner::new(n, m, budget)?, (end + 3) * m.div_ceil(LANES));
        budget.keep(length * size_of::<Row>())?;
        let (combined, ranges) = (vec![Row::default(); length], vec![Default::default(); n]);
        Ok(Self {
            equations,
            roles,
            preconditioner,
            combined,
            sizes: vec![0.0; m.next_multiple_of(LANES)],
            ranges,
            budget,
        })
    }

    fn blocks<'s>(&self, state: &'s mut [f64]) -> std::slice::ChunksExactMut<'s, Row> {
        state.as_chunks_mut().0.chunks_exact_mut(self.roles.end + 3)
    }

    /// Each combined coefficient is a sum of `m` products, so the combination errs by less than `(m + 1)u·Σ |y|·size`
    /// beyond the errors that it inherits. The factors of 2 cover the rounding of that bound.
    #[inline(always)]
    fn narrow_on<S: Simd>(&mut self, simd: S, state: &mut [f64], keep: &mut [Interval]) -> Result<Verdict> {
        let (m, end, mut signals) = (self.equations.rows.len(), self.roles.end, 0);
        for (b, block) in self.blocks(state).enumerate() {
            self.budget.spend(2 * end)?;
            if self.roles.narrow(simd, block, &mut self.ranges, keep).is_none() {
                return Ok(Verdict::Empty);
            }
            self.sizes[b * LANES..][..LANES].copy_from_slice(&block[end + 2]);
            for (v, own) in self.roles.own.iter().enumerate() {
                self.preconditioner.slopes(v)[b * LANES..][..LANES].copy_from_slice(&block[own[0]]);
            }
        }
        self.preconditioner.eliminate(simd, &self.sizes, self.budget)?;
        let (rows, rounding) = (state.as_chunks::<LANES>().0, (2 * m + 2) as f64 * UNIT_ROUNDOFF);
        for (b, combined) in self.combined.chunks_exact_mut(end + 3).enumerate() {
            let mut error = f64x8::splat(simd, TINY);
            combined[..end].fill(Row::default());
            for j in 0..m {
                self.budget.spend(end / 2)?;
                let weights = f64x8::from_slice(simd, &self.preconditioner.weights(j)[b * LANES..][..LANES]);
                let (source, lane) = (&rows[j / LANES * (end + 3)..][..end + 3], j % LANES);
                for (sum, row) in combined[..end].iter_mut().zip(source) {
                    *sum = (get(simd, sum) + weights * row[lane]).to_array();
                }
                error += weights.abs() * (source[end + 1][lane] + rounding * source[end + 2][lane]);
            }
            // A matrix so large that squares could overflow, or one with a NaN, is of no use.
            if !error.simd_lt(power_of_two(400)).all_true() {
                combined.fill(Row::default());
                return Ok(Verdict::Open);
            }
            combined[end + 1] = (error * (1.0 + rounding)).to_array();
            match self.roles.narrow(simd, combined, &mut self.ranges, keep) {
                Some(count) => signals += count as usize,
                None => return Ok(Verdict::Empty),
            }
        }
        Ok(if signals < keep.len() { Verdict::Drowned } else { Verdict::Open })
    }
}

impl Form for Taylor<'_> {
    fn state_length(&self) -> usize {
        self.combined.len() * LANES
    }

    fn cost(&self) -> usize {
        let (m, support) = (self.equations.rows.len(), &self.equations.support);
        let elimination = self.equations.variables() * (self.equations.variables() + m);
        200 + m.div_ceil(LANES) * (support.shift_work() + support.monomials.len() * (m + 6) / 2 + 2 * elimination)
    }

    fn load(&mut self, state: &mut [f64], expansion: &Expansion) -> Result<()> {
        state.fill(0.0);
        let (end, up) = (self.roles.end, 1.0 + 2.0 * self.roles.end as f64 * UNIT_ROUNDOFF);
        for (block, equations) in self.blocks(state).zip(expansion.chunks(LANES)) {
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
        let (support, end) = (&*self.equations.support, self.roles.end);
        let (centre, radius) = (part.lo + part.hi - 1.0, part.hi - part.lo);
        let rounding = 32.0 * support.degrees[axis] as f64 * UNIT_ROUNDOFF;
        on_path!(self.equations.level, simd => {
            for block in self.blocks(state) {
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

    fn scores(&mut self, state: &[f64], scores: &mut [f64]) {
        let (end, edges) = (self.roles.end, &self.equations.support.edges);
        scores.fill(0.0);
        on_path!(self.equations.level, simd => {
            for block in state.as_chunks::<LANES>().0.chunks_exact(end + 3) {
                let scale = f64x8::splat(simd, 1.0) / (get(simd, &block[end + 2]) + TINY);
                for (score, edges) in scores.iter_mut().zip(edges) {
                    let mut sum = f64x8::splat(simd, 0.0);
                    for edge in edges {
                        sum += get(simd, &block[edge.upper as usize]).abs() * f64::from(edge.exponent);
                    }
                    *score += (sum * scale).to_array().iter().sum::<f64>();
                }
            }
        })
    }
}
