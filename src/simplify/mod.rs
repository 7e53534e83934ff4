//! Rewriting a set with fewer basis vectors, exactly or as an enclosure.

mod compact;
mod recognize;
mod reduce;
mod spanned_zonotope;

pub use recognize::Zonotope;
