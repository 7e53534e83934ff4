//! The basic variables in the order of the tableau's rows, so that a pivot can treat them as vectors.

use super::program::{ARITHMETIC, Program};
use super::tableau::Tableau;
use crate::kernel::vector::larger;
use crate::kernel::vectorized;

/// An ill-conditioned basis excuses a variable that is outside its bounds by up to this much.
pub(super) const MOST_EXCUSED: f64 = 1e-12;

#[derive(Default)]
pub(super) struct Basics {
    pub values: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    tolerances: Vec<f64>,
    scores: Vec<f64>,
}

impl Basics {
    pub fn load(&mut self, program: &Program, tableau: &Tableau, values: &[f64]) {
        for list in [
            &mut self.values,
            &mut self.lower,
            &mut self.upper,
            &mut self.tolerances,
            &mut self.scores,
        ] {
            list.resize(tableau.basic.len(), 0.0);
        }
        tableau
            .basic
            .iter()
            .enumerate()
            .for_each(|(row, &variable)| self.set(row, program, variable, values[variable]));
    }

    pub fn set(&mut self, row: usize, program: &Program, variable: usize, value: f64) {
        (self.lower[row], self.upper[row]) = (program.lower[variable], program.upper[variable]);
        (self.values[row], self.tolerances[row]) = (value, program.tolerance(variable));
    }

    /// The row with the steepest edge, and how far its variable is beyond a bound.
    pub fn leaving(&mut self, tableau: &Tableau) -> Option<(usize, f64)> {
        let count = self.scores.len();
        let (values, lower, upper) =
            (&self.values[..count], &self.lower[..count], &self.upper[..count]);
        let (tolerances, squares, scores) =
            (&self.tolerances[..count], &tableau.squares[..count], &mut self.scores[..]);
        vectorized(
            #[inline(always)]
            || {
                for (row, score) in scores.iter_mut().enumerate() {
                    let excess = larger(lower[row] - values[row], values[row] - upper[row]);
                    let own = excess * excess / (1.0 + squares[row]) + f64::MIN_POSITIVE;
                    *score = if excess > tolerances[row] { own } else { 0.0 };
                }
                loop {
                    let best = scores.iter().fold(0, |most, score| score.to_bits().max(most));
                    let row = scores
                        .iter()
                        .position(|score| score.to_bits() == best)
                        .filter(|_| best > 0)?;
                    let excess = values[row] - values[row].max(lower[row]).min(upper[row]);
                    let (beyond, entries) =
                        (excess.abs() - tolerances[row], tableau.entries.row(row));
                    if beyond > MOST_EXCUSED
                        || beyond
                            > ARITHMETIC
                                * tableau.active().map(|(j, _)| entries[j].abs()).sum::<f64>()
                    {
                        return Some((row, excess));
                    }
                    scores[row] = 0.0;
                }
            },
        )
    }
}
