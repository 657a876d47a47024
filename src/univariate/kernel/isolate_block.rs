//! Isolation for a block of polynomials, with one cell in each lane.
//!
//! A level of cells is split at a time. The halves that need another split are compressed into the next level's queue,
//! and those with one root into the leaves, so that vectors stay full.

use fearless_simd::{Select, Simd, SimdMask};

use super::chart::{Shape, prepare};
use super::leaves::{Leaf, Leaves, NARROWEST};
use super::{Block, MAX_LENGTH, boxed};
use crate::number::lanes::{Lanes, pack};

/// The most cells in one level. A member that does not fit is declined.
const CAPACITY: usize = 256;

/// What a cell has besides its coefficients.
#[derive(Clone, Copy)]
struct Place<V> {
    from: V,
    width: V,
    error: V,
    growth: V,
    scale: V,
    member: V,
}

const FIELDS: usize = 6;

/// Cells field by field: those of [`Place`], then the coefficients. Each column has room for the rest of a vector.
pub(super) struct Queue(Box<[[f64; CAPACITY + 8]; FIELDS + MAX_LENGTH]>);

impl Queue {
    pub fn new() -> Self {
        Self(boxed([0.0; CAPACITY + 8]))
    }

    /// One lane for each chart of each member, with the coefficients as given. It is compiled without the wide vectors,
    /// whose scatter is slower than plain stores.
    #[inline(never)]
    pub fn fill(&mut self, block: &Block) -> usize {
        match block.degree {
            3 => self.fill_degree(block, 3),
            5 => self.fill_degree(block, 5),
            9 => self.fill_degree(block, 9),
            n => self.fill_degree(block, n),
        }
    }

    #[inline(always)]
    fn fill_degree(&mut self, block: &Block, n: usize) -> usize {
        let ([.., scales, members], coefficients) = self.0.split_first_chunk_mut::<FIELDS>().expect("the fields");
        let mut length = 0;
        for &side in block.plan.scales() {
            for (member, a) in (0u8..).zip(block.coefficients.chunks_exact(n + 1)) {
                let (lane, a) = (length % CAPACITY, &a[..n + 1]);
                (scales[lane], members[lane]) = (block.plan.scale(side, a), f64::from(member));
                coefficients[..n + 1].iter_mut().zip(a).for_each(|(column, &a)| column[lane] = a);
                length += 1;
            }
        }
        length
    }

    #[inline(always)]
    fn load<S: Simd, V: Lanes<S>>(&self, simd: S, field: usize, first: usize) -> V {
        V::from_slice(simd, &self.0[field][first % CAPACITY..][..V::LEN])
    }
}

/// Where cells go, and how many have gone there.
struct Sorter<'a> {
    next: &'a mut Queue,
    waiting: usize,
    leaves: &'a mut Leaves,
    found: usize,
    declined: u64,
}

/// Lists the leaves of the `length` cells that [`Queue::fill`] has put in the first queue. Returns their number, and
/// the members declined.
#[inline(always)]
pub(super) fn isolate<S: Simd, V: Lanes<S>>(
    simd: S,
    [current, next]: &mut [Queue; 2],
    leaves: &mut Leaves,
    block: &Block,
    n: usize,
    length: usize,
) -> (usize, u64) {
    let (mut current, mut sorter) = (current, Sorter { next, waiting: 0, leaves, found: 0, declined: 0 });
    let (zero, one) = (V::splat(simd, 0.0), V::splat(simd, 1.0));
    let live = |first: usize, length: usize| u64::MAX >> (64 - (length - first).min(V::LEN));
    let [mut b, mut near] = [[zero; MAX_LENGTH]; 2];
    for first in (0..length).step_by(V::LEN) {
        let (scale, member): (V, V) = (current.load(simd, 4, first), current.load(simd, 5, first));
        let start = prepare(
            block.plan,
            scale,
            n,
            #[inline(always)]
            |j| current.load(simd, FIELDS + j, first),
            &mut b,
            #[inline(always)]
            |x: V| x.abs(),
        );
        if matches!(block.plan.shape, Shape::Unit | Shape::Affine) {
            for level in 1..n + 1 {
                for j in (level..n + 1).rev() {
                    b[j] += b[j - 1];
                }
            }
        }
        let place = Place { from: zero, width: one, error: start.error, growth: start.growth, scale, member };
        sorter.sort(simd, &b[..n + 1], place, start.exact_ends, live(first, length));
    }
    while sorter.waiting > 0 {
        std::mem::swap(&mut current, &mut sorter.next);
        let length = std::mem::take(&mut sorter.waiting);
        for first in (0..length).step_by(V::LEN) {
            for (j, b) in b[..n + 1].iter_mut().enumerate() {
                *b = current.load(simd, FIELDS + j, first);
            }
            // De Casteljau's algorithm by additions only. What a level leaves behind in `b` belongs to the far half.
            let mut halving = 1.0;
            for (level, near) in near[..n + 1].iter_mut().enumerate() {
                let (mut left, last) = (b[0], n - level);
                *near = left * halving;
                for i in 0..last {
                    (b[i], left) = (left + b[i + 1], b[i + 1]);
                }
                (b[last], halving) = (left * halving, halving * 0.5);
            }
            b[..n + 1].reverse();
            let (from, width, growth): (V, V, V) =
                (current.load(simd, 0, first), current.load(simd, 1, first), current.load(simd, 3, first));
            let (error, scale, member) = (
                growth + current.load::<S, V>(simd, 2, first),
                current.load(simd, 4, first),
                current.load(simd, 5, first),
            );
            // Each half runs from one of the parent's ends, whose coefficient it copies, to the middle.
            let place = Place { from, width: width * 0.5, error, growth, scale, member };
            sorter.sort(simd, &near[..n + 1], place, [true, false], live(first, length));
            sorter.sort(
                simd,
                &b[..n + 1],
                Place { from: from + width, width: width * -0.5, ..place },
                [true, false],
                live(first, length),
            );
        }
    }
    (sorter.found, sorter.declined)
}

impl Sorter<'_> {
    /// Sends each live cell where its signs demand. An error that is not finite proves none, even at a trusted end.
    #[inline(always)]
    fn sort<S: Simd, V: Lanes<S>>(&mut self, simd: S, b: &[V], place: Place<V>, trusted: [bool; 2], live: u64) {
        let (n, zero, never) = (b.len() - 1, V::splat(simd, 0.0), V::Mask::splat(simd, false));
        let (first, last) = (place.error * f64::from(!trusted[0]), place.error * f64::from(!trusted[1]));
        let (mut positive, mut negative) = (b[0].simd_gt(first), b[0].simd_lt(-first));
        let (starts_proven, mut some, mut several) = (positive | negative, never, never);
        let (mut index, mut pair) = (zero, [zero; 2]);
        for i in 0..n {
            let threshold = if i + 1 == n { last } else { place.error };
            let next = (b[i + 1].simd_gt(threshold), b[i + 1].simd_lt(-threshold));
            let change = !(positive & next.0 | negative & next.1);
            (several, some, (positive, negative)) = (several | some & change, some | change, next);
            (index, pair) =
                (some.select(index, index + 1.0), [change.select(b[i], pair[0]), change.select(b[i + 1], pair[1])]);
        }
        let is_sound = starts_proven & (positive | negative) & (!several | place.width.abs().simd_ge(NARROWEST));
        let mut sound = is_sound.to_bitmask() & live;
        if self.waiting > CAPACITY - V::LEN {
            sound &= !several.to_bitmask();
        }
        if sound != live {
            let members = place.member.to_array().into_iter().enumerate();
            self.declined |=
                members.fold(0, |bits, (lane, member)| bits | ((live & !sound) >> lane & 1) << (member as u32 % 64));
        }
        let (splits, leaves) = (several.to_bitmask() & sound, (some & !several).to_bitmask() & sound);
        let (mask, at) = (V::Mask::from_bitmask(simd, leaves), self.found);
        let leaf = Leaf::new([place.from, place.width], n, index, pair, place.scale, place.member);
        for (column, field) in self.leaves.0.iter_mut().zip(leaf.fields()) {
            pack(field, mask, &mut column[at..]);
        }
        let (mask, at) = (V::Mask::from_bitmask(simd, splits), self.waiting.min(CAPACITY));
        let (fields, coefficients) = self.next.0.split_at_mut(FIELDS);
        for (column, field) in
            fields.iter_mut().zip([place.from, place.width, place.error, place.growth, place.scale, place.member])
        {
            pack(field, mask, &mut column[at..]);
        }
        for (column, b) in coefficients.iter_mut().zip(b) {
            pack(*b, mask, &mut column[at..]);
        }
        self.found += leaves.count_ones() as usize;
        self.waiting += splits.count_ones() as usize;
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::f64x2;
    use num_traits::Signed;

    use super::super::chart::tests::{exact_half, with_two_roots};
    use super::super::{Basis, Plan};
    use super::*;
    use crate::number::lanes::on_path;
    use crate::testing::{exact, seeded};

    #[test]
    fn a_split_rounds_by_less_than_it_adds_to_the_error() {
        let (mut queues, mut leaves) = ([Queue::new(), Queue::new()], Leaves::new());
        seeded(50, |random| {
            let (b, plan) = (with_two_roots(random), &Plan::new(Basis::Bezier, 0.0, 1.0));
            let block = &Block { degree: 2, coefficients: &b, tails: &[], plan };
            let length = queues[0].fill(block);
            let found = on_path!(Level::baseline(), simd => isolate::<_, f64x2<_>>(simd, &mut queues, &mut leaves, block, 2, length));
            // The last cell to be split is still in its queue.
            let [from, width, error, _, _, _, half @ ..] = queues[0].0.each_ref().map(|column| column[0]);
            assert_eq!((found, from, width), ((2, 0), 0.0, 0.5));
            let added = error - prepare(plan, 1.0, 2, |j| b[j], &mut [0.0; MAX_LENGTH], f64::abs).error;
            for (wanted, got) in exact_half(b.map(exact).into()).into_iter().zip(half) {
                assert!((wanted - exact(got)).abs() <= exact(added));
            }
        });
    }
}
