//! The search for a multiple zero with short rational coordinates, as designed tangencies have.

use super::candidates::Settled;
use super::zero::Zero;
use crate::algebra::local::{neighbourhood, vanishes_at};
use crate::algebra::point::Point;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::{Interval, contains};
use crate::number::power_of_two;
use crate::number::rational::Rational;
use crate::poly::multi::Multi;

/// The simplest point is taken from a cell widened by each of these powers of two.
const MARGINS: [i64; 3] = [2, 10, 20];

/// A rational zero beside one of the cells, apart from those that are known, with its neighbourhood.
pub(super) fn beside(
    cells: &[Vec<Interval>],
    equations: &[Multi],
    known: &[Settled],
    budget: &Budget,
) -> Result<Option<Settled>> {
    let mut tried = Vec::new();
    for (cell, margin) in cells.iter().flat_map(|cell| MARGINS.map(|margin| (cell, margin))) {
        let reach = cell.iter().fold(0.0, |reach, side| side.width().max(reach)) * power_of_two(margin);
        let near: Vec<Interval> = cell.iter().map(|side| Interval::new(side.lo - reach, side.hi + reach)).collect();
        if !near.iter().all(|side| side.is_bounded()) {
            continue;
        }
        let guess = near.iter().map(|&side| Rational::simplest_in(side, budget)).collect::<Result<Vec<_>>>()?;
        let around =
            |x: &Rational| Ok(Interval::new(x.to_f64(Rounding::Down, budget)?, x.to_f64(Rounding::Up, budget)?));
        let doubles: Vec<Interval> = guess.iter().map(around).collect::<Result<_>>()?;
        if !tried.contains(&guess) && Settled::are_apart(known, &doubles) && vanishes_at(equations, &guess, budget)? {
            let local = neighbourhood(equations, &guess, budget)?;
            let reach = Dyadic::power_of_two(local.reach).to_f64(Rounding::Down);
            let side = |x: &Interval| Interval::new((x.hi - reach).next_up(), (x.lo + reach).next_down());
            let region: Vec<Interval> = doubles.iter().map(side).collect();
            if contains(&region, &doubles) && Settled::are_apart(known, &region) {
                let zero = Zero::exact(Point::rational(&guess, local.multiplicity, budget)?, budget)?;
                return Ok(Some(Settled { zeros: vec![zero], region }));
            }
        }
        tried.push(guess);
    }
    Ok(None)
}
