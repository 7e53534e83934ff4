//! The one rule for when two things are the same.
//!
//! Along coordinate i they may differ by the *slack* `tolerance × widthᵢ + 64 ε × reach`, where
//! widthᵢ is the set's width along i and reach is its largest absolute coordinate. Algorithms
//! divide coordinates by the slack, and state their thresholds as fractions of it.

use crate::kernel::vector::{divided, max_abs, minus, sum_abs};
use crate::polytope::intervals;
use crate::polytope::packed::Packed;
use crate::{Error, Result};

/// The relative error that the rule allows for rounding.
pub(crate) const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// Above this reach, differences and their sums could overflow.
const LARGEST_REACH: f64 = f64::MAX * f64::EPSILON * (1 << 26) as f64;

#[derive(Clone)]
pub(crate) struct Slack {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// The slack along each coordinate. It is never 0.
    pub units: Vec<f64>,
    tolerance: f64,
    rounding: f64,
}

impl Slack {
    pub fn of(packed: &Packed, tolerance: f64) -> Result<Self> {
        let (lower, upper) = intervals::bounds(packed)?;
        Self::of_box(lower, upper, tolerance)
    }

    pub fn of_box(lower: Vec<f64>, upper: Vec<f64>, tolerance: f64) -> Result<Self> {
        let reach = max_abs(&lower).max(max_abs(&upper));
        if reach > LARGEST_REACH {
            return Err(Error::overflow(&format!("geometry on coordinates of {reach:e}")));
        }
        let rounding = (ROUNDING * reach).max(f64::MIN_POSITIVE);
        let units = minus(&upper, &lower).map(|width| tolerance * width + rounding).collect();
        Ok(Self { lower, upper, units, tolerance, rounding })
    }

    /// The slack with its tolerance shared among `count` errors that may add up.
    pub fn shared_by(&self, count: usize) -> Result<Self> {
        Self::of_box(self.lower.clone(), self.upper.clone(), self.tolerance / count as f64)
    }

    /// The slack for comparing two sets, which is the larger of theirs, on the box of self − other.
    pub fn between(&self, other: &Self) -> Self {
        Self {
            lower: minus(&self.lower, &other.upper).collect(),
            upper: minus(&self.upper, &other.lower).collect(),
            units: self.units.iter().zip(&other.units).map(|(a, b)| a.max(*b)).collect(),
            tolerance: self.tolerance,
            rounding: self.rounding.max(other.rounding),
        }
    }

    /// The same slack, on the box of self − point.
    pub fn seen_from(&self, point: &[f64]) -> Self {
        let (lower, upper) =
            (minus(&self.lower, point).collect(), minus(&self.upper, point).collect());
        Self { lower, upper, units: self.units.clone(), ..*self }
    }

    pub fn widths(&self) -> impl Iterator<Item = f64> {
        minus(&self.upper, &self.lower)
    }

    /// The largest width, in units of slack, and at least 1.
    pub fn span(&self) -> f64 {
        divided(self.widths(), &self.units).fold(1.0, f64::max)
    }

    /// How much the slack can change c·x.
    pub fn along(&self, direction: &[f64]) -> f64 {
        direction.iter().zip(&self.units).map(|(c, unit)| c.abs() * unit).sum()
    }

    /// The part of [`Self::along`] that is for rounding.
    pub fn rounding_along(&self, direction: &[f64]) -> f64 {
        self.rounding * sum_abs(direction)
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
