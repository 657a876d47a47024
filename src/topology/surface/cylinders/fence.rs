//! Whether a polynomial keeps its sign on a bilinear patch, by its Bernstein coefficients there.

use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::{UNIT_ROUNDOFF, power_of_two};
use crate::poly::multi::Multi;
use crate::topology::surface::expansion::taylor;
use crate::topology::surface::geometry::Point;

/// Far above what underflow loses in all, since no coefficient is above 1 and no coordinate above [`FARTHEST`].
const FLOOR: f64 = power_of_two(-400);
const FARTHEST: f64 = 8.0;
pub(super) const MOST_DEGREE: usize = 150;

/// A coordinate at the corners `(s, t)` = (0, 0), (0, 1), (1, 0) and (1, 1).
pub(super) type Corners = [f64; 4];

/// A polynomial of the degree `n` in `s` and in `t`: its Bernstein coefficients times their binomials, in rows of a
/// fixed length. A product is then a convolution.
#[derive(Clone, Default)]
struct Net(Vec<f64>);

impl Net {
    /// Times a coordinate, in place, from the degree `n`. What lies beyond is zero.
    fn multiply(&mut self, n: usize, length: usize, [a, b, c, d]: Corners) {
        for i in (0..=n + 1).rev() {
            let (before, row) = self.0.split_at_mut(i * length);
            let row = &mut row[..n + 2];
            for j in (1..row.len()).rev() {
                row[j] = a * row[j] + b * row[j - 1];
            }
            row[0] *= a;
            if let Some(last) = i.checked_sub(1).map(|i| &before[i * length..][..n + 1]) {
                row.iter_mut().zip(last).for_each(|(x, y)| *x += c * y);
                row[1..].iter_mut().zip(last).for_each(|(x, y)| *x += d * y);
            }
        }
    }
}

pub(super) struct Fence<'a> {
    exact: &'a Multi,
    /// The polynomial is expanded at this point, again whenever doubles drown it far from there.
    origin: Point,
    /// By their powers of `w`, `v` and `u`.
    coefficients: Vec<Vec<Vec<f64>>>,
    binomials: Vec<Vec<f64>>,
    /// The coefficient of each power of `w` on the last patch, and that patch's `u` and `v`.
    planes: Vec<Net>,
    last: Option<[Corners; 2]>,
    sum: Net,
    budget: &'a Budget<'a>,
}

impl<'a> Fence<'a> {
    /// For at most [`MOST_DEGREE`]. The memory stays charged.
    pub fn new(exact: &'a Multi, budget: &'a Budget<'a>) -> Result<Self> {
        let (d, height) = (exact.degree(), if exact.variables() == 3 { exact.degree_in(2) } else { 0 });
        budget.keep(16 * (height + 3) * (d + 1) * (d + 1))?;
        let next = |row: &Vec<f64>| {
            Some(Vec::from_iter([&0.0].into_iter().chain(row).zip(row.iter().chain([&0.0])).map(|(a, b)| a + b)))
        };
        let binomials = std::iter::successors(Some(vec![1.0]), next).take(d + 1).collect();
        let coefficients = (0..=height).map(|k| (0..=d - k).map(|j| vec![0.0; d - k - j + 1]).collect()).collect();
        let sum = Net(vec![0.0; (d + 1) * (d + 1)]);
        let mut fence = Self {
            exact,
            origin: [0.0; 3],
            coefficients,
            binomials,
            planes: vec![sum.clone(); height + 1],
            last: None,
            sum,
            budget,
        };
        fence.expand([0.0; 3]).map(|()| fence)
    }

    fn expand(&mut self, origin: Point) -> Result<()> {
        let terms = taylor(self.exact, &origin.map(Dyadic::from)[..self.exact.variables()], self.budget)?;
        let top = terms.iter().map(|(_, a)| a.top()).max().unwrap_or(0);
        self.coefficients.iter_mut().flatten().for_each(|row| row.fill(0.0));
        for ([i, j, k], a) in terms {
            self.coefficients[k][j][i] = a.shifted(-top).to_f64(Rounding::Nearest);
        }
        (self.origin, self.last) = (origin, None);
        Ok(())
    }

    /// By Horner's rule in `u`, which does not depend on `t`, and then in `v`.
    fn prepare(&mut self, [u, v]: [Corners; 2]) -> Result<()> {
        let (length, mut line) = (self.binomials.len(), Vec::new());
        for (rows, plane) in self.coefficients.iter().zip(&mut self.planes) {
            self.budget.spend(100 + 2 * rows.len().pow(3))?;
            plane.0.fill(0.0);
            for (n, row) in rows.iter().rev().enumerate() {
                line.clear();
                for (m, &a) in row.iter().rev().enumerate() {
                    line.push(0.0);
                    for i in (0..=m).rev() {
                        line[i] =
                            u[0] * line[i] + if i > 0 { u[2] * line[i - 1] } else { 0.0 } + a * self.binomials[m][i];
                    }
                }
                if n > 0 {
                    plane.multiply(n - 1, length, v);
                }
                for (row, a) in plane.0.chunks_mut(length).zip(&line) {
                    row.iter_mut().zip(&self.binomials[n]).for_each(|(x, binomial)| *x += a * binomial);
                }
            }
        }
        self.last = Some([u, v]);
        Ok(())
    }

    /// `None` if rounding is in the way.
    ///
    /// In each degree, a term meets one rounding in a coordinate, one in a product, at most four in sums, and two in
    /// the binomials. So a coefficient errs by at most `(8d + 8)u` times that of the polynomial of sizes, which is at
    /// most its binomials times the value at the sizes of the coordinates. Twice that pays for the roundings of the
    /// bound.
    fn attempt(&mut self, [u, v, w]: [Corners; 3]) -> Result<Option<bool>> {
        let reach = [u, v, w].map(|corners| corners.iter().fold(0.0, |most: f64, x| most.max(x.abs())));
        if ![u, v, w].as_flattened().iter().all(|x| x.abs() <= FARTHEST) {
            return Ok(Some(false));
        } else if self.last != Some([u, v]) {
            self.prepare([u, v])?;
        }
        let (length, height) = (self.binomials.len(), self.planes.len());
        self.budget.spend(100 + 3 * height * length * length)?;
        self.sum.0.copy_from_slice(&self.planes[height - 1].0);
        for k in (0..height - 1).rev() {
            self.sum.multiply(length - 2 - k, length, w);
            self.sum.0.iter_mut().zip(&self.planes[k].0).for_each(|(x, y)| *x += y);
        }
        let along_u = |row: &Vec<f64>| row.iter().rev().fold(0.0, |sum, a| sum * reach[0] + a.abs());
        let along_v = |rows: &Vec<Vec<f64>>| rows.iter().rev().fold(0.0, |sum, row| sum * reach[1] + along_u(row));
        let size = self.coefficients.iter().rev().fold(0.0, |sum, rows| sum * reach[2] + along_v(rows));
        let (error, binomials) = (16.0 * length as f64 * UNIT_ROUNDOFF * size + FLOOR, &self.binomials[length - 1]);
        let (mut positive, mut negative) = (0, 0);
        for (row, outer) in self.sum.0.chunks(length).zip(binomials) {
            for (&x, inner) in row.iter().zip(binomials) {
                positive += usize::from(x > error * outer * inner);
                negative += usize::from(-x > error * outer * inner);
            }
        }
        Ok((positive.min(negative) > 0)
            .then_some(false)
            .or((positive.max(negative) == length * length).then_some(true)))
    }

    /// Whether it is proven not to vanish on the patch, where `u` does not depend on `t`.
    pub fn is_clear(&mut self, patch: [Corners; 3]) -> Result<bool> {
        let from = |origin: Point| [0, 1, 2].map(|v| patch[v].map(|x| x - origin[v]));
        let most =
            |origin: Point| from(origin).as_flattened().iter().fold(power_of_two(-60), |most, x| most.max(x.abs()));
        let (first, mut answer) = (patch.map(|corners| corners[0]), self.attempt(from(self.origin))?);
        if answer.is_none() && most(self.origin) > 3.0 * most(first) {
            let unit = power_of_two(Dyadic::from(most(first)).top() - 2);
            self.expand(first.map(|x| (x / unit).round() * unit))?;
            answer = self.attempt(from(self.origin))?;
        }
        Ok(answer == Some(true))
    }
}
