//! A program whose only position is one point that is added last.
//!
//! In a loop, the centres of the summands grow with the map and cancel each other. Here each step is
//! moved to have its middle at the origin, so that every other vector is a part of the set's extent.

use crate::kernel::vectorized;
use crate::kernel::wide::Wide;
use crate::polytope::packed::steps::{Step, narrow};
use crate::{Result, memory};

const WHAT: &str = "the work space";
/// A point set counts as this many of its points at most, or a cloud would outweigh all generators.
const CORNERS: f64 = 2.0;
/// No step counts as more than this many, so that squares stay finite.
const MOST_PATHS: f64 = 1e50;

/// A vector of the new program.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// About the most weight that it has in a point.
    pub weight: f64,
    /// Whether it is a generator with a factor from −1 to 1, which no hull scales.
    pub is_free: bool,
}

pub(super) struct Centered<'a> {
    old: &'a [Step],
    /// For each of the steps that keep their places, whether it is under a hull.
    kept: Vec<bool>,
    /// Without the position. There are none if the set is a point. The last is the set.
    pub steps: Vec<Step>,
    pub places: Vec<Place>,
}

impl<'a> Centered<'a> {
    /// Single points vanish, and each operand of a hull gets one that moves it from the hull's middle.
    ///
    /// The first `kept` steps stay as they are, as blocks of rows refer to them. Their hulls have been
    /// centred before.
    pub fn of(old: &'a [Step], kept: usize) -> Result<Self> {
        let mut uses = memory::filled((0.0, false), old.len(), WHAT)?;
        uses[old.len() - 1].0 = 1.0;
        for (index, step) in old.iter().enumerate().rev() {
            let (paths, in_hull) = uses[index];
            for operand in step.operands().into_iter().flatten() {
                uses[operand].0 = f64::min(uses[operand].0 + paths, MOST_PATHS);
                uses[operand].1 |= in_hull || matches!(step, Step::Hull(..));
            }
        }
        let kept = uses[..kept].iter().map(|own| own.1).collect();
        let mut new = Self { old, kept, steps: Vec::new(), places: Vec::new() };
        let mut written: Vec<Option<u32>> = memory::with_capacity(old.len(), WHAT)?;
        for (&step, (weight, in_hull)) in old.iter().zip(uses) {
            let bound = |weight| Place { weight, is_free: false };
            let is_kept = written.len() < new.kept.len();
            written.push(match step {
                Step::Points(1) | Step::Hull(..) if is_kept => {
                    Some(new.push(step, bound(if in_hull { weight / 2.0 } else { 0.0 }))?)
                }
                Step::Points(1) => None,
                Step::Points(count) => {
                    Some(new.push(step, bound(weight * CORNERS / f64::from(count)))?)
                }
                Step::Zonotope(count) => {
                    let index = new.push(step, Place { weight, is_free: !in_hull })?;
                    let center = new.places.len() - count as usize;
                    new.places[center] = bound(0.0);
                    Some(index)
                }
                Step::Sum(a, b) => match [a, b].map(|operand| written[operand as usize]) {
                    [Some(a), Some(b)] => Some(new.push(Step::Sum(a, b), bound(0.0))?),
                    [a, b] => a.or(b),
                },
                Step::Hull(a, b) => {
                    let mut moved = |operand: u32| {
                        let point = new.push(Step::Points(1), bound(weight / 2.0))?;
                        written[operand as usize]
                            .map_or(Ok(point), |own| new.push(Step::Sum(own, point), bound(0.0)))
                    };
                    let hull = Step::Hull(moved(a)?, moved(b)?);
                    Some(new.push(hull, bound(0.0))?)
                }
            });
        }
        Ok(new)
    }

    fn push(&mut self, step: Step, place: Place) -> Result<u32> {
        memory::reserve(&mut self.places, step.vectors(), WHAT)?;
        self.places.extend(std::iter::repeat_n(place, step.vectors()));
        memory::push(&mut self.steps, step, WHAT)?;
        Ok(narrow(self.steps.len())? - 1)
    }

    /// One coordinate of the new vectors and then of the position, from that of the old vectors.
    /// Zeros follow up to `len`.
    pub fn line(&self, entries: impl Iterator<Item = f64>, len: usize) -> Wide {
        vectorized(
            #[inline(always)]
            || self.center(entries, len),
        )
    }

    #[inline(always)]
    fn center(&self, mut entries: impl Iterator<Item = f64>, len: usize) -> Wide {
        let (mut line, mut middles, mut at) = (Wide::zeros(len), Wide::zeros(self.old.len()), 0);
        for (index, &step) in self.old.iter().enumerate() {
            let own = at..at + step.vectors();
            line.high[own.clone()].iter_mut().zip(&mut entries).for_each(|(x, entry)| *x = entry);
            let kept = self.kept.get(index);
            match step {
                _ if kept == Some(&true) => at = own.end,
                Step::Hull(..) if kept.is_some() => {}
                Step::Points(1) | Step::Zonotope(_) => {
                    middles.high[index] = std::mem::take(&mut line.high[at]);
                    at = if own.len() > 1 || kept.is_some() { own.end } else { at };
                }
                Step::Points(count) => {
                    let mean = line.high[own.clone()].iter().map(|x| x / f64::from(count)).sum();
                    (middles.high[index], at) = (mean, own.end);
                    own.for_each(|j| line.add_at(j, -1.0, [mean, 0.0]));
                }
                Step::Sum(a, b) => {
                    [middles.high[index], middles.low[index]] = middles.get(a as usize);
                    // Most middles are 0 once a set has been rebased.
                    if middles.high[b as usize] != 0.0 {
                        middles.add_at(index, 1.0, middles.get(b as usize));
                    }
                }
                Step::Hull(a, b) => {
                    let ends = [a, b].map(|i| middles.get(i as usize));
                    ends.iter().for_each(|&end| middles.add_at(index, 0.5, end));
                    for end in ends {
                        line.add_at(at, 1.0, end);
                        line.add_at(at, -1.0, middles.get(index));
                        at += 1;
                    }
                }
            }
        }
        line.add_at(at, 1.0, middles.get(self.old.len() - 1));
        line
    }
}
