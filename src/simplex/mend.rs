//! A point well inside a program, from one that meets most of its rows.
//!
//! In a loop, the last step's point is mended in the newest [part](super::part) of the program.

use super::part::Part;
use super::program::Program;
use super::{Outcome, Simplex};
use crate::kernel::grid::padded;
use crate::options::Watch;
use crate::{Error, Result};
use std::borrow::Cow;

/// A point is well inside if it is this share of each inequality's reach from its limit. That is far
/// above rounding, so a solver that starts afresh finds a point too, and needs no row to give way.
const INSIDE: f64 = 1e-7;
/// The search is over the whole program once a part has more than this share of its rows. The parts
/// before it have then cost about a seventh of that.
const LARGEST_PART: f64 = 0.5;

/// What a search may cost.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// A small share of a solve. Whether it succeeds depends on where it starts.
    Parts,
    /// It finds a point wherever it starts, if there is one.
    Whole,
}

/// A program, and how far inside its limits each row has to be besides.
struct Inner<'a> {
    program: &'a Program,
    margins: &'a [f64],
}

impl Program {
    /// Moves a point until it is well inside all bounds and rows, and inside the first rows by their
    /// margins. Returns whether it has.
    pub fn mend(
        &self,
        point: &mut Vec<f64>,
        margins: &[f64],
        effort: Effort,
        watch: &Watch,
    ) -> Result<bool> {
        let inner = Inner { program: self, margins };
        let is_open = |variable| matches!(inner.limits(variable, 2.0), [a, b] if a <= b);
        if !(0..self.lower.len()).all(is_open) {
            return Ok(false);
        }
        for (x, variable) in point.iter_mut().zip(self.rows()..) {
            let [lower, upper] = inner.limits(variable, 2.0);
            *x = x.clamp(lower, upper);
        }
        point.resize(padded(self.columns()), 0.0);
        let missed = inner.missed(point);
        if missed.is_empty() {
            return Ok(true);
        }
        let mut most = 2 * self.uses_to_reach(&missed);
        loop {
            let mut part = self.part(most);
            let is_whole = part.rows.len() as f64 > LARGEST_PART * self.rows() as f64;
            if is_whole && effort == Effort::Parts {
                return Ok(false);
            } else if is_whole {
                part = self.part(self.rows());
            }
            let is_mended = inner.solve(&part, point, watch)? && inner.holds(point);
            if is_mended || is_whole {
                return Ok(is_mended);
            }
            most = 2 * most.max(1);
        }
    }
}

impl Inner<'_> {
    /// The bounds of a variable, moved in by its margin and by a multiple of [`INSIDE`].
    fn limits(&self, variable: usize, multiple: f64) -> [f64; 2] {
        let Program { lower, upper, units, .. } = self.program;
        if lower[variable] == upper[variable] {
            return [lower[variable]; 2];
        }
        let margin = self.margins.get(variable).map_or(0.0, |margin| margin / units[variable]);
        let inward = margin + multiple * INSIDE;
        [lower[variable] + inward, upper[variable] - inward]
    }

    fn allows(&self, variable: usize, value: f64) -> bool {
        let [lower, upper] = self.limits(variable, 1.0);
        // An equality is off by what the solver allows, and by the rounding of this check.
        let excused = f64::from(lower == upper) * 2.0 * self.program.tolerance(variable);
        lower - excused <= value && value <= upper + excused
    }

    /// The rows that a point misses.
    fn missed(&self, point: &[f64]) -> Vec<usize> {
        let (rows, mut missed) = (self.program.rows(), Vec::new());
        self.program.matrix.products(0..rows, point, |row, value| {
            missed.extend((!self.allows(row, value)).then_some(row));
        });
        missed
    }

    fn holds(&self, point: &[f64]) -> bool {
        let rows = self.program.rows();
        (0..self.program.columns()).all(|j| self.allows(rows + j, point[j]))
            && self.missed(point).is_empty()
    }

    /// Makes a point meet the rows of a part by changing its columns, if they can.
    fn solve(&self, part: &Part, point: &mut [f64], watch: &Watch) -> Result<bool> {
        let program = self.program.on_part(part, point, |variable| self.limits(variable, 2.0))?;
        let mut simplex = Simplex::new(Cow::Owned(program))?;
        match simplex.maximize(&vec![0.0; part.columns.len()], watch) {
            Ok(Outcome::Conflict) | Err(Error::Numerical(_)) => return Ok(false),
            outcome => outcome?,
        };
        part.columns.iter().zip(simplex.solution()).for_each(|(&j, &x)| point[j] = x);
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::random::Random;
    use crate::simplex::part::walk;

    #[test]
    fn a_growing_program_is_mended_in_parts_until_it_has_no_point() {
        let (mut random, watch) = (Random::new(0), &Watch::idle());
        let (mut middles, mut point) = (vec![0.0], Vec::new());
        while middles.len() < 60 {
            middles.push(middles[middles.len() - 1] + 1.8 * (random.uniform() - 0.5));
            point.resize(middles.len(), 0.0);
            let effort = if middles.len() > 20 { Effort::Parts } else { Effort::Whole };
            assert!(walk(&middles).mend(&mut point, &[], effort, watch).unwrap());
            for (i, middle) in middles.iter().enumerate() {
                let sum: f64 = point[..=i].iter().sum();
                assert!(point[i].abs() < 1.0 && (sum - middle).abs() < 0.1);
            }
        }
        point.truncate(middles.len());
        assert!(!walk(&middles).mend(&mut point, &[0.11], Effort::Whole, watch).unwrap());
        middles.push(middles[middles.len() - 1] + 1.21);
        point.resize(middles.len(), 0.0);
        assert!(!walk(&middles).mend(&mut point, &[], Effort::Whole, watch).unwrap());
    }
}
