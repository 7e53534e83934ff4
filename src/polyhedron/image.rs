//! A polyhedron, or its image under a matrix, as a polytope.

use super::inequalities::{Polyhedron, RowList};
use crate::intersect::unless_empty;
use crate::kernel::columns::Columns;
use crate::solve::rows::{empty, unbounded};
use crate::{Error, Options, Polytope, Result, input};
use ndarray::ArrayView2;

impl Polyhedron {
    /// The set, or its image under a matrix, as a polytope. It is `None` if the set is empty.
    ///
    /// # Errors
    ///
    /// [`Error::Unbounded`] unless the image is bounded. The set itself need not be.
    pub fn to_polytope(
        &self,
        matrix: Option<ArrayView2<f64>>,
        options: &Options,
    ) -> Result<Option<Polytope>> {
        unless_empty(self.nonempty_image(matrix, options))
    }

    /// [`Self::to_polytope`], with the cause of an empty result.
    ///
    /// Along a ray that the matrix takes to 0, the rows that it leaves behind come to hold, and the
    /// others don't change. So the image stays if the first are dropped and a coordinate is fixed.
    pub(crate) fn nonempty_image(
        &self,
        matrix: Option<ArrayView2<f64>>,
        options: &Options,
    ) -> Result<Polytope> {
        let (dim, watch, mut rest) = (self.dim(), &options.start()?, self.clone());
        let lines = matrix.map(|matrix| {
            input::size("M", "columns", matrix.ncols(), dim)?;
            input::matrix("M", matrix, input::dimension(matrix.nrows())?)?;
            Columns::copied(dim, &input::matrix("M", matrix.t(), dim)?)
        });
        let lines = lines.transpose()?;
        loop {
            let mut program = rest.program(watch)?;
            if !program.is_feasible()? {
                return Err(empty());
            } else if !program.has_ray()? {
                break;
            }
            if lines
                .as_ref()
                .ok_or_else(unbounded)?
                .iter()
                .any(|line| program.trend_along_ray(line).is_ne())
            {
                return Err(Error::Unbounded("the image of the rows under M is unbounded".into()));
            }
            let level =
                rest.inequalities.iter().filter(|row| program.trend_along_ray(row.0).is_ge());
            let (mut equalities, mut axis) = ((*rest.equalities).clone(), vec![0.0; dim]);
            axis[program.axis_of_ray()] = 1.0;
            equalities.push(&axis, 0.0)?;
            rest = Self::of_lists(RowList::of(dim, level)?, equalities);
        }
        let make = |options: &Options| {
            Polytope::nonempty_constraints(rest.inequalities(), rest.equalities(), options)
        };
        let set = options.within(watch, make)?;
        matrix.map_or(Ok(set.clone()), |matrix| set.linear_map(matrix))
    }
}
