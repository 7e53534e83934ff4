//! The polytope: an immutable, shared graph of sums and hulls over packed leaves.
//!
//! The graph is the exponent matrix E in block form, so a sum or a hull allocates one node and
//! copies nothing. Every traversal is iterative, and visits a shared node once.

pub use graph::node::Polytope;
pub use held_map::Map;
pub(crate) mod graph;
mod held_map;
pub(crate) mod packed;
