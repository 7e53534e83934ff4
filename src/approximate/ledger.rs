//! The record of a folding, on which its soundness rests.
//!
//! If g = Σ γⱼ·gⱼ + r, then the segment of g lies in the sum of those of |γⱼ|·gⱼ and of r. That is
//! so for any γ. The ledger works r out in the caller's coordinates, and keeps a box around all of them.

use crate::kernel::columns::Columns;
use crate::kernel::vector::add_scaled;
use crate::{Result, memory};

const WHAT: &str = "the work space";

/// The zonotope of scaleⱼ·gⱼ, plus the box, always holds the one that it began as.
pub(super) struct Ledger<'a> {
    given: &'a Columns,
    /// Generators that were added, which are numbered after the given ones.
    added: Columns,
    scales: Vec<f64>,
    /// The half-widths of the box.
    missed: Vec<f64>,
    residual: Vec<f64>,
}

impl<'a> Ledger<'a> {
    pub fn new(given: &'a Columns) -> Result<Self> {
        let (dim, scales) = (given.dim(), memory::filled(1.0, given.len(), WHAT)?);
        Ok(Self {
            given,
            added: Columns::new(dim),
            scales,
            missed: vec![0.0; dim],
            residual: vec![0.0; dim],
        })
    }

    pub fn len(&self) -> usize {
        self.scales.len()
    }

    /// It is 0 for a generator that is not in use.
    pub fn scale(&self, index: usize) -> f64 {
        self.scales[index]
    }

    pub fn in_use(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.len()).filter(|&j| self.scales[j] != 0.0)
    }

    /// Adds a direction to fold onto, with the scale 0.
    pub fn add(&mut self, generator: &[f64]) -> Result<()> {
        self.added.push(generator)?;
        memory::push(&mut self.scales, 0.0, WHAT)
    }

    /// Drops a generator, which before its scale is about Σ γⱼ·gⱼ for the given pairs (j, γⱼ).
    #[inline(always)]
    pub fn fold(&mut self, dropped: usize, terms: impl IntoIterator<Item = (usize, f64)>) {
        let Self { given, added, scales, missed, residual } = self;
        let generator =
            |j: usize| j.checked_sub(given.len()).map_or_else(|| &given[j], |j| &added[j]);
        let scale = std::mem::take(&mut scales[dropped]);
        residual.copy_from_slice(generator(dropped));
        for (j, weight) in terms.into_iter().filter(|&(_, weight)| weight != 0.0) {
            add_scaled(residual, -weight, generator(j));
            scales[j] += scale * weight.abs();
        }
        missed.iter_mut().zip(residual).for_each(|(missed, r)| *missed += scale * r.abs());
    }

    /// The generators in use, and the half-widths of the box.
    pub fn close(self) -> Result<(Columns, Vec<f64>)> {
        let mut kept = Columns::new(self.given.dim());
        for (generator, scale) in self.given.iter().chain(self.added.iter()).zip(self.scales) {
            if scale != 0.0 {
                kept.push_entries(generator.iter().map(|x| scale * x))?;
            }
        }
        Ok((kept, self.missed))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::approximate::cover::cover;
    use crate::kernel::random::Random;
    use crate::kernel::vector::{dot, weighted_size};
    use crate::options::Watch;

    #[test]
    fn wrong_weights_cost_width_and_never_containment() {
        let mut random = Random::new(0);
        for case in 0..200 {
            // The last coordinate is a copy of the first in every other case, which makes the set flat.
            let (dim, count, is_flat) = (2 + case % 4, 12, case / 4 % 2 == 1);
            let mut given = Columns::from_data(dim, random.gaussian(dim * count));
            given.iter_mut().filter(|_| is_flat).for_each(|g| g[dim - 1] = g[0]);
            let mut ledger = Ledger::new(&given).unwrap();
            for dropped in (dim..count).rev() {
                let weights = random.gaussian(dropped).into_iter().map(|x| 0.01 * x);
                ledger.fold(dropped, weights.enumerate());
            }
            let (mut kept, missed) = ledger.close().unwrap();
            let left = cover(&mut kept, &missed, &Watch::idle()).unwrap();
            assert_eq!(left.iter().filter(|&&radius| radius > 0.0).count(), usize::from(is_flat));
            for direction in (0..200).map(|_| random.gaussian(dim)) {
                let support =
                    |set: &Columns| set.iter().map(|g| dot(g, &direction).abs()).sum::<f64>();
                assert!(support(&kept) + weighted_size(&direction, &left) >= support(&given));
            }
        }
    }
}
