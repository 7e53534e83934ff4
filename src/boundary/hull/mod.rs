//! The exact convex hull, and how it is grown from the support function.

pub(super) mod grow;
pub(super) mod incremental;
pub(super) mod lattice;
mod normal;
