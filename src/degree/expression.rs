//! The faces of an expression's region, where doubles do not show signs: the points that go to a [pole](super::pole)
//! are found with more bits, and a zero on the boundary by its special values.

use std::cmp::Ordering;

use super::chains::faces;
use super::pole::{TILT_BITS, tilt};
use super::polygon::Edge;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::function::expression::graph::{Graph, Id};
use crate::function::expression::{Expression, Guard, Need};
use crate::function::sampler::centre;
use crate::number::dyadic::Dyadic;
use crate::number::enclosure::{Arithmetic, Doubles, Long};
use crate::number::interval::Interval;
use crate::number::rational::Rational;
use crate::solve::Settings;
use crate::solve::enclosed::factored::zeros;
use crate::solve::enclosed::ladder::{Candidate, climb};
use crate::solve::enclosed::models::System;
use crate::solve::enclosed::site::Place;
use crate::solve::roots::Kind;
use crate::univariate::kernel::Scratch;

/// A face of a box or an edge of a polygon, in variables of its own.
struct Face {
    cell: Vec<Interval>,
    /// The function's variables, and its components.
    position: Vec<Id>,
    components: Vec<Id>,
    orientation: i32,
}

pub(super) struct Boundary<'a> {
    graph: Graph,
    faces: Vec<Face>,
    /// Roughly `log₂` of each component's size.
    sizes: Vec<i64>,
    budget: &'a Budget<'a>,
}

impl<'a> Boundary<'a> {
    /// For an expression that is defined on a region in the box: on all of it, unless there are edges.
    pub fn new(f: &Expression, whole: &[Interval], edges: Option<&[Edge]>, budget: &'a Budget<'a>) -> Result<Self> {
        let (mut graph, n) = (f.graph.copy(budget)?, whole.len());
        let free: Vec<Id> = (0..n - 1).map(|v| graph.variable(v, budget)).collect::<Result<_>>()?;
        let mut shapes = Vec::new();
        for (axis, at, orientation) in faces(whole).filter(|_| edges.is_none()) {
            budget.keep(100 * n)?;
            let position = [&free[..axis], &[graph.number(&at.into(), budget)?], &free[axis..]].concat();
            shapes.push(([&whole[..axis], &whole[axis + 1..]].concat(), position, orientation));
        }
        for edge in edges.into_iter().flatten() {
            let [offset, slope] = edge.line(budget)?;
            let mut position = vec![free[0]; 2];
            position[1 - edge.lead] = graph.sum(&[(Id::ONE, offset), (free[0], slope)], budget)?;
            shapes.push((vec![edge.extent()], position, if edge.is_rising() { 1 } else { -1 }));
        }
        let mut faces = Vec::new();
        for (cell, position, orientation) in shapes {
            let components = graph.at(&f.components, &Vec::from_iter(position.iter().copied().map(Some)), budget)?;
            faces.push(Face { cell, position, components, orientation });
        }
        let mut sizes = vec![f64::MIN; n];
        for face in &faces {
            let point: Vec<Interval> =
                face.cell.iter().map(|side| Interval::point(Doubles(budget).partway(side, 0.43))).collect();
            for (size, &x) in sizes.iter_mut().zip(&face.components) {
                *size = size.max(Doubles::magnitude(&graph.enclose(x, &point, Doubles(budget), budget)?.0.size()));
            }
        }
        let sizes = sizes.into_iter().map(|size| if size < -1100.0 { 0 } else { size as i64 }).collect();
        Ok(Self { graph, faces, sizes, budget })
    }

    fn position(&self, face: &Face, point: &[f64]) -> Result<Vec<f64>> {
        let (point, at) = (Vec::from_iter(point.iter().map(|&x| Long::number(x))), Long::new(128, self.budget));
        let sides =
            face.position.iter().map(|&x| Ok(Long::in_doubles(&self.graph.enclose(x, &point, at, self.budget)?.0)));
        sides.collect::<Result<Vec<_>>>().map(|sides| centre(&sides))
    }

    /// Fails on a zero that is proven. Gives a point beside which one may lie, if there is any.
    pub fn search(&mut self, mut settings: Settings, scratch: &mut Scratch) -> Result<Option<Vec<f64>>> {
        let (mut doubt, least) = (None, settings.effort / 1024.0);
        settings.effort /= 4.0;
        for face in &self.faces {
            if face.cell.is_empty() {
                let sign = self.graph.sign(face.components[0], self.budget)?;
                match (sign, self.position(face, &[])?) {
                    (Some(Ordering::Equal), point) => return Err(Error::ZeroOnBoundary { point }),
                    (None, point) => doubt = Some(point),
                    _ => {}
                }
                continue;
            }
            let found = self.budget.unreported(|| {
                zeros(&mut self.graph, (&face.components, &[]), &face.cell, settings, scratch, self.budget)
            })?;
            if let Some(k) = found.kinds().iter().position(|&kind| kind != Kind::Undecided) {
                return Err(Error::ZeroOnBoundary { point: self.position(face, found.point(k))? });
            }
            if !found.is_empty() {
                (doubt, settings.effort) =
                    (Some(self.position(face, found.point(0))?), (settings.effort / 4.0).max(least));
            }
        }
        Ok(doubt)
    }

    /// What one face adds to the degree.
    fn count(&mut self, k: usize, attempt: usize, effort: f64) -> Result<Option<i32>> {
        let (Face { cell, components, orientation, .. }, graph, budget) =
            (&self.faces[k], &mut self.graph, self.budget);
        let pivot = components[0];
        if cell.is_empty() {
            return Ok(graph
                .sign(pivot, budget)?
                .filter(|sign| sign.is_ne())
                .map(|sign| orientation * i32::from(sign.is_gt())));
        }
        let mut tilted = Vec::new();
        for (i, &x) in components.iter().enumerate().skip(1) {
            let c = Dyadic::new((-tilt(attempt, i)).into(), self.sizes[i] - self.sizes[0] - TILT_BITS);
            tilted.push(graph.sum(&[(x, 1.into()), (pivot, Rational::from_dyadic(&c)?)], budget)?);
        }
        let system =
            System::new(graph, &tilted, &[Guard { node: pivot, need: Need::NotNegative }], cell.len(), budget)?;
        let found = climb(graph, &system, cell, effort, budget)?;
        let mut total = (found.regions.is_empty() && !found.is_crowded).then_some(0);
        for Candidate { mut site, .. } in found.candidates {
            let Some(sum) = total else { break };
            let place = site.place(graph, cell, budget)?;
            total = match (place, if place == Some(Place::Outside) { None } else { site.sign(graph, pivot, budget)? }) {
                (Some(Place::Outside), _) | (_, Some(Ordering::Less)) => Some(sum),
                (Some(Place::Inside), Some(Ordering::Greater)) => {
                    site.orientation(graph, &system.derivatives[1], budget)?.map(|sign| sum + orientation * sign as i32)
                }
                _ => None,
            };
        }
        Ok(total)
    }

    /// `None` if a face is not decided with this choice of the pole.
    pub fn degree(&mut self, attempt: usize, effort: f64) -> Result<Option<i32>> {
        let (count, mut total) = (self.faces.len(), 0);
        for k in 0..count {
            self.budget.reached(k as f64 / count as f64);
            let Some(found) = self.count(k, attempt, effort)? else { return Ok(None) };
            total += found;
        }
        Ok(Some(total))
    }
}
