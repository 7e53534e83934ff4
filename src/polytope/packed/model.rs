//! A cut as a linear program, which the cut keeps once it has been built.

use crate::kernel::ceiling::two_sum;
use crate::simplex::Program;
use smallvec::SmallVec;
use std::collections::VecDeque;
use std::sync::{Mutex, OnceLock};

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

type Optimum = (Box<[f64]>, [f64; 2]);

pub(crate) struct Model {
    /// The cut's rows and then those of weights, on the summands that are written out.
    pub program: Program,
    /// What the point has when all variables are 0, and what each adds for each of its units.
    pub fixed: Vec<Share>,
    pub variables: Vec<SmallVec<[Share; 1]>>,
    pub pooled: Vec<Pooled>,
    /// The rows' values on `fixed`, which the program's limits leave out.
    pub origin: Vec<f64>,
    /// How far each of the cut's rows varies.
    pub widths: Vec<f64>,
    /// The same with no summand in the pool, if rounds of pricing have stalled on this one.
    pub whole: OnceLock<Box<Model>>,
    /// The last few objectives, the newest first, with their optima.
    pub recent: Mutex<VecDeque<Optimum>>,
    /// For each step, the index of its first vector, or `None` for a hull.
    pub places: Vec<Option<usize>>,
}

impl Model {
    /// The index of a share's vector among all of the cut's.
    #[inline(always)]
    pub fn place(&self, share: &Share) -> Option<usize> {
        self.places[share.step as usize].map(|first| first + share.index as usize)
    }

    /// The objective's cost for each variable.
    pub fn costs(&self, products: &[f64]) -> Vec<f64> {
        self.variables.iter().map(|shares| self.cost(shares, products)).collect()
    }

    /// What some shares add to the objective, given its product with each vector.
    #[inline(always)]
    pub fn cost(&self, shares: &[Share], products: &[f64]) -> f64 {
        let terms =
            shares.iter().filter_map(|share| Some(share.weight * products[self.place(share)?]));
        if shares.len() <= 2 {
            return terms.sum();
        }
        // Compensated, as a long sum has a share for each of its centres.
        let (sum, lost) = terms.fold((0.0, 0.0), |(sum, lost), term| {
            let (next, left) = two_sum(sum, term);
            (next, lost + left)
        });
        sum + lost
    }
}
