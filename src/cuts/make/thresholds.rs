//! The shares that decide how a cut is made.

/// A first cut keeps the set that it is made of, unless it leaves less than this share. Three lost
/// digits are far below the default tolerance, and most single cuts then cost one linear program.
pub(super) const FIRST_SHARE: f64 = 1.0 / 1024.0;
/// A cut of a cut set may be one of hundreds, so it keeps closer.
pub(super) const LATER_SHARE: f64 = 1.0 / 16.0;
/// What is left of a set is real from this many times its rounding. Less is a row that only touches.
pub(super) const RESOLVED: f64 = 16.0;
/// A limit that is only there to close a range lies this share of it outside, so that it never binds.
pub(crate) const CLEARANCE: f64 = 1.0 / 16.0;
/// The value of a row on a vector has this share of the slack's rounding as its own.
pub(super) const NOISE: f64 = 1.0 / 16.0;
/// A row or a side is built on from this many times its rounding. Less may be a common face, which
/// rounding has thickened and a slant has stretched.
pub(super) const CLEAR: f64 = 1024.0;
