//! What is made by cutting: cuts, intersections, differences, sets given as rows and centres.
//!
//! An operation gives `None` for an empty result, on the proof of a separating combination of its rows.

mod ball;
mod center;
mod constraints;
mod cut;
mod difference;
mod intersection;

pub use ball::Ball;

use crate::{Error, Result};

/// An empty result is an ordinary outcome in Rust, and a status with its cause in C.
fn unless_empty<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Empty(_)) => Ok(None),
        other => other.map(Some),
    }
}
