//! Dropping generators one by one, each by its best fold.
//!
//! A fold adds Σ|γⱼ|·‖gⱼ‖ − ‖g‖ to the total length, which is its *harm*. The harm is guessed as
//! length × the sine of the angle to the nearest other generator, and solved for where that is least.
//! Once all are chosen, each is folded onto the generators that stay.

use super::ledger::Ledger;
use super::pursuit::{Pursuit, Terms};
use crate::kernel::columns::Columns;
use crate::kernel::vector::{arg_max, normalize};
use crate::kernel::vectorized;
use crate::options::Watch;
use crate::{Result, memory};

const WHAT: &str = "the work space";
/// The most programs for one drop.
const MOST_TRIED: usize = 4;
/// A generator this short, where all together are about 1 long, goes to the ledger's box as it is.
const NEGLIGIBLE: f64 = f64::EPSILON * f64::EPSILON;

#[derive(Clone)]
enum Knowledge {
    Nothing,
    /// The nearest other generator, and the sine of the angle.
    Neighbour(usize, f64),
    /// The best weights on unit vectors, and the harm for each unit of length.
    Fold(Terms, f64),
    /// It was dropped.
    Gone,
}

/// Folds until at most `budget` generators are in use. `images` are the ledger's generators before
/// their scales, in the coordinates that lengths are measured in.
pub(super) fn drop_to(
    budget: usize,
    ledger: &mut Ledger,
    images: &Columns,
    watch: &Watch,
) -> Result<()> {
    let (mut members, mut lengths, mut units) =
        (Vec::new(), Vec::new(), Columns::new(images.dim()));
    for (j, image) in images.iter().enumerate() {
        if ledger.scale(j) != 0.0 {
            units.push(image)?;
            let length = normalize(&mut units[members.len()]);
            if length * ledger.scale(j) > NEGLIGIBLE && length > 0.0 {
                memory::push(&mut members, j, WHAT)?;
                memory::push(&mut lengths, length, WHAT)?;
            } else {
                units.truncate(members.len());
                ledger.fold(j, []);
            }
        }
    }
    let excess = members.len().saturating_sub(budget);
    if excess == 0 {
        return Ok(());
    }
    let known = memory::filled(Knowledge::Nothing, members.len(), WHAT)?;
    let sizes = members.iter().zip(&lengths).map(|(&j, length)| length * ledger.scale(j)).collect();
    let mut greedy =
        Greedy { pursuit: Pursuit::new(&units)?, known, sizes, guessed: 0.0, found: 0.0 };
    vectorized(
        #[inline(always)]
        || {
            let mut drops = memory::with_capacity(excess, WHAT)?;
            for _ in 0..excess {
                drops.push(greedy.next(watch)?);
            }
            for (dropped, mut terms) in drops {
                // A fold onto generators that were dropped later would do its harm twice.
                if terms.iter().any(|term| matches!(greedy.known[term.0], Knowledge::Gone)) {
                    terms = greedy.pursuit.solve(dropped, watch)?.unwrap_or(terms);
                    greedy.pursuit.remove(dropped);
                }
                let on_generators = terms
                    .iter()
                    .map(|&(j, weight)| (members[j], weight * lengths[dropped] / lengths[j]));
                ledger.fold(members[dropped], on_generators);
            }
            Ok(())
        },
    )
}

struct Greedy {
    pursuit: Pursuit,
    known: Vec<Knowledge>,
    /// The length of each generator with its scale.
    sizes: Vec<f64>,
    /// The totals of the sines, and of the harms that were found for them.
    guessed: f64,
    found: f64,
}

/// Looking for each generator's neighbour may take this many multiply-adds for one drop. Beyond
/// that, only the shortest generators get one.
const SEARCH_WORK: usize = 1 << 24;

impl Greedy {
    /// Chooses a generator and its fold, and takes it out.
    #[inline(always)]
    fn next(&mut self, watch: &Watch) -> Result<(usize, Terms)> {
        self.find_neighbours(watch)?;
        let mut tried = 0;
        let (dropped, terms) = loop {
            watch.tick()?;
            // The guesses are scaled to agree with the harms that were found so far.
            let rate = (self.found + f64::MIN_POSITIVE) / (self.guessed + f64::MIN_POSITIVE);
            let is_done = tried >= MOST_TRIED;
            let harms = self.known.iter().zip(&self.sizes).map(|(known, size)| match known {
                Knowledge::Fold(_, harm) => (size * harm).min(f64::MAX / 2.0),
                Knowledge::Neighbour(_, sine) if !is_done => size * sine * rate,
                Knowledge::Nothing if !is_done => size * rate,
                _ => f64::INFINITY,
            });
            let least = arg_max(harms.map(|harm| -harm)).0;
            if let Knowledge::Fold(terms, _) = &mut self.known[least] {
                break (least, std::mem::take(terms));
            }
            self.known[least] = match self.pursuit.solve(least, watch)? {
                Some(terms) => {
                    let harm = (terms.iter().map(|term| term.1.abs()).sum::<f64>() - 1.0).max(0.0);
                    if let Knowledge::Neighbour(_, sine) = self.known[least] {
                        (self.guessed, self.found) = (
                            self.guessed + sine,
                            self.found + harm.min(self.pursuit.rank() as f64),
                        );
                    }
                    tried += 1;
                    Knowledge::Fold(terms, harm)
                }
                None => Knowledge::Fold(Vec::new(), f64::INFINITY),
            };
        };
        self.pursuit.remove(dropped);
        self.known[dropped] = Knowledge::Gone;
        let size = self.sizes[dropped];
        terms.iter().for_each(|&(j, weight)| self.sizes[j] += size * weight.abs());
        for known in &mut self.known {
            let is_stale = match known {
                Knowledge::Neighbour(other, _) => *other == dropped,
                Knowledge::Fold(terms, _) => terms.iter().any(|term| term.0 == dropped),
                Knowledge::Nothing | Knowledge::Gone => false,
            };
            if is_stale {
                *known = Knowledge::Nothing;
            }
        }
        Ok((dropped, terms))
    }

    #[inline(always)]
    fn find_neighbours(&mut self, watch: &Watch) -> Result<()> {
        let is_new = |j: &usize| matches!(self.known[*j], Knowledge::Nothing);
        let mut new: Vec<usize> = (0..self.known.len()).filter(is_new).collect();
        let most = (SEARCH_WORK / (self.known.len() * self.pursuit.rank())).max(1);
        if new.len() > most {
            new.select_nth_unstable_by(most, |&a, &b| self.sizes[a].total_cmp(&self.sizes[b]));
            new.truncate(most);
        }
        watch.tick()?;
        for j in new {
            let (other, cosine) = self.pursuit.nearest(j);
            self.known[j] = Knowledge::Neighbour(other, (1.0 - cosine * cosine).max(0.0).sqrt());
        }
        Ok(())
    }
}
