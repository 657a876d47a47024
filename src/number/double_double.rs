//! Unevaluated sums of two doubles, with about 106 bits.

use std::ops::{Add, Mul};

/// `head + tail`, with `|tail| ≤ u|head|`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DoubleDouble {
    pub head: f64,
    pub tail: f64,
}

impl DoubleDouble {
    /// Exactly `a + b` (Knuth), barring overflow.
    #[inline(always)]
    pub fn sum(a: f64, b: f64) -> Self {
        let head = a + b;
        let part = head - a;
        Self { head, tail: (a - (head - part)) + (b - part) }
    }

    /// Exact, barring underflow.
    #[inline(always)]
    pub fn half(self) -> Self {
        Self { head: self.head * 0.5, tail: self.tail * 0.5 }
    }
}

impl Add for DoubleDouble {
    type Output = Self;
    /// Only the two additions of tails round: by `u·u(|a| + |b|)` and `u·2u(|a| + |b|)`. The error is below
    /// `4u²(|a| + |b|)`.
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let heads = Self::sum(self.head, other.head);
        Self::sum(heads.head, heads.tail + (self.tail + other.tail))
    }
}

impl Mul<f64> for DoubleDouble {
    type Output = Self;
    /// The tail's product rounds by `u²|ab|`, and its sum by `2u²|ab|`. The error is below `4u²|ab|`, barring
    /// underflow.
    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        let head = self.head * factor;
        Self::sum(head, self.head.mul_add(factor, -head) + self.tail * factor)
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;
    use crate::number::UNIT_ROUNDOFF;
    use crate::testing::{exact, seeded};

    #[test]
    fn sums_and_products_keep_their_error_bounds() {
        seeded(2000, |random| {
            let [a, b] = [(); 2].map(|()| DoubleDouble::sum(random.uniform() / 3.0, random.uniform() * UNIT_ROUNDOFF));
            let (value, bound) =
                (|x: DoubleDouble| exact(x.head) + exact(x.tail), exact(4.0 * UNIT_ROUNDOFF * UNIT_ROUNDOFF));
            assert!((value(a + b) - value(a) - value(b)).abs() <= (value(a).abs() + value(b).abs()) * &bound);
            assert!((value(a * b.head) - value(a) * exact(b.head)).abs() <= (value(a) * exact(b.head)).abs() * &bound);
        });
    }
}
