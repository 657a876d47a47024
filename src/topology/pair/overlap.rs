//! Pairs of cells that share a surface: they lie in one plane, or are the same up to an affine change of parameters.

use super::exact::{Fixed, restricted, with};
use super::gap::{Gap, Pair};
use super::quad::{Quad, middle, widened};
use super::sheet::{Height, View};
use crate::error::Result;
use crate::number::integer;
use crate::number::interval::Interval;
use crate::number::interval::contains;
use crate::number::power_of_two;
use crate::number::rational::Rational;
use crate::poly::multi::Multi;

/// The part of a cell within which its change of parameters is guessed.
const GUESS: f64 = power_of_two(-36);

impl Gap<'_> {
    /// Looks at one point of a box. `None` if the surfaces do not seem to touch there, strictly inside two cells.
    pub fn seek_overlap(&mut self, cell: &Quad) -> Result<Option<bool>> {
        let start =
            [0, 1, 2, 3].map(|v| Interval::point(cell[v].lo + (0.411_37 + 0.053_1 * v as f64) * cell[v].width()));
        let Some((view, mut point)) = self.suspect(1, start, cell)? else { return Ok(None) };
        (0..2).for_each(|v| point[v] = widened(point[v], 0.0));
        let Some(height) = self.fitted_height(view, &mut point)? else { return Ok(None) };
        let pair = self.pair_at(&point);
        let (own, reach) = (self.sides_of(pair), self.reach(pair));
        if !contains(&own, &point.map(|side| widened(side, 0.0))) || self.contacts.overlaps.contains(&reach) {
            return Ok(None);
        }
        let is_shared = self
            .affordable(|gap| Ok(Some(gap.is_coplanar(pair, &point)? || gap.is_copy(view, pair, &point, &height)?)))?;
        if is_shared == Some(true) {
            self.budget.keep(2 * size_of::<Quad>())?;
            self.contacts.overlaps.push(reach);
        }
        Ok(Some(is_shared == Some(true)))
    }

    /// Each point then has the height 0.
    fn is_coplanar(&self, pair: Pair, point: &Quad) -> Result<bool> {
        let (at, mut plane) =
            (with(&Fixed::default(), &[2, 3].map(|v| (v, middle(point[v])))), self.plane(1, pair[1])?);
        // One more variable keeps the four coordinates in a common scale.
        let mut tagged = Multi::constant(0.into(), 4);
        for part in plane.iter().rev() {
            tagged = tagged.mul(&Multi::difference(0, &0.into(), 4), self.budget)?.add_scaled(
                &1.into(),
                part,
                self.budget,
            )?;
        }
        let Some(tagged) = restricted(&[tagged], &at, self.budget)?.pop() else { return Ok(false) };
        plane = tagged.coefficients_in(0, self.budget)?;
        let lies_in = |k: usize| self.incidence(&plane, &self.channels(k, pair[k])?, None).map(|p| p.is_zero());
        Ok(lies_in(0)? && lies_in(1)?)
    }

    /// The change must take the point into its box, which is inside both cells.
    fn is_copy(&mut self, view: View, pair: Pair, point: &Quad, height: &Height) -> Result<bool> {
        let (budget, own, mut equations) = (self.budget, self.sides_of(pair), self.equations(pair)?.to_vec());
        let guess =
            |x: Interval, unit: f64| Rational::simplest_in(x + Interval::new(-unit * GUESS, unit * GUESS), budget);
        for (k, v) in [view.foot(), view.foot() + 1].into_iter().enumerate() {
            let (mut terms, mut offset, mut image) = (Vec::new(), point[v], Rational::from(0));
            for j in 0..2 {
                let slope = guess(height.slopes[k][j], own[v].width() / own[j].width())?;
                offset = offset + -(slope.interval(budget)? * point[j]);
                image = image.add(&slope.mul(&middle(point[j]).into(), budget)?, budget)?;
                terms.push((Multi::difference(j, &0.into(), 4), slope));
            }
            let offset = guess(offset, own[v].width())?;
            let image = widened(image.add(&offset, budget)?.interval(budget)?, 0.0);
            if !own[v].contains(image) {
                return Ok(false);
            }
            terms.push((Multi::constant(1.into(), 4), offset));
            let common = terms.iter().try_fold(1.into(), |all, (_, a)| integer::lcm(&all, a.denominator(), budget))?;
            let add = |sum: Multi, (p, a): &(Multi, Rational)| sum.add_scaled(&a.over(&common, budget)?, p, budget);
            let change = terms.iter().try_fold(Multi::constant(0.into(), 4), add)?;
            equations = equations.iter().map(|p| p.substitute(v, &change, &common, budget)).collect::<Result<_>>()?;
        }
        Ok(equations.iter().all(Multi::is_zero))
    }
}
