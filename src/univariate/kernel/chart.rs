//! Charts: maps from `t` in `[0, 1]` onto a piece of the line, and a polynomial's Bernstein coefficients on them.

use std::ops::{Add, Div, Mul, Sub};

use super::tables::RECIPROCALS;
use super::{FLOOR, MAX_LENGTH};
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
pub(super) const NARROW: f64 = power_of_two(-28);
/// Beyond this, one error bound for a whole affine chart would drown the roots near zero.
const FAR: f64 = power_of_two(12);

const HEADROOM: f64 = power_of_two(MAX_LENGTH as i64 + 2);

impl Plan {
    pub(super) const UNIT: Self = Self { shape: Shape::Unit, origin: 0.0, scales: [1.0; 2], charts: 1, filter: None };

    /// The plan that suits ordinary input, for `lo ≤ hi`.
    #[inline(always)]
    pub fn new(basis: Basis, lo: f64, hi: f64) -> Self {
        let unit = |shape| Self { shape, ..Self::UNIT };
        match basis {
            Basis::Bezier => unit(Shape::Bezier),
            Basis::Power if lo == 0.0 && hi == 1.0 => unit(Shape::Unit),
            // Charts from zero outward need no shift, which would cost accuracy.
            Basis::Power if (-FAR..0.0).contains(&lo) && 0.0 < hi && hi <= FAR => {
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

    /// A larger interval, whose ends and split points are not those that degenerate input favours. A margin is far
    /// wider than the rounding of the width, unless the interval spans so few doubles that the width is exact.
    pub(super) fn widened(lo: f64, hi: f64) -> Option<Self> {
        let (from, to) = (lo - (hi - lo) / 13.0, hi + (hi - lo) / 11.0);
        (to - from <= 2.0 * FAR.max(lo.abs().min(hi.abs())) && (to - from).is_finite())
            .then(|| Self { filter: Some([lo, hi]), ..Self::affine(from, to) })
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

    /// The scale of one of the charts for a polynomial.
    #[inline(always)]
    pub(super) fn scale(&self, side: f64, a: &[f64]) -> f64 {
        if self.shape == Shape::HalfLine { side * balance(a) } else { side }
    }

    /// The point of a chart at `t`, roughly.
    pub(super) fn point(&self, scale: f64, t: f64) -> f64 {
        self.origin + scale * if self.shape == Shape::HalfLine { t / (1.0 - t) } else { t }
    }
}

/// One double, or a vector of them.
pub(super) trait Number:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Mul<f64, Output = Self>
{
}

impl<T> Number for T where
    T: Copy
        + Add<Output = T>
        + Sub<Output = T>
        + Mul<Output = T>
        + Div<Output = T>
        + Add<f64, Output = T>
        + Mul<f64, Output = T>
{
}

/// What is known of the Bernstein coefficients on a chart.
pub(super) struct Start<T> {
    /// A bound on their error, and on what one split adds to it. Not finite if the input is not, or if sums could
    /// overflow.
    pub error: T,
    pub growth: T,
    /// Whether the first and the last have their exact signs.
    pub exact_ends: [bool; 2],
}

/// Writes the Bernstein coefficients of a Bezier or on a half-line. On the other charts it writes the terms `sⱼ` from
/// which coefficient `i` is `Σ C(i, j)sⱼ`.
///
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
pub(super) fn prepare<T: Number>(
    plan: &Plan,
    scale: T,
    n: usize,
    a: impl Fn(usize) -> T,
    terms: &mut [T; MAX_LENGTH],
    abs: impl Fn(T) -> T,
) -> Start<T> {
    let (terms, reciprocals) = (&mut terms[..n + 1], &RECIPROCALS[n].0[..n + 1]);
    let mut size = abs(a(n)) + FLOOR;
    let (steps, exact_ends) = match plan.shape {
        Shape::Bezier | Shape::Unit => {
            terms[n] = a(n);
            for j in 0..n {
                (terms[j], size) =
                    (if plan.shape == Shape::Unit { a(j) * reciprocals[j] } else { a(j) }, size + abs(a(j)));
            }
            if plan.shape == Shape::Unit { (2.0, [true, false]) } else { (0.5, [true, true]) }
        }
        Shape::Affine | Shape::HalfLine => {
            let reach = abs(scale) + (plan.origin.abs() + NARROW);
            terms[n] = a(n);
            for j in (0..n).rev() {
                (terms[j], size) = (a(j), size * reach + (abs(a(j)) + FLOOR));
            }
            // The shift goes by antidiagonals, whose steps do not wait for one another.
            for first in (0..if plan.origin == 0.0 { 0 } else { n }).rev() {
                for j in first..n {
                    terms[j] = terms[j] + terms[j + 1] * plan.origin;
                }
            }
            let (mut power, mut total) = (scale, abs(terms[0]) + FLOOR);
            for j in 1..n + 1 {
                terms[j] = terms[j] * (power * reciprocals[j]);
                (power, total) = (power * scale, total + abs(terms[j]));
            }
            // The terms add little to an affine chart's size, but spoil it if one of them has overflowed.
            size = if plan.shape == Shape::Affine { size + total } else { total };
            if plan.shape == Shape::Affine { (5.5, [plan.origin == 0.0, false]) } else { (2.0, [true, true]) }
        }
    };
    // This makes a size infinite well before the sums of a split could overflow.
    let growth = (size * HEADROOM) * ((n + 2) as f64 * UNIT_ROUNDOFF / HEADROOM);
    Start { error: growth * steps, growth, exact_ends }
}

/// A power of two near the geometric mean of the roots, as far as its powers stay normal.
#[inline(always)]
fn balance(a: &[f64]) -> f64 {
    let (n, binade) = (a.len() - 1, |x: f64| (x.to_bits() >> 52 & 0x7ff) as i32);
    power_of_two(i64::from((binade(a[0]) - binade(a[n])).clamp(-800, 800) / n as i32))
}

#[cfg(test)]
pub(super) mod tests {
    use num_rational::BigRational;
    use num_traits::Signed;

    use super::super::tables::PASCAL;
    use super::*;
    use crate::testing::{Random, exact, seeded};

    /// Coefficients of any size, and an interval near zero, far from it, narrow or unbounded.
    pub fn any(random: &mut Random) -> (Vec<f64>, f64, f64) {
        let size = [1.0, 1.0, 1e-310, 1e280][random.below(4)];
        let a = (0..2 + random.below(12)).map(|_| random.uniform() / 3.0 * size).collect();
        let lo = [0.0, 0.0, random.uniform(), 100.0 * random.uniform()][random.below(4)];
        (a, lo, lo + [1.0, 0.7, 1e-40, 1e-9, f64::INFINITY][random.below(5)])
    }

    /// The Bernstein coefficients on a chart, by Horner's rule in the homogeneous form.
    pub fn exact_coefficients(a: &[f64], plan: &Plan, scale: f64) -> Vec<BigRational> {
        let times = |p: &[BigRational], [from, to]: &[BigRational; 2]| -> Vec<BigRational> {
            let term =
                |k: usize| p.get(k).map(|p| p * from).into_iter().chain(k.checked_sub(1).map(|k| &p[k] * to)).sum();
            (0..=p.len()).map(term).collect()
        };
        let x = [exact(plan.origin), exact(plan.origin) + exact(scale)];
        let weight = [exact(1.0), exact(f64::from(plan.shape != Shape::HalfLine))];
        let (mut sum, mut power) = (vec![exact(a[a.len() - 1])], vec![exact(1.0)]);
        for &a in a.iter().rev().skip(1) {
            power = times(&power, &weight);
            sum = times(&sum, &x).into_iter().zip(&power).map(|(sum, power)| sum + power * exact(a)).collect();
        }
        sum.into_iter().zip(&PASCAL).map(|(sum, column)| sum / exact(column.0[a.len() - 1])).collect()
    }

    /// The Bernstein coefficients of the first half.
    pub fn exact_half(mut b: Vec<BigRational>) -> Vec<BigRational> {
        for level in 1..b.len() {
            (level..b.len()).rev().for_each(|j| b[j] = (&b[j] + &b[j - 1]) / exact(2.0));
        }
        b
    }

    /// A Bezier with two roots in the first half of its domain, one in each quarter.
    pub fn with_two_roots(random: &mut Random) -> [f64; 3] {
        let (r, s) = (0.12 + random.uniform() / 10.0, 0.37 + random.uniform() / 10.0);
        [r * s, r * s - (r + s) / 2.0, (1.0 - r) * (1.0 - s)].map(|b| b / 3.0)
    }

    fn check(a: &[f64], lo: f64, hi: f64) {
        let (plan, n, mut b) = (Plan::new(Basis::Power, lo, hi), a.len() - 1, [0.0; MAX_LENGTH]);
        let scale = plan.scale(plan.scales()[0], a);
        let error = prepare(&plan, scale, n, |j| a[j], &mut b, f64::abs).error;
        for level in (1..=n).filter(|_| plan.shape != Shape::HalfLine) {
            (level..=n).rev().for_each(|j| b[j] += b[j - 1]);
        }
        let wanted = exact_coefficients(a, &plan, scale);
        assert!(
            !error.is_finite() || wanted.iter().zip(b).all(|(wanted, b)| (wanted - exact(b)).abs() <= exact(error))
        );
    }

    #[test]
    fn the_coefficients_on_a_chart_are_within_their_error() {
        seeded(400, |random| {
            let (a, lo, hi) = any(random);
            check(&a, lo, hi);
        });
    }

    #[test]
    fn a_power_of_the_width_may_leave_the_doubles_though_its_term_does_not() {
        check(&[1e-200, 0.0, 0.0, 0.0, 1e250], 0.0, 1e-100);
        check(&[1.0, 0.0, 1e-300], 1e200, 2e200);
    }

    #[test]
    fn no_sign_is_trusted_if_the_sums_of_a_split_could_overflow() {
        let (plan, b) = (Plan::new(Basis::Bezier, 0.0, 1.0), &mut [0.0; MAX_LENGTH]);
        assert!(!prepare(&plan, 1.0, 31, |_| power_of_two(1024 - 31), b, f64::abs).error.is_finite());
    }

    #[test]
    fn a_widened_chart_covers_its_interval() {
        seeded(300, |random| {
            let lo = random.uniform() * [1.0, 1e-9][random.below(2)] / 3.0;
            let hi = lo + random.uniform().abs() * [1.0, 1e-15, 1e-16][random.below(3)];
            let plan = Plan::widened(lo, hi).unwrap();
            let (from, to) = (exact(plan.origin), exact(plan.origin) + exact(plan.scales[0]));
            assert!(from.clone().min(to.clone()) <= exact(lo) && exact(hi) <= from.max(to));
        });
    }
}
