//! Operations on a set that holds its rows, which work on those rows alone.
//!
//! Each gives `None` where its rows conflict or leave only their own rounding. Whether they still touch
//! within the slack is then for the form with factors to tell.

use super::given_form::{SMALL, System};
use super::interval::width;
use super::redundant::is_due;
use super::spans::are_few;
use super::thresholds::RESOLVED;
use crate::cuts::row_set::upright_rows;
use crate::kernel::ceiling::Ceiling;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{larger, max_abs, weighted_size};
use crate::options::Watch;
use crate::polytope::packed::given::Given;
use crate::polytope::packed::intervals;
use crate::rows::row_program::{RowProgram, side};
use crate::solve::rows::{Rows, only_axis};
use crate::solve::tolerance::ROUNDING;
use crate::{Error, Polytope, Result};

/// From this dimension on, a list with this many points for each of its rows is listed from its rows.
const LEAST_LISTED_DIMENSION: usize = 5;
const POINTS_A_ROW: usize = 16;

pub(crate) struct Held<'a> {
    set: &'a Polytope,
    pub given: Given,
    /// A box around the set.
    pub around: Vec<[f64; 2]>,
}

impl<'a> Held<'a> {
    /// A point counts too, and so does a box that was made in another way, as by a product.
    /// Its ends are rounded.
    pub fn of(set: &'a Polytope) -> Result<Option<Self>> {
        let packed = set.packed()?;
        if packed.given().is_none() && (set.is_cut() || set.basis_count() > set.dim()) {
            return Ok(None);
        }
        let (lower, upper) = intervals::bounds(&packed)?;
        let given = match packed.given() {
            Some(given) => given.clone(),
            None => {
                let sides = match upright_rows(set)? {
                    Some(rows) => rows.split_off_box()?.0,
                    None if set.basis_count() == 0 => lower.iter().map(|&x| [x; 2]).collect(),
                    None => return Ok(None),
                };
                Given { inherited: set.magnitudes(&packed)?.to_vec(), ..Given::of_box(sides) }
            }
        };
        let ends = lower.into_iter().zip(upper).map(<[f64; 2]>::from).zip(&given.sides);
        // The form's centre and radius have rounded an end that is a side.
        let exact = |(ends, sides): ([f64; 2], &[f64; 2])| {
            let is_side = |end: usize| (ends[end] - sides[end]).abs() <= ROUNDING * max_abs(&ends);
            [0, 1].map(|end| if is_side(end) && ends[0] < ends[1] { sides[end] } else { ends[end] })
        };
        Ok(Some(Self { set, around: ends.map(exact).collect(), given }))
    }

    /// The points that meet some more rows, which have `inherited` magnitudes of their own. A set that
    /// had `before` rows loses its redundant ones if they have grown enough since.
    pub fn cut(
        mut self,
        (new, inherited): (&Rows, &[f64]),
        before: usize,
        tolerance: f64,
        watch: &Watch,
    ) -> Result<Option<Polytope>> {
        self.inherit(inherited);
        let mut builder = self.given.builder()?;
        let old = builder.rows().clone();
        new.iter().try_for_each(|(normal, limits)| builder.push(normal, limits))?;
        let mut all = builder.finish();
        let limit_before = |i: usize, end: usize| old.limits.get(i).unwrap_or(&Rows::OPEN)[end];
        let sides = (0..all.len()).flat_map(|i| [(i, 0), (i, 1)]);
        let mut cutting: Vec<_> = sides
            .filter(|&(i, end)| all.limits[i][end] != limit_before(i, end))
            .filter(|&own| self.cuts_box(side(&all, own)))
            .collect();
        if self.row_count() > 0 && !cutting.is_empty() && are_few(cutting.len() / 2, all.dim()) {
            cutting = or_as_it_is(self.cutting_set(&old, &all, &cutting, watch), cutting)?;
        }
        if cutting.is_empty() {
            return Ok(Some(self.set.clone()));
        }
        for (i, limits) in all.limits.iter_mut().enumerate() {
            let cuts = [0, 1].map(|end| cutting.binary_search(&(i, end)).is_ok());
            if limits[0] != limits[1] || cuts == [false; 2] {
                *limits =
                    [0, 1].map(|end| if cuts[end] { limits[end] } else { limit_before(i, end) });
            }
        }
        all = all.select(|i| all.limits[i] != Rows::OPEN)?;
        if before > 0 && is_due(before, count_slanted(&all.normals)) {
            let tolerance = |a: &[f64]| only_axis(a).is_none().then(|| self.rounding_along(a));
            let needed =
                RowProgram::of(&all, watch).and_then(|it| it.needed_limits(&all, tolerance));
            all.limits = or_as_it_is(needed, all.limits)?;
            all = all.select(|i| all.limits[i] != Rows::OPEN)?;
        }
        self.with_rows(&all, tolerance, watch)
    }

    /// The number of its rows that are not along an axis.
    pub fn row_count(&self) -> usize {
        count_slanted(&self.given.normals)
    }

    /// Takes in more magnitudes that have cancelled in the limits.
    pub fn inherit(&mut self, magnitudes: &[f64]) {
        let both = self.given.inherited.iter_mut().zip(magnitudes);
        both.for_each(|(own, &other)| *own = larger(*own, other).min(f64::MAX));
    }

    /// The set of some rows that is within its box, unless it is as narrow somewhere as their rounding.
    pub fn with_rows(
        &self,
        rows: &Rows,
        tolerance: f64,
        watch: &Watch,
    ) -> Result<Option<Polytope>> {
        let is_rounding = |ends: [f64; 2], noise: f64| {
            let range = width(ends);
            0.0 < range && range < RESOLVED * (noise + ROUNDING * max_abs(&ends))
        };
        if rows.iter().any(|(normal, limits)| is_rounding(limits, self.rounding_along(normal))) {
            return Ok(None);
        }
        let Some(system) = System::of(rows, self.given.inherited.clone(), tolerance, watch)? else {
            return Ok(None);
        };
        let set = match system.polytope(&self.around) {
            Ok(Some(set)) => set,
            Ok(None) | Err(Error::Unbounded(_)) => return Ok(None),
            Err(error) => return Err(error),
        };
        let (lower, upper) = intervals::bounds(&*set.packed()?)?;
        let mut ends = lower.into_iter().zip(upper).zip(&self.given.inherited);
        Ok((!ends.any(|(ends, size)| is_rounding(ends.into(), ROUNDING * size))).then_some(set))
    }

    fn rounding_along(&self, normal: &[f64]) -> f64 {
        ROUNDING * weighted_size(normal, &self.given.inherited)
    }

    fn cuts_box(&self, (normal, limit): (Vec<f64>, f64)) -> bool {
        let mut most = Ceiling::default();
        for (&a, ends) in normal.iter().zip(&self.around).filter(|(a, _)| **a != 0.0) {
            most.add_product(a, ends[usize::from(a > 0.0)]);
        }
        // A side is exact, and as cheap to keep as not.
        let share = if only_axis(&normal).is_some() { 0.0 } else { 0.25 };
        let excess = most.value() - limit;
        excess.is_nan() || excess > share * (ROUNDING * limit.abs() + self.rounding_along(&normal))
    }

    /// Of some sides of rows, those that the old rows don't imply.
    fn cutting_set(
        &self,
        old: &Rows,
        all: &Rows,
        sides: &[(usize, usize)],
        watch: &Watch,
    ) -> Result<Vec<(usize, usize)>> {
        let (mut solver, mut cutting) = (RowProgram::of(old, watch)?.solver, Vec::new());
        for &own in sides {
            let (normal, limit) = side(all, own);
            if !solver.implies(&normal, limit, self.rounding_along(&normal))? {
                cutting.push(own);
            }
        }
        Ok(cutting)
    }
}

fn count_slanted(normals: &Columns) -> usize {
    normals.iter().filter(|normal| only_axis(normal).is_none()).count()
}

/// A row too many does no harm, so a program that stalls leaves them as they are.
fn or_as_it_is<T>(fewer: Result<T>, all: T) -> Result<T> {
    match fewer {
        Err(Error::Numerical(_) | Error::Value(_)) => Ok(all),
        fewer => fewer,
    }
}

impl Polytope {
    /// The same set in the form that suits listing and sampling, whichever constructor made it: as
    /// rows in their affine hull, if it holds rows and is not known to be that already.
    pub(crate) fn for_listing(&self, watch: &Watch) -> Result<Self> {
        let packed = self.packed()?;
        let Some(given) = packed.given() else { return Ok(self.clone()) };
        let gains = match self.is_cut() {
            true => self.dim() > SMALL && given.limits.iter().any(|[lower, upper]| lower == upper),
            false => {
                self.dim() >= LEAST_LISTED_DIMENSION
                    && self.is_chain()
                    && self.basis_count() > POINTS_A_ROW * given.limits.len().max(self.dim())
            }
        };
        let system = match gains {
            true => System::of(&given.merged()?, given.inherited.clone(), 0.0, watch)?,
            false => None,
        };
        let rows = system.map(|system| system.in_affine_hull()).transpose()?.flatten();
        Ok(rows.unwrap_or_else(|| self.clone()))
    }
}
