//! Descartes' rule on Bernstein coefficients, with the coefficients across the lanes.
//!
//! **Theorem** (Mourrain, Vrahatis and Yakoubsohn, *Isolation of real roots and computation of the topological degree*,
//! proposition 2.1). The sign changes of the coefficients bound the roots inside the cell, and have their parity. So
//! between ends that are not roots, no change means no root, and one change means one simple root.
//!
//! A coefficient within its error of zero counts as a change on both sides. An end in such doubt declines the
//! polynomial. What becomes of a cell is arithmetic on queue lengths, not a branch, because it cannot be predicted.

use fearless_simd::{Simd, SimdMask};

use super::chart::start;
use super::tables::{HALVING, Row};
use super::{Block, CELLS};
use crate::number::lanes::Lanes;
use crate::number::power_of_two;

/// The narrowest cell that is split. Its ends are still doubles.
const NARROWEST: f64 = power_of_two(-44);

/// The part of a chart from `from` to `from + width`. The width is negative if the coefficients run backwards.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    pub from: f64,
    pub width: f64,
    pub scale: f64,
    error: f64,
    growth: f64,
    /// Bit `i` is set if coefficient `i` is proven to have that sign.
    pub positive: u32,
    negative: u32,
    /// Bit `i` is clear if coefficients `i` and `i + 1` are proven to have one sign.
    pub changes: u32,
    pub member: u32,
}

pub(super) struct Arena {
    pub rows: Box<[Row; CELLS]>,
    pub cells: Box<[Cell; CELLS]>,
    /// The cells with one root.
    pub leaves: [u8; CELLS],
    /// A ring of the cells that wait to be split.
    waiting: [u8; CELLS],
    /// Roughly where a polynomial was last declined.
    pub trouble: f64,
}

impl Arena {
    pub fn new() -> Box<Self> {
        // Built on the heap: the host's stack may be small.
        fn filled<T: Clone>(value: T) -> Box<[T; CELLS]> {
            vec![value; CELLS].try_into().unwrap_or_else(|_| unreachable!())
        }
        let (rows, cells) = (filled(Row::ZERO), filled(Cell::default()));
        Box::new(Self { rows, cells, leaves: [0; CELLS], waiting: [0; CELLS], trouble: 0.0 })
    }
}

#[derive(Default)]
struct Queues {
    leaves: u8,
    head: u8,
    tail: u8,
    /// The first cell that is not in use.
    free: u8,
    declined: u64,
}

/// Fills the arena's leaves, and clears `counts`. Returns how many leaves there are, and the members declined.
#[inline(always)]
pub(super) fn isolate<S: Simd, V: Lanes<S>, const CHUNKS: usize>(
    simd: S,
    arena: &mut Arena,
    block: Block,
    counts: &mut [usize],
) -> (usize, u64) {
    let (n, mut queues) = (block.degree, Queues::default());
    for (member, (a, count)) in block.coefficients.chunks_exact(n + 1).zip(counts).enumerate() {
        *count = 0;
        for &scale in block.plan.scales() {
            let slot = queues.free;
            let first = start::<S, V, CHUNKS>(simd, block.plan, scale, a, &mut arena.rows[usize::from(slot)]);
            let [head, tail] = first.ends;
            // Only finite coefficients have signs to trust.
            let sound = u32::from(first.error < f64::INFINITY);
            let known = |head: bool, tail: bool| (u32::from(head) | u32::from(tail) << n) * sound;
            let cell = Cell {
                from: 0.0,
                width: 1.0,
                scale: first.scale,
                error: first.error,
                growth: first.growth,
                positive: known(head > 0.0, tail > 0.0),
                negative: known(head < 0.0, tail < 0.0),
                changes: 0,
                member: member as u32,
            };
            queues.free += u8::from(file(arena, &mut queues, block, slot, cell, first.coefficients));
        }
    }
    while queues.head != queues.tail {
        let slot = arena.waiting[usize::from(queues.head)];
        queues.head = queues.head.wrapping_add(1);
        let parent = arena.cells[usize::from(slot)];
        if queues.declined >> parent.member & 1 == 1 || parent.width.abs() < NARROWEST || queues.free == u8::MAX {
            decline(arena, &mut queues, block, &parent, parent.from);
            continue;
        }
        let [near, far] = halves::<S, V, CHUNKS>(simd, &arena.rows[usize::from(slot)].0[..=n]);
        // Each half runs from one of the parent's ends, whose sign it inherits, to the middle.
        let half = |from: f64, width: f64, end: usize| Cell {
            from,
            width,
            error: parent.error + parent.growth,
            positive: parent.positive >> end & 1,
            negative: parent.negative >> end & 1,
            ..parent
        };
        file(arena, &mut queues, block, slot, half(parent.from, parent.width / 2.0, 0), near);
        let (slot, other) = (queues.free, half(parent.from + parent.width, -parent.width / 2.0, n));
        queues.free += u8::from(file(arena, &mut queues, block, slot, other, far));
    }
    (usize::from(queues.leaves), queues.declined)
}

/// De Casteljau's algorithm as two triangular matrix products, which need no shuffles. Lanes past the degree hold
/// numbers that nothing reads.
#[inline(always)]
fn halves<S: Simd, V: Lanes<S>, const CHUNKS: usize>(simd: S, b: &[f64]) -> [[V; CHUNKS]; 2] {
    let mut halves = [[V::splat(simd, 0.0); CHUNKS]; 2];
    for first in 0..CHUNKS {
        for j in first * V::LEN..b.len().min((first + 1) * V::LEN) {
            for chunk in first..CHUNKS {
                let column = V::from_slice(simd, &HALVING[j].0[chunk * V::LEN..][..V::LEN]);
                halves[0][chunk] = column.mul_add(b[j], halves[0][chunk]);
                halves[1][chunk] = column.mul_add(b[b.len() - 1 - j], halves[1][chunk]);
            }
        }
    }
    halves
}

/// Stores a cell, and queues it as its signs demand. Returns whether it may hold a root, and so keeps its slot.
#[inline(always)]
fn file<S: Simd, V: Lanes<S>, const CHUNKS: usize>(
    arena: &mut Arena,
    queues: &mut Queues,
    block: Block,
    slot: u8,
    mut cell: Cell,
    coefficients: [V; CHUNKS],
) -> bool {
    for (chunk, vector) in coefficients.into_iter().enumerate() {
        vector.store_slice(&mut arena.rows[usize::from(slot)].0[chunk * V::LEN..][..V::LEN]);
        cell.positive |= (vector.simd_gt(cell.error).to_bitmask() as u32) << (chunk * V::LEN);
        cell.negative |= (vector.simd_lt(-cell.error).to_bitmask() as u32) << (chunk * V::LEN);
    }
    let (last, proven) = (1u32 << block.degree, cell.positive | cell.negative);
    if !proven & (1 | last) != 0 {
        decline(arena, queues, block, &cell, if proven & 1 == 0 { cell.from } else { cell.from + cell.width });
        return false;
    }
    cell.changes = !(cell.positive & cell.positive >> 1 | cell.negative & cell.negative >> 1) & (last - 1);
    let (some, several) = (cell.changes != 0, cell.changes & cell.changes.wrapping_sub(1) != 0);
    arena.cells[usize::from(slot)] = cell;
    arena.leaves[usize::from(queues.leaves)] = slot;
    queues.leaves += u8::from(some & !several);
    arena.waiting[usize::from(queues.tail)] = slot;
    queues.tail = queues.tail.wrapping_add(u8::from(several));
    some
}

#[inline(always)]
fn decline(arena: &mut Arena, queues: &mut Queues, block: Block, cell: &Cell, t: f64) {
    if queues.declined >> cell.member & 1 == 0 {
        arena.trouble = block.plan.point(cell.scale, t);
    }
    queues.declined |= 1 << cell.member;
}
