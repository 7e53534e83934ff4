//! The basic variables of a linear program as linear functions of the others.
//!
//! The tableau is m×n, so a pivot costs the same for many rows on few columns as for the reverse.
//! Its rounding errors only sway the choice of pivots: each result is refined against the program.

use super::grid::{Grid, padded};
use super::program::Program;
use crate::Result;
use crate::kernel::vector::{add_scaled, arg_max, dot, max_abs, scale};
use crate::kernel::vectorized;
use crate::options::Watch;

/// A basis whose best pivot is below this share of its row is singular.
const SINGULAR: f64 = 16.0 * f64::EPSILON;

pub(super) struct Tableau {
    pub entries: Grid,
    /// The variable of each row, and that of each column.
    pub basic: Vec<usize>,
    pub nonbasic: Vec<usize>,
    /// The pivots since the entries were last computed from the program.
    pub age: usize,
    pivot_row: Vec<f64>,
}

impl Tableau {
    /// The basis of all the rows.
    pub fn new(program: &Program) -> Result<Self> {
        let (rows, columns) = (program.rows(), program.columns());
        Ok(Self {
            entries: program.matrix.copied()?,
            basic: (0..rows).collect(),
            nonbasic: (rows..rows + columns).collect(),
            age: 0,
            pivot_row: Vec::new(),
        })
    }

    pub fn reset(&mut self, program: &Program) {
        self.entries.assign(&program.matrix);
        self.basic.iter_mut().chain(&mut self.nonbasic).enumerate().for_each(|(k, v)| *v = k);
        self.age = 0;
    }

    /// Computes the same basis anew, but for any part of it that proves singular.
    pub fn rebuild(&mut self, program: &Program, watch: &Watch) -> Result<()> {
        let rows = program.rows();
        let active: Vec<usize> = self.active().map(|(_, row)| row).collect();
        let mut entering: Vec<usize> =
            self.basic.iter().filter_map(|v| v.checked_sub(rows)).collect();
        self.reset(program);
        for row in active {
            watch.tick()?;
            let entries = self.entries.row(row);
            let (best, size) = arg_max(entering.iter().map(|&j| entries[j].abs()));
            if size > SINGULAR * max_abs(program.matrix.row(row)) {
                self.pivot(row, entering.swap_remove(best), &mut []);
            }
        }
        self.age = 0;
        Ok(())
    }

    /// The rows of the program that are held at a limit, each after its column here.
    pub fn active(&self) -> impl Iterator<Item = (usize, usize)> {
        self.nonbasic
            .iter()
            .copied()
            .enumerate()
            .filter(|&(_, variable)| variable < self.basic.len())
    }

    /// Exchanges a basic variable for a nonbasic one, here and in the reduced costs if given.
    pub fn pivot(&mut self, row: usize, column: usize, reduced: &mut [f64]) {
        let Self { entries, pivot_row, .. } = self;
        vectorized(
            #[inline(always)]
            || {
                let own = entries.row_mut(row);
                let inverse = 1.0 / own[column];
                scale(own, -inverse);
                own[column] = inverse;
                pivot_row.clear();
                pivot_row.extend_from_slice(own);
                for other in (0..entries.rows()).filter(|&other| other != row) {
                    eliminate(entries.row_mut(other), column, pivot_row);
                }
                if !reduced.is_empty() {
                    eliminate(reduced, column, pivot_row);
                }
            },
        );
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
        self.age += 1;
    }

    /// A linear function of the program's columns, as one of the nonbasic variables.
    pub fn substitute(&self, costs: &[f64]) -> Vec<f64> {
        let cost =
            |variable: usize| variable.checked_sub(self.basic.len()).map_or(0.0, |j| costs[j]);
        let mut reduced: Vec<f64> = self.nonbasic.iter().map(|&variable| cost(variable)).collect();
        reduced.resize(padded(reduced.len()), 0.0);
        vectorized(
            #[inline(always)]
            || {
                for (row, &variable) in self.basic.iter().enumerate() {
                    if cost(variable) != 0.0 {
                        add_scaled(&mut reduced, cost(variable), self.entries.row(row));
                    }
                }
            },
        );
        reduced
    }

    /// Corrects multipliers so that they leave no cost on a basic column. Returns the reduced costs.
    pub fn refine(&self, program: &Program, costs: &[f64], multipliers: &mut [f64]) -> Vec<f64> {
        let mut reduced = self.substitute(&program.reduced(costs, multipliers));
        for (column, row) in self.active() {
            multipliers[row] += reduced[column];
            reduced[column] = multipliers[row];
        }
        reduced
    }

    /// Calls `visit(variable, change)` for each basic variable, given the changes of the others.
    pub fn follow(&self, changes: &[f64], mut visit: impl FnMut(usize, f64)) {
        vectorized(
            #[inline(always)]
            || {
                for (row, &variable) in self.basic.iter().enumerate() {
                    visit(variable, dot(self.entries.row(row), changes));
                }
            },
        );
    }

    /// Adds a column of the program as a nonbasic variable.
    pub fn push_column(&mut self, entries: &[f64]) -> Result<()> {
        let active: Vec<(usize, usize)> = self.active().collect();
        let column = self.basic.iter().enumerate().map(|(row, &variable)| {
            let own = self.entries.row(row);
            let moved: f64 = active.iter().map(|&(column, i)| own[column] * entries[i]).sum();
            entries.get(variable).unwrap_or(&0.0) - moved
        });
        self.entries.push_column(&column.collect::<Vec<_>>())?;
        self.nonbasic.push(self.basic.len() + self.nonbasic.len());
        Ok(())
    }
}

#[inline(always)]
fn eliminate(row: &mut [f64], column: usize, pivot_row: &[f64]) {
    let factor = row[column];
    if factor != 0.0 {
        for (row, pivot) in row.as_chunks_mut::<8>().0.iter_mut().zip(pivot_row.as_chunks::<8>().0)
        {
            *row = std::array::from_fn(|lane| row[lane] + factor * pivot[lane]);
        }
        row[column] = factor * pivot_row[column];
    }
}
