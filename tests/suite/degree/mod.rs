//! The degree, and what follows from it.

mod bisection;
mod plane;
mod space;
mod winding;
