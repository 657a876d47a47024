//! One curve of polynomials, from doubles up to exact algebra.
//!
//! Subdivision gets about the work that exact algebra would take, and gives up at once on a cell that resists. In the
//! plane, exact algebra has no limit. In space it has one, and beyond that subdivision flags what it cannot prove.

use super::field::Field;
use super::field::polynomial::Polynomials;
use super::frame::{frame, radius};
use super::graph::Graph;
use super::sweep::plane::Plane;
use super::tolerance::Tolerance;
use super::{regular, space, sweep};
use crate::algebra::gcd::square_free_part;
use crate::degree::Work;
use crate::error::{Error, Result};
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
        let (least, factor) = if equations.len() == 1 { (8e5, 40.0) } else { (2e7, 1000.0) };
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
        let ordinary = || self.curve_in_doubles(equations, cell, tolerance);
        if let Some(graph) = budget.within(0, 2, ordinary)? {
            return Ok(graph);
        }
        if let [p] = equations {
            let plane = Plane::new(&square_free_part(p, budget)?, budget)?;
            return sweep::in_plane(plane, cell, tolerance, self.scratch, budget);
        }
        let allowance = (MOST_ALGEBRA * self.settings.effort) as usize;
        let exactly = || budget.unreported(|| space::exactly(equations, cell, tolerance, self.scratch, budget));
        if cell.len() == 3
            && let Some(graph) = budget.attempt(allowance, exactly)?.flatten()
        {
            return Ok(graph);
        }
        let beyond =
            || Error::Limit("the degree or the box is beyond the limits of both doubles and exact algebra".into());
        self.curve_as_far_as_proven(
            &mut Polynomials::new(equations, cell, budget)?.ok_or_else(beyond)?,
            cell,
            tolerance,
        )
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
