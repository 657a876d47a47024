//! The real zeros of a system in a closed box, when the complex ones may be infinitely many.
//!
//! A common factor is split off, and in the plane that decides everything. In more variables, a continuum is decided
//! if `c < n` of the equations generate the ideal and their Jacobian has the rank `c` at every candidate. The
//! candidates are the points that are isolated within a facet of the box, and the critical points of the distance to a
//! fixed point, among which are the singular ones. They hold every isolated zero. And if no facet has a continuum, they
//! hold a point of each component: its nearest.

use std::cmp::Ordering;

use super::gcd::{cofactor, common_factor, square_free_part, without_factors_of};
use super::minors::{gradient, maximal_minors};
use super::point::{Located, Point};
use super::split::by_shadows;
use super::tangents::is_isolated;
use super::{curve, groebner, real_zeros};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::poly::multi::Multi;

/// Each variable is one level of recursion, and the faces of a box are three to the power of their number.
const MAX_VARIABLES: usize = 8;
/// A split into shadows is tried up to this degree in each variable, after and with so much work, in rough nanoseconds.
const MOST_SPLIT_DEGREE: usize = 6;
const BRIEF: usize = 20_000_000;
const MOST_SPLITTING: usize = 1_000_000_000;

/// Infinitely many zeros: a box around them, and one of them.
#[derive(Clone, Debug)]
pub(crate) struct Continuum {
    pub hull: Vec<Interval>,
    pub witness: Point,
}

#[derive(Default)]
pub(crate) struct RealPoints {
    /// The multiplicity is 0 for those that lie on a complex curve of zeros.
    pub isolated: Vec<Point>,
    pub continuum: Option<Continuum>,
}

impl RealPoints {
    pub(super) fn add_continuum(&mut self, other: Option<Continuum>) {
        match (&mut self.continuum, other) {
            (Some(own), Some(other)) => own.hull.iter_mut().zip(other.hull).for_each(|(side, x)| *side = side.hull(x)),
            (own, other) => *own = own.take().or(other),
        }
    }
}

/// The common zeros at which `weight` does not vanish. `None` if they cannot be decided, which takes three variables.
pub(crate) fn real_points(
    equations: &[Multi],
    weight: &Multi,
    cell: &[Interval],
    budget: &Budget,
) -> Result<Option<RealPoints>> {
    let reduced = equations.iter().filter(|p| !p.is_zero()).map(|p| without_factors_of(p.clone(), weight, budget));
    let reduced: Vec<Multi> = reduced.collect::<Result<_>>()?;
    let Some(anywhere) = point_off(weight, cell, budget)? else { return Ok(Some(RealPoints::default())) };
    let found = if !reduced.is_empty() {
        decide(reduced, weight, cell, budget)?
    } else if cell.iter().all(|side| side.lo == side.hi) {
        Some(RealPoints { isolated: vec![anywhere], continuum: None })
    } else {
        Some(RealPoints { isolated: Vec::new(), continuum: Some(Continuum { hull: cell.to_vec(), witness: anywhere }) })
    };
    let Some(mut found) = found else { return Ok(None) };
    found.isolated = keep_if(found.isolated, |point| Ok(point.sign(weight, budget)?.is_ne()))?;
    // A witness is of use only within the range of doubles.
    let finite: Vec<Interval> = cell.iter().map(|side| side.meet(Interval::new(f64::MIN, f64::MAX))).collect();
    if let Some(Continuum { witness, .. }) = &mut found.continuum
        && finite != cell
        && witness.place(&finite, budget)?.is_none()
        && let Some(RealPoints { continuum: Some(nearer), .. }) = real_points(equations, weight, &finite, budget)?
    {
        *witness = nearer.witness;
    }
    Ok(Some(found))
}

pub(crate) fn keep_if(points: Vec<Point>, mut test: impl FnMut(&mut Point) -> Result<bool>) -> Result<Vec<Point>> {
    points
        .into_iter()
        .filter_map(|mut point| test(&mut point).map(|is_kept| is_kept.then_some(point)).transpose())
        .collect()
}

pub(crate) fn inside(points: Vec<Point>, cell: &[Interval], budget: &Budget) -> Result<Vec<Point>> {
    keep_if(points, |point| Ok(point.place(cell, budget)?.is_some()))
}

/// A point of the box at which a polynomial does not vanish, if there is one.
fn point_off(p: &Multi, cell: &[Interval], budget: &Budget) -> Result<Option<Point>> {
    let (mut p, mut coordinates) = (p.clone(), Vec::new());
    // A value that is forced comes first, or another's choice could leave none.
    for (v, side) in cell.iter().enumerate().filter(|(_, side)| side.lo == side.hi) {
        p = p.at(v, &side.lo.into(), budget)?;
    }
    for (v, side) in cell.iter().enumerate() {
        let mut x = Rational::from(0f64.clamp(side.lo, side.hi));
        let far = if x == side.lo.max(f64::MIN).into() { side.hi.min(f64::MAX) } else { side.lo.max(f64::MIN) };
        while p.at(v, &x, budget)?.is_zero() {
            if x == far.into() || p.is_zero() {
                return Ok(None);
            }
            // A step of at most 1 towards the far end, which it never reaches.
            let gap = Rational::from(far).sub(&x, budget)?;
            let is_long = gap.numerator().bits() > gap.denominator().bits() + 1;
            x = x.add(&if is_long { (gap.sign() as i64).into() } else { gap.mul(&0.5.into(), budget)? }, budget)?;
        }
        p = p.at(v, &x, budget)?;
        coordinates.push(x);
    }
    Point::rational(&coordinates, 0, budget).map(Some)
}

/// For at least one equation, none of them zero.
fn decide(equations: Vec<Multi>, weight: &Multi, cell: &[Interval], budget: &Budget) -> Result<Option<RealPoints>> {
    let is_small = |p: &Multi| (0..3).all(|v| p.degree_in(v) <= MOST_SPLIT_DEGREE);
    if cell.len() != 3 || equations.len() != 3 || !equations.iter().all(is_small) {
        return as_a_whole(equations, weight, cell, budget);
    }
    let brief = budget.attempt(BRIEF, || as_a_whole(equations.clone(), weight, cell, budget))?;
    if let Some(Some(found)) = brief {
        return Ok(Some(found));
    }
    match budget.attempt(MOST_SPLITTING, || by_shadows(&equations, weight, cell, budget))?.flatten() {
        None if brief.is_none() => as_a_whole(equations, weight, cell, budget),
        found => Ok(found),
    }
}

pub(super) fn as_a_whole(
    equations: Vec<Multi>,
    weight: &Multi,
    cell: &[Interval],
    budget: &Budget,
) -> Result<Option<RealPoints>> {
    let n = cell.len();
    let finite = |points| Ok(Some(RealPoints { isolated: inside(points, cell, budget)?, continuum: None }));
    if let Some(points) = real_zeros(equations.clone(), n, budget)? {
        return finite(points);
    }
    if n > MAX_VARIABLES {
        return Ok(None);
    }
    if let Some(v) = (0..n).find(|&v| n > 2 && cell[v].lo == cell[v].hi) {
        return flat(&equations, weight, cell, v, budget);
    }
    let common = common_factor(&equations, budget)?;
    if common.degree() == 0 {
        return smooth(equations, weight, cell, budget);
    }
    let g = square_free_part(&common, budget)?;
    let cofactors: Vec<Multi> = equations.iter().map(|p| cofactor(p, &common, budget)).collect::<Result<_>>()?;
    let on_factor = if n == 2 {
        Some(curve::real_points(&g, cell, weight, budget)?)
    } else {
        smooth(vec![g.clone()], weight, cell, budget)?
    };
    let Some(mut found) = on_factor else { return Ok(None) };
    let Some(rest) = decide(cofactors.clone(), weight, cell, budget)? else { return Ok(None) };
    for point in found.isolated.iter_mut().filter(|_| rest.continuum.is_some()) {
        if point.are_zero(&cofactors, budget)? {
            return Ok(None);
        }
    }
    found.isolated.extend(keep_if(rest.isolated, |point| Ok(point.sign(&g, budget)?.is_ne()))?);
    found.add_continuum(rest.continuum);
    Ok(Some(found))
}

/// The zeros with a given value of one variable. Their multiplicities are left at 0.
pub(crate) fn on_facet(
    equations: &[Multi],
    weight: &Multi,
    cell: &[Interval],
    (v, end): (usize, f64),
    budget: &Budget,
) -> Result<Option<RealPoints>> {
    on_level(equations, weight, cell, (v, &end.into()), budget)
}

/// The same for any rational value.
pub(super) fn on_level(
    equations: &[Multi],
    weight: &Multi,
    cell: &[Interval],
    (v, x): (usize, &Rational),
    budget: &Budget,
) -> Result<Option<RealPoints>> {
    let others: Vec<_> = (0..cell.len()).filter(|&k| k != v).map(Some).collect();
    let restricted = |p: &Multi| p.at(v, x, budget)?.renamed(&others, budget);
    let equations: Vec<Multi> = equations.iter().map(restricted).collect::<Result<_>>()?;
    let facet = [&cell[..v], &cell[v + 1..]].concat();
    let Some(mut found) = real_points(&equations, &restricted(weight)?, &facet, budget)? else { return Ok(None) };
    for point in found.isolated.iter_mut().chain(found.continuum.as_mut().map(|continuum| &mut continuum.witness)) {
        *point = point.with_coordinate(v, x, budget)?;
    }
    if let Some(continuum) = &mut found.continuum {
        continuum.hull.insert(v, x.interval(budget)?);
    }
    Ok(Some(found))
}

/// A box without thickness along one axis. A point of it is decided if it is a simple zero, or if too few equations
/// generate the ideal for any complex zero to be isolated (Krull).
fn flat(
    equations: &[Multi],
    weight: &Multi,
    cell: &[Interval],
    v: usize,
    budget: &Budget,
) -> Result<Option<RealPoints>> {
    let Some(mut found) = on_facet(equations, weight, cell, (v, cell[v].lo), budget)? else { return Ok(None) };
    if !found.isolated.is_empty() && generators(equations.to_vec(), budget)?.len() >= cell.len() {
        let columns = |v: usize| equations.iter().map(|p| p.derivative(v, budget)).collect::<Result<Vec<_>>>();
        let minors = maximal_minors(&(0..cell.len()).map(columns).collect::<Result<Vec<_>>>()?, budget)?;
        let minors: Vec<Multi> = minors.into_values().collect();
        for point in &mut found.isolated {
            if point.are_zero(&minors, budget)? {
                return Ok(None);
            }
            point.multiplicity = 1;
        }
    }
    Ok(Some(found))
}

/// The equations without those that lie in the ideal of the others.
fn generators(mut equations: Vec<Multi>, budget: &Budget) -> Result<Vec<Multi>> {
    let basis = |equations: &[Multi]| groebner::basis(equations, budget);
    equations.sort_by_key(|p| (p.degree(), p.terms().len()));
    let whole = basis(&equations)?;
    for k in (0..equations.len()).rev() {
        let left_out = equations.remove(k);
        if basis(&equations)? != whole {
            equations.insert(k, left_out);
        }
    }
    Ok(equations)
}

/// The regular case in three or more variables.
fn smooth(equations: Vec<Multi>, weight: &Multi, cell: &[Interval], budget: &Budget) -> Result<Option<RealPoints>> {
    let n = cell.len();
    let equations = generators(equations.iter().map(|p| square_free_part(p, budget)).collect::<Result<_>>()?, budget)?;
    if equations.len() >= n {
        return Ok(None);
    }
    let mut rows: Vec<Vec<Multi>> = equations.iter().map(|p| gradient(p, budget)).collect::<Result<_>>()?;
    let minors = maximal_minors(&rows, budget)?;
    // Any centre will do for which the critical points are finitely many.
    let centre = |v: usize| Rational::from([3.0, -5.0, 7.0, 11.0, -13.0, 17.0, -19.0, 23.0][v] / 16.0);
    rows.push((0..n).map(|v| Multi::difference(v, &centre(v), n)).collect());
    let critical = equations.iter().cloned().chain(maximal_minors(&rows, budget)?.into_values());
    let Some(mut candidates) = real_zeros(critical.collect(), n, budget)? else { return Ok(None) };
    candidates = keep_if(candidates, |point| point.is_interior(cell, budget))?;
    let (mut isolated, mut witness, mut has_continuum) = (Vec::new(), None, false);
    // Poles stay in, because a component's nearest point may be one.
    let one = Multi::constant(1.into(), n);
    let mut offer = |mut point: Point| {
        has_continuum = true;
        if witness.is_none() && point.sign(weight, budget)?.is_ne() {
            witness = Some(point);
        }
        Ok(())
    };
    for (v, end) in (0..n).flat_map(|v| [(v, cell[v].lo), (v, cell[v].hi)]).filter(|(_, end)| end.is_finite()) {
        let Some(found) = on_facet(&equations, &one, cell, (v, end), budget)? else { return Ok(None) };
        found.continuum.map(|continuum| offer(continuum.witness)).transpose()?;
        // A point that is isolated in the box is so in each facet that holds it. It is taken from the first. If it is
        // not isolated there, that facet has a continuum.
        let is_first = |faces: Vec<Ordering>| faces[..v].iter().all(|face| face.is_eq());
        candidates.extend(keep_if(found.isolated, |point| Ok(point.place(cell, budget)?.is_some_and(is_first)))?);
    }
    for mut point in candidates {
        match is_isolated(&mut point, &minors, cell, budget)? {
            Some(true) => isolated.push(point),
            Some(false) => offer(point)?,
            None => return Ok(None),
        }
    }
    let continuum = witness.map(|witness| Continuum { hull: cell.to_vec(), witness });
    Ok((continuum.is_some() == has_continuum).then_some(RealPoints { isolated, continuum }))
}
