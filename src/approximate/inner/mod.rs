//! A set inside another, with a bounded number of vectors.
//!
//! A hull of support points lies in any set, and a sum of generators with any signs in their zonotope.
//! A few ways to share the budget between the two are tried, and the widest result is taken.

mod merging;
mod points;
mod whitening;

use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{Total, dot, minus};
use crate::options::Watch;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::summands::Summands;
use crate::solve::tolerance::Slack;
use crate::{Error, Options, Polytope, Result, memory};
use merging::Segments;
use whitening::Whitening;

/// The pairs of directions in which a summand is measured, and whose support points are its segments.
const PAIRS: usize = 12;
/// The pairs in which results are compared.
const COMPARED: usize = 256;

impl Polytope {
    /// A set inside this one, with at most `basis_count` basis vectors and no constraints.
    ///
    /// It errs inward, and keeps as much of the mean width as it can find. With 0 it is a point well
    /// inside. A set without cuts that is small enough is returned as it is.
    ///
    /// # Errors
    ///
    /// [`Numerical`](crate::Error) if the result fails its check, or a linear program stalls.
    pub fn underapproximate(&self, basis_count: usize, options: &Options) -> Result<Self> {
        let watch = &options.start()?;
        if self.basis_count() <= basis_count && !self.is_cut() {
            return Ok(self.clone());
        }
        let (packed, slack) = (self.packed()?, Slack::of(self, 0.0, watch)?);
        let indexed = &Indexed::new(&packed)?;
        let summands = &Summands::of(indexed)?;
        let whitening = &match summands.others.is_empty() {
            true => Whitening::of(&summands.generators, watch)?,
            false => Whitening::around(self, watch)?,
        };
        let task = Task { summands, budget: basis_count, whitening, options, watch };
        let result = match summands.others.is_empty() {
            true => task.shared(&[], 0)?,
            false => task.widest(self, indexed)?,
        };
        let (lower, upper) = oracle::bounds(&*result.packed()?, watch)?;
        if !slack
            .offset(&upper, &slack.upper)
            .chain(slack.offset(&slack.lower, &lower))
            .all(|x| x <= 1.0)
        {
            return Err(Error::Numerical(
                "rounding has put the inner set outside the given one".into(),
            ));
        }
        result.inheriting(self.magnitudes(&packed)?)
    }
}

struct Task<'a> {
    summands: &'a Summands,
    budget: usize,
    whitening: &'a Whitening,
    options: &'a Options,
    watch: &'a Watch<'a>,
}

/// A summand that is no zonotope.
struct Other {
    set: Polytope,
    /// Its support points, in pairs of opposite directions.
    ends: Columns,
    width: f64,
}

impl Task<'_> {
    fn hull(&self, set: &Polytope, basis_count: usize) -> Result<Polytope> {
        points::hull(set, basis_count.saturating_add(1), self.whitening, self.options, self.watch)
    }

    fn widest(&self, set: &Polytope, indexed: &Indexed) -> Result<Polytope> {
        let (Summands { generators, others, .. }, budget) = (self.summands, self.budget);
        let hull = self.hull(set, budget)?;
        if budget == 0 || generators.len() + others.len() == 1 {
            return Ok(hull);
        }
        let (others, directions) = (self.others(indexed)?, self.whitening.directions(COMPARED)?);
        let width = |set: &Polytope| -> Result<f64> {
            Ok(oracle::values(&*set.packed()?, directions.data(), self.watch)?.iter().sum())
        };
        let mut best = (width(&hull)?, hull);
        let spare = budget - generators.len().min(budget / 4);
        let mut shares =
            vec![0, budget / 4, budget / 2, spare, budget.saturating_sub(generators.len())];
        shares.sort_unstable();
        shares.dedup();
        for share in shares {
            let set = self.shared(&others, share)?;
            let own = width(&set)?;
            if own > best.0 {
                best = (own, set);
            }
        }
        Ok(best.1)
    }

    /// The widest come first.
    fn others(&self, indexed: &Indexed) -> Result<Vec<Other>> {
        let (directions, mut others) = (self.whitening.directions(PAIRS)?, Vec::new());
        for &(step, weight) in &self.summands.others {
            self.watch.tick()?;
            let set = indexed.extract(step, weight)?;
            let ends = oracle::points(&*set.packed()?, &directions, self.watch)?;
            let ends = points::settled(&set, ends, self.options, self.watch)?;
            let across =
                |j: usize| dot(&directions[j], &minus(&ends[j], &ends[j + 1]).collect::<Vec<_>>());
            let width = (0..ends.len()).step_by(2).map(across).sum();
            memory::push(&mut others, Other { set, ends, width }, "the work space")?;
        }
        others.sort_by(|a, b| b.width.total_cmp(&a.width));
        Ok(others)
    }

    /// The widest summands take a share of the budget, whole or as hulls. The rest are merged.
    fn shared(&self, others: &[Other], share: usize) -> Result<Polytope> {
        let Summands { center, generators, .. } = self.summands;
        let (mut segments, mut kept, mut left) = (Segments::of(generators)?, Vec::new(), share);
        for (place, Other { set, ends, .. }) in others.iter().enumerate() {
            let fits = set.basis_count() <= left && !set.is_cut();
            // One that is cut down leaves as much for those after it, unless it is far wider.
            let room = match fits {
                true => left,
                false => {
                    (left as f64 * others[place].width
                        / others[place..].iter().take(left).map(|other| other.width).sum::<f64>())
                        as usize
                }
            };
            if room < 2 {
                segments.push_choice(ends)?;
                continue;
            }
            let set = if fits { set.clone() } else { self.hull(set, room.min(left))? };
            left -= set.basis_count();
            kept.push(Ok(set));
        }
        let merged = segments.merged(self.budget - (share - left), self.whitening, self.watch)?;
        let mut total = Total::new(center.len());
        [center, &merged.center].into_iter().for_each(|part| total.add(1.0, part));
        Polytope::of_summands(&total.entries().collect::<Vec<_>>(), &merged.generators, kept)
    }
}
