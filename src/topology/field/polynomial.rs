//! Polynomials in doubles, enclosed by their Taylor expansion at the centre of each box.

use num_bigint::BigInt;
use smallvec::smallvec;

use super::{Field, Jet, Vector, centre};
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

/// A polynomial on a box, in the variables `(x − origin)·scale`. These are exact in doubles, and at most 1 in size.
pub(crate) struct Approximant {
    origin: Vector<f64>,
    scale: Vector<f64>,
    /// Along each variable, by descending exponent.
    edges: Vec<Vec<Edge>>,
    /// For each variable and each pass of a shift, the number of its edges that take part.
    passes: Vec<Vec<usize>>,
    /// A monomial, one before it in this list, and the variable by which they differ.
    ladder: Vec<[u32; 3]>,
    long: Vec<Ball>,
    doubles: Vec<f64>,
    /// The relative error of any of the sums below; see [`Self::enclose`].
    noise: f64,
    shifted: Vec<f64>,
    powers: Vec<f64>,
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
        budget.keep(64 * count)?;
        let weight =
            |monomial: &[(u32, u32)]| monomial.iter().map(|&(v, e)| orders[v as usize] * i64::from(e)).sum::<i64>();
        let top = sparse.terms.iter().map(|(monomial, a)| a.bits() as i64 + weight(monomial)).max().unwrap_or(0);
        let mut long = vec![Ball::default(); count];
        for (monomial, a) in &sparse.terms {
            long[support.index_of(monomial)] = Ball::from_integer(a, weight(monomial) - top);
        }
        let (mut ladder, mut is_listed) = (Vec::with_capacity(count), vec![false; count]);
        // A monomial is made from its last variable, and so after every one that it needs.
        for (v, edges) in support.edges.iter().enumerate() {
            for edge in edges.iter().rev() {
                let is_last = support.monomials[edge.upper as usize].last().is_some_and(|last| last.0 as usize == v);
                if is_last && !std::mem::replace(&mut is_listed[edge.upper as usize], true) {
                    ladder.push([edge.upper, edge.lower, v as u32]);
                }
            }
        }
        Ok(Some(Self {
            scale: orders.iter().map(|&order| power_of_two(-order)).collect(),
            origin,
            passes: (0..cell.len()).map(|v| support.passes(v).map(<[Edge]>::len).collect()).collect(),
            edges: support.edges,
            ladder,
            doubles: long.iter().map(|a| a.mid.head).collect(),
            long,
            noise: (4 * p.degree() + 2 * cell.len() + count + 12) as f64 * UNIT_ROUNDOFF,
            shifted: vec![0.0; count],
            powers: vec![1.0; count],
        }))
    }

    fn local(&self, point: &[f64]) -> Vector<f64> {
        point.iter().zip(&self.origin).zip(&self.scale).map(|((x, origin), scale)| (x - origin) * scale).collect()
    }

    fn fill_powers(&mut self, point: &[f64]) {
        for &[upper, lower, v] in &self.ladder {
            self.powers[upper as usize] = self.powers[lower as usize] * point[v as usize];
        }
    }

    /// The sizes of the terms of a derivative, at the point whose powers are filled in.
    fn slope_size(&self, coefficients: &[f64], v: usize) -> f64 {
        let term = |edge: &Edge| coefficients[edge.upper as usize].abs() * self.powers[edge.lower as usize];
        self.edges[v].iter().map(|edge| f64::from(edge.exponent) * term(edge)).sum()
    }

    fn size(&self, coefficients: &[f64]) -> f64 {
        coefficients.iter().zip(&self.powers).map(|(a, power)| a.abs() * power).sum()
    }

    /// Let `|p|` have the sizes of the coefficients, and let the box have the centre `c` and the radii `r`. In the shift
    /// to `c`, a term of degree `d` meets at most `2d + n` roundings, after one of its own. So the errors of the new
    /// coefficients are at most that many `u` times those of `|p|` shifted to `|c|`, and on the box they add up to at
    /// most that times `|p|(|c| + r)`; likewise for a derivative. The sum of the sizes of the `m` new terms is no larger
    /// than this, and errs by `m + d + 2` roundings. The rest of `noise` pays for the roundings of the bound itself.
    pub fn enclose(&mut self, cell: &[Interval], fixed: Option<usize>, budget: &Budget) -> Result<Jet> {
        let middle = centre(cell);
        let at = self.local(&middle);
        let radius = |v: usize| (cell[v].hi - middle[v]).max(middle[v] - cell[v].lo).next_up() * self.scale[v];
        let radii =
            Vector::from_iter((0..cell.len()).map(|v| if fixed == Some(v) { 0.0 } else { radius(v).max(FLOOR) }));
        self.shifted.copy_from_slice(&self.doubles);
        for (v, &x) in at.iter().enumerate() {
            for &length in self.passes[v].iter().take(if fixed == Some(v) { 1 } else { usize::MAX }) {
                budget.spend(length)?;
                for edge in &self.edges[v][..length] {
                    self.shifted[edge.lower as usize] += x * self.shifted[edge.upper as usize];
                }
            }
        }
        budget.spend(100 + 4 * (1 + cell.len()) * self.doubles.len())?;
        self.fill_powers(&Vector::from_iter(at.iter().zip(&radii).map(|(x, r)| x.abs() + r)));
        let floor = if self.doubles == [0.0] { 0.0 } else { FLOOR };
        let error = self.noise * self.size(&self.doubles) + floor;
        let errors = Vector::from_iter((0..cell.len()).map(|v| self.noise * self.slope_size(&self.doubles, v) + FLOOR));
        self.fill_powers(&radii);
        let mut gradient = Vector::new();
        for v in 0..cell.len() {
            let Some(linear) = self.edges[v].iter().rev().find(|edge| edge.lower == 0).filter(|_| fixed != Some(v))
            else {
                gradient.push(if fixed == Some(v) { Interval::EVERYTHING } else { Interval::point(0.0) });
                continue;
            };
            self.powers[0] = 0.0;
            let spread = self.slope_size(&self.shifted, v) + errors[v];
            gradient.push(around(self.shifted[linear.upper as usize] * self.scale[v], spread * self.scale[v]));
        }
        self.powers[0] = 0.0;
        let (value, spread) = (self.shifted[0], self.size(&self.shifted));
        self.powers[0] = 1.0;
        Ok(match floor {
            0.0 => Jet { range: Interval::point(0.0), value: Interval::point(0.0), gradient },
            _ => Jet { range: around(value, spread + error), value: around(value, error), gradient },
        })
    }

    /// A term meets `d + 2` roundings and the sum `m`, which is less than `noise` allows.
    fn estimate(&mut self, point: &[f64], budget: &Budget) -> Result<(Interval, Vector<f64>)> {
        budget.spend(50 + (3 + point.len()) * self.doubles.len())?;
        self.fill_powers(&self.local(point));
        let terms = self.doubles.iter().zip(&self.powers).map(|(a, power)| a * power);
        let (value, size) = terms.fold((0.0, 0.0), |(value, size), term: f64| (value + term, size + term.abs()));
        let term = |edge: &Edge| {
            f64::from(edge.exponent) * self.doubles[edge.upper as usize] * self.powers[edge.lower as usize]
        };
        let slope = |(edges, scale): (&Vec<Edge>, &f64)| edges.iter().map(term).sum::<f64>() * scale;
        Ok((around(value, self.noise * size + FLOOR), self.edges.iter().zip(&self.scale).map(slope).collect()))
    }

    fn precise(&self, point: &[f64], budget: &Budget) -> Result<Interval> {
        budget.spend(50 + 15 * self.long.len())?;
        let (at, mut sums) = (self.local(point), self.long.clone());
        // Horner's rule, down the ladder.
        for &[upper, lower, v] in self.ladder.iter().rev() {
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
