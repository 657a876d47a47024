//! The proof that a double is the nearest to a root, from one compensated evaluation.

use fearless_simd::{Select, Simd};

use super::FLOOR;
use crate::number::lanes::{Lanes, two_product, two_sum};
use crate::number::{UNIT_ROUNDOFF, power_of_two};

/// One coefficient of the polynomial of degree `n` in each lane, in the power basis. It is `head + tail` to within
/// `3(n + 1)u²·size`, and `|tail| ≤ u·size`.
pub(super) struct Term<V> {
    pub head: V,
    /// The tail and the size, unless both are zero.
    pub rest: Option<(V, V)>,
}

pub(super) struct Proof<S: Simd, V: Lanes<S>> {
    pub nearest: V,
    /// The polynomial has a root that rounds to `nearest`.
    pub holds: V::Mask,
    /// That root is greater than `nearest`, or less.
    pub above: V::Mask,
    pub below: V::Mask,
}

/// One Newton step from `x` to a double `y`, and the proof that a root lies nearer to `y` than to any other.
///
/// Let `vₖ` be the computed values of Horner's rule on the heads, `W = Σ (|vₖ| + sizeₖ)|x|ᵏ`, `δ = y − x`, `h` half
/// the gap from `|y|` down to the next double, and `η = (|δ| + h) / |x| ≤ 2⁻⁸`. Then `δ` is exact, and for `|s| ≤ h`,
///
/// `|p(y + s) − (r + dδ + ds)| ≤ E = 1.25(n + 1)(3u + η)²W`,
///
/// where `r` and `d` are the computed value and slope. To see it, let `ℓₖ` be what step `k` loses, tail included: it is
/// known exactly (Graillat, Langlois and Louvet), and `L = Σ |ℓₖ||x|ᵏ ≤ 2uW`. The square's three terms cover, in turn:
///
/// - `11u²(n + 1)W`: summing the `ℓₖ` errs by `γ₂ₙ₊₂L`, and the coefficients are off by `3(n + 1)u²W`.
/// - `7.5uη(n + 1)W`: the slope is Horner's rule on the `vₖ`. Leaving out the `ℓₖ` costs `nL/|x|`, and its roundings
///   `2unW/|x|`. Rounding `r` and `r + dδ` costs `3u|dδ|`, where `|dδ| ≤ nηW`.
/// - `1.25η²(n + 1)W`: `p(x + Δ) − p(x) = Δ·q(x + Δ)`, where `q` has Horner's true values for coefficients, and `q`
///   changes by at most `nη(1 + η)ⁿW/|x| < 1.13nηW/|x|`.
///
/// So if `|r + dδ| + E < |d|h`, then `p` has opposite signs at `y ± h`; and if `|r + dδ| > E`, its sign at `y` is
/// known. `SLACK` pays for the relative error of these comparisons. Overflow makes them false.
#[inline(always)]
pub(super) fn prove<S: Simd, V: Lanes<S>>(simd: S, n: usize, term: impl Fn(usize) -> Term<V>, x: V) -> Proof<S, V> {
    const SLACK: f64 = 1.0 + power_of_two(-30);
    let (Term { head: mut value, rest }, zero) = (term(n), V::splat(simd, 0.0));
    let (mut slope, mut correction, mut weight) = (zero, zero, value.abs() + FLOOR);
    if let Some((tail, size)) = rest {
        (correction, weight) = (tail, weight + size);
    }
    for k in (0..n).rev() {
        let Term { head, rest } = term(k);
        slope = slope.mul_add(x, value);
        let (product, lost_in_product) = two_product(value, x);
        let (sum, lost_in_sum) = two_sum(product, head);
        let (mut lost, mut addend) = (lost_in_product + lost_in_sum, sum.abs() + FLOOR);
        if let Some((tail, size)) = rest {
            (lost, addend) = (lost + tail, addend + size);
        }
        (value, correction, weight) = (sum, correction.mul_add(x, lost), weight.mul_add(x.abs(), addend));
    }
    // The reciprocals are ready long before the correction is.
    let (r, inverse_slope, inverse_x) = (value + correction, slope.recip(), x.abs().recip());
    let nearest = (-r).mul_add(inverse_slope, x);
    let delta = nearest - x;
    let binade = (nearest.abs() * (1.0 - UNIT_ROUNDOFF)).to_bits() & V::splat(simd, f64::INFINITY).to_bits();
    let half_gap = V::from_bits(binade) * UNIT_ROUNDOFF;
    let spread = (delta.abs() + half_gap).mul_add(inverse_x, 3.0 * UNIT_ROUNDOFF);
    let (error, residual) = (weight * (1.25 * SLACK * (n + 1) as f64) * (spread * spread), slope.mul_add(delta, r));
    let holds = residual.abs().mul_add(SLACK, error).simd_lt(slope.abs() * half_gap) & spread.simd_lt(power_of_two(-8));
    let (signed, against) = (residual.abs().simd_gt(error), residual.simd_gt(0.0) ^ slope.simd_gt(0.0));
    Proof { nearest, holds, above: signed & against, below: signed & !against }
}

impl<S: Simd, V: Lanes<S>> Proof<S, V> {
    /// The double nearest to one minus the root, and where that is proven. Up to 1/2, each midpoint of two such doubles
    /// is one minus a double, so rounding twice errs only if `1 − nearest` is a tie; the root's side then decides.
    #[inline(always)]
    pub fn reflected(&self) -> (V, V::Mask) {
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

#[cfg(test)]
mod tests {
    use fearless_simd::{SimdBase, SimdMask, f64x2};
    use num_rational::BigRational;

    use super::*;
    use crate::number::lanes::{VectorPath, on_path};
    use crate::testing::{exact, seeded};

    /// Roots that lie ever closer make the proof fail by degrees, so that many cases are near its limit.
    #[test]
    fn what_a_proof_claims_is_true_of_the_exact_signs() {
        let mut proven = 0;
        seeded(4000, |random| {
            let (root, spread) = (0.7 + random.uniform() / 4.0, power_of_two(-random.between(0, 12)));
            let mut a = vec![[1.0, 1e-260, 1e300][random.below(3)]];
            for k in 0..1 + random.below(9) {
                let r = root + k as f64 * spread;
                a = (0..=a.len())
                    .map(|i| i.checked_sub(1).map_or(0.0, |i| a[i]) - r * a.get(i).unwrap_or(&0.0))
                    .collect();
            }
            let sign = |x: BigRational| a.iter().rev().fold(exact(0.0), |sum, &a| sum * &x + exact(a)).cmp(&exact(0.0));
            let (level, mut x) = (
                [VectorPath::Portable, VectorPath::widest().0][random.below(2)].level().unwrap(),
                root + random.uniform() * spread * 1e-6,
            );
            for _ in 0..4 {
                let (y, [holds, above, below]) = on_path!(level, simd => {
                    let proof = prove(simd, a.len() - 1, |k| Term { head: f64x2::splat(simd, a[k]), rest: None }, f64x2::splat(simd, x));
                    (proof.nearest[0], [proof.holds, proof.above, proof.below].map(|mask| mask.all_true()))
                });
                if holds {
                    let [left, right] =
                        [y.next_down(), y.next_up()].map(|other| sign((exact(y) + exact(other)) / exact(2.0)));
                    assert!(left == right.reverse() && left.is_ne());
                    assert!((!above || sign(exact(y)) == left) && (!below || sign(exact(y)) == right));
                    return proven += 1;
                }
                x = y;
            }
        });
        assert!(proven > 1500 || std::env::var_os("ZEROSET_SEED").is_some(), "only {proven} roots were proven");
    }

    /// Whether anything is proven of `slope·x + head + tail`, from `x`.
    fn proves(slope: f64, [head, tail, size]: [f64; 3], x: f64) -> bool {
        on_path!(VectorPath::Portable.level().unwrap(), simd => {
        let splat = |x| f64x2::splat(simd, x);
        let term = |k: usize| Term { head: splat([head, slope][k]), rest: Some((splat([tail, 0.0][k]), splat([size, 0.0][k]))) };
        prove(simd, 1, term, splat(x)).holds.all_true()
        })
    }

    #[test]
    fn nothing_is_proven_of_a_tie_below_a_power_of_two() {
        assert!(proves(1.0, [-1.0, power_of_two(-55), 1.0], 1.0));
        assert!(!proves(1.0, [-1.0, power_of_two(-54), 1.0], 1.0));
    }

    #[test]
    fn nothing_is_proven_where_a_coefficient_may_be_off_by_more_than_a_double() {
        assert!(!proves(1.0, [-1.5, 0.0, power_of_two(51)], 1.5));
    }

    /// The errors of these products are too small for a double.
    #[test]
    fn underflow_does_not_make_a_residual_look_small() {
        let least = power_of_two(-1074);
        seeded(300, |random| {
            let (slope, head) = ((2.5 + random.uniform()) * power_of_two(-1021), -power_of_two(-1019));
            let x = -head / slope;
            // The tail puts the root within the least double's effect of a tie.
            let tie = (exact(x) + exact(x.next_up())) / exact(2.0);
            let tail = num_traits::ToPrimitive::to_f64(&(-(tie * exact(slope) + exact(head)) / exact(least))).unwrap();
            assert!(!proves(slope, [head, tail * least, -head], x));
        });
    }

    #[test]
    fn a_root_that_is_a_double_is_on_neither_side_of_it() {
        let claims = on_path!(VectorPath::Portable.level().unwrap(), simd => {
        let term = |k: usize| Term { head: f64x2::splat(simd, [-2.25, 0.0, 1.0][k]), rest: None };
        let proof = prove(simd, 2, term, f64x2::splat(simd, 1.5 + power_of_two(-40)));
        [proof.holds, proof.above, proof.below].map(|mask| mask.all_true())
        });
        assert_eq!(claims, [true, false, false]);
    }
}
