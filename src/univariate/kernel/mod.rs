//! Real roots of low degree, in vectors of doubles and without allocation: the first rung of the ladder.
//!
//! A [`chart`] gives Bernstein coefficients with one error bound, [`isolate`] splits them until each cell has one sign
//! change, and [`polish`] finds the nearest double in each such cell and proves it. A polynomial for which any step is
//! in doubt is *declined*, and nothing is claimed of it. One call and a batch run the same code: a batch only keeps the
//! queues longer, so that independent work overlaps and the lanes of `polish` are full.

mod chart;
mod deflate;
mod isolate;
mod polish;
mod rescue;
mod tables;

use fearless_simd::{Level, Simd, f64x4, f64x8};

pub(crate) use chart::{Basis, Plan};
pub(crate) use rescue::rescue;

use crate::number::lanes::{Lanes, on_path};
use crate::number::power_of_two;

/// The highest degree that the kernel takes.
pub(crate) const MAX_DEGREE: usize = 31;
const MAX_LENGTH: usize = MAX_DEGREE + 1;
/// Cells in the arena. A `u8` indexes it, without a bounds check.
const CELLS: usize = 256;
/// Added to the size of every coefficient. An operation that underflows errs by at most `2⁻¹⁰⁷⁵`, which is then far
/// below the roundoff `u²` of a size, and so no bound needs a term for it.
const FLOOR: f64 = power_of_two(-900);

/// The kernel's working memory.
pub(crate) struct Scratch {
    level: Level,
    arena: Box<isolate::Arena>,
}

impl Scratch {
    pub fn new(level: Level) -> Self {
        Self { level, arena: isolate::Arena::new() }
    }

    pub fn level(&self) -> Level {
        self.level
    }

    pub fn set_level(&mut self, level: Level) {
        self.level = level;
    }
}

/// Polynomials of one degree, one after another: at most [`block_size`] of them.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a> {
    /// From 1 to [`MAX_DEGREE`].
    pub degree: usize,
    pub coefficients: &'a [f64],
    /// In the power basis, what each coefficient lacks, rounded: at most `u` times its size. Empty if they are exact.
    pub tails: &'a [f64],
    pub plan: &'a Plan,
}

/// How many polynomials of a degree to solve at once. Each has a bit of a word, and ordinary ones fit the arena.
pub(crate) fn block_size(degree: usize) -> usize {
    (CELLS / (degree / 2 + 4)).min(64)
}

/// Finds the roots of one polynomial for each of `counts`. All are simple; those of member `k` ascend from
/// `roots[k * degree]`. Bit `k` of the result is set if member `k` is declined.
///
/// In the power basis, each root is the only one between the two doubles beside it, and neither of those is a root.
#[inline]
pub(crate) fn solve(scratch: &mut Scratch, block: Block, roots: &mut [f64], counts: &mut [usize]) -> u64 {
    let arena = &mut *scratch.arena;
    // Small degrees are compiled one by one, which unrolls their loops; the others by the vectors that they fill.
    macro_rules! with {
        ($vector:ident, $chunks:literal, $degree:expr) => {
            on_path!(scratch.level, simd => {
                run::<_, $vector<_>, $chunks>(simd, arena, Block { degree: $degree, ..block }, roots, counts)
            })
        };
    }
    match block.degree {
        2 => with!(f64x4, 1, 2),
        3 => with!(f64x4, 1, 3),
        4 => with!(f64x8, 1, 4),
        5 => with!(f64x8, 1, 5),
        n @ ..8 => with!(f64x8, 1, n.min(7)),
        n @ ..16 => with!(f64x8, 2, n.clamp(8, 15)),
        n @ ..24 => with!(f64x8, 3, n.clamp(16, 23)),
        n => with!(f64x8, 4, n.clamp(24, MAX_DEGREE)),
    }
}

#[inline(always)]
fn run<S: Simd, V: Lanes<S>, const CHUNKS: usize>(
    simd: S,
    arena: &mut isolate::Arena,
    block: Block,
    roots: &mut [f64],
    counts: &mut [usize],
) -> u64 {
    let (leaves, declined) = isolate::isolate::<S, V, CHUNKS>(simd, arena, block, counts);
    declined | polish::polish::<S, S::f64s>(simd, arena, leaves, block, roots, counts)
}
