//! Questions about rows in the user's own coordinates, where no box is known and none is made up.
//!
//! Each is a linear program with free variables ([`active_set`]), whose answer is checked against the
//! rows: a point with multipliers, a Farkas certificate, or a ray.

pub(crate) mod active_set;
pub(crate) mod bounding_box;
pub(crate) mod few_rows;
pub(crate) mod row_program;
