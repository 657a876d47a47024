//! A finite box that holds all the topology of a plane curve in an unbounded one.
//!
//! Let it hold, strictly inside its new sides, every singular point, every point with a tangent along an axis, and
//! every point on an old side. Beyond a new side the curve is then monotone in both coordinates, so it never comes
//! back. A component without any such point is monotone from infinity to infinity, and so crosses one of the two
//! diagonals `x = ±y`. Those crossings are in the box too.

use super::field::polynomial::Approximant;
use crate::algebra::minors::gradient;
use crate::algebra::point::roots_of;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::dyadic::Dyadic;
use crate::number::interval::{Interval, halves};
use crate::number::power_of_two;
use crate::poly::multi::Multi;
use crate::subdivision::Subdivision;

/// A curve that is not seen to be monotone beyond this radius is left to exact algebra.
const FARTHEST: f64 = power_of_two(24);
/// A cell of a chart is given up when it is this much smaller than its distance from the line at infinity.
const FINEST: f64 = 1.0 / 32.0;

/// Boxes around the points at which the curve crosses the diagonals and the finite sides.
fn crossings(p: &Multi, cell: &[Interval], budget: &Budget) -> Result<Vec<[Interval; 2]>> {
    let mut found = Vec::new();
    let mut add = |line: Multi, place: &dyn Fn(Interval) -> [Interval; 2]| {
        let (line, origin) = (line.to_dense(budget)?, Interval::point(0.0));
        if line.is_zero() {
            found.push(place(origin));
            return Ok(());
        }
        roots_of(line, Interval::EVERYTHING, budget)?
            .into_iter()
            .try_for_each(|mut t| t.interval(budget).map(|t| found.push(place(t))))
    };
    let x = Multi::difference(0, &0.into(), 2);
    add(p.substitute(1, &x, &1.into(), budget)?, &|t| [t, t])?;
    add(p.substitute(1, &x, &(-1).into(), budget)?, &|t| [t, -t])?;
    for (v, end) in (0..2).flat_map(|v| [(v, cell[v].lo), (v, cell[v].hi)]).filter(|(_, end)| end.is_finite()) {
        add(p.at(v, &end.into(), budget)?, &|t| {
            if v == 0 { [Interval::point(end), t] } else { [t, Interval::point(end)] }
        })?;
    }
    Ok(found)
}

/// From boxes that hold every singular point and every point with a tangent along an axis, but for lines along the
/// axes.
pub(super) fn frame(
    p: &Multi,
    mut features: Vec<[Interval; 2]>,
    cell: &[Interval],
    budget: &Budget,
) -> Result<Vec<Interval>> {
    features.extend(crossings(p, cell, budget)?);
    features.retain(|feature| feature[0].meets(cell[0]) && feature[1].meets(cell[1]));
    let hull = [0, 1].map(|v| {
        let hull = features.iter().map(|feature| feature[v].meet(cell[v])).reduce(Interval::hull);
        hull.unwrap_or(Interval::point(0f64.clamp(cell[v].lo, cell[v].hi)))
    });
    let (extent, size) = (hull[0].radius().max(hull[1].radius()), hull[0].size().max(hull[1].size()));
    let beyond =
        || Error::Limit("the curve's topology reaches the largest double, the limit of what can be drawn".into());
    if size >= power_of_two(1020) {
        return Err(beyond());
    }
    // A lone point gets a box of about unit size. Any other is nearly square, with round corners.
    let reach = if extent <= size * power_of_two(-48) { (size * power_of_two(-20)).max(1.0) } else { extent };
    let unit = power_of_two((Dyadic::from(reach).top() - 3).max(-1000));
    let side = |v: usize| {
        let margin = (0.375 * reach).max(reach - hull[v].radius()).max(size * power_of_two(-40));
        let (lo, hi) = (((hull[v].lo - margin) / unit).floor() * unit, ((hull[v].hi + margin) / unit).ceil() * unit);
        let Interval { lo: least, hi: most } = cell[v];
        Interval::new(if least.is_finite() { least } else { lo + 0.0 }, if most.is_finite() { most } else { hi + 0.0 })
    };
    Ok(vec![side(0), side(1)])
}

/// A radius, in the maximum norm, beyond which the curve has no singular point and no tangent along an axis, if so much
/// work shows one. Where `|x| ≥ |y|`, the variables are `u = 1/x` and `y/x`; and likewise where `|y| ≥ |x|`.
pub(super) fn radius(p: &Multi, work: usize, budget: &Budget) -> Result<Option<f64>> {
    let (unit, limit) = (vec![Interval::new(-1.0, 1.0); 2], budget.spent().saturating_add(work));
    let (mut nearest, functions) = (1.0, [vec![p.clone()], gradient(p, budget)?].concat());
    for other in [1, 0] {
        let in_chart = |p: &Multi| {
            Approximant::new(&p.homogeneous(budget)?.renamed(&[Some(2), Some(other)], budget)?, &unit, budget)
        };
        let Some(mut chart) = functions.iter().map(in_chart).collect::<Result<Option<Vec<_>>>>()? else {
            return Ok(None);
        };
        let mut cells = Subdivision::depth_first(halves(unit.clone(), 0, 0.5), budget);
        while let Some(cell) = cells.next()? {
            let distance = cell[0].lo.abs().min(cell[0].hi.abs());
            let mut may_vanish = |k: usize| chart[k].enclose(&cell, None, budget).map(|jet| jet.range.holds(0.0));
            if distance >= nearest || !may_vanish(0)? || !may_vanish(1)? && !may_vanish(2)? {
                continue;
            }
            if cell[0].width() < 1.0 / FARTHEST || budget.spent() > limit {
                return Ok(None);
            }
            if cell[0].width() < FINEST * distance {
                // A little more is given up, or the next cell would take as long.
                nearest = 0.875 * distance;
                continue;
            }
            // What is nearer to infinity comes first, since it may spare the rest.
            let (axis, is_positive) = (usize::from(cell[1].width() > cell[0].width()), cell[0].hi > 0.0);
            let [lower, upper] = halves(cell, axis, 0.5);
            cells.split(if is_positive { [lower, upper] } else { [upper, lower] });
        }
    }
    Ok(Some((1.0 / nearest).next_up()))
}
