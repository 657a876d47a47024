//! From a cell with one root to the nearest double, with one root in each lane.
//!
//! Halley's method only has to come close; the [`proof`](super::proof) is a single compensated evaluation. A first pass
//! gives every root a few bare steps. The few that need more are packed together for a careful second pass, so that
//! they do not hold up full vectors. Each step runs over several vectors, whose latencies then overlap.

use fearless_simd::{Select, Simd, SimdMask};

use super::chart::Shape;
use super::group::{Group, LANES, Vector};
use super::isolate::{Arena, take_lowest};
use super::leaves::Leaf;
use super::proof::{Proof, Term, prove};
use super::tables::PASCAL;
use super::{Block, Scratch, ordered};
use crate::number::lanes::{Lanes, on_path, two_product, two_sum};
use crate::number::power_of_two;

/// What a pass may spend on a root.
#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    /// The relative step at which Halley's method stops, and the most steps that it takes.
    tolerance: f64,
    steps: usize,
    /// Newton steps with a compensated residual.
    proofs: usize,
}

const BRISK: Effort = Effort { tolerance: power_of_two(-11), steps: 3, proofs: 2 };
const CAREFUL: Effort = Effort { tolerance: power_of_two(-20), steps: 50, proofs: 4 };
/// For roots around which plain evaluation is all noise.
const BLIND: Effort = Effort { tolerance: 0.0, steps: 0, proofs: 12 };

/// The few roots of one polynomial with exact power coefficients, in one vector that never leaves the registers: a
/// single call waits for every store. Returns their number, or `None` to leave them to [`polish`].
#[inline(always)]
pub(super) fn polish_alone<S: Simd, V: Lanes<S>>(
    simd: S,
    arena: &Arena,
    mut leaves: u64,
    block: &Block,
    n: usize,
    roots: &mut [f64],
) -> Option<usize> {
    if block.plan.shape == Shape::Bezier || !block.tails.is_empty() {
        return None;
    }
    let Leaf { ends: [lo, hi], guess, .. } = arena.leaf(take_lowest(&mut leaves), n).mapped(block.plan);
    let (mut lo, mut hi, mut x, mut live) = (V::splat(simd, lo), V::splat(simd, hi), V::splat(simd, guess), 1);
    while leaves != 0 {
        if live == V::LEN {
            return None;
        }
        let (lane, own) =
            (V::Mask::from_bitmask(simd, 1 << live), arena.leaf(take_lowest(&mut leaves), n).mapped(block.plan));
        (lo, hi) = (lane.select(V::splat(simd, own.ends[0]), lo), lane.select(V::splat(simd, own.ends[1]), hi));
        (x, live) = (lane.select(V::splat(simd, own.guess), x), live + 1);
    }
    let a = &block.coefficients[..n + 1];
    for round in 0..2 * BRISK.steps {
        let (_, step) = halley(
            simd,
            n,
            #[inline(always)]
            |k| V::splat(simd, a[k]),
            x,
        );
        let is_close = round > 0 && step.abs().simd_le(x.abs() * BRISK.tolerance).all_true();
        x = (x - step).max(lo).min(hi);
        if is_close {
            break;
        }
    }
    for _ in 0..BRISK.proofs {
        let proof = prove(
            simd,
            n,
            #[inline(always)]
            |k| Term { head: V::splat(simd, a[k]), rest: None },
            x,
        );
        let [inside, outside] =
            sides(simd, &proof, proof.holds & proof.nearest.simd_gt(lo) & proof.nearest.simd_lt(hi), block);
        x = proof.nearest;
        if (inside | outside).all_true() {
            let (mut count, kept) = (0, if block.plan.filter.is_some() { inside.to_bitmask() } else { u64::MAX });
            for (_, &root) in x.as_slice()[..live].iter().enumerate().filter(|(lane, _)| kept >> lane & 1 == 1) {
                insert(&mut roots[..n], count, root);
                count += 1;
            }
            return Some(count);
        }
    }
    None
}

/// Appends the root of each leaf to its member's, in order. Returns the members declined.
#[inline(never)]
pub(super) fn polish(
    scratch: &mut Scratch,
    leaves: usize,
    block: &Block,
    roots: &mut [f64],
    counts: &mut [usize],
) -> u64 {
    let left = match block.degree {
        3 => pass::<false>(scratch, leaves, block, 3, roots, counts),
        5 => pass::<false>(scratch, leaves, block, 5, roots, counts),
        9 => pass::<false>(scratch, leaves, block, 9, roots, counts),
        n => pass::<false>(scratch, leaves, block, n, roots, counts),
    };
    if left == 0 { 0 } else { persist(scratch, left, &[CAREFUL], block, roots, counts) }
}

/// As [`polish`], for leaves that doubles could not isolate.
pub(super) fn polish_blind(
    scratch: &mut Scratch,
    leaves: usize,
    block: &Block,
    roots: &mut [f64],
    counts: &mut [usize],
) -> u64 {
    (0..leaves).for_each(|k| scratch.leaves.set(k, scratch.leaves.get(k).mapped(block.plan)));
    persist(scratch, leaves, &[BLIND, CAREFUL], block, roots, counts)
}

#[inline(never)]
fn persist(
    scratch: &mut Scratch,
    mut left: usize,
    efforts: &[Effort],
    block: &Block,
    roots: &mut [f64],
    counts: &mut [usize],
) -> u64 {
    for &effort in efforts {
        scratch.group.effort = effort;
        left = pass::<true>(scratch, left, block, block.degree, roots, counts);
    }
    (0..left).map(|k| scratch.leaves.get(k)).fold(0, |declined, leaf| {
        scratch.arena.trouble = leaf.guess;
        declined | 1 << leaf.member as u32
    })
}

/// Moves the leaves that are not settled to the front of the list, and returns how many there are. They are then in
/// `x`, as a careful pass takes them.
#[inline(always)]
fn pass<const IS_CAREFUL: bool>(
    scratch: &mut Scratch,
    leaves: usize,
    block: &Block,
    n: usize,
    roots: &mut [f64],
    counts: &mut [usize],
) -> usize {
    let (alone, group, mut left) = (counts.len() == 1, &mut *scratch.group, 0);
    for first in (0..leaves).step_by(LANES) {
        let live = LANES.min(leaves - first);
        group.mirrored = 0;
        if !IS_CAREFUL && !alone && block.plan.shape == Shape::Unit {
            group.enter_unit(&scratch.leaves, first, live, block.coefficients, n);
        } else {
            for lane in 0..live {
                let leaf = scratch.leaves.get(first + lane);
                group.enter(lane, if IS_CAREFUL { leaf } else { leaf.mapped(block.plan) }, block, n, alone, IS_CAREFUL);
            }
        }
        let is_plain = block.plan.shape != Shape::Bezier && block.tails.is_empty();
        macro_rules! settle {
            ($degree:expr, $is_plain:literal) => {
                on_path!(scratch.level, simd => settle::<_, IS_CAREFUL, $is_plain>(simd, group, live, block, $degree, alone))
            };
        }
        let [inside, outside] = match (IS_CAREFUL, is_plain, n) {
            (false, true, 3) => settle!(3, true),
            (false, false, 3) => settle!(3, false),
            (false, true, 5) => settle!(5, true),
            (_, true, _) => settle!(block.degree, true),
            (_, false, _) => settle!(block.degree, false),
        };
        for (lane, &root) in group.roots.0[..live].iter().enumerate() {
            let member = usize::from(group.members[lane]);
            if inside >> lane & 1 == 1 {
                insert(&mut roots[member * n..][..n], counts[member], root);
                counts[member] += 1;
            } else if outside >> lane & 1 == 0 {
                let leaf = scratch.leaves.get(first + lane);
                let leaf @ Leaf { ends: [lo, hi], .. } = if IS_CAREFUL { leaf } else { leaf.mapped(block.plan) };
                scratch
                    .leaves
                    .set(left, Leaf { guess: if lo < root && root < hi { root } else { leaf.guess }, ..leaf });
                left += 1;
            }
        }
    }
    left
}

/// Puts a root among the first `count`, which are sorted. The first few slots are all exchanged, whatever the count:
/// that has no branch to mispredict, and no address that waits for the count.
#[inline(always)]
fn insert(slots: &mut [f64], count: usize, mut root: f64) {
    let length = slots.len().min(count.max(2 + slots.len() / 8) + 1);
    for (k, slot) in slots[..length].iter_mut().enumerate() {
        // A choice between doubles would be compiled to a branch.
        let other = std::hint::select_unpredictable(k < count, slot.to_bits(), f64::INFINITY.to_bits());
        (*slot, root) = ordered(root, f64::from_bits(other));
    }
}

/// Writes the group's roots. Returns the lanes, as bits, whose root is proven to be the nearest double and to lie
/// inside the interval; and those whose root is proven to lie outside it.
#[inline(always)]
fn settle<S: Simd, const IS_CAREFUL: bool, const IS_PLAIN: bool>(
    simd: S,
    group: &mut Group,
    live: usize,
    block: &Block,
    n: usize,
    alone: bool,
) -> [u32; 2] {
    let effort = if IS_CAREFUL { group.effort } else { BRISK };
    let (width, all) = (<S::f64s as fearless_simd::SimdBase<S>>::LEN, u32::MAX >> (32 - live));
    let vectors = || (0..live).step_by(width).map(|first| Vector::<S, S::f64s>::new(simd, first));
    for at in vectors() {
        complete::<S, S::f64s, IS_PLAIN>(at, group, block, n, alone);
    }
    let mut close = 0;
    for _ in 0..effort.steps {
        for at in vectors() {
            if !IS_CAREFUL || at.has_any(all & !close) {
                close |= at.bits(approach::<S, S::f64s, IS_CAREFUL>(at, group, n, effort.tolerance));
            }
        }
        if close & all == all {
            break;
        }
    }
    let [mut inside, mut outside] = [0; 2];
    for round in 0..effort.proofs {
        // A lane that is far off is not worth another round of its whole vector.
        let wanted = all & !(inside | outside) & if round == 0 || IS_CAREFUL { all } else { close };
        if wanted == 0 {
            break;
        }
        for at in vectors().filter(|at| round == 0 || at.has_any(wanted)) {
            let [here, beyond] = conclude::<S, S::f64s, IS_PLAIN>(at, group, block, n, inside | outside);
            (inside, outside) = (inside | at.bits(here), outside | at.bits(beyond));
        }
    }
    [inside, outside]
}

/// Gives each lane its polynomial in the power basis, as [`Term`] describes it.
///
/// A Bezier's coefficient `k` is `C(n, k)Δᵏb₀`. With `sₖ` the same sum of absolute values, each of the `k` levels and
/// the product by the binomial is error-free in the head, adds at most `u·sₖ` to the tail, and rounds the tail twice.
/// So the tail is at most `(n + 1)u·sₖ` and is off by `(n + 2)²u²·sₖ`: the size is `(n + 1)sₖ`.
#[inline(always)]
fn complete<S: Simd, V: Lanes<S>, const IS_PLAIN: bool>(
    at: Vector<S, V>,
    group: &mut Group,
    block: &Block,
    n: usize,
    alone: bool,
) {
    let (heads, tails, sizes) = (&mut group.heads[..=n], &mut group.tails[..=n], &mut group.sizes[..=n]);
    if IS_PLAIN || block.plan.shape != Shape::Bezier {
        if alone {
            for (head, &a) in heads.iter_mut().zip(&block.coefficients[..=n]) {
                at.store(head, at.splat(a));
            }
        }
        if !IS_PLAIN {
            for k in 0..=n {
                at.store(&mut tails[k], at.splat(block.tails[k]));
                at.store(&mut sizes[k], at.load(&heads[k]).abs());
            }
        }
        return;
    }
    // After point `j`, slot `k` holds `Δᵏ` of the points from `j − k` on.
    for j in 0..=n {
        let mut head = at.load(&heads[j]);
        let (mut tail, mut size) = (at.splat(0.0), head.abs() * (n + 1) as f64);
        for [old_head, old_tail, old_size] in &mut group.differences[..j] {
            let (next, error) = two_sum(head, -at.load(old_head));
            let rest = ((tail - at.load(old_tail)) + error, size + at.load(old_size));
            at.store(old_head, head);
            at.store(old_tail, tail);
            at.store(old_size, size);
            (head, (tail, size)) = (next, rest);
        }
        let [last_head, last_tail, last_size] = &mut group.differences[j];
        at.store(last_head, head);
        at.store(last_tail, tail);
        at.store(last_size, size);
        let binomial = at.splat(PASCAL[j].0[n]);
        let (product, error) = two_product(head, binomial);
        at.store(&mut heads[j], product);
        at.store(&mut tails[j], tail.mul_add(binomial, error));
        at.store(&mut sizes[j], size * binomial);
    }
}

/// The value at `x`, and the step of Halley's method from there.
#[inline(always)]
fn halley<S: Simd, V: Lanes<S>>(simd: S, n: usize, head: impl Fn(usize) -> V, x: V) -> (V, V) {
    let (mut value, mut slope, mut bend) = (head(n).mul_add(x, head(n - 1)), head(n), V::splat(simd, 0.0));
    for k in (0..n - 1).rev() {
        (bend, slope, value) = (bend.mul_add(x, slope), slope.mul_add(x, value), value.mul_add(x, head(k)));
    }
    (value, value * slope / (-value).mul_add(bend, slope * slope))
}

/// One step, kept inside the cell. Returns where it was small. A careful step also narrows a bracket, and bisects
/// wherever it would leave that.
#[inline(always)]
fn approach<S: Simd, V: Lanes<S>, const IS_CAREFUL: bool>(
    at: Vector<S, V>,
    group: &mut Group,
    n: usize,
    tolerance: f64,
) -> V::Mask {
    let (x, heads) = (at.load(&group.guesses), &group.heads[..n + 1]);
    let (value, step) = halley(
        at.simd,
        n,
        #[inline(always)]
        |k| at.load(&heads[k]),
        x,
    );
    let (next, close) = (x - step, step.abs().simd_le(x.abs() * tolerance));
    if !IS_CAREFUL {
        at.store(&mut group.guesses, next.max(at.load(&group.lo)).min(at.load(&group.hi)));
        return close;
    }
    let past = value.simd_gt(0.0) ^ at.load(&group.directions).simd_lt(0.0);
    let (lo, hi) = (past.select(at.load(&group.below), x), past.select(x, at.load(&group.above)));
    // A bracket may reach to the largest double, so the way to its middle is limited.
    let reach = x.simd_eq(0.0).select(hi - lo, x.abs() * 4.0);
    let middle = (lo * 0.5 + hi * 0.5).min(x + reach).max(x - reach);
    at.store(&mut group.below, lo);
    at.store(&mut group.above, hi);
    at.store(&mut group.guesses, (close | next.simd_gt(lo) & next.simd_lt(hi)).select(next, middle));
    close
}

/// One proof, and what follows from it: the cell has one root, so a root that is proven to lie in it is that one.
#[inline(always)]
fn conclude<S: Simd, V: Lanes<S>, const IS_PLAIN: bool>(
    at: Vector<S, V>,
    group: &mut Group,
    block: &Block,
    n: usize,
    settled: u32,
) -> [V::Mask; 2] {
    let (heads, tails, sizes) = (&group.heads[..n + 1], &group.tails[..n + 1], &group.sizes[..n + 1]);
    let proof = prove(
        at.simd,
        n,
        #[inline(always)]
        |k| Term {
            head: at.load(&heads[k]),
            rest: if IS_PLAIN { None } else { Some((at.load(&tails[k]), at.load(&sizes[k]))) },
        },
        at.load(&group.guesses),
    );
    let (x, mut root) = (proof.nearest, proof.nearest);
    let mut proven = proof.holds & x.simd_gt(at.load(&group.lo)) & x.simd_lt(at.load(&group.hi));
    if !IS_PLAIN {
        let (mirrored, (reflected, is_nearest)) = (at.mask(group.mirrored), proof.reflected());
        (root, proven) = (mirrored.select(reflected, x), proven & (is_nearest | !mirrored));
    }
    if at.has_any(settled) {
        root = at.mask(settled).select(at.load(&group.roots), root);
    }
    at.store(&mut group.guesses, x.max(at.load(&group.lo)).min(at.load(&group.hi)));
    at.store(&mut group.roots, root);
    sides(at.simd, &proof, proven, block)
}

/// The proven roots that lie inside the interval, and those that lie outside it.
#[inline(always)]
fn sides<S: Simd, V: Lanes<S>>(simd: S, proof: &Proof<S, V>, proven: V::Mask, block: &Block) -> [V::Mask; 2] {
    let Some([lo, hi]) = block.plan.filter else { return [proven, V::Mask::splat(simd, false)] };
    let x = proof.nearest;
    let (at_lo, at_hi) = (x.simd_eq(lo), x.simd_eq(hi));
    let inside = (x.simd_gt(lo) | at_lo & proof.above) & (x.simd_lt(hi) | at_hi & proof.below);
    let outside = x.simd_lt(lo) | at_lo & proof.below | x.simd_gt(hi) | at_hi & proof.above;
    [proven & inside, proven & outside]
}

#[cfg(test)]
mod tests {
    use fearless_simd::f64x2;
    use num_traits::Signed;

    use super::super::{Basis, Plan};
    use super::*;
    use crate::number::UNIT_ROUNDOFF;
    use crate::testing::{exact, seeded};

    #[test]
    fn the_power_form_of_a_bezier_is_as_close_as_the_proof_assumes() {
        seeded(50, |random| {
            let (n, mut group) = (1 + random.below(12), Group::new());
            let b = Vec::from_iter((0..=n).map(|_| random.uniform() / 3.0 * power_of_two(-random.between(0, 60))));
            group.heads.iter_mut().zip(&b).for_each(|(head, &b)| head.0[0] = b);
            let block = &Block { degree: n, coefficients: &b, tails: &[], plan: &Plan::new(Basis::Bezier, 0.0, 1.0) };
            on_path!(Level::baseline(), simd => complete::<_, f64x2<_>, false>(Vector::new(simd, 0), &mut group, block, n, true));
            let mut differences = Vec::from_iter(b.iter().map(|&b| exact(b)));
            for (k, binomials) in PASCAL.iter().enumerate().take(n + 1) {
                let [head, tail, size] = [&group.heads, &group.tails, &group.sizes].map(|all| all[k].0[0]);
                let off = (&differences[0] * exact(binomials.0[n]) - exact(head) - exact(tail)).abs();
                assert!(tail.abs() <= UNIT_ROUNDOFF * size);
                assert!(off <= exact(3.0 * (n + 1) as f64 * UNIT_ROUNDOFF * UNIT_ROUNDOFF * size));
                differences = differences.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
            }
        });
    }
}
