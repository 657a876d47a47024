//! Vector lanes: the choice of instructions at run time, and error-free operations on vectors of doubles.

use fearless_simd::{Level, Simd, SimdFloat, SimdMask};

/// A set of vector instructions. All give the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VectorPath {
    /// What every processor of the target has: SSE2 on x86-64, NEON on AArch64.
    Portable,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512, as of Ice Lake and Zen 4.
    Avx512,
}

impl VectorPath {
    /// The widest path that this processor has, and the proof that it does.
    pub(crate) fn widest() -> (Self, Level) {
        let available = |path: Self| Some((path, path.level()?));
        available(Self::Avx512).or_else(|| available(Self::Avx2)).unwrap_or((Self::Portable, Level::baseline()))
    }

    pub(crate) fn level(self) -> Option<Level> {
        match self {
            Self::Portable => Some(Level::baseline()),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => Level::new().as_avx2().map(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => Level::new().as_avx512().map(Level::Avx512),
            #[cfg(not(target_arch = "x86_64"))]
            _ => None,
        }
    }
}

/// Compiles `$body` for each [`VectorPath`] and runs the one of `$level`. What it calls must be inlined.
macro_rules! on_path {
    ($level:expr, $simd:ident => $body:expr) => {{
        use fearless_simd::{Level, Simd};
        match $level {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512($simd) => $simd.vectorize(
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2($simd) => $simd.vectorize(
                #[inline(always)]
                || $body,
            ),
            other => {
                #[cfg(target_arch = "x86_64")]
                let $simd = other.as_sse2().expect("every x86-64 has SSE2");
                #[cfg(target_arch = "aarch64")]
                let $simd = other.as_neon().expect("every AArch64 has NEON");
                $simd.vectorize(
                    #[inline(always)]
                    || $body,
                )
            }
        }
    }};
}
pub(crate) use on_path;

/// Asks the cache for as much memory again, right after this slice.
#[inline(always)]
pub(crate) fn prefetch_after<T>(_items: &[T]) {
    #[cfg(target_arch = "x86_64")]
    for offset in (0..size_of_val(_items)).step_by(64) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 has the instruction, which is a hint: it reads nothing, and no address faults.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(_items.as_ptr_range().end.cast::<i8>().wrapping_add(offset)) };
    }
}

/// A vector of doubles.
pub(crate) trait Lanes<S: Simd>: SimdFloat<S, Element = f64> {}
impl<S: Simd, V: SimdFloat<S, Element = f64>> Lanes<S> for V {}

/// Writes the chosen lanes to the front of `target`, and anything after them, up to the length of a vector.
#[inline(always)]
pub(crate) fn pack<S: Simd, V: Lanes<S>>(values: V, chosen: V::Mask, target: &mut [f64]) {
    let target = &mut target[..V::LEN];
    if V::LEN == 2 {
        // Far cheaper than the general shuffle that narrow vectors emulate.
        values.store_slice(target);
        target[(chosen.to_bitmask() & 1) as usize] = values[1];
    } else {
        values.compress(chosen).store_slice(target);
    }
}

/// The rounded sum and its exact error (Knuth), barring overflow.
#[inline(always)]
pub(crate) fn two_sum<S: Simd, V: Lanes<S>>(a: V, b: V) -> (V, V) {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}

/// The rounded product and its error, which is exact barring overflow and underflow.
#[inline(always)]
pub(crate) fn two_product<S: Simd, V: Lanes<S>>(a: V, b: V) -> (V, V) {
    let product = a * b;
    (product, a.mul_sub_precise(b, product))
}
