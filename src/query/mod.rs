//! Questions that the support function answers, in any dimension.

pub(crate) mod contains;
pub(crate) mod corner;
pub(crate) mod corral;
mod distance;
mod evaluate;
mod factors;
pub(crate) mod frame;
#[cfg(test)]
mod instruction_sets;
mod metric;
mod nearest;
mod oracle;
pub(crate) mod panel;
pub(crate) mod random;
mod sample;
mod screened;
pub(crate) mod support;
pub(crate) mod tolerance;

pub use contains::Location;
pub use distance::Distance;
