//! The matrix that makes a system's Jacobian diagonal. Any matrix keeps every zero, so nothing here needs a bound.

use fearless_simd::{Simd, SimdBase, f64x8};

use super::form::LANES;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::power_of_two;

/// A pivot below this part of its equation's size is taken as zero.
const NEGLIGIBLE: f64 = power_of_two(-70);

pub(super) struct Preconditioner {
    /// The length of a column: the number of equations, rounded up to whole vectors.
    height: usize,
    /// One column for each variable, then those of the matrix.
    columns: Vec<f64>,
    factors: Vec<f64>,
    is_free: Vec<bool>,
    /// For each variable, the equation that was left with it alone.
    pub pivots: Vec<Option<usize>>,
}

impl Preconditioner {
    /// Its memory stays charged.
    pub fn new(variables: usize, equations: usize, budget: &Budget) -> Result<Self> {
        let height = equations.next_multiple_of(LANES);
        budget.keep((height * (variables + equations + 1)).saturating_mul(size_of::<f64>()))?;
        let (columns, factors) = (vec![0.0; height * (variables + equations)], vec![0.0; height]);
        Ok(Self { height, columns, factors, is_free: vec![true; equations], pivots: vec![None; variables] })
    }

    /// The derivatives by one variable: to be set before [`eliminate`](Self::eliminate), and those of the combined
    /// equations after it.
    #[inline(always)]
    pub fn slopes(&mut self, variable: usize) -> &mut [f64] {
        &mut self.columns[variable * self.height..][..self.height]
    }

    /// What each combination takes of one equation.
    #[inline(always)]
    pub fn weights(&self, equation: usize) -> &[f64] {
        &self.columns[(self.pivots.len() + equation) * self.height..][..self.height]
    }

    /// Gauss and Jordan's elimination, on equations that are scaled by their sizes. An equation that is no pivot loses
    /// its linear part, and is in no other's combination.
    #[inline(always)]
    pub fn eliminate<S: Simd>(&mut self, simd: S, sizes: &[f64], budget: &Budget) -> Result<()> {
        let Self { height, columns, factors, is_free, pivots } = self;
        let (slopes, matrix) = columns.split_at_mut(pivots.len() * *height);
        matrix.fill(0.0);
        for (i, is_free) in is_free.iter_mut().enumerate() {
            let scale = 1.0 / sizes[i].max(power_of_two(-300));
            slopes[i..].iter_mut().step_by(*height).for_each(|a| *a *= scale);
            (matrix[i * *height + i], *is_free) = (scale, true);
        }
        for (k, pivot) in pivots.iter_mut().enumerate() {
            budget.spend(columns.len() / 4)?;
            let (column, later) = columns[k * *height..].split_at_mut(*height);
            let (mut best, mut size) = (None, NEGLIGIBLE);
            for (i, (a, &is_free)) in column.iter().zip(&*is_free).enumerate() {
                if is_free && a.abs() > size {
                    (best, size) = (Some(i), a.abs());
                }
            }
            *pivot = best;
            let Some(p) = best else { continue };
            is_free[p] = false;
            let (scale, mut lane) = (-1.0 / column[p], f64x8::from_fn(simd, |i| i as f64));
            for (factors, column) in factors.chunks_exact_mut(LANES).zip(column.chunks_exact(LANES)) {
                let scaled = f64x8::from_slice(simd, column) * scale;
                fearless_simd::Select::select(lane.simd_eq(p as f64), f64x8::splat(simd, 0.0), scaled)
                    .store_slice(factors);
                lane += LANES as f64;
            }
            for column in later.chunks_exact_mut(*height) {
                let entry = column[p];
                for (part, factors) in column.chunks_exact_mut(LANES).zip(factors.chunks_exact(LANES)) {
                    (f64x8::from_slice(simd, part) + f64x8::from_slice(simd, factors) * entry).store_slice(part);
                }
            }
        }
        Ok(())
    }
}
