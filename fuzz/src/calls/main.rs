//! Sequences of C calls with wild sizes and values. Every buffer is as long as the header asks, and no longer.
//!
//! With `ZEROSET_TRACE` set, a run prints each call, its arrays and its status.

#![no_main]

// The declarations of `header` come from this crate's symbols.
extern crate zeroset as _;

mod callbacks;
mod fenced;
mod input;
mod session;

/// A call that the session never makes is dead code, and so fails the build.
#[deny(dead_code)]
#[allow(non_camel_case_types)]
mod header {
    use std::ffi::{c_char, c_void};
    include!(concat!(env!("OUT_DIR"), "/header.rs"));
}

static TRACING: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| std::env::var_os("ZEROSET_TRACE").is_some());

fn trace(line: std::fmt::Arguments) {
    if *TRACING {
        eprintln!("{:.2000}", line.to_string());
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| session::run(bytes));
