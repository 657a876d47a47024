//! The simple roots in many spans of one spline, one span in each lane of a vector.
//!
//! Knot insertion gives each span's Bezier coefficients in doubles. They are split until each leaf has one sign change,
//! and Newton's method finds its root. De Boor's algorithm in double-doubles then proves the nearest double. A span for
//! which any step is in doubt is *declined*: nothing is claimed of it.

use fearless_simd::{Level, Select, Simd, SimdBase, SimdFloat, SimdMask, f64x8};

use super::algebraic::Rounded;
use crate::number::lanes::{on_path, two_product, two_sum};
use crate::number::{UNIT_ROUNDOFF, power_of_two};
use crate::poly::spline::{Spline, Weights};

pub(crate) const MAX_DEGREE: usize = 15;
const LANES: usize = 8;
/// The sizes of a span and of its largest control value lie within this factor of 1. An operation that underflows then
/// errs by far less than the roundoff `u²` of either.
const RANGE: f64 = power_of_two(200);
const NARROWEST: f64 = power_of_two(-24);

type Vector<S> = f64x8<S>;
type Pair<S> = (Vector<S>, Vector<S>);

/// A part of a span, in its unit, whose Bezier coefficients are within `error` of the true ones.
#[derive(Clone, Copy)]
struct Leaf<const N: usize> {
    span: usize,
    start: f64,
    width: f64,
    error: f64,
    b: [f64; N],
}

/// For each span with roots, or that is declined, in order: the span and a root, or `None`. A declined span may also
/// have roots here, which are then no claim.
pub(crate) type Findings = Vec<(usize, Option<Rounded>)>;

/// For a spline of one variable and one component, and spans that are more than a point.
pub(crate) fn solve(level: Level, spline: &Spline, spans: &[usize], found: &mut Findings) {
    match spline.axes[0].degree {
        3 => on_path!(level, simd => run::<_, 4>(simd, spline, 3, spans, found)),
        n @ ..6 => on_path!(level, simd => run::<_, 6>(simd, spline, n.clamp(1, 5), spans, found)),
        n => on_path!(level, simd => run::<_, 16>(simd, spline, n.min(MAX_DEGREE), spans, found)),
    }
}

/// The knots and control values that act on the span of each lane.
struct Window<S: Simd, const N: usize> {
    /// From the span outward.
    before: [Vector<S>; N],
    after: [Vector<S>; N],
    /// Times their weights, as exact sums.
    controls: [Pair<S>; N],
    size: Vector<S>,
}

impl<S: Simd, const N: usize> Window<S, N> {
    #[inline(always)]
    fn new(simd: S, spline: &Spline, n: usize, spans: [usize; LANES]) -> Self {
        let (zero, knots) = (Vector::splat(simd, 0.0), &spline.axes[0].knots[..]);
        let mut own = Self { before: [zero; N], after: [zero; N], controls: [(zero, zero); N], size: zero };
        let [mut before, mut after, mut controls] = [[[0.0; LANES]; N]; 3];
        for (lane, &span) in spans.iter().enumerate() {
            let (knots, points) = (&knots[span + 1 - n..][..2 * n], &spline.points[span - n..][..=n]);
            // Plain loops are unrolled for a known degree; `for_each` is not even inlined here.
            for k in 0..n {
                (before[k][lane], after[k][lane], controls[k][lane]) = (knots[n - 1 - k], knots[n + k], points[k]);
            }
            controls[n][lane] = points[n];
        }
        for k in 0..=n {
            (own.before[k], own.after[k]) = (Vector::from_slice(simd, &before[k]), Vector::from_slice(simd, &after[k]));
            own.controls[k].0 = Vector::from_slice(simd, &controls[k]);
            if let Weights::Separate(weights) = &spline.weights {
                let weights = Vector::from_slice(simd, &spans.map(|span| weights[span - n + k]));
                own.controls[k] = two_product(own.controls[k].0, weights);
            }
            own.size = own.size.max(own.controls[k].0.abs());
        }
        own
    }

    /// Inserts each end of the span `n` times, by Boehm's rule. A weight is a quotient of two differences, so a convex
    /// combination errs by `5u·size` more than its operands. With `2n − 2` levels and the first rounding, the error is
    /// below `10nu·size`, which is returned too.
    #[inline(always)]
    fn bezier(&self, simd: S, n: usize) -> ([Vector<S>; N], Vector<S>) {
        let (start, end, mut b) = (self.before[0], self.after[0], [Vector::splat(simd, 0.0); N]);
        for (b, control) in b.iter_mut().zip(&self.controls) {
            *b = control.0;
        }
        for level in 1..n {
            for k in 0..n - level {
                let (lo, hi) = (self.before[n - level - k], self.after[k]);
                b[k] = (b[k] * (hi - start) + b[k + 1] * (start - lo)) / (hi - lo);
            }
        }
        for level in 1..n {
            for k in (level + 1..=n).rev() {
                let hi = self.after[k - level];
                b[k] = (b[k - 1] * (hi - end) + b[k] * (end - start)) / (hi - start);
            }
        }
        (b, self.size * (10.0 * n as f64 * UNIT_ROUNDOFF))
    }

    /// De Boor's algorithm at a point of the span, compensated.
    ///
    /// **Error.** The differences are exact pairs. Let every tail be at most `8ju·size` at level `j`. A head meets 5
    /// roundings, so that holds at the next level. The tail is a sum of terms below `(8j + 8)u·size` in all, which meet
    /// at most 10 roundings, or lack a factor `1 + u`: it errs by less than `96(j + 1)u²·size`. Combinations are
    /// convex, so the result is within `48(n + 1)²u²·size`, which is returned too, and `u` of itself.
    #[inline(always)]
    fn value(&self, n: usize, x: Vector<S>) -> Pair<S> {
        let mut row = self.controls;
        for level in 0..n {
            for k in 0..n - level {
                let (lo, hi) = (self.before[n - level - k - 1], self.after[k]);
                let (left, right, whole) = (two_sum(hi, -x), two_sum(x, -lo), two_sum(hi, -lo));
                let (first, second) = (two_product(row[k].0, left.0), two_product(row[k + 1].0, right.0));
                let sum = two_sum(first.0, second.0);
                let tails = (row[k].1 * left.0 + row[k].0 * left.1) + (row[k + 1].1 * right.0 + row[k + 1].0 * right.1);
                let over = Vector::splat(x.simd, 1.0) / whole.0;
                let head = sum.0 * over;
                let rest = -head.mul_sub_precise(whole.0, sum.0) - head * whole.1;
                row[k] = (head, ((sum.1 + rest) + (first.1 + second.1) + tails) * over);
            }
        }
        (row[0].0 + row[0].1, self.size * (48.0 * ((n + 1) * (n + 1)) as f64 * UNIT_ROUNDOFF * UNIT_ROUNDOFF))
    }
}

#[inline(always)]
fn run<S: Simd, const N: usize>(simd: S, spline: &Spline, n: usize, spans: &[usize], found: &mut Findings) {
    let (mut leaves, mut stack) = (Vec::<Leaf<N>>::with_capacity(spans.len() + 2 * LANES), Vec::new());
    let unset = Leaf { span: 0, start: 0.0, width: 1.0, error: 0.0, b: [0.0; N] };
    for group in spans.chunks(LANES) {
        let window = Window::<S, N>::new(simd, spline, n, std::array::from_fn(|lane| group[lane.min(group.len() - 1)]));
        let (b, error) = window.bezier(simd, n);
        let (width, reach) = (window.after[0] - window.before[0], window.after[n - 1] - window.before[n - 1]);
        let mut is_clear = width.min(window.size).simd_gt(1.0 / RANGE) & reach.max(window.size).simd_lt(RANGE);
        let (mut once, mut twice) = (0, 0);
        for k in 0..=n {
            is_clear &= b[k].abs().simd_gt(error);
            let changes = (b[k] * b[k.max(1) - 1]).simd_lt(0.0).to_bitmask();
            (once, twice) = (once | changes, twice | once & changes);
        }
        let unclear = !is_clear.to_bitmask();
        let mut lanes = (once | unclear) & ((1 << group.len()) - 1);
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize % LANES;
            lanes &= lanes - 1;
            let mut leaf = Leaf { span: group[lane], error: error[lane], ..unset };
            for (own, b) in leaf.b.iter_mut().zip(&b) {
                *own = b[lane];
            }
            if (twice | unclear) >> lane & 1 == 0 {
                leaves.push(leaf);
            } else if width[lane].min(window.size[lane]) <= 1.0 / RANGE
                || reach[lane].max(window.size[lane]) >= RANGE
                || !split(leaf, n, &mut stack, &mut leaves)
            {
                // No root is proven in a leaf without width.
                leaves.push(Leaf { width: 0.0, ..leaf });
            }
        }
    }
    for group in leaves.chunks(LANES) {
        let roots = polish::<S, N>(simd, spline, n, std::array::from_fn(|lane| &group[lane.min(group.len() - 1)]));
        found.extend(group.iter().zip(roots).map(|(leaf, root)| (leaf.span, root)));
    }
}

/// De Casteljau's algorithm, until each part has at most one sign change. Each level rounds by `u` times the size of
/// the span's control values, which is below `error / 10n`. Returns false if the sign at an end is in doubt.
#[inline(always)]
fn split<const N: usize>(mut cell: Leaf<N>, n: usize, stack: &mut Vec<Leaf<N>>, leaves: &mut Vec<Leaf<N>>) -> bool {
    let growth = cell.error / 8.0;
    stack.clear();
    loop {
        let is_clear = |k: usize| cell.b[k].abs() > cell.error;
        let changes = (0..n).filter(|&k| cell.b[k] * cell.b[k + 1] < 0.0).count();
        if !is_clear(0) || !is_clear(n) || cell.width < NARROWEST {
            return false;
        }
        if changes > 1 || !(1..n).all(is_clear) {
            (cell.width, cell.error) = (cell.width / 2.0, cell.error + growth);
            let mut upper = Leaf { start: cell.start + cell.width, ..cell };
            for level in 1..=n {
                for k in 0..n + 1 - level {
                    upper.b[k] = (upper.b[k] + upper.b[k + 1]) * 0.5;
                }
                cell.b[level] = upper.b[0];
            }
            stack.push(upper);
            continue;
        }
        if changes == 1 {
            leaves.push(cell);
        }
        let Some(next) = stack.pop() else { return true };
        cell = next;
    }
}

/// The value and the slope of a Bezier, by de Casteljau's algorithm. In `[0, 1]`, each level errs by at most `3u` times
/// the largest coefficient.
#[inline(always)]
fn jet<S: Simd, const N: usize>(mut b: [Vector<S>; N], n: usize, t: Vector<S>) -> Pair<S> {
    let rest = -t + 1.0;
    for level in 1..n {
        for k in 0..=n - level {
            b[k] = b[k] * rest + b[k + 1] * t;
        }
    }
    (b[0] * rest + b[1] * t, (b[1] - b[0]) * n as f64)
}

/// The roots of leaves, where their doubles are proven.
///
/// **Proof.** Let `x` be the double found, and `t` its place in the leaf, whose length is the unit. The slope `s` at
/// the computed `t` errs by `2n·(error + 3nu·size)` and three roundings, which is below `4n·error`. That `t` is off by
/// at most `5u / width`. The second derivative is below `4n²·size`. So within `reach` of that `t`, the slope differs
/// from `s` by less than `doubt·|s|`. If `doubt ≤ 1/8`, the mean value theorem puts a root within `2·(doubt·|step| +
/// noise)` of `x − step`, where `noise` is the value's error over the slope. If all that and the doubles around it lie
/// in the leaf, it is the leaf's one root.
#[inline(always)]
fn polish<S: Simd, const N: usize>(
    simd: S,
    spline: &Spline,
    n: usize,
    leaves: [&Leaf<N>; LANES],
) -> [Option<Rounded>; LANES] {
    let (zero, one) = (Vector::splat(simd, 0.0), Vector::splat(simd, 1.0));
    let (mut b, mut t) = ([zero; N], zero);
    for (k, b) in b.iter_mut().enumerate().take(n + 1) {
        *b = Vector::from_slice(simd, &leaves.map(|leaf| leaf.b[k]));
    }
    for k in 0..n {
        t = (b[k] * b[k + 1]).simd_lt(0.0).select((b[k] / (b[k] - b[k + 1]) + k as f64) * (1.0 / n as f64), t);
    }
    let start = Vector::from_slice(simd, &leaves.map(|leaf| leaf.start));
    let width = Vector::from_slice(simd, &leaves.map(|leaf| leaf.width));
    let error = Vector::from_slice(simd, &leaves.map(|leaf| leaf.error));
    let window = Window::<S, N>::new(simd, spline, n, leaves.map(|leaf| leaf.span));
    let (mut lo, mut hi, mut is_moving) = (zero, one, width.simd_gt(0.0));
    for _ in 0..40 {
        let (value, slope) = jet(b, n, t);
        let (is_before, step) = ((value * b[0]).simd_gt(0.0), value / slope);
        (lo, hi) = (is_before.select(t, lo), is_before.select(hi, t));
        let next = t - step;
        t = is_moving.select((next.simd_ge(lo) & next.simd_le(hi)).select(next, (lo + hi) * 0.5), t);
        is_moving &= !step.abs().simd_lt(t * power_of_two(-22));
        if !is_moving.any_true() {
            break;
        }
    }
    let (origin, length) = (window.before[0], window.after[0] - window.before[0]);
    let x = (origin + (start + width * t) * length).max(origin).min(window.after[0]);
    let (t, scale) = (((x - origin) / length - start) / width, width * length);
    let ((value, value_error), slope) = (window.value(n, x), jet(b, n, t).1);
    let (step, terms) = (value / slope, (n + 1) as f64);
    let noise = value_error / slope.abs();
    let slip = Vector::splat(simd, 5.0 * UNIT_ROUNDOFF) / width;
    let reach = (step.abs() + noise) * 2.0 + slip;
    let doubt = (error + window.size * reach * terms) * (4.0 * terms) / slope.abs() + 8.0 * UNIT_ROUNDOFF;
    // The root is `nearest + rest`, to within `margin`.
    let ((nearest, rest), margin) = (two_sum(x, -(step * scale)), (doubt * step.abs() + noise) * scale * 2.0);
    let room = reach + nearest.abs() * (4.0 * UNIT_ROUNDOFF) / scale;
    let far = (rest.abs() + margin) * (1.0 + 4.0 * UNIT_ROUNDOFF);
    let far = rest.simd_lt(0.0).select(-far, far);
    let is_proven = doubt.simd_le(0.125)
        & t.simd_gt(room)
        & (t + room).simd_lt(1.0)
        & rest.abs().simd_gt(margin)
        & (nearest + far).simd_eq(nearest)
        & nearest.abs().simd_gt(1.0 / (RANGE * RANGE));
    let (is_proven, is_above) = (is_proven.to_bitmask(), rest.simd_gt(0.0).to_bitmask());
    std::array::from_fn(|lane| {
        let nearest = nearest[lane];
        let is_outward = (is_above >> lane & 1 == 1) == (nearest > 0.0);
        let other = f64::from_bits(nearest.to_bits().wrapping_add(2 * u64::from(is_outward)).wrapping_sub(1));
        let (lower, upper) =
            (if other < nearest { other } else { nearest }, if other > nearest { other } else { nearest });
        (is_proven >> lane & 1 == 1).then_some(Rounded { lower, nearest, upper })
    })
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::Signed;

    use super::*;
    use crate::poly::spline::Axis;
    use crate::testing::{exact, seeded};

    fn blossom(spline: &Spline, arguments: &[f64]) -> BigRational {
        blossom_at(spline, &Vec::from_iter(arguments.iter().map(|&x| exact(x))))
    }

    fn blossom_at(spline: &Spline, arguments: &[BigRational]) -> BigRational {
        let (n, knots) = (arguments.len(), &spline.axes[0].knots);
        let Weights::Separate(weights) = &spline.weights else { unreachable!() };
        let mut row = Vec::from_iter(spline.points.iter().zip(weights).map(|(&c, &w)| exact(c) * exact(w)));
        for (level, x) in arguments.iter().enumerate() {
            for k in 0..n - level {
                let (lo, hi) = (exact(knots[k + level + 1]), exact(knots[n + k + 1]));
                row[k] = (&row[k] * (&hi - x) + &row[k + 1] * (x - &lo)) / (hi - lo);
            }
        }
        row.swap_remove(0)
    }

    #[test]
    fn coefficients_and_values_are_within_their_bounds() {
        seeded(150, |random| {
            let n = 1 + random.below(5);
            let mut knots = Vec::from_iter((0..2 * n + 2).map(|_| random.uniform().powi(5)));
            knots.sort_by(f64::total_cmp);
            let (start, end) = (knots[n], knots[n + 1]);
            let x = start + (end - start) * random.uniform().abs();
            let weights = Weights::Separate((0..=n).map(|_| 1.5 + random.uniform()).collect());
            let points = (0..=n).map(|_| random.uniform()).collect();
            let mut spline =
                Spline { axes: vec![Axis { degree: n, knots, extends: false }], components: 1, points, weights };
            // Near a root, the last rounding hides nothing.
            let before = blossom(&spline, &vec![x; n]);
            spline.points[0] += 1.0;
            let shift =
                num_traits::ToPrimitive::to_f64(&(&before / (blossom(&spline, &vec![x; n]) - &before))).unwrap();
            spline.points[0] -= 1.0 + shift.clamp(-4.0, 4.0);
            let (b, error, value, value_error) = on_path!(Level::baseline(), simd => {
                let window = Window::<_, 6>::new(simd, &spline, n, [n; LANES]);
                let ((b, error), (value, value_error)) = (window.bezier(simd, n), window.value(n, Vector::splat(simd, x)));
                (b.map(|b| b[0]), error[0], value[0], value_error[0])
            });
            for (k, &b) in b.iter().enumerate().take(n + 1) {
                let truth = blossom(&spline, &[vec![start; n - k], vec![end; k]].concat());
                assert!((exact(b) - truth).abs() <= exact(error));
            }
            let allowed = value_error + value.abs() * UNIT_ROUNDOFF;
            assert!((exact(value) - blossom(&spline, &vec![x; n])).abs() <= exact(allowed));
        });
    }

    /// The roots that are claimed in the one span of a spline, after a check of each against exact signs.
    fn checked_roots(n: usize, knots: Vec<f64>, points: Vec<f64>) -> Option<usize> {
        let (axes, weights) = (vec![Axis { degree: n, knots, extends: false }], Weights::Separate(vec![1.0; n + 1]));
        let (spline, mut found) = (Spline { axes, components: 1, points, weights }, Vec::new());
        solve(Level::baseline(), &spline, &[n], &mut found);
        let value = |x: &BigRational| blossom_at(&spline, &vec![x.clone(); n]);
        for (_, root) in &found {
            let Rounded { lower, nearest, upper } = (*root)?;
            let middle = (exact(lower) + exact(upper)) / exact(2.0);
            assert!(lower.next_up() == upper && (value(&exact(nearest)) * value(&middle)).is_negative());
        }
        Some(found.len())
    }

    #[test]
    fn close_roots_are_rounded_rightly_or_declined() {
        let mut proven = 0;
        seeded(600, |random| {
            let r = 0.5 + random.uniform() / 3.0;
            let s = r + (1.5 + random.uniform() / 2.0) * power_of_two(-random.between(4, 24));
            let size = [1.0, 1.0, 1.0, 1e-300, 1e300][random.below(5)];
            let points = [r * s, r * s - (r + s) / 2.0, (1.0 - r) * (1.0 - s)].map(|b| b * size);
            let count = checked_roots(2, vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0], points.into());
            assert!(count.is_none_or(|count| count == 2));
            proven += usize::from(count.is_some());
        });
        assert!(proven > 100 || std::env::var_os("ZEROSET_SEED").is_some(), "only {proven} spans were proven");
    }

    /// The controls are those of the line `n(x − root)`.
    #[test]
    fn a_root_that_is_a_double_is_not_put_beside_it() {
        seeded(300, |random| {
            let n = 1 + random.below(5);
            let knots = Vec::from_iter((0..2 * n + 2).map(|k| (1000 * k + random.below(999)) as f64));
            let root = knots[n] + (knots[n + 1] - knots[n]) * (1 + random.below(1023)) as f64 / 1024.0;
            let points = knots[1..2 * n + 1].windows(n).map(|own| own.iter().map(|t| t - root).sum()).collect();
            assert_eq!(checked_roots(n, knots, points), None);
        });
    }

    #[test]
    fn splits_round_by_less_than_they_add_to_the_error() {
        seeded(50, |random| {
            let (r, s) = (0.25 + random.uniform() / 5.0, 0.75 + random.uniform() / 5.0);
            let b = [r * s, r * s - (r + s) / 2.0, (1.0 - r) * (1.0 - s)].map(|b| b / 3.0);
            let (cell, mut leaves) =
                (Leaf { span: 0, start: 0.0, width: 1.0, error: 20.0 * UNIT_ROUNDOFF, b }, Vec::new());
            assert!(split(cell, 2, &mut Vec::new(), &mut leaves));
            let middle = (exact(b[0]) + exact(2.0 * b[1]) + exact(b[2])) / exact(4.0);
            assert!((exact(leaves[0].b[2]) - middle).abs() <= exact(leaves[0].error - cell.error));
        });
    }
}
