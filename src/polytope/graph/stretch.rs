//! Diagonal maps, which take no matrix product. A ReLU or a reset changes only a few coordinates.

use crate::kernel::linear::Matrix;
use crate::kernel::shared::Shared;
use crate::kernel::vector::{are_zero, larger};
use crate::kernel::vectorized;
use crate::polytope::packed::form::Packed;
use crate::{Polytope, Result, memory};
use ndarray::ArrayView2;
use smallvec::SmallVec;
use std::ops::Range;

/// Up to one coordinate in this many, changing each on its own reads less memory than a pass over all.
const FEW_CHANGED: usize = 8;

/// A finite diagonal matrix, by its entries that are not 1, each with its place.
pub(super) struct Diagonal(SmallVec<[(usize, f64); 4]>);

impl Diagonal {
    /// It is `None` too if the matrix doesn't lie in one block.
    pub fn of(matrix: ArrayView2<f64>) -> Option<Self> {
        let dim = matrix.nrows();
        // The size comes first, so that an absurd one is an error and not a wild read.
        if matrix.ncols() != dim || matrix.len() > memory::limit() / 8 {
            return None;
        }
        if matrix.get((1, 0)).is_some_and(|&x| x != 0.0) {
            return None;
        }
        let entries = matrix.to_slice().or(matrix.reversed_axes().to_slice())?;
        // Each diagonal entry but the last is followed by d others.
        let is_diagonal = vectorized(
            #[inline(always)]
            || entries.chunks_exact(dim + 1).all(|run| are_zero(&run[1..])),
        );
        let mut changed = SmallVec::new();
        for i in (0..dim).filter(|i| is_diagonal && entries[i * (dim + 1)] != 1.0) {
            changed.push((i, Some(entries[i * (dim + 1)]).filter(|x| x.is_finite())?));
        }
        is_diagonal.then_some(Self(changed))
    }

    pub fn of_held(matrix: &Matrix) -> Option<Self> {
        let (dim, mut changed) = (matrix.rows(), SmallVec::new());
        match matrix {
            _ if matrix.cols() != dim => return None,
            Matrix::Dense { entries, .. } => {
                return Self::of(ArrayView2::from_shape((dim, dim), entries).ok()?);
            }
            Matrix::Sparse(matrix) => {
                for j in 0..dim {
                    let factor = match matrix.lists(j) {
                        ([], _) => 0.0,
                        (&[i], &[factor]) if i as usize == j => factor,
                        _ => return None,
                    };
                    changed.extend((factor != 1.0).then_some((j, factor)));
                }
            }
        }
        Some(Self(changed))
    }

    fn factors(&self, dim: usize) -> Vec<f64> {
        let mut factors = vec![1.0; dim];
        self.0.iter().for_each(|&(i, factor)| factors[i] = factor);
        factors
    }

    fn apply(&self, dim: usize, vectors: &mut [f64]) {
        if self.0.len() * FEW_CHANGED <= dim {
            for &(i, factor) in &self.0 {
                vectors.iter_mut().skip(i).step_by(dim).for_each(|x| *x = factor * *x + 0.0);
            }
        } else {
            let factors = self.factors(dim);
            for vector in vectors.chunks_exact_mut(dim) {
                vector.iter_mut().zip(&factors).for_each(|(x, factor)| *x = factor * *x + 0.0);
            }
        }
    }
}

impl Polytope {
    /// The image under a diagonal matrix, as a new leaf.
    pub(super) fn stretched(&self, diagonal: &Diagonal) -> Result<Self> {
        if let Some(long) = self.long_box()? {
            return Self::of_long_box(long.stretched(&diagonal.factors(self.dim()))?);
        }
        let (dim, packed) = (self.dim(), self.packed_for_image(self.dim())?);
        let mut magnitudes: Box<[f64]> = self.magnitudes(&packed)?.into();
        let mut gain = f64::from(diagonal.0.len() < dim);
        for &(i, factor) in &diagonal.0 {
            magnitudes[i] = (factor.abs() * magnitudes[i]).min(f64::MAX);
            gain = larger(factor.abs(), gain);
        }
        let (all, zeros) = (packed.vector_count() * dim, slack_variables(&packed));
        let mut vectors = memory::with_capacity(all - zeros.len(), "the mapped vectors")?;
        let runs = packed.entries(0..zeros.start).chain(packed.entries(zeros.end..all));
        runs.for_each(|run| vectors.extend_from_slice(run));
        diagonal.apply(dim, &mut vectors);
        let image = packed.with_blocks(Shared::from(vectors).around_zeros(zeros));
        let image = image.with_given(packed.stretched_rows(|| diagonal.factors(dim))?);
        Self::leaf(image.with_magnitudes(magnitudes), self.0.counts, gain * self.overflow_bound())
    }
}

/// The entries of the slack variables of a set's only cut, if they are few enough to share. They are all 0,
/// and in a set of rows they are most of the entries.
fn slack_variables(packed: &Packed) -> Range<usize> {
    let [section] = packed.sections() else { return 0..0 };
    let (before, own) = packed.steps()[..section.root].split_at(section.root - 1);
    let start = packed.dim() * before.iter().map(|step| step.vectors()).sum::<usize>();
    let len = packed.dim() * own[0].vectors();
    if len <= Shared::MOST_ZEROS { start..start + len } else { 0..0 }
}
