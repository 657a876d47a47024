//! Reduction of a cell by the envelopes of [Taylor expansions](super::taylor). Along an axis, an equation lies between
//! two parabolas: its own linear and square terms, plus either end of the range of all the others.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask, f64x8};

use super::form::{MARGIN, Row, SIGNAL, get};
use crate::number::UNIT_ROUNDOFF;
use crate::number::ball::TINY;
use crate::number::interval::Interval;
use crate::poly::support::Support;

struct Axis {
    /// The indices of the variable's first and second power, or that of the row of zeros.
    powers: [usize; 2],
    /// The least and the greatest value of those two terms.
    range: [Row; 2],
    /// How far from each end there is no zero, out of a length of 2.
    clear: [Row; 2],
}

pub(super) struct Envelopes {
    axes: Vec<Axis>,
    /// The other monomials: those that are squares, and so never negative, and the rest.
    even: Vec<usize>,
    odd: Vec<usize>,
    /// The number of monomials.
    end: usize,
}

/// The least `s > 0` with `q·s² + b·s + v = 0`, from below, for `v > 0`; anything if there is none.
///
/// It is `2v / (√(b² − 4qv) − b)`. The radicand is raised by `32u` of its terms' sizes, which is more than its own
/// rounding and that of the root. The factor of `v` covers the difference and the quotient.
#[inline(always)]
fn first_root<S: Simd>(q: f64x8<S>, b: f64x8<S>, v: f64x8<S>) -> f64x8<S> {
    let (square, product) = (b * b, q * v * 4.0);
    let radicand = square - product + ((square + product.abs()) * (32.0 * UNIT_ROUNDOFF) + TINY);
    v * (2.0 - 16.0 * UNIT_ROUNDOFF) / (radicand.max(0.0).sqrt() - b).max(TINY)
}

impl Envelopes {
    pub fn new(support: &Support) -> Self {
        let axis =
            |_| Axis { powers: [support.monomials.len(); 2], range: Default::default(), clear: Default::default() };
        let mut envelopes = Self {
            axes: support.degrees.iter().map(axis).collect(),
            even: Vec::new(),
            odd: Vec::new(),
            end: support.monomials.len(),
        };
        for (k, monomial) in support.monomials.iter().enumerate().skip(1) {
            match monomial[..] {
                [(v, e @ ..=2)] => envelopes.axes[v as usize].powers[e as usize - 1] = k,
                _ if monomial.iter().all(|(_, e)| e % 2 == 0) => envelopes.even.push(k),
                _ => envelopes.odd.push(k),
            }
        }
        envelopes
    }

    /// For each variable, the index of its linear term.
    #[inline(always)]
    pub fn slopes(&self) -> impl Iterator<Item = usize> {
        self.axes.iter().map(|axis| axis.powers[0])
    }

    /// Starts on a cell.
    #[inline(always)]
    pub fn reset(&mut self) {
        self.axes.iter_mut().for_each(|axis| axis.clear = Default::default());
    }

    /// Takes in a block of equations, and sets their sizes. Gives how many have a signal, or `None` for an empty cell.
    ///
    /// With `k` monomials, each sum here has at most `k + 8` roundings of at most `u·size`, and the slope at an end has
    /// one more, over a length of 2.
    #[inline(always)]
    pub fn narrow<S: Simd>(&mut self, simd: S, block: &mut [Row]) -> Option<usize> {
        let (zero, end) = (f64x8::splat(simd, 0.0), self.end);
        let (mut spread, mut above, mut below) = (zero, zero, zero);
        for &k in &self.odd {
            spread += get(simd, &block[k]).abs();
        }
        for &k in &self.even {
            (above, below) = (above + get(simd, &block[k]).max(zero), below + get(simd, &block[k]).min(zero));
        }
        let (mut lo, mut hi, mut size) = (zero, zero, zero);
        for axis in &mut self.axes {
            let (a, q) = (get(simd, &block[axis.powers[0]]).abs(), get(simd, &block[axis.powers[1]]));
            // Where the vertex is inside, `a < 2|q|`, and the raised divisor only matters far below the error.
            let vertex = a * (a / (q.abs() * 4.0).max(a + f64::MIN_POSITIVE));
            let least = (q * 2.0).simd_gt(a).select(-vertex, q - a);
            let most = (q * -2.0).simd_gt(a).select(vertex, q + a);
            axis.range = [least.to_array(), most.to_array()];
            (lo, hi, size) = (lo + least, hi + most, size + (a + q.abs()));
        }
        let constant = get(simd, &block[0]);
        (lo, hi) = (lo + (constant + below - spread), hi + (constant + above + spread));
        size += constant.abs() + spread + (above - below);
        block[end + 2] = size.to_array();
        let error = get(simd, &block[end + 1]) + size * ((2 * end + 32) as f64 * UNIT_ROUNDOFF) + TINY;
        if (lo.simd_gt(error) | (-hi).simd_gt(error)).any_true() {
            return None;
        }
        let (lo, hi) = (lo - error * MARGIN, hi + error * MARGIN);
        for axis in &mut self.axes {
            let (a, q) = (get(simd, &block[axis.powers[0]]), get(simd, &block[axis.powers[1]]));
            let (lower, upper) = (lo - get(simd, &axis.range[0]), hi - get(simd, &axis.range[1]));
            for (clear, a) in axis.clear.iter_mut().zip([a, -a]) {
                let (over, under) = (lower + (q - a), -(upper + (q - a)));
                let (is_over, b) = (over.simd_gt(under), a - q * 2.0);
                // Without a gap the root is not positive, and clears nothing.
                let root = first_root(is_over.select(q, -q), is_over.select(b, -b), over.max(under).max(zero));
                *clear = get(simd, clear).max(root).to_array();
            }
        }
        Some(size.simd_gt(error * SIGNAL).to_bitmask().count_ones() as usize)
    }

    /// Whether the terms of higher degree are small beside the linear ones, in blocks whose sizes have been set.
    #[inline(always)]
    pub fn are_nearly_linear<S: Simd>(&self, simd: S, rows: &[Row]) -> bool {
        let (end, mut are_linear) = (self.end, true);
        for block in rows.chunks_exact(end + 3) {
            let mut linear = f64x8::splat(simd, 0.0);
            for slope in self.slopes() {
                linear += get(simd, &block[slope]).abs();
            }
            are_linear &= (get(simd, &block[end + 2]) - get(simd, &block[0]).abs()).simd_le(linear * 1.125).all_true();
        }
        are_linear
    }

    /// Shrinks the fractions of each side by all that has been taken in. Returns false if nothing is left.
    #[inline(always)]
    pub fn cut<S: Simd>(&self, simd: S, keep: &mut [Interval]) -> bool {
        let mut is_left = true;
        for (axis, keep) in self.axes.iter().zip(keep) {
            let (start, end) = (get(simd, &axis.clear[0]).reduce_max(), get(simd, &axis.clear[1]).reduce_max());
            *keep = Interval::new(start / 2.0, (1.0 + 2.0 * UNIT_ROUNDOFF - end / 2.0).min(1.0));
            is_left &= keep.lo <= keep.hi;
        }
        is_left
    }
}
