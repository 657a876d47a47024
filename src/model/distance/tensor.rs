//! The squared distance between two nets, as a quotient `f = N/D` of Bernstein polynomials in up to four parameters.
//!
//! With the nets `P/V` and `Q/W`, these are `N = |P|²W² − 2PV·QW + V²|Q|²` and `D = V²W²`. What is kept is `h = N − μD`
//! for a level `μ` near `f`, so that doubles hold the small part that varies. Each parameter runs from 0 to 1.

use std::array::from_fn;

use super::level::Level;
use super::net::Net;
use super::part::Part;
use super::product::Scaled;
use crate::budget::{Budget, Charge};
use crate::error::Result;
use crate::number::UNIT_ROUNDOFF;
use crate::number::ball::{Ball, TINY};
use crate::number::interval::Interval;

/// Coefficients, each within the error of the true one. That has room for eight roundings of the largest.
struct Table {
    values: Vec<f64>,
    error: f64,
}

pub(super) struct Tensor<'a> {
    pub counts: [usize; 4],
    h: Table,
    d: Table,
    /// The range of `f − μ`, and how much of its width is error.
    pub excess: Interval,
    pub error: f64,
    /// The part of that error that no subdivision lessens.
    pub noise: f64,
    pub denominator: Interval,
    _memory: Charge<'a>,
}

/// The coefficients of `|P|²`, `PV` and `V²`.
fn lifted(net: &Net) -> [Vec<Ball>; 5] {
    let p = Scaled::channels(net);
    from_fn(|k| if k == 0 { Scaled::dot(&p[..3], &p[..3]) } else { &p[k - 1] * &p[3] }.bernstein())
}

fn around(range: Interval, error: f64) -> Interval {
    if error.is_finite() { range + Interval::new(-error, error) } else { Interval::EVERYTHING }
}

impl<'a> Tensor<'a> {
    /// A quotient of coefficients that are known within `α` and `β` is known within `(α + β|quotient|)/D`.
    pub fn new(parts: [&Part; 2], level: Level, budget: &'a Budget) -> Result<Self> {
        let counts: [usize; 4] = from_fn(|i| 2 * parts[i / 2].net.counts[i % 2] - 1);
        let size = counts.iter().product::<usize>();
        budget.spend(3000 + parts.iter().map(|part| 100 * part.cloud.len().pow(2)).sum::<usize>())?;
        let _memory = budget.charge_each(size, 16)?;
        let [a, b] = parts.map(|part| lifted(&part.net.moved(parts[0].origin)));
        let (level, twice) = (level.ball(), Ball::from(-2.0));
        let row = |k: usize| [a[0][k] - level * a[4][k], a[1][k] * twice, a[2][k] * twice, a[3][k] * twice, a[4][k]];
        let rows = Vec::from_iter((0..a[0].len()).map(row));
        let [mut h, mut d] = [(); 2].map(|()| Table { values: Vec::with_capacity(size), error: 0.0 });
        let (mut noise, mut quotients, mut denominator) = (TINY, Interval::EMPTY, Interval::EMPTY);
        for column in (0..b[0].len()).map(|k| [4, 1, 2, 3, 0].map(|c| b[c][k])) {
            budget.spend(90 * rows.len())?;
            let (w, beta) = column[0].rounded();
            for row in &rows {
                let sum = (1..5).fold(row[0] * column[0], |sum, c| sum + row[c] * column[c]);
                let ((x, error), (v, alpha)) = (sum.rounded(), row[4].rounded());
                let y = v * w;
                h.error = h.error.max(1.001 * error + 9.0 * UNIT_ROUNDOFF * x.abs());
                d.error =
                    d.error.max(1.001 * (alpha * (w.abs() + beta) + beta * v.abs()) + 10.0 * UNIT_ROUNDOFF * y + TINY);
                d.error = if (alpha + beta).is_finite() { d.error } else { f64::INFINITY };
                (noise, quotients) = (noise.max(sum.radius), quotients.hull(Interval::point(x / y)));
                denominator = denominator.hull(Interval::point(y));
                h.values.push(x);
                d.values.push(y);
            }
        }
        // Each weight is known relative to its own size, so one that is far below the others still counts.
        let relative = |weights: &[Ball]| {
            let of = |(w, error): (f64, f64)| if w > TINY.sqrt() { error / w } else { f64::INFINITY };
            weights.iter().map(|w| of(w.rounded())).fold(0.0, f64::max)
        };
        let spread = 1.01 * (relative(&a[4]) + relative(&b[4])) + 4.0 * UNIT_ROUNDOFF;
        let (error, denominator) = if spread < 1e-3 && quotients.is_bounded() {
            let error = 1.01 * (h.error / denominator.lo + spread * quotients.size()) + TINY;
            (error, denominator * Interval::new(1.0 - spread, 1.0 + spread))
        } else {
            (f64::INFINITY, Interval::EVERYTHING)
        };
        let (excess, noise) = (around(quotients, error), noise / denominator.lo);
        Ok(Self { counts, h, d, excess, error, noise, denominator, _memory })
    }

    fn stride(&self, i: usize) -> usize {
        self.counts[..i].iter().product()
    }

    /// The range of the derivative along one or two axes: the degrees times the differences of the coefficients.
    fn derivative(&self, table: &Table, axes: &[usize]) -> Interval {
        let (mut counts, mut factor) = (self.counts, 1.0);
        for &i in axes {
            counts[i] = counts[i].saturating_sub(1);
            factor *= counts[i] as f64;
        }
        if factor == 0.0 {
            return Interval::point(0.0);
        }
        let (strides, x): ([usize; 4], _) = (from_fn(|i| self.stride(i)), &table.values);
        let (p, q, mut range) = (strides[axes[0]], axes.get(1).map(|&j| strides[j]), Interval::EMPTY);
        for l in 0..counts[3] {
            for first in (0..counts[2]).flat_map(|k| (0..counts[1]).map(move |j| j * strides[1] + k * strides[2])) {
                for k in (first + l * strides[3]..).take(counts[0]) {
                    let difference = q.map_or(x[k + p] - x[k], |q| (x[k + q + p] - x[k + q]) - (x[k + p] - x[k]));
                    range = range.hull(Interval::point(difference));
                }
            }
        }
        around(range, (2 * axes.len()) as f64 * table.error) * Interval::point(factor)
    }

    /// The range of a derivative of `N − mD`, for every `m − μ` in an interval. Where `f = m`, a first derivative is
    /// `D` times that of `f`.
    pub fn slope(&self, axes: &[usize], excess: Interval) -> Interval {
        self.derivative(&self.h, axes) + -(excess * self.derivative(&self.d, axes))
    }

    pub fn denominator_slope(&self, i: usize) -> Interval {
        self.derivative(&self.d, &[i])
    }

    /// The Hessian of `N − mD`, for every value `m` of `f`.
    pub fn hessian(&self) -> [[Interval; 4]; 4] {
        let upper: [[Interval; 4]; 4] =
            from_fn(|i| from_fn(|j| if i <= j { self.slope(&[i, j], self.excess) } else { Interval::EMPTY }));
        from_fn(|i| from_fn(|j| upper[i.min(j)][i.max(j)]))
    }

    /// Roughly the least `f − μ` at a corner, and which of that corner's parameters are 1.
    pub fn best_corner(&self) -> (f64, [bool; 4]) {
        let corner = |bits: usize| {
            let ends: [bool; 4] = from_fn(|i| bits >> i & 1 == 1);
            let k: usize = (0..4).filter(|&i| ends[i]).map(|i| (self.counts[i] - 1) * self.stride(i)).sum();
            (self.h.values[k] / self.d.values[k], ends)
        };
        (0..16).map(corner).min_by(|a, b| a.0.total_cmp(&b.0)).expect("a corner")
    }
}
