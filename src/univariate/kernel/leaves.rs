//! Cells with exactly one root, on their way from isolation to polishing.
//!
//! **Theorem** (Mourrain, Vrahatis and Yakoubsohn, *Isolation of real roots and computation of the topological degree*,
//! proposition 2.1). The sign changes of a cell's Bernstein coefficients bound the roots inside it, and have their
//! parity. So between ends that are not roots, no change means no root, and one change means one simple root.
//!
//! A coefficient within its error of zero counts as a change on both sides. An end in such doubt declines the
//! polynomial.

use super::chart::{Number, Plan, Shape};
use super::tables::RECIPROCALS;
use super::{BLOCK, FLOOR, MAX_DEGREE, ordered};
use crate::number::{UNIT_ROUNDOFF, power_of_two};

/// The narrowest cell that is split. Its ends are still doubles.
pub(super) const NARROWEST: f64 = power_of_two(-44);
/// All roots of a block, and the rest of a vector.
const CAPACITY: usize = BLOCK * MAX_DEGREE + 8;

/// From the bits of the coefficients that are proven positive and negative: bit `i` is clear if coefficients `i` and
/// `i + 1` are proven to have one sign. `None` if an end is in doubt.
#[inline(always)]
pub(super) fn changes(positive: u32, negative: u32, n: usize) -> Option<u32> {
    let ends_are_proven = !(positive | negative) & (1 | 1 << n) == 0;
    ends_are_proven.then_some(!(positive & positive >> 1 | negative & negative >> 1) & ((1 << n) - 1))
}

/// The part of a chart between two ends, for one polynomial or one in each lane.
#[derive(Clone, Copy)]
pub(super) struct Leaf<T = f64> {
    pub ends: [T; 2],
    pub guess: T,
    /// Positive if the polynomial rises.
    pub direction: T,
    pub scale: T,
    pub member: T,
}

impl<T: Number> Leaf<T> {
    /// For the cell from `from` to `from + width`, whose one sign change is from coefficient `index` to the next. The
    /// width is negative if the coefficients run backwards. The guess is where the control polygon crosses the axis.
    #[inline(always)]
    pub fn new([from, width]: [T; 2], n: usize, index: T, [before, after]: [T; 2], scale: T, member: T) -> Self {
        let step = width * RECIPROCALS[n].0[1];
        let guess = (from + index * step) + before * step / (before - after);
        Self { ends: [from, from + width], guess, direction: (after - before) * width, scale, member }
    }

    #[inline(always)]
    pub fn fields(self) -> [T; 6] {
        [self.ends[0], self.ends[1], self.guess, self.direction, self.scale, self.member]
    }
}

impl Leaf {
    /// The leaf in `x`, with its ends in order and within the cell.
    ///
    /// A cell's ends are doubles in `t`. Mapping one to `x` takes at most three roundings (the width, a product and a
    /// sum; or a difference and a quotient) and may underflow, so moving it inward by `8u` of the sizes involved, and
    /// by `FLOOR`, leaves it inside the cell. An end at infinity moves to the largest double.
    #[inline(always)]
    pub fn mapped(self, plan: &Plan) -> Self {
        if matches!(plan.shape, Shape::Unit | Shape::Bezier) {
            return Self { ends: ordered(self.ends[0], self.ends[1]).into(), ..self };
        }
        let point = |t: f64| plan.point(self.scale, t).clamp(f64::MIN, f64::MAX);
        let margin = |x: f64| (x.abs() + 2.0 * plan.origin.abs()) * (8.0 * UNIT_ROUNDOFF) + FLOOR;
        let (lo, hi) = ordered(point(self.ends[0]), point(self.ends[1]));
        Self {
            ends: [lo + margin(lo), hi - margin(hi)],
            guess: point(self.guess),
            direction: self.direction * self.scale.signum(),
            ..self
        }
    }
}

/// A list of leaves, field by field.
pub(super) struct Leaves(pub Box<[[f64; CAPACITY]; 6]>);

impl Leaves {
    pub fn new() -> Self {
        Self(super::boxed([0.0; CAPACITY]))
    }

    #[inline(always)]
    pub fn get(&self, k: usize) -> Leaf {
        let [from, to, guess, direction, scale, member] = &*self.0;
        Leaf { ends: [from[k], to[k]], guess: guess[k], direction: direction[k], scale: scale[k], member: member[k] }
    }

    #[inline(always)]
    pub fn set(&mut self, k: usize, leaf: Leaf) {
        self.0.iter_mut().zip(leaf.fields()).for_each(|(column, value)| column[k] = value);
    }
}

#[cfg(test)]
mod tests {
    use super::super::Basis;
    use super::*;
    use crate::testing::{exact, seeded};

    #[test]
    fn a_mapped_leaf_lies_within_its_cell() {
        seeded(2000, |random| {
            let lo = random.uniform() * [1.0, 1e3, 1e-300, 1e-315][random.below(4)];
            let hi = if random.below(3) == 0 { f64::INFINITY } else { lo + lo.abs() * random.uniform().abs() / 3.0 };
            let (plan, from) = (Plan::new(Basis::Power, lo, hi), random.below(1022) as f64 / 1024.0);
            let (scale, width) = (plan.scales()[0], 1.0 / 1024.0);
            let point = |t: f64| match plan.shape {
                Shape::HalfLine => exact(scale) * exact(t) / exact(1.0 - t),
                _ => {
                    exact(plan.origin)
                        + (exact(if plan.origin == lo { hi } else { lo }) - exact(plan.origin)) * exact(t)
                }
            };
            let (a, b) = (point(from), point(from + width));
            let [inner_lo, inner_hi] = Leaf::new([from, width], 1, 0.0, [-1.0, 1.0], scale, 0.0).mapped(&plan).ends;
            assert!(exact(inner_lo) >= a.clone().min(b.clone()) && exact(inner_hi) <= a.max(b));
        });
    }
}
