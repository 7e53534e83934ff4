//! Whether a polyhedron has points, and how far they reach.

use super::inequalities::Polyhedron;
use crate::rows::active_set::Outcome;
use crate::{Options, Result, input};
use ndarray::{Array1, ArrayView2};

impl Polyhedron {
    /// Whether the rows conflict by more than their rounding, as a combination of them then proves.
    ///
    /// # Errors
    ///
    /// [`Numerical`](crate::Error) where nearly parallel rows leave it to their rounding.
    pub fn is_empty(&self, options: &Options) -> Result<bool> {
        Ok(!self.program(&options.start()?)?.is_feasible()?)
    }

    /// Whether it holds no ray. Rows that close a direction only by their rounding leave it open.
    /// An empty set is bounded.
    ///
    /// # Errors
    ///
    /// [`Numerical`](crate::Error) where nearly parallel rows leave it to their rounding.
    pub fn is_bounded(&self, options: &Options) -> Result<bool> {
        let watch = &options.start()?;
        let mut program = self.program(watch)?;
        Ok(!(program.is_feasible()? && program.has_ray()?))
    }

    /// The largest c·x for each column c of `directions`: +∞ if there is none, and −∞ if the set is empty.
    ///
    /// # Errors
    ///
    /// [`Numerical`](crate::Error::Numerical) where the rows that stop it are so nearly parallel that
    /// their rounding moves it by a millionth.
    pub fn support(&self, directions: ArrayView2<f64>, options: &Options) -> Result<Array1<f64>> {
        let directions = input::matrix("directions", directions, self.dim())?;
        let watch = &options.start()?;
        let mut program = self.program(watch)?;
        let value = |direction: &[f64]| match program.maximize(direction)? {
            Outcome::Infeasible => Ok(f64::NEG_INFINITY),
            Outcome::Unbounded => Ok(f64::INFINITY),
            Outcome::Optimal { .. } => program.precise_optimum(direction),
        };
        directions.chunks_exact(self.dim()).map(value).collect()
    }
}
