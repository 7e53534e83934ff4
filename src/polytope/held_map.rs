//! A matrix that is checked once, and may be sparse.

use crate::kernel::linear::Matrix;
use crate::kernel::sparse::Sparse;
use crate::{Error, Result, input, memory};
use ndarray::ArrayView2;
use std::sync::Arc;

/// The matrix of a linear map, dense or sparse. It never changes, and cloning is O(1).
///
/// ```
/// use mrep::{Map, Polytope, ndarray::array};
///
/// // The one row (2, 0, −1), by its columns.
/// let map = Map::sparse(1, 3, &[0, 1, 1, 2], &[0, 0], &[2.0, -1.0])?;
/// let cube = Polytope::from_box(array![0., 0., 0.].view(), array![1., 1., 1.].view())?;
/// assert_eq!(cube.apply(&map)?.bounds()?, (array![-1.0], array![2.0]));
/// # Ok::<(), mrep::Error>(())
/// ```
#[derive(Clone)]
pub struct Map(pub(crate) Arc<Matrix<'static>>);

impl Map {
    /// A copy of a dense matrix.
    ///
    /// # Errors
    ///
    /// [`Error::Dimension`] if it has no rows or no columns, and [`Error::Value`] for an entry that
    /// is not finite.
    pub fn dense(matrix: ArrayView2<f64>) -> Result<Self> {
        let rows = input::dimension(matrix.nrows())?;
        input::dimension(matrix.ncols())?;
        let entries = input::matrix("M", matrix, rows)?;
        Ok(Self(Matrix::Dense { entries, rows }.to_owned()?.into()))
    }

    /// A sparse matrix in compressed columns. Column j has the entries from `starts[j]` up to
    /// `starts[j + 1]` of `indices` and `values`. They may come in any order, and repeated ones add up.
    ///
    /// # Errors
    ///
    /// [`Error::Dimension`] if a length or an index doesn't fit, and [`Error::Value`] if the starts
    /// don't rise from 0 or an entry is not finite.
    pub fn sparse(
        rows: usize,
        cols: usize,
        starts: &[usize],
        indices: &[usize],
        values: &[f64],
    ) -> Result<Self> {
        let count = Self::entry_count(cols, starts)?;
        input::size("indices", "entries", indices.len(), count)?;
        input::vector("values", values.into(), count)?;
        memory::check(8.0 * input::dimension(rows)? as f64, "a column")?;
        if let Some(at) = indices.iter().position(|&i| i >= rows) {
            let index = indices[at];
            return Err(Error::Dimension(format!(
                "indices[{at}] is {index}, but the matrix has {rows} rows"
            )));
        }
        let (mut matrix, mut column) = (Sparse::with_capacity(rows, cols, count)?, Vec::new());
        for ends in starts.windows(2) {
            column.clear();
            memory::reserve(&mut column, ends[1] - ends[0], "a column")?;
            column.extend((ends[0]..ends[1]).map(|at| (indices[at], values[at])));
            column.sort_by_key(|entry| entry.0);
            let repeats = column.chunk_by(|a, b| a.0 == b.0);
            matrix.push_column(repeats.map(|run| (run[0].0, run.iter().map(|e| e.1).sum())))?;
        }
        input::no_overflow("a sum of repeated entries", matrix.values())?;
        Ok(Self(Matrix::Sparse(matrix.into()).into()))
    }

    /// The number of entries that sound starts give.
    pub(crate) fn entry_count(cols: usize, starts: &[usize]) -> Result<usize> {
        input::size("starts", "entries", starts.len(), input::dimension(cols)?.saturating_add(1))?;
        memory::check(8.0 * starts.len() as f64, "starts")?;
        if starts[0] != 0 {
            return Err(Error::Value(format!("starts[0] is {}, but must be 0", starts[0])));
        }
        if let Some(j) = (1..=cols).find(|&j| starts[j] < starts[j - 1]) {
            let (own, before) = (starts[j], starts[j - 1]);
            return Err(Error::Value(format!(
                "starts[{j}] is {own}, below the {before} before it"
            )));
        }
        memory::check(8.0 * starts[cols] as f64, "values")?;
        Ok(starts[cols])
    }

    /// The number of rows, which is the dimension of an image.
    pub fn rows(&self) -> usize {
        self.0.rows()
    }

    /// The number of columns, which is the dimension that it acts on.
    pub fn cols(&self) -> usize {
        self.0.cols()
    }
}

impl std::fmt::Debug for Map {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Map").field("rows", &self.rows()).field("cols", &self.cols()).finish()
    }
}
