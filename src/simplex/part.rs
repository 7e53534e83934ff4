//! The newest part of a program that has grown step by step.
//!
//! In a loop, each step adds rows and columns, and older rows don't use the newer columns. So the
//! columns that few rows use can move while all others stay, in a program far smaller than the whole.

use super::program::{Limits, Program};
use super::uses::Uses;
use crate::Result;
use crate::kernel::vector::dot;
use crate::kernel::vectorized;

/// The columns that at most some number of rows use, and those rows.
#[derive(Default)]
pub(super) struct Part {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

impl Program {
    pub(super) fn part(&self, most_uses: usize) -> Part {
        let Uses { columns, rarest } = self.uses();
        let rare =
            |uses: &[i32]| (0..uses.len()).filter(|&k| uses[k] as usize <= most_uses).collect();
        Part { rows: rare(rarest), columns: rare(columns) }
    }

    /// The least number of uses whose [part](Self::part) has all of some rows.
    pub(super) fn uses_to_reach(&self, rows: &[usize]) -> usize {
        rows.iter().map(|&row| self.uses().rarest[row] as usize).max().unwrap_or(0)
    }

    /// The program of a part, where the other columns are as in a padded point. `limits` gives the
    /// bounds of each variable of the whole.
    pub(super) fn on_part(
        &self,
        Part { rows, columns }: &Part,
        point: &[f64],
        limits: impl Fn(usize) -> [f64; 2],
    ) -> Result<Self> {
        let bounds: Vec<_> = columns.iter().map(|j| limits(self.rows() + j)).collect();
        let mut others = point.to_vec();
        columns.iter().for_each(|&j| others[j] = 0.0);
        Self::new(&bounds, rows.len(), |index, entries| {
            let row = self.matrix.row(rows[index]);
            entries.iter_mut().zip(columns).for_each(|(x, &j)| *x = row[j]);
            let fixed = vectorized(
                #[inline(always)]
                || dot(row, &others),
            );
            let [lower, upper] = limits(rows[index]).map(|limit| limit - fixed);
            Ok((Limits { lower, upper, noise: self.noise[rows[index]] }, 0.0))
        })
    }

    fn uses(&self) -> &Uses {
        // No thread waits for another, which a forked process may not have.
        if self.uses.get().is_none() {
            _ = self.uses.set(Uses::of(&self.matrix).into());
        }
        self.uses.get().expect("it is set above")
    }
}

/// Row i keeps the sum of the first i + 1 columns within a tenth of its middle.
#[cfg(test)]
pub(super) fn walk(middles: &[f64]) -> Program {
    let row = |i: usize, entries: &mut [f64]| {
        entries[..=i].fill(1.0);
        Ok((Limits { lower: middles[i] - 0.1, upper: middles[i] + 0.1, noise: 0.0 }, 0.0))
    };
    Program::new(&vec![[-1.0, 1.0]; middles.len()], middles.len(), row).unwrap()
}
