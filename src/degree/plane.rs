//! The degree of a plane map on a polygon or a rectangle, and its partition.

use super::chains::Outcome;
use super::expression::Boundary;
use super::partition::Partition;
use super::polygon::Edge;
use super::{
    Work, arcs, as_proven, boundary, corners, may_vanish, out_of_work, polygon, proper_box, require_plane, simplified,
};
use crate::error::Result;
use crate::function::ranges::Ranges;
use crate::function::sampler::centre;
use crate::function::{Body, Bounds, Function};
use crate::number::interval::Interval;

impl Work<'_> {
    pub(super) fn exact_partition(
        &mut self,
        f: &Function,
        vertices: &[[f64; 2]],
        cell: &[Interval],
    ) -> Result<Partition> {
        Partition::new(boundary::walk(f, vertices, cell, self.scratch, self.budget)?, true, self.budget)
    }

    pub fn partition_of_rectangle(&mut self, f: &Function, bounds: Bounds) -> Result<Partition> {
        require_plane(f)?;
        let [x, y] = proper_box(f, bounds, "a degree")?[..] else { unreachable!("two variables") };
        self.partition_of_loop(f, &corners(x, y))
    }

    pub fn partition_of_polygon(&mut self, f: &Function, vertices: &[[f64; 2]]) -> Result<Partition> {
        require_plane(f)?;
        self.partition_of_loop(f, &polygon::counterclockwise(vertices, self.budget)?)
    }

    /// The box and the edges of a simple polygon, on which the map is continuous.
    fn region(&self, f: &Function, vertices: &[[f64; 2]]) -> Result<(Vec<Interval>, Vec<Edge>)> {
        let extent =
            |axis: usize| vertices.iter().map(|v| Interval::point(v[axis])).reduce(Interval::hull).expect("vertices");
        let [x, y] = [extent(0), extent(1)];
        let (cell, edges) = (f.resolve(Bounds::new(&[x.lo, y.lo], &[x.hi, y.hi]))?, polygon::edges(vertices));
        self.require_continuous(f, &cell, (vertices != corners(x, y)).then_some(&edges[..]))?;
        Ok((cell, edges))
    }

    /// For the vertices of a simple polygon, counterclockwise.
    fn partition_of_loop(&mut self, f: &Function, vertices: &[[f64; 2]]) -> Result<Partition> {
        let ((cell, edges), budget) = (self.region(f, vertices)?, self.budget);
        if f.is_algebraic() {
            return self.exact_partition(f, vertices, &cell);
        }
        let failure =
            match arcs::walk(&edges, &mut Ranges::new(f, &cell, budget)?, f.is_stated(), self.longest(), budget)? {
                arcs::Outcome::Events(events) => return Partition::new(events, f.is_stated(), budget),
                arcs::Outcome::Resists(point) => may_vanish(f, &point),
                arcs::Outcome::OutOfWork => out_of_work(),
            };
        if let Body::Expression(expression) = &*f.body {
            Boundary::new(expression, &cell, Some(&edges), budget)?.search(self.settings, self.scratch)?;
        }
        Err(failure)
    }

    pub fn of_polygon(&mut self, f: &Function, vertices: &[[f64; 2]]) -> Result<i32> {
        require_plane(f)?;
        let (vertices, budget) = (polygon::counterclockwise(vertices, self.budget)?, self.budget);
        let (cell, edges) = self.region(f, &vertices)?;
        let f = &simplified(f, &vertices[0], budget)?;
        if f.is_algebraic() {
            return Ok(self.exact_partition(f, &vertices, &cell)?.degree());
        }
        let mut ranges = Ranges::new(f, &cell, budget)?;
        let mut cover = |allowance| {
            Ok(match arcs::walk(&edges, &mut ranges, false, allowance, budget)? {
                arcs::Outcome::Events(events) => Outcome::Degree(Partition::new(events, true, budget)?.degree()),
                arcs::Outcome::Resists(point) => Outcome::Resists(point.into_iter().map(Interval::point).collect()),
                arcs::Outcome::OutOfWork => Outcome::OutOfWork,
            })
        };
        if let Body::Expression(expression) = &*f.body {
            return self.of_expression(f, cover, || Boundary::new(expression, &cell, Some(&edges), budget));
        }
        match cover(self.longest())? {
            Outcome::Degree(degree) => as_proven(f, degree),
            Outcome::Resists(speck) => Err(may_vanish(f, &centre(&speck))),
            Outcome::OutOfWork => Err(out_of_work()),
        }
    }
}
