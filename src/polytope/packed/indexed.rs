//! Random access to a packed form, for the algorithms that follow its structure.

use super::counts::Counts;
use super::form::{Packed, Section};
use super::steps::{Operation, Step, under_hulls};
use crate::kernel::columns::Columns;
use crate::kernel::vector::plus;
use crate::{Result, memory};
use std::collections::BTreeMap;

const WHAT: &str = "the work space";

pub(crate) struct Indexed<'a> {
    pub dim: usize,
    pub steps: &'a [Step],
    /// The vectors of each step.
    pub vectors: Vec<&'a [f64]>,
    pub counts: Vec<Counts>,
    pub sections: &'a [Section],
}

impl<'a> Indexed<'a> {
    pub fn new(packed: &'a Packed) -> Result<Self> {
        let steps = packed.steps();
        let mut vectors = memory::with_capacity(steps.len(), WHAT)?;
        vectors.extend(packed.walk().map(|(_, vectors)| vectors));
        Ok(Self {
            dim: packed.dim(),
            steps,
            vectors,
            counts: packed.counts()?,
            sections: packed.sections(),
        })
    }

    /// The section that a step is, if any.
    pub fn section_at(&self, step: usize) -> Option<&'a Section> {
        Some(
            &self.sections
                [self.sections.binary_search_by_key(&step, |section| section.root).ok()?],
        )
    }

    pub fn root(&self) -> usize {
        self.steps.len() - 1
    }

    /// A number for the whole set, from one for each leaf and the rules for a sum and a hull.
    fn measure(
        &self,
        leaf: impl Fn(Step) -> f64,
        sum: impl Fn(f64, f64) -> f64,
        hull: impl Fn(f64, f64) -> f64,
    ) -> Result<f64> {
        let mut values: Vec<f64> = memory::with_capacity(self.steps.len(), WHAT)?;
        for &step in self.steps {
            values.push(match step {
                Step::Sum(a, b) => sum(values[a as usize], values[b as usize]),
                Step::Hull(a, b) => hull(values[a as usize], values[b as usize]),
                _ => leaf(step),
            });
        }
        Ok(values[self.root()])
    }

    /// The most leaves that one corner adds up, each as often as a path reaches it.
    pub fn most_terms(&self) -> Result<f64> {
        self.measure(|_| 1.0, |a, b| a + b, f64::max)
    }

    /// The number of corners, which is at least that of the vertices.
    pub fn corner_count(&self) -> Result<f64> {
        let leaf = |step| match step {
            Step::Zonotope(count) => f64::from(count - 1).exp2(),
            _ => step.vectors() as f64,
        };
        self.measure(leaf, |a, b| a * b, |a, b| a + b)
    }

    /// A bound on the vertices in `rank` dimensions: there are no more than corners, or than a
    /// zonotope has whose generators are all the possible edges.
    pub fn most_vertices(&self, rank: usize) -> Result<f64> {
        let pairs = |count: f64| count * (count - 1.0) / 2.0;
        let leaf = |step| match step {
            Step::Zonotope(count) => f64::from(count - 1),
            _ => pairs(step.vectors() as f64),
        };
        let edges = self.measure(leaf, |a, b| a + b, |_, _| f64::INFINITY)?;
        let binomials = (0..rank).scan(1.0, |binomial: &mut f64, i| {
            Some(std::mem::replace(
                binomial,
                *binomial * (edges - i as f64).max(0.0) / (i + 1) as f64,
            ))
        });
        Ok(self.corner_count()?.min(2.0 * binomials.sum::<f64>()))
    }

    /// For each step, whether some path to it passes through a hull.
    pub fn under_hulls(&self) -> Result<Vec<bool>> {
        under_hulls(self.steps)
    }

    /// The vectors of the set moved toward the origin as far as its sums allow, in the entries that
    /// `pick` takes. Each leaf that no hull uses has its first vector taken off.
    pub fn anchored<I: Iterator<Item = usize>>(&self, pick: impl Fn() -> I) -> Result<Columns> {
        let count = self.vectors.iter().map(|own| own.len() / self.dim).sum();
        let mut vectors = Columns::with_capacity(pick().count(), count, WHAT)?;
        let (origin, in_hull) = (vec![0.0; self.dim], self.under_hulls()?);
        for ((step, &own), in_hull) in self.steps.iter().zip(&self.vectors).zip(in_hull) {
            for (j, vector) in own.chunks_exact(self.dim).enumerate() {
                let by = if !in_hull && (j == 0 || matches!(step, Step::Points(_))) {
                    own
                } else {
                    &origin
                };
                vectors.push_entries(pick().map(|i| vector[i] - by[i]))?;
            }
        }
        Ok(vectors)
    }

    /// The points v₁ … vₙ of a step that is a chain.
    pub fn chain_points(&self, chain: usize) -> Result<Columns> {
        let count = self.counts[chain].basis.saturating_add(1);
        let mut points = Columns::with_capacity(self.dim, count, "the chain's points")?;
        let mut offsets = Columns::zeros(self.dim, 1, WHAT)?;
        // Each step comes with the index of the offset that the sums above it add up to.
        let mut pending = vec![(chain, 0)];
        while let Some((step, offset)) = pending.pop() {
            offsets.truncate(offset + 1);
            let vectors = self.vectors[step];
            match self.steps[step] {
                Step::Points(_) => {
                    for point in vectors.chunks_exact(self.dim) {
                        points.push_entries(plus(point, &offsets[offset]))?;
                    }
                }
                Step::Zonotope(_) => {
                    let (center, generator) = vectors.split_at(self.dim);
                    for sign in [1.0, -1.0] {
                        let moved = plus(center, &offsets[offset]);
                        points.push_entries(moved.zip(generator).map(|(c, g)| c + sign * g))?;
                    }
                }
                Step::Sum(a, b) => {
                    let (moved, point) = self.translation(a as usize, b as usize);
                    let total: Vec<f64> = plus(&offsets[offset], self.vectors[point]).collect();
                    offsets.push(&total)?;
                    pending.push((moved, offset + 1));
                }
                Step::Hull(a, b) => {
                    memory::reserve(&mut pending, 2, WHAT)?;
                    pending.extend([(a as usize, offset), (b as usize, offset)]);
                }
            }
        }
        Ok(points)
    }

    /// The place of the hull's operand that gives it its starting point: the first that is a
    /// chain, or else the one with fewer basis vectors.
    pub fn start_operand(&self, operands: [usize; 2]) -> usize {
        let [a, b] = operands.map(|step| self.counts[step]);
        usize::from(!a.chain && (b.chain || b.basis <= a.basis))
    }

    /// The operands of a sum that is a chain, as the chain and the point that moves it.
    pub fn translation(&self, a: usize, b: usize) -> (usize, usize) {
        if self.counts[b].is_point() { (a, b) } else { (b, a) }
    }

    /// The steps below a run of sums or of hulls, in order, with the number of paths to each. A
    /// section is one term.
    ///
    /// `Sum(P, P)` gives P with weight 2, which is right because P + P = 2P for convex P.
    pub fn terms(&self, top: usize, through: Operation) -> Vec<(usize, f64)> {
        let mut terms = Vec::new();
        let mut pending = BTreeMap::from([(top, 1.0)]);
        // Operands come before their users, so the last pending step has all its paths counted.
        while let Some((step, weight)) = pending.pop_last() {
            match (self.steps[step], through) {
                (Step::Sum(a, b), Operation::Sum) | (Step::Hull(a, b), Operation::Hull)
                    if self.section_at(step).is_none() =>
                {
                    *pending.entry(a as usize).or_default() += weight;
                    *pending.entry(b as usize).or_default() += weight;
                }
                _ => terms.push((step, weight)),
            }
        }
        terms.reverse();
        terms
    }
}
