//! Conversions to and from other representations.

mod bytes;
mod export_m;
mod export_z;
pub(crate) mod import_h;
mod import_m;
mod lifted;
mod multilinear;
mod stored_cuts;

pub use export_m::{CRepresentation, MRepresentation};
pub use export_z::ZRepresentation;
pub use lifted::Lifted;
