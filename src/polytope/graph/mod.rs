//! The graph: its nodes, and the operations that make them.

mod boxes;
mod cache;
mod constructors;
mod cut_node;
mod extract;
mod flatten;
mod held_rows;
mod loops;
pub(crate) mod magnitudes;
mod map;
pub(in crate::polytope) mod node;
mod overflow;
mod stretch;
mod sum_and_hull;
mod wrap;
