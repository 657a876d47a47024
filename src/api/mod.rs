//! The safe Rust interface: each call opens a budget and hands its question down.

mod direct;
mod distance;
mod functions;
mod meshes;
mod model;
mod questions;

pub use direct::{Batch, bezier_roots, bezier_roots_batch, power_roots, power_roots_batch};
pub use distance::{closest_points, closest_to_point, contacts};
pub use meshes::{curve, half_branches, surface};
pub use model::{intersect, intersect_surfaces, self_intersect};
pub use questions::{
    bisect, complex_roots, count_zeros, cover, degree, degree_partition, degree_polygon, degree_polygon_partition,
    exclusion_radius, real_roots, solve, winding_number,
};
