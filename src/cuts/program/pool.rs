//! The few corners of each pooled summand that a cut's linear program knows of.

use super::sweep::Sweep;
use crate::kernel::double_double::DoubleDouble;
use crate::kernel::vector::{dot, larger};
use crate::kernel::vectorized;
use crate::polytope::packed::model::{Model, Share};
use crate::{Result, memory};
use smallvec::SmallVec;
use std::sync::Arc;

/// A corner that would gain less than this share of its terms gains only rounding.
const LEAST_GAIN: f64 = 16.0 * f64::EPSILON;

#[derive(Clone)]
pub(super) struct Corner {
    shares: std::ops::Range<usize>,
    /// Where the values of the rows on it begin.
    rows: usize,
    /// Its index, if it is a point of a list.
    pick: Option<u32>,
    pub cost: f64,
    /// Its weight in the last solution, and whether it was in the basis.
    pub weight: f64,
    pub is_basic: bool,
}

impl Corner {
    pub fn is_used(&self) -> bool {
        self.weight != 0.0 || self.is_basic
    }
}

pub(super) struct Pool {
    model: Arc<Model>,
    sweep: Sweep,
    /// Those of each summand, from the oldest.
    pub corners: Vec<SmallVec<[Corner; 2]>>,
    /// The summands that have several, which in a long sum soon are few.
    pub open: Vec<usize>,
    shares: Vec<Share>,
    values: Vec<f64>,
}

impl Pool {
    pub fn new(model: &Arc<Model>) -> Result<Self> {
        let corners = memory::filled(SmallVec::new(), model.pooled.len(), "the work space")?;
        Ok(Self {
            model: model.clone(),
            sweep: Sweep::new(model.table.steps.clone())?,
            corners,
            open: memory::with_capacity(model.pooled.len(), "the work space")?,
            shares: vec![],
            values: vec![],
        })
    }

    pub fn clear(&mut self) {
        self.corners.iter_mut().for_each(SmallVec::clear);
        self.open.clear();
        self.shares.clear();
        self.values.clear();
    }

    /// The corners of each summand that has several.
    pub fn choices(&self) -> impl Iterator<Item = &[Corner]> {
        self.open.iter().map(|&index| &self.corners[index][..])
    }

    #[inline(always)]
    pub fn shares(&self, corner: &Corner) -> &[Share] {
        &self.shares[corner.shares.clone()]
    }

    #[inline(always)]
    pub fn rows(&self, corner: &Corner) -> &[f64] {
        &self.values[corner.rows..][..self.model.table.rows.len()]
    }

    /// The support of all summands for `cost_weight` times the objective less the rows' multiples, and the
    /// size of its terms. The objective is given by its product with each vector.
    pub fn support(&mut self, products: &[f64], cost_weight: f64, multipliers: &[f64]) -> [f64; 2] {
        let Self { sweep, model, .. } = self;
        vectorized(
            #[inline(always)]
            || {
                sweep
                    .products
                    .iter_mut()
                    .zip(products)
                    .for_each(|(x, product)| *x = cost_weight * product);
                for (row, y) in model.table.rows.iter().zip(multipliers).filter(|(_, y)| **y != 0.0)
                {
                    row.add_to(&mut sweep.products, -y);
                }
                let (mut sum, mut size) = (DoubleDouble::default(), 0.0);
                for summand in &model.pooled {
                    for &step in summand.steps.iter().rev() {
                        sweep.rise(step);
                    }
                    let value = summand.weight * sweep.value(summand.steps[0]);
                    sum.accumulate(value);
                    size += value.abs();
                }
                [sum.rounded().high, size]
            },
        )
    }

    /// About the values of the rows on the corners of the last support.
    pub fn best_rows(&mut self) -> Vec<f64> {
        let Self { model, sweep, .. } = self;
        let mut values = vec![0.0; model.table.rows.len()];
        for summand in &model.pooled {
            sweep.weights[summand.steps[0]] = summand.weight;
            for &step in &summand.steps {
                sweep.descend(step, |share| add_rows(model, &share, &mut values));
            }
        }
        values
    }

    /// Takes in the corners of the last support that would gain at `multipliers`, and counts them.
    pub fn add_gains(
        &mut self,
        products: &[f64],
        cost_weight: f64,
        multipliers: &[f64],
    ) -> Result<usize> {
        let (model, count) = (self.model.clone(), multipliers.len());
        let mut added = 0;
        memory::reserve(&mut self.values, count * model.pooled.len(), "the work space")?;
        memory::reserve(&mut self.shares, model.pooled.len(), "the work space")?;
        for (index, summand) in model.pooled.iter().enumerate() {
            // Most point sets pick a point that is known.
            let pick = self.sweep.pick_of_points(summand.steps[0]);
            if pick.is_some() && self.corners[index].iter().any(|known| known.pick == pick) {
                continue;
            }
            let (first, values) = (self.shares.len(), self.values.len());
            self.sweep.weights[summand.steps[0]] = summand.weight;
            for &step in &summand.steps {
                self.sweep.descend(step, |share| self.shares.push(share));
            }
            let own = &self.shares[first..];
            if pick.is_none() && self.corners[index].iter().any(|known| self.shares(known) == own) {
                self.shares.truncate(first);
                continue;
            }
            self.values.resize(values + count, 0.0);
            own.iter().for_each(|share| add_rows(&model, share, &mut self.values[values..]));
            let (shares, cost) = (first..self.shares.len(), model.places.value(own, products));
            let corner = Corner { shares, rows: values, pick, cost, weight: 0.0, is_basic: false };
            let profit =
                |corner: &Corner| cost_weight * corner.cost - dot(self.rows(corner), multipliers);
            let earned = self.corners[index].iter().map(profit).fold(f64::NEG_INFINITY, larger);
            let own = profit(&corner);
            if own - earned > LEAST_GAIN * (own.abs() + cost_weight * cost.abs()) {
                self.corners[index].push(corner);
                if self.corners[index].len() == 2 {
                    self.open.push(index);
                }
                added += 1;
            } else {
                self.shares.truncate(first);
                self.values.truncate(values);
            }
        }
        Ok(added)
    }

    /// Drops the oldest unused corners of each summand that has more than `most`, which is at least 2.
    pub fn forget(&mut self, most: usize) {
        for &index in &self.open {
            let corners = &mut self.corners[index];
            if corners.len() <= most {
                continue;
            }
            let (mut surplus, mut left) = (corners.len() - most, corners.len());
            corners.retain(|corner| {
                left -= 1;
                let goes = surplus > 0 && left > 0 && !corner.is_used();
                surplus -= usize::from(goes);
                !goes
            });
        }
    }
}

/// Adds the value of each row on a share.
#[inline(always)]
fn add_rows(model: &Model, share: &Share, values: &mut [f64]) {
    if let Some(place) = model.places.of(share) {
        let rows = values.iter_mut().zip(&model.table.rows);
        rows.for_each(|(value, row)| *value += share.weight * row.at(place));
    }
}
