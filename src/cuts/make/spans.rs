//! How far rows vary on a set, by its support.

use super::draft::Draft;
use super::interval::Span;
use crate::cuts::oracle::{self, Oracle};
use crate::kernel::columns::Columns;
use crate::kernel::vector::{dot, negated, weighted_size};
use crate::options::Watch;
use crate::rows::bounding_box::BoundingBox;
use crate::solve::corners::Corners;
use crate::solve::rows::Rows;
use crate::solve::tolerance::Slack;
use crate::{Error, Polytope, Result};

/// Up to this many rows, and this many more for each dimension, each takes linear programs of its own.
const MOST_TESTED: [usize; 2] = [16, 2];

pub(super) fn are_few(rows: usize, dim: usize) -> bool {
    rows <= MOST_TESTED[0] + MOST_TESTED[1] * dim
}

/// The spans on a cut set, unless the rows are many. Those of a plain set take no linear program.
pub(super) fn on_operand(set: &Polytope, rows: &Rows, watch: &Watch) -> Result<Vec<Span>> {
    let is_asked = set.is_cut() && rows.len() > 0 && are_few(rows.len(), rows.dim());
    match is_asked.then(|| measured(set, rows, watch)) {
        None | Some(Err(Error::Numerical(_))) => Ok(vec![Span::UNKNOWN; rows.len()]),
        Some(spans) => spans,
    }
}

fn measured(set: &Polytope, rows: &Rows, watch: &Watch) -> Result<Vec<Span>> {
    let packed = set.packed()?;
    packed.check_products(&[set], rows.normals.data(), "the rows")?;
    let (mut oracle, mut point) = (Oracle::new(&packed, watch)?, vec![0.0; set.dim()]);
    let mut spans = vec![Span::UNKNOWN; rows.len()];
    for (normal, span) in rows.normals.iter().zip(&mut spans) {
        for (end, (sign, direction)) in
            [(-1.0, &negated(normal)[..]), (1.0, normal)].into_iter().enumerate()
        {
            let duality_gap = oracle.point(direction, &mut point)?;
            span.inner[end] = dot(normal, &point);
            span.outer[end] = span.inner[end] + sign * duality_gap;
        }
    }
    Ok(spans)
}

/// Limits that no point of a draft is beyond, for some rows. Many rows get those of its box.
pub(super) fn on_result(draft: &Draft, rows: &Rows, watch: &Watch) -> Result<Vec<[f64; 2]>> {
    let set = draft.to_set()?;
    if are_few(rows.len(), rows.dim()) {
        return Ok(measured(&set, rows, watch)?.iter().map(|span| span.outer).collect());
    }
    let (lower, upper) = oracle::bounds(&*set.packed()?, watch)?;
    let bounds: Vec<[f64; 2]> = lower.into_iter().zip(upper).map(<[f64; 2]>::from).collect();
    Ok(on_box(&rows.normals, &bounds))
}

/// The same for the rows alone, within a box around a set. That resolves a piece of any size, but
/// doesn't see the set's boundary.
pub(super) fn on_rows_alone(rows: &Rows, around: &Slack, watch: &Watch) -> Result<Vec<[f64; 2]>> {
    let ends = around.lower.iter().zip(&around.upper).zip(&around.units);
    let wider = ends.map(|((a, b), unit)| [a - (b - a) - unit, b + (b - a) + unit]);
    let wider: Vec<[f64; 2]> = wider.collect();
    match BoundingBox::within(rows, &wider, watch) {
        Ok(found) => Ok(on_box(&rows.normals, &found.outer(&wider))),
        Err(Error::Empty(_) | Error::Numerical(_) | Error::Value(_) | Error::Unbounded(_)) => {
            Ok(vec![Span::UNKNOWN.outer; rows.len()])
        }
        Err(error) => Err(error),
    }
}

fn on_box(normals: &Columns, bounds: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let middle: Vec<f64> = bounds.iter().map(|[a, b]| a.midpoint(*b)).collect();
    let radius = |[a, b]: &[f64; 2]| {
        b.midpoint(-a) + bounds.len() as f64 * f64::EPSILON * a.abs().max(b.abs())
    };
    let radii: Vec<f64> = bounds.iter().map(radius).collect();
    let span =
        |a: &[f64]| [-1.0, 1.0].map(|sign| dot(a, &middle) + sign * weighted_size(a, &radii));
    normals.iter().map(span).collect()
}
