//! Listing the corners of a graph from the leaves up, with a choice of what to drop on the way.

use super::Search;
use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{Total, divided, minus, negated};
use crate::polytope::outline::Outline;
use crate::polytope::packed::Packed;
use crate::polytope::regions::{Region, fold};

/// Point lists with the factors that scale them.
pub(super) type Terms<'a> = [(&'a Columns, f64)];

/// Folds the graph over point lists. `hull` thins one list out, and `sum` adds several.
pub(super) fn fold_points(
    packed: &Packed,
    search: &Search,
    mut hull: impl FnMut(Columns) -> Result<Columns>,
    mut sum: impl FnMut(&Terms) -> Result<Columns>,
) -> Result<Columns> {
    let dim = packed.dim();
    fold(
        &Outline::new(packed)?,
        search.limit,
        Columns::bytes,
        || search.watch.tick(),
        |region| match region {
            Region::Points(points) => hull(points),
            Region::Zonotope(vectors) => {
                let mut lists = vec![vectors.select([0])?];
                for generator in vectors.iter().skip(1) {
                    let ends = [&negated(generator)[..], generator].concat();
                    lists.push(hull(Columns::from_data(dim, ends))?);
                }
                sum(&lists.iter().map(|list| (list, 1.0)).collect::<Vec<_>>())
            }
            Region::Sum(terms) => sum(&terms),
            Region::Hull(lists) => {
                let mut points = Columns::new(dim);
                lists.iter().try_for_each(|list| points.push(list.data()))?;
                hull(points)
            }
        },
    )
}

/// Adds the lists one at a time, and lets `thin` drop points after each.
pub(super) fn pairwise_sums(
    terms: &Terms,
    search: &Search,
    mut thin: impl FnMut(Columns) -> Result<Columns>,
) -> Result<Columns> {
    let dim = terms[0].0.dim();
    let mut points = Columns::zeros(dim, 1, "the corners")?;
    // The position is added last, so that the sums in between are not rounded at its magnitude.
    let mut position = Total::new(dim);
    for &(list, weight) in terms {
        position.add(weight, &list[0]);
        if list.len() == 1 {
            continue;
        }
        search.check(points.bytes() * list.len() as f64, "the corners")?;
        let mut sums = Columns::with_capacity(dim, points.len() * list.len(), "the corners")?;
        for point in points.iter() {
            search.watch.tick()?;
            for corner in list.iter() {
                sums.push_entries(minus(corner, &list[0]).zip(point).map(|(x, p)| p + weight * x))?;
            }
        }
        points = thin(sums)?;
    }
    let position: Vec<f64> = position.entries().collect();
    points.iter_mut().for_each(|point| crate::kernel::vector::add_scaled(point, 1.0, &position));
    Ok(points)
}

/// Every corner, extreme or not.
pub(super) fn all(packed: &Packed, search: &Search) -> Result<Columns> {
    fold_points(packed, search, Ok, |terms| pairwise_sums(terms, search, Ok))
}

/// Fails at once if some sum in the graph plainly has too many vertices to hold.
///
/// Summands with k independent edges, one from each, have at least 2ᵏ vertices together.
pub(super) fn check_count(packed: &Packed, search: &Search) -> Result<()> {
    let dim = packed.dim();
    let bytes = |rank: usize| 8.0 * dim as f64 * (rank as f64).exp2();
    if bytes(dim) <= search.limit as f64 {
        return Ok(());
    }
    // Each list is cut down to two points, which stand for an edge.
    let ends = |points: Columns| points.select([0, points.len() - 1]);
    let sum = |terms: &Terms| {
        let (mut span, mut total) = (Qr::new(dim), Columns::zeros(dim, 2, "the work space")?);
        for &(list, weight) in terms {
            search.watch.tick()?;
            let edge: Vec<f64> =
                minus(&list[list.len() - 1], &list[0]).map(|x| weight * x).collect();
            crate::kernel::vector::add_scaled(&mut total[1], 1.0, &edge);
            let edge: Vec<f64> = divided(edge, &search.slack.units).collect();
            span.push(&edge, 2.0 * (dim as f64).sqrt())?;
            search.check(bytes(span.rank()), "the vertices, at the very least,")?;
        }
        Ok(total)
    };
    fold_points(packed, search, ends, sum).map(drop)
}
