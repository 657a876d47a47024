//! Boxes around the cells of a curve or surface, in a binary tree.

use super::spline::Spline;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// In space; a third coordinate that is missing is 0.
    pub hull: [Interval; 3],
    /// In the parameters.
    pub sides: [Interval; 2],
    /// Those of its first cell.
    pub spans: [usize; 2],
    /// The index of its second child, or 0. The first comes right after it.
    second: usize,
}

/// The root has the index 0.
#[derive(Debug)]
pub(crate) struct Hierarchy(Vec<Node>);

impl Hierarchy {
    /// For at most two variables and three components. The memory stays charged.
    pub fn new(spline: &Spline, budget: &Budget) -> Result<Self> {
        let spans = [0, 1].map(|v| spline.axes.get(v).map_or(vec![0], |axis| axis.spans_touching(axis.domain())));
        let count = 2 * spans[0].len() * spans[1].len();
        budget.keep(count.saturating_mul(size_of::<Node>()))?;
        let mut tree = Self(Vec::with_capacity(count));
        tree.add(spline, [&spans[0], &spans[1]], budget).map(|()| tree)
    }

    fn add(&mut self, spline: &Spline, lists: [&[usize]; 2], budget: &Budget) -> Result<()> {
        let (index, spans, zero) = (self.0.len(), lists.map(|list| list[0]), Interval::point(0.0));
        let sides = [0, 1].map(|v| spline.axes.get(v).map_or(zero, |axis| axis.span(spans[v])));
        self.0.push(Node { hull: [zero; 3], sides, spans, second: 0 });
        let axis = usize::from(lists[1].len() > lists[0].len());
        if lists[axis].len() == 1 {
            budget.spend(100 + 20 * spline.axes.iter().map(|axis| axis.degree + 1).product::<usize>())?;
            for c in 0..spline.components {
                self.0[index].hull[c] = spline.control_hull(&spans[..spline.axes.len()], c);
            }
            return Ok(());
        }
        let (mut lower, mut upper) = (lists, lists);
        (lower[axis], upper[axis]) = lists[axis].split_at(lists[axis].len() / 2);
        self.add(spline, lower, budget)?;
        let second = self.0.len();
        self.add(spline, upper, budget)?;
        let (a, b) = (self.0[index + 1], self.0[second]);
        let (hull, sides) = ([0, 1, 2].map(|c| a.hull[c].hull(b.hull[c])), [0, 1].map(|v| a.sides[v].hull(b.sides[v])));
        self.0[index] = Node { hull, sides, spans, second };
        Ok(())
    }

    pub fn node(&self, index: usize) -> &Node {
        &self.0[index]
    }

    pub fn children(&self, index: usize) -> Option<[usize; 2]> {
        Some([index + 1, self.0[index].second]).filter(|children| children[1] > 0)
    }
}
