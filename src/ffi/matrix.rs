//! Results whose size the caller can't know.

use crate::{Result, memory};
use libc::{c_double, size_t};
use ndarray::{Array1, Array2, Axis};
use safer_ffi::prelude::{derive_ReprC, repr_c};

/// A dense, column-major matrix that the library made. Release it with `mrep_matrix_free`.
#[derive_ReprC]
#[repr(opaque)]
pub struct mrep_matrix(Array2<f64>);

impl mrep_matrix {
    pub(super) fn new(matrix: Array2<f64>) -> Result<Self> {
        if matrix.t().is_standard_layout() {
            return Ok(Self(matrix));
        }
        let mut by_column = memory::zeros(matrix.nrows(), matrix.ncols(), "the result")?;
        by_column.assign(&matrix);
        Ok(Self(by_column))
    }
}

pub(super) fn column(vector: Array1<f64>) -> Array2<f64> {
    vector.insert_axis(Axis(1))
}

/// The number of rows, or 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_matrix_rows(matrix: Option<&mrep_matrix>) -> size_t {
    matrix.map_or(0, |matrix| matrix.0.nrows())
}

/// The number of columns, or 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_matrix_cols(matrix: Option<&mrep_matrix>) -> size_t {
    matrix.map_or(0, |matrix| matrix.0.ncols())
}

/// The rows * cols entries, valid until the matrix is freed, or NULL for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_matrix_data(matrix: Option<&mrep_matrix>) -> *const c_double {
    matrix.map_or(std::ptr::null(), |matrix| matrix.0.as_ptr())
}

/// Releases a matrix. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_matrix_free(matrix: Option<repr_c::Box<mrep_matrix>>) {
    drop(matrix);
}
