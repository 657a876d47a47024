//! The simple nodes of a polynomial surface, at which the Hessian is regular, each with a box in which the surface is
//! the cone over its trace on the boundary. That trace is empty for an isolated real point.

#[cfg(test)]
mod tests;

use super::FLATNESS;
use super::probe::inverse;
use crate::algebra::minors::gradient;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::{Dyadic, Rounding};
use crate::number::interval::{Interval, contains, meet};
use crate::number::scaled::Scaled;
use crate::number::wide::{Precision, Wide};
use crate::number::{bit_length, power_of_two};
use crate::poly::multi::Multi;
use crate::subdivision::Subdivision;
use crate::topology::surface::expansion::taylor;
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

fn total(row: &[Interval]) -> f64 {
    row.iter().fold(Interval::point(0.0), |sum, a| sum + Interval::point(a.size())).hi
}

/// For a matrix `Y` near their inverses, bounds on `‖Y‖` and on `‖I − Y·H‖` for all these `H`, in the maximum norm.
fn inverse_and_defect(hessian: &[[Interval; 3]; 3]) -> Option<[f64; 2]> {
    let y = inverse(hessian.map(|row| row.map(|a| a.lo.midpoint(a.hi))));
    let entry = |i: usize, j: usize| {
        (0..3).fold(Interval::point(-f64::from(i == j)), |sum, k| sum + Interval::point(y[i][k]) * hessian[k][j])
    };
    y.as_flattened().iter().all(|a| a.is_finite()).then(|| {
        let inverse = y.iter().map(|row| total(&row.map(Interval::point))).fold(0.0, f64::max);
        [inverse, (0..3).map(|i| total(&[0, 1, 2].map(|j| entry(i, j)))).fold(0.0, f64::max)]
    })
}

/// [`Germ::is_conical`], from an enclosure of the Hessian within the radius. Its widths add up to `2V`.
pub(in crate::topology::surface) fn is_conical_by(hessian: &[[Interval; 3]; 3]) -> bool {
    let widths = Vec::from_iter(hessian.as_flattened().iter().map(|&a| a + -a));
    inverse_and_defect(hessian).is_some_and(|[inverse, defect]| 1.05 * total(&widths) * inverse < 0.8 * (1.0 - defect))
}

/// A polynomial around a point `c`, over `2^order`. All norms are the maximum norm.
struct Germ {
    centre: Point,
    order: i64,
    /// For a matrix `Y` near the inverse of the Hessian `H(c)`: bounds on `‖Y‖`, `‖I − Y·H(c)‖`, `‖∇f(c)‖`, and the sum
    /// of the sizes of the entries of `H(c)`.
    inverse: f64,
    defect: f64,
    slope: f64,
    hessian: f64,
    /// For each degree `k` from 3, `k(k − 1)` times the sum of the sizes of its coefficients.
    higher: Vec<Interval>,
}

impl Germ {
    fn new(p: &Multi, centre: Point, budget: &Budget) -> Result<Option<Self>> {
        let (terms, zero) = (taylor(p, &centre.map(Dyadic::from), budget)?, Interval::point(0.0));
        let quadratic = terms.iter().filter(|(powers, _)| powers.iter().sum::<usize>() == 2);
        let Some(order) = quadratic.map(|(_, a)| a.top()).max() else { return Ok(None) };
        let (mut hessian, mut slope, mut higher) = ([[zero; 3]; 3], 0f64, vec![zero; p.degree() - 2]);
        for (powers, a) in terms {
            let a = a.shifted(-order);
            let a = Interval::new(a.to_f64(Rounding::Down), a.to_f64(Rounding::Up));
            let mut variables = (0..3).flat_map(|v| std::iter::repeat_n(v, powers[v]));
            match (powers.iter().sum(), variables.next(), variables.next()) {
                (1, ..) => slope = slope.max(a.size()),
                (2, Some(i), Some(j)) if i == j => hessian[i][i] = a + a,
                (2, Some(i), Some(j)) => (hessian[i][j], hessian[j][i]) = (a, a),
                (k @ 3.., ..) => {
                    higher[k - 3] = higher[k - 3] + Interval::point(a.size()) * Interval::point((k * k - k) as f64)
                }
                _ => {}
            }
        }
        let Some([inverse, defect]) = inverse_and_defect(&hessian) else { return Ok(None) };
        Ok(Some(Self { centre, order, inverse, defect, slope, hessian: total(hessian.as_flattened()), higher }))
    }

    /// A bound `V` on the sum, over all entries, of how far the Hessian moves within a radius.
    fn variation(&self, radius: f64) -> f64 {
        self.higher.iter().rev().fold(Interval::point(0.0), |sum, &a| (sum + a) * Interval::point(radius)).hi
    }

    /// A bound `ρ` on `‖I − Y·H‖` within a radius. The tests of it leave far more room than its two roundings need.
    fn contraction(&self, radius: f64) -> f64 {
        self.defect + self.inverse * self.variation(radius)
    }

    /// A radius within which `ρ < 1/2`, and that holds just one critical point `p`. For `x − Y·∇f(x)` contracts there.
    /// Any `x` in it is within `2‖Y‖‖∇f(x)‖` of `p`, and `c` is within a thousandth of the radius.
    fn isolating_radius(&self, most: f64) -> Option<f64> {
        let radii = std::iter::successors(Some(most), |radius| Some(radius / 2.0)).take(64);
        radii.take_while(|&radius| 2048.0 * self.inverse * self.slope < radius).find(|&r| self.contraction(r) < 0.49)
    }

    /// Whether the surface is a cone in every box within a radius of `c` whose faces are at least 0.9 times that from
    /// `p`, given that `f(p) = 0`.
    ///
    /// Shrink the box towards `p` by any factor `s`. It is a cone if at each zero on such a copy, some tangent leads
    /// out through all the faces there. If none does at `x = p + y`, then `±∇f` is a positive sum of their outward
    /// normals. Then `|y·∇f| ≥ 0.9·s·r·‖∇f‖ ≥ 0.81·s²r²(1 − ρ)/‖Y‖`. But `y·∇f = y·∇f − 2f = y·(H₁ − H₂)·y` for two
    /// means of the Hessian, which is at most `2V·s²r²`, with 1.01 for the distance of `p` from `c`.
    fn is_conical(&self, radius: f64) -> bool {
        2.1 * self.variation(radius) * self.inverse < 0.8 * (1.0 - self.contraction(radius))
    }

    /// The critical point within an isolating radius, if `f` vanishes there; `None` if Newton's method fails.
    ///
    /// Its value differs from that at `x` by at most half the sum of the Hessian's sizes, times their distance squared.
    fn node(&self, p: &Multi, partials: &[Multi], radius: f64, budget: &Budget) -> Result<Option<Option<Point>>> {
        let hessian: Vec<_> = partials.iter().map(|partial| gradient(partial, budget)).collect::<Result<_>>()?;
        let (mut x, mut bits, least) = (self.centre.map(|x| Wide::from(Dyadic::from(x))), 64, least_critical_value(p));
        loop {
            let (at, half) = (Precision::new(2 * bits + 64, budget)?, Precision::new(bits + 64, budget)?);
            let slopes: Vec<Wide> = partials.iter().map(|partial| partial.enclose(&x, at)).collect::<Result<_>>()?;
            let slope = slopes.iter().fold(Scaled::ZERO, |sum, slope| sum + slope.size() + slope.radius);
            let distance = slope * Scaled::new(2.1 * self.inverse, -self.order);
            let (mut value, point) = (p.enclose(&x, at)?, x.each_ref().map(|x| x.mid.to_f64(Rounding::Nearest)));
            if norm(minus(point, self.centre)) > radius / 2.0 {
                return Ok(None);
            }
            value.radius = value.radius.shifted(1)
                + distance * distance * Scaled::new(self.hessian + self.variation(radius), self.order);
            if value.sign().is_some() {
                return Ok(Some(None));
            }
            let is_sharp = distance.cmp_magnitude(Scaled::new(radius.min(1.0), -70)).is_lt();
            if is_sharp && (value.size() + value.radius).cmp_magnitude(Scaled::new(0.5, -least)).is_lt() {
                return Ok(Some(Some(point.map(|x| if x.abs() <= distance.to_f64() { 0.0 } else { x }))));
            }
            let row = |(row, slope): (&Vec<Multi>, Wide)| {
                row.iter().map(|a| a.enclose(&x, half)).chain([Ok(slope)]).collect()
            };
            let Some(step) = half.solve(hessian.iter().zip(slopes).map(row).collect::<Result<_>>()?)? else {
                return Ok(None);
            };
            for (x, step) in x.iter_mut().zip(step) {
                *x = at.add(step.negated(), x)?.mid.into();
            }
            // The last step takes no more bits than it needs.
            let needed = (least + self.order.max(0)) as u64 / 2 + 256;
            bits = if bits < needed { needed.min(2 * bits) } else { 2 * bits };
        }
    }
}

/// The value of `f` at a critical point with a regular Hessian is zero, or at least `2^-bits` in size.
///
/// Let `f` have the degree `d = δ + 1`, and take Macaulay's resultant `R(c, s)` of `f − c` and the three
/// `∂ᵢf + s·xᵢ^δ`. It has integer coefficients, and is not zero, since for a large `s` the three have finitely many
/// zeros and none at infinity. The critical point moves on with `s`, so its value is a root of the lowest coefficient
/// of `R` in `s` (Canny). For `|c| = |s| = 1`, `|R| ≤ H = (‖f‖₁ + 1)^(δ³)·(d‖f‖₁ + 1)^(3dδ²)`. That bounds its
/// coefficients, and so a root that is not zero is at least `1/(H + 1)` (Cauchy).
///
/// The bound is Sombra's. The resultant of the `k`-th powers is `R^(k⁴)`, and is at most `H^(k⁴)` times the sum of the
/// sizes of its generic coefficients. That is `exp O(k³·log k)`, since it divides a determinant with `O(k³)` rows.
fn least_critical_value(p: &Multi) -> i64 {
    let (d, norm) =
        (p.degree() as u64, p.terms().iter().map(|(_, a)| a.magnitude()).sum::<num_bigint::BigUint>().bits());
    ((d - 1).pow(3) * norm + 3 * d * (d - 1).pow(2) * (norm + bit_length(d as usize)) + 1) as i64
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
