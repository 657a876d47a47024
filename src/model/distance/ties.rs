//! Ties between convex finds that come from a knot, a seam or a symmetry, which are proven without solving for a pair.

use std::array::from_fn;

use super::Report;
use super::exact::{Along, Cells};
use super::find::{Find, Proof};
use super::net::{length, share};
use super::quotient::Quotient;
use super::sample::{Sides, joined};
use super::shape::Shape;
use crate::error::Result;
use crate::number::ball::Ball;
use crate::number::interval::Interval;
use crate::poly::advance;

/// Beyond so many finds, comparing each with each would cost more than the search.
const MOST_COMPARED: usize = 1000;

/// Drops the finds that lie in the region of another, convex one: a nearest pair in there is the pair of that.
pub(super) fn drop_covered(shapes: &[Shape; 2], finds: &mut Vec<Find>) -> Result<()> {
    for k in (0..finds.len()).rev().take(MOST_COMPARED) {
        shapes[0].budget.spend(10 * finds.len())?;
        let own = &finds[k];
        let covers = |other: &Find| {
            let is_shared = |i: usize| {
                let is_one_span = own.spans[i / 2][i % 2] == other.spans[i / 2][i % 2];
                is_one_span || shapes[i / 2].goes_on(i % 2, own.sides[i].lo)
            };
            matches!(other.proof, Proof::Convex { region, .. }
                if (0..4).all(|i| region[i].contains(own.sides[i]) && is_shared(i)))
        };
        if !own.is_coarse && finds.iter().enumerate().any(|(j, other)| j != k && covers(other)) {
            finds.remove(k);
        }
    }
    Ok(())
}

/// Of finds that all have a proof, drops those that are farther than another. Where a rounded surface is not quite
/// smooth across a knot, the pairs on its two sides differ only by the square of a rounding error.
pub(super) fn drop_farther(shapes: &[Shape; 2], finds: &mut Vec<Find>) -> Result<()> {
    let budget = shapes[0].budget;
    let mut ranges = finds.iter().map(|find| find.range(shapes)).collect::<Result<Vec<_>>>()?;
    let mut least = ranges[0][1].clone();
    for [_, upper] in &mut ranges[1..] {
        if upper.compare(&mut least, budget)?.is_lt() {
            least = upper.clone();
        }
    }
    let orders = ranges.iter_mut().map(|[lower, _]| lower.compare(&mut least, budget));
    let mut orders = orders.collect::<Result<Vec<_>>>()?.into_iter();
    finds.retain(|_| orders.next().is_some_and(|order| order.is_le()));
    Ok(())
}

/// The entries, if all finds are convex and have the same distance.
pub(super) fn settle(shapes: &[Shape; 2], finds: &mut [Find]) -> Result<Option<Vec<Report>>> {
    let mut kept: Vec<usize> = vec![0];
    for k in 1..finds.len() {
        pin(&mut finds[k], shapes)?;
        if k == 1 {
            pin(&mut finds[0], shapes)?;
        }
        shapes[0].budget.spend(50 * kept.len())?;
        let (own, is_apart) =
            (&finds[k], |a: &[Ball; 4], b: &[Ball; 4]| (0..4).any(|i| !(a[i] - b[i]).interval().holds(0.0)));
        let Some((_, at)) = convex(own) else { return Ok(None) };
        match kept.iter().map(|&j| &finds[j]).find(|other| convex(other).is_none_or(|(_, its)| !is_apart(&at, &its))) {
            Some(other) if is_same(own, other, shapes)? => {}
            None if is_tied(own, &finds[0], 16, shapes)? => kept.push(k),
            _ => return Ok(None),
        }
    }
    Ok(kept.into_iter().map(|k| finds[k].report()).collect())
}

/// Its region, and its pair.
fn convex(find: &Find) -> Option<(Sides, [Ball; 4])> {
    let (Proof::Convex { region, at, .. }, sides) = (&find.proof, find.sides) else { return None };
    Some((*region, from_fn(|i| if sides[i].lo == sides[i].hi { sides[i].lo.into() } else { at[i] })))
}

fn cell(find: &Find, shapes: &[Shape; 2]) -> Sides {
    joined([0, 1].map(|side| shapes[side].sides(find.spans[side])))
}

/// Puts the pair of a find on the knots that it is not known to be off, if the derivatives across them vanish all over
/// that face, as they do in a plane of symmetry. The least pair of the face is then that of the region.
///
/// A derivative's numerator has at most three times the degree in each parameter, so a grid shows it to be zero.
fn pin(find: &mut Find, shapes: &[Shape; 2]) -> Result<()> {
    let (Some((_, at)), cell, sides) = (convex(find), cell(find, shapes), find.sides) else { return Ok(()) };
    let may_be = |i: usize, end: f64| sides[i].holds(end) && (at[i] - end.into()).interval().holds(0.0);
    let ends: [_; 4] = from_fn(|i| [cell[i].lo, cell[i].hi].into_iter().find(|&end| may_be(i, end)));
    let across = Vec::from_iter((0..4).filter(|&i| ends[i].is_some() && sides[i].lo < sides[i].hi));
    if across.is_empty() {
        return Ok(());
    }
    let (cells, free, mut index) = (Cells::new(shapes, find.spans)?, ends.iter().position(Option::is_none), [0; 4]);
    let count = |i: usize| if ends[i].is_some() || Some(i) == free { 1 } else { 3 * shapes[i / 2].degrees[i % 2] + 1 };
    loop {
        let along: Along = from_fn(|i| (Some(i) != free).then(|| ends[i].unwrap_or(index[i] as f64).into()));
        let gap = cells.gap(&along)?;
        for &i in &across {
            if !cells.slope(&gap, &along, i)?.is_zero() {
                return Ok(());
            }
        }
        if !advance(&mut index, count) {
            find.sides = from_fn(|i| ends[i].map_or(sides[i], Interval::point));
            return Ok(());
        }
    }
}

fn is_pinned(a: &Find, b: &Find, i: usize) -> bool {
    [a, b].iter().all(|find| find.sides[i].lo == find.sides[i].hi)
}

fn is_same(a: &Find, b: &Find, shapes: &[Shape; 2]) -> Result<bool> {
    let agrees = |i: usize| {
        if is_pinned(a, b, i) { a.sides[i] == b.sides[i] } else { a.spans[i / 2][i % 2] == b.spans[i / 2][i % 2] }
    };
    Ok((0..4).all(agrees) && is_tied(a, b, 1, shapes)?)
}

/// Whether one of the first so many reflections of a find's cells, or of the face of them that it is on, carries its
/// distances into those of the other, and the pair of each into the other's region. Each pair is then no farther apart
/// than the other, so it is the image of the other.
fn is_tied(a: &Find, b: &Find, reflections: usize, shapes: &[Shape; 2]) -> Result<bool> {
    let Some(((own, x), (its, y))) = convex(a).zip(convex(b)) else { return Ok(false) };
    let face =
        |find: &Find| -> Sides { from_fn(|i| if is_pinned(a, b, i) { find.sides[i] } else { cell(find, shapes)[i] }) };
    let (from, to) = (face(a), face(b));
    let lands = |x: Ball, from: Interval, to: Interval, is_flipped: bool, region: Interval| {
        let step = share(from, x) * length(to);
        let image = if is_flipped { Ball::from(to.hi) - step } else { step + to.lo.into() };
        let is_after = |end: Ball, x: Ball| (x - end).interval().lo > 0.0;
        (region.lo == to.lo || is_after(region.lo.into(), image))
            && (region.hi == to.hi || is_after(image, region.hi.into()))
    };
    let fits = |i: usize, is_flipped: bool| match is_pinned(a, b, i) {
        true => !is_flipped,
        false if from[i].lo == from[i].hi || to[i].lo == to[i].hi => false,
        false => lands(x[i], from[i], to[i], is_flipped, its[i]) && lands(y[i], to[i], from[i], is_flipped, own[i]),
    };
    for flips in (0..reflections).map(|bits| -> [bool; 4] { from_fn(|i| bits >> i & 1 == 1) }) {
        if (0..4).all(|i| fits(i, flips[i]))
            && Quotient::new(shapes, a.spans, from)?.mirrors(&Quotient::new(shapes, b.spans, to)?, flips)?
        {
            return Ok(true);
        }
    }
    Ok(false)
}
