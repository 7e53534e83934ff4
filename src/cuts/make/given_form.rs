//! The form with factors of a set that is given by rows: a box around it, cut by its rows.
//!
//! It is always made afresh from the rows, so it keeps nothing of an earlier, larger box.

use super::draft::Draft;
use super::interval::{common, width};
use super::thresholds::{CLEARANCE, FIRST_SHARE, LATER_SHARE, RESOLVED};
use crate::kernel::vector::{max_abs, power_of_two, weighted_size};
use crate::options::Watch;
use crate::polytope::packed::given::{Given, SHARP, THIN};
use crate::rows::active_set::Outcome;
use crate::rows::bounding_box::BoundingBox;
use crate::rows::row_program::{RowProgram, side};
use crate::solve::rows::{Rows, unbounded};
use crate::solve::tolerance::{ROUNDING, Slack};
use crate::{Error, Polytope, Result};

/// Above this dimension, the affine hull and the bounds take many times what a support value does.
/// They are then found only where the box is in doubt, or a question needs them.
pub(super) const SMALL: usize = 64;
/// The condition of rows that fill a good share of their box, which no program has measured.
const ROOMY: f64 = 64.0;

/// Rows in which no two limits are crossed.
pub(crate) struct System<'a> {
    sides: Vec<[f64; 2]>,
    /// Those that are not along an axis.
    others: Rows,
    inherited: Vec<f64>,
    tolerance: f64,
    watch: &'a Watch<'a>,
}

impl<'a> System<'a> {
    /// It is `None` if two limits are crossed. `inherited` is as in [`Given`].
    pub fn of(
        rows: &Rows,
        inherited: Vec<f64>,
        tolerance: f64,
        watch: &'a Watch<'a>,
    ) -> Result<Option<Self>> {
        let (sides, others) = rows.split_off_box()?;
        let is_sound = sides.iter().chain(&others.limits).all(|[lower, upper]| lower <= upper);
        Ok(is_sound.then_some(Self { sides, others, inherited, tolerance, watch }))
    }

    /// The polytope that holds these rows, given a box around it whose ends may be infinite.
    ///
    /// It is `None` if the rows conflict or are too ill-conditioned, and an [`Error::Unbounded`] if
    /// they hold a ray, but for their rounding.
    pub fn polytope(&self, around: &[[f64; 2]]) -> Result<Option<Polytope>> {
        let known = self.propagated(around);
        let is_box = known.iter().all(|&ends| (0.0..f64::INFINITY).contains(&width(ends)));
        if self.others.len() == 0 {
            if self.sides.as_flattened().iter().any(|end| end.is_infinite()) {
                return Err(unbounded());
            }
            return self.holding(&Polytope::of_sides(&self.sides)?, 1.0, 1.0).map(Some);
        }
        let is_large = self.sides.len() > SMALL;
        let may_fill = is_box && (!self.others.has_equality() || is_large && self.has_one_scale());
        unless_inconclusive(|| {
            match may_fill.then(|| self.filling(&known)).transpose()?.flatten() {
                Some(set) => Ok(Some(set)),
                None if is_large && known.iter().all(|[a, b]| a <= b) => {
                    self.fitted(&known, LATER_SHARE)
                }
                None => self.fitted(&self.sides, 1.0),
            }
        })
    }

    /// [`Self::polytope`], with its implicit equalities stated whatever its dimension.
    pub fn in_affine_hull(&self) -> Result<Option<Polytope>> {
        let share = if self.sides.len() > SMALL { LATER_SHARE } else { 1.0 };
        unless_inconclusive(|| self.fitted(&self.sides, share))
    }

    /// A box within the sides, with the ends that one row and the sides give an open coordinate.
    fn propagated(&self, around: &[[f64; 2]]) -> Vec<[f64; 2]> {
        let given: Vec<_> = self.sides.iter().zip(around).map(|(&a, &b)| common(a, b)).collect();
        let mut known = given.clone();
        let is_open = given.as_flattened().iter().any(|end| end.is_infinite());
        for (normal, limits) in self.others.iter().filter(|_| is_open) {
            for (sign, limit) in [(-1.0, -limits[0]), (1.0, limits[1])] {
                let near = |j: usize| usize::from(sign * normal[j] < 0.0);
                let used = || (0..normal.len()).filter(|&j| normal[j] != 0.0);
                let terms = || used().map(|j| sign * normal[j] * given[j][near(j)]);
                let size = limit.abs() + terms().map(f64::abs).sum::<f64>();
                let room = limit - terms().sum::<f64>() + normal.len() as f64 * ROUNDING * size;
                for j in used().filter(|&j| room.is_finite() && given[j][1 - near(j)].is_infinite())
                {
                    let mut ends = Rows::OPEN;
                    ends[1 - near(j)] =
                        given[j][near(j)] + (1.0 + CLEARANCE) * room / (sign * normal[j]);
                    known[j] = common(known[j], ends);
                }
            }
        }
        known
    }

    /// Whether no limit is far beyond another, as one that stands in for none is.
    fn has_one_scale(&self) -> bool {
        let ends = self.sides.iter().chain(&self.others.limits).flatten();
        let sizes = || ends.clone().filter(|end| end.is_normal()).map(|end| end.abs());
        sizes().fold(f64::INFINITY, f64::min) >= FIRST_SHARE * sizes().fold(0.0, f64::max)
    }

    /// The form on a box, if the inequalities leave a good share of it.
    fn filling(&self, bounds: &[[f64; 2]]) -> Result<Option<Polytope>> {
        let base = Polytope::of_sides(bounds)?.inheriting(&self.inherited)?;
        let relaxation = vec![0.0; self.others.len()];
        let Some(mut draft) = Draft::of(&base, &self.others, &relaxation, &mut false, self.watch)?
        else {
            return self.holding(&base, 1.0, 1.0).map(Some);
        };
        let slack = Slack::before_cuts(&base, 0.0)?;
        let margins = draft.added.iter().map(|row| {
            let rounding = slack.rounding_along(&self.others.normals[row.index]);
            (FIRST_SHARE * width(row.extent)).max(RESOLVED * rounding)
        });
        let margins: Vec<f64> = margins.collect();
        if !draft.has_room(&margins, self.watch)? {
            return Ok(None);
        }
        self.holding(&draft.into_set()?, ROOMY, 1.0).map(Some)
    }

    /// The form on the set's own box, with its implicit equalities stated. A coordinate that they fix
    /// has exactly its value, and one that spans a `share` of its `known` ends keeps those.
    fn fitted(&self, known: &[[f64; 2]], share: f64) -> Result<Option<Polytope>> {
        let (mut rows, watch) = (self.others.with_sides(&self.sides)?, self.watch);
        let mut program = RowProgram::of(&rows, watch)?;
        let stated = program.stating_equalities(&rows)?;
        let given = std::mem::replace(&mut rows.limits, stated);
        let (mut known, mut magnitudes) = (known.to_vec(), self.inherited.clone());
        if rows.has_equality() {
            let mut hull = RowProgram::of_equalities(&rows, watch)?;
            if rows.limits != given && hull.solver.condition()? > SHARP {
                rows.limits = given;
                hull = RowProgram::of_equalities(&rows, watch)?;
            }
            for (j, fixed) in hull.solver.fixed_coordinates()?.into_iter().enumerate() {
                if let Some([value, size]) = fixed {
                    known[j] = [value.clamp(self.sides[j][0], self.sides[j][1]); 2];
                    magnitudes[j] = magnitudes[j].max(size.min(f64::MAX));
                }
            }
            program = hull.with_inequalities(&rows, watch)?;
        }
        if share < 1.0
            && known.as_flattened().iter().any(|end| end.is_infinite())
            && let Some(rough) = program.solver.rough_box()?
        {
            for (known, rough) in
                known.iter_mut().zip(rough).filter(|(known, _)| known[0] < known[1])
            {
                *known = common(*known, cleared(rough));
            }
        }
        let found = BoundingBox::of(&mut program.solver, &known, share)?;
        let bounds: Vec<[f64; 2]> =
            found.outer(&known).iter().zip(&known).map(|(&a, &b)| common(cleared(a), b)).collect();
        let base = Polytope::of_sides(&bounds)?.inheriting(&magnitudes)?;
        let (slack, others) = (Slack::before_cuts(&base, 0.0)?, rows.split_off_box()?.1);
        let relaxation: Vec<f64> = others.normals.iter().map(|a| 2.0 * slack.along(a)).collect();
        // Only a row on fixed coordinates may be left out, as any other may be all that ends the set.
        let widths: Vec<f64> = slack.widths().collect();
        let excused = others.normals.iter().zip(&relaxation);
        let excused: Vec<f64> = excused
            .map(|(a, relaxation)| f64::from(weighted_size(a, &widths) == 0.0) * relaxation)
            .collect();
        let set = match Draft::of(&base, &others, &excused, &mut false, watch)? {
            None => base,
            Some(mut draft) => {
                match draft.settle(&draft.relaxation(&relaxation), self.tolerance, watch)? {
                    None => return Ok(None),
                    Some(_) => draft.into_set()?,
                }
            }
        };
        let thinness = self.thinness(&others, &slack, &mut program)?;
        self.holding(&set, found.condition(), thinness).map(Some)
    }

    /// See [`Given::thinness`]. Only a row whose limit is far below its range on the box is measured.
    fn thinness(&self, rows: &Rows, around: &Slack, program: &mut RowProgram) -> Result<f64> {
        let (widths, mut least) = (around.widths().collect::<Vec<_>>(), 1.0f64);
        for (i, (normal, limits)) in rows.iter().enumerate() {
            let (extent, mut range) = (weighted_size(normal, &widths), width(limits));
            let noise = RESOLVED * ROUNDING * weighted_size(normal, &self.inherited);
            if range == 0.0 || !limits.iter().any(|b| noise < b.abs() && b.abs() < THIN * extent) {
                continue;
            }
            if range >= THIN * extent {
                let mut reached = 0.0;
                for end in 0..2 {
                    reached += match program.solver.maximize(&side(rows, (i, end)).0)? {
                        Outcome::Optimal { value, margin } => value + margin,
                        _ => f64::INFINITY,
                    };
                }
                range = range.min(reached);
            }
            least = least.min(range / extent).max(f64::MIN_POSITIVE);
        }
        Ok(least)
    }

    fn holding(&self, set: &Polytope, condition: f64, thinness: f64) -> Result<Polytope> {
        let Rows { normals, limits } = self.others.clone();
        let (sides, inherited) = (self.sides.clone(), self.inherited.clone());
        let given = Given { sides, normals, limits, inherited, condition, thinness };
        set.inheriting(&self.inherited)?.holding(given)
    }
}

/// Ends moved outward so that they never bind. They have few bits, which keeps round rows exact on
/// the box's factors.
pub(crate) fn cleared([lower, upper]: [f64; 2]) -> [f64; 2] {
    let step = power_of_two(CLEARANCE / 2.0 * (upper - lower));
    if step <= f64::EPSILON * max_abs(&[lower, upper]) || lower == upper {
        return [lower, upper];
    }
    [((lower / step).floor() - 1.0) * step, ((upper / step).ceil() + 1.0) * step]
}

fn unless_inconclusive(
    make: impl FnOnce() -> Result<Option<Polytope>>,
) -> Result<Option<Polytope>> {
    match make() {
        Err(Error::Empty(_) | Error::Numerical(_) | Error::Value(_)) => Ok(None),
        made => made,
    }
}
