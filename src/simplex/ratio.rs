//! The bound-flipping (long-step) ratio test of the dual simplex method.
//!
//! As in Harris's test, reduced costs within a tolerance tie, so that a large pivot can be preferred.

use crate::kernel::vectorized;

/// A pivot should be at least this share of the largest that the step has passed.
const STABLE: f64 = 1.0 / 1024.0;
/// A move of less than this share of the row's largest entry is lost in its rounding.
const NOISE: f64 = 4.0 * f64::EPSILON;
/// The search for the end of the step widens by this factor at a time.
const WIDENING: f64 = 4.0;
/// This few candidates are sorted, and more are halved first.
const FEW: usize = 16;

#[derive(Default)]
pub(super) struct RatioTest {
    /// The dual step at which each column's reduced cost reaches 0, or infinity if it doesn't help.
    ratios: Vec<f64>,
    candidates: Vec<(f64, usize)>,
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
    /// The column that enters, if any helps, and the need that is left when all have gone their way.
    ///
    /// `travel` is the way of each column to its other bound. Reduced costs within `tie` of 0 tie.
    pub fn choose(
        &mut self,
        row: &Leaving,
        reduced: &[f64],
        travel: &[f64],
        tie: f64,
    ) -> (Option<usize>, f64) {
        let (entries, sign) = (&row.entries[..travel.len()], row.need.signum());
        let (gain, size) = (|j: usize| sign * entries[j] * travel[j], |j: usize| entries[j].abs());
        let Self { ratios, candidates, flipped } = self;
        ratios.resize(travel.len(), 0.0);
        let (least, most) = vectorized(
            #[inline(always)]
            || {
                let (mut least, mut most) = (f64::INFINITY.to_bits(), 0);
                for (ratio, ((entry, travel), reduced)) in
                    ratios.iter_mut().zip(entries.iter().zip(travel).zip(reduced))
                {
                    let (helps, own) =
                        (sign * entry * travel > NOISE * row.largest, (reduced / entry).abs());
                    *ratio = if helps { own } else { f64::INFINITY };
                    // Numbers that are not negative order as their bits do, and that vectorises.
                    (least, most) = (
                        least.min(ratio.to_bits()),
                        most.max(if helps { own.to_bits() } else { 0 }),
                    );
                }
                (f64::from_bits(least), f64::from_bits(most))
            },
        );
        flipped.clear();
        candidates.clear();
        let (mut left, mut passed, mut limit, mut widening) =
            (row.need.abs(), -1.0, least, WIDENING);
        // Most steps end at one of the first few, so the others are never put in order.
        while passed < most {
            (limit, widening) =
                ((widening * limit).max(f64::MIN_POSITIVE).min(most), 2.0 * widening);
            collect(ratios, [passed, limit], candidates);
            let gained: f64 = candidates.iter().map(|&(_, j)| gain(j)).sum();
            if gained >= left || limit == most {
                break;
            }
            flipped.extend(candidates.drain(..).map(|(_, j)| j));
            (left, passed) = (left - gained, limit);
        }
        let mut open = &mut candidates[..];
        while open.len() > FEW {
            let half = open.len() / 2;
            open.select_nth_unstable_by_key(half, |candidate| candidate.0.to_bits());
            let (early, late) = open.split_at_mut(half);
            let gained: f64 = early.iter().map(|&(_, j)| gain(j)).sum();
            if gained < left {
                flipped.extend(early.iter().map(|&(_, j)| j));
                (left, open) = (left - gained, late);
            } else {
                open = early;
            }
        }
        open.sort_unstable_by_key(|candidate| candidate.0.to_bits());
        for &(_, j) in &*open {
            if left > 0.0 {
                left -= gain(j);
                flipped.push(j);
            }
        }
        let Some(mut entering) = flipped.pop() else { return (None, left) };
        if size(entering) < STABLE * row.largest {
            let mut tied = (reduced[entering].abs() + tie) / size(entering);
            collect(ratios, [ratios[entering], tied], candidates);
            candidates.sort_unstable_by_key(|candidate| candidate.0.to_bits());
            for &(ratio, j) in &*candidates {
                if ratio <= tied {
                    tied = tied.min((reduced[j].abs() + tie) / size(j));
                    entering = if size(j) > size(entering) { j } else { entering };
                }
            }
            // A shorter step on a larger pivot is progress too.
            let least = STABLE * flipped.iter().fold(0.0, |most, &j| size(j).max(most));
            if size(entering) < least {
                flipped.sort_unstable_by_key(|&j| ratios[j].to_bits());
            }
            while size(entering) < least {
                entering = flipped.pop().expect("the largest is among them");
            }
        }
        (Some(entering), left)
    }
}

/// The ratios above one limit and up to another, with their columns.
fn collect(ratios: &[f64], [above, up_to]: [f64; 2], found: &mut Vec<(f64, usize)>) {
    found.clear();
    vectorized(
        #[inline(always)]
        || {
            for (chunk, first) in ratios.chunks(64).zip((0..).step_by(64)) {
                let within = |(bit, &ratio): (usize, &f64)| {
                    u64::from((ratio > above) & (ratio <= up_to)) << bit
                };
                let mut mask = chunk.iter().enumerate().map(within).fold(0, |mask, bit| mask | bit);
                while mask != 0 {
                    let bit = mask.trailing_zeros() as usize;
                    found.push((chunk[bit], first + bit));
                    mask &= mask - 1;
                }
            }
        },
    );
}
