//! Rebasing: the same section of a set Q that is about as large as the section.
//!
//! { x : (x, 0) ∈ Q } doesn't change under x ← x + L·s, nor if the constraints s are mixed. So the
//! equalities are made orthogonal, and x orthogonal to all of them, as in a Kalman filter. A row that
//! is far narrower than Q joins them, with its range as one more generator. Otherwise Q would grow
//! with an unstable map while the set stays small, and the set would be a difference of huge numbers.
//!
//! The vectors stay orthogonal to the rows of earlier rebases under maps and sums, and so a new row is
//! too. Those rows are left alone: what rounding adds to that product dies out with the filter's own error.
//!
//! The sums have twice the working precision, so only the result is rounded, beside its own size.

use super::centered::Centered;
use super::draft::Draft;
use super::interval::width;
use super::lines::{Line, Pivots};
use super::missed;
use super::thresholds::{CLEAR, NOISE};
use crate::kernel::columns::Columns;
use crate::kernel::vector::{arg_max, max_abs, power_of_two, weighted_size};
use crate::kernel::wide::Wide;
use crate::options::Watch;
use crate::polytope::graph::magnitudes::{renewed, sizes};
use crate::polytope::packed::form::{Cut, Witness};
use crate::polytope::packed::steps::{Step, narrow};
use crate::polytope::packed::table::{Table, end_of, split_after};
use crate::route::Route;
use crate::solve::tolerance::ROUNDING;
use crate::{Error, Result, input, memory};

const WHAT: &str = "the rebased set";
/// A range becomes a generator if Q is this many times as wide along its row.
const NARROW: f64 = 4.0;
/// From this many times on, the rows of earlier cuts are too coarse for what is left.
const MUCH_NARROWER: f64 = 1024.0;
/// A generator is shortened if a row leaves less than this share of it.
const SHORT: f64 = 1.0 / 16.0;
/// The rounding of sums in twice the working precision.
const EXACT: f64 = ROUNDING * ROUNDING;
/// Twice the working precision leaves a range of this share of Q eight good digits.
const NARROWEST: f64 = 1e-24;
/// A pivot's noise may cost a coordinate this share of its extent, which is half of its digits.
const SPREAD: f64 = 1.0 / (1 << 26) as f64;

/// A row that is to be added.
pub(super) struct Row<'a> {
    pub normal: &'a [f64],
    pub limits: [f64; 2],
    /// Finite limits that give the same set. They are equal for an equality.
    pub range: [f64; 2],
    /// How far it can be from the least and from the most that it is on Q, if that is known.
    pub depths: [f64; 2],
    /// How far it may give way.
    pub relaxation: f64,
}

/// A constraint on its way.
struct Constraint<'a> {
    line: Line,
    limits: [f64; 2],
    origin: Origin<'a>,
}

#[derive(Clone, Copy)]
enum Origin<'a> {
    /// With its noise.
    Old(f64),
    New(&'a Row<'a>, f64),
}

/// The entries of each line are those of the centred program, the position, the segments of the
/// ranges that become generators, and the error columns of the coordinates and then of the pivots.
struct Work<'a> {
    program: Centered<'a>,
    coordinates: Vec<Line>,
    pivots: Pivots,
    /// Of the pivots, in their order.
    origins: Vec<Origin<'a>>,
    others: Vec<Constraint<'a>>,
    segments: usize,
    /// The unit of each error column.
    error_columns: Vec<f64>,
    /// How far rounding may have tilted the set's faces along each coordinate.
    tilts: &'a [f64],
    /// So many of the first rows and vectors stay as they are.
    kept_rows: usize,
    kept_vectors: usize,
    watch: &'a Watch<'a>,
}

impl Origin<'_> {
    fn relaxation(self) -> f64 {
        match self {
            Self::Old(_) => 0.0,
            Self::New(row, _) => row.relaxation,
        }
    }
}

pub(super) struct Rebased {
    pub draft: Draft,
    /// How far each of its constraints may give way.
    pub relaxation: Vec<f64>,
    /// The largest size of its coordinates.
    pub size: f64,
}

/// The set cut by the rows that `draft` has added.
pub(super) fn rebased(draft: &Draft, rows: &[Row], watch: &Watch) -> Result<Rebased> {
    let mut work = Work::of(draft, rows, watch)?;
    let position = work.position();
    let whole = |line: &Line| (work.pivots.extent(line), line.entries.high[position].abs());
    let before: Vec<(f64, f64)> = work.coordinates.iter().map(whole).collect();
    let shortened = work.shorten_generators();
    work.take_equalities()?;
    let narrowest = work.take_narrow_ranges()?;
    // An error in a vector counts only as much as the points of the section use that vector.
    let (weights, own) = (work.pivots.weights_in_section(position), sizes(&draft.program)?);
    if narrowest > MUCH_NARROWER {
        work.renew_old_ranges(&weights)?;
    }
    let mut errors = Errors::default();
    for (i, (line, (whole, offset))) in work.coordinates.iter_mut().zip(before).enumerate() {
        let used = weighted_size(&line.entries.high[..position], &weights);
        errors.tilts.push(draft.tilts[i] * if used < whole { used / whole } else { 1.0 });
        let fresh = line.unit * (used + shortened[i] + offset);
        errors.fresh.push(fresh);
        let share = if fresh < own[i] { fresh / own[i] } else { 1.0 };
        errors.inherited.push(share * draft.magnitudes[i]);

        work.pivots.reduce(line, 0, watch)?;
        // A coordinate that the equalities fix is left with the rounding of the sums alone.
        let least = EXACT * (whole + offset);
        if work.pivots.extent(line) <= least {
            let kept = line.entries.high[position];
            line.entries.high[..work.pivots.weights.len()].fill(0.0);
            line.entries.high[position] = if kept.abs() <= least { 0.0 } else { kept };
        }
    }
    let origins = work.origins.iter().chain(work.others.iter().map(|other| &other.origin));
    let relaxation = std::iter::repeat_n(0.0, work.kept_rows)
        .chain(origins.map(|origin| origin.relaxation()))
        .collect();
    work.finish(errors, &draft.cut, relaxation)
}

/// How many of the rows that have been rebased can stay as they are.
fn kept_rows(draft: &Draft, rows: &[Row]) -> usize {
    let Cut { table, rebased, .. } = &draft.cut;
    let (old, new) = (&table.rows[..*rebased], &table.rows[draft.first_added()..]);
    let (end, mut kept) = (end_of(old), old.len());
    for ((row, added), new) in rows.iter().zip(&draft.added).zip(new) {
        let on_old = &new.values()[..end.saturating_sub(new.range().start).min(new.values().len())];
        if row.depths[0].min(row.depths[1]) < SHORT * max_abs(on_old) {
            kept = 0;
        } else if width(row.range) > 0.0 && width(added.extent) > MUCH_NARROWER * width(row.range) {
            kept = kept.min(old.iter().take_while(|row| row.is_equality()).count());
        }
    }
    if kept < old.len() { Route::RebaseAll } else { Route::Rebase }.take();
    kept
}

/// For each error column: the noise that it gives a row, and the magnitudes that it gives a coordinate.
#[derive(Default)]
struct Errors {
    tilts: Vec<f64>,
    fresh: Vec<f64>,
    inherited: Vec<f64>,
}

impl<'a> Work<'a> {
    fn of(draft: &'a Draft, rows: &'a [Row<'a>], watch: &'a Watch<'a>) -> Result<Self> {
        let (table, kept_rows) = (&draft.cut.table, kept_rows(draft, rows));
        let split = split_after(&table.splits()?, end_of(&table.rows[..kept_rows]));
        let (dim, program) = (draft.program.dim(), Centered::of(&table.steps, split.step)?);
        let (old, new) = table.rows[kept_rows..].split_at(draft.first_added() - kept_rows);
        let limits = old.iter().map(|row| row.limits).chain(rows.iter().map(|row| row.range));
        let (count, equalities) = (program.places.len(), limits.filter(|[a, b]| a == b).count());
        // Ranges on very different scales may take two for each dimension.
        let segments = rows.len().min(2 * dim);
        let mut weights: Vec<f64> = program.places.iter().map(|place| place.weight).collect();
        weights.push(0.0);
        weights.resize(count + 1 + segments, 1.0);
        let len = weights.len() + dim + equalities + segments;
        memory::check(16.0 * len as f64 * (3 * dim + old.len() + new.len()) as f64, WHAT)?;

        let line_of = |entries: Wide| {
            let mut line = Line { entries, unit: 1.0 };
            line.normalize(count);
            watch.tick().map(|()| line)
        };
        let vectors = draft.program.blocks().next().expect("a draft is one block");
        let coordinate = |i: usize| program.line(vectors[i..].iter().step_by(dim).copied(), len);
        let mut coordinates = (0..dim).map(coordinate).map(line_of).collect::<Result<Vec<_>>>()?;
        (0..dim).for_each(|i| coordinates[i].entries.high[weights.len() + i] = 1.0);
        let error_columns: Vec<f64> = coordinates.iter().map(|line| line.unit).collect();
        let mut others = Vec::new();
        for row in old {
            let line = line_of(program.line((0..table.vector_count).map(|j| row.at(j)), len))?;
            others.push(Constraint { line, limits: row.limits, origin: Origin::Old(row.noise) });
        }
        for (row, noise) in rows.iter().zip(new.iter().map(|row| row.noise)) {
            watch.tick()?;
            let unit = power_of_two(weighted_size(row.normal, &error_columns));
            let mut line = Line { entries: Wide::zeros(len), unit };
            for (a, coordinate) in row.normal.iter().zip(&coordinates).filter(|(a, _)| **a != 0.0) {
                line.entries.add_scaled(a * (coordinate.unit / unit), &coordinate.entries);
            }
            others.push(Constraint { line, limits: row.limits, origin: Origin::New(row, noise) });
        }
        let (pivots, origins, tilts) = (Pivots::new(weights), Vec::new(), &draft.tilts[..]);
        Ok(Self {
            program,
            coordinates,
            pivots,
            origins,
            others,
            segments: 0,
            error_columns,
            tilts,
            kept_rows,
            kept_vectors: split.vector,
            watch,
        })
    }

    fn position(&self) -> usize {
        self.program.places.len()
    }

    /// Σ |a line's entry on an error column| × the size of that error column's error
    fn error(&self, line: &Line, errors: &[f64]) -> f64 {
        let entries = line.entries.high[self.pivots.weights.len()..].iter();
        let terms = entries.zip(errors).zip(&self.error_columns);
        line.unit * terms.map(|((x, error), unit)| x.abs() * (error / unit)).sum::<f64>()
    }

    /// A row that leaves only a sliver at one end of Q keeps the long generators near their ends,
    /// which no projection sees. Returns how far that moves each coordinate, in its unit.
    fn shorten_generators(&mut self) -> Vec<f64> {
        let (position, mut moved) = (self.position(), vec![0.0; self.coordinates.len()]);
        for index in 0..self.others.len() {
            let Origin::New(row, _) = self.others[index].origin else { continue };
            for (end, depth) in [-1.0, 1.0].into_iter().zip(row.depths) {
                for (j, place) in self.program.places.iter().enumerate().skip(self.kept_vectors) {
                    let line = &self.others[index].line;
                    let entry = line.entries.high[j] * line.unit * place.weight;
                    if !(place.is_free && depth < SHORT * entry.abs()) {
                        continue;
                    }
                    let share = power_of_two(depth / entry.abs()).max(f64::EPSILON);
                    let toward = end * entry.signum() * place.weight;
                    for (line, moved) in self.coordinates.iter().zip(&mut moved) {
                        *moved += (line.entries.high[j] * toward).abs();
                    }
                    let others = self.others.iter_mut().map(|other| &mut other.line);
                    for Line { entries, .. } in self.coordinates.iter_mut().chain(others) {
                        entries.add_at(position, toward, entries.get(j));
                        entries.scale_at(j, share);
                        entries.add_at(position, -toward, entries.get(j));
                    }
                }
            }
        }
        moved
    }

    /// The most noise that a constraint can have.
    fn noise(&self, constraint: &Constraint) -> f64 {
        let own = |origin: &Origin| match *origin {
            Origin::Old(noise) | Origin::New(_, noise) => noise,
        };
        let errors: Vec<f64> =
            self.tilts.iter().copied().chain(self.origins.iter().map(own)).collect();
        self.error(&constraint.line, &errors) + own(&constraint.origin)
    }

    fn extent(&self, line: &Line) -> f64 {
        self.pivots.extent(line) * line.unit
    }

    /// Whether a constraint may become a pivot. Each line that is reduced by it takes on a multiple of its
    /// noise, whether it binds or not. So one that would blur a far finer coordinate stays a plain row.
    fn is_pivot(&self, line: &Line, extent: f64, noise: f64) -> bool {
        let is_spared = |(coordinate, tilt): (&Line, &f64)| {
            let spread = self.pivots.multiple(coordinate, line).abs() * (noise / line.unit);
            spread <= SPREAD * self.pivots.extent(coordinate) + CLEAR * (tilt / coordinate.unit)
        };
        noise < SPREAD * extent
            || extent > CLEAR * noise && self.coordinates.iter().zip(self.tilts).all(is_spared)
    }

    /// Adds the equality that a line is in the middle of a range.
    fn push(&mut self, Constraint { mut line, origin, .. }: Constraint<'a>, range: [f64; 2]) {
        for end in range {
            line.entries.add_at(self.position(), -0.5, [end / line.unit, 0.0]);
        }
        line.normalize(self.pivots.weights.len());
        line.entries.high[self.pivots.weights.len() + self.error_columns.len()] = 1.0;
        self.error_columns.push(line.unit);
        self.origins.push(origin);
        self.pivots.push(line);
    }

    /// One that depends on the others is dropped, or is a conflict.
    fn take_equalities(&mut self) -> Result<()> {
        let is_equality = |other: &Constraint| other.limits[0] == other.limits[1];
        let (equalities, ranges): (Vec<_>, _) =
            std::mem::take(&mut self.others).into_iter().partition(is_equality);
        self.others = ranges;
        let is_old = |other: &&Constraint| matches!(other.origin, Origin::Old(_));
        let old: Vec<&Line> = equalities.iter().filter(is_old).map(|other| &other.line).collect();
        let done = if self.pivots.are_orthogonal(&old) { old.len() } else { 0 };
        for (index, mut equality) in equalities.into_iter().enumerate() {
            if index >= done {
                self.pivots.reduce(&mut equality.line, 0, self.watch)?;
            }
            let (extent, noise) = (self.extent(&equality.line), self.noise(&equality));
            if self.is_pivot(&equality.line, extent, noise) {
                let limits = equality.limits;
                self.push(equality, limits);
            } else if extent > noise {
                self.others.push(equality);
            } else if let Origin::New(row, _) = equality.origin {
                let value = equality.line.entries.high[self.position()] * equality.line.unit;
                if (value - equality.limits[0]).abs() > row.relaxation + noise {
                    return Err(missed());
                }
            }
        }
        Ok(())
    }

    /// Takes the new range that is narrowest beside Q, for as long as one is narrow. Returns how
    /// many times narrower the first was.
    fn take_narrow_ranges(&mut self) -> Result<f64> {
        let (mut first, mut narrowest) = (0, 1.0f64);
        loop {
            for other in &mut self.others {
                if matches!(other.origin, Origin::New(..)) {
                    self.pivots.reduce(&mut other.line, first, self.watch)?;
                }
            }
            let narrowness = |other: &Constraint| match other.origin {
                Origin::New(Row { range: [lower, upper], .. }, _) if lower < upper => {
                    let extent = self.extent(&other.line);
                    let is_pivot = self.is_pivot(&other.line, extent, self.noise(other));
                    if is_pivot { extent / upper.midpoint(-lower) } else { 0.0 }
                }
                _ => 0.0,
            };
            let (index, ratio) = arg_max(self.others.iter().map(narrowness));
            let column = self.position() + 1 + self.segments;
            if ratio < NARROW || column == self.pivots.weights.len() {
                return Ok(narrowest);
            }
            narrowest = narrowest.max(ratio);
            if ratio * NARROWEST > 1.0 {
                return Err(Error::Numerical(format!(
                    "the rows leave {:.0e} of the set's width, which is too little to resolve",
                    1.0 / ratio
                )));
            }
            let mut chosen = self.others.remove(index);
            let Origin::New(&Row { range, .. }, _) = chosen.origin else {
                unreachable!("as chosen")
            };
            self.pivots.reduce(&mut chosen.line, 0, self.watch)?;
            chosen.line.entries.high[column] = range[0].midpoint(-range[1]) / chosen.line.unit;
            (first, self.segments) = (self.pivots.lines.len(), self.segments + 1);
            self.push(chosen, range);
        }
    }

    /// Brings the old ranges down to the size of what is left, and their noise with them.
    fn renew_old_ranges(&mut self, weights: &[f64]) -> Result<()> {
        let position = self.position();
        for Constraint { line, limits, origin } in &mut self.others {
            let Origin::Old(noise) = origin else { continue };
            let (high, whole) = (&line.entries.high, self.pivots.extent(line));
            let offsets = limits.map(|limit| (limit / line.unit - high[position]).abs());
            let (before, offset) = (*noise, offsets[0].min(offsets[1]));
            let share = |used: f64| if used < whole { used / whole } else { 1.0 };
            *noise *= share(weighted_size(&high[..position], weights) + offset);
            self.pivots.reduce(line, 0, self.watch)?;
            // A row that the new ones repeat but for its noise, as the second half of a strip does,
            // is off by what is left of it. Errors in the set's own vectors don't move it.
            let (weights, high) = (&self.pivots.weights, &mut line.entries.high);
            let left = line.unit * weighted_size(&high[..position], &weights[..position]);
            if left <= before {
                *noise = noise.min(2.0 * left + before * share(offset));
                high[weights.len()..][..self.coordinates.len()].fill(0.0);
            }
        }
        Ok(())
    }

    /// The steps, with a last one for the position and the segments.
    fn steps(&self) -> Result<Vec<Step>> {
        let mut steps = self.program.steps.clone();
        let count = narrow(steps.len() + 2)? - 2;
        steps.push(Step::zonotope(self.segments)?);
        steps.extend((count > 0).then(|| Step::Sum(count - 1, count)));
        Ok(steps)
    }

    /// The entries of some lines. One below ε² of its line's extent is what rounding left of 0.
    fn rounded<'l>(&self, lines: impl Iterator<Item = &'l Line> + Clone) -> Result<Columns> {
        let count = self.position() + 1 + self.segments;
        let mut rounded = Columns::with_capacity(count, lines.clone().count(), WHAT)?;
        for line in lines {
            let least = f64::EPSILON * f64::EPSILON * self.pivots.extent(line);
            let entries = line.entries.high[..count].iter();
            rounded
                .push_entries(entries.map(|x| if x.abs() < least { 0.0 } else { x * line.unit }))?;
        }
        input::no_overflow("the result", rounded.data())?;
        Ok(rounded)
    }

    fn finish(self, mut errors: Errors, before: &Cut, relaxation: Vec<f64>) -> Result<Rebased> {
        let (position, vectors) =
            (self.position(), self.rounded(self.coordinates.iter())?.transposed()?);
        let mut table = Table::new(self.steps()?);
        let program = table.program(vectors);
        let extents: Vec<f64> = self.coordinates.iter().map(|line| self.extent(line)).collect();
        let own = sizes(&program)?;
        // A given row is rounded too, beside the set that it leaves.
        let own_noise = |origin: Origin| match origin {
            Origin::Old(noise) => noise,
            Origin::New(row, _) => NOISE * ROUNDING * weighted_size(row.normal, &extents),
        };
        for &origin in &self.origins {
            let size = match origin {
                Origin::Old(noise) => noise / (NOISE * ROUNDING),
                Origin::New(row, _) => weighted_size(row.normal, &own),
            };
            errors.tilts.push(own_noise(origin));
            errors.fresh.push(size);
            errors.inherited.push(size);
        }
        let record = self.coordinates.iter().zip(&own).map(|(line, &own)| {
            renewed(own, self.error(line, &errors.fresh), self.error(line, &errors.inherited))
        });

        let pivots = self.pivots.lines.iter().map(|line| (line, [0.0; 2], 0.0));
        let others = self.others.iter().map(|c| (&c.line, c.limits, own_noise(c.origin)));
        let (all, mut limits, mut noise) = (pivots.chain(others), Vec::new(), Vec::new());
        let mut rows = self.rounded(all.clone().map(|(line, ..)| line))?;
        rows.iter_mut().for_each(|row| row[position] = 0.0);
        for (line, given, own) in all {
            let [high, low] = line.entries.get(position).map(|x| x * line.unit);
            limits.push(given.map(|limit| (limit - high) - low));
            noise.push(own + self.error(line, &errors.tilts));
        }
        table.rows = before.table.rows[..self.kept_rows].to_vec();
        table.push_dense(&rows, &limits, &noise)?;
        let checked = before.witness.checked.min(self.kept_rows);
        let witness = Witness { choices: before.witness.choices.clone(), checked };
        let draft = Draft {
            cut: Cut { rebased: table.rows.len(), witness, ..Cut::new(table, before.blur) },
            magnitudes: record.collect(),
            added: Vec::new(),
            tilts: errors.tilts[..own.len()].to_vec(),
            program,
        };
        Ok(Rebased { draft, relaxation, size: max_abs(&own) })
    }
}
