//! The roots that are polished together, one in each lane of a few vectors.

use std::marker::PhantomData;

use fearless_simd::{Simd, SimdMask};

use super::chart::Shape;
use super::leaves::{Leaf, Leaves};
use super::polish::Effort;
use super::tables::Row;
use super::{Block, MAX_LENGTH, ordered};
use crate::number::lanes::Lanes;
use crate::number::power_of_two;

/// One bit of a `u32` for each.
pub(super) const LANES: usize = 32;
/// Beyond this parameter, a Bezier is expanded about 1, where its power form is better conditioned. That serves a
/// root beyond 1/2 only, and a first guess is rough; a careful pass starts from a good one.
const MIRROR: f64 = 0.7;

/// One number for each root. Lanes that are not in use hold what they last did, and nothing reads their results.
pub(super) type Column = Row;

pub(super) struct Group {
    /// Doubles within each cell.
    pub lo: Column,
    pub hi: Column,
    pub guesses: Column,
    /// For a careful pass: positive where the polynomial rises, and a bracket that steers the search.
    pub directions: Column,
    pub below: Column,
    pub above: Column,
    pub roots: Column,
    pub members: [u8; LANES],
    pub effort: Effort,
    /// The lanes that work in `1 − t`.
    pub mirrored: u32,
    pub heads: Vec<Column>,
    pub tails: Vec<Column>,
    pub sizes: Vec<Column>,
    pub differences: Vec<[Column; 3]>,
}

/// A member's number, from its double. The sum has it in its lowest bits, which spares the checks of a cast.
#[inline(always)]
fn index(member: f64) -> u8 {
    (member + power_of_two(52)).to_bits() as u8
}

impl Group {
    pub fn new() -> Box<Self> {
        let [lo, hi, guesses, directions, below, above, roots] = [Row::ZERO; 7];
        let [heads, tails, sizes] = [(); 3].map(|()| vec![Row::ZERO; MAX_LENGTH]);
        let differences = vec![[Row::ZERO; 3]; MAX_LENGTH];
        Box::new(Self {
            lo,
            hi,
            guesses,
            directions,
            below,
            above,
            roots,
            members: [0; LANES],
            effort: Effort::default(),
            mirrored: 0,
            heads,
            tails,
            sizes,
            differences,
        })
    }

    /// As [`enter`](Self::enter), for a run of leaves on the unit chart, which needs no mapping: column by column.
    #[inline(always)]
    pub fn enter_unit(&mut self, leaves: &Leaves, first: usize, live: usize, coefficients: &[f64], n: usize) {
        let [from, to, guesses, _, _, members] = leaves.0.each_ref().map(|column| &column[first..first + live]);
        for (lane, (lo, hi)) in self.lo.0[..live].iter_mut().zip(&mut self.hi.0).enumerate() {
            (*lo, *hi) = ordered(from[lane], to[lane]);
        }
        self.guesses.0[..live].copy_from_slice(guesses);
        let heads = &mut self.heads[..n + 1];
        for (lane, &member) in (0..LANES).zip(members) {
            self.members[lane] = index(member);
            let a = &coefficients[usize::from(index(member)) * (n + 1)..][..n + 1];
            heads.iter_mut().zip(a).for_each(|(head, &a)| head.0[lane] = a);
        }
    }

    /// Gives a lane to a leaf in `x`.
    #[inline(always)]
    pub fn enter(&mut self, lane: usize, leaf: Leaf, block: &Block, n: usize, alone: bool, is_careful: bool) {
        let (plan, lane) = (block.plan, lane % LANES);
        let Leaf { ends: [mut lo, mut hi], mut guess, mut direction, member, .. } = leaf;
        self.members[lane] = index(member);
        let is_mirrored = plan.shape == Shape::Bezier && guess > if is_careful { 0.5 } else { MIRROR };
        if plan.shape == Shape::Bezier {
            // The choice cannot be predicted, so it is arithmetic.
            let (offset, sign) = (f64::from(u8::from(is_mirrored)), 1.0 - 2.0 * f64::from(u8::from(is_mirrored)));
            (lo, hi) = ordered(offset + sign * lo, offset + sign * hi);
            (guess, direction) = (offset + sign * guess, sign * direction);
            self.mirrored |= u32::from(is_mirrored) << lane;
        }
        (self.lo.0[lane], self.hi.0[lane], self.guesses.0[lane]) = (lo, hi, guess);
        if is_careful {
            (self.below.0[lane], self.above.0[lane], self.directions.0[lane]) = (lo, hi, direction);
        }
        let a = &block.coefficients[usize::from(self.members[lane]) * (n + 1)..][..n + 1];
        if plan.shape == Shape::Bezier {
            let (first, step) = if is_mirrored { (n, usize::MAX) } else { (0, 1) };
            (0..)
                .zip(&mut self.heads[..=n])
                .for_each(|(k, head)| head.0[lane] = a[first.wrapping_add(step.wrapping_mul(k))]);
        } else if !alone {
            self.heads[..n + 1].iter_mut().zip(a).for_each(|(head, &a)| head.0[lane] = a);
        }
    }
}

/// The lanes of a group that one vector covers.
pub(super) struct Vector<S, V> {
    pub simd: S,
    first: usize,
    lanes: PhantomData<V>,
}

impl<S: Copy, V> Copy for Vector<S, V> {}
impl<S: Copy, V> Clone for Vector<S, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Simd, V: Lanes<S>> Vector<S, V> {
    #[inline(always)]
    pub fn new(simd: S, first: usize) -> Self {
        // The mask shows the optimiser that every access is in bounds.
        Self { simd, first: first & (LANES - V::LEN), lanes: PhantomData }
    }

    #[inline(always)]
    pub fn splat(self, x: f64) -> V {
        V::splat(self.simd, x)
    }

    #[inline(always)]
    pub fn load(self, column: &Column) -> V {
        V::from_slice(self.simd, &column.0[self.first..][..V::LEN])
    }

    #[inline(always)]
    pub fn store(self, column: &mut Column, value: V) {
        value.store_slice(&mut column.0[self.first..][..V::LEN]);
    }

    #[inline(always)]
    pub fn bits(self, mask: V::Mask) -> u32 {
        (mask.to_bitmask() as u32) << self.first
    }

    #[inline(always)]
    pub fn mask(self, bits: u32) -> V::Mask {
        V::Mask::from_bitmask(self.simd, u64::from(bits >> self.first))
    }

    #[inline(always)]
    pub fn has_any(self, bits: u32) -> bool {
        bits >> self.first & ((1 << V::LEN) - 1) != 0
    }
}
