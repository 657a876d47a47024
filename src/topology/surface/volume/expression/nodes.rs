//! The simple nodes of an expression: critical points with a regular Hessian, at which it has a special value.

use super::{Formula, PAIRS};
use crate::degree::Work;
use crate::error::Result;
use crate::function::expression::graph::{Graph, Id};
use crate::function::expression::tape::{Regularity, Tape};
use crate::number::enclosure::Doubles;
use crate::number::interval::Interval;
use crate::solve::enclosed::factored::zeros;
use crate::solve::enclosed::site::Site;
use crate::solve::roots::{Exact, Kind, Roots};
use crate::topology::is_defined_on;
use crate::topology::surface::cells::cone::{Cone, is_conical_by};
use crate::topology::surface::geometry::{Cell, norm};
use crate::topology::tolerance::Tolerance;

/// Whether a node is proven to vanish at an entry of the zeros of some equations.
pub(super) fn vanishes_at(
    graph: &mut Graph,
    node: Id,
    (roots, index, equations): (&Roots, usize, &[Id]),
    work: &Work,
) -> Result<bool> {
    let mut site = match (&roots.exact[index], roots.exact[index].to_zero(work.budget)?) {
        (Exact::Site(site), _) => (**site).clone(),
        (_, Some(zero)) => Site::algebraic(zero, equations.to_vec()),
        _ => return Ok(false),
    };
    Ok(site.sign(graph, node, work.budget)?.is_some_and(|sign| sign.is_eq()))
}

impl Formula {
    /// Those that are found in a region.
    pub fn cones(&self, region: &Cell, whole: &Cell, tolerance: Tolerance, work: &mut Work) -> Result<Vec<Cone>> {
        let (budget, mut graph, mut cones) = (work.budget, self.graph.copy(work.budget)?, Vec::new());
        let roots = zeros(&mut graph, (&self.gradient, &self.guards), region, work.settings, work.scratch, budget)?;
        let mut tape = Tape::new(&self.graph, &[&[self.node], &self.gradient, &self.hessian], Doubles(budget), budget)?;
        for index in (0..roots.len()).filter(|&index| roots.kinds()[index] == Kind::Unique) {
            let (apex, near) = ([0, 1, 2].map(|v| roots.point(index)[v]), roots.sides(index));
            let is_conical = |around: &Cell| {
                let mut hessian = [[Interval::EVERYTHING; 3]; 3];
                (0..3).try_for_each(|group| tape.run(group, around))?;
                for ([i, j], &entry) in PAIRS.into_iter().zip(tape.outputs(2)) {
                    (hessian[i][j], hessian[j][i]) = (entry, entry);
                }
                Ok((0..3).all(|group| tape.regularity(group) == Regularity::Analytic)
                    && is_conical_by(&hessian)
                    && is_defined_on(&self.graph, &self.guards, around, budget)?)
            };
            let miss = norm([0, 1, 2].map(|v| near[v].width()));
            if (0..3).all(|v| near[v].width() <= tolerance.accuracy(apex[v]))
                && let Some(cell) = Cone::fitted((apex, miss), f64::INFINITY, whole, tolerance, is_conical)?
                && vanishes_at(&mut graph, self.node, (&roots, index, &self.gradient), work)?
            {
                cones.push(Cone { apex, cell });
            }
        }
        Ok(cones)
    }
}
