//! Matrices that may be sparse.

use super::pointers::{ArrayIn, make_handle, make_polytope, polytope, required};
use super::status::mrep_status;
use super::{mrep_map, mrep_polytope};
use crate::Map;
use libc::{c_double, size_t};
use safer_ffi::prelude::repr_c;
use std::mem::MaybeUninit;

/// The map of a dense matrix `M` (rows x cols).
#[unsafe(no_mangle)]
pub extern "C" fn mrep_map_dense(
    rows: size_t,
    cols: size_t,
    M: ArrayIn<c_double>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_map>>>>,
) -> mrep_status {
    make_handle(out, || Ok(mrep_map(Map::dense(M.matrix("M", rows, cols)?)?)))
}

/// The map of a sparse matrix in compressed columns. `starts` (cols + 1) rises from 0, and column j has
/// the entries from `starts[j]` up to `starts[j + 1]` of `indices` and `values`. They may come in any
/// order, and repeated ones add up.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_map_sparse(
    rows: size_t,
    cols: size_t,
    starts: ArrayIn<size_t>,
    indices: ArrayIn<size_t>,
    values: ArrayIn<c_double>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_map>>>>,
) -> mrep_status {
    make_handle(out, || {
        let starts = starts.slice("starts", cols.saturating_add(1))?;
        let count = Map::entry_count(cols, starts)?;
        let (indices, values) = (indices.slice("indices", count)?, values.slice("values", count)?);
        Ok(mrep_map(Map::sparse(rows, cols, starts, indices, values)?))
    })
}

/// Releases a map. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_map_free(map: Option<repr_c::Box<mrep_map>>) {
    drop(map);
}

/// The number of a map's rows, or 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_map_rows(map: Option<&mrep_map>) -> size_t {
    map.map_or(0, |map| map.0.rows())
}

/// The number of its columns, or 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_map_cols(map: Option<&mrep_map>) -> size_t {
    map.map_or(0, |map| map.0.cols())
}

/// `mrep_linear_map` by a map. A sparse one is never made dense, but the set's vectors are.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_apply(
    map: Option<&mrep_map>,
    set: Option<&mrep_polytope>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || {
        let map = &required("map", map)?.0;
        Ok(polytope("set", set)?.apply(map)?)
    })
}
