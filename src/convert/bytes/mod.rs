//! The byte format, which `docs/format.md` specifies.

mod format;
mod reading;
mod stored_box;
mod stored_cuts;
mod stored_rows;
