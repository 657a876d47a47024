//! The rungs of precision above doubles, for every question.

use crate::error::Result;

/// For algebraic numbers. Exact algebra tells whether one is zero, so the bits may double until a sign shows.
pub(crate) const FIRST_BITS: u64 = 128;

/// For other numbers, the climb has to end. The third rung spans all doubles.
pub(crate) const RUNGS: [u64; 4] = [192, 512, 1152, 4096];

/// Doubles the bits until there is an answer.
pub(crate) fn with_more_bits<T>(mut bits: u64, mut attempt: impl FnMut(u64) -> Result<Option<T>>) -> Result<T> {
    loop {
        match attempt(bits)? {
            Some(answer) => return Ok(answer),
            None => bits *= 2,
        }
    }
}
