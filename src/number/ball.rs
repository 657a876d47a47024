//! Double-doubles with a radius: each stands for an unknown real number within that distance of its midpoint.
//!
//! A radius is made of fewer than ten roundings, and takes heads for whole midpoints, so a last factor of `1 + 32u`
//! makes it an upper bound. Underflow costs less than [`TINY`]. Overflow leaves a radius that is not finite, and every
//! question about such a ball is answered with "unknown".

use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;

use super::double_double::DoubleDouble;
use super::dyadic::{Dyadic, Rounding};
use super::interval::Interval;
use super::scaled::Scaled;
use super::{UNIT_ROUNDOFF, power_of_two};

/// Far above what underflow can lose in one operation, and far enough above the subnormal numbers, which are slow.
pub(crate) const TINY: f64 = power_of_two(-900);
const UP: f64 = 1.0 + 32.0 * UNIT_ROUNDOFF;
const U2: f64 = UNIT_ROUNDOFF * UNIT_ROUNDOFF;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ball {
    pub mid: DoubleDouble,
    pub radius: f64,
}

impl From<f64> for Ball {
    #[inline(always)]
    fn from(head: f64) -> Self {
        Self { mid: DoubleDouble { head, tail: 0.0 }, radius: 0.0 }
    }
}

impl Ball {
    /// `n · 2^shift`, which is below 2 in size. Its leading 106 bits are kept, which errs by less than `2u²` of it.
    pub fn from_integer(n: &BigInt, shift: i64) -> Self {
        let mut digits = n.iter_u64_digits().rev();
        let [high, middle, low] = [(); 3].map(|()| digits.next().unwrap_or(0));
        let zeros = high.leading_zeros() % 64;
        let leading = (u128::from(high) << 64 | u128::from(middle)) << zeros | u128::from(low) << zeros >> 64;
        let (top, sign) = (n.bits() as i64 + shift, super::integer::sign(n) as i32 as f64);
        let part = |bits: u128, unit: i64| Scaled::new(sign * bits as u64 as f64, top - unit).to_f64();
        let mid = DoubleDouble::sum(part(leading >> 75, 53), part(leading >> 22 & ((1 << 53) - 1), 106));
        Self { mid, radius: 4.0 * U2 * mid.head.abs() + TINY }
    }

    /// The ends differ from a double-double by the rounding of its tail at most.
    pub fn between(lo: &Dyadic, hi: &Dyadic) -> Self {
        let head = lo.to_f64(Rounding::Nearest);
        let tail = (lo - &head.into()).to_f64(Rounding::Nearest);
        let radius = (hi - lo).to_f64(Rounding::Up) + 2.0 * UNIT_ROUNDOFF * tail.abs() + TINY;
        Self { mid: DoubleDouble { head, tail }, radius: radius * (1.0 + 4.0 * UNIT_ROUNDOFF) }
    }

    /// The nearest double to the midpoint, and a bound on its distance from the number.
    #[inline(always)]
    pub fn rounded(self) -> (f64, f64) {
        let error = (self.mid.tail.abs() + self.radius) * UP;
        if (self.mid.head + error).is_finite() { (self.mid.head, error) } else { (0.0, f64::INFINITY) }
    }

    /// The number lies strictly inside.
    pub fn interval(self) -> Interval {
        let (x, error) = self.rounded();
        // One step passes the rounded end, and the number too if the error is less than half a step.
        Interval::new((x - error).next_down(), (x + error).next_up())
    }

    /// With `q` near `1/x` and `ρ = 1 − qx`, the reciprocal is `q(1 + ρ + ρ²/(1 − ρ))`. For `|ρ| < 1/4` the last term
    /// is below `2ρ²`, with room for its rounding.
    pub fn reciprocal(self) -> Self {
        let q = Self::from(1.0 / self.mid.head);
        let rest = Self::from(1.0) - q * self;
        let size = rest.mid.head.abs() + rest.rounded().1;
        let radius = if size < 0.25 { (rest.radius + 2.0 * size * size + TINY) * UP } else { f64::INFINITY };
        q + q * Self { radius, ..rest }
    }
}

impl Add for Ball {
    type Output = Self;
    /// The midpoints' sum errs by less than `4u²(|a| + |b|)`; see [`DoubleDouble`].
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let rounding = 4.0 * U2 * (self.mid.head.abs() + other.mid.head.abs()) + TINY;
        Self { mid: self.mid + other.mid, radius: (self.radius + other.radius + rounding) * UP }
    }
}

impl Neg for Ball {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { mid: DoubleDouble { head: -self.mid.head, tail: -self.mid.tail }, ..self }
    }
}

impl Sub for Ball {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Ball {
    type Output = Self;
    /// The heads' product is exact. In units of `u²|ab|`, the tails' product is 1 and is left out, the two cross terms
    /// round by 1 each, and their two sums by 2 and 3: 8 in all, and 9 with the terms of higher order.
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let (a, b) = (self.mid, other.mid);
        let head = a.head * b.head;
        let mid = DoubleDouble::sum(head, a.head.mul_add(b.head, -head) + (a.head * b.tail + a.tail * b.head));
        let spread = (a.head.abs() + self.radius) * other.radius + b.head.abs() * self.radius;
        Self { mid, radius: (spread + 9.0 * U2 * head.abs() + TINY) * UP }
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::{Signed, Zero};

    use super::*;
    use crate::testing::{Random, exact, exact_dyadic, seeded};

    /// With a number at its rim.
    fn any(random: &mut Random) -> (Ball, BigRational) {
        let head = if random.below(3) == 0 { random.wide_double() } else { random.uniform() / 3.0 };
        let mid = DoubleDouble::sum(head, head * (random.uniform() * UNIT_ROUNDOFF / 3.0));
        let radius = head.abs() * [0.0, 0.0, 1e-30, 1e-9, 0.3][random.below(5)];
        (Ball { mid, radius }, exact(mid.head) + exact(mid.tail) + exact(radius * random.uniform().signum()))
    }

    fn holds(ball: Ball, x: &BigRational) -> bool {
        let Interval { lo, hi } = ball.interval();
        ball.rounded().1 == f64::INFINITY
            || (exact(ball.mid.head) + exact(ball.mid.tail) - x).abs() <= exact(ball.radius)
                && (lo.is_infinite() || exact(lo) < *x)
                && (hi.is_infinite() || *x < exact(hi))
    }

    #[test]
    fn results_hold_the_exact_ones() {
        seeded(3000, |random| {
            let ((a, x), (b, y)) = (any(random), any(random));
            assert!(holds(a - b, &(&x - &y)) && holds(a * b, &(&x * &y)));
            assert!(x.is_zero() || holds(a.reciprocal(), &x.recip()));
            let (bits, below) = (random.below(300) as u64, [0, 3, 1000, 1100][random.below(4)]);
            let (n, shift) = (random.integer(bits), -(bits as i32) - below);
            assert!(holds(Ball::from_integer(&n, shift.into()), &(exact(2.0).pow(shift) * n)));
        });
    }

    #[test]
    fn radii_stay_near_the_working_precision() {
        let third = Ball::from(3.0).reciprocal();
        assert!((third * third + third).radius < 1e-30);
    }

    #[test]
    fn a_ball_holds_both_ends_and_is_rounded_within_its_error() {
        seeded(500, |random| {
            let lo = Dyadic::new(random.integer(200), [-200, -1250][random.below(2)]);
            let hi = &lo + &Dyadic::new(random.below(2).into(), lo.top() - random.between(1, 150));
            let ball = Ball::between(&lo, &hi);
            let (head, error) = ball.rounded();
            for end in [lo, hi].iter().map(exact_dyadic) {
                assert!(holds(ball, &end) && (exact(head) - end).abs() <= exact(error));
            }
        });
    }

    #[test]
    fn the_reciprocal_of_a_wide_ball_holds_that_of_its_rim() {
        assert!(holds(Ball { radius: 0.75, ..Ball::from(1.0) }.reciprocal(), &exact(4.0)));
    }
}
