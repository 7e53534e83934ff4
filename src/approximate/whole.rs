//! Which summands to keep as they are, where the result need not be a zonotope.
//!
//! A point set or a hull that is kept saves what its outline would add, and takes vectors from the
//! folding of the rest. A few shares of the budget are tried, and the narrowest result is taken.

use super::fold::{LOW_ORDER, fold};
use super::mean_width::MeanWidth;
use super::outline::Outline;
use super::slabs::Slabs;
use crate::kernel::vector::Total;
use crate::options::Watch;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::summands::Summands;
use crate::{Polytope, Result, memory};

/// In a loop, the width that folding ends at goes with about this power of 1 / its budget. One step
/// doesn't show that, so it is charged for, or the kept summands would crowd out the generators.
const STARVING: f64 = 0.35;
/// What a fold to fewer generators adds stays for good, and comes again at each step of a loop. What
/// a kept summand saves is lost once it is outlined. So the first counts this many times more.
const LASTING: f64 = 30.0;

/// A set as its summands, with an outline for each that is no zonotope.
pub(super) struct Outlined<'a> {
    pub set: &'a Polytope,
    pub indexed: &'a Indexed<'a>,
    pub summands: &'a Summands,
    pub outlines: Vec<Outline>,
    pub mean_width: &'a MeanWidth,
    pub watch: &'a Watch<'a>,
}

/// A summand that could be kept.
struct Candidate {
    /// Its place among the outlines.
    place: usize,
    set: Polytope,
    /// Its size and that of its outline, by their mean widths.
    size: f64,
    outlined: f64,
}

impl Outlined<'_> {
    /// One zonotope around the set.
    pub fn zonotope(&self, budget: usize) -> Result<Outline> {
        let folded = self.folded(budget, &[])?;
        let dim = self.set.dim();
        // Outlining and then folding to few generators widens twice, and support values only once.
        if budget >= LOW_ORDER * dim || folded.generators.len() < budget {
            return Ok(folded);
        }
        Slabs::narrower(folded, false, self.set, self.watch)
    }

    /// One zonotope around all summands but those at some places.
    fn folded(&self, budget: usize, without: &[usize]) -> Result<Outline> {
        let Summands { center, generators, others } = self.summands;
        let (mut sum, mut middle) = (Outline::point(center), Total::new(center.len()));
        middle.add(1.0, center);
        sum.generators.push(generators.data())?;
        for (place, (outline, &(_, weight))) in self.outlines.iter().zip(others).enumerate() {
            if !without.contains(&place) {
                middle.add(weight, &outline.center);
                outline
                    .generators
                    .iter()
                    .try_for_each(|g| sum.push(g.iter().map(|x| weight * x)))?;
            }
        }
        Ok(Outline {
            center: middle.entries().collect(),
            generators: fold(sum.generators, budget, self.watch)?,
        })
    }

    /// The narrowest sum of a zonotope and kept summands, then the zonotope around all of them, and
    /// the width of the first over that of the second.
    pub fn narrowest(&self, budget: usize) -> Result<(Polytope, Outline, f64)> {
        let plain = self.zonotope(budget)?;
        let (mut best, mut least) = (plain.to_polytope()?, self.mean_width.size(&plain));
        // Support values can beat the outlines, and that gain is no harm of another fold.
        let (room, with_all) = (budget - self.indexed.dim, least.max(self.unfolded_size()));
        let (candidates, mut tried) = (self.candidates(room)?, Vec::new());
        for share in [room / 8, room / 2, room] {
            let (mut kept, mut left) = (Vec::new(), share);
            for candidate in &candidates {
                if let Some(rest) = left.checked_sub(candidate.set.basis_count()) {
                    left = rest;
                    kept.push(candidate);
                }
            }
            let places: Vec<usize> = kept.iter().map(|candidate| candidate.place).collect();
            if places == tried {
                continue;
            }
            let rest = self.folded(budget - (share - left), &places)?;
            let starved = (budget as f64 / (budget - (share - left)) as f64).powf(STARVING);
            let outlined: f64 = kept.iter().map(|candidate| candidate.outlined).sum();
            let harm = (self.mean_width.size(&rest) + outlined - with_all).max(0.0);
            let size = starved * self.mean_width.size(&rest)
                + LASTING * harm
                + kept.iter().map(|candidate| candidate.size).sum::<f64>();
            if size < least {
                let sets = kept.iter().map(|candidate| Ok(candidate.set.clone()));
                (best, least) =
                    (Polytope::of_summands(&rest.center, &rest.generators, sets)?, size);
            }
            tried = places;
        }
        let ratio = least / self.mean_width.size(&plain);
        Ok((best, plain, ratio))
    }

    /// The size of the zonotope around all summands, before any fold.
    fn unfolded_size(&self) -> f64 {
        let Summands { generators, others, .. } = self.summands;
        let own = generators.iter().map(|g| self.mean_width.length(g.iter().copied()));
        let outlines = self.outlines.iter().zip(others);
        own.chain(outlines.map(|(outline, other)| other.1 * self.mean_width.size(outline))).sum()
    }

    /// The summands without cuts that fit, by what they save for each vector that they take.
    fn candidates(&self, room: usize) -> Result<Vec<Candidate>> {
        let mut fitting = Vec::new();
        for (place, &(step, weight)) in self.summands.others.iter().enumerate() {
            let counts = self.indexed.counts[step];
            if counts.constraints == 0 && counts.basis <= room {
                let outlined = weight * self.mean_width.size(&self.outlines[place]);
                memory::push(&mut fitting, (outlined, counts.basis, place), "the work space")?;
            }
        }
        self.watch.sort(&mut fitting, |a, b| {
            (b.0 / b.1 as f64).total_cmp(&(a.0 / a.1 as f64)).then(a.2.cmp(&b.2))
        })?;
        let mut candidates = Vec::new();
        // Each takes two vectors or more, so these are twice as many as can be kept.
        for (outlined, _, place) in fitting.into_iter().take(room) {
            let (step, weight) = self.summands.others[place];
            let set = self.indexed.extract(step, weight)?;
            let size =
                outlined * self.mean_width.ratio(&set, &self.outlines[place], self.watch)? / weight;
            if size < outlined {
                candidates.push(Candidate { place, set, size, outlined });
            }
        }
        let saving = |each: &Candidate| (each.outlined - each.size) / each.set.basis_count() as f64;
        candidates.sort_by(|a, b| saving(b).total_cmp(&saving(a)));
        Ok(candidates)
    }
}
