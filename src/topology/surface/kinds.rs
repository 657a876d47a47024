//! The surfaces of splines and expressions. Those that are polynomials in disguise go up the ladder.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::cells::cone::{Cone, cones};
use super::complex::Complex;
use super::geometry::{Cell, Point, corner, middle, minus, moved};
use super::volume::expression::Formula;
use super::volume::polynomial::Polynomial;
use super::volume::spline::{Grid, spans_of};
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::Result;
use crate::function::Function;
use crate::function::expression::graph::{Graph, Id, Node, Operation};
use crate::function::expression::tape::Tape;
use crate::function::expression::{Expression, Guard};
use crate::number::enclosure::{Arithmetic, Long};
use crate::number::interval::{Interval, corners};
use crate::number::ladder::RUNGS;
use crate::number::power_of_two;
use crate::poly::multi::Multi;
use crate::poly::spline::Spline;
use crate::solve::system::piece::Piece;
use crate::topology::mesh::Mesh;
use crate::topology::tolerance::Tolerance;
use crate::topology::{distinct_factors, is_defined_on};

/// The most effort for a spline that vanishes on a cell, around which no work would prove anything.
const HOPELESS_EFFORT: f64 = 1.0 / 8.0;
/// This part of a side of the box is far less than that of a cell of the subdivision.
const NUDGE: f64 = power_of_two(-60);

impl Work<'_> {
    pub(super) fn surface_of_spline(
        &mut self,
        f: &Function,
        spline: &Spline,
        cell: &Cell,
        tolerance: Tolerance,
    ) -> Result<Mesh> {
        let (budget, [xs, ys, zs]) = (self.budget, &spans_of(spline, cell));
        let cells = || zs.iter().flat_map(|&k| ys.iter().flat_map(move |&j| xs.iter().map(move |&i| [i, j, k])));
        let piece = |spans: [usize; 3]| Piece::new(&f.body, spans.into(), cell.into());
        let first = piece([xs[0], ys[0], zs[0]]);
        if cells().nth(1).is_none() {
            return self.surface_of_piece(&first, cell, tolerance);
        }
        let (grid, mut has_zero_cell, mut is_zero) = (Grid::new(spline, cell, budget)?, false, true);
        for spans in cells() {
            let vanishes = grid.common_sign(&spans.map(|span| [span; 2]), budget)? == Some(Ordering::Equal);
            (has_zero_cell, is_zero) = (has_zero_cell | vanishes, is_zero & vanishes);
        }
        if is_zero {
            return self.surface_of_piece(&first, cell, tolerance);
        } else if has_zero_cell {
            self.settings.effort = self.settings.effort.min(HOPELESS_EFFORT);
        }
        let mut searched = BTreeSet::new();
        let cones_in = |region: &Cell, _: &mut Work| {
            let spans = [0, 1, 2].map(|v| spline.axes[v].span_at(middle(region)[v]));
            let own = [0, 1, 2].map(|v| spline.axes[v].clip(spans[v], cell[v]));
            if searched.insert(spans) {
                cones_of(&grid.piece(&spans, budget)?, &own, tolerance, budget)
            } else {
                Ok(Vec::new())
            }
        };
        let complex = budget.within(0, 2, || self.subdivided(&grid, (cell, tolerance), cones_in))?;
        if has_zero_cell || complex.is_proven() {
            return self.finished(Complex { is_whole: !has_zero_cell, ..complex }, Some(&grid), tolerance);
        }
        // The equations have no content, so positive multiples are equal.
        let equations = &first.exact(budget)?.equations;
        for spans in cells().skip(1) {
            if !budget.scope(|| piece(spans).exact(budget).map(|system| system.equations == *equations))? {
                return self.finished(complex, Some(&grid), tolerance);
            }
        }
        drop(complex);
        self.surface_of_polynomial(&equations[0], cell, tolerance)
    }

    /// The product of the distinct factors has the same zeros, and no pole. It may have other signs, though.
    pub(super) fn surface_of_expression(
        &mut self,
        expression: &Expression,
        cell: &Cell,
        tolerance: Tolerance,
    ) -> Result<Mesh> {
        let (budget, root, guards) = (self.budget, expression.components[0], &expression.guards);
        let mut graph = expression.graph.copy(budget)?;
        let reduced = distinct_factors(&mut graph, root, budget)?;
        if reduced == Id::ZERO && is_defined_somewhere(&graph, guards, cell, budget)? {
            return self.surface_of_polynomial(&Multi::constant(0.into(), 3), cell, tolerance);
        }
        if graph.is_polynomial(reduced) && is_defined_on(&graph, guards, cell, budget)? {
            let signed = with_same_signs(&mut graph, root, cell, budget)?;
            if graph.is_polynomial(signed) {
                let p = Multi::from_sparse(&graph.to_polynomial(signed, budget)?, 3, budget)?;
                return self.surface_of_polynomial(&p, cell, tolerance);
            }
        }
        let formula = Formula::new(graph, reduced, guards, budget)?;
        let cones_in = |region: &Cell, work: &mut Work| formula.cones(region, cell, tolerance, work);
        let mut complex = budget.within(0, 2, || self.subdivided(&formula, (cell, tolerance), cones_in))?;
        // In a flat box, no sheet has two sides.
        let has_sides = reduced != root && cell.iter().all(|side| side.lo < side.hi);
        if has_sides && !budget.scope(|| orient(&mut complex, formula.graph(), [root, reduced], budget))? {
            let hub = complex.vertex(middle(cell), Mesh::UNPROVEN, 0, budget)?;
            complex.vertices[hub as usize].is_pinned = true;
            complex.regions.extend(corners(cell));
        }
        self.finished(complex, Some(&formula), tolerance)
    }
}

/// The nodes inside one cell of a spline, if it has no other singular point.
fn cones_of(p: &Multi, cell: &Cell, tolerance: Tolerance, budget: &Budget) -> Result<Vec<Cone>> {
    let source = if p.degree() < 2 { None } else { Polynomial::new(p, cell, budget)? };
    Ok(source.map_or(Ok(None), |source| cones((p, &source), cell, tolerance, budget))?.unwrap_or_default())
}

/// Turns the sheets at which two nodes have opposite signs. False if that cannot be told of some sheet.
///
/// Both are continuous in the cells of a sheet, and vanish only on it. So if both change sign across it, any other
/// point there tells for the whole sheet: a vertex, or if that is a zero, a point beside it.
fn orient(complex: &mut Complex, graph: &Graph, nodes: [Id; 2], budget: &Budget) -> Result<bool> {
    let (cell, mut tapes, mut is_known) = (complex.cell, Vec::new(), true);
    let is_opposite = |vertex: Point| {
        for (rung, bits) in RUNGS.into_iter().enumerate() {
            if rung == tapes.len() {
                tapes.push(Tape::new(graph, &[&nodes], Long::new(bits, budget), budget)?);
            }
            for axis in [None, Some(0), Some(1), Some(2)] {
                tapes[rung].run(0, &axis.map_or(vertex, |axis| nudged(vertex, axis, cell[axis])).map(Long::number))?;
                let mut signs = tapes[rung].outputs(0).map(|value| Long::sign(value).filter(|sign| sign.is_ne()));
                if let Some((a, b)) = signs.next().flatten().zip(signs.next().flatten()) {
                    return Ok(a != b);
                }
            }
        }
        is_known = false;
        Ok(false)
    };
    complex.turn_sheets(is_opposite, budget).map(|()| is_known)
}

fn nudged(mut point: Point, axis: usize, side: Interval) -> Point {
    let (x, step) = (point[axis], NUDGE * side.width());
    let moved = if x < side.hi { (x + step).max(x.next_up()) } else { (x - step).min(x.next_down()) };
    point[axis] = moved.clamp(side.lo, side.hi);
    point
}

/// Whether it is defined on one of a few small boxes, which lie off the round numbers on the way to each corner.
fn is_defined_somewhere(graph: &Graph, guards: &[Guard], cell: &Cell, budget: &Budget) -> Result<bool> {
    for (k, part) in (0..8).flat_map(|k| [0.137, 0.571, 0.983].map(|part| (k, part))) {
        let [a, b] = [part, part + 0.001].map(|t| moved(middle(cell), t, minus(corner(cell, k), middle(cell))));
        if is_defined_on(graph, guards, &[0, 1, 2].map(|v| Interval::new(a[v].min(b[v]), a[v].max(b[v]))), budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A node with the signs of one that is defined on the whole box. A factor that is never negative becomes the square
/// of its own factors, so that it is a polynomial if they are.
fn with_same_signs(graph: &mut Graph, root: Id, cell: &Cell, budget: &Budget) -> Result<Id> {
    let point = graph.exact_point(&middle(cell), budget)?;
    let simpler = graph.with_same_sign(root, &point, budget)?;
    let (coefficient, bare) = graph.as_multiple(simpler);
    let mut powers = if let Node::Product(powers) = graph.node(bare) { powers.clone() } else { vec![(bare, 1)] };
    for (x, k) in powers.iter_mut().filter(|(_, k)| *k > 0) {
        use Operation::*;
        if *k % 2 == 0 || matches!(graph.node(*x), Node::Apply(Sqrt | Abs | Acos, _) | Node::Power(..)) {
            (*x, *k) = (distinct_factors(graph, *x, budget)?, 2);
        }
    }
    let product = graph.product(&powers, budget)?;
    graph.scaled(product, &coefficient, budget)
}
