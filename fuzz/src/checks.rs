//! The laws of the test suite, on the sets that a sequence of calls makes.

use crate::laws::{self, Case};
use mrep::{Error, Options, Polytope, Result};
use std::time::{Duration, Instant};

/// Some laws put a coordinate of size 1 beside the set's, and the two must be less than 1e13 apart.
const REACH: std::ops::Range<f64> = 1e-9..1e9;

/// Follows the sets of one sequence.
#[derive(Default)]
pub struct Checks {
    /// The largest coordinate of any so far, beside which all later ones may have been rounded.
    reach: f64,
}

impl Checks {
    /// Notes a loop that may have amplified the rounding of its operands by this much.
    pub fn amplify(&mut self, gain: f64) {
        self.reach *= gain.max(1.0);
    }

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
