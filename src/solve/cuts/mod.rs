//! The support function of sets with cuts. Each section is a linear program, and the sums and hulls
//! above it ask it like any leaf.

pub(crate) mod draft;
mod estimate;
mod model;
pub(crate) mod oracle;
mod pool;
mod rounds;
pub(crate) mod row_set;
pub(crate) mod section;
mod sweep;

pub(crate) use sweep::Share;
