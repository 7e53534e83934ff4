//! The C interface. Each function checks its pointers, calls the Rust API and stores the result.
//!
//! The doc comments of the exported items are the text of `include/mrep.h`. They all share one
//! safety contract, which that header states once: a pointer is NULL or valid for the given sizes.

#![allow(non_camel_case_types, non_snake_case, clippy::missing_safety_doc)]

mod backward;
mod boundary;
mod construct;
mod cuts;
mod enclosures;
mod export;
mod import;
mod invariant_sets;
mod library;
mod maps;
mod matrix;
mod measures;
mod operations;
mod options_handle;
mod pointers;
mod polyhedra;
mod questions;
mod scaling;
mod status;
mod storage;
mod support;
mod systems;

use safer_ffi::prelude::derive_ReprC;

/// A non-empty, bounded convex polytope. It never changes, any number of threads may use it at
/// once, and it outlives its operands. Release it with `mrep_free`.
#[derive_ReprC]
#[repr(opaque)]
pub struct mrep_polytope(crate::Polytope);

/// A convex polyhedron, held as its rows. It may be empty or unbounded. It never changes, and any
/// number of threads may use it at once. Release it with `mrep_polyhedron_free`.
///
/// Its slack belongs to each row: the tolerance times the range of a . x over the set that is tested
/// against it, plus the rounding of a . x - b and of any linear program. A point or an unbounded set
/// gets the rounding alone. Its own width never counts.
#[derive_ReprC]
#[repr(opaque)]
pub struct mrep_polyhedron(crate::Polyhedron);

/// The matrix of a linear map, dense or sparse. It never changes, and any number of threads may use it
/// at once. Release it with `mrep_map_free`.
#[derive_ReprC]
#[repr(opaque)]
pub struct mrep_map(crate::Map);

/// A linear system with its set of inputs. It never changes, any number of threads may use it at once,
/// and it outlives what it was made from. Release it with `mrep_system_free`.
#[derive_ReprC]
#[repr(opaque)]
pub struct mrep_system(crate::LinearSystem);
