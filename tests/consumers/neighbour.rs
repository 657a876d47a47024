//! Another Rust library in the same program, which unwinds too.

#[unsafe(no_mangle)]
pub extern "C" fn neighbour(n: i32) -> i32 {
    std::panic::catch_unwind(|| if n > 0 { std::panic::resume_unwind(Box::new(n)) } else { 0 }).unwrap_or(n + 1)
}
