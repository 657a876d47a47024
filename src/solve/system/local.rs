//! A piece's equations in the coordinates of its charts, in double-doubles and without a long integer.

use std::sync::Arc;

use fearless_simd::Level;

use super::chart::{self, Axis, Chart};
use super::piece::Piece;
use crate::budget::Budget;
use crate::error::Result;
use crate::function::Body;
use crate::number::ball::Ball;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::lanes::on_path;
use crate::number::power_of_two;
use crate::number::scaled::Scaled;
use crate::poly::MAX_DEGREE;
use crate::poly::sparse::{Monomial, Sparse, exponent_of};
use crate::poly::spline::Spline;
use crate::solve::cells::equations::{Equations, Exact};
use crate::solve::cells::support::Support;

struct Source(Arc<Piece>, Chart);

impl Exact for Source {
    fn terms(&self, equation: usize, budget: &Budget) -> Result<Vec<(Monomial, Dyadic)>> {
        let terms = &self.0.numerators(budget)?[equation].terms;
        let monomials = self.1.monomials(terms.iter().map(|(monomial, _)| monomial));
        Ok(monomials.into_iter().zip(terms.iter().map(|(_, a)| a.clone().into())).collect())
    }

    fn line(&self, variable: usize) -> [f64; 2] {
        if let Axis::Shifted { origin, scale } = self.1.axes[variable] { [origin, scale] } else { [0.0, 1.0] }
    }
}

/// Charts that cover the piece, each with its equations; `None` if the box is beyond doubles. A spline's cells share
/// the support of their `tensor`. The memory stays charged.
pub(super) fn charts(
    piece: &Arc<Piece>,
    tensor: Option<&Arc<Support>>,
    level: Level,
    budget: &Budget,
) -> Result<Option<Vec<(Chart, Equations)>>> {
    let with = |chart: Chart, support, rows| {
        let exact = Box::new(Source(piece.clone(), chart.clone()));
        (chart, Equations { support, rows, exact, level })
    };
    if let (Body::Spline(spline), Some(tensor)) = (&*piece.body, tensor)
        && chart::is_bounded(&piece.cell)
    {
        let Some(chart) = Chart::centred(&piece.cell) else { return Ok(None) };
        let rows = spline_rows(spline, &piece.spans, &chart, level, budget)?;
        return Ok(Some(vec![with(chart, tensor.clone(), rows)]));
    }
    let (n, components) = (piece.variables(), piece.numerators(budget)?);
    let is_bounded = chart::is_bounded(&piece.cell);
    let _memory = budget.charge_each(if is_bounded { n } else { n.saturating_mul(n) }, 128)?;
    let total_degree = |(monomial, _): &(Monomial, _)| monomial.iter().map(|&(_, e)| e as usize).sum::<usize>();
    let fits = is_bounded || components.iter().flat_map(|p| &p.terms).all(|term| total_degree(term) <= MAX_DEGREE);
    let are_separate = !is_bounded && components.iter().all(|p| has_corner(p, n));
    let Some(charts) = Chart::covering(&piece.cell, are_separate).filter(|_| fits) else { return Ok(None) };
    let equations = |chart: Chart| {
        let own = || components.iter().map(|p| p.terms.iter().map(|(monomial, _)| monomial));
        let _memory = budget.charge(components.iter().map(Sparse::bytes).sum())?;
        let moved: Vec<Vec<Monomial>> = own().filter(|_| chart.is_projective()).map(|p| chart.monomials(p)).collect();
        let monomials: Vec<Vec<&Monomial>> = match chart.is_projective() {
            true => moved.iter().map(|p| p.iter().collect()).collect(),
            false => own().map(Iterator::collect).collect(),
        };
        let support = Support::new(n, monomials.iter().flatten().copied(), budget)?;
        let row = |(p, monomials): (&Sparse, &Vec<&Monomial>)| {
            budget.spend(60 * p.terms.len())?;
            budget.keep(p.terms.len() * size_of::<(u32, Ball)>())?;
            let shift = -(p.terms.iter().map(|(_, a)| a.bits()).max().unwrap_or(0) as i64);
            let terms = monomials.iter().zip(&p.terms);
            Ok(terms
                .map(|(monomial, (_, a))| (support.index_of(monomial) as u32, Ball::from_integer(a, shift)))
                .collect())
        };
        let rows = components.iter().zip(&monomials).map(row).collect::<Result<_>>()?;
        Ok(with(chart, Arc::new(support), rows))
    };
    charts.into_iter().map(equations).collect::<Result<_>>().map(Some)
}

/// Whether one term has the highest degree in every variable, as in a tensor product.
fn has_corner(p: &Sparse, n: usize) -> bool {
    let mut degrees = vec![0; n];
    p.raise_degrees(&mut degrees);
    p.terms.iter().any(|(monomial, _)| monomial.len() == n && (0..n).all(|v| exponent_of(monomial, v) == degrees[v]))
}

/// The powers of `y` in each B-spline of a span, by the recurrence of Cox and de Boor.
#[inline(always)]
fn basis(knots: &[f64], span: usize, degree: usize, [origin, scale]: [f64; 2], budget: &Budget) -> Result<Vec<Ball>> {
    let _memory = budget.charge_each((degree + 1).pow(2), size_of::<Ball>())?;
    let (width, unit) = (degree + 1, Ball::from(1.0 / scale));
    let mut splines = vec![Ball::default(); width * width];
    splines[0] = 1.0.into();
    for level in 1..=degree {
        for r in (0..level).rev() {
            budget.spend(50 * (2 + level))?;
            let (left, right) = (Ball::from(knots[span + 1 + r - level]), Ball::from(knots[span + 1 + r]));
            // A part `offset + slope·y` of this spline goes to the next, and the rest stays.
            let slope = ((right - left) * unit).reciprocal();
            let offset = (Ball::from(origin) - left) * unit * slope;
            let mut below = Ball::default();
            for k in 0..=level {
                let own = splines[r * width + k];
                let part = own * offset + below * slope;
                splines[(r + 1) * width + k] = splines[(r + 1) * width + k] + part;
                (splines[r * width + k], below) = (own - part, own);
            }
        }
    }
    Ok(splines)
}

/// The numerators on a cell, each times a power of two, in the order of [`Support::tensor`].
fn spline_rows(
    spline: &Spline,
    spans: &[usize],
    chart: &Chart,
    level: Level,
    budget: &Budget,
) -> Result<Vec<Vec<(u32, Ball)>>> {
    let count: usize = spline.axes.iter().map(|axis| axis.degree + 1).product();
    budget.keep(count * (spline.components + 2) * size_of::<(u32, Ball)>())?;
    let normaliser = |values: &[f64]| {
        let size = values.iter().fold(f64::MIN_POSITIVE, |size, x| x.abs().max(size));
        Ball::from(power_of_two(-Scaled::new(size, 0).exponent()))
    };
    on_path!(level, _simd => {
        let mut bases = Vec::with_capacity(spans.len());
        for ((axis, &span), local) in spline.axes.iter().zip(spans).zip(&chart.axes) {
            let Axis::Shifted { origin, scale } = *local else { unreachable!("the chart is centred") };
            bases.push(basis(&axis.knots, span, axis.degree, [origin, scale], budget)?);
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
            rows.push((0..).zip(tensor).collect());
        }
        Ok(rows)
    })
}
