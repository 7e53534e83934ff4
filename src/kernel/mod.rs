//! Dense arithmetic that knows nothing of polytopes: products, SIMD reductions and threads.

pub(crate) mod bernstein;
pub(crate) mod ceiling;
pub(crate) mod cholesky;
pub(crate) mod columns;
pub(crate) mod dots;
pub(crate) mod double_double;
pub(crate) mod grid;
pub(crate) mod hyperplanes;
pub(crate) mod integers;
pub(crate) mod linear;
pub(crate) mod long_product;
pub(crate) mod operator;
pub(crate) mod orthogonal;
pub(crate) mod pages;
pub(crate) mod partition;
pub(crate) mod product;
pub(crate) mod qr;
pub(crate) mod random;
pub(crate) mod screen;
pub(crate) mod shared;
pub(crate) mod simd;
pub(crate) mod sparse;
pub(crate) mod threads;
pub(crate) mod tile;
pub(crate) mod updates;
pub(crate) mod vector;
pub(crate) mod wide;

/// Runs `work` compiled for the instruction set in use.
///
/// Only what is inlined into `work` benefits, so pass an `#[inline(always)]` closure.
#[inline(always)]
pub(crate) fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    simd::arch().dispatch(work)
}

/// [`vectorized`] where the work is large enough to pay for the dispatch.
#[inline(always)]
pub(crate) fn vectorized_if<T>(large: bool, work: impl FnOnce() -> T) -> T {
    if large { vectorized(work) } else { work() }
}

/// The processor's own prefetcher can't foresee short streams or pointers.
#[inline(always)]
pub(crate) fn prefetch<T>(_address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is a hint that never faults, and every x86-64 has SSE.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast());
    }
}
