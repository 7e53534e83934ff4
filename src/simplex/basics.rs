//! The basic variables in the order of the tableau's rows, so that a pivot can treat them as vectors.

use super::program::{ARITHMETIC, Program};
use super::tableau::Tableau;
use crate::kernel::vector::larger;
use crate::kernel::vectorized;

/// An ill-conditioned basis excuses a variable that is outside its bounds by up to this much.
pub(super) const MOST_EXCUSED: f64 = 1e-12;
/// So does the noise of the rows that it is solved from, up to a tenth of the default slack.
const MOST_NOISE: f64 = 1e-10;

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

    /// The row with the steepest edge, and how far its variable is beyond a bound. That row is
    /// brought up to date.
    pub fn leaving(&mut self, program: &Program, tableau: &mut Tableau) -> Option<(usize, f64)> {
        let count = self.scores.len();
        let (values, lower, upper) =
            (&self.values[..count], &self.lower[..count], &self.upper[..count]);
        let (tolerances, scores) = (&self.tolerances[..count], &mut self.scores[..]);
        vectorized(
            #[inline(always)]
            || {
                let squares = &tableau.squares[..count];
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
                    tableau.update_row(row);
                    if !is_excused(program, tableau, row, excess.abs() - tolerances[row]) {
                        return Some((row, excess));
                    }
                    scores[row] = 0.0;
                }
            },
        )
    }
}

/// Whether the rows that are held can't tell that a row's variable is `beyond` its tolerance. A pivot
/// to correct that would be on an entry that is itself rounding, and make the basis singular.
#[inline(always)]
fn is_excused(program: &Program, tableau: &Tableau, row: usize, beyond: f64) -> bool {
    if beyond > MOST_NOISE {
        return false;
    }
    let (entries, mut size, mut noise) = (tableau.entries.row(row), 0.0, 0.0);
    for (column, held) in tableau.active() {
        size += entries[column].abs();
        noise += entries[column].abs() * program.noise[held];
    }
    beyond <= MOST_EXCUSED.min(ARITHMETIC * size).max(2.0 * noise)
}
