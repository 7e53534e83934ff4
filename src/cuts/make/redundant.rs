//! Dropping the rows that the others imply, from a set of rows.

use super::draft::Draft;
use crate::cuts::merged::Merged;
use crate::cuts::program::solver::SectionSolver;
use crate::cuts::row_set::RowSet;
use crate::kernel::columns::Columns;
use crate::kernel::vector::negated;
use crate::options::Watch;
use crate::polytope::packed::form::{Cut, Packed};
use crate::simplex::{Outcome, Simplex};
use crate::{Error, Polytope, Result};
use std::borrow::Cow;

/// Each row takes a linear program, so they are only looked at when they have grown by this factor.
const GROWTH: f64 = 1.5;
/// Fewer than this cost a question less than the search for redundant ones does.
const FEW: usize = 8;
/// A row that is this share of its reach away from a vertex doesn't pass through it, even when rounded.
const APART: f64 = 1e-9;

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
    let merged = Merged::of(&packed, false)?;
    let rows = Packed::new(merged.steps.clone(), merged.rows(0, 0)?);
    let mut draft = Draft {
        cut: Cut::new(rows, merged.limits, merged.noise, 0.0),
        vectors: merged.vectors,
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
    let Cut { rows, noise, blur, .. } = &draft.cut;
    let kept: Vec<usize> =
        (0..limits.len()).filter(|&i| limits[i].iter().any(|end| end.is_finite())).collect();
    let mut values = Columns::zeros(kept.len().max(1), rows.vector_count(), "the constraints")?;
    let old = rows.blocks().flat_map(|block| block.chunks_exact(limits.len()));
    for (new, old) in values.iter_mut().zip(old) {
        new.iter_mut().zip(&kept).for_each(|(x, &i)| *x = old[i]);
    }
    let (limits, noise) = kept.iter().map(|&i| (limits[i], noise[i])).unzip();
    draft.cut = Cut::new(rows.with_vectors(values), limits, noise, *blur);
    draft.added.clear();
    Ok(())
}

/// The limits, with those infinite that no point would pass without them. The oldest go first.
///
/// The rows that meet in a vertex and no others are all needed, so most take no program of their own.
fn needed_limits(cut: &Cut, watch: &Watch) -> Result<Vec<[f64; 2]>> {
    let (program, mut limits) = (SectionSolver::program_of(cut)?, cut.limits.clone());
    let (mut simplex, mut give) = (Simplex::new(Cow::Borrowed(program))?, program.give());
    let (mut row, mut is_needed) = (vec![0.0; program.columns()], vec![[false; 2]; limits.len()]);
    for i in cut.ranges() {
        let own = program.copy_row(i, &mut row);
        for (end, costs, limit) in [(0, negated(&row), -own.lower), (1, row.clone(), own.upper)] {
            if limits[i][end].is_infinite() || is_needed[i][end] {
                continue;
            }
            let mut most = |simplex: &mut Simplex| -> Result<f64> {
                let outcome = simplex.maximize_within(&costs, &mut give, watch)?;
                let is_solved = matches!(outcome, Outcome::Optimal);
                Ok(if is_solved { simplex.bound().value } else { f64::INFINITY })
            };
            if most(&mut simplex)?.is_finite() {
                simplex.sides_alone(APART).for_each(|(row, end)| is_needed[row][end] = true);
            }
            if is_needed[i][end] {
                continue;
            }
            let before = simplex.limits(i);
            simplex.release(i, end);
            if most(&mut simplex)? <= limit + own.noise {
                limits[i][end] = [f64::NEG_INFINITY, f64::INFINITY][end];
            } else {
                simplex.restore(i, before);
            }
        }
    }
    Ok(limits)
}
