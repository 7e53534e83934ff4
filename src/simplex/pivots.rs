//! The pivots of the dual simplex method, each of which brings one variable to its bound.

use super::basics::MOST_EXCUSED;
use super::program::padded_from;
use super::ratio::Leaving;
use super::{LAST_GAP, Simplex, stalled};
use crate::Result;
use crate::kernel::vector::{add_scaled, max_abs};
use crate::kernel::vectorized;
use crate::options::Watch;
use std::sync::Arc;

/// A pivot below this share of its row may be a rounding error, unless the tableau is new.
const SUSPECT_PIVOT: f64 = 1e-7;

impl Simplex {
    /// Puts each nonbasic variable at the bound that its reduced cost asks for, and solves for the others.
    pub(super) fn settle(&mut self, perturbation: f64) {
        let Self { program, tableau, values, travel, reduced, .. } = self;
        let mut nonbasic = padded_from(tableau.nonbasic.len(), [].into_iter());
        travel.clear();
        for (j, &variable) in tableau.nonbasic.iter().enumerate() {
            let (lower, upper) = (program.lower[variable], program.upper[variable]);
            let is_up = match reduced[j].abs() > perturbation {
                true => reduced[j] > 0.0,
                false => values[variable] > lower.midpoint(upper),
            };
            values[variable] = if is_up { upper } else { lower };
            nonbasic[j] = values[variable];
            travel.push(if is_up { lower - upper } else { upper - lower });
            let size = reduced[j].abs() + perturbation * jitter(variable);
            reduced[j] = if is_up { size } else { -size };
        }
        tableau.follow(&nonbasic, |variable, value| values[variable] = value);
    }

    /// Pivots until every variable is within its bounds, or returns `false` at a conflict. One that
    /// is outside by no more than `excused` stays there.
    pub(super) fn iterate(
        &mut self,
        perturbation: f64,
        excused: f64,
        watch: &Watch,
    ) -> Result<bool> {
        self.basics.load(&self.program, &self.tableau, &self.values);
        // Each takes as long as a whole solve. With more than a basis has rows, the pivots go in a circle.
        let mut rebuilds = 100 + self.program.rows();
        for _ in 0..1000 + 50 * self.values.len() {
            watch.tick()?;
            let Some((row, excess)) = self.basics.leaving(&self.program, &mut self.tableau) else {
                self.tableau
                    .basic
                    .iter()
                    .zip(&self.basics.values)
                    .for_each(|(&variable, &x)| self.values[variable] = x);
                self.tableau.update();
                return Ok(true);
            };
            let (entries, variable) = (self.tableau.entries.row(row), self.tableau.basic[row]);
            let need = -(excess - (self.program.tolerance(variable) / 2.0).copysign(excess));
            let leaving = Leaving {
                entries,
                largest: vectorized(
                    #[inline(always)]
                    || max_abs(entries),
                ),
                need,
            };
            let tie = perturbation / 16.0;
            let (entering, left) =
                self.ratio_test.choose(&leaving, &self.reduced, &self.travel, tie);
            let is_sound = |j: usize| entries[j].abs() > SUSPECT_PIVOT * leaving.largest;
            let is_doubtful = !entering.is_none_or(is_sound) || left > MOST_EXCUSED;
            if left > 0.0 && self.proves_infeasible(row, excess) {
                return Ok(false);
            }
            if excess.abs() <= excused {
                self.excuse(row, excess)?;
                continue;
            }
            if !is_doubtful || self.tableau.age == 0 {
                match entering {
                    Some(column) => self.exchange(row, column, excess, tie),
                    // The row is as near to its bound as this arithmetic can tell.
                    None => self.excuse(row, excess)?,
                }
                continue;
            }
            rebuilds = rebuilds.checked_sub(1).ok_or_else(stalled)?;
            self.tableau.rebuild(&self.program, watch)?;
            self.refine_multipliers();
            self.settle(perturbation);
            self.refine_values();
            self.basics.load(&self.program, &self.tableau, &self.values);
        }
        self.tableau.update();
        Err(stalled())
    }

    /// Whether every variable is within its bounds.
    pub(super) fn is_feasible(&mut self) -> bool {
        self.basics.load(&self.program, &self.tableau, &self.values);
        self.basics.leaving(&self.program, &mut self.tableau).is_none()
    }

    /// Flips what the ratio test passed, and moves `column` until the row is at its bound.
    fn exchange(&mut self, row: usize, column: usize, excess: f64, tie: f64) {
        let Self { program, tableau, values, travel, reduced, ratio_test, basics, .. } = self;
        if !ratio_test.flipped.is_empty() {
            tableau.add_moves(&ratio_test.flipped, travel, &mut basics.values);
        }
        let (leaving, entering) = (tableau.basic[row], tableau.nonbasic[column]);
        let bound = if excess > 0.0 { program.upper[leaving] } else { program.lower[leaving] };
        let step = (bound - basics.values[row]) / tableau.entries.row(row)[column];
        tableau.pivot(row, column, reduced);
        basics.set(row, program, entering, values[entering]);
        add_scaled(&mut basics.values, step, &tableau.pivot_column);
        let mut place = |j: usize, is_up: bool, travel: &mut [f64]| {
            let variable = tableau.nonbasic[j];
            let (lower, upper) = (program.lower[variable], program.upper[variable]);
            (values[variable], travel[j]) =
                if is_up { (upper, lower - upper) } else { (lower, upper - lower) };
        };
        place(column, excess > 0.0, travel);
        ratio_test.flipped.iter().for_each(|&j| place(j, travel[j] > 0.0, travel));
        // A tie or a rounding error may have left a reduced cost just on the wrong side.
        vectorized(
            #[inline(always)]
            || {
                for (j, (reduced, travel)) in reduced.iter_mut().zip(&*travel).enumerate() {
                    let least = -(tie / 16.0 * jitter(j)).copysign(*travel);
                    *reduced = if *reduced * travel >= 0.0 { least } else { *reduced };
                }
            },
        );
    }

    /// Whether the multipliers in a row that no pivot can make feasible are a Farkas certificate for the
    /// program itself.
    fn proves_infeasible(&mut self, row: usize, excess: f64) -> bool {
        let (rows, variable, sign) =
            (self.program.rows(), self.tableau.basic[row], excess.signum());
        let mut costs = vec![0.0; self.program.columns()];
        self.tableau.update();
        self.multipliers.fill(0.0);
        match variable.checked_sub(rows) {
            Some(column) => costs[column] = -sign,
            None => self.multipliers[variable] = sign,
        }
        self.tableau.refine(&self.program, &costs, &mut self.multipliers);
        let proved = self.program.bound(&[], &self.multipliers).value
            < -self.program.tolerance(variable) / 4.0;
        if proved {
            (self.costs, self.cost_unit) = (Vec::new(), 1.0);
        }
        proved
    }

    fn excuse(&mut self, row: usize, excess: f64) -> Result<()> {
        let variable = self.tableau.basic[row];
        if excess.abs() > LAST_GAP + self.program.tolerance(variable) {
            return Err(stalled());
        }
        Arc::make_mut(&mut self.program).noise[variable] += excess.abs() / 2.0;
        self.basics.set(row, &self.program, variable, self.basics.values[row]);
        Ok(())
    }
}

/// A number from 1 to 2 that differs for neighbouring indices.
#[inline(always)]
fn jitter(index: usize) -> f64 {
    let mixed = (index as u32 + 1).wrapping_mul(0x9E37_79B9);
    1.0 + f64::from((mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B)) / f64::from(u32::MAX)
}
