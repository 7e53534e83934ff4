//! The largest ball in a set: the deepest point of its rows, as they all move inward together.

use crate::boundary::{Search, facets};
use crate::cuts::oracle::Oracle;
use crate::cuts::row_set::given_rows;
use crate::intersect::difference::facet_rows;
use crate::kernel::vector::{precise_dot, weighted_size};
use crate::options::Watch;
use crate::solve::corners::Corners;
use crate::solve::deepest::{deepest_point, length, sides};
use crate::solve::rows::Rows;
use crate::solve::tolerance::Slack;
use crate::{Options, Polytope, Result, memory};
use ndarray::Array1;

/// A Euclidean ball within a set's affine hull.
#[derive(Clone, Debug, PartialEq)]
pub struct Ball {
    /// Its centre.
    pub center: Array1<f64>,
    /// Its radius, which is 0 only for a single point.
    pub radius: f64,
}

impl Polytope {
    /// The largest ball in the set, within its affine hull (the Chebyshev ball).
    ///
    /// A set that is given by rows takes one linear program, and any other its facets first. Where
    /// several balls are largest, a zonotope gives the one at its centre, and another set any.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if the list is above the memory limit. `Numerical` if rounding hides the
    /// boundary.
    pub fn inscribed_ball(&self, options: &Options) -> Result<Ball> {
        self.ball_within(memory::limit(), options.tolerance(), &options.start()?)
    }

    /// [`Self::inscribed_ball`], if the facets take at most `limit` bytes.
    pub(super) fn ball_within(&self, limit: usize, tolerance: f64, watch: &Watch) -> Result<Ball> {
        let slack = Slack::before_cuts(self, tolerance)?;
        if let Some(rows) =
            given_rows(self)?.filter(|rows| rows.limits.iter().all(|[lower, upper]| lower < upper))
        {
            let ball = self.deepest(&rows, &slack, watch)?;
            // A smaller one may be all that rounding leaves of a flat set.
            if slack.units.iter().all(|&unit| ball.radius > unit) {
                return Ok(ball);
            }
        }
        let search = Search { limit, ..Search::new(self, tolerance, watch)? };
        self.deepest(&facet_rows(&facets::list(self, &search)?, watch)?, &slack, watch)
    }

    /// The inequalities must be parallel to the equalities.
    fn deepest(&self, rows: &Rows, slack: &Slack, watch: &Watch) -> Result<Ball> {
        let sides = || sides(rows);
        let widths: Vec<f64> = slack.widths().collect();
        let most = sides()
            .map(|(normal, ..)| weighted_size(normal, &widths) / length(normal))
            .reduce(f64::min);
        let mut center = vec![0.0; self.dim()];
        if let Some(middle) = self.zonotope_center()? {
            center = middle;
        } else if let Some(most) = most {
            center = deepest_point(rows, slack, most, watch)?;
        } else {
            Oracle::new(&*self.packed()?, watch)?.point(&vec![0.0; self.dim()], &mut center)?;
        }
        // The radius is what the rows leave around the centre as it is rounded.
        let depth = |(normal, sign, limit): (&[f64], f64, f64)| {
            let (value, left) = precise_dot(normal, &center);
            ((limit - sign * value) - sign * left) / length(normal)
        };
        let radius = sides().map(depth).reduce(f64::min).unwrap_or(0.0).max(0.0);
        Ok(Ball { center: center.into(), radius })
    }
}
