//! What an optimal basis tells beyond its value: the last bits, a proven bound, and whether a row cuts.

use super::active_rows::Refined;
use super::{ActiveSet, Kind, Outcome};
use crate::kernel::ceiling::Ceiling;
use crate::kernel::vector::{max_abs, negated, precise_dot, weighted_size};
use crate::solve::tolerance::{COARSE, ROUNDING};
use crate::{Error, Result};

/// Multipliers are sums of this many parts, each of which corrects those before by an exact residual.
const PARTS: usize = 3;

impl ActiveSet<'_> {
    /// The last optimum to about its last bit. Its point and its multipliers each correct the other's
    /// error, so only their product is left. It fails if the rounding of the rows decides it.
    pub fn precise_optimum(&self, objective: &[f64]) -> Result<f64> {
        let (costs, [first, second]) = self.scaled(objective);
        let Refined { values: point, errors } = &self.vertex;
        if weighted_size(&self.multipliers, errors) > COARSE * max_abs(point) {
            return Err(nearly_parallel());
        }
        let (value, mut rest) = precise_dot(&costs, point);
        for (row, y) in self.active.rows.iter().zip(&self.multipliers) {
            if let Some(row) = row.filter(|_| *y != 0.0) {
                let (high, low) = precise_dot(&self.normals[row], point);
                rest += y * ((self.limits[row] - high) - low);
            }
        }
        Ok((value + rest) * second * first + 0.0)
    }

    /// The multiplier of a row at the last optimum, but for a factor that all rows share.
    pub fn multiplier(&self, row: usize, normal: &[f64]) -> f64 {
        let [first, second] = self.scaled(normal).1;
        let place = self.active.rows.iter().position(|&active| active == Some(row));
        place.map_or(0.0, |place| self.multipliers[place] / second / first)
    }

    /// Whether the rows reach beyond a limit by more than rounding. Those without a point don't. It
    /// fails if an ill-conditioned basis leaves that open.
    pub fn exceeds(&mut self, normal: &[f64], limit: f64) -> Result<bool> {
        if limit == f64::INFINITY {
            return Ok(false);
        }
        let (value, margin) = match self.maximize(normal)? {
            Outcome::Infeasible => return Ok(false),
            Outcome::Unbounded => return Ok(true),
            Outcome::Optimal { value, margin } => (value, margin + ROUNDING * limit.abs()),
        };
        if (value - limit).abs() > margin {
            return Ok(value > limit);
        }
        let active = self.active.rows.iter().flatten();
        let largest = active.fold(0.0, |most, &row| self.limits[row].abs().max(most));
        let is_sound = weighted_size(&self.multipliers, &self.vertex.errors) <= COARSE * largest;
        if is_sound { Ok(false) } else { Err(nearly_parallel()) }
    }

    /// Whether a row can be left out for good: the others keep within `tolerance` of it, and within
    /// the rounding of its limit and of its range. The rounding of a far vertex is no excuse.
    pub fn implies(&mut self, normal: &[f64], limit: f64, tolerance: f64) -> Result<bool> {
        let limit = limit + tolerance + ROUNDING * limit.abs();
        let Outcome::Optimal { value, margin } = self.maximize(normal)? else { return Ok(false) };
        if (value - limit).abs() > margin {
            return Ok(value < limit);
        }
        let Ok(value) = self.precise_optimum(normal) else { return Ok(false) };
        Ok(value <= limit
            || matches!(self.maximize(&negated(normal))?,
                Outcome::Optimal { value: back, .. } if value <= limit + ROUNDING * (value + back)))
    }

    /// A bound on the last objective that holds in exact arithmetic, for the points of the rows whose
    /// coordinates are within `reaches`. It is weak duality, with the residual priced by the reaches.
    pub fn proven_bound(&self, objective: &[f64], reaches: &[f64]) -> Ceiling {
        let (costs, [first, second]) = self.scaled(objective);
        let mut multipliers = vec![self.multipliers.clone()];
        while multipliers.len() < PARTS {
            let rest: Vec<f64> =
                self.residual(&costs, &multipliers, 1.0).map(Ceiling::value).collect();
            multipliers.push(self.active.express(&rest));
        }
        let mut bound = Ceiling::default();
        for (place, row) in self.active.rows.iter().enumerate() {
            let mut negative = Ceiling::default();
            multipliers.iter().for_each(|part| negative.add_product(-1.0, part[place]));
            let counts = match self.kind_at(place) {
                Kind::Inequality => negative.value() <= 0.0,
                kind => kind == Kind::Equality,
            };
            for part in &mut multipliers {
                match row.filter(|_| counts) {
                    Some(row) => bound.add_product(part[place], self.limits[row]),
                    None => part[place] = 0.0,
                }
            }
        }
        let [up, down] = [1.0, -1.0].map(|sign| self.residual(&costs, &multipliers, sign));
        for ((up, down), (reach, unit)) in up.zip(down).zip(reaches.iter().zip(&self.units)) {
            bound.add_product(up.value().max(down.value()), reach / unit);
        }
        [second, first].into_iter().fold(bound, |bound, unit| {
            let mut scaled = Ceiling::default();
            scaled.add(unit, bound);
            scaled
        })
    }

    /// sign·(costs − multipliers·rows), rounded up. A place without a row holds its coordinate.
    fn residual(
        &self,
        costs: &[f64],
        multipliers: &[Vec<f64>],
        sign: f64,
    ) -> impl Iterator<Item = Ceiling> {
        costs.iter().enumerate().map(move |(j, &cost)| {
            let mut rest = Ceiling::of_value(sign * cost, 0.0);
            for (place, row) in self.active.rows.iter().enumerate() {
                let entry = row.map_or(f64::from(place == j), |row| self.normals[row][j]);
                for part in multipliers.iter().filter(|part| entry != 0.0 && part[place] != 0.0) {
                    rest.add_product(-sign * part[place], entry);
                }
            }
            rest
        })
    }
}

pub(crate) fn nearly_parallel() -> Error {
    Error::Numerical("the rows are so nearly parallel that their rounding moves the set".into())
}
