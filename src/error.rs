//! What can go wrong. Every variant is a status of the C interface.

/// Why a call has no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed: a NaN, reversed bounds, a wrong shape, unsorted knots.
    #[error("{0}")]
    Argument(String),
    /// The text is malformed or ambiguous.
    #[error("line {line}, column {column}: {cause}")]
    #[non_exhaustive]
    Parse {
        /// Counted from 1.
        line: usize,
        /// Counted from 1, in characters.
        column: usize,
        /// What was found there, and what was expected.
        cause: String,
    },
    /// Proven: the function has a zero on the boundary, so it has no degree.
    #[error("the degree is undefined: there is a zero on the boundary at {}", format_point(point))]
    ZeroOnBoundary {
        /// The zero, rounded to doubles.
        point: Vec<f64>,
    },
    /// No answer follows from what is known of the function.
    #[error("{0}")]
    Undecided(String),
    /// A limit of size, memory or time, which the message names.
    #[error("{0}")]
    Limit(String),
    /// Stopped by a [`Canceller`](crate::Canceller) or by the progress callback.
    #[error("the call was cancelled")]
    Cancelled,
    /// The callback of a [`BlackBox`](crate::BlackBox) failed, or gave what is no number.
    #[error("{0}")]
    Callback(String),
    /// Nothing is stated of a [`BlackBox`](crate::BlackBox), so its samples only suggest a degree or a count.
    #[error("the answer seems to be {estimate}, but nothing is stated of the callback that would prove it")]
    Unproven {
        /// What the samples suggest.
        estimate: i32,
    },
}

/// The result of every call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

pub(crate) fn format_point(point: &[f64]) -> String {
    let coordinates: Vec<String> = point.iter().map(|x| format!("{x:?}")).collect();
    format!("({})", coordinates.join(", "))
}

/// Returns [`Error::Argument`] with the formatted message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::Error::Argument(format!($($message)+)));
        }
    };
}
pub(crate) use require;

/// Names the first entry of an array that is NaN or infinite.
pub(crate) fn require_finite(name: &str, values: &[f64]) -> Result<()> {
    match values.iter().position(|x| !x.is_finite()) {
        Some(k) => Err(Error::Argument(format!("{name}[{k}] is {}; it must be finite", values[k]))),
        None => Ok(()),
    }
}

/// Whether the closed interval holds at least one real number.
#[inline(always)]
pub(crate) fn is_interval(lo: f64, hi: f64) -> bool {
    lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY
}

pub(crate) fn require_interval(lo: f64, hi: f64) -> Result<()> {
    require!(!lo.is_nan() && !hi.is_nan(), "a bound is NaN");
    require!(lo <= hi, "the bounds are reversed: lo = {lo:?} is greater than hi = {hi:?}");
    require!(is_interval(lo, hi), "the interval [{lo}, {hi}] holds no real number");
    Ok(())
}
