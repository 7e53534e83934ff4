//! The matrix of a linear map, dense or sparse, and its product with many vectors.

use super::product::Product;
use super::sparse::Sparse;
use super::tile::Panels;
use crate::{Result, memory};
use std::borrow::Cow;
use std::sync::Arc;

/// It has at least one row and one column, and finite entries.
pub(crate) enum Matrix<'a> {
    /// Column-major.
    Dense {
        entries: Cow<'a, [f64]>,
        rows: usize,
    },
    Sparse(Arc<Sparse>),
}

/// A matrix, laid out for products.
pub(crate) enum Multiplier {
    Dense(Product),
    Sparse(Arc<Sparse>),
}

impl Matrix<'_> {
    pub fn rows(&self) -> usize {
        match self {
            Self::Dense { rows, .. } => *rows,
            Self::Sparse(matrix) => matrix.rows(),
        }
    }

    pub fn cols(&self) -> usize {
        match self {
            Self::Dense { entries, rows } => entries.len() / rows,
            Self::Sparse(matrix) => matrix.cols(),
        }
    }

    /// The entries that it holds.
    pub fn values(&self) -> &[f64] {
        match self {
            Self::Dense { entries, .. } => entries,
            Self::Sparse(matrix) => matrix.values(),
        }
    }

    /// Whether both are held alike, and have the same entries.
    pub fn is_same(&self, other: &Matrix) -> bool {
        let bytes = bytemuck::cast_slice::<f64, u8>;
        match (self, other) {
            (Self::Sparse(own), Matrix::Sparse(other)) => Arc::ptr_eq(own, other) || own == other,
            (Self::Dense { entries, rows }, Matrix::Dense { .. }) => {
                *rows == other.rows() && bytes(entries) == bytes(other.values())
            }
            _ => false,
        }
    }

    pub fn to_owned(&self) -> Result<Matrix<'static>> {
        Ok(match self {
            Self::Dense { entries, rows } => {
                let mut copy = memory::with_capacity(entries.len(), "the matrix")?;
                copy.extend_from_slice(entries);
                Matrix::Dense { entries: copy.into(), rows: *rows }
            }
            Self::Sparse(matrix) => Matrix::Sparse(matrix.clone()),
        })
    }

    pub fn to_sparse(&self) -> Result<Arc<Sparse>> {
        match self {
            Self::Dense { entries, rows } => Ok(Sparse::of_dense(entries, *rows)?.into()),
            Self::Sparse(matrix) => Ok(matrix.clone()),
        }
    }

    /// out += factor · column
    pub fn add_column(&self, column: usize, factor: f64, out: &mut [f64]) {
        match self {
            Self::Dense { entries, rows } => {
                super::vector::add_scaled(out, factor, &entries[column * rows..][..*rows]);
            }
            Self::Sparse(matrix) => matrix.column(column).for_each(|(i, x)| out[i] += factor * x),
        }
    }

    #[inline]
    pub fn multiplier(&self) -> Result<Multiplier> {
        Ok(match self {
            Self::Dense { entries, rows } => {
                Multiplier::Dense(Product::new(Panels::detect(), entries, *rows)?)
            }
            Self::Sparse(matrix) => Multiplier::Sparse(matrix.clone()),
        })
    }
}

impl Multiplier {
    pub fn rows(&self) -> usize {
        match self {
            Self::Dense(product) => product.rows(),
            Self::Sparse(matrix) => matrix.rows(),
        }
    }

    /// M · [blocks…], for blocks of whole columns.
    pub fn of<'a>(&self, blocks: impl Iterator<Item = &'a [f64]> + Clone) -> Result<Vec<f64>> {
        let matrix = match self {
            Self::Dense(product) => return product.of(blocks),
            Self::Sparse(matrix) => matrix,
        };
        let count = blocks.clone().map(<[f64]>::len).sum::<usize>() / matrix.cols();
        let mut images =
            memory::filled(0.0, count.saturating_mul(matrix.rows()), "the mapped vectors")?;
        let vectors = blocks.flat_map(|block| block.chunks_exact(matrix.cols()));
        for (vector, image) in vectors.zip(images.chunks_exact_mut(matrix.rows())) {
            matrix.add_product(vector, image);
        }
        Ok(images)
    }
}
