//! The largest and the least set that a linear system never leaves.

use super::options_handle::{mrep_options, or_default};
use super::pointers::{ArrayIn, make_polyhedron, make_polytope, polyhedron, polytope};
use super::status::mrep_status;
use super::{mrep_polyhedron, mrep_polytope};
use crate::{input, maximal_invariant_set, memory, minimal_invariant_set};
use libc::{c_double, size_t};
use ndarray::Axis;
use safer_ffi::prelude::repr_c;
use std::mem::MaybeUninit;

/// The states from which x <- A x + w stays within `limits` for ever, whichever of `count` matrices
/// acts at each step and whichever w of `disturbance`, which may be NULL. `A` has the matrices
/// (d x d each) one after another. The result may be empty or unbounded, and may have redundant rows.
/// It is `MREP_ERROR_LIMIT` if rows still cut after `most_steps` steps.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_maximal_invariant_set(
    count: size_t,
    d: size_t,
    A: ArrayIn<c_double>,
    limits: Option<&mrep_polyhedron>,
    disturbance: Option<&mrep_polytope>,
    most_steps: size_t,
    options: Option<&mrep_options>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polyhedron>>>>,
) -> mrep_status {
    make_polyhedron(out, || {
        let limits = polyhedron("limits", limits)?;
        let all = A.matrix("A", input::dimension(d)?, count.saturating_mul(d))?;
        let mut matrices = memory::with_capacity(count, "the matrices")?;
        matrices.extend(all.axis_chunks_iter(Axis(1), d));
        let disturbance = disturbance.map(|set| &set.0);
        Ok(maximal_invariant_set(&matrices, limits, disturbance, most_steps, &or_default(options))?)
    })
}

/// A polytope Z that holds A Z + `disturbance`, and lies within `error` of the least such set in each
/// coordinate. The disturbance may be flat, and need not hold 0. It is `MREP_ERROR_VALUE` if
/// `A` (d x d) is not stable, or `error` is not above 0.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_minimal_invariant_set(
    d: size_t,
    A: ArrayIn<c_double>,
    disturbance: Option<&mrep_polytope>,
    error: c_double,
    options: Option<&mrep_options>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || {
        let (matrix, disturbance) = (A.matrix("A", d, d)?, polytope("disturbance", disturbance)?);
        Ok(minimal_invariant_set(matrix, disturbance, error, &or_default(options))?)
    })
}
