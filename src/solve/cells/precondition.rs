//! The matrix that makes a system's Jacobian diagonal. Any matrix keeps every zero, so nothing here needs a bound.

use fearless_simd::{Select, Simd, SimdBase, SimdMask, f64x8};

use super::form::{LANES, Row, get};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::power_of_two;

/// A pivot below this part of its equation's size is taken as zero.
const NEGLIGIBLE: f64 = power_of_two(-70);

pub(super) struct Preconditioner {
    /// The vectors in a column, which has one lane for each equation.
    blocks: usize,
    /// One column for each variable, then those of the matrix.
    columns: Vec<Row>,
    /// For each equation: the reciprocal of its size until it becomes a pivot, and its multiple of the pivot under way.
    free: Vec<Row>,
    factors: Vec<Row>,
    /// For each variable, the equation that was left with it alone.
    pub pivots: Vec<Option<usize>>,
}

#[inline(always)]
fn lane<S: Simd>(simd: S, block: usize, index: usize) -> <f64x8<S> as SimdBase<S>>::Mask {
    f64x8::from_fn(simd, |i| i as f64).simd_eq(index as f64 - (block * LANES) as f64)
}

impl Preconditioner {
    /// Its memory stays charged.
    pub fn new(variables: usize, equations: usize, budget: &Budget) -> Result<Self> {
        let blocks = equations.div_ceil(LANES);
        budget.keep((blocks * (variables + equations + 2)).saturating_mul(size_of::<Row>()))?;
        let [columns, free, factors] = [variables + equations, 1, 1].map(|count| vec![Row::default(); blocks * count]);
        Ok(Self { blocks, columns, free, factors, pivots: vec![None; variables] })
    }

    /// The derivatives by one variable: to be set before [`invert`](Self::invert). After it, a pivot's entry is that of
    /// the combined equation.
    #[inline(always)]
    pub fn slopes(&mut self, variable: usize) -> &mut [f64] {
        self.columns[variable * self.blocks..][..self.blocks].as_flattened_mut()
    }

    /// For each equation in turn, what each combination takes of it.
    #[inline(always)]
    pub fn matrix(&self) -> &[Row] {
        &self.columns[self.pivots.len() * self.blocks..]
    }

    #[inline(always)]
    pub fn weight(&self, combination: usize, equation: usize) -> f64 {
        self.matrix()[equation * self.blocks + combination / LANES][combination % LANES]
    }

    /// Makes the matrix by Gauss and Jordan's elimination, with pivots chosen relative to the equations' sizes. An
    /// equation that is no pivot loses its linear part, and is in no other's combination.
    #[inline(always)]
    pub fn invert<S: Simd>(&mut self, simd: S, sizes: &[Row], budget: &Budget) -> Result<()> {
        // The usual case is compiled apart, without its loops.
        if self.blocks == 1 {
            self.invert_in(simd, 1, sizes, budget)
        } else {
            self.invert_in(simd, self.blocks, sizes, budget)
        }
    }

    #[inline(always)]
    fn invert_in<S: Simd>(&mut self, simd: S, blocks: usize, sizes: &[Row], budget: &Budget) -> Result<()> {
        let (free, one, zero) = (&mut self.free[..blocks], f64x8::splat(simd, 1.0), f64x8::splat(simd, 0.0));
        for b in 0..blocks {
            free[b] = (one / get(simd, &sizes[b]).max(power_of_two(-600))).to_array();
            for (j, column) in self.columns[self.pivots.len() * blocks..].chunks_exact_mut(blocks).enumerate() {
                column[b] = lane(simd, b, j).select(one, zero).to_array();
            }
        }
        for (k, pivot) in self.pivots.iter_mut().enumerate() {
            budget.spend(self.columns.len())?;
            let (columns, mut best) = (&mut self.columns[k * blocks..], NEGLIGIBLE);
            *pivot = None;
            for b in 0..blocks {
                let merits = get(simd, &columns[b]).abs() * get(simd, &free[b]);
                let most = merits.reduce_max();
                let first = merits.simd_eq(most).to_bitmask().trailing_zeros() as usize;
                if most > best && first < LANES {
                    (*pivot, best) = (Some(b * LANES + first), most);
                }
            }
            if let Some(p) = *pivot {
                free[p / LANES] = lane(simd, p / LANES, p).select(zero, get(simd, &free[p / LANES])).to_array();
                eliminate(simd, columns, p, &mut self.factors[..blocks]);
            }
        }
        Ok(())
    }
}

/// Takes from each other equation the multiple of equation `p` that clears the first column, in the later columns.
/// Returns the pivot's reciprocal.
#[inline(always)]
fn eliminate<S: Simd>(simd: S, columns: &mut [Row], p: usize, factors: &mut [Row]) -> f64 {
    let (blocks, zero) = (factors.len(), f64x8::splat(simd, 0.0));
    let ((first, later), home, at) = (columns.split_at_mut(blocks), if blocks == 1 { 0 } else { p / LANES }, p % LANES);
    let scale = 1.0 / first[home][at];
    for b in 0..blocks {
        factors[b] = lane(simd, b, p).select(zero, get(simd, &first[b]) * scale).to_array();
    }
    for column in later.chunks_exact_mut(blocks) {
        let entry = column[home][at];
        for b in 0..blocks {
            column[b] = (get(simd, &column[b]) - get(simd, &factors[b]) * entry).to_array();
        }
    }
    scale
}

/// The combinations that are best in the sense of least squares (after Mourrain and Pavone's global preconditioner).
///
/// Write the equations as `c + Σ cₐ·φₐ` with `|φₐ| ≤ 1`, and let `G = Σ cₐcₐᵀ`. Of all combinations with a given slope
/// in one variable, `G⁻¹` times those slopes has the least other terms; and `G⁻¹c` has the least beside its constant.
/// On a small cell the former are the rows of the inverse Jacobian. On a large one, they exclude far more.
pub(super) struct Fit {
    blocks: usize,
    /// Those of `G`, then one for each combination.
    columns: Vec<Row>,
    diagonal: Vec<Row>,
    factors: Vec<Row>,
    scales: Vec<f64>,
    matrix: Vec<Row>,
    /// One for each variable, and one for the constant if a lane is left for it.
    pub combinations: usize,
}

impl Fit {
    /// Its memory stays charged.
    pub fn new(variables: usize, equations: usize, budget: &Budget) -> Result<Self> {
        let (combinations, blocks) =
            ((variables + 1).min(equations.next_multiple_of(LANES)), equations.div_ceil(LANES));
        budget.keep((blocks * (2 * equations + combinations + 3)).saturating_mul(size_of::<Row>()))?;
        let [columns, diagonal, factors, matrix] =
            [equations + combinations, 1, 1, equations].map(|count| vec![Row::default(); blocks * count]);
        Ok(Self { blocks, columns, diagonal, factors, scales: vec![0.0; equations], matrix, combinations })
    }

    /// Sets one vector of a column of `G`. Its diagonal is raised a little, for equations that depend on each other.
    #[inline(always)]
    pub fn set_gram<S: Simd>(&mut self, equation: usize, block: usize, entries: f64x8<S>) {
        let (simd, is_diagonal) = (entries.simd, lane(entries.simd, block, equation));
        self.diagonal[block] = is_diagonal.select(entries, get(simd, &self.diagonal[block])).to_array();
        let raised = is_diagonal.select(entries * (1.0 + power_of_two(-36)) + power_of_two(-300), entries);
        self.columns[equation * self.blocks + block] = raised.to_array();
    }

    /// Sets one vector of the slopes or the constants that a combination is for.
    #[inline(always)]
    pub fn set_target(&mut self, combination: usize, block: usize, entries: Row) {
        self.columns[(self.scales.len() + combination) * self.blocks + block] = entries;
    }

    /// Makes the matrix, and tells whether `G` is well conditioned. It is positive definite, and needs no pivoting.
    #[inline(always)]
    pub fn solve<S: Simd>(&mut self, simd: S, budget: &Budget) -> Result<bool> {
        if self.blocks == 1 { self.solve_in(simd, 1, budget) } else { self.solve_in(simd, self.blocks, budget) }
    }

    #[inline(always)]
    fn solve_in<S: Simd>(&mut self, simd: S, blocks: usize, budget: &Budget) -> Result<bool> {
        let mut is_regular = true;
        for (k, (scale, own)) in self.scales.iter_mut().zip(self.diagonal.as_flattened()).enumerate() {
            budget.spend(self.columns.len())?;
            *scale = eliminate(simd, &mut self.columns[k * blocks..], k, &mut self.factors[..blocks]);
            is_regular &= (0.5..power_of_two(20)).contains(&(*scale * own));
        }
        let solutions = self.columns[self.scales.len() * blocks..].as_flattened();
        for (j, (weights, &scale)) in self.matrix.chunks_exact_mut(blocks).zip(&self.scales).enumerate() {
            for (b, weights) in weights.iter_mut().enumerate() {
                let solution = |i: usize| solutions.get((b * LANES + i) * blocks * LANES + j).copied().unwrap_or(0.0);
                *weights = (f64x8::from_fn(simd, solution) * scale).to_array();
            }
        }
        Ok(is_regular)
    }

    /// For each equation in turn, what each combination takes of it.
    #[inline(always)]
    pub fn matrix(&self) -> &[Row] {
        &self.matrix
    }
}
