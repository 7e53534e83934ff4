//! The span of some generators, and coordinates in which they are round.

use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{add_scaled, normalize, scale};
use crate::kernel::vectorized;
use crate::options::Watch;

/// A row that is nearer than this to the span of the others differs from it only by rounding.
pub(super) const ROUNDED: f64 = 32.0 * f64::EPSILON;
/// Rows that are this far from dependent can be solved for, with nine digits left.
pub(super) const SOLID: f64 = 1e-7;

/// A factor just below 1 that favours the earlier of `count` candidates for a pivot. Rounding, and
/// so the units, would otherwise decide between those that tie.
pub(super) fn tie_break(index: usize, count: usize) -> f64 {
    1.0 - 1e-4 * index as f64 / count as f64
}

/// A matrix G whose rows are scaled to about unit length, with Gᵀ = Q·R for the independent ones.
pub(super) struct Span {
    /// What each row was divided by. It is 0 for a row of zeros.
    pub units: Vec<f64>,
    /// The scaled rows.
    pub rows: Columns,
    /// The independent rows, in the order of their pivots.
    pub chosen: Vec<usize>,
    pub factors: Qr,
}

impl Span {
    /// For at least one generator. A row within `floor` of the span of the others depends on them.
    pub fn of(generators: &Columns, floor: f64, watch: &Watch) -> Result<Self> {
        let (dim, mut rows) = (generators.dim(), generators.transposed()?);
        let mut units = vec![0.0; dim];
        for (i, row) in rows.iter_mut().enumerate() {
            let bias = tie_break(i, dim);
            units[i] = normalize(row) / bias;
            scale(row, bias);
        }
        let mut factors = Qr::new(generators.len());
        let mut chosen =
            factors.push_farthest(&rows, |height| watch.tick().map(|()| height > floor))?;
        // What is left of a row that was taken is rounding, and may be the largest that is left.
        let sound = factors.heights().take_while(|&height| height > floor / 2.0).count();
        (sound..chosen.len()).rev().for_each(|at| factors.remove(at));
        chosen.truncate(sound);
        Ok(Self { units, rows, chosen, factors })
    }

    pub fn rank(&self) -> usize {
        self.chosen.len()
    }

    /// The rows that depend on the chosen ones.
    pub fn dependent(&self) -> impl Iterator<Item = usize> {
        (0..self.units.len()).filter(|i| !self.chosen.contains(i))
    }

    /// The generators in coordinates where their rows are orthonormal. The rank must not be 0.
    pub fn whitened(&self) -> Result<Columns> {
        self.factors.basis().transposed()
    }

    /// Other vectors of the span in those coordinates.
    pub fn whiten(&self, vectors: &Columns) -> Result<Columns> {
        vectors.mapped(self.rank(), |vector| {
            let scaled: Vec<f64> = self.chosen.iter().map(|&i| vector[i] / self.units[i]).collect();
            self.factors.solved_transposed(&scaled)
        })
    }

    /// The direction, in the caller's coordinates, whose products with the generators are a positive
    /// multiple of those of `whitened` with the whitened ones. Also returns that multiple.
    pub fn direction(&self, whitened: &[f64]) -> (Vec<f64>, f64) {
        let (mut entries, mut direction) = (whitened.to_vec(), vec![0.0; self.units.len()]);
        self.factors.solve(&mut entries);
        let least = self.chosen.iter().fold(f64::MAX, |least, &i| self.units[i].min(least));
        for (&i, entry) in self.chosen.iter().zip(entries) {
            direction[i] = entry * (least / self.units[i]);
        }
        let length = normalize(&mut direction);
        (direction, least / length)
    }
}

/// generators · weights
pub(super) fn combination(generators: &Columns, weights: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; generators.dim()];
    vectorized(
        #[inline(always)]
        || generators.iter().zip(weights).for_each(|(g, &weight)| add_scaled(&mut sum, weight, g)),
    );
    sum
}
