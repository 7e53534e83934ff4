//! The largest ball in a set: the deepest point of its rows, as they all move inward together.

use crate::boundary::Search;
use crate::cuts::make::difference::facet_rows;
use crate::cuts::row_set::given_rows;
use crate::kernel::vector::{normalize, power_of_two, precise_dot, weighted_size};
use crate::options::Watch;
use crate::solve::oracle::Oracle;
use crate::solve::rows::Rows;
use crate::solve::simplex::{Limits, Outcome, Program, Simplex};
use crate::solve::tolerance::Slack;
use crate::{Error, Options, Polytope, Result, memory};
use ndarray::Array1;
use std::borrow::Cow;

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

/// Each inequality as sign·normal·x ≤ limit.
fn sides(rows: &Rows) -> impl Iterator<Item = (&[f64], f64, f64)> {
    let sides = rows.iter().filter(|(_, [lower, upper])| lower != upper);
    sides
        .flat_map(|(normal, [lower, upper])| [(normal, -1.0, -lower), (normal, 1.0, upper)])
        .filter(|side| side.2.is_finite())
}

fn length(normal: &[f64]) -> f64 {
    normalize(&mut normal.to_vec())
}

/// The centre of the largest ball, whose radius is at most `most`.
///
/// Each variable runs over its own width from the middle of the box, and the radius up to `most`, so
/// neither the units nor the position matter.
fn deepest_point(rows: &Rows, slack: &Slack, most: f64, watch: &Watch) -> Result<Vec<f64>> {
    let dim = rows.dim();
    let middle: Vec<f64> = (0..dim).map(|i| slack.lower[i].midpoint(slack.upper[i])).collect();
    let radii = slack.widths().zip(&slack.units).map(|(width, unit)| width / 2.0 + unit);
    let units: Vec<f64> = radii.chain([most]).map(|radius| 2.0 * power_of_two(radius)).collect();
    let equalities = rows.iter().filter(|(_, [lower, upper])| lower == upper);
    let all: Vec<_> = sides(rows)
        .map(|(normal, sign, limit)| (normal, sign, length(normal), [f64::NEG_INFINITY, limit]))
        .chain(equalities.map(|(normal, limits)| (normal, 1.0, 0.0, limits)))
        .collect();
    let mut bounds = vec![[-1.0, 1.0]; dim];
    bounds.push([0.0, 1.0]);
    let program = Program::new(&bounds, all.len(), |i, row| {
        let (normal, sign, length, limits) = all[i];
        let entries = normal.iter().map(|a| sign * a).chain([length]).zip(&units);
        row.iter_mut().zip(entries).for_each(|(x, (a, unit))| *x = a * unit);
        let (value, left) = precise_dot(normal, &middle);
        let [lower, upper] = limits.map(|limit| (limit - sign * value) - sign * left);
        Ok((Limits { lower, upper, noise: 0.0 }, 0.0))
    })?;
    let mut give: Vec<f64> = all.iter().map(|row| slack.along(row.0)).collect();
    let larger: Vec<f64> = (0..=dim).map(|i| f64::from(i == dim)).collect();
    let mut simplex = Simplex::new(Cow::Owned(program))?;
    if let Outcome::Conflict = simplex.maximize_within(&larger, &mut give, watch)? {
        return Err(Error::Numerical("the set's rows are too ill-conditioned for a ball".into()));
    }
    Ok((0..dim).map(|i| middle[i] + simplex.solution()[i] * units[i]).collect())
}
