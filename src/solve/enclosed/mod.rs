//! Zeros of functions that are known through enclosures: expressions and black boxes.
//!
//! Subdivision ([`explore`]) with interval [`newton`] steps finds the simple ones. For an expression, a [`ladder`] of
//! precisions and exact special values takes on the rest, for each choice of its factors ([`factored`]).

mod clusters;
mod explore;
pub(crate) mod factored;
pub(crate) mod ladder;
pub(crate) mod models;
pub(crate) mod newton;
mod sides;
pub(crate) mod site;

use self::clusters::{clusters, gather, holds, in_doubles, touch};
use self::explore::{Findings, explore};
use self::ladder::{MOST_IN_DOUBLES, PATIENCE};
use self::newton::orientation;
use super::roots::{Entry, Exact, Kind, Roots, middle};
use super::system::candidates::overlaps;
use crate::budget::Budget;
use crate::error::Result;
use crate::function::black_box::BlackBox;
use crate::function::sampler::Sampler;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::enclosure::{Arithmetic, Doubles};
use crate::number::interval::Interval;
use crate::number::power_of_two;

/// A box that is not proven to hold exactly one zero.
pub(crate) struct Region {
    pub sides: Vec<Interval>,
    pub point: Vec<f64>,
    pub kind: Kind,
}

/// Whether a box is as narrow as is promised of a zero's.
fn is_sharp(sides: &[Interval]) -> bool {
    sides.iter().all(|side| side.width() <= power_of_two(-41) * side.size().max(1.0))
}

/// The middle of a narrow interval, unless it holds a number so short that it is likely the zero itself.
pub(crate) fn simplest(side: &Interval) -> f64 {
    let short = Dyadic::from(side.lo.next_down()).simplest_below(&side.hi.next_up().into());
    let x = short.to_f64(Rounding::Nearest);
    if short.mantissa.bits() <= 24 && side.holds(x) { x } else { middle(side) }
}

/// Merges the regions that touch, continua apart from the rest, and sorts everything.
fn finish(
    cell: &[Interval],
    mut entries: Vec<Entry>,
    regions: impl Iterator<Item = Region>,
    budget: &Budget,
) -> Result<Roots> {
    let boxed = |Region { sides, point, kind }| (sides.iter().map(Doubles::lengthened).collect(), (point, kind));
    let (continua, others): (Vec<_>, Vec<_>) = regions.map(boxed).partition(|(_, (_, kind))| *kind == Kind::Continuum);
    let merge = |a, b: (Vec<f64>, Kind)| if b.1 == Kind::Exists { b } else { a };
    for boxes in [gather(continua, 0.0, merge, budget)?, clusters(others, cell, merge, budget)?] {
        for (sides, (point, kind)) in boxes {
            let enclosure = in_doubles(&sides);
            let point = if kind == Kind::Undecided { enclosure.iter().map(middle).collect() } else { point };
            entries.push(Entry { point, enclosure, multiplicity: 0, kind, exact: Exact::None });
        }
    }
    Ok(Roots::sorted(cell.len(), entries))
}

/// One pass in doubles, which are all that a callback has.
pub(super) fn of_black_box(source: &BlackBox, cell: &[Interval], effort: f64, budget: &Budget) -> Result<Roots> {
    let (mut sampler, at, n) = (Sampler::new(source, cell, budget)?, Doubles(budget), cell.len());
    let Findings { certified, resisting, left, .. } = explore(
        &mut sampler,
        cell.to_vec(),
        [MOST_IN_DOUBLES, PATIENCE].map(|work| (work * effort) as usize),
        at,
        budget,
    )?;
    let mut open: Vec<Vec<Interval>> = resisting.iter().chain(&left).map(in_doubles).collect();
    let boxes: Vec<Vec<Interval>> = certified.iter().map(|found| in_doubles(&found.enclosure)).collect();
    let regions: Vec<Vec<Interval>> = certified.iter().map(|found| in_doubles(&found.region)).collect();
    let mut entries: Vec<Option<Entry>> = Vec::new();
    for (k, earlier) in
        overlaps(&regions.iter().map(|sides| &sides[..]).collect::<Vec<_>>(), budget)?.iter().enumerate()
    {
        let covers = |a: usize, b: usize| holds(&certified[a].region, &certified[b].enclosure);
        let is_square = source.components == n;
        let is_known = earlier.iter().any(|&j| is_square && (covers(j, k) || covers(k, j)));
        let is_apart = !is_known && earlier.iter().all(|&j| !touch(&boxes[j], &boxes[k]));
        let sign = if is_square { orientation(sampler.slopes(&boxes[k])?, at, budget)? } else { None };
        let entry = sign.filter(|_| is_apart).map(|sign| Entry {
            point: boxes[k].iter().map(simplest).collect(),
            enclosure: boxes[k].clone(),
            multiplicity: 1,
            kind: Kind::Unique,
            exact: Exact::Degree(sign as i32),
        });
        if entry.is_none() && !is_known && sampler.ranges(&boxes[k])?.iter().all(|range| range.holds(0.0)) {
            open.push(boxes[k].clone());
        }
        entries.push(entry);
    }
    let region = |sides: Vec<Interval>| Region { point: Vec::new(), sides, kind: Kind::Undecided };
    finish(cell, entries.into_iter().flatten().collect(), open.into_iter().map(region), budget)
}
