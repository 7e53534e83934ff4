//! A sparse matrix in compressed columns (CSC).

use super::columns::Columns;
use crate::{Error, Result, memory};

const WHAT: &str = "the sparse matrix";

/// Within a column the indices rise, and no value is 0.
#[derive(PartialEq)]
pub(crate) struct Sparse {
    rows: usize,
    starts: Vec<usize>,
    indices: Vec<u32>,
    values: Vec<f64>,
}

impl Sparse {
    /// With no columns yet, and room for so many columns and entries.
    pub fn with_capacity(rows: usize, cols: usize, entries: usize) -> Result<Self> {
        if u32::try_from(rows.max(cols)).is_err() {
            return Err(Error::Limit(format!("a matrix of {rows} by {cols} is too large")));
        }
        let mut starts = memory::with_capacity(cols + 1, WHAT)?;
        starts.push(0);
        let (indices, values) =
            (memory::with_capacity(entries, WHAT)?, memory::with_capacity(entries, WHAT)?);
        Ok(Self { rows, starts, indices, values })
    }

    /// Appends a column, whose indices must rise. Zeros are left out.
    pub fn push_column(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) -> Result<()> {
        for (index, value) in entries.into_iter().filter(|entry| entry.1 != 0.0) {
            memory::push(&mut self.indices, index as u32, WHAT)?;
            memory::push(&mut self.values, value, WHAT)?;
        }
        memory::push(&mut self.starts, self.values.len(), WHAT)
    }

    /// For a column-major matrix.
    pub fn of_dense(entries: &[f64], rows: usize) -> Result<Self> {
        let count = entries.iter().filter(|&&x| x != 0.0).count();
        let mut matrix = Self::with_capacity(rows, entries.len() / rows, count)?;
        for column in entries.chunks_exact(rows) {
            matrix.push_column(column.iter().copied().enumerate())?;
        }
        Ok(matrix)
    }

    pub fn to_dense(&self) -> Result<Columns> {
        let mut dense = Columns::zeros(self.rows, self.cols(), "the matrix")?;
        for (j, column) in dense.iter_mut().enumerate() {
            self.column(j).for_each(|(i, value)| column[i] = value);
        }
        Ok(dense)
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn cols(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The indices and the values of a column.
    #[inline(always)]
    pub fn lists(&self, column: usize) -> (&[u32], &[f64]) {
        let range = self.starts[column]..self.starts[column + 1];
        (&self.indices[range.clone()], &self.values[range])
    }

    #[inline(always)]
    pub fn column(&self, column: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let (indices, values) = self.lists(column);
        indices.iter().zip(values).map(|(&i, &value)| (i as usize, value))
    }

    pub fn transposed(&self) -> Result<Self> {
        // A counting sort, in which each start moves on to the next as its column fills.
        let mut starts = memory::filled(0, self.rows + 2, WHAT)?;
        self.indices.iter().for_each(|&i| starts[i as usize + 2] += 1);
        (2..starts.len()).for_each(|i| starts[i] += starts[i - 1]);
        let mut indices = memory::filled(0, self.values.len(), WHAT)?;
        let mut values = memory::filled(0.0, self.values.len(), WHAT)?;
        for j in 0..self.cols() {
            for (i, value) in self.column(j) {
                let at = &mut starts[i + 1];
                (indices[*at], values[*at]) = (j as u32, value);
                *at += 1;
            }
        }
        starts.pop();
        Ok(Self { rows: self.cols(), starts, indices, values })
    }

    pub fn is_symmetric(&self) -> bool {
        let mirrors = |j: usize, (i, value): (usize, f64)| {
            let (indices, values) = self.lists(i);
            indices.binary_search(&(j as u32)).is_ok_and(|at| values[at] == value)
        };
        self.rows == self.cols() && (0..self.rows).all(|j| self.column(j).all(|e| mirrors(j, e)))
    }

    /// out += M·x
    pub fn add_product(&self, x: &[f64], out: &mut [f64]) {
        for (j, &factor) in x.iter().enumerate().filter(|(_, x)| **x != 0.0) {
            self.column(j).for_each(|(i, value)| out[i] += factor * value);
        }
    }
}
