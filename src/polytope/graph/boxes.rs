//! The sets that are a [long box](LongBox), and their images.

use super::magnitudes::{self, Amplified, sizes};
use super::node::{Body, Node};
use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::linear::Matrix;
use crate::kernel::sparse::Sparse;
use crate::kernel::vector::max_abs;
use crate::polytope::Polytope;
use crate::polytope::packed::counts::Counts;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::long_box::LongBox;
use crate::polytope::packed::steps::Step;
use std::borrow::Cow;

impl Polytope {
    /// For a box with at least one generator.
    pub(crate) fn of_long_box(long: LongBox) -> Result<Self> {
        Self::from_node(Node {
            dim: long.center.len(),
            counts: Counts::zonotope(long.generators.len()),
            depth: 0,
            overflow_bound: max_abs(&long.sizes()),
            body: Body::Box(long.into()),
            trail: None,
        })
    }

    /// The set as a long box, if it is one or a translate of one.
    #[inline]
    pub(crate) fn long_box(&self) -> Result<Option<Cow<'_, LongBox>>> {
        let Body::Box(long) = &self.untranslated(|_| {}).0.body else { return Ok(None) };
        if self.operands().is_none() {
            return Ok(Some(Cow::Borrowed(long)));
        }
        let [high, low] = self.whole_offset();
        Ok(Some(Cow::Owned(long.translated([&high, &low], self.gather_magnitudes()?)?)))
    }

    /// Each generator of the image is a multiple of one column.
    pub(super) fn image_of_box(long: &LongBox, matrix: &Matrix) -> Result<Self> {
        let count = long.generators.len();
        let mut vectors = Columns::zeros(matrix.rows(), count + 1, "the mapped set")?;
        let center = matrix.multiplier()?.of(std::iter::once(&long.center[..]))?;
        vectors[0].copy_from_slice(&center);
        for (out, &(axis, entry)) in vectors.iter_mut().skip(1).zip(long.generators.iter()) {
            matrix.add_column(axis as usize, entry, out);
        }
        let (image, own) = (Packed::new(vec![Step::zonotope(count)?], vectors), long.sizes());
        let largest = max_abs(&own);
        let Amplified { magnitudes, gain } =
            magnitudes::of_image(matrix, &long.magnitudes, || Ok([own, sizes(&image)?]))?;
        Self::leaf(image.with_magnitudes(magnitudes), Counts::zonotope(count), gain * largest)
    }

    pub(super) fn projection_of_box(long: &LongBox, coordinates: &[usize]) -> Result<Self> {
        if let Some(projected) = long.projected(coordinates)? {
            return Self::of_long_box(projected);
        }
        let mut rows =
            Sparse::with_capacity(long.center.len(), coordinates.len(), coordinates.len())?;
        coordinates.iter().try_for_each(|&i| rows.push_column([(i, 1.0)]))?;
        Self::image_of_box(long, &Matrix::Sparse(rows.transposed()?.into()))
    }
}
