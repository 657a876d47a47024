//! One arc of a regular cell, drawn within the tolerance and with a vertex wherever a coordinate turns back.

use std::cmp::Ordering;

use super::Tracer;
use super::chart::{Chart, Spot};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::subdivision::Subdivision;
use crate::topology::field::{Field, Jet, Vector, jets, sign};
use crate::topology::mesh::Mesh;
use crate::topology::tolerance::{Tolerance, length, sag};

/// The cuts of one arc that only seek the directions of its coordinates.
const MOST_SEEKING_CUTS: usize = 1 << 12;
const MOST_SECANT_STEPS: usize = 100;
/// A turn is taken for that of an end only within this part of its arc, and within the accuracy of a vertex.
const SAME_TURN: f64 = 1e-6;

/// A part of the curve that is a graph over the chart's axis.
#[derive(Clone)]
pub(crate) struct Arc {
    /// Spots, in ascending order on the axis.
    pub ends: [usize; 2],
    /// Holds the arc and the doubles of its ends.
    pub hull: Vector<Interval>,
    pub chart: Chart,
    pub slopes: Vector<Interval>,
    /// The direction of each coordinate, where it is known.
    pub rises: Vector<Option<Ordering>>,
}

enum Course {
    Monotone(Ordering),
    /// It has this direction up to the spot, and then the other.
    Turns(Ordering, Spot),
    Unknown,
}

impl Arc {
    /// Narrows the hull by the slopes, and gives the width on the axis.
    pub fn narrow(&mut self, [from, to]: [&Spot; 2]) -> f64 {
        let axis = self.chart.axis;
        let run = Interval::new(0.0, (to.near[axis].hi - from.near[axis].lo).next_up());
        for (v, side) in self.hull.iter_mut().enumerate() {
            let climb = self.slopes[v] * run;
            *side = side.meet((from.near[v] + climb).meet(to.near[v] + -climb));
            *side = side.hull(Interval::point(from.point[v])).hull(Interval::point(to.point[v]));
        }
        for (rise, &slope) in self.rises.iter_mut().zip(&self.slopes) {
            *rise = rise.or(sign(slope));
        }
        run.hi
    }

    /// The same, with a new chart on the hull.
    pub fn tighten(&mut self, ends: [&Spot; 2], field: &mut dyn Field, budget: &Budget) -> Result<f64> {
        if let Some(jets) = jets(field, &self.hull, None, budget)?
            && let Some(chart) = Chart::new(&jets, &self.hull, self.chart.axis)
        {
            self.slopes.iter_mut().zip(chart.slopes(&jets)).for_each(|(old, new)| *old = old.meet(new));
            self.chart = chart;
        }
        Ok(self.narrow(ends))
    }

    /// The point that lies about this part of the way between two of its points, and strictly between them.
    pub fn partway(
        &self,
        [from, to]: [&Spot; 2],
        part: f64,
        field: &mut dyn Field,
        tolerance: Tolerance,
        budget: &Budget,
    ) -> Result<Option<Spot>> {
        let inside = |((a, b), side): ((&f64, &f64), &Interval)| (a + (b - a) * part).max(side.lo).min(side.hi);
        let (guess, axis) =
            (Vector::from_iter(from.point.iter().zip(&to.point).zip(&self.hull).map(inside)), self.chart.axis);
        if guess[axis] <= from.near[axis].hi || guess[axis] >= to.near[axis].lo {
            return Ok(None);
        }
        self.chart.locate(field, guess, &self.hull, tolerance, budget)
    }
}

impl Tracer<'_> {
    fn is_close(&self, arc: &Arc, width: f64) -> bool {
        length(arc.slopes.iter().map(|&slope| sag(width, slope))) <= self.tolerance.chord()
    }

    /// A function at a spot's true point, from its gradient on the hull. More bits are taken unless the doubles show it
    /// well.
    fn value_at(&mut self, function: usize, jet: &Jet, spot: &Spot) -> Result<Interval> {
        let steps = jet.gradient.iter().zip(&spot.near).zip(&spot.point);
        let spread =
            steps.fold(Interval::point(0.0), |sum, ((&slope, &side), x)| sum + slope * (side + Interval::point(-x)));
        let value = self.field.estimate(function, &spot.point)?.0 + spread;
        if value.size() >= 4.0 * value.width() {
            return Ok(value);
        }
        Ok(self.field.precise(function, &spot.point)? + spread)
    }

    /// The direction of a coordinate is the sign of its component of the tangent, times that of the axis. If that
    /// component is monotone along the arc, it has one zero at most; and where it is `small`, that zero is within a
    /// vertex's accuracy.
    fn course(&mut self, arc: &Arc, v: usize) -> Result<Course> {
        let (first, [from, to]) = (arc.hull.len() - 1, arc.ends.map(|end| self.spots[end].0.clone()));
        let jet = self.field.enclose(first + v, &arc.hull, None)?;
        if jet.range == Interval::point(0.0) {
            return Ok(Course::Monotone(Ordering::Equal));
        }
        let change = jet.gradient.iter().zip(&arc.slopes).fold(Interval::point(0.0), |sum, (&a, &b)| sum + a * b);
        if jet.range.holds(0.0) && (change.holds(0.0) || !change.is_bounded()) {
            return Ok(Course::Unknown);
        }
        let along = self.field.estimate(first + arc.chart.axis, &from.point)?.0;
        let Some(way) = sign(along) else { return Ok(Course::Unknown) };
        let oriented = |sign: Ordering| if way.is_gt() { sign } else { sign.reverse() };
        if let Some(sign) = sign(jet.range) {
            return Ok(Course::Monotone(oriented(sign)));
        }
        let reach = |(slope, side): (&Interval, &Interval)| {
            self.tolerance.accuracy(0f64.clamp(side.lo, side.hi)) / slope.size()
        };
        let least = change.lo.abs().min(change.hi.abs());
        let small = least * arc.slopes.iter().zip(&arc.hull).map(reach).fold(f64::INFINITY, f64::min);
        let [a, b] = [self.value_at(first + v, &jet, &from)?, self.value_at(first + v, &jet, &to)?];
        let later = oriented(change.lo.total_cmp(&0.0));
        if let Some((first_sign, last_sign)) = sign(a).zip(sign(b)) {
            if first_sign == last_sign {
                return Ok(Course::Monotone(oriented(first_sign)));
            }
            // Two coordinates often turn at one point, which is then one vertex.
            let near = small.min(a.size().max(b.size()) * SAME_TURN);
            let is_shared = [(&from, a), (&to, b)].iter().any(|(end, value)| end.is_turn && value.size() <= near);
            let goal = (first + v, &jet, [near / 64.0, small]);
            if !is_shared && let Some(spot) = self.turn(arc, goal, [(from, a.lo), (to, b.lo)])? {
                return Ok(Course::Turns(later.reverse(), Spot { is_turn: true, ..spot }));
            }
        }
        Ok(match a.size().min(b.size()) <= small {
            true => Course::Monotone(if a.size() <= b.size() { later } else { later.reverse() }),
            false => Course::Unknown,
        })
    }

    /// A spot at which a function is small, between two at which it has opposite signs, by the Illinois method. The
    /// first size is the aim, and the second will do once rounding stops it.
    fn turn(
        &mut self,
        arc: &Arc,
        (function, jet, [aim, small]): (usize, &Jet, [f64; 2]),
        mut ends: [(Spot, f64); 2],
    ) -> Result<Option<Spot>> {
        let (mut last, mut found) = (None, None);
        for _ in 0..MOST_SECANT_STEPS {
            let part = ends[0].1 / (ends[0].1 - ends[1].1);
            let Some(mut spot) =
                arc.partway([&ends[0].0, &ends[1].0], part, self.field, self.tolerance, self.budget)?
            else {
                break;
            };
            // A vertex may be wider than this question allows.
            let values = (0..spot.point.len() - 1).map(|i| self.field.precise(i, &spot.point));
            spot.narrow(&arc.chart.step(&spot.point, &values.collect::<Result<Vector<_>>>()?), &arc.hull);
            let value = self.value_at(function, jet, &spot)?;
            found = (value.size() <= small).then(|| spot.clone()).or(found);
            if value.size() <= aim || value.holds(0.0) {
                break;
            }
            let side = usize::from((value.lo < 0.0) == (ends[1].1 < 0.0));
            ends[side] = (spot, value.lo.midpoint(value.hi));
            if last.replace(side) == Some(side) {
                ends[1 - side].1 /= 2.0;
            }
        }
        Ok(found)
    }

    /// False if something is left unproven, and that is not tolerated.
    pub(super) fn draw(&mut self, whole: Arc) -> Result<bool> {
        let (mut arcs, mut seeking) = (Subdivision::depth_first([whole], self.budget), 0);
        while let Some(mut arc) = arcs.next()? {
            self.budget.spend(300)?;
            let ends = arc.ends.map(|end| &self.spots[end].0);
            let mut width = arc.narrow(ends);
            if !self.is_close(&arc, width) || arc.rises.contains(&None) {
                width = arc.tighten(ends, self.field, self.budget)?;
            }
            let mut turn = None;
            for v in 0..arc.hull.len() {
                if arc.rises[v].is_some() || turn.is_some() {
                    continue;
                }
                let is_level = width * arc.slopes[v].size() <= self.tolerance.accuracy(arc.hull[v].lo) / 16.0;
                match self.course(&arc, v)? {
                    Course::Monotone(rise) => arc.rises[v] = Some(rise),
                    Course::Turns(rise, spot) => turn = Some((v, rise, spot)),
                    Course::Unknown if is_level && !self.is_tolerant => return Ok(false),
                    Course::Unknown if is_level => arc.rises[v] = Some(Ordering::Equal),
                    Course::Unknown => {}
                }
                if arc.rises[v] == Some(Ordering::Equal) && !is_level {
                    arc.slopes[v] = Interval::point(0.0);
                }
            }
            let (is_close, is_known) = (self.is_close(&arc, width), !arc.rises.contains(&None));
            let middle = match &turn {
                Some((.., spot)) => Some(spot.clone()),
                None if is_close && (is_known || seeking >= MOST_SEEKING_CUTS) => None,
                None => {
                    seeking += usize::from(is_close);
                    arc.partway(arc.ends.map(|end| &self.spots[end].0), 0.5, self.field, self.tolerance, self.budget)?
                }
            };
            if let Some(spot) = middle {
                let (middle, mut upper) = (self.add_spot(spot)?, arc.clone());
                (arc.ends[1], upper.ends[0]) = (middle, middle);
                if let Some((v, rise, _)) = turn {
                    (arc.rises[v], upper.rises[v]) = (Some(rise), Some(rise.reverse()));
                }
                arcs.split([arc, upper]);
                continue;
            }
            let ends = [self.vertex(arc.ends[0])?, self.vertex(arc.ends[1])?];
            if !(is_close && is_known) {
                if !self.is_tolerant {
                    return Ok(false);
                }
                ends.iter().for_each(|&end| self.graph.flags[end] |= Mesh::UNPROVEN);
            }
            let rise = arc.rises.iter().map(|rise| rise.unwrap_or(Ordering::Equal)).collect();
            self.graph.edge(ends, rise, self.budget)?;
        }
        Ok(true)
    }
}
