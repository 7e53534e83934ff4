//! The few corners of each pooled summand that a cut's linear program knows of.

use super::sweep::Sweep;
use crate::kernel::dots::dots;
use crate::kernel::vector::{add_scaled, dot, larger};
use crate::kernel::vectorized;
use crate::polytope::packed::form::Cut;
use crate::polytope::packed::model::{Model, Share};
use crate::{Result, memory};
use smallvec::SmallVec;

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

pub(super) struct Pool<'a> {
    cut: &'a Cut,
    model: &'a Model,
    sweep: Sweep<'a>,
    /// Those of each summand, from the oldest.
    pub corners: Vec<SmallVec<[Corner; 2]>>,
    /// The summands that have several, which in a long sum soon are few.
    pub open: Vec<usize>,
    shares: Vec<Share>,
    values: Vec<f64>,
}

impl<'a> Pool<'a> {
    pub fn new(cut: &'a Cut, model: &'a Model) -> Result<Self> {
        let corners = memory::filled(SmallVec::new(), model.pooled.len(), "the work space")?;
        Ok(Self {
            cut,
            model,
            sweep: Sweep::new(cut.rows.steps())?,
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
        &self.values[corner.rows..][..self.cut.limits.len()]
    }

    /// The support of all summands for `aim` times the objective less the rows' multiples, and the
    /// size of its terms. The objective is given by its product with each vector.
    pub fn support(&mut self, products: &[f64], aim: f64, multipliers: &[f64]) -> Result<[f64; 2]> {
        let Self { sweep, model, .. } = self;
        let against: Vec<f64> = multipliers.iter().map(|y| -y).collect();
        dots(&against, self.cut.rows.blocks(), &mut sweep.products)?;
        Ok(vectorized(
            #[inline(always)]
            || {
                add_scaled(&mut sweep.products, aim, products);
                let (mut sum, mut lost, mut size) = (0.0, 0.0, 0.0);
                for summand in &model.pooled {
                    for &step in summand.steps.iter().rev() {
                        sweep.rise(step);
                    }
                    let value = summand.weight * sweep.value(summand.steps[0]);
                    let (next, left) = crate::kernel::ceiling::two_sum(sum, value);
                    (sum, lost, size) = (next, lost + left, size + value.abs());
                }
                [sum + lost, size]
            },
        ))
    }

    /// About the values of the rows on the corners of the last support.
    pub fn best_rows(&mut self) -> Vec<f64> {
        let (model, count) = (self.model, self.cut.limits.len());
        let rows = self.cut.rows.blocks().next().expect("a cut's rows are one block");
        let mut values = vec![0.0; count];
        for summand in &model.pooled {
            self.sweep.weights[summand.steps[0]] = summand.weight;
            for &step in &summand.steps {
                self.sweep.descend(step, |share| {
                    if let Some(place) = model.place(&share) {
                        add_scaled(&mut values, share.weight, &rows[place * count..][..count]);
                    }
                });
            }
        }
        values
    }

    /// Takes in the corners of the last support that would gain at `multipliers`, and counts them.
    pub fn add_gains(&mut self, products: &[f64], aim: f64, multipliers: &[f64]) -> Result<usize> {
        let (model, count) = (self.model, multipliers.len());
        let rows = self.cut.rows.blocks().next().expect("a cut's rows are one block");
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
            if let Some(index) = pick {
                let share = Share { step: summand.steps[0] as u32, index, weight: summand.weight };
                let place = self.sweep.firsts[summand.steps[0]] + index as usize;
                self.shares.push(share);
                self.values.extend(rows[place * count..][..count].iter().map(|x| share.weight * x));
            } else if !self.write_corner(index, rows) {
                continue;
            }
            let (shares, cost) =
                (first..self.shares.len(), model.cost(&self.shares[first..], products));
            let corner = Corner { shares, rows: values, pick, cost, weight: 0.0, is_basic: false };
            let profit = |corner: &Corner| aim * corner.cost - dot(self.rows(corner), multipliers);
            let earned = self.corners[index].iter().map(profit).fold(f64::NEG_INFINITY, larger);
            let own = profit(&corner);
            if own - earned > LEAST_GAIN * (own.abs() + aim * cost.abs()) {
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

    /// Appends the shares of a summand's best corner and the rows on it, unless it is known.
    fn write_corner(&mut self, index: usize, rows: &[f64]) -> bool {
        let (summand, count) = (&self.model.pooled[index], self.cut.limits.len());
        let (first, values) = (self.shares.len(), self.values.len());
        self.sweep.weights[summand.steps[0]] = summand.weight;
        for &step in &summand.steps {
            self.sweep.descend(step, |share| self.shares.push(share));
        }
        if self.corners[index].iter().any(|known| self.shares(known) == &self.shares[first..]) {
            self.shares.truncate(first);
            return false;
        }
        self.values.resize(values + count, 0.0);
        for share in &self.shares[first..] {
            if let Some(place) = self.model.place(share) {
                let row = &rows[place * count..][..count];
                add_scaled(&mut self.values[values..], share.weight, row);
            }
        }
        true
    }

    /// Keeps only the `most` unused corners that come nearest to gaining, and those that just did.
    pub fn keep_nearest(&mut self, most: usize, multipliers: &[f64]) {
        let Self { corners, open, values, .. } = self;
        let profit = |corner: &Corner| {
            corner.cost - dot(&values[corner.rows..][..multipliers.len()], multipliers)
        };
        let mut regrets = Vec::with_capacity(3 * open.len());
        for corners in open.iter().map(|&index| &corners[index]) {
            let earned =
                corners.iter().find(|corner| corner.weight > 0.0).map_or(f64::NEG_INFINITY, profit);
            let regret = |corner: &Corner| {
                if corner.is_used() { f64::NEG_INFINITY } else { earned - profit(corner) }
            };
            regrets.extend(corners.iter().map(regret));
        }
        let mut sorted: Vec<f64> = regrets.iter().copied().filter(|&regret| regret > 0.0).collect();
        if sorted.len() > most {
            let (limit, mut regrets) =
                (*sorted.select_nth_unstable_by(most, f64::total_cmp).1, regrets.into_iter());
            open.retain(|&index| {
                corners[index].retain(|_| regrets.next().is_some_and(|regret| regret < limit));
                corners[index].len() > 1
            });
        }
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
