//! Whether some rows leave only a thin part of a box, so that rounding them would move their set.

use crate::kernel::vector::{dot, sum_abs};
use crate::options::Watch;
use crate::simplex::{Limits, Outcome, Program, Simplex};
use crate::solve::rows::Rows;
use crate::solve::tolerance::Slack;
use crate::{Error, Result};

/// Whether no point of a box is inside each inequality by a share of what that spans on the box.
pub(super) fn is_thin(rows: &Rows, around: &Slack, share: f64, watch: &Watch) -> Result<bool> {
    let ends = || around.lower.iter().zip(&around.upper);
    let middle: Vec<f64> = ends().map(|(a, b)| a.midpoint(*b)).collect();
    let radii: Vec<f64> = ends().map(|(a, b)| b.midpoint(-a)).collect();
    let (mut is_crossed, mut holds_middle) = (false, true);
    let program = Program::new(&vec![[-1.0, 1.0]; rows.dim()], rows.len(), |i, row| {
        let (normal, [lower, upper]) = (&rows.normals[i], rows.limits[i]);
        row.iter_mut().zip(normal).zip(&radii).for_each(|((x, a), radius)| *x = a * radius);
        let margin = if lower < upper { share * sum_abs(row) } else { 0.0 };
        let (value, noise) = (dot(normal, &middle), around.rounding_along(normal));
        is_crossed |= upper - lower < 2.0 * margin;
        holds_middle &= lower + margin <= value && value <= upper - margin;
        Ok((Limits { lower: lower - value + margin, upper: upper - value - margin, noise }, 0.0))
    })?;
    if is_crossed || holds_middle {
        return Ok(is_crossed);
    }
    match Simplex::new(program)?.maximize(&vec![0.0; rows.dim()], watch) {
        Err(Error::Numerical(_)) => Ok(true),
        outcome => Ok(matches!(outcome?, Outcome::Conflict)),
    }
}
