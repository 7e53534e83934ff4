//! Conversions to and from other representations.

mod bytes;
mod centering;
mod compact;
mod export_m;
mod export_z;
mod import_h;
mod import_m;
mod interior;
mod lifted;
mod multilinear;
mod reduce;
mod spanned_zonotope;

pub use export_m::{CRepresentation, MRepresentation};
pub use export_z::ZRepresentation;
pub use lifted::Lifted;
