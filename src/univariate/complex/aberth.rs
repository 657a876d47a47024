//! Approximations of all roots at once, by Aberth's iteration in vectors of doubles. Nothing here is proven.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, f64x8};
use num_complex::Complex64;

use super::values::{LANES, Rounded};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::complex::Floating;
use crate::number::lanes::{VectorPath, on_path};
use crate::number::power_of_two;

const MOST_SWEEPS: usize = 100;
/// An irrational part of a turn, which keeps points off every symmetry.
pub(super) const GOLDEN: f64 = 0.618_033_988_749_895;

/// Points on the circles of the Newton polygon of some terms, given as exponents and logarithms (Bini).
pub(super) fn circles(terms: impl Iterator<Item = (usize, f64)>) -> Vec<Floating> {
    let mut hull: Vec<(usize, f64)> = Vec::new();
    let fall = |a: (usize, f64), b: (usize, f64)| (a.1 - b.1) / (b.0 - a.0) as f64;
    for term in terms {
        while matches!(hull[..], [.., a, b] if fall(a, b) >= fall(b, term)) {
            hull.pop();
        }
        hull.push(term);
    }
    let ring = |ends: &[(usize, f64)]| {
        let (count, log, start) = (ends[1].0 - ends[0].0, fall(ends[0], ends[1]), ends[0].0 as f64 * GOLDEN + 0.11);
        (0..count).map(move |k| Floating::polar(log, start + (k as f64 + 0.1) / count as f64))
    };
    hull.windows(2).flat_map(ring).collect()
}

/// A complex number in each lane.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd>(pub f64x8<S>, pub f64x8<S>);

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn new(simd: S, z: [Complex64; LANES]) -> Self {
        Self(f64x8::from_slice(simd, &z.map(|z| z.re)), f64x8::from_slice(simd, &z.map(|z| z.im)))
    }

    #[inline(always)]
    pub fn splat(simd: S, z: Complex64) -> Self {
        Self(f64x8::splat(simd, z.re), f64x8::splat(simd, z.im))
    }

    #[inline(always)]
    pub fn get(self, lane: usize) -> Complex64 {
        Complex64::new(self.0[lane], self.1[lane])
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    #[inline(always)]
    pub fn minus(self, z: Complex64) -> Self {
        Self(self.0 - z.re, self.1 - z.im)
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }

    #[inline(always)]
    pub fn square_norm(self) -> f64x8<S> {
        self.0 * self.0 + self.1 * self.1
    }

    /// The reciprocal, or zero where not `is_wanted`.
    #[inline(always)]
    fn inverse(self, is_wanted: <f64x8<S> as SimdBase<S>>::Mask) -> Self {
        let simd = self.0.simd;
        let over = is_wanted.select(f64x8::splat(simd, 1.0) / self.square_norm(), f64x8::splat(simd, 0.0));
        Self(self.0 * over, -self.1 * over)
    }
}

/// The indices in a chunk, with the last one again in the lanes that are left.
#[inline(always)]
pub(super) fn padded(chunk: &[usize]) -> [usize; LANES] {
    std::array::from_fn(|lane| chunk[lane.min(chunk.len() - 1)])
}

/// Without overflow on the way; zero if there is none.
fn ratio(a: Complex64, b: Complex64) -> Complex64 {
    (Floating::new(a, 0) / Floating::new(b, 0)).in_units(0)
}

/// Moves the points that `step` keeps moving. It gives a correction for each lane, and whether that is the last.
fn sweep(
    x: &mut [Complex64],
    mut step: impl FnMut(&[Complex64], [usize; LANES]) -> [(Complex64, bool); LANES],
    budget: &Budget,
) -> Result<()> {
    let mut active = Vec::from_iter(0..x.len());
    for _ in 0..MOST_SWEEPS {
        for chunk in std::mem::take(&mut active).chunks(LANES) {
            budget.spend(300 + 6 * x.len())?;
            for (&k, (correction, is_last)) in chunk.iter().zip(step(x, padded(chunk))) {
                let next = x[k] - correction;
                if next.l1_norm() < power_of_two(250) {
                    x[k] = next;
                    active.extend((!is_last).then_some(k));
                }
            }
        }
    }
    Ok(())
}

/// From the coefficients. Beyond the unit circle the reversed polynomial is taken at the reciprocal, which keeps the
/// powers small.
pub(super) fn by_powers(p: &Rounded, x: &mut [Complex64], budget: &Budget) -> Result<()> {
    let (a, level) = (&p.coefficients, VectorPath::widest().1);
    let step = |x: &[Complex64], own: [usize; LANES]| {
        on_path!(level, simd => {
            let (z, zero) = (Lanes::new(simd, own.map(|k| x[k])), Lanes::splat(simd, Complex64::ZERO));
            let is_far = z.square_norm().simd_gt(1.0);
            let w = Lanes(is_far.select(z.inverse(is_far).0, z.0), is_far.select(z.inverse(is_far).1, z.1));
            let (mut value, mut slope, mut size, modulus) = (zero, zero, zero.0, w.square_norm().sqrt());
            for (up, down) in a.iter().zip(a.iter().rev()) {
                let re = is_far.select(f64x8::splat(simd, up.0.re), f64x8::splat(simd, down.0.re));
                let im = is_far.select(f64x8::splat(simd, up.0.im), f64x8::splat(simd, down.0.im));
                (slope, value) = (slope.times(w).plus(value), value.times(w).plus(Lanes(re, im)));
                size = size * modulus + is_far.select(f64x8::splat(simd, up.2), f64x8::splat(simd, down.2));
            }
            let mut pull = zero;
            for &other in x {
                let gap = z.minus(other);
                pull = pull.plus(gap.inverse(gap.square_norm().simd_gt(0.0)));
            }
            std::array::from_fn(|lane| {
                let (z, w, value, mut slope) = (z.get(lane), w.get(lane), value.get(lane), slope.get(lane));
                if z.norm_sqr() > 1.0 {
                    slope = w * (value * x.len() as f64 - w * slope);
                }
                let correction = ratio(value, slope - value * pull.get(lane));
                let is_noise = value.l1_norm() < size[lane] * power_of_two(-50);
                (if is_noise { Complex64::ZERO } else { correction }, is_noise || correction.l1_norm() < z.l1_norm() * power_of_two(-30))
            })
        })
    };
    sweep(x, step, budget)
}

/// From the secular form `Π (z − nodeⱼ)·(constant + Σ weightⱼ / (z − nodeⱼ))`, which is well conditioned once the
/// nodes are near the roots (Bini and Robol). Each point starts beside its node, whose pole is multiplied out.
pub(super) fn by_weights(
    nodes: &[(Complex64, Complex64)],
    constant: f64,
    x: &mut [Complex64],
    budget: &Budget,
) -> Result<()> {
    let level = VectorPath::widest().1;
    let step = |x: &[Complex64], own: [usize; LANES]| {
        on_path!(level, simd => {
            let (z, zero) = (Lanes::new(simd, own.map(|k| x[k])), Lanes::splat(simd, Complex64::ZERO));
            let (mut sum, mut bend, mut pull, mut size) = (zero, zero, zero, zero.0);
            let mut countdown = f64x8::from_slice(simd, &own.map(|k| k as f64));
            for (&(node, weight), &other) in nodes.iter().zip(x) {
                let is_other = !countdown.simd_eq(0.0);
                let (pole, push) = (z.minus(node).inverse(is_other), z.minus(other).inverse(is_other));
                let term = pole.times(Lanes::splat(simd, weight));
                (sum, bend, size) = (sum.plus(term), bend.plus(term.times(pole)), size + (term.0.abs() + term.1.abs()));
                (pull, countdown) = (pull.plus(Lanes(push.0 - pole.0, push.1 - pole.1)), countdown - 1.0);
            }
            std::array::from_fn(|lane| {
                let ((node, weight), z, rest) = (nodes[own[lane]], z.get(lane), sum.get(lane) + constant);
                let (value, slope) = ((z - node) * rest + weight, rest - (z - node) * bend.get(lane));
                let correction = ratio(value, slope - value * pull.get(lane));
                let noise = ((z - node).l1_norm() * (constant + size[lane]) + weight.l1_norm()) * power_of_two(-46);
                let is_noise = value.l1_norm() < noise;
                (if is_noise { Complex64::ZERO } else { correction }, is_noise || correction.l1_norm() < z.l1_norm() * power_of_two(-50))
            })
        })
    };
    sweep(x, step, budget)
}
