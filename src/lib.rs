//! Exact polytope arithmetic in high dimensions, in the M-representation of Sigl and Althoff.
//!
//! A [`Polytope`] is the set { s + Σᵢ (Πₖ αₖ^E\[k,i\]) B\[:,i\] : α ∈ \[0,1\]^p }, with h basis
//! vectors and p factors. Minkowski sums and convex hulls cost O(1), a linear map is one matrix
//! product, and questions are answered from the support function. Points and directions are the
//! columns of [`ndarray`] matrices, in any memory layout.
//!
//! ```
//! use mrep::{Polytope, ndarray::array};
//!
//! let triangle = Polytope::from_vertices(array![[0., 1., 0.], [0., 0., 1.]].view())?;
//! let square = Polytope::from_box(array![-1., -1.].view(), array![1., 1.].view())?;
//! let sum = triangle.minkowski_sum(&square)?;
//! assert_eq!(sum.support(array![[1.], [1.]].view())?[0], 3.0);
//! # Ok::<(), mrep::Error>(())
//! ```
//!
//! A [`Polyhedron`] holds rows that may leave a direction open, and a [`LinearSystem`] tells whether its
//! trajectories are safe at all times.
//!
//! # Errors
//!
//! Nothing panics on bad input, and each method names the kinds of [`Error`] that are its own. Besides
//! those, any call is an [`Error::Limit`] above the [memory limit](set_memory_limit), and one that takes
//! [`Options`] is an [`Error::Cancelled`] if their callback says so. A call that searches is an
//! [`Error::Value`] on coordinates above 2e300.

#![deny(unsafe_code)]
// The unit tests leave out the C exports, so that they compile only the code that they reach.
#![cfg_attr(test, allow(dead_code))]

mod approximate;
mod boundary;
mod convert;
mod cuts;
mod error;
#[cfg(not(test))]
#[allow(unsafe_code)]
mod ffi;
#[cfg(test)]
#[path = "ffi/status.rs"]
#[allow(unsafe_code, non_camel_case_types)]
mod ffi;
mod input;
mod intersect;
#[allow(unsafe_code)]
mod kernel;
mod measure;
mod memory;
mod options;
mod polyhedron;
mod polytope;
mod query;
mod reach;
mod route;
mod rows;
mod simplex;
mod simplify;
mod solve;
mod subset;
mod support;

pub use boundary::{Faces, Halfspaces};
pub use convert::{CRepresentation, Lifted, MRepresentation, ZRepresentation};
pub use error::{Error, Result};
pub use kernel::simd::simd;
pub use kernel::threads::set_threads;
pub use measure::Ball;
pub use memory::set_memory_limit;
pub use ndarray;
pub use options::Options;
pub use polyhedron::{Polyhedron, Role, maximal_invariant_set, minimal_invariant_set};
pub use polytope::{Map, Polytope};
pub use query::{Distance, Location};
pub use reach::{Inputs, LinearSystem, Peak, Region, Time, Trajectory, Tube, Verdict};
pub use simplify::Zonotope;
