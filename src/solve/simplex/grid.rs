//! A dense matrix in rows, which can gain columns.

use crate::{Result, memory};

/// Rows are padded with zeros to a multiple of this, so that no loop over one has a remainder.
const LANES: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Grid {
    data: Vec<f64>,
    rows: usize,
    columns: usize,
    stride: usize,
}

pub(super) fn padded(count: usize) -> usize {
    count.next_multiple_of(LANES).max(LANES)
}

impl Grid {
    pub fn zeros(rows: usize, columns: usize) -> Result<Self> {
        let stride = padded(columns);
        let data = memory::filled(0.0, rows.saturating_mul(stride), "the linear program")?;
        Ok(Self { data, rows, columns, stride })
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    #[inline(always)]
    pub fn row(&self, index: usize) -> &[f64] {
        &self.data[index * self.stride..][..padded(self.columns)]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, index: usize) -> &mut [f64] {
        &mut self.data[index * self.stride..][..padded(self.columns)]
    }

    /// Becomes a copy of a grid of the same size.
    pub fn assign(&mut self, other: &Self) {
        (0..self.rows).for_each(|i| self.row_mut(i).copy_from_slice(other.row(i)));
    }

    pub fn copied(&self) -> Result<Self> {
        let mut copy = Self::zeros(self.rows, self.columns)?;
        copy.assign(self);
        Ok(copy)
    }

    pub fn push_column(&mut self, entries: &[f64]) -> Result<()> {
        if self.columns == self.stride {
            let mut wider =
                Self { columns: self.columns, ..Self::zeros(self.rows, 2 * self.stride)? };
            wider.assign(self);
            *self = wider;
        }
        for (row, &entry) in self.data.chunks_exact_mut(self.stride).zip(entries) {
            row[self.columns] = entry;
        }
        self.columns += 1;
        Ok(())
    }

    /// Keeps the columns with these ascending indices.
    pub fn keep_columns(&mut self, kept: &[usize]) {
        for row in self.data.chunks_exact_mut(self.stride) {
            kept.iter().enumerate().for_each(|(new, &old)| row[new] = row[old]);
            row[kept.len()..].fill(0.0);
        }
        self.columns = kept.len();
    }
}
