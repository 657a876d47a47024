//! The points at which a curve crosses a face of a box.

use super::chart::{Chart, Spot};
use super::{Cutter, Tracer};
use crate::error::Result;
use crate::number::interval::Interval;
use crate::topology::field::{Vector, centre};

/// The boxes that are tried on a cut, which can move instead.
const MOST_BOXES: usize = 1 << 10;

#[derive(Default)]
pub(super) struct Crossings {
    /// Each is transversal, and strictly inside the face.
    pub spots: Vec<Spot>,
    /// They hold every other zero of the face, but for the known corners.
    pub doubts: Vec<Vector<Interval>>,
}

impl Tracer<'_> {
    /// The face is flat on this axis. Unless doubts are tolerated, the first ends the search.
    pub(super) fn crossings(&mut self, face: Vector<Interval>, axis: usize, is_outer: bool) -> Result<Crossings> {
        let (mut found, mut cells, mut tried) = (Crossings::default(), self.subdivision([face]), 0);
        while let Some(mut cell) = cells.next()? {
            let Some(jets) = self.jets(&mut cell, Some(axis))? else { continue };
            if let Some(chart) = Chart::new(&jets, &cell, axis) {
                let is_apart = |near: &[Interval]| near.iter().zip(&cell).any(|(x, side)| !x.meets(*side));
                let holds = |corner: &usize| !is_apart(&self.spots[*corner].0.near);
                let (middle, values) = (centre(&cell), Vector::from_iter(jets.iter().map(|jet| jet.value)));
                if self.corners.iter().any(holds) || is_apart(&chart.step(&middle, &values)) {
                    continue;
                }
                let (spot, is_sharp) = chart.polish(self.field, middle, &cell, self.tolerance)?;
                let is_inside = |v: usize| v == axis || cell[v].lo < spot.near[v].lo && spot.near[v].hi < cell[v].hi;
                if is_sharp && (0..cell.len()).all(is_inside) {
                    found.spots.push(spot);
                    continue;
                } else if is_apart(&spot.near) {
                    continue;
                }
            }
            tried += 1;
            let has_boxes = tried < MOST_BOXES + self.field.pieces();
            match self.cutter(&jets, &cell)?.filter(|_| if is_outer { self.may_cut(&cell) } else { has_boxes }) {
                Some(cutter) => cells.split(cutter.halves(&cell, cutter.at(&cell, Cutter::TRIES))),
                None => {
                    self.budget.keep(200)?;
                    found.doubts.push(cell);
                    if !self.is_tolerant {
                        break;
                    }
                }
            }
        }
        Ok(found)
    }
}
