//! Writing a cut as a linear program.
//!
//! Each step has a weight, which a hull or a point set splits among new variables. That takes a row
//! each, as does a generator under a hull. Where those rows would far outnumber the cut's own, the
//! summands that need them go to the [pool](crate::cuts::program::pool) instead.

use super::sweep::first_vectors;
use crate::kernel::vector::{Total, are_zero, minus};
use crate::polytope::packed::form::Cut;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::intervals;
use crate::polytope::packed::model::{Model, Pooled, Share};
use crate::polytope::packed::steps::{Operation, Step};
use crate::simplex::{Limits, Program};
use crate::{Result, memory};
use smallvec::SmallVec;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, OnceLock};

const WHAT: &str = "the linear program";
/// A program of this many entries is solved faster whole than by rounds of pricing.
const SMALL: usize = 1 << 15;
/// So is one with at most this many more rows for each of the cut's.
const MORE_ROWS: usize = 4;

/// constant + Σ coefficient·variable, which is from 0 to `most`.
#[derive(Clone, Default)]
struct Weight {
    constant: f64,
    terms: BTreeMap<usize, f64>,
    most: f64,
}

impl Weight {
    fn add(&mut self, other: &Self) {
        self.constant += other.constant;
        self.most += other.most;
        other.terms.iter().for_each(|(&variable, x)| *self.terms.entry(variable).or_default() += x);
    }
}

#[derive(Default)]
struct Builder {
    fixed: Vec<Share>,
    variables: Vec<SmallVec<[Share; 1]>>,
    bounds: Vec<[f64; 2]>,
    /// Weights that must not be negative.
    rests: Vec<Weight>,
}

impl Builder {
    fn share(&mut self, step: usize, index: usize, weight: &Weight, factor: f64) {
        let share =
            |weight| Share { step: step as u32, index: index as u32, weight: factor * weight };
        self.fixed.extend((weight.constant != 0.0).then(|| share(weight.constant)));
        weight.terms.iter().for_each(|(&variable, &x)| self.variables[variable].push(share(x)));
    }

    /// A new variable, as a part of `rest` that is taken off it.
    fn take(&mut self, rest: &mut Weight) -> Weight {
        let variable = self.bounds.len();
        self.bounds.push([0.0, 1.0]);
        self.variables.push(Default::default());
        rest.terms.insert(variable, -rest.most);
        Weight { constant: 0.0, terms: [(variable, rest.most)].into(), most: rest.most }
    }

    /// The bounds of a single variable already keep it within a constant.
    fn keep_positive(&mut self, rest: &Weight) {
        if rest.terms.len() > 1 {
            self.rests.push(rest.clone());
        }
    }

    fn write(&mut self, steps: &[Step], terms: &[(usize, f64)]) {
        let constant = |weight| Weight { constant: weight, terms: BTreeMap::new(), most: weight };
        let mut pending: BTreeMap<_, _> =
            terms.iter().map(|&(step, w)| (step, constant(w))).collect();
        while let Some((index, mut weight)) = pending.pop_last() {
            match steps[index] {
                Step::Sum(a, b) => [a, b]
                    .iter()
                    .for_each(|&step| pending.entry(step as usize).or_default().add(&weight)),
                Step::Hull(a, b) => {
                    let part = self.take(&mut weight);
                    self.keep_positive(&weight);
                    for (place, (step, weight)) in [(a, part), (b, weight)].into_iter().enumerate()
                    {
                        self.share(index, place, &weight, 1.0);
                        pending.entry(step as usize).or_default().add(&weight);
                    }
                }
                Step::Points(count) => {
                    for j in 1..count as usize {
                        let part = self.take(&mut weight);
                        self.share(index, j, &part, 1.0);
                    }
                    self.share(index, 0, &weight, 1.0);
                    if count > 1 {
                        self.keep_positive(&weight);
                    }
                }
                Step::Zonotope(count) => {
                    self.share(index, 0, &weight, 1.0);
                    for j in 1..count as usize {
                        self.generator(index, j, &weight);
                    }
                }
            }
        }
    }

    /// From −weight to weight: as it is for a constant, and otherwise as its plus end less the rest.
    fn generator(&mut self, step: usize, index: usize, weight: &Weight) {
        if weight.terms.is_empty() {
            let share = Share { step: step as u32, index: index as u32, weight: weight.most };
            self.bounds.push([-1.0, 1.0]);
            return self.variables.push([share].into());
        }
        let mut rest = weight.clone();
        let part = self.take(&mut rest);
        self.share(step, index, &part, 1.0);
        self.share(step, index, &rest, -1.0);
        self.keep_positive(&rest);
    }
}

impl Model {
    /// The model of a cut, which is built once.
    pub fn of(cut: &Cut) -> Result<&Self> {
        if cut.prepared.get().is_none() {
            _ = cut.prepared.set(Box::new(Self::new(cut, true)?));
        }
        Ok(cut.prepared.get().expect("it is set above"))
    }

    /// The model of the same cut with every summand written out.
    pub fn written_out(&self, cut: &Cut) -> Result<&Self> {
        if self.whole.get().is_none() {
            _ = self.whole.set(Box::new(Self::new(cut, false)?));
        }
        Ok(self.whole.get().expect("it is set above"))
    }

    fn new(cut: &Cut, may_pool: bool) -> Result<Self> {
        let (indexed, count) = (Indexed::new(&cut.rows)?, cut.limits.len());
        let (written, pooled) = divide(&indexed, count, cut.rows.vector_count(), may_pool)?;
        let mut builder = Builder::default();
        builder.write(indexed.steps, &written);
        let Builder { fixed, variables, bounds, rests } = builder;
        let origin = rows_of(&indexed, &fixed);
        let columns: Vec<_> = variables.iter().map(|shares| column(&indexed, shares)).collect();
        let columns: Vec<&[f64]> = columns.iter().map(|column| &**column).collect();
        let (least, most) = intervals::bounds(&cut.rows)?;
        let program = Program::new(&bounds, count + rests.len(), |i, row| {
            if i < count {
                row.iter_mut().zip(&columns).for_each(|(x, column)| *x = column[i]);
                let [lower, upper] = cut.limits[i].map(|limit| limit - origin[i]);
                let left_out = if pooled.is_empty() {
                    0.0
                } else {
                    (most[i] - origin[i]).max(origin[i] - least[i])
                };
                return Ok((Limits { lower, upper, noise: cut.noise[i] }, left_out));
            }
            let rest = &rests[i - count];
            rest.terms.iter().for_each(|(&variable, x)| row[variable] = -x);
            Ok((Limits::at_most(rest.constant), 0.0))
        })?;
        let firsts = first_vectors(indexed.steps)?.into_iter().zip(indexed.steps);
        let places = firsts.map(|(first, step)| (step.vectors() > 0).then_some(first)).collect();
        Ok(Self {
            program,
            fixed,
            variables,
            pooled,
            origin,
            widths: minus(&most, &least).collect(),
            recent: Mutex::default(),
            whole: OnceLock::new(),
            places,
        })
    }
}

/// The rows on a variable. Those of a generator are the cut's own.
fn column<'a>(indexed: &Indexed<'a>, shares: &[Share]) -> Cow<'a, [f64]> {
    match *shares {
        [Share { step, index, weight: 1.0 }] if indexed.steps[step as usize].vectors() > 0 => {
            indexed.vectors[step as usize][index as usize * indexed.dim..][..indexed.dim].into()
        }
        _ => rows_of(indexed, shares).into(),
    }
}

fn rows_of(indexed: &Indexed, shares: &[Share]) -> Vec<f64> {
    let mut total = Total::new(indexed.dim);
    for share in shares {
        let mut vectors = indexed.vectors[share.step as usize].chunks_exact(indexed.dim);
        let vector = vectors.nth(share.index as usize).filter(|vector| !are_zero(vector));
        vector.inspect(|vector| total.add(share.weight, vector));
    }
    total.entries().collect()
}

type Terms = Vec<(usize, f64)>;

/// The summands that are written out, and the others.
fn divide(
    indexed: &Indexed,
    count: usize,
    vectors: usize,
    may_pool: bool,
) -> Result<(Terms, Vec<Pooled>)> {
    let terms = indexed.terms(indexed.root(), Operation::Sum);
    let rows =
        indexed.steps.iter().zip(indexed.under_hulls()?).map(|(&step, in_hull)| match step {
            Step::Zonotope(size) if in_hull => size as usize - 1,
            Step::Points(2) => usize::from(in_hull),
            Step::Hull(..) | Step::Points(3..) => 1,
            _ => 0,
        });
    let rows: usize = rows.sum();
    if !may_pool || rows <= MORE_ROWS * count || (rows + count).saturating_mul(vectors) <= SMALL {
        memory::check(8.0 * (rows + count) as f64 * vectors as f64, WHAT)?;
        return Ok((terms, Vec::new()));
    }
    let needs_no_row = |&(step, _): &(usize, f64)| {
        matches!(indexed.steps[step], Step::Zonotope(_) | Step::Points(..=2))
    };
    let (written, pooled): (Terms, Terms) = terms.into_iter().partition(needs_no_row);
    let pooled = pooled.into_iter().map(|(step, weight)| {
        let (mut steps, mut pending) = (SmallVec::new(), BTreeSet::from([step]));
        while let Some(step) = pending.pop_last() {
            steps.push(step);
            pending.extend(indexed.steps[step].operands().into_iter().flatten());
        }
        Pooled { weight, steps }
    });
    Ok((written, pooled.collect()))
}
