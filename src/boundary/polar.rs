//! The vertices of a cut set, as the facets of its polar body where its own facets come cheaper.

use super::Search;
use super::cut_sets::{Listed, regular};
use super::facets::normals::{self, Boundary, Pieces};
use super::parts::Part;
use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{add_scaled, direction_in, dot, minus};
use crate::{Error, Polytope, Result};

/// The polar body gets this share of the tolerance, as its slack along a normal adds up over the
/// coordinates. The rounding of its points must stay below that.
const FINER: f64 = 1.0 / 256.0;
/// The hull of the corners is within this share of the slack of the set.
const ALLOWANCE: f64 = 0.5;

pub(crate) fn corners(part: &Part, search: &Search) -> Result<Listed> {
    if regular(&part.set, search)?.is_some() {
        return Listed::of(part, search);
    }
    match normals::corners_or_normals(part, Pieces::All, search)? {
        Boundary::Corners(listed) => Ok(listed),
        Boundary::Normals(normals) => match of_normals(&normals, part, search) {
            Ok(Some(corners)) if are_apart(&corners, search)? => Ok(Listed::Extreme(corners)),
            Ok(Some(corners)) => Ok(Listed::Corners(corners)),
            Ok(None) | Err(Error::Numerical(_)) => Listed::of(part, search),
            Err(error) => Err(error),
        },
    }
}

/// A row is the point of its products with the frame's edges, over its height above the frame's centre.
/// A facet n·y ≤ b of their hull is then the vertex centre + edges·n / b.
fn of_normals(normals: &Columns, part: &Part, search: &Search) -> Result<Option<Columns>> {
    let (center, edges, watch) = (part.frame.center(), part.frame.corners.edges()?, search.watch);
    let (touching, mut points) =
        (oracle::points(&part.packed, normals, watch)?, Columns::new(edges.len()));
    for (normal, point) in normals.iter().zip(touching.iter()) {
        let height = dot(normal, &minus(point, &center).collect::<Vec<_>>());
        points.push_entries(edges.iter().map(|edge| dot(normal, edge) / height))?;
    }
    if !points.data().iter().all(|x| x.is_finite()) {
        return Ok(None);
    }
    let body = Polytope::of_points(points)?;
    let finer = Search {
        limit: search.limit,
        ..Search::new(&body, FINER * search.slack.tolerance, watch)?
    };
    let polar = Part::new(body, &finer)?;
    if polar.rank() < part.rank() {
        return Ok(None);
    }
    let facets = normals::list(&polar, None, Pieces::Merged, &finer)?;
    let (mut corners, span) = (Columns::new(center.len()), search.slack.span());
    for (facet, offset) in facets.iter().zip(oracle::values(&polar.packed, facets.data(), watch)?) {
        // The facets hold the polar body, and lie in it once it is scaled by this share more than 1.
        if finer.slack.along(facet) * span >= ALLOWANCE * offset {
            return Ok(None);
        }
        let mut corner = vec![0.0; center.len()];
        edges.iter().zip(facet).for_each(|(edge, n)| add_scaled(&mut corner, n / offset, edge));
        add_scaled(&mut corner, 1.0, &center);
        corners.push(&corner)?;
    }
    Ok(Some(corners))
}

/// Whether no two points are within the slack of each other, as those of a facet that rounding has
/// split would be. Two that are have nearly the same product with any direction.
fn are_apart(points: &Columns, search: &Search) -> Result<bool> {
    let slack = &search.slack;
    let direction = direction_in(&slack.units, Random::new(0).gaussian(points.dim()));
    let mut order: Vec<(f64, &[f64])> = points.iter().map(|x| (dot(&direction, x), x)).collect();
    search.watch.sort(&mut order, |a, b| a.0.total_cmp(&b.0))?;
    Ok(order.iter().enumerate().all(|(i, (value, point))| {
        let near = order[i + 1..].iter().take_while(|it| it.0 - value <= slack.along(&direction));
        near.into_iter().all(|(_, other)| slack.offset(point, other).any(|x| x.abs() > 1.0))
    }))
}
