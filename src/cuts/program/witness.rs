//! The witness of a cut as a point: the weight that it gives each vector, and the rows that it misses.
//!
//! A choice is a share of its step's weight, so any numbers make a point of the program.

use crate::polytope::packed::form::{Cut, Witness};
use crate::polytope::packed::model::Share;
use crate::polytope::packed::steps::Step;
use crate::polytope::packed::table::{Row, Split, Table};
use crate::simplex::ARITHMETIC;
use crate::{Result, memory};

const WHAT: &str = "the work space";

pub(super) struct Point {
    pub of_vectors: Vec<f64>,
    pub of_steps: Vec<f64>,
    /// Those of the operands of each hull.
    of_hulls: Vec<Share>,
}

impl Point {
    pub fn of(table: &Table, choices: &[f64]) -> Result<Self> {
        let mut of_vectors = memory::filled(0.0, table.vector_count, WHAT)?;
        let (mut of_steps, mut of_hulls) = (memory::filled(0.0, table.steps.len(), WHAT)?, vec![]);
        let (mut vector, mut choice) = (table.vector_count, choice_count(&table.steps));
        of_steps[table.steps.len() - 1] = 1.0;
        for (index, &step) in table.steps.iter().enumerate().rev() {
            (vector, choice) = (vector - step.vectors(), choice - step.choices());
            let (weight, own) = (of_steps[index], &mut of_vectors[vector..][..step.vectors()]);
            let choices = choices.get(choice..).unwrap_or_default();
            match step {
                Step::Zonotope(_) => {
                    own[0] = weight;
                    own[1..].iter_mut().zip(choices).for_each(|(own, x)| *own = weight * x);
                }
                Step::Points(_) => {
                    own[0] = weight;
                    for (j, x) in (1..own.len()).zip(choices) {
                        own[j] = (weight * x).max(0.0).min(own[0]);
                        own[0] -= own[j];
                    }
                }
                Step::Sum(a, b) => [a, b].iter().for_each(|&at| of_steps[at as usize] += weight),
                Step::Hull(a, b) => {
                    let part = weight * choices.first().map_or(0.0, |x| x.max(0.0));
                    for (side, (at, weight)) in (0..).zip([(a, part), (b, weight - part)]) {
                        of_steps[at as usize] += weight;
                        memory::push(
                            &mut of_hulls,
                            Share { step: index as u32, index: side, weight },
                            WHAT,
                        )?;
                    }
                }
            }
        }
        Ok(Self { of_vectors, of_steps, of_hulls })
    }

    /// Of the rows from `first` on, those that it misses by more than a solution may.
    pub fn missed<'a>(
        &'a self,
        table: &'a Table,
        first: usize,
    ) -> impl Iterator<Item = usize> + 'a {
        (first..table.rows.len()).filter(|&i| !self.meets(&table.rows[i]))
    }

    fn meets(&self, row: &Row) -> bool {
        let value = row.value(&self.of_vectors);
        let excess = (row.limits[0] - value).max(value - row.limits[1]);
        // What the solver allows, and as much again for the rounding of this check.
        let size = || row.size() + value.abs();
        excess <= 4.0 * row.noise || excess <= 2.0 * ARITHMETIC * size() + 4.0 * row.noise
    }

    /// Tells what its part before a split is made of.
    #[inline(always)]
    pub fn shares(&self, steps: &[Step], split: Split, mut visit: impl FnMut(Share)) {
        let mut weights = self.of_vectors.iter();
        for (step, own) in (0..).zip(&steps[..split.step]) {
            let own = (0..own.vectors() as u32).zip(&mut weights);
            own.for_each(|(index, &weight)| visit(Share { step, index, weight }));
        }
        let of_hulls = self.of_hulls.iter().filter(|share| (share.step as usize) < split.step);
        of_hulls.copied().for_each(visit);
    }
}

fn choice_count(steps: &[Step]) -> usize {
    steps.iter().map(|step| step.choices()).sum()
}

/// The witness with these choices, where the rows before `first` are known to hold.
pub(crate) fn checked(table: &Table, choices: Vec<f64>, first: usize) -> Result<Witness> {
    let checked = Point::of(table, &choices)?.missed(table, first).next();
    Ok(Witness { choices, checked: checked.unwrap_or(table.rows.len()) })
}

/// The choices of a cut's witness before a split, and after it those of a solution with these shares.
pub(super) fn choices(
    cut: &Cut,
    split: Split,
    shares: impl FnOnce(&mut dyn FnMut(Share)),
) -> Vec<f64> {
    let (old, steps) = cut.table.steps.split_at(split.step);
    let (mut choices, mut firsts) = (cut.witness.choices.clone(), Vec::with_capacity(steps.len()));
    choices.resize(choice_count(old), 0.0);
    for step in steps {
        firsts.push(choices.len());
        choices.resize(choices.len() + step.choices(), 0.0);
    }
    let mut weights = vec![0.0; steps.len()];
    shares(&mut |Share { step, index, weight }| {
        let (at, index) = (step as usize - split.step, index as usize);
        // A generator takes nothing from its step's weight, and one share of each step has no choice.
        if index == 0 || !matches!(steps[at], Step::Zonotope(_)) {
            weights[at] += weight;
        }
        let is_hull = matches!(steps[at], Step::Hull(..));
        if index != usize::from(is_hull) {
            choices[firsts[at] + index.saturating_sub(1)] += weight;
        }
    });
    for ((step, first), weight) in steps.iter().zip(firsts).zip(weights) {
        for x in &mut choices[first..][..step.choices()] {
            *x = if weight > 0.0 { (*x / weight).clamp(-1.0, 1.0) } else { 0.0 };
        }
    }
    choices
}
