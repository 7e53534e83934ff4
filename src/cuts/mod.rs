//! Cut sets: how they are made, rebased and solved, and so the support and the slack of any set.
//!
//! The [`Cut`](crate::polytope::packed::form::Cut) itself is part of the packed form.

pub(crate) mod make;
pub(crate) mod merged;
pub(crate) mod oracle;
pub(crate) mod program;
pub(crate) mod row_set;
pub(crate) mod slack;
pub(crate) mod slivers;
