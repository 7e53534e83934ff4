//! Rows that have no exact solution, made into equalities that they all nearly meet.

use super::exact::{Corner, Solution, System};
use super::rows::{Rows, empty, unbounded};
use super::tolerance::ROUNDING;
use crate::Result;
use crate::kernel::integers::times_power_of_two;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{norm, normalize};
use crate::options::Watch;

/// A row with this share of the heaviest weight in a conflict is a cause of it. The lighter ones
/// may only make up for the rounding of the others.
const HEAVY: f64 = 0.125;
/// A unit normal this near to the span of the equalities is taken to be in it.
const IN_SPAN: f64 = 64.0 * ROUNDING;

/// A conflict that is far more than any slack of rows with this largest limit.
pub(crate) fn hopeless(largest_limit: f64, tolerance: f64) -> f64 {
    8.0 * (tolerance + ROUNDING) * largest_limit
}

/// A bounded system with one of its vertices.
pub(crate) struct Consistent {
    pub system: System,
    pub corner: Corner,
    /// Whether it differs from the given rows, which then have no solution.
    pub is_relaxed: bool,
}

/// The rows themselves if they have a solution. Otherwise the caller must check the result against them.
pub(crate) fn resolve(
    given: &Rows,
    is_bounded: bool,
    tolerance: f64,
    watch: &Watch,
) -> Result<Consistent> {
    let (mut rows, largest) = (given.clone(), given.largest_limit());
    let mut conflict = rows.limits.iter().map(|[lower, upper]| lower - upper).fold(0.0, f64::max);
    let mut is_relaxed = conflict > 0.0;
    loop {
        if conflict > hopeless(largest, tolerance) {
            return Err(empty());
        }
        for limits in rows.limits.iter_mut().filter(|_| is_relaxed) {
            // Where some pairs have come out crossed, those that are as narrow are equalities too.
            if limits[1] - limits[0] <= ROUNDING * limits[0].abs().min(limits[1].abs()) {
                *limits = [limits[0].midpoint(limits[1]); 2];
            }
        }
        let system = System::of(&rows, watch)?;
        match system.solve(is_bounded && !is_relaxed, watch)? {
            Solution::Vertex(corner) => return Ok(Consistent { system, corner, is_relaxed }),
            // Without bounds there is no slack but that for rounding.
            Solution::Unbounded if conflict > hopeless(largest, 0.0) => return Err(empty()),
            Solution::Unbounded => return Err(unbounded()),
            Solution::Infeasible { weights, gap } => {
                conflict =
                    conflict.max(gap / weights.iter().map(|(_, weight)| weight).sum::<f64>());
                rows = equalize(rows, &system, &weights, gap, tolerance)?.ok_or_else(empty)?;
                is_relaxed = true;
            }
        }
    }
}

/// Shares the gap among the causes of a conflict and makes them equalities, without the rows that
/// these decide. It is `None` if that changes nothing.
fn equalize(
    mut rows: Rows,
    system: &System,
    weights: &[(usize, f64)],
    gap: f64,
    tolerance: f64,
) -> Result<Option<Rows>> {
    // In the system's coordinates, in which no column is small.
    let least = system.shifts[..rows.dim()].iter().min().expect("there is a coordinate");
    let mut rests = rows.normals.mapped(rows.dim(), |normal| {
        normal
            .iter()
            .zip(&system.shifts)
            .map(|(&a, shift)| times_power_of_two(a, i64::from(least - shift)))
    })?;
    let lengths: Vec<f64> = rests.iter_mut().map(normalize).collect();
    let (mut span, mut kept) = (Qr::new(rows.dim()), vec![false; rows.len()]);
    for i in (0..rows.len()).filter(|&i| rows.limits[i][0] == rows.limits[i][1]) {
        kept[i] = span.push(&rests[i], IN_SPAN)?;
    }
    rests.iter_mut().for_each(|rest| _ = span.reject(rest));
    let size = |i: usize| norm(&rests[i]) * lengths[i];
    let causes = weights
        .iter()
        .map(|&(row, weight)| (system.sources[row], weight * size(system.sources[row].0)));
    let mut causes: Vec<_> =
        causes.filter(|&((i, _), _)| !kept[i] && norm(&rests[i]) > IN_SPAN).collect();
    causes.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (total, rank) = (causes.iter().map(|cause| cause.1).sum::<f64>(), span.rank());
    let mut floors = vec![IN_SPAN; rows.len()];
    for &((i, sign), _) in causes.iter().filter(|cause| cause.1 >= HEAVY * causes[0].1) {
        floors[i] += tolerance;
        let limit = rows.limits[i][usize::from(sign > 0.0)] + sign * gap * (size(i) / total);
        if limit.is_finite() && span.push(&rests[i], HEAVY * norm(&rests[i]))? {
            (rows.limits[i], kept[i]) = ([limit; 2], true);
        }
    }
    for (i, rest) in rests.iter_mut().enumerate() {
        span.reject(rest);
        kept[i] |= norm(rest) > floors[i];
    }
    let changed = span.rank() > rank || kept.contains(&false);
    changed.then(|| rows.select(|i| kept[i])).transpose()
}
