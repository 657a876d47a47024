//! Cuts a curve into intervals on which it is out of a distance from another shape, within it, or strictly approaching
//! or leaving. Each interval carries the pieces of the other shape that may hold a nearest point within the distance.

use std::array::from_fn;

use super::part::{box_gap, box_reach, extent};
use super::probe::{Probe, Target, Threshold};
use super::sample::{centre, joined};
use super::shape::{Piece, Shape, cut};
use super::stretch::{Run, Trend};
use super::track::{Rough, Track};
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::subdivision::Subdivision;

/// The work after which what is left stays undecided, and more for each cell that has been looked into.
const PATIENCE: f64 = 1e9;
const PER_CELL: f64 = 1e7;
/// Nodes of the hierarchy are opened while there are fewer pieces than this.
const FEW: usize = 12;
/// Boxes are cut up to so many pieces: where the curve is within the distance, and where it seems to be beyond it.
const MOST: [usize; 2] = [96, 512];
/// No interval is cut below this part of its cell.
const FINEST: f64 = power_of_two(-64);

struct Task {
    own: Piece,
    near: Vec<Piece>,
    /// Whether boxes far below the distance in size are worth having.
    is_fine: bool,
    seems_beyond: bool,
}

enum Verdict {
    Done(Option<Run>),
    /// With a good place for it.
    Cut(Option<f64>),
}

struct Sweep<'s, 'a> {
    shapes: &'s [Shape<'a>; 2],
    threshold: Threshold,
}

/// Runs that cover every point of the first shape, a curve, that is within the distance of the second.
pub(super) fn runs(shapes: &[Shape; 2], threshold: Threshold, effort: f64) -> Result<Vec<Run>> {
    let ([curve, other], sweep, budget) = (shapes, Sweep { shapes, threshold }, shapes[0].budget);
    let first = Task { own: curve.root(), near: vec![other.root()], is_fine: false, seems_beyond: false };
    let mut tasks = Subdivision::breadth_first([(first, budget.charge(0)?)], budget);
    let (mut runs, start) = (Vec::new(), budget.spent());
    // A cell with more control points than a bicubic patch takes longer at every step.
    let points = shapes.iter().map(|shape| (shape.degrees[0] + 1) * (shape.degrees[1] + 1)).sum::<usize>();
    let effort = effort * (points as f64 / 20.0).clamp(1.0, 8.0);
    while let Some((mut task, _memory)) = tasks.next()? {
        let (own, cells) = (task.own, curve.opened() + other.opened());
        let has_patience = ((budget.spent() - start) as f64) < effort * (PATIENCE + PER_CELL * cells as f64);
        let verdict = if has_patience { sweep.judge(&mut task)? } else { Verdict::Done(Some(undecided(&task))) };
        let children = match verdict {
            Verdict::Cut(_) if own.node.is_some() => Ok(curve.open(&own)),
            Verdict::Cut(at) => {
                let is_wide = own.sides[0].width() > FINEST * curve.sides(own.spans)[0].width();
                let at = at.or(cut(own.sides[0])).filter(|_| is_wide);
                at.map(|at| own.halves(0, at).map(Some)).ok_or_else(|| Some(undecided(&task)))
            }
            Verdict::Done(run) => Err(run),
        };
        let child =
            |own| Ok((Task { own, near: task.near.clone(), ..task }, budget.charge(size_of_val(&task.near[..]))?));
        tasks.split(children.iter().flatten().flatten().copied().map(child).collect::<Result<Vec<_>>>()?);
        if let Err(Some(run)) = children {
            budget.keep(2 * size_of::<Run>()).map(|()| runs.push(run))?;
        }
    }
    Ok(runs)
}

fn hull(boxes: impl IntoIterator<Item = [Interval; 2]>) -> [Interval; 2] {
    boxes.into_iter().fold([Interval::EMPTY; 2], |all, own| from_fn(|v| all[v].hull(own[v])))
}

fn undecided(task: &Task) -> Run {
    let witnesses = hull(task.near.iter().map(|piece| piece.sides));
    Run { side: task.own.sides[0], trend: Trend::Unknown, ends: [None; 2], witnesses, pair: None }
}

impl Sweep<'_, '_> {
    /// Takes the task's pieces apart down to its own size, and drops those that are beyond the distance, or beyond
    /// another piece. Gives a run if one point of a piece is within the distance of all of the task's.
    fn narrow(&self, task: &mut Task) -> Result<Option<Run>> {
        let ([curve, other], distance) = (self.shapes, self.threshold.distance);
        let (own_hull, own) =
            (curve.hull(&task.own)?, task.own.node.is_none().then(|| curve.part(&task.own)).transpose()?);
        let (size, mut limit) = (extent(&own_hull), distance.hi);
        let (mut pieces, mut kept) =
            (Subdivision::breadth_first(std::mem::take(&mut task.near), curve.budget), Vec::new());
        while let Some(piece) = pieces.next()? {
            curve.budget.spend(600)?;
            let (its_hull, part) = (other.hull(&piece)?, piece.node.is_none().then(|| other.part(&piece)).transpose()?);
            let (gap, reach) = match own.as_ref().zip(part.as_ref()) {
                Some((own, part)) => (own.gap(part), own.reach(part)),
                None => (box_gap(&own_hull, &its_hull), box_reach(&own_hull, &its_hull)),
            };
            if reach <= distance.lo {
                let (side, corner) = (task.own.sides[0], piece.sides.map(|side| side.lo));
                return Ok(Some(Run::within(side, corner.map(Interval::point), [side.lo, 0.0, corner[0], corner[1]])));
            }
            limit = limit.min(reach);
            let (count, its_size) = (pieces.waiting() + kept.len(), extent(&its_hull));
            if gap > limit {
                continue;
            } else if let Some(part) = part {
                let is_large = its_size > 1.5 * size && (task.is_fine && size > 0.0 || its_size > distance.hi);
                let axis = part.longer_axis();
                match cut(piece.sides[axis])
                    .filter(|_| is_large && count < MOST[usize::from(task.seems_beyond)] && its_size > FINEST)
                {
                    Some(at) => pieces.split(piece.halves(axis, at)),
                    None => kept.push((gap, piece)),
                }
            } else if (its_size > size || own.is_some() && count < FEW) && (own.is_some() || !other.is_leaf(&piece)) {
                pieces.split(other.open(&piece).into_iter().flatten());
            } else {
                kept.push((gap, piece));
            }
        }
        task.near = kept.into_iter().filter(|&(gap, _)| gap <= limit).map(|(_, piece)| piece).collect();
        Ok(None)
    }

    /// One box for the pieces of a cell that touch, with room for feet that are beyond the distance.
    fn targets(&self, probe: &Probe, task: &Task) -> Result<Vec<Target>> {
        let mut boxes: Vec<Piece> = Vec::new();
        for mut piece in task.near.iter().copied() {
            self.shapes[0].budget.spend(10 * boxes.len())?;
            let touches = |a: &Piece, b: &Piece| a.spans == b.spans && (0..2).all(|v| a.sides[v].meets(b.sides[v]));
            while let Some(k) = boxes.iter().position(|other| touches(other, &piece)) {
                piece.sides = hull([piece.sides, boxes.swap_remove(k).sides]);
            }
            boxes.push(piece);
        }
        let target = |mut piece: Piece| {
            let (cell, side) = (self.shapes[1].sides(piece.spans), task.own.sides[0]);
            let wider = |x: Interval| Interval::new(x.lo - x.radius() / 4.0, x.hi + x.radius() / 4.0);
            piece.sides = from_fn(|v| wider(piece.sides[v]).meet(cell[v]));
            let start = centre(&joined([task.own.sides, piece.sides]));
            Ok(Target {
                piece,
                feet: [probe.foot(side.lo, &piece, start)?, probe.foot(side.hi, &piece, start)?],
                rough: None,
            })
        };
        boxes.into_iter().map(target).collect()
    }

    fn judge(&self, task: &mut Task) -> Result<Verdict> {
        let ([curve, other], threshold, side) = (self.shapes, self.threshold, task.own.sides[0]);
        let whole = self.narrow(task)?;
        if whole.is_some() || task.near.is_empty() {
            return Ok(Verdict::Done(whole));
        }
        let is_point = task.own.node.is_none() && cut(side).is_none();
        while is_point && let Some(k) = task.near.iter().position(|piece| piece.node.is_some()) {
            curve.budget.spend(100 + task.near.len())?;
            let node = task.near.swap_remove(k);
            task.near.extend(other.open(&node).into_iter().flatten());
        }
        if task.own.node.is_some() || task.near.iter().any(|piece| piece.node.is_some()) {
            return Ok(Verdict::Cut(None));
        }
        let probe = Probe { shapes: self.shapes, threshold, spans: task.own.spans, net: curve.cell(task.own.spans)? };
        let (mut targets, own) = (self.targets(&probe, task)?, curve.part(&task.own)?);
        if own.cloud.len() == 1 {
            let is_within = probe.is_within_any(side.lo, &targets)?;
            let run = Run {
                trend: is_within.map_or(Trend::Unknown, |_| Trend::Within),
                ends: [is_within; 2],
                ..undecided(task)
            };
            return Ok(Verdict::Done(Some(run).filter(|_| is_within != Some(false))));
        }
        for target in targets.iter().filter(|target| target.feet.iter().all(|foot| threshold.admits(foot))) {
            let track = Track::new([&own, &*other.part(&target.piece)?], &target.feet, curve.budget)?;
            if track.upper() <= threshold.square.interval().lo {
                return Ok(Verdict::Done(Some(Run::within(side, track.sides(), target.feet[0].point()))));
            }
        }
        let is_level = |target: &&Target| {
            let is_flat = |k: usize| threshold.is_negligible(target.feet[k].gradient[0].mid.head * side.width());
            target.feet.iter().all(|foot| threshold.is_met(foot)) && is_flat(0) && is_flat(1)
        };
        if let Some(target) = targets.iter().find(is_level) {
            // The distance from a segment to a convex set is convex.
            let is_straight = curve.is_convex(&task.own)? && other.is_convex(&target.piece)?;
            if is_straight && [probe.is_within(side.lo, target)?, probe.is_within(side.hi, target)?] == [Some(true); 2]
            {
                return Ok(Verdict::Done(Some(Run::within(side, target.piece.sides, target.feet[0].point()))));
            } else if side.width() < curve.sides(task.own.spans)[0].width() / 16.0 {
                return Ok(Verdict::Done(Some(undecided(task))));
            }
        }
        let trend = if targets.iter().all(|target| self.is_hopeful(target, side)) {
            self.trend(task, &mut targets)?
        } else {
            None
        };
        match trend {
            Some(_) if targets.is_empty() => Ok(Verdict::Done(None)),
            Some(is_rising) => self.monotone(&probe, side, is_rising, &targets).map(Verdict::Done),
            None => {
                task.is_fine |= targets.iter().any(|target| target.rough.is_some_and(|rough| rough.lambda.is_none()));
                task.seems_beyond = !targets.iter().flat_map(|target| &target.feet).any(|foot| threshold.admits(foot));
                self.hint(&probe, task, &targets).map(Verdict::Cut)
            }
        }
    }

    /// Whether the feet suggest that the distance is monotone, or stays beyond the threshold.
    fn is_hopeful(&self, target: &Target, side: Interval) -> bool {
        let [a, b] = target.feet.map(|foot| foot.value.mid.head.abs().sqrt());
        let [p, q] = [(0, a), (1, b)].map(|(k, own)| target.feet[k].gradient[0].mid.head / own * side.width());
        let dip = if p < 0.0 && q > 0.0 { a + p * (b - q - a) / (p - q) } else { a };
        p * q > 0.0 || a.min(b).min(dip) > self.threshold.distance.lo
    }

    /// Drops the targets that are beyond the distance. If the distance to all others rises, or to all falls, says
    /// which.
    fn trend(&self, task: &Task, targets: &mut Vec<Target>) -> Result<Option<bool>> {
        let ([curve, other], mut trend) = (self.shapes, None);
        let own = curve.part(&task.own)?;
        for k in (0..targets.len()).rev() {
            let (target, part) = (targets[k], other.part(&targets[k].piece)?);
            let rough = *targets[k].rough.insert(Rough::new(&own, &part, curve.budget)?);
            let is_beyond = !target.feet.iter().any(|foot| self.threshold.admits(foot));
            let mut slope = rough.slope;
            if rough.lambda.is_some()
                && (is_beyond || slope.holds(0.0))
                && let Some(bounds) = Track::new([&own, &part], &target.feet, curve.budget)?.bounds(&rough)?
            {
                if bounds.lower > self.threshold.square.interval().hi {
                    targets.remove(k);
                    continue;
                }
                slope = slope.meet(bounds.slope);
            }
            if slope.holds(0.0) || *trend.get_or_insert(slope.lo > 0.0) != (slope.lo > 0.0) {
                return Ok(None);
            }
        }
        Ok(trend.or(Some(true)))
    }

    /// The part of an interval that is within the distance starts at its nearer end.
    fn monotone(&self, probe: &Probe, side: Interval, is_rising: bool, targets: &[Target]) -> Result<Option<Run>> {
        let ([near, far], mut starts) = (if is_rising { [side.lo, side.hi] } else { [side.hi, side.lo] }, None);
        let mut reaching = Vec::new();
        for target in targets {
            let is_within = probe.is_within(near, target)?;
            reaching.extend((is_within != Some(false)).then_some(*target));
            if is_within == Some(true) {
                starts = Some(probe.foot_on(near, target)?.point());
            }
        }
        if reaching.is_empty() {
            return Ok(None);
        }
        let (mut end, mut is_end_within) = (far, probe.is_within_any(far, &reaching)?);
        if is_end_within != Some(true)
            && let Some(beyond) = probe.first_beyond([near, far], &reaching)?
        {
            (end, is_end_within) = (beyond, Some(false));
        }
        let side = Interval::new(near.min(end), near.max(end));
        let (own, mut witnesses) = (self.shapes[0].part(&probe.piece(side))?, [Interval::EMPTY; 2]);
        for target in &reaching {
            let (feet, part) = (
                [probe.foot_on(side.lo, target)?, probe.foot_on(side.hi, target)?],
                self.shapes[1].part(&target.piece)?,
            );
            let track = Track::new([&own, &part], &feet, self.shapes[0].budget)?;
            let bounds = track.bounds(&target.rough.expect("the trend came from it"))?;
            witnesses = hull([witnesses, bounds.map_or(target.piece.sides, |bounds| bounds.feet)]);
        }
        let mut ends = [(starts.is_some() || is_end_within == Some(true)).then_some(true), is_end_within];
        ends.rotate_left(usize::from(!is_rising));
        let trend = if is_rising { Trend::Rising } else { Trend::Falling };
        Ok(Some(Run { side, trend, ends, witnesses, pair: starts }))
    }

    /// Where a foot that runs beside the curve passes into another cell.
    fn hint(&self, probe: &Probe, task: &Task, targets: &[Target]) -> Result<Option<f64>> {
        let close = self.threshold.distance.hi.max(extent(&self.shapes[0].hull(&task.own)?) / 64.0);
        for target in targets.iter().filter(|target| target.feet.iter().any(|foot| foot.upper().root_below() <= close))
        {
            if let Some(s) = probe.kink(target, task.own.sides[0])? {
                return Ok(Some(s));
            }
        }
        Ok(None)
    }
}
