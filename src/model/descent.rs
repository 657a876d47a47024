//! The pairs of cells of two splines that may meet, by descending both of their [hierarchies](crate::poly::hierarchy).

use super::net::{Net, Nets, Vector};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::poly::hierarchy::{Hierarchy, Node};
use crate::poly::spline::Spline;

/// A cell is halved at most so often to find the cells that are near it.
const MOST_HALVINGS: usize = 40;

/// One span of each axis; the second is 0 for a curve.
pub(super) type Spans = [usize; 2];

/// A curve or surface, within some bounds.
#[derive(Clone, Copy)]
pub(super) struct Shape<'a> {
    pub spline: &'a Spline,
    pub bounds: &'a [Interval],
}

impl Shape<'_> {
    /// The parameters of a cell that are within the bounds.
    pub fn sides(&self, spans: Spans) -> [Interval; 2] {
        let side = |v: usize| self.spline.axes.get(v).map(|axis| axis.clip(spans[v], self.bounds[v]));
        [0, 1].map(|v| side(v).unwrap_or(Interval::point(0.0)))
    }

    /// Its first control point, which keeps the errors of a cell that is far from the origin small.
    pub fn origin(&self, spans: Spans) -> Vector {
        self.spline.first_point(&spans[..self.bounds.len()])
    }

    pub fn net<const CUBIC: bool>(&self, nets: &mut Nets<CUBIC>, spans: Spans, origin: Vector) -> Option<Net> {
        nets.make(self.spline, spans, &self.sides(spans)[..self.bounds.len()], origin)
    }

    fn reaches(&self, node: &Node) -> bool {
        self.spline.axes[0].extends || self.bounds.iter().zip(node.sides).all(|(bounds, side)| bounds.meets(side))
    }
}

pub(super) struct Descent<'a> {
    pub shapes: [Shape<'a>; 2],
    pub trees: [&'a Hierarchy; 2],
    pub nets: Nets<'a, false>,
    pub pairs: Vec<[Spans; 2]>,
    pub budget: &'a Budget<'a>,
}

impl Descent<'_> {
    fn hull(&self, side: usize, node: &Node) -> [Interval; 3] {
        let Shape { spline, bounds } = self.shapes[side];
        if spline.is_extrapolated(bounds) { [Interval::EVERYTHING; 3] } else { node.hull }
    }

    fn add(&mut self, pair: [Spans; 2]) -> Result<()> {
        self.budget.keep(2 * size_of_val(&pair)).map(|()| self.pairs.push(pair))
    }

    /// Adds the pairs below two nodes whose boxes meet. The larger is taken apart.
    pub fn between(&mut self, indices: [usize; 2]) -> Result<()> {
        self.budget.spend(30)?;
        let nodes = [0, 1].map(|side| self.trees[side].node(indices[side]));
        let hulls = [0, 1].map(|side| self.hull(side, nodes[side]));
        if !(0..2).all(|side| self.shapes[side].reaches(nodes[side])) || !(0..3).all(|c| hulls[0][c].meets(hulls[1][c]))
        {
            return Ok(());
        }
        let children = [0, 1].map(|side| self.trees[side].children(indices[side]));
        if children == [None, None] {
            return self.add([nodes[0].spans, nodes[1].spans]);
        }
        let extent = |side: usize| hulls[side].iter().map(|side| side.radius()).sum::<f64>();
        let mut larger = usize::from(extent(1) > extent(0));
        if children[larger].is_none() {
            let (height, origin) = (self.nets.height(), self.shapes[larger].origin(nodes[larger].spans));
            if let Some(net) = self.shapes[larger].net(&mut self.nets, nodes[larger].spans, origin) {
                let mut near = Vec::new();
                self.probe((&net, origin), (1 - larger, indices[1 - larger]), MOST_HALVINGS, &mut near)?;
                self.nets.release(height);
                near.sort_unstable();
                near.dedup();
                let own = nodes[larger].spans;
                return near
                    .into_iter()
                    .try_for_each(|other| self.add(if larger == 0 { [own, other] } else { [other, own] }));
            }
            self.nets.release(height);
            larger = 1 - larger;
        }
        children[larger]
            .into_iter()
            .flatten()
            .try_for_each(|child| self.between(if larger == 0 { [child, indices[1]] } else { [indices[0], child] }))
    }

    /// The cells below a node that a net may meet. A cell that is large beside them is halved.
    fn probe(
        &mut self,
        (net, origin): (&Net, Vector),
        (side, index): (usize, usize),
        halvings: usize,
        near: &mut Vec<Spans>,
    ) -> Result<()> {
        self.budget.spend(50 + 10 * net.counts[0] * net.counts[1])?;
        let node = self.trees[side].node(index);
        if !self.shapes[side].reaches(node)
            || !(0..3).all(|c| (net.hull[c] + Interval::point(origin[c])).meets(node.hull[c]))
        {
            return Ok(());
        }
        let Some(children) = self.trees[side].children(index) else {
            return self.budget.keep(2 * size_of::<Spans>()).map(|()| near.push(node.spans));
        };
        let extent = node.hull.iter().map(|side| side.width()).sum::<f64>();
        if halvings == 0 || net.extent() <= extent || extent < 1024.0 * net.error {
            return children.into_iter().try_for_each(|child| self.probe((net, origin), (side, child), halvings, near));
        }
        let (height, axis) = (self.nets.height(), self.nets.longer_axis(net));
        for half in self.nets.halves(net, axis) {
            self.probe((&half, origin), (side, index), halvings - 1, near)?;
        }
        self.nets.release(height);
        Ok(())
    }

    /// The pairs of spans of one curve, the earlier first, below a node.
    pub fn within(&mut self, index: usize) -> Result<()> {
        let node = self.trees[0].node(index);
        match self.trees[0].children(index) {
            _ if !self.shapes[0].reaches(node) => Ok(()),
            None => self.add([node.spans; 2]),
            Some(children) => {
                children.into_iter().try_for_each(|child| self.within(child)).and_then(|()| self.between(children))
            }
        }
    }
}
