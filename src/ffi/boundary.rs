//! Vertices, facets and volume.

use super::matrix::{column, mrep_matrix};
use super::mrep_polytope;
use super::options_handle::{mrep_options, or_default};
use super::pointers::{make_matrices, make_polytope, place, polytope};
use super::status::{guard, mrep_status};
use libc::c_double;
use safer_ffi::prelude::repr_c;
use std::mem::MaybeUninit;

/// The extreme points as the columns of `vertices`, each once, and counter-clockwise for d = 2.
/// Their number can grow exponentially with the dimension.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_vertices(
    set: Option<&mrep_polytope>,
    options: Option<&mrep_options>,
    vertices: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
) -> mrep_status {
    make_matrices([(Some("vertices"), vertices)], || {
        Ok([polytope("set", set)?.vertices(&or_default(options))?])
    })
}

/// The set as { x : A x <= b, Ae x = be }. `A` has one unit row for each facet, and `Ae` has
/// orthonormal rows, one for each dimension that the set lacks. `b` and `be` are columns. Each
/// row of `A` holds for every point of the set in exact arithmetic. After the facets, `A` may have
/// caps: rows that are no facet, and close a tip so sharp that its rounded facets meet beyond the
/// slack. A set that no number of caps would close is `MREP_ERROR_NUMERICAL`.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_halfspaces(
    set: Option<&mrep_polytope>,
    options: Option<&mrep_options>,
    A: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
    b: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
    Ae: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
    be: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
) -> mrep_status {
    make_matrices([(Some("A"), A), (Some("b"), b), (Some("Ae"), Ae), (Some("be"), be)], || {
        let found = polytope("set", set)?.halfspaces(&or_default(options))?;
        Ok([found.a, column(found.b), found.ae, column(found.be)])
    })
}

/// The d-dimensional `volume`, which is 0 for a flat set.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_volume(
    set: Option<&mrep_polytope>,
    options: Option<&mrep_options>,
    volume: Option<&mut MaybeUninit<c_double>>,
) -> mrep_status {
    guard(|| {
        let set = polytope("set", set)?;
        place("volume", volume)?.write(set.volume(&or_default(options))?);
        Ok(())
    })
}

/// The same set as the chain of its vertices.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_to_chain(
    set: Option<&mrep_polytope>,
    options: Option<&mrep_options>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || Ok(polytope("set", set)?.to_chain(&or_default(options))?))
}
