//! The first net of a cell.

use super::{Block, MOST_DEGREE, Net, Nets, Vector, mix};
use crate::number::interval::Interval;
use crate::number::{UNIT_ROUNDOFF, power_of_two};
use crate::poly::spline::{Spline, Weights};

/// Sizes within this factor of 1 keep every product of four in range, and what underflow loses below
/// [`FLOOR`](super::FLOOR).
const WIDEST: f64 = power_of_two(200);
/// The least weight, as a part of the largest. Its error then stays below a thousandth of it.
const LEAST_WEIGHT: f64 = power_of_two(-20);
const MOST_POINTS: usize = 256;

/// Turns the control points of a span, which has these `2n` knots, into the Bezier points of a part of it, by inserting
/// each end `n` times. Each round mixes neighbours with shares in `[0, 1]`, and errs by `6u` of their size.
fn restrict(line: &mut [Block], knots: &[f64], part: Interval) {
    let (n, mut all) = (line.len() - 1, [0.0; 2 * MOST_DEGREE]);
    all[..2 * n].copy_from_slice(knots);
    let (left, right) = all[..2 * n].split_at_mut(n);
    let between = |line: &[Block], i: usize, [l, r]: [f64; 2], x: f64| {
        mix(line[i], (r - x) / (r - l), line[i + 1], (x - l) / (r - l))
    };
    while left[0] != part.lo {
        (0..n).for_each(|i| line[i] = between(line, i, [left[i], right[i]], part.lo));
        left.rotate_left(1);
        left[n - 1] = part.lo;
    }
    while right[n - 1] != part.hi {
        (0..n).rev().for_each(|i| line[i + 1] = between(line, i, [left[i], right[i]], part.hi));
        right.rotate_right(1);
        right[0] = part.hi;
    }
}

impl<const CUBIC: bool> Nets<'_, CUBIC> {
    /// The net of a cell over a box with volume. Only a line may leave its span. `None` if doubles will not do.
    ///
    /// With `x = N/w`, the error is at most that of `N`, plus `|x|` times that of `w`, over the true weight. A value of
    /// the net adds three roundings for each level of de Casteljau's scheme, and all grows by a fortieth in the margin.
    pub fn make(&mut self, spline: &Spline, spans: [usize; 2], sides: &[Interval], origin: Vector) -> Option<Net> {
        let counts = if CUBIC { [4, 1] } else { [0, 1].map(|v| spline.axes.get(v).map_or(1, |axis| axis.degree + 1)) };
        let is_usable = |v: usize| (2..=MOST_DEGREE + 1).contains(&counts[v]) && sides[v].lo < sides[v].hi;
        if counts[0].checked_mul(counts[1])? > MOST_POINTS || !(0..sides.len()).all(is_usable) {
            return None;
        }
        let (start, d, is_rational) =
            (self.points.len(), if CUBIC { 2 } else { spline.components }, !CUBIC && spline.is_rational());
        let first = spans[0] + 1 - counts[0] + (spans[1] + 1 - counts[1]) * spline.axes[0].count();
        let (mut size, mut weights) = (0f64, Interval::EMPTY);
        for j in 0..counts[1] {
            for k in (first + j * spline.axes[0].count()..).take(counts[0]) {
                let (w, is_multiplied) = match &spline.weights {
                    Weights::None => (1.0, false),
                    Weights::Separate(weights) => (weights[k], false),
                    Weights::Premultiplied(weights) => (weights[k], true),
                };
                let mut block = [0.0, 0.0, 0.0, w];
                for (c, &x) in spline.points[k * d..][..d].iter().enumerate() {
                    block[c] = if is_multiplied { x - origin[c] * w } else { (x - origin[c]) * w };
                    size = size.max(block[c].abs() + if is_multiplied { (origin[c] * w).abs() } else { 0.0 });
                }
                weights.include(w);
                self.points.push(block);
            }
        }
        let (corner, widths, hull) = ([0.0; 2], [1.0; 2], [Interval::EMPTY; 3]);
        let mut net = Net {
            start,
            counts,
            corner,
            widths,
            hull,
            is_rational,
            weights,
            weight_error: 0.0,
            grain: 0.0,
            error: 0.0,
        };
        let mut roundings = 3;
        for (v, (axis, &side)) in spline.axes.iter().zip(sides).enumerate() {
            let knots = &axis.knots[spans[v] + 1 - axis.degree..spans[v] + 1 + axis.degree];
            let whole = Interval::new(knots[0], knots[knots.len() - 1]);
            if whole == side {
                continue;
            } else if net.is_straight() && axis.extends {
                let [a, b] = [self.points[start], self.points[start + 1]];
                self.points[start..].copy_from_slice(&[side.lo, side.hi].map(|t| mix(a, 1.0 - t, b, t)));
                size *= 1.0 + 2.0 * side.size();
            } else if axis.span(spans[v]).contains(side) && whole.width() < WIDEST && side.width() > 1.0 / WIDEST {
                let [step, across] = net.strides(v);
                for foot in (0..net.counts[1 - v]).map(|j| start + j * across) {
                    self.line.clear();
                    self.line.extend(self.points[foot..].iter().step_by(step).take(counts[v]));
                    restrict(&mut self.line, knots, side);
                    self.line.iter().enumerate().for_each(|(i, &block)| self.points[foot + i * step] = block);
                }
            } else {
                return None;
            }
            roundings += 12 * axis.degree;
        }
        // The sizes of later nets exceed these by rounding at most.
        net.weights = Interval::new(0.99 * weights.lo, 1.001 * weights.hi);
        let reach = 1.001 * size / net.weights.lo;
        let of_weight = if is_rational { net.weights.hi / net.weights.lo } else { 0.0 };
        net.grain = 1.125 * UNIT_ROUNDOFF * reach * (1.0 + of_weight);
        net.weight_error = roundings as f64 * UNIT_ROUNDOFF * net.weights.hi;
        net.error = (roundings + 3 * (counts[0] + counts[1] - 2)) as f64 * net.grain + 8.0 * UNIT_ROUNDOFF * reach;
        let is_tame = [size, weights.hi, reach].iter().all(|x| (1.0 / WIDEST..=WIDEST).contains(x));
        (is_tame && weights.lo >= LEAST_WEIGHT * weights.hi).then(|| Net { hull: self.hull(&net), ..net })
    }
}
