//! A simple zero that doubles have proven, and how to learn more of it: more bits by Newton's method, and exact algebra
//! only for what more bits cannot tell.

use std::sync::Arc;

use super::piece::Piece;
use crate::algebra::gcd::{cofactor, common_factor};
use crate::algebra::local::vanishes_at;
use crate::algebra::minors::{gradient, maximal_minors};
use crate::algebra::point::{Located, Point};
use crate::algebra::real_zeros;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::number::scaled::Scaled;
use crate::number::wide::{Precision, Wide};
use crate::poly::multi::Multi;

/// How often the precision is doubled before Newton's method is given up.
const MOST_DOUBLINGS: usize = 5;

#[derive(Clone, Debug)]
pub(super) struct Simple {
    pub piece: Arc<Piece>,
    /// As many equations as variables. They have one zero in the closed box, and it is strictly inside.
    pub rows: Vec<usize>,
    pub isolating: Vec<Interval>,
    pub start: Vec<f64>,
    /// The best enclosure so far, and its bits.
    pub known: Option<(Vec<Wide>, u64)>,
}

/// The equations, each after its gradient.
struct Newton(Vec<Vec<Multi>>);

impl Newton {
    /// Encloses `J⁻¹·f(x)` for every matrix `J` whose rows are gradients at points of a box.
    fn step(&self, x: &[Wide], around: &[Wide], at: Precision) -> Result<Option<Vec<Wide>>> {
        let row = |row: &Vec<Multi>| {
            let points = std::iter::repeat_n(around, x.len()).chain([x]);
            row.iter().zip(points).map(|(p, point)| p.enclose(point, at)).collect::<Result<Vec<_>>>()
        };
        at.solve(self.0.iter().map(row).collect::<Result<_>>()?)
    }

    /// Improves `x`, and then proves a zero beside it: if `x − J⁻¹·f(x)` lies in a box around `x` for all those `J`, it
    /// holds a zero (Moore's interval Newton test).
    fn enclose(&self, x: &mut [Wide], known_bits: u64, bits: u64, budget: &Budget) -> Result<Option<Vec<Wide>>> {
        let moved = |x: &[Wide], step: &[Wide], at: Precision| -> Result<Vec<Wide>> {
            x.iter().zip(step).map(|(x, step)| at.add(step.negated(), x)).collect()
        };
        let (mut working, mut reach) = (known_bits.max(48), Scaled::ZERO);
        for _ in 0..(bits / working + 1).ilog2() + 2 {
            working = (2 * working).min(bits);
            let at = Precision::new((working + bits / 8 + 64).min(bits), budget)?;
            let Some(step) = self.step(x, x, at)? else { return Ok(None) };
            let next = moved(x, &step, at)?;
            reach = next.iter().zip(&step).fold(Scaled::ZERO, |sum, (x, step)| sum + x.radius + step.size());
            x.iter_mut().zip(next).for_each(|(x, next)| *x = next.mid.into());
        }
        let at = Precision::new(bits, budget)?;
        let around: Vec<Wide> = x.iter().map(|x| Wide { mid: x.mid.clone(), radius: reach.shifted(4) }).collect();
        let Some(step) = self.step(x, &around, at)? else { return Ok(None) };
        // Half the box's radius leaves room for the rounding of this sum.
        let is_inside = step.iter().all(|step| (step.size() + step.radius).cmp_magnitude(reach.shifted(3)).is_le());
        is_inside.then(|| moved(x, &step, at)).transpose()
    }
}

impl Simple {
    fn equations(&self, budget: &Budget) -> Result<Vec<Multi>> {
        let all = &self.piece.exact(budget)?.equations;
        self.rows.iter().map(|&row| budget.spend(all[row].bytes()).map(|()| all[row].clone())).collect()
    }

    /// The equations that the proof did not use.
    pub fn other_equations(&self, budget: &Budget) -> Result<Vec<Multi>> {
        let all = self.piece.exact(budget)?.equations.iter().enumerate();
        Ok(all.filter(|(row, _)| self.rows.binary_search(row).is_err()).map(|(_, p)| p.clone()).collect())
    }

    /// `None` if Newton's method does not get there.
    pub fn enclose(&mut self, bits: u64, budget: &Budget) -> Result<Option<Vec<Wide>>> {
        let (mut x, known_bits): (Vec<Wide>, _) = match &self.known {
            Some((known, reached)) if *reached >= bits => return Ok(Some(known.clone())),
            Some((known, reached)) => (known.iter().map(|x| x.mid.clone().into()).collect(), *reached),
            None => (self.start.iter().map(|&x| Dyadic::from(x).into()).collect(), 0),
        };
        let n = x.len();
        let _memory = budget.charge_each(n * (n + 4), 200 + bits as usize / 2)?;
        let row = |p: Multi| Ok([gradient(&p, budget)?, vec![p]].concat());
        let newton = Newton(self.equations(budget)?.into_iter().map(row).collect::<Result<_>>()?);
        // A coordinate that is zero needs twice the bits.
        let first = if self.isolating.iter().any(|side| side.holds(0.0)) { 2 * bits } else { bits } + 64;
        for doublings in 0..MOST_DOUBLINGS {
            let is_ours = |(x, side): (&Wide, &Interval)| {
                let [lo, hi] = x.bounds();
                x.has_bits(bits) && lo >= side.lo.into() && hi <= side.hi.into()
            };
            if let Some(zero) = newton.enclose(&mut x, known_bits, first << doublings, budget)?
                && zero.iter().zip(&self.isolating).all(is_ours)
            {
                return Ok(Some(self.known.insert((zero, bits)).0.clone()));
            }
        }
        Ok(None)
    }

    /// The zero itself, if its coordinates are its doubles or the simplest fractions near them.
    pub fn guess(&self, budget: &Budget) -> Result<Option<Point>> {
        let equations = &self.piece.exact(budget)?.equations;
        let simplest =
            self.isolating.iter().map(|&side| Rational::simplest_in(side, budget)).collect::<Result<Vec<_>>>()?;
        let doubles: Vec<Rational> = self.start.iter().map(|&x| x.into()).collect();
        let are_same = simplest == doubles;
        for point in [simplest, doubles].into_iter().take(if are_same { 1 } else { 2 }) {
            if vanishes_at(self.rows.iter().map(|&row| &equations[row]), &point, budget)? {
                return Point::rational(&point, 1, budget).map(Some);
            }
        }
        Ok(None)
    }

    /// Whether `g` is a multiple of one of the equations.
    pub fn implies(&self, g: &Multi, budget: &Budget) -> Result<bool> {
        let equations = &self.piece.exact(budget)?.equations;
        for &row in &self.rows {
            if g.divide(&equations[row], budget)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The zero as an exact point, if these polynomials vanish at it too.
    ///
    /// A simple zero is not on a factor that all the equations have. If the other zeros are still infinitely many, a new
    /// variable that is the reciprocal of the Jacobian determinant leaves only the simple ones.
    pub fn locate(&self, conditions: &[Multi], budget: &Budget) -> Result<Option<Point>> {
        let (n, mut equations) = (self.start.len(), self.equations(budget)?);
        let solve = |equations: &[Multi]| real_zeros([equations, conditions].concat(), n, budget);
        let mut found = solve(&equations)?;
        if found.is_none() {
            let common = common_factor(&equations, budget)?;
            equations = equations.iter().map(|p| cofactor(p, &common, budget)).collect::<Result<_>>()?;
            found = if common.degree() > 0 { solve(&equations)? } else { None };
        }
        let points = match found {
            Some(points) => points,
            None => {
                let rows: Vec<_> = equations.iter().map(|p| gradient(p, budget)).collect::<Result<_>>()?;
                let determinant = maximal_minors(&rows, budget)?.into_values().next().expect("the zero is simple");
                let sources: Vec<_> = (0..n).map(Some).chain([None]).collect();
                let all = equations.iter().chain(conditions).chain([&determinant]);
                let mut all: Vec<Multi> = all.map(|p| p.renamed(&sources, budget)).collect::<Result<_>>()?;
                let product =
                    all.pop().expect("the determinant").mul(&Multi::difference(n, &0.into(), n + 1), budget)?;
                all.push(product.add_scaled(&(-1).into(), &Multi::constant(1.into(), n + 1), budget)?);
                let points = real_zeros(all, n + 1, budget)?.expect("simple zeros are finitely many");
                points.iter().map(Point::without_last_coordinate).collect()
            }
        };
        for mut point in points {
            if point.place(&self.isolating, budget)?.is_some() {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }
}
