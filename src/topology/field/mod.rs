//! What subdivision knows of a curve: enclosures, in doubles, of its equations and of its tangent.
//!
//! A curve in `n` variables has `n − 1` equations, which are the first functions of its field. The next `n` are the
//! components of its tangent: the minors of the Jacobian, with alternating signs.

pub(super) mod expression;
mod lines;
mod net;
pub(super) mod polynomial;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::budget::Budget;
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
    /// If it is given, the gradient is that of a function which can take this one's place among the equations. At each
    /// point of the box, that is a sum of the equations times some such factors.
    pub mix: Option<[Interval; 3]>,
}

/// One for each equation.
pub(super) type Jets = SmallVec<[Jet; 3]>;

/// `None` if the box holds no zero.
pub(super) fn jets(
    field: &mut dyn Field,
    cell: &[Interval],
    fixed: Option<usize>,
    budget: &Budget,
) -> Result<Option<Jets>> {
    let mut jets = Jets::new();
    for function in 0..cell.len() - 1 {
        jets.push(field.enclose(function, cell, fixed)?);
        if !jets[function].range.holds(0.0) {
            return Ok(None);
        }
    }
    budget.spend(150 * cell.len() * cell.len()).map(|()| Some(jets))
}

/// `None` if the interval holds zero, or is not a number.
pub(super) fn sign(x: Interval) -> Option<Ordering> {
    (x.lo > 0.0).then_some(Ordering::Greater).or((x.hi < 0.0).then_some(Ordering::Less))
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

    /// Shrinks a box, and leaves no zero beyond or on a side that moves. False if it holds none.
    fn narrow(&mut self, _cell: &mut [Interval]) -> Result<bool> {
        Ok(true)
    }

    /// How much there is to gain by a cut across each axis, if the field knows better than its gradients tell.
    fn gains(&mut self, _cell: &[Interval]) -> Result<Option<Vector<f64>>> {
        Ok(None)
    }

    /// False for a box whose zeros are not asked for.
    fn matters(&self, _cell: &[Interval]) -> bool {
        true
    }

    /// Whether a box that is not regular is to be left as it is.
    fn is_hopeless(&self, _cell: &[Interval]) -> bool {
        false
    }

    /// The polynomial pieces that have been met so far. Each earns more work.
    fn pieces(&self) -> usize {
        0
    }
}
