//! Uniform random points of a set.

use super::solid::Solid;
use crate::boundary::Search;
use crate::boundary::parts::Part;
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::add_scaled;
use crate::query::billiards;
use crate::{Error, Options, Polytope, Result};
use ndarray::Array2;

/// A part whose faces take more than this is walked. Listing that much takes some seconds.
const MOST_LISTED: usize = 1 << 24;

impl Polytope {
    /// `count` points that are uniform in the set's affine hull, as columns. The same seed gives the
    /// same points.
    ///
    /// They are independent and exactly uniform where the faces that give the volume take at most
    /// 16 MiB. Otherwise they come from a billiard walk in coordinates that make the set round.
    pub fn sample_uniform(
        &self,
        count: usize,
        seed: u64,
        options: &Options,
    ) -> Result<Array2<f64>> {
        let mut points = Columns::zeros(self.dim(), count, "the sample")?;
        let watch = options.start()?;
        let mut search = Search::new(self, options.tolerance(), &watch)?;
        let (parts, random) = (Part::all_of(self, &search)?, &mut Random::new(seed));
        search.limit = search.limit.min(MOST_LISTED);
        // The parts are independent, and the position comes last so that only one sum is rounded beside it.
        for part in parts.iter().rev().filter(|_| count > 0) {
            let own = match Solid::of(part, &search) {
                Err(Error::Limit(_)) => {
                    billiards::walk(&part.set, &part.frame, count, random, &watch)
                }
                solid => solid?.sample(count, random, &search),
            };
            add_scaled(points.data_mut(), 1.0, own?.data());
        }
        Ok(points.into_array())
    }
}
