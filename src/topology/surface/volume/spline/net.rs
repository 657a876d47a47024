//! The control net of a spline over a box that may overlap many cells, by the Oslo algorithm.
//!
//! The ends of the box become knots of full multiplicity. The spline is then a convex combination of the new control
//! values, and so is each derivative of its own. The same code runs in doubles and in [`Ball`]s.

use std::ops::{Add, Mul, Sub};

use super::{Grid, Part};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::interval::Interval;
use crate::number::{UNIT_ROUNDOFF, power_of_two};
use crate::poly::spline::Axis;
use crate::topology::surface::geometry::Point;
use crate::topology::surface::volume::Model;

/// A size whose rounding error is far above what underflow takes from a control value.
const LEAST_SIZE: f64 = power_of_two(-900);
/// No convex combination of smaller numbers overflows.
const MOST_SIZE: f64 = power_of_two(1000);

pub(super) trait Number:
    Copy + From<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// The rough time of a product and a sum, in nanoseconds.
    const COST: usize;

    fn over(self, divisor: Self) -> Self;
    fn rough(self) -> f64;
    /// The nearest double and its error, given the bound that holds for a computation in doubles.
    fn rounded(self, error: f64) -> (f64, f64);
}

impl Number for f64 {
    const COST: usize = 1;

    fn over(self, divisor: Self) -> Self {
        self / divisor
    }

    fn rough(self) -> f64 {
        self
    }

    fn rounded(self, error: f64) -> (f64, f64) {
        (self, error)
    }
}

impl Number for Ball {
    const COST: usize = 12;

    fn over(self, divisor: Self) -> Self {
        self * divisor.reciprocal()
    }

    fn rough(self) -> f64 {
        self.mid.head
    }

    fn rounded(self, _: f64) -> (f64, f64) {
        self.rounded()
    }
}

/// Along one axis, each new control value as a convex combination of `degree + 1` neighbouring old ones.
struct Rows<N> {
    degree: usize,
    /// The first old one of each, counted from the first that acts on the part.
    starts: Vec<usize>,
    weights: Vec<N>,
    /// The mean of the knots of each, less the middle of the side. These are the control values of `x − middle`.
    abscissae: Vec<f64>,
}

impl<N: Number> Rows<N> {
    /// With old knots `t` and new ones `τ`, the weights of row `j` follow the recurrence of B-splines, with `τ[j + k]`
    /// as the argument at level `k`. A weight that is not zero has its new knots within its old ones, so no factor is
    /// negative. In doubles a level so adds five roundings to the relative error: two differences, a quotient, a
    /// product and a sum.
    fn new(axis: &Axis, degree: usize, side: Interval, [first, last]: [usize; 2], budget: &Budget) -> Result<Self> {
        let (t, middle) = (&axis.knots, [side.lo.midpoint(side.hi)]);
        // A knot in the middle makes the net of a square as narrow as its range.
        let is_halved = first == last && degree > 1 && side.lo < middle[0] && middle[0] < side.hi;
        let inner = if is_halved { &middle[..] } else { &t[first + 1..last + 1] };
        let new = |j: usize| j.checked_sub(degree + 1).map_or(side.lo, |k| *inner.get(k).unwrap_or(&side.hi));
        let count = if side.lo < side.hi { inner.len() + degree + 1 } else { 1 };
        let (starts, abscissae) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut rows = Self { degree, starts, weights: Vec::with_capacity(count * (degree + 1)), abscissae };
        let gap = |a: f64, b: f64| N::from(b) - N::from(a);
        for j in (0..count).filter(|&j| count == 1 || new(j) < new(j + degree + 1)) {
            budget.spend(20 + 4 * degree * degree * N::COST)?;
            let (start, end) = (t[first + 1..last + 1].partition_point(|&t| t <= new(j)), rows.weights.len());
            rows.weights.extend((0..=degree).map(|k| N::from(f64::from(k == degree))));
            let row = &mut rows.weights[end..];
            for (level, k) in (1..=degree).flat_map(|level| (degree + 1 - level..=degree).map(move |k| (level, k))) {
                let (x, i) = (new(j + level), first + start + k - degree);
                if x <= t[i + level] {
                    let width = gap(t[i], t[i + level]);
                    row[k - 1] = row[k - 1] + row[k] * gap(x, t[i + level]).over(width);
                    row[k] = row[k] * gap(t[i], x).over(width);
                }
            }
            rows.starts.push(start);
            rows.abscissae.push((1..=degree).map(|k| (new(j + k) - middle[0]) / degree as f64).sum());
        }
        Ok(rows)
    }

    /// Along the fastest axis, which has this length, and becomes the slowest.
    fn applied(&self, old: &[N], length: usize, budget: &Budget) -> Result<Vec<N>> {
        let mut new = Vec::with_capacity(old.len() / length * self.starts.len());
        for (&start, weights) in self.starts.iter().zip(self.weights.chunks_exact(self.degree + 1)) {
            budget.spend(old.len() / length * (self.degree + 2) * N::COST)?;
            for line in old.chunks_exact(length) {
                let mut sum = weights[0] * line[start];
                for (&weight, &x) in weights[1..].iter().zip(&line[start + 1..]) {
                    sum = sum + weight * x;
                }
                new.push(sum);
            }
        }
        Ok(new)
    }
}

/// Control values, the first axis fastest, each within the error of the true one. That is infinite after an overflow.
struct Net {
    values: Vec<f64>,
    error: f64,
}

fn widened(values: impl Iterator<Item = f64>, error: f64) -> Interval {
    let mut hull = Interval::EMPTY;
    values.for_each(|x| hull.include(x));
    if error < MOST_SIZE { hull + Interval::new(-error, error) } else { Interval::EVERYTHING }
}

impl Net {
    fn range(&self) -> Interval {
        widened(self.values.iter().copied(), self.error)
    }
}

/// A spline on a part across which it does not jump.
pub(super) struct Nets<'a, N> {
    grid: &'a Grid<'a>,
    part: &'a Part,
    rows: [Rows<N>; 3],
    budget: &'a Budget<'a>,
}

impl<'a, N: Number> Nets<'a, N> {
    pub fn new(grid: &'a Grid<'a>, part: &'a Part, budget: &'a Budget<'a>) -> Result<Self> {
        let axes = &grid.spline.axes;
        let [x, y, z] = [0, 1, 2].map(|v| Rows::new(&axes[v], axes[v].degree, part.cell[v], part.spans[v], budget));
        Ok(Self { grid, part, rows: [x?, y?, z?], budget })
    }

    /// That of the spline, or of its derivative along an axis of positive degree. The control values of that are
    /// `n(cᵢ − cᵢ₋₁)/(tᵢ₊ₙ − tᵢ)`. They are taken first, since a thin sliver would magnify the errors of a new net.
    ///
    /// **In doubles.** Let `M` bound the old values. An old value errs by at most `uM`, and one of a derivative by
    /// `6uM`: four roundings, and those of its two products with weights, whose sizes count in `M`. An axis of degree
    /// `n` adds `5n` roundings in the weights and `n + 1` in their sum. [`Grid::noise`] is above all these, with room
    /// for the terms of higher order. What underflow takes from the old values is paid by [`LEAST_SIZE`], from the
    /// weights by that room, and from the sums by the least normal number. Equal values have an exact difference.
    fn net(&self, along: Option<(usize, &Rows<N>)>) -> Result<Net> {
        let (grid, budget) = (self.grid, self.budget);
        let rows = [0, 1, 2].map(|v| along.filter(|along| along.0 == v).map_or(&self.rows[v], |along| along.1));
        let ranges = [0, 1, 2].map(|v| self.part.spans[v][0] - rows[v].degree..self.part.spans[v][1] + 1);
        let rates = along.map_or(Vec::new(), |(v, _)| {
            let Axis { degree, knots, .. } = &grid.spline.axes[v];
            // A B-spline with no support is in no row.
            let rate = |i: usize| match knots[i] < knots[i + degree] {
                true => N::from(*degree as f64).over(N::from(knots[i + degree]) - N::from(knots[i])),
                false => N::from(0.0),
            };
            ranges[v].clone().map(rate).collect()
        });
        let (mut values, mut size) = (Vec::with_capacity(ranges.iter().map(|range| range.len()).product()), 0f64);
        for (k, j) in ranges[2].clone().flat_map(|k| ranges[1].clone().map(move |j| (k, j))) {
            budget.spend(6 * ranges[0].len() * N::COST)?;
            for i in ranges[0].clone() {
                let place = i + j * grid.strides[1] + k * grid.strides[2];
                let (value, slack) = match along {
                    None => (grid.value::<N>(place), LEAST_SIZE),
                    Some((v, _)) if grid.factors(place) == grid.factors(place - grid.strides[v]) => (N::from(0.0), 0.0),
                    Some((v, _)) => {
                        let (a, b) = (grid.value::<N>(place - grid.strides[v]), grid.value::<N>(place));
                        let rate = rates[[i, j, k][v] - ranges[v].start];
                        let rounded = if grid.weights.is_some() { a.rough().abs() + b.rough().abs() } else { 0.0 };
                        ((b - a) * rate, ((rounded + LEAST_SIZE) * rate.rough()).max(f64::MIN_POSITIVE))
                    }
                };
                size = size.max(value.rough().abs()).max(slack);
                values.push(value);
            }
        }
        if size == 0.0 {
            return Ok(Net { values: vec![0.0], error: 0.0 });
        }
        for (rows, range) in rows.iter().zip(&ranges) {
            values = rows.applied(&values, range.len(), budget)?;
        }
        let bound = if size < MOST_SIZE { grid.noise * size + f64::MIN_POSITIVE } else { f64::INFINITY };
        let mut error = 0f64;
        let values = values.into_iter().map(|x| x.rounded(bound)).map(|(x, own)| (x, error = error.max(own)).0);
        Ok(Net { values: values.collect(), error })
    }

    pub fn range(&self) -> Result<Interval> {
        self.net(None).map(|net| net.range())
    }

    pub fn derivative(&self, v: usize) -> Result<Interval> {
        let (axis, Part { cell, spans }) = (&self.grid.spline.axes[v], self.part);
        let Some(degree) = axis.degree.checked_sub(1) else { return Ok(Interval::point(0.0)) };
        Ok(self.net(Some((v, &Rows::new(axis, degree, cell[v], spans[v], self.budget)?)))?.range())
    }

    /// With a bound on the rounding errors in its range.
    ///
    /// The control values of the rest are those of the spline, less each slope `s` times an abscissa. On a side of
    /// width `w`, that product errs by `(n + 2)u|s|w`, and by `n|s| + 1` subnormal steps. Three differences add `3u` of
    /// the sizes of all terms. The factor below is larger, which pays for rounding the bound.
    pub fn model(&self) -> Result<(Model, f64)> {
        let (net, cell) = (self.net(None)?, &self.part.cell);
        let mut model = Model::of_range(net.range());
        if !model.range.holds(0.0) {
            return Ok((model, net.error));
        }
        let mut error = net.error + 8.0 * UNIT_ROUNDOFF * (model.range.size() + net.error);
        for v in (0..3).filter(|&v| cell[v].lo < cell[v].hi) {
            let slope = self.derivative(v)?;
            (model.gradient[v], model.slopes[v]) =
                (slope, if slope.is_bounded() { slope.lo.midpoint(slope.hi) } else { 0.0 });
            let (size, roundings) = (model.slopes[v].abs(), (self.rows[v].degree + 8) as f64);
            error += roundings * UNIT_ROUNDOFF * (size * cell[v].width()) + (size + 1.0) * f64::MIN_POSITIVE;
        }
        let ([xs, ys, zs], [a, b, c]): (_, Point) = (self.rows.each_ref().map(|rows| &rows.abscissae), model.slopes);
        let lines = zs.iter().flat_map(|z| ys.iter().map(move |y| b * y + c * z)).zip(net.values.chunks(xs.len()));
        let rests = lines.flat_map(|(foot, line)| line.iter().zip(xs).map(move |(value, x)| value - foot - a * x));
        model.rest = widened(rests, if error < UNIT_ROUNDOFF * MOST_SIZE { error } else { f64::INFINITY });
        Ok((model, net.error))
    }
}
