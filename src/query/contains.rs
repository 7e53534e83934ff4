//! Whether a set holds a point, by the quickest way that gives an answer.

use super::cut_shortcut::Shortcut;
use super::membership::{Location, Membership};
use crate::cuts::slivers;
use crate::options::Watch;
use crate::polytope::packed::long_box::LongBox;
use crate::solve::tolerance::Slack;
use crate::{Error, Options, Polytope, Result, input};
use ndarray::{ArrayView1, ArrayView2};

/// From this many cuts on, the corners that each has given combine to many more than were asked for.
const SEVERAL_CUTS: usize = 4;

impl Polytope {
    /// Whether the set holds each column of `points`, within the tolerance. Batches use threads.
    ///
    /// ```
    /// # use mrep::{Options, Polytope, ndarray::array};
    /// # let options = &Options::default();
    /// let triangle = Polytope::from_vertices(array![[0., 2., 0.], [0., 0., 2.]].view())?;
    /// assert_eq!(triangle.contains(array![[1., 1.], [1., 1.1]].view(), options)?, [true, false]);
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for an entry that is not finite. `Numerical`
    /// if the search stalls without proof, or a yes would hang on the rounding of a sliver.
    pub fn contains(&self, points: ArrayView2<f64>, options: &Options) -> Result<Vec<bool>> {
        let points = input::matrix("points", points, self.dim())?;
        let (tolerance, watch) = (options.tolerance(), &options.start()?);
        if let Some(long) = self.long_box()? {
            return in_box(&long, &points, tolerance, watch);
        }
        let inside = self.holds_each(&points, tolerance, watch)?;
        for (point, _) in points.chunks_exact(self.dim()).zip(&inside).filter(|pair| *pair.1) {
            self.confirm(point, tolerance, watch)?;
        }
        Ok(inside)
    }

    /// Fails if the set is known too coarsely to say that it holds a point that it seems to.
    fn confirm(&self, point: &[f64], tolerance: f64, watch: &Watch) -> Result<()> {
        if let Some(margins) = slivers::of_slivers(&[self], tolerance, watch)?
            && self
                .holds_each(slivers::around(point, &margins)?.data(), tolerance, watch)?
                .contains(&false)
        {
            return Err(slivers::too_coarse());
        }
        Ok(())
    }

    pub(crate) fn holds_each(
        &self,
        points: &[f64],
        tolerance: f64,
        watch: &Watch,
    ) -> Result<Vec<bool>> {
        let (dim, packed) = (self.dim(), self.packed()?);
        let membership =
            || Ok::<_, Error>(Membership::new(&packed, Slack::of(self, tolerance, watch)?, watch));
        if !self.is_cut() {
            return membership()?.of_each(points);
        }
        let shortcut = Shortcut::of(self, tolerance, false)?;
        let known = points.chunks_exact(dim).map(|point| shortcut.holds(point, watch));
        let mut known = known.collect::<Result<Vec<_>>>()?;
        if packed.sections().len() >= SEVERAL_CUTS && packed.blur() == 0.0 {
            settle_open(points, &mut known, |open| {
                // Below the default tolerance, the rounding that cuts add to the slack would matter.
                let slack =
                    Slack::before_cuts(self, tolerance.max(Options::default().tolerance()))?;
                Membership::new(&packed, slack, watch).clearly_of_each(open, tolerance)
            })?;
        }
        settle_open(points, &mut known, |open| {
            Ok(membership()?.of_each(open)?.into_iter().map(Some).collect())
        })?;
        Ok(known.into_iter().flatten().collect())
    }

    /// Whether the set holds a point, with factors if it does and a separating direction if not.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for an entry that is not finite. `Numerical`
    /// if the search stalls without proof, or a yes would hang on the rounding of a sliver.
    pub fn locate(&self, point: ArrayView1<f64>, options: &Options) -> Result<Location> {
        self.locate_with(point, options, true)
    }

    /// [`Self::locate`], with the factors left empty unless they are wanted.
    pub(crate) fn locate_with(
        &self,
        point: ArrayView1<f64>,
        options: &Options,
        with_factors: bool,
    ) -> Result<Location> {
        let point = input::vector("point", point, self.dim())?;
        let (packed, watch, tolerance) = (self.packed()?, options.start()?, options.tolerance());
        let shortcut = self.is_cut().then(|| Shortcut::of(self, tolerance, true)).transpose()?;
        let known = shortcut.map(|shortcut| shortcut.locate(&point, with_factors, &watch));
        let place = match known.transpose()?.flatten() {
            Some(place) => place,
            None => Membership::new(&packed, Slack::of(self, tolerance, &watch)?, &watch)
                .locate(&point, with_factors)?,
        };
        if matches!(place, Location::Inside { .. }) {
            self.confirm(&point, tolerance, &watch)?;
        }
        Ok(place)
    }
}

fn in_box(long: &LongBox, points: &[f64], tolerance: f64, watch: &Watch) -> Result<Vec<bool>> {
    let (lower, upper) = long.sides().iter().map(|&ends| <(f64, f64)>::from(ends)).unzip();
    let Slack { units, .. } = Slack::of_box(lower, upper, &long.magnitudes, tolerance)?;
    let holds = |point: &[f64]| {
        watch.tick()?;
        let mut each = point.iter().zip(long.sides()).zip(&units);
        Ok(each.all(|((x, [lower, upper]), unit)| (lower - x).max(x - upper) <= *unit))
    };
    points.chunks_exact(units.len()).map(holds).collect()
}

/// Asks about the points whose answer is not known yet, if there are any.
fn settle_open(
    points: &[f64],
    known: &mut [Option<bool>],
    ask: impl FnOnce(&[f64]) -> Result<Vec<Option<bool>>>,
) -> Result<()> {
    if known.contains(&None) {
        let each = points.chunks_exact(points.len() / known.len()).zip(&*known);
        let open = each.filter(|(_, known)| known.is_none()).flat_map(|(point, _)| point);
        let found = ask(&open.copied().collect::<Vec<_>>())?;
        known
            .iter_mut()
            .filter(|known| known.is_none())
            .zip(found)
            .for_each(|(known, found)| *known = found);
    }
    Ok(())
}
