//! A spline as a [`Volume`].

use super::net::Nets;
use super::{Grid, MOST_CONTROLS, MOST_PIECES, Part};
use crate::budget::{Budget, Charge};
use crate::degree::Work;
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::dyadic::Dyadic;
use crate::number::integer;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;
use crate::poly::spline::Axis;
use crate::topology::field::sign;
use crate::topology::surface::geometry::{Cell, Point};
use crate::topology::surface::volume::footprint::{Floor, Footprint, Plane, cached};
use crate::topology::surface::volume::{MOST_NOISE, Model, Source, Volume};
use crate::topology::tolerance::Tolerance;
use std::cmp::Ordering;
use std::collections::BTreeMap;

impl Source for Grid<'_> {
    fn open<'a>(&'a self, budget: &'a Budget<'a>) -> Result<Box<dyn Volume + 'a>> {
        Ok(Box::new(Reader { grid: self, traces: BTreeMap::new(), budget }))
    }
}

struct Reader<'a> {
    grid: &'a Grid<'a>,
    /// Those of the cells with these spans.
    traces: BTreeMap<(Plane, [usize; 3]), Multi>,
    budget: &'a Budget<'a>,
}

impl<'a> Reader<'a> {
    /// The number of control values of a net, with a knot in the middle; and of their weights.
    fn sizes(&self, part: &Part) -> [usize; 2] {
        let lengths = self.grid.controls(&part.spans).map(|range| range.end() - range.start() + 2);
        let weights = lengths.iter().zip(&self.grid.spline.axes).map(|(length, axis)| length * (axis.degree + 3));
        [lengths.iter().product(), weights.sum()]
    }

    fn charge(&self, part: &Part) -> Result<Charge<'a>> {
        self.budget.charge_each(self.sizes(part).iter().sum(), 3 * size_of::<Ball>())
    }

    fn is_too_large(&self, part: &Part) -> bool {
        let has_many_cells = |([first, last], axis): (&[usize; 2], &Axis)| axis.knots[first + 1] < axis.knots[*last];
        self.sizes(part)[0] > MOST_CONTROLS && part.spans.iter().zip(&self.grid.spline.axes).any(has_many_cells)
    }

    /// On a part without a jump.
    fn continuous(&self, part: Part) -> Result<Model> {
        let (part, budget) = (self.grid.trimmed(part), self.budget);
        if self.is_too_large(&part) {
            return Ok(Model::of_range(Interval::EVERYTHING));
        }
        let _memory = self.charge(&part)?;
        let (model, error) = Nets::<f64>::new(self.grid, &part, budget)?.model()?;
        if !model.range.holds(0.0) || error < MOST_NOISE * model.range.width() {
            return Ok(model);
        }
        Ok(Nets::<Ball>::new(self.grid, &part, budget)?.model()?.0)
    }

    /// Whether a jump passes over zero, rather than reaching it.
    fn has_no_zero(&self, sides: [Part; 2]) -> Result<bool> {
        let mut pending = Vec::from(sides);
        while let Some(part) = pending.pop() {
            if self.grid.common_sign(&part.spans, self.budget)?.is_none_or(Ordering::is_eq) {
                match self.grid.at_jump(&part, self.budget)? {
                    Some([lower, upper]) => pending.extend([upper, lower]),
                    None if self.continuous(part)?.range.holds(0.0) => return Ok(false),
                    None => {}
                }
            }
        }
        Ok(true)
    }

    fn at(&self, point: &Point) -> Part {
        self.grid.trimmed(self.grid.part(&point.map(Interval::point)))
    }

    /// The value at a point is the first control value of any patch that starts there.
    fn exact_sign(&self, point: &Point) -> Result<Ordering> {
        let spans = self.at(point).spans.map(|spans| spans[0]);
        let ends = point.map(|x| [x.into(), &Dyadic::from(x) + &1.0.into()]);
        Ok(integer::sign(&self.grid.spline.patch_over(&spans, &ends, self.budget)?.first()[0]))
    }
}

impl Volume for Reader<'_> {
    fn model(&mut self, cell: &Cell) -> Result<Model> {
        let (part, zero) = (self.grid.part(cell), Interval::point(0.0));
        Ok(match self.grid.common_sign(&part.spans, self.budget)? {
            Some(Ordering::Equal) => Model { gradient: [zero; 3], ..Model::of_range(zero) },
            Some(_) => Model::NO_ZERO,
            None => match self.grid.at_jump(&part, self.budget)? {
                Some(sides) if self.has_no_zero(sides)? => Model::NO_ZERO,
                Some(_) => Model::of_range(Interval::EVERYTHING),
                None => self.continuous(part)?,
            },
        })
    }

    fn estimate(&mut self, point: &Point) -> Result<(Interval, Point)> {
        let part = self.at(point);
        let (_memory, nets) = (self.charge(&part)?, Nets::<f64>::new(self.grid, &part, self.budget)?);
        let [x, y, z] = [0, 1, 2].map(|v| nets.derivative(v).map(|slope| slope.lo.midpoint(slope.hi)));
        Ok((nets.range()?, [x?, y?, z?]))
    }

    fn precise(&mut self, point: &Point) -> Result<Interval> {
        let part = self.at(point);
        let _memory = self.charge(&part)?;
        Nets::<Ball>::new(self.grid, &part, self.budget)?.range()
    }

    fn is_zero(&mut self, point: &Point) -> Result<bool> {
        self.exact_sign(point).map(Ordering::is_eq)
    }

    fn gradient(&mut self, cell: &Cell) -> Result<[Interval; 3]> {
        let part = self.grid.part(cell);
        if self.grid.at_jump(&part, self.budget)?.is_some() || self.is_too_large(&part) {
            return Ok([Interval::EVERYTHING; 3]);
        }
        let part = self.grid.trimmed(part);
        let (_memory, nets) = (self.charge(&part)?, Nets::<f64>::new(self.grid, &part, self.budget)?);
        Ok([nets.derivative(0)?, nets.derivative(1)?, nets.derivative(2)?])
    }

    fn footprint(&mut self, floor: &Floor, tolerance: Tolerance, work: &mut Work) -> Result<Option<Footprint>> {
        let (grid, budget, [i, j]) = (self.grid, self.budget, floor.axes());
        let (part, axes) = (grid.trimmed(grid.part(&floor.cell())), &grid.spline.axes);
        let [xs, ys] = [i, j].map(|v| {
            let spans = (part.spans[v][0]..=part.spans[v][1]).filter(|&span| axes[v].span(span).width() > 0.0);
            Vec::from_iter(spans.take(MOST_PIECES + 1))
        });
        if xs.len() * ys.len() > MOST_PIECES {
            return Ok(None);
        }
        let mut pieces = Vec::new();
        for (&x, &y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))) {
            let spans = floor.in_space(part.spans[floor.across][0], [x, y]);
            cached(&mut self.traces, (floor.plane(), spans), || floor.trace(&grid.piece(&spans, budget)?, budget))?;
            pieces.push((spans, [axes[i].span(x).meet(floor.sides[0]), axes[j].span(y).meet(floor.sides[1])]));
        }
        let pieces =
            Vec::from_iter(pieces.iter().map(|&(spans, sides)| (&self.traces[&(floor.plane(), spans)], sides)));
        budget.scope(|| Footprint::of_pieces(&pieces, &floor.sides, tolerance, work))
    }

    fn sign(&mut self, point: &Point) -> Result<Option<Ordering>> {
        let part = self.at(point);
        let rough = self.charge(&part).and_then(|_memory| Nets::<f64>::new(self.grid, &part, self.budget)?.range())?;
        match sign(rough).map_or_else(|| self.precise(point).map(sign), |sign| Ok(Some(sign)))? {
            None => Ok(Some(self.exact_sign(point)?).filter(|sign| sign.is_ne())),
            known => Ok(known),
        }
    }
}
