//! The Bernstein coefficients of a Taylor expansion on its box. On a large box they bound it far better than the sizes
//! of its terms do, since growth costs them nothing.

use super::Vector;
use super::lines::Lines;
use crate::number::UNIT_ROUNDOFF;
use crate::number::interval::Interval;
use crate::poly::support::Support;

/// Beyond these, a net costs more than the cells that it saves.
const MOST_DEGREE: usize = 64;
const MOST_POINTS: usize = 1 << 13;
const MOST_POINTS_PER_TERM: usize = 8;

#[derive(Clone)]
pub(super) struct Net {
    /// For each variable and each power `tᵏ`, its Bernstein coefficients on `[−1, 1]`. None exceeds 1 in size.
    matrices: Vec<Vec<Vec<f64>>>,
    /// For each monomial, its place in the lines and in the tensor, whose last variable runs fastest.
    places: Vec<[u32; 2]>,
    buffers: [Vec<f64>; 2],
}

/// Coefficient `i` of `tᵏ` is that of `zᵏ` in `(1 + z)ⁱ(1 − z)ᵈ⁻ⁱ`, over `C(d, k)`. Each is rounded three times.
fn matrix(degree: usize) -> Vec<Vec<f64>> {
    let next = |binomial: &(usize, i128)| {
        Some((binomial.0 + 1, binomial.1 * (degree as i128 - binomial.0 as i128) / (binomial.0 + 1) as i128))
    };
    let binomials =
        Vec::from_iter(std::iter::successors(Some((0, 1)), next).take(degree + 1).map(|binomial| binomial.1));
    let mut row = Vec::from_iter(binomials.iter().enumerate().map(|(k, c)| [*c, -c][k % 2]));
    let mut matrix = vec![Vec::with_capacity(degree + 1); degree + 1];
    for _ in 0..=degree {
        // Times `1 + z`, and over `1 − z`.
        let mut carried = 0;
        for ((c, binomial), column) in row.iter_mut().zip(&binomials).zip(&mut matrix) {
            column.push(*c as f64 / *binomial as f64);
            (*c, carried) = (*c + carried, 2 * *c + carried);
        }
    }
    matrix
}

/// Four at a time, so that no comparison waits for the last.
fn hull(a: &[f64], b: &[f64], of: impl Fn(f64, f64) -> f64, mut found: [[f64; 4]; 2]) -> [[f64; 4]; 2] {
    let mut add = |k: usize, x: f64| {
        found[0][k] = if x < found[0][k] { x } else { found[0][k] };
        found[1][k] = if x > found[1][k] { x } else { found[1][k] };
    };
    let ((a, rest), (b, other)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|k| add(k, of(a[k], b[k])));
    }
    rest.iter().zip(other).for_each(|(&a, &b)| add(0, of(a, b)));
    found
}

impl Net {
    /// For coefficients that are laid out in these lines. `None` if it would not pay.
    pub fn new(support: &Support, lines: &Lines) -> Option<Self> {
        let size = support.degrees.iter().try_fold(1usize, |size, degree| size.checked_mul(degree + 1))?;
        let highest = support.degrees.iter().copied().max()?;
        if !(3..=MOST_DEGREE).contains(&highest) || size > MOST_POINTS.min(MOST_POINTS_PER_TERM * lines.places.len()) {
            return None;
        }
        let stride =
            |v: u32| support.degrees[v as usize + 1..].iter().map(|degree| *degree as u32 + 1).product::<u32>();
        let inside = support.monomials.iter().map(|monomial| monomial.iter().map(|&(v, e)| e * stride(v)).sum());
        Some(Self {
            matrices: support.degrees.iter().map(|&degree| matrix(degree)).collect(),
            places: lines.places.iter().zip(inside).map(|(&from, to)| [from, to]).collect(),
            buffers: [vec![0.0; size], vec![0.0; size]],
        })
    }

    pub fn cost(&self, fixed: Option<usize>) -> usize {
        let size = self.buffers[0].len();
        size * (2 + self.matrices.iter().map(Vec::len).sum::<usize>() / 4) / fixed.map_or(1, |v| self.matrices[v].len())
    }

    /// The range and the gradient of an expansion on the box of these radii, on which the sizes of its terms add up to
    /// at most `size`. An axis with the radius 0 is fixed.
    ///
    /// Along an axis of degree `d`, a term meets `d` roundings in the power of the radius, five in its two products,
    /// and `d` in their sum. A difference of two coefficients has twice their error, and one more rounding.
    pub fn enclose(&mut self, coefficients: &[f64], radii: &[f64], size: f64) -> (Interval, Vector<Interval>) {
        let ([from, to], mut roundings) = (&mut self.buffers, 4);
        let mut length = from.len();
        from.fill(0.0);
        self.places.iter().for_each(|&[line, tensor]| from[tensor as usize] = coefficients[line as usize]);
        // Each step takes the slowest variable, and makes it the fastest.
        for (matrix, &radius) in self.matrices.iter().zip(radii) {
            let (count, mut power) = (matrix.len(), 1.0);
            if radius == 0.0 {
                length /= count;
                continue;
            }
            to[..length].fill(0.0);
            for (slab, row) in from[..length].chunks_exact(length / count).zip(matrix) {
                for (&a, target) in slab.iter().zip(to.chunks_exact_mut(count)).filter(|pair| *pair.0 != 0.0) {
                    let a = a * power;
                    target.iter_mut().zip(row).for_each(|(sum, weight)| *sum += a * weight);
                }
                power *= radius;
            }
            roundings += 2 * count + 3;
            std::mem::swap(from, to);
        }
        let (net, error, mut block) = (&from[..length], roundings as f64 * UNIT_ROUNDOFF * size, length);
        let empty = [[f64::INFINITY; 4], [f64::NEG_INFINITY; 4]];
        let widened = |[lo, hi]: [[f64; 4]; 2], error: f64| {
            Interval::new(lo.into_iter().fold(lo[0], f64::min), hi.into_iter().fold(hi[0], f64::max))
                + Interval::new(-error, error)
        };
        let slope = |(matrix, &radius): (&Vec<Vec<f64>>, &f64)| {
            if radius == 0.0 || matrix.len() == 1 {
                return Interval::EVERYTHING;
            }
            let (runs, stride) = (net.chunks_exact(block), block / matrix.len());
            block = stride;
            let steps =
                runs.fold(empty, |found, run| hull(&run[stride..], &run[..run.len() - stride], |a, b| a - b, found));
            let factor = (matrix.len() - 1) as f64 / 2.0 / radius;
            widened(steps, 2.0 * error) * Interval::new(factor.next_down(), factor.next_up())
        };
        (widened(hull(net, net, |a, _| a, empty), error), self.matrices.iter().zip(radii).map(slope).collect())
    }
}
