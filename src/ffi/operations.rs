//! Sums, hulls and maps.

use super::mrep_polytope;
use super::pointers::{ArrayIn, make_polytope, polytope};
use super::status::mrep_status;
use libc::{c_double, size_t};
use safer_ffi::prelude::repr_c;
use std::mem::MaybeUninit;

/// { x + y : x in first, y in second }, with h = h1 + h2, in O(1).
#[unsafe(no_mangle)]
pub extern "C" fn mrep_minkowski_sum(
    first: Option<&mrep_polytope>,
    second: Option<&mrep_polytope>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || Ok(polytope("first", first)?.minkowski_sum(polytope("second", second)?)?))
}

/// The convex hull of the union, in O(1). It has h = h1 + h2 + 1 if either set is a chain, and
/// h = h1 + h2 + min(h1, h2) + 1 otherwise.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_convex_hull(
    first: Option<&mrep_polytope>,
    second: Option<&mrep_polytope>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || Ok(polytope("first", first)?.convex_hull(polytope("second", second)?)?))
}

/// { (x, y) : x in first, y in second }, in d1 + d2 dimensions.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_cartesian_product(
    first: Option<&mrep_polytope>,
    second: Option<&mrep_polytope>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || {
        Ok(polytope("first", first)?.cartesian_product(polytope("second", second)?)?)
    })
}

/// { M x : x in set }, for `M` (rows x cols) of any rank, where cols is the set's dimension.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_linear_map(
    set: Option<&mrep_polytope>,
    rows: size_t,
    cols: size_t,
    M: ArrayIn<c_double>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || Ok(polytope("set", set)?.linear_map(M.matrix("M", rows, cols)?)?))
}

/// The set moved by `offset` (d), in O(d).
#[unsafe(no_mangle)]
pub extern "C" fn mrep_translate(
    set: Option<&mrep_polytope>,
    d: size_t,
    offset: ArrayIn<c_double>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || Ok(polytope("set", set)?.translate(offset.vector("offset", d)?)?))
}

/// { factor * x : x in set }. The factor may be negative or 0.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_scale(
    set: Option<&mrep_polytope>,
    factor: c_double,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || Ok(polytope("set", set)?.scale(factor)?))
}

/// The given `coordinates` (n) of each point, in that order. They start at 0 and may repeat.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_project(
    set: Option<&mrep_polytope>,
    n: size_t,
    coordinates: ArrayIn<size_t>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || Ok(polytope("set", set)?.project(coordinates.slice("coordinates", n)?)?))
}
