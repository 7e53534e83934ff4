//! Lengthening generators until their zonotope holds itself plus a small box.
//!
//! If G·P = I, then a point x of the box is G·(P·x), so generator j needs (|P|·box)ⱼ more of itself.
//! A flat or very thin zonotope can't cover the box that way in every coordinate.

use super::span::{SOLID, Span};
use crate::kernel::columns::Columns;
use crate::kernel::vector::{dot, scale, sum_abs};
use crate::options::Watch;
use crate::solve::tolerance::ROUNDING;
use crate::{Result, memory};

/// Covers the box with these half-widths, and the rounding of the generators' own sums.
///
/// Returns the half-widths of a box that is still to be added. They are 0 in as many coordinates as
/// the zonotope has solid dimensions.
pub(super) fn cover(generators: &mut Columns, missed: &[f64], watch: &Watch) -> Result<Vec<f64>> {
    if generators.is_empty() {
        return Ok(missed.to_vec());
    }
    let span = Span::of(generators, SOLID, watch)?;
    let rank = span.rank();
    // For each scaled row, the sum of its entries in G·P − I, or for a dependent one in G·P.
    let (mut gains, mut needs) =
        (vec![0.0; missed.len()], memory::filled(0.0, generators.len(), "the work space")?);
    let (mut spilled, mut most, mut margin) = (vec![0.0; missed.len()], 0.0f64, 0.0f64);
    for (k, &own) in span.chosen.iter().enumerate() {
        watch.tick()?;
        let mut axis = vec![0.0; rank];
        axis[k] = 1.0;
        let (column, share) = (span.factors.with_products(&axis), missed[own] / span.units[own]);
        for (i, row) in span.rows.iter().enumerate() {
            let entry = (dot(row, &column) - f64::from(i == own)).abs();
            gains[i] += entry;
            spilled[i] += entry * share;
        }
        needs.iter_mut().zip(&column).for_each(|(need, p)| *need += p.abs());
        (most, margin) = (most.max(share), margin.max(ROUNDING / 4.0 * sum_abs(&span.rows[own])));
    }
    // With ‖G·P − I‖ ≤ 1/2, some t of at most twice the box's size has G·P·t = x.
    let error: f64 = span.chosen.iter().map(|&i| gains[i]).sum();
    if error.is_nan() || error > 0.5 || !missed.iter().all(|x| x.is_finite()) {
        return Ok(missed.to_vec());
    }
    for (generator, need) in generators.iter_mut().zip(needs) {
        scale(generator, 1.0 + 2.0 * (most + margin) * need);
    }
    let mut left = vec![0.0; missed.len()];
    for i in span.dependent() {
        left[i] = missed[i] + span.units[i] * (spilled[i] + gains[i] * 2.0 * error * most);
    }
    Ok(left)
}
