//! Solving with a matrix of any shape, whatever the units of its rows and columns.

use super::tolerance::ROUNDING;
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{
    add_scaled, divided, max_abs, normalize, power_of_two, precise_dot, scale,
};
use crate::options::Watch;
use crate::{Error, Result};

/// Each correction gains at least a digit on a matrix that has no null space within rounding.
const MOST_CORRECTIONS: usize = 24;

/// The columns of M that are independent by more than their rounding, factorised.
pub(crate) struct Solver {
    /// Powers of two that the rows and the columns are divided by, in this order.
    row_units: Vec<f64>,
    pub column_units: Vec<f64>,
    /// The rows of the matrix that this leaves.
    lines: Columns,
    /// In the order of their pivots, with their lengths.
    chosen: Vec<(usize, f64)>,
    factors: Qr,
}

impl Solver {
    pub fn of(matrix: &Columns, watch: &Watch) -> Result<Self> {
        let balanced = |vectors: &mut Columns| -> Vec<f64> {
            let unit = |vector: &mut [f64]| {
                let unit = if max_abs(vector) > 0.0 { power_of_two(max_abs(vector)) } else { 1.0 };
                vector.iter_mut().for_each(|x| *x /= unit);
                unit
            };
            vectors.iter_mut().map(unit).collect()
        };
        let mut lines = matrix.transposed()?;
        let row_units = balanced(&mut lines);
        let mut columns = lines.transposed()?;
        let (column_units, lines) = (balanced(&mut columns), columns.transposed()?);
        let lengths: Vec<f64> = columns.iter_mut().map(normalize).collect();
        let mut factors = Qr::new(matrix.dim());
        let chosen =
            factors.push_farthest(&columns, |height| watch.tick().map(|()| height > ROUNDING))?;
        let chosen = chosen.into_iter().map(|j| (j, lengths[j])).collect();
        Ok(Self { row_units, column_units, lines, chosen, factors })
    }

    pub fn independent(&self) -> impl ExactSizeIterator<Item = usize> {
        self.chosen.iter().map(|column| column.0)
    }

    pub fn is_regular(&self) -> bool {
        self.chosen.len() == self.row_units.len() && self.chosen.len() == self.column_units.len()
    }

    /// About the factor by which solving magnifies a relative error.
    pub fn condition(&self) -> f64 {
        1.0 / self.factors.heights().fold(1.0, f64::min)
    }

    /// The x that makes M·x nearest to y. If M is regular, it is corrected until only its own
    /// rounding is left.
    pub fn solve(&self, y: &[f64]) -> Result<Vec<f64>> {
        let mut target: Vec<f64> = divided(y.iter().copied(), &self.row_units).collect();
        crate::input::no_overflow("the result", &target)?;
        let unit = power_of_two(max_abs(&target));
        scale(&mut target, 1.0 / unit);
        let mut x = self.nearest(&target);
        let mut is_done = !self.is_regular();
        for _ in 0..MOST_CORRECTIONS {
            if is_done {
                let x: Vec<f64> = divided(x.iter().map(|x| x * unit), &self.column_units).collect();
                return crate::input::no_overflow("the result", &x).map(|()| x);
            }
            let rest = self.lines.iter().zip(&target).map(|(line, y)| {
                let (value, left) = precise_dot(line, &x);
                (y - value) - left
            });
            let correction = self.nearest(&rest.collect::<Vec<_>>());
            add_scaled(&mut x, 1.0, &correction);
            is_done = max_abs(&correction) <= 2.0 * f64::EPSILON * max_abs(&x);
        }
        Err(Error::Numerical("M is too near to a singular matrix to be inverted".into()))
    }

    fn nearest(&self, target: &[f64]) -> Vec<f64> {
        let mut x = vec![0.0; self.column_units.len()];
        for (&(j, length), entry) in self.chosen.iter().zip(self.factors.least_squares(target)) {
            x[j] = entry / length;
        }
        x
    }

    /// A regular T for which M·T has about orthogonal columns, if those of M are independent.
    pub fn whitening(&self) -> Result<Columns> {
        self.factors
            .basis()
            .mapped(self.column_units.len(), |axis| divided(self.nearest(axis), &self.column_units))
    }

    /// An N with N·M = I, for a matrix with independent columns.
    pub fn left_inverse(&self, watch: &Watch) -> Result<Columns> {
        let (rows, mut inverse) = (self.row_units.len(), Columns::new(self.column_units.len()));
        for j in 0..rows {
            watch.tick()?;
            inverse
                .push(&self.solve(&(0..rows).map(|i| f64::from(i == j)).collect::<Vec<_>>())?)?;
        }
        Ok(inverse)
    }
}
