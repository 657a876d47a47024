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
use self::cells::cone::Cone;
use self::complex::Complex;
use self::geometry::Cell;
use self::volume::Source;
use super::mesh::Mesh;
use super::tolerance::Tolerance;
use crate::degree::Work;
use crate::error::{Error, Result, require};
use crate::function::{Body, Bounds, Function};
use crate::number::interval::{Interval, meet};
use crate::solve::system::piece::Piece;

/// The tangled cells that may wait for another round at an effort of 1, when nothing else is left to try.
const MOST_WAITING: f64 = 3e5;

/// The limit on the search for nodes in one flagged region, in rough nanoseconds; and the regions that may have none.
const MOST_SEARCH: f64 = 2e9;
const MOST_MISSES: usize = 64;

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

    /// By subdivision alone, with what resists flagged. If nodes are found in what resists, it goes again around them.
    fn subdivided(
        &mut self,
        source: &dyn Source,
        (cell, tolerance): (&Cell, Tolerance),
        mut cones_in: impl FnMut(&Cell, &mut Work) -> Result<Vec<Cone>>,
    ) -> Result<Complex> {
        let (budget, mut cones) = (self.budget, Vec::<Cone>::new());
        let mut job = Job::new(source, cell, tolerance, self, self.most_waiting());
        let first = budget.scope(|| budget.within(0, 2, || job.run(true, budget)))?.expect("nothing ends it");
        let (memory, mut misses) = (budget.charge(first.bytes())?, 0);
        for region in first.regions.as_chunks::<6>().0 {
            let region = [0, 1, 2].map(|v| Interval::new(region[v], region[3 + v]));
            if misses < MOST_MISSES && !cones.iter().any(|cone| meet(&cone.cell, &region)) {
                let most = (MOST_SEARCH * self.settings.effort.max(1.0)) as usize;
                let found = budget.scope(|| budget.unreported(|| budget.attempt(most, || cones_in(&region, self))))?;
                misses += if found.is_none() { MOST_MISSES } else { usize::from(found.iter().all(Vec::is_empty)) };
                for cone in found.into_iter().flatten() {
                    cones.extend(Some(cone).filter(|_| !cones.iter().any(|known| meet(&known.cell, &cone.cell))));
                }
            }
        }
        drop(memory);
        if cones.is_empty() {
            return budget.keep(first.bytes()).map(|()| first);
        }
        drop(first);
        job.cones = &cones;
        Ok(budget.within(1, 2, || job.run(true, budget))?.expect("nothing ends it"))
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
