//! The version, and the settings of the whole process.

use super::status::mrep_status;
use libc::size_t;
use safer_ffi::prelude::char_p;

/// The version of the library, as "major.minor.patch".
#[unsafe(no_mangle)]
pub extern "C" fn mrep_version() -> char_p::Ref<'static> {
    concat!(env!("CARGO_PKG_VERSION"), "\0").try_into().unwrap_or(char_p::Ref::EMPTY)
}

/// The instruction set in use: "avx512", "avx2", "neon" or "portable". The environment variable
/// MREP_SIMD, read once, caps it at one of those. Other values are ignored.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_simd() -> char_p::Ref<'static> {
    crate::kernel::simd::name().into()
}

/// Sets the most threads that one call uses. 0, the default, is all cores. Small calls stay on the
/// caller's thread, and results are the same for any setting.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_set_threads(n: size_t) -> mrep_status {
    crate::set_threads(n);
    mrep_status::MREP_OK
}

/// Sets the most that an array, the result or the work space of one call may take. 0 restores the
/// default of 4 GiB.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_set_memory_limit(bytes: size_t) -> mrep_status {
    crate::set_memory_limit(bytes);
    mrep_status::MREP_OK
}
