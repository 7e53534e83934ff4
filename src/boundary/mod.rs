//! Vertices, facets and volume, at a cost that follows the size of the answer.
//!
//! A set is first split into parts with independent affine hulls ([`parts`]). Each part then takes
//! the method that suits its own dimension.

mod cones;
pub(crate) mod cut_sets;
mod faces;
pub(crate) mod facets;
pub(crate) mod generators;
pub(crate) mod hull;
pub(crate) mod own_axes;
pub(crate) mod parts;
mod pivoting;
pub(crate) mod point_lists;
pub(crate) mod polar;
pub(crate) mod polygon;
mod prune;
pub(crate) mod row_vertices;
pub(crate) mod vertices;
pub(crate) mod zonotope;

pub use faces::Faces;
pub use facets::Halfspaces;

use crate::options::Watch;
use crate::solve::tolerance::Slack;
use crate::{Polytope, Result, memory};

/// What every step of listing one set needs.
pub(crate) struct Search<'a> {
    pub slack: Slack,
    pub watch: &'a Watch<'a>,
    /// The most bytes that the answer or the work space may take.
    pub limit: usize,
}

impl<'a> Search<'a> {
    pub fn new(set: &Polytope, tolerance: f64, watch: &'a Watch<'a>) -> Result<Self> {
        Ok(Self { slack: Slack::of(set, tolerance, watch)?, watch, limit: memory::limit() })
    }

    fn limited(&self, limit: usize) -> Self {
        Self { slack: self.slack.clone(), limit, ..*self }
    }

    fn budget(&self) -> Budget<'a> {
        Budget { watch: self.watch, limit: self.limit }
    }

    pub(crate) fn check(&self, bytes: f64, what: &str) -> Result<()> {
        self.budget().check(bytes, what)
    }
}

/// The part of a [`Search`] that needs no set.
#[derive(Clone, Copy)]
pub(crate) struct Budget<'a> {
    pub watch: &'a Watch<'a>,
    pub limit: usize,
}

impl Budget<'_> {
    fn check(self, bytes: f64, what: &str) -> Result<()> {
        memory::check_against(self.limit, bytes, what)
    }
}
