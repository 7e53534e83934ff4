//! Conversions to and from other representations.

mod bytes;
mod export_m;
mod lifted;
mod reduce;

pub use export_m::{CRepresentation, MRepresentation};
pub use lifted::Lifted;
