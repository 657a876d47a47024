//! Where a function is zero, with proof.
//!
//! **`Ok` means proven**, but for a result that says otherwise, as [`Roots::is_proven`] can. Input is taken exactly: a
//! double is that binary fraction, and `0.1` in text is 1/10. Every zero in a closed domain is reported once, nothing
//! else is, and no epsilon decides an answer.
//!
//! A [`Context`] holds options and scratch memory. A [`Function`] is polynomials, a spline, expressions or a
//! [`BlackBox`]. Each question is one call, such as [`real_roots`], whose result keeps the exact numbers behind its
//! doubles:
//!
//! ```
//! use zeroset::{Bounds, Context, Function};
//!
//! let ctx = &mut Context::new();
//! let f = Function::parse(ctx, "(x^2 - 2)^2 (x - 1/3)", None)?;
//! let roots = zeroset::real_roots(ctx, &f, Bounds::DOMAIN)?;
//! assert_eq!(roots.points(), [-2f64.sqrt(), 1.0 / 3.0, 2f64.sqrt()]);
//! assert_eq!(roots.multiplicities(), [2, 1, 2]);
//! assert_eq!(roots.decimal(ctx, 2, 0, 25)?, "1.414213562373095048801689");
//! # Ok::<(), zeroset::Error>(())
//! ```
//!
//! An inner loop needs no function and no allocation: see [`power_roots`], [`bezier_roots`] and their batch forms.
//!
//! ```
//! let (ctx, mut roots) = (&mut zeroset::Context::new(), [0.0; 2]);
//! assert_eq!(zeroset::bezier_roots(ctx, &[1.0, -2.0, 4.0], &mut roots, None)?, Some(1));
//! assert_eq!(roots[0], 1.0 / 3.0); // a tangency
//! # Ok::<(), zeroset::Error>(())
//! ```
//!
//! [`solve()`] finds the zeros of a system in a box, tangent ones included.
//!
//! ```
//! use zeroset::{Bounds, Context, Function};
//!
//! let ctx = &mut Context::new();
//! let circles = Function::parse(ctx, "x^2 + y^2 = 1; (x - 1.2)^2 + (y - 1.6)^2 = 1", None)?;
//! let zeros = zeroset::solve(ctx, &circles, Bounds::DOMAIN)?;
//! assert!(zeros.is_proven());
//! assert_eq!((zeros.points(), zeros.multiplicities()), (&[0.6, 0.8][..], &[2][..]));
//! # Ok::<(), zeroset::Error>(())
//! ```
//!
//! The topological [`degree()`] counts the zeros in a region with their signs. If it is not 0, there is a zero.
//!
//! ```
//! use zeroset::{Bounds, Context, Function};
//!
//! let ctx = &mut Context::new();
//! let square = Function::parse(ctx, "x^2 - y^2; 2xy", None)?;
//! assert_eq!(zeroset::degree(ctx, &square, Bounds::new(&[-1.0, -1.0], &[1.0, 1.0]))?, 2);
//! # Ok::<(), zeroset::Error>(())
//! ```
//!
//! A closure is proven through what is stated of it. [`bisect`] needs only its signs to find a zero.
//!
//! ```
//! use zeroset::{BlackBox, Bounds, Context, Function};
//!
//! let kinked = BlackBox::new(1, 1, |x, f| {
//!     f[0] = x[0].max(2.0 * x[0]) - 1.0;
//!     true
//! });
//! let f = Function::from_callback(kinked.with_lipschitz(&[2.0]))?;
//! let found = zeroset::bisect(&mut Context::new(), &f, Bounds::new(&[-1.0], &[2.0]), 1e-9)?;
//! assert!(found.is_proven && found.lower[0] <= 0.5 && 0.5 <= found.upper[0]);
//! # Ok::<(), zeroset::Error>(())
//! ```
//!
//! Like all Rust code, this interface assumes the default floating-point state. The C interface guards it.

#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

#[cfg(panic = "abort")]
compile_error!("zeroset must unwind: a panic would otherwise end the host's process");

mod algebra;
mod api;
mod budget;
mod context;
mod degree;
mod error;
mod ffi;
mod float_state;
mod function;
mod model;
mod number;
mod poly;
mod solve;
mod subdivision;
#[cfg(test)]
mod testing;
mod topology;
mod univariate;
mod workers;

/// The manual's Rust runs as doctests.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;

pub use api::*;
pub use context::{Canceller, Context};
pub use degree::bisection::Bisection;
pub use degree::partition::Partition;
pub use error::{Error, Result};
pub use function::black_box::BlackBox;
pub use function::{Bounds, Function};
pub use model::distance::Closest;
pub use number::lanes::VectorPath;
pub use solve::exclusion::Boxes;
pub use solve::roots::{Kind, Roots};
pub use topology::half_branches::HalfBranches;
pub use topology::mesh::Mesh;
pub use univariate::direct::Outcome;
