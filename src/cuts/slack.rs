//! The slack of a set, which takes linear programs if it has cuts.

use super::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{direction_in, minus, negated};
use crate::options::Watch;
use crate::polytope::packed::given::THIN;
use crate::polytope::packed::intervals;
use crate::solve::tolerance::{ROUNDING, Slack};
use crate::{Error, Polytope, Result};

/// A linear program finds points to this share of the widths that the set had before it was cut.
const CUT_ROUNDING: f64 = 256.0 * f64::EPSILON;

/// Where sets only touch, it may leave them this share of those widths.
pub(crate) const CUT_FLAT: f64 = 4096.0 * f64::EPSILON;

/// So may this many times the share by which a row was moved to touch.
const SPREAD: f64 = 64.0;

/// Bounds that leave less than this share of those widths may be all error, so points are asked too.
/// So may any bounds, if a row's noise is more than this share of its values.
const DOUBTFUL: f64 = 1e-8;

impl Slack {
    pub fn of(set: &Polytope, tolerance: f64, watch: &Watch) -> Result<Self> {
        let before = Self::before_cuts(set, tolerance)?;
        if !set.is_cut() {
            return Ok(before);
        }
        let packed = set.packed()?;
        let ((lower, upper), flat) =
            (oracle::bounds(&packed, watch)?, CUT_FLAT + SPREAD * packed.blur());
        let mut rounding = before.rounding.clone();
        let mut rows = packed.sections().iter().flat_map(|section| &section.cut.table.rows);
        let is_noisy =
            rows.any(|row| row.values().iter().rev().all(|x| DOUBTFUL * x.abs() < row.noise));
        for (i, (whole, width)) in before.widths().zip(minus(&upper, &lower)).enumerate() {
            // Bounds err outward by the rounding of the rows, which may come from far larger coordinates.
            let is_flat = width <= flat * whole
                || ((is_noisy || width <= DOUBTFUL * whole)
                    && oracle::attained_width(&packed, i, watch)? <= flat * whole + rounding[i]);
            rounding[i] += CUT_ROUNDING * whole + if is_flat { 4.0 * width } else { 0.0 };
        }
        Ok(Self::with_rounding(lower, upper, rounding, before.tolerance))
    }

    /// Whether the rounding in [`Self::of`] is plainly below a share of each width. Two points show
    /// that of most sets, where their bounds take two for each coordinate. A no proves nothing.
    pub fn is_plainly_finer(set: &Polytope, share: f64, watch: &Watch) -> Result<bool> {
        let packed = set.packed()?;
        if packed.known_bounds().is_none_or(|known| known.get().is_some()) {
            return Ok(false);
        }
        let before = Self::before_cuts(set, 1.0)?;
        let direction = direction_in(&before.units, Random::new(0).gaussian(set.dim()));
        let both = Columns::from_data(set.dim(), [negated(&direction), direction].concat());
        let ends = match oracle::points(&packed, &both, watch) {
            Err(Error::Numerical(_)) => return Ok(false),
            ends => ends?,
        };
        let flat = DOUBTFUL.max(CUT_FLAT + SPREAD * packed.blur());
        let chords = minus(&ends[1], &ends[0]).zip(before.widths()).zip(&before.rounding);
        // Half of a chord is certain, however its ends were rounded.
        Ok(chords.into_iter().all(|((chord, whole), rounding)| {
            chord.abs() / 2.0 > (flat * whole).max((rounding + CUT_ROUNDING * whole) / share)
        }))
    }

    /// The slack of the set that this one would be without its constraints, which takes no linear program.
    pub fn before_cuts(set: &Polytope, tolerance: f64) -> Result<Self> {
        let packed = set.packed()?;
        let (lower, upper) = intervals::bounds(&packed)?;
        // Far limits that stand in for none must not blur the near ones, while doubles resolve those.
        let thinness = packed.given().map(|given| given.thinness).filter(|&share| share > ROUNDING);
        let share = thinness.map_or(1.0, |share| (share / THIN).min(1.0));
        Self::of_box(lower, upper, set.magnitudes(&packed)?, share * tolerance)
    }

    /// [`Self::before_cuts`], to cut a set again. Its first cut has recorded which coordinates are
    /// noise, so one that rows have narrowed since is real, however small beside the others.
    pub fn for_cutting(set: &Polytope, tolerance: f64) -> Result<Self> {
        let before = Self::before_cuts(set, tolerance)?;
        if !set.is_cut() {
            return Ok(before);
        }
        let packed = set.packed()?;
        let Self { lower, upper, mut rounding, tolerance, .. } = before;
        for (i, given) in set.magnitudes(&packed)?.iter().enumerate() {
            let magnitude = given.max(lower[i].abs()).max(upper[i].abs());
            rounding[i] = rounding[i].min(ROUNDING * magnitude).max(f64::MIN_POSITIVE);
        }
        Ok(Self::with_rounding(lower, upper, rounding, tolerance))
    }

    /// The same slack, on the box of another set.
    pub fn around(&self, set: &Polytope, watch: &Watch) -> Result<Self> {
        let (lower, upper) = oracle::bounds(&*set.packed()?, watch)?;
        Ok(Self { lower, upper, ..self.clone() })
    }
}
