//! A curve that is one point, and a curve on a patch in its own plane: contacts that need no implicit equation.

use super::arcs::{extent, on_facets};
use super::minors::{gradient, maximal_minors};
use super::parametrised::{Shapes, T};
use super::point::{FIRST_BITS, Located};
use super::tangents::is_isolated;
use super::variety::{Continuum, RealPoints, on_facet};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;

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

/// The zeros of two equations in a bounded box, if they are seen to be a smooth curve. `solve` gives the zeros of three
/// equations that are strictly inside a box, if it can show that all in the closed box are simple.
///
/// Where a coordinate is extreme inside the box, the minor of the Jacobian in the other two vanishes. So does each at a
/// singular point, which would be no simple zero of the equations and that minor. Every other extreme, and every
/// isolated point, is on the boundary.
pub(crate) fn smooth<P: Located>(
    shapes: &Shapes,
    solve: impl Fn(Vec<Multi>, &[Interval]) -> Result<Option<Vec<P>>>,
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
    for minor in minors.values() {
        let Some(zeros) = solve([&equations[..], std::slice::from_ref(minor)].concat(), cell)? else { return Ok(None) };
        turns.extend(zeros);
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
        // A closed arc has no exact point so far.
        let Some(Continuum { hull, .. }) = &mut found.continuum else { return Ok(None) };
        for (side, near) in hull.iter_mut().zip(turn.enclose(FIRST_BITS, budget)?) {
            *side = side.hull(near.interval());
        }
    }
    Ok(Some(shapes.arranged(found)))
}
