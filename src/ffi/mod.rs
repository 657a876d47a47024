//! The C interface: thin fronts on the Rust one. cbindgen writes `include/zeroset.h` from these files, and the comments
//! on the exported items are that header's.
//!
//! Every exported function is unsafe in one way: each pointer is NULL or valid for what its comment says, and outputs
//! overlap nothing. [`pointers`] turns them into references, and [`guard`] is the only way in.

#![allow(dead_code, reason = "some constants are for the header alone")]
#![allow(non_camel_case_types, clippy::undocumented_unsafe_blocks, clippy::too_many_arguments)]

mod status;

mod context;

mod direct;

mod functions;

mod callbacks;

mod inspect;

mod roots;

mod degree;

mod counting;

mod exclusion;

mod mesh;

mod model;

mod distance;

mod guard;
mod pointers;
