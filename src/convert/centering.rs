//! The analytic centre of halfspaces that have an interior.

use super::interior::{DEPENDENT, unbounded};
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{add_scaled, dot, norm, normalize};
use crate::options::Watch;
use crate::{Error, Result};

/// Halfspaces, by their unit normals and their distances from a point inside them all.
pub(super) struct Rows {
    pub normals: Columns,
    pub distances: Vec<f64>,
}

impl Rows {
    /// Moves toward the analytic centre by Newton's method. Returns the move, and the factorisation
    /// of the normals divided by their new distances, whose R makes the set round.
    ///
    /// A Newton decrement below 1 proves that the set is bounded. If it isn't, the steps turn
    /// toward a ray.
    pub fn center(&mut self, watch: &Watch) -> Result<(Vec<f64>, Qr)> {
        let (dim, count) = (self.normals.dim(), self.normals.len());
        if count <= dim || self.is_open(watch)? {
            return Err(unbounded());
        }
        let mut moved = vec![0.0; dim];
        for _ in 0..200 + 2 * count.min(1000) {
            watch.tick()?;
            let mut distances = self.distances.iter();
            let weighted = self.normals.mapped(dim, |normal| {
                let distance = distances.next().expect("one distance a row");
                normal.iter().map(move |x| x / distance)
            })?;
            let Some(qr) = Qr::of(&weighted.transposed()?, 0.0)? else { break };
            let mut step = qr.coordinates(&vec![-1.0; count]);
            if norm(&step) < 0.25 {
                return Ok((moved, qr));
            }
            qr.solve(&mut step);
            normalize(&mut step);
            let rates: Vec<f64> = self.normals.iter().map(|normal| dot(normal, &step)).collect();
            if rates.iter().all(|&rate| rate <= DEPENDENT) {
                return Err(unbounded());
            }
            let length = self.best_step(&rates);
            add_scaled(&mut moved, length, &step);
            add_scaled(&mut self.distances, -length, &rates);
        }
        Err(Error::Numerical("the search for the centre of the halfspaces stalled".into()))
    }

    /// Whether the normals fail to span the space, so that the set holds a line.
    fn is_open(&self, watch: &Watch) -> Result<bool> {
        let accept = |height| watch.tick().map(|()| height > DEPENDENT);
        Ok(Qr::new(self.normals.dim()).push_farthest(&self.normals, accept)?.len()
            < self.normals.dim())
    }

    /// The step that makes the product of the distances largest, by bisection.
    fn best_step(&self, rates: &[f64]) -> f64 {
        let rows = || self.distances.iter().zip(rates);
        let blocked =
            rows().filter(|(_, rate)| **rate > 0.0).map(|(distance, rate)| distance / rate);
        let (mut short, mut long) = (0.0f64, blocked.fold(f64::INFINITY, f64::min));
        while long - short > long / 1024.0 {
            let middle = short.midpoint(long);
            let slope: f64 = rows().map(|(distance, rate)| rate / (distance - middle * rate)).sum();
            if slope < 0.0 {
                short = middle
            } else {
                long = middle
            }
            if long < f64::MIN_POSITIVE {
                break;
            }
        }
        short
    }
}
