//! The dual simplex method, which finds a point of the rows or a Farkas certificate that there is none.

use super::active_rows::Refined;
use super::{ActiveSet, CLEAR, Kind};
use crate::Result;
use crate::kernel::vector::{add_scaled, arg_max};
use crate::simplex::stalled;

/// Once the rows have shown a point, a conflict needs this many times the usual evidence. Another
/// basis rounds otherwise, and must not overturn that verdict.
const HYSTERESIS: f64 = 16.0;

impl ActiveSet<'_> {
    /// The dual simplex method, from the last multipliers. Returns whether it had to pivot.
    pub(super) fn settle(&mut self) -> Result<bool> {
        for pivots in 0..self.most_pivots() {
            self.freshen()?;
            self.locate()?;
            let Some((row, place, weights)) = self.missed_row()? else {
                self.is_settled = !self.has_conflict;
                self.had_point |= self.is_settled;
                return Ok(pivots > 0);
            };
            // Multipliers that are all above 0, and differ, keep the method from cycling.
            let (y, least) = (&mut self.multipliers, CLEAR);
            let step = y[place].max(0.0) / weights[place];
            add_scaled(y, -step.max(0.0), &weights);
            y[place] = step;
            y.iter_mut()
                .filter(|y| **y < least)
                .for_each(|y| *y = least * (1.0 + self.random.uniform()));
            self.enter(place, row, weights[place]);
        }
        Err(stalled())
    }

    /// Finds the slacks at the vertex. Returns the row that it misses most, with the place that
    /// that row can take and its weights, or notes the conflict if it can take none.
    fn missed_row(&mut self) -> Result<Option<(usize, usize, Vec<f64>)>> {
        let values = self.products(&self.vertex.values);
        let rows = self.limits.iter().zip(values).zip(&self.kinds);
        for (slack, ((limit, value), &kind)) in self.slacks.iter_mut().zip(rows) {
            *slack = limit - value + if kind == Kind::Inequality { 0.0 } else { f64::INFINITY };
        }
        for &row in
            self.active.rows.iter().flatten().filter(|&&row| self.kinds[row] == Kind::Inequality)
        {
            self.slacks[row] = 0.0;
        }
        while self.slacks.iter().fold(false, |any, &slack| any | (slack < 0.0)) {
            let (row, miss) = arg_max(self.slacks.iter().map(|slack| -slack));
            if miss.is_nan() {
                break;
            }
            self.slacks[row] = 0.0;
            let normal = self.normals[row].to_vec();
            if self.side(&normal, self.limits[row], &self.vertex).is_eq() {
                continue;
            }
            let weights = self.weights(&normal)?;
            if let Some(place) = self.leaving(&weights) {
                return Ok(Some((row, place, weights.values)));
            }
            // The row is a combination of active ones that none can relieve, which is a Farkas certificate.
            let rounding = self.rounding_of(row, &weights.values);
            if miss > rounding * if self.had_point { HYSTERESIS } else { 1.0 } {
                self.has_conflict = true;
                return if self.had_point { Err(stalled()) } else { Ok(None) };
            }
        }
        Ok(None)
    }

    /// The dual ratio test. A place that holds nothing goes first, and a doubtful pivot last.
    fn leaving(&self, Refined { values: weights, errors }: &Refined) -> Option<usize> {
        let rank = |k: usize| {
            let size = match self.kind_at(k) {
                Kind::Idle => weights[k].abs(),
                Kind::Inequality => weights[k],
                Kind::Equality => return None,
            };
            let share = size / self.active.squares[k].sqrt();
            (size > errors[k]).then(|| match self.kind_at(k) {
                _ if share < CLEAR => (0, share),
                Kind::Idle => (2, share),
                _ => (1, size / self.multipliers[k].max(CLEAR)),
            })
        };
        let ranked = (0..weights.len()).filter_map(|k| Some((rank(k)?, k)));
        ranked.max_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(_, k)| k)
    }
}
