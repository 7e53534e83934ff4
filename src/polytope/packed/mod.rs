//! The packed form: a graph as a flat program of steps, which is what queries run on.

pub(in crate::polytope) mod absorb;
pub(crate) mod counts;
pub(crate) mod form;
pub(crate) mod given;
pub(crate) mod indexed;
pub(crate) mod intervals;
pub(crate) mod long_box;
pub(crate) mod model;
pub(crate) mod regions;
pub(crate) mod section;
pub(crate) mod steps;
pub(crate) mod summands;
pub(crate) mod table;
pub(crate) mod unfold;
