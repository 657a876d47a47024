//! Characteristic bisection (Vrahatis): a zero from the signs of a map alone.
//!
//! A characteristic polyhedron has one vertex for each of the `2ⁿ` patterns of signs. An edge joins two patterns that
//! differ in one sign, and its midpoint replaces the vertex whose pattern it has. The polyhedron so shrinks onto a
//! point where every component changes sign. That alone proves nothing: the paper's theorem 3.10 also assumes a
//! sufficient refinement, which is a degree. So existence is proven afterwards, by the degree on a small box.

use super::local::padded;
use super::{Work, proper_box, require_square};
use crate::budget::Budget;
use crate::error::{Error, Result, require};
use crate::function::ranges::Ranges;
use crate::function::sampler::centre;
use crate::function::{Body, Bounds, Function};
use crate::number::interval::Interval;

pub(crate) const MOST_VARIABLES: usize = 12;
/// The samples that may go into building a polyhedron, for each vertex, at an effort of 1.
const MOST_SAMPLES: f64 = 4096.0;
/// Sweeps in a row that may fail to shrink it by a tenth, before it is built anew.
const PATIENCE: usize = 12;
const MOST_RESTARTS: usize = 24;

/// Where characteristic bisection ends.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bisection {
    /// The centre of the last polyhedron.
    pub point: Vec<f64>,
    /// The lower corner of a box around it.
    pub lower: Vec<f64>,
    /// The upper corner of that box.
    pub upper: Vec<f64>,
    /// Whether the box is proven to hold a zero.
    pub is_proven: bool,
}

struct Polyhedron<'a> {
    f: &'a Function,
    ranges: Ranges<'a>,
    whole: &'a [Interval],
    /// By pattern, of which bit `c` is set where component `c` is not negative.
    vertices: Vec<Option<Vec<f64>>>,
    /// Of a fixed sequence that only steers.
    state: u64,
    budget: &'a Budget<'a>,
}

impl Polyhedron<'_> {
    /// In `[0, 1)`.
    fn draw(&mut self) -> f64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((self.state ^ self.state >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 11) as f64 * f64::EPSILON / 2.0
    }

    /// `None` where the map is undefined.
    fn pattern(&mut self, point: &[f64]) -> Result<Option<usize>> {
        self.budget.spend(200 + 20 * point.len())?;
        let values = match &*self.f.body {
            Body::BlackBox(source) => Some(source.values(point, self.budget)?),
            _ => self
                .ranges
                .on(&Vec::from_iter(point.iter().map(|&x| Interval::point(x))), 0..0)?
                .map(|ranges| centre(&ranges)),
        };
        Ok(values.map(|values| values.iter().enumerate().map(|(c, &x)| usize::from(x >= 0.0) << c).sum()))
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

    fn hull(&self) -> Vec<Interval> {
        let along = |v: usize| {
            self.vertices.iter().flatten().map(|x| Interval::point(x[v])).fold(Interval::EMPTY, Interval::hull)
        };
        (0..self.whole.len()).map(along).collect()
    }

    fn centroid(&self) -> Vec<f64> {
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
    fn build(&mut self, cell: &[Interval], samples: usize) -> Result<bool> {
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
            if !self.vertices.contains(&None) || left == 0 {
                break;
            }
            let inside: Vec<f64> = cell
                .iter()
                .map(|side| {
                    Interval::point(self.draw())
                        .lo
                        .mul_add(2.0, -1.0)
                        .mul_add(side.radius(), side.lo.midpoint(side.hi))
                        .clamp(side.lo, side.hi)
                })
                .collect();
            let (a, b) = match (round < n << n, self.any_vertex(), self.any_vertex()) {
                (true, ..) if round & 1 << (round >> n) != 0 => continue,
                (true, ..) if n <= 3 || round % 2 == 0 => (corner(round), corner(round | 1 << (round >> n))),
                (_, Some(a), Some(b)) if round % 4 == 1 => (a.1, b.1),
                (_, Some(a), Some(b)) if round % 4 == 3 => {
                    (self.toward(&a.1, &b.1, -0.5), self.toward(&b.1, &inside, 0.125))
                }
                (_, Some(a), _) => (a.1, inside),
                _ => (corner(round), inside),
            };
            // Between two patterns that differ in several signs lie others.
            let mut stretches = vec![([self.offer(a.clone(), &middle)?, self.offer(b.clone(), &middle)?], [0.0, 1.0])];
            left = left.saturating_sub(2);
            while let Some(([first, last], [from, to])) = stretches.pop() {
                if first.zip(last).is_some_and(|(first, last)| (first ^ last).count_ones() > 1) && to - from > 1e-9 {
                    let (t, between) =
                        ((from + to) / 2.0, self.offer(self.toward(&a, &b, (from + to) / 2.0), &middle)?);
                    stretches.extend(
                        [([first, between], [from, t]), ([between, last], [t, to])].into_iter().filter(|_| left > 0),
                    );
                    left = left.saturating_sub(1);
                }
            }
        }
        Ok(!self.vertices.contains(&None))
    }

    /// Bisects each edge and each diagonal once. A midpoint with a third pattern replaces that pattern's vertex if it
    /// is nearer, and the old one is reflected through it, which is likely to give one of the two that were sought.
    fn sweep(&mut self, is_stuck: bool) -> Result<()> {
        let count = self.vertices.len();
        for flip in (0..self.whole.len()).map(|c| 1 << c).chain((count > 2).then_some(count - 1)) {
            let target = self.centroid();
            for k in (0..count).filter(|&k| k < k ^ flip) {
                let [a, b] = [k, k ^ flip].map(|k| self.vertices[k].clone().expect("it is built"));
                let (point, others) = (self.toward(&a, &b, 0.5), self.vertices.len());
                let Some(pattern) = self.pattern(&point)? else { continue };
                if pattern == k || pattern == k ^ flip {
                    self.vertices[pattern] = Some(point);
                } else if flip < others - 1 || is_stuck {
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
        // A polyhedron that has become flat is filled out again, by steps along its own edges and across them.
        for _ in (0..4 * count).filter(|_| is_stuck) {
            let (target, hull) = (self.centroid(), self.hull());
            let [from, a, b] = [(); 3].map(|()| self.any_vertex().expect("it is built").1);
            let (pull, step, across) = (self.draw(), self.draw() - 0.5, self.draw().powi(8));
            let mut point = self.toward(&from, &target, pull);
            for (v, x) in point.iter_mut().enumerate() {
                let change = step * (a[v] / 2.0 - b[v] / 2.0) + across * (self.draw() - 0.5) * hull[v].radius();
                *x = (*x + change).clamp(self.whole[v].lo, self.whole[v].hi);
            }
            self.offer(point, &target)?;
        }
        Ok(())
    }

    /// Returns whether every side of its box has become as short as is asked, or as doubles allow.
    fn shrink(&mut self, tolerance: f64) -> Result<bool> {
        let (mut least, mut stuck) = (f64::INFINITY, 0);
        while stuck < PATIENCE {
            let hull = self.hull();
            let is_short = |(side, whole): (&Interval, &Interval)| {
                2.0 * side.radius()
                    <= tolerance.max(8.0 * f64::EPSILON * side.size()).max(if tolerance == 0.0 {
                        1e-18 * whole.radius()
                    } else {
                        0.0
                    })
            };
            if hull.iter().zip(self.whole).all(is_short) {
                return Ok(true);
            }
            let size: f64 = hull.iter().zip(self.whole).map(|(side, whole)| side.radius() / whole.radius()).sum();
            (least, stuck) = if size < 0.9 * least { (size, 0) } else { (least, stuck + 1) };
            self.sweep(stuck > 0)?;
        }
        Ok(false)
    }
}

impl Work<'_> {
    pub fn bisect(&mut self, f: &Function, bounds: Bounds, tolerance: f64) -> Result<Bisection> {
        require_square(f, "bisection")?;
        require!(tolerance >= 0.0, "the tolerance is {tolerance}; it must be 0 or more");
        let (whole, budget, n) = (&proper_box(f, bounds, "bisection")?[..], self.budget, f.names.len());
        if n > MOST_VARIABLES {
            return Err(Error::Limit(format!("bisection in {n} variables is beyond the limit of {MOST_VARIABLES}")));
        }
        let _memory = budget.charge((64 + size_of_val(whole)) << n)?;
        let ranges = Ranges::new(f, whole, budget)?;
        let mut polyhedron = Polyhedron { f, ranges, whole, vertices: vec![None; 1 << n], state: 0, budget };
        let samples = (MOST_SAMPLES * self.settings.effort * f64::from(1 << n.min(8))) as usize;
        if !polyhedron.build(whole, samples)? {
            let cause = "no characteristic polyhedron was found: some pattern of signs seems not to occur in the box; try another box, or raise the effort";
            return Err(Error::Undecided(cause.into()));
        }
        let (mut best, mut size) = ((Vec::new(), Vec::new()), f64::INFINITY);
        for restart in 0..MOST_RESTARTS {
            let is_done = polyhedron.shrink(tolerance)?;
            let hull = polyhedron.hull();
            let own = hull.iter().zip(whole).map(|(side, whole)| side.radius() / whole.radius()).fold(0.0, f64::max);
            if own < size || is_done {
                (best, size) = ((polyhedron.centroid(), hull.clone()), own);
            }
            if is_done {
                break;
            }
            // The zero may lie beside a polyhedron that is stuck, or elsewhere.
            let factor = [1.0, 8.0, 64.0, f64::MAX][restart % 4];
            let around = best.1.iter().zip(whole).map(|(side, whole)| {
                let margin = (factor * size).min(2.0) * whole.radius();
                Interval::new(side.lo - margin, side.hi + margin).meet(*whole)
            });
            if !polyhedron.build(&around.collect::<Vec<_>>(), samples / 16)? && !polyhedron.build(whole, samples)? {
                break;
            }
        }
        let (point, hull) = best;
        let proven = if f.is_stated() { self.box_with_zero(f, &point, &hull, whole)? } else { None };
        let (lower, upper) = proven.as_ref().unwrap_or(&hull).iter().map(|side| (side.lo, side.hi)).unzip();
        Ok(Bisection { point, lower, upper, is_proven: proven.is_some() })
    }

    /// The first of some growing boxes that is proven to hold a zero, by its degree or on its boundary.
    fn box_with_zero(
        &mut self,
        f: &Function,
        point: &[f64],
        hull: &[Interval],
        whole: &[Interval],
    ) -> Result<Option<Vec<Interval>>> {
        let mut margin = hull.iter().map(|side| side.radius()).fold(0.0, f64::max);
        margin = margin.max(
            f64::EPSILON
                * point.iter().zip(whole).map(|(x, side)| x.abs().max(1e-3 * side.radius())).fold(0.0, f64::max),
        );
        for round in 0.. {
            let sides = padded(hull, 0.0, margin, whole);
            if self.holds_zero(f, &sides)? {
                return Ok(Some(sides));
            }
            if sides == whole {
                break;
            }
            margin = (margin * if round < 4 { 4.0 } else { 16.0 }).max(f64::MIN_POSITIVE);
        }
        Ok(None)
    }
}
