//! A polynomial, expanded again from its exact form around the boxes on which doubles drown it.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::footprint::{Floor, Footprint, Plane, cached};
use super::{MOST_NOISE, Model, Source, Volume};
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::Result;
use crate::number::integer;
use crate::number::interval::{Interval, contains};
use crate::poly::multi::Multi;
use crate::topology::field::polynomial::Approximant;
use crate::topology::surface::geometry::{Cell, Point, longest_axis};
use crate::topology::tolerance::Tolerance;

/// It reaches so many times the box's longest side, to serve the neighbours too.
const REACH: f64 = 8.0;

pub(in crate::topology::surface) struct Polynomial<'a> {
    exact: &'a Multi,
    whole: Approximant,
}

impl<'a> Polynomial<'a> {
    /// `None` for a degree or a box that is beyond doubles. The memory stays charged.
    pub fn new(exact: &'a Multi, cell: &Cell, budget: &Budget) -> Result<Option<Self>> {
        Ok(Approximant::new(exact, cell, budget)?.map(|whole| Self { exact, whole }))
    }
}

impl Source for Polynomial<'_> {
    fn open<'a>(&'a self, budget: &'a Budget<'a>) -> Result<Box<dyn Volume + 'a>> {
        budget.keep(2 * self.whole.bytes())?;
        Ok(Box::new(Expansions {
            exact: self.exact,
            whole: self.whole.clone(),
            local: None,
            traces: BTreeMap::new(),
            budget,
        }))
    }
}

pub(in crate::topology::surface) fn exact_sign(p: &Multi, point: &Point, budget: &Budget) -> Result<Ordering> {
    let value = budget.scope(|| (0..3).try_fold(p.clone(), |p, v| p.at(v, &point[v].into(), budget)))?;
    Ok(value.terms().first().map_or(Ordering::Equal, |(_, a)| integer::sign(a)))
}

struct Expansions<'a> {
    exact: &'a Multi,
    whole: Approximant,
    /// The last that was made, and its box.
    local: Option<(Approximant, Cell)>,
    traces: BTreeMap<Plane, Multi>,
    budget: &'a Budget<'a>,
}

/// With whether it is drowned.
fn model_by(p: &mut Approximant, cell: &Cell, budget: &Budget) -> Result<(Model, bool)> {
    let flat = (0..3).filter(|&v| cell[v].lo == cell[v].hi).map(|v| 1 << v).sum();
    let (jet, slopes, rest) = p.linearised(cell, flat, budget)?;
    let (gradient, slopes) = ([0, 1, 2].map(|v| jet.gradient[v]), [0, 1, 2].map(|v| slopes[v]));
    let is_drowned = jet.range.holds(0.0) && jet.value.width() > MOST_NOISE * jet.range.width();
    Ok((Model { range: jet.range, gradient, slopes, rest }, is_drowned))
}

impl Volume for Expansions<'_> {
    fn model(&mut self, cell: &Cell) -> Result<Model> {
        let (budget, reach) = (self.budget, REACH * cell[longest_axis(cell)].width());
        let (model, is_drowned) = match self.local.as_mut().filter(|(_, around)| contains(around, cell)) {
            Some((local, around)) if around[0].radius() <= 4.0 * reach => return Ok(model_by(local, cell, budget)?.0),
            Some((local, _)) => model_by(local, cell, budget)?,
            None => model_by(&mut self.whole, cell, budget)?,
        };
        if !is_drowned {
            return Ok(model);
        }
        let around = cell.map(|side| side + Interval::new(-reach, reach));
        match budget.scope(|| Approximant::new(self.exact, &around, budget))? {
            Some(local) => Ok(model_by(&mut self.local.insert((local, around)).0, cell, budget)?.0),
            None => Ok(model),
        }
    }

    fn estimate(&mut self, point: &Point) -> Result<(Interval, Point)> {
        self.whole.estimate(point, self.budget).map(|(value, gradient)| (value, [0, 1, 2].map(|v| gradient[v])))
    }

    fn precise(&mut self, point: &Point) -> Result<Interval> {
        self.whole.precise(point, self.budget)
    }

    fn is_zero(&mut self, point: &Point) -> Result<bool> {
        exact_sign(self.exact, point, self.budget).map(Ordering::is_eq)
    }

    fn gradient(&mut self, cell: &Cell) -> Result<[Interval; 3]> {
        self.whole.linearised(cell, 0, self.budget).map(|(jet, ..)| [0, 1, 2].map(|v| jet.gradient[v]))
    }

    fn footprint(&mut self, floor: &Floor, tolerance: Tolerance, work: &mut Work) -> Result<Option<Footprint>> {
        let trace = cached(&mut self.traces, floor.plane(), || floor.trace(self.exact, self.budget))?;
        self.budget.scope(|| Footprint::of_pieces(&[(trace, floor.sides)], &floor.sides, tolerance, work))
    }
}
