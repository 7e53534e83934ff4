//! A yes about a set that is known too coarsely to give it.
//!
//! A sliver at the edge of a far larger set keeps the rounding of that set, which may be much of its
//! own width. A no has evidence beyond the slack. A yes stands only if it holds with that to spare.

use crate::kernel::columns::Columns;
use crate::options::Watch;
use crate::solve::tolerance::{COARSE, ROUNDING, Slack};
use crate::{Error, Polytope, Result};

/// Up to this many times the rounding of its position, a set is known as well as any there.
const AT_POSITION: f64 = 16.0;

/// For each coordinate, the margin that a yes about some sets needs, unless none needs any.
pub(crate) fn margins(
    sets: &[&Polytope],
    tolerance: f64,
    watch: &Watch,
) -> Result<Option<Vec<f64>>> {
    let mut margins = vec![0.0; sets[0].dim()];
    for set in sets.iter().filter(|set| set.is_cut()) {
        if set.packed()?.blur() > 0.0 && Slack::is_plainly_finer(set, COARSE, watch)? {
            continue;
        }
        let Slack { lower, upper, rounding, .. } = Slack::of(set, tolerance, watch)?;
        for (i, margin) in margins.iter_mut().enumerate() {
            let (width, position) = (upper[i] - lower[i], lower[i].abs().max(upper[i].abs()));
            let harmless = (tolerance.max(COARSE) * width).max(AT_POSITION * ROUNDING * position);
            // With more rounding than width, a coordinate is flat.
            if (harmless..width).contains(&rounding[i]) {
                *margin = f64::max(*margin, 2.0 * rounding[i]);
            }
        }
    }
    Ok(margins.iter().any(|&margin| margin > 0.0).then_some(margins))
}

/// The [`margins`] of those sets that a cut has marked as slivers.
pub(crate) fn of_slivers(
    sets: &[&Polytope],
    tolerance: f64,
    watch: &Watch,
) -> Result<Option<Vec<f64>>> {
    let mut slivers = Vec::new();
    for &set in sets {
        slivers.extend((set.is_cut() && set.packed()?.blur() > 0.0).then_some(set));
    }
    if slivers.is_empty() { Ok(None) } else { margins(&slivers, tolerance, watch) }
}

/// Points whose hull holds the box of these margins around a point.
pub(crate) fn around(point: &[f64], margins: &[f64]) -> Result<Columns> {
    let (mut points, axes) =
        (Columns::new(point.len()), (0..point.len()).filter(|&i| margins[i] > 0.0));
    let count = axes.clone().count() as f64;
    for (i, sign) in axes.flat_map(|i| [(i, -1.0), (i, 1.0)]) {
        let step = |j: usize| f64::from(j == i) * sign * count * margins[i];
        points.push_entries(point.iter().enumerate().map(|(j, x)| x + step(j)))?;
    }
    Ok(points)
}

pub(crate) fn too_coarse() -> Error {
    Error::Numerical(
        "a cut has left so little of a larger set that rounding decides; try a larger tolerance"
            .into(),
    )
}
