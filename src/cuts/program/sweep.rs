//! Running a program on given products, and following its choices back down.

use crate::kernel::double_double::DoubleDouble;
use crate::polytope::packed::form::Section;
use crate::polytope::packed::model::Share;
use crate::polytope::packed::steps::{Step, first_vectors};
use crate::{Result, memory};
use std::sync::Arc;

const WHAT: &str = "the work space";

pub(super) struct Sweep {
    steps: Arc<Vec<Step>>,
    pub firsts: Vec<usize>,
    /// The product of each vector with the direction.
    pub products: Vec<f64>,
    /// The support of each step, in double-double so that no error grows with the length of a sum.
    values: Vec<DoubleDouble>,
    /// The best point or operand of each step.
    picks: Vec<u32>,
    /// The weights that are still to be passed down. It is all zeros between uses.
    pub weights: Vec<f64>,
}

impl Sweep {
    pub fn new(steps: Arc<Vec<Step>>) -> Result<Self> {
        let firsts = first_vectors(&steps)?;
        Ok(Self {
            products: memory::filled(0.0, firsts[steps.len()], WHAT)?,
            values: memory::filled(0.0.into(), steps.len(), WHAT)?,
            picks: memory::filled(0, steps.len(), WHAT)?,
            weights: memory::filled(0.0, steps.len(), WHAT)?,
            steps,
            firsts,
        })
    }

    /// Computes the support of a step from its products or its operands.
    #[inline(always)]
    pub fn rise(&mut self, index: usize) {
        let own = &self.products[self.firsts[index]..self.firsts[index + 1]];
        let (pick, value) = self.steps[index].support(own, |operand| self.values[operand]);
        (self.picks[index], self.values[index]) = (pick as u32, value);
    }

    /// The support of a step, for the products as they are, to the nearest double.
    #[inline(always)]
    pub fn value(&self, index: usize) -> f64 {
        self.values[index].high
    }

    /// Sets the support of a section.
    pub fn set_value(&mut self, index: usize, value: f64) {
        self.values[index] = value.into();
    }

    /// The products of the vectors of a section's program.
    pub fn products_of(&self, section: &Section) -> &[f64] {
        &self.products[self.firsts[section.first]..self.firsts[section.root - 1]]
    }

    /// The best point or operand of a step.
    pub fn pick(&self, index: usize) -> usize {
        self.picks[index] as usize
    }

    /// The best point of a step, if it is a point set.
    #[inline(always)]
    pub fn pick_of_points(&self, index: usize) -> Option<u32> {
        matches!(self.steps[index], Step::Points(_)).then(|| self.picks[index])
    }

    /// Passes a step's weight on to its operands, and tells what it is made of.
    #[inline(always)]
    pub fn descend(&mut self, index: usize, mut visit: impl FnMut(Share)) {
        let (weight, pick) = (std::mem::take(&mut self.weights[index]), self.picks[index]);
        let mut share =
            |at: u32, weight: f64| visit(Share { step: index as u32, index: at, weight });
        match self.steps[index] {
            _ if weight == 0.0 => {}
            Step::Points(_) => share(pick, weight),
            Step::Zonotope(count) => {
                share(0, weight);
                let own = &self.products[self.firsts[index]..];
                (1..count).for_each(|j| share(j, weight.copysign(own[j as usize])));
            }
            Step::Sum(a, b) => {
                [a, b].iter().for_each(|&step| self.weights[step as usize] += weight)
            }
            Step::Hull(a, b) => {
                share(pick, weight);
                self.weights[[a, b][pick as usize] as usize] += weight;
            }
        }
    }
}
