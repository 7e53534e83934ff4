//! Dropping the rows that the others imply, from a set of rows.

use super::draft::Draft;
use crate::cuts::merged::Merged;
use crate::cuts::row_set::RowSet;
use crate::kernel::vector::negated;
use crate::options::Watch;
use crate::polytope::packed::form::Cut;
use crate::polytope::packed::model::Model;
use crate::route::Route;
use crate::simplex::{Outcome, Simplex};
use crate::solve::rows::Rows;
use crate::{Error, Polytope, Result};

/// Each row takes a linear program, so they are only looked at when they have grown by this factor.
const GROWTH: f64 = 1.5;
/// Fewer than this cost a question less than the search for redundant ones does.
const FEW: usize = 8;

/// Whether a cut takes the number of rows past a power of [`GROWTH`].
pub(crate) fn is_due(before: usize, after: usize) -> bool {
    let level = |count: usize| (count.max(FEW) as f64).log(GROWTH).floor();
    level(after) > level(before)
}

/// A set of rows without the redundant ones, if that is due after one with so many. Rows that only
/// touch a set are all kept.
pub(crate) fn thinned(set: Polytope, before: usize, watch: &Watch) -> Result<Polytope> {
    let packed = set.packed()?;
    if !is_due(before, set.constraint_count()) || packed.blur() > 0.0 || RowSet::of(&set)?.is_none()
    {
        return Ok(set);
    }
    let Merged { vectors, cut } = Merged::of(&packed, false)?;
    let mut draft = Draft {
        program: cut.table.program(vectors),
        cut,
        added: Vec::new(),
        magnitudes: set.magnitudes(&packed)?.to_vec(),
        tilts: Vec::new(),
    };
    drop_rows(&mut draft, watch)?;
    draft.into_set()
}

/// The draft has a point, and its program is a sum of zonotopes.
pub(super) fn drop_rows(draft: &mut Draft, watch: &Watch) -> Result<()> {
    let limits = match needed_limits(&draft.cut, watch) {
        Err(Error::Numerical(_)) => return Ok(()),
        limits => limits?,
    };
    Route::DropRows.take();
    let mut table = draft.cut.table.with_rows(Vec::new());
    let rows =
        draft.cut.table.rows.iter().zip(&limits).filter(|(_, limits)| **limits != Rows::OPEN);
    table.push_block(
        rows.map(|(row, &limits)| (row.range().start, row.values(), limits, row.noise)),
    )?;
    draft.cut = Cut::new(table, draft.cut.blur);
    draft.added.clear();
    Ok(())
}

/// The limits, with those infinite that no point would pass without them. The oldest go first.
fn needed_limits(cut: &Cut, watch: &Watch) -> Result<Vec<[f64; 2]>> {
    let (program, rows) = (&Model::of(cut)?.program, cut.table.rows.iter());
    let mut limits: Vec<[f64; 2]> = rows.map(|row| row.limits).collect();
    let (mut simplex, mut relaxation) = (Simplex::new(program.clone())?, program.relaxation());
    let mut row = vec![0.0; program.columns()];
    for i in cut.ranges() {
        let own = program.copy_row(i, &mut row);
        for (end, costs, limit) in [(0, negated(&row), -own.lower), (1, row.clone(), own.upper)] {
            if limits[i][end].is_infinite() {
                continue;
            }
            let before = simplex.limits(i);
            simplex.release(i, end);
            let outcome = simplex.maximize_within(&costs, &mut relaxation, watch)?;
            if matches!(outcome, Outcome::Optimal) && simplex.bound().value <= limit + own.noise {
                limits[i][end] = [f64::NEG_INFINITY, f64::INFINITY][end];
            } else {
                simplex.restore(i, before);
            }
        }
    }
    Ok(limits)
}
