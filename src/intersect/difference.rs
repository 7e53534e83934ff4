//! The Minkowski (Pontryagin) difference: each row of the first set, less the second's support in it.

use super::unless_empty;
use crate::boundary::facets::planes::Planes;
use crate::boundary::{Search, facets};
use crate::cuts::make::restrict::Cutter;
use crate::cuts::oracle;
use crate::cuts::row_set::given_rows;
use crate::kernel::vector::{max_abs, negated, precise_dot};
use crate::options::Watch;
use crate::solve::corners::Corners;
use crate::solve::rows::{Builder, Rows};
use crate::{Error, Options, Polytope, Result};

/// The box that is cut is wider than the result can be by this share of the first set, so that the
/// result has the first set's rounding even if it is a single point.
const CLEARANCE: f64 = 1.0 / 16.0;

/// Where some rows of a set come from, from the best known to the least.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Source {
    Given,
    Vertices,
    Programs,
}

impl Polytope {
    /// { x : x + other ⊆ self }, or `None` if there is no such x.
    ///
    /// A set that is given by rows keeps them. Of any other, the facets are listed.
    pub fn minkowski_difference(&self, other: &Self, options: &Options) -> Result<Option<Self>> {
        unless_empty(self.nonempty_difference(other, options))
    }

    /// [`Self::minkowski_difference`], with the cause of an empty result.
    pub(crate) fn nonempty_difference(&self, other: &Self, options: &Options) -> Result<Self> {
        self.same_dim(other, "the second polytope")?;
        let (watch, tolerance) = (&options.start()?, options.tolerance());
        match given_rows(self)? {
            Some(rows) => self.eroded(rows, Source::Given, other, tolerance, watch),
            None => {
                let rows = facet_rows(self, &Search::new(self, tolerance, watch)?)?;
                let source = if self.is_cut() { Source::Programs } else { Source::Vertices };
                self.eroded(rows, source, other, tolerance, watch)
            }
        }
    }

    /// The x for which x + other meets some rows that hold on this set, within a box around the
    /// difference.
    pub(crate) fn eroded(
        &self,
        mut rows: Rows,
        source: Source,
        other: &Self,
        tolerance: f64,
        watch: &Watch,
    ) -> Result<Self> {
        let (own, mut point) = (self.slack(true, tolerance, watch)?, vec![0.0; self.dim()]);
        let doubt = own.finer(0.0, if source == Source::Programs { 1.0 } else { 0.25 });
        let packed = other.packed()?;
        packed.check_products(&[other], rows.normals.data(), "the first set's rows")?;
        for (end, sign) in [-1.0, 1.0].into_iter().enumerate() {
            let finite: Vec<usize> =
                (0..rows.len()).filter(|&i| rows.limits[i][end].is_finite()).collect();
            let mut directions = rows.normals.select(finite.iter().copied())?;
            if sign < 0.0 {
                directions = directions.mapped(self.dim(), negated)?;
            }
            for (i, support) in
                finite.into_iter().zip(oracle::values(&packed, directions.data(), watch)?)
            {
                rows.limits[i][end] -= sign * support;
            }
        }
        for (normal, limits) in rows.normals.iter().zip(&mut rows.limits) {
            // The second set fills the first across this row, but for the rounding of its support.
            if (limits[1] - limits[0]).abs() <= doubt.rounding_along(normal) {
                *limits = [limits[0].midpoint(limits[1]); 2];
            }
        }
        oracle::Oracle::new(&packed, watch)?.point(&vec![0.0; self.dim()], &mut point)?;
        let side = |ends: &[f64], sign: f64| -> Vec<f64> {
            let clearances =
                own.widths().zip(&own.units).map(|(width, unit)| sign * (CLEARANCE * width + unit));
            ends.iter()
                .zip(&point)
                .zip(clearances)
                .map(|((end, x), clearance)| end - x + clearance)
                .collect()
        };
        let [lower, upper] = [side(&own.lower, -1.0), side(&own.upper, 1.0)];
        crate::input::no_overflow("the result", lower.iter().chain(&upper))?;
        let base = Self::of_box(&lower, &upper)?.inheriting(self.magnitudes(&*self.packed()?)?)?;
        let cutter = if source == Source::Given { Cutter::of_set } else { Cutter::listed };
        base.restricted(
            &cutter(&rows, own.rounding),
            self.is_cut(),
            |tight| self.slack(tight, tolerance, watch),
            watch,
        )
        .map_err(|error| match error {
            Error::Empty(_) => too_large(),
            other => other,
        })
    }
}

pub(crate) fn too_large() -> Error {
    Error::Empty("the second set doesn't fit into the first".into())
}

pub(crate) fn facet_rows(set: &Polytope, search: &Search) -> Result<Rows> {
    let (mut rows, mut planes) = (Builder::new(set.dim())?, facets::list(set, search)?);
    if set.is_cut() {
        // Its support errs upward, and in a loop that would add up. Its points err either way.
        let Planes { normals, offsets } = &mut planes[0];
        let points = oracle::points(&*set.packed()?, normals, search.watch)?;
        *offsets = normals.iter().zip(points.iter()).map(|(a, x)| precise_dot(a, x).0).collect();
    }
    for (planes, is_equality) in planes.into_iter().zip([false, true]) {
        for (normal, &offset) in
            planes.normals.iter().zip(&planes.offsets).filter(|row| max_abs(row.0) > 0.0)
        {
            rows.push(normal, [if is_equality { offset } else { f64::NEG_INFINITY }, offset])?;
        }
    }
    Ok(rows.finish())
}
