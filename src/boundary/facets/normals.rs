//! The directions of a set's facets, in the coordinates that describe its affine hull.

use super::crossing::Uncut;
use crate::boundary::Search;
use crate::boundary::cut_sets::Listed;
use crate::boundary::hull::grow::Grown;
use crate::boundary::parts::{Part, independent};
use crate::boundary::polygon::Polygon;
use crate::boundary::zonotope::Zonotope;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{dot, normalize};
use crate::{Error, Result};

/// The growth of the budget from the turn of a cut set's corners to that of the uncut set.
const GROWTH: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pieces {
    /// A facet that the others imply within the tolerance is left out.
    Merged,
    All,
}

/// The unit normals of the facets of a set, which may have been [split](Part::split) into `parts`.
pub(crate) fn list(
    whole: &Part,
    parts: Option<&[Part]>,
    pieces: Pieces,
    search: &Search,
) -> Result<Columns> {
    Ok(with_outer_points(whole, parts, pieces, search)?.0)
}

/// With [`list`], some of a list's points whose hull is exactly the set, if they were found on the way.
pub(super) fn with_outer_points(
    whole: &Part,
    parts: Option<&[Part]>,
    pieces: Pieces,
    search: &Search,
) -> Result<(Columns, Option<Columns>)> {
    match parts {
        _ if whole.set.is_cut() => Ok((of_cut_set(whole, pieces, search)?, None)),
        Some(parts) => Ok((combined(whole, parts, pieces, search)?, None)),
        None => of_part(whole, pieces, search),
    }
}

fn of_cut_set(whole: &Part, pieces: Pieces, search: &Search) -> Result<Columns> {
    if let Some(normals) = super::of_rows::normals(whole, pieces == Pieces::All, search)? {
        return Ok(normals);
    }
    match corners_or_normals(whole, pieces, search)? {
        Boundary::Normals(normals) => Ok(normals),
        Boundary::Corners(listed) => {
            Ok(of_part(&Part::new(listed.into_chain()?, search)?, pieces, search)?.0)
        }
    }
}

pub(in crate::boundary) enum Boundary {
    Corners(Listed),
    Normals(Columns),
}

/// A cut may leave few facets of very many. So a hull of its corners and the facets of the uncut
/// set take turns, within a growing budget.
pub(in crate::boundary) fn corners_or_normals(
    whole: &Part,
    pieces: Pieces,
    search: &Search,
) -> Result<Boundary> {
    let uncut = match Uncut::of(whole, search) {
        Err(Error::Limit(_) | Error::Numerical(_)) => None,
        uncut => uncut?,
    };
    if let Some(uncut) = uncut {
        let mut limit = uncut.bytes as usize / GROWTH;
        while limit < search.limit / GROWTH {
            match Listed::of(whole, &search.limited(limit)) {
                Err(Error::Limit(_)) => limit *= GROWTH,
                listed => return listed.map(Boundary::Corners),
            }
            match of_section(whole, (&uncut, limit), pieces, search) {
                Err(Error::Limit(_)) => {}
                Ok(None) | Err(Error::Numerical(_)) => break,
                Ok(Some(normals)) => return Ok(Boundary::Normals(normals)),
                Err(error) => return Err(error),
            }
        }
    }
    Listed::of(whole, search).map(Boundary::Corners)
}

/// From the facets of the uncut set, which may take `limit` bytes.
fn of_section(
    whole: &Part,
    (uncut, limit): (&Uncut, usize),
    pieces: Pieces,
    search: &Search,
) -> Result<Option<Columns>> {
    let normals =
        list(&uncut.whole, uncut.parts.as_deref(), Pieces::Merged, &uncut.search.limited(limit))?;
    let Some(rows) = uncut.crossing(&normals, whole, search)? else { return Ok(None) };
    Ok(Some(if pieces == Pieces::All { rows.normals } else { rows.facets(whole, search)? }))
}

fn of_part(part: &Part, pieces: Pieces, search: &Search) -> Result<(Columns, Option<Columns>)> {
    let normals = match (part.rank(), pieces) {
        (0, _) => Columns::new(part.set.dim()),
        (2, Pieces::Merged) => Polygon::of(part, search)?.facets(part)?,
        (2, Pieces::All) => Polygon::of(part, search)?.all_facets(part)?,
        _ if let Some(corners) = part.simplex(search)? => of_simplex(part, &corners, search)?,
        _ if let Some(zonotope) = Zonotope::of(part, search)? => zonotope.facets()?,
        _ => return of_hull(part, pieces, search),
    };
    Ok((normals, None))
}

fn of_hull(part: &Part, pieces: Pieces, search: &Search) -> Result<(Columns, Option<Columns>)> {
    let (grown, mut outer) = Grown::with_rest(part, search)?;
    let normals = match pieces {
        Pieces::Merged => grown.facets(part, search)?,
        Pieces::All => grown.all_facets(part)?,
    };
    outer.iter_mut().try_for_each(|outer| outer.push(grown.corners.data()))?;
    Ok((normals, outer))
}

/// The gradients of the barycentric coordinates point inward.
fn of_simplex(part: &Part, corners: &Columns, search: &Search) -> Result<Columns> {
    let (rank, units) = (part.rank(), part.units(&search.slack));
    let edges = independent(&part.shadow(&corners.edges()?, &units)?)?;
    let mut normals = Columns::new(corners.dim());
    for opposite in 0..=rank {
        search.watch.tick()?;
        let rise = |j| if opposite == 0 { 1.0 } else { -f64::from(j == opposite) };
        let rises: Vec<f64> = (1..=rank).map(rise).collect();
        normals.push(&part.lift(&edges.with_products(&rises), &units))?;
    }
    Ok(normals)
}

/// A facet of one part, made parallel to all the others, is a facet of their sum.
fn combined(whole: &Part, parts: &[Part], pieces: Pieces, search: &Search) -> Result<Columns> {
    let (dim, units) = (whole.set.dim(), whole.units(&search.slack));
    let edges = Part::edges_of(parts)?;
    let span = independent(&whole.shadow(&edges, &units)?)?;
    let (mut normals, mut first) = (Columns::new(dim), 0);
    for part in parts {
        let own = first..first + part.rank();
        for normal in of_part(part, pieces, search)?.0.iter() {
            search.watch.tick()?;
            let mut rises = vec![0.0; whole.rank()];
            own.clone().for_each(|j| rises[j] = dot(normal, &edges[j]));
            normalize(&mut rises);
            normals.push(&whole.lift(&span.with_products(&rises), &units))?;
        }
        first = own.end;
    }
    Ok(normals)
}
