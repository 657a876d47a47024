//! A square-free plane curve and its special points: those at which it is singular, has a tangent along an axis, or
//! meets the boundary of a box. Away from them it is a union of monotone graphs over `x`, and of vertical lines.

use super::fibre::{Sections, Value};
use crate::algebra::gcd::{cofactor, common_factor};
use crate::algebra::point::{Located, Point, roots_of};
use crate::algebra::real_zeros;
use crate::algebra::resultant::resultant;
use crate::algebra::window::{order_at, window};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::ladder::{FIRST_BITS, with_more_bits};
use crate::number::rational::Rational;
use crate::poly::dense::Dense;
use crate::poly::multi::Multi;
use crate::topology::tolerance::Tolerance;
use crate::univariate::algebraic::Algebraic;

pub(super) struct Special {
    pub point: Point,
    /// For a point on the boundary.
    pub y: Option<Algebraic>,
    /// Bounds on `y`, within the box, that hold no other point of the graphs with this `x`.
    pub window: [Dyadic; 2],
    pub is_singular: bool,
}

/// The real zeros of two polynomials without a common factor.
struct System {
    equations: [Multi; 2],
    points: Vec<Point>,
    /// The roots of their resultant in the box, once they are needed.
    abscissae: Option<Vec<Algebraic>>,
}

impl System {
    fn new(equations: [Multi; 2], budget: &Budget) -> Result<Self> {
        let is_empty = equations.iter().any(|p| p.degree() == 0);
        let points = if is_empty { Some(Vec::new()) } else { real_zeros(equations.to_vec(), 2, budget)? };
        Ok(Self { equations, points: points.expect("no common factor"), abscissae: None })
    }

    /// The first coordinate of one of the points, which is in this range.
    fn abscissa(&mut self, point: &mut Point, range: Interval, budget: &Budget) -> Result<Algebraic> {
        if point.family.is_over_first {
            return Ok(point.parameter.clone());
        }
        let all = match &mut self.abscissae {
            Some(all) => all,
            None => {
                let [a, b] = [self.equations[0].rows(1, budget)?, self.equations[1].rows(1, budget)?];
                self.abscissae.insert(roots_of(resultant(&a, &b, budget)?.primitive(budget)?, range, budget)?)
            }
        };
        let index = point.identify(0, all, budget)?;
        Ok(all[index].clone())
    }
}

/// A curve, before a box is chosen.
pub(crate) struct Plane {
    /// The curve without its vertical lines.
    pub(super) graphs: Multi,
    vertical: Multi,
    horizontal: Multi,
    /// Where the graphs meet the vertical lines, have a vertical tangent, and have a horizontal one.
    systems: [System; 3],
}

/// Whether a zero of `h` and of its derivative along an axis is singular, if they meet there with this multiplicity
/// `m`.
///
/// Let `h` vanish to the order `k` along that axis. By Teissier's lemma `m = μ + k − 1`, where Milnor's number `μ` is
/// positive just at a singular point. So either the other derivative is not zero, or one of the first `m` along the
/// axis is not, and more bits show which.
fn is_singular(h: &Multi, axis: usize, point: &mut Point, budget: &Budget) -> Result<bool> {
    if point.multiplicity == 1 {
        return Ok(false);
    }
    let across = h.derivative(1 - axis, budget)?;
    with_more_bits(FIRST_BITS, |bits| {
        let mut derivative = h.derivative(axis, budget)?;
        for _ in 2..=point.multiplicity.min(h.degree()) {
            derivative = derivative.derivative(axis, budget)?;
            if point.sign_by(&derivative, bits, budget)?.is_some() {
                return Ok(Some(true));
            }
        }
        Ok(point.sign_by(&across, bits, budget)?.map(|_| false))
    })
}

fn distinct_ends(side: Interval) -> impl Iterator<Item = f64> {
    [side.lo, side.hi].into_iter().take(if side.lo < side.hi { 2 } else { 1 })
}

impl Plane {
    pub fn new(square_free: &Multi, budget: &Budget) -> Result<Self> {
        let lines = |v: usize| common_factor(&square_free.coefficients_in(1 - v, budget)?, budget);
        let (vertical, horizontal) = (lines(0)?, lines(1)?);
        let graphs = cofactor(square_free, &vertical, budget)?;
        let slanted = cofactor(&graphs, &horizontal, budget)?;
        let mut systems = [
            System::new([graphs.clone(), vertical.clone()], budget)?,
            System::new([graphs.clone(), graphs.derivative(1, budget)?], budget)?,
            System::new([slanted.clone(), slanted.derivative(0, budget)?], budget)?,
        ];
        // Each singular point is a multiple zero of the last system too. If it has no other, they need no closer look.
        let is_multiple = |point: &Point| point.multiplicity > 1;
        let mut singular = 0;
        for point in &mut systems[1].points {
            singular += usize::from(is_singular(&graphs, 1, point, budget)?);
        }
        if horizontal.degree() == 0 && systems[2].points.iter().filter(|point| is_multiple(point)).count() == singular {
            systems[2].points.retain(|point| !is_multiple(point));
        }
        Ok(Self { graphs, vertical, horizontal, systems })
    }

    /// A box around each special point of the whole plane.
    pub fn features(&mut self, budget: &Budget) -> Result<Vec<[Interval; 2]>> {
        let points = self.systems.iter_mut().flat_map(|system| &mut system.points);
        points.map(|point| point.enclose(FIRST_BITS, budget).map(|x| [x[0].interval(), x[1].interval()])).collect()
    }

    /// The curve in a finite box, and its special points there, each once and with its `x`.
    pub(super) fn confined(
        mut self,
        cell: [Interval; 2],
        budget: &Budget,
    ) -> Result<(Shadow, Vec<(Algebraic, Special)>)> {
        let is_line = |y: f64| Ok(self.horizontal.at(1, &y.into(), budget)?.is_zero());
        let shadow = Shadow {
            sections: [Sections::new(&self.graphs, 0, budget)?, Sections::new(&self.graphs, 1, budget)?],
            vertical: self.vertical.to_dense(budget)?,
            sides: [is_line(cell[1].lo)?, is_line(cell[1].hi)?],
            graphs: self.graphs.clone(),
            cell,
        };
        let mut specials = self.on_boundary(&shadow, budget)?;
        for (kind, system) in self.systems.iter_mut().enumerate() {
            for mut point in std::mem::take(&mut system.points) {
                if !point.is_interior(&cell, budget)? {
                    continue;
                }
                let is_singular = kind == 0 || is_singular(&system.equations[0], 2 - kind, &mut point, budget)?;
                if kind == 2 && (is_singular || point.sign(&self.horizontal, budget)?.is_eq()) {
                    continue;
                }
                let mut x = system.abscissa(&mut point, cell[0], budget)?;
                if kind > 0 && shadow.is_on_line(&mut x, budget)? {
                    continue;
                }
                let least = match kind {
                    1 if is_singular => 2,
                    1 => point.multiplicity + 1,
                    _ => 1,
                };
                let (_, derivative) = order_at(&self.graphs, &mut point, least, budget)?;
                let window = window(&derivative, &mut point, cell[1], budget)?;
                specials.push((x, Special { point, y: None, window, is_singular }));
            }
        }
        Ok((shadow, specials))
    }

    fn on_boundary(&self, shadow: &Shadow, budget: &Budget) -> Result<Vec<(Algebraic, Special)>> {
        let (cell, mut points) = (shadow.cell, Vec::new());
        for x in distinct_ends(cell[0]) {
            let (mut side, mut exact) = (shadow.sections[1].at(&x.into(), budget)?, Algebraic::Exact(x.into()));
            if shadow.is_on_line(&mut exact, budget)? {
                for y in distinct_ends(cell[1]) {
                    side = side.mul(&Multi::difference(0, &y.into(), 1).to_dense(budget)?, budget)?;
                }
            }
            for y in roots_of(side, cell[1], budget)? {
                points.push((Point::on_line(&[Some(x.into()), None], &y, 0, budget)?, exact.clone(), y));
            }
        }
        for (y, is_line) in distinct_ends(cell[1]).zip(shadow.sides) {
            let at = Rational::from(y);
            let rest = if is_line { self.graphs.derivative(1, budget)? } else { self.graphs.clone() };
            let side = rest.at(1, &at, budget)?.to_dense(budget)?.mul(&shadow.vertical, budget)?;
            // A corner belongs to the side on which `x` is fixed.
            let is_corner = |x: &Algebraic| distinct_ends(cell[0]).any(|end| x.exact() == Some(&end.into()));
            for x in roots_of(side, cell[0], budget)?.into_iter().filter(|x| !is_corner(x)) {
                points.push((Point::on_line(&[None, Some(at.clone())], &x, 0, budget)?, x, Algebraic::Exact(y.into())));
            }
        }
        let across = self.graphs.derivative(0, budget)?;
        let special = |(mut point, mut x, y): (Point, Algebraic, Algebraic)| {
            let is_on_line = shadow.is_on_line(&mut x, budget)?;
            let (order, derivative) = order_at(&self.graphs, &mut point, usize::from(!is_on_line), budget)?;
            let is_singular = if is_on_line { order > 0 } else { order > 1 && point.sign(&across, budget)?.is_eq() };
            let window = window(&derivative, &mut point, cell[1], budget)?;
            Ok((x, Special { point, y: Some(y), window, is_singular }))
        };
        points.into_iter().map(special).collect()
    }
}

/// A plane curve in a finite box: the curve itself, or a projection of one in space.
pub(super) struct Shadow {
    pub graphs: Multi,
    /// By the variable that stays free.
    pub sections: [Sections; 2],
    vertical: Dense,
    /// Whether the bottom of the box is a part of the curve, and the top.
    pub sides: [bool; 2],
    pub cell: [Interval; 2],
}

impl Shadow {
    pub fn is_on_line(&self, x: &mut Algebraic, budget: &Budget) -> Result<bool> {
        Ok(self.vertical.degree() > 0 && budget.scope(|| x.sign_of(self.vertical.clone(), budget))?.is_eq())
    }

    /// Whether a point of a fibre in the box lies on a side that is a part of the curve.
    pub fn side_of(&self, index: usize, count: usize) -> Option<f64> {
        let (bottom, top) = (self.sides[0] && index == 0, self.sides[1] && index + 1 == count);
        (bottom || top).then_some(if bottom { self.cell[1].lo } else { self.cell[1].hi })
    }

    /// As [`Sections::near`], for points in the box. Those that are known to be on a side need no proof.
    pub fn near(
        &self,
        x: (&Dyadic, &Dyadic),
        guesses: &[(Option<f64>, f64, Interval)],
        tolerance: Tolerance,
        budget: &Budget,
    ) -> Result<Option<Vec<Value>>> {
        let open = guesses.iter().filter(|guess| guess.0.is_none()).map(|guess| (guess.1, guess.2));
        let is_inside = |value: &Value| self.cell[1].lo < value.near.lo && value.near.hi < self.cell[1].hi;
        let found = self.sections[1].near(x, open, tolerance, budget)?.filter(|values| values.iter().all(is_inside));
        Ok(found.and_then(|found| {
            let mut found = found.into_iter();
            guesses.iter().map(|guess| guess.0.map(Value::exact).or_else(|| found.next())).collect()
        }))
    }
}
