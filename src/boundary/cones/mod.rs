//! Vertices without facets: the search by normal cones, and an estimate of what it would find.

pub(super) mod estimate;
pub(super) mod extreme;
mod sums;
