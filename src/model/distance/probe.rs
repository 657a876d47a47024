//! Whether single points of a curve are within a distance of some boxes of the other shape, and where that changes.

use std::array::from_fn;
use std::rc::Rc;

use super::exact::{Along, Cells};
use super::find::on_line;
use super::level::Level;
use super::net::Net;
use super::sample::{Place, Sample, descend, is_at, joined};
use super::shape::{Piece, Shape, cut};
use super::track::{Rough, rates};
use crate::error::Result;
use crate::model::descent::Spans;
use crate::number::ball::Ball;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::number::rational::Rational;
use crate::subdivision::Subdivision;
use crate::univariate::algebraic::Algebraic;

const MOST_BOXES: usize = 200;
const MOST_STEPS: usize = 60;
const EXACT_WORK: usize = 20_000_000;
/// A squared distance within this part of the threshold is as good as on it.
const ON_THRESHOLD: f64 = power_of_two(-46);

/// The distance that counts as a contact.
#[derive(Clone, Copy)]
pub(super) struct Threshold {
    /// In the caller's units, and in those of the nets.
    pub given: f64,
    pub distance: Interval,
    pub square: Ball,
}

impl Threshold {
    pub fn admits(&self, sample: &Sample) -> bool {
        sample.upper() <= Level::below(self.square)
    }

    pub fn is_met(&self, sample: &Sample) -> bool {
        self.is_negligible((sample.value - self.square).mid.head)
    }

    pub fn is_negligible(&self, change: f64) -> bool {
        change.abs() <= ON_THRESHOLD * self.square.mid.head
    }
}

/// A box in one cell of the other shape, with the feet on it of the two ends of a part of the curve.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub piece: Piece,
    pub feet: [Sample; 2],
    /// For that part of the curve.
    pub rough: Option<Rough>,
}

/// One cell of the curve.
pub(super) struct Probe<'s, 'a> {
    pub shapes: &'s [Shape<'a>; 2],
    pub threshold: Threshold,
    pub spans: Spans,
    pub net: Rc<Net>,
}

impl Probe<'_, '_> {
    pub fn piece(&self, side: Interval) -> Piece {
        Piece { node: None, spans: self.spans, sides: [side, Interval::point(0.0)] }
    }

    pub fn foot(&self, s: f64, piece: &Piece, start: Place) -> Result<Sample> {
        let sides = joined([self.piece(Interval::point(s)).sides, piece.sides]);
        descend([&self.net, &*self.shapes[1].cell(piece.spans)?], &sides, start, self.shapes[0].budget)
    }

    /// From a start between the target's feet.
    pub fn foot_on(&self, s: f64, target: &Target) -> Result<Sample> {
        let [from, to] = target.feet.map(|foot| foot.point());
        if let Some(foot) = target.feet.iter().find(|foot| is_at(foot.at[0], s)) {
            return Ok(*foot);
        }
        let part = (s - from[0]) / (to[0] - from[0]);
        self.foot(s, &target.piece, super::sample::place(from_fn(|i| from[i] + part * (to[i] - from[i]))))
    }

    fn nearest(&self, s: f64, targets: &[Target]) -> Result<Sample> {
        let feet = targets.iter().map(|target| self.foot_on(s, target)).collect::<Result<Vec<_>>>()?;
        Ok(feet.into_iter().min_by(|a, b| a.upper().order(b.upper())).expect("a target"))
    }

    /// Whether the point at `s` is within the distance of the target, if that can be told.
    pub fn is_within(&self, s: f64, target: &Target) -> Result<Option<bool>> {
        let ([curve, other], threshold) = (self.shapes, self.threshold);
        let (own, first) = (self.piece(Interval::point(s)), self.foot_on(s, target)?);
        let mut pieces = Subdivision::depth_first([(target.piece, first, target.rough)], curve.budget);
        for _ in 0..MOST_BOXES {
            let Some((piece, foot, rough)) = pieces.next()? else { return Ok(Some(false)) };
            if threshold.admits(&foot) {
                return Ok(Some(true));
            }
            let rough = match rough.filter(|rough| rough.lambda.is_some()) {
                Some(rough) => rough,
                None => Rough::new(&*curve.part(&own)?, &*other.part(&piece)?, curve.budget)?,
            };
            if Level::below(foot.value - rough.drop_at(&foot, piece.sides).into()) > Level::above(threshold.square) {
                continue;
            }
            let axis = other.part(&piece)?.longer_axis();
            let Some(at) = cut(piece.sides[axis]).filter(|_| !threshold.is_met(&foot)) else { break };
            for half in piece.halves(axis, at) {
                if curve.part(&own)?.gap(&*other.part(&half)?) <= threshold.distance.hi {
                    pieces.split([(half, self.foot(s, &half, foot.at)?, None)]);
                }
            }
        }
        Ok(curve.budget.attempt(EXACT_WORK, || self.is_exactly_within(&[own, target.piece], &first))?.flatten())
    }

    /// A curve is decided. Of a surface, the simplest parameters near the foot are tried.
    fn is_exactly_within(&self, pieces: &[Piece; 2], foot: &Sample) -> Result<Option<bool>> {
        let (budget, given) = (self.shapes[0].budget, Dyadic::from(self.threshold.given));
        let (mut square, sides) =
            (Algebraic::Exact(given.mul(&given, budget)?), joined(pieces.map(|piece| piece.sides)));
        if sides.iter().filter(|side| side.lo < side.hi).count() <= 1 {
            for mut find in on_line(self.shapes, pieces, Level::ZERO)? {
                if find.value().expect("it is exact").compare(&mut square, budget)?.is_le() {
                    return Ok(Some(true));
                }
            }
            return Ok(Some(false));
        }
        let mut along = Along::default();
        for (i, x) in foot.point().into_iter().enumerate() {
            along[i] = Some(Rational::simplest_in(Interval::new(x.next_down(), x.next_up()).meet(sides[i]), budget)?);
        }
        let gap = Cells::new(self.shapes, pieces.map(|piece| piece.spans))?.gap(&along)?;
        Ok(gap.value(&mut Algebraic::Exact(given), budget)?.compare(&mut square, budget)?.is_le().then_some(true))
    }

    pub fn is_within_any(&self, s: f64, targets: &[Target]) -> Result<Option<bool>> {
        let mut answer = Some(false);
        for target in targets {
            match self.is_within(s, target)? {
                Some(true) => return Ok(Some(true)),
                own => answer = answer.and(own),
            }
        }
        Ok(answer)
    }

    /// Roughly where the distance passes the threshold, on the way from a point that is nearer to one that is farther;
    /// and a step that is too small to matter there.
    fn passing(&self, [mut near, mut far]: [f64; 2], targets: &[Target]) -> Result<(f64, f64)> {
        let (mut s, width, level) = (far, (far - near).abs(), self.threshold.square);
        let grain = |s: f64| (f64::EPSILON * s.abs().max(width)).max(f64::MIN_POSITIVE);
        for _ in 0..MOST_STEPS {
            let foot = self.nearest(s, targets)?;
            let (excess, distance) = ((foot.value - level).mid.head, foot.value.mid.head.abs().sqrt());
            *(if excess > 0.0 { &mut far } else { &mut near }) = s;
            let step = -excess / (distance + level.mid.head.sqrt()) * distance / foot.gradient[0].mid.head;
            if step.abs() <= grain(s) || (far - near).abs() <= grain(s) {
                break;
            }
            s = Some(s + step).filter(|&s| near.min(far) < s && s < near.max(far)).unwrap_or(near.midpoint(far));
        }
        Ok((s, grain(s)))
    }

    /// Where the distance rises from `near` to `far`: a point soon after it has passed the threshold, if one is proven.
    pub fn first_beyond(&self, [near, far]: [f64; 2], targets: &[Target]) -> Result<Option<f64>> {
        let (mut inner, grain) = self.passing([near, far], targets)?;
        let (mut outer, mut step, mut is_proven) = (far, 2.0 * grain, false);
        // The guess falls short if a foot was only a local one.
        for _ in 0..2 * MOST_STEPS {
            let room = (outer - inner).abs();
            if room <= 2.0 * grain || is_proven && room <= 4.0 * grain {
                break;
            }
            let s = inner + step.min(room / 2.0).copysign(far - near);
            match self.is_within_any(s, targets)? {
                Some(false) => (outer, is_proven) = (s, true),
                None if is_proven => break,
                // What cannot be told is slow to ask, so it is left in long steps.
                within => (inner, step) = (s, step * if within.is_some() { 16.0 } else { 4096.0 }),
            }
        }
        Ok(is_proven.then_some(outer))
    }

    /// Roughly where a foot reaches the edge of its cell, if only one of the target's feet is on that.
    pub fn kink(&self, target: &Target, side: Interval) -> Result<Option<f64>> {
        let cell = self.shapes[1].sides(target.piece.spans);
        let free = cell.map(|side| side.lo < side.hi);
        for (v, end) in (0..2).flat_map(|v| [(v, cell[v].lo), (v, cell[v].hi)]) {
            let is_on = target.feet.map(|foot| is_at(foot.at[2 + v], end));
            if is_on[0] == is_on[1] {
                continue;
            }
            let (mut foot, margin) = (target.feet[usize::from(is_on[0])], side.width() * power_of_two(-24));
            for _ in 0..8 {
                let beyond = foot.solve([false, false, free[0], free[1]], foot.gradient.map(|g| -g.mid.head))[2 + v];
                let step = ((end - foot.at[2 + v].head) - beyond) / rates(&foot, free)[v];
                let s = foot.at[0].head + step;
                if !(side.lo..=side.hi).contains(&s) {
                    break;
                } else if step.abs() <= margin {
                    if side.lo + margin < s && s < side.hi - margin {
                        return Ok(Some(s));
                    }
                    break;
                }
                foot = self.foot(s, &target.piece, foot.at)?;
            }
        }
        Ok(None)
    }
}
