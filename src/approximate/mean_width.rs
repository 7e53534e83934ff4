//! Which of two enclosures is the narrower, in a measure that doesn't depend on units.

use super::outline::Outline;
use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{acting_in, divided, minus, negated};
use crate::options::Watch;
use crate::solve::tolerance::Slack;
use crate::{Polytope, Result};

/// Two sets are compared in the same directions, so this many give their ratio to a few per cent.
const PROBES: usize = 24;

/// Mean width, in coordinates where the set's box is a cube.
pub(super) struct MeanWidth {
    /// The set's width along each coordinate, or infinity where it has none.
    pub units: Vec<f64>,
}

impl MeanWidth {
    pub fn of(set: &Polytope, watch: &Watch) -> Result<Self> {
        let (lower, upper) = oracle::bounds(&*set.packed()?, watch)?;
        // Linear programs leave a flat coordinate the width of their error.
        let noise = match set.is_cut() {
            true => Slack::of(set, 0.0, watch)?.rounding,
            false => vec![f64::MIN_POSITIVE; set.dim()],
        };
        let unit =
            |(width, noise)| if width > noise { f64::min(width, f64::MAX) } else { f64::INFINITY };
        Ok(Self { units: minus(&upper, &lower).zip(noise).map(unit).collect() })
    }

    pub fn length(&self, vector: impl IntoIterator<Item = f64>) -> f64 {
        divided(vector, &self.units).map(|x| x * x).sum::<f64>().sqrt()
    }

    /// The total length of the generators, which is a fixed multiple of the mean width.
    pub fn size(&self, outline: &Outline) -> f64 {
        outline.generators.iter().map(|g| self.length(g.iter().copied())).sum()
    }

    pub fn narrower(&self, first: Outline, second: Outline) -> Outline {
        if self.size(&second) < self.size(&first) { second } else { first }
    }

    /// Fixed random directions, each followed by its opposite.
    pub fn directions(&self, pairs: usize) -> Result<Columns> {
        let dim = self.units.len();
        let (mut random, mut directions) = (Random::new(0), Columns::new(dim));
        let is_point = self.units.iter().all(|unit| unit.is_infinite());
        for _ in 0..pairs {
            let direction = match is_point {
                true => vec![0.0; dim],
                false => acting_in(&self.units, random.gaussian(dim)).collect(),
            };
            directions.push(&direction)?;
            directions.push(&negated(&direction))?;
        }
        Ok(directions)
    }

    /// About the mean width of a set over that of an outline.
    pub fn ratio(&self, set: &Polytope, outline: &Outline, watch: &Watch) -> Result<f64> {
        let directions = self.directions(PROBES)?;
        let width = |set: &Polytope| -> Result<f64> {
            let values = oracle::values(&*set.packed()?, directions.data(), watch)?;
            Ok(values.chunks_exact(2).map(|ends| ends[0] + ends[1]).sum())
        };
        Ok(width(set)? / width(&outline.to_polytope()?)?)
    }
}
