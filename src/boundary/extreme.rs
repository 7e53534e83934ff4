//! Vertices without facets, by testing each corner against the others.

use super::Search;
use super::corners::{fold_points, pairwise_sums};
use super::parts::Part;
use super::prune::Cloud;
use crate::kernel::columns::Columns;
use crate::kernel::dots::dots;
use crate::kernel::vector::{add_scaled, arg_max, dot, minus};
use crate::options::Watch;
use crate::query::tolerance::Slack;
use crate::{Result, memory};

/// The vertices of a part, from the leaves up.
pub(super) fn vertices(part: &Part, search: &Search) -> Result<Columns> {
    let thin = |points: Columns, slack: &Slack| {
        points.select(indices(&points, &part.coordinates, slack, search.watch)?)
    };
    let candidates = if part.set.is_chain() {
        crate::polytope::outline::Outline::new(&part.packed)?.chain_points(part.packed.root())?
    } else {
        let fine = search.slack.shared_by(part.packed.vector_count())?;
        let thin = |points| thin(points, &fine);
        fold_points(&part.packed, search, thin, |terms| pairwise_sums(terms, search, thin))?
    };
    thin(candidates, &search.slack)
}

/// The extreme points among some, in order, as seen in the given coordinates.
///
/// This is Clarkson's method. A point is tested against the extreme points found so far. If it is
/// outside their hull, the separating direction finds a new one. That is O(n·v) and not O(n²).
pub(crate) fn indices(
    points: &Columns,
    coordinates: &[usize],
    slack: &Slack,
    watch: &Watch,
) -> Result<Vec<usize>> {
    const ALLOWANCE: f64 = 0.25;
    let (dim, count) = (coordinates.len(), points.len());
    let scaled = points
        .mapped(dim, |x| coordinates.iter().map(|&i| (x[i] - points[0][i]) / slack.units[i]))?;
    let mut mean = vec![0.0; dim];
    scaled.iter().for_each(|point| add_scaled(&mut mean, 1.0 / count as f64, point));
    let mut products = memory::filled(0.0, count, "the work space")?;
    let mut farthest = |points: &Columns, direction: &[f64], counts: &dyn Fn(usize) -> bool| {
        let products = &mut products[..points.len()];
        dots(direction, std::iter::once(points.data()), products)?;
        loop {
            let (best, value) = arg_max(products.iter().copied());
            if value == f64::NEG_INFINITY || counts(best) {
                return Ok((value > f64::NEG_INFINITY).then_some((best, value)));
            }
            products[best] = f64::NEG_INFINITY;
        }
    };

    let (mut found, mut hull, mut guesses) = (Vec::new(), Columns::new(dim), Columns::new(dim));
    let mut is_found = memory::filled(false, count, "the work space")?;
    let cloud = Cloud::new(&scaled, watch);
    for index in 0..count {
        if is_found[index] {
            continue;
        }
        let guess: Vec<f64> = minus(&scaled[index], &mean).collect();
        let mut add =
            |point: usize, direction: &[f64], found: &mut Vec<usize>, hull: &mut Columns| {
                if !std::mem::replace(&mut is_found[point], true) {
                    found.push(point);
                    hull.push(&scaled[point])?;
                    guesses.push(direction)?;
                }
                Ok(())
            };
        let cover = cloud.cover(index, ALLOWANCE, &guess, |direction| {
            if let Some((best, value)) = farthest(&hull, direction, &|_| true)?
                && dot(direction, &scaled[index]) - value <= ALLOWANCE / 2.0
            {
                return Ok(Some(found[best]));
            }
            let best = farthest(&scaled, direction, &|_| true)?.map_or(index, |(best, _)| best);
            add(best, direction, &mut found, &mut hull)?;
            Ok((best != index).then_some(best))
        })?;
        if cover.is_none() {
            add(index, &guess, &mut found, &mut hull)?;
        }
    }

    // A tie may have brought in a point in the middle of a face.
    let alive = vec![true; found.len()];
    let kept = Cloud::new(&hull, watch).prune(
        &guesses,
        alive,
        |_| ALLOWANCE,
        |alive, index, direction| {
            Ok(farthest(&hull, direction, &|other| alive[other] && other != index)?
                .map(|(best, _)| best))
        },
    )?;
    let mut kept: Vec<usize> = kept.into_iter().map(|j| found[j]).collect();
    kept.sort_unstable();
    Ok(kept)
}
