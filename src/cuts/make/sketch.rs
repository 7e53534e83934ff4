//! A cheap guess of how much some equalities leave of a set.

use super::draft::Draft;
use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::random::Random;
use crate::kernel::vector::{add_scaled, norm, normalize};
use crate::options::Watch;
use crate::polytope::packed::indexed::Indexed;
use crate::route::Route;

/// A sketch has this many more entries than there are equalities, so that it sees what they leave.
const SPARE: usize = 16;

/// About the least share of a coordinate that is left once a cut's equalities are projected out.
///
/// It works on random sums of the set's vectors without its position. Those can only make the share
/// seem smaller.
pub(super) fn left_by_equalities(draft: &Draft, watch: &Watch) -> Result<f64> {
    let (dim, table) = (draft.program.dim(), &draft.cut.table);
    let equalities: Vec<_> = table.rows.iter().filter(|row| row.is_equality()).collect();
    if equalities.is_empty() {
        return Ok(1.0);
    }
    Route::Sketch.take();
    let extents = Indexed::new(&draft.program)?.anchored(|| 0..dim)?;
    let (size, mut random) = (equalities.len() + SPARE, Random::new(0));
    let signs: Vec<f64> =
        (0..table.vector_count).map(|_| (random.uniform() - 0.5).signum()).collect();
    let mut sums = Columns::zeros(dim, size, "the work space")?;
    for (j, vector) in extents.iter().enumerate() {
        add_scaled(&mut sums[j % size], signs[j], vector);
    }
    let (mut lines, mut span) = (sums.transposed()?, Qr::new(size));
    for row in equalities {
        watch.tick()?;
        let (mut line, mut at) = (vec![0.0; size], row.range().start % size);
        for (x, sign) in row.values().iter().zip(&signs[row.range()]) {
            line[at] += sign * x;
            at = if at + 1 == size { 0 } else { at + 1 };
        }
        normalize(&mut line);
        span.push(&line, f64::EPSILON)?;
    }
    let left = |line: &mut [f64]| {
        let is_flat = normalize(line) == 0.0;
        span.reject(line);
        if is_flat { 1.0 } else { norm(line) }
    };
    lines.iter_mut().try_fold(1.0, |least, line| watch.tick().map(|()| left(line).min(least)))
}
