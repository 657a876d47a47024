//! One result from those of the pieces. A zero on a knot comes from each piece that holds it and vanishes there: it is
//! listed once, with the least multiplicity that is positive, and not at all if it belongs to a neighbour's continuum.

use std::sync::Arc;

use super::candidates::overlaps;
use super::ladder::Outcome;
use super::piece::Piece;
use super::search::widen;
use super::zero::Zero;
use crate::algebra::point::Located;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::merged;
use crate::number::interval::{Interval, contains, meet};
use crate::poly::multi::Multi;
use crate::solve::roots::{Entry, Exact, Kind, Roots, least_positive, middle};

/// A zero, and the pieces in which it is isolated.
struct Shared {
    zero: Zero,
    pieces: Vec<usize>,
}

impl From<Zero> for Entry {
    fn from(zero: Zero) -> Self {
        let (point, enclosure, multiplicity) = (zero.point.clone(), zero.enclosure.clone(), zero.multiplicity);
        Self { point, enclosure, multiplicity, kind: Kind::Unique, exact: Exact::Zero(Box::new(zero)) }
    }
}

/// Each exact question may take the allowance. A zero for which that is too little becomes part of the undecided box.
pub(super) fn join(
    n: usize,
    outcomes: Vec<(&Arc<Piece>, Outcome)>,
    allowance: usize,
    budget: &Budget,
) -> Result<Roots> {
    let (mut found, mut continua, mut regions) = (Vec::new(), Vec::new(), Vec::new());
    let (mut undecided, is_single) = (None, outcomes.len() == 1);
    let pieces = Vec::from_iter(outcomes.iter().map(|(piece, _)| &***piece));
    for (k, (piece, outcome)) in outcomes.into_iter().enumerate() {
        found.extend(outcome.zeros.into_iter().map(|zero| Some(Shared { zero, pieces: vec![k] })));
        if let Some((hull, point)) = outcome.continuum {
            regions.push((k, hull.clone(), Some(piece)));
            continua.push((hull, point));
        }
        if let Some(hull) = outcome.undecided {
            widen(&mut undecided, &hull);
            regions.push((k, hull, None));
        }
    }
    if !is_single {
        let boxes: Vec<Vec<Interval>> = found.iter().flatten().map(|shared| shared.zero.enclosure.clone()).collect();
        let boxes: Vec<&[Interval]> = boxes.iter().map(|sides| &sides[..]).collect();
        let (all, owners) =
            (overlaps(&boxes, budget)?, Vec::from_iter(found.iter().flatten().map(|shared| shared.pieces[0])));
        // For each zero, the pieces of those whose boxes it meets.
        let mut beside = vec![Vec::new(); boxes.len()];
        for (k, &j) in all.iter().enumerate().flat_map(|(k, earlier)| earlier.iter().map(move |j| (k, j))) {
            beside[j].push(owners[k]);
            beside[k].push(owners[j]);
        }
        for (k, earlier) in all.iter().enumerate().filter(|(_, earlier)| !earlier.is_empty()) {
            // If the other is a zero of this piece, and meets the box of no other entry of it, it is this one.
            let is_seen_equal = |j: usize| {
                budget.spend(beside[j].len() + regions.len() * n)?;
                Ok(beside[j].iter().filter(|&&owner| owner == owners[k]).count() == 1
                    && !regions.iter().any(|(owner, hull, _)| *owner == owners[k] && meet(hull, boxes[j]))
                    && agree_on([pieces[owners[j]], pieces[owners[k]]], boxes[j], budget)?)
            };
            if budget.attempt(allowance, || merge(&mut found, k, earlier, is_seen_equal, budget))?.is_none() {
                widen(&mut undecided, boxes[k]);
                found[k] = None;
            }
        }
        for (slot, sides) in found.iter_mut().zip(&boxes) {
            budget.spend(regions.len() * n)?;
            for (k, _, piece) in regions.iter().filter(|(_, hull, _)| meet(hull, sides)) {
                let Some(Shared { zero, .. }) = slot.as_mut().filter(|shared| !shared.pieces.contains(k)) else {
                    continue;
                };
                let belongs =
                    piece.map(|piece| budget.attempt(allowance, || is_zero_of(zero, piece, budget))).transpose()?;
                if belongs.flatten().is_none() {
                    widen(&mut undecided, sides);
                }
                if belongs.flatten() != Some(false) {
                    *slot = None;
                }
            }
        }
    }
    let region = |point, enclosure, kind| Entry { point, enclosure, multiplicity: 0, kind, exact: Exact::None };
    let mut entries: Vec<Entry> = found.into_iter().flatten().map(|shared| shared.zero.into()).collect();
    entries.extend(merged(continua, budget)?.into_iter().map(|(hull, point)| region(point, hull, Kind::Continuum)));
    entries.extend(undecided.map(|hull| region(hull.iter().map(middle).collect(), hull, Kind::Undecided)));
    Ok(Roots::sorted(n, entries))
}

/// Whether each zero of the first piece in a box is seen to be one of the second, as on a knot at which they agree.
fn agree_on(pieces: [&Piece; 2], sides: &[Interval], budget: &Budget) -> Result<bool> {
    if pieces[1].has_poles() || !contains(&pieces[1].cell, sides) {
        return Ok(false);
    }
    let restricted = |p: &Multi| {
        let mut fixed = sides.iter().enumerate().filter(|(_, side)| side.lo == side.hi);
        fixed.try_fold(p.clone(), |p, (v, side)| p.at(v, &side.lo.into(), budget))?.primitive(budget)
    };
    let all = |piece: &Piece| piece.exact(budget)?.equations.iter().map(restricted).collect::<Result<Vec<_>>>();
    Ok(all(pieces[0])? == all(pieces[1])?)
}

/// Merges a zero into an earlier one that is equal to it.
fn merge(
    found: &mut [Option<Shared>],
    k: usize,
    earlier: &[usize],
    is_seen_equal: impl Fn(usize) -> Result<bool>,
    budget: &Budget,
) -> Result<()> {
    let (before, rest) = found.split_at_mut(k);
    for &j in earlier {
        if let (Some(first), Some(own)) = (&mut before[j], &mut rest[0])
            && !first.pieces.contains(&own.pieces[0])
            && (is_seen_equal(j)? || first.zero.compare(&mut own.zero, budget)?.is_eq())
        {
            first.zero.multiplicity = least_positive(first.zero.multiplicity, own.zero.multiplicity);
            first.pieces.push(own.pieces[0]);
            rest[0] = None;
        }
    }
    Ok(())
}

fn is_zero_of(zero: &mut Zero, piece: &Piece, budget: &Budget) -> Result<bool> {
    Ok(zero.place(&piece.cell, budget)?.is_some() && zero.are_zero(&piece.exact(budget)?.equations, budget)?)
}
