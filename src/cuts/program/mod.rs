//! The support function of sets with cuts. Each section is a linear program, and the sums and hulls
//! above it ask it like any leaf.

mod contenders;
pub(crate) mod cut_support;
mod found;
mod guess;
mod model_solver;
mod modelling;
mod pool;
mod rounds;
pub(crate) mod solver;
mod sweep;
mod window;
pub(crate) mod witness;
