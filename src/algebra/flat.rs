//! Two contacts that need no sweep: a curve that is one point, and a curve on a patch in its own plane.

use super::arcs::{extent, on_facets};
use super::clear::{is_clear, suspects};
use super::gcd::primitive_in;
use super::minors::{gradient, maximal_minors};
use super::parametrised::{Shapes, T};
use super::point::Located;
use super::tangents::is_isolated;
use super::variety::{Continuum, RealPoints, on_facet};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::ladder::FIRST_BITS;
use crate::poly::multi::Multi;

/// How often the sides of the surface's cell are halved around the turning points of a shadow.
const HALVINGS: usize = 9;

/// For a curve that is one point, so that no equation has `t`.
pub(crate) fn at_rest(shapes: &Shapes, budget: &Budget) -> Result<RealPoints> {
    let (side, one) = (shapes.cell[T], Multi::constant(1.into(), 3));
    let level = (T, 0f64.clamp(side.lo, side.hi));
    let mut found = on_facet(&shapes.equations, &one, &shapes.cell, level, budget)?.expect("it is a plane");
    if side.lo < side.hi {
        for mut witness in std::mem::take(&mut found.isolated) {
            found.add_continuum(Some(Continuum { hull: extent(&mut witness, budget)?, witness }));
        }
        found.continuum.iter_mut().for_each(|continuum| continuum.hull[T] = side);
    }
    Ok(shapes.arranged(found))
}

/// Without the factors that vanish on a face of a bounded box.
fn off_faces(mut p: Multi, cell: &[Interval], budget: &Budget) -> Result<Multi> {
    for (v, end) in (0..3).flat_map(|v| [(v, cell[v].lo), (v, cell[v].hi)]) {
        while let Some(quotient) = p.divide(&Multi::difference(v, &end.into(), 3), budget)? {
            p = quotient;
        }
    }
    Ok(p)
}

/// Boxes that hold each inner point of a smooth arc at which `u` or `v`, whichever is `x`, stops without being
/// constant. Unless the curve stands still there, the other one moves. So the arc's shadow is no line along an axis,
/// and is tangent to one. `None` if the curve does stand still somewhere.
fn turning_columns(shapes: &Shapes, x: usize, budget: &Budget) -> Result<Option<Vec<Vec<Interval>>>> {
    let cell = &shapes.cell;
    let Some(shadow) = shapes.eliminants().next().transpose()? else { return Ok(None) };
    if !is_clear(&[off_faces(shapes.cusps()?, cell, budget)?], cell, budget)? {
        return Ok(None);
    }
    let mut h = shadow.renamed(&[Some(0), Some(1)], budget)?;
    for v in 0..T {
        h = primitive_in(&h, v, budget)?;
    }
    let floors = suspects(&[h.derivative(1 - x, budget)?, h], &cell[..T], HALVINGS, budget)?;
    Ok(Some(floors.iter().map(|floor| vec![floor[0], floor[1], cell[T]]).collect()))
}

/// The zeros of two equations in a bounded box, if inside it they are seen to be a smooth curve. `solve` gives the
/// zeros of three equations in a box, if it can show that all are simple.
///
/// Where a coordinate is extreme inside the box, the minor of the Jacobian in the other two vanishes. So does that for
/// `t` at a singular point, which would be no simple zero of it and the equations. Every other extreme, and every
/// isolated point, is on the boundary. An arc with a constant `u` or `v` has an extreme of `t`.
pub(crate) fn smooth<P: Located>(
    shapes: &Shapes,
    solve: impl Fn(&[Multi], &[Interval]) -> Result<Option<Vec<P>>>,
    budget: &Budget,
) -> Result<Option<RealPoints>> {
    let Shapes { equations, cell, .. } = shapes;
    if equations.len() != 2 || !cell.iter().all(|side| side.is_bounded() && side.lo < side.hi) {
        return Ok(None);
    }
    let minors = maximal_minors(&[gradient(&equations[0], budget)?, gradient(&equations[1], budget)?], budget)?;
    if minors.len() < 3 {
        return Ok(None);
    }
    let mut turns = Vec::new();
    // In the order of their columns, the minors are those for `t`, `v` and `u`.
    for (x, minor) in [T, 1, 0].into_iter().zip(minors.values()) {
        let system = [&equations[..], &[off_faces(minor.clone(), cell, budget)?]].concat();
        if let Some(zeros) = solve(&system, cell)? {
            turns.extend(zeros);
            continue;
        }
        let Some(columns) = (if x == T { None } else { turning_columns(shapes, x, budget)? }) else { return Ok(None) };
        for column in columns {
            let Some(zeros) = solve(&system, &column)? else { return Ok(None) };
            turns.extend(zeros);
        }
    }
    let mut found = on_facets(equations, cell, budget)?;
    for mut point in std::mem::take(&mut found.isolated) {
        match is_isolated(&mut point, &minors, cell, budget)? {
            Some(true) => found.isolated.push(point),
            Some(false) => found.add_continuum(Some(Continuum { hull: extent(&mut point, budget)?, witness: point })),
            None => return Ok(None),
        }
    }
    for turn in &mut turns {
        if !turn.is_interior(cell, budget)? {
            continue;
        }
        // A closed arc has no exact point so far.
        let Some(Continuum { hull, .. }) = &mut found.continuum else { return Ok(None) };
        for (side, near) in hull.iter_mut().zip(turn.enclose(FIRST_BITS, budget)?) {
            *side = side.hull(near.interval());
        }
    }
    Ok(Some(shapes.arranged(found)))
}
