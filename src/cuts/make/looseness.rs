//! Whether new rows leave a set far smaller than the one that it is a section of.

use super::draft::Draft;
use crate::cuts::program::solver::SectionSolver;
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::random::Random;
use crate::kernel::vector::{add_scaled, dot, norm, normalize, sum_abs};
use crate::options::Watch;
use crate::polytope::indexed::Indexed;
use crate::polytope::section::Cut;
use crate::solve::rows::Rows;
use crate::solve::simplex::{Limits, Outcome, Program, Simplex};
use crate::solve::tolerance::Slack;
use crate::{Error, Result};
use std::borrow::Cow;

/// A sketch has this many more entries than there are equalities, so that it sees what they leave.
const SPARE: usize = 16;

/// Whether some point is inside each added inequality by its margin, and meets all other rows.
///
/// The cut set then holds a copy of its operand, scaled by the least of margin over width.
pub(super) fn has_room(draft: &Draft, margins: &[f64], watch: &Watch) -> Result<bool> {
    let Cut { rows, limits, noise, blur, .. } = &draft.cut;
    let mut limits = limits.clone();
    for (limits, margin) in limits[draft.first_added()..].iter_mut().zip(margins) {
        if limits[0] < limits[1] {
            *limits = [limits[0] + margin, limits[1] - margin];
            if limits[0] > limits[1] {
                return Ok(false);
            }
        }
    }
    let inner = Cut::new(rows.clone(), limits, noise.clone(), *blur);
    let mut solver = SectionSolver::new(&inner)?;
    match solver.has_point(&[], watch) {
        Err(Error::Numerical(_)) => Ok(false),
        found => Ok(found? && !solver.is_widened()),
    }
}

/// Whether no point of a box is inside each inequality by a share of what that spans on the box.
pub(super) fn is_thin(rows: &Rows, around: &Slack, share: f64, watch: &Watch) -> Result<bool> {
    let ends = || around.lower.iter().zip(&around.upper);
    let middle: Vec<f64> = ends().map(|(a, b)| a.midpoint(*b)).collect();
    let radii: Vec<f64> = ends().map(|(a, b)| b.midpoint(-a)).collect();
    let mut is_crossed = false;
    let program = Program::new(&vec![[-1.0, 1.0]; rows.dim()], rows.len(), |i, row| {
        let (normal, [lower, upper]) = (&rows.normals[i], rows.limits[i]);
        row.iter_mut().zip(normal).zip(&radii).for_each(|((x, a), radius)| *x = a * radius);
        let margin = if lower < upper { share * sum_abs(row) } else { 0.0 };
        let (value, noise) = (dot(normal, &middle), around.rounding_along(normal));
        is_crossed |= upper - lower < 2.0 * margin;
        Ok((Limits { lower: lower - value + margin, upper: upper - value - margin, noise }, 0.0))
    })?;
    if is_crossed || program.holds_middle() {
        return Ok(is_crossed);
    }
    match Simplex::new(Cow::Owned(program))?.maximize(&vec![0.0; rows.dim()], watch) {
        Err(Error::Numerical(_)) => Ok(true),
        outcome => Ok(matches!(outcome?, Outcome::Conflict)),
    }
}

/// About the least share of a coordinate that is left once the added equalities are projected out.
///
/// It works on random sums of the vectors. Those can only make the share seem smaller.
pub(super) fn left_by_equalities(draft: &Draft) -> Result<f64> {
    let (dim, Cut { rows, limits, .. }) = (draft.vectors.dim(), &draft.cut);
    let added = (draft.first_added()..limits.len()).filter(|&i| limits[i][0] == limits[i][1]);
    let equalities: Vec<usize> = added.collect();
    if equalities.is_empty() {
        return Ok(1.0);
    }
    let (size, mut random) = (equalities.len() + SPARE, Random::new(0));
    let mut sums = Columns::zeros(dim + limits.len(), size, "the work space")?;
    let program = rows.with_vectors(draft.vectors.clone());
    let extents = Indexed::new(&program)?.anchored(|| 0..dim)?;
    let values = rows.blocks().flat_map(|block| block.chunks_exact(limits.len()));
    for (j, (vector, values)) in extents.iter().zip(values).enumerate() {
        let (sum, sign) = (&mut sums[j % size], (random.uniform() - 0.5).signum());
        add_scaled(&mut sum[..dim], sign, vector);
        add_scaled(&mut sum[dim..], sign, values);
    }
    let (mut lines, mut span) = (sums.transposed()?, Qr::new(size));
    for i in equalities {
        normalize(&mut lines[dim + i]);
        span.push(&lines[dim + i], f64::EPSILON)?;
    }
    let left = |line: &mut [f64]| {
        let is_flat = normalize(line) == 0.0;
        span.reject(line);
        if is_flat { 1.0 } else { norm(line) }
    };
    Ok(lines.iter_mut().take(dim).map(left).fold(1.0, f64::min))
}
