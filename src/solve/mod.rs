//! The solvers on top of the support function, and the tolerance that they work to.

pub(crate) mod corral;
pub(crate) mod frame;
pub(crate) mod metric;
pub(crate) mod nearest;
pub(crate) mod tolerance;
