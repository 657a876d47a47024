//! A characteristic polyhedron, which has one vertex for each of the `2ⁿ` patterns of signs.
//!
//! An edge joins two patterns that differ in one sign, and its midpoint replaces the vertex whose pattern it has. The
//! polyhedron so shrinks onto a point where every component changes sign. Nothing here is a proof.

use crate::budget::Budget;
use crate::error::Result;
use crate::function::ranges::Ranges;
use crate::function::sampler::centre;
use crate::function::{Body, Function};
use crate::number::interval::Interval;

/// Sweeps in a row that may fail to shrink it by a tenth.
const PATIENCE: usize = 12;
const MOST_AIMS: usize = 12;

/// The values at a point, and for each component the step that differences suggest would raise it alone by 1.
type Secants = (Vec<f64>, Vec<Vec<f64>>);

pub(super) struct Polyhedron<'a> {
    f: &'a Function,
    ranges: Ranges<'a>,
    whole: &'a [Interval],
    /// By pattern, of which bit `c` is set where component `c` is not negative.
    vertices: Vec<Option<Vec<f64>>>,
    zero: Option<Vec<f64>>,
    /// Of a fixed sequence that only steers.
    state: u64,
    budget: &'a Budget<'a>,
}

/// Whether a side is as short as is asked, or as doubles allow: any longer one has room for cuts that differ from its
/// ends. Without a tolerance it stops early beside the origin, where doubles would allow a thousand more steps.
pub(super) fn is_short(side: Interval, whole: Interval, tolerance: f64) -> bool {
    let least = if tolerance == 0.0 { 1e-18 * whole.radius().min(1.0) } else { tolerance };
    2.0 * side.radius() <= least.max(8.0 * f64::EPSILON * side.size()).max(f64::MIN_POSITIVE)
}

impl<'a> Polyhedron<'a> {
    /// Without vertices.
    pub fn new(f: &'a Function, whole: &'a [Interval], budget: &'a Budget<'a>) -> Result<Self> {
        let (ranges, vertices) = (Ranges::new(f, whole, budget)?, vec![None; 1 << whole.len()]);
        Ok(Self { f, ranges, whole, vertices, zero: None, state: 0, budget })
    }

    /// In `[0, 1)`.
    fn draw(&mut self) -> f64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((self.state ^ self.state >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 11) as f64 * f64::EPSILON / 2.0
    }

    /// `None` where the map is undefined.
    fn values(&mut self, point: &[f64]) -> Result<Option<Vec<f64>>> {
        self.budget.spend(200 + 20 * point.len())?;
        if let Body::BlackBox(source) = &*self.f.body {
            return source.values(point, self.budget).map(Some);
        }
        let ranges = self.ranges.on(&Vec::from_iter(point.iter().map(|&x| Interval::point(x))), 0..0)?;
        // An end keeps the sign where the middle would underflow.
        Ok(ranges.map(|ranges| ranges.iter().map(|x| if x.hi == 0.0 { x.lo } else { x.lo.midpoint(x.hi) }).collect()))
    }

    /// A point at which all values are exactly zero has every pattern, and becomes every vertex.
    fn pattern(&mut self, point: &[f64]) -> Result<Option<usize>> {
        let Some(values) = self.values(point)? else { return Ok(None) };
        if values.iter().all(|&x| x == 0.0) {
            self.zero = Some(point.to_vec());
        }
        Ok(Some(values.iter().enumerate().map(|(c, &x)| usize::from(x >= 0.0) << c).sum()))
    }

    fn is_built(&mut self) -> bool {
        if self.zero.is_some() {
            self.vertices.fill(self.zero.clone());
        }
        !self.vertices.contains(&None)
    }

    fn secants(&mut self, point: &[f64], reach: f64) -> Result<Option<Secants>> {
        let (n, Some(values)) = (point.len(), self.values(point)?) else { return Ok(None) };
        // Each row has the changes of the values, and then the step that makes them.
        let mut rows: Vec<Vec<f64>> = Vec::new();
        for (v, side) in self.whole.iter().enumerate() {
            let mut moved = point.to_vec();
            moved[v] += (reach * side.radius()).copysign(side.lo.midpoint(side.hi) - point[v]);
            let Some(there) = self.values(&moved)? else { return Ok(None) };
            rows.push(there.iter().zip(&values).chain(moved.iter().zip(point)).map(|(a, b)| a - b).collect());
        }
        for c in 0..n {
            let best = (c..n).max_by(|&a, &b| rows[a][c].abs().total_cmp(&rows[b][c].abs())).expect("a row");
            rows.swap(c, best);
            let pivot = Vec::from_iter(rows[c].iter().map(|x| x / rows[c][c]));
            for row in &mut rows {
                let factor = row[c];
                row.iter_mut().zip(&pivot).for_each(|(x, y)| *x -= factor * y);
            }
            rows[c] = pivot;
        }
        let is_regular = rows.iter().flatten().all(|x| x.is_finite());
        Ok(is_regular.then(|| (values, rows.into_iter().map(|row| row[n..].to_vec()).collect())))
    }

    /// A pattern may fill so thin a cone that no search by signs finds it. Where the values have sizes, their
    /// differences suggest a point in each cone. This only steers: a vertex is still taken for its signs alone.
    fn aim(&mut self, mut point: Vec<f64>, mut reach: f64) -> Result<()> {
        for _ in 0..MOST_AIMS {
            let (Some((values, steps)), whole) = (self.secants(&point, reach)?, self.whole) else { break };
            let moved = |from: &[f64], changes: &[f64]| {
                let along =
                    |v: usize| from[v] + steps.iter().zip(changes).map(|(step, change)| step[v] * change).sum::<f64>();
                Vec::from_iter(whole.iter().enumerate().map(|(v, side)| along(v).max(side.lo).min(side.hi)))
            };
            let next = moved(&point, &Vec::from_iter(values.iter().map(|x| -x)));
            reach = self.distance(&point, &next).sqrt().min(reach).max(reach / 16.0) / 2.0;
            let size = |step: &Vec<f64>| {
                step.iter().zip(whole).fold(0.0, |size, (x, side)| (x / side.radius()).abs().max(size))
            };
            for pattern in Vec::from_iter((0..self.vertices.len()).filter(|&k| self.vertices[k].is_none())) {
                let change =
                    |(c, step)| (if pattern >> c & 1 == 1 { reach } else { -reach }) / size(step) / steps.len() as f64;
                self.offer(moved(&next, &Vec::from_iter(steps.iter().enumerate().map(change))), &next)?;
            }
            if self.is_built() {
                break;
            }
            point = next;
        }
        Ok(())
    }

    /// `a + t(b − a)`, within the box.
    fn toward(&self, a: &[f64], b: &[f64], t: f64) -> Vec<f64> {
        let along =
            |((a, b), side): ((&f64, &f64), &Interval)| (a + 2.0 * t * (b / 2.0 - a / 2.0)).clamp(side.lo, side.hi);
        a.iter().zip(b).zip(self.whole).map(along).collect()
    }

    /// Squared, in parts of the box.
    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        a.iter().zip(b).zip(self.whole).map(|((a, b), side)| ((a / 2.0 - b / 2.0) / side.radius()).powi(2)).sum()
    }

    pub fn hull(&self) -> Vec<Interval> {
        let along = |v: usize| {
            self.vertices.iter().flatten().map(|x| Interval::point(x[v])).fold(Interval::EMPTY, Interval::hull)
        };
        (0..self.whole.len()).map(along).collect()
    }

    pub fn centroid(&self) -> Vec<f64> {
        let (count, hull) = (self.vertices.iter().flatten().count() as f64, self.hull());
        let mean = |(v, side): (usize, &Interval)| {
            let offset: f64 = self.vertices.iter().flatten().map(|x| (x[v] / 2.0 - side.lo / 2.0) / count).sum();
            (side.lo + offset + offset).clamp(side.lo, side.hi)
        };
        hull.iter().enumerate().map(mean).collect()
    }

    /// The point becomes the vertex of its pattern, if there is none or it is nearer to the target.
    fn offer(&mut self, point: Vec<f64>, target: &[f64]) -> Result<Option<usize>> {
        let pattern = self.pattern(&point)?;
        if let Some(pattern) = pattern
            && self.vertices[pattern]
                .as_ref()
                .is_none_or(|old| self.distance(&point, target) < self.distance(old, target))
        {
            self.vertices[pattern] = Some(point);
        }
        Ok(pattern)
    }

    fn any_vertex(&mut self) -> Option<(usize, Vec<f64>)> {
        let start = (self.draw() * self.vertices.len() as f64) as usize;
        (0..self.vertices.len()).map(|k| k ^ start).find_map(|k| Some((k, self.vertices[k].clone()?)))
    }

    /// From the corners of a box. A missing pattern is sought where the signs change along the box's edges and along
    /// other lines, as Vrahatis does, and beside the vertices that are known.
    pub fn build(&mut self, cell: &[Interval], samples: usize) -> Result<bool> {
        let (n, middle, mut left) = (cell.len(), centre(cell), samples);
        let corner = |k: usize| {
            Vec::from_iter(cell.iter().enumerate().map(|(v, side)| if k >> v & 1 == 0 { side.lo } else { side.hi }))
        };
        self.vertices.fill(None);
        for k in 0..1 << n {
            self.offer(corner(k), &middle)?;
        }
        for round in 0.. {
            self.budget.spend(5 * self.vertices.len())?;
            if round >= n << n && (round - (n << n)).is_multiple_of(256 << n.min(6)) && !self.is_built() {
                let start = if round == n << n {
                    middle.clone()
                } else {
                    self.any_vertex().map_or(middle.clone(), |vertex| vertex.1)
                };
                self.aim(
                    start,
                    cell.iter().zip(self.whole).map(|(side, whole)| side.radius() / whole.radius()).fold(0.0, f64::max)
                        / 4.0,
                )?;
            }
            if self.is_built() || left == 0 && round > n << n {
                break;
            }
            let any = |side: &Interval| {
                (side.lo.midpoint(side.hi) + (2.0 * self.draw() - 1.0) * side.radius()).clamp(side.lo, side.hi)
            };
            let inside: Vec<f64> = cell.iter().map(any).collect();
            let (a, b) = match (round < n << n, self.any_vertex(), self.any_vertex()) {
                (true, ..) if round & 1 << (round >> n) != 0 || left == 0 => continue,
                (true, ..) => (corner(round), corner(round | 1 << (round >> n))),
                (_, Some(a), Some(b)) if round % 4 == 1 => (a.1, b.1),
                (_, Some(a), Some(b)) if round % 4 == 3 => {
                    (self.toward(&a.1, &b.1, -0.5), self.toward(&b.1, &inside, 0.125))
                }
                (_, Some(a), _) => (a.1, inside),
                _ => (corner(round), inside),
            };
            // Between two patterns that differ in several signs lie others, and so they may at the domain's edge.
            let mut stretches = vec![([self.offer(a.clone(), &middle)?, self.offer(b.clone(), &middle)?], [0.0, 1.0])];
            left = left.saturating_sub(2);
            while let Some(([first, last], [from, to])) = stretches.pop() {
                if first.zip(last).map_or(first != last, |(first, last)| (first ^ last).count_ones() > 1)
                    && to - from > 1e-9
                {
                    let (t, between) =
                        ((from + to) / 2.0, self.offer(self.toward(&a, &b, (from + to) / 2.0), &middle)?);
                    stretches.extend(
                        [([first, between], [from, t]), ([between, last], [t, to])].into_iter().filter(|_| left > 0),
                    );
                    left = left.saturating_sub(1);
                }
            }
        }
        Ok(self.is_built())
    }

    /// Bisects each edge and each diagonal once. A midpoint with a third pattern replaces that pattern's vertex if it
    /// is nearer, and the old one is reflected through it, which is likely to give one of the two that were sought.
    fn sweep(&mut self, is_stuck: bool) -> Result<()> {
        let count = self.vertices.len();
        for flip in (0..self.whole.len()).map(|c| 1 << c).chain((count > 2).then_some(count - 1)) {
            let target = self.centroid();
            for k in (0..count).filter(|&k| k < k ^ flip) {
                let [a, b] = [k, k ^ flip].map(|k| self.vertices[k].clone().expect("it is built"));
                let point = self.toward(&a, &b, 0.5);
                let Some(pattern) = self.pattern(&point)? else { continue };
                if pattern == k || pattern == k ^ flip {
                    self.vertices[pattern] = Some(point);
                } else if flip < count - 1 || is_stuck {
                    let old = self.vertices[pattern].clone().expect("it is built");
                    for t in [0.0625, 0.5] {
                        self.offer(self.toward(&point, &old, -t), &target)?;
                    }
                    if self.distance(&point, &target) < self.distance(&old, &target) {
                        self.vertices[pattern] = Some(point);
                    }
                }
            }
        }
        if is_stuck { self.pull() } else { Ok(()) }
    }

    /// Where a pattern's region is not convex, midpoints leave it. The farthest vertex then feels its way inward by
    /// steps of every length, along the polyhedron's own edges and across them.
    fn pull(&mut self) -> Result<()> {
        for _ in 0..self.vertices.len().min(16) {
            let (target, hull) = (self.centroid(), self.hull());
            let far = |k: &usize| self.vertices[*k].as_ref().map_or(0.0, |vertex| self.distance(vertex, &target));
            let k = (0..self.vertices.len()).max_by(|a, b| far(a).total_cmp(&far(b))).expect("a vertex");
            self.budget.spend(20 * self.vertices.len() * hull.len())?;
            for _ in 0..8 * hull.len() {
                let [a, b] = [(); 2].map(|()| self.any_vertex().expect("it is built").1);
                let (length, along, across) = (self.draw().powi(2), 2.0 * self.draw() - 1.0, self.draw().powi(3));
                let mut point = self.toward(self.vertices[k].as_ref().expect("it is built"), &target, length);
                for (v, x) in point.iter_mut().enumerate() {
                    let aside =
                        along * (a[v] / 2.0 - b[v] / 2.0) + across * (2.0 * self.draw() - 1.0) * hull[v].radius();
                    *x = (*x + 2.0 * length * aside).clamp(self.whole[v].lo, self.whole[v].hi);
                }
                self.offer(point, &target)?;
            }
        }
        Ok(())
    }

    /// Returns whether every side of its box has become as short as is asked, or as doubles allow.
    pub fn shrink(&mut self, tolerance: f64) -> Result<bool> {
        let (mut least, mut stuck) = (f64::INFINITY, 0);
        while stuck < PATIENCE && self.is_built() {
            let hull = self.hull();
            if hull.iter().zip(self.whole).all(|(&side, &whole)| is_short(side, whole, tolerance)) {
                return Ok(true);
            }
            let size: f64 = hull.iter().zip(self.whole).map(|(side, whole)| side.radius() / whole.radius()).sum();
            (least, stuck) = if size < 0.9 * least { (size, 0) } else { (least, stuck + 1) };
            self.sweep(stuck > 0)?;
        }
        Ok(false)
    }
}
