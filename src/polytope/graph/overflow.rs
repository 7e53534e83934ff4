//! The check that the products of some directions with a set stay finite.
//!
//! It is the one reader of a node's overflow bound outside the making of nodes. That bound grows with
//! every map, and a stored copy has another, so it only decides whether to measure the set.

use crate::kernel::vector::sum_abs;
use crate::polytope::Polytope;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::intervals;
use crate::{Error, Result};

impl Packed {
    /// Refuses directions whose products could overflow, because a maximum would hide the NaN. This
    /// is the packed form of `sets`.
    pub fn check_products(&self, sets: &[&Polytope], directions: &[f64], name: &str) -> Result<()> {
        let most = sets.iter().fold(0.0, |most, set| set.overflow_bound().max(most));
        let mut directions = directions.chunks_exact(self.dim());
        if directions.clone().all(|c| most * sum_abs(c) < f64::MAX / 2.0) {
            return Ok(());
        }
        let magnitudes = intervals::magnitudes(self)?;
        let bound = |c: &[f64]| c.iter().zip(&magnitudes).map(|(c, m)| c.abs() * m).sum::<f64>();
        match directions.position(|c| !bound(c).is_finite()) {
            Some(at) => Err(Error::overflow(&format!("the support for vector {at} of {name}"))),
            None => Ok(()),
        }
    }
}
