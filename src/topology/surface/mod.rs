//! The topology of surfaces, as a mesh that is proven isotopic to them and close to them.
//!
//! [`cells`] subdivides in doubles, for any function. What it cannot prove of a polynomial goes up the [`ladder`] to
//! the exact [`cylinders`]. Either gives a [`complex`], which is then made [`tidy`].

mod cells;
mod complex;
mod cylinders;
mod expansion;
mod geometry;
mod kinds;
mod ladder;
mod sides;
mod tidy;
mod volume;

use self::cells::Job;
use self::complex::Complex;
use self::geometry::Cell;
use self::volume::Source;
use super::mesh::Mesh;
use super::tolerance::Tolerance;
use crate::degree::Work;
use crate::error::{Error, Result, require};
use crate::function::{Body, Bounds, Function};
use crate::solve::system::piece::Piece;

/// The tangled cells that may wait for another round at an effort of 1, when nothing else is left to try.
const MOST_WAITING: f64 = 3e5;

/// Beyond this, lengths might overflow.
const LARGEST: f64 = 1e300;

impl Work<'_> {
    pub(crate) fn surface(&mut self, f: &Function, bounds: Bounds, tolerance: Option<f64>) -> Result<Mesh> {
        let cell = f.resolve(bounds)?;
        require!(
            f.components() == 1 && cell.len() == 3,
            "a surface needs one equation in three variables, but this is {}",
            f.shape()
        );
        require!(cell.iter().all(|side| side.is_bounded()), "a surface needs a finite box: give lo and hi");
        if cell.iter().any(|side| side.size() > LARGEST) {
            return Err(Error::Limit(format!("the box of a surface reaches beyond the limit of {LARGEST:e}")));
        }
        let (tolerance, cell) = (Tolerance::new(tolerance, &cell), [cell[0], cell[1], cell[2]]);
        match &*f.body {
            Body::Polynomial(_) => {
                self.surface_of_piece(&Piece::new(&f.body, Vec::new(), cell.into()), &cell, tolerance)
            }
            Body::Spline(spline) => self.surface_of_spline(f, spline, &cell, tolerance),
            Body::Expression(expression) => self.surface_of_expression(expression, &cell, tolerance),
            Body::BlackBox(_) | Body::Complex => {
                Err(Error::Argument("a callback has no derivatives to prove a surface with: cover it instead".into()))
            }
        }
    }

    fn surface_of_piece(&mut self, piece: &Piece, cell: &Cell, tolerance: Tolerance) -> Result<Mesh> {
        let equation = &self.equations_of(piece, "surface")?[0];
        self.surface_of_polynomial(equation, cell, tolerance)
    }

    fn most_waiting(&self) -> usize {
        (MOST_WAITING * self.settings.effort) as usize
    }

    /// By subdivision alone, with what resists flagged.
    fn subdivided(&self, source: &dyn Source, cell: &Cell, tolerance: Tolerance) -> Result<Complex> {
        let job = Job::new(source, cell, tolerance, self, self.most_waiting());
        Ok(job.run(true, self.budget)?.expect("nothing ends it"))
    }

    fn finished(&self, mut complex: Complex, source: Option<&dyn Source>, tolerance: Tolerance) -> Result<Mesh> {
        let budget = self.budget;
        if let Some(source) = source {
            complex.find_normals(&mut *source.open(budget)?, tolerance, budget)?;
        }
        budget.within(3, 4, || tidy::tidy(&mut complex, tolerance, budget))?;
        complex.finish(tolerance, budget)
    }
}
