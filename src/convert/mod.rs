//! Conversions to and from other representations.

mod export_m;

pub use export_m::{CRepresentation, MRepresentation};
