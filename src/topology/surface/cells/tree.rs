//! The binary tree of cells.

use super::disc::Disc;
use super::star::Star;
use crate::budget::Budget;
use crate::error::Result;
use crate::topology::surface::geometry::{Cell, diagonal, halves};

/// A cell is given up with its unproven part if it is narrow, and at most so many times as long.
const MOST_LENGTH: f64 = 8.0;

/// Whether a drawing to this tolerance would not show which part of a cell is unproven.
pub(super) fn is_slight(cell: &Cell, size: f64) -> bool {
    let narrow = cell.iter().filter(|side| side.width() <= size / 2.0).count();
    diagonal(cell) <= size || narrow == 2 && diagonal(cell) <= MOST_LENGTH * size
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Node {
    Empty,
    /// With its index, as for the next two.
    Disc(usize),
    Star(usize),
    /// A part of the box of a cone.
    Cone(usize),
    /// Its index is 0 until the tree is [settled](Tree::settle).
    Unproven(usize),
    /// The upper half comes right after the lower.
    Split {
        axis: u8,
        cut: f64,
        lower: usize,
    },
}

#[derive(Default)]
pub(super) struct Tree {
    pub nodes: Vec<Node>,
    pub discs: Vec<Disc>,
    pub stars: Vec<Star>,
    pub unproven: Vec<Cell>,
}

impl Tree {
    pub fn bytes(&self) -> usize {
        2 * (size_of_val(&self.nodes[..]) + size_of_val(&self.discs[..]))
            + self.stars.iter().map(Star::bytes).sum::<usize>()
    }

    /// Takes in trees whose roots are their first nodes, in place of these leaves. Gives what is added to the index of
    /// any other node.
    pub fn graft(&mut self, other: Self, leaves: impl ExactSizeIterator<Item = usize>) -> usize {
        let (offset, discs, stars) = (self.nodes.len() - leaves.len(), self.discs.len(), self.stars.len());
        let mut nodes = other.nodes.into_iter().map(|node| match node {
            Node::Disc(index) => Node::Disc(index + discs),
            Node::Star(index) => Node::Star(index + stars),
            Node::Split { axis, cut, lower } => Node::Split { axis, cut, lower: lower + offset },
            other => other,
        });
        leaves.zip(&mut nodes).for_each(|(leaf, root)| self.nodes[leaf] = root);
        self.nodes.extend(nodes);
        self.discs.extend(other.discs);
        self.stars.extend(other.stars);
        offset
    }

    /// Gives up each slight cell that has an unproven part. Tells whether this one has such a part.
    fn prune(&mut self, node: usize, cell: &Cell, size: f64, budget: &Budget) -> Result<bool> {
        budget.spend(20)?;
        let Node::Split { axis, cut, lower } = self.nodes[node] else {
            return Ok(matches!(self.nodes[node], Node::Unproven(_)));
        };
        let [below, above] = halves(cell, axis.into(), cut);
        let is_unproven = self.prune(lower, &below, size, budget)? | self.prune(lower + 1, &above, size, budget)?;
        if is_unproven && is_slight(cell, size) {
            self.nodes[node] = Node::Unproven(0);
        }
        Ok(is_unproven)
    }

    /// Prunes, and numbers the leaves in the order of the tree, so that neighbours are near in memory too.
    pub fn settle(&mut self, whole: &Cell, size: f64, budget: &Budget) -> Result<()> {
        self.prune(0, whole, size, budget)?;
        let (discs, stars) = (std::mem::take(&mut self.discs), std::mem::take(&mut self.stars));
        let mut pending = vec![(0, *whole)];
        while let Some((node, cell)) = pending.pop() {
            budget.spend(30)?;
            match &mut self.nodes[node] {
                Node::Disc(index) => self.discs.push(discs[std::mem::replace(index, self.discs.len())]),
                Node::Star(index) => self.stars.push(stars[std::mem::replace(index, self.stars.len())].clone()),
                Node::Unproven(index) => {
                    budget.keep(4 * size_of::<Cell>())?;
                    *index = self.unproven.len();
                    self.unproven.push(cell);
                }
                &mut Node::Split { axis, cut, lower } => {
                    pending.extend([lower, lower + 1].into_iter().zip(halves(&cell, axis.into(), cut)).rev());
                }
                Node::Empty | Node::Cone(_) => {}
            }
        }
        Ok(())
    }

    /// The leaf of a point that is known by whether it is above a cut across an axis. `None` if that cannot be told.
    pub fn locate(&self, is_above: impl Fn(usize, f64) -> Option<bool>) -> Option<Node> {
        let mut node = self.nodes[0];
        while let Node::Split { axis, cut, lower } = node {
            node = self.nodes[lower + usize::from(is_above(axis.into(), cut)?)];
        }
        Some(node)
    }
}
