//! The squared distance at one pair of parameters, and Newton's descent to where it is least. The descent proves
//! nothing: only the values at its end are used.

use std::array::from_fn;

use super::level::Level;
use super::net::{Jet, Net, dot};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::double_double::DoubleDouble;
use crate::number::interval::Interval;
use crate::number::power_of_two;

/// Two parameters of the first shape, and two of the second.
pub(super) type Sides = [Interval; 4];
pub(super) type Place = [DoubleDouble; 4];

const MOST_STEPS: usize = 24;
const MOST_RETREATS: usize = 6;
/// A step below this part of a cell is not taken.
const SETTLED: f64 = power_of_two(-84);

pub(super) fn joined([a, b]: [[Interval; 2]; 2]) -> Sides {
    [a[0], a[1], b[0], b[1]]
}

pub(super) fn place(x: [f64; 4]) -> Place {
    x.map(|head| DoubleDouble { head, tail: 0.0 })
}

pub(super) fn centre(sides: &Sides) -> Place {
    place(sides.map(|side| side.lo.midpoint(side.hi)))
}

pub(super) fn is_at(x: DoubleDouble, end: f64) -> bool {
    x.head == end && x.tail == 0.0
}

/// What is not a number goes to the lower end.
pub(super) fn clamp(x: DoubleDouble, side: Interval) -> DoubleDouble {
    let is_above = (x.head, x.tail) > (side.hi, 0.0);
    let is_inside = !is_above && (x.head, x.tail) >= (side.lo, 0.0) && x.tail.is_finite();
    if is_inside { x } else { DoubleDouble { head: if is_above { side.hi } else { side.lo }, tail: 0.0 } }
}

#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub at: Place,
    pub value: Ball,
    /// Half of the gradient, and roughly half of the Hessian.
    pub gradient: [Ball; 4],
    pub hessian: [[f64; 4]; 4],
    /// The squared length of each tangent.
    speeds: [f64; 4],
}

impl Sample {
    fn new(at: Place, jets: &[Jet; 2], moves: [bool; 4]) -> Self {
        let gap: [Ball; 3] = from_fn(|c| jets[0].point[c] - jets[1].point[c]);
        let signed = |i: usize, x: [Ball; 3]| if i < 2 { x } else { x.map(|x| -x) };
        let tangents: [[Ball; 3]; 4] = from_fn(|i| signed(i, jets[i / 2].first[i % 2]));
        let (gradient, hessian, speeds) = Default::default();
        let mut sample = Self { at, value: dot(&gap, &gap), gradient, hessian, speeds };
        for i in (0..4).filter(|&i| moves[i]) {
            sample.gradient[i] = dot(&gap, &tangents[i]);
            for j in (0..=i).filter(|&j| moves[j]) {
                let mut entry = dot(&tangents[i], &tangents[j]);
                sample.speeds[i] = entry.mid.head;
                if i / 2 == j / 2 {
                    entry = entry + dot(&gap, &signed(i, jets[i / 2].second[i % 2 + j % 2]));
                }
                (sample.hessian[i][j], sample.hessian[j][i]) = (entry.mid.head, entry.mid.head);
            }
        }
        sample
    }

    pub fn upper(&self) -> Level {
        Level::above(self.value)
    }

    pub fn point(&self) -> [f64; 4] {
        self.at.map(|x| x.head + 0.0)
    }

    /// Solves with the free rows of the Hessian, whose diagonal is raised until they are positive definite.
    pub fn solve(&self, free: [bool; 4], right: [f64; 4]) -> [f64; 4] {
        let attempt = |damping: f64| {
            let mut x: [f64; 4] = from_fn(|i| if free[i] { right[i] } else { 0.0 });
            let mut rows: [[f64; 4]; 4] =
                from_fn(|i| from_fn(|j| if free[i] && free[j] { self.hessian[i][j] } else { f64::from(i == j) }));
            (0..4).filter(|&i| free[i]).for_each(|i| rows[i][i] += damping * self.speeds[i].max(rows[i][i].abs()));
            for k in 0..4 {
                let pivot = Some(rows[k]).filter(|row| row[k] > 0.0)?;
                for i in k + 1..4 {
                    let factor = rows[i][k] / pivot[k];
                    (rows[i], x[i]) = (from_fn(|j| rows[i][j] - factor * pivot[j]), x[i] - factor * x[k]);
                }
            }
            (0..4).rev().for_each(|k| x[k] = (x[k] - (k + 1..4).map(|j| rows[k][j] * x[j]).sum::<f64>()) / rows[k][k]);
            Some(x).filter(|x| x.iter().all(|x| x.is_finite()))
        };
        [0.0, 1e-12, 1e-8, 1e-4, 1e-2, 0.25, 2.0, 64.0].into_iter().find_map(attempt).unwrap_or_default()
    }

    /// Newton's step, with those parameters held that it would take out of the box.
    fn step(&self, sides: &Sides) -> [f64; 4] {
        let downhill = self.gradient.map(|g| -g.mid.head);
        let leaves = |i: usize, step: f64| is_at(self.at[i], if step < 0.0 { sides[i].lo } else { sides[i].hi });
        let mut free: [bool; 4] = from_fn(|i| self.speeds[i] > 0.0 && !leaves(i, downhill[i]));
        loop {
            let step = self.solve(free, downhill);
            let Some(held) = (0..4).find(|&i| free[i] && step[i] != 0.0 && leaves(i, step[i])) else { return step };
            free[held] = false;
        }
    }
}

/// A pair in the box that is no farther apart than the start, but for rounding.
pub(super) fn descend(nets: [&Net; 2], sides: &Sides, start: Place, budget: &Budget) -> Result<Sample> {
    let (moves, mut known) = (from_fn(|i| nets[i / 2].counts[i % 2] > 1), [None::<([(f64, f64); 2], Jet)>; 2]);
    let mut sample_at = |at: Place| {
        let mut jets = [Jet::default(); 2];
        for (side, net) in nets.into_iter().enumerate() {
            let own = [at[2 * side], at[2 * side + 1]];
            let key = own.map(|x| (x.head, x.tail));
            jets[side] = match known[side] {
                Some((before, jet)) if before == key => jet,
                _ => budget.spend(1000 + net.cost()).map(|()| known[side].insert((key, net.jet(own))).1)?,
            };
        }
        Ok(Sample::new(at, &jets, moves))
    };
    let mut sample = sample_at(from_fn(|i| clamp(start[i], sides[i])))?;
    'steps: for _ in 0..MOST_STEPS {
        let (at, step) = (sample.at, sample.step(sides));
        if (0..4).all(|i| step[i].abs() <= SETTLED * nets[i / 2].sides[i % 2].width()) {
            break;
        }
        // A little beyond the first face, so that the clamp puts it on that.
        let room =
            |i: usize| ((if step[i] < 0.0 { sides[i].lo } else { sides[i].hi } - at[i].head) - at[i].tail) / step[i];
        let mut length = (0..4).filter(|&i| step[i] != 0.0).map(|i| room(i) * 1.000001).fold(1.0, f64::min);
        for _ in 0..MOST_RETREATS {
            let next = sample_at(from_fn(|i| clamp(at[i] + DoubleDouble::sum(length * step[i], 0.0), sides[i])))?;
            let gain = sample.value - next.value;
            if gain.mid.head >= -gain.radius {
                let is_noise =
                    (0..4).all(|i| step[i] == 0.0 || next.gradient[i].mid.head.abs() <= next.gradient[i].radius);
                sample = next;
                if is_noise && length == 1.0 {
                    break 'steps;
                }
                continue 'steps;
            }
            length /= 4.0;
        }
        break;
    }
    Ok(sample)
}
