//! The zeros of a black box.

use super::clusters::{holds, in_doubles, touch};
use super::explore::{Findings, explore};
use super::ladder::{MOST_IN_DOUBLES, PATIENCE};
use super::newton::orientation;
use super::{Region, finish, simplest};
use crate::budget::Budget;
use crate::error::Result;
use crate::function::black_box::BlackBox;
use crate::function::sampler::Sampler;
use crate::number::enclosure::Doubles;
use crate::number::interval::Interval;
use crate::solve::roots::{Entry, Exact, Kind, Roots};
use crate::solve::system::candidates::overlaps;

/// One pass in doubles, which are all that a callback has.
pub(in crate::solve) fn of_black_box(
    source: &BlackBox,
    cell: &[Interval],
    effort: f64,
    budget: &Budget,
) -> Result<Roots> {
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
