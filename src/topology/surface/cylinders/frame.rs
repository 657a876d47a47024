//! The coordinates `(u, v, w)` of a decomposition. They are turned against the box's, by a rotation with rational
//! entries, and scaled so that the box lies within the unit ball.

use num_bigint::BigInt;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::{integer, power_of_two};
use crate::poly::multi::Multi;
use crate::topology::surface::geometry::{Cell, Point, diagonal, middle, norm};

/// Quaternions for turns about the last axis, and for turns that leave no axis in place.
const ABOUT_AN_AXIS: [[i32; 4]; 2] = [[3, 0, 0, 2], [7, 0, 0, -4]];
const OBLIQUE: [[i32; 4]; 5] = [[5, 2, -1, 3], [4, -3, 1, 5], [7, 2, 5, -3], [9, -5, 4, 7], [17, 11, -6, 13]];

/// `x = centre + 2^order·matrix·(u, v, w)`.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    centre: Point,
    order: i64,
    matrix: [[i32; 3]; 3],
    /// The length in space of a unit here.
    pub scale: f64,
    /// In `u` and in `v`, ranges that hold the box strictly inside. Their ends are short.
    pub ranges: [Interval; 2],
}

fn rotation([a, b, c, d]: [i32; 4]) -> [[i32; 3]; 3] {
    [
        [a * a + b * b - c * c - d * d, 2 * (b * c - a * d), 2 * (b * d + a * c)],
        [2 * (b * c + a * d), a * a - b * b + c * c - d * d, 2 * (c * d - a * b)],
        [2 * (b * d - a * c), 2 * (c * d + a * b), a * a - b * b - c * c + d * d],
    ]
}

impl Frame {
    fn new(cell: &Cell, quaternion: [i32; 4], axis: usize) -> Self {
        let (mut matrix, length) = (rotation(quaternion), quaternion.iter().map(|&a| f64::from(a * a)).sum::<f64>());
        matrix.rotate_left(2 - axis);
        let size = Some(diagonal(cell)).filter(|&size| size > 0.0).unwrap_or(1.0).max(power_of_two(-1000));
        let unit = Dyadic::from(size).top() - 3;
        let short = |x: f64| (&Dyadic::from(x) + &Dyadic::power_of_two(unit - 1)).in_units(unit);
        let centre = middle(cell).map(|x| Dyadic::new(short(x), unit).to_f64(Rounding::Nearest));
        let reach = [0, 1, 2].map(|v| (cell[v].hi - centre[v]).max(centre[v] - cell[v].lo));
        let order = Dyadic::from(norm(reach).max(size / 2.0) / length).top();
        let scale = length * power_of_two(order);
        let range = |column: usize| {
            let extent: f64 = (0..3).map(|v| f64::from(matrix[v][column].abs()) / length * (reach[v] / scale)).sum();
            let end = ((extent * 128.0).ceil() * 2.0 + 1.0) / 256.0;
            Interval::new(-end, end)
        };
        Self { centre, order, matrix, scale, ranges: [range(0), range(1)] }
    }

    /// Along these axes first, which keeps symmetries and the sides of the box simple.
    pub fn all(cell: &Cell, axes: &[usize]) -> impl Iterator<Item = Self> {
        let straight = axes.iter().flat_map(|&axis| ABOUT_AN_AXIS.map(|quaternion| (quaternion, axis)));
        straight.chain(OBLIQUE.map(|quaternion| (quaternion, 2))).map(|(turn, axis)| Self::new(cell, turn, axis))
    }

    /// The axis of the box along which `w` runs, if any.
    pub fn axis(&self) -> Option<usize> {
        self.matrix.iter().position(|row| row[..2] == [0, 0])
    }

    /// A positive multiple of a polynomial in these coordinates.
    pub fn pulled_back(&self, p: &Multi, budget: &Budget) -> Result<Multi> {
        let centre = self.centre.map(Dyadic::from);
        let unit = centre.iter().map(|x| x.exponent).fold(self.order.min(0), i64::min);
        let step = integer::shl(&1.into(), (self.order - unit) as u64)?;
        let channel = |v: usize| {
            let term = |sum: Multi, k: usize| {
                sum.add_scaled(&(&step * self.matrix[v][k]), &Multi::difference(k, &0.into(), 3), budget)
            };
            (0..3).try_fold(Multi::constant(centre[v].in_units(unit), 3), term)
        };
        let denominator = Multi::constant(integer::shl(&1.into(), -unit as u64)?, 3);
        p.on(&[channel(0)?, channel(1)?, channel(2)?, denominator], budget)?.without_content(budget)
    }

    /// For coordinates with so many bits. What is within their error of zero becomes zero.
    pub fn point(&self, coordinates: [&Dyadic; 3], bits: u64) -> Point {
        let noise = Dyadic::from(self.scale).top() + 2 - bits as i64;
        [0, 1, 2].map(|v| {
            let term = |(x, &a): (&&Dyadic, &i32)| Dyadic::new(&x.mantissa * BigInt::from(a), x.exponent + self.order);
            let terms = coordinates.iter().zip(&self.matrix[v]).map(term);
            let x = terms.fold(Dyadic::from(self.centre[v]), |sum, term| &sum + &term);
            if x.top() < noise { 0.0 } else { x.to_f64(Rounding::Nearest) }
        })
    }
}
