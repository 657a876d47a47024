//! One curve of polynomials, from doubles up to exact algebra.
//!
//! Subdivision gets about the work that exact algebra would take, and gives up at once on a cell that resists. In the
//! plane, exact algebra has no limit. In space it has one, and beyond that subdivision flags what it cannot prove.

use super::field::Field;
use super::field::expression::Expressions;
use super::field::polynomial::Polynomials;
use super::frame::{frame, radius};
use super::graph::Graph;
use super::sweep::plane::Plane;
use super::tolerance::Tolerance;
use super::{regular, space, sweep};
use crate::algebra::gcd::{cofactor, gcd, square_free_part};
use crate::degree::Work;
use crate::error::Result;
use crate::function::expression;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;

/// The limits at an effort of 1, in rough nanoseconds: on exact algebra in space, and on subdivision.
const MOST_ALGEBRA: f64 = 2e10;
const MOST_SUBDIVISION: f64 = 2e9;
/// The box is chosen again if the topology turns out to fit into this part of its sides.
const WORTH_REFRAMING: f64 = 1.0 / 3.0;

impl Work<'_> {
    /// The work of exact algebra grows about as the fifth power of the curve's degree, and with the length of its
    /// coefficients.
    fn curve_allowance(&self, equations: &[Multi]) -> usize {
        let degree: f64 = equations.iter().map(|p| p.degree() as f64).product();
        let words = 1.0 + equations.iter().map(Multi::bits).sum::<u64>() as f64 / 64.0;
        let (least, factor) = if equations.len() == 1 { (1.2e6, 80.0) } else { (3e7, 2000.0) };
        (least + factor * words * degree.powi(5)).min(MOST_SUBDIVISION * self.settings.effort.max(1.0)) as usize
    }

    fn curve_in_doubles(&self, equations: &[Multi], cell: &[Interval], tolerance: Tolerance) -> Result<Option<Graph>> {
        let budget = self.budget;
        let found = budget.scope(|| match Polynomials::new(equations, cell, budget)? {
            Some(mut field) => {
                regular::trace(&mut field, cell, (self.curve_allowance(equations), false), tolerance, budget)
            }
            None => Ok(None),
        })?;
        found.as_ref().map_or(Ok(()), |graph| budget.keep(graph.bytes()))?;
        Ok(found)
    }

    /// With what resists flagged.
    pub(super) fn curve_as_far_as_proven(
        &self,
        field: &mut dyn Field,
        cell: &[Interval],
        tolerance: Tolerance,
    ) -> Result<Graph> {
        let work = (MOST_SUBDIVISION * self.settings.effort) as usize;
        Ok(regular::trace(field, cell, (work, true), tolerance, self.budget)?.expect("nothing ends it"))
    }

    pub(super) fn curve_in_box(
        &mut self,
        equations: &[Multi],
        cell: &[Interval],
        tolerance: Tolerance,
    ) -> Result<Graph> {
        let budget = self.budget;
        if equations.iter().all(Multi::is_zero) {
            let mut graph = Graph::new(cell);
            graph.is_whole = false;
            return Ok(graph);
        }
        if equations.iter().any(|p| p.degree() == 0 && !p.is_zero()) {
            return Ok(Graph::new(cell));
        }
        let ordinary = || self.curve_in_doubles(equations, cell, tolerance);
        if let Some(graph) = budget.within(0, 2, ordinary)? {
            return Ok(graph);
        }
        if let [p] = equations {
            let plane = Plane::new(&square_free_part(p, budget)?, budget)?;
            return sweep::in_plane(plane, cell, tolerance, self.scratch, budget);
        }
        if cell.len() == 3
            && let Some(graph) = self.curve_in_space(equations, cell, tolerance)?
        {
            return Ok(graph);
        }
        if let Some(mut field) = Polynomials::new(equations, cell, budget)? {
            return self.curve_as_far_as_proven(&mut field, cell, tolerance);
        }
        let mut nodes = expression::graph::Graph::default();
        let equations: Vec<_> =
            equations.iter().map(|p| nodes.polynomial(&p.to_sparse(), budget)).collect::<Result<_>>()?;
        self.curve_as_far_as_proven(&mut Expressions::new(nodes, &equations, &[], budget)?, cell, tolerance)
    }

    /// `None` if exact algebra does not get there.
    fn curve_in_space(
        &mut self,
        equations: &[Multi],
        cell: &[Interval],
        tolerance: Tolerance,
    ) -> Result<Option<Graph>> {
        let (budget, allowance) = (self.budget, (MOST_ALGEBRA * self.settings.effort) as usize);
        let Some(shared) = budget.attempt(allowance, || gcd(&equations[0], &equations[1], budget))? else {
            return Ok(None);
        };
        if shared.degree() == 0 {
            let scratch = &mut *self.scratch;
            let sweep = budget.unreported(|| {
                budget.attempt(allowance, || space::sweep(equations, cell, tolerance, scratch, budget))
            })?;
            return sweep.map(|sweep| sweep.draw(cell)).transpose();
        }
        let rest: Vec<Multi> = equations.iter().map(|p| cofactor(p, &shared, budget)).collect::<Result<_>>()?;
        let mut graph = self.curve_in_box(&rest, cell, tolerance)?;
        let is_decided = budget.attempt(allowance, || space::add_shared(&mut graph, &shared, &rest, budget))?;
        Ok((is_decided == Some(true)).then_some(graph))
    }

    /// A plane curve in a box that is not finite.
    pub(super) fn unbounded_curve(&mut self, p: &Multi, cell: &[Interval], chosen: Option<f64>) -> Result<Graph> {
        let (budget, equations) = (self.budget, std::slice::from_ref(p));
        if p.degree() == 0 {
            let cell = frame(&Multi::constant(1.into(), 2), Vec::new(), cell, budget)?;
            return self.curve_in_box(equations, &cell, Tolerance::new(chosen, &cell));
        }
        if let Some(radius) = budget.scope(|| radius(p, self.curve_allowance(equations), budget))? {
            let wide = frame(p, vec![[Interval::new(-radius, radius); 2]], cell, budget)?;
            let tolerance = Tolerance::new(chosen, &wide);
            if let Some(graph) = self.curve_in_doubles(equations, &wide, tolerance)? {
                let around =
                    |x: f64| Interval::point(x) + Interval::new(-2.0, 2.0) * Interval::point(tolerance.accuracy(x));
                let turns = graph.turns().into_iter().map(|v| [0, 1].map(|k| around(graph.point(v)[k])));
                let tight = frame(p, turns.collect(), cell, budget)?;
                let is_smaller = (0..2).any(|v| tight[v].radius() < WORTH_REFRAMING * wide[v].radius());
                return if is_smaller {
                    self.curve_in_box(equations, &tight, Tolerance::new(chosen, &tight))
                } else {
                    Ok(graph)
                };
            }
        }
        let p = square_free_part(p, budget)?;
        let mut plane = Plane::new(&p, budget)?;
        let cell = frame(&p, plane.features(budget)?, cell, budget)?;
        sweep::in_plane(plane, &cell, Tolerance::new(chosen, &cell), self.scratch, budget)
    }
}
