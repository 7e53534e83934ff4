//! The largest ball in a set: the deepest point of its rows, as they all move inward together.

use crate::boundary::Search;
use crate::cuts::make::difference::facet_rows;
use crate::cuts::row_set::given_rows;
use crate::kernel::vector::{normalize, precise_dot, weighted_size};
use crate::options::Watch;
use crate::solve::oracle::Oracle;
use crate::solve::rows::{Builder, Rows};
use crate::solve::tolerance::Slack;
use crate::{Error, Options, Polytope, Result, memory};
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
        self.deepest(&facet_rows(self, &search)?, &slack, watch)
    }

    /// The inequalities must be parallel to the equalities.
    fn deepest(&self, rows: &Rows, slack: &Slack, watch: &Watch) -> Result<Ball> {
        let sides = || {
            let sides = rows.iter().filter(|(_, [lower, upper])| lower != upper);
            sides
                .flat_map(|(normal, [lower, upper])| [(normal, -1.0, -lower), (normal, 1.0, upper)])
                .filter(|side| side.2.is_finite())
        };
        let length = |normal: &[f64]| normalize(&mut normal.to_vec());
        let widths: Vec<f64> = slack.widths().collect();
        let most = sides()
            .map(|(normal, ..)| weighted_size(normal, &widths) / length(normal))
            .reduce(f64::min);
        let mut center = vec![0.0; self.dim() + 1];
        if let Some(middle) = self.zonotope_center()? {
            center = middle;
        } else if let Some(most) = most {
            let mut lifted = Builder::new(center.len())?;
            for (normal, sign, limit) in sides() {
                let row: Vec<f64> =
                    normal.iter().map(|x| sign * x).chain([length(normal)]).collect();
                lifted.push(&row, [f64::NEG_INFINITY, limit])?;
            }
            for (normal, limits) in rows.iter().filter(|(_, [lower, upper])| lower == upper) {
                lifted.push(&[normal, &[0.0]].concat(), limits)?;
            }
            let ends = |ends: &[f64], sign: f64, last: f64| -> Vec<f64> {
                ends.iter()
                    .zip(&slack.units)
                    .map(|(end, unit)| end + sign * unit)
                    .chain([last])
                    .collect()
            };
            let base =
                Self::of_box(&ends(&slack.lower, -1.0, 0.0), &ends(&slack.upper, 1.0, most))?;
            let balls = base.restricted(
                &lifted.finish(),
                false,
                |_| Ok(slack.clone().padded(center.len())),
                watch,
            );
            let balls = balls.map_err(|error| match error {
                Error::Empty(_) => {
                    Error::Numerical("the set's rows are too ill-conditioned for a ball".into())
                }
                other => other,
            })?;
            let larger: Vec<f64> = (0..center.len()).map(|i| f64::from(i == self.dim())).collect();
            Oracle::new(&*balls.packed()?, watch)?.point(&larger, &mut center)?;
        } else {
            Oracle::new(&*self.packed()?, watch)?
                .point(&vec![0.0; self.dim()], &mut center[..self.dim()])?;
        }
        center.truncate(self.dim());
        // The radius is what the rows leave around the centre as it is rounded.
        let depth = |(normal, sign, limit): (&[f64], f64, f64)| {
            let (value, left) = precise_dot(normal, &center);
            ((limit - sign * value) - sign * left) / length(normal)
        };
        let radius = sides().map(depth).reduce(f64::min).unwrap_or(0.0).max(0.0);
        Ok(Ball { center: center.into(), radius })
    }
}
