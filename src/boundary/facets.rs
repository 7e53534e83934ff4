//! The facets and the affine hull of a set.

use super::Search;
use super::hull::grow::Grown;
use super::parts::Part;
use super::polygon::Polygon;
use super::zonotope::Zonotope;
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{dot, negated, normalize, precise_dot};
use crate::support::batch;
use crate::{Error, Options, Polytope, Result};
use ndarray::{Array1, Array2};

/// The set { x : a·x ≤ b, ae·x = be }.
#[derive(Clone, Debug, PartialEq)]
pub struct Halfspaces {
    /// One unit row for each facet, parallel to the affine hull.
    pub a: Array2<f64>,
    /// The support in each row of `a`, rounded up.
    pub b: Array1<f64>,
    /// Orthonormal rows, one for each dimension that the set lacks.
    pub ae: Array2<f64>,
    /// The value of each row of `ae` on the set.
    pub be: Array1<f64>,
}

/// Hyperplanes, with their normals as columns.
pub(crate) struct Planes {
    pub normals: Columns,
    pub offsets: Vec<f64>,
}

impl Polytope {
    /// The facets and the affine hull. Pieces that are coplanar within the tolerance are one facet.
    pub fn halfspaces(&self, options: &Options) -> Result<Halfspaces> {
        let watch = options.start()?;
        let [facets, hull] = list(self, &Search::new(self, options.tolerance(), &watch)?)?;
        let rows =
            |planes: Planes| (planes.normals.into_array().reversed_axes(), planes.offsets.into());
        let ((a, b), (ae, be)) = (rows(facets), rows(hull));
        Ok(Halfspaces { a, b, ae, be })
    }
}

/// The facets and the equalities.
pub(crate) fn list(set: &Polytope, search: &Search) -> Result<[Planes; 2]> {
    let whole = Part::new(set.clone(), search)?;
    let (mut normals, touching) = match whole.split(search)? {
        Some(parts) => (combined(&whole, &parts, search)?, None),
        None => of_part(&whole, search)?,
    };
    let support = |normals: &Columns| batch::watched_values(&whole.packed, normals, search.watch);
    let mut hull = Planes { normals: Columns::new(set.dim()), offsets: Vec::new() };
    if whole.rank() < set.dim() {
        let mut edges = whole.frame.corners.edges()?;
        edges.iter_mut().for_each(|edge| _ = normalize(edge));
        let span = independent(&edges)?;
        hull.normals = span.complement()?;
        let (up, down) =
            (support(&hull.normals)?, support(&hull.normals.mapped(set.dim(), negated)?)?);
        hull.offsets = up.iter().zip(down).map(|(up, down)| up.midpoint(-down)).collect();
        for normal in normals.iter_mut() {
            search.watch.tick()?;
            let mut parallel = vec![0.0; set.dim()];
            span.add_combination(&mut parallel, 1.0, &span.coordinates(normal));
            normalize(&mut parallel);
            normal.copy_from_slice(&parallel);
        }
    }
    let touching = match touching {
        Some(points) => points,
        None => batch::watched_points(&whole.packed, &normals, search.watch)?,
    };
    // Rounded outward, as at a sharp corner one ulp inward would cut off much more than that.
    let offset = |(normal, point)| match precise_dot(normal, point) {
        (offset, left) if left > 0.0 => offset.next_up(),
        (offset, _) => offset,
    };
    let offsets = normals.iter().zip(touching.iter()).map(offset).collect();
    Ok([Planes { normals, offsets }, hull])
}

/// The unit normals of a part's facets, and a support point for each if that is at hand.
fn of_part(part: &Part, search: &Search) -> Result<(Columns, Option<Columns>)> {
    let normals = match part.rank() {
        0 => Columns::new(part.set.dim()),
        2 => {
            return Polygon::of(part, search)?
                .facets(part)
                .map(|(normals, points)| (normals, Some(points)));
        }
        _ if let Some(corners) = part.simplex()? => of_simplex(part, &corners, search)?,
        _ if let Some(zonotope) = Zonotope::of(part, search)? => zonotope.facets()?,
        _ => Grown::of(part, search)?.facets(part, search)?,
    };
    Ok((normals, None))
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
fn combined(whole: &Part, parts: &[Part], search: &Search) -> Result<Columns> {
    let (dim, units) = (whole.set.dim(), whole.units(&search.slack));
    let edges = Part::edges_of(parts)?;
    let span = independent(&whole.shadow(&edges, &units)?)?;
    let (mut normals, mut first) = (Columns::new(dim), 0);
    for part in parts {
        let own = first..first + part.rank();
        for normal in of_part(part, search)?.0.iter() {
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
pub(super) fn independent(edges: &Columns) -> Result<Qr> {
    Qr::of(edges, 0.0)?
        .ok_or_else(|| Error::Numerical("the set's affine hull is ill-conditioned".into()))
}
