//! Dense arithmetic that knows nothing of polytopes: products, SIMD reductions and threads.

pub(crate) mod columns;
pub(crate) mod dots;
pub(crate) mod partition;
pub(crate) mod product;
pub(crate) mod qr;
pub(crate) mod threads;
pub(crate) mod tile;
pub(crate) mod vector;
pub(crate) mod wide;

/// Runs `work` compiled for the widest instruction set of this processor.
///
/// Only what is inlined into `work` benefits, so pass an `#[inline(always)]` closure.
#[inline(always)]
pub(crate) fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}

/// [`vectorized`] where the work is large enough to pay for the dispatch.
#[inline(always)]
pub(crate) fn vectorized_if<T>(large: bool, work: impl FnOnce() -> T) -> T {
    if large { vectorized(work) } else { work() }
}
