//! A modeler's questions, on curves and surfaces as they are stored.

mod descent;
pub(crate) mod distance;
pub(crate) mod intersect;
mod kernel;
mod net;
#[cfg(test)]
mod tests;
