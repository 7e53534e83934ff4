//! Making, inspecting and releasing handles.

use super::mrep_polytope;
use super::pointers::{ArrayIn, make_polytope, polytope};
use super::status::mrep_status;
use crate::Polytope;
use libc::{c_double, size_t};
use safer_ffi::prelude::repr_c;
use std::mem::MaybeUninit;

/// The convex hull of the columns of `vertices` (d x n), as a chain with h = n - 1, in O(nd). It
/// keeps the order and every point, extreme or not. n = 0 is `MREP_ERROR_EMPTY`.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_from_vertices(
    d: size_t,
    n: size_t,
    vertices: ArrayIn<c_double>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || Ok(Polytope::from_vertices(vertices.matrix("vertices", d, n)?)?))
}

/// The chain that starts at `s` (d) and walks `B` (d x h) from its last column to its first.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_from_chain(
    d: size_t,
    h: size_t,
    s: ArrayIn<c_double>,
    B: ArrayIn<c_double>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || Ok(Polytope::from_chain(s.vector("s", d)?, B.matrix("B", d, h)?)?))
}

/// The zonotope `center` (d) + `generators` (d x h) * [-1, 1]^h.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_from_zonotope(
    d: size_t,
    h: size_t,
    center: ArrayIn<c_double>,
    generators: ArrayIn<c_double>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || {
        let generators = generators.matrix("generators", d, h)?;
        Ok(Polytope::from_zonotope(center.vector("center", d)?, generators)?)
    })
}

/// The Minkowski sum of the segments from the columns of `starts` to those of `ends` (both d x h).
#[unsafe(no_mangle)]
pub extern "C" fn mrep_from_segments(
    d: size_t,
    h: size_t,
    starts: ArrayIn<c_double>,
    ends: ArrayIn<c_double>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || {
        Ok(Polytope::from_segments(starts.matrix("starts", d, h)?, ends.matrix("ends", d, h)?)?)
    })
}

/// The box between `lower` and `upper` (both d). A coordinate of width 0 takes no basis vector.
/// lower > upper is `MREP_ERROR_EMPTY`.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_from_box(
    d: size_t,
    lower: ArrayIn<c_double>,
    upper: ArrayIn<c_double>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || {
        Ok(Polytope::from_box(lower.vector("lower", d)?, upper.vector("upper", d)?)?)
    })
}

/// Another handle to the same set, in O(1). Each is freed on its own.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_clone(
    set: Option<&mrep_polytope>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || Ok(polytope("set", set)?.clone()))
}

/// Releases a handle. NULL is allowed. Sets that were built from it stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_free(set: Option<repr_c::Box<mrep_polytope>>) {
    drop(set);
}

/// The dimension d, or 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_dim(set: Option<&mrep_polytope>) -> size_t {
    set.map_or(0, |set| set.0.dim())
}

/// The number h of basis vectors: `SIZE_MAX` if it doesn't fit, and 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_basis_count(set: Option<&mrep_polytope>) -> size_t {
    set.map_or(0, |set| set.0.basis_count())
}

/// The number p of factors: `SIZE_MAX` if it doesn't fit, and 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_factor_count(set: Option<&mrep_polytope>) -> size_t {
    set.map_or(0, |set| set.0.factor_count())
}

/// Whether the set is a chain, a plain list of points; false for NULL. Maps, translates and hulls
/// of chains are chains, and so is every set with h <= 1. A cut set is none.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_is_chain(set: Option<&mrep_polytope>) -> bool {
    set.is_some_and(|set| set.0.is_chain())
}
