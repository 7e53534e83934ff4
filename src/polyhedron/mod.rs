//! Polyhedra: sets that are held as their rows, and may be empty or unbounded.
//!
//! Every question is a linear program with free variables on those rows ([`active_set`]). Its answer
//! is checked against them: a point with multipliers, a Farkas certificate, or a ray.

mod active_rows;
mod active_set;
mod equilibration;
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
