//! The side that each sheet faces, and the normals.

use super::complex::{Complex, Simplex};
use super::geometry::{Point, cross, diagonal, dot, minus, moved, norm, shaped_normal, unit};
use super::volume::Volume;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::topology::graph::Classes;
use crate::topology::mesh::Mesh;
use crate::topology::tolerance::Tolerance;

/// A guess at the gradient is believed if it has this cosine with the triangles around.
const PLAUSIBLE: f64 = 0.8;

impl Complex {
    /// Sheets meet only at singular vertices and at those of regions.
    fn is_on_one_sheet(&self, v: usize) -> bool {
        self.vertices[v].flags & Mesh::SINGULAR == 0 && !self.vertices[v].is_pinned
    }

    /// The index of each vertex's sheet, and their number.
    fn sheets(&self, budget: &Budget) -> Result<(Vec<usize>, usize)> {
        let mut sheets = Classes::new(self.vertices.len());
        for triangle in &self.triangles {
            budget.spend(50)?;
            let own = triangle.corners.into_iter().map(|v| v as usize).filter(|&v| self.is_on_one_sheet(v));
            own.clone().zip(own.skip(1)).for_each(|(a, b)| sheets.join(a, b));
        }
        Ok(sheets.numbered())
    }

    /// Turns over the sheets at whose first vertex a test says so.
    pub fn turn_sheets(&mut self, mut is_opposite: impl FnMut(Point) -> Result<bool>, budget: &Budget) -> Result<()> {
        let ((sheets, _), mut verdicts) = (self.sheets(budget)?, Vec::new());
        for (v, &sheet) in sheets.iter().enumerate() {
            budget.spend(20)?;
            if sheet == verdicts.len() {
                verdicts.push(self.is_on_one_sheet(v) && is_opposite(self.vertices[v].at)?);
            }
        }
        for triangle in &mut self.triangles {
            budget.spend(20)?;
            if triangle.corners.iter().any(|&v| verdicts[sheets[v as usize]]) {
                triangle.corners.swap(1, 2);
            }
        }
        Ok(())
    }

    /// The gradient of a function that has the surface as a simple zero, turned to the side that most of its sheet's
    /// area faces. Where it is lost in rounding, the triangles' own normals serve.
    pub(super) fn normals(
        &self,
        volume: Option<&mut dyn Volume>,
        tolerance: Tolerance,
        budget: &Budget,
    ) -> Result<Vec<f64>> {
        let (mut own, size) = (vec![[0.0; 3]; self.vertices.len()], diagonal(&self.cell));
        for Simplex { corners, .. } in &self.triangles {
            budget.spend(50)?;
            let normal = shaped_normal(self.points(*corners));
            corners.iter().for_each(|&v| own[v as usize] = moved(own[v as usize], 1.0, normal));
        }
        own.iter_mut()
            .enumerate()
            .for_each(|(v, normal)| *normal = if self.is_on_one_sheet(v) { unit(*normal) } else { [0.0; 3] });
        let Some(volume) = volume else { return Ok(own.into_flattened()) };
        let mut gradients = vec![[0.0; 3]; own.len()];
        for (v, vertex) in self.vertices.iter().enumerate().filter(|&(v, _)| own[v] != [0.0; 3]) {
            gradients[v] = unit(volume.estimate(&vertex.at)?.1);
            if dot(gradients[v], own[v]).abs() < PLAUSIBLE {
                let around = |x: f64| Interval::new(x - tolerance.accuracy(x), x + tolerance.accuracy(x));
                let slopes = volume.model(&[0, 1, 2].map(|k| around(vertex.at[k]).meet(self.cell[k])))?.gradient;
                let middle = slopes.map(|slope| slope.lo.midpoint(slope.hi));
                gradients[v] =
                    if norm(slopes.map(Interval::width)) < norm(middle) / 4.0 { unit(middle) } else { [0.0; 3] };
            }
        }
        let (sheets, count) = self.sheets(budget)?;
        let mut votes = vec![0.0; count];
        for Simplex { corners, .. } in &self.triangles {
            budget.spend(30)?;
            let [a, b, c] = self.points(*corners);
            let area = cross(minus(b, a).map(|x| x / size), minus(c, a).map(|x| x / size));
            corners.iter().for_each(|&v| votes[sheets[v as usize]] += dot(area, gradients[v as usize]));
        }
        for ((normal, gradient), sheet) in own.iter_mut().zip(gradients).zip(sheets) {
            if gradient != [0.0; 3] && votes[sheet] != 0.0 {
                *normal = gradient.map(|x| x * f64::signum(votes[sheet]) + 0.0);
            }
        }
        Ok(own.into_flattened())
    }
}
