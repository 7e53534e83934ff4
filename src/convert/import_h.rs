//! From halfspaces to a box, or to the chain of their vertices.

use crate::boundary::{Budget, row_vertices};
use crate::options::Watch;
use crate::polytope::packed::given::{Given, SHARP};
use crate::rows::bounding_box::BoundingBox;
use crate::rows::few_rows::on_fewer_coordinates;
use crate::solve::exact::{Solution, System};
use crate::solve::rows::{Builder, Rows, unbounded};
use crate::{Error, Options, Polytope, Result, memory};
use ndarray::{Array1, Array2, ArrayView1, ArrayView2};

/// Up to this dimension, exact arithmetic has the last word on a ray that doubles have found.
const MOST_EXACT: usize = 16;

impl Polytope {
    /// The set { x : a·x ≤ b }, as a box if every row is along an axis, and otherwise as a chain.
    ///
    /// The rows are exact data: if they have a solution, the result is that polytope within the
    /// tolerance, however thin or sharp. They may be redundant or zero, and may imply equalities.
    /// A b of +∞ is no bound.
    /// Rows that conflict are relaxed. It is an [`Error::Empty`] if that takes
    /// more than the tolerance, and else an [`Error::Unbounded`] if they hold a ray.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for NaN, or an infinite entry of a. `Empty`
    /// and `Unbounded` as above.
    pub fn from_halfspaces(
        a: ArrayView2<f64>,
        b: ArrayView1<f64>,
        options: &Options,
    ) -> Result<Self> {
        let none = (Array2::zeros((0, a.ncols())), Array1::zeros(0));
        let rows = Builder::of(a.ncols(), (a, b), (none.0.view(), none.1.view()))?;
        let (watch, tolerance) = (&options.start()?, options.tolerance());
        let (sides, others) = rows.split_off_box()?;
        if others.len() == 0 {
            return match Self::of_consistent(&rows, tolerance, watch)? {
                Some(set) => set.as_given((a.view(), b.view()), (none.0.view(), none.1.view())),
                None => Self::of_crossed_sides(sides),
            };
        }
        if let Some(fewer) = on_fewer_coordinates(&rows, watch)?
            && !matches!(
                System::of(&fewer, watch)?.solve(true, watch)?,
                Solution::Infeasible { .. }
            )
        {
            return Err(unbounded());
        }
        let (budget, condition) =
            (Budget { watch, limit: memory::limit() }, condition(&rows, tolerance, watch)?);
        if condition > SHARP {
            return row_vertices::chain(&rows, condition.is_finite(), tolerance, budget);
        }
        let (chain, is_exact) = row_vertices::of_blunt_rows(&rows, tolerance, budget)?;
        if !is_exact {
            return Ok(chain);
        }
        let held = chain.holding(Given { condition, ..Given::of_box(sides) })?;
        held.as_given((a.view(), b.view()), (none.0.view(), none.1.view()))
    }
}

/// The [condition](Given::condition) of the rows, which is infinite unless doubles show them bounded.
fn condition(rows: &Rows, tolerance: f64, watch: &Watch) -> Result<f64> {
    let found = match BoundingBox::within(rows, &vec![Rows::OPEN; rows.dim()], watch) {
        Err(Error::Empty(_)) => BoundingBox::relaxed(rows, tolerance, watch).map(|_| f64::INFINITY),
        found => found.map(|found| found.condition()),
    };
    match found {
        Err(Error::Unbounded(_)) if rows.dim() <= MOST_EXACT => Ok(f64::INFINITY),
        Err(Error::Numerical(_) | Error::Value(_)) => Ok(f64::INFINITY),
        found => found,
    }
}
