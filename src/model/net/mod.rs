//! Parts of curves and surfaces as Bezier nets in doubles, with bounds on their errors.

mod make;
#[cfg(test)]
mod tests;

use crate::number::interval::Interval;
use crate::number::{UNIT_ROUNDOFF, power_of_two};
pub(super) use crate::topology::point::{dot, minus};

const MOST_DEGREE: usize = 24;
/// Added to errors, for what underflow loses, even once that is divided by the least weight of `2⁻²²⁰`.
pub(super) const FLOOR: f64 = power_of_two(-800);
/// The part of a net's box by which [`Projection`] holds beyond it. A polynomial of degree `d` stays within `(1 + 2δ)ᵈ`
/// times the radius of its coefficients there, which for two axes is below `1 + 1/40`.
pub(super) const MARGIN: f64 = 1.0 / 256.0 / MOST_DEGREE as f64;

/// A point's three coordinates, each times its weight, and that weight.
pub(super) type Block = [f64; 4];
pub(super) type Vector = [f64; 3];

#[inline(always)]
fn mix(a: Block, alpha: f64, b: Block, beta: f64) -> Block {
    [a[0] * alpha + b[0] * beta, a[1] * alpha + b[1] * beta, a[2] * alpha + b[2] * beta, a[3] * alpha + b[3] * beta]
}

#[inline(always)]
pub(super) fn norm(a: Vector) -> f64 {
    a[0].abs() + a[1].abs() + a[2].abs()
}

/// The error must cover the rounding of these two sums.
#[inline(always)]
fn around(range: Interval, error: f64) -> Interval {
    Interval::new(range.lo - error, range.hi + error)
}

/// What a polynomial with Bernstein coefficients in this range stays in, up to the [`MARGIN`] beyond its box.
#[inline(always)]
fn extended(range: Interval) -> Interval {
    around(range, range.width() / 64.0)
}

/// A value and a derivative, from the last two points of de Casteljau's scheme.
#[inline(always)]
fn reduce(line: &mut [Block], t: f64) -> [Block; 2] {
    let n = line.len() - 1;
    for length in (2..=n).rev() {
        for i in 0..length {
            line[i] = mix(line[i], 1.0 - t, line[i + 1], t);
        }
    }
    [mix(line[0], 1.0 - t, line[1], t), mix(line[0], -(n as f64), line[1], n as f64)]
}

/// One cell of a spline over a box of its parameters, moved by some origin. A curve has one point on its second axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Net {
    start: usize,
    pub counts: [usize; 2],
    /// Its part of the box that it was first made on, which is exact.
    pub corner: [f64; 2],
    pub widths: [f64; 2],
    pub hull: [Interval; 3],
    is_rational: bool,
    /// Bounds on the weights, and on their errors.
    weights: Interval,
    weight_error: f64,
    /// What one rounding of the weighted coordinates and of the weights adds to the error.
    grain: f64,
    /// Of a coordinate of a control point, or of [`Nets::at`], with room for a sum of three products and two more sums.
    pub error: f64,
}

/// A net, as seen along a direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection {
    pub range: Interval,
    /// By each of its own parameters, from 0 to 1. They hold up to the [`MARGIN`] beyond.
    pub slopes: [Interval; 2],
}

impl Net {
    pub fn is_straight(&self) -> bool {
        self.counts == [2, 1] && !self.is_rational
    }

    pub fn extent(&self) -> f64 {
        self.hull[0].width() + self.hull[1].width() + self.hull[2].width()
    }

    pub fn meets(&self, other: &Self) -> bool {
        (0..3).all(|c| self.hull[c].meets(other.hull[c]))
    }

    fn len(&self) -> usize {
        self.counts[0] * self.counts[1]
    }

    /// The distance between neighbours along an axis, and between the lines along it.
    fn strides(&self, axis: usize) -> [usize; 2] {
        if axis == 0 { [1, self.counts[0]] } else { [self.counts[0], 1] }
    }
}

/// The control points of some nets, as a stack.
/// With `CUBIC`, all are plane cubics without weights, and the compiler knows it.
pub(crate) struct Nets<'a, const CUBIC: bool> {
    points: &'a mut Vec<Block>,
    line: Vec<Block>,
    values: Vec<f64>,
}

impl<'a, const CUBIC: bool> Nets<'a, CUBIC> {
    pub fn new(points: &'a mut Vec<Block>) -> Self {
        points.clear();
        Self { points, line: Vec::new(), values: Vec::new() }
    }

    #[inline(always)]
    fn known(net: &Net) -> Net {
        if CUBIC { Net { counts: [4, 1], is_rational: false, ..*net } } else { *net }
    }

    pub fn height(&self) -> usize {
        self.points.len()
    }

    /// Drops the nets that were made since the stack had this height.
    pub fn release(&mut self, height: usize) {
        self.points.truncate(height);
    }

    #[inline(always)]
    fn point(&self, net: &Net, k: usize) -> Vector {
        let [x, y, z, w] = self.points[net.start + k];
        if net.is_rational { [x / w, y / w, z / w] } else { [x, y, z] }
    }

    #[inline(always)]
    fn hull(&self, net: &Net) -> [Interval; 3] {
        let mut hull = [Interval::EMPTY, Interval::EMPTY, if CUBIC { Interval::point(0.0) } else { Interval::EMPTY }];
        for k in 0..net.len() {
            let point = self.point(net, k);
            for c in 0..if CUBIC { 2 } else { 3 } {
                hull[c].include(point[c]);
            }
        }
        [around(hull[0], net.error), around(hull[1], net.error), around(hull[2], net.error)]
    }

    /// De Casteljau's subdivision, each level of which is one rounding.
    #[inline(always)]
    pub fn halves(&mut self, net: &Net, axis: usize) -> [Net; 2] {
        let (net, axis) = (Self::known(net), if CUBIC { 0 } else { axis });
        let (lower, length, n) = (self.points.len(), net.len(), net.counts[axis]);
        self.points.extend_from_within(net.start..net.start + length);
        self.points.extend_from_within(net.start..net.start + length);
        let ([step, across], (first, second)) =
            (net.strides(axis), self.points[lower..][..2 * length].split_at_mut(length));
        for foot in (0..net.counts[1 - axis]).map(|j| j * across) {
            for level in 1..n {
                for k in (0..n - level).map(|i| foot + i * step) {
                    second[k] = mix(second[k], 0.5, second[k + step], 0.5);
                }
                first[foot + level * step] = second[foot];
            }
        }
        let mut half = Net { start: lower, error: net.error + (n - 1) as f64 * net.grain, ..net };
        half.widths[axis] /= 2.0;
        half.weight_error += (n - 1) as f64 * UNIT_ROUNDOFF * net.weights.hi;
        let mut upper = Net { start: lower + length, ..half };
        upper.corner[axis] += half.widths[axis];
        (half.hull, upper.hull) = (self.hull(&half), self.hull(&upper));
        [half, upper]
    }

    /// The axis along which the net is longer.
    pub fn longer_axis(&self, net: &Net) -> usize {
        let length = |axis: usize| {
            let ([step, across], middle) = (net.strides(axis), net.counts[axis] / 2);
            let lines = [0, net.counts[1 - axis] / 2, net.counts[1 - axis] - 1].map(|j| j * across);
            let leg = |from: usize, to: usize| norm(minus(self.point(net, from), self.point(net, to)));
            let along = |foot: &usize| {
                leg(*foot, foot + middle * step) + leg(foot + middle * step, foot + (net.counts[axis] - 1) * step)
            };
            lines.iter().map(along).sum::<f64>()
        };
        let is_thin = |axis: usize| net.widths[axis] * 1024.0 < net.widths[1 - axis];
        usize::from(net.counts[1] > 1 && !is_thin(1) && (is_thin(0) || length(1) > length(0)))
    }

    /// The mean of the chords of its two sides along an axis.
    #[inline(always)]
    pub fn chord(&self, net: &Net, axis: usize) -> Vector {
        let net = &Self::known(net);
        let ([step, across], last) = (net.strides(axis), net.len() - 1);
        let first = minus(self.point(net, (net.counts[axis] - 1) * step), self.point(net, 0));
        if net.counts[1] == 1 {
            return first;
        }
        let second = minus(self.point(net, last), self.point(net, (net.counts[1 - axis] - 1) * across));
        [0, 1, 2].map(|c| (first[c] + second[c]) / 2.0)
    }

    /// The range of a polynomial whose coefficients have this error, and its slopes.
    #[inline(always)]
    fn ranges(values: &[f64], counts: [usize; 2], error: f64) -> (Interval, [Interval; 2]) {
        let mut ranges = [Interval::EMPTY; 3];
        for line in values.chunks_exact(counts[0]) {
            ranges[0].include(line[0]);
            for pair in line.windows(2) {
                ranges[0].include(pair[1]);
                ranges[1].include(pair[1] - pair[0]);
            }
        }
        values[counts[0]..].iter().zip(values).for_each(|(next, x)| ranges[2].include(next - x));
        let mut slopes = [Interval::point(0.0); 2];
        for v in 0..1 + usize::from(counts[1] > 1) {
            let (Interval { lo, hi }, degree) = (extended(around(ranges[1 + v], 2.0 * error)), (counts[v] - 1) as f64);
            slopes[v] = Interval::new(lo * degree, hi * degree);
        }
        (around(ranges[0], error), slopes)
    }

    /// A derivative of a polynomial lies between its degree times the differences of its coefficients. For a quotient
    /// `x = c + q/w` it is `(q′ − w′·q/w)/w`, where `q` has the coefficients `wᵢ(xᵢ − c)`.
    #[inline(always)]
    pub fn project(&mut self, net: &Net, direction: Vector) -> Projection {
        let net = &Self::known(net);
        let (points, error) = (&self.points[net.start..][..net.len()], norm(direction) * net.error + FLOOR);
        let mut few = [0.0; 16];
        let values = if net.len() <= few.len() {
            &mut few[..net.len()]
        } else {
            self.values.resize(net.len(), 0.0);
            &mut self.values[..]
        };
        for (value, &[x, y, z, w]) in values.iter_mut().zip(points) {
            *value = if CUBIC { x * direction[0] + y * direction[1] } else { dot([x, y, z], direction) };
            if net.is_rational {
                *value /= w;
            }
        }
        let (range, mut slopes) = Self::ranges(values, net.counts, error);
        if net.is_rational {
            let (centre, of_weight) = (values[0], net.weight_error + 8.0 * UNIT_ROUNDOFF * net.weights.hi);
            values.iter_mut().zip(points).for_each(|(x, block)| *x = (*x - centre) * block[3]);
            let error = net.weights.hi * error + range.width() * of_weight + FLOOR;
            let (q, q_slopes) = Self::ranges(values, net.counts, error);
            values.iter_mut().zip(points).for_each(|(x, block)| *x = block[3]);
            let (w, w_slopes) = Self::ranges(values, net.counts, of_weight);
            let over = extended(w).reciprocal();
            for v in 0..1 + usize::from(net.counts[1] > 1) {
                slopes[v] = (q_slopes[v] + -(w_slopes[v] * extended(q) * over)) * over;
            }
        }
        Projection { range, slopes }
    }

    /// The point at parameters up to the [`MARGIN`] beyond its box, and a guess at its two derivatives. The point has
    /// the net's error, if the weight there is not below the net's least, which is what the flag says.
    #[inline(always)]
    pub fn at(&mut self, net: &Net, [u, v]: [f64; 2]) -> (Vector, [Vector; 2], bool) {
        let net = &Self::known(net);
        let ([columns, rows], top) = (net.counts, self.points.len());
        self.points.extend_from_within(net.start..net.start + net.len());
        let [value, along, across] = if rows == 1 {
            let [value, along] = reduce(&mut self.points[top..][..columns], u);
            [value, along, [0.0; 4]]
        } else {
            self.line.resize(2 * rows, [0.0; 4]);
            for (j, row) in self.points[top..].chunks_exact_mut(columns).enumerate() {
                [self.line[j], self.line[rows + j]] = reduce(row, u);
            }
            let [value, across] = reduce(&mut self.line[..rows], v);
            [value, reduce(&mut self.line[rows..2 * rows], v)[0], across]
        };
        self.points.truncate(top);
        if !net.is_rational {
            return ([value[0], value[1], value[2]], [along, across].map(|d| [d[0], d[1], d[2]]), true);
        }
        let point = [0, 1, 2].map(|c| value[c] / value[3]);
        let slope = |d: Block| [0, 1, 2].map(|c| (d[c] - point[c] * d[3]) / value[3]);
        (point, [slope(along), slope(across)], value[3] >= net.weights.lo)
    }

    /// Whether a curve moves strictly on in a direction. Its control points do, and a plane meets it no more often than
    /// it meets their polygon.
    pub fn advances(&self, net: &Net, direction: Vector) -> bool {
        let along = |k: usize| dot(self.point(net, k), direction);
        (1..net.len()).all(|k| along(k) - along(k - 1) > 2.0 * (norm(direction) * net.error + FLOOR))
    }
}
