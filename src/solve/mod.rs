//! Zeros in a box.

mod cells;
mod inquiry;
pub(crate) mod real;
pub(crate) mod roots;
pub(crate) mod system;
