//! Rays, centres, uniform points, faces and zonotopes.

use super::matrix::{column, mrep_matrix};
use super::mrep_polytope;
use super::options_handle::{mrep_options, or_default};
use super::pointers::{ArrayIn, ArrayOut, make_matrices, place, polytope};
use super::status::{guard, mrep_status};
use crate::{input, memory};
use libc::{c_double, size_t};
use safer_ffi::prelude::repr_c;
use std::mem::MaybeUninit;

/// For each column v of `directions` (d x m), the largest t with `origin` (d) + t v in the set, in
/// `lengths` (m). It needs no facets. An origin outside the set, or v = 0, is `MREP_ERROR_VALUE`.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_ray(
    set: Option<&mrep_polytope>,
    d: size_t,
    origin: ArrayIn<c_double>,
    m: size_t,
    directions: ArrayIn<c_double>,
    options: Option<&mrep_options>,
    lengths: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let (set, lengths) = (polytope("set", set)?, lengths.required("lengths", m, 1)?);
        let (origin, directions) =
            (origin.vector("origin", d)?, directions.matrix("directions", d, m)?);
        lengths.store(&set.ray(origin, directions, &or_default(options))?);
        Ok(())
    })
}

/// The `center` (d) and `radius` of a largest ball in the set, within its affine hull. A set that is
/// given by rows takes one linear program. Of any other, the facets are listed.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_inscribed_ball(
    set: Option<&mrep_polytope>,
    d: size_t,
    options: Option<&mrep_options>,
    center: ArrayOut<c_double>,
    radius: Option<&mut MaybeUninit<c_double>>,
) -> mrep_status {
    guard(|| {
        let set = polytope("set", set)?;
        input::size("center", "entries", d, set.dim())?;
        let (center, radius) = (center.required("center", d, 1)?, place("radius", radius)?);
        let ball = set.inscribed_ball(&or_default(options))?;
        center.store(&ball.center);
        radius.write(ball.radius);
        Ok(())
    })
}

/// A point well inside the set, in `center` (d), at a cost that suits any dimension. It is the centre
/// of a symmetric set, or else that of `mrep_inscribed_ball` if the set is given by rows or has few
/// facets, or else a mean of support points.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_center(
    set: Option<&mrep_polytope>,
    d: size_t,
    options: Option<&mrep_options>,
    center: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let set = polytope("set", set)?;
        input::size("center", "entries", d, set.dim())?;
        center.required("center", d, 1)?.store(&set.center(&or_default(options))?);
        Ok(())
    })
}

/// The centre of mass within the affine hull, in `centroid` (d). It costs what the volume does, but
/// that of a zonotope is at hand in any dimension.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_centroid(
    set: Option<&mrep_polytope>,
    d: size_t,
    options: Option<&mrep_options>,
    centroid: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let set = polytope("set", set)?;
        input::size("centroid", "entries", d, set.dim())?;
        centroid.required("centroid", d, 1)?.store(&set.centroid(&or_default(options))?);
        Ok(())
    })
}

/// Uniform random `points` (d x n) of the set. The same seed gives the same points. They are
/// independent and exactly uniform for rows that make a simplex, a box, a large part of either or a
/// product of such sets, and as a rule where the faces that give the volume take at most 16 MiB.
/// Otherwise they come from a billiard walk in coordinates that make the set round.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_sample_uniform(
    set: Option<&mrep_polytope>,
    n: size_t,
    seed: u64,
    options: Option<&mrep_options>,
    points: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let set = polytope("set", set)?;
        points.required("points", set.dim(), n)?.store_matrix(&set.sample_uniform(
            n,
            seed,
            &or_default(options),
        )?);
        Ok(())
    })
}

/// The `vertices` as from `mrep_vertices`, and their `incidence` with the facets of `mrep_halfspaces`.
/// Each of its rows holds the index of a facet and that of a vertex on it, facet by facet. In three
/// dimensions a facet's vertices go round it, counter-clockwise from outside. A row that is a cap
/// has just one vertex that it touches.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_faces(
    set: Option<&mrep_polytope>,
    options: Option<&mrep_options>,
    vertices: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
    incidence: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
) -> mrep_status {
    make_matrices([(Some("vertices"), vertices), (Some("incidence"), incidence)], || {
        let faces = polytope("set", set)?.faces(&or_default(options))?;
        let pairs = faces
            .facets
            .iter()
            .enumerate()
            .flat_map(|(facet, on)| on.iter().map(move |&vertex| (facet, vertex)));
        let mut incidence = memory::zeros(pairs.clone().count(), 2, "incidence")?;
        for (mut row, (facet, vertex)) in incidence.rows_mut().into_iter().zip(pairs) {
            (row[0], row[1]) = (facet as f64, vertex as f64);
        }
        Ok([faces.vertices, incidence])
    })
}

/// The `center` (d x 1) and the `generators` of the set, of which no two are parallel, or
/// `MREP_ERROR_VALUE` if it is no zonotope. Only summands that are not stored as zonotopes have
/// their vertices listed.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_get_zonotope(
    set: Option<&mrep_polytope>,
    options: Option<&mrep_options>,
    center: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
    generators: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
) -> mrep_status {
    make_matrices([(Some("center"), center), (Some("generators"), generators)], || {
        let zonotope = polytope("set", set)?.to_zonotope(&or_default(options))?;
        Ok([column(zonotope.center), zonotope.generators])
    })
}
