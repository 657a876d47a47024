//! From what subdivision has certified to the zeros of a piece: each once, in the closed box, with all equations zero
//! and no pole. Only a candidate that leaves one of these in doubt meets a long integer.

use std::sync::Arc;

use super::piece::Piece;
use super::search::{Candidate, Search, widen};
use super::simple::Simple;
use super::zero::Zero;
use crate::algebra::point::Located;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::{Interval, contains, meet};

const LEAST_ALLOWANCE: usize = 1_000_000;

/// A closed box that subdivision need not enter, and all zeros in it. They may lie outside the piece, or be poles.
pub(super) struct Settled {
    pub zeros: Vec<Zero>,
    pub region: Vec<Interval>,
}

impl Settled {
    /// Whether a box surely holds none of these zeros.
    pub fn are_apart(known: &[Self], region: &[Interval]) -> bool {
        !known.iter().flat_map(|settled| &settled.zeros).any(|zero| meet(&zero.enclosure, region))
    }
}

#[derive(Default)]
pub(super) struct Sifted {
    pub zeros: Vec<Zero>,
    /// A box around the candidates that could not be decided.
    pub undecided: Option<Vec<Interval>>,
}

/// For each box, the earlier ones that it meets. The boxes are swept along a direction that lines up with no grid.
pub(crate) fn overlaps(boxes: &[&[Interval]], budget: &Budget) -> Result<Vec<Vec<usize>>> {
    let shadow = |sides: &&[Interval]| {
        let terms = sides.iter().enumerate().map(|(v, &side)| side * Interval::point(1.0 / (v as f64 + 1.37).sqrt()));
        terms.fold(Interval::point(0.0), |sum, term| sum + term)
    };
    let mut shadows: Vec<(usize, Interval)> = boxes.iter().map(shadow).enumerate().collect();
    shadows.sort_by(|a, b| a.1.lo.total_cmp(&b.1.lo));
    let mut earlier = vec![Vec::new(); boxes.len()];
    for (k, &(i, own)) in shadows.iter().enumerate() {
        for &(j, _) in shadows[k + 1..].iter().take_while(|(_, other)| other.lo <= own.hi) {
            budget.spend(10 + boxes[i].len())?;
            if meet(boxes[i], boxes[j]) {
                earlier[i.max(j)].push(i.min(j));
            }
        }
    }
    Ok(earlier)
}

/// `None` if it is no zero of the piece.
fn examine(mut zero: Zero, others: &[usize], piece: &Piece, budget: &Budget) -> Result<Option<Zero>> {
    let system = piece.exact(budget)?;
    zero.guess(budget)?;
    let others: Vec<_> = others.iter().map(|&row| system.equations[row].clone()).collect();
    if !zero.are_zero(&others, budget)? || zero.sign(&system.weight, budget)?.is_eq() {
        return Ok(None);
    }
    let Some(faces) = zero.place(&piece.cell, budget)? else { return Ok(None) };
    zero.confine(&piece.cell, &faces, budget).map(|()| Some(zero))
}

impl Sifted {
    /// After the first candidate that takes more than the allowance, the others get a small part of it.
    pub fn new(
        piece: &Arc<Piece>,
        search: &Search,
        known: &[Settled],
        mut allowance: usize,
        budget: &Budget,
    ) -> Result<Self> {
        let (mut sifted, cell) = (Self::default(), &piece.cell[..]);
        for zero in known.iter().flat_map(|settled| &settled.zeros) {
            let found = budget.attempt(allowance, || examine(zero.clone(), &[], piece, budget))?;
            sifted.take(found, &zero.enclosure, &mut allowance);
        }
        let is_open = |candidate: &&Candidate| {
            meet(&candidate.enclosure, cell)
                && !known.iter().any(|settled| contains(&settled.region, &candidate.enclosure))
        };
        let candidates: Vec<&Candidate> = search.candidates.iter().filter(is_open).collect();
        let boxes: Vec<&[Interval]> = candidates.iter().map(|candidate| &candidate.enclosure[..]).collect();
        // For each candidate that has been examined, whether it is a zero.
        let mut verdicts: Vec<Option<bool>> = Vec::new();
        for (candidate, earlier) in candidates.iter().zip(overlaps(&boxes, budget)?) {
            budget.spend(100 * cell.len())?;
            let Candidate { point, enclosure, certificate, .. } = candidate;
            // A zero of all equations is one of any `n` of them.
            let is_same = |&k: &usize| {
                let are_alike = candidates[k].certificate.rows == certificate.rows;
                let is_in_ours = search.isolates(candidate, boxes[k]);
                verdicts[k].is_some_and(|is_zero| {
                    is_in_ours && (is_zero || are_alike) || are_alike && search.isolates(candidates[k], enclosure)
                })
            };
            if earlier.iter().any(is_same) {
                verdicts.push(None);
                continue;
            }
            let is_crowded =
                earlier.iter().any(|&k| verdicts[k] == Some(true)) || !Settled::are_apart(known, enclosure);
            let (rows, isolating) = (certificate.rows.clone(), enclosure.clone());
            let others: Vec<usize> = (0..piece.components()).filter(|row| rows.binary_search(row).is_err()).collect();
            let zero =
                Zero::simple(Simple { piece: piece.clone(), rows, isolating, start: point.clone(), known: None });
            let found = if is_crowded {
                None
            } else if contains(cell, enclosure) && zero.is_sharp() && others.is_empty() && !piece.has_poles() {
                Some(Some(zero))
            } else {
                budget.attempt(allowance, || examine(zero, &others, piece, budget))?
            };
            verdicts.push(found.as_ref().map(Option::is_some));
            sifted.take(found, enclosure, &mut allowance);
        }
        Ok(sifted)
    }

    /// What came of examining the candidate in a box, if anything did.
    fn take(&mut self, found: Option<Option<Zero>>, enclosure: &[Interval], allowance: &mut usize) {
        if found.is_none() {
            widen(&mut self.undecided, enclosure);
            *allowance = (*allowance / 8).max(LEAST_ALLOWANCE).min(*allowance);
        }
        self.zeros.extend(found.flatten());
    }
}
