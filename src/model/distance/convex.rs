//! Strong convexity: how far a function can fall, and how far away, given its gradient at one point.
//!
//! **Lemma.** Let the Hessian of `h` be at least `diag(λ)` on a box, and `g` be its gradient at `x`, less the
//! components that point into the box from a face. Then `h(x + δ) ≥ h(x) + g·δ + ½Σλᵢδᵢ²` in the box. With
//! `G² = Σgᵢ²/λᵢ`, it is at least `h(x) − G²/2`, and at most `h(x)` only where each `|δᵢ| ≤ 2G/√λᵢ`.

use std::array::from_fn;

use crate::number::interval::Interval;

/// The `λ` of the lemma for the free rows of every symmetric matrix within these intervals. Elimination in intervals
/// that finds only positive pivots finds them for each.
pub(super) fn modulus(hessian: &[[Interval; 4]; 4], free: [bool; 4]) -> Option<[f64; 4]> {
    let holds = |part: f64| {
        let (lambda, mut rows): ([f64; 4], _) = (from_fn(|i| part * hessian[i][i].lo), *hessian);
        let after = |k: usize| (k..4).filter(|&i| free[i]);
        after(0).for_each(|i| rows[i][i] = rows[i][i] + Interval::point(-lambda[i]));
        for k in after(0) {
            let pivot = Some(rows[k]).filter(|row| row[k].lo > 0.0 && (part == 0.0 || lambda[k] > 0.0))?;
            for (i, j) in after(k + 1).flat_map(|i| after(i).map(move |j| (i, j))) {
                let product = if i == j { pivot[i].pow(2) } else { pivot[i] * pivot[j] };
                rows[i][j] = rows[i][j] + -(product * pivot[k].reciprocal());
            }
        }
        Some(lambda)
    };
    let is_bounded = (0..16).all(|k| !free[k / 4] || !free[k % 4] || hessian[k / 4][k % 4].is_bounded());
    holds(0.0).filter(|_| is_bounded)?;
    std::iter::successors(Some(0.75), |part| Some(part / 8.0)).take(18).find_map(holds)
}

/// Upper bounds on `G²/2` and on each `|δᵢ|`, from bounds on the sizes of the `gᵢ`.
pub(super) fn fall(gradient: [f64; 4], lambda: [f64; 4], free: [bool; 4]) -> (f64, [f64; 4]) {
    let over = lambda.map(|x| Interval::point(x).reciprocal());
    let term = |i: usize| Interval::new(0.0, gradient[i]).pow(2) * Interval::new(0.0, over[i].hi);
    let square = (0..4).filter(|&i| free[i]).map(term).fold(Interval::point(0.0), |sum, x| sum + x);
    let radius = |i: usize| 2.0 * (square * Interval::new(0.0, over[i].hi)).hi.sqrt().next_up();
    ((square.hi / 2.0).next_up(), from_fn(|i| if free[i] { radius(i) } else { 0.0 }))
}

/// The size of a component of the gradient in the lemma.
pub(super) fn inward(gradient: Interval, is_at_lo: bool, is_at_hi: bool) -> f64 {
    (if is_at_lo { 0.0 } else { gradient.hi }).max(if is_at_hi { 0.0 } else { -gradient.lo }).max(0.0)
}
