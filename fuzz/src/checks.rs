//! The laws of the test suite, on the sets that a sequence of calls makes.

use crate::laws::{self, Case};
use mrep::{Error, Options, Polytope, Result};
use std::time::{Duration, Instant};

/// A law's own operands, such as a twentieth of the set, must not underflow or overflow.
const REACH: std::ops::Range<f64> = 1e-30..1e30;

/// Follows the sets of one sequence.
#[derive(Default)]
pub struct Checks {
    /// The largest coordinate of any so far, beside which all later ones may have been rounded.
    reach: f64,
}

impl Checks {
    /// Tries the law with this number on a new set. It may be refused or cancelled, but not broken.
    pub fn try_law(&mut self, set: &Polytope, number: usize) {
        let (all, start) = (laws::all(), Instant::now());
        let (name, law) = all[number % all.len()];
        let options =
            Options::default().with_progress(move |_| start.elapsed() < Duration::from_millis(200));
        let mut outcome = || -> Result<bool> {
            let bounds = set.bounds_with(&options).inspect_err(|_| self.reach = f64::INFINITY)?;
            self.reach = bounds.0.iter().chain(&bounds.1).fold(self.reach, |a, x| a.max(x.abs()));
            Ok(!REACH.contains(&self.reach) || law(&Case::of(set, self.reach, &options)?)?)
        };
        match outcome() {
            Ok(true) | Err(Error::Numerical(_) | Error::Limit(_) | Error::Cancelled) => {}
            broken => panic!("{name}: {broken:?}, on {:?}", set.to_bytes()),
        }
    }
}
