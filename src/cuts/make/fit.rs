//! Adding rows to a set, in a form that is no larger than it has to be.

use super::draft::{Added, Draft};
use super::interval::{Span, common, width};
use super::rebase::{Rebased, Row, rebased};
use super::sketch::left_by_equalities;
use super::thresholds::{CLEARANCE, FIRST_SHARE, LATER_SHARE, RESOLVED};
use super::{missed, redundant, spans, tighten};
use crate::cuts::row_set::RowSet;
use crate::kernel::vector::{max_abs, weighted_size};
use crate::options::Watch;
use crate::polytope::packed::table;
use crate::route::Route;
use crate::solve::rows::Rows;
use crate::solve::tolerance::{COARSE, ROUNDING, Slack};
use crate::{Error, Polytope, Result};

/// With more constraints than this, a support value takes many times as long as finding a point. What
/// looks like a measurement is then kept without asking whether the set meets it already.
const LONG: usize = 64;

/// Some rows, of which no two limits are crossed, and how far each may give way.
pub(super) struct Fit<'a> {
    pub rows: Rows,
    pub relaxation: Vec<f64>,
    /// As in the [`Cutter`](super::restrict::Cutter).
    pub rounding: &'a [f64],
    pub tilts: &'a [f64],
    pub tolerance: f64,
    pub watch: &'a Watch<'a>,
    /// Whether a row has given way.
    pub moved: bool,
}

impl Fit<'_> {
    /// The points of a set that meet the rows.
    pub fn onto(&mut self, set: &Polytope) -> Result<Polytope> {
        let (watch, slack) = (self.watch, &Slack::for_cutting(set, 0.0)?);
        let Some((mut draft, spans)) = self.binding(set, slack)? else { return Ok(set.clone()) };
        let share = if set.is_cut() { LATER_SHARE } else { FIRST_SHARE };
        let mut ranges: Vec<[f64; 2]> = spans.iter().map(|span| span.outer).collect();
        let has_room = self.has_room(&mut draft, &spans, slack)?;
        // No form resolves a sliver at the edge of a set, so it is marked as blurred.
        let is_shallow = |row: &Added| {
            width(common(row.extent, row.limits)) < COARSE * width(row.extent)
                && (row.limits[0] <= row.extent[0] || row.extent[1] <= row.limits[1])
        };
        if draft.added.iter().any(is_shallow) {
            draft.mark_blurred();
        }
        let is_thin = match set.is_cut() {
            true => draft.added.iter().any(|row| row.limits[0] == row.limits[1]),
            false => left_by_equalities(&draft, watch)? < share,
        };
        if let Some(rows) = RowSet::of(set)? {
            let is_loose = !has_room || is_thin || is_narrow(&draft, &ranges, share);
            return self.onto_rows(set, is_loose.then_some(rows), draft, has_room);
        }

        // Rows that depend on each other but for rounding can stall the program, until it is rebased.
        let (is_touching, is_stalled) =
            match if has_room { Ok(false) } else { self.settle(&mut draft) } {
                Err(Error::Numerical(_)) => (false, true),
                moved => (moved?, false),
            };
        let added = self.rows.select(|i| draft.has(i))?;
        let rounding: Vec<f64> = added
            .normals
            .iter()
            .map(|normal| {
                RESOLVED * slack.rounding_along(normal).max(weighted_size(normal, self.rounding))
            })
            .collect();
        if !(has_room || is_touching || is_stalled)
            && (added.len() > 1 || spans[0].inner[0].is_infinite())
        {
            let found = spans::on_result(&draft, &added, watch)?;
            let is_resolved = |i: usize| width(found[i]) > rounding[i];
            if !(0..added.len()).all(|i| width(found[i]) > COARSE * width(ranges[i])) {
                draft.mark_blurred();
            }
            let alone = match (0..added.len()).all(is_resolved) {
                true => found.clone(),
                false => spans::on_rows_alone(&added, slack, watch)?,
            };
            for (i, range) in ranges.iter_mut().enumerate() {
                *range = common(*range, if is_resolved(i) { found[i] } else { alone[i] });
            }
        }
        let mut rows = Vec::new();
        for (i, (row, normal)) in draft.added.iter().zip(added.normals.iter()).enumerate() {
            let left = common(ranges[i], row.limits);
            // A row that only touches the set says nothing of its size.
            let is_sliver = width(common(spans[i].outer, row.limits)) <= rounding[i];
            let size = if is_sliver { width(spans[i].outer) + rounding[i] } else { width(left) };
            let ends = [left[0] - CLEARANCE * size, left[1] + CLEARANCE * size];
            ranges[i] = common([ends[0].next_down(), ends[1].next_up()], row.limits);
            let depths = [row.limits[1] - row.extent[0], row.extent[1] - row.limits[0]];
            let depths =
                depths.map(|x| if x > rounding[i] { x + rounding[i] } else { f64::INFINITY });
            rows.push(Row {
                normal,
                limits: row.limits,
                range: ranges[i],
                depths,
                relaxation: self.relaxation[row.index],
            });
        }
        // Sets that only touch keep the rounding of the first, which tells that they do.
        let is_loose =
            (is_thin || is_narrow(&draft, &ranges, share)) && (set.is_cut() || !is_touching);
        if !is_loose && !is_stalled {
            return draft.into_set();
        }
        let Rebased { draft: mut new, relaxation, size } = rebased(&draft, &rows, watch)?;
        // Rows that leave only their own rounding make no finer set than the one that they come from.
        let is_unresolved = |row: &Row| {
            let least = RESOLVED * weighted_size(row.normal, self.rounding);
            row.limits[0] < row.limits[1] && width(row.range) <= least
        };
        if rows.iter().any(is_unresolved) {
            let both = new.magnitudes.iter_mut().zip(self.rounding);
            both.for_each(|(own, rounding)| *own = own.max(rounding / ROUNDING));
        }
        let relaxation = if is_stalled { &relaxation[..] } else { &[] };
        let has_point = new.cut.table.rows.is_empty()
            || new.settle(relaxation, self.tolerance, watch)?.is_some();
        // The slack would not heed a record that is so far above all coordinates.
        let is_noise = size <= RESOLVED * ROUNDING * max_abs(&new.magnitudes);
        match (has_point, is_stalled) {
            (true, _) if is_stalled || !is_noise => new.into_set(),
            (_, true) => Err(missed()),
            // What is left is so little that only the set as it was tells it from rounding.
            _ => draft.into_set(),
        }
    }

    /// A set of rows stays one. If it is given as `loose`, its box is first shrunk to what is left.
    fn onto_rows(
        &mut self,
        set: &Polytope,
        loose: Option<RowSet>,
        mut draft: Draft,
        has_point: bool,
    ) -> Result<Polytope> {
        let tight =
            loose.map(|rows| tighten::around(set, &rows, (&self.rows, self.rounding), self.watch));
        if let Some(tight) = tight.transpose()?.flatten() {
            Route::NewBox.take();
            let Some(mut new) = self.draft(&tight)? else { return Ok(tight) };
            // Rows that only touch the set do so best on the sides that it had.
            if new.settle(&[], self.tolerance, self.watch)?.is_some() {
                if set.is_cut() {
                    redundant::drop_rows(&mut new, self.watch)?;
                }
                return new.into_set();
            }
        }
        if !has_point {
            draft.mark_blurred();
        }
        let is_touching = !has_point && self.settle(&mut draft)?;
        let is_due = redundant::is_due(set.constraint_count(), draft.cut.len());
        if set.is_cut() && !is_touching && is_due {
            redundant::drop_rows(&mut draft, self.watch)?;
        }
        draft.into_set()
    }

    fn draft(&mut self, set: &Polytope) -> Result<Option<Draft>> {
        Draft::of_tilted(set, &self.rows, self.tilts, &self.relaxation, &mut self.moved, self.watch)
    }

    /// Makes sure that a draft has a point, and returns whether its rows had to move for that.
    fn settle(&mut self, draft: &mut Draft) -> Result<bool> {
        let relaxation = draft.relaxation(&self.relaxation);
        let moved = draft.settle(&relaxation, self.tolerance, self.watch)?.ok_or_else(missed)?;
        self.moved |= moved;
        Ok(moved)
    }

    /// The draft of the rows that the set doesn't meet already, if any, and their spans on the set.
    fn binding(&mut self, set: &Polytope, slack: &Slack) -> Result<Option<(Draft, Vec<Span>)>> {
        let Some(mut draft) = self.draft(set)? else { return Ok(None) };
        let is_long = set.constraint_count() > LONG && RowSet::of(set)?.is_none();
        let (old, new) = draft.cut.table.rows.split_at(draft.first_added());
        let is_measurement = |(row, own): &(&Added, &table::Row)| {
            let is_strip = width(self.rows.limits[row.index]).min(width(row.limits)).is_finite();
            is_strip || own.range().end > table::end_of(old)
        };
        let asked = draft.added.iter().zip(new).filter(|row| !(is_long && is_measurement(row)));
        let asked: Vec<usize> = asked.map(|(row, _)| row.index).collect();
        let rows = self.rows.select(|i| asked.binary_search(&i).is_ok())?;
        let (mut spans, mut is_stale) = (vec![Span::UNKNOWN; self.rows.len()], false);
        for (i, span) in asked.into_iter().zip(spans::on_operand(set, &rows, self.watch)?) {
            if span.is_within(self.rows.limits[i], slack.rounding_along(&self.rows.normals[i])) {
                (self.rows.limits[i], is_stale) = (Span::UNKNOWN.outer, true);
            }
            spans[i] = span;
        }
        if is_stale {
            let Some(shorter) = self.draft(set)? else { return Ok(None) };
            draft = shorter;
        }
        let spans = draft.added.iter().map(|row| row.within(spans[row.index])).collect();
        Ok(Some((draft, spans)))
    }

    /// Whether the draft has a point, and its inequalities together leave about what each does alone.
    fn has_room(&self, draft: &mut Draft, spans: &[Span], slack: &Slack) -> Result<bool> {
        let mut margins = Vec::new();
        for (row, span) in draft.added.iter().zip(spans) {
            let rounding = RESOLVED * slack.rounding_along(&self.rows.normals[row.index]);
            // One row alone has a point if it passes between two of the set.
            let [lower, upper] = [span.inner[0] + rounding, span.inner[1] - rounding];
            if spans.len() == 1 && width(common([lower, upper], row.limits)) >= 0.0 {
                return Ok(true);
            }
            margins.push(rounding.max(FIRST_SHARE * width(common(span.outer, row.limits))));
        }
        Ok((spans.len() > 1 || spans[0].inner[0].is_infinite())
            && draft.has_room(&margins, self.watch)?)
    }
}

/// Whether an inequality leaves less than a share of what its row spans on Q.
fn is_narrow(draft: &Draft, ranges: &[[f64; 2]], share: f64) -> bool {
    let inequalities = draft.added.iter().zip(ranges).filter(|(row, _)| width(row.limits) > 0.0);
    inequalities
        .into_iter()
        .any(|(row, &range)| width(common(range, row.limits)) < share * width(row.extent))
}
