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
use crate::number::interval::{Interval, meet};
use crate::number::ladder::FIRST_BITS;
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

    /// Whether all equations are seen to vanish because they follow from `n` of them, which have a zero in the box.
    pub fn follows(&self, budget: &Budget) -> Result<bool> {
        if self.rows.len() <= 2 {
            // Resultants are faster than this question.
            return Ok(false);
        }
        let rows = self.piece.essential(budget)?.to_vec();
        Ok(rows == self.rows
            || rows.len() == self.rows.len()
                && Self { rows, known: None, ..self.clone() }.enclose(FIRST_BITS, budget)?.is_some())
    }

    /// Whether another zero is seen to be this one: it lies in our box, and our equations are multiples of its own.
    pub fn coincides(&self, other: &mut Self, budget: &Budget) -> Result<bool> {
        if !meet(&self.isolating, &other.isolating) {
            return Ok(false);
        }
        for g in self.equations(budget)? {
            if !other.implies(&g, budget)? {
                return Ok(false);
            }
        }
        let is_inside = |(x, side): (&Wide, &Interval)| {
            let [lo, hi] = x.bounds();
            lo >= side.lo.into() && hi <= side.hi.into()
        };
        Ok(other.enclose(FIRST_BITS, budget)?.is_some_and(|zero| zero.iter().zip(&self.isolating).all(is_inside)))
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

    /// The zero as an exact point, if all the equations and these conditions hold at it.
    pub fn locate(&self, conditions: &[Multi], budget: &Budget) -> Result<Option<Point>> {
        let mut system = self.piece.exact(budget)?.equations.clone();
        system.extend(conditions.iter().filter(|p| !system.contains(p)).cloned().collect::<Vec<_>>());
        self.locate_in(system, budget)
    }

    /// The same for one that may be no zero of the other equations.
    pub fn locate_candidate(&self, budget: &Budget) -> Result<Point> {
        match self.locate(&[], budget)? {
            Some(point) => Ok(point),
            None => Ok(self.locate_in(self.equations(budget)?, budget)?.expect("it is a zero of these")),
        }
    }

    /// In a system that includes our equations. If its zeros are infinitely many, a new variable that is the reciprocal
    /// of their Jacobian determinant leaves only those at which they are regular. In the plane, it is enough to divide
    /// by the common factor, on which no simple zero lies.
    fn locate_in(&self, mut system: Vec<Multi>, budget: &Budget) -> Result<Option<Point>> {
        let n = self.start.len();
        let solve = |system: &[Multi]| {
            self.piece.solved(system, || {
                let Some(mut points) = real_zeros(system.to_vec(), system[0].variables(), budget)? else {
                    return Ok(None);
                };
                points.iter_mut().try_for_each(|point| point.enclose(FIRST_BITS, budget).map(drop))?;
                Ok(Some(points))
            })
        };
        let mut found = solve(&system)?;
        if found.is_none() {
            let common = common_factor(&system, budget)?;
            system = system.iter().map(|p| cofactor(p, &common, budget)).collect::<Result<_>>()?;
            found = solve(&system)?;
        }
        if found.is_none() {
            let rows: Vec<_> = self.equations(budget)?.iter().map(|p| gradient(p, budget)).collect::<Result<_>>()?;
            system.extend(maximal_minors(&rows, budget)?.into_values());
            let sources: Vec<_> = (0..n).map(Some).chain([None]).collect();
            system = system.iter().map(|p| p.renamed(&sources, budget)).collect::<Result<_>>()?;
            let product =
                system.pop().expect("the determinant").mul(&Multi::difference(n, &0.into(), n + 1), budget)?;
            system.push(product.add_scaled(&(-1).into(), &Multi::constant(1.into(), n + 1), budget)?);
            found = solve(&system)?;
        }
        for point in &*found.expect("simple zeros are finitely many") {
            budget.spend(500 * n)?;
            if point.known().into_iter().flatten().zip(&self.isolating).all(|(x, side)| x.interval().meets(*side)) {
                let mut point = point.projected(n);
                if point.place(&self.isolating, budget)?.is_some() {
                    return Ok(Some(point));
                }
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::dense::Dense;
    use crate::testing::{exact, exact_dyadic, seeded};

    #[test]
    fn newtons_method_claims_no_more_than_it_has_reached() {
        let budget = &Budget::unlimited();
        seeded(100, |random| {
            let square = [2, -1][random.below(2)];
            let p = Multi::from_dense(&Dense::new(vec![(-square).into(), 0.into(), 1.into()]), 0, 1);
            let newton = Newton(vec![vec![p.derivative(0, budget).unwrap(), p]]);
            let start = Dyadic::from(1.0 + 8.0 * random.uniform().abs());
            if let Some(zero) = newton.enclose(&mut [start.into()], 0, 192, budget).unwrap() {
                let [lo, hi] = zero[0].bounds().map(|x| exact_dyadic(&x).pow(2));
                assert!((lo..=hi).contains(&exact(square.into())));
            }
        });
    }
}
