//! From halfspaces to a box, or to the chain of their vertices.

use crate::boundary::{Budget, rows};
use crate::solve::enclose::{enclose, is_hopeless};
use crate::solve::rows::{Builder, Rows, empty, unbounded};
use crate::solve::tolerance::Slack;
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
        rows::chain(&rows, is_bounded, tolerance, Budget { watch, limit: memory::limit() })
    }
}

/// A system as bounds on the coordinates and other rows, in which no two limits are crossed.
pub(crate) struct Given {
    pub bounds: Vec<[f64; 2]>,
    pub others: Rows,
    /// Whether some were, as they were given.
    pub is_crossed: bool,
}

impl Given {
    /// Crossed limits meet in the middle, unless they plainly conflict.
    pub fn of(rows: &Rows, tolerance: f64) -> Result<Self> {
        let (mut bounds, mut others) = rows.split_off_box()?;
        let crossed = bounds.iter().map(|[lower, upper]| lower - upper).collect::<Vec<_>>();
        let is_crossed = bounds.iter().chain(&others.limits).any(|[lower, upper]| lower > upper);
        for limits in bounds.iter_mut().chain(&mut others.limits).filter(|[a, b]| a > b) {
            if is_hopeless(limits[0] - limits[1], rows.largest_limit(), tolerance) {
                return Err(empty());
            }
            *limits = [limits[0].midpoint(limits[1]); 2];
        }
        if others.len() == 0 && crossed.iter().any(|&conflict| conflict > 0.0) {
            let end = |end: usize| {
                bounds
                    .iter()
                    .map(|ends| if ends[end].is_finite() { ends[end] } else { 0.0 })
                    .collect()
            };
            let slack = Slack::of_box(end(0), end(1), &vec![0.0; rows.dim()], 0.0)?;
            if crossed.iter().zip(&slack.rounding).any(|(conflict, rounding)| conflict > rounding) {
                return Err(empty());
            }
        }
        Ok(Self { bounds, others, is_crossed })
    }
}

pub(crate) fn box_of(bounds: &[[f64; 2]]) -> Result<Polytope> {
    if bounds.as_flattened().iter().any(|end| end.is_infinite()) {
        return Err(unbounded());
    }
    let end = |end: usize| bounds.iter().map(|ends| ends[end]).collect::<Vec<_>>();
    Polytope::of_box(&end(0), &end(1))
}
