//! The constraints of a cut, in blocks that never change.
//!
//! The rows that one cut adds are one block of memory, which all later sets share. A row has no
//! entries for the vectors that came after it, so the table is a staircase in the order of time.

use super::steps::{Step, first_vectors, under_hulls};
use crate::kernel::columns::Columns;
use crate::kernel::shared::Shared;
use crate::kernel::vector::{add_scaled, dot, sum_abs};
use crate::kernel::vectorized_if;
use crate::{Result, memory};
use std::ops::Range;
use std::sync::Arc;

const WHAT: &str = "the constraints";

/// A linear function on the points of a program, by its value on each vector, and its limits.
#[derive(Clone)]
pub(crate) struct Row {
    /// It is 0 on the vectors before this one, and on those after its values.
    first: usize,
    values: Shared,
    /// Either may be infinite. They are equal for an equality.
    pub limits: [f64; 2],
    /// How far rounding may have moved its value.
    pub noise: f64,
}

/// A row before it has its place in a block: its first vector, its values, its limits and its noise.
pub(crate) type Entries<'a> = (usize, &'a [f64], [f64; 2], f64);

/// A program, and the rows that its points must meet.
#[derive(Clone)]
pub(crate) struct Table {
    pub steps: Arc<Vec<Step>>,
    pub vector_count: usize,
    pub rows: Vec<Row>,
}

/// The steps from `step` on, whose vectors are those from `vector` on. The whole program is the sum
/// of some of these and some earlier ones, and nothing else ties the two.
#[derive(Clone, Copy, Default)]
pub(crate) struct Split {
    pub step: usize,
    pub vector: usize,
}

impl Row {
    /// The vectors that it has values for. The first and the last of those are not 0.
    pub fn range(&self) -> Range<usize> {
        self.first..self.first + self.values.len()
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    #[inline(always)]
    pub fn at(&self, vector: usize) -> f64 {
        self.values.get(vector.wrapping_sub(self.first)).map_or(0.0, |x| *x)
    }

    pub fn is_equality(&self) -> bool {
        self.limits[0] == self.limits[1]
    }

    /// Whether the two differ in their limits and their noise at most.
    pub fn has_values_of(&self, other: &Self) -> bool {
        self.first == other.first && self.values() == other.values()
    }

    /// The same row in a program that has so many more vectors before its own.
    pub fn shifted(&self, by: usize) -> Self {
        Self { first: self.first + by, ..self.clone() }
    }

    /// Its part before a vector, as the sum with these weights, and its part from that vector on.
    pub fn split_at(&self, vector: usize, weights: &[f64]) -> (f64, Self) {
        let count = vector.saturating_sub(self.first).min(self.values.len());
        let rest = self.values.part(count..self.values.len());
        (
            self.partial_value(count, weights),
            Self { first: self.first + count, values: rest, ..*self },
        )
    }

    /// Its value on the point that gives each vector a weight.
    pub fn value(&self, weights: &[f64]) -> f64 {
        self.partial_value(self.values.len(), weights)
    }

    fn partial_value(&self, count: usize, weights: &[f64]) -> f64 {
        vectorized_if(
            count > 64,
            #[inline(always)]
            || dot(&self.values[..count], &weights[self.first..][..count]),
        )
    }

    /// Σ |values|
    pub fn size(&self) -> f64 {
        vectorized_if(
            self.values.len() > 64,
            #[inline(always)]
            || sum_abs(&self.values),
        )
    }

    /// Adds a multiple of its value on each vector.
    #[inline(always)]
    pub fn add_to(&self, products: &mut [f64], factor: f64) {
        add_scaled(&mut products[self.range()], factor, &self.values);
    }
}

impl Table {
    pub fn new(steps: impl Into<Arc<Vec<Step>>>) -> Self {
        let steps = steps.into();
        Self {
            vector_count: steps.iter().map(|step| step.vectors()).sum(),
            steps,
            rows: Vec::new(),
        }
    }

    /// The same program with other rows.
    pub fn with_rows(&self, rows: Vec<Row>) -> Self {
        Self { steps: self.steps.clone(), vector_count: self.vector_count, rows }
    }

    /// Adds some rows as a block, without the zeros at their ends.
    pub fn push_block<'a>(
        &mut self,
        rows: impl Iterator<Item = Entries<'a>> + Clone,
    ) -> Result<()> {
        let trimmed = rows.map(|(first, values, limits, noise)| {
            let end = values.iter().rposition(|&x| x != 0.0).map_or(0, |last| last + 1);
            let start = values[..end].iter().take_while(|&&x| x == 0.0).count();
            (if end > 0 { first + start } else { 0 }, &values[start..end], limits, noise)
        });
        let mut block = memory::with_capacity(trimmed.clone().map(|row| row.1.len()).sum(), WHAT)?;
        trimmed.clone().for_each(|row| block.extend_from_slice(row.1));
        let (block, mut done) = (Shared::from(block), 0);
        for (first, values, limits, noise) in trimmed {
            let values = block.part(done..done + values.len());
            done += values.len();
            memory::push(&mut self.rows, Row { first, values, limits, noise }, WHAT)?;
        }
        Ok(())
    }

    /// [`Self::push_block`] for rows that have a value for every vector.
    pub fn push_dense(&mut self, rows: &Columns, limits: &[[f64; 2]], noise: &[f64]) -> Result<()> {
        let rows = rows.iter().zip(limits).zip(noise);
        self.push_block(rows.map(|((values, &limits), &noise)| (0, values, limits, noise)))
    }

    /// The values of all rows on each vector, after so many zeros.
    pub fn dense(&self, before: usize) -> Result<Columns> {
        let mut dense = Columns::zeros(before + self.rows.len(), self.vector_count, WHAT)?;
        for (row, i) in self.rows.iter().zip(before..) {
            dense.iter_mut().skip(row.first).zip(row.values()).for_each(|(own, &x)| own[i] = x);
        }
        Ok(dense)
    }

    /// The least and the most of each row on the program, without constraints.
    pub fn extents(&self) -> Result<Vec<[f64; 2]>> {
        let mut products = memory::filled(0.0, self.vector_count, WHAT)?;
        let mut values = memory::filled(0.0, self.steps.len(), WHAT)?;
        let mut end = |row: &Row, sign: f64| {
            products.fill(0.0);
            row.add_to(&mut products, sign);
            let mut rest = &products[..];
            for (index, step) in self.steps.iter().enumerate() {
                let own = rest.split_off(..step.vectors()).expect("one product a vector");
                values[index] = step.support(own, |operand| values[operand]).1;
            }
            sign * values[values.len() - 1]
        };
        Ok(self.rows.iter().map(|row| [end(row, -1.0), end(row, 1.0)]).collect())
    }

    /// The places where the program can be split, in order. The last is its end.
    pub fn splits(&self) -> Result<Vec<Split>> {
        let (firsts, in_hull) = (first_vectors(&self.steps)?, under_hulls(&self.steps)?);
        let mut splits = memory::with_capacity(firsts.len(), WHAT)?;
        splits.push(Split::default());
        for (index, step) in self.steps.iter().enumerate() {
            // A hull ties everything that it is made of.
            if let Some([a, b]) = step.operands()
                && (in_hull[index] || matches!(step, Step::Hull(..)))
            {
                splits.truncate(splits.partition_point(|split| split.step <= a.min(b)));
            }
            splits.push(Split { step: index + 1, vector: firsts[index + 1] });
        }
        Ok(splits)
    }

    pub fn same_contents(&self, other: &Self) -> bool {
        let same = |(a, b): (&Row, &Row)| a.limits == b.limits && a.has_values_of(b);
        self.steps == other.steps
            && self.rows.len() == other.rows.len()
            && self.rows.iter().zip(&other.rows).all(same)
    }
}

/// The first of some splits that has so many vectors before it.
pub(crate) fn split_after(splits: &[Split], vectors: usize) -> Split {
    splits[splits.partition_point(|split| split.vector < vectors)]
}

/// The number of vectors up to the last that some rows have a value for.
pub(crate) fn end_of(rows: &[Row]) -> usize {
    rows.iter().map(|row| row.range().end).max().unwrap_or(0)
}
