//! A polynomial around a critical point: whether that is a node, and how far the surface is a cone.

#[cfg(test)]
mod tests;

use crate::algebra::minors::gradient;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::bit_length;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::scaled::Scaled;
use crate::number::wide::{Precision, Wide};
use crate::poly::multi::Multi;
use crate::topology::surface::cells::probe::inverse;
use crate::topology::surface::expansion::taylor;
use crate::topology::surface::geometry::{Point, minus, norm};

fn total(row: &[Interval]) -> f64 {
    row.iter().fold(Interval::point(0.0), |sum, a| sum + Interval::point(a.size())).hi
}

/// For a matrix `Y` near their inverses, bounds on `‖Y‖` and on `‖I − Y·H‖` for all these `H`, in the maximum norm.
fn inverse_and_defect(hessian: &[[Interval; 3]; 3]) -> Option<[f64; 2]> {
    let y = inverse(hessian.map(|row| row.map(|a| a.lo.midpoint(a.hi))));
    let entry = |i: usize, j: usize| {
        (0..3).fold(Interval::point(-f64::from(i == j)), |sum, k| sum + Interval::point(y[i][k]) * hessian[k][j])
    };
    y.as_flattened().iter().all(|a| a.is_finite()).then(|| {
        let inverse = y.iter().map(|row| total(&row.map(Interval::point))).fold(0.0, f64::max);
        [inverse, (0..3).map(|i| total(&[0, 1, 2].map(|j| entry(i, j)))).fold(0.0, f64::max)]
    })
}

/// [`Germ::is_conical`], from an enclosure of the Hessian within the radius. Its widths add up to `2V`.
pub(in crate::topology::surface) fn is_conical_by(hessian: &[[Interval; 3]; 3]) -> bool {
    let widths = Vec::from_iter(hessian.as_flattened().iter().map(|&a| a + -a));
    inverse_and_defect(hessian).is_some_and(|[inverse, defect]| 1.05 * total(&widths) * inverse < 0.8 * (1.0 - defect))
}

/// A polynomial around a point `c`, over `2^order`. All norms are the maximum norm.
pub(super) struct Germ {
    pub centre: Point,
    order: i64,
    /// For a matrix `Y` near the inverse of the Hessian `H(c)`: bounds on `‖Y‖`, `‖I − Y·H(c)‖`, `‖∇f(c)‖`, and the sum
    /// of the sizes of the entries of `H(c)`.
    pub inverse: f64,
    defect: f64,
    pub slope: f64,
    hessian: f64,
    /// For each degree `k` from 3, `k(k − 1)` times the sum of the sizes of its coefficients.
    higher: Vec<Interval>,
}

impl Germ {
    pub(super) fn new(p: &Multi, centre: Point, budget: &Budget) -> Result<Option<Self>> {
        let (terms, zero) = (taylor(p, &centre.map(Dyadic::from), budget)?, Interval::point(0.0));
        let quadratic = terms.iter().filter(|(powers, _)| powers.iter().sum::<usize>() == 2);
        let Some(order) = quadratic.map(|(_, a)| a.top()).max() else { return Ok(None) };
        let (mut hessian, mut slope, mut higher) = ([[zero; 3]; 3], 0f64, vec![zero; p.degree() - 2]);
        for (powers, a) in terms {
            let a = a.shifted(-order);
            let a = Interval::new(a.to_f64(Rounding::Down), a.to_f64(Rounding::Up));
            let mut variables = (0..3).flat_map(|v| std::iter::repeat_n(v, powers[v]));
            match (powers.iter().sum(), variables.next(), variables.next()) {
                (1, ..) => slope = slope.max(a.size()),
                (2, Some(i), Some(j)) if i == j => hessian[i][i] = a + a,
                (2, Some(i), Some(j)) => (hessian[i][j], hessian[j][i]) = (a, a),
                (k @ 3.., ..) => {
                    higher[k - 3] = higher[k - 3] + Interval::point(a.size()) * Interval::point((k * k - k) as f64)
                }
                _ => {}
            }
        }
        let Some([inverse, defect]) = inverse_and_defect(&hessian) else { return Ok(None) };
        Ok(Some(Self { centre, order, inverse, defect, slope, hessian: total(hessian.as_flattened()), higher }))
    }

    /// A bound `V` on the sum, over all entries, of how far the Hessian moves within a radius.
    fn variation(&self, radius: f64) -> f64 {
        self.higher.iter().rev().fold(Interval::point(0.0), |sum, &a| (sum + a) * Interval::point(radius)).hi
    }

    /// A bound `ρ` on `‖I − Y·H‖` within a radius. The tests of it leave far more room than its two roundings need.
    fn contraction(&self, radius: f64) -> f64 {
        self.defect + self.inverse * self.variation(radius)
    }

    /// A radius within which `ρ < 1/2`, and that holds just one critical point `p`. For `x − Y·∇f(x)` contracts there.
    /// Any `x` in it is within `2‖Y‖‖∇f(x)‖` of `p`, and `c` is within a thousandth of the radius.
    pub(super) fn isolating_radius(&self, most: f64) -> Option<f64> {
        let radii = std::iter::successors(Some(most), |radius| Some(radius / 2.0)).take(64);
        radii.take_while(|&radius| 2048.0 * self.inverse * self.slope < radius).find(|&r| self.contraction(r) < 0.49)
    }

    /// Whether the surface is a cone in every box within a radius of `c` whose faces are at least 0.9 times that from
    /// `p`, given that `f(p) = 0`.
    ///
    /// Shrink the box towards `p` by any factor `s`. It is a cone if at each zero on such a copy, some tangent leads
    /// out through all the faces there. If none does at `x = p + y`, then `±∇f` is a positive sum of their outward
    /// normals. Then `|y·∇f| ≥ 0.9·s·r·‖∇f‖ ≥ 0.81·s²r²(1 − ρ)/‖Y‖`. But `y·∇f = y·∇f − 2f = y·(H₁ − H₂)·y` for two
    /// means of the Hessian, which is at most `2V·s²r²`, with 1.01 for the distance of `p` from `c`.
    pub(super) fn is_conical(&self, radius: f64) -> bool {
        2.1 * self.variation(radius) * self.inverse < 0.8 * (1.0 - self.contraction(radius))
    }

    /// The critical point within an isolating radius, if `f` vanishes there; `None` if Newton's method fails.
    ///
    /// Its value differs from that at `x` by at most half the sum of the Hessian's sizes, times their distance squared.
    pub(super) fn node(
        &self,
        p: &Multi,
        partials: &[Multi],
        radius: f64,
        budget: &Budget,
    ) -> Result<Option<Option<Point>>> {
        let hessian: Vec<_> = partials.iter().map(|partial| gradient(partial, budget)).collect::<Result<_>>()?;
        let (mut x, mut bits, least) = (self.centre.map(|x| Wide::from(Dyadic::from(x))), 64, least_critical_value(p));
        loop {
            let (at, half) = (Precision::new(2 * bits + 64, budget)?, Precision::new(bits + 64, budget)?);
            let slopes: Vec<Wide> = partials.iter().map(|partial| partial.enclose(&x, at)).collect::<Result<_>>()?;
            let slope = slopes.iter().fold(Scaled::ZERO, |sum, slope| sum + slope.size() + slope.radius);
            let distance = slope * Scaled::new(2.1 * self.inverse, -self.order);
            let (mut value, point) = (p.enclose(&x, at)?, x.each_ref().map(|x| x.mid.to_f64(Rounding::Nearest)));
            if norm(minus(point, self.centre)) > radius / 2.0 {
                return Ok(None);
            }
            value.radius = value.radius.shifted(1)
                + distance * distance * Scaled::new(self.hessian + self.variation(radius), self.order);
            if value.sign().is_some() {
                return Ok(Some(None));
            }
            let is_sharp = distance.cmp_magnitude(Scaled::new(radius.min(1.0), -70)).is_lt();
            if is_sharp && (value.size() + value.radius).cmp_magnitude(Scaled::new(0.5, -least)).is_lt() {
                return Ok(Some(Some(point.map(|x| if x.abs() <= distance.to_f64() { 0.0 } else { x }))));
            }
            let row = |(row, slope): (&Vec<Multi>, Wide)| {
                row.iter().map(|a| a.enclose(&x, half)).chain([Ok(slope)]).collect()
            };
            let Some(step) = half.solve(hessian.iter().zip(slopes).map(row).collect::<Result<_>>()?)? else {
                return Ok(None);
            };
            for (x, step) in x.iter_mut().zip(step) {
                *x = at.add(step.negated(), x)?.mid.into();
            }
            // The last step takes no more bits than it needs.
            let needed = (least + self.order.max(0)) as u64 / 2 + 256;
            bits = if bits < needed { needed.min(2 * bits) } else { 2 * bits };
        }
    }
}

/// The value of `f` at a critical point with a regular Hessian is zero, or at least `2^-bits` in size.
///
/// Let `f` have the degree `d = δ + 1`, and take Macaulay's resultant `R(c, s)` of `f − c` and the three
/// `∂ᵢf + s·xᵢ^δ`. It has integer coefficients, and is not zero, since for a large `s` the three have finitely many
/// zeros and none at infinity. The critical point moves on with `s`, so its value is a root of the lowest coefficient
/// of `R` in `s` (Canny). For `|c| = |s| = 1`, `|R| ≤ H = (‖f‖₁ + 1)^(δ³)·(d‖f‖₁ + 1)^(3dδ²)`. That bounds its
/// coefficients, and so a root that is not zero is at least `1/(H + 1)` (Cauchy).
///
/// The bound is Sombra's. The resultant of the `k`-th powers is `R^(k⁴)`, and is at most `H^(k⁴)` times the sum of the
/// sizes of its generic coefficients. That is `exp O(k³·log k)`, since it divides a determinant with `O(k³)` rows.
fn least_critical_value(p: &Multi) -> i64 {
    let (d, norm) =
        (p.degree() as u64, p.terms().iter().map(|(_, a)| a.magnitude()).sum::<num_bigint::BigUint>().bits());
    ((d - 1).pow(3) * norm + 3 * d * (d - 1).pow(2) * (norm + bit_length(d as usize)) + 1) as i64
}
