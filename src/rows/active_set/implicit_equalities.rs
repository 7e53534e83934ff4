//! The affine hull of some rows: the inequalities that no point leaves, and the coordinates that are fixed.

use super::active_rows::Refined;
use super::{ActiveSet, Kind, Outcome};
use crate::Result;
use crate::kernel::vector::{add_scaled, precise_dot, weighted_size};
use crate::solve::rows::empty;
use crate::solve::tolerance::ROUNDING;

impl ActiveSet<'_> {
    /// The numbers of the inequalities that every point meets with equality, but for rounding.
    ///
    /// It starts from the rows through one point, and drops those that another point leaves. When the
    /// sum of their slacks can't grow, its multipliers prove that the rest are equalities.
    pub fn implicit_equalities(&mut self) -> Result<Vec<usize>> {
        let mut tight = Vec::from_iter(0..self.limits.len());
        tight.retain(|&row| self.kinds[row] == Kind::Inequality);
        let mut inward = vec![0.0; self.units.len()];
        for round in 0.. {
            let count = tight.len();
            match self.maximize_scaled(&inward, [1.0; 2])? {
                Outcome::Infeasible => return Err(empty()),
                Outcome::Unbounded => {
                    tight.retain(|&row| self.side(&self.normals[row], 0.0, &self.ray).is_ge())
                }
                Outcome::Optimal { .. } => tight.retain(|&row| {
                    self.side(&self.normals[row], self.limits[row], &self.vertex).is_ge()
                }),
            }
            if tight.is_empty() || (round > 0 && tight.len() == count) {
                break;
            }
            let mut sizes = vec![0.0; inward.len()];
            inward.fill(0.0);
            for normal in tight.iter().map(|&row| &self.normals[row]) {
                add_scaled(&mut inward, -1.0, normal);
                sizes.iter_mut().zip(normal).for_each(|(size, x)| *size += x.abs());
            }
            // Opposite rows leave the rounding of their sum, which is no direction.
            for (x, size) in inward.iter_mut().zip(sizes) {
                *x = if x.abs() <= ROUNDING * size { 0.0 } else { *x };
            }
        }
        Ok(tight)
    }

    /// How many times the rounding of the equalities is magnified in their solution. Nearly parallel
    /// rows that are equalities within their rounding may hold a long sliver. There may be no inequality yet.
    pub fn condition(&mut self) -> Result<f64> {
        self.locate()?;
        let moved =
            self.active.spread(&self.vertex.errors).zip(&self.units).map(|(x, unit)| x * unit);
        let reach = self.point().fold(f64::MIN_POSITIVE, |most, x| x.abs().max(most));
        Ok(moved.fold(0.0, f64::max) / ROUNDING / reach)
    }

    /// For each coordinate that the equalities fix, its value and the size of the terms that make
    /// it. There may be no inequality yet.
    pub fn fixed_coordinates(&mut self) -> Result<Vec<Option<[f64; 2]>>> {
        let dim = self.units.len();
        let mut fixed = vec![None; dim];
        for j in 0..dim {
            self.freshen()?;
            let axis: Vec<f64> = (0..dim).map(|i| f64::from(i == j)).collect();
            let Refined { values: weights, errors } = self.weights(&axis)?;
            if (0..dim).any(|k| self.active.rows[k].is_none() && weights[k].abs() > errors[k]) {
                continue;
            }
            if self.vertex.values.is_empty() || !self.is_settled {
                self.is_feasible()?;
                self.locate()?;
            }
            let (point, mut rest) = (&self.vertex.values, 0.0);
            for (row, y) in self.active.rows.iter().zip(&weights).filter(|(_, y)| **y != 0.0) {
                if let Some(row) = *row {
                    let (high, low) = precise_dot(&self.normals[row], point);
                    rest += y * ((self.limits[row] - high) - low);
                }
            }
            let (value, size) =
                (point[j] + rest, weighted_size(&weights, &self.vertex.errors) / ROUNDING);
            let value = if value.abs() <= f64::EPSILON * size { 0.0 } else { value };
            fixed[j] = Some([value, size].map(|x| x * self.units[j]));
        }
        Ok(fixed)
    }
}
