//! The solvers for nearest points and for rows, and the tolerance that they work to.
//!
//! They know nothing of cuts. Where they need the support of a set, the caller supplies it ([`corners`]).

mod block_fit;
mod box_fit;
pub(crate) mod conflicts;
pub(crate) mod corners;
pub(crate) mod corral;
pub(crate) mod deepest;
pub(crate) mod exact;
pub(crate) mod frame;
pub(crate) mod inverse;
pub(crate) mod metric;
pub(crate) mod nearest;
pub(crate) mod rows;
pub(crate) mod tolerance;
