//! Coordinates in which a block of rows is solid, with their origin well inside it.

use super::block::{Block, MISS};
use crate::kernel::columns::Columns;
use crate::kernel::product::Product;
use crate::kernel::qr::{NEARLY_DEPENDENT, Qr};
use crate::kernel::tile::Panels;
use crate::kernel::vector::{add_scaled, dot, norm, normalize, sum_abs};
use crate::kernel::vectorized;
use crate::options::Watch;
use crate::solve::deepest::{deepest_point, sides};
use crate::solve::rows::Rows;
use crate::solve::tolerance::Slack;
use crate::{Error, Result};

/// The points origin + axes·z.
#[derive(Clone)]
pub(super) struct Chart {
    pub origin: Vec<f64>,
    pub axes: Columns,
}

impl Chart {
    pub fn write(&self, z: &[f64], y: &mut [f64]) {
        y.copy_from_slice(&self.origin);
        vectorized(
            #[inline(always)]
            || {
                for (axis, &x) in self.axes.iter().zip(z) {
                    add_scaled(y, x, axis);
                }
            },
        );
    }

    pub fn move_to(&mut self, z: &[f64]) {
        let mut origin = vec![0.0; self.origin.len()];
        self.write(z, &mut origin);
        self.origin = origin;
    }

    /// The same rows on z.
    fn rows_on(&self, rows: &Rows) -> Result<Rows> {
        let rank = self.axes.len();
        let product = Product::new(Panels::detect(), self.axes.transposed()?.data(), rank)?;
        let normals = Columns::from_data(rank, product.of(std::iter::once(rows.normals.data()))?);
        let moved = |(normal, limits): (&[f64], [f64; 2])| {
            let value = dot(normal, &self.origin);
            limits.map(|limit| limit - value)
        };
        Ok(Rows { normals, limits: rows.iter().map(moved).collect() })
    }
}

#[derive(Clone)]
pub(super) struct Interior {
    pub chart: Chart,
    /// The block's rows and the sides of its box, without those that are constant on the chart.
    rows: Rows,
}

impl Interior {
    /// It is `None` for a point, and for a block that is flatter than its equalities say.
    pub fn of(block: &Block, watch: &Watch) -> Result<Option<Self>> {
        let (count, chart) = (block.variables.len(), solutions(&block.rows, watch)?);
        if chart.axes.is_empty() {
            return Ok(None);
        }
        let mut all = Rows::of_box(vec![[-1.0, 1.0]; count])?;
        all.normals.push(block.rows.normals.data())?;
        all.limits.extend(&block.rows.limits);
        // The box is within this of the origin, which is the shortest solution.
        let (local, reach) = (chart.rows_on(&all)?, (count as f64).sqrt());
        let varies = |i: usize| {
            let [lower, upper] = local.limits[i];
            norm(&local.normals[i]).max(lower).max(-upper) > MISS / 8.0 * sum_abs(&all.normals[i])
        };
        let (local, mut interior) =
            (local.select(varies)?, Self { chart, rows: all.select(varies)? });
        if local.iter().any(|(normal, [lower, upper])| lower >= upper || norm(normal) == 0.0) {
            return Ok(None);
        }
        let [lower, upper, zeros] = [-reach, reach, 0.0].map(|x| vec![x; interior.rank()]);
        match deepest_point(&local, &Slack::of_box(lower, upper, &zeros, 0.0)?, reach, watch) {
            Err(Error::Numerical(_)) => return Ok(None),
            deepest => interior.chart.move_to(&deepest?),
        }
        let origin = &interior.chart.origin;
        let is_solid = sides(&interior.rows).all(|(normal, sign, limit)| {
            limit - sign * dot(normal, origin) > block.flat_across(normal)
        });
        Ok(is_solid.then_some(interior))
    }

    pub fn rank(&self) -> usize {
        self.chart.axes.len()
    }

    /// The rows in the chart's coordinates, with unit normals.
    pub fn unit_rows(&self) -> Result<Rows> {
        let mut rows = self.chart.rows_on(&self.rows)?;
        to_unit_normals(&mut rows);
        Ok(rows)
    }
}

fn to_unit_normals(rows: &mut Rows) {
    for (normal, limits) in rows.normals.iter_mut().zip(&mut rows.limits) {
        let length = normalize(normal);
        *limits = limits.map(|limit| limit / length);
    }
}

/// The solutions of the equalities among some rows, from the shortest and along orthonormal axes.
fn solutions(rows: &Rows, watch: &Watch) -> Result<Chart> {
    let mut equalities = rows.select(|i| rows.limits[i][0] == rows.limits[i][1])?;
    if equalities.len() == 0 {
        let axes = Rows::of_box(vec![[0.0; 2]; rows.dim()])?.normals;
        return Ok(Chart { origin: vec![0.0; rows.dim()], axes });
    }
    to_unit_normals(&mut equalities);
    let mut span = Qr::new(rows.dim());
    let chosen = span.push_farthest(&equalities.normals, |height| {
        watch.tick().map(|()| height > NEARLY_DEPENDENT)
    })?;
    let values: Vec<f64> = chosen.iter().map(|&i| equalities.limits[i][0]).collect();
    Ok(Chart { origin: span.with_products(&values), axes: span.complement()? })
}
