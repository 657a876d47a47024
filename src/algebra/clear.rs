//! Where in a box polynomials have no common zero, by the signs of their exact Bernstein coefficients.

use num_traits::Signed;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::poly::multi::Multi;
use crate::poly::patch::Patch;

/// The parts of a box on which signs are sought: in all, and of one size.
const MOST_PARTS: usize = 400;
const MOST_ALIKE: usize = 48;

/// Over a box that is bounded along the variables that occur.
fn patches<'a>(polynomials: &[Multi], cell: &[Interval], budget: &'a Budget<'a>) -> Result<Vec<Patch<'a>>> {
    let patch = |p: &Multi| {
        let moved = (0..cell.len()).filter(|&v| p.degree_in(v) > 0).try_fold(p.clone(), |p, v| {
            p.along(v, &cell[v].lo.into(), &Rational::from(cell[v].hi).sub(&cell[v].lo.into(), budget)?, budget)
        })?;
        Patch::from_polynomial(&moved.to_sparse(), &Vec::from_iter((0..cell.len()).map(|v| p.degree_in(v))), budget)
    };
    polynomials.iter().map(patch).collect()
}

fn has_sign(patch: &Patch) -> bool {
    patch.points().all(|b| b[0].is_positive()) || patch.points().all(|b| b[0].is_negative())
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
    let mut pending = vec![(patches(polynomials, cell, budget)?, 0)];
    for _ in 0..MOST_PARTS {
        let Some((patches, depth)) = pending.pop() else { return Ok(true) };
        if depth > 12 * axes.len() {
            break;
        } else if !patches.iter().any(has_sign) {
            let (lower, upper) = halves(&patches, axes[depth % axes.len()])?;
            pending.extend([(lower, depth + 1), (upper, depth + 1)]);
        }
    }
    Ok(false)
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
            parts.extend([(lower, first), (upper, second)].into_iter().filter(|part| !part.0.iter().any(has_sign)));
        }
    }
    let mut apart: Vec<Vec<Interval>> = Vec::new();
    for (_, fractions) in parts {
        let side = |(&fraction, side): (&Interval, &Interval)| {
            let rest = Interval::new(1.0 - fraction.hi, 1.0 - fraction.lo);
            let end = |a: f64, b: f64| {
                Interval::point(a) * Interval::point(side.lo) + Interval::point(b) * Interval::point(side.hi)
            };
            end(rest.hi, fraction.lo).hull(end(rest.lo, fraction.hi)).meet(*side)
        };
        let mut hull: Vec<Interval> = fractions.iter().zip(cell).map(side).collect();
        while let Some(k) = apart.iter().position(|other| other.iter().zip(&hull).all(|(a, b)| a.meets(*b))) {
            hull.iter_mut().zip(apart.swap_remove(k)).for_each(|(side, other)| *side = side.hull(other));
        }
        apart.push(hull);
    }
    Ok(apart)
}
