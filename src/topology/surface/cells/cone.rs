//! The search for the simple nodes of a polynomial surface, at which the Hessian is regular, each with a box in which
//! the surface is the cone over its trace on the boundary. That trace is empty for an isolated real point.

mod germ;

use self::germ::Germ;
pub(in crate::topology::surface) use self::germ::is_conical_by;
use super::FLATNESS;
use super::probe::inverse;
use crate::algebra::minors::gradient;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::{Interval, contains, meet};
use crate::number::power_of_two;
use crate::poly::multi::Multi;
use crate::subdivision::Subdivision;
use crate::topology::surface::geometry::{Cell, Point, diagonal, dot, halves, longest_axis, middle, minus, norm};
use crate::topology::surface::volume::polynomial::Polynomial;
use crate::topology::surface::volume::{Source, Volume};
use crate::topology::tolerance::Tolerance;

/// Critical points are sought from cells between these parts of the diagonal.
const LARGEST: f64 = 1.0 / 64.0;
const SMALLEST: f64 = power_of_two(-34);
/// The most cells below the first size, and how many each critical point adds.
const MOST_CELLS: usize = 20_000;
const CELLS_PER_POINT: usize = 2000;
const MOST_STEPS: usize = 12;
/// The sides of a cone's box below and above its apex, relative to the longest. They are off the round numbers.
const SIDES: [[f64; 2]; 3] = [[0.971_3, 0.913_7], [0.938_9, 1.0], [0.987_1, 0.951_9]];

#[derive(Clone, Copy, Debug)]
pub(in crate::topology::surface) struct Cone {
    pub apex: Point,
    pub cell: Cell,
}

/// Where Newton's method for the gradient settles quickly, if that is near the cell.
fn settled(partials: &mut [Box<dyn Volume + '_>], cell: &Cell) -> Result<Option<Point>> {
    let mut x = middle(cell);
    for _ in 0..MOST_STEPS {
        let (mut values, mut rows) = ([0.0; 3], [[0.0; 3]; 3]);
        for (v, partial) in partials.iter_mut().enumerate() {
            let (value, row) = (partial.precise(&x)?, partial.estimate(&x)?.1);
            (values[v], rows[v]) = (value.lo.midpoint(value.hi) / norm(row), row.map(|a| a / norm(row)));
        }
        let step = inverse(rows).map(|row| dot(row, values));
        x = minus(x, step);
        if norm(minus(x, middle(cell))) > diagonal(cell) {
            break;
        } else if norm(step) <= (power_of_two(-36) * diagonal(cell)).max(4.0 * f64::EPSILON * norm(x)) {
            return Ok(Some(x));
        }
    }
    Ok(None)
}

fn around(centre: Point, radius: f64, sides: [[f64; 2]; 3]) -> Cell {
    [0, 1, 2].map(|v| Interval::new(centre[v] - radius * sides[v][0], centre[v] + radius * sides[v][1]))
}

impl Cone {
    /// The largest box around a point that is within `miss` of a node, up to a radius, which is inside the whole box
    /// and smaller than the tolerance. The test is asked about a cube a little larger.
    pub fn fitted(
        (centre, miss): (Point, f64),
        most: f64,
        whole: &Cell,
        tolerance: Tolerance,
        mut is_conical: impl FnMut(&Cell) -> Result<bool>,
    ) -> Result<Option<Cell>> {
        let first = most.min(FLATNESS * tolerance.distance() / 3.5);
        let least = (1024.0 * miss).max(power_of_two(-38) * diagonal(whole).max(norm(centre)));
        let is_inside = |cell: Cell| (0..3).all(|v| whole[v].lo < cell[v].lo && cell[v].hi < whole[v].hi);
        for radius in std::iter::successors(Some(first), |r| Some(0.7 * r)).take_while(|&r| r > least) {
            if is_inside(around(centre, 1.5 * radius, SIDES)) && is_conical(&around(centre, radius, [[1.002; 2]; 3]))? {
                return Ok(Some(around(centre, radius, SIDES)));
            }
        }
        Ok(None)
    }
}

/// Every singular point in the box, if they are all simple nodes inside it. Then their boxes are disjoint, inside too,
/// and smaller than the tolerance.
pub(in crate::topology::surface) fn cones(
    (p, source): (&Multi, &dyn Source),
    whole: &Cell,
    tolerance: Tolerance,
    budget: &Budget,
) -> Result<Option<Vec<Cone>>> {
    let (exact, size) = (gradient(p, budget)?, diagonal(whole));
    let sources = exact.iter().map(|partial| Polynomial::new(partial, whole, budget));
    let Some(sources) = sources.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
    let mut partials: Vec<_> = sources.iter().map(|source| source.open(budget)).collect::<Result<_>>()?;
    let (mut volume, mut cells) = (source.open(budget)?, Subdivision::depth_first([*whole], budget));
    let (mut cones, mut known, mut count) = (Vec::new(), Vec::<Cell>::new(), 0);
    'cells: while let Some(cell) = cells.next()? {
        budget.spend(100 + 5 * known.len())?;
        if known.iter().any(|around| contains(around, &cell)) {
            continue;
        }
        for volume in std::iter::once(&mut volume).chain(&mut partials) {
            if !volume.model(&cell)?.range.holds(0.0) {
                continue 'cells;
            }
        }
        let axis = longest_axis(&cell);
        let is_small = cell[axis].width() <= LARGEST * size;
        count += usize::from(is_small);
        if count > MOST_CELLS + CELLS_PER_POINT * known.len()
            || cell[axis].width() < SMALLEST * size.max(cell[axis].size())
        {
            return Ok(None);
        }
        cells.split(halves(&cell, axis, cell[axis].lo * 0.513 + cell[axis].hi * 0.487));
        let is_new = |x: &Point| !known.iter().any(|around| meet(around, &x.map(Interval::point)));
        let centre =
            if is_small && is_new(&middle(&cell)) { settled(&mut partials, &cell)?.filter(is_new) } else { None };
        let Some(germ) = centre.map(|centre| Germ::new(p, centre, budget)).transpose()?.flatten() else { continue };
        let Some(radius) = germ.isolating_radius(size).filter(|&r| r > SMALLEST * norm(germ.centre)) else { continue };
        known.push(around(germ.centre, radius, [[0.9; 2]; 3]));
        if !meet(&around(germ.centre, radius / 512.0, [[1.0; 2]; 3]), whole) {
            continue;
        }
        let Some(node) = germ.node(p, &exact, radius, budget)? else { return Ok(None) };
        let Some(apex) = node else { continue };
        // Another node is farther than the radius, and has as small a part of its own. So only one that is found twice
        // could have a box that meets this one.
        let (miss, is_conical) = (2.0 * germ.inverse * germ.slope, |cube: &Cell| Ok(germ.is_conical(cube[0].radius())));
        match Cone::fitted((germ.centre, miss), radius / 4.0, whole, tolerance, is_conical)? {
            Some(cell) if !cones.iter().any(|other: &Cone| meet(&other.cell, &cell)) => cones.push(Cone { apex, cell }),
            _ => return Ok(None),
        }
    }
    Ok(Some(cones))
}
