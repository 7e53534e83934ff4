//! Containment, distance and sampling.

use super::mrep_polytope;
use super::options_handle::{mrep_options, or_default};
use super::pointers::{ArrayIn, ArrayOut, place, polytope};
use super::status::{guard, mrep_status};
use crate::Location;
use libc::{c_double, size_t};
use std::mem::MaybeUninit;

/// Whether the set holds each column of `points` (d x n) within the tolerance, in `inside` (n).
#[unsafe(no_mangle)]
pub extern "C" fn mrep_contains(
    set: Option<&mrep_polytope>,
    d: size_t,
    n: size_t,
    points: ArrayIn<c_double>,
    options: Option<&mrep_options>,
    inside: ArrayOut<bool>,
) -> mrep_status {
    guard(|| {
        let (set, points) = (polytope("set", set)?, points.matrix("points", d, n)?);
        inside.required("inside", n, 1)?.store(&set.contains(points, &or_default(options))?);
        Ok(())
    })
}

/// Whether the set holds `point` (d), with evidence. If it does, `factors` (p) gets factors that
/// `mrep_evaluate` takes to the point within the tolerance. If not, `separator` (d) gets a unit
/// direction c with c . point > support(c). The other is left alone, and either may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_locate(
    set: Option<&mrep_polytope>,
    d: size_t,
    point: ArrayIn<c_double>,
    options: Option<&mrep_options>,
    inside: Option<&mut MaybeUninit<bool>>,
    factors: ArrayOut<c_double>,
    separator: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let (set, inside) = (polytope("set", set)?, place("inside", inside)?);
        let location =
            set.locate_with(point.vector("point", d)?, &or_default(options), factors.is_wanted())?;
        match &location {
            Location::Inside { factors: found } => {
                factors.optional("factors", found.len(), 1)?.store(found)
            }
            Location::Outside { separator: found } => {
                separator.optional("separator", d, 1)?.store(found)
            }
        }
        inside.write(matches!(location, Location::Inside { .. }));
        Ok(())
    })
}

/// The Euclidean `distance` between two sets, which is 0 exactly when they intersect.
/// `nearest_first` and `nearest_second` (d each, or NULL) get a point of each that attains it.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_distance(
    first: Option<&mrep_polytope>,
    second: Option<&mrep_polytope>,
    options: Option<&mrep_options>,
    distance: Option<&mut MaybeUninit<c_double>>,
    nearest_first: ArrayOut<c_double>,
    nearest_second: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let (first, second) = (polytope("first", first)?, polytope("second", second)?);
        let distance = place("distance", distance)?;
        let found = first.distance(second, &or_default(options))?;
        distance.write(found.distance);
        nearest_first.optional("nearest_first", first.dim(), 1)?.store(&found.nearest_first);
        nearest_second.optional("nearest_second", first.dim(), 1)?.store(&found.nearest_second);
        Ok(())
    })
}

/// Whether two sets share a point, within the larger of their tolerances. A yes that hangs on the
/// rounding of a sliver of a far larger set is `MREP_ERROR_NUMERICAL`.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_intersects(
    first: Option<&mrep_polytope>,
    second: Option<&mrep_polytope>,
    options: Option<&mrep_options>,
    result: Option<&mut MaybeUninit<bool>>,
) -> mrep_status {
    guard(|| {
        let (first, second) = (polytope("first", first)?, polytope("second", second)?);
        place("result", result)?.write(first.intersects(second, &or_default(options))?);
        Ok(())
    })
}

/// Whether `outer` holds all of `inner`, within outer's tolerance. Summands that the two share
/// cancel, which proves invariant sets in any dimension. Where no short proof settles it, it lists
/// inner's corners or outer's facets. If neither can be listed it is `MREP_ERROR_LIMIT`, never a guess.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_is_subset(
    inner: Option<&mrep_polytope>,
    outer: Option<&mrep_polytope>,
    options: Option<&mrep_options>,
    result: Option<&mut MaybeUninit<bool>>,
) -> mrep_status {
    guard(|| {
        let (inner, outer) = (polytope("inner", inner)?, polytope("outer", outer)?);
        place("result", result)?.write(inner.is_subset(outer, &or_default(options))?);
        Ok(())
    })
}

/// Random `points` (d x n) of the set. The same seed gives the same points. They spread over the
/// whole set, but not uniformly: each is (1 - t) z + t (u x + (1 - u) y), where u and t * t are
/// uniform, x and y are the support points of random directions, and z has uniform random weights
/// in every point set, generator and hull.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_sample(
    set: Option<&mrep_polytope>,
    n: size_t,
    seed: u64,
    points: ArrayOut<c_double>,
) -> mrep_status {
    mrep_sample_with(set, n, seed, None, points)
}

/// `mrep_sample` as a call that reports its progress and can be cancelled. A cut set takes two
/// linear programs for each point.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_sample_with(
    set: Option<&mrep_polytope>,
    n: size_t,
    seed: u64,
    options: Option<&mrep_options>,
    points: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let set = polytope("set", set)?;
        let points = points.required("points", set.dim(), n)?;
        points.store_matrix(&set.sample_with(n, seed, &or_default(options))?);
        Ok(())
    })
}

/// The dimension of the set's affine hull within the tolerance, which is below d for a flat set.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_affine_dim(
    set: Option<&mrep_polytope>,
    options: Option<&mrep_options>,
    result: Option<&mut MaybeUninit<size_t>>,
) -> mrep_status {
    guard(|| {
        let set = polytope("set", set)?;
        place("result", result)?.write(set.affine_dim(&or_default(options))?);
        Ok(())
    })
}
