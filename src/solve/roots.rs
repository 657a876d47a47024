//! The result of a question about zeros: flat arrays of doubles, and the exact numbers behind them.

use super::system::zero::Zero;
use crate::number::interval::Interval;
use crate::univariate::algebraic::{Algebraic, Rounded};

/// What is proven of an entry of [`Roots`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
#[non_exhaustive]
pub enum Kind {
    /// It stands for exactly one distinct zero.
    Unique = 0,
    /// It stands for a continuum of zeros, which its box holds. Its point is one of them.
    Continuum = 2,
    /// Its box may hold zeros, and holds all that no other entry stands for. Its point is only a point of the box.
    Undecided = 3,
}

/// Zeros, sorted by their points. The arrays of coordinates hold [`dimension`](Self::dimension) doubles per entry.
#[derive(Clone, Debug)]
pub struct Roots {
    dimension: usize,
    points: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    multiplicities: Vec<i32>,
    kinds: Vec<Kind>,
    pub(super) exact: Vec<Exact>,
}

/// What stands behind the doubles of an entry.
#[derive(Clone, Debug)]
pub(super) enum Exact {
    /// The entry is a region.
    None,
    Root(Algebraic),
    Zero(Box<Zero>),
}

pub(super) struct Entry {
    pub point: Vec<f64>,
    pub enclosure: Vec<Interval>,
    pub multiplicity: usize,
    pub kind: Kind,
    pub exact: Exact,
}

impl Default for Roots {
    /// No roots, in one variable.
    fn default() -> Self {
        Self::from_entries(1, Vec::new())
    }
}

impl Roots {
    /// The number of entries.
    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// Whether there is no zero.
    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }

    /// The number of coordinates of an entry.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The doubles nearest to real roots, and within 1e-12 of the zeros of a system (relative to a coordinate that
    /// exceeds 1). Two zeros may have the same ones.
    pub fn points(&self) -> &[f64] {
        &self.points
    }

    /// The lower corners of the enclosing boxes. For a real root, it is the root rounded down.
    pub fn lower(&self) -> &[f64] {
        &self.lower
    }

    /// The upper corners of the enclosing boxes. For a real root, it is the root rounded up.
    pub fn upper(&self) -> &[f64] {
        &self.upper
    }

    /// The multiplicities; 0 where there is none to give.
    pub fn multiplicities(&self) -> &[i32] {
        &self.multiplicities
    }

    /// What is proven of each entry.
    pub fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    /// Whether no entry is a continuum.
    pub fn are_isolated(&self) -> bool {
        !self.kinds.contains(&Kind::Continuum)
    }

    /// Whether no entry is undecided.
    pub fn are_proven(&self) -> bool {
        !self.kinds.contains(&Kind::Undecided)
    }

    pub(super) fn from_entries(dimension: usize, entries: Vec<Entry>) -> Self {
        let sides = || entries.iter().flat_map(|entry| &entry.enclosure);
        Self {
            dimension,
            points: entries.iter().flat_map(|entry| &entry.point).copied().collect(),
            lower: sides().map(|side| side.lo).collect(),
            upper: sides().map(|side| side.hi).collect(),
            multiplicities: entries.iter().map(|entry| entry.multiplicity as i32).collect(),
            kinds: entries.iter().map(|entry| entry.kind).collect(),
            exact: entries.into_iter().map(|entry| entry.exact).collect(),
        }
    }

    /// For one variable.
    pub(super) fn push(&mut self, rounded: Rounded, exact: Exact, multiplicity: usize, kind: Kind) {
        self.points.push(rounded.nearest);
        self.lower.push(rounded.lower);
        self.upper.push(rounded.upper);
        self.multiplicities.push(multiplicity as i32);
        self.kinds.push(kind);
        self.exact.push(exact);
    }
}
