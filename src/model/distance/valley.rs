//! Proofs that the nearest pairs of a valley are a continuum: where two surfaces cross, and where two shapes run
//! straight and parallel on either side of a slab.

use std::array::from_fn;
use std::collections::BTreeSet;

use super::Report;
use super::exact::Cells;
use super::find::Find;
use super::net::{exactly, length, share};
use super::sample::{Sample, Sides, centre, descend, joined};
use super::shape::Shape;
use crate::budget::Budget;
use crate::error::Result;
use crate::model::descent::Spans;
use crate::model::net::{Vector, dot};
use crate::number::cross;
use crate::number::dyadic::Rounding;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::number::rational::Rational;
use crate::solve::roots::Kind;

const STARTS: usize = 6;
/// A parameter counts as being at the end of its cell within this part of the cell.
const NEAR: f64 = power_of_two(-30);

/// The least squared distance, and one entry for all nearest pairs.
pub(super) fn settle(shapes: &[Shape; 2], finds: &[Find]) -> Result<Option<(Rational, Report)>> {
    let sides = finds.iter().fold([Interval::EMPTY; 4], |all, find| from_fn(|i| all[i].hull(find.sides[i])));
    let fine = Vec::from_iter(finds.iter().filter(|find| !find.is_coarse));
    for find in fine.iter().step_by(fine.len() / STARTS + 1) {
        let nets = [shapes[0].cell(find.spans[0])?, shapes[1].cell(find.spans[1])?];
        let cell = joined([nets[0].sides, nets[1].sides]);
        let sample = descend([&nets[0], &nets[1]], &cell, centre(&find.sides), shapes[0].budget)?;
        let mut proven = crosses(shapes, find.spans, &cell, &sample)?.then(|| (0.into(), sample.point()));
        // Along a valley, a descent may run to the edge.
        for near in [centre(&find.sides).map(|x| x.head), sample.point()] {
            if proven.is_none() && fine.len() == finds.len() {
                proven = parallel(shapes, finds, find.spans, &cell, near)?;
            }
        }
        if let Some((value, point)) = proven {
            let sides = from_fn(|i| sides[i].hull(Interval::point(point[i])));
            return Ok(Some((value, Report { point, sides, kind: Kind::Continuum })));
        }
    }
    Ok(None)
}

/// Whether two surfaces meet in a curve near a pair. With one parameter held and `C` near the inverse of the Jacobian
/// in the others, `x − C·gap(x)` maps a box into its interior. So it has a fixed point there, and still has when the
/// held parameter moves a little. Each row of `I − CJ` sums to less than 1, so `C` is regular.
fn crosses(shapes: &[Shape; 2], spans: [Spans; 2], cell: &Sides, sample: &Sample) -> Result<bool> {
    let x = sample.point();
    let sides: Sides =
        from_fn(|i| (Interval::point(x[i]) + Interval::new(-NEAR, NEAR) * length(cell[i]).interval()).meet(cell[i]));
    if sides.iter().any(|side| side.lo == side.hi) {
        return Ok(false);
    }
    let [a, b] = [0, 1].map(|side| shapes[side].cell(spans[side]));
    let nets = [a?, b?];
    let jets = [0, 1].map(|side| nets[side].jet([sample.at[2 * side], sample.at[2 * side + 1]]));
    let origin = jets[0].point.map(|x| x.rounded().0);
    let slopes =
        [0, 1].map(|side| nets[side].part([sides[2 * side], sides[2 * side + 1]]).moved(origin).enclosures().first);
    let columns = [slopes[0][0], slopes[0][1], slopes[1][0].map(|x| -x), slopes[1][1].map(|x| -x)];
    let gap: [Interval; 3] = from_fn(|c| (jets[0].point[c] - jets[1].point[c]).interval());
    let start: Sides = from_fn(|i| share(sides[i], exactly(sample.at[i])).interval());
    let holds = |held: usize| {
        let free: [usize; 3] = from_fn(|k| k + usize::from(k >= held));
        let middles: [Vector; 3] = free.map(|i| columns[i].map(|x| x.lo.midpoint(x.hi)));
        (0..3).all(|k| {
            let row = cross(middles[(k + 1) % 3], middles[(k + 2) % 3]);
            let row = row.map(|x| x / dot(row, middles[k]));
            let minus_row =
                |x: &[Interval; 3]| (0..3).fold(Interval::point(0.0), |sum, c| sum + x[c] * Interval::point(-row[c]));
            let term = |j: usize| {
                (Interval::point(f64::from(j == k)) + minus_row(&columns[free[j]])) * Interval::new(-1.0, 1.0)
            };
            let image = start[free[k]] + minus_row(&gap) + term(0) + term(1) + term(2);
            row.iter().all(|x| x.is_finite()) && image.lo > 0.0 && image.hi < 1.0
        })
    };
    Ok(sample.upper().root_above() < NEAR * NEAR && (0..4).any(holds))
}

fn inner(a: &[Rational], b: &[Rational], budget: &Budget) -> Result<Rational> {
    a.iter().zip(b).try_fold(Rational::from(0), |sum, (a, b)| sum.add(&a.mul(b, budget)?, budget))
}

/// `a − factor · b`.
fn less(a: &[Rational], factor: &Rational, b: &[Rational], budget: &Budget) -> Result<Vec<Rational>> {
    a.iter().zip(b).map(|(a, b)| a.sub(&factor.mul(b, budget)?, budget)).collect()
}

/// One exact step of Gauss and Newton finds a pair and a direction along which its difference `d` may stay the same. If
/// it does, and the planes normal to `d` through the two points have the control points of all finds behind them, then
/// no pair is nearer.
fn parallel(
    shapes: &[Shape; 2],
    finds: &[Find],
    spans: [Spans; 2],
    cell: &Sides,
    near: [f64; 4],
) -> Result<Option<(Rational, [f64; 4])>> {
    let (budget, cells, one) = (shapes[0].budget, Cells::new(shapes, spans)?, Rational::from(1));
    let end =
        |i: usize| [cell[i].lo, cell[i].hi].into_iter().find(|end| (end - near[i]).abs() <= NEAR * cell[i].width());
    let start = Vec::from_iter((0..4).map(|i| Rational::from(end(i).unwrap_or(near[i]))));
    let gap_at = |x: &[Rational]| match (cells.point(0, x, None)?, cells.point(1, x, None)?) {
        (Some(a), Some(b)) => less(&a, &one, &b, budget).map(|gap| Some((gap, [a, b]))),
        _ => Ok(None),
    };
    // Each vector is a change of the difference, and then the change of the parameters that makes it.
    let (mut basis, mut direction) = (Vec::<Vec<Rational>>::new(), None);
    let reduced = |vector: Vec<Rational>, basis: &[Vec<Rational>]| {
        basis.iter().try_fold(vector, |vector, q| {
            less(&vector, &inner(&vector[..3], q, budget)?.div(&inner(&q[..3], q, budget)?, budget)?, q, budget)
        })
    };
    for i in (0..4).filter(|&i| end(i).is_none()) {
        let Some(mut vector) = cells.point(i / 2, &start, Some(i % 2))? else { return Ok(None) };
        vector.extend((0..4).map(|j| Rational::from(i64::from(i == j) * if i < 2 { 1 } else { -1 })));
        let vector = reduced(vector, &basis)?;
        if vector[..3].iter().all(Rational::is_zero) { direction = Some(vector) } else { basis.push(vector) }
    }
    let Some((direction, (gap, _))) = direction.zip(gap_at(&start)?) else { return Ok(None) };
    let x = reduced([gap, start].concat(), &basis)?.split_off(3);
    let mut point = [0.0; 4];
    for (i, own) in x.iter().enumerate() {
        point[i] = own.to_f64(Rounding::Nearest, budget)?;
        if end(i).is_none() && !(cell[i].lo < point[i] && point[i] < cell[i].hi) {
            return Ok(None);
        }
    }
    let Some((gap, points)) = gap_at(&x)? else { return Ok(None) };
    // On the line, the numerator of the change of the difference has at most this degree.
    for k in 1..=shapes.iter().flat_map(|shape| shape.degrees).sum::<usize>() {
        let Some((other, _)) = gap_at(&less(&x, &(k as i64).into(), &direction[3..], budget)?)? else {
            return Ok(None);
        };
        if !less(&other, &one, &gap, budget)?.iter().all(Rational::is_zero) {
            return Ok(None);
        }
    }
    for (side, shape) in shapes.iter().enumerate() {
        let level = inner(&gap, &points[side], budget)?;
        for spans in BTreeSet::from_iter(finds.iter().map(|find| find.spans[side])) {
            for block in shape.whole(spans, shape.sides(spans))? {
                let block = block.map(Rational::from);
                let order = inner(&gap, &block, budget)?.compare(&level.mul(&block[3], budget)?, budget)?;
                if if side == 0 { order.is_lt() } else { order.is_gt() } {
                    return Ok(None);
                }
            }
        }
    }
    Ok(Some((inner(&gap, &gap, budget)?, point)))
}
