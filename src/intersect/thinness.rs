//! Whether some rows leave only a thin part of a box, so that rounding them would move their set.

use crate::kernel::vector::{add_scaled, arg_max, arg_max_abs, dot, max_abs, scale, sum_abs};
use crate::options::Watch;
use crate::simplex::{Limits, Outcome, Program, Simplex};
use crate::solve::rows::Rows;
use crate::solve::tolerance::{ROUNDING, Slack};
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
        outcome => Ok(matches!(outcome?, Outcome::Infeasible)),
    }
}

/// How many times the rounding of some rows is magnified where only their differences limit the set.
///
/// Each row is scaled to its own range on the box, and Gaussian elimination with complete pivoting
/// then takes the narrowest direction first. A pivot that is small beside its row has cancelled.
pub(super) fn growth(rows: &Rows, around: &Slack, watch: &Watch) -> Result<f64> {
    /// A row that moves by less than this share of its range across the box limits nothing more.
    const IDLE: f64 = 1.0 / 16.0;
    let widths: Vec<f64> = around.widths().collect();
    let mut scaled =
        rows.normals.mapped(rows.dim(), |a| a.iter().zip(&widths).map(|(a, w)| a * w))?;
    for (row, &[lower, upper]) in scaled.iter_mut().zip(&rows.limits) {
        let range =
            if (upper - lower).is_finite() { upper - lower } else { (-lower).min(upper).abs() };
        scale(row, 1.0 / range.max(ROUNDING * max_abs(row)).max(f64::MIN_POSITIVE));
    }
    let (sizes, mut most) = (scaled.iter().map(max_abs).collect::<Vec<_>>(), 1.0f64);
    for _ in 0..rows.dim() {
        watch.tick()?;
        let (best, size) = arg_max(scaled.iter().map(max_abs));
        if size < IDLE {
            break;
        }
        let pivot = scaled[best].to_vec();
        let column = arg_max_abs(&pivot);
        scaled.iter_mut().for_each(|row| add_scaled(row, -row[column] / pivot[column], &pivot));
        most = most.max(sizes[best] / size);
    }
    Ok(most)
}
