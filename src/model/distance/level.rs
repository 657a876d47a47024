//! Bounds on squared distances, with enough bits to tell apart what rounded weights have made unequal.

use std::cmp::Ordering;

use crate::number::ball::Ball;
use crate::number::double_double::DoubleDouble;

/// Exactly the sum of two doubles, of which the first is that sum rounded. So they compare as pairs do.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Level(f64, f64);

impl Level {
    pub const ZERO: Self = Self(0.0, 0.0);
    /// Above every squared distance, since the shapes are scaled into `[−1, 1]³`.
    pub const TOP: Self = Self(16.0, 0.0);

    fn sum(head: f64, tail: f64) -> Self {
        let DoubleDouble { head, tail } = DoubleDouble::sum(head, tail);
        Self(head, tail)
    }

    /// At most a square that is at least the ball's number.
    pub fn below(ball: Ball) -> Self {
        let level = Self::sum(ball.mid.head, (ball.mid.tail - ball.radius).next_down());
        if level.0 > 0.0 && level.0.is_finite() && level.1.is_finite() { level } else { Self::ZERO }
    }

    /// At least a squared distance that is at most the ball's number.
    pub fn above(ball: Ball) -> Self {
        let level = Self::sum(ball.mid.head, (ball.mid.tail + ball.radius).next_up());
        if level.0 < Self::TOP.0 && level.0.is_finite() && level.1.is_finite() { level } else { Self::TOP }
    }

    /// At most the square of a distance that is at least this.
    pub fn of_gap(gap: f64) -> Self {
        if gap > 0.0 { Self((gap * gap).next_down().max(0.0), 0.0) } else { Self::ZERO }
    }

    pub fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    pub fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    pub fn order(self, other: Self) -> Ordering {
        self.partial_cmp(&other).expect("no NaN")
    }

    pub fn ball(self) -> Ball {
        Ball { mid: DoubleDouble { head: self.0, tail: self.1 }, radius: 0.0 }
    }

    pub fn root_below(self) -> f64 {
        (if self.1 < 0.0 { self.0.next_down() } else { self.0 }).max(0.0).sqrt().next_down().max(0.0)
    }

    pub fn root_above(self) -> f64 {
        (if self.1 > 0.0 { self.0.next_up() } else { self.0 }).max(0.0).sqrt().next_up()
    }
}
