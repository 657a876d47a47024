//! Tensor-product Bernstein coefficients on a cell, in one degree for all equations so that they can be combined.
//!
//! An equation is a row: a vector of padding, the tensor with the first variable's index fastest, and more padding.
//! Its last two entries are an `error` that bounds the distance between the equation and the polynomial of these
//! coefficients on the whole cell, and a `size` that is at least that of every coefficient. Each pass runs over the
//! flat tensor and picks its lanes by their indices, so that it fills the vectors along every axis.

use fearless_simd::{Select, Simd, SimdBase, f64x8};

use super::equations::{Equations, Expansion};
use super::form::{Form, LANES, MARGIN, SIGNAL, Verdict, total};
use super::precondition::{Fit, Preconditioner};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::TINY;
use crate::number::interval::Interval;
use crate::number::lanes::on_path;
use crate::number::{UNIT_ROUNDOFF, power_of_two};

/// From so many variables on, the least-squares combinations save more cells than they cost.
const WORTH_FITTING: usize = 4;

struct Axis {
    degree: usize,
    stride: usize,
    /// For each coefficient, its index along the axis minus half the degree; zero in the padding.
    offsets: Vec<f64>,
    /// `degree / k` for each index `k`.
    steps: Vec<f64>,
}

struct Shape {
    axes: Vec<Axis>,
    /// The number of coefficients, and the same in whole vectors.
    count: usize,
    padded: usize,
}

pub(super) struct Bernstein<'a> {
    equations: &'a Equations,
    shape: Shape,
    preconditioner: Preconditioner,
    fit: Option<Fit>,
    combined: Vec<f64>,
    /// The least and the greatest coefficients over the axes that are done, and along the one under way.
    folded: [Vec<f64>; 2],
    envelopes: [Vec<f64>; 2],
    sizes: Vec<f64>,
    budget: &'a Budget<'a>,
}

#[inline(always)]
fn get<S: Simd>(simd: S, values: &[f64], at: usize) -> f64x8<S> {
    f64x8::from_slice(simd, &values[at..at + LANES])
}

/// The least of `lows` and the greatest of `highs`, over their first `length` entries. Whole vectors can be read.
#[inline(always)]
fn extremes<S: Simd>(simd: S, [lows, highs]: [&[f64]; 2], length: usize) -> (f64, f64) {
    let (mut least, mut most) = (f64x8::splat(simd, lows[0]), f64x8::splat(simd, highs[0]));
    if length < LANES {
        let inside = f64x8::from_fn(simd, |i| i as f64).simd_lt(length as f64);
        (least, most) = (inside.select(get(simd, lows, 0), least), inside.select(get(simd, highs, 0), most));
    } else {
        for at in (0..length).step_by(LANES).map(|at| at.min(length - LANES)) {
            (least, most) = (least.min(get(simd, lows, at)), most.max(get(simd, highs, at)));
        }
    }
    (least.reduce_min(), most.reduce_max())
}

/// How far from its first end a polynomial with these coefficients stays above `level`. The line from the first control
/// point with the steepest descent to any other lies below them all, and so below the polynomial. Six roundings make
/// its root, and the last factor covers them.
#[inline(always)]
fn clear_stretch(mut coefficients: impl Iterator<Item = f64>, steps: &[f64], level: f64) -> f64 {
    let first = coefficients.next().unwrap_or(level);
    if first <= level {
        return 0.0;
    }
    let descent = coefficients.zip(&steps[1..]).fold(TINY, |descent, (b, step)| descent.max((first - b) * step));
    (first - level) / descent * (1.0 - 8.0 * UNIT_ROUNDOFF)
}

impl Shape {
    fn row_length(&self) -> usize {
        self.padded + 3 * LANES
    }

    /// Sets the row's size, and tells whether its coefficients all have one strict sign.
    #[inline(always)]
    fn excludes<S: Simd>(&self, simd: S, row: &mut [f64]) -> bool {
        let (least, most) = extremes(simd, [&row[LANES..]; 2], self.count);
        let [.., error, size] = row else { unreachable!("a row has padding") };
        *size = most.max(-least);
        least > *error || most < -*error
    }

    /// Sets up and solves the fit, with the covariance of the control points for `G`. The slopes have been set.
    #[inline(always)]
    fn fit<S: Simd>(
        &self,
        simd: S,
        state: &[f64],
        slopes: &mut Preconditioner,
        fit: &mut Fit,
        budget: &Budget,
    ) -> Result<bool> {
        let rows = || state.chunks_exact(self.row_length()).map(|row| &row[LANES..][..self.count]);
        let (m, n, zero) = (rows().len(), self.axes.len(), f64x8::splat(simd, 0.0));
        let mut table = vec![0.0; (m + 1) * m.next_multiple_of(LANES)];
        let (means, gram) = table.split_at_mut(m.next_multiple_of(LANES));
        for (i, own) in rows().enumerate() {
            budget.spend((i + 1) * self.count / 8)?;
            let (vectors, rest) = own.as_chunks::<LANES>();
            let mut sum = zero;
            for vector in vectors {
                sum += get(simd, vector, 0);
            }
            means[i] = (total(sum) + rest.iter().sum::<f64>()) / self.count as f64;
            for (j, other) in rows().enumerate().take(i + 1) {
                let ((others, other_rest), mut sum) = (other.as_chunks::<LANES>(), zero);
                for (a, b) in vectors.iter().zip(others) {
                    sum += (get(simd, a, 0) - means[i]) * (get(simd, b, 0) - means[j]);
                }
                let entry =
                    rest.iter().zip(other_rest).fold(total(sum), |sum, (a, b)| sum + (a - means[i]) * (b - means[j]));
                (gram[i * means.len() + j], gram[j * means.len() + i]) = (entry, entry);
            }
        }
        for (b, part) in means.as_chunks().0.iter().enumerate() {
            for j in 0..m {
                fit.set_gram(j, b, get(simd, gram, j * means.len() + b * LANES));
            }
            for v in 0..fit.combinations {
                fit.set_target(v, b, if v < n { slopes.slopes(v).as_chunks().0[b] } else { *part });
            }
        }
        fit.solve(simd, budget)
    }

    /// Narrows each side by the row's envelopes: the least and the greatest coefficients of each slice across it are
    /// those of polynomials in that variable alone, between which the row lies. Returns false for an empty cell.
    #[inline(always)]
    fn narrow<S: Simd>(
        &self,
        simd: S,
        row: &[f64],
        [lows, highs]: &mut [Vec<f64>; 2],
        [lower, upper]: &mut [Vec<f64>; 2],
        keep: &mut [Interval],
    ) -> bool {
        let (level, mut is_first) = (MARGIN * row[row.len() - 2], true);
        for (axis, keep) in self.axes.iter().zip(keep).rev().filter(|(axis, _)| axis.degree > 0) {
            let (d, stride, tensor) = (axis.degree, axis.stride, &row[LANES..]);
            let source = if is_first { [tensor; 2] } else { [&lows[..], &highs[..]] };
            let envelopes = if stride == 1 {
                [&source[0][..=d], &source[1][..=d]]
            } else {
                for k in 0..=d {
                    (lower[k], upper[k]) = extremes(simd, [&source[0][k * stride..], &source[1][k * stride..]], stride);
                }
                [&lower[..=d], &upper[..=d]]
            };
            let (below, above) = (envelopes[0].iter().copied(), envelopes[1].iter().map(|b| -b));
            let start =
                clear_stretch(below.clone(), &axis.steps, level).max(clear_stretch(above.clone(), &axis.steps, level));
            let end =
                clear_stretch(below.rev(), &axis.steps, level).max(clear_stretch(above.rev(), &axis.steps, level));
            *keep = keep.meet(Interval::new(start, (1.0 - end).next_up()));
            if keep.lo > keep.hi {
                return false;
            }
            // The last vector spills into the next slice, but only after all of that has been read.
            for at in (0..stride).step_by(LANES).filter(|_| stride > 1) {
                let source = if is_first { [tensor; 2] } else { [&lows[..], &highs[..]] };
                let (mut least, mut most) = (get(simd, source[0], at), get(simd, source[1], at));
                for at in (1..=d).map(|k| at + k * stride) {
                    (least, most) = (least.min(get(simd, source[0], at)), most.max(get(simd, source[1], at)));
                }
                least.store_slice(&mut lows[at..at + LANES]);
                most.store_slice(&mut highs[at..at + LANES]);
            }
            is_first = false;
        }
        true
    }
}

impl Axis {
    /// De Casteljau's algorithm, for the part above a fraction `t`.
    #[inline(always)]
    fn keep_above<S: Simd>(&self, simd: S, row: &mut [f64], count: usize, t: f64) {
        for level in 1..=self.degree {
            let last = self.degree as f64 / 2.0 - level as f64;
            for at in (0..count - level * self.stride).step_by(LANES) {
                let (own, next) = (get(simd, row, LANES + at), get(simd, row, LANES + at + self.stride));
                let moved = get(simd, &self.offsets, at).simd_le(last).select(own + (next - own) * t, own);
                moved.store_slice(&mut row[LANES + at..][..LANES]);
            }
        }
    }

    /// The same, for the part that leaves out a fraction `t` at the upper end.
    #[inline(always)]
    fn keep_below<S: Simd>(&self, simd: S, row: &mut [f64], count: usize, t: f64) {
        for level in 1..=self.degree {
            let first = level as f64 - self.degree as f64 / 2.0;
            for at in (level * self.stride / LANES..count.div_ceil(LANES)).rev().map(|vector| vector * LANES) {
                let (own, next) = (get(simd, row, LANES + at), get(simd, row, LANES + at - self.stride));
                let moved = get(simd, &self.offsets, at).simd_ge(first).select(own + (next - own) * t, own);
                moved.store_slice(&mut row[LANES + at..][..LANES]);
            }
        }
    }

    /// From powers of `2s − 1` to the Bernstein basis, by Horner's rule. A product with `2s − 1` takes convex
    /// combinations up to sign, so nothing exceeds `Σ |aₖ|` and each level errs by less than `6u` of that.
    fn convert(&self, tensor: &mut [f64], line: &mut [f64], budget: &Budget) -> Result<()> {
        let (d, stride) = (self.degree, self.stride);
        for start in (0..tensor.len()).step_by(stride * (d + 1)).flat_map(|block| block..block + stride) {
            budget.spend(d * d)?;
            line[0] = tensor[start + d * stride];
            for level in 1..=d {
                let (a, step, mut before) = (tensor[start + (d - level) * stride], 1.0 / level as f64, 0.0);
                line[level] = 0.0;
                for (i, b) in line[..=level].iter_mut().enumerate() {
                    let mixed = (i as f64 * before - (level - i) as f64 * *b) * step;
                    before = std::mem::replace(b, mixed + a);
                }
            }
            tensor[start..].iter_mut().step_by(stride).zip(&line[..=d]).for_each(|(slot, b)| *slot = *b);
        }
        Ok(())
    }
}

impl<'a> Bernstein<'a> {
    pub fn new(equations: &'a Equations, budget: &'a Budget<'a>) -> Result<Self> {
        let (degrees, m) = (&equations.support.degrees, equations.rows.len());
        let count: usize = degrees.iter().map(|degree| degree + 1).product();
        let (padded, mut stride) = (count.next_multiple_of(LANES), 1);
        budget.keep(((degrees.len() + 5) * (padded + 3 * LANES)).saturating_mul(size_of::<f64>()))?;
        let axis = |&degree: &usize| {
            budget.spend(padded)?;
            let offset = |k: usize| std::iter::repeat_n(k as f64 - degree as f64 / 2.0, stride);
            let mut offsets: Vec<f64> = (0..=degree).flat_map(offset).cycle().take(count).collect();
            offsets.resize(padded, 0.0);
            let axis = Axis {
                degree,
                stride,
                offsets,
                steps: (0..=degree).map(|k| degree as f64 / k.max(1) as f64).collect(),
            };
            stride *= degree + 1;
            Ok(axis)
        };
        let shape = Shape { axes: degrees.iter().map(axis).collect::<Result<_>>()?, count, padded };
        let longest = degrees.iter().max().unwrap_or(&0) + 1;
        Ok(Self {
            equations,
            preconditioner: Preconditioner::new(degrees.len(), m, budget)?,
            fit: (degrees.len() >= WORTH_FITTING).then(|| Fit::new(degrees.len(), m, budget)).transpose()?,
            combined: vec![0.0; shape.row_length()],
            folded: [(); 2].map(|()| vec![0.0; padded + LANES]),
            envelopes: [(); 2].map(|()| vec![0.0; longest]),
            sizes: vec![0.0; m.next_multiple_of(LANES)],
            shape,
            budget,
        })
    }

    /// Each combined coefficient is a sum of `m` products, so it errs by less than `(m + 1)u·Σ |y|·size` beyond the
    /// errors that it inherits. The factors of 2 cover the rounding of that bound.
    #[inline(always)]
    fn narrow_on<S: Simd>(&mut self, simd: S, state: &mut [f64], keep: &mut [Interval]) -> Result<Verdict> {
        let Self { shape, preconditioner, fit, combined, folded, envelopes, sizes, budget, .. } = self;
        let (length, m, mut signals) = (shape.row_length(), self.equations.rows.len(), 0);
        for (row, size) in state.chunks_exact_mut(length).zip(&mut *sizes) {
            budget.spend(length / 4)?;
            if shape.excludes(simd, row) {
                return Ok(Verdict::Empty);
            }
            *size = row[length - 1];
        }
        for (i, row) in state.chunks_exact(length).enumerate() {
            budget.spend(length * keep.len() / 4)?;
            if !shape.narrow(simd, row, folded, envelopes, keep) {
                return Ok(Verdict::Empty);
            }
            // The plane that fits the control points best serves as the Jacobian.
            for (v, axis) in shape.axes.iter().enumerate() {
                let mut sum = f64x8::splat(simd, 0.0);
                for (b, offsets) in row[LANES..].chunks_exact(LANES).zip(axis.offsets.chunks_exact(LANES)) {
                    sum += f64x8::from_slice(simd, b) * f64x8::from_slice(simd, offsets);
                }
                preconditioner.slopes(v)[i] = total(sum);
            }
        }
        let is_fitted = match fit {
            Some(fit) => shape.fit(simd, state, preconditioner, fit, budget)?,
            None => false,
        };
        let (matrix, combinations) = match fit {
            Some(fit) if is_fitted => (fit.matrix(), fit.combinations),
            _ => (preconditioner.invert(simd, sizes.as_chunks().0, budget).map(|()| preconditioner.matrix())?, m),
        };
        let rounding = (2 * m + 2) as f64 * UNIT_ROUNDOFF;
        // That for the constant comes first, because it is the likeliest to exclude the cell.
        for i in (0..combinations).rev() {
            let mut error = TINY;
            combined.fill(0.0);
            for (j, row) in state.chunks_exact(length).enumerate() {
                let weight = matrix.as_flattened()[j * sizes.len() + i];
                if weight != 0.0 {
                    budget.spend(length / 4)?;
                    for (sum, b) in combined.chunks_exact_mut(LANES).zip(row.chunks_exact(LANES)) {
                        (f64x8::from_slice(simd, sum) + f64x8::from_slice(simd, b) * weight).store_slice(sum);
                    }
                    error += weight.abs() * (row[length - 2] + rounding * row[length - 1]);
                }
            }
            // A matrix so large that it could overflow, or one with a NaN, is of no use.
            if error.partial_cmp(&power_of_two(400)).is_none_or(std::cmp::Ordering::is_gt) {
                return Ok(Verdict::Open);
            }
            combined[length - 2] = error * (1.0 + rounding);
            if shape.excludes(simd, combined) || !shape.narrow(simd, combined, folded, envelopes, keep) {
                return Ok(Verdict::Empty);
            }
            signals += usize::from((i < keep.len() || !is_fitted) && combined[length - 1] > SIGNAL * error);
        }
        Ok(if signals < keep.len() { Verdict::Drowned } else { Verdict::Open })
    }
}

impl Form for Bernstein<'_> {
    fn state_length(&self) -> usize {
        self.equations.rows.len() * self.shape.row_length()
    }

    fn cost(&self) -> usize {
        let (m, degrees) = (self.equations.rows.len(), self.equations.support.degrees.iter());
        m * (degrees.map(|d| 40 + 6 * d + self.shape.padded * (d + 3) / 8).sum::<usize>() + m * self.shape.padded / 8)
    }

    fn load(&mut self, state: &mut [f64], expansion: &Expansion) -> Result<()> {
        let (shape, support) = (&self.shape, &self.equations.support);
        let levels = support.degrees.iter().sum::<usize>() as f64;
        state.fill(0.0);
        for (row, coefficients) in state.chunks_exact_mut(shape.row_length()).zip(expansion) {
            self.budget.spend(5 * shape.count)?;
            let (tensor, mut error, mut size) = (&mut row[LANES..][..shape.count], TINY, 0.0);
            for (monomial, &(a, own)) in support.monomials.iter().zip(coefficients) {
                tensor[monomial.iter().map(|&(v, e)| shape.axes[v as usize].stride * e as usize).sum::<usize>()] = a;
                (error, size) = (error + own, size + a.abs());
            }
            shape.axes.iter().try_for_each(|axis| axis.convert(tensor, &mut self.envelopes[0], self.budget))?;
            let up = 1.0 + (2 * shape.count + 8) as f64 * UNIT_ROUNDOFF;
            let [.., last_but_one, last] = row else { unreachable!("a row has padding") };
            (*last_but_one, *last) = ((error + 7.0 * levels * UNIT_ROUNDOFF * size) * up, 2.0 * size);
        }
        Ok(())
    }

    /// Each level of de Casteljau's algorithm rounds by less than `5u·size`, and there are `2d` in degree `d`. The
    /// fractions used make a variable within `8u` of the true one, and a slope is at most `2d·size`. So a value moves
    /// by `26du·size` at most; the rest of the bound covers the growth of `size` through rounding.
    fn restrict(&mut self, state: &mut [f64], axis: usize, part: Interval) -> Result<()> {
        let (count, axis) = (self.shape.count, &self.shape.axes[axis]);
        on_path!(self.equations.level, simd => {
            for row in state.chunks_exact_mut(self.shape.row_length()) {
                self.budget.spend(count * axis.degree / 4)?;
                if part.hi < 1.0 {
                    axis.keep_below(simd, row, count, 1.0 - part.hi);
                }
                if part.lo > 0.0 {
                    axis.keep_above(simd, row, count, part.lo / part.hi);
                }
                let [.., error, size] = row else { unreachable!("a row has padding") };
                *error = (*error + 32.0 * axis.degree as f64 * UNIT_ROUNDOFF * *size + TINY) * (1.0 + 4.0 * UNIT_ROUNDOFF);
            }
            Ok(())
        })
    }

    fn narrow(&mut self, state: &mut [f64], _: &[Interval], keep: &mut [Interval]) -> Result<Verdict> {
        on_path!(self.equations.level, simd => self.narrow_on(simd, state, keep))
    }

    fn scores(&mut self, state: &[f64], scores: &mut [f64]) {
        let (shape, length) = (&self.shape, self.shape.row_length());
        on_path!(self.equations.level, simd => {
            for (score, axis) in scores.iter_mut().zip(&shape.axes) {
                *score = 0.0;
                for row in state.chunks_exact(length) {
                    let mut steepest = f64x8::splat(simd, 0.0);
                    for at in (0..shape.count - axis.stride).step_by(LANES) {
                        let step = (get(simd, row, LANES + at + axis.stride) - get(simd, row, LANES + at)).abs();
                        let is_inside = f64x8::from_fn(simd, |i| i as f64).simd_lt((shape.count - at) as f64);
                        let has_next = get(simd, &axis.offsets, at).simd_lt(axis.degree as f64 / 2.0);
                        steepest = (is_inside & has_next).select(steepest.max(step), steepest);
                    }
                    *score += steepest.reduce_max() * axis.degree as f64 / (row[length - 1] + TINY);
                }
            }
        })
    }
}
