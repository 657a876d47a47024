//! Zeros of functions that are known through enclosures: expressions and black boxes.
//!
//! Subdivision ([`explore`]) with interval [`newton`] steps finds the simple ones. For an expression, a [`ladder`] of
//! precisions and exact special values takes on the rest, for each choice of its factors ([`factored`]).

mod callback;
mod clusters;
mod explore;
pub(crate) mod factored;
pub(crate) mod ladder;
pub(crate) mod models;
pub(crate) mod newton;
mod sides;
pub(crate) mod site;

pub(super) use self::callback::of_black_box;
use self::clusters::{clusters, gather, in_doubles};
use super::roots::{Entry, Exact, Kind, Roots, middle};
use crate::budget::Budget;
use crate::error::Result;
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
