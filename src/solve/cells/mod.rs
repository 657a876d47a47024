//! The subdivision solver in doubles (Mourrain and Pavone): it preconditions the equations on a cell, reduces the cell
//! by their envelopes, splits it when that gains little, and proves each simple zero by Krawczyk's test.
//!
//! It knows one set of [`equations`] in local coordinates, and nothing of faces, knots or exact algebra. What it cannot
//! settle, it hands back.

mod bernstein;
mod envelope;
pub(super) mod equations;
pub(super) mod explore;
mod form;
mod jet;
pub(super) mod krawczyk;
mod precondition;
mod taylor;
mod terms;
#[cfg(test)]
mod tests;
