//! A dense matrix in aligned rows, and the row operations of Gauss–Jordan elimination.

use super::simd::arch;
use super::tile::Aligned;
use crate::Result;
use pulp::{Simd, WithSimd};

/// Rows are padded with zeros to a multiple of this, so that no loop over one has a remainder.
const LANES: usize = 8;

pub(crate) struct Grid {
    data: Aligned,
    rows: usize,
    columns: usize,
}

pub(crate) fn padded(count: usize) -> usize {
    count.next_multiple_of(LANES).max(LANES)
}

impl Grid {
    pub fn zeros(rows: usize, columns: usize) -> Result<Self> {
        let mut data = Aligned::default();
        data.resize(rows.saturating_mul(padded(columns)))?;
        Ok(Self { data, rows, columns })
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    #[inline(always)]
    pub fn row(&self, index: usize) -> &[f64] {
        &self.data.values()[index * padded(self.columns)..][..padded(self.columns)]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, index: usize) -> &mut [f64] {
        &mut self.data.values_mut()[index * padded(self.columns)..][..padded(self.columns)]
    }

    #[inline(always)]
    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut [f64]> {
        self.data.values_mut().chunks_exact_mut(padded(self.columns))
    }

    /// Becomes a copy of a grid of the same size.
    pub fn assign(&mut self, other: &Self) {
        self.data.values_mut().copy_from_slice(other.data.values());
    }

    /// Calls `visit(i, row i · vector)` for some rows. The vector is padded.
    pub fn products(
        &self,
        rows: impl Iterator<Item = usize>,
        vector: &[f64],
        visit: impl FnMut(usize, f64),
    ) {
        struct Job<'a, I, F>(&'a Grid, I, &'a [f64], F);
        impl<I: Iterator<Item = usize>, F: FnMut(usize, f64)> WithSimd for Job<'_, I, F> {
            type Output = ();
            #[inline(always)]
            fn with_simd<S: Simd>(mut self, simd: S) {
                for i in self.1 {
                    self.3(i, dot(simd, self.0.row(i), self.2));
                }
            }
        }
        arch().dispatch(Job(self, rows, vector, visit));
    }

    /// Writes the square of each row's length.
    pub fn squares(&self, out: &mut [f64]) {
        struct Job<'a>(&'a Grid, &'a mut [f64]);
        impl WithSimd for Job<'_> {
            type Output = ();
            #[inline(always)]
            fn with_simd<S: Simd>(self, simd: S) {
                for (i, out) in self.1.iter_mut().enumerate() {
                    *out = dot(simd, self.0.row(i), self.0.row(i));
                }
            }
        }
        arch().dispatch(Job(self, out));
    }

    /// Replaces the variable of `column` in each row by a padded vector. It writes those entries as they
    /// were, and updates the squares of the rows' lengths.
    pub fn eliminate(
        &mut self,
        column: usize,
        vector: &[f64],
        entries: &mut [f64],
        squares: &mut [f64],
    ) {
        struct Job<'a>(&'a mut Grid, usize, &'a [f64], &'a mut [f64], &'a mut [f64]);
        impl WithSimd for Job<'_> {
            type Output = ();
            #[inline(always)]
            fn with_simd<S: Simd>(self, simd: S) {
                let Self(grid, column, vector, entries, squares) = self;
                let rows = grid.data.values_mut().chunks_exact_mut(vector.len());
                for ((row, entry), square) in rows.zip(entries).zip(squares) {
                    *entry = row[column];
                    if *entry != 0.0 {
                        *square = add_multiple(simd, row, *entry, vector, column);
                    }
                }
            }
        }
        arch().dispatch(Job(self, column, vector, entries, squares));
    }
}

#[inline(always)]
fn dot<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
    let (mut sum, mut other) = (simd.splat_f64s(0.0), simd.splat_f64s(0.0));
    for (&a, &b) in S::as_simd_f64s(a).0.iter().zip(S::as_simd_f64s(b).0) {
        (sum, other) = (other, simd.mul_add_e_f64s(a, b, sum));
    }
    simd.reduce_sum_f64s(simd.add_f64s(sum, other))
}

/// row += factor · vector, but for the entry in `column`, which becomes that product alone. Returns
/// about the square of the row's new length.
#[inline(always)]
fn add_multiple<S: Simd>(
    simd: S,
    row: &mut [f64],
    factor: f64,
    vector: &[f64],
    column: usize,
) -> f64 {
    let (mut sum, mut other) = (simd.splat_f64s(0.0), simd.splat_f64s(0.0));
    let factors = simd.splat_f64s(factor);
    for (x, &y) in S::as_mut_simd_f64s(row).0.iter_mut().zip(S::as_simd_f64s(vector).0) {
        *x = simd.mul_add_e_f64s(factors, y, *x);
        (sum, other) = (other, simd.mul_add_e_f64s(*x, *x, sum));
    }
    let (summed, exact) = (factor + factor * vector[column], factor * vector[column]);
    row[column] = exact;
    (simd.reduce_sum_f64s(simd.add_f64s(sum, other)) - summed * summed).max(0.0) + exact * exact
}
