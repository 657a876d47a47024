//! Zeros in a box.

pub(crate) mod real;
pub(crate) mod roots;
