//! An expression on a face of the box, and its [`Footprint`] on small rectangles there.
//!
//! Only the factors that may vanish on a rectangle count. Polynomials are decided exactly. Any other product must be
//! constant or monotone along an axis, a sum of terms that are never negative, or have a double zero with a regular
//! Hessian. The solver for expressions then finds the zeros that matter, and so knows the same special values as there.

#[cfg(test)]
mod tests;

use super::nodes::vanishes_at;
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::Result;
use crate::function::expression::graph::{Graph as Nodes, Id, Node};
use crate::function::expression::tape::Regularity;
use crate::number::enclosure::Doubles;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;
use crate::solve::enclosed::factored::zeros;
use crate::solve::roots::{Kind, Roots};
use crate::topology::field::sign;
use crate::topology::graph::Graph;
use crate::topology::mesh::Mesh;
use crate::topology::surface::volume::footprint::{Floor, Footprint, Rectangle, rise};
use crate::topology::tolerance::{Tolerance, length, sag};

/// How often a side is halved to show that the zeros around a double one are a cone.
const CONE_DEPTH: usize = 10;

pub(super) struct Trace {
    nodes: Nodes,
    /// In the floor's own variables.
    factors: Vec<Id>,
}

impl Trace {
    /// The memory stays charged.
    pub fn new(graph: &Nodes, node: Id, floor: &Floor, budget: &Budget) -> Result<Self> {
        let (mut nodes, mut values) = (Nodes::default(), [None; 3]);
        let node = nodes.import(graph, &[node], budget)?;
        values[floor.across] = Some(nodes.number(&floor.level.into(), budget)?);
        for (k, v) in floor.axes().into_iter().enumerate() {
            values[v] = Some(nodes.variable(k, budget)?);
        }
        let node = nodes.at(&node, &values, budget)?[0];
        Ok(Self { factors: nodes.cores(node, budget)?, nodes })
    }

    pub fn footprint(&self, sides: &Rectangle, tolerance: Tolerance, work: &mut Work) -> Result<Option<Footprint>> {
        let (budget, mut factors) = (work.budget, Vec::new());
        for &factor in &self.factors {
            factors.extend(self.nodes.enclose(factor, sides, Doubles(budget), budget)?.0.holds(0.0).then_some(factor));
        }
        let mut nodes = self.nodes.copy(budget)?;
        let product = nodes.product(&Vec::from_iter(factors.iter().map(|&x| (x, 1))), budget)?;
        if nodes.is_polynomial(product) {
            let p = Multi::from_sparse(&nodes.to_polynomial(product, budget)?, 2, budget)?;
            return Footprint::of_pieces(&[(&p, *sides)], sides, tolerance, work);
        }
        let mut search = Search { nodes, product, sides: *sides, graph: Graph::new(sides), tolerance, work };
        Ok(search.run(&factors)?.map(|error| Footprint { graph: search.graph, error }))
    }
}

/// A point, and its enclosure. That is exact on an axis if the point is on a side across it, and else meets no such.
type Zero = ([f64; 2], Rectangle);

enum Line {
    Zeros(Vec<Zero>),
    AllZero,
}

/// The zeros on the sides of a rectangle. A side that is all zero is given by its ends.
#[derive(Default)]
struct Rim {
    zeros: Vec<Zero>,
    /// The axis that it is across, and its level.
    zero_sides: Vec<(usize, f64)>,
}

struct Search<'a, 'w> {
    nodes: Nodes,
    product: Id,
    sides: Rectangle,
    graph: Graph,
    tolerance: Tolerance,
    work: &'a mut Work<'w>,
}

fn ends(side: Interval) -> [f64; 2] {
    [side.lo, side.hi]
}

/// Whether the zeros in a rectangle are a cone from a double zero in it, given the Hessian `[xx, xy, yy]` there.
///
/// At `apex + t·d`, the function is `t²·d·A·d/2` and its gradient `t·B·d`, where `A` and `B` are means of the Hessian.
/// Let `d` run along a side. If everywhere one or the other's part along the side is not zero, the zeros on each
/// shrunken copy of that side are simple. If there is also none at a corner, or one that stays there, none can come
/// or go as `t` falls.
fn is_cone(h: [Interval; 3], apex: Rectangle, sides: &Rectangle, rim: &Rim) -> bool {
    let form = |[x, y]: Rectangle| h[0] * x.pow(2) + h[1] * x * y * Interval::point(2.0) + h[2] * y.pow(2);
    let offset = |part: Rectangle| [0, 1].map(|k| part[k] + -apex[k]);
    let is_apex_on = |k: usize, level: f64| apex[k] == Interval::point(level);
    for (k, level) in (0..2).flat_map(|k| ends(sides[k]).map(|level| (k, level))) {
        let with =
            |along: Interval| if k == 0 { [Interval::point(level), along] } else { [along, Interval::point(level)] };
        let stays = |end: f64| is_apex_on(1 - k, end) && rim.zero_sides.contains(&(1 - k, end));
        if is_apex_on(k, level) {
            continue;
        } else if ends(sides[1 - k])
            .iter()
            .any(|&end| !stays(end) && form(offset(with(Interval::point(end)))).holds(0.0))
        {
            return false;
        }
        let mut pending = vec![(sides[1 - k], 0)];
        while let Some((along, depth)) = pending.pop() {
            let d = offset(with(along));
            if form(d).holds(0.0) && (h[1] * d[k] + h[2 - 2 * k] * d[1 - k]).holds(0.0) {
                if depth == CONE_DEPTH {
                    return false;
                }
                let middle = along.lo.midpoint(along.hi);
                pending.extend([(along.lo, middle), (middle, along.hi)].map(|(a, b)| (Interval::new(a, b), depth + 1)));
            }
        }
    }
    true
}

impl Search<'_, '_> {
    /// Unbounded unless the node is that regular on the rectangle.
    fn range(&self, x: Id, least: Regularity) -> Result<Interval> {
        let (range, regularity) = self.nodes.enclose(x, &self.sides, Doubles(self.work.budget), self.work.budget)?;
        Ok(if regularity >= least { range } else { Interval::EVERYTHING })
    }

    fn solve(&mut self, equations: &[Id], cell: &[Interval]) -> Result<Option<Roots>> {
        let Work { settings, scratch, budget } = &mut *self.work;
        let roots = zeros(&mut self.nodes, (equations, &[]), cell, *settings, scratch, budget)?;
        Ok(roots.kinds().iter().all(|&kind| kind == Kind::Unique).then_some(roots))
    }

    fn zero(&self, point: [f64; 2], near: Rectangle) -> Option<Zero> {
        let is_clear = |k: usize| {
            let is_placed = near[k].lo == near[k].hi || !ends(self.sides[k]).iter().any(|&end| near[k].holds(end));
            is_placed && near[k].width() <= self.tolerance.accuracy(point[k])
        };
        (is_clear(0) && is_clear(1)).then_some((point, near))
    }

    /// The zeros in the rectangle at which coordinate `k` has this value.
    fn line(&mut self, k: usize, level: f64) -> Result<Option<Line>> {
        let (budget, mut values) = (self.work.budget, [None; 2]);
        values[k] = Some(self.nodes.number(&level.into(), budget)?);
        values[1 - k] = Some(self.nodes.variable(0, budget)?);
        let trace = self.nodes.at(&[self.product], &values, budget)?[0];
        let cores = self.nodes.cores(trace, budget)?;
        if cores == [Id::ZERO] {
            return Ok(Some(Line::AllZero));
        }
        let trace = self.nodes.product(&Vec::from_iter(cores.into_iter().map(|x| (x, 1))), budget)?;
        let Some(roots) = self.solve(&[trace], &[self.sides[1 - k]])? else { return Ok(None) };
        let zero = |index: usize| {
            let (mut point, mut near) = ([level; 2], [Interval::point(level); 2]);
            (point[1 - k], near[1 - k]) = (roots.point(index)[0], roots.sides(index)[0]);
            self.zero(point, near)
        };
        Ok((0..roots.len()).map(zero).collect::<Option<_>>().map(Line::Zeros))
    }

    fn rim(&mut self) -> Result<Option<Rim>> {
        let (mut rim, sides) = (Rim::default(), self.sides);
        for (k, level) in (0..2).flat_map(|k| ends(sides[k]).map(|level| (k, level))) {
            let zeros = match self.line(k, level)? {
                None => return Ok(None),
                Some(Line::Zeros(zeros)) => zeros,
                Some(Line::AllZero) => {
                    rim.zero_sides.push((k, level));
                    let corners = ends(sides[1 - k]).map(|end| if k == 0 { [level, end] } else { [end, level] });
                    corners.map(|x| (x, x.map(Interval::point))).into()
                }
            };
            for zero in zeros {
                let is_exact = zero.1.iter().all(|side| side.lo == side.hi);
                if !(is_exact && rim.zeros.contains(&zero)) {
                    rim.zeros.push(zero);
                }
            }
        }
        Ok(Some(rim))
    }

    fn vertex(&mut self, (point, near): Zero) -> Result<usize> {
        let is_on_rim = (0..2).any(|k| ends(self.sides[k]).map(Interval::point).contains(&near[k]));
        self.graph.vertex(point, if is_on_rim { Mesh::BOUNDARY } else { 0 }, self.work.budget)
    }

    /// Each of these cases fills the graph, and gives its error; or `None` if it does not apply.
    fn run(&mut self, factors: &[Id]) -> Result<Option<f64>> {
        if let Some(k) = (0..2).find(|&k| self.sides[k].lo == self.sides[k].hi) {
            match self.line(k, self.sides[k].lo)? {
                None => return Ok(None),
                Some(Line::AllZero) => self.graph.is_whole = false,
                Some(Line::Zeros(zeros)) => zeros.into_iter().try_for_each(|zero| self.vertex(zero).map(drop))?,
            }
            return Ok(Some(0.0));
        }
        if !self.range(self.product, Regularity::Continuous)?.is_bounded() {
            return Ok(None);
        }
        let gradient = self.nodes.jacobian(&[self.product], 2, self.work.budget)?;
        if let Some(k) = (0..2).find(|&k| gradient[k] == Id::ZERO) {
            return self.straight(k);
        }
        let slopes = [self.range(gradient[0], Regularity::Partial)?, self.range(gradient[1], Regularity::Partial)?];
        let least = |k: &usize| slopes[*k].lo.abs().min(slopes[*k].hi.abs());
        if let Some(k) = (0..2).filter(|&k| sign(slopes[k]).is_some()).max_by(|a, b| least(a).total_cmp(&least(b))) {
            return self.monotone(k, slopes[1 - k] * slopes[k].reciprocal());
        }
        match self.never_negative()? {
            None => self.double_zero(factors, &gradient),
            found => Ok(found),
        }
    }

    /// Where coordinate `k` does not matter, the zeros are lines along it.
    fn straight(&mut self, k: usize) -> Result<Option<f64>> {
        let Interval { lo, hi } = self.sides[k];
        let Some(Line::Zeros(zeros)) = self.line(k, lo)? else { return Ok(None) };
        for (mut point, mut near) in zeros {
            let first = self.vertex((point, near))?;
            (point[k], near[k]) = (hi, Interval::point(hi));
            let last = self.vertex((point, near))?;
            self.graph.edge([first, last], rise(Some(1 - k)), self.work.budget)?;
        }
        Ok(Some(0.0))
    }

    /// Monotone along axis `k`, the zeros are a graph over the other, with about this slope. That can end only on the
    /// rim, so one line between two zeros there tells whether they are joined.
    fn monotone(&mut self, k: usize, slope: Interval) -> Result<Option<f64>> {
        let (Some(Rim { mut zeros, zero_sides }), budget) = (self.rim()?, self.work.budget) else { return Ok(None) };
        zeros.sort_by(|a, b| a.0[1 - k].total_cmp(&b.0[1 - k]));
        zeros.iter().try_for_each(|&zero| self.vertex(zero).map(drop))?;
        if !zero_sides.is_empty() {
            return self.graph.edge([0, 1], rise(Some(k)), budget).map(|()| Some(0.0));
        }
        for (index, pair) in zeros.windows(2).enumerate() {
            let (before, after) = (pair[0].1[1 - k].hi, pair[1].1[1 - k].lo);
            let between = Some(before.midpoint(after)).filter(|&x| before < x && x < after);
            let Some(Line::Zeros(found)) = between.map_or(Ok(None), |x| self.line(1 - k, x))? else { return Ok(None) };
            if let [zero] = found[..] {
                let middle = self.vertex(zero)?;
                [index, index + 1]
                    .into_iter()
                    .try_for_each(|end| self.graph.edge([middle, end], rise(None), budget))?;
            }
        }
        Ok(Some(sag(self.sides[1 - k].width(), slope).min(self.sides[k].width())))
    }

    fn zero_of(&self, roots: &Roots, index: usize) -> Option<Zero> {
        self.zero([0, 1].map(|k| roots.point(index)[k]), [0, 1].map(|k| roots.sides(index)[k]))
    }

    /// A sum of terms with one sign vanishes only where they all do.
    fn never_negative(&mut self) -> Result<Option<f64>> {
        let Node::Sum(terms) = self.nodes.node(self.product).clone() else { return Ok(None) };
        for (term, factor) in &terms {
            if terms.len() < 2 || factor.sign().is_lt() || self.nodes.range(*term).lo < 0.0 {
                return Ok(None);
            }
        }
        let (equations, sides) = (Vec::from_iter(terms.iter().map(|term| term.0)), self.sides);
        let Some(roots) = self.solve(&equations, &sides)? else { return Ok(None) };
        let zeros: Option<Vec<Zero>> = (0..roots.len()).map(|index| self.zero_of(&roots, index)).collect();
        zeros.map(|zeros| zeros.into_iter().try_for_each(|zero| self.vertex(zero).map(drop)).map(|()| 0.0)).transpose()
    }

    /// It is a common zero of two factors, or a critical point with a special value.
    fn double_zero(&mut self, factors: &[Id], gradient: &[Id]) -> Result<Option<f64>> {
        let (budget, sides) = (self.work.budget, self.sides);
        let second = self.nodes.jacobian(gradient, 2, budget)?;
        let [xx, xy, yy] = [0, 1, 3].map(|k| self.range(second[k], Regularity::Analytic));
        let h = [xx?, xy?, yy?];
        for x in [self.product, gradient[0], gradient[1]] {
            if !self.range(x, Regularity::Analytic)?.is_bounded() || (h[0] * h[2] + -h[1].pow(2)).holds(0.0) {
                return Ok(None);
            }
        }
        let roots = self.solve(if factors.len() == 2 { factors } else { gradient }, &sides)?;
        let Some(roots) = roots.filter(|roots| roots.len() == 1) else { return Ok(None) };
        if factors.len() != 2 && !vanishes_at(&mut self.nodes, self.product, (&roots, 0, gradient), self.work)? {
            return Ok(None);
        }
        let Some((apex, rim)) = self.zero_of(&roots, 0).zip(self.rim()?) else { return Ok(None) };
        if !is_cone(h, apex.1, &sides, &rim) {
            return Ok(None);
        }
        let shared = |zero: &Zero| {
            (0..2).find(|&k| zero.1[k] == apex.1[k] && ends(sides[k]).map(Interval::point).contains(&zero.1[k]))
        };
        let centre = self.vertex(apex)?;
        for zero in &rim.zeros {
            // On a side with the apex, any zero but the end of a whole side of them is the apex itself.
            let is_corner = (0..2).all(|k| ends(sides[k]).map(Interval::point).contains(&zero.1[k]));
            if shared(zero).is_none() || is_corner && zero.1 != apex.1 {
                let end = self.vertex(*zero)?;
                self.graph.edge([centre, end], rise(shared(zero)), budget)?;
            }
        }
        Ok(Some(if self.graph.edges.is_empty() { 0.0 } else { length(sides.iter().map(|side| side.width())) }))
    }
}
