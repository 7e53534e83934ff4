//! The directions that rows leave open, if each entry may be off by a rounding error.
//!
//! Rows that were meant to be parallel, or to have a null space, close a set 1e16 times their own
//! size in exact arithmetic. That set is an accident of their last bits.

use super::inverse::Solver;
use super::rows::{Builder, Rows, unbounded};
use super::tolerance::ROUNDING;
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{add_scaled, arg_max, max_abs, normalize, power_of_two, precise_dot};
use crate::options::Watch;
use crate::simplex::{Limits, Outcome, Program, Simplex};
use crate::{Error, Result};
use std::borrow::Cow;

/// Normals within this of a hyperplane suggest a line, which is then checked entry by entry.
const DEPENDENT: f64 = 1e-10;

/// Fewer rows than dimensions leave a line, so they are unbounded unless they are empty. Where that
/// is not plain, this gives them on some of their coordinates, on which they take all their values.
pub(crate) fn on_fewer_coordinates(rows: &Rows, watch: &Watch) -> Result<Option<Rows>> {
    if rows.len() >= rows.dim() {
        return Ok(None);
    } else if holds_origin(rows) {
        return Err(unbounded());
    }
    let kept: Vec<usize> = Solver::of(&rows.normals.transposed()?, watch)?.independent().collect();
    if kept.len() == rows.len() && rows.limits.iter().all(|[lower, upper]| lower <= upper) {
        return Err(unbounded());
    }
    let mut fewer = Builder::new(kept.len())?;
    for (normal, limits) in rows.iter() {
        let entries: Vec<f64> = kept.iter().map(|&j| normal[j]).collect();
        if max_abs(&entries) == 0.0 {
            return Ok(None);
        }
        fewer.push(&entries, limits)?;
    }
    Ok(Some(fewer.finish()))
}

fn holds_origin(rows: &Rows) -> bool {
    rows.limits.iter().all(|[lower, upper]| (*lower..=*upper).contains(&0.0))
}

/// If the rows have a ray, other rows that have a point exactly if these do, or else the
/// [`Error::Unbounded`] if they plainly have one.
///
/// Far along a ray, the rows that it leaves behind all hold, and it changes none of the others. So
/// the first are dropped, and one coordinate is fixed at 0.
pub(crate) fn without_rays(rows: &Rows, watch: &Watch) -> Result<Option<Rows>> {
    let mut rest = on_fewer_coordinates(rows, watch)?;
    let dim = rest.as_ref().unwrap_or(rows).dim();
    while let Some((ray, axis)) = ray(rest.as_ref().unwrap_or(rows), watch)? {
        let (old, mut new) = (rest.as_ref().unwrap_or(rows), Builder::new(dim)?);
        let is_plain = holds_origin(old);
        for (normal, limits) in old.iter().filter(|row| !is_plain && rate(row.0, &ray) == 0.0) {
            new.push(normal, limits)?;
        }
        for j in (0..dim).filter(|&j| is_plain || j == axis) {
            new.push(&(0..dim).map(|i| f64::from(i == j)).collect::<Vec<_>>(), [0.0; 2])?;
        }
        rest = Some(new.finish());
    }
    Ok(rest)
}

/// How fast a row grows along a direction, or 0 if that is rounding.
fn rate(normal: &[f64], direction: &[f64]) -> f64 {
    let terms = normal.iter().zip(direction).map(|(a, v)| (a * v).abs());
    let rate = precise_dot(normal, direction).0;
    if rate.abs() <= ROUNDING * terms.sum::<f64>() { 0.0 } else { rate }
}

/// A direction that no row stops, and the coordinate that it moves most.
fn ray(rows: &Rows, watch: &Watch) -> Result<Option<(Vec<f64>, usize)>> {
    let (bounds, others) = rows.split_off_box()?;
    let open: Vec<usize> =
        (0..rows.dim()).filter(|&j| bounds[j].iter().any(|end| end.is_infinite())).collect();
    if open.is_empty() {
        return Ok(None);
    }
    let units = units(&others);
    let mut normals =
        rows.normals.mapped(open.len(), |normal| open.iter().map(|&j| normal[j] * units[j]))?;
    normals.iter_mut().for_each(|normal| _ = normalize(normal));
    let checked = |found: Vec<f64>| {
        let (most, mut ray) = (arg_max(found.iter().map(|x| x.abs())), vec![0.0; rows.dim()]);
        // An entry that should be 0 may have come out as a rounding error.
        let is_ray = [0.0, ROUNDING].into_iter().any(|least| {
            for (&j, x) in open.iter().zip(&found) {
                ray[j] = if x.abs() > least * most.1 { x * units[j] } else { 0.0 };
            }
            rows.iter().all(|(normal, limits)| {
                let rate = rate(normal, &ray);
                rate == 0.0 || limits[usize::from(rate > 0.0)].is_infinite() && rate.is_finite()
            })
        });
        (is_ray && max_abs(&ray).is_normal()).then(|| (ray, open[most.0]))
    };
    let mut span = Qr::new(open.len());
    span.push_farthest(&normals, |height| watch.tick().map(|()| height > DEPENDENT))?;
    if span.rank() < open.len()
        && let Some(line) = span.complement()?.iter().find_map(|line| checked(line.to_vec()))
    {
        return Ok(Some(line));
    }
    match steepest(&normals, &rows.limits, watch) {
        Err(Error::Numerical(_)) => Ok(None),
        found => Ok(checked(found?)),
    }
}

/// For each coordinate, a power of two that makes its largest entry in a row about 1.
fn units(rows: &Rows) -> Vec<f64> {
    let most = |j: usize| rows.normals.iter().fold(0.0, |most, a| a[j].abs().max(most));
    (0..rows.dim()).map(most).map(|x| if x > 0.0 { 1.0 / power_of_two(x) } else { 1.0 }).collect()
}

/// The direction in the unit box that leaves the rows fastest, among those that no row stops.
fn steepest(normals: &Columns, limits: &[[f64; 2]], watch: &Watch) -> Result<Vec<f64>> {
    let mut costs = vec![0.0; normals.dim()];
    let program = Program::new(&vec![[-1.0, 1.0]; normals.dim()], normals.len(), |i, row| {
        row.copy_from_slice(&normals[i]);
        let [lower, upper] = limits[i].map(|end| if end.is_finite() { 0.0 } else { end });
        add_scaled(&mut costs, f64::from(upper > 0.0) - f64::from(lower < 0.0), row);
        Ok((Limits { lower, upper, noise: 0.0 }, 0.0))
    })?;
    let mut simplex = Simplex::new(Cow::Owned(program))?;
    let is_found = matches!(simplex.maximize(&costs, watch)?, Outcome::Optimal);
    Ok(simplex.solution().iter().map(|x| f64::from(is_found) * x).collect())
}
