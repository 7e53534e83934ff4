//! What the rows of an outer set prove about an inner one.
//!
//! In a loop that seeks an invariant set, the two have most rows in common, and those take no linear
//! program. As with [facets](crate::subset::by_facets), an excess is judged beside its row's height over a point.

use crate::cuts::oracle::{self, Oracle};
use crate::cuts::row_set::given_rows;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{dot, precise_dot, weighted_size};
use crate::options::Watch;
use crate::solve::corners::Corners;
use crate::solve::rows::Rows;
use crate::solve::tolerance::{COARSE, Slack};
use crate::{Polytope, Result};

/// The slack of a cut set is below this many times that of the set before its cuts.
const MOST_SLACK: f64 = 512.0;

/// The halfspace direction·x ≤ limit, and how far the inner set may be beyond it.
struct Side {
    direction: Vec<f64>,
    limit: f64,
    excess: f64,
}

/// The answer, unless the inner set is too near to a row for one.
pub(super) fn compare(
    inner: &Polytope,
    (outer, rows): (&Polytope, &Rows),
    tolerance: f64,
    watch: &Watch,
) -> Result<Option<bool>> {
    let wide = COARSE + MOST_SLACK * tolerance;
    let (own, slack) = (Slack::before_cuts(inner, wide)?, Slack::before_cuts(outer, wide)?);
    let (reaches, packed) = (own.reaches(), inner.packed()?);
    let implied = match given_rows(inner)?.filter(|_| inner.is_cut()) {
        Some(own) => own.limits_on(rows, &reaches)?,
        None => vec![[f64::NEG_INFINITY, f64::INFINITY]; rows.len()],
    };
    let mut sides = Vec::new();
    for ((normal, limits), implied) in rows.iter().zip(implied) {
        for (end, sign) in [(0, -1.0), (1, 1.0)].into_iter().filter(|end| limits[end.0].is_finite())
        {
            let (direction, limit) =
                (normal.iter().map(|x| sign * x).collect(), sign * limits[end]);
            sides.push(Side { direction, limit, excess: sign * implied[end] - limit });
        }
    }
    let is_open = |side: &&mut Side| side.excess > own.rounding_along(&side.direction);
    let open: Vec<&mut Side> = sides.iter_mut().filter(is_open).collect();
    if inner.is_cut() {
        let (mut oracle, mut point) = (Oracle::new(&packed, watch)?, vec![0.0; inner.dim()]);
        // Those that the inner set's box is farthest beyond are the likeliest to settle it.
        let mut open: Vec<_> =
            open.into_iter().map(|side| (side.share_beyond(&own), side)).collect();
        open.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, side) in open {
            let duality_gap = oracle.point(&side.direction, &mut point)?;
            let miss = precise_dot(&side.direction, &point).0 - side.limit;
            if miss > own.along(&side.direction) + slack.along(&side.direction) {
                return Ok(Some(false));
            }
            side.excess =
                miss + duality_gap + f64::EPSILON * weighted_size(&side.direction, &reaches);
        }
    } else {
        let mut directions = Columns::new(inner.dim());
        open.iter().try_for_each(|side| directions.push(&side.direction))?;
        for (side, support) in open.into_iter().zip(oracle::ceilings(&packed, &directions, watch)?)
        {
            side.excess = support.value() - side.limit;
        }
    }
    let widths: Vec<f64> = slack.widths().collect();
    if sides.iter().any(|side| side.excess > tolerance * weighted_size(&side.direction, &widths)) {
        return Ok(None);
    }
    let is_proof = |point: &[f64]| {
        sides.iter().all(|side| {
            let height = side.limit - dot(&side.direction, point);
            height >= 0.0 && side.excess <= tolerance * height
        })
    };
    let middle: Vec<f64> =
        slack.lower.iter().zip(&slack.upper).map(|(a, b)| a.midpoint(*b)).collect();
    let is_inside = sides.iter().all(|side| side.excess <= 0.0)
        || is_proof(&middle)
        || is_proof(
            &oracle::frame(&*outer.packed()?, &Slack::of(outer, tolerance, watch)?, watch)?
                .center(),
        );
    Ok(is_inside.then_some(true))
}

impl Side {
    /// The share of a box that is beyond it, measured across it.
    fn share_beyond(&self, around: &Slack) -> f64 {
        let ends = self.direction.iter().zip(around.lower.iter().zip(&around.upper));
        let (most, width) = ends.fold((0.0, 0.0), |(most, width), (a, (lower, upper))| {
            (most + f64::max(a * lower, a * upper), width + a.abs() * (upper - lower))
        });
        (most - self.limit) / width
    }
}
