//! The coordinates that the nearest-point solver works in.

use super::corners::Points;
use super::frame::Frame;
use super::tolerance::Slack;
use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{add_scaled, direction_in, divided, dot, minus, negated, norm, scale};
use crate::options::Watch;

/// A thin direction is stretched by at most this, as its rounding errors are stretched with it.
const MOST_STRETCH: f64 = 1e6;

/// A linear map under which a set is about 1 wide.
pub(crate) struct Metric {
    units: Vec<f64>,
    /// Rows that follow the division by `units`.
    rows: Option<Columns>,
}

impl Metric {
    /// Distances in proportion to the true ones.
    pub fn euclidean(dim: usize, size: f64) -> Self {
        Self { units: vec![size; dim], rows: None }
    }

    /// The slack is the same along every coordinate.
    pub fn of_slack(slack: &Slack) -> Self {
        let span = slack.span();
        Self { units: slack.units.iter().map(|unit| unit * span).collect(), rows: None }
    }

    /// The set is about equally wide in all directions, even if it is thin across the axes.
    pub fn of_shape(points: Points, slack: &Slack, watch: &Watch) -> Result<Self> {
        let Self { units, .. } = Self::of_slack(slack);
        let span = Frame::of(points, &Vec::from_iter(0..units.len()), slack, watch)?.span;
        let mut rows = span.complement()?;
        rows.push(span.basis().data())?;
        let forward = rows.mapped(units.len(), |row| direction_in(&units, row.iter().copied()))?;
        let backward = forward.mapped(units.len(), negated)?;
        let forward = points(&forward)?;
        let backward = points(&backward)?;
        let least = (1.0 / MOST_STRETCH).max(1.0 / slack.span());
        for (j, row) in rows.iter_mut().enumerate() {
            let chord: Vec<f64> = divided(minus(&forward[j], &backward[j]), &units).collect();
            scale(row, 1.0 / dot(row, &chord).max(least));
        }
        Ok(Self { units, rows: Some(rows) })
    }

    pub fn map(&self, offset: &[f64]) -> Vec<f64> {
        let scaled: Vec<f64> = divided(offset.iter().copied(), &self.units).collect();
        match &self.rows {
            None => scaled,
            Some(rows) => rows.iter().map(|row| dot(row, &scaled)).collect(),
        }
    }

    /// The unit direction in which the mapped set gets closer to 0 from `residual`.
    pub fn descent(&self, residual: &[f64]) -> Vec<f64> {
        let length = -norm(residual).max(f64::MIN_POSITIVE);
        let descent = residual.iter().map(|x| x / length + 0.0);
        let Some(rows) = &self.rows else { return direction_in(&self.units, descent) };
        let mut direction = vec![0.0; residual.len()];
        rows.iter().zip(descent).for_each(|(row, x)| add_scaled(&mut direction, x, row));
        direction_in(&self.units, direction)
    }
}
