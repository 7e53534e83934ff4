//! Writing a cut as a linear program.
//!
//! Each step has a weight, which a hull or a point set splits among new variables. That takes a row
//! each, as does a generator under a hull. Where those rows would far outnumber the cut's own, the
//! summands that need them go to the [pool](crate::cuts::program::pool) instead.

use crate::polytope::packed::form::Cut;
use crate::polytope::packed::model::{Model, Places, Pooled, Share};
use crate::polytope::packed::steps::Step;
use crate::polytope::packed::table::{Split, Table};
use crate::simplex::{Limits, Program};
use crate::{Result, memory};
use smallvec::SmallVec;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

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
    /// The model of a whole cut, which is built once.
    pub fn of(cut: &Cut) -> Result<&Arc<Self>> {
        kept(&cut.prepared, || Self::new(cut.table.clone(), Split::default(), true))
    }

    /// The same model with every summand written out.
    pub fn written_out(&self) -> Result<&Arc<Self>> {
        kept(&self.whole, || Self::new(self.table.clone(), self.split, false))
    }

    pub fn new(table: Table, split: Split, may_pool: bool) -> Result<Self> {
        let (written, pooled) = divide(&table, split, may_pool)?;
        let mut builder = Builder::default();
        builder.write(&table.steps, &written);
        let Builder { fixed, variables, bounds, rests } = builder;
        let firsts = table.steps[split.step..].iter().scan(split.vector, |next, step| {
            *next += step.vectors();
            Some((step.vectors() > 0).then(|| *next - step.vectors()))
        });
        let places = Places { first_step: split.step, firsts: firsts.collect() };
        let extents = if pooled.is_empty() { Vec::new() } else { table.extents()? };
        let (count, mut origin) = (table.rows.len(), Vec::with_capacity(table.rows.len()));
        let mut products = memory::filled(0.0, table.vector_count, WHAT)?;
        let program = Program::new(&bounds, count + rests.len(), |i, entries| {
            let Some(row) = table.rows.get(i) else {
                let rest = &rests[i - count];
                rest.terms.iter().for_each(|(&variable, x)| entries[variable] = -x);
                return Ok((Limits::at_most(rest.constant), 0.0));
            };
            products[row.range()].copy_from_slice(row.values());
            for (x, shares) in entries.iter_mut().zip(&variables) {
                *x = places.value(shares, &products);
            }
            origin.push(places.value(&fixed, &products));
            products[row.range()].fill(0.0);
            let [lower, upper] = row.limits.map(|limit| limit - origin[i]);
            let left_out = extents.get(i).map_or(0.0, |[a, b]| (b - origin[i]).max(origin[i] - a));
            Ok((Limits { lower, upper, noise: row.noise }, left_out))
        })?;
        Ok(Self {
            table,
            split,
            program: program.into(),
            fixed,
            variables,
            pooled,
            origin,
            widths: extents.iter().map(|[least, most]| most - least).collect(),
            whole: OnceLock::new(),
            places,
        })
    }
}

/// No thread waits for another, which a forked process may not have.
fn kept(slot: &OnceLock<Arc<Model>>, make: impl FnOnce() -> Result<Model>) -> Result<&Arc<Model>> {
    if slot.get().is_none() {
        _ = slot.set(make()?.into());
    }
    Ok(slot.get().expect("it is set above"))
}

/// Summands, each with the number of paths to it.
type Terms = Vec<(usize, f64)>;

/// Of the summands after a split, those that are written out, and the others.
fn divide(table: &Table, split: Split, may_pool: bool) -> Result<(Terms, Vec<Pooled>)> {
    let (steps, count) = (&table.steps[split.step..], table.rows.len());
    // For each step: the paths to it through sums alone, and whether one passes through a hull.
    let (mut uses, mut terms, mut rows) =
        (memory::filled((0.0, false), steps.len(), WHAT)?, Terms::new(), 0);
    uses[steps.len() - 1].0 = 1.0;
    for (index, &step) in steps.iter().enumerate().rev() {
        let ((paths, in_hull), is_sum) = (uses[index], matches!(step, Step::Sum(..)));
        for at in step.operands().into_iter().flatten().filter_map(|at| at.checked_sub(split.step))
        {
            uses[at] =
                (uses[at].0 + if is_sum { paths } else { 0.0 }, uses[at].1 | in_hull | !is_sum);
        }
        terms.extend((paths > 0.0 && !is_sum).then_some((split.step + index, paths)));
        rows += match step {
            Step::Zonotope(size) if in_hull => size as usize - 1,
            Step::Points(2) => usize::from(in_hull),
            Step::Hull(..) | Step::Points(3..) => 1,
            _ => 0,
        };
    }
    terms.reverse();
    let vectors = table.vector_count - split.vector;
    if !may_pool || rows <= MORE_ROWS * count || (rows + count).saturating_mul(vectors) <= SMALL {
        memory::check(8.0 * (rows + count) as f64 * vectors as f64, WHAT)?;
        return Ok((terms, Vec::new()));
    }
    let needs_no_row = |&(step, _): &(usize, f64)| {
        matches!(table.steps[step], Step::Zonotope(_) | Step::Points(..=2))
    };
    let (written, pooled): (Terms, Terms) = terms.into_iter().partition(needs_no_row);
    let pooled = pooled.into_iter().map(|(step, weight)| {
        let (mut steps, mut pending) = (SmallVec::new(), BTreeSet::from([step]));
        while let Some(step) = pending.pop_last() {
            steps.push(step);
            pending.extend(table.steps[step].operands().into_iter().flatten());
        }
        Pooled { weight, steps }
    });
    Ok((written, pooled.collect()))
}
