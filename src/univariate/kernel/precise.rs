//! Isolation in double-doubles, for one polynomial whose coefficients drown in doubles: a tangency that was rounded, or
//! a badly conditioned power form. The rule is that of [`leaves`](super::leaves).

use super::chart::{NARROW, Shape};
use super::leaves::{Leaf, NARROWEST, changes};
use super::tables::PASCAL;
use super::{Block, FLOOR, MAX_LENGTH, Scratch, polish};
use crate::number::UNIT_ROUNDOFF;
use crate::number::double_double::DoubleDouble;

/// Cells that wait at one time; a depth-first search has one for each level at most.
pub(super) const DEPTH: usize = 48;

/// The width is negative if the coefficients run backwards.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    b: [DoubleDouble; MAX_LENGTH],
    from: f64,
    width: f64,
    error: f64,
}

/// As [`solve`](super::solve), for a block with tails and a plan with a filter, whose charts are so exactly as stated.
pub(super) fn solve(scratch: &mut Scratch, block: &Block, roots: &mut [f64]) -> Option<usize> {
    let (n, mut leaves) = (block.degree, 0);
    for &scale in block.plan.scales() {
        let (scale, growth) = start(block, scale, &mut scratch.stack[0]);
        let mut height = 1;
        while let [.., cell, above] = &mut scratch.stack[..=height] {
            let signs = |sign: f64| {
                (0..).zip(&cell.b[..=n]).fold(0, |bits, (i, b)| bits | u32::from(b.head * sign > cell.error) << i)
            };
            let (positive, negative) = (signs(1.0), signs(-1.0));
            let changes = changes(positive, negative, n).filter(|_| cell.width.abs() >= NARROWEST);
            let Some(changes) = changes else {
                scratch.arena.trouble = block.plan.point(scale, cell.from + cell.width);
                return None;
            };
            if changes.count_ones() > 1 {
                split(cell, above, n, growth);
                height += 1;
                continue;
            }
            if changes != 0 {
                let index = changes.trailing_zeros() as usize;
                let pair = [cell.b[index].head, cell.b[index + 1].head];
                scratch.leaves.set(leaves, Leaf::new([cell.from, cell.width], n, index as f64, pair, scale, 0.0));
                leaves += 1;
            }
            height -= 1;
        }
    }
    let mut count = [0];
    (polish::polish_blind(scratch, leaves, block, roots, &mut count) == 0).then_some(count[0])
}

/// Fills in the whole chart's coefficients, times the least common multiple `L` of the binomials so that nothing is
/// divided. Returns the chart's scale, and what one split adds to the error.
///
/// **Error.** With `M` as in [`chart`](super::chart), a term meets the rounding of its tail and at most `4n + 1`
/// operations: `2n` in the shift, `n` for the scale, one for the binomial, and `n` sums. Each errs by `4u²` of the
/// sizes involved, so `17(n + 1)u²LM` bounds the error; the margin also covers comparing heads alone. A split takes `n`
/// sums.
fn start(block: &Block, side: f64, cell: &mut Cell) -> (f64, f64) {
    let (n, a, origin) = (block.degree, block.coefficients, block.plan.origin);
    let is_half_line = block.plan.shape == Shape::HalfLine;
    let scale = block.plan.scale(side, a);
    let b = &mut cell.b[..=n];
    b.iter_mut().zip(a.iter().zip(block.tails)).for_each(|(b, (&head, &tail))| *b = DoubleDouble { head, tail });
    for first in (0..n).rev().filter(|_| origin != 0.0) {
        (first..n).for_each(|j| b[j] = b[j] + b[j + 1] * origin);
    }
    let binomial = |j: usize| PASCAL[j].0[n] as u64;
    // Below 2⁵³ for every degree that the kernel takes.
    let common = (0..=n).fold(1, |common, j| num_integer::lcm(common, binomial(j)));
    for (j, b) in b.iter_mut().enumerate() {
        *b = (0..j).fold(*b * (common / binomial(j)) as f64, |b, _| b * scale);
    }
    for level in (1..=n).filter(|_| !is_half_line) {
        (level..=n).rev().for_each(|j| b[j] = b[j] + b[j - 1]);
    }
    let reach = origin.abs() + scale.abs().max(NARROW);
    let size = a.iter().rev().fold(0.0, |size, a| size * reach + (a.abs() + FLOOR)) * common as f64;
    // An overflow on the way leaves NaN, which has no sign; this keeps the splits from one.
    let unit = (4.0 * size) * ((n + 1) as f64 * UNIT_ROUNDOFF * UNIT_ROUNDOFF / 4.0);
    (cell.from, cell.width, cell.error) = (0.0, 1.0, 18.0 * unit);
    (scale, 5.0 * unit)
}

/// De Casteljau's algorithm: the cell becomes the half at its far end, backwards, and `near` the other.
fn split(cell: &mut Cell, near: &mut Cell, n: usize, growth: f64) {
    for level in 0..=n {
        near.b[level] = cell.b[0];
        (0..n - level).for_each(|i| cell.b[i] = (cell.b[i] + cell.b[i + 1]).half());
    }
    cell.b[..=n].reverse();
    (near.from, near.width, near.error) = (cell.from, cell.width / 2.0, cell.error + growth);
    (cell.from, cell.width, cell.error) = (cell.from + cell.width, -near.width, near.error);
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::super::Plan;
    use super::super::chart::tests::{any, exact_coefficients, exact_half};
    use super::*;
    use crate::testing::{exact, seeded};

    #[test]
    fn the_coefficients_are_within_their_error_before_and_after_a_split() {
        seeded(300, |random| {
            let (a, lo, hi) = any(random);
            let (plan, n) = (&Plan::widened(lo, hi).unwrap_or(Plan::half_lines(lo, hi)), a.len() - 1);
            let (block, [mut cell, mut near]) =
                (Block { degree: n, coefficients: &a, tails: &[0.0; MAX_LENGTH], plan }, [Cell::default(); 2]);
            let (scale, growth) = start(&block, plan.scales()[0], &mut cell);
            let common = (0..=n).fold(1, |common, j| num_integer::lcm(common, PASCAL[j].0[n] as u64));
            let holds = |cell: &Cell, scale: f64| {
                let errors = exact_coefficients(&a, plan, scale).into_iter().zip(cell.b);
                errors.into_iter().all(|(wanted, b)| {
                    (wanted * exact(common as f64) - exact(b.head) - exact(b.tail)).abs() <= exact(cell.error)
                })
            };
            if cell.error.is_finite() {
                assert!(holds(&cell, scale));
                split(&mut cell, &mut near, n, growth);
                assert!(plan.shape == Shape::HalfLine || holds(&near, scale / 2.0));
            }
        });
    }

    #[test]
    fn a_split_rounds_by_less_than_it_adds_to_the_error() {
        seeded(50, |random| {
            let (a, plan) = ([(); 6].map(|()| random.uniform() / 3.0), &Plan::widened(0.1, 0.9).unwrap());
            let [mut cell, mut near] = [Cell::default(); 2];
            let block = Block { degree: 5, coefficients: &a, tails: &[0.0; 6], plan };
            let (_, growth) = start(&block, plan.scales()[0], &mut cell);
            let values = |cell: &Cell| Vec::from_iter(cell.b[..6].iter().map(|b| exact(b.head) + exact(b.tail)));
            let (wanted, before) = (exact_half(values(&cell)), cell.error);
            split(&mut cell, &mut near, 5, growth);
            assert!(wanted.iter().zip(values(&near)).all(|(a, b)| (a - b).abs() <= exact(near.error - before)));
        });
    }
}
