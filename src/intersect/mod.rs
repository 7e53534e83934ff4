//! What is made by intersecting: cuts, intersections, differences, preimages and sets given as rows.
//!
//! An operation gives `None` for an empty result, on the proof of a separating combination of its rows.

mod constraints;
mod cut;
pub(crate) mod difference;
mod intersection;
mod preimage;
#[cfg(test)]
mod tests;
mod thinness;
pub(crate) mod verify;

use crate::{Error, Result};

/// An empty result is an ordinary outcome in Rust, and a status with its cause in C.
pub(crate) fn unless_empty<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Empty(_)) => Ok(None),
        other => other.map(Some),
    }
}
