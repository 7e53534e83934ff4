//! How many dimensions a set spans.

use super::uniform_rows::RowSampler;
use crate::cuts::oracle;
use crate::solve::tolerance::Slack;
use crate::{Options, Polytope, Result};

impl Polytope {
    /// The dimension of the set's affine hull within the tolerance. It lists no vertices or facets.
    ///
    /// # Errors
    ///
    /// [`Numerical`](crate::Error) if a linear program of a cut set stalls.
    pub fn affine_dim(&self, options: &Options) -> Result<usize> {
        let (packed, watch) = (self.packed()?, options.start()?);
        // Rows that are solid in their affine hull have its dimension, where a frame takes 2d programs.
        if packed.given().is_some()
            && self.is_cut()
            && let Some(rows) =
                RowSampler::of(&self.for_listing(&watch)?, options.tolerance(), &watch)?
        {
            return Ok(rows.rank());
        }
        Ok(oracle::frame(&packed, &Slack::of(self, options.tolerance(), &watch)?, &watch)?.rank())
    }
}
