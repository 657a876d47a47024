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
const HALVINGS: [usize; 3] = [7, 14, 30];

/// The zeros of a piece, if subdivision soon finds them all. They are simple then.
fn ordinary(piece: &Arc<Piece>, options: Options, budget: &Budget) -> Result<Option<Vec<Zero>>> {
    Ok(Ladder::new(piece, None, options, budget)?.try_briefly()?.map(|outcome| outcome.zeros))
}

/// The exact zeros, and the simple ones that are not among them. `None` if the method does not apply.
pub(super) fn solve(piece: &Piece, options: Options, budget: &Budget) -> Result<Option<(RealPoints, Vec<Zero>)>> {
    let shapes = piece.shapes.as_ref().map(|channels| Shapes::new(channels, &piece.cell, budget));
    let Some(shapes) = shapes.transpose()?.flatten() else { return Ok(None) };
    if shapes.is_point() {
        return Ok(Some((flat::at_rest(&shapes, budget)?, Vec::new())));
    }
    let simple = |equations: &[Multi], cell: &[Interval]| {
        ordinary(&Piece::of_polynomials(equations.to_vec(), None, cell.to_vec(), budget)?, options, budget)
    };
    if let Some(found) = flat::smooth(&shapes, simple, budget)? {
        return Ok(Some((found, Vec::new())));
    }
    let Some(contact) = Contact::new(&shapes, budget)? else { return Ok(None) };
    let Some(mut found) = contact.over_shadow()? else { return Ok(None) };
    let (mut solved, mut crossings, mut is_complete) = (Vec::new(), Vec::new(), false);
    for halvings in HALVINGS {
        let Some(columns) = contact.columns(halvings)? else { break };
        (solved, crossings, is_complete) = (Vec::new(), Vec::new(), true);
        for column in columns {
            let zeros = ordinary(&Piece::new(&piece.body, Vec::new(), column.clone()), options, budget)?;
            is_complete &= zeros.is_some();
            solved.extend(zeros.is_some().then_some(column));
            crossings.extend(zeros.into_iter().flatten());
        }
        if is_complete {
            break;
        }
    }
    for column in &solved {
        found.isolated = keep_if(found.isolated, |point| Ok(point.place(column, budget)?.is_none()))?;
    }
    if !is_complete {
        let Some(rest) = contact.off_shadow(&solved)? else { return Ok(None) };
        found.isolated.extend(rest);
    }
    Ok(Some((found, crossings)))
}
