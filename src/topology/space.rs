//! The exact topology of a space curve, from its shadows.
//!
//! Each coordinate has a shadow, over a linear form that is constant on no component. So the special points of the
//! shadows hold the curve's extreme points and those on the faces of the box. Where no shadow is special, the curve
//! lies in a product of three smooth graphs, and is one smooth arc. One exact fibre of each slab tells which arcs of
//! the shadows belong together.

use super::graph::Graph;
use super::mesh::Mesh;
use super::sweep::Sweep;
use super::sweep::plane::Plane;
use super::tolerance::Tolerance;
use crate::algebra::gcd::square_free_part;
use crate::algebra::minors::gradient;
use crate::algebra::point::{Located, Point, roots_of};
use crate::algebra::space::SpaceCurve;
use crate::algebra::variety::{inside, on_facet, real_points};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::interval::Interval;
use crate::poly::multi::Multi;
use crate::solve::system::zero::Zero;
use crate::univariate::kernel::Scratch;

/// The lines along each axis on which a shared surface is sought first.
const PROBES: [f64; 5] = [0.5, 0.25, 0.75, 0.0, 1.0];

/// The curve of two polynomials that are not constant and have no common factor, ready to be drawn.
pub(super) fn sweep<'a>(
    equations: &[Multi],
    cell: &[Interval],
    tolerance: Tolerance,
    scratch: &'a mut Scratch,
    budget: &'a Budget<'a>,
) -> Result<Sweep<'a>> {
    let curve = SpaceCurve::new(equations, budget)?;
    let terms = curve.weights.iter().zip(cell).map(|(&weight, &side)| Interval::point(weight as f64) * side);
    let range = terms.fold(Interval::point(0.0), |sum, term| sum + term);
    if !range.is_bounded() {
        return Err(Error::Limit("the box is too near to the largest double, the limit of exact algebra".into()));
    }
    let planes = curve.shadows.iter().map(|shadow| Plane::new(shadow, budget)).collect::<Result<_>>()?;
    let mut sweep = Sweep::new(planes, (range, cell), tolerance, scratch, budget)?;
    sweep.name_arcs(|x| inside(curve.fibre(x, budget)?, cell, budget))?;
    let (form, one) = (curve.form(budget)?, Multi::constant(1.into(), 3));
    for mut point in curve.singular_points(cell, budget)? {
        sweep.mark(&mut point, &form, Mesh::SINGULAR)?;
    }
    // A point at which the curve only touches the box is isolated in a face. It is special in some shadow, unless a
    // smooth arc runs through it within the box.
    for (v, end) in (0..3).flat_map(|v| [(v, cell[v].lo), (v, cell[v].hi)]) {
        let found = on_facet(&curve.equations, &one, cell, (v, end), budget)?.expect("a plane is always decided");
        found.isolated.into_iter().try_for_each(|mut point| sweep.mark(&mut point, &form, Mesh::BOUNDARY))?;
    }
    Ok(sweep)
}

/// Whether the polynomial is seen to change its sign along one of a few lines through a box that is not flat.
fn is_crossed(p: &Multi, cell: &[Interval], budget: &Budget) -> Result<bool> {
    for (v, parts) in (0..3).flat_map(|v| PROBES.iter().flat_map(move |&a| PROBES.map(|b| (v, [a, b])))) {
        let mut line = p.clone();
        for (w, part) in [(v + 1) % 3, (v + 2) % 3].into_iter().zip(parts) {
            let x = cell[w].lo * (1.0 - part) + cell[w].hi * part;
            line = line.at(w, &x.clamp(cell[w].lo, cell[w].hi).into(), budget)?;
        }
        let line = line.to_dense(budget)?;
        if line.degree() > 0 && cell.iter().all(|side| side.lo < side.hi) {
            for mut root in roots_of(line.clone(), cell[v], budget)? {
                let is_end = [cell[v].lo, cell[v].hi].iter().any(|&end| root.exact() == Some(&end.into()));
                if !is_end && root.sign_of(line.derivative(budget)?, budget)?.is_ne() {
                    return Ok(true);
                }
            }
        }
    }
    Ok(false)
}

/// Adds the real points of a shared factor to the curve of the rest of the equations. False if they are not decided.
pub(super) fn add_shared(graph: &mut Graph, shared: &Multi, rest: &[Multi], budget: &Budget) -> Result<bool> {
    let (shared, cell, one) = (square_free_part(shared, budget)?, graph.cell.clone(), Multi::constant(1.into(), 3));
    if is_crossed(&shared, &cell, budget)? {
        graph.is_whole = false;
        return Ok(true);
    }
    let Some(found) = real_points(std::slice::from_ref(&shared), &one, &cell, budget)? else { return Ok(false) };
    graph.is_whole &= found.continuum.is_none();
    for mut point in found.isolated {
        if point.are_zero(rest, budget)? {
            return Ok(false);
        }
        let flags = flags_of(&mut point, &shared, &cell, budget)?;
        graph.vertex(Zero::exact(point, budget)?.point, flags, budget)?;
    }
    Ok(true)
}

fn flags_of(point: &mut Point, surface: &Multi, cell: &[Interval], budget: &Budget) -> Result<i32> {
    let is_singular = point.are_zero(&gradient(surface, budget)?, budget)?;
    Ok(i32::from(is_singular) * Mesh::SINGULAR + i32::from(!point.is_interior(cell, budget)?) * Mesh::BOUNDARY)
}
