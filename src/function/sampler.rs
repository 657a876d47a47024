//! What samples of a black box prove, given what is stated of it. Samples that contradict a statement are an error.
//!
//! A sample is taken to lie within the stated error of the true value, plus [`ROUNDING`] times the size of the numbers
//! that it was likely made from: the largest value, and the slope times the largest coordinate of the box. Allowing
//! more error than is stated only weakens what is assumed.

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use super::black_box::BlackBox;
use crate::budget::Budget;
use crate::error::{Error, Result, format_point};
use crate::number::enclosure::{Arithmetic, Doubles, Elementary};
use crate::number::interval::Interval;
use crate::number::power_of_two;

const ROUNDING: f64 = power_of_two(-48);
/// A new sample is held against so many of the first ones, and as many of the latest.
const WITNESSES: usize = 32;
/// The doubles in the samples that are remembered, so that neighbouring cells share them.
const MOST_REMEMBERED: usize = 1 << 14;
/// Up to so many sides, a cell is bounded from all its corners.
const MOST_CORNERED: usize = 6;
/// With nothing stated, a face or a box is cut into about `2^LEAST_SPLITS` cells before samples are believed.
const LEAST_SPLITS: usize = 10;

struct Sample {
    point: Vec<f64>,
    values: Vec<f64>,
}

pub(crate) struct Sampler<'a> {
    source: &'a BlackBox,
    /// No sample is taken outside this box.
    pub limits: Vec<Interval>,
    remembered: HashMap<Vec<u64>, Rc<Sample>>,
    witnesses: VecDeque<Rc<Sample>>,
    /// For each component, the two parts of its allowance for rounding.
    of_values: Vec<f64>,
    of_slopes: Vec<f64>,
    /// The radius on which the last centre alone shows a sign, by a Lipschitz constant.
    pub reach: f64,
    at: Doubles<'a>,
}

pub(crate) fn centre(cell: &[Interval]) -> Vec<f64> {
    cell.iter().map(|side| side.lo.midpoint(side.hi)).collect()
}

fn spread(radius: Interval) -> Interval {
    Interval::new(-radius.hi, radius.hi)
}

fn contradiction(statement: String, component: usize, place: String) -> Error {
    Error::Argument(format!(
        "the samples contradict {statement} of component {component}, {place}; state a wider bound, or an evaluation error"
    ))
}

impl<'a> Sampler<'a> {
    /// A slope that is not stated is taken from the middle and two corners of the box.
    pub fn new(source: &'a BlackBox, limits: &[Interval], budget: &'a Budget<'a>) -> Result<Self> {
        let size = ROUNDING * limits.iter().fold(0.0, |size, side| side.size().max(size));
        let mut sampler = Self {
            source,
            limits: limits.to_vec(),
            remembered: HashMap::new(),
            witnesses: VecDeque::new(),
            of_values: vec![0.0; source.components],
            of_slopes: (0..source.components).map(|c| source.lipschitz_of(c).unwrap_or(0.0) * size).collect(),
            reach: 0.0,
            at: Doubles(budget),
        };
        let radius = limits.iter().fold(0.0, |radius, side| side.radius().max(radius));
        let unknown = Vec::from_iter((0..source.components).filter(|&c| source.lipschitz_of(c).is_none()));
        if !unknown.is_empty() && radius > 0.0 {
            let (lo, hi): (Vec<f64>, Vec<f64>) = limits.iter().map(|side| (side.lo, side.hi)).unzip();
            let [middle, first, last] = [sampler.sample(&centre(limits))?, sampler.sample(&lo)?, sampler.sample(&hi)?];
            for c in unknown {
                let change = |end: &Sample| (end.values[c] / 2.0 - middle.values[c] / 2.0).abs();
                sampler.of_slopes[c] = 2.0 * (size / radius) * change(&first).max(change(&last));
            }
        }
        Ok(sampler)
    }

    /// Whether only Lipschitz constants are stated.
    pub fn is_lipschitz(&self) -> bool {
        let BlackBox { enclose, curvature, lipschitz, .. } = self.source;
        enclose.is_none() && curvature.is_none() && lipschitz.is_some()
    }

    pub fn has_enclosure(&self) -> bool {
        self.source.enclose.is_some()
    }

    pub fn has_slopes(&self) -> bool {
        (0..self.source.components).all(|c| self.source.curvature_of(c).is_some())
    }

    fn error(&self, c: usize) -> f64 {
        (self.source.errors.as_ref().map_or(0.0, |errors| errors[c]) + (self.of_values[c] + self.of_slopes[c]))
            .next_up()
    }

    /// An enclosure of the true value.
    fn value(&self, sample: &Sample, c: usize) -> Interval {
        self.at.plus(&spread(Interval::point(self.error(c))), sample.values[c])
    }

    /// In the maximum norm, from a point to the farthest point of a box.
    fn distance(&self, point: &[f64], cell: impl Iterator<Item = Interval>) -> f64 {
        cell.zip(point).fold(0.0, |far, (side, &x)| self.at.plus(&side, -x).size().max(far))
    }

    fn sample(&mut self, point: &[f64]) -> Result<Rc<Sample>> {
        let (key, budget) = (Vec::from_iter(point.iter().map(|x| (x + 0.0).to_bits())), self.at.0);
        self.at.0.spend(150 + 5 * point.len())?;
        if let Some(known) = self.remembered.get(&key) {
            return Ok(known.clone());
        }
        let sample = Rc::new(Sample { point: point.to_vec(), values: self.source.values(point, budget)? });
        self.of_values.iter_mut().zip(&sample.values).for_each(|(most, x)| *most = most.max(ROUNDING * x.abs()));
        if self.source.lipschitz.is_some() {
            self.cross_examine(&sample)?;
        }
        let doubles = self.remembered.len() * (point.len() + sample.values.len());
        // What is remembered is not charged, and gives way to a low memory limit.
        if doubles >= MOST_REMEMBERED || 200 * self.remembered.len() + 16 * doubles > budget.room() {
            self.remembered.clear();
        }
        self.remembered.insert(key, sample.clone());
        Ok(sample)
    }

    fn cross_examine(&mut self, sample: &Rc<Sample>) -> Result<()> {
        self.at.0.spend(2 * self.witnesses.len() * (sample.point.len() + sample.values.len()))?;
        for other in &self.witnesses {
            let rough = sample.point.iter().zip(&other.point).fold(0.0, |far, (x, y)| (x - y).abs().max(far));
            for c in 0..sample.values.len() {
                let Some(constant) = self.source.lipschitz_of(c) else { continue };
                if (sample.values[c] - other.values[c]).abs() <= constant * rough {
                    continue;
                }
                let distance = self.distance(&sample.point, other.point.iter().map(|&x| Interval::point(x)));
                let allowed = spread(self.at.times(&Interval::point(distance), constant));
                if !self.at.add(&self.value(other, c), &allowed).meets(self.value(sample, c)) {
                    let place = format!("between {} and {}", format_point(&other.point), format_point(&sample.point));
                    return Err(contradiction(format!("the Lipschitz constant {constant:?}"), c, place));
                }
            }
        }
        if self.witnesses.len() == 2 * WITNESSES {
            self.witnesses.remove(WITNESSES);
        }
        self.witnesses.push_back(sample.clone());
        Ok(())
    }

    /// The values that the callback gives.
    pub fn as_written(&mut self, point: &[f64]) -> Result<Vec<f64>> {
        Ok(self.sample(point)?.values.clone())
    }

    /// Holds the bounds on second derivatives against a point and its neighbours at the ends of each side.
    pub fn check_bend(&mut self, point: &[f64], around: &[Interval]) -> Result<()> {
        for (v, side) in around.iter().enumerate().filter(|(v, side)| side.lo < point[*v] && point[*v] < side.hi) {
            if self.source.curvature.is_some() {
                let mut line: Vec<Interval> = point.iter().map(|&x| Interval::point(x)).collect();
                line[v] = *side;
                let middle = self.sample(point)?;
                self.interpolate(&line, &middle, &mut vec![Interval::EVERYTHING; middle.values.len()])?;
            }
        }
        Ok(())
    }

    /// An enclosure of each component at a point.
    pub fn at_point(&mut self, point: &[f64]) -> Result<Vec<Interval>> {
        let sample = self.sample(point)?;
        let cell: Vec<Interval> = point.iter().map(|&x| Interval::point(x)).collect();
        let stated = self.stated_ranges(&cell, &sample)?;
        let trusts_samples = |c: usize| self.source.errors.is_some() || !stated[c].is_bounded();
        Ok((0..stated.len())
            .map(|c| if trusts_samples(c) { stated[c].meet(self.value(&sample, c)) } else { stated[c] })
            .collect())
    }

    /// The enclosure callback's answer, which must agree with a sample in the cell. Its bounds may be those of the true
    /// function, which the sample misses by its rounding.
    fn stated_ranges(&mut self, cell: &[Interval], inside: &Sample) -> Result<Vec<Interval>> {
        let ranges = self.source.enclosures(cell, self.at.0)?;
        for (c, range) in ranges.iter().enumerate() {
            if !range.meets(self.value(inside, c)) {
                let place = format!("with the value {:?} at {}", inside.values[c], format_point(&inside.point));
                return Err(contradiction(format!("the enclosure [{:?}, {:?}]", range.lo, range.hi), c, place));
            }
        }
        Ok(ranges)
    }

    /// An enclosure of each component on a cell within the limits; a guess for one of which nothing is stated.
    pub fn ranges(&mut self, cell: &[Interval]) -> Result<Vec<Interval>> {
        let (middle, at, source) = (self.sample(&centre(cell))?, self.at, self.source);
        let mut ranges = self.stated_ranges(cell, &middle)?;
        let radius = Interval::point(self.distance(&middle.point, cell.iter().copied()));
        self.reach = 0.0;
        for (c, range) in ranges.iter_mut().enumerate() {
            let Some(constant) = source.lipschitz_of(c) else { continue };
            *range = range.meet(at.add(&self.value(&middle, c), &spread(at.times(&radius, constant))));
            self.reach = self.reach.max((middle.values[c].abs() - self.error(c)) / constant);
        }
        if source.curvature.is_some() && ranges.iter().all(|range| range.holds(0.0)) {
            self.interpolate(cell, &middle, &mut ranges)?;
        }
        if (0..ranges.len()).any(|c| !source.is_stated(c)) {
            self.guess(cell, &middle, &mut ranges)?;
        }
        match ranges.iter().position(|range| range.lo > range.hi) {
            Some(c) => Err(contradiction("the bounds".into(), c, format!("beside {}", format_point(&middle.point)))),
            None => Ok(ranges),
        }
    }

    /// Schoenberg's spline of degree 1 is the multilinear interpolant of the corners. It lies in their hull, and errs
    /// by at most `M·Σ hᵢ²/8` for sides `hᵢ`. With too many corners, the mean value theorem serves.
    fn interpolate(&mut self, cell: &[Interval], middle: &Sample, ranges: &mut [Interval]) -> Result<()> {
        let (at, open) = (self.at, Vec::from_iter((0..cell.len()).filter(|&v| cell[v].lo < cell[v].hi)));
        if open.len() > MOST_CORNERED {
            for (c, (range, slopes)) in ranges.iter_mut().zip(self.slopes(cell)?.chunks(cell.len())).enumerate() {
                let steps = open.iter().map(|&v| at.mul(&slopes[v], &at.plus(&cell[v], -middle.point[v])));
                *range = range.meet(steps.fold(self.value(middle, c), |sum, step| at.add(&sum, &step)));
            }
            return Ok(());
        }
        let (mut point, mut corners) = (middle.point.clone(), Vec::new());
        for corner in 0..1usize << open.len() {
            // The interpolant's weight of this corner, at the centre as it was rounded.
            let mut weight = Interval::point(1.0);
            for (bit, &v) in open.iter().enumerate() {
                let [own, other] =
                    if corner >> bit & 1 == 0 { [cell[v].lo, cell[v].hi] } else { [cell[v].hi, cell[v].lo] };
                let gap = |x: f64| Doubles::abs(&at.plus(&Interval::point(x), -other));
                (point[v], weight) = (own, at.mul(&weight, &at.div(&gap(middle.point[v]), &gap(own))));
            }
            corners.push((self.sample(&point)?, weight));
        }
        let squares = open.iter().map(|&v| at.powi(&Interval::new(0.0, at.width(&cell[v])), 2));
        let squares = squares.fold(Interval::point(0.0), |sum, square| at.add(&sum, &square));
        for (c, range) in ranges.iter_mut().enumerate() {
            let Some(bound) = self.source.curvature_of(c) else { continue };
            let bulge = spread(at.times(&at.times(&squares, bound), 0.125));
            let (mut hull, mut mean) = (Interval::EMPTY, bulge);
            for (corner, weight) in &corners {
                let value = self.value(corner, c);
                (hull, mean) = (hull.hull(value), at.add(&mean, &at.mul(&value, weight)));
            }
            if !mean.meets(self.value(middle, c)) {
                let place = format!("around {}", format_point(&middle.point));
                return Err(contradiction(format!("the bound {bound:?} on second derivatives"), c, place));
            }
            *range = range.meet(at.add(&hull, &bulge));
        }
        Ok(())
    }

    /// The samples at both ends of a line through a point of a box.
    fn across(&mut self, point: &[f64], v: usize, side: Interval) -> Result<[Rc<Sample>; 2]> {
        let mut moved = |x: f64| self.sample(&[&point[..v], &[x], &point[v + 1..]].concat());
        Ok([moved(side.lo)?, moved(side.hi)?])
    }

    /// Each component's gradient on a cell, from its bound `M` on second derivatives. A difference quotient through the
    /// centre is the derivative at a point of that line, and the derivative moves by at most `M` times the sum of the
    /// distances. The line is lengthened until the samples' errors no longer matter more than that.
    pub fn slopes(&mut self, cell: &[Interval]) -> Result<Vec<Interval>> {
        let (n, at, point) = (cell.len(), self.at, centre(cell));
        let middle = self.sample(&point)?;
        let balance = |c: usize| Some((self.error(c) / self.source.curvature_of(c)?).sqrt());
        let step = (0..middle.values.len()).filter_map(balance).fold(f64::INFINITY, f64::min);
        let offsets = cell.iter().zip(&point).map(|(side, &x)| Doubles::abs(&at.plus(side, -x)));
        let distance = offsets.fold(Interval::point(0.0), |sum, offset| at.add(&sum, &offset));
        let mut slopes = vec![Interval::EVERYTHING; n * middle.values.len()];
        for v in 0..n {
            let line = cell[v].hull(Interval::new(point[v] - step, point[v] + step)).meet(self.limits[v]);
            let [first, last] = self.across(&point, v, line)?;
            let length = at.plus(&Interval::point(line.hi), -line.lo);
            let distance = at.add(&distance, &Doubles::abs(&at.plus(&line, -point[v])));
            for c in 0..middle.values.len() {
                let Some(bound) = self.source.curvature_of(c) else { continue };
                if line.lo == line.hi {
                    // The variable cannot move.
                    slopes[c * n + v] = Interval::point(0.0);
                    continue;
                }
                let quotient = at.div(&at.sub(&self.value(&last, c), &self.value(&first, c)), &length);
                slopes[c * n + v] = at.add(&quotient, &spread(at.times(&distance, bound)));
            }
        }
        Ok(slopes)
    }

    /// Proves nothing: on a small cell, twice the changes that are seen along the axes are taken for a bound.
    fn guess(&mut self, cell: &[Interval], middle: &Sample, ranges: &mut [Interval]) -> Result<()> {
        let open = Vec::from_iter((0..cell.len()).filter(|&v| cell[v].lo < cell[v].hi));
        let part = 1.001 * power_of_two(-((LEAST_SPLITS / open.len().max(1)).clamp(1, 7) as i64));
        if open.iter().any(|&v| cell[v].radius() > part * self.limits[v].radius() && cell[v].lo.next_up() < cell[v].hi)
        {
            return Ok(());
        }
        let mut changes = vec![0.0; ranges.len()];
        for v in open {
            let ends = self.across(&middle.point, v, cell[v])?;
            for (c, change) in changes.iter_mut().enumerate() {
                *change += 2.0 * ends.iter().fold(0.0, |most, end| (end.values[c] - middle.values[c]).abs().max(most));
            }
        }
        for (c, range) in ranges.iter_mut().enumerate().filter(|(c, _)| !self.source.is_stated(*c)) {
            *range = self.value(middle, c) + Interval::new(-changes[c], changes[c]);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{encloses, exact, seeded};

    fn black_box(f: fn(f64) -> f64) -> BlackBox {
        BlackBox::new(1, 1, move |x, values| (values[0] = f(x[0]), true).1)
    }

    #[test]
    fn a_sample_allows_for_the_rounding_of_a_large_value_and_of_a_large_coordinate() {
        let budget = Budget::unlimited();
        seeded(50, |random| {
            let x = 1e6 + random.uniform();
            let at = |f| {
                let source = black_box(f).with_lipschitz(&[1.0]);
                Sampler::new(&source, &[Interval::new(1e6 - 1.0, 1e6 + 1.0)], &budget)?.at_point(&[x])
            };
            assert!(encloses(
                at(|x| (0..32).fold(1e15, |sum, _| sum + x / 32.0)).unwrap()[0],
                &(exact(x) + exact(1e15))
            ));
            assert!(encloses(at(|x| x * 0.3 - 3e5).unwrap()[0], &(exact(x) * exact(0.3) - exact(3e5))));
        });
    }

    #[test]
    fn an_extreme_between_the_samples_is_held_and_so_are_the_slopes_at_the_ends() {
        let (budget, cell) = (Budget::unlimited(), [Interval::new(-1.0, 2.0)]);
        let sources = [black_box(f64::abs).with_lipschitz(&[1.0]), black_box(|x| x * x).with_curvature(&[2.0])];
        let mut samplers = sources.each_ref().map(|source| Sampler::new(source, &cell, &budget).unwrap());
        assert!(samplers.iter_mut().all(|sampler| sampler.ranges(&cell).unwrap()[0].holds(0.0)));
        assert!(samplers[1].slopes(&cell).unwrap()[0].contains(Interval::new(-2.0, 4.0)));
    }
}
