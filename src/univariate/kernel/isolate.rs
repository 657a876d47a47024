//! Isolation for one polynomial, with its coefficients across the lanes.

use fearless_simd::{Select, Simd, SimdMask};

use super::chart::{Shape, prepare};
use super::leaves::{Leaf, NARROWEST, changes};
use super::tables::{HALVING, IDENTITY, PASCAL, Row, Table};
use super::{Block, MAX_LENGTH, boxed};
use crate::number::lanes::Lanes;

/// A set of cells is the bits of a word.
const CELLS: usize = 64;

/// The cells, field by field: a wide load of several narrow stores would stall.
pub(super) struct Arena {
    rows: Box<[Row; CELLS]>,
    from: [f64; CELLS],
    width: [f64; CELLS],
    scale: [f64; CELLS],
    error: [f64; CELLS],
    changes: [u32; CELLS],
    /// Roughly where a polynomial was last declined.
    pub trouble: f64,
}

/// What becomes of a cell cannot be predicted, so it only sets a bit.
struct Fates {
    leaves: u64,
    waiting: u64,
    free: u64,
}

/// Removes the lowest bit, and returns its number.
#[inline(always)]
pub(super) fn take_lowest(bits: &mut u64) -> usize {
    (bits.trailing_zeros() as usize % CELLS, *bits &= bits.wrapping_sub(1)).0
}

/// A cell on its way into the arena.
struct Fresh<V, const CHUNKS: usize> {
    coefficients: [V; CHUNKS],
    from: f64,
    width: f64,
    scale: f64,
    error: f64,
    /// The bits of the coefficients whose computed sign is right, however small they are.
    trusted: u64,
}

impl Arena {
    pub fn new() -> Self {
        let [from, width, scale, error] = [[0.0; CELLS]; 4];
        Self { rows: boxed(Row::ZERO), from, width, scale, error, changes: [0; CELLS], trouble: 0.0 }
    }

    /// The cells with one root; `None` if the polynomial is declined.
    #[inline(always)]
    pub fn isolate<S: Simd, V: Lanes<S>, const CHUNKS: usize>(
        &mut self,
        simd: S,
        block: &Block,
        n: usize,
    ) -> Option<u64> {
        let (a, mut fates) = (&block.coefficients[..n + 1], Fates { leaves: 0, waiting: 0, free: u64::MAX });
        for &side in block.plan.scales() {
            let (mut terms, scale) = ([0.0; MAX_LENGTH], block.plan.scale(side, a));
            let start = prepare(block.plan, scale, n, |j| a[j], &mut terms, f64::abs);
            let columns = if matches!(block.plan.shape, Shape::Bezier | Shape::HalfLine) { &IDENTITY } else { &PASCAL };
            let [coefficients] = products::<S, V, CHUNKS, 1>(simd, columns, n, |j| [terms[j % MAX_LENGTH]]);
            let trusted = u64::from(start.exact_ends[0]) | u64::from(start.exact_ends[1]) << n;
            let (cell, slot) = (
                Fresh { coefficients, from: 0.0, width: 1.0, scale, error: start.error, trusted },
                take_lowest(&mut fates.free),
            );
            self.store(simd, &mut fates, block, n, slot, cell)?;
            while fates.waiting != 0 {
                let slot = take_lowest(&mut fates.waiting);
                let (from, width, error) = (self.from[slot], self.width[slot], self.error[slot] + start.growth);
                if fates.free == 0 || width.abs() < NARROWEST {
                    self.trouble = block.plan.point(scale, from);
                    return None;
                }
                // De Casteljau's algorithm as two matrix products, which need no shuffles. Each half runs from one of
                // the parent's ends, whose coefficient it copies, to the middle.
                let (b, other) = (&self.rows[slot].0[..n + 1], take_lowest(&mut fates.free));
                let [near, far] = products::<S, V, CHUNKS, 2>(simd, &HALVING, n, |j| [b[j], b[n - j]]);
                self.store(
                    simd,
                    &mut fates,
                    block,
                    n,
                    slot,
                    Fresh { coefficients: near, from, width: width / 2.0, scale, error, trusted: 1 },
                )?;
                let far =
                    Fresh { coefficients: far, from: from + width, width: -width / 2.0, scale, error, trusted: 1 };
                self.store(simd, &mut fates, block, n, other, far)?;
            }
        }
        Some(fates.leaves)
    }

    /// Stores a cell with the signs that its coefficients prove. An error that is not finite proves none.
    #[inline(always)]
    fn store<S: Simd, V: Lanes<S>, const CHUNKS: usize>(
        &mut self,
        simd: S,
        fates: &mut Fates,
        block: &Block,
        n: usize,
        slot: usize,
        cell: Fresh<V, CHUNKS>,
    ) -> Option<()> {
        let (mut positive, mut negative) = (0, 0);
        for (chunk, vector) in cell.coefficients.into_iter().enumerate() {
            let trusted = V::Mask::from_bitmask(simd, cell.trusted >> (chunk * V::LEN));
            let threshold = trusted.select(V::splat(simd, 0.0), V::splat(simd, 1.0)) * cell.error;
            vector.store_slice(&mut self.rows[slot].0[chunk * V::LEN..][..V::LEN]);
            positive |= (vector.simd_gt(threshold).to_bitmask() as u32) << (chunk * V::LEN);
            negative |= (vector.simd_lt(-threshold).to_bitmask() as u32) << (chunk * V::LEN);
        }
        let Some(changes) = changes(positive, negative, n) else {
            self.trouble = block
                .plan
                .point(cell.scale, if (positive | negative) & 1 == 0 { cell.from } else { cell.from + cell.width });
            return None;
        };
        (self.from[slot], self.width[slot], self.scale[slot]) = (cell.from, cell.width, cell.scale);
        (self.error[slot], self.changes[slot]) = (cell.error, changes);
        let (none, several) = (changes == 0, changes & changes.wrapping_sub(1) != 0);
        fates.leaves |= u64::from(!none & !several) << slot;
        fates.waiting |= u64::from(several) << slot;
        fates.free |= u64::from(none) << slot;
        Some(())
    }

    #[inline(always)]
    pub fn leaf(&self, slot: usize, n: usize) -> Leaf {
        let (index, row) = (self.changes[slot].trailing_zeros(), &self.rows[slot].0);
        let pair = [row[index as usize % MAX_LENGTH], row[(index as usize + 1) % MAX_LENGTH]];
        Leaf::new([self.from[slot], self.width[slot]], n, f64::from(index as i32), pair, self.scale[slot], 0.0)
    }
}

/// The products of a lower triangular matrix, given by its columns, and `K` vectors of `n + 1` terms. Lanes past the
/// degree hold numbers that nothing reads.
#[inline(always)]
#[expect(clippy::needless_range_loop, reason = "constant ranges unroll, and the sums stay in registers")]
fn products<S: Simd, V: Lanes<S>, const CHUNKS: usize, const K: usize>(
    simd: S,
    columns: &Table,
    n: usize,
    terms: impl Fn(usize) -> [f64; K],
) -> [[V; CHUNKS]; K] {
    let mut sums = [[V::splat(simd, 0.0); CHUNKS]; K];
    for first in 0..CHUNKS {
        let end = if first + 1 < CHUNKS { (first + 1) * V::LEN } else { n + 1 };
        for (j, column) in (first * V::LEN..).zip(&columns[first * V::LEN..end]) {
            let terms = terms(j);
            for chunk in first..CHUNKS {
                let entries = V::from_slice(simd, &column.0[chunk * V::LEN..][..V::LEN]);
                for k in 0..K {
                    sums[k][chunk] = entries.mul_add(terms[k], sums[k][chunk]);
                }
            }
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use fearless_simd::f64x4;
    use num_traits::Signed;

    use super::super::chart::tests::{exact_half, with_two_roots};
    use super::super::{Basis, Plan};
    use super::*;
    use crate::number::lanes::on_path;
    use crate::testing::{exact, seeded};

    #[test]
    fn splits_round_by_less_than_they_add_to_the_error() {
        seeded(50, |random| {
            let (b, plan, mut arena) = (with_two_roots(random), &Plan::new(Basis::Bezier, 0.0, 1.0), Arena::new());
            let block = &Block { degree: 2, coefficients: &b, tails: &[], plan };
            on_path!(Level::baseline(), simd => arena.isolate::<_, f64x4<_>, 1>(simd, block, 2)).unwrap();
            let added = arena.error[0] - prepare(plan, 1.0, 2, |j| b[j], &mut [0.0; MAX_LENGTH], f64::abs).error;
            assert_eq!((arena.from[0], arena.width[0]), (0.0, 0.25));
            for (wanted, got) in exact_half(exact_half(b.map(exact).into())).into_iter().zip(arena.rows[0].0) {
                assert!((wanted - exact(got)).abs() <= exact(added));
            }
        });
    }
}
