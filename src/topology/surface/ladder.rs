//! One surface of a polynomial, from doubles up to exact algebra.
//!
//! Subdivision goes first, if every singular point is a simple node, and soon gives up on what resists. Exact algebra
//! has a limit on its work. Beyond that, subdivision has another go with far more cells, and flags what is left.

use super::cells::{Job, cone};
use super::complex::Complex;
use super::cylinders::{Factored, decompose};
use super::geometry::Cell;
use super::volume::Source;
use super::volume::expression::Formula;
use super::volume::polynomial::{Polynomial, exact_sign};
use crate::algebra::factor::square_free_factors;
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::Result;
use crate::poly::multi::Multi;
use crate::topology::mesh::Mesh;
use crate::topology::tolerance::Tolerance;

/// The tangled cells that may wait in the first subdivision, up to a degree at which exact algebra is mostly quicker.
const FEW_WAITING: usize = 40_000;
const QUICK_DEGREE: usize = 6;
/// The limits at an effort of 1, in rough nanoseconds: on taking factors, and on the search for nodes.
const MOST_FACTORING: f64 = 3e9;
const MOST_SEARCH: f64 = 3e10;
/// The highest degree of an irreducible factor that exact algebra is tried on.
const MOST_DEGREE: usize = 12;

/// The products of the factors of odd multiplicity, with the polynomial's sign, and of the others.
fn odd_and_even(p: &Multi, budget: &Budget) -> Result<[Multi; 2]> {
    let mut parts = [if p.terms()[0].1 < 0.into() { -1 } else { 1 }, 1].map(|a| Multi::constant(a.into(), 3));
    for (factor, multiplicity) in square_free_factors(p, budget)? {
        parts[1 - multiplicity % 2] = parts[1 - multiplicity % 2].mul(&factor, budget)?;
    }
    budget.keep(3 * p.bytes()).map(|()| parts)
}

fn source_of<'a>(p: &'a Multi, cell: &Cell, budget: &Budget) -> Result<Box<dyn Source + 'a>> {
    Ok(match Polynomial::new(p, cell, budget)? {
        Some(polynomial) => Box::new(polynomial),
        None => Box::new(Formula::of_polynomial(p, budget)?),
    })
}

impl Work<'_> {
    fn surface_by_algebra(&mut self, p: &Multi, cell: &Cell, tolerance: Tolerance) -> Result<Option<Complex>> {
        let (budget, effort) = (self.budget, self.settings.effort);
        let factored = budget
            .unreported(|| budget.attempt((MOST_FACTORING * effort) as usize, || Factored::new(p, cell, budget)))?;
        match factored.filter(|factored| factored.highest_degree() <= MOST_DEGREE) {
            Some(factored) => decompose(&factored, (tolerance, effort), self.scratch, budget),
            None => Ok(None),
        }
    }

    pub(super) fn surface_of_polynomial(&mut self, p: &Multi, cell: &Cell, tolerance: Tolerance) -> Result<Mesh> {
        let (budget, effort) = (self.budget, self.settings.effort);
        if p.degree() == 0 {
            return self.finished(Complex { is_whole: !p.is_zero(), ..Complex::new(cell) }, None, tolerance);
        }
        let parts =
            budget.unreported(|| budget.attempt((MOST_FACTORING * effort) as usize, || odd_and_even(p, budget)))?;
        let [odd, even] = parts.unwrap_or_else(|| [p.clone(), Multi::constant(1.into(), 3)]);
        let reduced = odd.mul(&even, budget)?;
        let source = &*source_of(&reduced, cell, budget)?;
        let search = || budget.scope(|| cone::cones((&reduced, source), cell, tolerance, budget));
        let cones = budget.attempt((MOST_SEARCH * effort) as usize, search)?.flatten();
        let waiting = if reduced.degree() <= QUICK_DEGREE { FEW_WAITING } else { self.most_waiting().max(FEW_WAITING) };
        let mut job = Job::new(source, cell, tolerance, self, waiting);
        job.cones = cones.as_deref().unwrap_or_default();
        let first = if cones.is_some() { budget.within(0, 2, || job.run(false, budget))? } else { None };
        let mut complex = match first {
            Some(complex) => complex,
            None => {
                if let Some(complex) = budget.within(0, 2, || self.surface_by_algebra(p, cell, tolerance))? {
                    return self.finished(complex, Some(source), tolerance);
                }
                job.most_waiting = self.most_waiting();
                budget.within(2, 4, || job.run(true, budget))?.expect("nothing ends it")
            }
        };
        // The sheets face the positive side of the reduced polynomial. In the cells of an odd one, which hold its
        // vertices, the even factors do not vanish. An even sheet may face either way.
        if odd.degree() > 0 && even.degree() > 0 {
            complex.turn_sheets(|x| Ok(exact_sign(&even, &x, budget)?.is_lt()), budget)?;
        }
        self.finished(complex, Some(source), tolerance)
    }
}
