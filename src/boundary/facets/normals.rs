//! The directions of a set's facets, in the coordinates that describe its affine hull.

use crate::boundary::Search;
use crate::boundary::cut_sets::Listed;
use crate::boundary::hull::grow::Grown;
use crate::boundary::parts::Part;
use crate::boundary::polygon::Polygon;
use crate::boundary::zonotope::Zonotope;
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{dot, normalize};
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(in crate::boundary) enum Pieces {
    /// A facet that the others imply within the tolerance is left out.
    Merged,
    All,
}

/// The unit normals of the facets of a set, which may have been [split](Part::split) into `parts`.
pub(in crate::boundary) fn list(
    whole: &Part,
    parts: Option<&[Part]>,
    pieces: Pieces,
    search: &Search,
) -> Result<Columns> {
    match parts {
        _ if whole.set.is_cut() => {
            match super::given::normals(whole, pieces == Pieces::All, search)? {
                Some(normals) => Ok(normals),
                None => of_part(
                    &Part::new(Listed::of(whole, search)?.into_chain()?, search)?,
                    pieces,
                    search,
                ),
            }
        }
        Some(parts) => combined(whole, parts, pieces, search),
        None => of_part(whole, pieces, search),
    }
}

fn of_part(part: &Part, pieces: Pieces, search: &Search) -> Result<Columns> {
    match (part.rank(), pieces) {
        (0, _) => Ok(Columns::new(part.set.dim())),
        (2, Pieces::Merged) => Polygon::of(part, search)?.facets(part),
        (2, Pieces::All) => Polygon::of(part, search)?.all_facets(part),
        _ if let Some(corners) = part.simplex(search)? => of_simplex(part, &corners, search),
        _ if let Some(zonotope) = Zonotope::of(part, search)? => zonotope.facets(),
        (_, Pieces::Merged) => Grown::of(part, search)?.facets(part, search),
        (_, Pieces::All) => Grown::of(part, search)?.all_facets(part),
    }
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
        for normal in of_part(part, pieces, search)?.iter() {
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

/// The factorisation of edges that span an affine hull.
pub(in crate::boundary) fn independent(edges: &Columns) -> Result<Qr> {
    Qr::of(edges, 0.0)?
        .ok_or_else(|| Error::Numerical("the set's affine hull is ill-conditioned".into()))
}
