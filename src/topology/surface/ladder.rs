//! One surface of a polynomial, from doubles up to exact algebra.
//!
//! Subdivision goes first, if every singular point is a simple node, and soon gives up on what resists. Exact algebra
//! has a limit on its work. Beyond that, subdivision has another go with far more cells, and flags what is left.

use super::cells::{Job, cone};
use super::complex::Complex;
use super::cylinders::{Factored, decompose};
use super::geometry::Cell;
use super::volume::polynomial::Polynomial;
use super::volume::{Source, sign};
use crate::algebra::factor::square_free_factors;
use crate::budget::Budget;
use crate::degree::Work;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;
use crate::topology::graph::Classes;
use crate::topology::mesh::Mesh;
use crate::topology::tolerance::Tolerance;

/// The tangled cells that may wait in the first subdivision.
const FEW_WAITING: usize = 40_000;
/// The limit on the search for nodes at an effort of 1, in rough nanoseconds.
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

/// Turns over the sheets on which the even factors are negative, since they face the positive side of the reduced
/// polynomial. Those factors can change sign only at a singular or an unproven vertex.
fn orient(complex: &mut Complex, even: &dyn Source, tolerance: Tolerance, budget: &Budget) -> Result<()> {
    let (mut sheets, mut volume) = (Classes::new(complex.vertices.len()), even.open(budget)?);
    let plain = |corners: [u32; 3]| corners.into_iter().map(|v| v as usize).filter(|&v| complex.vertices[v].flags == 0);
    for triangle in &complex.triangles {
        budget.spend(30)?;
        plain(triangle.corners).zip(plain(triangle.corners).skip(1)).for_each(|(a, b)| sheets.join(a, b));
    }
    let (sheets, count) = sheets.numbered();
    let mut signs = vec![None; count];
    for (vertex, &sheet) in complex.vertices.iter().zip(&sheets) {
        if signs[sheet].is_none() {
            let around =
                vertex.at.map(|x| Interval::point(x) + Interval::new(-tolerance.accuracy(x), tolerance.accuracy(x)));
            signs[sheet] = sign(volume.model(&around)?.range);
        }
    }
    let is_negative =
        |corners| plain(corners).next().is_some_and(|v| signs[sheets[v]].is_some_and(|sign| sign.is_lt()));
    let turned = Vec::from_iter(complex.triangles.iter().map(|triangle| is_negative(triangle.corners)));
    complex
        .triangles
        .iter_mut()
        .zip(turned)
        .filter(|pair| pair.1)
        .for_each(|(triangle, _)| triangle.corners.swap(1, 2));
    Ok(())
}

impl Work<'_> {
    fn surface_by_algebra(&mut self, p: &Multi, cell: &Cell, tolerance: Tolerance) -> Result<Option<Complex>> {
        let (budget, effort) = (self.budget, self.settings.effort);
        let factored =
            budget.unreported(|| budget.attempt((MOST_SEARCH * effort) as usize, || Factored::new(p, cell, budget)))?;
        match factored.filter(|factored| factored.highest_degree() <= MOST_DEGREE) {
            Some(factored) => decompose(&factored, (tolerance, effort), self.scratch, budget),
            None => Ok(None),
        }
    }

    pub(super) fn surface_of_polynomial(&mut self, p: &Multi, cell: &Cell, tolerance: Tolerance) -> Result<Mesh> {
        let (budget, threads) = (self.budget, self.settings.threads);
        if p.degree() == 0 {
            return self.finished(Complex { is_whole: !p.is_zero(), ..Complex::new(cell) }, None, tolerance);
        }
        let [odd, even] = budget.unreported(|| odd_and_even(p, budget))?;
        let reduced = odd.mul(&even, budget)?;
        let source = Polynomial::new(&reduced, cell, budget)?.expect("TODO");
        let search = || budget.scope(|| cone::cones((&reduced, &source), cell, tolerance, budget));
        let cones = budget.attempt((MOST_SEARCH * self.settings.effort) as usize, search)?.flatten();
        let mut job = Job::new(&source, cell, tolerance, threads, FEW_WAITING);
        job.cones = cones.as_deref().unwrap_or_default();
        let is_solid = cell.iter().all(|side| side.lo < side.hi);
        let first = if cones.is_some() && is_solid { budget.within(0, 2, || job.run(false, budget))? } else { None };
        let t0 = std::time::Instant::now();
        let mut complex = match first {
            Some(complex) => complex,
            None => {
                if let Some(complex) = self.surface_by_algebra(p, cell, tolerance)? {
                    if std::env::var("ZD").is_ok() {
                        eprintln!("cad {:?} tris {} work {}", t0.elapsed(), complex.triangles.len(), budget.spent());
                    }
                    return self.finished(complex, Some(&source), tolerance);
                }
                job.most_waiting = self.most_waiting();
                job.run(true, budget)?.expect("nothing ends it")
            }
        };
        if odd.degree() > 0 && even.degree() > 0 {
            orient(&mut complex, &Polynomial::new(&even, cell, budget)?.expect("TODO"), tolerance, budget)?;
        }
        self.finished(complex, Some(&source), tolerance)
    }
}
