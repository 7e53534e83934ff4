//! A growing list of vectors of one length.

use crate::{Result, memory};
use ndarray::{Array2, ShapeBuilder};
use std::ops::{Index, IndexMut};
use std::slice::{ChunksExact, ChunksExactMut};

const WHAT: &str = "a list of vectors";

/// A column-major matrix with at least one row. Indexing gives a column.
#[derive(Clone, Debug)]
pub(crate) struct Columns {
    dim: usize,
    data: Vec<f64>,
}

impl Columns {
    pub fn new(dim: usize) -> Self {
        Self::from_data(dim, Vec::new())
    }

    pub fn from_data(dim: usize, data: Vec<f64>) -> Self {
        debug_assert!(dim > 0 && data.len().is_multiple_of(dim));
        Self { dim, data }
    }

    pub fn copied(dim: usize, data: &[f64]) -> Result<Self> {
        let mut columns = Self::new(dim);
        columns.push(data)?;
        Ok(columns)
    }

    pub fn with_capacity(dim: usize, count: usize, what: &str) -> Result<Self> {
        let data = memory::with_capacity(dim.saturating_mul(count), what)?;
        Ok(Self::from_data(dim, data))
    }

    pub fn zeros(dim: usize, count: usize, what: &str) -> Result<Self> {
        let mut data = memory::with_capacity(dim.saturating_mul(count), what)?;
        super::pages::prefer_huge(data.spare_capacity_mut());
        data.resize(dim * count, 0.0);
        Ok(Self::from_data(dim, data))
    }

    pub fn dim(&self) -> usize {
        self.dim
    }

    pub fn len(&self) -> usize {
        self.data.len() / self.dim
    }

    pub fn is_empty(&self) -> bool {
        self.data.is_empty()
    }

    pub fn data(&self) -> &[f64] {
        &self.data
    }

    pub fn data_mut(&mut self) -> &mut [f64] {
        &mut self.data
    }

    pub fn iter(&self) -> ChunksExact<'_, f64> {
        self.data.chunks_exact(self.dim)
    }

    pub fn iter_mut(&mut self) -> ChunksExactMut<'_, f64> {
        self.data.chunks_exact_mut(self.dim)
    }

    /// Appends one or more whole columns.
    pub fn push(&mut self, columns: &[f64]) -> Result<()> {
        memory::reserve(&mut self.data, columns.len(), WHAT)?;
        self.data.extend_from_slice(columns);
        Ok(())
    }

    /// Appends one column, given by its entries.
    #[inline]
    pub fn push_entries(&mut self, entries: impl IntoIterator<Item = f64>) -> Result<()> {
        memory::reserve(&mut self.data, self.dim, WHAT)?;
        self.data.extend(entries);
        debug_assert!(self.data.len().is_multiple_of(self.dim));
        Ok(())
    }

    pub fn truncate(&mut self, count: usize) {
        self.data.truncate(count * self.dim);
    }

    /// The columns with the given indices, in that order.
    pub fn select(&self, indices: impl IntoIterator<Item = usize>) -> Result<Self> {
        let mut selection = Self::new(self.dim);
        for index in indices {
            selection.push(&self[index])?;
        }
        Ok(selection)
    }

    /// The `dim` entries that `map` gives for each column.
    pub fn mapped<'a, I: IntoIterator<Item = f64>>(
        &'a self,
        dim: usize,
        mut map: impl FnMut(&'a [f64]) -> I,
    ) -> Result<Self> {
        let mut result = Self::with_capacity(dim, self.len(), WHAT)?;
        self.iter().try_for_each(|column| result.push_entries(map(column)))?;
        Ok(result)
    }

    /// The rows of a matrix with at least one column.
    pub fn transposed(&self) -> Result<Self> {
        let mut rows = Self::with_capacity(self.len(), self.dim, WHAT)?;
        (0..self.dim).try_for_each(|i| rows.push_entries(self.iter().map(|column| column[i])))?;
        Ok(rows)
    }

    /// The differences of the other columns from the first.
    pub fn edges(&self) -> Result<Self> {
        let mut edges = Self::new(self.dim);
        for column in self.iter().skip(1) {
            edges.push_entries(super::vector::minus(column, &self[0]))?;
        }
        Ok(edges)
    }

    pub fn bytes(&self) -> f64 {
        size_of_val(self.data()) as f64
    }

    pub fn into_data(self) -> Vec<f64> {
        self.data
    }

    pub fn into_array(self) -> Array2<f64> {
        Array2::from_shape_vec((self.dim, self.len()).f(), self.data)
            .expect("the data is a whole number of columns")
    }
}

impl Index<usize> for Columns {
    type Output = [f64];

    #[inline]
    fn index(&self, column: usize) -> &[f64] {
        &self.data[column * self.dim..][..self.dim]
    }
}

impl IndexMut<usize> for Columns {
    #[inline]
    fn index_mut(&mut self, column: usize) -> &mut [f64] {
        &mut self.data[column * self.dim..][..self.dim]
    }
}
