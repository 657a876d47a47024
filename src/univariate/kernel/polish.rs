//! From a cell with one root to the nearest double, with one root in each lane.
//!
//! Halley's method, kept inside the cell, only has to come close. The proof is a single compensated evaluation: see
//! [`Polynomials::prove`].

use std::mem::MaybeUninit;

use fearless_simd::{Select, Simd, SimdMask};

use super::chart::Shape;
use super::isolate::Arena;
use super::tables::PASCAL;
use super::{Block, FLOOR, MAX_LENGTH};
use crate::number::lanes::{Lanes, fill, two_product, two_sum};
use crate::number::{UNIT_ROUNDOFF, power_of_two};

/// For each attempt: the relative step at which Halley's method stops, and the most steps it may take.
const ATTEMPTS: [(f64, usize); 2] = [(power_of_two(-11), 10), (power_of_two(-40), 60)];
/// Newton steps with a compensated residual, in one attempt.
const PROOFS: usize = 3;
/// Beyond this parameter, a Bezier is expanded about 1, where its power form is better conditioned.
const MIRROR: f64 = 0.7;

/// Appends the root of each leaf to its member's, in order. Returns the members declined.
#[inline(always)]
pub(super) fn polish<S: Simd, V: Lanes<S>>(
    simd: S,
    arena: &mut Arena,
    leaves: usize,
    block: Block,
    roots: &mut [f64],
    counts: &mut [usize],
) -> u64 {
    let (n, mut declined) = (block.degree, 0);
    for first in (0..leaves).step_by(V::LEN) {
        let live = V::LEN.min(leaves - first);
        // Spare lanes repeat the last root, so that they never hold the others up.
        let slot = |lane: usize| usize::from(arena.leaves[usize::from((first + lane.min(live - 1)) as u8)]);
        let member = |lane: usize| arena.cells[slot(lane)].member as usize;
        let brackets = Brackets::<V>::new(simd, arena, block, slot);
        let outcome = settle(simd, block, &brackets, counts.len() == 1, member);
        let mut trouble = None;
        for (lane, &root) in outcome.roots.as_slice()[..live].iter().enumerate() {
            let member = member(lane);
            if outcome.inside >> lane & 1 == 1 {
                let own = &mut roots[member * n..][..n];
                let mut at = counts[member];
                counts[member] += 1;
                while at > 0 && own[at - 1] > root {
                    own[at] = own[at - 1];
                    at -= 1;
                }
                own[at] = root;
            } else if outcome.outside >> lane & 1 == 0 {
                declined |= 1 << member;
                trouble = Some(root);
            }
        }
        arena.trouble = trouble.unwrap_or(arena.trouble);
    }
    declined
}

/// Intervals within the cells, and a first guess in each.
#[derive(Clone, Copy)]
struct Brackets<V> {
    lo: V,
    hi: V,
    guess: V,
    /// Positive where the polynomial rises.
    direction: V,
}

impl<V> Brackets<V> {
    /// A cell's ends are doubles in `t`. Mapping one to `x` takes at most three roundings (the width, a product and a
    /// sum; or a difference and a quotient) and may underflow, so moving it inward by `8u` of the sizes involved, and
    /// by `FLOOR`, leaves it inside the cell. An end at infinity moves to the largest double.
    #[inline(always)]
    fn new<S: Simd>(simd: S, arena: &Arena, block: Block, slot: impl Fn(usize) -> usize) -> Self
    where
        V: Lanes<S>,
    {
        macro_rules! gather {
            (|$cell:ident, $row:ident| $value:expr) => {
                V::from_fn(
                    simd,
                    #[inline(always)]
                    |lane| {
                        let ($cell, $row) = (&arena.cells[slot(lane)], &arena.rows[slot(lane)].0);
                        $value
                    },
                )
            };
        }
        let (from, width) = (gather!(|cell, _row| cell.from), gather!(|cell, _row| cell.width));
        let before = gather!(|cell, row| row[cell.changes.trailing_zeros() as usize % MAX_LENGTH]);
        let after = gather!(|cell, row| row[(cell.changes.trailing_zeros() as usize + 1) % MAX_LENGTH]);
        let index = gather!(|cell, _row| f64::from(cell.changes.trailing_zeros()));
        // Where the control polygon crosses the axis.
        let crossing = (index + before / (before - after)) * (width * (1.0 / block.degree as f64));
        let (mut ends, mut guess) = ([from, from + width], from + crossing);
        let mut direction = (after - before) * width;
        if matches!(block.plan.shape, Shape::Bezier | Shape::Unit) {
            return Self { lo: ends[0].min(ends[1]), hi: ends[0].max(ends[1]), guess, direction };
        }
        let (scale, origin) = (gather!(|cell, _row| cell.scale), block.plan.origin);
        for t in ends.iter_mut().chain([&mut guess]) {
            let stretched = if block.plan.shape == Shape::HalfLine { *t / (-*t + 1.0) } else { *t };
            *t = (stretched * scale + origin).min(f64::MAX).max(f64::MIN);
        }
        direction *= V::splat(simd, 1.0).copysign(scale);
        let (lo, hi) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        let (relative, absolute) = (8.0 * UNIT_ROUNDOFF, 16.0 * UNIT_ROUNDOFF * origin.abs() + FLOOR);
        Self { lo: lo + (lo.abs() * relative + absolute), hi: hi - (hi.abs() * relative + absolute), guess, direction }
    }
}

/// The lanes whose root is proven to be the nearest double, inside the interval or outside it, as bits.
struct Outcome<V> {
    roots: V,
    inside: u64,
    outside: u64,
}

#[inline(always)]
fn settle<S: Simd, V: Lanes<S>>(
    simd: S,
    block: Block,
    cells: &Brackets<V>,
    alone: bool,
    member: impl Fn(usize) -> usize + Copy,
) -> Outcome<V> {
    let all = (1 << V::LEN) - 1;
    let mut outcome = Outcome { roots: cells.guess, inside: 0, outside: 0 };
    let mut storage = [[const { MaybeUninit::uninit() }; MAX_LENGTH]; 3];
    let bezier = block.plan.shape == Shape::Bezier;
    for (tolerance, steps) in ATTEMPTS {
        let mut local = Brackets { guess: outcome.roots, ..*cells };
        let mirrored = if bezier { local.guess.simd_gt(MIRROR) } else { V::Mask::splat(simd, false) };
        if bezier {
            local = Brackets {
                lo: mirrored.select(-cells.hi + 1.0, cells.lo),
                hi: mirrored.select(-cells.lo + 1.0, cells.hi),
                guess: mirrored.select(-local.guess + 1.0, local.guess),
                direction: mirrored.select(-cells.direction, cells.direction),
            };
        }
        let polynomials = Polynomials::load(simd, block, alone, member, mirrored, &mut storage);
        let mut x = polynomials.approach(simd, local, tolerance, steps);
        for _ in 0..PROOFS {
            let proof = polynomials.prove(simd, x);
            x = proof.nearest;
            let mut proven = proof.holds & x.simd_gt(local.lo) & x.simd_lt(local.hi);
            let mut root = x;
            if bezier {
                let (reflected, exact) = proof.reflected();
                (root, proven) = (mirrored.select(reflected, x), proven & (exact | !mirrored));
            }
            let (mut inside, mut outside) = (proven, V::Mask::splat(simd, false));
            if let Some([lo, hi]) = block.plan.filter {
                let (at_lo, at_hi) = (x.simd_eq(lo), x.simd_eq(hi));
                inside &= (x.simd_gt(lo) | at_lo & proof.above) & (x.simd_lt(hi) | at_hi & proof.below);
                outside = proven & (x.simd_lt(lo) | at_lo & proof.below | x.simd_gt(hi) | at_hi & proof.above);
            }
            let settled = outcome.inside | outcome.outside;
            outcome.roots =
                if settled == 0 { root } else { V::Mask::from_bitmask(simd, settled).select(outcome.roots, root) };
            outcome.inside |= inside.to_bitmask();
            outcome.outside |= outside.to_bitmask();
            if outcome.inside | outcome.outside == all {
                return outcome;
            }
        }
    }
    outcome
}

/// One polynomial in each lane, in the power basis. Coefficient `k` is `heads[k] + tails[k]` to within
/// `(n + 2)²u² · sizes[k]`, where `|heads[k]| ≲ sizes[k]` and `|tails[k]| ≲ (n + 1)u · sizes[k]`.
struct Polynomials<'a, V> {
    heads: &'a [V],
    /// The tails and the sizes, unless the heads are exact.
    rest: Option<(&'a [V], &'a [V])>,
}

/// What one compensated evaluation shows.
struct Proof<S: Simd, V: Lanes<S>> {
    nearest: V,
    /// The polynomial has a root that rounds to `nearest`.
    holds: V::Mask,
    /// That root is greater than `nearest`, or less.
    above: V::Mask,
    below: V::Mask,
}

impl<S: Simd, V: Lanes<S>> Proof<S, V> {
    /// The double nearest to one minus the root, and where that is proven. Up to 1/2, each midpoint of two such doubles
    /// is one minus a double, so rounding twice errs only if `1 − nearest` is a tie; the root's side then decides.
    #[inline(always)]
    fn reflected(&self) -> (V, V::Mask) {
        let rounded = -self.nearest + 1.0;
        let error = (-rounded + 1.0) - self.nearest;
        let tie = error.abs().simd_eq(UNIT_ROUNDOFF / 2.0);
        let across = tie & (error.simd_gt(0.0) & self.below | error.simd_lt(0.0) & self.above);
        (
            across.select(rounded + (error + error), rounded),
            self.nearest.simd_lt(0.5) & (!tie | self.above | self.below),
        )
    }
}

impl<'a, V: Copy> Polynomials<'a, V> {
    /// A Bezier's coefficient `k` is `C(n, k)Δᵏb₀`. The differences are error-free in the heads; each of the `k` levels
    /// adds at most `u` of the size to a tail and rounds it twice, and the product by the binomial does the same.
    #[inline(always)]
    fn load<S: Simd>(
        simd: S,
        block: Block,
        alone: bool,
        member: impl Fn(usize) -> usize,
        mirrored: V::Mask,
        [heads, tails, sizes]: &'a mut [[MaybeUninit<V>; MAX_LENGTH]; 3],
    ) -> Self
    where
        V: Lanes<S>,
    {
        let (n, length) = (block.degree, block.degree + 1);
        let heads = if alone {
            fill(
                heads,
                length,
                #[inline(always)]
                |k| V::splat(simd, block.coefficients[k]),
            )
        } else {
            let mut rows = [&block.coefficients[..length]; 8];
            for (lane, row) in rows[..V::LEN].iter_mut().enumerate() {
                *row = &block.coefficients[member(lane) * length..][..length];
            }
            fill(
                heads,
                length,
                #[inline(always)]
                |k| {
                    V::from_fn(
                        simd,
                        #[inline(always)]
                        |lane| rows[lane][k],
                    )
                },
            )
        };
        if block.plan.shape != Shape::Bezier {
            if block.tails.is_empty() {
                return Self { heads, rest: None };
            }
            let tails = fill(
                tails,
                length,
                #[inline(always)]
                |k| V::from_fn(simd, |lane| block.tails[member(lane) * length + k]),
            );
            let sizes = fill(
                sizes,
                length,
                #[inline(always)]
                |k| heads[k].abs(),
            );
            return Self { heads, rest: Some((tails, sizes)) };
        }
        for k in 0..length / 2 {
            (heads[k], heads[n - k]) =
                (mirrored.select(heads[n - k], heads[k]), mirrored.select(heads[k], heads[n - k]));
        }
        let tails = fill(
            tails,
            length,
            #[inline(always)]
            |_| V::splat(simd, 0.0),
        );
        let sizes = fill(
            sizes,
            length,
            #[inline(always)]
            |k| heads[k].abs(),
        );
        for level in 1..length {
            for k in (level..length).rev() {
                let (head, error) = two_sum(heads[k], -heads[k - 1]);
                (heads[k], tails[k], sizes[k]) = (head, (tails[k] - tails[k - 1]) + error, sizes[k] + sizes[k - 1]);
            }
        }
        for k in 1..n {
            let binomial = V::splat(simd, PASCAL[k].0[n]);
            let (head, error) = two_product(heads[k], binomial);
            (heads[k], tails[k], sizes[k]) = (head, tails[k].mul_add(binomial, error), sizes[k] * binomial);
        }
        Self { heads, rest: Some((tails, sizes)) }
    }

    /// Halley's method, with a bisection wherever it leaves the bracket.
    #[inline(always)]
    fn approach<S: Simd>(&self, simd: S, brackets: Brackets<V>, tolerance: f64, steps: usize) -> V
    where
        V: Lanes<S>,
    {
        let Brackets { mut lo, mut hi, guess: mut x, direction } = brackets;
        let (n, rising) = (self.heads.len() - 1, direction.simd_gt(0.0));
        for _ in 0..steps {
            let (mut value, mut slope, mut bend) =
                (self.heads[n].mul_add(x, self.heads[n - 1]), self.heads[n], V::splat(simd, 0.0));
            for &head in self.heads[..n - 1].iter().rev() {
                (bend, slope, value) = (bend.mul_add(x, slope), slope.mul_add(x, value), value.mul_add(x, head));
            }
            let step = value * slope / (-value).mul_add(bend, slope * slope);
            let past = value.simd_gt(0.0) ^ !rising;
            (lo, hi) = (past.select(lo, x), past.select(x, hi));
            let (next, close) = (x - step, step.abs().simd_le(x.abs() * tolerance));
            // A bracket may reach to the largest double, so the way to its middle is limited.
            let reach = x.simd_eq(0.0).select(hi - lo, x.abs() * 4.0);
            let middle = (lo * 0.5 + hi * 0.5).min(x + reach).max(x - reach);
            x = (close | next.simd_gt(lo) & next.simd_lt(hi)).select(next, middle);
            if close.all_true() {
                break;
            }
        }
        x
    }

    /// One Newton step from `x` to a double `y`, and the proof that a root lies nearer to `y` than to any other.
    ///
    /// Let `P = Σ sizes[k]·|x|ᵏ`, `δ = y − x`, `h` half the gap from `|y|` down to the next double, and
    /// `η = (|δ| + h) / |x| ≤ 2⁻⁸`. Then `δ` is exact, and for `|s| ≤ h`,
    ///
    /// `|p(y + s) − (r + dδ + ds)| ≤ E = P·((n + 1)(4u + η))²`,
    ///
    /// where `r` and `d` are the computed value and slope. The three terms of the square cover, in turn:
    ///
    /// - `16(n + 1)²u²P`: the compensated Horner scheme (Graillat, Langlois and Louvet). Its corrections and the tails
    ///   add up to `(3n + 1)uP` and are summed with `3n` roundings; the coefficients are off by `(n + 2)²u²P`.
    /// - `8(n + 1)²uηP`: the slope errs by `γ₃ₙ₊₁·nP/|x|`, tails included; rounding `r` and `r + dδ` costs `3u|dδ|`,
    ///   and `|dδ| ≤ nηP`.
    /// - `(n + 1)²η²P`: Taylor's remainder, as `|p″| ≤ n²P(1 + η)ⁿ/x² < 2n²P/x²` within reach.
    ///
    /// So if `|r + dδ| + E < |d|h`, then `p` has opposite signs at `y ± h`; and if `|r + dδ| > E`, its sign at `y` is
    /// known. The factor `SLACK` pays for the relative error of these comparisons. Overflow makes them false.
    #[inline(always)]
    fn prove<S: Simd>(&self, simd: S, x: V) -> Proof<S, V>
    where
        V: Lanes<S>,
    {
        const SLACK: f64 = 1.0 + power_of_two(-30);
        let n = self.heads.len() - 1;
        let sizes = if let Some((_, sizes)) = self.rest { sizes } else { self.heads };
        let zero = V::splat(simd, 0.0);
        let (mut value, mut slope, mut total) = (self.heads[n], zero, sizes[n].abs() + FLOOR);
        let mut correction = if let Some((tails, _)) = self.rest { tails[n] } else { zero };
        for k in (0..n).rev() {
            slope = slope.mul_add(x, value);
            let (product, lost_in_product) = two_product(value, x);
            let (sum, lost_in_sum) = two_sum(product, self.heads[k]);
            let mut lost = lost_in_product + lost_in_sum;
            if let Some((tails, _)) = self.rest {
                lost += tails[k];
            }
            (value, correction, total) =
                (sum, correction.mul_add(x, lost), total.mul_add(x.abs(), sizes[k].abs() + FLOOR));
        }
        let r = value + correction;
        let nearest = x - r / slope;
        let delta = nearest - x;
        let binade =
            V::from_bits((nearest.abs() * (1.0 - UNIT_ROUNDOFF)).to_bits() & V::splat(simd, f64::INFINITY).to_bits());
        let half_gap = binade * UNIT_ROUNDOFF;
        let eta = (delta.abs() + half_gap) * x.abs().recip();
        let spread = (eta + 4.0 * UNIT_ROUNDOFF) * (n + 1) as f64;
        let (error, residual) = (total * (spread * spread), slope.mul_add(delta, r));
        let holds = ((residual.abs() + error) * SLACK).simd_lt(slope.abs() * half_gap) & eta.simd_lt(power_of_two(-8));
        let signed = residual.abs().simd_gt(error * SLACK);
        let against = residual.simd_gt(0.0) ^ slope.simd_gt(0.0);
        Proof { nearest, holds, above: signed & against, below: signed & !against }
    }
}
