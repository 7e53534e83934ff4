//! Solving with a matrix of any shape, whatever the units of its rows and columns.

use super::tolerance::ROUNDING;
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{add_scaled, divided, max_abs, normalize, power_of_two, scale};
use crate::kernel::wide::Wide;
use crate::options::Watch;
use crate::{Error, Result};

/// Each correction gains at least a digit on a matrix that has no null space within rounding.
const MOST_CORRECTIONS: usize = 24;

/// The columns of M that are independent by more than their rounding, factorised.
pub(crate) struct Solver {
    /// Powers of two that the rows and the columns are divided by, in this order.
    row_units: Vec<f64>,
    pub column_units: Vec<f64>,
    /// The columns of the matrix that this leaves.
    columns: Vec<Wide>,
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
        let column_units = balanced(&mut columns);
        let exact = columns.iter().map(|column| column.to_vec().into()).collect();
        let lengths: Vec<f64> = columns.iter_mut().map(normalize).collect();
        let mut factors = Qr::new(matrix.dim());
        let chosen =
            factors.push_farthest(&columns, |height| watch.tick().map(|()| height > ROUNDING))?;
        let chosen = chosen.into_iter().map(|j| (j, lengths[j])).collect();
        Ok(Self { row_units, column_units, columns: exact, chosen, factors })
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
            let mut rest = Wide::from(target.clone());
            self.columns.iter().zip(&x).for_each(|(column, x)| rest.add_scaled(-x, column));
            let correction = self.nearest(&rest.high);
            add_scaled(&mut x, 1.0, &correction);
            is_done = max_abs(&correction) <= 2.0 * f64::EPSILON * max_abs(&x);
        }
        Err(Error::Numerical("M is too near to a singular matrix to be inverted".into()))
    }

    /// [`Self::solve`] without its corrections and checks.
    pub fn estimate(&self, y: &[f64]) -> Vec<f64> {
        let target: Vec<f64> = divided(y.iter().copied(), &self.row_units).collect();
        divided(self.nearest(&target), &self.column_units).collect()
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
