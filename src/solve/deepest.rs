//! The point that is farthest inside some rows, by one linear program.

use super::rows::Rows;
use super::tolerance::Slack;
use crate::kernel::vector::{normalize, power_of_two, precise_dot};
use crate::options::Watch;
use crate::simplex::{Limits, Outcome, Program, Simplex};
use crate::{Error, Result};

/// Each inequality as sign·normal·x ≤ limit.
pub(crate) fn sides(rows: &Rows) -> impl Iterator<Item = (&[f64], f64, f64)> {
    let sides = rows.iter().filter(|(_, [lower, upper])| lower != upper);
    sides
        .flat_map(|(normal, [lower, upper])| [(normal, -1.0, -lower), (normal, 1.0, upper)])
        .filter(|side| side.2.is_finite())
}

pub(crate) fn length(normal: &[f64]) -> f64 {
    normalize(&mut normal.to_vec())
}

/// The centre of the largest ball, whose radius is at most `most`.
///
/// Each variable runs over its own width from the middle of the box, and the radius up to `most`, so
/// neither the units nor the position matter.
pub(crate) fn deepest_point(
    rows: &Rows,
    slack: &Slack,
    most: f64,
    watch: &Watch,
) -> Result<Vec<f64>> {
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
    let mut relaxation: Vec<f64> = all.iter().map(|row| slack.along(row.0)).collect();
    let larger: Vec<f64> = (0..=dim).map(|i| f64::from(i == dim)).collect();
    let mut simplex = Simplex::new(program)?;
    if let Outcome::Infeasible = simplex.maximize_within(&larger, &mut relaxation, watch)? {
        return Err(Error::Numerical("the set's rows are too ill-conditioned for a ball".into()));
    }
    Ok((0..dim).map(|i| middle[i] + simplex.solution()[i] * units[i]).collect())
}
