//! The ratio test of the dual simplex method, which flips bounds on its way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A pivot should be at least this share of the largest that the step has passed.
const STABLE: f64 = 1.0 / 1024.0;
/// A move of less than this share of the row's largest entry is lost in its rounding.
const NOISE: f64 = 4.0 * f64::EPSILON;

#[derive(Default)]
pub(super) struct RatioTest {
    /// The bits of each candidate's ratio, which order as it does, and its column.
    candidates: Vec<Reverse<(u64, usize)>>,
    /// The columns that go to their other bound.
    pub flipped: Vec<usize>,
}

/// A row of the tableau whose variable is outside its bounds.
pub(super) struct Leaving<'a> {
    pub entries: &'a [f64],
    pub largest: f64,
    /// The change that the variable needs, less its tolerance.
    pub need: f64,
}

impl RatioTest {
    /// The column that enters, or `None` if all of them together can't meet the need.
    ///
    /// `travel` is the way of each column to its other bound. Reduced costs within `tie` of 0 tie.
    pub fn choose(
        &mut self,
        row: &Leaving,
        reduced: &[f64],
        travel: &[f64],
        tie: f64,
    ) -> Option<usize> {
        let (entries, sign) = (row.entries, row.need.signum());
        let gain = |j: usize| sign * entries[j] * travel[j];
        self.candidates.clear();
        self.candidates.resize(travel.len() + 1, Reverse((0, 0)));
        let mut count = 0;
        for j in 0..travel.len() {
            // Without a branch, as half of them are candidates.
            self.candidates[count] = Reverse(((reduced[j] / entries[j]).abs().to_bits(), j));
            count += usize::from(gain(j) > NOISE * row.largest);
        }
        self.candidates.truncate(count);
        let mut heap = BinaryHeap::from(std::mem::take(&mut self.candidates));
        self.flipped.clear();
        let mut left = row.need.abs();
        while left > 0.0
            && let Some(Reverse((_, j))) = heap.pop()
        {
            left -= gain(j);
            self.flipped.push(j);
        }
        let size = |j: usize| entries[j].abs();
        let mut entering = if left > 0.0 { None } else { self.flipped.pop() };
        if let Some(entering) = &mut entering {
            let mut limit = (reduced[*entering].abs() + tie) / size(*entering);
            while let Some(Reverse((ratio, j))) = heap.pop()
                && f64::from_bits(ratio) <= limit
            {
                limit = limit.min((reduced[j].abs() + tie) / size(j));
                if size(j) > size(*entering) {
                    *entering = j;
                }
            }
            // A shorter step on a larger pivot is progress too.
            let least = STABLE * self.flipped.iter().fold(0.0, |most, &j| size(j).max(most));
            while size(*entering) < least {
                *entering = self.flipped.pop().expect("the largest is among them");
            }
        }
        self.candidates = heap.into_vec();
        entering
    }
}
