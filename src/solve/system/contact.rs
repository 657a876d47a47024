//! A curve with a surface, by the algebra of [their shapes](crate::algebra::contact). Subdivision takes the parts of
//! the question that are ordinary systems, since exact points of a high degree are costly.

use std::sync::Arc;

use super::ladder::{Ladder, Options};
use super::piece::Piece;
use super::zero::Zero;
use crate::algebra::contact::Contact;
use crate::algebra::flat;
use crate::algebra::parametrised::Shapes;
use crate::algebra::point::Located;
use crate::algebra::variety::{RealPoints, keep_if};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;

/// How often the sides of the surface's cell are halved, at each try to set the crossings apart from an overlap.
const HALVINGS: [usize; 2] = [7, 24];

/// The zeros of some pieces, if subdivision soon finds them all. They are simple then.
fn ordinary(pieces: &[Arc<Piece>], options: Options, budget: &Budget) -> Result<Option<Vec<Zero>>> {
    let mut zeros = Vec::new();
    for piece in pieces {
        let Some(outcome) = Ladder::new(piece, None, options, budget)?.try_briefly()? else { return Ok(None) };
        zeros.extend(outcome.zeros);
    }
    Ok(Some(zeros))
}

/// The exact zeros, and the simple ones that are not among them. `None` if the method does not apply.
pub(super) fn solve(piece: &Piece, options: Options, budget: &Budget) -> Result<Option<(RealPoints, Vec<Zero>)>> {
    let shapes = piece.shapes.as_ref().map(|channels| Shapes::new(channels, &piece.cell, budget));
    let Some(shapes) = shapes.transpose()?.flatten() else { return Ok(None) };
    if shapes.is_point() {
        return Ok(Some((flat::at_rest(&shapes, budget)?, Vec::new())));
    }
    let inner = |equations: Vec<Multi>, cell: &[Interval]| {
        let piece = Piece::of_polynomials(equations, None, cell.to_vec(), budget)?;
        let (Some(zeros), mut inner) = (ordinary(&[piece], options, budget)?, Vec::new()) else { return Ok(None) };
        for mut zero in zeros {
            if zero.is_interior(cell, budget)? {
                inner.push(zero);
            }
        }
        Ok(Some(inner))
    };
    if let Some(found) = flat::smooth(&shapes, inner, budget)? {
        return Ok(Some((found, Vec::new())));
    }
    let Some(contact) = Contact::new(&shapes, budget)? else { return Ok(None) };
    let Some(mut found) = contact.over_shadow()? else { return Ok(None) };
    for halvings in HALVINGS {
        let Some(columns) = contact.columns(halvings)? else { break };
        let parts = Vec::from_iter(columns.iter().map(|column| Piece::new(&piece.body, Vec::new(), column.clone())));
        if let Some(crossings) = ordinary(&parts, options, budget)? {
            for column in &columns {
                found.isolated = keep_if(found.isolated, |point| Ok(point.place(column, budget)?.is_none()))?;
            }
            return Ok(Some((found, crossings)));
        }
    }
    let Some(rest) = contact.off_shadow()? else { return Ok(None) };
    found.isolated.extend(rest);
    Ok(Some((found, Vec::new())))
}
