//! Once around a polygon by enclosures: arcs on each of which a component keeps its sign.

use std::ops::Range;

use super::boundary::{Event, Sample};
use super::chains::parts;
use super::polygon::Edge;
use crate::budget::Budget;
use crate::error::{Error, Result, format_point};
use crate::function::ranges::Ranges;
use crate::number::interval::Interval;
use crate::subdivision::Subdivision;

/// The enclosures that may go into showing that the other component keeps its sign on an arc too.
const WORTH_CLEARING: usize = 256;

struct Arc<'e> {
    edge: &'e Edge,
    /// Of the edge's leading coordinate.
    side: Interval,
    /// 0 for a component that may vanish.
    signs: [i32; 2],
}

pub(super) enum Outcome {
    Events(Vec<Event>),
    /// Neither component shows a sign beside this point.
    Resists(Vec<f64>),
    OutOfWork,
}

fn signs(edge: &Edge, side: Interval, wanted: Range<usize>, ranges: &mut Ranges, budget: &Budget) -> Result<[i32; 2]> {
    let found = ranges.on(&edge.around(side, budget), wanted)?;
    Ok([0, 1].map(|c| found.as_ref().map_or(0, |found| i32::from(found[c].lo > 0.0) - i32::from(found[c].hi < 0.0))))
}

/// The sign of a component on a whole arc, if a few enclosures show one.
fn clear(arc: &Arc, component: usize, ranges: &mut Ranges, budget: &Budget) -> Result<i32> {
    let (mut sides, mut sign) = (Subdivision::depth_first([arc.side], budget).at_most(WORTH_CLEARING), 0);
    while let Some(side) = sides.next()? {
        let middle = side.lo.midpoint(side.hi);
        match signs(arc.edge, side, component..component + 1, ranges, budget)?[component] {
            0 if side.lo < middle && middle < side.hi => {
                sides.split([Interval::new(side.lo, middle), Interval::new(middle, side.hi)])
            }
            found if found == 0 || found == -sign => return Ok(0),
            found => sign = found,
        }
    }
    Ok(if sides.is_finished() { sign } else { 0 })
}

/// For the edges of a polygon, counterclockwise. If `is_thorough`, a component is taken to vanish on as few arcs as
/// enclosures can show.
pub(super) fn walk(
    edges: &[Edge],
    ranges: &mut Ranges,
    is_thorough: bool,
    allowance: usize,
    budget: &Budget,
) -> Result<Outcome> {
    let (start, mut arcs) = (budget.spent(), Vec::new());
    for (k, edge) in edges.iter().enumerate() {
        budget.reached(k as f64 / edges.len() as f64);
        let mut sides = Subdivision::depth_first([edge.extent()], budget);
        while let Some(side) = sides.next()? {
            if budget.spent() - start > allowance.saturating_add(10_000 * k) {
                return Ok(Outcome::OutOfWork);
            }
            let signs = signs(edge, side, 0..2, ranges, budget)?;
            if signs != [0; 2] {
                budget.keep(400)?;
                arcs.push(Arc { edge, side, signs });
                continue;
            }
            let mut parts = parts(vec![side], &[edge.extent()], ranges, budget)?;
            if parts.is_empty() {
                return Ok(Outcome::Resists(edge.around(side, budget).iter().map(|side| side.lo).collect()));
            }
            if !edge.is_rising() {
                parts.reverse();
            }
            sides.split(parts.into_iter().flatten());
        }
    }
    for arc in arcs.iter_mut().filter(|_| is_thorough) {
        if let Some(component) = arc.signs.iter().position(|&sign| sign == 0) {
            arc.signs[component] = clear(arc, component, ranges, budget)?;
        }
    }
    let mut events = Vec::new();
    for (before, arc) in arcs.last().into_iter().chain(&arcs).zip(&arcs) {
        let at = if arc.edge.is_rising() { arc.side.lo } else { arc.side.hi };
        if (0..2).any(|c| before.signs[c] * arc.signs[c] < 0) {
            let point =
                format_point(&Vec::from_iter(arc.edge.around(Interval::point(at), budget).iter().map(|side| side.lo)));
            return Err(Error::Argument(format!(
                "the samples contradict what is assumed of the callback: its sign jumps at {point}"
            )));
        }
        let signs = [0, 1].map(|c| (before.signs[c] + arc.signs[c]).signum());
        if before.signs != arc.signs && !signs.contains(&0) {
            events.push(Event::Sample(Box::new(Sample { point: arc.edge.point(at, budget)?, signs })));
        }
        events.extend(arc.signs.iter().position(|&sign| sign == 0).map(Event::Zero));
    }
    Ok(Outcome::Events(events))
}
