//! Whether a regular zero of `c < n` equations is isolated in a box, from the curves through it on which only `c + 1`
//! coordinates change. By Cramer's rule, the tangent of such a curve is made of minors of the Jacobian.
//!
//! The zero is not isolated if one of those curves enters the box. Every tangent vector is a sum of their tangents that
//! agree with it in sign (Rockafellar), so it is isolated if each points in through one face and out through another.
//! Where a curve is tangent to a face, its second derivative tells on which side it stays.

use std::collections::{BTreeMap, BTreeSet};

use super::point::{Located, Point};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::interval::Interval;
use crate::poly::multi::Multi;

type Minors = BTreeMap<Vec<usize>, Multi>;

/// The tangent field of a curve, by its components.
fn tangent(curve: &BTreeSet<usize>, minors: &Minors, n: usize, budget: &Budget) -> Result<BTreeMap<usize, Multi>> {
    let component = |(k, &v): (usize, &usize)| {
        let (zero, others): (_, Vec<usize>) =
            (Multi::constant(0.into(), n), curve.iter().copied().filter(|&w| w != v).collect());
        let minor = minors.get(&others).unwrap_or(&zero);
        Ok((v, zero.clone().add_scaled(&[1, -1][k % 2].into(), minor, budget)?))
    };
    curve.iter().enumerate().map(component).collect()
}

/// For a point of the box that is isolated within any facet that alone holds it. `None` if it is singular, or if the
/// question takes more than two derivatives.
pub(super) fn is_isolated(
    point: &mut Point,
    minors: &Minors,
    cell: &[Interval],
    budget: &Budget,
) -> Result<Option<bool>> {
    let (faces, n) = (point.place(cell, budget)?.expect("it is in the box"), cell.len());
    let mut curves = BTreeSet::new();
    for (columns, minor) in minors {
        if point.sign(minor, budget)?.is_ne() {
            if columns.iter().all(|&v| faces[v].is_eq()) {
                return Ok(Some(false));
            }
            let others = (0..n).filter(|v| !columns.contains(v));
            curves.extend(others.map(|v| columns.iter().copied().chain([v]).collect::<BTreeSet<_>>()));
        }
    }
    let mut all_leave = !curves.is_empty();
    for curve in &curves {
        let tangent = tangent(curve, minors, n, budget)?;
        // The signs, outward through the faces, of the first derivatives, and of the second where those vanish.
        let (mut first, mut second) = (BTreeSet::new(), BTreeSet::new());
        for (&v, speed) in tangent.iter().filter(|(v, _)| faces[**v].is_ne()) {
            let sign = point.sign(speed, budget)?;
            if sign.is_ne() {
                first.insert(sign as i32 * faces[v] as i32);
            } else if !speed.is_zero() {
                let along = |sum: Multi, (&w, other): (&usize, &Multi)| {
                    sum.add_scaled(&1.into(), &speed.derivative(w, budget)?.mul(other, budget)?, budget)
                };
                let acceleration = tangent.iter().try_fold(Multi::constant(0.into(), n), along)?;
                second.insert(point.sign(&acceleration, budget)? as i32 * faces[v] as i32);
            }
        }
        if first.len() < 2 && second.iter().all(|&sign| sign < 0) {
            return Ok(Some(false));
        }
        // A curve that stays outside speaks for the whole zero set if it is that. It also does at a single face, which
        // the rest of the set, being connected around the point, never meets.
        if second.contains(&1) && (curve.len() == n || faces.iter().filter(|face| face.is_ne()).count() == 1) {
            return Ok(Some(true));
        }
        all_leave &= first.len() == 2;
    }
    Ok(all_leave.then_some(true))
}
