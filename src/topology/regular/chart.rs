//! Boxes on which the equations are one-to-one in some of the variables, and Newton's method on them.

use smallvec::{SmallVec, smallvec};

use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::topology::field::{Field, Jet, Vector, jets};
use crate::topology::tolerance::Tolerance;

/// The most that a chart's contraction may be. Nearer to 1, its enclosures would be too wide to be of use.
const MOST_CONTRACTION: f64 = 0.9;
/// Where the weights differ widely, the norm starts them far from the solution.
const MOST_SWEEPS: usize = 64;
const MOST_STEPS: usize = 400;
const MOST_PRECISE_STEPS: usize = 8;

type Matrix<T> = SmallVec<[T; 9]>;

/// A point of the curve: its doubles, and a small box that holds both.
#[derive(Clone, Debug)]
pub(crate) struct Spot {
    pub point: Vector<f64>,
    pub near: Vector<Interval>,
    /// It has been placed where a coordinate turns back.
    pub is_turn: bool,
}

impl Spot {
    /// Takes in another enclosure of the point, which is in this box.
    pub fn narrow(&mut self, near: &[Interval], cell: &[Interval]) {
        for (v, side) in self.near.iter_mut().enumerate() {
            *side = side.meet(near[v]).meet(cell[v]);
            self.point[v] = middle(side);
        }
    }
}

/// Let `J` be any matrix whose rows are gradients at points of a box, without the column of one axis. The chart holds a
/// matrix `Y` for which `I − YJ` is a contraction in a weighted maximum norm. So `J` is regular, and by the mean value
/// theorem each slice of the box across that axis holds at most one zero.
#[derive(Clone, Debug)]
pub(crate) struct Chart {
    pub axis: usize,
    inverse: Matrix<f64>,
    /// Encloses `YJ`.
    product: Matrix<Interval>,
    weights: Vector<f64>,
    pub contraction: f64,
    /// An equation that has been [replaced](Jet::mix).
    mix: Option<(usize, [Interval; 3])>,
}

/// Gauss and Jordan's elimination, which only guesses.
fn inverse(mut matrix: Matrix<f64>, m: usize) -> Option<Matrix<f64>> {
    let mut result: Matrix<f64> = (0..m * m).map(|k| f64::from(k / m == k % m)).collect();
    for k in 0..m {
        let best = (k..m).max_by(|&i, &j| matrix[i * m + k].abs().total_cmp(&matrix[j * m + k].abs()))?;
        let pivot = matrix[best * m + k];
        for table in [&mut matrix, &mut result] {
            for j in 0..m {
                table.swap(k * m + j, best * m + j);
                table[k * m + j] /= pivot;
            }
        }
        for i in (0..m).filter(|&i| i != k) {
            let factor = matrix[i * m + k];
            for table in [&mut matrix, &mut result] {
                (0..m).for_each(|j| table[i * m + j] -= factor * table[k * m + j]);
            }
        }
    }
    result.iter().all(|x| x.is_finite()).then_some(result)
}

fn middle(x: &Interval) -> f64 {
    x.lo.midpoint(x.hi)
}

fn sum(terms: impl Iterator<Item = Interval>) -> Interval {
    terms.reduce(|sum, term| sum + term).unwrap_or(Interval::point(0.0))
}

/// The variable of a column, when that of one axis is left out.
fn variable(column: usize, axis: usize) -> usize {
    column + usize::from(column >= axis)
}

impl Chart {
    pub fn new(jets: &[Jet], cell: &[Interval], axis: usize) -> Option<Self> {
        let m = jets.len();
        let entry = |i: usize, j: usize| jets[i].gradient[variable(j, axis)];
        if m == 1 && entry(0, 0).holds(0.0) || !(0..m * m).all(|k| entry(k / m, k % m).is_bounded()) {
            return None;
        }
        let inverse = inverse((0..m * m).map(|k| middle(&entry(k / m, k % m))).collect(), m)?;
        let times = |i: usize, j: usize| sum((0..m).map(|k| Interval::point(inverse[i * m + k]) * entry(k, j)));
        let product: Matrix<Interval> = (0..m * m).map(|k| times(k / m, k % m)).collect();
        let gap = |i: usize, j: usize| (product[i * m + j] + Interval::point(-f64::from(i == j))).size();
        // Steps of the power method bring the norm near to the spectral radius.
        let mut weights: Vector<f64> = smallvec![1.0; m];
        if m > 1 {
            weights = (0..m).map(|j| cell[variable(j, axis)].radius().max(f64::MIN_POSITIVE)).collect();
            for _ in 0..2 {
                weights =
                    (0..m).map(|i| weights[i] / 4.0 + (0..m).map(|j| gap(i, j) * weights[j]).sum::<f64>()).collect();
            }
        }
        let mut contraction: f64 = 0.0;
        for i in 0..m {
            let image = sum((0..m).map(|j| Interval::point(gap(i, j)) * Interval::point(weights[j])));
            let ratio = (image.hi / weights[i]).next_up();
            contraction = contraction.max(Some(ratio).filter(|ratio| *ratio <= MOST_CONTRACTION)?);
        }
        let mix = jets.iter().enumerate().find_map(|(i, jet)| Some((i, jet.mix?)));
        Some(Self { axis, inverse, product, weights, contraction, mix })
    }

    /// The values of its own equations, from those of the field's.
    fn mixed(&self, values: &[Interval]) -> Vector<Interval> {
        let mut own = Vector::from_slice(values);
        if let Some((i, factors)) = self.mix {
            own[i] = sum(factors.iter().zip(values).map(|(&factor, &value)| factor * value));
        }
        own
    }

    /// Encloses `J⁻¹b` for every `J` of the chart. Its norm is at most that of `Yb` over `1 − contraction`, and each
    /// row of `YJz = Yb` then narrows one entry (Gauss and Seidel).
    fn solve(&self, b: &[Interval]) -> Vector<Interval> {
        let m = b.len();
        let row = |i: usize| sum((0..m).map(|k| Interval::point(self.inverse[i * m + k]) * b[k]));
        let image = Vector::from_iter((0..m).map(row));
        let norm = image.iter().zip(&self.weights).map(|(x, w)| (x.size() / w).next_up()).fold(0.0, f64::max);
        let norm = (norm / (1.0 - self.contraction).next_down()).next_up();
        let mut z = Vector::from_iter(self.weights.iter().map(|w| (norm * w).next_up()).map(|r| Interval::new(-r, r)));
        for _ in 0..if m == 1 { 1 } else { MOST_SWEEPS } {
            let mut has_gained = false;
            for i in 0..m {
                let others = sum((0..m).filter(|&j| j != i).map(|j| self.product[i * m + j] * z[j]));
                let narrower = z[i].meet((image[i] + -others) * self.product[i * m + i].reciprocal());
                has_gained |= narrower.width() < MOST_CONTRACTION * z[i].width();
                z[i] = narrower;
            }
            if !has_gained {
                break;
            }
        }
        z
    }

    /// The derivative of each variable by that of the axis, along the curve in the box of these jets.
    pub fn slopes(&self, jets: &[Jet]) -> Vector<Interval> {
        let mut slopes = self.solve(&Vector::from_iter(jets.iter().map(|jet| -jet.gradient[self.axis])));
        slopes.insert(self.axis, Interval::point(1.0));
        slopes
    }

    /// Moore's interval Newton step from a point of the box, at which the equations have these values. It holds any
    /// zero of the point's slice. If it lies in the box, there is one.
    pub fn step(&self, point: &[f64], values: &[Interval]) -> Vector<Interval> {
        let mut steps = self.solve(&self.mixed(values));
        steps.insert(self.axis, Interval::point(0.0));
        point.iter().zip(steps).map(|(&x, step)| Interval::point(x) + -step).collect()
    }

    fn moved(&self, point: &[f64], inverse: &[f64], values: &[Interval], cell: &[Interval]) -> Vector<f64> {
        let mut point = Vector::from_slice(point);
        for (j, row) in inverse.chunks(values.len()).enumerate() {
            let (v, step) = (variable(j, self.axis), row.iter().zip(values).map(|(y, f)| y * middle(f)).sum::<f64>());
            point[v] = (point[v] - step).max(cell[v].lo).min(cell[v].hi);
        }
        point
    }

    /// Seeks the zero in the slice of a point, within a part of the chart's box. The result is a last point and its
    /// [step](Self::step), and whether that is as narrow as a vertex needs.
    ///
    /// Newton's method goes first. Once it falters, steps with `Y` follow, which contract.
    pub fn polish(
        &self,
        field: &mut dyn Field,
        mut point: Vector<f64>,
        cell: &[Interval],
        tolerance: Tolerance,
    ) -> Result<(Spot, bool)> {
        let (m, mut last, mut precise_steps) = (point.len() - 1, f64::INFINITY, 0);
        for count in 0.. {
            let (mut values, mut jacobian) = (Vector::new(), Matrix::new());
            for i in 0..m {
                let (value, gradient) = field.estimate(i, &point)?;
                values.push(if precise_steps > 0 { field.precise(i, &point)? } else { value });
                jacobian.extend((0..m).map(|j| gradient[variable(j, self.axis)]));
            }
            let distance = |to: &[f64]| to.iter().zip(&point).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
            let newton = inverse(jacobian, m).map(|inverse| self.moved(&point, &inverse, &values, cell));
            let next = match newton.filter(|next| distance(next) <= 0.75 * last && (count < 12 || precise_steps > 0)) {
                Some(next) => next,
                None => self.moved(&point, &self.inverse, &self.mixed(&values), cell),
            };
            last = distance(&next);
            let is_still = next.iter().zip(&point).all(|(a, b)| (a - b).abs() <= f64::EPSILON * b.abs());
            let is_last = count >= MOST_STEPS || precise_steps >= MOST_PRECISE_STEPS;
            if is_still || is_last || precise_steps > 0 || values.iter().all(|value| value.holds(0.0)) {
                let near = self.step(&point, &values);
                let is_sharp = near
                    .iter()
                    .zip(&next)
                    .all(|(side, &x)| side.hull(Interval::point(x)).width() <= tolerance.accuracy(x));
                if is_sharp || is_last || near.iter().zip(cell).any(|(x, side)| !x.meets(*side)) {
                    let near = near
                        .iter()
                        .zip(&next)
                        .map(|(side, &x)| if is_sharp { side.hull(Interval::point(x)) } else { *side });
                    return Ok((Spot { near: near.collect(), point: next, is_turn: false }, is_sharp));
                }
                (precise_steps, last) = (precise_steps + 1, f64::INFINITY);
            }
            point = next;
        }
        unreachable!("the steps are counted")
    }

    /// The zero of a slice that is known to have one in the box, if it can be had as narrowly as a vertex needs. A
    /// chart that contracts little gives way to one on the box that it has reached.
    pub fn locate(
        &self,
        field: &mut dyn Field,
        guess: Vector<f64>,
        cell: &[Interval],
        tolerance: Tolerance,
        budget: &Budget,
    ) -> Result<Option<Spot>> {
        let (spot, is_sharp) = self.polish(field, guess, cell, tolerance)?;
        if is_sharp {
            return Ok(Some(spot));
        }
        let small =
            Vector::from_iter((0..cell.len()).map(|v| spot.near[v].meet(cell[v]).hull(Interval::point(spot.point[v]))));
        let Some(chart) = jets(field, &small, None, budget)?.and_then(|jets| Self::new(&jets, &small, self.axis))
        else {
            return Ok(None);
        };
        chart.polish(field, spot.point, &small, tolerance).map(|(spot, is_sharp)| is_sharp.then_some(spot))
    }
}
