//! Polyhedra, which are held as their rows.

use super::matrix::{column, mrep_matrix};
use super::options_handle::{mrep_options, or_default};
use super::pointers::{
    ArrayIn, ArrayOut, make_matrices, make_polyhedron, make_polytope, place, polyhedron, polytope,
};
use super::status::{guard, mrep_status};
use super::{mrep_polyhedron, mrep_polytope};
use crate::Polyhedron;
use libc::{c_double, size_t};
use safer_ffi::prelude::repr_c;
use std::mem::MaybeUninit;

/// The polyhedron { x : A x <= b, Ae x = be }, for `A` (m x d), `b` (m), `Ae` (me x d) and `be` (me).
/// m or me may be 0, and +infinity in `b` is no bound. It only checks the numbers.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_new(
    m: size_t,
    me: size_t,
    d: size_t,
    A: ArrayIn<c_double>,
    b: ArrayIn<c_double>,
    Ae: ArrayIn<c_double>,
    be: ArrayIn<c_double>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polyhedron>>>>,
) -> mrep_status {
    make_polyhedron(out, || {
        let (A, b) = (A.matrix("A", m, d)?, b.vector("b", m)?);
        Ok(Polyhedron::new(A, b, Ae.matrix("Ae", me, d)?, be.vector("be", me)?)?)
    })
}

/// The rows of a polytope that is given by rows, such as a box, and else those of `mrep_halfspaces`.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_of(
    set: Option<&mrep_polytope>,
    options: Option<&mrep_options>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polyhedron>>>>,
) -> mrep_status {
    make_polyhedron(out, || Ok(Polyhedron::of(polytope("set", set)?, &or_default(options))?))
}

/// Releases a polyhedron. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_free(set: Option<repr_c::Box<mrep_polyhedron>>) {
    drop(set);
}

/// The dimension d of a polyhedron's space, or 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_dim(set: Option<&mrep_polyhedron>) -> size_t {
    set.map_or(0, |set| set.0.dim())
}

/// The number m of its inequalities, or 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_inequality_count(set: Option<&mrep_polyhedron>) -> size_t {
    set.map_or(0, |set| set.0.inequalities().1.len())
}

/// The number me of its equalities, or 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_equality_count(set: Option<&mrep_polyhedron>) -> size_t {
    set.map_or(0, |set| set.0.equalities().1.len())
}

/// Its rows as they were given, in their order. `b` and `be` are columns.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_rows(
    set: Option<&mrep_polyhedron>,
    A: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
    b: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
    Ae: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
    be: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_matrix>>>>,
) -> mrep_status {
    make_matrices([(Some("A"), A), (Some("b"), b), (Some("Ae"), Ae), (Some("be"), be)], || {
        let set = polyhedron("set", set)?;
        let ((A, b), (Ae, be)) = (set.inequalities(), set.equalities());
        Ok([A.to_owned(), column(b.to_owned()), Ae.to_owned(), column(be.to_owned())])
    })
}

/// Whether its rows conflict by more than their rounding.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_is_empty(
    set: Option<&mrep_polyhedron>,
    options: Option<&mrep_options>,
    result: Option<&mut MaybeUninit<bool>>,
) -> mrep_status {
    guard(|| {
        let set = polyhedron("set", set)?;
        place("result", result)?.write(set.is_empty(&or_default(options))?);
        Ok(())
    })
}

/// Whether it holds no ray. Rows that close a direction only by their rounding leave it open, and an
/// empty set is bounded.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_is_bounded(
    set: Option<&mrep_polyhedron>,
    options: Option<&mrep_options>,
    result: Option<&mut MaybeUninit<bool>>,
) -> mrep_status {
    guard(|| {
        let set = polyhedron("set", set)?;
        place("result", result)?.write(set.is_bounded(&or_default(options))?);
        Ok(())
    })
}

/// The largest c . x for each column c of `directions` (d x n), in `values` (n). It is +infinity if
/// there is none, and -infinity if the set is empty. Where the rows that stop it are so nearly
/// parallel that their rounding moves it by a millionth, it is `MREP_ERROR_NUMERICAL`.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_support(
    set: Option<&mrep_polyhedron>,
    d: size_t,
    n: size_t,
    directions: ArrayIn<c_double>,
    options: Option<&mrep_options>,
    values: ArrayOut<c_double>,
) -> mrep_status {
    guard(|| {
        let (set, directions) = (polyhedron("set", set)?, directions.matrix("directions", d, n)?);
        values.required("values", n, 1)?.store(&set.support(directions, &or_default(options))?);
        Ok(())
    })
}

/// Whether each column of `points` (d x n) meets every row but for its rounding, in `inside` (n).
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_contains(
    set: Option<&mrep_polyhedron>,
    d: size_t,
    n: size_t,
    points: ArrayIn<c_double>,
    options: Option<&mrep_options>,
    inside: ArrayOut<bool>,
) -> mrep_status {
    guard(|| {
        let (set, points) = (polyhedron("set", set)?, points.matrix("points", d, n)?);
        inside.required("inside", n, 1)?.store(&set.contains(points, &or_default(options))?);
        Ok(())
    })
}

/// Whether `inner` meets every row of `outer`, within that row's slack. An empty set does.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_is_subset(
    inner: Option<&mrep_polyhedron>,
    outer: Option<&mrep_polyhedron>,
    options: Option<&mrep_options>,
    result: Option<&mut MaybeUninit<bool>>,
) -> mrep_status {
    guard(|| {
        let (inner, outer) = (polyhedron("inner", inner)?, polyhedron("outer", outer)?);
        place("result", result)?.write(inner.is_subset(outer, &or_default(options))?);
        Ok(())
    })
}

/// Whether the polytope `inner` meets every row of the polyhedron `outer`, within that row's slack.
/// It takes a support value for each row, and lists nothing.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_lies_in(
    inner: Option<&mrep_polytope>,
    outer: Option<&mrep_polyhedron>,
    options: Option<&mrep_options>,
    result: Option<&mut MaybeUninit<bool>>,
) -> mrep_status {
    guard(|| {
        let (inner, outer) = (polytope("inner", inner)?, polyhedron("outer", outer)?);
        place("result", result)?.write(inner.lies_in(outer, &or_default(options))?);
        Ok(())
    })
}

/// The role of each inequality, in `roles` (m): 0 if it is redundant, 1 if it is a facet, and 2 if
/// every point meets it with equality. Of rows that repeat each other, the first is the facet. It is
/// `MREP_ERROR_EMPTY` if the set is.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_row_roles(
    set: Option<&mrep_polyhedron>,
    options: Option<&mrep_options>,
    roles: ArrayOut<i32>,
) -> mrep_status {
    guard(|| {
        let set = polyhedron("set", set)?;
        let roles = roles.required("roles", set.inequalities().1.len(), 1)?;
        let found = set.row_roles(&or_default(options))?;
        roles.store(&found.into_iter().map(|role| role as i32).collect::<Vec<_>>());
        Ok(())
    })
}

/// The same set by its facets and independent equalities, in their order. Implicit equalities follow
/// the given ones. An empty set has the one row 0 <= -1.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_minimal(
    set: Option<&mrep_polyhedron>,
    options: Option<&mrep_options>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polyhedron>>>>,
) -> mrep_status {
    make_polyhedron(out, || Ok(polyhedron("set", set)?.minimal(&or_default(options))?))
}

/// The points that both hold, by the rows of `first` and then those of `second`.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_intersection(
    first: Option<&mrep_polyhedron>,
    second: Option<&mrep_polyhedron>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polyhedron>>>>,
) -> mrep_status {
    make_polyhedron(out, || {
        Ok(polyhedron("first", first)?.intersection(polyhedron("second", second)?)?)
    })
}

/// The polyhedron moved by `offset` (d).
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_translate(
    set: Option<&mrep_polyhedron>,
    d: size_t,
    offset: ArrayIn<c_double>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polyhedron>>>>,
) -> mrep_status {
    make_polyhedron(out, || Ok(polyhedron("set", set)?.translate(offset.vector("offset", d)?)?))
}

/// { x : M x lies in the polyhedron }, for `M` (rows x cols) of any shape and rank, where rows is
/// the polyhedron's dimension.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_preimage(
    set: Option<&mrep_polyhedron>,
    rows: size_t,
    cols: size_t,
    M: ArrayIn<c_double>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polyhedron>>>>,
) -> mrep_status {
    make_polyhedron(out, || Ok(polyhedron("set", set)?.preimage(M.matrix("M", rows, cols)?)?))
}

/// { x : x + second lies in first }, which may be empty. Each limit is lowered by the polytope's
/// support along its row. A polytope that has a width across an equality adds the row 0 <= -width.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_difference(
    first: Option<&mrep_polyhedron>,
    second: Option<&mrep_polytope>,
    options: Option<&mrep_options>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polyhedron>>>>,
) -> mrep_status {
    make_polyhedron(out, || {
        let (first, second) = (polyhedron("first", first)?, polytope("second", second)?);
        Ok(first.minkowski_difference(second, &or_default(options))?)
    })
}

/// The image of a polyhedron under `M` (rows x cols) as a polytope. `M` may be NULL for the set
/// itself, and its sizes are then ignored. It may be `MREP_ERROR_EMPTY`, and is
/// `MREP_ERROR_UNBOUNDED` unless the image is bounded. The polyhedron need not be.
#[unsafe(no_mangle)]
pub extern "C" fn mrep_polyhedron_to_polytope(
    set: Option<&mrep_polyhedron>,
    rows: size_t,
    cols: size_t,
    M: ArrayIn<c_double>,
    options: Option<&mrep_options>,
    out: Option<&mut MaybeUninit<Option<repr_c::Box<mrep_polytope>>>>,
) -> mrep_status {
    make_polytope(out, || {
        let set = polyhedron("set", set)?;
        let matrix = M.is_given().then(|| M.matrix("M", rows, cols)).transpose()?;
        Ok(set.nonempty_image(matrix, &or_default(options))?)
    })
}
