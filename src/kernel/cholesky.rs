//! The Cholesky factor of a Gram matrix, in blocks, so that nearly all its work is matrix products.

use super::vector::{add_scaled, dot, scale};
use super::vectorized;
use crate::{Result, memory};
use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, Axis, s};

const BLOCK: usize = 48;
/// A unit line whose squared distance from those before it is below this depends on them, for all
/// that the rounding of their products can tell.
const LEAST_PIVOT: f64 = 1e-13;

/// L·Lᵀ = A·Aᵀ + D, without the lines of A that depend on the others.
pub(crate) struct Cholesky {
    /// Only what is below the diagonal counts.
    lower: Array2<f64>,
    /// Of the diagonal, or 0 for a line that is left out.
    inverses: Vec<f64>,
}

impl Cholesky {
    /// For the rows of `lines` and the diagonal `extra`, whose sum has a diagonal of at most about 1.
    pub fn of_gram(
        lines: ArrayView2<f64>,
        extra: &[f64],
        tick: impl Fn() -> Result<()>,
    ) -> Result<Self> {
        Self::above(LEAST_PIVOT, lines, extra, tick)
    }

    /// The same with one number for all of `extra`. A line is left out only if rounding undoes half of it.
    pub fn with_ridge(
        lines: ArrayView2<f64>,
        ridge: f64,
        tick: impl Fn() -> Result<()>,
    ) -> Result<Self> {
        Self::above(ridge / 2.0, lines, &vec![ridge; lines.nrows()], tick)
    }

    fn above(
        floor: f64,
        lines: ArrayView2<f64>,
        extra: &[f64],
        tick: impl Fn() -> Result<()>,
    ) -> Result<Self> {
        let count = lines.nrows();
        let mut lower = memory::zeros(count, count, "the work space")?.reversed_axes();
        let mut inverses = vec![0.0; count];
        for start in (0..count).step_by(BLOCK) {
            tick()?;
            let end = count.min(start + BLOCK);
            let (done, mut panel) = lower.slice_mut(s![start.., ..end]).split_at(Axis(1), start);
            let (below, own) = (lines.slice(s![start.., ..]), lines.slice(s![start..end, ..]));
            general_mat_mul(1.0, &below, &own.t(), 0.0, &mut panel);
            general_mat_mul(-1.0, &done, &done.slice(s![..end - start, ..]).t(), 1.0, &mut panel);
            let entries = lower.as_slice_mut().expect("it is held by rows");
            vectorized(
                #[inline(always)]
                || {
                    for i in start..count {
                        let (above, row) = entries.split_at_mut(i * count);
                        for j in start..end.min(i) {
                            let known = dot(&row[start..j], &above[j * count..][start..j]);
                            row[j] = (row[j] - known) * inverses[j];
                        }
                        if i < end {
                            let square = row[i] + extra[i] - dot(&row[start..i], &row[start..i]);
                            inverses[i] = if square > floor { 1.0 / square.sqrt() } else { 0.0 };
                        }
                    }
                },
            );
        }
        Ok(Self { lower, inverses })
    }

    fn blocks(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let count = self.inverses.len();
        (0..count).step_by(BLOCK).map(move |start| (start, count.min(start + BLOCK)))
    }

    /// x ← (L·Lᵀ)⁻¹·x
    pub fn solve_vector(&self, x: &mut [f64]) {
        let (entries, count) = (self.lower.as_slice().expect("it is held by rows"), x.len());
        vectorized(
            #[inline(always)]
            || {
                for i in 0..count {
                    x[i] = (x[i] - dot(&entries[i * count..][..i], &x[..i])) * self.inverses[i];
                }
                for i in (0..count).rev() {
                    x[i] *= self.inverses[i];
                    let solved = x[i];
                    add_scaled(&mut x[..i], -solved, &entries[i * count..][..i]);
                }
            },
        );
    }

    /// X ← L⁻¹·X, for a matrix that is held by rows.
    pub fn solve_lower(&self, x: &mut Array2<f64>) {
        let width = x.ncols();
        for (start, end) in self.blocks() {
            let (done, mut own) = x.slice_mut(s![..end, ..]).split_at(Axis(0), start);
            general_mat_mul(-1.0, &self.lower.slice(s![start..end, ..start]), &done, 1.0, &mut own);
            let entries = x.as_slice_mut().expect("it is held by rows");
            for i in start..end {
                let (above, row) = entries[..(i + 1) * width].split_at_mut(i * width);
                for j in start..i {
                    add_scaled(row, -self.lower[[i, j]], &above[j * width..][..width]);
                }
                scale(row, self.inverses[i]);
            }
        }
    }

    /// X ← (L·Lᵀ)⁻¹·X, for a matrix that is held by rows.
    pub fn solve(&self, x: &mut Array2<f64>) {
        self.solve_lower(x);
        let width = x.ncols();
        for (start, end) in self.blocks().rev() {
            let (mut own, done) = x.slice_mut(s![start.., ..]).split_at(Axis(0), end - start);
            let column = self.lower.slice(s![end.., start..end]);
            general_mat_mul(-1.0, &column.t(), &done, 1.0, &mut own);
            let entries = x.as_slice_mut().expect("it is held by rows");
            for i in (start..end).rev() {
                let (row, below) = entries[i * width..].split_at_mut(width);
                for j in i + 1..end {
                    add_scaled(row, -self.lower[[j, i]], &below[(j - i - 1) * width..][..width]);
                }
                scale(row, self.inverses[i]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::random::Random;

    #[test]
    fn a_solution_gives_its_right_side_back_even_if_lines_repeat() {
        let mut random = Random::new(0);
        for count in [0, 1, 5, BLOCK, 2 * BLOCK + 7] {
            let mut matrix = |rows: usize, cols: usize| {
                Array2::from_shape_vec((rows, cols), random.gaussian(rows * cols)).unwrap()
            };
            let mut lines = matrix(count, 2 * count) / (2.0 * count as f64).sqrt();
            let mut extra: Vec<f64> = (0..count).map(|i| (i % 3) as f64 / 8.0).collect();
            if count > 1 {
                let first = lines.row(0).to_owned();
                lines.row_mut(count - 1).assign(&first);
                extra[count - 1] = 0.0;
            }
            let gram = lines.dot(&lines.t()) + Array2::from_diag(&ndarray::arr1(&extra));
            let right = gram.dot(&matrix(count, 3));
            let mut x = right.clone();
            let (factor, mut first) = (
                Cholesky::of_gram(lines.view(), &extra, || Ok(())).unwrap(),
                right.column(0).to_vec(),
            );
            factor.solve(&mut x);
            factor.solve_vector(&mut first);
            x.column_mut(0).assign(&ndarray::arr1(&first));
            assert!((gram.dot(&x) - right).iter().all(|miss| miss.abs() < 1e-12));
        }
    }
}
