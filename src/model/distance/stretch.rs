//! Joins the runs of a [sweep](super::sweep) into the stretches on which a curve is within a distance of a shape.

use std::array::from_fn;

use super::Report;
use super::probe::Threshold;
use super::sample::centre;
use super::search::Search;
use super::shape::Shape;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::solve::roots::Kind;

/// The part of the usual effort with which a stretch's nearest pair is sought.
const NEAREST_EFFORT: f64 = 1.0 / 64.0;

/// Which points of a run are within the distance.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trend {
    Within,
    /// Those up to some point, if any.
    Rising,
    /// Those from some point on, if any.
    Falling,
    Unknown,
}

/// An interval of the curve's parameter.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub side: Interval,
    pub trend: Trend,
    /// Whether its ends are within the distance.
    pub ends: [Option<bool>; 2],
    /// For each of its points that is within the distance, they hold the parameters of a point that is so near.
    pub witnesses: [Interval; 2],
    /// One such pair, rounded.
    pub pair: Option<[f64; 4]>,
}

impl Run {
    pub fn within(side: Interval, witnesses: [Interval; 2], pair: [f64; 4]) -> Self {
        Self { side, trend: Trend::Within, ends: [Some(true); 2], witnesses, pair: Some(pair) }
    }

    /// Whether what is within the distance of two runs that touch is connected, if that of each is.
    fn is_linked(&self, next: &Self, is_continuous: bool) -> bool {
        let ends = [self.ends[1], next.ends[0]];
        ends == [Some(true); 2] || is_continuous && (ends.contains(&Some(true)) || self.trend == next.trend)
    }
}

pub(super) fn stretches(
    shapes: &[Shape; 2],
    mut runs: Vec<Run>,
    threshold: Threshold,
    effort: f64,
) -> Result<Vec<Report>> {
    runs.sort_by(|a, b| (a.side.lo, a.side.hi).partial_cmp(&(b.side.lo, b.side.hi)).expect("no NaN"));
    let touch = |a: &Run, b: &Run| a.side.hi == b.side.lo && a.ends[1] != Some(false) && b.ends[0] != Some(false);
    let report = |runs: &[Run]| {
        let is_connected = runs.iter().all(|run| run.trend != Trend::Unknown)
            && runs.windows(2).all(|pair| pair[0].is_linked(&pair[1], shapes[0].goes_on(0, pair[0].side.hi)));
        let side = runs[0].side.hull(runs[runs.len() - 1].side);
        let witnesses = [0, 1].map(|v| runs.iter().fold(Interval::EMPTY, |all, run| all.hull(run.witnesses[v])));
        let trimmed = [shapes[0].trimmed(side), shapes[1].clone()];
        // What is undecided may come in thousands of pieces, and gets one descent each.
        let best = Search::new(&trimmed, if is_connected { effort * NEAREST_EFFORT } else { 0.0 })?.estimate()?;
        let exists = threshold.admits(&best) || runs.iter().any(|run| run.ends.contains(&Some(true)));
        let is_near = threshold.admits(&best) || threshold.is_met(&best);
        let sides = [side, Interval::point(0.0), witnesses[0], witnesses[1]];
        let known = is_near.then(|| best.point()).or(runs.iter().find_map(|run| run.pair));
        let point = known.unwrap_or(centre(&sides).map(|x| x.head));
        let kind = if !exists {
            Kind::Undecided
        } else if is_connected {
            Kind::Unique
        } else {
            Kind::Exists
        };
        Ok(Report { point, sides: from_fn(|i| sides[i].hull(Interval::point(point[i]))), kind })
    };
    runs.chunk_by(touch).map(report).collect()
}
