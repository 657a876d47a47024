//! A tiny box seen as the cube from -1 to 1, with its equations moved there exactly. Doubles then resolve some fifty
//! bits more, so zeros that are closer than a double come apart, at a cost that does not depend on the other zeros.

use std::sync::Arc;

use super::piece::Piece;
use crate::algebra::groebner::cancel;
use crate::algebra::point::Point;
use crate::budget::Budget;
use crate::error::Result;
use crate::function::Body;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::number::rational::Rational;
use crate::number::scaled::Scaled;
use crate::number::wide::Wide;
use crate::poly::multi::Multi;

/// The box reaches so many binades beyond the cell that it is for, and so takes in that cell's neighbours.
const MARGIN: i64 = 10;

/// `x = centre + 2^exponent·t`, for each axis.
#[derive(Clone, Debug)]
pub(super) struct Lens(Vec<(f64, i64)>);

impl Lens {
    /// Each centre is a short multiple of half its radius, so that the ends of the box are doubles.
    pub fn around(cell: &[Interval]) -> Option<Self> {
        let axis = |side: &Interval| {
            let width = side.width().max(side.size() * power_of_two(-52));
            (power_of_two(-900)..power_of_two(900)).contains(&width).then(|| {
                let exponent = Scaled::new(width, 0).exponent() + MARGIN;
                ((side.lo * power_of_two(1 - exponent)).round() * power_of_two(exponent - 1), exponent)
            })
        };
        cell.iter().map(axis).collect::<Option<_>>().map(Self)
    }

    pub fn region(&self) -> Vec<Interval> {
        self.0.iter().map(|&(centre, e)| Interval::new(centre - power_of_two(e), centre + power_of_two(e))).collect()
    }

    /// A positive multiple of a polynomial, in `t`.
    pub fn pull_back(&self, p: &Multi, budget: &Budget) -> Result<Multi> {
        self.0.iter().enumerate().try_fold(p.clone(), |p, (v, &(centre, e))| {
            let [offset, slope] = [centre, power_of_two(e)].map(Rational::from);
            p.along(v, &offset, &slope, budget)?.without_content(budget)
        })
    }

    /// Linear terms are eliminated exactly, so that nearly parallel equations become well conditioned.
    pub fn piece(&self, equations: &[Multi], budget: &Budget) -> Result<Arc<Piece>> {
        let mut free: Vec<Multi> = equations.iter().map(|p| self.pull_back(p, budget)).collect::<Result<_>>()?;
        let mut done = Vec::new();
        loop {
            budget.spend(free.iter().map(Multi::bytes).sum())?;
            let merits = free.iter().enumerate().flat_map(|(i, p)| {
                let (linear, top) =
                    (p.terms().iter().enumerate().filter(|(_, (power, _))| power.degree() == 1), p.bits());
                linear.map(move |(k, (_, a))| (top - a.bits(), i, k))
            });
            let Some((_, i, j)) = merits.min() else { break };
            let pivot = free.swap_remove(i);
            for p in &mut free {
                if let Some(k) = p.terms().iter().position(|(power, _)| *power == pivot.terms()[j].0) {
                    *p = cancel(p.clone(), k, &pivot, j, budget)?.primitive(budget)?;
                }
            }
            done.push(pivot);
        }
        budget.keep(2 * done.iter().chain(&free).map(Multi::bytes).sum::<usize>())?;
        let body = Body::Polynomial(done.iter().chain(&free).map(Multi::to_sparse).collect());
        Ok(Piece::new(&Arc::new(body), Vec::new(), vec![Interval::new(-1.0, 1.0); self.0.len()]))
    }

    pub fn coordinate(&self, v: usize, t: &Dyadic) -> Dyadic {
        &Dyadic::from(self.0[v].0) + &t.clone().shifted(self.0[v].1)
    }

    pub fn enclosure(&self, t: &[Wide]) -> Vec<Wide> {
        t.iter()
            .enumerate()
            .map(|(v, t)| Wide { mid: self.coordinate(v, &t.mid), radius: t.radius.shifted(self.0[v].1) })
            .collect()
    }

    pub fn point(&self, t: &Point, budget: &Budget) -> Result<Point> {
        t.moved(self.0.iter().map(|&(centre, e)| [centre, power_of_two(e)].map(Rational::from)), budget)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_enclosure_keeps_its_width_through_a_lens() {
        let (lens, ends) = (Lens(vec![(0.75, -40)]), [-0.25, 0.5].map(Dyadic::from));
        let [lo, hi] = lens.enclosure(&[Wide::between(&ends[0], &ends[1])])[0].bounds();
        assert!(lo <= lens.coordinate(0, &ends[0]) && lens.coordinate(0, &ends[1]) <= hi);
    }
}
