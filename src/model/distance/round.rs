//! Lower bounds for shapes that are nearest all along a valley, where subdivision would take millions of boxes.
//!
//! Two points are at least as far apart as their distances from a centre are, or as their radii and heights about an
//! axis. Any centre or axis gives a true bound, so they are guessed from the curvatures at the best pair. That makes
//! the bound sharp for concentric circles and spheres, parallel cylinders, and whatever rests along a plane.

use std::array::from_fn;
use std::collections::btree_map::{BTreeMap, Entry};

use super::level::Level;
use super::net::{self, Jet, Net};
use super::product::Scaled;
use super::sample::Sample;
use super::shape::{Piece, Shape, cut};
use crate::budget::Budget;
use crate::error::Result;
use crate::model::descent::Spans;
use crate::model::net::{Vector, dot, minus, norm};
use crate::number::ball::Ball;
use crate::number::cross;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::subdivision::Subdivision;

const MOST_CUTS: usize = 100;
/// A range is refined to within this of its value at the best pair.
const SLACK: f64 = power_of_two(-49);

/// A height along an axis or a distance from it; with no axis, from the centre. Its sign makes it greater on the first
/// shape.
#[derive(Clone, Copy)]
struct Measure {
    centre: Vector,
    axis: Vector,
    is_height: bool,
    sign: f64,
    /// Roughly, at the best pair.
    values: [f64; 2],
}

#[derive(Default)]
pub(super) struct Rounds {
    /// The measures of one frame change along orthogonal directions.
    frames: Vec<Vec<Measure>>,
    /// By frame, measure, shape and cell.
    known: BTreeMap<([usize; 3], Spans), f64>,
}

impl Measure {
    fn new(centre: Vector, axis: Vector, is_height: bool, points: [Vector; 2]) -> Self {
        let values = points.map(|point| {
            let offset = minus(point, centre);
            let height = dot(offset, axis);
            let across: Vector = from_fn(|c| offset[c] - height * axis[c]);
            if is_height { height } else { dot(across, across).sqrt() }
        });
        let sign = (values[0] - values[1]).signum();
        Self { centre, axis, is_height, sign, values: values.map(|x| sign * x) }
    }

    /// A lower bound on the measure times a sign over a cell, refined until it nears the goal or cannot.
    fn least(&self, cell: &Net, sign: f64, goal: f64, budget: &Budget) -> Result<f64> {
        budget.spend(200 * cell.points.len().pow(2))?;
        let (p, axis) = (Scaled::channels(&cell.moved(self.centre)), self.axis.map(Ball::from));
        let (height, square) = (Scaled::dot(&p[..3], &axis.map(Scaled::constant)), net::dot(&axis, &axis));
        let numerator = match (self.is_height, self.axis == [0.0; 3]) {
            (true, _) => &height * &p[3],
            (false, true) => Scaled::dot(&p[..3], &p[..3]),
            (false, false) => {
                Scaled::dot(&p[..3], &p[..3]) - &(&height * &height) * &Scaled::constant(square.reciprocal())
            }
        };
        let root = |x: Interval| Interval::new(x.lo.max(0.0).sqrt().next_down(), x.hi.max(0.0).sqrt().next_up());
        let (counts, over) = (numerator.counts, root(square.interval()).reciprocal());
        let measure = |block: &[Ball; 4]| {
            let quotient = (block[0] * block[3].reciprocal()).interval();
            let x = if self.is_height { quotient * over } else { root(quotient) };
            if sign * self.sign > 0.0 { x.lo } else { -x.hi }
        };
        let pairs = numerator.bernstein().into_iter().zip((&p[3] * &p[3]).bernstein());
        let points = pairs.map(|(x, w)| [x, Ball::default(), Ball::default(), w]).collect();
        let mut nets = Subdivision::depth_first([Net { counts, sides: cell.sides, points }], budget);
        let mut least = f64::INFINITY;
        for cuts in 0.. {
            let Some(net) = nets.next()? else { break };
            budget.spend(net.cost())?;
            let values = Vec::from_iter(net.points.iter().map(measure));
            let lower = values.iter().copied().fold(f64::INFINITY, f64::min);
            let bend = |axis: usize| {
                let step = net.strides(axis)[0];
                let inner = (0..values.len()).filter(|k| (1..counts[axis] - 1).contains(&(k / step % counts[axis])));
                inner.map(|k| (values[k - step] + values[k + step] - 2.0 * values[k]).abs()).fold(0.0, f64::max)
            };
            let axis = usize::from(bend(1) > bend(0));
            let is_hopeful = cuts < MOST_CUTS && least.min(values[0]) >= goal - SLACK;
            match cut(net.sides[axis]).filter(|_| lower < goal - SLACK && is_hopeful) {
                None => least = least.min(lower),
                Some(at) => {
                    let halves = Piece { node: None, spans: [0; 2], sides: net.sides }.halves(axis, at);
                    // The upper half has a new corner, which may show that there is no hope.
                    nets.split(halves.map(|half| net.part(half.sides)).into_iter().rev());
                }
            }
        }
        Ok(least)
    }
}

impl Rounds {
    pub fn new(shapes: &[Shape; 2], spans: [Spans; 2], best: &Sample) -> Result<Self> {
        let jet = |side: usize| Ok(shapes[side].cell(spans[side])?.jet([best.at[2 * side], best.at[2 * side + 1]]));
        let (jets, heads): ([Jet; 2], _) = ([jet(0)?, jet(1)?], |x: [Ball; 3]| x.map(|x| x.mid.head));
        let (points, unit) = (jets.map(|jet| heads(jet.point)), |x: Vector| x.map(|c| c / dot(x, x).sqrt()));
        let gap = heads(from_fn(|c| jets[0].point[c] - jets[1].point[c]));
        let mut frames = vec![vec![Measure::new(points[1], unit(gap), true, points)]];
        for (jet, i) in jets.iter().flat_map(|jet| [(jet, 0), (jet, 1)]) {
            let (tangent, bend) = (heads(jet.first[i]), heads(jet.second[2 * i]));
            let centre = |normal: Vector| -> Vector {
                from_fn(|c| jet.point[c].mid.head + normal[c] * dot(tangent, tangent) / dot(bend, normal))
            };
            let axis = unit(cross(tangent, bend));
            frames.push(
                [false, true]
                    .map(|is_height| Measure::new(centre(cross(axis, tangent)), axis, is_height, points))
                    .into(),
            );
            frames.push(vec![Measure::new(centre(gap), [0.0; 3], false, points)]);
        }
        let square = |measure: &Measure| (measure.values[0] - measure.values[1]).powi(2);
        for frame in &mut frames {
            frame.retain(|measure| norm(measure.centre) < 256.0 && square(measure) > SLACK * dot(gap, gap));
        }
        frames.retain(|frame| frame.iter().map(square).sum::<f64>() > 0.999999 * dot(gap, gap));
        Ok(Self { frames, known: BTreeMap::new() })
    }

    /// For the cells of two pieces. It stops at a frame that reaches the goal.
    pub fn bound(&mut self, shapes: &[Shape; 2], pieces: &[Piece; 2], goal: Level) -> Result<Level> {
        let (budget, mut bound) = (shapes[0].budget, Level::ZERO);
        for (f, frame) in self.frames.iter().enumerate() {
            let mut sum = Ball::default();
            for (m, measure) in frame.iter().enumerate() {
                let mut gap = Interval::point(0.0);
                for (side, sign) in [1.0, -1.0].into_iter().enumerate() {
                    let (spans, goal) = (pieces[side].spans, sign * measure.values[side]);
                    let least = match self.known.entry(([f, m, side], spans)) {
                        Entry::Occupied(known) => *known.get(),
                        Entry::Vacant(slot) => {
                            budget.keep(128)?;
                            *slot.insert(measure.least(&*shapes[side].cell(spans)?, sign, goal, budget)?)
                        }
                    };
                    gap = gap + Interval::new(least, f64::INFINITY);
                }
                sum = sum + Level::of_gap(gap.lo).ball();
            }
            bound = bound.max(Level::below(sum));
            if bound.root_above() >= goal.root_below() - 4.0 * SLACK {
                break;
            }
        }
        Ok(bound)
    }
}
