//! Changes of rank one to a [`Grid`], which wait until several can be made in one pass.
//!
//! A single change reads and writes the whole grid for one multiply-add an entry. Several together
//! are a matrix product, which the processor does many times faster.

use super::grid::{Grid, padded};
use super::simd::arch;
use super::tile::Aligned;
use super::vector::{add_scaled, dot};
use super::vectorized;
use crate::{Result, memory};
use pulp::{Simd, WithSimd};

/// The changes that can wait. Each makes reading a row or a column slower.
const MOST: usize = 16;
/// The rows and the registers of a tile, whose sums leave room for the operands in sixteen registers.
const TILE: [usize; 2] = [4, 2];

/// The true matrix is the grid plus `factors` times `vectors`.
pub(crate) struct Updates {
    /// For each row of the grid. Those beyond `count` are 0.
    factors: Vec<[f64; MOST]>,
    vectors: Grid,
    count: usize,
    /// The vectors in the order in which the tiles read them.
    packed: Aligned,
}

impl Updates {
    pub fn new(grid: &Grid) -> Result<Self> {
        let mut packed = Aligned::default();
        packed.resize(MOST * padded(grid.columns()))?;
        Ok(Self {
            factors: memory::filled([0.0; MOST], grid.rows(), "the work space")?,
            vectors: Grid::zeros(MOST, grid.columns())?,
            count: 0,
            packed,
        })
    }

    pub fn is_full(&self) -> bool {
        self.count == MOST
    }

    pub fn clear(&mut self) {
        self.factors.fill([0.0; MOST]);
        self.count = 0;
    }

    /// Brings one row of the grid up to date.
    pub fn apply_to_row(&mut self, grid: &mut Grid, row: usize) {
        let factors = std::mem::take(&mut self.factors[row]);
        vectorized(
            #[inline(always)]
            || {
                for (p, &factor) in factors.iter().enumerate().filter(|(_, x)| **x != 0.0) {
                    add_scaled(grid.row_mut(row), factor, self.vectors.row(p));
                }
            },
        );
    }

    /// Adds what the changes make of a sum of columns, each with its multiple.
    pub fn add_columns(&self, terms: impl Iterator<Item = (usize, f64)> + Clone, sums: &mut [f64]) {
        let mut own = [0.0; MOST];
        for (p, own) in own.iter_mut().enumerate().take(self.count) {
            *own = terms.clone().map(|(j, multiple)| multiple * self.vectors.row(p)[j]).sum();
        }
        vectorized(
            #[inline(always)]
            || sums.iter_mut().zip(&self.factors).for_each(|(sum, row)| *sum += dot(row, &own)),
        );
    }

    /// [`Grid::eliminate`], as a change that waits. There must be room for it.
    pub fn eliminate(
        &mut self,
        grid: &mut Grid,
        column: usize,
        vector: &[f64],
        entries: &mut [f64],
    ) {
        for (i, entry) in entries.iter_mut().enumerate() {
            *entry = std::mem::take(&mut grid.row_mut(i)[column]);
        }
        self.add_columns([(column, 1.0)].into_iter(), entries);
        (0..self.count).for_each(|p| self.vectors.row_mut(p)[column] = 0.0);
        self.factors.iter_mut().zip(entries).for_each(|(row, entry)| row[self.count] = *entry);
        self.vectors.row_mut(self.count).copy_from_slice(vector);
        self.count += 1;
    }

    /// Makes all changes, and writes the square of each changed row's length.
    pub fn apply(&mut self, grid: &mut Grid, squares: &mut [f64]) {
        struct Job<'a>(&'a mut Updates, &'a mut Grid, &'a mut [f64]);
        impl WithSimd for Job<'_> {
            type Output = ();
            #[inline(always)]
            fn with_simd<S: Simd>(self, simd: S) {
                // Rows are padded to one register of the widest kind.
                match padded(self.1.columns()).is_multiple_of(TILE[1] * S::F64_LANES) {
                    true => self.0.apply_by::<S, { TILE[1] }>(simd, self.1, self.2),
                    false => self.0.apply_by::<S, 1>(simd, self.1, self.2),
                }
            }
        }
        if self.count > 0 {
            arch().dispatch(Job(self, grid, squares));
            self.clear();
        }
    }

    #[inline(always)]
    fn apply_by<S: Simd, const R: usize>(&mut self, simd: S, grid: &mut Grid, squares: &mut [f64]) {
        let Self { factors, vectors, count, packed } = self;
        let len = *count * padded(grid.columns());
        let panels: &mut [[S::f64s; R]] = bytemuck::cast_slice_mut(&mut packed.values_mut()[..len]);
        for p in 0..*count {
            let pieces: &[[S::f64s; R]] = bytemuck::cast_slice(vectors.row(p));
            panels[p..].iter_mut().step_by(*count).zip(pieces).for_each(|(x, piece)| *x = *piece);
        }
        let rows = grid.rows_mut().zip(&*factors).zip(squares);
        let mut changed = rows.filter(|((_, factors), _)| factors.iter().any(|&x| x != 0.0));
        loop {
            match std::array::from_fn::<_, { TILE[0] }, _>(|_| changed.next()) {
                [Some(a), Some(b), Some(c), Some(d)] => add(simd, [a, b, c, d], panels, *count),
                rest => {
                    for row in rest.into_iter().flatten() {
                        add(simd, [row], panels, *count);
                    }
                    return;
                }
            }
        }
    }
}

/// A row, its factors and the square of its length.
type Changed<'a> = ((&'a mut [f64], &'a [f64; MOST]), &'a mut f64);

#[inline(always)]
fn add<S: Simd, const R: usize, const ROWS: usize>(
    simd: S,
    mut rows: [Changed; ROWS],
    panels: &[[S::f64s; R]],
    count: usize,
) {
    let factors: [[f64; MOST]; ROWS] = std::array::from_fn(|i| *rows[i].0.1);
    let mut squares = [simd.splat_f64s(0.0); ROWS];
    let mut pieces =
        rows.each_mut().map(|row| bytemuck::cast_slice_mut::<_, [S::f64s; R]>(row.0.0));
    for (j, panel) in panels.chunks_exact(count).enumerate() {
        let mut sums: [[S::f64s; R]; ROWS] = std::array::from_fn(|i| pieces[i][j]);
        for (p, piece) in (0..MOST).zip(panel) {
            for i in 0..ROWS {
                let factor = simd.splat_f64s(factors[i][p]);
                for r in 0..R {
                    sums[i][r] = simd.mul_add_e_f64s(factor, piece[r], sums[i][r]);
                }
            }
        }
        for ((pieces, sums), square) in pieces.iter_mut().zip(sums).zip(&mut squares) {
            pieces[j] = sums;
            for x in sums {
                *square = simd.mul_add_e_f64s(x, x, *square);
            }
        }
    }
    for (row, square) in rows.into_iter().zip(squares) {
        *row.1 = simd.reduce_sum_f64s(square);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::random::Random;

    #[test]
    fn waiting_changes_give_the_matrix_of_the_definition() {
        let random = &mut Random::new(0);
        for (rows, columns) in [(1, 1), (4, 8), (7, 19), (30, 32)] {
            let mut exact: Vec<Vec<f64>> = (0..rows).map(|_| random.gaussian(columns)).collect();
            let mut grid = Grid::zeros(rows, columns).unwrap();
            grid.rows_mut().zip(&exact).for_each(|(row, x)| row[..columns].copy_from_slice(x));
            let (mut updates, mut squares) = (Updates::new(&grid).unwrap(), vec![0.0; rows]);
            let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-12 * (1.0 + b.abs());
            for step in 0..2 * MOST + 5 {
                let (row, column) = (5 * step % rows, 3 * step % columns);
                updates.apply_to_row(&mut grid, row);
                assert!(grid.row(row).iter().zip(&exact[row]).all(|(&a, &b)| is_near(a, b)));
                let mut vector: Vec<f64> =
                    random.gaussian(columns).iter().map(|x| x / 4.0).collect();
                vector.resize(padded(columns), 0.0);
                let mut entries = vec![0.0; rows];
                updates.eliminate(&mut grid, column, &vector, &mut entries);
                for (row, entry) in exact.iter_mut().zip(entries) {
                    let factor = std::mem::take(&mut row[column]);
                    assert!(is_near(entry, factor));
                    row.iter_mut().zip(&vector).for_each(|(x, v)| *x += factor * v);
                }
                if updates.is_full() {
                    updates.apply(&mut grid, &mut squares);
                }
            }
            updates.apply(&mut grid, &mut squares);
            for (i, row) in exact.iter().enumerate() {
                assert!(grid.row(i).iter().zip(row).all(|(&a, &b)| is_near(a, b)));
                assert!(is_near(squares[i], row.iter().map(|x| x * x).sum()));
            }
        }
    }
}
