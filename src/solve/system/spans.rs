//! A spline's numerators on one cell as polynomials in local variables, in double-doubles.

use fearless_simd::Level;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::interval::Interval;
use crate::number::lanes::on_path;
use crate::number::power_of_two;
use crate::number::scaled::Scaled;
use crate::poly::spline::{Axis, Spline};

/// `x = origin + scale·y`, in units of a power of two that keeps the knots' differences near 1.
#[derive(Clone, Copy)]
pub(super) struct Line {
    /// A double, and the rest in those units.
    pub origin: (f64, Ball),
    pub scale: Ball,
    pub unit: f64,
}

/// The powers of `y` in each B-spline of a span, by the recurrence of Cox and de Boor.
#[inline(always)]
fn basis(axis: &Axis, span: usize, line: Line, budget: &Budget) -> Result<Vec<Ball>> {
    let (width, unit) = (axis.degree + 1, Ball::from(1.0 / line.unit));
    let _memory = budget.charge_each(width * width, size_of::<Ball>())?;
    let mut splines = vec![Ball::default(); width * width];
    splines[0] = 1.0.into();
    let from_origin = |k: usize| (Ball::from(axis.knots[k]) - Ball::from(line.origin.0)) * unit - line.origin.1;
    for level in 1..width {
        for r in (0..level).rev() {
            budget.spend(50 * (2 + level))?;
            let (left, right) = (from_origin(span + 1 + r - level), from_origin(span + 1 + r));
            // A part `rising + slope·y` of this spline goes to the next, and `falling − slope·y` stays.
            let inverse = (right - left).reciprocal();
            let (rising, falling, slope, mut below) =
                (-left * inverse, right * inverse, line.scale * inverse, Ball::default());
            for k in 0..=level {
                let (own, shifted) = (splines[r * width + k], below * slope);
                splines[(r + 1) * width + k] = splines[(r + 1) * width + k] + (own * rising + shifted);
                (splines[r * width + k], below) = (own * falling - shifted, own);
            }
        }
    }
    Ok(splines)
}

fn normaliser(values: &[f64]) -> Ball {
    let size = values.iter().fold(f64::MIN_POSITIVE, |size, x| x.abs().max(size));
    Ball::from(power_of_two(-Scaled::new(size, 0).exponent()))
}

/// Each numerator times a power of two, the first variable's exponent fastest; nothing for one that is zero.
pub(super) fn numerators(
    spline: &Spline,
    spans: &[usize],
    lines: &[Line],
    level: Level,
    budget: &Budget,
) -> Result<Vec<Vec<Ball>>> {
    let count: usize = spline.axes.iter().map(|axis| axis.degree + 1).product();
    let _memory = budget.charge_each(count * (spline.components + 2), size_of::<Ball>())?;
    on_path!(level, _simd => {
        let mut bases = Vec::with_capacity(spans.len());
        for ((axis, &span), &line) in spline.axes.iter().zip(spans).zip(lines) {
            bases.push(basis(axis, span, line, budget)?);
        }
        let mut rows = Vec::with_capacity(spline.components);
        for component in 0..spline.components {
            if spline.control_hull(spans, component) == Interval::point(0.0) {
                rows.push(Vec::new());
                continue;
            }
            let (values, factors): (Vec<f64>, Vec<f64>) = spline.numerator_factors(spans, component).unzip();
            let (units, mut tensor) = ([normaliser(&values), normaliser(&factors)], Vec::with_capacity(count));
            for (&x, &factor) in values.iter().zip(&factors) {
                tensor.push(Ball::from(x) * units[0] * (Ball::from(factor) * units[1]));
            }
            // Each pass turns the fastest axis into powers, and makes it the slowest.
            for (axis, basis) in spline.axes.iter().zip(&bases) {
                let (width, mut turned) = (axis.degree + 1, vec![Ball::default(); count]);
                for (i, line) in tensor.chunks_exact(width).enumerate() {
                    budget.spend(10 * width * width)?;
                    for (b, powers) in line.iter().zip(basis.chunks_exact(width)) {
                        for (sum, power) in turned[i..].iter_mut().step_by(count / width).zip(powers) {
                            *sum = *sum + *b * *power;
                        }
                    }
                }
                tensor = turned;
            }
            rows.push(tensor);
        }
        Ok(rows)
    })
}
