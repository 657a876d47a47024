//! One surface of a polynomial, from doubles up to exact algebra.

use super::cells::{Job, cone};
use super::complex::Complex;
use super::geometry::Cell;
use super::volume::polynomial::Polynomial;
use crate::degree::Work;
use crate::error::Result;
use crate::poly::multi::Multi;
use crate::topology::mesh::Mesh;
use crate::topology::tolerance::Tolerance;

impl Work<'_> {
    pub(super) fn surface_of_polynomial(&mut self, p: &Multi, cell: &Cell, tolerance: Tolerance) -> Result<Mesh> {
        if p.degree() == 0 {
            return self.finished(Complex { is_whole: !p.is_zero(), ..Complex::new(cell) }, None, tolerance);
        }
        let source = Polynomial::new(p, cell, self.budget)?.expect("TODO");
        if let Some(cones) = cone::cones((p, &source), cell, tolerance, self.budget)? {
            let mut job = Job::new(&source, cell, tolerance, self.settings.threads, 50000);
            job.cones = &cones;
            if let Some(complex) = job.run(false, self.budget)? {
                return self.finished(complex, Some(&source), tolerance);
            }
        }
        self.surface_as_far_as_proven(&source, cell, tolerance)
    }
}
