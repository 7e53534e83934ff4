//! A long program by its newest blocks, with the older steps fixed at the witness.
//!
//! An estimator forgets: after some steps of measurements, where the state was before them has no
//! bearing on its extremes. The window's multipliers then leave no cost on the older vectors. Their
//! Lagrangian bound on the whole table shows that, and until it does, the window grows backward.

use super::model_solver::{ModelSolver, Optimum};
use super::sweep::Sweep;
use super::witness::Point;
use crate::kernel::double_double::DoubleDouble;
use crate::kernel::vector::{dot, sum_abs};
use crate::kernel::vectorized;
use crate::options::Watch;
use crate::polytope::packed::model::{Model, Share};
use crate::polytope::packed::steps::{Step, under_hulls};
use crate::polytope::packed::table::{Split, Table, split_after};
use crate::simplex::{self, ARITHMETIC, Bound};
use crate::{Error, Result};
use std::ops::ControlFlow;
use std::sync::Arc;

/// A window of fewer rows costs about the same to set up.
pub(super) const FIRST_ROWS: usize = 12;
/// The older steps may add this share of the bound's terms to the duality gap. That is the rounding of
/// their reduced costs, which the window's basis amplifies.
const CLOSED: f64 = 64.0 * ARITHMETIC;
/// The least and the most that a window grows by. A cost in the cube of its size makes all earlier
/// windows together cost less than half of the last, while it grows by the most.
const GROWTH: [f64; 2] = [1.06, 1.5];
/// A new witness is this share of each range inside it. At a vertex, it could be the only point of a
/// later window, which rounding would then hide.
const INSIDE: f64 = 1e-7;

pub(super) struct Window<'a> {
    table: &'a Table,
    pub point: Point,
    /// Whether it looks for a new witness.
    is_inset: bool,
    /// Where each row ends, from the newest back.
    ends: Vec<usize>,
    splits: Vec<Split>,
    in_hull: Vec<bool>,
    sweep: Sweep,
    /// It has at most so many rows: those that have a value after the split.
    size: usize,
    pub split: Split,
    pub rows: Vec<usize>,
}

impl<'a> Window<'a> {
    /// The first that has the rows which a point misses, unless that would be half of all or more.
    pub fn around(
        table: &'a Table,
        point: Point,
        missed: &[usize],
        is_inset: bool,
    ) -> Result<Option<Self>> {
        let mut ends: Vec<usize> = table.rows.iter().map(|row| row.range().end).collect();
        let oldest = missed.iter().map(|&i| ends[i]).min().unwrap_or(usize::MAX);
        let size = FIRST_ROWS.max(2 * ends.iter().filter(|&&end| end >= oldest).count());
        if 2 * size > ends.len() {
            return Ok(None);
        }
        ends.sort_by(|a, b| b.cmp(a));
        let mut window = Self {
            splits: table.splits()?,
            in_hull: under_hulls(&table.steps)?,
            sweep: Sweep::new(table.steps.clone())?,
            split: Split::default(),
            rows: Vec::new(),
            table,
            point,
            is_inset,
            ends,
            size,
        };
        let mut exists = window.resize() || window.grow(GROWTH[1]);
        while exists && oldest <= window.split.vector {
            exists = window.grow(GROWTH[1]);
        }
        Ok(exists.then_some(window))
    }

    /// Takes in more rows, unless the whole table is less than half a step further.
    pub fn grow(&mut self, growth: f64) -> bool {
        loop {
            self.size = (growth * self.size as f64).ceil() as usize;
            if self.size as f64 * growth.sqrt() >= self.ends.len() as f64 {
                return false;
            } else if self.resize() {
                return true;
            }
        }
    }

    /// Returns whether it has gained a row.
    fn resize(&mut self) -> bool {
        let (split, before) = (split_after(&self.splits, self.ends[self.size]), self.rows.len());
        let is_new = |&i: &usize| self.table.rows[i].range().end > split.vector;
        (self.split, self.rows) = (split, (0..self.ends.len()).filter(is_new).collect());
        self.rows.len() > before
    }

    pub fn solver(&self) -> Result<ModelSolver> {
        let rows = self.rows.iter().map(|&i| {
            let (fixed, mut row) =
                self.table.rows[i].split_at(self.split.vector, &self.point.of_vectors);
            row.limits = row.limits.map(|limit| limit - fixed);
            row
        });
        let mut model = Model::new(self.table.with_rows(rows.collect()), self.split, true)?;
        if self.is_inset {
            Arc::make_mut(&mut model.program).inset(INSIDE);
        }
        ModelSolver::new(model.into())
    }

    /// Tells what the point is made of before the window.
    #[inline(always)]
    pub fn shares(&self, visit: impl FnMut(Share)) {
        self.point.shares(&self.table.steps, self.split, visit);
    }

    /// The optimum of the whole table, or `None` if that is infeasible by more than some `relaxation`. If the
    /// window shows neither, it goes on with the factor to grow by.
    pub fn solve(
        &mut self,
        solver: &mut ModelSolver,
        products: &[f64],
        relaxation: &[f64],
        watch: &Watch,
    ) -> Result<ControlFlow<Option<Optimum>, f64>> {
        let (constant, mut products) = self.anchored(products);
        let own = match solver.solve(&products, watch) {
            Err(Error::Numerical(_)) => return Ok(ControlFlow::Continue(GROWTH[1])),
            _ if solver.is_widened() => return Ok(ControlFlow::Continue(GROWTH[1])),
            own => own?,
        };
        let mut multipliers = solver.multipliers();
        let Some(own) = own else {
            products.fill(0.0);
            let bound = self.lagrangian(&products, &mut multipliers).0;
            let excused = self.rows.iter().zip(&multipliers).map(|(&i, y)| {
                let row = &self.table.rows[i];
                y.abs()
                    * simplex::relaxation(row.size(), row.noise)
                        .max(relaxation.get(i).map_or(0.0, |x| *x))
            });
            let is_proved = bound.above() < -excused.sum::<f64>();
            return Ok(if is_proved {
                ControlFlow::Break(None)
            } else {
                ControlFlow::Continue(GROWTH[1])
            });
        };
        if self.is_inset {
            return Ok(ControlFlow::Break(Some(own)));
        }
        let (bound, size) = self.lagrangian(&products, &mut multipliers);
        let old = &products[..self.split.vector];
        let attained = dot(old, &self.point.of_vectors[..old.len()]) + own.constant + own.attained;
        let gap = bound.value - attained - (own.bound.value - own.attained).max(0.0);
        Ok(if gap <= CLOSED * size {
            ControlFlow::Break(Some(Optimum {
                constant,
                bound,
                attained,
                range: own.range + sum_abs(old),
            }))
        } else {
            ControlFlow::Continue(growth(gap / size))
        })
    }

    /// An objective as a constant and the rest, so that the rest is not rounded beside the set's position.
    fn anchored(&self, products: &[f64]) -> (f64, Vec<f64>) {
        let mut rest = products.to_vec();
        let leaves = self.table.steps.iter().enumerate().filter(|(_, step)| step.vectors() > 0);
        let terms = leaves.filter(|&(index, _)| !self.in_hull[index]).map(|(index, step)| {
            let first = self.sweep.firsts[index];
            let count = if let Step::Points(count) = *step { count as usize } else { 1 };
            rest[first..][..count].iter_mut().for_each(|x| *x -= products[first]);
            self.point.of_steps[index] * products[first]
        });
        (terms.sum::<DoubleDouble>().high, rest)
    }

    /// Σ yᵢ·limitᵢ plus the program's support for the objective less Σ yᵢ·rowᵢ, and the size of its
    /// terms. That bounds the objective on the whole cut, whatever the multipliers y.
    fn lagrangian(&mut self, products: &[f64], multipliers: &mut [f64]) -> (Bound, f64) {
        let Self { table, rows, sweep, .. } = self;
        let mut sizes: Vec<f64> = products.iter().map(|x| x.abs()).collect();
        let (mut limits, mut size, mut noise, mut active) =
            (DoubleDouble::default(), 0.0, 0.0, 0.0);
        vectorized(
            #[inline(always)]
            || {
                sweep.products.copy_from_slice(products);
                for (row, y) in rows.iter().map(|&i| &table.rows[i]).zip(multipliers) {
                    let term = *y * row.limits[usize::from(*y > 0.0)];
                    if *y == 0.0 || !term.is_finite() {
                        *y = 0.0;
                        continue;
                    }
                    row.add_to(&mut sweep.products, -*y);
                    let own = sizes[row.range()].iter_mut().zip(row.values());
                    own.for_each(|(size, x)| *size += (*y * x).abs());
                    (limits, size) = (limits + term.into(), size + term.abs());
                    (noise, active) = (noise + y.abs() * row.noise, active + 1.0);
                }
                let mut values = vec![0.0; table.steps.len()];
                for (index, step) in table.steps.iter().enumerate() {
                    sweep.rise(index);
                    let own = &sizes[sweep.firsts[index]..sweep.firsts[index + 1]];
                    values[index] = step.support(own, |operand| values[operand]).1;
                }
                size += values[values.len() - 1];
            },
        );
        let value = (limits + sweep.value(table.steps.len() - 1).into()).high;
        (Bound { value, margin: (active + 4.0) * f64::EPSILON / 2.0 * size + noise }, size)
    }
}

/// The multipliers fall off like the gap, so a window that is far larger than it has to be has bases
/// that are singular but for rounding, and stalls. The gap's digits grow at most with about the
/// fourth power of the size.
fn growth(gap: f64) -> f64 {
    (CLOSED.ln() / gap.min(0.5).ln()).powf(0.25).clamp(GROWTH[0], GROWTH[1])
}
