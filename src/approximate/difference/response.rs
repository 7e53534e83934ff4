//! The response with the least weighted squares: factors a with G·a = w that keep the equalities.
//!
//! A row with a range is an equality with one more factor, along a segment of its own. Nothing here
//! is trusted, as the caller works out what each response misses.

use super::pieces::Pieces;
use crate::approximate::lengths::Metric;
use crate::approximate::span::Span;
use crate::kernel::cholesky::Cholesky;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{add_scaled, norm, normalize, scale};
use crate::options::Watch;
use crate::{Result, memory};
use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, Axis, s};

const WHAT: &str = "the work space";
/// A coordinate of which the equalities and the other coordinates leave less than this share is fixed.
const FIXED: f64 = 1e-11;

pub(super) struct Response<'a> {
    pieces: &'a Pieces,
    weights: Vec<f64>,
    /// The first d entries of each vector times the root of its weight, as rows.
    scaled: Array2<f64>,
    constraints: Constraints,
    /// Of those vectors and the segments, as far as the constraints let them move.
    span: Span,
}

/// Unit lines, each with an entry for every vector and one for its own segment.
struct Constraints {
    lines: Array2<f64>,
    segments: Vec<f64>,
    factor: Cholesky,
}

/// A matrix that is held by rows.
fn zeros(rows: usize, cols: usize) -> Result<Array2<f64>> {
    Ok(memory::zeros(cols, rows, WHAT)?.reversed_axes())
}

pub(super) fn as_rows(vectors: &Columns) -> ArrayView2<'_, f64> {
    ArrayView2::from_shape((vectors.len(), vectors.dim()), vectors.data()).expect("the sizes agree")
}

fn from_rows(matrix: Array2<f64>) -> Columns {
    Columns::from_data(matrix.ncols(), matrix.into_raw_vec_and_offset().0)
}

impl Constraints {
    /// Takes the part that changes a constraint off each column of factors.
    fn project(&self, factors: &mut Array2<f64>) -> Result<()> {
        if self.segments.is_empty() {
            return Ok(());
        }
        let mut misses = zeros(self.segments.len(), factors.ncols())?;
        let (mut own, mut rest) = factors.view_mut().split_at(Axis(0), self.lines.ncols());
        general_mat_mul(1.0, &self.lines, &own, 0.0, &mut misses);
        for (i, &segment) in self.segments.iter().enumerate() {
            misses.row_mut(i).scaled_add(segment, &rest.row(i));
        }
        self.factor.solve(&mut misses);
        general_mat_mul(-1.0, &self.lines.t(), &misses, 1.0, &mut own);
        for (i, &segment) in self.segments.iter().enumerate() {
            rest.row_mut(i).scaled_add(-segment, &misses.row(i));
        }
        Ok(())
    }
}

impl<'a> Response<'a> {
    /// For at least one vector. `radii` are half the ranges of the rows. `weights` has one for each
    /// vector and then for each row, and a large one makes that factor cheap.
    pub fn of(pieces: &'a Pieces, radii: &[f64], weights: Vec<f64>, watch: &Watch) -> Result<Self> {
        let (count, size) = (pieces.vectors.len(), pieces.vectors.dim());
        let (dim, mut vectors) =
            (size - radii.len(), Columns::copied(size, pieces.vectors.data())?);
        for list in pieces.lists() {
            let (total, mut mean) = (weights[list.clone()].iter().sum::<f64>(), vec![0.0; size]);
            list.clone().for_each(|j| add_scaled(&mut mean, weights[j] / total, &vectors[j]));
            list.for_each(|j| add_scaled(&mut vectors[j], -1.0, &mean));
        }
        vectors.iter_mut().zip(&weights).for_each(|(vector, weight)| scale(vector, weight.sqrt()));
        let (mut lines, mut segments) = (zeros(radii.len(), count)?, Vec::new());
        lines.assign(&as_rows(&vectors).slice(s![.., dim..]).t());
        for (i, mut line) in lines.rows_mut().into_iter().enumerate() {
            let line = line.as_slice_mut().expect("it is held by rows");
            let mut lengths = [normalize(line), radii[i] * weights[count + i].sqrt()];
            normalize(&mut lengths);
            scale(line, lengths[0]);
            segments.push(lengths[1]);
        }
        let squares: Vec<f64> = segments.iter().map(|x| x * x).collect();
        let factor = Cholesky::of_gram(lines.view(), &squares, || watch.tick())?;
        let constraints = Constraints { lines, segments, factor };

        let scaled = as_rows(&vectors).slice(s![.., ..dim]).to_owned();
        let mut free = zeros(count + radii.len(), dim)?;
        free.slice_mut(s![..count, ..]).assign(&scaled);
        for _ in 0..2 {
            watch.tick()?;
            constraints.project(&mut free)?;
        }
        for (mut after, before) in free.columns_mut().into_iter().zip(scaled.columns()) {
            if normalize(&mut after.to_vec()) <= FIXED * normalize(&mut before.to_vec()) {
                after.fill(0.0);
            }
        }
        let span = Span::of(&from_rows(free), FIXED, watch)?;
        Ok(Self { pieces, weights, scaled, constraints, span })
    }

    /// For each vector and each row, about the width that its whole range gives the set.
    pub fn lengths(&self, watch: &Watch) -> Result<Vec<f64>> {
        if self.span.rank() == 0 {
            return Ok(vec![1.0; self.weights.len()]);
        }
        let images = Metric::of(&self.span, watch)?.images(&self.span.whitened()?)?;
        Ok(images.iter().map(norm).collect())
    }

    /// For each target, the factors of the vectors and then what they add up to, with the rows.
    pub fn to(&self, targets: &Columns, watch: &Watch) -> Result<Columns> {
        let (vectors, count) = (&self.pieces.vectors, self.pieces.vectors.len());
        let mut factors = zeros(self.weights.len(), targets.len())?;
        let mut rest = as_rows(targets).to_owned();
        // The second round corrects what the rounding of the first has missed.
        for is_first in [true, false].into_iter().filter(|_| self.span.rank() > 0) {
            watch.tick()?;
            let whitened = self.span.whiten(&from_rows(rest.clone()))?;
            let basis = as_rows(self.span.factors.basis());
            general_mat_mul(1.0, &basis.t(), &as_rows(&whitened).t(), 1.0, &mut factors);
            if is_first {
                self.constraints.project(&mut factors)?;
                general_mat_mul(
                    -1.0,
                    &factors.slice(s![..count, ..]).t(),
                    &self.scaled,
                    1.0,
                    &mut rest,
                );
            }
        }
        let mut result = zeros(targets.len(), count + vectors.dim())?;
        let (mut own, mut sums) = result.view_mut().split_at(Axis(1), count);
        for (mut row, found) in own.rows_mut().into_iter().zip(factors.columns()) {
            let row = row.as_slice_mut().expect("it is held by rows");
            row.iter_mut().zip(found).zip(&self.weights).for_each(|((a, z), w)| *a = z * w.sqrt());
            for list in self.pieces.lists() {
                let (row, weights) = (&mut row[list.clone()], &self.weights[list]);
                let excess = row.iter().sum::<f64>() / weights.iter().sum::<f64>();
                add_scaled(row, -excess, weights);
            }
        }
        general_mat_mul(1.0, &own, &as_rows(vectors), 0.0, &mut sums);
        Ok(from_rows(result))
    }
}
