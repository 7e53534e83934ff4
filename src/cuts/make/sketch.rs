//! A cheap guess of how much some equalities leave of a set.

use super::draft::Draft;
use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::random::Random;
use crate::kernel::vector::{add_scaled, norm, normalize};
use crate::options::Watch;
use crate::polytope::packed::form::Cut;
use crate::polytope::packed::indexed::Indexed;

/// A sketch has this many more entries than there are equalities, so that it sees what they leave.
const SPARE: usize = 16;

/// About the least share of a coordinate that is left once a cut's equalities are projected out.
///
/// It works on random sums of the set's vectors without its position. Those can only make the share
/// seem smaller.
pub(super) fn left_by_equalities(draft: &Draft, watch: &Watch) -> Result<f64> {
    let (dim, Cut { rows, limits, .. }) = (draft.vectors.dim(), &draft.cut);
    let equalities: Vec<usize> =
        (0..limits.len()).filter(|&i| limits[i][0] == limits[i][1]).collect();
    if equalities.is_empty() {
        return Ok(1.0);
    }
    let program = rows.with_vectors(Columns::copied(dim, draft.vectors.data())?);
    let extents = program.with_vectors(Indexed::new(&program)?.anchored(|| 0..dim)?);
    let (size, mut random) = (equalities.len() + SPARE, Random::new(0));
    let mut sums = Columns::zeros(dim + limits.len(), size, "the work space")?;
    let extents = extents.blocks().flat_map(|block| block.chunks_exact(dim));
    let values = rows.blocks().flat_map(|block| block.chunks_exact(limits.len()));
    for (j, (vector, values)) in extents.zip(values).enumerate() {
        let (sum, sign) = (&mut sums[j % size], (random.uniform() - 0.5).signum());
        add_scaled(&mut sum[..dim], sign, vector);
        add_scaled(&mut sum[dim..], sign, values);
    }
    let (mut lines, mut span) = (sums.transposed()?, Qr::new(size));
    for i in equalities {
        watch.tick()?;
        normalize(&mut lines[dim + i]);
        span.push(&lines[dim + i], f64::EPSILON)?;
    }
    let left = |line: &mut [f64]| {
        let is_flat = normalize(line) == 0.0;
        span.reject(line);
        if is_flat { 1.0 } else { norm(line) }
    };
    lines
        .iter_mut()
        .take(dim)
        .try_fold(1.0, |least, line| watch.tick().map(|()| left(line).min(least)))
}
