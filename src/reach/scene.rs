//! What one call on a system works with: its time, its ways to compute, and what counts as rounding.

use super::balance::Balance;
use super::chebyshev::Chebyshev;
use super::system::Model;
use super::taylor::Precision;
use crate::options::Watch;
use crate::query::probe::Probe;
use crate::solve::tolerance::ROUNDING;
use crate::{Error, Polytope, Result, input};
use std::ops::RangeInclusive;

/// A longer horizon would take hours even with a few states.
const MOST_STEPS: f64 = 1e9;
/// Two computations may agree by chance. Their difference is below this share of their error in about
/// one case of 500.
const CHANCE: f64 = 256.0;
/// What a rough computation leaves out of all its Taylor steps together, and of a Chebyshev series.
const ROUGH_STEPS: f64 = 1e-6;
const ROUGH_SERIES: f64 = 1e-9;

/// A way to follow a vector through time.
#[derive(Clone, Copy)]
pub(super) enum Method {
    Chebyshev(Chebyshev),
    /// Taylor's series, or the powers of A in discrete time.
    Steps(Precision),
}

/// A system from the time 0 to `to`.
pub(super) struct Horizon<'a> {
    pub model: &'a Model,
    pub to: f64,
    pub balance: Balance,
    /// ‖A‖·to, or the number of steps.
    pub norm: f64,
    pub watch: &'a Watch<'a>,
}

impl Model {
    pub fn checked_time(&self, name: &str, time: f64) -> Result<f64> {
        if input::scalar(name, time)? < 0.0 {
            return Err(Error::Value(format!("{name} is {time:?}, but time starts at 0")));
        }
        if self.is_discrete && time.fract() != 0.0 {
            return Err(Error::Value(format!(
                "{name} is {time:?}, but a discrete system counts steps"
            )));
        }
        Ok(time + 0.0)
    }
}

impl<'a> Horizon<'a> {
    /// For a checked time.
    pub fn new(model: &'a Model, to: f64, watch: &'a Watch<'a>) -> Result<Self> {
        let balance =
            Balance::of(&model.dynamics, if model.is_discrete { 1.0 } else { to }, watch)?;
        let norm = if model.is_discrete || to == 0.0 { to } else { balance.rate * to };
        let steps = if model.is_discrete { to } else { norm / Precision::PLAIN.step_norm() };
        if steps > MOST_STEPS {
            return Err(Error::Limit(format!(
                "the horizon of {to:?} would take {steps:.1e} steps, above the limit of {MOST_STEPS:e}"
            )));
        }
        Ok(Self { model, to, balance, norm, watch })
    }

    fn chebyshev(&self, truncation: f64) -> Option<Method> {
        let spectrum = self.model.dynamics.spectrum.filter(|_| !self.model.is_discrete)?;
        Chebyshev::of(spectrum, self.to, truncation).map(Method::Chebyshev)
    }

    /// The ways that are accurate to rounding, from the quickest to the most careful.
    pub fn methods(&self) -> impl Iterator<Item = Method> + use<> {
        let steps = [Precision::PLAIN, Precision::EXTENDED].map(Method::Steps);
        self.chebyshev(Precision::PLAIN.truncation).into_iter().chain(steps)
    }

    /// A way that is good for a few digits.
    pub fn rough_method(&self) -> Method {
        let truncation = ROUGH_STEPS / Precision::PLAIN.step_count(self.norm, false) as f64;
        self.chebyshev(ROUGH_SERIES)
            .unwrap_or(Method::Steps(Precision { truncation, ..Precision::PLAIN }))
    }

    /// The share of its terms by which a result is rounded if nothing amplifies that. One rounding of A
    /// or of the time already moves it by ε·‖A‖·t.
    pub fn rounding(&self) -> f64 {
        ROUNDING + 4.0 * f64::EPSILON * self.norm
    }
}

/// How far a result may be off, if a second computation differs by `deviation`.
pub(super) fn error_estimate(deviation: f64, rounding: f64) -> f64 {
    deviation + (CHANCE - 1.0) * (deviation - rounding / 4.0).max(0.0)
}

pub(super) fn amplified() -> Error {
    Error::Numerical(
        "the system amplifies rounding beyond the tolerance, even in double-double; try a larger \
         tolerance, or a better conditioned form of A"
            .into(),
    )
}

/// The trajectories from a set, as they are asked about from the time `from` on.
pub(super) struct Scene<'a> {
    pub horizon: Horizon<'a>,
    pub from: f64,
    pub start: Probe,
}

impl<'a> std::ops::Deref for Scene<'a> {
    type Target = Horizon<'a>;

    fn deref(&self) -> &Horizon<'a> {
        &self.horizon
    }
}

impl<'a> Scene<'a> {
    pub fn new(
        model: &'a Model,
        start: &Polytope,
        window: RangeInclusive<f64>,
        watch: &'a Watch<'a>,
    ) -> Result<Self> {
        input::size("start", "dimensions", start.dim(), model.dynamics.dim())?;
        let to = model.checked_time("to", *window.end())?;
        let from = model.checked_time("from", *window.start())?;
        if from > to {
            return Err(Error::Value(format!(
                "the horizon runs backward, from {from:?} to {to:?}"
            )));
        }
        Ok(Self { horizon: Horizon::new(model, to, watch)?, from, start: Probe::of(start, watch)? })
    }

    /// The part of a panel that is asked about, as shares of it. In discrete time that is its end.
    pub fn span(&self, [begin, end]: [f64; 2]) -> Option<[f64; 2]> {
        let is_instant = self.model.is_discrete || end == self.from;
        let first = if is_instant { 1.0 } else { ((self.from - begin) / (end - begin)).max(0.0) };
        (end >= self.from).then_some([first, 1.0])
    }

    /// The time at a share of a panel.
    pub fn time(&self, [begin, end]: [f64; 2], share: f64) -> f64 {
        if share == 1.0 { end } else { (begin + share * (end - begin)).clamp(self.from, end) }
    }
}
