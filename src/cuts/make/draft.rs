//! A set and new rows as one cut, before it is known to have a point.

use super::interval::{Span, common};
use super::thresholds::{NOISE, RESOLVED};
use crate::cuts::merged::Merged;
use crate::cuts::program::solver::SectionSolver;
use crate::cuts::program::witness;
use crate::kernel::columns::Columns;
use crate::kernel::product::Product;
use crate::kernel::tile::Panels;
use crate::kernel::vector::{Total, max_abs, minus, precise_dot, weighted_size};
use crate::options::Watch;
use crate::polytope::graph::magnitudes::sizes;
use crate::polytope::packed::form::{Cut, Packed};
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::intervals;
use crate::polytope::packed::steps::{Operation, Step};
use crate::simplex::Effort;
use crate::solve::rows::Rows;
use crate::solve::tolerance::{ROUNDING, Slack};
use crate::{Polytope, Result, input};

/// From this many constraints on, a cut looks for a point near the one that the last cut found.
const CARRIED: usize = 12;

pub(crate) struct Draft {
    /// The vectors of the cut's program.
    pub vectors: Columns,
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
    /// it but for rounding may miss by `give`, and then `gave` is set. It is `None` if no row is left.
    pub fn of(
        set: &Polytope,
        rows: &Rows,
        give: &[f64],
        gave: &mut bool,
        watch: &Watch,
    ) -> Result<Option<Self>> {
        Self::of_tilted(set, rows, &[], give, gave, watch)
    }

    /// The same for rows that rounding may have tilted by so much along each coordinate.
    pub(super) fn of_tilted(
        set: &Polytope,
        rows: &Rows,
        of_rows: &[f64],
        give: &[f64],
        gave: &mut bool,
        watch: &Watch,
    ) -> Result<Option<Self>> {
        if rows.len() == 0 {
            return Ok(None);
        }
        let packed = set.packed()?;
        let mut merged = Merged::of(&packed, false)?;
        let base =
            Packed::new(merged.steps.clone(), Columns::copied(set.dim(), merged.vectors.data())?);
        let indexed = Indexed::new(&base)?;
        // The position is taken off the limits, so that the values are rounded beside the widths.
        let moved = base.with_vectors(indexed.anchored(|| 0..set.dim())?);
        watch.tick()?;
        let values = Product::new(Panels::detect(), rows.normals.transposed()?.data(), rows.len())?
            .of(moved.blocks())?;
        watch.tick()?;
        input::no_overflow("a row on the set", &values)?;
        let values = base.with_vectors(Columns::from_data(rows.len(), values));
        let (least, most) = intervals::bounds(&values)?;
        let slack = Slack::for_cutting(set, 0.0)?;
        let (position, mut tilts) = (position(&indexed)?, tilts(&slack, &moved)?);
        tilts.iter_mut().zip(of_rows).for_each(|(own, given)| *own += given);

        let (count, mut added) = (merged.limits.len(), Vec::new());
        let (mut limits, mut noises) = (merged.limits.clone(), std::mem::take(&mut merged.noise));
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
                && (most[i] - least[i]).max(misses[0]).max(misses[1]) <= give[i]
            {
                *gave = true;
            } else if binds.contains(&true) {
                let kept = |end: usize, limit: f64| {
                    if binds[end] || lower == upper {
                        limit
                    } else {
                        f64::INFINITY.copysign(end as f64 - 0.5)
                    }
                };
                limits.push([kept(0, lower), kept(1, upper)]);
                noises.push(noise);
                added.push(Added {
                    index: i,
                    limits: [kept(0, given[0]), kept(1, given[1])],
                    extent: [least[i], most[i]].map(|end| middle + (left + end)),
                    is_attained: !set.is_cut(),
                });
            }
        }
        if added.is_empty() {
            return Ok(None);
        }
        watch.tick()?;
        let mut all = merged.rows(0, added.len())?;
        for (all, new) in
            all.iter_mut().zip(values.blocks().flat_map(|block| block.chunks_exact(rows.len())))
        {
            all[count..].iter_mut().zip(&added).for_each(|(x, row)| *x = new[row.index]);
        }
        let cut = Cut::new(base.with_vectors(all), limits, noises, packed.blur())
            .with_witness(merged.witness());
        Ok(Some(Self {
            cut,
            vectors: merged.vectors,
            added,
            magnitudes: slack.rounding.iter().map(|x| x / ROUNDING).collect(),
            tilts,
        }))
    }

    /// The place in the cut of the first added row.
    pub(super) fn first_added(&self) -> usize {
        self.cut.limits.len() - self.added.len()
    }

    /// Whether a given row has been added.
    pub(super) fn has(&self, index: usize) -> bool {
        self.added.binary_search_by_key(&index, |row| row.index).is_ok()
    }

    /// Whether all its coordinates are far below its record, which the slack would then not heed.
    pub(super) fn is_noise(&self) -> Result<bool> {
        let own = sizes(&self.cut.rows.with_vectors(self.vectors.clone()))?;
        Ok(max_abs(&own) <= RESOLVED * ROUNDING * max_abs(&self.magnitudes))
    }

    /// Has its answers checked for [doubt](crate::cuts::doubt).
    pub(super) fn mark_blurred(&mut self) {
        self.cut.blur = self.cut.blur.max(f64::EPSILON);
    }

    /// The set, which must have a point.
    pub(crate) fn into_set(self) -> Result<Polytope> {
        if self.cut.limits.is_empty() {
            let program = self.cut.rows.with_vectors(self.vectors);
            return Polytope::from_packed(program.with_magnitudes(self.magnitudes.into()));
        }
        Polytope::of_cut(self.vectors, self.cut, &self.magnitudes)
    }

    pub(super) fn to_set(&self) -> Result<Polytope> {
        let Cut { rows, limits, noise, blur, .. } = &self.cut;
        let cut = Cut::new(rows.clone(), limits.clone(), noise.clone(), *blur);
        Polytope::of_cut(self.vectors.clone(), cut, &self.magnitudes)
    }

    /// How far each of the cut's rows may give way, from that for each given one.
    pub fn give(&self, of_given: &[f64]) -> Vec<f64> {
        let own = std::iter::repeat_n(0.0, self.first_added());
        own.chain(self.added.iter().map(|row| of_given[row.index])).collect()
    }

    /// Whether it has a point well inside, and inside the added rows by their margins, by a search
    /// that starts from its operand's. That suits a set that has gained vectors with its rows.
    pub fn has_witness(&mut self, margins: &[f64], effort: Effort, watch: &Watch) -> Result<bool> {
        let Cut { rows, limits, blur, .. } = &self.cut;
        let suits = self.first_added() >= CARRIED && rows.vector_count() > limits.len();
        let margins = || [&vec![0.0; limits.len() - self.added.len()], margins].concat();
        let margins = (suits && *blur == 0.0).then(margins);
        margins.map_or(Ok(false), |all| witness::find(&mut self.cut, &all, effort, watch))
    }

    /// Moves rows that conflict by no more than `give` until they meet, and returns whether it did.
    /// It is `None` if they conflict by more.
    pub fn settle(&mut self, give: &[f64], tolerance: f64, watch: &Watch) -> Result<Option<bool>> {
        if self.has_witness(&[], Effort::Whole, watch)? {
            return Ok(Some(false));
        }
        let mut solver = SectionSolver::new(&self.cut)?;
        if !solver.has_point(give, watch)? {
            return Ok(None);
        }
        if !solver.is_widened() {
            return Ok(Some(false));
        }
        let values = solver.row_values();
        let (least, most) = intervals::bounds(&self.cut.rows)?;
        let (first, before) = (self.first_added(), self.cut.limits.clone());
        for (([lower, upper], value), width) in
            self.cut.limits.iter_mut().zip(values).zip(minus(&most, &least))
        {
            let moved = (*lower - value).max(value - *upper) / width;
            self.cut.blur = self.cut.blur.max(moved.min(tolerance));
            (*lower, *upper) =
                if lower == upper { (value, value) } else { (lower.min(value), upper.max(value)) };
        }
        for (row, i) in self.added.iter_mut().zip(first..) {
            for end in (0..2).filter(|&end| before[i][end].is_finite()) {
                row.limits[end] += self.cut.limits[i][end] - before[i][end];
            }
        }
        self.cut.prepared.take();
        self.cut.relaxed.take();
        Ok(Some(true))
    }
}

/// What [`Indexed::anchored`] takes off the set, and what rounding leaves over of that.
fn position(indexed: &Indexed) -> Result<(Vec<f64>, Vec<f64>)> {
    let (mut total, in_hull) = (Total::new(indexed.dim), indexed.under_hulls()?);
    for (step, weight) in indexed.terms(indexed.root(), Operation::Sum) {
        if !in_hull[step] && indexed.steps[step].vectors() > 0 {
            total.add(weight, &indexed.vectors[step][..indexed.dim]);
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
