//! Proves a polygon simple, and orients it, with exact predicates.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use crate::budget::Budget;
use crate::error::{Error, Result, format_point, require, require_finite};
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;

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
