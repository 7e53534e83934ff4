//! The linear program on rows that have two limits each.

use super::active_set::{ActiveSet, Outcome};
use crate::Result;
use crate::kernel::vector::negated;
use crate::options::Watch;
use crate::solve::rows::Rows;

pub(crate) struct RowProgram<'a> {
    pub solver: ActiveSet<'a>,
    /// The number of the first inequality.
    first: usize,
    /// For each inequality, its row and its lower (0) or upper (1) end.
    sides: Vec<(usize, usize)>,
}

/// An end of a row as normal·x ≤ limit.
pub(crate) fn side(rows: &Rows, (row, end): (usize, usize)) -> (Vec<f64>, f64) {
    match end {
        0 => (negated(&rows.normals[row]), 0.0 - rows.limits[row][0]),
        _ => (rows.normals[row].to_vec(), rows.limits[row][1]),
    }
}

impl<'a> RowProgram<'a> {
    pub fn of(rows: &Rows, watch: &'a Watch<'a>) -> Result<Self> {
        Self::of_equalities(rows, watch)?.with_inequalities(rows, watch)
    }

    pub fn of_equalities(rows: &Rows, watch: &'a Watch<'a>) -> Result<Self> {
        let (mut solver, mut first) = (ActiveSet::new(rows.dim(), rows.normals.iter(), watch)?, 0);
        for (normal, [value, _]) in rows.iter().filter(|(_, [lower, upper])| lower == upper) {
            solver.push_equality(normal, value)?;
            first += 1;
        }
        Ok(Self { solver, first, sides: Vec::new() })
    }

    pub fn with_inequalities(mut self, rows: &Rows, watch: &Watch) -> Result<Self> {
        for (row, limits) in rows.limits.iter().enumerate().filter(|(_, [a, b])| a != b) {
            watch.tick_at(row)?;
            for end in (0..2).filter(|&end| limits[end].is_finite()) {
                let (normal, limit) = side(rows, (row, end));
                self.solver.push(&normal, limit)?;
                self.sides.push((row, end));
            }
        }
        Ok(self)
    }

    /// The limits of its rows, with each implicit equality stated.
    pub fn stating_equalities(&mut self, rows: &Rows) -> Result<Vec<[f64; 2]>> {
        let mut limits = rows.limits.clone();
        for number in self.solver.implicit_equalities()? {
            let (row, end) = self.sides[number - self.first];
            let ([lower, upper], own) = (limits[row], rows.limits[row][end]);
            limits[row] = [if lower == upper { lower.midpoint(own) } else { own }; 2];
        }
        Ok(limits)
    }

    /// The limits of its rows, with those infinite that the others imply. The oldest go first, and
    /// a row stays if it has no `tolerance`.
    ///
    /// The way to each row passes many facets, so most take no program of their own.
    pub fn needed_limits(
        mut self,
        rows: &Rows,
        tolerance: impl Fn(&[f64]) -> Option<f64>,
    ) -> Result<Vec<[f64; 2]>> {
        let (mut limits, mut is_facet) = (rows.limits.clone(), vec![false; self.sides.len()]);
        for (i, &(row, end)) in self.sides.iter().enumerate() {
            let (normal, limit) = side(rows, (row, end));
            let Some(tolerance) = tolerance(&normal).filter(|_| !is_facet[i]) else { continue };
            let is_clear = matches!(self.solver.maximize(&normal)?,
                Outcome::Optimal { value, margin } if value + margin < limit);
            self.solver.blocking.iter().for_each(|number| is_facet[number - self.first] = true);
            if is_facet[i] {
                continue;
            }
            self.solver.enable(self.first + i, false);
            match is_clear || self.solver.implies(&normal, limit, tolerance)? {
                true => limits[row][end] = Rows::OPEN[end],
                false => self.solver.enable(self.first + i, true),
            }
        }
        Ok(limits)
    }
}
