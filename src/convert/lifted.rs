//! A set as sparse linear constraints.
//!
//! Each step has a weight. A sum passes its weight to both operands, and a hull or a point set
//! splits it among new variables. A step that several paths reach gets the total of their weights,
//! which is right because a·P + b·P = (a + b)·P for convex P.

use crate::kernel::columns::Columns;
use crate::kernel::vector::{Total, add_scaled};
use crate::polytope::indexed::Indexed;
use crate::polytope::program::Step;
use crate::{Polytope, Result, input, memory};
use ndarray::{Array1, Array2};
use smallvec::SmallVec;

const WHAT: &str = "the lifted constraints";

/// The set { c + G·y : A·y = b, 0 ≤ y ≤ 1 }.
#[derive(Clone, Debug, PartialEq)]
pub struct Lifted {
    /// The vector c.
    pub offset: Array1<f64>,
    /// The matrix G, with a column for each variable.
    pub generators: Array2<f64>,
    /// The entries of A that are not zero, as (row, column, value). No place appears twice.
    pub constraints: Vec<(usize, usize, f64)>,
    /// The vector b, with an entry for each row of A.
    pub rhs: Array1<f64>,
}

/// constant + Σ coefficient·y
#[derive(Clone, Default)]
struct Weight {
    constant: f64,
    terms: SmallVec<[(usize, f64); 1]>,
}

impl Weight {
    fn variable(index: usize, most: f64) -> Self {
        Self { constant: 0.0, terms: smallvec::smallvec![(index, most)] }
    }

    fn add(&mut self, other: &Self) {
        self.constant += other.constant;
        self.terms.extend_from_slice(&other.terms);
    }

    fn most(&self) -> f64 {
        self.constant + self.terms.iter().map(|term| term.1).sum::<f64>()
    }
}

struct Builder {
    offset: Total,
    generators: Columns,
    constraints: Vec<(usize, usize, f64)>,
    rhs: Vec<f64>,
}

impl Polytope {
    /// The set as constraints for an LP or QP solver, of a size that is linear in the stored graph.
    pub fn to_lifted(&self) -> Result<Lifted> {
        let packed = self.packed()?;
        let indexed = Indexed::new(&packed)?;
        let mut builder = Builder {
            offset: Total::new(self.dim()),
            generators: Columns::new(self.dim()),
            constraints: Vec::new(),
            rhs: Vec::new(),
        };
        let most_paths = indexed.most_terms()?;
        let mut weights = memory::filled(Weight::default(), indexed.steps.len(), WHAT)?;
        weights[indexed.root()].constant = 1.0;
        for (index, &step) in indexed.steps.iter().enumerate().rev() {
            let mut weight = std::mem::take(&mut weights[index]);
            if weight.terms.len() + usize::from(weight.constant > 0.0) > 1 {
                let most = weight.most().min(most_paths);
                weight = Weight::variable(builder.split(&mut weight, most, 1)?, most);
            }
            match step {
                Step::Sum(a, b) => {
                    [a, b].iter().for_each(|&step| weights[step as usize].add(&weight))
                }
                Step::Hull(a, b) => {
                    let most = weight.most();
                    let first = builder.split(&mut weight, most, 2)?;
                    weights[a as usize].add(&Weight::variable(first, most));
                    weights[b as usize].add(&Weight::variable(first + 1, most));
                }
                _ => builder.leaf(step, indexed.vectors[index], weight)?,
            }
        }
        let offset: Array1<f64> = builder.offset.entries().collect();
        input::no_overflow(WHAT, offset.iter().chain(builder.generators.data()))?;
        input::no_overflow(
            WHAT,
            builder.constraints.iter().map(|entry| &entry.2).chain(&builder.rhs),
        )?;
        let Builder { generators, constraints, rhs, .. } = builder;
        Ok(Lifted { offset, generators: generators.into_array(), constraints, rhs: rhs.into() })
    }
}

impl Builder {
    /// Adds `count` variables with most·Σy = weight, and returns the first.
    fn split(&mut self, weight: &mut Weight, most: f64, count: usize) -> Result<usize> {
        let (row, first) = (self.rhs.len(), self.generators.len());
        memory::push(&mut self.rhs, weight.constant / most, WHAT)?;
        memory::reserve(&mut self.constraints, weight.terms.len() + count, WHAT)?;
        weight.terms.sort_by_key(|term| term.0);
        for same in weight.terms.chunk_by(|a, b| a.0 == b.0) {
            let coefficient: f64 = same.iter().map(|term| term.1).sum();
            self.constraints.push((row, same[0].0, -coefficient / most));
        }
        for variable in first..first + count {
            self.constraints.push((row, variable, 1.0));
            self.generators.push_entries(std::iter::repeat_n(0.0, self.generators.dim()))?;
        }
        Ok(first)
    }

    /// Adds a leaf whose weight is a constant or one variable.
    fn leaf(&mut self, step: Step, vectors: &[f64], mut weight: Weight) -> Result<()> {
        let (dim, most) = (self.generators.dim(), weight.most());
        // Points are taken relative to the first, so that G doesn't carry the set's position.
        let (anchor, rest) = vectors.split_at(dim);
        let variable = weight.terms.first().map(|term| term.0);
        match variable {
            Some(variable) => add_scaled(&mut self.generators[variable], most, anchor),
            None => self.offset.add(most, anchor),
        }
        if let Step::Points(2..) = step {
            let first = self.split(&mut weight, most, step.vectors())?;
            for (j, point) in rest.chunks_exact(dim).enumerate() {
                let column = self.generators[first + 1 + j].iter_mut();
                column.zip(point).zip(anchor).for_each(|((g, x), a)| *g = most * (x - a));
            }
            return Ok(());
        }
        for generator in rest.chunks_exact(dim) {
            if variable.is_some() {
                let first = self.split(&mut weight, most, 2)?;
                add_scaled(&mut self.generators[first], most, generator);
                add_scaled(&mut self.generators[first + 1], -most, generator);
            } else {
                self.offset.add(-most, generator);
                self.generators.push_entries(generator.iter().map(|g| 2.0 * most * g))?;
            }
        }
        Ok(())
    }
}
