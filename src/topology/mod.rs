//! The topology of curves, as a graph that is proven isotopic to them and is also a good drawing; and of a [`surface`].
//!
//! [`regular`] subdivides in doubles, for any function and any dimension. What it cannot prove of polynomials goes up
//! the [`ladder`] to the exact [`sweep`]. [`seams`] joins the cells of a spline.

mod field;
mod frame;
mod graph;
pub(crate) mod half_branches;
mod ladder;
pub(crate) mod mesh;
pub(crate) mod obj;
mod pair;
pub(crate) mod ply;
pub(crate) mod point;
mod polylines;
mod regular;
mod seams;
mod space;
mod surface;
pub(crate) mod svg;
mod sweep;
#[cfg(test)]
mod tests;
mod text;
mod tolerance;

use self::field::MOST_VARIABLES;
use self::field::expression::Expressions;
use self::graph::Graph;
use self::mesh::Mesh;
use self::seams::Seams;
use self::tolerance::Tolerance;
use crate::algebra::variety::real_points;
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::{Error, Result, require};
use crate::function::expression::graph::{Graph as Nodes, Id};
use crate::function::expression::{Expression, Guard};
use crate::function::{Body, Bounds, Function};
use crate::number::enclosure::Doubles;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;
use crate::poly::spline::Spline;
use crate::solve::system::piece::Piece;
use crate::solve::system::pieces_of;

/// The work on each further cell of a spline that leaves something unproven, as a part of that on the last.
const NEXT_EFFORT: f64 = 1.0 / 4.0;
const LEAST_EFFORT: f64 = 1.0 / 1024.0;

/// Their product has the same zeros as the node, and no pole.
fn distinct_factors(graph: &mut Nodes, x: Id, budget: &Budget) -> Result<Id> {
    let factors = Vec::from_iter(graph.factors(x, budget)?.iter().map(|factor| (factor.node, 1)));
    if factors == [(Id::ZERO, 1)] { Ok(Id::ZERO) } else { graph.product(&factors, budget) }
}

fn is_defined_on(graph: &Nodes, guards: &[Guard], cell: &[Interval], budget: &Budget) -> Result<bool> {
    for guard in guards {
        if guard.need.is_met_by::<Doubles>(&graph.enclose(guard.node, cell, Doubles(budget), budget)?.0) != Some(true) {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Work<'_> {
    pub(crate) fn curve(&mut self, f: &Function, bounds: Bounds, tolerance: Option<f64>) -> Result<Mesh> {
        let (n, cell) = (f.names.len(), f.resolve(bounds)?);
        require!(f.components() + 1 == n, "a curve needs one equation fewer than variables, but this is {}", f.shape());
        if n > MOST_VARIABLES {
            return Err(Error::Limit(format!("a curve has more variables than the limit of {MOST_VARIABLES}")));
        }
        let is_finite = cell.iter().all(|side| side.is_bounded());
        require!(
            is_finite || n == 2 && f.is_algebraic(),
            "only a polynomial curve in the plane may have an unbounded box: give lo and hi"
        );
        let graph = match &*f.body {
            Body::Polynomial(_) => self.curve_of_piece(&Piece::new(&f.body, Vec::new(), cell), tolerance)?,
            Body::Spline(spline) => self.curve_of_spline(f, spline, &cell, tolerance)?,
            Body::Expression(expression) => {
                self.curve_of_expression(expression, &cell, Tolerance::new(tolerance, &cell))?
            }
            Body::BlackBox(_) | Body::Complex => {
                return Err(Error::Argument(
                    "a callback has no derivatives to prove a curve with: cover it instead".into(),
                ));
            }
        };
        let tolerance = Tolerance::new(tolerance, &graph.cell);
        graph.finish(tolerance, self.budget)
    }

    /// For a curve or a surface, which must have no pole in the box.
    fn equations_of<'p>(&self, piece: &'p Piece, noun: &str) -> Result<&'p [Multi]> {
        let (system, cell) = (piece.exact(self.budget)?, &piece.cell);
        if piece.has_poles() {
            let all = [&system.equations[..], std::slice::from_ref(&system.weight)].concat();
            let poles = real_points(&all, &Multi::constant(1.into(), cell.len()), cell, self.budget)?;
            require!(
                poles.is_some_and(|poles| poles.isolated.is_empty() && poles.continuum.is_none()),
                "the {noun} may run into a pole of the rational Bezier, outside its domain: choose a smaller box"
            );
        }
        Ok(&system.equations)
    }

    fn curve_of_piece(&mut self, piece: &Piece, tolerance: Option<f64>) -> Result<Graph> {
        let (equations, cell) = (self.equations_of(piece, "curve")?, &piece.cell);
        match cell.iter().all(|side| side.is_bounded()) {
            true => self.curve_in_box(equations, cell, Tolerance::new(tolerance, cell)),
            false => self.unbounded_curve(&equations[0], cell, tolerance),
        }
    }

    fn curve_of_spline(
        &mut self,
        f: &Function,
        spline: &Spline,
        cell: &[Interval],
        tolerance: Option<f64>,
    ) -> Result<Graph> {
        let (budget, mut pieces) = (self.budget, pieces_of(f, spline, cell, self.budget)?);
        // A cell that only touches the box is left out, so on a side the values from inside count.
        pieces.retain(|piece| {
            (0..cell.len()).all(|v| match cell[v].lo < cell[v].hi {
                true => piece.cell[v].lo < piece.cell[v].hi,
                false => piece.spans[v] == spline.axes[v].span_at(cell[v].lo),
            })
        });
        if let [piece] = &pieces[..]
            && piece.cell == cell
        {
            return self.curve_of_piece(piece, tolerance);
        }
        let (tolerance, least) = (Tolerance::new(tolerance, cell), self.settings.effort * LEAST_EFFORT);
        let (mut seams, count) = (Seams::new(cell, tolerance, budget), pieces.len());
        for (k, piece) in pieces.into_iter().enumerate() {
            let equations = &piece.exact(budget)?.equations;
            let graph =
                budget.within(k, count, || budget.scope(|| self.curve_in_box(equations, &piece.cell, tolerance)))?;
            if !graph.is_proven() {
                self.settings.effort = (self.settings.effort * NEXT_EFFORT).max(least);
            }
            budget.keep(graph.bytes())?;
            seams.add(graph, &equations[0])?;
        }
        let is_continuous = spline.axes.iter().all(|axis| axis.knots.iter().all(|&knot| axis.is_continuous_at(knot)));
        seams.finish(is_continuous)
    }

    /// Each equation becomes the product of its distinct factors, which has no pole. If those are polynomials, and are
    /// defined on the whole box, they are decided exactly.
    fn curve_of_expression(
        &mut self,
        expression: &Expression,
        cell: &[Interval],
        tolerance: Tolerance,
    ) -> Result<Graph> {
        let (budget, mut equations) = (self.budget, Vec::new());
        let mut graph = expression.graph.copy(budget)?;
        for &component in &expression.components {
            equations.push(distinct_factors(&mut graph, component, budget)?);
        }
        if equations.iter().all(|&x| graph.is_polynomial(x)) && is_defined_on(&graph, &expression.guards, cell, budget)?
        {
            let exact = |&x: &Id| Multi::from_sparse(&graph.to_polynomial(x, budget)?, cell.len(), budget);
            return self.curve_in_box(&equations.iter().map(exact).collect::<Result<Vec<_>>>()?, cell, tolerance);
        }
        self.curve_as_far_as_proven(
            &mut Expressions::new(graph, &equations, &expression.guards, budget)?,
            cell,
            tolerance,
        )
    }
}
