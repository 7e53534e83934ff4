//! The basic variables of a linear program as linear functions of the others.
//!
//! The tableau is m×n, so a pivot costs the same for many rows on few columns as for the reverse.
//! Its rounding errors only sway the choice of pivots: each result is refined against the program.

use super::program::{Padded, Program, padded_from};
use crate::Result;
use crate::kernel::grid::{Grid, padded};
use crate::kernel::updates::Updates;
use crate::kernel::vector::{add_scaled, arg_max, dot, larger, max_abs};
use crate::kernel::vectorized;
use crate::options::Watch;
use crate::route::Route;

/// A basis whose best pivot is below this share of its row is singular.
const SINGULAR: f64 = 16.0 * f64::EPSILON;

/// A basis whose condition is 10¹⁴ gains about two digits in a pass.
const MOST_REFINEMENTS: usize = 8;

/// With this many entries, and `WIDE` rows and columns, pivots are gathered. A smaller table stays in
/// the cache, and their bookkeeping would cost more than it saves.
const LARGE: usize = 1 << 15;
const WIDE: usize = 48;
/// Reading a single entry of each row costs about as much as reading this many in a run.
const SCATTERED: usize = 12;

pub(super) struct Tableau {
    /// A row is up to date after [`Self::update_row`], and all are after [`Self::update`].
    pub entries: Grid,
    /// The pivots that are not yet in the entries.
    waiting: Option<Box<Updates>>,
    /// The variable of each row, and that of each column.
    pub basic: Vec<usize>,
    pub nonbasic: Vec<usize>,
    /// The pivots since the entries were last computed from the program.
    pub age: usize,
    /// About the square of each row's length.
    pub squares: Vec<f64>,
    /// The column of the last pivot, as it was before.
    pub pivot_column: Vec<f64>,
    pivot_row: Vec<f64>,
}

impl Tableau {
    /// The basis of all the rows.
    pub fn new(program: &Program) -> Result<Self> {
        let (rows, columns) = (program.rows(), program.columns());
        let entries = Grid::zeros(rows, columns)?;
        let mut tableau = Self {
            waiting: (rows * columns >= LARGE && rows.min(columns) >= WIDE)
                .then(|| Updates::new(&entries).map(Box::new))
                .transpose()?,
            entries,
            basic: vec![0; rows],
            nonbasic: vec![0; columns],
            age: 0,
            squares: vec![0.0; rows],
            pivot_column: vec![0.0; rows],
            pivot_row: Vec::new(),
        };
        tableau.reset(program);
        Ok(tableau)
    }

    pub fn reset(&mut self, program: &Program) {
        self.entries.assign(&program.matrix);
        self.waiting.iter_mut().for_each(|waiting| waiting.clear());
        self.entries.squares(&mut self.squares);
        self.basic.iter_mut().chain(&mut self.nonbasic).enumerate().for_each(|(k, v)| *v = k);
        self.age = 0;
    }

    /// Computes the same basis anew.
    pub fn rebuild(&mut self, program: &Program, watch: &Watch) -> Result<()> {
        let active: Vec<usize> = self.active().map(|(_, row)| row).collect();
        let columns = self.basic.iter().filter_map(|v| v.checked_sub(program.rows())).collect();
        self.reset(program);
        self.hold(program, &active, columns, watch)
    }

    /// From the basis of all rows, exchanges some for some columns, as far as that is regular.
    pub fn hold(
        &mut self,
        program: &Program,
        rows: &[usize],
        mut columns: Vec<usize>,
        watch: &Watch,
    ) -> Result<()> {
        for &row in rows {
            watch.tick()?;
            self.update_row(row);
            let entries = self.entries.row(row);
            let (best, size) = arg_max(columns.iter().map(|&j| entries[j].abs()));
            if size > SINGULAR * max_abs(program.matrix.row(row)) {
                self.pivot(row, columns.swap_remove(best), &mut []);
            }
        }
        self.update();
        self.age = 0;
        Ok(())
    }

    pub fn update_row(&mut self, row: usize) {
        self.waiting.iter_mut().for_each(|waiting| waiting.apply_to_row(&mut self.entries, row));
    }

    pub fn update(&mut self) {
        if let Some(waiting) = &mut self.waiting {
            waiting.apply(&mut self.entries, &mut self.squares);
        }
    }

    /// Adds to each basic variable what it gains when some of the others go their way.
    pub fn add_moves(&self, columns: &[usize], travel: &[f64], values: &mut [f64]) {
        if columns.len() * SCATTERED > travel.len() && self.waiting.is_some() {
            let mut moves = vec![0.0; padded(travel.len())];
            columns.iter().for_each(|&j| moves[j] = travel[j]);
            self.entries.products(0..values.len(), &moves, |row, change| values[row] += change);
        } else {
            for (row, value) in values.iter_mut().enumerate() {
                let entries = self.entries.row(row);
                *value += columns.iter().map(|&j| entries[j] * travel[j]).sum::<f64>();
            }
        }
        if let Some(waiting) = &self.waiting {
            waiting.add_columns(columns.iter().map(|&j| (j, travel[j])), values);
        }
    }

    /// The rows of the program that are held at a limit, each after its column here.
    pub fn active(&self) -> impl Iterator<Item = (usize, usize)> {
        self.nonbasic
            .iter()
            .copied()
            .enumerate()
            .filter(|&(_, variable)| variable < self.basic.len())
    }

    /// Exchanges a basic variable for a nonbasic one, here and in the reduced costs if given. Its row
    /// must be up to date.
    pub fn pivot(&mut self, row: usize, column: usize, reduced: &mut [f64]) {
        let Self { entries, waiting, pivot_row, pivot_column, squares, .. } = self;
        let own = entries.row_mut(row);
        let inverse = 1.0 / own[column];
        vectorized(
            #[inline(always)]
            || {
                pivot_row.clear();
                pivot_row.extend(own.iter().map(|x| -inverse * x));
                pivot_row[column] = inverse;
                if let Some(factor) = reduced.get_mut(column).map(std::mem::take) {
                    add_scaled(reduced, factor, pivot_row);
                }
                // The row of the entering variable is that variable, in the new terms.
                own.fill(0.0);
                own[column] = 1.0;
            },
        );
        match waiting {
            None => entries.eliminate(column, pivot_row, pivot_column, squares),
            Some(waiting) => {
                Route::DelayedPivots.take();
                waiting.eliminate(entries, column, pivot_row, pivot_column);
                // Until the pivots are applied, a row is as long as it was or as what it gains (Devex).
                let length = vectorized(
                    #[inline(always)]
                    || dot(pivot_row, pivot_row),
                );
                squares[row] = 0.0;
                for (square, x) in squares.iter_mut().zip(&*pivot_column) {
                    *square = larger(*square, x * x * length);
                }
                if waiting.is_full() {
                    waiting.apply(entries, squares);
                }
            }
        }
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
        self.age += 1;
    }

    /// A linear function of the program's columns, as one of the nonbasic variables.
    pub fn substitute(&self, costs: &[f64]) -> Padded {
        let cost =
            |variable: usize| variable.checked_sub(self.basic.len()).map_or(0.0, |j| costs[j]);
        let mut reduced = padded_from(self.nonbasic.len(), self.nonbasic.iter().map(|&v| cost(v)));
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

    /// Corrects multipliers until they leave no cost on a basic column, by iterative refinement.
    /// Returns the reduced costs.
    pub fn refine(&self, program: &Program, costs: &[f64], multipliers: &mut [f64]) -> Padded {
        let mut residuals = [0.0; MOST_REFINEMENTS];
        let mut pass = 0;
        loop {
            let rest = program.reduced(costs, multipliers);
            let columns = self.basic.iter().filter_map(|v| v.checked_sub(program.rows()));
            residuals[pass] = columns.fold(0.0, |most, j| larger(rest[j].abs(), most));
            let mut reduced = self.substitute(&rest);
            for (column, row) in self.active() {
                multipliers[row] += reduced[column];
                reduced[column] = multipliers[row];
            }
            // Each pass shrinks the residual by about the same factor, so this one's gain is known.
            let is_done = pass > 0 && {
                let gain = residuals[pass] / residuals[pass - 1];
                !(gain < 0.5 && gain * residuals[pass] > f64::EPSILON * residuals[0])
            };
            pass += 1;
            if is_done || pass == MOST_REFINEMENTS {
                return reduced;
            }
        }
    }

    /// Calls `visit(variable, change)` for each basic variable, given the changes of the others.
    pub fn follow(&self, changes: &[f64], mut visit: impl FnMut(usize, f64)) {
        self.entries
            .products(0..self.basic.len(), changes, |row, change| visit(self.basic[row], change));
    }
}
