//! A point of a plane curve, set apart from the others with its `x`.

use super::point::{Located, Point};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::dyadic::Dyadic;
use crate::number::interval::Interval;
use crate::number::ladder::FIRST_BITS;
use crate::number::scaled::Scaled;
use crate::number::wide::{Precision, Wide};
use crate::poly::multi::Multi;

/// The order to which `h` vanishes in `y` at a point, if that is finite and at least `least`, and the derivative of
/// that order.
pub(crate) fn order_at(h: &Multi, point: &mut Point, least: usize, budget: &Budget) -> Result<(usize, Multi)> {
    let (mut order, mut derivative) = (least, (0..least).try_fold(h.clone(), |p, _| p.derivative(1, budget))?);
    while point.sign(&derivative, budget)?.is_eq() {
        (order, derivative) = (order + 1, derivative.derivative(1, budget)?);
    }
    Ok((order, derivative))
}

/// Bounds on `y`, within a range, on which that derivative keeps its sign at the point's `x`. By Rolle's theorem `h`
/// has no other zero there. The point is strictly inside, or is an end of the range.
pub(crate) fn window(derivative: &Multi, point: &mut Point, range: Interval, budget: &Budget) -> Result<[Dyadic; 2]> {
    let mut bits = FIRST_BITS / 16;
    loop {
        let mut near = point.enclose(2 * bits, budget)?;
        near[1].radius = near[1].radius + (near[1].size() + Scaled::ONE).shifted(-(bits as i64));
        let [lo, hi] = near[1].bounds();
        near[1] = Wide::between(&lo, &hi);
        if derivative.enclose(&near, Precision::new(2 * bits + 64, budget)?)?.sign().is_some() {
            let lo = if range.lo.is_finite() { lo.max(range.lo.into()) } else { lo };
            return Ok([lo, if range.hi.is_finite() { hi.min(range.hi.into()) } else { hi }]);
        }
        bits += bits.max(32) / 4;
    }
}
