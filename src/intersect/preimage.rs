//! The preimage { x ∈ D : M·x ∈ P }.
//!
//! Rows compose with M. Any other set is mapped by M⁻¹ if that is harmless, and otherwise the
//! preimage is the section M·x − y = 0 of the pairs (x, y) in D × P.

use super::thinness;
use super::unless_empty;
use super::verify::{self, Ends};
use crate::cuts::make::held::Held;
use crate::cuts::make::redundant;
use crate::cuts::make::restrict::Cutter;
use crate::cuts::make::thresholds::CLEARANCE;
use crate::cuts::row_set::{RowSet, given_rows};
use crate::kernel::columns::Columns;
use crate::kernel::vector::{max_abs, power_of_two, precise_dot, weighted_size};
use crate::options::Watch;
use crate::polytope::packed::given;
use crate::solve::inverse::Solver;
use crate::solve::rows::{Builder, Rows};
use crate::solve::tolerance::{ROUNDING, Slack};
use crate::{Error, Options, Polytope, Result, input};
use ndarray::{Array2, ArrayView2};

/// Up to this condition, a map by the inverse rounds about as much as the programs of a cut set do.
const WELL_CONDITIONED: f64 = 1024.0;
/// Rows that leave less than this share of their box are not composed. Under an unstable M they all
/// turn toward one direction, and their rounding would soon hide the others.
const THIN: f64 = 1e-6;

impl Polytope {
    /// { x ∈ domain : M·x ∈ self }, or `None` if there is no such x. M may have any shape and rank.
    ///
    /// It is exact, and a set of rows stays one unless it is very thin. Without a domain, it is an [`Error::Unbounded`] if
    /// it has a point and M has a null space, but for the rounding of its entries.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for an entry that is not finite. `Unbounded`
    /// as above. `Numerical` if the result fails its check, or a linear program stalls.
    pub fn preimage(
        &self,
        matrix: ArrayView2<f64>,
        domain: Option<&Self>,
        options: &Options,
    ) -> Result<Option<Self>> {
        unless_empty(self.nonempty_preimage(matrix, domain, options))
    }

    /// [`Self::preimage`], with the cause of an empty result.
    pub(crate) fn nonempty_preimage(
        &self,
        matrix: ArrayView2<f64>,
        domain: Option<&Self>,
        options: &Options,
    ) -> Result<Self> {
        let cols = input::dimension(matrix.ncols())?;
        input::size("M", "columns", cols, domain.map_or(cols, Self::dim))?;
        let matrix = Columns::copied(self.dim(), &input::matrix("M", matrix, self.dim())?)?;
        let task = Task { target: self, matrix, options, watch: &options.start()? };
        let checked = |result: Self| {
            let ends = Ends::of_image(&task.matrix, &result, domain, self, task.watch)?;
            ends.confirm_within(self, options.tolerance(), task.watch).map(|()| result)
        };
        let found = match domain {
            None => task.anywhere().and_then(checked),
            Some(domain) => verify::or_else(task.within(domain).and_then(checked), || {
                task.by_section(domain).and_then(checked)
            }),
        };
        found.map_err(|error| {
            let place = if domain.is_some() { " of the domain" } else { "" };
            match error {
                Error::Empty(_) => Error::Empty(format!("M takes no point{place} into the set")),
                other => other,
            }
        })
    }
}

struct Task<'a> {
    target: &'a Polytope,
    matrix: Columns,
    options: &'a Options,
    watch: &'a Watch<'a>,
}

impl Task<'_> {
    fn anywhere(&self) -> Result<Polytope> {
        let (solver, rows) = (Solver::of(&self.matrix, self.watch)?, self.target.dim());
        let rank = solver.independent().len();
        if solver.is_regular() {
            return self.by_inverse(&solver);
        } else if rank == self.matrix.len() {
            return self.by_tall(&solver);
        } else if rank == 0 {
            let origin = Array2::zeros((rows, 1));
            let holds = |options: &Options| self.target.contains(origin.view(), options);
            if !self.options.within(self.watch, holds)?[0] {
                return Err(crate::cuts::make::missed());
            }
        } else if rank < rows {
            Task { matrix: self.matrix.select(solver.independent())?, ..*self }.anywhere()?;
        }
        Err(Error::Unbounded("M has a null space, so the preimage needs a domain".into()))
    }

    fn within(&self, domain: &Polytope) -> Result<Polytope> {
        let held = Held::of(self.target)?;
        let rows = match &held {
            Some(held) => Some(held.given.merged()?),
            None if self.target.is_cut() => given_rows(self.target)?,
            None => RowSet::of(self.target)?.map_or(Ok(None), |set| set.in_space())?,
        };
        let thinness = held.as_ref().map_or(1.0, |held| held.given.thinness);
        let is_sound = |rows: &Rows| -> Result<bool> {
            let around = Slack::for_cutting(self.target, 0.0)?;
            // Between far limits a set is thin although its rows are far from parallel.
            Ok(thinness < given::THIN
                && thinness::growth(rows, &around, self.watch)? <= given::SHARP
                || !thinness::is_thin(rows, &around, THIN, self.watch)?)
        };
        if let Some(rows) = rows
            && is_sound(&rows)?
        {
            return match self.by_rows(&rows, held.as_ref(), domain) {
                // Only the section lets the set give way by its own slack.
                Err(Error::Empty(_)) => self.by_section(domain),
                result => result,
            };
        }
        if self.matrix.len() == self.matrix.dim() {
            let solver = Solver::of(&self.matrix, self.watch)?;
            if solver.is_regular() && solver.condition() <= WELL_CONDITIONED {
                let image = self.by_inverse(&solver)?;
                let meet = |options: &Options| image.nonempty_intersection(domain, options);
                return self.options.within(self.watch, meet);
            }
        }
        self.by_section(domain)
    }

    /// A product with an ill-conditioned inverse would cancel, so each vector is then solved for.
    fn by_inverse(&self, solver: &Solver) -> Result<Polytope> {
        let image = self.target.linear_map(solver.left_inverse(self.watch)?.into_array().view())?;
        if solver.condition() <= WELL_CONDITIONED {
            return Ok(image);
        }
        let (packed, mut vectors) = (self.target.packed()?, Columns::new(image.dim()));
        for vector in packed.blocks().flat_map(|block| block.chunks_exact(image.dim())) {
            self.watch.tick()?;
            vectors.push(&solver.solve(vector)?)?;
        }
        Polytope::from_packed(packed.with_vectors(vectors))?
            .inheriting(image.magnitudes(&*image.packed()?)?)
    }

    /// The preimage under an ill-conditioned M is long and thin, and an upright box would blur it.
    /// So it is T times that under M·T, for a T that makes the columns orthogonal.
    fn by_tall(&self, solver: &Solver) -> Result<Polytope> {
        if solver.condition() <= WELL_CONDITIONED {
            return self.within(&self.box_around(solver)?);
        }
        let (change, lines) = (solver.whitening()?, &self.matrix.transposed()?);
        let matrix = change.mapped(lines.len(), |column| {
            lines.iter().map(move |line| precise_dot(line, column).0)
        })?;
        input::no_overflow("the result", matrix.data())?;
        let (solver, task) = (Solver::of(&matrix, self.watch)?, Task { matrix, ..*self });
        task.within(&task.box_around(&solver)?)?.linear_map(change.into_array().view())
    }

    /// For independent columns. With E = I − N·M, each point of the preimage is N·(M·x) + E·x.
    fn box_around(&self, solver: &Solver) -> Result<Polytope> {
        let inverse = solver.left_inverse(self.watch)?;
        let (lines, units) = (inverse.transposed()?, &solver.column_units);
        let image = self.target.linear_map(inverse.into_array().view())?;
        let Slack { mut lower, mut upper, rounding, .. } = Slack::before_cuts(&image, 0.0)?;
        let ends = lower.iter().zip(&upper).zip(units);
        let reach = ends.fold(0.0, |most, ((a, b), unit)| max_abs(&[most, a * unit, b * unit]));
        for (i, line) in lines.iter().enumerate() {
            self.watch.tick()?;
            let errors = self.matrix.iter().zip(units).enumerate().map(|(j, (column, unit))| {
                (precise_dot(line, column).0 - f64::from(i == j)).abs() / unit
            });
            let (error, width) = (errors.sum::<f64>(), upper[i] - lower[i]);
            if error.is_nan() || error * units[i] > 0.5 {
                return Err(Error::Numerical("M is too near to a matrix with a null space".into()));
            }
            let margin = 2.0 * error * reach + rounding[i];
            (lower[i], upper[i]) = match width + margin > 2.0 * rounding[i] {
                true => {
                    (lower[i] - CLEARANCE * width - margin, upper[i] + CLEARANCE * width + margin)
                }
                false => (lower[i].midpoint(upper[i]), lower[i].midpoint(upper[i])),
            };
        }
        input::no_overflow("the result", lower.iter().chain(&upper))?;
        Polytope::of_box(&lower, &upper)?.inheriting(image.magnitudes(&*image.packed()?)?)
    }

    fn by_rows(&self, rows: &Rows, target: Option<&Held>, domain: &Polytope) -> Result<Polytope> {
        let (mut composed, watch) = (Builder::new(domain.dim())?, self.watch);
        let sizes = self.matrix.mapped(rows.dim(), |column| column.iter().map(|x| x.abs()))?;
        for (normal, limits) in rows.iter() {
            watch.tick()?;
            let row: Vec<f64> =
                self.matrix.iter().map(|column| precise_dot(normal, column).0).collect();
            input::no_overflow("a row times M", &row)?;
            let is_noise =
                |(x, sizes): (&f64, &[f64])| x.abs() <= ROUNDING * weighted_size(normal, sizes);
            if !row.iter().zip(sizes.iter()).all(is_noise) {
                composed.push(&row, limits).map_err(|_| crate::cuts::make::missed())?;
            } else if limits[0] > 0.0 || limits[1] < 0.0 {
                return Err(crate::cuts::make::missed());
            }
        }
        let mut composed = composed.finish();
        if let Some(target) = target
            && let Some(held) = Held::of(domain)?
        {
            let before = if held.row_count() > 0 { held.row_count() } else { target.row_count() };
            let (new, tolerance) =
                ((&composed, &self.pulled(&target.given.inherited)[..]), self.options.tolerance());
            if let Some(set) = held.cut(new, before, tolerance, watch)? {
                return Ok(set);
            }
        }
        if let Some(own) = given_rows(domain)?.filter(|_| domain.is_cut()) {
            // A set that is cut by its own preimage has most of these rows already.
            let slack = Slack::for_cutting(domain, 0.0)?;
            let implied = own.limits_on(&composed, &slack.reaches())?;
            composed = composed.select(|i| {
                let ([lower, upper], room) =
                    (composed.limits[i], slack.rounding_along(&composed.normals[i]) / 8.0);
                implied[i][0] < lower - room || implied[i][1] > upper + room
            })?;
        }
        let result = domain.cheapest_form(watch)?.restricted(
            &Cutter::of_set(
                &composed,
                self.pulled(&Slack::for_cutting(self.target, 0.0)?.rounding),
            ),
            domain.is_cut(),
            |tight| domain.slack(tight, 0.0, watch),
            watch,
        )?;
        match domain.is_cut() {
            true => Ok(result),
            false => redundant::thinned(result, self.target.constraint_count(), watch),
        }
    }

    /// For each coordinate, a step that M keeps within so much of each of the set's.
    fn pulled(&self, amounts: &[f64]) -> Vec<f64> {
        let weights: Vec<f64> = amounts.iter().map(|x| 1.0 / x.max(f64::MIN_POSITIVE)).collect();
        let step = |column: &[f64]| {
            let gain = self.matrix.len() as f64 * weighted_size(column, &weights);
            if gain.is_normal() { 1.0 / gain } else { 0.0 }
        };
        self.matrix.iter().map(step).collect()
    }

    fn by_section(&self, domain: &Polytope) -> Result<Polytope> {
        let (cols, watch, tolerance) = (domain.dim(), self.watch, self.options.tolerance());
        // Beside far larger coordinates, those of the other set would count as noise.
        let reach = |set| Ok::<_, Error>(max_abs(&Slack::before_cuts(set, 0.0)?.reaches()));
        let ratio = reach(domain)? / reach(self.target)?;
        let factor = if ratio.is_normal() { power_of_two(ratio) } else { 1.0 };
        let (target, dim) = (self.target.scale(factor)?, cols + self.target.dim());
        let mut rows = Builder::new(dim)?;
        for (i, line) in self.matrix.transposed()?.iter().enumerate() {
            let mut row: Vec<f64> = line.iter().map(|x| factor * x).collect();
            input::no_overflow("M on the domain", &row)?;
            row.resize(dim, 0.0);
            row[cols + i] = -1.0;
            rows.push(&row, [0.0; 2])?;
        }
        let pairs =
            domain.cheapest_form(watch)?.cartesian_product(&target.cheapest_form(watch)?)?;
        let slack = |tight| {
            Ok(domain.slack(tight, 0.0, watch)?.beside(target.slack(tight, tolerance, watch)?))
        };
        let has_tight = domain.is_cut() || target.is_cut();
        let section = pairs.restricted(&Cutter::exact(&rows.finish()), has_tight, slack, watch)?;
        section.project(&(0..cols).collect::<Vec<_>>())
    }
}
