//! Coordinates along a set's own axes, in which even a needle is round.

use super::Search;
use super::parts::Part;
use crate::Result;
use crate::cuts::oracle::ceilings;
use crate::kernel::ceiling::Ceiling;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{
    Total, direction_in, divided, dot, negated, precise_dot, weighted_size,
};
use crate::solve::rows::{Builder, Rows};
use crate::solve::tolerance::Slack;

/// The set's u are within 1 of 0 but for rounding, and so well within this.
pub(crate) const RADIUS: f64 = 2.0;

/// The points origin + axes·u of a part's affine hull. The axes are orthogonal in units of slack.
pub(crate) struct OwnAxes {
    pub origin: Vec<f64>,
    pub axes: Columns,
    /// The unit direction in which each u alone grows.
    pub directions: Columns,
}

impl OwnAxes {
    /// For a part that is no point.
    pub fn of(part: &Part, search: &Search) -> Result<Self> {
        let (units, basis) = (&search.slack.units, part.frame.span.basis());
        let (dim, origin) = (units.len(), part.frame.center());
        let directions = basis.mapped(dim, |q| direction_in(units, q.iter().copied()))?;
        let up = ceilings(&part.packed, &directions, search.watch)?;
        let down = ceilings(&part.packed, &directions.mapped(dim, negated)?, search.watch)?;
        let mut axes = Columns::new(dim);
        for (j, (q, direction)) in basis.iter().zip(directions.iter()).enumerate() {
            let axis: Vec<f64> = q.iter().zip(units).map(|(x, unit)| x * unit).collect();
            let above = up[j].minus(Ceiling::of_dot(direction, &origin));
            let below = down[j].minus(Ceiling::of_dot(&negated(direction), &origin));
            let length = above.max(below) / dot(direction, &axis);
            axes.push_entries(axis.iter().map(|x| length * x))?;
        }
        Ok(Self { origin, axes, directions })
    }

    /// How many times wider than a part, across its own axes, the upright box around it is.
    pub fn slant(part: &Part, slack: &Slack) -> f64 {
        let widths: Vec<f64> = divided(slack.widths(), &slack.units).collect();
        let axes = part.frame.span.basis().iter().zip(part.frame.span.heights());
        axes.map(|(q, height)| weighted_size(q, &widths) / height).fold(1.0, f64::max)
    }

    /// The products of a normal with the axes, each rounded beside its own size.
    pub fn pulled(&self, normal: &[f64]) -> Vec<f64> {
        self.axes.iter().map(|axis| precise_dot(normal, axis).0).collect()
    }

    /// The rows on u that stand for normal·x ≤ limit, where each limit is a difference.
    pub fn rows(
        &self,
        normals: &Columns,
        limits: impl Iterator<Item = [Ceiling; 2]>,
    ) -> Result<Rows> {
        let mut rows = Builder::new(self.axes.len())?;
        for (normal, [limit, mut less]) in normals.iter().zip(limits) {
            less.add(1.0, Ceiling::of_dot(normal, &self.origin));
            let row = self.pulled(normal);
            if row.iter().any(|&x| x != 0.0) {
                rows.push(&row, [f64::NEG_INFINITY, limit.minus(less)])?;
            }
        }
        Ok(rows.finish())
    }

    pub fn point(&self, u: &[f64]) -> Vec<f64> {
        let mut point = Total::new(self.origin.len());
        self.axes.iter().zip(u).for_each(|(axis, &u)| point.add(u, axis));
        point.add(1.0, &self.origin);
        point.entries().collect()
    }
}
