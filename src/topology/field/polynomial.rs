//! Polynomials in doubles, enclosed by their Taylor expansion at the centre of each box.

use num_bigint::BigInt;
use smallvec::smallvec;

use super::lines::{Block, Lines, Summation};
use super::net::Net;
use super::{Field, Jet, MOST_VARIABLES, Vector, centre};
use crate::algebra::minors::{gradient, maximal_minors};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::number::{UNIT_ROUNDOFF, power_of_two};
use crate::poly::multi::Multi;
use crate::poly::support::{Edge, Support};

const MOST_DEGREE: usize = 160;
/// Each coefficient is below 1 and each variable at most 1 in size. So what an operation loses by underflow, and a
/// coefficient by [`Ball::from_integer`], grows by less than `2^degree`, and is below this in all.
const FLOOR: f64 = power_of_two(-700);
/// Boxes within so many binary orders of 1 can be scaled, and gradients scaled back, without overflow.
const WIDEST_SCALE: i64 = 200;
/// Bernstein coefficients are taken where the terms beyond the linear ones make up this part of the spread.
const WORTH_A_NET: f64 = 0.2;

/// A polynomial on a box, in the variables `(x − origin)·scale`. These are exact in doubles, and at most 1 in size.
#[derive(Clone)]
pub(crate) struct Approximant {
    origin: Vector<f64>,
    scale: Vector<f64>,
    /// For each variable: its lines, and room for the coefficients as they are shifted along it.
    stages: Vec<(Lines, Vec<Block>)>,
    /// The coefficients in the layout of the first variable, and of the last.
    doubles: [Vec<Block>; 2],
    long: Vec<Ball>,
    summation: Summation,
    net: Option<Net>,
    /// The place of each variable's own monomial in the last layout, and of its square.
    linear: Vector<Option<usize>>,
    squares: Vector<Option<usize>>,
    is_zero: bool,
    /// The relative error of any of the sums below; see [`Self::enclose`].
    noise: f64,
    cost: usize,
}

fn around(value: f64, error: f64) -> Interval {
    Interval::new((value - error).next_down(), (value + error).next_up())
}

impl Approximant {
    /// `None` for a degree or a box that is beyond doubles. The memory stays charged.
    pub fn new(p: &Multi, cell: &[Interval], budget: &Budget) -> Result<Option<Self>> {
        if p.degree() > MOST_DEGREE {
            return Ok(None);
        }
        let (mut moved, mut origin, mut orders) = (None, Vector::new(), Vector::new());
        for (v, (side, middle)) in cell.iter().zip(centre(cell)).enumerate() {
            // Within a factor of 2, a difference is exact (Sterbenz).
            let is_far = side.width() <= side.size() / 2.0 && middle != 0.0;
            origin.push(if is_far { middle } else { 0.0 });
            let reach = (side.lo - origin[v]).abs().max((side.hi - origin[v]).abs());
            orders.push(if reach == 0.0 { 0 } else { Dyadic::from(reach).top() });
            if orders[v].abs() > WIDEST_SCALE {
                return Ok(None);
            }
            if is_far {
                moved = Some(moved.as_ref().unwrap_or(p).along(v, &middle.into(), &Rational::from(1), budget)?);
            }
        }
        let sparse = moved.as_ref().unwrap_or(p).to_sparse();
        let mut support = Support::new(cell.len(), sparse.terms.iter().map(|term| &term.0), budget)?;
        if support.edges.iter().all(Vec::is_empty) && p.degree() > 0 {
            support.close_anyway(budget)?;
        }
        let count = support.monomials.len();
        budget.keep((300 + 100 * cell.len()) * count)?;
        let weight =
            |monomial: &[(u32, u32)]| monomial.iter().map(|&(v, e)| orders[v as usize] * i64::from(e)).sum::<i64>();
        let top = sparse.terms.iter().map(|(monomial, a)| a.bits() as i64 + weight(monomial)).max().unwrap_or(0);
        let mut long = vec![Ball::default(); count];
        for (monomial, a) in &sparse.terms {
            long[support.index_of(monomial)] = Ball::from_integer(a, weight(monomial) - top);
        }
        let stages = Vec::from_iter((0..cell.len()).map(|v| Lines::new(&support, v)));
        let (n, last) = (cell.len(), &stages[cell.len() - 1]);
        let rooms = Vec::from_iter(stages.iter().map(|lines| lines.filled(std::iter::empty())));
        let above = |edges: &Vec<Edge>, k: u32| edges.iter().find(|edge| edge.lower == k).map(|edge| edge.upper);
        let place = |k: u32| last.places[k as usize] as usize;
        Ok(Some(Self {
            scale: orders.iter().map(|&order| power_of_two(-order)).collect(),
            origin,
            doubles: [&stages[0], last].map(|lines| lines.filled(long.iter().map(|a| a.mid.head))),
            long,
            summation: Summation::new(&support, last),
            linear: support.edges.iter().map(|edges| above(edges, 0).map(place)).collect(),
            squares: support.edges.iter().map(|edges| above(edges, above(edges, 0)?).map(place)).collect(),
            net: Net::new(&support, last),
            is_zero: p.is_zero(),
            noise: ((n + 3) * (p.degree() + 2) + last.monomials.len() + 8) as f64 * UNIT_ROUNDOFF,
            cost: 100 + 2 * n * count + 2 * stages.iter().map(Lines::shift_work).sum::<usize>(),
            stages: rooms.into_iter().zip(stages).map(|(room, lines)| (lines, room)).collect(),
        }))
    }

    fn local(&self, point: &[f64]) -> Vector<f64> {
        point.iter().zip(&self.origin).zip(&self.scale).map(|((x, origin), scale)| (x - origin) * scale).collect()
    }

    pub fn bytes(&self) -> usize {
        (300 + 100 * self.origin.len()) * self.long.len()
    }

    pub fn enclose(&mut self, cell: &[Interval], fixed: Option<usize>, budget: &Budget) -> Result<Jet> {
        self.linearised(cell, fixed.map_or(0, |v| 1 << v), budget).map(|found| found.0)
    }

    /// The jet on a box that is flat on the axes of these bits; slopes; and the range of the function less their
    /// product with `x − c`. A square has one sign, so it widens that range on one side only.
    ///
    /// Let `|p|` have the sizes of the coefficients, and let the box have the centre `c` and the radii `r`. In the
    /// shift to `c`, a term of degree `d` meets at most `2d + n` roundings, after one of its own. So the errors of the
    /// new coefficients are at most that many `u` times those of `|p|` shifted to `|c|`, and on the box they add up to
    /// at most that times `|p|(|c| + r)`; likewise for a derivative. The sum of the sizes of the new terms is no larger
    /// than this, and errs as [`Summation::at`] says. The rest of `noise` pays for the roundings of the bound itself.
    #[inline(always)]
    pub fn linearised(
        &mut self,
        cell: &[Interval],
        flat: u8,
        budget: &Budget,
    ) -> Result<(Jet, [f64; MOST_VARIABLES], Interval)> {
        budget.spend(self.cost)?;
        let (n, zero, is_flat) = (cell.len(), Interval::point(0.0), |v: usize| flat >> v & 1 == 1);
        let (mut radii, mut reach) = ([0.0; MOST_VARIABLES], [0.0; MOST_VARIABLES]);
        self.stages[0].1.copy_from_slice(&self.doubles[0]);
        for (v, side) in cell.iter().enumerate() {
            let middle = side.lo.midpoint(side.hi);
            let (x, radius) = ((middle - self.origin[v]) * self.scale[v], (side.hi - middle).max(middle - side.lo));
            radii[v] = if is_flat(v) { 0.0 } else { (radius.next_up() * self.scale[v]).max(FLOOR) };
            reach[v] = x.abs() + radii[v];
            let ((lines, blocks), later) = self.stages[v..].split_first_mut().expect("a stage");
            lines.shift(blocks, x, if is_flat(v) { 1 } else { usize::MAX });
            if let Some((next, room)) = later.first_mut() {
                let (from, to) = (blocks.as_flattened(), room.as_flattened_mut());
                lines.places.iter().zip(&next.places).for_each(|(&a, &b)| to[b as usize] = from[a as usize]);
            }
        }
        let (lines, blocks) = &mut self.stages[n - 1];
        let mut take = |place: usize| std::mem::take(&mut blocks.as_flattened_mut()[place]);
        let (value, mut slopes) = (take(0), [0.0; MOST_VARIABLES]);
        self.linear.iter().zip(&mut slopes).for_each(|(place, slope)| *slope = place.map_or(0.0, &mut take));
        let (size, slope_sizes) = self.summation.at(lines, &self.doubles[1], &reach[..n], f64::abs);
        let (spread, slope_spreads) = self.summation.at(lines, blocks, &radii[..n], f64::abs);
        if self.is_zero {
            return Ok((Jet { range: zero, value: zero, gradient: smallvec![zero; n], mix: None }, slopes, zero));
        }
        let (error, slope_error) = (self.noise * size + FLOOR, |v: usize| self.noise * slope_sizes[v] + FLOOR);
        let slope = |v: usize| match self.linear[v] {
            _ if is_flat(v) => Interval::EVERYTHING,
            None => zero,
            Some(_) => around(slopes[v] * self.scale[v], (slope_spreads[v] + slope_error(v)) * self.scale[v]),
        };
        let whole = (0..n).fold(spread, |sum, v| sum + slopes[v].abs() * radii[v]);
        let mut jet = Jet {
            range: around(value, whole + error),
            value: around(value, error),
            gradient: (0..n).map(slope).collect(),
            mix: None,
        };
        let (mut rest, mut steepness) = (around(value, spread + 2.0 * error), slopes);
        for (v, square) in self.squares.iter().enumerate() {
            let term = square.map_or(0.0, |k| blocks.as_flattened()[k]) * radii[v] * radii[v];
            *(if term > 0.0 { &mut rest.lo } else { &mut rest.hi }) += term;
            steepness[v] = if is_flat(v) { 0.0 } else { slopes[v] * self.scale[v] };
        }
        if let Some(net) = self.net.as_mut().filter(|_| jet.range.holds(0.0) && spread > WORTH_A_NET * whole) {
            budget.spend(net.cost((0..n).find(|&v| is_flat(v))))?;
            let coefficients = blocks.as_flattened_mut();
            coefficients[0] = value;
            self.linear
                .iter()
                .zip(slopes)
                .for_each(|(place, slope)| place.iter().for_each(|&k| coefficients[k] = slope));
            // The floor, which is for underflow, goes in with the size, so that it counts in the differences too.
            let (range, gradient) = net.enclose(coefficients, &radii[..n], value.abs() + whole + FLOOR / UNIT_ROUNDOFF);
            jet.range = jet.range.meet(range + Interval::new(-error, error));
            for (v, slope) in gradient.into_iter().enumerate() {
                let Interval { lo, hi } = slope + Interval::new(-slope_error(v), slope_error(v));
                jet.gradient[v] = jet.gradient[v]
                    .meet(Interval::new((lo * self.scale[v]).next_down(), (hi * self.scale[v]).next_up()));
            }
        }
        Ok((jet, steepness, rest))
    }

    pub fn estimate(&mut self, point: &[f64], budget: &Budget) -> Result<(Interval, Vector<f64>)> {
        budget.spend(200 + 2 * self.long.len())?;
        let (mut at, lines) = (self.local(point), &self.stages[point.len() - 1].0);
        let (value, slopes) = self.summation.at(lines, &self.doubles[1], &at, |a| a);
        at.iter_mut().for_each(|x| *x = x.abs());
        let size = self.summation.at(lines, &self.doubles[1], &at, f64::abs).0;
        let gradient = slopes.iter().zip(&self.scale).map(|(slope, scale)| slope * scale).collect();
        Ok((around(value, self.noise * size + FLOOR), gradient))
    }

    pub fn precise(&self, point: &[f64], budget: &Budget) -> Result<Interval> {
        budget.spend(50 + 15 * self.long.len())?;
        let (at, last) = (self.local(point), point.len() - 1);
        let along =
            |line: &Vec<usize>| line.iter().rev().fold(Ball::default(), |sum, &k| sum * at[last].into() + self.long[k]);
        let mut sums = Vec::from_iter(self.stages[last].0.monomials.iter().map(along));
        for &[upper, lower, v] in self.summation.ladder.iter().rev() {
            sums[lower as usize] = sums[lower as usize] + sums[upper as usize] * at[v as usize].into();
        }
        Ok(sums[0].interval() + Interval::new(-FLOOR, FLOOR))
    }
}

pub(crate) struct Polynomials<'a> {
    functions: Vec<Approximant>,
    budget: &'a Budget<'a>,
}

impl<'a> Polynomials<'a> {
    /// `None` if doubles cannot hold them.
    pub fn new(equations: &[Multi], cell: &[Interval], budget: &'a Budget<'a>) -> Result<Option<Self>> {
        let n = cell.len();
        let rows: Vec<_> = equations.iter().map(|p| gradient(p, budget)).collect::<Result<_>>()?;
        let mut tangent: Vector<Multi> = smallvec![Multi::constant(BigInt::ZERO, n); n];
        for (columns, minor) in maximal_minors(&rows, budget)? {
            let v = (0..n).find(|v| !columns.contains(v)).expect("one column is left out");
            tangent[v] = tangent[v].clone().add_scaled(&[1, -1][v % 2].into(), &minor, budget)?;
        }
        let functions = equations.iter().chain(&tangent).map(|p| Approximant::new(p, cell, budget));
        Ok(functions.collect::<Result<Option<_>>>()?.map(|functions| Self { functions, budget }))
    }
}

impl Field for Polynomials<'_> {
    fn enclose(&mut self, function: usize, cell: &[Interval], fixed: Option<usize>) -> Result<Jet> {
        self.functions[function].enclose(cell, fixed, self.budget)
    }

    fn estimate(&mut self, function: usize, point: &[f64]) -> Result<(Interval, Vector<f64>)> {
        self.functions[function].estimate(point, self.budget)
    }

    fn precise(&mut self, function: usize, point: &[f64]) -> Result<Interval> {
        self.functions[function].precise(point, self.budget)
    }

    /// Exact algebra follows where this matters.
    fn is_on_curve(&mut self, _: &[f64]) -> Result<bool> {
        Ok(false)
    }
}
