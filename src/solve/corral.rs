//! The inner step of Wolfe's algorithm for the point of a convex hull that is nearest to 0.
//!
//! The points p are lifted to (p, 1), which turns the problem into least squares with weights that
//! are not negative: min ‖A·λ − (0, 1)‖. The residual is updated by each step and never recomputed
//! from the weights. Its rounding errors then shrink with it, so it stays a good direction even
//! when 0 is a rounding error away from a face.

use crate::Result;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{add_scaled, norm};

/// Affinely independent points whose hull has its nearest point in its interior.
///
/// The points should be scaled so that their length is about 1 or less.
pub(crate) struct Corral<T> {
    qr: Qr,
    tags: Vec<T>,
    weights: Vec<f64>,
    residual: Vec<f64>,
    shortest: f64,
    /// Insertions since the residual last became measurably shorter.
    idle: usize,
}

impl<T> Corral<T> {
    pub fn new(dim: usize) -> Self {
        let mut residual = vec![0.0; dim + 1];
        residual[dim] = -1.0;
        Self {
            qr: Qr::new(dim + 1),
            tags: vec![],
            weights: vec![],
            residual,
            shortest: 1.0,
            idle: 0,
        }
    }

    /// A positive multiple of the nearest point so far.
    pub fn residual(&self) -> &[f64] {
        &self.residual[..self.residual.len() - 1]
    }

    /// The length of the nearest point so far.
    pub fn distance(&self) -> f64 {
        norm(self.residual()) / self.weights.iter().sum::<f64>()
    }

    /// The points' tags, with weights that add up to 1.
    pub fn members(&self) -> impl Iterator<Item = (f64, &T)> {
        let total: f64 = self.weights.iter().sum();
        self.weights.iter().map(move |weight| weight / total).zip(&self.tags)
    }

    pub fn into_tags(self) -> Vec<T> {
        self.tags
    }

    /// Takes a point in, and drops those that it makes useless. `false` means no more progress.
    pub fn insert(&mut self, point: impl IntoIterator<Item = f64>, tag: T) -> Result<bool> {
        let lifted: Vec<f64> = point.into_iter().chain([1.0]).collect();
        if !self.qr.push(&lifted, 2.0 * f64::EPSILON * norm(&lifted))? {
            return Ok(false);
        }
        let mut pull = self.qr.coordinates(&self.residual);
        if pull[pull.len() - 1] >= 0.0 {
            self.qr.remove(pull.len() - 1);
            return Ok(false);
        }
        self.tags.push(tag);
        self.weights.push(0.0);
        while let Some(blocking) = self.step(&pull) {
            self.qr.remove(blocking);
            self.tags.remove(blocking);
            self.weights.remove(blocking);
            pull = self.qr.coordinates(&self.residual);
        }
        self.qr.reject(&mut self.residual);

        // Near a face, many useful steps only turn the residual, so patience grows with dimension.
        let length = norm(&self.residual);
        self.idle += 1;
        if length < self.shortest * (1.0 - f64::EPSILON.sqrt()) {
            (self.shortest, self.idle) = (length, 0);
        }
        Ok(self.idle < 100 + 20 * self.residual.len())
    }

    /// Moves toward the least-squares weights. Returns the point whose weight reached 0, if any.
    fn step(&mut self, pull: &[f64]) -> Option<usize> {
        let mut decrease = pull.to_vec();
        self.qr.solve(&mut decrease);
        let (mut length, mut blocking) = (1.0, None);
        for (j, (&weight, &decrease)) in self.weights.iter().zip(&decrease).enumerate() {
            if decrease > 0.0 && weight <= length * decrease {
                (length, blocking) = (weight / decrease, Some(j));
            }
        }
        add_scaled(&mut self.weights, -length, &decrease);
        self.weights.iter_mut().for_each(|weight| *weight = weight.max(0.0));
        self.qr.add_combination(&mut self.residual, -length, pull);
        blocking
    }
}
