//! Rewriting a set with fewer basis vectors, exactly or as an enclosure.

mod compact;
mod reduce;
mod spanned_zonotope;
