//! Sets as bytes.

use super::mrep_polytope;
use super::pointers::{In, Out, make_polytope, polytope};
use super::status::{guard, mrep_status};
use crate::{Error, Polytope};
use std::mem::MaybeUninit;

/// Stores the set in `buffer`, in a portable format that every later version reads, and its length
/// in `size`. A NULL buffer asks for the size alone. If `capacity` is too small it is
/// `MREP_ERROR_LIMIT`, and `size` is still set.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_serialize(
    set: Option<&mrep_polytope>,
    buffer: Out<u8>,
    capacity: usize,
    size: Out<usize>,
) -> mrep_status {
    guard(|| {
        let (set, size) = (polytope("set", set)?, size.required("size", 1, 1)?);
        let needed = set.byte_count()?;
        size.store([&needed]);
        if buffer.is_wanted() {
            if capacity < needed {
                Err(Error::Limit(format!(
                    "capacity is {capacity}, but the set takes {needed} bytes"
                )))?;
            }
            buffer.required("buffer", needed, 1)?.store(&set.to_bytes()?);
        }
        Ok(())
    })
}

/// The set that `mrep_serialize` stored in `bytes` (exactly `size` of them). It gives the same
/// answers bit for bit. Any fault in the bytes is `MREP_ERROR_FORMAT`.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_deserialize(
    bytes: In<u8>,
    size: usize,
    out: Option<&mut MaybeUninit<Option<Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || Ok(Polytope::from_bytes(bytes.slice("bytes", size)?)?))
}
