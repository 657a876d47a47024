//! A function of one or two variables along a line, as polynomials in the line's parameter.

use super::{Body, Function};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::dense::{Dense, Line};
use crate::poly::patch::Patch;
use crate::poly::sparse::Sparse;
use crate::poly::spline::Spline;

/// Each component is a positive multiple of its numerator over the weight.
pub(crate) struct Piece {
    pub numerators: Vec<Dense>,
    pub weight: Dense,
}

impl Piece {
    /// For a spline, the components are exactly these ratios. `patch` is that of the whole cell.
    pub fn of_cell(spline: &Spline, spans: &[usize], patch: &Patch, line: &[Line], budget: &Budget) -> Result<Self> {
        let sides = spline.axes.iter().zip(spans).map(|(axis, &span)| axis.span(span));
        let local: Vec<Line> = line
            .iter()
            .zip(sides)
            .map(|(line, side)| line.relative_to(side.lo, side.hi, budget))
            .collect::<Result<_>>()?;
        let channels = patch.to_power()?;
        let mut numerators: Vec<Dense> =
            channels.iter().map(|p| p.on_line(&local, patch.degrees(), budget)).collect::<Result<_>>()?;
        Ok(Self { weight: numerators.pop().expect("a patch has a weight"), numerators })
    }
}

impl Function {
    /// The polynomials of the cell with these spans, which a polynomial ignores, along a line.
    pub(crate) fn piece(&self, spans: &[usize], line: &[Line], budget: &Budget) -> Result<Piece> {
        match &*self.body {
            Body::Polynomial(components) => {
                let along = |p: &Sparse| {
                    let mut degrees = vec![0; line.len()];
                    p.raise_degrees(&mut degrees);
                    p.on_line(line, &degrees, budget)
                };
                Ok(Piece {
                    numerators: components.iter().map(along).collect::<Result<_>>()?,
                    weight: Dense::new(vec![1.into()]),
                })
            }
            Body::Spline(spline) => Piece::of_cell(spline, spans, &spline.patch(spans, budget)?, line, budget),
            Body::Expression(_) | Body::BlackBox(_) | Body::Complex => {
                unreachable!("only algebraic functions have pieces")
            }
        }
    }
}
