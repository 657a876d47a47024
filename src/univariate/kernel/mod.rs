//! Real roots of low degree, in vectors of doubles and without allocation: the first rung of the ladder.
//!
//! A [`chart`] gives Bernstein coefficients with one error bound. They are split until each cell has one sign change:
//! by [`isolate`] for one polynomial, and by [`isolate_block`] for many. [`polish`] finds the nearest double in each of
//! these [`leaves`], with a [`proof`]. A polynomial for which any step is in doubt is *declined*: nothing is claimed of
//! it, and [`rescue`](mod@rescue) may try again.

mod chart;
mod deflate;
mod group;
mod isolate;
mod isolate_block;
mod leaves;
mod polish;
mod precise;
mod proof;
mod rescue;
mod tables;

use fearless_simd::{Level, Simd, f64x4, f64x8};

pub(crate) use chart::{Basis, Plan};
pub(crate) use rescue::rescue;

use self::chart::Shape;
use self::group::Group;
use self::isolate::{Arena, take_lowest};
use self::isolate_block::Queue;
use self::leaves::Leaves;
use crate::number::lanes::{Lanes, on_path, prefetch_after};
use crate::number::power_of_two;

/// The highest degree that the kernel takes.
pub(crate) const MAX_DEGREE: usize = 31;
const MAX_LENGTH: usize = MAX_DEGREE + 1;
/// The most polynomials that are solved at once: each has a bit of a word.
pub(crate) const BLOCK: usize = 64;
/// Added to the size of every coefficient. An operation that underflows errs by at most `2⁻¹⁰⁷⁵`, which is then far
/// below the roundoff `u²` of a size, and so no bound needs a term for it.
const FLOOR: f64 = power_of_two(-900);

/// The kernel's working memory.
pub(crate) struct Scratch {
    pub level: Level,
    /// For the control points of curves and surfaces.
    pub points: Vec<[f64; 4]>,
    arena: Box<Arena>,
    queues: [Queue; 2],
    stack: Box<[precise::Cell; precise::DEPTH]>,
    leaves: Leaves,
    group: Box<Group>,
}

impl Scratch {
    pub fn new(level: Level) -> Self {
        let (arena, queues, stack) =
            (Box::new(Arena::new()), [Queue::new(), Queue::new()], boxed(precise::Cell::default()));
        Self { level, points: Vec::new(), arena, queues, stack, leaves: Leaves::new(), group: Group::new() }
    }
}

/// An array that is built on the heap, because the host's stack may be small.
fn boxed<T: Clone, const N: usize>(value: T) -> Box<[T; N]> {
    vec![value; N].try_into().unwrap_or_else(|_| unreachable!())
}

/// The lesser and the greater, without the cost of caring for NaN.
#[inline(always)]
fn ordered(a: f64, b: f64) -> (f64, f64) {
    (if a < b { a } else { b }, if a > b { a } else { b })
}

/// Polynomials of one degree, one after another.
pub(crate) struct Block<'a> {
    /// From 1 to [`MAX_DEGREE`].
    pub degree: usize,
    pub coefficients: &'a [f64],
    /// For a single polynomial in the power basis, what each coefficient lacks, rounded: at most `u` times its size.
    /// Empty if they are exact.
    pub tails: &'a [f64],
    pub plan: &'a Plan,
}

/// The number of roots of one polynomial, which are written in order; or `None` if it is declined. All are simple.
///
/// In the power basis, each is the only one between the two doubles beside it, and neither of those is a root.
#[inline(never)]
pub(crate) fn solve(scratch: &mut Scratch, block: &Block, roots: &mut [f64]) -> Option<usize> {
    solve_inline(scratch, block, roots)
}

/// For the hot path alone, since each copy takes seconds to compile.
#[inline(always)]
pub(crate) fn solve_inline(scratch: &mut Scratch, block: &Block, roots: &mut [f64]) -> Option<usize> {
    // The commonest cases are compiled one by one, which unrolls their loops; the others by the vectors that they fill.
    macro_rules! with {
        ($vector:ident, $chunks:literal, $degree:expr, $block:expr) => {
            on_path!(scratch.level, simd => one::<_, $vector<_>, $chunks>(simd, scratch, $block, $degree, roots))
        };
    }
    match block.degree {
        3 if block.plan.shape == Shape::Unit => with!(f64x4, 1, 3, &Block { plan: &Plan::UNIT, ..*block }),
        3 => with!(f64x4, 1, 3, block),
        5 => with!(f64x8, 1, 5, block),
        ..8 => with!(f64x8, 1, block.degree.clamp(1, 7), block),
        8..16 => with!(f64x8, 2, block.degree.clamp(8, 15), block),
        16..24 => with!(f64x8, 3, block.degree.clamp(16, 23), block),
        _ => with!(f64x8, 4, block.degree.clamp(24, MAX_DEGREE), block),
    }
}

#[inline(always)]
fn one<S: Simd, V: Lanes<S>, const CHUNKS: usize>(
    simd: S,
    scratch: &mut Scratch,
    block: &Block,
    n: usize,
    roots: &mut [f64],
) -> Option<usize> {
    let mut slots = scratch.arena.isolate::<S, V, CHUNKS>(simd, block, n)?;
    if slots == 0 {
        return Some(0);
    }
    if let found @ Some(_) = polish::polish_alone::<S, V>(simd, &scratch.arena, slots, block, n, roots) {
        return found;
    }
    let (leaves, mut count) = (slots.count_ones() as usize, [0]);
    for k in 0..leaves {
        scratch.leaves.set(k, scratch.arena.leaf(take_lowest(&mut slots), n));
    }
    (polish::polish(scratch, leaves, block, roots, &mut count) == 0).then_some(count[0])
}

/// As [`solve`], for up to [`BLOCK`] polynomials, one for each of `counts`; the roots of member `k` start at
/// `roots[k * degree]`. Bit `k` of the result is set if member `k` is declined.
pub(crate) fn solve_block(scratch: &mut Scratch, block: &Block, roots: &mut [f64], counts: &mut [usize]) -> u64 {
    #[inline(always)]
    fn isolate<S: Simd>(simd: S, scratch: &mut Scratch, block: &Block, n: usize, length: usize) -> (usize, u64) {
        isolate_block::isolate::<S, S::f64s>(simd, &mut scratch.queues, &mut scratch.leaves, block, n, length)
    }
    let length = scratch.queues[0].fill(block);
    // The processor's own prefetching stops while a block is solved, and each would then start by waiting for memory.
    prefetch_after(block.coefficients);
    let (leaves, declined) = match block.degree {
        3 => on_path!(scratch.level, simd => isolate(simd, scratch, block, 3, length)),
        5 => on_path!(scratch.level, simd => isolate(simd, scratch, block, 5, length)),
        9 => on_path!(scratch.level, simd => isolate(simd, scratch, block, 9, length)),
        _ => on_path!(scratch.level, simd => isolate(simd, scratch, block, block.degree.clamp(1, MAX_DEGREE), length)),
    };
    counts.fill(0);
    prefetch_after(counts);
    prefetch_after(roots);
    declined | polish::polish(scratch, leaves, block, roots, counts)
}
