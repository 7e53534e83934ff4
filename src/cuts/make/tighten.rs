//! A smaller box for a set of rows, around what further rows leave of it.
//!
//! The box of a mapped set is slanted, and its sides all turn toward the direction that the map
//! stretches most. So its variables are first changed to make its generators orthogonal, as in
//! Lohner's method. The old sides become rows, and a direction in which the set is thin keeps a
//! variable of its own.

use super::thresholds::{CLEAR, CLEARANCE, NOISE, RESOLVED};
use crate::cuts::row_set::RowSet;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{arg_max, divided, dot, max_abs, precise_dot, weighted_size};
use crate::kernel::wide::Wide;
use crate::options::Watch;
use crate::polytope::graph::magnitudes::{renewed, sizes};
use crate::polytope::packed::form::{Cut, Packed};
use crate::polytope::packed::steps::Step;
use crate::polytope::packed::table::Table;
use crate::rows::bounding_box::BoundingBox;
use crate::solve::rows::{Builder, Rows};
use crate::solve::tolerance::{ROUNDING, Slack};
use crate::{Error, Polytope, Result};

/// A new box is worth its rows if a coordinate shrinks to this share.
const WORTHWHILE: f64 = 1.0 / 4.0;

/// origin + axes·z, for the z within `bounds` that meet `rows`.
struct Frame {
    origin: Vec<f64>,
    axes: Vec<Wide>,
    bounds: Vec<[f64; 2]>,
    rows: Vec<(Vec<f64>, [f64; 2])>,
    /// Whether each z is a coordinate, and the bounds are sides of the set.
    is_upright: bool,
}

/// A part of `set` that holds all its points that meet the rows, as rows on a box that is about as
/// small as those points allow. It is `None` if that gains little, or if the rows only touch the set.
pub(super) fn around(
    set: &Polytope,
    own: &RowSet,
    (rows, rounding): (&Rows, &[f64]),
    watch: &Watch,
) -> Result<Option<Polytope>> {
    let slack = Slack::for_cutting(set, 0.0)?;
    let frame = match own.upright_rows()? {
        Some(rows) => Frame::upright(&rows)?,
        None => Frame::orthogonal(own, &slack, watch)?,
    };
    let Some(found) = frame.enclosure(rows, rounding, watch)? else { return Ok(None) };
    let is_touched = frame.touched(rows, &found, watch)?;
    let (mut bounds, mut is_at_side) = (frame.bounds.clone(), false);
    for (j, (bounds, [lower, upper])) in bounds.iter_mut().zip(&found).enumerate() {
        let clearance = CLEARANCE * (upper - lower);
        let new = [(lower - clearance).max(bounds[0]), (upper + clearance).min(bounds[1])];
        // A side at 0 is exact. Any other is rounded, as rows from earlier cuts are.
        let is_exact = |end: usize| new[end] != bounds[end] || bounds[end] == 0.0;
        let is_rounded = set.is_cut() || !(is_exact(0) && is_exact(1));
        let is_resolved = frame.axes[j].high.iter().enumerate().any(|(i, x)| {
            let position = (frame.origin[i] + x * upper).abs();
            let inherited = f64::from(is_rounded) * slack.rounding[i];
            x.abs() * (upper - lower) > CLEAR * inherited.max(rounding[i]).max(ROUNDING * position)
        });
        if is_resolved && !is_touched[j] {
            *bounds = new;
        }
        is_at_side |= is_rounded;
    }
    let vectors = frame.vectors(&bounds)?;
    let program = Packed::new(vec![Step::zonotope(vectors.len() - 1)?], vectors.clone());
    let (before, after) = (sizes(&*set.packed()?)?, sizes(&program)?);
    let widths = slack.widths().enumerate();
    let extent = |i: usize| vectors.iter().skip(1).map(|vector| 2.0 * vector[i].abs()).sum::<f64>();
    if !widths.into_iter().any(|(i, width)| extent(i) < WORTHWHILE * width) {
        return Ok(None);
    }
    // The centre and the old generators count as far as the points that are left use them.
    let record = (0..set.dim()).map(|i| {
        let used = after[i] + f64::from(is_at_side) * own.center[i].abs();
        let share = if used < before[i] { used / before[i] } else { 1.0 };
        renewed(after[i], used, share * slack.rounding[i] / ROUNDING).max(rounding[i] / ROUNDING)
    });
    frame.set(&bounds, program, &record.collect::<Vec<_>>()).map(Some)
}

impl Frame {
    fn upright(rows: &Rows) -> Result<Self> {
        let (dim, (bounds, others)) = (rows.dim(), rows.split_off_box()?);
        let axis = |j: usize| (0..dim).map(|i| f64::from(i == j)).collect::<Vec<_>>().into();
        Ok(Self {
            origin: vec![0.0; dim],
            axes: (0..dim).map(axis).collect(),
            bounds,
            rows: others.iter().map(|(normal, limits)| (normal.to_vec(), limits)).collect(),
            is_upright: true,
        })
    }

    /// Gram–Schmidt from the longest generator on, so that no multiple is above 1.
    fn orthogonal(set: &RowSet, slack: &Slack, watch: &Watch) -> Result<Self> {
        let count = set.generators.len();
        let units: Vec<f64> = slack.widths().zip(&slack.units).map(|(a, b)| a + b).collect();
        let scaled = |axis: &Wide| divided(axis.high.iter().copied(), &units).collect::<Vec<_>>();
        // Each generator is followed by its entries in the sides and in the rows.
        let column = |j: usize| {
            let sides = (0..count).map(|i| f64::from(i == j));
            let rows = set.rows.normals.iter().map(|normal| normal[j]);
            Wide::from(
                set.generators[j].iter().copied().chain(sides).chain(rows).collect::<Vec<_>>(),
            )
        };
        let (mut open, mut done): (Vec<Wide>, Vec<Wide>) =
            ((0..count).map(column).collect(), Vec::new());
        let mut radii = Vec::new();
        while !open.is_empty() {
            watch.tick()?;
            let squares = open.iter().map(scaled).map(|axis| dot(&axis, &axis));
            let (index, square) = arg_max(squares);
            let longest = open.remove(index);
            let (direction, mut radius) = (scaled(&longest), 1.0);
            for other in open.iter_mut().filter(|_| square.is_normal()) {
                let multiple = dot(&scaled(other), &direction) / square;
                other.add_scaled(-multiple, &longest);
                radius += multiple.abs();
            }
            done.push(longest);
            radii.push(radius * (1.0 + ROUNDING));
        }
        let (dim, sides) = (units.len(), std::iter::repeat_n([-1.0, 1.0], count));
        let limits = sides.chain(set.rows.limits.iter().copied()).enumerate();
        let row = |i: usize| done.iter().map(|column| column.high[dim + i]).collect();
        let rows = limits.map(|(i, limits)| (row(i), limits)).collect();
        for column in &mut done {
            column.high.truncate(dim);
            column.low.truncate(dim);
        }
        let bounds = radii.into_iter().map(|radius| [-radius, radius]).collect();
        Ok(Self { origin: set.center.clone(), axes: done, bounds, rows, is_upright: false })
    }

    /// Bounds on the z that meet some rows on x too, which have this rounding, or `None` if no z does.
    ///
    /// Each row is widened by its rounding, as one that touches a face would otherwise cut it anywhere.
    fn enclosure(
        &self,
        given: &Rows,
        rounding: &[f64],
        watch: &Watch,
    ) -> Result<Option<Vec<[f64; 2]>>> {
        let reaches: Vec<f64> = self.bounds.iter().map(|ends| max_abs(ends)).collect();
        let old = self.rows.iter().map(|(row, limits)| {
            (row.clone(), widened(*limits, ROUNDING * weighted_size(row, &reaches)))
        });
        let new = given.iter().map(|(normal, limits)| {
            self.pulled(normal, widened(limits, weighted_size(normal, rounding)))
        });
        let rows: Vec<_> = old.chain(new).collect();
        let within = |widening: &dyn Fn(&[f64]) -> f64| {
            let rows = rows.iter().map(|(row, limits)| (&row[..], widened(*limits, widening(row))));
            self.bounds_of(rows, watch)
        };
        let Some(found) = within(&|_| 0.0)? else { return Ok(None) };
        let shares: Vec<f64> =
            found.iter().zip(&reaches).map(|([a, b], reach)| (b - a) / reach).collect();
        if !shares.iter().any(|&share| share <= RESOLVED * ROUNDING) {
            return Ok(Some(found));
        }
        // A new row is rounded beside the piece that it leaves, as if that had the shape of the box.
        within(&|row| {
            let used = row.iter().zip(&shares).filter(|(a, _)| **a != 0.0);
            ROUNDING
                * weighted_size(row, &reaches)
                * used.fold(0.0, |most, (_, share)| share.max(most))
        })
    }

    /// For each z, whether most of the width that was `found` for it comes from widening the rows.
    fn touched(&self, given: &Rows, found: &[[f64; 2]], watch: &Watch) -> Result<Vec<bool>> {
        let new = given.iter().map(|(normal, limits)| self.pulled(normal, limits));
        let rows: Vec<_> = self.rows.iter().cloned().chain(new).collect();
        let reaches: Vec<f64> = found.iter().map(|ends| max_abs(ends)).collect();
        let widths: Vec<f64> = found.iter().map(|[lower, upper]| upper - lower).collect();
        let mut is_touched = vec![false; found.len()];
        for (row, _) in &rows {
            let least = CLEAR * ROUNDING * weighted_size(row, &reaches);
            for ((own, a), width) in is_touched.iter_mut().zip(row).zip(&widths) {
                *own |= *a != 0.0 && a.abs() * width <= least;
            }
        }
        // A coordinate in small units is as narrow beside a row, but is so without the widening too.
        if is_touched.contains(&true)
            && let Some(exact) =
                self.bounds_of(rows.iter().map(|(row, limits)| (&row[..], *limits)), watch)?
        {
            for ((own, [lower, upper]), width) in is_touched.iter_mut().zip(exact).zip(widths) {
                *own &= 2.0 * (upper - lower) < width;
            }
        }
        Ok(is_touched)
    }

    /// A row on x as one on z.
    fn pulled(&self, normal: &[f64], limits: [f64; 2]) -> (Vec<f64>, [f64; 2]) {
        let value = |axis: &Wide| precise_dot(normal, &axis.high).0 + dot(normal, &axis.low);
        let row = match self.is_upright {
            true => normal.to_vec(),
            false => self.axes.iter().map(value).collect(),
        };
        let (middle, left) = precise_dot(normal, &self.origin);
        (row, limits.map(|limit| (limit - middle) - left))
    }

    /// Bounds on the z that meet some rows, or `None` if none does or doubles prove nothing.
    fn bounds_of<'a>(
        &self,
        rows: impl Iterator<Item = (&'a [f64], [f64; 2])>,
        watch: &Watch,
    ) -> Result<Option<Vec<[f64; 2]>>> {
        let mut all = Builder::new(self.axes.len())?;
        for (row, limits) in rows.filter(|(row, _)| max_abs(row).is_normal()) {
            all.push(row, limits)?;
        }
        match BoundingBox::within(&all.finish(), &self.bounds, watch) {
            Err(Error::Empty(_) | Error::Numerical(_) | Error::Value(_) | Error::Unbounded(_)) => {
                Ok(None)
            }
            // The rows have been widened by their rounding where it counts.
            found => Ok(Some(found?.ends)),
        }
    }

    /// The centre and the generators of a box of z.
    fn vectors(&self, bounds: &[[f64; 2]]) -> Result<Columns> {
        let mut center = Wide::from(self.origin.clone());
        let mut vectors = Columns::zeros(self.origin.len(), 1, "the box")?;
        for (axis, [lower, upper]) in self.axes.iter().zip(bounds) {
            center.add_scaled(lower.midpoint(*upper), axis);
            if lower < upper {
                vectors.push_entries(axis.high.iter().map(|x| x * upper.midpoint(-lower)))?;
            }
        }
        vectors[0].copy_from_slice(&center.high);
        Ok(vectors)
    }

    /// That box, with the rows that cut it.
    fn set(&self, bounds: &[[f64; 2]], program: Packed, magnitudes: &[f64]) -> Result<Polytope> {
        let middles: Vec<f64> = bounds.iter().map(|[a, b]| a.midpoint(*b)).collect();
        let radii: Vec<f64> = bounds.iter().map(|[a, b]| b.midpoint(-a)).collect();
        let (mut rows, mut limits, mut noises) =
            (Columns::new(program.vector_count()), vec![], vec![]);
        for (normal, given) in &self.rows {
            let ((middle, left), reach) =
                (precise_dot(normal, &middles), weighted_size(normal, &radii));
            let [lower, upper] = given.map(|limit| (limit - middle) - left);
            let noise = NOISE * ROUNDING * reach;
            if (lower + reach).max(reach - upper) > 2.0 * noise && reach > 0.0 {
                let wide = normal.iter().zip(&radii).filter(|(_, radius)| **radius > 0.0);
                rows.push_entries([0.0].into_iter().chain(wide.map(|(a, radius)| a * radius)))?;
                limits.push([lower, upper]);
                noises.push(noise);
            }
        }
        if limits.is_empty() {
            return Polytope::from_packed(program.with_magnitudes(magnitudes.into()));
        }
        let mut table = Table::new(program.shared_steps());
        table.push_dense(&rows, &limits, &noises)?;
        Polytope::of_cut(&program, Cut::new(table, 0.0), magnitudes)
    }
}

/// Limits moved outward by an amount, and by their own rounding.
fn widened([lower, upper]: [f64; 2], amount: f64) -> [f64; 2] {
    [lower - amount - ROUNDING * lower.abs(), upper + amount + ROUNDING * upper.abs()]
}
