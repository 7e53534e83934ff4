//! Laws that every set obeys, whatever it has been through. The fuzz targets share them.
//!
//! They compare calls with each other by support values, so they need no reference program. A fault
//! that all of a law's calls share is for the other tests to find.

mod case;
mod forms;
mod operations;
mod questions;

pub use case::{Case, Law};

pub fn all() -> Vec<Law> {
    [operations::LAWS, forms::LAWS, questions::LAWS].concat()
}
