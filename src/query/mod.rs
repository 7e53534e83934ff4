//! The questions that can be answered in any dimension, a file each.

mod contains;
mod cut_shortcut;
mod distance;
mod evaluate;
mod factors;
pub(crate) mod membership;
pub(crate) mod probe;
pub(crate) mod ray;
mod sample;
mod shadows;
pub(crate) mod support_values;

pub use distance::Distance;
pub use membership::Location;
