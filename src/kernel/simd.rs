//! Which instruction set the kernels use: the processor's widest, unless `MREP_SIMD` caps it.

use pulp::Arch;
use std::ffi::CStr;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// From the narrowest to the widest. A place in this list is a *level*.
const NAMES: [&CStr; 4] = [c"portable", c"neon", c"avx2", c"avx512"];

/// The level in use, once it is known. It is no lock, which a child of `fork` could hang on.
static LEVEL: AtomicUsize = AtomicUsize::new(usize::MAX);

/// The instruction set in use: "avx512", "avx2", "neon" or "portable".
///
/// The environment variable `MREP_SIMD`, read once, caps it at one of those. Other values are ignored.
pub fn simd() -> &'static str {
    name().to_str().expect("the names are ASCII")
}

pub(crate) fn name() -> &'static CStr {
    NAMES[level()]
}

#[inline(always)]
pub(crate) fn arch() -> Arch {
    at(level()).unwrap_or(Arch::Scalar)
}

/// Every instruction set of this processor.
#[cfg(test)]
pub(crate) fn available() -> Vec<Arch> {
    (0..NAMES.len()).filter_map(at).collect()
}

#[inline(always)]
fn level() -> usize {
    match LEVEL.load(Relaxed) {
        usize::MAX => detect(),
        level => level,
    }
}

#[cold]
fn detect() -> usize {
    let wanted = std::env::var("MREP_SIMD").unwrap_or_default();
    let is_wanted = |name: &&CStr| name.to_bytes().eq_ignore_ascii_case(wanted.trim().as_bytes());
    let cap = NAMES.iter().position(is_wanted).unwrap_or(NAMES.len() - 1);
    let level = (0..=cap).rfind(|&level| at(level).is_some()).unwrap_or(0);
    LEVEL.store(level, Relaxed);
    level
}

#[inline(always)]
fn at(level: usize) -> Option<Arch> {
    match level {
        0 => Some(Arch::Scalar),
        #[cfg(target_arch = "aarch64")]
        1 => pulp::aarch64::Neon::try_new().map(Arch::Neon),
        #[cfg(target_arch = "x86_64")]
        2 => pulp::x86::V3::try_new().map(Arch::V3),
        #[cfg(target_arch = "x86_64")]
        3 => pulp::x86::V4::try_new().map(Arch::V4),
        _ => None,
    }
}
