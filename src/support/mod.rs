//! The support function: one direction, panels of them, the screen, and tracing a corner.

pub(crate) mod batch;
mod broad;
mod long_list;
pub(crate) mod of_sides;
pub(crate) mod panel;
mod screened;
pub(crate) mod single;
#[cfg(test)]
mod tests;
pub(crate) mod trace;
pub(crate) mod upward;
