//! The calls that are timed, loaded as a C program would reach them.

use std::ffi::{CString, c_char, c_void};
use std::ptr::{null, null_mut};

use libloading::Library;

type Handle = *mut c_void;

const PATHS: [&str; 3] = ["portable", "avx2", "avx512"];

#[derive(Clone, Copy)]
pub enum Basis {
    /// On `[0, 1]`.
    Power,
    Bezier,
}

pub struct Zeroset {
    library: Library,
    context: Handle,
}

/// Looks a function up. Every use states the signature that `zeroset.h` gives it, and passes buffers that are long enough.
macro_rules! function {
    ($zs:expr, $name:literal, $signature:ty) => {
        *$zs.library.get::<$signature>($name.as_bytes()).expect($name)
    };
}

impl Zeroset {
    pub fn load(folder: &str) -> Self {
        let file = std::path::Path::new(folder).join(libloading::library_filename("zeroset"));
        // SAFETY: the library runs no code when it is loaded; see `function`.
        unsafe {
            let zs = Self { library: Library::new(file).expect("the library is built"), context: null_mut() };
            Self { context: function!(zs, "zs_context_new", extern "C" fn() -> Handle)(), ..zs }
        }
    }

    pub fn set_path(&self, name: &str) {
        let path = PATHS.iter().position(|&path| path == name).expect("portable, avx2 or avx512") as i32;
        // SAFETY: see `function`.
        let set = unsafe { function!(self, "zs_context_set_vector_path", extern "C" fn(Handle, i32) -> i32) };
        assert_eq!(set(self.context, path), 0, "this processor has no {name} path");
    }

    pub fn path(&self) -> &'static str {
        let mut path = 0;
        // SAFETY: see `function`.
        unsafe {
            function!(self, "zs_context_vector_path", extern "C" fn(Handle, &mut i32) -> i32)(self.context, &mut path)
        };
        PATHS[path as usize]
    }

    /// One call for each polynomial.
    pub fn each(&self, basis: Basis, degree: usize, coefficients: &[f64], roots: &mut [f64], counts: &mut [usize]) {
        type Power = extern "C" fn(Handle, usize, *const f64, f64, f64, *mut f64, *mut i32, &mut usize) -> i32;
        type Bezier = extern "C" fn(Handle, usize, *const f64, *mut f64, *mut i32, &mut usize) -> i32;
        assert!(roots.len() >= degree);
        // SAFETY: see `function`.
        let (power, bezier) =
            unsafe { (function!(self, "zs_power_roots", Power), function!(self, "zs_bezier_roots", Bezier)) };
        for (a, count) in coefficients.chunks_exact(degree + 1).zip(counts) {
            let status = match basis {
                Basis::Power => {
                    power(self.context, degree, a.as_ptr(), 0.0, 1.0, roots.as_mut_ptr(), null_mut(), count)
                }
                Basis::Bezier => bezier(self.context, degree, a.as_ptr(), roots.as_mut_ptr(), null_mut(), count),
            };
            assert_eq!(status, 0);
        }
    }

    pub fn batch(&self, basis: Basis, degree: usize, coefficients: &[f64], roots: &mut [f64], counts: &mut [usize]) {
        type Power =
            extern "C" fn(Handle, usize, usize, *const f64, f64, f64, *mut f64, *mut i32, *mut usize, *mut i32) -> i32;
        type Bezier = extern "C" fn(Handle, usize, usize, *const f64, *mut f64, *mut i32, *mut usize, *mut i32) -> i32;
        let n = counts.len();
        assert!(coefficients.len() == n * (degree + 1) && roots.len() >= n * degree);
        let (ctx, a, x, counts) = (self.context, coefficients.as_ptr(), roots.as_mut_ptr(), counts.as_mut_ptr());
        // SAFETY: see `function`.
        let status = unsafe {
            match basis {
                Basis::Power => function!(self, "zs_power_roots_batch", Power)(
                    ctx,
                    n,
                    degree,
                    a,
                    0.0,
                    1.0,
                    x,
                    null_mut(),
                    counts,
                    null_mut(),
                ),
                Basis::Bezier => function!(self, "zs_bezier_roots_batch", Bezier)(
                    ctx,
                    n,
                    degree,
                    a,
                    x,
                    null_mut(),
                    counts,
                    null_mut(),
                ),
            }
        };
        assert_eq!(status, 0);
    }

    /// The number of real roots of a polynomial, and the least time to find them, without that of reading the text.
    pub fn real_roots(&self, text: &str) -> (usize, f64) {
        type Parse = extern "C" fn(Handle, *const c_char, *const c_char, &mut Handle) -> i32;
        type Solve = extern "C" fn(Handle, Handle, *const f64, *const f64, &mut Handle) -> i32;
        let (text, mut f, mut count) = (CString::new(text).expect("no NUL"), null_mut(), 0);
        // SAFETY: see `function`.
        unsafe {
            assert_eq!(function!(self, "zs_function_parse", Parse)(self.context, text.as_ptr(), null(), &mut f), 0);
            let seconds = crate::best_of(3, || {
                let mut roots = null_mut();
                assert_eq!(function!(self, "zs_real_roots", Solve)(self.context, f, null(), null(), &mut roots), 0);
                count = function!(self, "zs_roots_count", extern "C" fn(Handle) -> usize)(roots);
                function!(self, "zs_roots_free", extern "C" fn(Handle))(roots);
            });
            function!(self, "zs_function_free", extern "C" fn(Handle))(f);
            (count, seconds)
        }
    }
}
