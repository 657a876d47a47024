//! What subdivision knows of a curve: enclosures, in doubles, of its equations and of its tangent.
//!
//! A curve in `n` variables has `n − 1` equations, which are the first functions of its field. The next `n` are the
//! components of its tangent: the minors of the Jacobian, with alternating signs.

pub(super) mod expression;
mod lines;
mod net;
pub(super) mod polynomial;

use smallvec::SmallVec;

use crate::error::Result;
use crate::number::interval::Interval;

/// The direction of an edge has a bit of a byte for each.
pub(super) const MOST_VARIABLES: usize = 8;

/// One entry for each variable or equation.
pub(super) type Vector<T> = SmallVec<[T; 4]>;

/// A function on a box.
#[derive(Clone, Debug)]
pub(crate) struct Jet {
    pub range: Interval,
    /// The value at the box's [`centre`].
    pub value: Interval,
    /// Unbounded unless the function is defined and continuous on the whole box.
    pub gradient: Vector<Interval>,
}

pub(super) fn centre(cell: &[Interval]) -> Vector<f64> {
    cell.iter().map(|side| side.lo.midpoint(side.hi)).collect()
}

/// A function may be scaled by any positive number, which is the same in every call.
pub(crate) trait Field {
    /// The derivative along a `fixed` axis, on which the box is flat, may be left unbounded.
    fn enclose(&mut self, function: usize, cell: &[Interval], fixed: Option<usize>) -> Result<Jet>;

    /// An enclosure of the value at a point, and a guess at the gradient.
    fn estimate(&mut self, function: usize, point: &[f64]) -> Result<(Interval, Vector<f64>)>;

    /// The value at a point, with more bits.
    fn precise(&mut self, function: usize, point: &[f64]) -> Result<Interval>;

    /// Whether a point is known to be exactly on the curve.
    fn is_on_curve(&mut self, point: &[f64]) -> Result<bool>;
}
