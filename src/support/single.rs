//! The support function for one direction at a time.

use super::trace::{Choices, Parts, Tracer};
use crate::kernel::dots::dots;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::steps::Step;
use crate::{Result, memory};

/// Runs the program for one direction, and returns the support of every step.
///
/// `space` has an entry for each vector and each step. `record` gets the [`Choices`] in order.
#[inline(always)]
pub(super) fn run<'a>(
    packed: &Packed,
    direction: &[f64],
    space: &'a mut [f64],
    mut record: impl FnMut(f64),
) -> Result<&'a [f64]> {
    let (products, values) = space.split_at_mut(packed.vector_count());
    dots(direction, packed.blocks(), products)?;
    let mut products = &*products;
    for (index, &step) in packed.steps().iter().enumerate() {
        let own = products.split_off(..step.vectors()).expect("one product a vector");
        let (best, value) = step.support(own, |operand| values[operand]);
        match step {
            Step::Points(_) => record(best as u32 as f64),
            Step::Zonotope(_) => own[1..].iter().for_each(|&product| record(product)),
            Step::Sum(..) => {}
            Step::Hull(a, b) => record(values[a as usize] - values[b as usize]),
        }
        values[index] = value;
    }
    Ok(values)
}

pub(super) fn space_for(packed: &Packed) -> Result<Vec<f64>> {
    memory::filled(0.0, packed.vector_count() + packed.steps().len(), "the work space")
}

/// Finds support points, and keeps its work space from one direction to the next.
pub(crate) struct Oracle<'a> {
    packed: &'a Packed,
    space: Vec<f64>,
    choices: Vec<f64>,
    tracer: Tracer,
}

impl<'a> Oracle<'a> {
    pub fn new(packed: &'a Packed) -> Result<Self> {
        let tracer = Tracer::new(packed)?;
        let choices = memory::filled(0.0, tracer.choice_count(), "the work space")?;
        Ok(Self { packed, space: space_for(packed)?, choices, tracer })
    }

    pub fn packed(&self) -> &'a Packed {
        self.packed
    }

    /// Writes the support point, and returns the support.
    pub fn point(&mut self, direction: &[f64], out: &mut [f64]) -> Result<f64> {
        let value = self.choose(direction)?;
        self.tracer.point(self.packed, Choices { values: &self.choices, stride: 1 }, out);
        Ok(value)
    }

    /// Tells `parts` what the support point is made of.
    pub fn trace(&mut self, direction: &[f64], parts: &mut impl Parts) -> Result<()> {
        self.choose(direction)?;
        self.tracer.trace(self.packed, Choices { values: &self.choices, stride: 1 }, parts);
        Ok(())
    }

    fn choose(&mut self, direction: &[f64]) -> Result<f64> {
        let mut slots = self.choices.iter_mut();
        let record = |choice| *slots.next().expect("the choices were counted") = choice;
        Ok(run(self.packed, direction, &mut self.space, record)?[self.packed.root()])
    }
}
