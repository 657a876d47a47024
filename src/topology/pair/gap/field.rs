//! The difference of two surfaces, as the subdivision of curves sees it.

use super::{Gap, Line, MOST_ASPECT, MOST_ROUNDS, WORTH_REPEATING};
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::interval::meet;
use crate::topology::field::{Field, Jet, Vector};
use crate::topology::pair::grazing::Grazing;
use crate::topology::pair::patch::Local;
use crate::topology::pair::quad::{middle, quad};
use crate::topology::tolerance::length;
use smallvec::smallvec;

impl Field for Gap<'_> {
    fn enclose(&mut self, function: usize, cell: &[Interval], _: Option<usize>) -> Result<Jet> {
        let Some(c) = self.coordinate(function) else {
            let Line { axis, near, .. } = *self.line.as_ref().expect("a line");
            let gradient = (0..4).map(|v| Interval::point(f64::from(v == axis))).collect();
            return Ok(Jet {
                range: cell[axis] + -near,
                value: Interval::point(middle(cell[axis])) + -near,
                gradient,
                mix: None,
            });
        };
        let [a, b] = [self.local(0, cell)?, self.local(1, cell)?];
        let (range, gradient) =
            (a.range[c] + -b.range[c], smallvec![a.slopes[0][c], a.slopes[1][c], -b.slopes[0][c], -b.slopes[1][c]]);
        let value = if a.is_bounded() && b.is_bounded() { a.value[c] + -b.value[c] } else { range };
        let mut jet = Jet { range, value, gradient, mix: None };
        if self.line.is_some() || self.only.is_some() {
            return Ok(jet);
        } else if self.contacts.meets_tube(cell) {
            // Beyond the bounds, a tube may hide zeros.
            jet.gradient = smallvec![Interval::EVERYTHING; 4];
        } else if let Some(Grazing { normal, gradient: [u, v], .. }) =
            self.grazing_on(cell)?.filter(|found| found.up == c)
        {
            (jet.gradient, jet.mix) = (smallvec![u, v, Interval::point(0.0), Interval::point(0.0)], Some(normal));
        }
        Ok(jet)
    }

    fn estimate(&mut self, function: usize, point: &[f64]) -> Result<(Interval, Vector<f64>)> {
        let cell = [0, 1, 2, 3].map(|v| Interval::point(point[v]));
        let Some(c) = self.coordinate(function) else {
            return self
                .enclose(function, &cell, None)
                .map(|jet| (jet.value, jet.gradient.into_iter().map(middle).collect()));
        };
        let [a, b] = [self.local(0, &cell)?, self.local(1, &cell)?];
        let gradient = [a.slopes[0][c], a.slopes[1][c], -b.slopes[0][c], -b.slopes[1][c]].map(middle);
        Ok((a.value[c] + -b.value[c], Vector::from_slice(&gradient)))
    }

    fn precise(&mut self, function: usize, point: &[f64]) -> Result<Interval> {
        match self.coordinate(function) {
            Some(c) => Ok(self.exact_gap(point)?[c]),
            None => Ok(self.estimate(function, point)?.0),
        }
    }

    /// The corners are those of the wide box.
    fn is_on_curve(&mut self, _: &[f64]) -> Result<bool> {
        Ok(false)
    }

    /// The lines of contact do not count as zeros.
    fn narrow(&mut self, cell: &mut [Interval]) -> Result<bool> {
        for round in 1.. {
            let before = quad(cell);
            let Some(may_touch) = self.contract(cell)? else { return Ok(false) };
            if round == MOST_ROUNDS || (0..4).all(|v| cell[v].width() >= WORTH_REPEATING * before[v].width()) {
                if self.grazing_on(cell)?.is_some_and(|found| !found.range.holds(0.0)) {
                    return Ok(false);
                } else if may_touch && !self.contacts.is_in_tube(cell) {
                    self.seek_contact(quad(cell))?;
                }
                break;
            }
        }
        self.budget.spend(self.contacts.cost()).map(|()| !self.contacts.is_in_tube(cell))
    }

    /// The length in space, and more where it is uncertain.
    fn gains(&mut self, cell: &[Interval]) -> Result<Option<Vector<f64>>> {
        let mut gains = Vector::new();
        let locals = [self.local(0, cell)?, self.local(1, cell)?];
        for (k, local) in locals.iter().enumerate() {
            let parts = [2 * k, 2 * k + 1].map(|v| cell[v].width() / self.wide[v].width());
            let own = [0, 1].map(|v| match locals.iter().all(Local::is_bounded) {
                true => length(local.slopes[v].iter().map(|x| x.width() + x.size() / 4.0)) * cell[2 * k + v].width(),
                false if parts[v] < parts[1 - v] => 0.0,
                false => length(local.range.iter().map(|x| x.width())).min(f64::MAX / 4.0) * (1.0 + parts[v]) / 2.0,
            });
            let is_neglected = |v: usize| parts[v] > MOST_ASPECT * parts[1 - v];
            gains.extend([0, 1].map(|v| if is_neglected(v) { own[v].max(2.0 * own[1 - v]) } else { own[v] }));
        }
        Ok(Some(gains))
    }

    fn matters(&self, cell: &[Interval]) -> bool {
        meet(cell, &self.bounds)
    }

    fn is_hopeless(&self, cell: &[Interval]) -> bool {
        let is_small = |v: usize| cell[v].width() <= (self.wide[v].hi - self.bounds[v].hi) / 16.0;
        !self.matters(cell) && (0..4).all(is_small) || self.contacts.is_in_overlap(cell)
    }

    fn pieces(&self) -> usize {
        self.surfaces[0].pieces() + self.surfaces[1].pieces()
    }
}
