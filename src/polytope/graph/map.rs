//! Linear maps. They change the vectors and share the program, as E stays the same.

use super::magnitudes::{Amplified, amplified, are_alike, measured, sizes};
use super::stretch::Diagonal;
use crate::kernel::columns::Columns;
use crate::kernel::product::Product;
use crate::kernel::tile::Panels;
use crate::polytope::Polytope;
use crate::polytope::packed::absorb::Absorbed;
use crate::polytope::packed::form::Packed;
use crate::{Error, Result, input, memory};
use ndarray::ArrayView2;
use std::sync::Arc;

/// A cut set with up to this many basis vectors is mapped whole sooner than as a step of a loop.
const SMALL_CUT: usize = 64;

impl Polytope {
    /// { M·x : x ∈ self } = ⟨Ms, MB, E⟩, for M of any shape and rank: one matrix product.
    ///
    /// In a loop X ← M·X + U, the images of U that X already has are shared, and not made again.
    pub fn linear_map(&self, matrix: ArrayView2<f64>) -> Result<Self> {
        input::size("M", "columns", matrix.ncols(), self.dim())?;
        let rows = input::dimension(matrix.nrows())?;
        // A sum may be a step of a loop, which shares more than this saves.
        if (self.operands().is_none()
            || self.is_cut() && self.basis_count() <= SMALL_CUT
            || self.may_hold_rows())
            && let Some(diagonal) = Diagonal::of(matrix)
        {
            return self.stretched(&diagonal);
        }
        let matrix = input::matrix("M", matrix, rows)?;
        if rows == self.dim() { self.next_in_loop(&matrix) } else { self.whole_image(&matrix) }
    }

    /// The image as a new leaf, under a column-major matrix.
    pub(super) fn whole_image(&self, matrix: &[f64]) -> Result<Self> {
        let rows = matrix.len() / self.dim();
        let packed = self.packed_for_image(rows)?;
        let before = self.magnitudes(&packed)?;
        let Amplified { mut magnitudes, gain } = amplified(matrix, before);
        let image = packed.image(&Product::new(Panels::detect(), matrix, rows)?)?;
        if !(are_alike(before) && are_alike(&magnitudes)) {
            magnitudes = measured(matrix, before, [&sizes(&packed)?, &sizes(&image)?]);
        }
        Self::leaf(image.with_magnitudes(magnitudes), self.0.counts, gain * self.overflow_bound())
    }

    /// { factor·x : x ∈ self }. The factor may be negative or zero.
    pub fn scale(&self, factor: f64) -> Result<Self> {
        let factor = input::scalar("factor", factor)?;
        let image = self.rewrite(self.dim(), factor.abs(), |old, new| {
            new.iter_mut().zip(old).for_each(|(new, old)| *new = factor * old);
        })?;
        match self.packed()?.stretched_rows(|| vec![factor; self.dim()])? {
            Some(given) => image.holding(given),
            None => Ok(image),
        }
    }

    /// The given coordinates of each point, in the given order. They may repeat.
    pub fn project(&self, coordinates: &[usize]) -> Result<Self> {
        let dim = input::dimension(coordinates.len())?;
        memory::check(8.0 * dim as f64, "coordinates")?;
        if let Some(at) = coordinates.iter().position(|&i| i >= self.dim()) {
            return Err(Error::Dimension(format!(
                "coordinates[{at}] is {}, but the polytope has {} dimensions",
                coordinates[at],
                self.dim()
            )));
        }
        self.rewrite(dim, 1.0, |old, new| {
            new.iter_mut().zip(coordinates).for_each(|(new, &i)| *new = old[i]);
        })
    }

    /// Applies a map that makes each coordinate a multiple, at most `gain`, of one of the source.
    pub(super) fn rewrite(
        &self,
        dim: usize,
        gain: f64,
        map: impl Fn(&[f64], &mut [f64]),
    ) -> Result<Self> {
        let packed = self.packed_for_image(dim)?;
        let mut magnitudes: Box<[f64]> = vec![0.0; dim].into();
        map(self.magnitudes(&packed)?, &mut magnitudes);
        magnitudes.iter_mut().for_each(|x| *x = x.abs().min(f64::MAX));
        let image = packed.rewritten(dim, map)?.with_magnitudes(magnitudes);
        Self::leaf(image, self.0.counts, gain * self.overflow_bound())
    }

    /// The packed form, if its image in `dim` dimensions is within the memory limit.
    pub(super) fn packed_for_image(&self, dim: usize) -> Result<Arc<Packed>> {
        let packed = self.packed()?;
        let vectors = 8.0 * dim as f64 * packed.vector_count() as f64;
        memory::check(vectors + size_of_val(packed.steps()) as f64, "the mapped set")?;
        Ok(packed)
    }
}

impl Packed {
    /// The image, in which a zonotope that was added last may have been [absorbed](Absorbed).
    pub(super) fn image(&self, product: &Product) -> Result<Self> {
        let columns = |vectors| Columns::from_data(product.rows(), vectors);
        Ok(match Absorbed::of(self)? {
            Some(absorbed) => {
                let vectors = columns(product.of(absorbed.blocks())?);
                Self::new(absorbed.steps, vectors).with_sections(absorbed.sections)
            }
            None => self.with_vectors(columns(product.of(self.blocks())?)),
        })
    }
}
