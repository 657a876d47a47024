//! Charts: maps from `t` in `[0, 1]` onto a piece of the line, and a polynomial's Bernstein coefficients on them.

use fearless_simd::Simd;

use super::tables::{PASCAL, RECIPROCALS, Row};
use super::{FLOOR, MAX_LENGTH};
use crate::number::lanes::Lanes;
use crate::number::{UNIT_ROUNDOFF, power_of_two};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Basis {
    /// Ascending powers.
    Power,
    /// Bernstein's, on `[0, 1]`.
    Bezier,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    /// `x = t`, with the Bernstein coefficients given.
    Bezier,
    /// `x = t`.
    Unit,
    /// `x = origin + scale · t`.
    Affine,
    /// `x = scale · t / (1 − t)`.
    HalfLine,
}

/// One or two charts that cover an interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plan {
    pub(super) shape: Shape,
    pub(super) origin: f64,
    scales: [f64; 2],
    charts: usize,
    /// The interval, if the charts cover more than it.
    pub(super) filter: Option<[f64; 2]>,
}

/// The least width that an affine chart's error bound assumes: its powers stay far from underflow.
const NARROW: f64 = power_of_two(-28);
/// Beyond this, one error bound for a whole affine chart would drown the roots near zero.
const FAR: f64 = power_of_two(12);

impl Plan {
    /// The plan that suits ordinary input, for `lo ≤ hi`.
    #[inline]
    pub fn new(basis: Basis, lo: f64, hi: f64) -> Self {
        let unit = |shape| Self { shape, origin: 0.0, scales: [1.0; 2], charts: 1, filter: None };
        match basis {
            Basis::Bezier => unit(Shape::Bezier),
            Basis::Power if lo == 0.0 && hi == 1.0 => unit(Shape::Unit),
            // Charts from zero outward need no shift, which would cost accuracy.
            Basis::Power if -FAR <= lo && lo < 0.0 && 0.0 < hi && hi <= FAR => {
                Self { scales: [lo, hi], charts: 2, ..unit(Shape::Affine) }
            }
            Basis::Power if hi - lo <= FAR.max(lo.abs().min(hi.abs())) && (hi - lo).is_finite() => Self::affine(lo, hi),
            Basis::Power => Self::half_lines(lo, hi),
        }
    }

    fn affine(lo: f64, hi: f64) -> Self {
        let (origin, end) = if lo.abs() <= hi.abs() { (lo, hi) } else { (hi, lo) };
        Self { shape: Shape::Affine, origin, scales: [end - origin; 2], charts: 1, filter: None }
    }

    /// A larger interval, whose ends and split points are not those that degenerate input favours.
    pub(super) fn widened(lo: f64, hi: f64) -> Option<Self> {
        let (from, to) = (lo - (hi - lo) / 13.0, hi + (hi - lo) / 11.0);
        (to - from).is_finite().then(|| Self { filter: Some([lo, hi]), ..Self::affine(from, to) })
    }

    /// The half-lines that the interval meets. If it is the point zero, any half-line shows whether that is a root.
    pub(super) fn half_lines(lo: f64, hi: f64) -> Self {
        let (scales, charts) = if lo >= 0.0 { ([1.0; 2], 1) } else { ([-1.0, 1.0], 1 + usize::from(hi > 0.0)) };
        Self { shape: Shape::HalfLine, origin: 0.0, scales, charts, filter: Some([lo, hi]) }
    }

    #[inline(always)]
    pub(super) fn scales(&self) -> &[f64] {
        &self.scales[..self.charts.min(2)]
    }

    /// The point of a chart at `t`, roughly.
    pub(super) fn point(&self, scale: f64, t: f64) -> f64 {
        self.origin + scale * if self.shape == Shape::HalfLine { t / (1.0 - t) } else { t }
    }
}

/// Bernstein coefficients on a chart.
pub(super) struct Start<V, const CHUNKS: usize> {
    pub coefficients: [V; CHUNKS],
    /// A bound on their error, and on what one split adds to it. Not finite if the input is not, or if sums could
    /// overflow.
    pub error: f64,
    pub growth: f64,
    pub scale: f64,
    /// Numbers with the exact signs of the first and the last coefficient; zero where that is not known.
    pub ends: [f64; 2],
}

/// **Error.** Let `M` bound the Bernstein coefficients that the absolute values of the data would give. Each computed
/// coefficient is a sum of terms, and errs by at most `γₖM` if no term meets more than `k` roundings:
///
/// - Bezier: none.
/// - Unit: `M = Σ |aⱼ|`. A tail, a reciprocal, two products and `n` sums make `k = n + 4`.
/// - Affine: `M = Σ |aⱼ|Rʲ` with `R = |origin| + |scale|`. The shift adds `2n`, and the rounded width and its powers
///   `2n`, so `k = 5n + 4`. A power of the width that underflows errs by far less than `u·NARROWʲ`.
/// - Half-line: the coefficients are `aⱼσʲ / C(n, j)` with `σ` a power of two, and `k = 3`.
///
/// A split forms convex combinations of `n + 1` terms, and so adds at most `γₙ₊₁M`. All this is below the multiples of
/// `(n + 2)uM` taken here, by a margin that pays for the second-order terms and for rounding `M` itself.
#[inline(always)]
pub(super) fn start<S: Simd, V: Lanes<S>, const CHUNKS: usize>(
    simd: S,
    plan: &Plan,
    mut scale: f64,
    a: &[f64],
    spare: &mut Row,
) -> Start<V, CHUNKS> {
    let n = a.len() - 1;
    let reciprocals = &RECIPROCALS[n].0[..=n];
    let (coefficients, size, steps, ends) = match plan.shape {
        Shape::Bezier => (load(simd, a), total(a), 0.5, [a[0], a[n]]),
        Shape::Unit => {
            let terms = a.iter().zip(reciprocals).map(|(a, reciprocal)| a * reciprocal);
            (from_power(simd, terms), total(a), 2.0, [a[0], 0.0])
        }
        Shape::Affine => {
            let terms = &mut spare.0[..=n];
            terms.copy_from_slice(a);
            if plan.origin != 0.0 {
                // By antidiagonals, whose steps do not wait for one another.
                for first in (0..n).rev() {
                    for j in first..n {
                        terms[j] += plan.origin * terms[j + 1];
                    }
                }
            }
            let mut power = 1.0;
            for (term, reciprocal) in terms.iter_mut().zip(reciprocals) {
                *term = *term * power * reciprocal;
                power *= scale;
            }
            let reach = plan.origin.abs() + scale.abs().max(NARROW);
            // The terms add little to the size, but spoil it if one of them has overflowed.
            let size = a.iter().rev().fold(0.0, |size, a| size * reach + (a.abs() + FLOOR)) + total(terms);
            let first = if plan.origin == 0.0 { a[0] } else { 0.0 };
            (from_power(simd, terms.iter().copied()), size, 5.5, [first, 0.0])
        }
        Shape::HalfLine => {
            // Near the geometric mean of the roots, as far as its powers stay normal.
            let binade = |x: f64| (x.to_bits() >> 52 & 0x7ff) as i32;
            scale *= power_of_two(i64::from((binade(a[0]) - binade(a[n])).clamp(-800, 800) / n as i32));
            let (terms, mut power) = (&mut spare.0[..=n], 1.0);
            for ((term, a), reciprocal) in terms.iter_mut().zip(a).zip(reciprocals) {
                *term = a * (power * reciprocal);
                power *= scale;
            }
            (load(simd, terms), total(terms), 2.0, [a[0], terms[n]])
        }
    };
    // Quadrupling makes a size infinite well before any sum below it could overflow.
    let growth = (4.0 * size) * ((n + 2) as f64 * UNIT_ROUNDOFF / 4.0);
    Start { coefficients, error: steps * growth, growth, scale, ends }
}

#[inline(always)]
fn total(values: &[f64]) -> f64 {
    values.iter().fold(FLOOR, |sum, value| sum + value.abs())
}

#[inline(always)]
fn load<S: Simd, V: Lanes<S>, const CHUNKS: usize>(simd: S, values: &[f64]) -> [V; CHUNKS] {
    let mut vectors = [V::splat(simd, 0.0); CHUNKS];
    for (chunk, vector) in vectors.iter_mut().enumerate() {
        *vector = V::from_fn(
            simd,
            #[inline(always)]
            |lane| values.get(chunk * V::LEN + lane).copied().unwrap_or(0.0),
        );
    }
    vectors
}

#[inline(always)]
fn from_power<S: Simd, V: Lanes<S>, const CHUNKS: usize>(simd: S, terms: impl Iterator<Item = f64>) -> [V; CHUNKS] {
    let mut sums = [V::splat(simd, 0.0); CHUNKS];
    for (term, column) in terms.zip(&PASCAL[..MAX_LENGTH]) {
        for (sum, entries) in sums.iter_mut().zip(column.0.chunks_exact(V::LEN)) {
            *sum = V::from_slice(simd, entries).mul_add(term, *sum);
        }
    }
    sums
}
