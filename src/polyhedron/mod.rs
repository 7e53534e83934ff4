//! Polyhedra: sets that are held as their rows, and may be empty or unbounded.
//!
//! Every question is a linear program with free variables on those rows, as [`crate::rows`] solves it.

mod extent;
mod image;
mod inclusion;
mod inequalities;
mod maximal;
mod minimal;
mod roles;
mod transform;

pub use inequalities::Polyhedron;
pub use maximal::maximal_invariant_set;
pub use minimal::minimal_invariant_set;
pub use roles::Role;
