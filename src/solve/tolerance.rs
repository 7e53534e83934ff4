//! The one rule for when two things are the same.
//!
//! Along coordinate i they may differ by the *slack* `tolerance × widthᵢ + 64 ε × magnitudeᵢ`, where
//! widthᵢ is the set's width along i and magnitudeᵢ is the size of the numbers that went into that
//! coordinate. Algorithms divide coordinates by the slack, and state thresholds as fractions of it.

use crate::kernel::vector::{divided, max_abs, minus, weighted_size};
use crate::{Error, Result};

/// The relative error that the rule allows for rounding.
pub(crate) const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// Rounding above this share of a width is more than a caller would neglect, unless the tolerance says so.
pub(crate) const COARSE: f64 = 1e-6;

/// Above this reach, differences and their sums could overflow.
const LARGEST_REACH: f64 = f64::MAX * f64::EPSILON * (1 << 26) as f64;

#[derive(Clone)]
pub(crate) struct Slack {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// The slack along each coordinate. It is never 0.
    pub units: Vec<f64>,
    /// The part of `units` that is for rounding.
    pub rounding: Vec<f64>,
    pub tolerance: f64,
}

impl Slack {
    /// No magnitude counts as more than the *reach*, the largest absolute coordinate of the box. A
    /// coordinate that is wholly below the rounding of the reach is noise, and gets all of that.
    pub fn of_box(
        lower: Vec<f64>,
        upper: Vec<f64>,
        magnitudes: &[f64],
        tolerance: f64,
    ) -> Result<Self> {
        let reach = max_abs(&lower).max(max_abs(&upper));
        if reach > LARGEST_REACH {
            return Err(Error::overflow(&format!("geometry on coordinates of {reach:e}")));
        }
        let rounding = lower.iter().zip(&upper).zip(magnitudes).map(|((lower, upper), given)| {
            let own = lower.abs().max(upper.abs());
            let magnitude = if own <= ROUNDING * reach { reach } else { given.clamp(own, reach) };
            (ROUNDING * magnitude).max(f64::MIN_POSITIVE)
        });
        let rounding = rounding.collect();
        Ok(Self::with_rounding(lower, upper, rounding, tolerance))
    }

    pub(crate) fn with_rounding(
        lower: Vec<f64>,
        upper: Vec<f64>,
        rounding: Vec<f64>,
        tolerance: f64,
    ) -> Self {
        let units = minus(&upper, &lower).zip(&rounding).map(|(w, r)| tolerance * w + r).collect();
        Self { lower, upper, units, rounding, tolerance }
    }

    /// The slack with its tolerance shared among `count` errors that may add up.
    pub fn shared_by(&self, count: usize) -> Self {
        self.finer(1.0 / count as f64, 1.0)
    }

    /// The slack with a share of its tolerance and a share of its rounding.
    pub fn finer(&self, of_tolerance: f64, of_rounding: f64) -> Self {
        self.remade(of_tolerance, self.rounding.iter().map(|own| of_rounding * own))
    }

    fn remade(&self, of_tolerance: f64, rounding: impl Iterator<Item = f64>) -> Self {
        let rounding: Vec<f64> = rounding.map(|own| own.max(f64::MIN_POSITIVE)).collect();
        let units = minus(&self.units, &self.rounding)
            .zip(&rounding)
            .map(|(rest, new)| of_tolerance * rest + new);
        let (lower, upper, units) = (self.lower.clone(), self.upper.clone(), units.collect());
        Self { lower, upper, units, rounding, tolerance: of_tolerance * self.tolerance }
    }

    /// The slack of a piece of a set, whose coordinates are mixed as much as those of the whole.
    pub fn with_noise_of(&self, whole: &Self) -> Self {
        let (most, both) = (max_abs(&self.rounding), self.rounding.iter().zip(&whole.rounding));
        self.remade(1.0, both.map(|(own, whole)| whole.min(most).max(*own)))
    }

    /// The slack with no less rounding than another has.
    pub fn with_rounding_of(&self, other: &Self) -> Self {
        self.remade(1.0, self.rounding.iter().zip(&other.rounding).map(|(a, b)| a.max(*b)))
    }

    /// The slack for comparing two sets, which is the larger of theirs, on the box of self − other.
    pub fn between(&self, other: &Self) -> Self {
        let larger = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a.max(*b)).collect();
        Self {
            lower: minus(&self.lower, &other.upper).collect(),
            upper: minus(&self.upper, &other.lower).collect(),
            units: larger(&self.units, &other.units),
            rounding: larger(&self.rounding, &other.rounding),
            tolerance: self.tolerance,
        }
    }

    /// The slack in more dimensions, with none in the new ones.
    pub fn padded(mut self, dim: usize) -> Self {
        for list in [&mut self.lower, &mut self.upper, &mut self.units, &mut self.rounding] {
            list.resize(dim, 0.0);
        }
        self
    }

    /// The slack of the pairs of a point of this set and one of another.
    pub fn beside(mut self, other: Self) -> Self {
        self.lower.extend(other.lower);
        self.upper.extend(other.upper);
        self.units.extend(other.units);
        self.rounding.extend(other.rounding);
        Self { tolerance: self.tolerance.max(other.tolerance), ..self }
    }

    /// The same slack, on the box of self − point.
    pub fn seen_from(&self, point: &[f64]) -> Self {
        let (lower, upper) =
            (minus(&self.lower, point).collect(), minus(&self.upper, point).collect());
        Self { lower, upper, units: self.units.clone(), rounding: self.rounding.clone(), ..*self }
    }

    pub fn widths(&self) -> impl Iterator<Item = f64> {
        minus(&self.upper, &self.lower)
    }

    /// The largest absolute value of each coordinate in the box.
    pub fn reaches(&self) -> Vec<f64> {
        self.lower.iter().zip(&self.upper).map(|(a, b)| a.abs().max(b.abs())).collect()
    }

    /// The largest width, in units of slack, and at least 1.
    pub fn span(&self) -> f64 {
        divided(self.widths(), &self.units).fold(1.0, f64::max)
    }

    /// How much the slack can change c·x.
    pub fn along(&self, direction: &[f64]) -> f64 {
        weighted_size(direction, &self.units)
    }

    /// The part of [`Self::along`] that is for rounding.
    pub fn rounding_along(&self, direction: &[f64]) -> f64 {
        weighted_size(direction, &self.rounding)
    }

    /// The rule along any direction, given the set's width in it. For a thin set this is stricter
    /// than [`Self::along`].
    pub fn across(&self, direction: &[f64], width: f64) -> f64 {
        self.tolerance * width + self.rounding_along(direction)
    }

    /// a − b in units of slack.
    pub fn offset<'a>(&'a self, a: &'a [f64], b: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        divided(minus(a, b), &self.units)
    }
}
