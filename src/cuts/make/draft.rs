//! A set and new rows as one cut, before it is known to have a point.

use super::interval::{Span, common, width};
use super::thresholds::{NOISE, RESOLVED};
use crate::cuts::merged::Merged;
use crate::cuts::program::solver::{Feasibility, feasibility};
use crate::kernel::columns::Columns;
use crate::kernel::product::Product;
use crate::kernel::tile::Panels;
use crate::kernel::vector::{Total, precise_dot, weighted_size};
use crate::options::Watch;
use crate::polytope::packed::form::{Cut, Packed};
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::intervals;
use crate::polytope::packed::steps::Step;
use crate::polytope::packed::table::Row;
use crate::route::Route;
use crate::solve::rows::Rows;
use crate::solve::tolerance::{ROUNDING, Slack};
use crate::{Error, Polytope, Result, input, memory};

pub(crate) struct Draft {
    /// The set without its constraints.
    pub program: Packed,
    /// The set's own constraints come first.
    pub cut: Cut,
    /// The rows after those.
    pub added: Vec<Added>,
    /// The record of the set that it becomes.
    pub(super) magnitudes: Vec<f64>,
    /// How far rounding may have tilted the set's faces, along each coordinate.
    pub(super) tilts: Vec<f64>,
}

/// A given row that cuts the set, in the terms that it was given in.
pub(crate) struct Added {
    /// Its place among the given ones.
    pub index: usize,
    /// One that doesn't bind is infinite.
    pub(super) limits: [f64; 2],
    /// The least and the most that it is on the set without its constraints.
    pub(super) extent: [f64; 2],
    is_attained: bool,
    /// What has been taken off the limits of its row in the table, in two parts.
    position: [f64; 2],
}

impl Added {
    /// Its span on the set, with what is known of that besides.
    pub(super) fn within(&self, known: Span) -> Span {
        let inner = if self.is_attained { self.extent } else { known.inner };
        Span { outer: common(known.outer, self.extent), inner }
    }
}

impl Draft {
    /// Leaves out the rows that the set would meet without its constraints. One that is constant on
    /// it but for rounding may miss by `relaxation`, and then `is_relaxed` is set. It is `None` if no row is left.
    pub fn of(
        set: &Polytope,
        rows: &Rows,
        relaxation: &[f64],
        is_relaxed: &mut bool,
        watch: &Watch,
    ) -> Result<Option<Self>> {
        Self::of_tilted(set, rows, &[], relaxation, is_relaxed, watch)
    }

    /// The same for rows that rounding may have tilted by so much along each coordinate.
    pub(super) fn of_tilted(
        set: &Polytope,
        rows: &Rows,
        of_rows: &[f64],
        relaxation: &[f64],
        is_relaxed: &mut bool,
        watch: &Watch,
    ) -> Result<Option<Self>> {
        if rows.len() == 0 {
            return Ok(None);
        }
        let Merged { vectors, mut cut } = Merged::of(&*set.packed()?, false)?;
        let base = cut.table.program(vectors);
        let indexed = Indexed::new(&base)?;
        // The position is taken off the limits, so that the values are rounded beside the widths.
        let moved = base.with_vectors(indexed.anchored(|| 0..set.dim())?);
        watch.tick()?;
        let values = Product::new(Panels::detect(), rows.normals.transposed()?.data(), rows.len())?
            .of(moved.blocks())?;
        watch.tick()?;
        input::no_overflow("a row on the set", &values)?;
        let values = Columns::from_data(rows.len(), values);
        let (lines, (least, most)) =
            (values.transposed()?, intervals::bounds(&base.with_vectors(values))?);
        let slack = Slack::for_cutting(set, 0.0)?;
        let (position, mut tilts) = (position(&indexed)?, tilts(&slack, &moved)?);
        tilts.iter_mut().zip(of_rows).for_each(|(own, given)| *own += given);

        let (mut added, mut entries) = (Vec::new(), Vec::new());
        for (i, (normal, given)) in rows.iter().enumerate() {
            let (middle, left) = precise_dot(normal, &position.0);
            let left = left + precise_dot(normal, &position.1).0;
            input::no_overflow("a row on the set", [&middle, &least[i], &most[i]])?;
            let [lower, upper] = given.map(|limit| (limit - middle) - left);
            let noise = weighted_size(normal, &tilts);
            let misses = [lower - least[i], most[i] - upper];
            let binds = misses.map(|miss| miss > 2.0 * noise);
            let is_constant = most[i] - least[i] <= slack.rounding_along(normal)
                || least[i].max(lower) >= most[i].min(upper) && lower < upper
                || !(least[i]..=most[i]).contains(&lower) && lower == upper;
            if binds.contains(&true)
                && is_constant
                && (most[i] - least[i]).max(misses[0]).max(misses[1]) <= relaxation[i]
            {
                *is_relaxed = true;
            } else if binds.contains(&true) {
                let kept = |end: usize, limit: f64| {
                    if binds[end] || lower == upper {
                        limit
                    } else {
                        f64::INFINITY.copysign(end as f64 - 0.5)
                    }
                };
                entries.push((0, &lines[i], [kept(0, lower), kept(1, upper)], noise));
                added.push(Added {
                    index: i,
                    limits: [kept(0, given[0]), kept(1, given[1])],
                    extent: [least[i], most[i]].map(|end| middle + (left + end)),
                    is_attained: !set.is_cut(),
                    position: [middle, left],
                });
            }
        }
        if added.is_empty() {
            return Ok(None);
        }
        watch.tick()?;
        cut.table.push_block(entries.into_iter())?;
        let magnitudes = slack.rounding.iter().map(|x| x / ROUNDING).collect();
        let mut draft = Self { cut, program: base, added, magnitudes, tilts };
        draft.join_strips();
        Ok(Some(draft))
    }

    /// An added row takes the place of an earlier one with the same values, and the limits of both. So a
    /// strip that comes as two cuts is one constraint.
    fn join_strips(&mut self) {
        for at in 0..self.added.len() {
            let (first, Self { cut, added, .. }) = (self.first_added(), &mut *self);
            let (old, new) = cut.table.rows.split_at_mut(first);
            let (new, Added { limits, position: [middle, left], .. }) =
                (&mut new[at], &mut added[at]);
            let is_twin = |&i: &usize| old[i].has_values_of(new);
            let Some(twin) = (cut.rebased..first).rev().find(is_twin) else { continue };
            let Row { limits: other, noise, .. } = old[twin];
            let both = common(new.limits, other);
            // Limits that only touch, or don't, are left for the linear program to tell apart.
            if width(both) <= RESOLVED * (noise + new.noise) {
                continue;
            }
            Route::OtherLimit.take();
            for end in (0..2).filter(|&end| both[end] != new.limits[end]) {
                limits[end] = (both[end] + *left) + *middle;
            }
            (new.limits, new.noise) = (both, new.noise.max(noise));
            cut.table.rows.remove(twin);
            cut.witness.checked -= usize::from(twin < cut.witness.checked);
        }
    }

    /// The place in the cut of the first added row.
    pub(super) fn first_added(&self) -> usize {
        self.cut.len() - self.added.len()
    }

    /// Whether a given row has been added.
    pub(super) fn has(&self, index: usize) -> bool {
        self.added.binary_search_by_key(&index, |row| row.index).is_ok()
    }

    /// Has its answers checked as those of a [sliver](crate::cuts::slivers).
    pub(super) fn mark_blurred(&mut self) {
        self.cut.blur = self.cut.blur.max(f64::EPSILON);
    }

    /// The set, which must have a point.
    pub(crate) fn into_set(self) -> Result<Polytope> {
        if self.cut.table.rows.is_empty() {
            return Polytope::from_packed(self.program.with_magnitudes(self.magnitudes.into()));
        }
        Polytope::of_cut(&self.program, self.cut, &self.magnitudes)
    }

    pub(super) fn to_set(&self) -> Result<Polytope> {
        let cut = self.cut.changed(self.cut.len(), |_, _| {});
        Polytope::of_cut(&self.program, cut, &self.magnitudes)
    }

    /// How far each of the cut's rows may give way, from that for each given one.
    pub fn relaxation(&self, of_given: &[f64]) -> Vec<f64> {
        let own = std::iter::repeat_n(0.0, self.first_added());
        own.chain(self.added.iter().map(|row| of_given[row.index])).collect()
    }

    /// Whether some point is inside each added inequality by its margin, and meets all other rows.
    ///
    /// The cut set then holds a copy of its operand, scaled by the least of margin over width.
    pub(super) fn has_room(&mut self, margins: &[f64], watch: &Watch) -> Result<bool> {
        let first = self.first_added();
        let inner = self.cut.changed(first, |i, row| {
            let margin = if row.is_equality() { 0.0 } else { margins[i - first] };
            row.limits = [row.limits[0] + margin, row.limits[1] - margin];
        });
        if inner.table.rows[first..].iter().any(|row| width(row.limits) < 0.0) {
            return Ok(false);
        }
        match feasibility(&inner, &[], watch) {
            Ok(Feasibility::Feasible(witness)) => self.cut.witness = witness,
            Ok(_) | Err(Error::Numerical(_)) => return Ok(false),
            Err(error) => return Err(error),
        }
        Ok(true)
    }

    /// Moves rows that conflict by no more than `relaxation` until they meet, and returns whether it did.
    /// It is `None` if they conflict by more.
    pub fn settle(
        &mut self,
        relaxation: &[f64],
        tolerance: f64,
        watch: &Watch,
    ) -> Result<Option<bool>> {
        let values = match feasibility(&self.cut, relaxation, watch)? {
            Feasibility::Infeasible => return Ok(None),
            Feasibility::Widened(values) => values,
            Feasibility::Feasible(witness) => {
                self.cut.witness = witness;
                return Ok(Some(false));
            }
        };
        let (extents, first, mut blur) =
            (self.cut.table.extents()?, self.first_added(), self.cut.blur);
        let moved = self.cut.changed(0, |i, row| {
            let (before @ [lower, upper], value) = (row.limits, values[i]);
            blur =
                blur.max(((lower - value).max(value - upper) / width(extents[i])).min(tolerance));
            row.limits =
                if lower == upper { [value; 2] } else { [lower.min(value), upper.max(value)] };
            for end in (0..2).filter(|&end| i >= first && before[end].is_finite()) {
                self.added[i - first].limits[end] += row.limits[end] - before[end];
            }
        });
        self.cut = Cut { blur, ..moved };
        Ok(Some(true))
    }
}

/// What [`Indexed::anchored`] takes off the set, and what rounding leaves over of that.
fn position(indexed: &Indexed) -> Result<(Vec<f64>, Vec<f64>)> {
    let (mut total, in_hull) = (Total::new(indexed.dim), indexed.under_hulls()?);
    let mut paths = memory::filled(0.0, in_hull.len(), "the work space")?;
    paths[indexed.root()] = 1.0;
    for (index, &step) in indexed.steps.iter().enumerate().rev().filter(|it| !in_hull[it.0]) {
        match step {
            Step::Sum(a, b) => [a, b].iter().for_each(|&at| paths[at as usize] += paths[index]),
            Step::Hull(..) => {}
            _ => total.add(paths[index], &indexed.vectors[index][..indexed.dim]),
        }
    }
    let position: Vec<f64> = total.entries().collect();
    total.add(-1.0, &position);
    Ok((position, total.entries().collect()))
}

/// How far rounding may have tilted the set's faces, along each coordinate. Points are rounded
/// beside their position, but generators only beside their length and what was mixed into them.
fn tilts(Slack { lower, upper, rounding, .. }: &Slack, moved: &Packed) -> Result<Vec<f64>> {
    let is_zonotope =
        moved.steps().iter().all(|step| !matches!(step, Step::Points(2..) | Step::Hull(..)));
    let own = intervals::magnitudes(moved)?;
    let noise = (0..moved.dim()).map(|i| {
        let position = if is_zonotope { lower[i].abs().max(upper[i].abs()) } else { 0.0 };
        NOISE * (rounding[i] - ROUNDING * position).max(ROUNDING * own[i])
    });
    Ok(noise.collect())
}
