//! Points of a set, and its support function.

use super::mrep_polytope;
use super::options_handle::{mrep_options, or_default};
use super::pointers::{ArrayIn, ArrayOut, polytope};
use super::status::{guard, mrep_status};
use crate::input;
use crate::query::support_values::Many;
use libc::{c_double, size_t};

/// The `points` (d x n) that the columns of `factors` (p x n, each in [0, 1]) stand for in the
/// M-representation. E is not formed. For a cut set these are the first d coordinates of the points
/// of `mrep_uncut`, which are in the set if the others are 0.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_evaluate(
    set: Option<&mrep_polytope>,
    p: size_t,
    n: size_t,
    factors: ArrayIn<c_double>,
    points: ArrayOut<c_double>,
) -> mrep_status {
    mrep_evaluate_with(set, p, n, factors, None, points)
}

/// `mrep_evaluate` as a call that reports its progress and can be cancelled.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_evaluate_with(
    set: Option<&mrep_polytope>,
    p: size_t,
    n: size_t,
    factors: ArrayIn<c_double>,
    options: Option<&mrep_options>,
    points: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let set = polytope("set", set)?;
        let points = points.required("points", set.dim(), n)?;
        points.store_matrix(
            &set.evaluate_with(factors.matrix("factors", p, n)?, &or_default(options))?,
        );
        Ok(())
    })
}

/// The support max { c . x : x in set } for each column c of `directions` (d x m), in `values` (m).
/// `points` (d x m, or NULL to skip) gets a point of the set that attains each. Many directions in
/// one call are much faster than one a call. The values of a cut set err upward.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_support(
    set: Option<&mrep_polytope>,
    d: size_t,
    m: size_t,
    directions: ArrayIn<c_double>,
    values: ArrayOut<c_double>,
    points: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let (set, directions) = (polytope("set", set)?, directions.matrix("directions", d, m)?);
        let values = values.required("values", m, 1)?;
        if points.is_wanted() {
            let found = set.support_points(directions)?;
            points.required("points", d, m)?.store_matrix(&found.1);
            values.store(&found.0);
        } else {
            values.store(&set.support(directions)?);
        }
        Ok(())
    })
}

/// `mrep_support` as a call that reports its progress and can be cancelled. That matters for a cut
/// set, which takes a linear program for each direction.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_support_with(
    set: Option<&mrep_polytope>,
    d: size_t,
    m: size_t,
    directions: ArrayIn<c_double>,
    options: Option<&mrep_options>,
    values: ArrayOut<c_double>,
    points: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let (set, directions) = (polytope("set", set)?, directions.matrix("directions", d, m)?);
        let (values, options) = (values.required("values", m, 1)?, or_default(options));
        if points.is_wanted() {
            let found = set.support_points_with(directions, &options)?;
            points.required("points", d, m)?.store_matrix(&found.1);
            values.store(&found.0);
        } else {
            values.store(&set.support_with(directions, &options)?);
        }
        Ok(())
    })
}

/// The support of each of `sets` (n) in each column of `directions` (d x m), in `values` (m x n).
/// What the sets share is computed once, so n nested partial sums cost as much as the last.
/// If memory runs out on the way, `values` may be partly written.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_support_many(
    n: size_t,
    sets: ArrayIn<*const mrep_polytope>,
    d: size_t,
    m: size_t,
    directions: ArrayIn<c_double>,
    values: ArrayOut<c_double>,
) -> mrep_status {
    mrep_support_many_with(n, sets, d, m, directions, None, values)
}

/// `mrep_support_many` as a call that reports its progress and can be cancelled. If it is, `values`
/// may be partly written.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_support_many_with(
    n: size_t,
    sets: ArrayIn<*const mrep_polytope>,
    d: size_t,
    m: size_t,
    directions: ArrayIn<c_double>,
    options: Option<&mrep_options>,
    values: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let values = values.required("values", m, n)?;
        let directions = directions.matrix("directions", d, m)?;
        let question = Many::new(&sets.polytopes("sets", n)?, directions)?;
        Ok(values.write_in_place(m, n, |values| question.write(values, &or_default(options)))?)
    })
}

/// The corners `lower` and `upper` (both d) of the smallest axis-aligned box around the set.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_bounds(
    set: Option<&mrep_polytope>,
    d: size_t,
    lower: ArrayOut<c_double>,
    upper: ArrayOut<c_double>,
) -> mrep_status {
    mrep_bounds_with(set, d, None, lower, upper)
}

/// `mrep_bounds` as a call that reports its progress and can be cancelled. A cut set takes 2d
/// linear programs.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_bounds_with(
    set: Option<&mrep_polytope>,
    d: size_t,
    options: Option<&mrep_options>,
    lower: ArrayOut<c_double>,
    upper: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let set = polytope("set", set)?;
        input::size("lower", "entries", d, set.dim())?;
        let (lower, upper) = (lower.required("lower", d, 1)?, upper.required("upper", d, 1)?);
        let bounds = set.bounds_with(&or_default(options))?;
        lower.store(&bounds.0);
        upper.store(&bounds.1);
        Ok(())
    })
}

/// The Pontryagin difference { x : A x <= b } minus the set, which is { x : A x <= b_eroded } and
/// may be empty. `A` is m x d; `b` and `b_eroded` have m entries and may be the same array.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_erode_halfspaces(
    set: Option<&mrep_polytope>,
    m: size_t,
    d: size_t,
    A: ArrayIn<c_double>,
    b: ArrayIn<c_double>,
    b_eroded: ArrayOut<c_double>,
) -> mrep_status {
    mrep_erode_halfspaces_with(set, m, d, A, b, None, b_eroded)
}

/// `mrep_erode_halfspaces` as a call that reports its progress and can be cancelled. A cut set
/// takes a linear program for each row.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_erode_halfspaces_with(
    set: Option<&mrep_polytope>,
    m: size_t,
    d: size_t,
    A: ArrayIn<c_double>,
    b: ArrayIn<c_double>,
    options: Option<&mrep_options>,
    b_eroded: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let (set, b_eroded) = (polytope("set", set)?, b_eroded.required("b_eroded", m, 1)?);
        let (a, b) = (A.matrix("A", m, d)?, b.vector("b", m)?);
        b_eroded.store(&set.erode_halfspaces_with(a, b, &or_default(options))?);
        Ok(())
    })
}

/// For each of `sets` (n), the corners of a polygon of `sides` sides around its projection on the
/// coordinates `first` and `second`. `corners` (2 x sides n) has them anticlockwise, set after set. Each
/// side touches its set. What the sets share is computed once, so a tube of n steps takes O(n).
#[unsafe(no_mangle)]
pub extern "C" fn mrep_outlines(
    n: size_t,
    sets: ArrayIn<*const mrep_polytope>,
    first: size_t,
    second: size_t,
    sides: size_t,
    options: Option<&mrep_options>,
    corners: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let (sets, corners) =
            (sets.polytopes("sets", n)?, corners.required("corners", 2, sides.saturating_mul(n))?);
        corners.store_matrix(&crate::Polytope::outlines(
            &sets,
            [first, second],
            sides,
            &or_default(options),
        )?);
        Ok(())
    })
}
