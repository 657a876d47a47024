//! The distance from a part of a curve to a box of one cell of the other shape, to a high order.
//!
//! A cubic `φ` follows the feet of the curve's points through the box. Then `E = A − B∘φ` is a quotient of Bernstein
//! polynomials, whose size bounds the distance from above, however the two shapes are parametrised. Where the squared
//! distance is [convex](super::convex) on the box, the part of `E` along the tangents says how far the true feet can be
//! from `φ`. That bounds the distance from below, and also its derivative, which is that at the true foot (Danskin).

use std::array::from_fn;

use super::convex::{fall, inward, modulus};
use super::net::{Net, exactly, length, share};
use super::part::Part;
use super::product::{Scaled, binomials};
use super::sample::{Sample, clamp, is_at};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::double_double::DoubleDouble;
use crate::number::interval::Interval;

fn dot(a: &[Interval; 3], b: &[Interval; 3]) -> Interval {
    (0..3)
        .map(|c| if std::ptr::eq(a, b) { a[c].pow(2) } else { a[c] * b[c] })
        .fold(Interval::point(0.0), |sum, x| sum + x)
}

/// What enclosures say of half the squared distance between two parts, by parameters that run from 0 to 1.
#[derive(Clone, Copy)]
pub(super) struct Rough {
    /// Its derivative along the curve, and the derivatives of that by the other parameters.
    pub slope: Interval,
    twists: [Interval; 2],
    /// The moduli of its convexity in those.
    pub lambda: Option<[f64; 4]>,
    free: [bool; 4],
}

impl Rough {
    pub fn new(curve: &Part, other: &Part, budget: &Budget) -> Result<Self> {
        budget.spend(5000 + 1000 * (curve.cloud.len() + other.cloud.len()))?;
        let [a, b] = [curve, other].map(|part| part.net.moved(part.origin).enclosures());
        let gap: [Interval; 3] = from_fn(|c| curve.hull[c] + -other.hull[c]);
        let free = from_fn(|i| i >= 2 && other.net.sides[i - 2].lo < other.net.sides[i - 2].hi);
        let entry = |i: usize, j: usize| dot(&b.first[i], &b.first[j]) + -dot(&gap, &b.second[i + j]);
        let lambda = modulus(&from_fn(|i| from_fn(|j| entry(i % 2, j % 2))), free);
        Ok(Self { slope: dot(&gap, &a.first[0]), twists: from_fn(|j| -dot(&a.first[0], &b.first[j])), lambda, free })
    }

    /// How far below its value at a sample the squared distance from that point of the curve to the box can be.
    pub fn drop_at(&self, sample: &Sample, sides: [Interval; 2]) -> f64 {
        let size = |i: usize| {
            let (side, at) = (sides[i % 2], sample.at[i]);
            inward(sample.gradient[i].interval() * length(side).interval(), is_at(at, side.lo), is_at(at, side.hi))
        };
        self.lambda.map_or(f64::INFINITY, |lambda| 2.0 * fall(from_fn(size), lambda, self.free).0)
    }
}

pub(super) struct Track<'a> {
    nets: [Net; 2],
    /// The control points of each coordinate of `φ`, which are in the box.
    path: [Vec<DoubleDouble>; 2],
    /// The channels of `A` and of `B∘φ`, and the numerators and the weight of `E`.
    own: [Scaled; 4],
    other: [Scaled; 4],
    gap: [Scaled; 3],
    weight: Scaled,
    budget: &'a Budget<'a>,
}

/// For the squared distance from the curve's points to the box.
pub(super) struct Bounds {
    pub lower: f64,
    /// A positive multiple of its derivative.
    pub slope: Interval,
    /// They hold the feet.
    pub feet: [Interval; 2],
}

/// Roughly how fast the free parameters of a foot move with that of the curve.
pub(super) fn rates(foot: &Sample, free: [bool; 2]) -> [f64; 2] {
    let [.., u, v] = foot.solve([false, false, free[0], free[1]], foot.hessian[0].map(|x| -x));
    [u, v]
}

fn compose(net: &Net, path: &[Vec<DoubleDouble>; 2], budget: &Budget) -> Result<[Scaled; 4]> {
    let [m, n] = net.counts;
    budget.spend(3000 + 250 * m * n * (m + 3 * n) + 30 * (m * m * m + n * n * n))?;
    let basis = |v: usize| {
        let shares = Vec::from_iter(path[v].iter().map(|&t| share(net.sides[v], exactly(t))));
        let powers = |values: &[Ball]| {
            let (line, one) = (Scaled::of_line(values), Scaled::constant(1.0.into()));
            Vec::from_iter(std::iter::successors(Some(one), |power| Some(power * &line)).take(net.counts[v]))
        };
        let rests = powers(&Vec::from_iter(shares.iter().map(|&t| Ball::from(1.0) - t)));
        let terms = powers(&shares).into_iter().zip(rests.iter().rev()).zip(binomials(net.counts[v]));
        Vec::from_iter(terms.map(|((power, rest), c)| &(&power * rest) * &Scaled::constant((c as f64).into())))
    };
    let (along, across) = (basis(0), basis(1));
    Ok(from_fn(|c| {
        let row = |row: &[[Ball; 4]]| Scaled::dot(&Vec::from_iter(row.iter().map(|p| Scaled::constant(p[c]))), &along);
        Scaled::dot(&Vec::from_iter(net.points.chunks_exact(m).map(row)), &across)
    }))
}

impl<'a> Track<'a> {
    /// Hermite's cubic between the feet of the two ends.
    pub fn new(parts: [&Part; 2], feet: &[Sample; 2], budget: &'a Budget) -> Result<Self> {
        let (nets, third) = (parts.map(|part| part.net.moved(parts[0].origin)), parts[0].net.sides[0].width() / 3.0);
        let sides = nets[1].sides;
        let is_held =
            |v: usize| [sides[v].lo, sides[v].hi].iter().any(|&end| feet.iter().all(|foot| is_at(foot.at[2 + v], end)));
        let speeds =
            feet.each_ref().map(|foot| rates(foot, from_fn(|v| !is_held(v) && foot.hessian[2 + v][2 + v] > 0.0)));
        let path = from_fn(|v| {
            let at = |end: usize, step: f64| {
                clamp(feet[end].at[2 + v] + DoubleDouble::sum(step * speeds[end][v], 0.0), sides[v])
            };
            if is_held(v) { vec![at(0, 0.0)] } else { vec![at(0, 0.0), at(0, third), at(1, -third), at(1, 0.0)] }
        });
        let (own, other) = (Scaled::channels(&nets[0]), compose(&nets[1], &path, budget)?);
        budget.spend(150 * own[3].values.len() * other[3].values.len())?;
        let (gap, weight) = (from_fn(|c| &own[c] * &other[3] - &other[c] * &own[3]), &own[3] * &other[3]);
        Ok(Self { nets, path, own, other, gap, weight, budget })
    }

    /// An upper bound on the squared distance: `E` is in the convex hull of its control points.
    pub fn upper(&self) -> f64 {
        let square = |k: usize| {
            let point: [Ball; 3] = from_fn(|c| self.gap[c].values[k] * self.weight.values[k].reciprocal());
            super::net::dot(&point, &point).interval().hi
        };
        (0..self.weight.values.len()).map(square).fold(0.0, f64::max)
    }

    /// The box of `φ`.
    pub fn sides(&self) -> [Interval; 2] {
        let hull = |all: Interval, &t: &DoubleDouble| all.hull(exactly(t).interval());
        from_fn(|v| self.path[v].iter().fold(Interval::EMPTY, hull).meet(self.nets[1].sides[v]))
    }

    /// The range of `E·X′`, for `X = P/W` whose derivatives are so many degrees lower.
    fn along(&self, p: &[Scaled; 4], d: &[Scaled; 4]) -> Result<Interval> {
        let count = p[3].values.len();
        self.budget.spend(200 * count * (count + self.weight.values.len()))?;
        let tangent: [Scaled; 3] = from_fn(|c| &d[c] * &p[3] - &p[c] * &d[3]);
        let one = Scaled::of_line(&vec![1.0.into(); count - d[3].values.len() + 1]);
        Ok((&Scaled::dot(&self.gap, &tangent) * &one).over(&(&self.weight * &(&p[3] * &p[3]))))
    }

    pub fn bounds(&self, rough: &Rough) -> Result<Option<Bounds>> {
        let (Some(lambda), sides, mut gradient) = (rough.lambda, self.nets[1].sides, [0.0; 4]) else { return Ok(None) };
        for v in (0..2).filter(|&v| rough.free[2 + v]) {
            let range = -self.along(&self.other, &compose(&self.nets[1].derivative(v), &self.path, self.budget)?)?;
            let stays_at = |end: f64| self.path[v].iter().all(|&t| is_at(t, end));
            gradient[2 + v] = inward(range, stays_at(sides[v].lo), stays_at(sides[v].hi));
        }
        let (drop, radii) = fall(gradient, lambda, rough.free);
        let steps = [radii[2], radii[3]].map(|radius| Interval::new(-radius, radius));
        self.budget.spend(100 * self.weight.values.len().pow(2))?;
        let square = Scaled::dot(&self.gap, &self.gap).over(&(&self.weight * &self.weight));
        let slope = self.along(&self.own, &Scaled::channels(&self.nets[0].derivative(0)))?;
        Ok(Some(Bounds {
            lower: (square + Interval::new(-2.0 * drop, 0.0)).lo,
            slope: slope + rough.twists[0] * steps[0] + rough.twists[1] * steps[1],
            feet: from_fn(|v| (self.sides()[v] + steps[v] * length(sides[v]).interval()).meet(sides[v])),
        }))
    }
}
