//! The real points of a plane curve in a closed box: whether they form a continuum, and which are isolated.
//!
//! Lines along the axes are split off first. For the rest `h`, call a value of `x` critical if it is an end of the box,
//! a root of the resultant of `h` and `∂h/∂y`, or a root of `h` on the box's top or bottom. Between two critical values
//! the curve in the box is a number of graphs over the whole slab, so one slice of each slab tells whether there is a
//! continuum. An isolated point is singular, or lies on the boundary.

use super::gcd::{cofactor, common_factor};
use super::point::{Located, Point, roots_of};
use super::resultant::resultant;
use super::variety::{Continuum, RealPoints};
use super::window::{order_at, window};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::poly::multi::Multi;
use crate::univariate::algebraic::Algebraic;

/// The real points of a square-free `g` in a box of two variables. The witness is no zero of `avoid`, which does not
/// vanish on any continuum of them.
pub(super) fn real_points(g: &Multi, cell: &[Interval], avoid: &Multi, budget: &Budget) -> Result<RealPoints> {
    let mut found = RealPoints::default();
    if let Some(v) = (0..2).find(|&v| cell[v].lo == cell[v].hi) {
        let x = Dyadic::from(cell[v].lo);
        if !g.at(v, &cell[v].lo.into(), budget)?.is_zero() {
            found.isolated = points_on_line(g, v, &x, cell[1 - v], budget)?;
        } else if cell[1 - v].lo == cell[1 - v].hi {
            found.isolated.push(Point::rational(&[cell[0].lo.into(), cell[1].lo.into()], 0, budget)?);
        } else {
            let witness = witness_on_line(v, &Algebraic::Exact(x), cell[1 - v], avoid, budget)?;
            found.continuum = Some(Continuum { hull: cell.to_vec(), witness });
        }
        return Ok(found);
    }
    let (mut h, mut lines, mut hull, mut witness) = (g.clone(), Vec::new(), [Interval::EMPTY; 2], None);
    for v in 0..2 {
        let factor = common_factor(&h.coefficients_in(1 - v, budget)?, budget)?;
        for mut x in roots_of(factor.to_dense(budget)?, cell[v], budget)? {
            (hull[v], hull[1 - v]) = (hull[v].hull(x.interval(budget)?), cell[1 - v]);
            if witness.is_none() {
                witness = Some(witness_on_line(v, &x, cell[1 - v], avoid, budget)?);
            }
        }
        h = cofactor(&h, &factor, budget)?;
        lines.push(factor);
    }
    if h.degree() > 0 {
        let mut sweep = Sweep::new(&h, 0, cell, budget)?;
        if let Some((shadow, point)) = sweep.shadow(avoid)? {
            let other = Sweep::new(&h, 1, cell, budget)?.shadow(avoid)?.expect("the same continuum").0;
            (hull[0], hull[1], witness) = (hull[0].hull(shadow), hull[1].hull(other), Some(point));
        }
        for mut point in sweep.isolated_points()? {
            if point.sign(&lines[0], budget)?.is_ne() && point.sign(&lines[1], budget)?.is_ne() {
                found.isolated.push(point);
            }
        }
    }
    let hull = hull.iter().zip(cell).map(|(side, bounds)| side.meet(*bounds)).collect();
    found.continuum = witness.map(|witness| Continuum { hull, witness });
    Ok(found)
}

/// The point with `x` as its coordinate `v`, and `y` as the other.
fn point_at(v: usize, x: &Dyadic, y: &Algebraic, budget: &Budget) -> Result<Point> {
    let mut coordinates = [None, None];
    coordinates[v] = Some(Rational::from_dyadic(x)?);
    Point::on_line(&coordinates, y, 0, budget)
}

/// The values of the other coordinate at which `h` vanishes, where coordinate `v` is `x`. It does not vanish at all.
pub(super) fn slice(h: &Multi, v: usize, x: &Dyadic, range: Interval, budget: &Budget) -> Result<Vec<Algebraic>> {
    roots_of(h.at(v, &Rational::from_dyadic(x)?, budget)?.to_dense(budget)?, range, budget)
}

fn points_on_line(h: &Multi, v: usize, x: &Dyadic, range: Interval, budget: &Budget) -> Result<Vec<Point>> {
    slice(h, v, x, range, budget)?.iter().map(|y| point_at(v, x, y, budget)).collect()
}

/// A number strictly between two, either of which may be missing.
pub(crate) fn between(lower: Option<&mut Algebraic>, upper: Option<&mut Algebraic>, budget: &Budget) -> Result<Dyadic> {
    let reach = |x: &Dyadic| Dyadic::power_of_two(x.top().max(0));
    match (lower, upper) {
        (Some(lower), Some(upper)) => lower.between(upper, budget),
        (Some(lower), None) => Ok(reach(lower.bounds().1)),
        (None, Some(upper)) => Ok(-&reach(upper.bounds().0)),
        (None, None) => Ok(Dyadic::default()),
    }
}

/// The first of a sequence of numbers strictly between two for which `make` gives a point that is no zero of `avoid`;
/// `None` as soon as it gives none.
fn first_witness(
    [mut lower, mut upper]: [Option<Algebraic>; 2],
    avoid: &Multi,
    make: impl Fn(&Dyadic) -> Result<Option<Point>>,
    budget: &Budget,
) -> Result<Option<Point>> {
    loop {
        let x = between(lower.as_mut(), upper.as_mut(), budget)?;
        let Some(mut point) = make(&x)? else { return Ok(None) };
        if point.sign(avoid, budget)?.is_ne() {
            return Ok(Some(point));
        }
        lower = Some(Algebraic::Exact(x));
    }
}

pub(crate) fn ends(side: Interval) -> [Option<Algebraic>; 2] {
    [side.lo, side.hi].map(|end| end.is_finite().then(|| Algebraic::Exact(end.into())))
}

/// The slabs between stops that hold the finite ends of a side. An infinite end is `None`.
pub(crate) fn slabs(stops: &[Algebraic], side: Interval) -> Vec<[Option<Algebraic>; 2]> {
    let open = |end: f64| end.is_infinite().then_some(None);
    let all = Vec::from_iter(open(side.lo).into_iter().chain(stops.iter().cloned().map(Some)).chain(open(side.hi)));
    all.windows(2).map(|slab| [slab[0].clone(), slab[1].clone()]).collect()
}

fn witness_on_line(v: usize, x: &Algebraic, range: Interval, avoid: &Multi, budget: &Budget) -> Result<Point> {
    let found = first_witness(ends(range), avoid, |y| point_at(1 - v, y, x, budget).map(Some), budget)?;
    Ok(found.expect("every point of the line is one"))
}

/// The union of two ascending lists.
pub(crate) fn merge(first: Vec<Algebraic>, second: Vec<Algebraic>, budget: &Budget) -> Result<Vec<Algebraic>> {
    let (mut first, mut union) = (first.into_iter().peekable(), Vec::new());
    for mut x in second {
        while let Some(next) = first.peek_mut() {
            match next.compare(&mut x, budget)? {
                std::cmp::Ordering::Less => union.extend(first.next()),
                std::cmp::Ordering::Equal => drop(first.next()),
                std::cmp::Ordering::Greater => break,
            }
        }
        union.push(x);
    }
    Ok(union.into_iter().chain(first).collect())
}

/// A curve without lines along the axes, swept along the axis `v`.
struct Sweep<'a> {
    h: &'a Multi,
    v: usize,
    cell: &'a [Interval],
    /// Ascending.
    critical: Vec<Algebraic>,
    budget: &'a Budget<'a>,
}

impl<'a> Sweep<'a> {
    fn new(h: &'a Multi, v: usize, cell: &'a [Interval], budget: &'a Budget<'a>) -> Result<Self> {
        let (w, slope) = (1 - v, h.derivative(1 - v, budget)?);
        let discriminant = resultant(&h.rows(w, budget)?, &slope.rows(w, budget)?, budget)?;
        let mut critical = roots_of(discriminant.primitive(budget)?, cell[v], budget)?;
        for end in [cell[w].lo, cell[w].hi].into_iter().filter(|end| end.is_finite()) {
            critical = merge(critical, slice(h, w, &end.into(), cell[v], budget)?, budget)?;
        }
        critical = merge(critical, ends(cell[v]).into_iter().flatten().collect(), budget)?;
        Ok(Self { h, v, cell, critical, budget })
    }

    /// The extent of the continuum along the axis, and a point of it.
    fn shadow(&self, avoid: &Multi) -> Result<Option<(Interval, Point)>> {
        let Self { h, v, cell, budget, .. } = *self;
        let mut found: Option<(Interval, Point)> = None;
        for slab in slabs(&self.critical, cell[v]) {
            let make = |x: &Dyadic| {
                slice(h, v, x, cell[1 - v], budget)?.first().map(|y| point_at(v, x, y, budget)).transpose()
            };
            if let Some(point) = first_witness(slab.clone(), avoid, make, budget)? {
                let extent = |k: usize| slab[k].clone().map_or(Ok(Interval::EVERYTHING), |mut x| x.interval(budget));
                let (lo, hi) = (extent(0)?.lo, extent(1)?.hi);
                found.get_or_insert((Interval::new(lo, hi), point)).0.hi = hi;
            }
        }
        Ok(found)
    }

    /// For a sweep along the first axis.
    fn isolated_points(&mut self) -> Result<Vec<Point>> {
        let Self { h, cell, budget, .. } = *self;
        let mut candidates = Vec::new();
        let turning = super::real_zeros(vec![h.clone(), h.derivative(1, budget)?], 2, budget)?;
        // Where the two meet once, the curve is smooth.
        for mut point in turning.expect("no common factor").into_iter().filter(|point| point.multiplicity > 1) {
            if point.is_interior(cell, budget)? {
                point.multiplicity = 0;
                candidates.push((point, 2));
            }
        }
        for (v, end) in (0..2).flat_map(|v| [(v, cell[v].lo), (v, cell[v].hi)]).filter(|(_, end)| end.is_finite()) {
            for mut point in points_on_line(h, v, &end.into(), cell[1 - v], budget)? {
                // A corner belongs to the side on which `x` is fixed.
                if v == 0 || point.place(cell, budget)?.is_some_and(|faces| faces[0].is_eq()) {
                    candidates.push((point, 1));
                }
            }
        }
        let mut isolated = Vec::new();
        for (mut point, order) in candidates {
            if budget.scope(|| self.is_isolated(&mut point, order))? {
                isolated.push(point);
            }
        }
        Ok(isolated)
    }

    /// Once the places where the curve crosses the ends of the window are critical too, a zero in the window in a slab
    /// beside the point stays in it up to the point's `x`, and so tends to the point.
    fn is_isolated(&mut self, point: &mut Point, least_order: usize) -> Result<bool> {
        let Self { h, cell, budget, .. } = *self;
        let [lo, hi] = window(&order_at(h, point, least_order, budget)?.1, point, cell[1], budget)?;
        let index = point.identify(0, &mut self.critical, budget)?;
        let mut stops = self.critical[index.saturating_sub(1)..self.critical.len().min(index + 2)].to_vec();
        for end in [&lo, &hi] {
            stops = merge(stops, slice(h, 1, end, cell[0], budget)?, budget)?;
        }
        let index = point.identify(0, &mut stops, budget)?;
        let (before, rest) = stops.split_at_mut(index);
        let (here, after) = rest.split_first_mut().expect("the point's own");
        let mut samples = Vec::new();
        if !before.is_empty() || cell[0].lo.is_infinite() {
            samples.push(between(before.last_mut(), Some(here), budget)?);
        }
        if !after.is_empty() || cell[0].hi.is_infinite() {
            samples.push(between(Some(here), after.first_mut(), budget)?);
        }
        let range = Interval::new(lo.to_f64(Rounding::Down), hi.to_f64(Rounding::Up));
        let [mut lo, mut hi] = [lo, hi].map(Algebraic::Exact);
        for x in samples {
            for mut y in slice(h, 0, &x, range, budget)? {
                if y.compare(&mut lo, budget)?.is_ge() && y.compare(&mut hi, budget)?.is_le() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
