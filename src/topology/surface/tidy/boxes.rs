//! Boxes around the simplices of a mesh, in a binary tree that follows them as they grow.

use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::topology::surface::geometry::{Cell, Point, longest_axis, middle};

pub(super) const NOTHING: Cell = [Interval::EMPTY; 3];

pub(super) fn hull(points: impl IntoIterator<Item = Point>) -> Cell {
    let mut hull = NOTHING;
    points.into_iter().for_each(|point| (0..3).for_each(|v| hull[v].include(point[v])));
    hull
}

#[inline(always)]
pub(super) fn meet(a: &Cell, b: &Cell) -> bool {
    (0..3).fold(true, |all, v| all & (a[v].lo <= b[v].hi) & (b[v].lo <= a[v].hi))
}

fn joined(a: &Cell, b: &Cell) -> Cell {
    let (least, most) = (|x: f64, y: f64| if x < y { x } else { y }, |x: f64, y: f64| if x > y { x } else { y });
    [0, 1, 2].map(|v| Interval::new(least(a[v].lo, b[v].lo), most(a[v].hi, b[v].hi)))
}

/// Node `k` has the children `2k` and `2k + 1`. The second half of the nodes are the leaves.
#[derive(Default)]
pub(super) struct Boxes {
    nodes: Vec<Cell>,
    /// The simplex of each leaf, and the node of each simplex.
    simplices: Vec<u32>,
    places: Vec<u32>,
}

impl Boxes {
    /// For some of so many simplices.
    pub fn new(boxes: &[(u32, Cell)], count: usize, budget: &Budget) -> Result<Self> {
        let length = boxes.len().max(2);
        let mut tree = Self { nodes: vec![NOTHING; 2 * length], simplices: vec![0; length], places: vec![0; count] };
        let mut sizes = vec![1; 2 * length];
        (1..length).rev().for_each(|k| sizes[k] = sizes[2 * k] + sizes[2 * k + 1]);
        let mut middles = Vec::from_iter(boxes.iter().zip(0u32..).map(|((_, cell), k)| (middle(cell), k)));
        let mut pending = vec![(1, &mut middles[..])];
        while let Some((node, part)) = pending.pop() {
            budget.spend(20 + 15 * part.len())?;
            if node >= length {
                for (simplex, cell) in part.iter().map(|&(_, k)| boxes[k as usize]) {
                    (tree.nodes[node], tree.simplices[node - length]) = (cell, simplex);
                    tree.places[simplex as usize] = node as u32;
                }
                continue;
            }
            let lower = sizes[2 * node].min(part.len());
            if part.len() > 2 {
                let axis = longest_axis(&hull(part.iter().step_by(1 + part.len() / 32).map(|pair| pair.0)));
                part.select_nth_unstable_by(lower, |a, b| a.0[axis].total_cmp(&b.0[axis]).then(a.1.cmp(&b.1)));
            }
            let (below, above) = part.split_at_mut(lower);
            pending.extend([(2 * node + 1, above), (2 * node, below)]);
        }
        (1..length).rev().for_each(|k| tree.nodes[k] = joined(&tree.nodes[2 * k], &tree.nodes[2 * k + 1]));
        Ok(tree)
    }

    pub fn len(&self) -> usize {
        self.simplices.len()
    }

    pub fn set(&mut self, simplex: u32, cell: Cell) {
        let mut node = self.places[simplex as usize] as usize;
        self.nodes[node] = cell;
        while node > 1 {
            node /= 2;
            let new = joined(&self.nodes[2 * node], &self.nodes[2 * node + 1]);
            if std::mem::replace(&mut self.nodes[node], new) == new {
                break;
            }
        }
    }

    /// Whether all simplices whose boxes meet this one pass a test.
    pub fn all(&self, cell: &Cell, mut test: impl FnMut(u32, &Cell) -> Result<bool>) -> Result<bool> {
        let mut node = 1;
        loop {
            if meet(&self.nodes[node], cell) {
                if node < self.len() {
                    node *= 2;
                    continue;
                } else if !test(self.simplices[node - self.len()], &self.nodes[node])? {
                    return Ok(false);
                }
            }
            // On to the next sibling of the nearest ancestor that has one.
            node >>= node.trailing_ones();
            if node == 0 {
                return Ok(true);
            }
            node += 1;
        }
    }
}
