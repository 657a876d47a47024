//! A polygon's edges. Exact predicates prove it simple, orient it, and place a box in it.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use crate::budget::Budget;
use crate::error::{Error, Result, format_point, require, require_finite};
use crate::number::dyadic::Dyadic;
use crate::number::enclosure::{Arithmetic, Doubles, Elementary};
use crate::number::interval::Interval;
use crate::number::rational::Rational;

type Point = [f64; 2];

/// Greater if `c` lies to the left of the line from `a` to `b`. Intervals decide nearly always.
fn turn(a: Point, b: Point, c: Point, budget: &Budget) -> Result<Ordering> {
    let rough = |x: f64, y: f64| Interval::point(x) + Interval::point(-y);
    let area = rough(b[0], a[0]) * rough(c[1], a[1]) + rough(a[1], b[1]) * rough(c[0], a[0]);
    budget.spend(50)?;
    if area.lo > 0.0 || area.hi < 0.0 {
        return Ok(area.lo.total_cmp(&0.0));
    }
    let exact = |x: f64, y: f64| &Dyadic::from(x) - &y.into();
    Ok(exact(b[0], a[0]).mul(&exact(c[1], a[1]), budget)?.cmp(&exact(b[1], a[1]).mul(&exact(c[0], a[0]), budget)?))
}

/// Greater if the second vector points to the left of the first.
pub(super) fn turn_exactly([a, b]: &[[Rational; 2]; 2], budget: &Budget) -> Result<Ordering> {
    a[0].mul(&b[1], budget)?.compare(&a[1].mul(&b[0], budget)?, budget)
}

/// Its parameter is one of the coordinates, so that a side of a rectangle needs no change of variable.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub from: Point,
    pub to: Point,
    pub lead: usize,
}

pub(super) fn edges(vertices: &[Point]) -> Vec<Edge> {
    let edge = |(&from, &to): (&Point, &Point)| Edge {
        from,
        to,
        lead: usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs() || to[0] == from[0]),
    };
    vertices.iter().zip(vertices.iter().cycle().skip(1)).map(edge).collect()
}

impl Edge {
    /// Of the parameter.
    pub fn extent(&self) -> Interval {
        extent([self.from, self.to], self.lead)
    }

    pub fn is_rising(&self) -> bool {
        self.from[self.lead] < self.to[self.lead]
    }

    /// The offset and the slope of the other coordinate.
    pub fn line(&self, budget: &Budget) -> Result<[Rational; 2]> {
        let Self { from, to, lead } = *self;
        let change = |axis: usize| Rational::from(to[axis]).sub(&from[axis].into(), budget);
        let slope = change(1 - lead)?.div(&change(lead)?, budget)?;
        Ok([Rational::from(from[1 - lead]).sub(&slope.mul(&from[lead].into(), budget)?, budget)?, slope])
    }

    pub fn point(&self, at: f64, budget: &Budget) -> Result<[Rational; 2]> {
        let [offset, slope] = self.line(budget)?;
        let other = offset.add(&slope.mul(&at.into(), budget)?, budget)?;
        Ok(if self.lead == 0 { [at.into(), other] } else { [other, at.into()] })
    }

    /// A box around the part with these parameters.
    pub fn around(&self, side: Interval, budget: &Budget) -> [Interval; 2] {
        let (Self { from, to, lead }, at) = (*self, Doubles(budget));
        let change = |axis: usize| at.plus(&Interval::point(to[axis]), -from[axis]);
        let part = at.div(&at.plus(&side, -from[lead]), &change(lead));
        let other = at.plus(&at.mul(&part, &change(1 - lead)), from[1 - lead]).meet(extent([from, to], 1 - lead));
        if lead == 0 { [side, other] } else { [other, side] }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    Inside,
    /// It meets an edge.
    Astride,
    Outside,
}

/// Where a closed box lies. One that meets no edge lies where its corner does, which the crossings of a ray tell.
pub(super) fn relation(edges: &[Edge], cell: &[Interval], budget: &Budget) -> Result<Relation> {
    let ([x, y], mut is_inside) = ([cell[0], cell[1]], false);
    for &Edge { from, to, .. } in edges {
        budget.spend(10)?;
        if extent([from, to], 0).meets(x) && extent([from, to], 1).meets(y) {
            let [first, rest @ ..] = super::corners(x, y).map(|corner| turn(from, to, corner, budget));
            let first = first?;
            if first.is_eq() || rest.into_iter().collect::<Result<Vec<_>>>()?.iter().any(|&side| side != first) {
                return Ok(Relation::Astride);
            }
        }
        if (from[1] > y.lo) != (to[1] > y.lo) {
            is_inside ^= turn(from, to, [x.lo, y.lo], budget)?.is_gt() == (to[1] > from[1]);
        }
    }
    Ok(if is_inside { Relation::Inside } else { Relation::Outside })
}

fn extent([a, b]: [Point; 2], axis: usize) -> Interval {
    Interval::point(a[axis]).hull(Interval::point(b[axis]))
}

/// Whether two closed segments share a point.
fn meet(first: [Point; 2], second: [Point; 2], budget: &Budget) -> Result<bool> {
    let overlap = |axis| extent(first, axis).meet(extent(second, axis));
    let straddles = |[a, b]: [Point; 2], [c, d]: [Point; 2]| -> Result<bool> {
        let sides = [turn(a, b, c, budget)?, turn(a, b, d, budget)?];
        Ok(sides[0] != sides[1] || sides[0].is_eq())
    };
    Ok((0..2).all(|axis| overlap(axis).lo <= overlap(axis).hi)
        && straddles(first, second)?
        && straddles(second, first)?)
}

/// The vertices of a simple polygon in counterclockwise order. A vertex repeated at once, or at the end, counts once.
pub(super) fn counterclockwise(vertices: &[Point], budget: &Budget) -> Result<Vec<Point>> {
    let _memory = budget.charge_each(vertices.len(), 64)?;
    require_finite("xy", vertices.as_flattened())?;
    let mut ring = vertices.to_vec();
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    let n = ring.len();
    require!(n >= 3, "a polygon needs at least 3 distinct vertices, but this one has {n}");
    let edge = |k: usize| [ring[k], ring[(k + 1) % n]];
    let crossing = |k: usize| {
        Err(Error::Argument(format!(
            "the polygon crosses or touches itself, on the edge from {}",
            format_point(&ring[k])
        )))
    };
    for (k, &a) in ring.iter().enumerate() {
        // Neighbouring edges share more than their vertex only if the second runs back along the first.
        let [b, c] = edge((k + 1) % n);
        if (a < b) != (b < c) && turn(a, b, c, budget)?.is_eq() {
            return crossing(k);
        }
    }
    // A sweep from left to right compares each edge with those that reach as far as it starts.
    let mut order = BinaryHeap::with_capacity(n);
    for k in 0..n {
        budget.spend(50)?;
        order.push(Reverse((Dyadic::from(extent(edge(k), 0).lo), k)));
    }
    let mut active: Vec<usize> = Vec::new();
    while let Some(Reverse((_, k))) = order.pop() {
        budget.spend(500 + 15 * active.len())?;
        active.retain(|&other| extent(edge(other), 0).hi >= extent(edge(k), 0).lo);
        for &other in active.iter().filter(|&&other| (other + 1) % n != k && (k + 1) % n != other) {
            if meet(edge(k), edge(other), budget)? {
                return crossing(k);
            }
        }
        active.push(k);
    }
    // The least vertex is convex, so the turn there is the polygon's.
    let least = (0..n).fold(0, |least, k| if ring[k] < ring[least] { k } else { least });
    if turn(ring[(least + n - 1) % n], ring[least], ring[(least + 1) % n], budget)?.is_lt() {
        ring.reverse();
    }
    Ok(ring)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{encloses, exact, exact_rational, seeded};

    #[test]
    fn points_within_rounding_of_an_edge_are_placed_exactly() {
        let budget = &Budget::unlimited();
        seeded(300, |random| {
            let unit = [1.0, 1e-300, 1e308][random.below(3)];
            let [a, b] = [(); 2].map(|()| [(); 2].map(|()| random.uniform() / 1.1 * unit));
            let (edge, t) = (edges(&[a, b])[0], random.uniform().abs());
            let c = [0, 1].map(|v| a[v] * (1.0 - t) + b[v] * t);
            let change = |to: Point, v: usize| exact(to[v]) - exact(a[v]);
            assert_eq!(turn(a, b, c, budget), Ok((change(b, 0) * change(c, 1)).cmp(&(change(b, 1) * change(c, 0)))));
            let (around, point) =
                (edge.around(Interval::point(c[edge.lead]), budget), edge.point(c[edge.lead], budget));
            assert!(around.into_iter().zip(point.unwrap()).all(|(side, x)| encloses(side, &exact_rational(&x))));
        });
    }
}
