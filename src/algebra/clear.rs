//! Where in a box polynomials have no common zero, by the signs of their exact Bernstein coefficients.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::integer;
use crate::number::interval::Interval;
use crate::number::interval::merged;
use crate::number::rational::Rational;
use crate::poly::multi::Multi;
use crate::poly::patch::Patch;
use crate::subdivision::Subdivision;

/// The parts of a box on which signs are sought: in all, and of one size.
const MOST_PARTS: usize = 400;
const MOST_ALIKE: usize = 100;

/// All of the same degrees, over a box that is bounded along the variables that occur.
fn patches<'a>(polynomials: &[Multi], cell: &[Interval], budget: &'a Budget<'a>) -> Result<Vec<Patch<'a>>> {
    let degrees =
        Vec::from_iter((0..cell.len()).map(|v| polynomials.iter().map(|p| p.degree_in(v)).fold(0, usize::max)));
    let patch = |p: &Multi| {
        let moved = (0..cell.len()).filter(|&v| p.degree_in(v) > 0).try_fold(p.clone(), |p, v| {
            p.along(v, &cell[v].lo.into(), &Rational::from(cell[v].hi).sub(&cell[v].lo.into(), budget)?, budget)
        })?;
        Patch::from_polynomial(&moved.to_sparse(), &degrees, budget)
    };
    polynomials.iter().map(patch).collect()
}

fn has_sign(patch: &Patch) -> bool {
    patch.points().all(|b| b[0].is_positive()) || patch.points().all(|b| b[0].is_negative())
}

/// Whether a combination of two has a sign. It is chosen to cancel their steepest slope, since the zero sets of two
/// polynomials may run side by side for a long way.
fn combination_has_sign(a: &Patch, b: &Patch, budget: &Budget) -> Result<bool> {
    let [x, y] = [a, b].map(|patch| Vec::from_iter(patch.points().map(|point| &point[0])));
    let (row, last) = (a.degrees()[0], x.len() - 1);
    let rise = |values: &[&BigInt], [from, to]: [usize; 2]| values[to] - values[from];
    let steepest = [[0, last], [row, last - row]].into_iter().max_by_key(|&diagonal| rise(&x, diagonal).abs());
    let ([dx, dy], mut signs) = ([&x, &y].map(|values| rise(values, steepest.expect("a diagonal"))), None);
    for (x, y) in x.iter().zip(&y) {
        let sign = integer::mul(x, &dy, budget)?.cmp(&integer::mul(y, &dx, budget)?);
        if sign.is_eq() || *signs.get_or_insert(sign) != sign {
            return Ok(false);
        }
    }
    Ok(true)
}

fn has_no_zero(patches: &[Patch], budget: &Budget) -> Result<bool> {
    let mut pairs = (0..patches.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
    let is_seen = patches.iter().any(has_sign);
    pairs.try_fold(is_seen, |is_seen, (i, j)| Ok(is_seen || combination_has_sign(&patches[i], &patches[j], budget)?))
}

fn halves<'a>(patches: &[Patch<'a>], axis: usize) -> Result<(Vec<Patch<'a>>, Vec<Patch<'a>>)> {
    patches.iter().map(|patch| patch.halves(axis).map(<(Patch, Patch)>::from)).collect()
}

/// Whether the signs show that there is no common zero in the box.
pub(super) fn is_clear(polynomials: &[Multi], cell: &[Interval], budget: &Budget) -> Result<bool> {
    let used = Vec::from_iter((0..cell.len()).filter(|&v| polynomials.iter().any(|p| p.degree_in(v) > 0)));
    if used.is_empty() || used.iter().any(|&v| !cell[v].is_bounded()) {
        return Ok(polynomials.iter().any(|p| p.degree() == 0 && !p.is_zero()));
    }
    by_halving(polynomials, cell, &used, budget)
}

/// The same for a box that is thin but for one side.
pub(super) fn is_clear_along(polynomials: &[Multi], cell: &[Interval], axis: usize, budget: &Budget) -> Result<bool> {
    Ok(cell.iter().all(|side| side.is_bounded()) && by_halving(polynomials, cell, &[axis], budget)?)
}

fn by_halving(polynomials: &[Multi], cell: &[Interval], axes: &[usize], budget: &Budget) -> Result<bool> {
    let mut parts = Subdivision::depth_first([patches(polynomials, cell, budget)?], budget).at_most(MOST_PARTS);
    while let Some(patches) = parts.next()? {
        if parts.depth() > 12 * axes.len() {
            return Ok(false);
        } else if !has_no_zero(&patches, budget)? {
            parts.split(<[_; 2]>::from(halves(&patches, axes[parts.depth() % axes.len()])?));
        }
    }
    Ok(parts.is_finished())
}

/// Boxes that do not meet, and hold every common zero in a bounded box. Each side is halved up to so many times, which
/// are too few for a fraction of it to be rounded.
pub(super) fn suspects(
    polynomials: &[Multi],
    cell: &[Interval],
    halvings: usize,
    budget: &Budget,
) -> Result<Vec<Vec<Interval>>> {
    let mut parts = vec![(patches(polynomials, cell, budget)?, vec![Interval::new(0.0, 1.0); cell.len()])];
    for axis in (0..halvings).flat_map(|_| 0..cell.len()) {
        if parts.len() > MOST_ALIKE {
            break;
        }
        for (patches, mut first) in std::mem::take(&mut parts) {
            let (mut second, middle) = (first.clone(), (first[axis].lo + first[axis].hi) / 2.0);
            (first[axis].hi, second[axis].lo) = (middle, middle);
            let (lower, upper) = halves(&patches, axis)?;
            for part in [(lower, first), (upper, second)] {
                if !has_no_zero(&part.0, budget)? {
                    parts.push(part);
                }
            }
        }
    }
    let mut boxes = Vec::new();
    for (_, fractions) in parts {
        let side = |(&fraction, side): (&Interval, &Interval)| {
            let rest = Interval::new(1.0 - fraction.hi, 1.0 - fraction.lo);
            let end = |a: f64, b: f64| {
                Interval::point(a) * Interval::point(side.lo) + Interval::point(b) * Interval::point(side.hi)
            };
            end(rest.hi, fraction.lo).hull(end(rest.lo, fraction.hi)).meet(*side)
        };
        boxes.push((fractions.iter().zip(cell).map(side).collect(), ()));
    }
    Ok(merged(boxes, budget)?.into_iter().map(|(hull, ())| hull).collect())
}
