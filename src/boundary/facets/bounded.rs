//! The proof that a list of normals bounds a set within its affine hull.

use crate::Result;
use crate::boundary::parts::Part;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{max_abs, precise_dot};
use crate::options::Watch;
use crate::simplex::{Limits, Outcome, Program, Simplex};

/// Beside the frame's edges the set is round, so rows that let it grow by this much are open.
const FARTHEST: f64 = 1e6;
/// This many normals for each dimension are tried first, as a few that are closed prove it for all.
const SAMPLE: usize = 64;

pub(super) fn are_closed(normals: &Columns, part: &Part, watch: &Watch) -> Result<bool> {
    if part.rank() == 0 {
        return Ok(true);
    }
    let (edges, stride) = (part.frame.corners.edges()?, normals.len() / (SAMPLE * part.rank()));
    if stride > 1
        && is_bounded(&normals.select((0..normals.len()).step_by(stride))?, &edges, watch)?
    {
        return Ok(true);
    }
    is_bounded(normals, &edges, watch)
}

/// Whether { u : normals·edges·u ≤ a small offset } stays away from the sides of the unit box.
fn is_bounded(normals: &Columns, edges: &Columns, watch: &Watch) -> Result<bool> {
    let rank = edges.len();
    let program = Program::new(&vec![[-1.0, 1.0]; rank], normals.len(), |i, row| {
        watch.tick_at(i)?;
        row.iter_mut()
            .zip(edges.iter())
            .for_each(|(x, edge)| *x = precise_dot(&normals[i], edge).0);
        Ok((Limits::at_most(max_abs(row) / FARTHEST), 0.0))
    })?;
    let mut simplex = Simplex::new(program)?;
    // Each coordinate from below and their sum from above.
    for axis in 0..=rank {
        let costs: Vec<f64> =
            (0..rank).map(|j| if axis == rank { 1.0 } else { -f64::from(j == axis) }).collect();
        let outcome = simplex.maximize(&costs, watch)?;
        if matches!(outcome, Outcome::Infeasible) || simplex.bound().above() >= 0.5 / rank as f64 {
            return Ok(false);
        }
    }
    Ok(true)
}
