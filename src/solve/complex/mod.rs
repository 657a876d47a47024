//! Complex roots in a box: of polynomials by [`algebraic`] means, and of a [`formula`] or a [`callback`] by the degree
//! on a [`contour`].

mod algebraic;
mod callback;
mod contour;
mod factored;
mod formula;

use super::roots::{Entry, Exact, Kind, Roots, middle};
use super::system::zero::Zero;
use crate::algebra::point::Point;
use crate::budget::Budget;
use crate::error::{Error, Result, require, require_interval};
use crate::function::{Body, Bounds, Function};
use crate::number::interval::Interval;
use crate::poly::dense::{Dense, Line};
use crate::poly::gaussian::Gaussian;
use crate::univariate::gcd::gcd;

/// The counted work for one boundary, or for one cell.
fn allowance(effort: f64) -> usize {
    (2e9 * effort) as usize
}

/// The whole box, with a point of it at which the function is defined. A box of one point is an isolated root.
fn continuum(cell: [Interval; 2], is_defined: impl Fn([f64; 2]) -> Result<bool>, budget: &Budget) -> Result<Roots> {
    for k in 0..16 {
        let point =
            cell.map(|side| (middle(&side) + f64::from(k) * 0.0437 * side.radius().min(1.0)).clamp(side.lo, side.hi));
        if !is_defined(point)? {
            continue;
        }
        let whole = if cell.iter().all(|side| side.lo == side.hi) {
            Zero::exact(Point::rational(&point.map(Into::into), 0, budget)?, budget)?.into()
        } else {
            let (point, enclosure) = (point.into(), cell.into());
            Entry { point, enclosure, multiplicity: 0, kind: Kind::Continuum, exact: Exact::None }
        };
        return Ok(Roots::sorted(2, vec![whole]));
    }
    Err(Error::Undecided("the function is zero wherever it is defined, but no such point was found in the box".into()))
}

/// For polynomials that are not zero.
fn without_common_roots(mut p: Dense, q: &Dense, budget: &Budget) -> Result<Dense> {
    while p.degree() > 0
        && q.degree() > 0
        && let common = gcd(&p, q, budget)?
        && common.degree() > 0
    {
        p = p.divide(&common, budget)?.expect("a common divisor divides");
    }
    Ok(p)
}

/// A polynomial or a Bezier, without the poles of a rational one.
fn polynomial(f: &Function, budget: &Budget) -> Result<Gaussian> {
    let degree = f.degrees().expect("it is algebraic")[0];
    let mut piece = f.piece(&[degree], &[Line::identity()], budget)?;
    let re = piece.numerators.remove(0);
    match (&*f.body, piece.numerators.pop()) {
        (Body::Polynomial(parts), Some(im)) => {
            Ok(Gaussian([re.scaled(&parts[1].denominator, budget)?, im.scaled(&parts[0].denominator, budget)?]))
        }
        _ => Ok(without_common_roots(re, &piece.weight, budget)?.into()),
    }
}

pub(crate) fn roots(f: &Function, bounds: Bounds, effort: f64, budget: &Budget) -> Result<Roots> {
    for corner in [bounds.lo, bounds.hi].into_iter().flatten() {
        require!(corner.len() == 2, "a complex corner has 2 coordinates, but {} were given", corner.len());
    }
    let side = |v: usize| {
        Interval::new(bounds.lo.map_or(f64::NEG_INFINITY, |lo| lo[v]), bounds.hi.map_or(f64::INFINITY, |hi| hi[v]))
    };
    let cell = [0, 1].map(side);
    cell.iter().try_for_each(|side| require_interval(side.lo, side.hi))?;
    let mut roots = match (&f.recipe, &*f.body) {
        (Some(recipe), _) => factored::roots(recipe, cell, effort, budget)?,
        (_, Body::BlackBox(source)) => {
            require!(
                source.is_analytic,
                "complex roots need a callback that is stated to be analytic: a complex callback"
            );
            f.resolve_finite(bounds, "a callback")?;
            let mut roots = callback::roots(source, cell, effort, budget)?;
            roots.is_guess = !f.is_stated();
            roots
        }
        (_, body) => {
            let most = if matches!(body, Body::Polynomial(_)) { 2 } else { 1 };
            require!(
                f.names.len() == 1 && f.components() <= most,
                "complex roots need one variable and one component, or the two parts of a polynomial, but this is {}",
                f.shape()
            );
            require!(
                !matches!(body, Body::Spline(spline) if !spline.axes[0].extends),
                "a B-spline is not analytic, and has no complex roots"
            );
            match polynomial(f, budget)? {
                p if p.is_zero() => continuum(cell, |[x, y]| Ok(y != 0.0 || f.values(&[x], budget).is_ok()), budget)?,
                p => Roots::sorted(2, algebraic::in_box(p, cell, budget)?),
            }
        }
    };
    roots.is_complex = true;
    Ok(roots)
}
