//! A piece's equations in the coordinates of its charts, in double-doubles and without a long integer.

use std::sync::Arc;

use fearless_simd::Level;

use super::chart::{self, Axis, Chart};
use super::piece::Piece;
use super::spans::{self, Line};
use crate::budget::Budget;
use crate::error::Result;
use crate::function::Body;
use crate::number::ball::Ball;
use crate::number::dyadic::Dyadic;
use crate::poly::MAX_DEGREE;
use crate::poly::sparse::{Monomial, Sparse, exponent_of};
use crate::poly::support::Support;
use crate::solve::cells::equations::{Equations, Origin};

/// Up to this sum of its degrees, a spline loses few bits in the power basis.
const WELL_CONDITIONED: usize = 16;

struct Source(Arc<Piece>, Chart);

/// For a centred chart, in variables that run from a centre by a radius.
fn lines(chart: &Chart, frames: impl Iterator<Item = (Ball, Ball)>) -> Option<Vec<Line>> {
    let line = |(axis, (centre, radius)): (&Axis, _)| match *axis {
        Axis::Shifted { origin, scale } => Some(Line { origin: (origin, centre), scale: radius, unit: scale }),
        _ => None,
    };
    chart.axes.iter().zip(frames).map(line).collect()
}

impl Origin for Source {
    fn expand(&self, frames: &[(Option<Ball>, Ball)], level: Level, budget: &Budget) -> Result<Option<Vec<Vec<Ball>>>> {
        match &*self.0.body {
            Body::Spline(spline) if spline.axes.iter().map(|axis| axis.degree).sum::<usize>() > WELL_CONDITIONED => {
                let lines = lines(&self.1, frames.iter().map(|(centre, radius)| (centre.unwrap_or_default(), *radius)));
                lines.map(|lines| spans::numerators(spline, &self.0.spans, &lines, level, budget)).transpose()
            }
            _ => Ok(None),
        }
    }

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
        let origin = Box::new(Source(piece.clone(), chart.clone()));
        (chart, Equations { support, rows, origin, level })
    };
    if let (Body::Spline(spline), Some(tensor)) = (&*piece.body, tensor)
        && chart::is_bounded(&piece.cell)
    {
        let Some(chart) = Chart::centred(&piece.cell) else { return Ok(None) };
        budget.keep(tensor.occurring * spline.components * size_of::<(u32, Ball)>())?;
        let lines = lines(&chart, std::iter::repeat((0.0.into(), 1.0.into()))).expect("the chart is centred");
        let rows = spans::numerators(spline, &piece.spans, &lines, level, budget)?;
        let rows = rows.into_iter().map(|row| (0..).zip(row).collect()).collect();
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
