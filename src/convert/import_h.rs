//! From halfspaces to a box, or to the chain of their vertices.

use crate::boundary::{Budget, row_vertices};
use crate::solve::exact::{Solution, System};
use crate::solve::given_box::{Given, box_of};
use crate::solve::rays;
use crate::solve::row_box::enclose;
use crate::solve::rows::{Builder, unbounded};
use crate::{Error, Options, Polytope, Result, memory};
use ndarray::{Array1, Array2, ArrayView1, ArrayView2};

impl Polytope {
    /// The set { x : a·x ≤ b }, as a box if every row is along an axis, and otherwise as a chain.
    ///
    /// The rows are exact data: if they have a solution, the result is that polytope within the
    /// tolerance, however thin or sharp. They may be redundant or zero, and may imply equalities.
    /// A b of +∞ is no bound.
    /// Rows that conflict are relaxed. It is an [`Error::Empty`] if that takes
    /// more than the tolerance, and else an [`Error::Unbounded`] if they hold a ray.
    pub fn from_halfspaces(
        a: ArrayView2<f64>,
        b: ArrayView1<f64>,
        options: &Options,
    ) -> Result<Self> {
        let none = (Array2::zeros((0, a.ncols())), Array1::zeros(0));
        let rows = Builder::of(a.ncols(), (a, b), (none.0.view(), none.1.view()))?;
        let (watch, tolerance) = (&options.start()?, options.tolerance());
        let Given { bounds, others, is_crossed } = Given::of(&rows, tolerance)?;
        if others.len() == 0 {
            return box_of(&bounds);
        }
        if let Some(fewer) = rays::on_fewer_coordinates(&rows, watch)?
            && !matches!(System::of(&fewer, watch)?.solve(true, watch)?, Solution::Conflict { .. })
        {
            return Err(unbounded());
        }
        let is_bounded = match enclose(
            &others,
            &bounds,
            bounds.as_flattened().iter().all(|end| end.is_finite()),
            tolerance,
            watch,
        ) {
            // Whether the crossed limits were only rounding is still to be seen.
            Err(Error::Unbounded(_)) if is_crossed => false,
            enclosure => enclosure?.is_some(),
        };
        row_vertices::chain(&rows, is_bounded, tolerance, Budget { watch, limit: memory::limit() })
    }
}
