//! Linear maps. They change the vectors and share the program, as E stays the same.

use super::magnitudes::{self, Amplified, sizes};
use super::stretch::Diagonal;
use crate::kernel::columns::Columns;
use crate::kernel::linear::{Matrix, Multiplier};
use crate::polytope::packed::absorb::Absorbed;
use crate::polytope::packed::form::Packed;
use crate::polytope::{Map, Polytope};
use crate::{Error, Result, input, memory};
use ndarray::ArrayView2;
use std::sync::Arc;

/// A cut set with up to this many basis vectors is mapped whole sooner than as a step of a loop.
const SMALL_CUT: usize = 64;

impl Polytope {
    /// { M·x : x ∈ self } = ⟨Ms, MB, E⟩, for M of any shape and rank: one matrix product.
    ///
    /// In a loop X ← M·X + U, the images of U that X already has are shared, and not made again.
    ///
    /// ```
    /// # use mrep::{Polytope, ndarray::array};
    /// let square = Polytope::from_box(array![-1., -1.].view(), array![1., 1.].view())?;
    /// assert_eq!(square.linear_map(array![[1., 2.]].view())?.bounds()?, (array![-3.], array![3.]));
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if M has other than d columns. `Value` for an entry that is not finite, or
    /// if the image overflows.
    pub fn linear_map(&self, matrix: ArrayView2<f64>) -> Result<Self> {
        input::size("M", "columns", matrix.ncols(), self.dim())?;
        let rows = input::dimension(matrix.nrows())?;
        if let Some(diagonal) = self.is_worth_stretching().then(|| Diagonal::of(matrix)).flatten() {
            return self.stretched(&diagonal);
        }
        self.image(&Matrix::Dense { entries: input::matrix("M", matrix, rows)?, rows })
    }

    /// [`Self::linear_map`] by a matrix that may be sparse. That takes O(1) for each of its entries
    /// and each of the set's vectors, which stay dense.
    ///
    /// # Errors
    ///
    /// [`Error::Dimension`] if the map has other than d columns, [`Error::Value`] if the image
    /// overflows, and [`Error::Limit`] if it is above the memory limit.
    pub fn apply(&self, map: &Map) -> Result<Self> {
        input::size("M", "columns", map.cols(), self.dim())?;
        match self.is_worth_stretching().then(|| Diagonal::of_held(&map.0)).flatten() {
            Some(diagonal) => self.stretched(&diagonal),
            None => self.image(&map.0),
        }
    }

    /// A sum may be a step of a loop, which shares more than a diagonal matrix saves.
    fn is_worth_stretching(&self) -> bool {
        self.operands().is_none()
            || self.is_cut() && self.basis_count() <= SMALL_CUT
            || self.may_hold_rows()
    }

    pub(crate) fn image(&self, matrix: &Matrix) -> Result<Self> {
        match self.long_box()? {
            Some(long) => Self::image_of_box(&long, matrix),
            None if matrix.rows() == self.dim() => self.next_in_loop(matrix),
            None => self.whole_image(matrix),
        }
    }

    /// The image as a new leaf.
    pub(super) fn whole_image(&self, matrix: &Matrix) -> Result<Self> {
        let packed = self.packed_for_image(matrix.rows())?;
        let image = packed.image(&matrix.multiplier()?)?;
        let both = || Ok([sizes(&packed)?, sizes(&image)?]);
        let Amplified { magnitudes, gain } =
            magnitudes::of_image(matrix, self.magnitudes(&packed)?, both)?;
        Self::leaf(image.with_magnitudes(magnitudes), self.0.counts, gain * self.overflow_bound())
    }

    /// { factor·x : x ∈ self }. The factor may be negative or zero.
    ///
    /// # Errors
    ///
    /// [`Value`](crate::Error) if the factor is not finite, or the result overflows.
    pub fn scale(&self, factor: f64) -> Result<Self> {
        let factor = input::scalar("factor", factor)?;
        if let Some(long) = self.long_box()? {
            return Self::of_long_box(long.stretched(&vec![factor; self.dim()])?);
        }
        let image = self.rewrite(self.dim(), factor.abs(), |old, new| {
            new.iter_mut().zip(old).for_each(|(new, old)| *new = factor * old);
        })?;
        match self.packed()?.stretched_rows(|| vec![factor; self.dim()])? {
            Some(given) => image.holding(given),
            None => Ok(image),
        }
    }

    /// The given coordinates of each point, in the given order. They may repeat.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if there are no coordinates, or one is beyond d.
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
        if let Some(long) = self.long_box()? {
            return Self::projection_of_box(&long, coordinates);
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
    pub(super) fn image(&self, product: &Multiplier) -> Result<Self> {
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
