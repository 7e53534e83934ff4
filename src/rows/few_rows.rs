//! Systems of fewer rows than dimensions, whose linear program would take d² numbers.

use crate::Result;
use crate::kernel::vector::max_abs;
use crate::options::Watch;
use crate::solve::inverse::Solver;
use crate::solve::rows::{Builder, Rows, unbounded};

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
