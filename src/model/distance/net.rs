//! Bezier nets in [balls](crate::number::ball), which carry their own errors.

use std::array::from_fn;

use smallvec::SmallVec;

use crate::number::ball::Ball;
use crate::number::double_double::DoubleDouble;
use crate::number::interval::Interval;

/// A point's three coordinates, each times its weight, and that weight.
pub(super) type Block = [Ball; 4];
type Line = SmallVec<[Block; 6]>;

/// A part of a curve or surface, whose true weights are positive. A side that is a point has one control point.
#[derive(Clone, Debug)]
pub(super) struct Net {
    pub counts: [usize; 2],
    pub sides: [Interval; 2],
    pub points: Vec<Block>,
}

/// A point with its derivatives by the parameters. Those by `i` and `j` are at `i + j`.
#[derive(Clone, Copy, Default)]
pub(super) struct Jet<T = Ball> {
    pub point: [T; 3],
    pub first: [[T; 3]; 2],
    pub second: [[T; 3]; 3],
}

pub(super) fn dot(a: &[Ball; 3], b: &[Ball; 3]) -> Ball {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn exactly(mid: DoubleDouble) -> Ball {
    Ball { mid, radius: 0.0 }
}

pub(super) fn length(side: Interval) -> Ball {
    exactly(DoubleDouble::sum(side.hi, -side.lo))
}

/// How far along a side a number is.
pub(super) fn share(side: Interval, x: Ball) -> Ball {
    (x - side.lo.into()) * length(side).reciprocal()
}

/// One level of de Casteljau's scheme, which leaves the last point as it is.
fn mix(line: &mut [Block], t: Ball) {
    let rest = Ball::from(1.0) - t;
    for i in 1..line.len() {
        let next = line[i];
        line[i - 1].iter_mut().zip(next).for_each(|(x, y)| *x = *x * rest + y * t);
    }
}

/// Keeps what comes after `t`.
fn cut(line: &mut [Block], t: Ball) {
    (2..=line.len()).rev().for_each(|count| mix(&mut line[..count], t));
}

/// A value and two derivatives, from the last three levels of de Casteljau's scheme.
fn reduce(line: &mut [Block], [t, rate]: [Ball; 2]) -> [Block; 3] {
    let (n, mut jet) = (line.len() - 1, [Block::default(); 3]);
    for count in (2..=n + 1).rev() {
        if count == 3 {
            let factor = Ball::from((n * (n - 1)) as f64) * rate * rate;
            jet[2] = from_fn(|c| (line[2][c] - line[1][c] - (line[1][c] - line[0][c])) * factor);
        } else if count == 2 {
            let factor = Ball::from(n as f64) * rate;
            jet[1] = from_fn(|c| (line[1][c] - line[0][c]) * factor);
        }
        mix(&mut line[..count], t);
    }
    jet[0] = line[0];
    jet
}

impl Net {
    /// The distance between neighbours along an axis, and between the lines along it.
    pub fn strides(&self, axis: usize) -> [usize; 2] {
        if axis == 0 { [1, self.counts[0]] } else { [self.counts[0], 1] }
    }

    /// The work of a [`part`](Self::part) or of a [`jet`](Self::jet).
    pub fn cost(&self) -> usize {
        500 + 70 * self.points.len() * (self.counts[0] + self.counts[1])
    }

    /// The net over a box within its own.
    pub fn part(&self, sides: [Interval; 2]) -> Self {
        let mut net = self.clone();
        for (axis, side) in sides.into_iter().enumerate() {
            let (whole, count) = (std::mem::replace(&mut net.sides[axis], side), net.counts[axis]);
            if count == 1 || side == whole {
                continue;
            }
            let from = (side.lo > whole.lo).then(|| share(whole, side.lo.into()));
            let to = (side.lo < side.hi && side.hi < whole.hi)
                .then(|| share(-Interval::new(side.lo, whole.hi), (-side.hi).into()));
            let ([step, across], mut firsts) = (net.strides(axis), Vec::new());
            for foot in (0..net.counts[1 - axis]).map(|j| j * across) {
                let mut line: Line = net.points[foot..].iter().step_by(step).take(count).copied().collect();
                from.inspect(|&t| cut(&mut line, t));
                if let Some(t) = to {
                    line.reverse();
                    cut(&mut line, t);
                    line.reverse();
                }
                line.iter().enumerate().for_each(|(i, &block)| net.points[foot + i * step] = block);
                firsts.extend((side.lo == side.hi).then_some(line[0]));
            }
            if side.lo == side.hi {
                (net.points, net.counts[axis]) = (firsts, 1);
            }
        }
        net
    }

    /// The same net, less a point.
    pub fn moved(&self, origin: [f64; 3]) -> Self {
        let block = |p: &Block| from_fn(|c| if c < 3 { p[c] - p[3] * origin[c].into() } else { p[3] });
        Self { points: self.points.iter().map(block).collect(), ..*self }
    }

    /// From `P = XW` follow `Xᵢ = (Pᵢ − XWᵢ)/W` and `Xᵢⱼ = (Pᵢⱼ − XᵢWⱼ − XⱼWᵢ − XWᵢⱼ)/W`.
    pub fn jet(&self, at: [DoubleDouble; 2]) -> Jet {
        let local = |v: usize| {
            let rate = if self.counts[v] > 1 { length(self.sides[v]).reciprocal() } else { return Default::default() };
            [(exactly(at[v]) - self.sides[v].lo.into()) * rate, rate]
        };
        let ([u, v], mut columns) = ([local(0), local(1)], [Line::new(), Line::new(), Line::new()]);
        for row in self.points.chunks_exact(self.counts[0]) {
            columns.iter_mut().zip(reduce(&mut Line::from_slice(row), u)).for_each(|(column, x)| column.push(x));
        }
        let [[p, pv, pvv], [pu, puv, _], [puu, ..]] = columns.map(|mut column| reduce(&mut column, v));
        let (over, first, second, mut jet) = (p[3].reciprocal(), [pu, pv], [puu, puv, pvv], Jet::default());
        jet.point = from_fn(|c| p[c] * over);
        for j in (0..2).filter(|&j| self.counts[j] > 1) {
            jet.first[j] = from_fn(|c| (first[j][c] - jet.point[c] * first[j][3]) * over);
            for i in (0..=j).filter(|&i| self.counts[i] > 1) {
                let mixed = |c: usize| jet.first[i][c] * first[j][3] + jet.first[j][c] * first[i][3];
                jet.second[i + j] = from_fn(|c| (second[i + j][c] - mixed(c) - jet.point[c] * second[i + j][3]) * over);
            }
        }
        jet
    }

    /// The derivative of each channel by a parameter that runs from 0 to 1.
    pub fn derivative(&self, axis: usize) -> Self {
        let (mut counts, [step, _]) = (self.counts, self.strides(axis));
        counts[axis] -= 1;
        if counts[axis] == 0 {
            return Self { points: vec![Block::default(); self.points.len()], ..*self };
        }
        let block = |k: usize| {
            let k = k % counts[0] + k / counts[0] * self.counts[0];
            from_fn(|c| (self.points[k + step][c] - self.points[k][c]) * (counts[axis] as f64).into())
        };
        Self { counts, sides: self.sides, points: (0..counts[0] * counts[1]).map(block).collect() }
    }

    pub fn ranges(&self) -> [Interval; 4] {
        from_fn(|c| self.points.iter().fold(Interval::EMPTY, |range, block| range.hull(block[c].interval())))
    }

    /// Enclosures of the [`jet`](Self::jet) on the whole net, by parameters that run from 0 to 1. They are tight for a
    /// net that was [moved](Self::moved) to the origin.
    pub fn enclosures(&self) -> Jet<Interval> {
        let nets = [self.derivative(0), self.derivative(1)];
        let second = [(0, 0), (0, 1), (1, 1)].map(|(i, j)| nets[i].derivative(j).ranges());
        let (p, first) = (self.ranges(), nets.map(|net| net.ranges()));
        let over = p[3].reciprocal();
        let point = from_fn(|c| p[c] * over);
        let slopes = first.map(|d| from_fn(|c| (d[c] + -(point[c] * d[3])) * over));
        let bend = |(i, j): (usize, usize)| {
            let mixed = |c: usize| slopes[i][c] * first[j][3] + slopes[j][c] * first[i][3];
            from_fn(|c| (second[i + j][c] + -(mixed(c) + point[c] * second[i + j][3])) * over)
        };
        Jet { point, first: slopes, second: [(0, 0), (0, 1), (1, 1)].map(bend) }
    }
}
