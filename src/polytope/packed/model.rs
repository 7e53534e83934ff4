//! A cut as a linear program, which the cut keeps once it has been built.

use super::table::{Split, Table};
use crate::kernel::double_double::DoubleDouble;
use crate::simplex::Program;
use smallvec::SmallVec;
use std::sync::{Arc, OnceLock};

/// A point has `weight` times the vector with this index in a leaf, or times that operand of a hull.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Share {
    pub step: u32,
    pub index: u32,
    pub weight: f64,
}

/// A summand in the pool.
pub(crate) struct Pooled {
    pub weight: f64,
    /// Its own step, and all below it from the last to the first.
    pub steps: SmallVec<[usize; 1]>,
}

pub(crate) struct Model {
    pub table: Table,
    /// It has the steps from here on. The table's limits leave out what the earlier ones add.
    pub split: Split,
    /// The table's rows and then those of weights, on the summands that are written out.
    pub program: Arc<Program>,
    /// What the point has when all variables are 0, and what each adds for each of its units.
    pub fixed: Vec<Share>,
    pub variables: Vec<SmallVec<[Share; 1]>>,
    pub pooled: Vec<Pooled>,
    /// The rows' values on `fixed`, which the program's limits leave out.
    pub origin: Vec<f64>,
    /// How far each row varies, if there is a pool.
    pub widths: Vec<f64>,
    /// The same with no summand in the pool, if rounds of pricing have stalled on this one.
    pub whole: OnceLock<Arc<Model>>,
    pub places: Places,
}

/// For each step from the first one on, the index of its first vector. A hull has none.
pub(crate) struct Places {
    pub first_step: usize,
    pub firsts: Vec<Option<usize>>,
}

impl Places {
    /// The index of a share's vector among all of the cut's.
    #[inline(always)]
    pub fn of(&self, share: &Share) -> Option<usize> {
        self.firsts[share.step as usize - self.first_step].map(|first| first + share.index as usize)
    }

    /// What some shares add to a linear function, given its product with each vector.
    #[inline(always)]
    pub fn value(&self, shares: &[Share], products: &[f64]) -> f64 {
        let term = |share: &Share| self.of(share).map_or(0.0, |at| share.weight * products[at]);
        match shares {
            [only] => term(only),
            // Compensated, as a long sum has a share for each of its centres.
            _ => shares.iter().map(term).sum::<DoubleDouble>().high,
        }
    }
}
