//! The side that each sheet faces, and the normals.

use super::complex::{Complex, Simplex};
use super::geometry::{Point, cross, diagonal, dot, minus, moved, norm, shaped_normal, unit};
use super::volume::Volume;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::number::power_of_two;
use crate::topology::graph::Classes;
use crate::topology::mesh::Mesh;
use crate::topology::tolerance::Tolerance;

/// A guess at the gradient is believed if it has this cosine with the triangles around.
const PLAUSIBLE: f64 = 0.8;
/// Otherwise it is enclosed, first within this part of the diagonal.
const WIDE: f64 = power_of_two(-28);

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
    pub fn find_normals(&mut self, volume: &mut dyn Volume, tolerance: Tolerance, budget: &Budget) -> Result<()> {
        let (mut own, size) = (vec![[0.0; 3]; self.vertices.len()], diagonal(&self.cell));
        for Simplex { corners, .. } in &self.triangles {
            budget.spend(50)?;
            let normal = shaped_normal(self.points(*corners));
            corners.iter().for_each(|&v| own[v as usize] = moved(own[v as usize], 1.0, normal));
        }
        own.iter_mut()
            .enumerate()
            .for_each(|(v, normal)| *normal = if self.is_on_one_sheet(v) { unit(*normal) } else { [0.0; 3] });
        let mut gradients = vec![[0.0; 3]; own.len()];
        for (v, vertex) in self.vertices.iter().enumerate().filter(|&(v, _)| own[v] != [0.0; 3]) {
            gradients[v] = unit(volume.estimate(&vertex.at)?.1);
            // A wider box is cheaper, since rounding does not drown the function on it.
            let is_doubtful = dot(gradients[v], own[v]).abs() < PLAUSIBLE;
            for least in [WIDE * size, 0.0].into_iter().filter(|_| is_doubtful) {
                let around = |x: f64| {
                    Interval::point(x) + Interval::new(-1.0, 1.0) * Interval::point(tolerance.accuracy(x).max(least))
                };
                let slopes = volume.model(&[0, 1, 2].map(|k| around(vertex.at[k]).meet(self.cell[k])))?.gradient;
                let middle = slopes.map(|slope| slope.lo.midpoint(slope.hi));
                let is_clear = norm(slopes.map(Interval::width)) < norm(middle) / 4.0;
                gradients[v] = if is_clear { unit(middle) } else { [0.0; 3] };
                if is_clear {
                    break;
                }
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
        for (v, vertex) in self.vertices.iter_mut().enumerate() {
            let (gradient, vote) = (gradients[v], votes[sheets[v]]);
            let is_known = gradient != [0.0; 3] && vote != 0.0;
            vertex.normal = if is_known { gradient.map(|x| x * f64::signum(vote) + 0.0) } else { own[v] };
        }
        Ok(())
    }
}
