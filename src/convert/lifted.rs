//! A set as sparse linear constraints.
//!
//! Each step has a weight. A sum passes its weight to both operands, and a hull or a point set
//! splits it among new variables. A step that several paths reach gets the total of their weights,
//! which is right because a·P + b·P = (a + b)·P for convex P.

use crate::kernel::columns::Columns;
use crate::kernel::vector::{Total, add_scaled, minus};
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::steps::Step;
use crate::{Polytope, Result, input, memory};
use ndarray::{Array1, Array2};
use smallvec::SmallVec;
use std::collections::BTreeMap;
use std::ops::Range;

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

type Entries = BTreeMap<usize, Vec<f64>>;

struct Builder {
    offset: Total,
    generators: Columns,
    constraints: Vec<(usize, usize, f64)>,
    rhs: Vec<f64>,
    /// The section that is being written: its rows, and their entries for each variable.
    section: Option<(Range<usize>, Entries)>,
}

impl Polytope {
    /// The set as constraints for an LP or QP solver, of a size that is linear in the stored graph.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if G is above the memory limit.
    pub fn to_lifted(&self) -> Result<Lifted> {
        let packed = self.packed()?;
        let indexed = Indexed::new(&packed)?;
        let mut builder = Builder {
            offset: Total::new(self.dim()),
            generators: Columns::new(self.dim()),
            constraints: Vec::new(),
            rhs: Vec::new(),
            section: None,
        };
        let most_paths = indexed.most_terms()?;
        let mut weights = memory::filled(Weight::default(), indexed.steps.len(), WHAT)?;
        weights[indexed.root()].constant = 1.0;
        // Within a section, its first step and the values of its rows on the vectors still to come.
        let (mut first, mut rows) = (usize::MAX, Vec::new());
        for (index, &step) in indexed.steps.iter().enumerate().rev() {
            if let Some(section) = indexed.section_at(index) {
                let mut values = section.cut.table.dense(0)?;
                values.push(section.cut.slack_variable_vectors()?.data())?;
                (first, rows) = (section.first, values.into_data());
                builder.open(section.cut.len())?;
            }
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
                _ => {
                    let own = rows.split_off(rows.len() - builder.row_count() * step.vectors());
                    builder.leaf(step, [indexed.vectors[index], &own], weight)?
                }
            }
            if index == first {
                builder.close()?;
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

    fn open(&mut self, count: usize) -> Result<()> {
        memory::reserve(&mut self.rhs, count, WHAT)?;
        self.section = Some((self.rhs.len()..self.rhs.len() + count, BTreeMap::new()));
        self.rhs.resize(self.rhs.len() + count, 0.0);
        Ok(())
    }

    fn row_count(&self) -> usize {
        self.section.as_ref().map_or(0, |(rows, _)| rows.len())
    }

    fn close(&mut self) -> Result<()> {
        let (rows, columns) = self.section.take().expect("it was opened");
        for (variable, entries) in columns {
            memory::reserve(&mut self.constraints, entries.len(), WHAT)?;
            let entries = rows.clone().zip(entries).filter(|entry| entry.1 != 0.0);
            self.constraints.extend(entries.map(|(row, value)| (row, variable, value)));
        }
        Ok(())
    }

    /// Adds a multiple of a vector and of the section's rows on it, times a variable or as a constant.
    fn add(&mut self, variable: Option<usize>, factor: f64, [vector, values]: [&[f64]; 2]) {
        match variable {
            Some(variable) => add_scaled(&mut self.generators[variable], factor, vector),
            None => self.offset.add(factor, vector),
        }
        match (&mut self.section, variable) {
            (Some((rows, columns)), Some(variable)) => add_scaled(
                columns.entry(variable).or_insert_with(|| vec![0.0; rows.len()]),
                factor,
                values,
            ),
            (Some((rows, _)), None) => add_scaled(&mut self.rhs[rows.clone()], -factor, values),
            (None, _) => {}
        }
    }

    /// Adds a leaf whose weight is a constant or one variable.
    fn leaf(&mut self, step: Step, vectors: [&[f64]; 2], mut weight: Weight) -> Result<()> {
        let (count, most) = (step.vectors(), weight.most());
        let at = |j: usize| vectors.map(|all| &all[all.len() / count * j..][..all.len() / count]);
        let variable = weight.terms.first().map(|term| term.0);
        self.add(variable, most, at(0));
        if let Step::Points(2..) = step {
            let first = self.split(&mut weight, most, count)?;
            // Points are taken relative to the first, so that G doesn't carry the set's position.
            for j in 1..count {
                let [edge, values] =
                    [0, 1].map(|part| minus(at(j)[part], at(0)[part]).collect::<Vec<_>>());
                self.add(Some(first + j), most, [&edge, &values]);
            }
            return Ok(());
        }
        for generator in (1..count).map(at) {
            if variable.is_some() {
                let first = self.split(&mut weight, most, 2)?;
                self.add(Some(first), most, generator);
                self.add(Some(first + 1), -most, generator);
            } else {
                self.add(None, -most, generator);
                self.generators.push_entries(std::iter::repeat_n(0.0, self.generators.dim()))?;
                self.add(Some(self.generators.len() - 1), 2.0 * most, generator);
            }
        }
        Ok(())
    }
}
