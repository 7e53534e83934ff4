//! Writing a set out in another representation.

use super::matrix::{column, mrep_matrix};
use super::mrep_polytope;
use super::pointers::{make_matrices, polytope};
use super::status::mrep_status;
use std::mem::MaybeUninit;

/// The M-representation: `s` (d x 1), `B` (d x h) and `E` (p x h, zeros and ones). Each may be NULL
/// to skip it. E is dense, so skip it for a large set.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_get_m(
    set: Option<&mrep_polytope>,
    s: Option<&mut MaybeUninit<Option<Box<mrep_matrix>>>>,
    B: Option<&mut MaybeUninit<Option<Box<mrep_matrix>>>>,
    E: Option<&mut MaybeUninit<Option<Box<mrep_matrix>>>>,
) -> mrep_status {
    let (with_basis, with_exponents) = (B.is_some(), E.is_some());
    make_matrices([(None, s), (None, B), (None, E)], || {
        let m = polytope("set", set)?.export_m(with_basis, with_exponents)?;
        Ok([column(m.start), m.basis, m.exponents])
    })
}

/// The C-representation of a chain: its start `s` (d x 1), `B` (d x h) and its end `e` (d x 1).
/// Each may be NULL to skip it. A set that is not a chain is `MREP_ERROR_VALUE`.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_get_chain(
    set: Option<&mrep_polytope>,
    s: Option<&mut MaybeUninit<Option<Box<mrep_matrix>>>>,
    B: Option<&mut MaybeUninit<Option<Box<mrep_matrix>>>>,
    e: Option<&mut MaybeUninit<Option<Box<mrep_matrix>>>>,
) -> mrep_status {
    let with_basis = B.is_some();
    make_matrices([(None, s), (None, B), (None, e)], || {
        let chain = polytope("set", set)?.export_c(with_basis)?;
        Ok([column(chain.start), chain.basis, column(chain.end)])
    })
}
