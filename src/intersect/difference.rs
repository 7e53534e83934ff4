//! The Minkowski (Pontryagin) difference: each row of the first set, less the second's support in it.

use super::unless_empty;
use super::verify::{self, Ends};
use crate::boundary::facets::Listing;
use crate::boundary::own_axes::{OwnAxes, RADIUS};
use crate::boundary::{Search, facets};
use crate::cuts::make::held::Held;
use crate::cuts::make::restrict::Cutter;
use crate::cuts::oracle;
use crate::cuts::row_set::{MOST_SLANT, given_rows};
use crate::kernel::ceiling::Ceiling;
use crate::kernel::vector::{max_abs, negated, precise_dot};
use crate::options::Watch;
use crate::solve::corners::Corners;
use crate::solve::rows::{Builder, Rows};
use crate::solve::tolerance::{ROUNDING, Slack};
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
    ///
    /// ```
    /// # use mrep::{Options, Polytope, ndarray::array};
    /// # let options = &Options::default();
    /// let square = Polytope::from_box(array![-1., -1.].view(), array![1., 1.].view())?;
    /// let rest = square.minkowski_difference(&square.scale(0.25)?, options)?.expect("it fits");
    /// assert_eq!(rest.bounds()?.1, array![0.75, 0.75]);
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if the dimensions differ. `Limit` if the facets are above the memory limit.
    /// `Numerical` if the result fails its check, or a linear program stalls.
    pub fn minkowski_difference(&self, other: &Self, options: &Options) -> Result<Option<Self>> {
        unless_empty(self.nonempty_difference(other, options))
    }

    /// [`Self::minkowski_difference`], with the cause of an empty result.
    pub(crate) fn nonempty_difference(&self, other: &Self, options: &Options) -> Result<Self> {
        self.same_dim(other, "the second polytope")?;
        let (watch, tolerance) = (&options.start()?, options.tolerance());
        let checked = |result: Self| self.confirm_difference(result, other, tolerance, watch);
        if let Some(held) = Held::of(self)?
            && let Some(set) = on_held_rows(held, other, tolerance, watch)?
        {
            return Ok(set);
        }
        if let Some(rows) = given_rows(self)? {
            match self.eroded(rows, Source::Given, other, tolerance, watch).and_then(checked) {
                // A list of vertices has its facets too.
                Err(Error::Numerical(_)) if self.is_chain() => {}
                outcome => return outcome,
            }
        }
        let search = &Search::new(self, tolerance, watch)?;
        // The rows of a flat set mix its coordinates, and so hide one that has far less slack.
        let taken = Slack::of(other, 0.0, watch)?;
        let room = search.slack.widths().zip(&search.slack.units).zip(&taken.rounding);
        if room
            .zip(taken.widths())
            .any(|(((own, unit), rounding), width)| width - own > 2.0 * (unit + rounding))
        {
            return Err(too_large());
        }
        let listing = &facets::list(self, search)?;
        let source = if self.is_cut() { Source::Programs } else { Source::Vertices };
        let upright = || {
            self.eroded(facet_rows(listing, watch)?, source, other, tolerance, watch)
                .and_then(checked)
        };
        let slanted = || along_own_axes(listing, other, search).and_then(checked);
        if OwnAxes::slant(&listing.whole, &search.slack) <= MOST_SLANT {
            return verify::or_else(upright(), slanted);
        }
        verify::or_else(slanted(), upright)
    }

    /// A set that was made as this one less `other`, unless its sum with `other` sticks out.
    pub(crate) fn confirm_difference(
        &self,
        result: Self,
        other: &Self,
        tolerance: f64,
        watch: &Watch,
    ) -> Result<Self> {
        Ends::of(&result, watch)?.plus(other, watch)?.confirm_within(self, tolerance, watch)?;
        Ok(result)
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
        // The limits are rounded beside the second set too, which may be far away.
        let mut taken = Slack::before_cuts(other, 0.0)?;
        taken.rounding = taken.reaches().iter().map(|reach| ROUNDING * reach).collect();
        let slack =
            |tight| self.slack(tight, tolerance, watch).map(|own| own.with_rounding_of(&taken));
        let (own, mut point) = (slack(true)?, vec![0.0; self.dim()]);
        let uncertainty = own.finer(0.0, if source == Source::Programs { 1.0 } else { 0.25 });
        lower_by_support(&mut rows, other, watch)?;
        for (normal, limits) in rows.normals.iter().zip(&mut rows.limits) {
            // The second set fills the first across this row, but for the rounding of its support.
            if (limits[1] - limits[0]).abs() <= uncertainty.rounding_along(normal) {
                *limits = [limits[0].midpoint(limits[1]); 2];
            }
        }
        oracle::Oracle::new(&*other.packed()?, watch)?.point(&vec![0.0; self.dim()], &mut point)?;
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
        base.restricted(&cutter(&rows, own.rounding), self.is_cut(), slack, watch).map_err(
            |error| match error {
                Error::Empty(_) => too_large(),
                other => other,
            },
        )
    }
}

/// Moves each limit inward by a set's support along its row.
fn lower_by_support(rows: &mut Rows, other: &Polytope, watch: &Watch) -> Result<()> {
    let packed = other.packed()?;
    packed.check_products(&[other], rows.normals.data(), "the first set's rows")?;
    for (end, sign) in [-1.0, 1.0].into_iter().enumerate() {
        let finite: Vec<usize> =
            (0..rows.len()).filter(|&i| rows.limits[i][end].is_finite()).collect();
        let mut directions = rows.normals.select(finite.iter().copied())?;
        if sign < 0.0 {
            directions = directions.mapped(other.dim(), negated)?;
        }
        for (i, support) in
            finite.into_iter().zip(oracle::values(&packed, directions.data(), watch)?)
        {
            rows.limits[i][end] -= sign * support;
        }
    }
    Ok(())
}

/// The difference of a set that holds its rows, unless the second set only just fits.
fn on_held_rows(
    mut held: Held,
    other: &Polytope,
    tolerance: f64,
    watch: &Watch,
) -> Result<Option<Polytope>> {
    let (mut rows, taken) = (held.given.merged()?, Slack::before_cuts(other, 0.0)?);
    lower_by_support(&mut rows, other, watch)?;
    held.inherit(&verify::errors(other, 0.0)?.iter().map(|x| x / ROUNDING).collect::<Vec<_>>());
    for (j, [lower, upper]) in held.around.iter_mut().enumerate() {
        (*lower, *upper) = (*lower - taken.upper[j], *upper - taken.lower[j]);
    }
    held.with_rows(&rows, tolerance, watch)
}

pub(crate) fn too_large() -> Error {
    Error::Empty("the second set doesn't fit into the first".into())
}

/// The difference as a cut of a box along the first set's own axes, where no two rows of a needle are
/// nearly parallel. The rows are exact data here, so a second set that fits only within the slack
/// is an [`Error::Numerical`].
fn along_own_axes(listing: &Listing, other: &Polytope, search: &Search) -> Result<Polytope> {
    let (Listing { rows, hull, whole, .. }, Search { slack, watch, .. }) = (listing, search);
    let (dim, packed) = (other.dim(), other.packed()?);
    let is_tight = || Error::Numerical("the second set fits the first too tightly to tell".into());
    packed.check_products(&[other], rows.normals.data(), "the first set's rows")?;
    let up = oracle::ceilings(&packed, &hull.planes.normals, watch)?;
    let down = oracle::ceilings(&packed, &hull.planes.normals.mapped(dim, negated)?, watch)?;
    let mut across = hull.planes.normals.iter().zip(up).zip(down);
    if whole.rank() == 0 || across.any(|((e, up), down)| up.value() + down.value() > slack.along(e))
    {
        return Err(is_tight());
    }
    // The support of a cut set errs upward, which would take too much off.
    let taken: Vec<Ceiling> = match other.is_cut() {
        true => {
            let points = oracle::points(&packed, &rows.normals, watch)?;
            rows.normals.iter().zip(points.iter()).map(|(a, w)| Ceiling::of_dot(a, w)).collect()
        }
        false => oracle::ceilings(&packed, &rows.normals, watch)?,
    };
    // With one point of the second set as its origin, the difference lies in the first set.
    let (axes, mut anchor) = (OwnAxes::of(whole, search)?, vec![0.0; dim]);
    oracle::Oracle::new(&packed, watch)?.point(&vec![0.0; dim], &mut anchor)?;
    let (back, held) = (negated(&anchor), oracle::ceilings(&whole.packed, &rows.normals, watch)?);
    let limits = rows.normals.iter().zip(held).zip(taken).map(|((normal, held), mut taken)| {
        taken.add(1.0, Ceiling::of_dot(normal, &back));
        [held, taken]
    });
    let (rows, radii) = (axes.rows(&rows.normals, limits)?, vec![RADIUS; whole.rank()]);
    let base = Polytope::of_box(&negated(&radii), &radii)?;
    let cut = match base.restricted(
        &Cutter::exact(&rows),
        false,
        |_| Slack::before_cuts(&base, 0.0),
        watch,
    ) {
        Err(Error::Empty(_)) => return Err(is_tight()),
        cut => cut?,
    };
    let image = cut.linear_map(axes.axes.into_array().view())?;
    let placed = image.translate(axes.origin[..].into())?.translate(back[..].into())?;
    placed.inheriting(whole.set.magnitudes(&whole.packed)?)
}

pub(crate) fn facet_rows(
    Listing { rows: own, hull, whole, .. }: &Listing,
    watch: &Watch,
) -> Result<Rows> {
    let (mut rows, mut offsets) = (Builder::new(whole.set.dim())?, own.offsets.clone());
    if whole.set.is_cut() {
        // Its support errs upward, and in a loop that would add up. Its points err either way.
        let points = oracle::points(&whole.packed, &own.normals, watch)?;
        offsets = own.normals.iter().zip(points.iter()).map(|(a, x)| precise_dot(a, x).0).collect();
    }
    for (normals, offsets, is_equality) in
        [(&own.normals, &offsets, false), (&hull.planes.normals, &hull.planes.offsets, true)]
    {
        for (normal, &offset) in normals.iter().zip(offsets).filter(|row| max_abs(row.0) > 0.0) {
            rows.push(normal, [if is_equality { offset } else { f64::NEG_INFINITY }, offset])?;
        }
    }
    Ok(rows.finish())
}
