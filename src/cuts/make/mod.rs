//! Adding rows to a set: the draft of a cut, the proof that it has a point, and rebasing.

mod centered;
pub(crate) mod draft;
mod fit;
pub(crate) mod given_form;
pub(crate) mod held;
mod interval;
mod lines;
pub(crate) mod presolve;
mod rebase;
pub(crate) mod redundant;
pub(crate) mod restrict;
mod sketch;
mod spans;
pub(crate) mod thresholds;
mod tighten;

use crate::Error;

pub(crate) fn missed() -> Error {
    Error::Empty("no point of the set meets the rows".into())
}
