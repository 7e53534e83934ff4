"""Preimages are exact, and inner sets and inner differences lie inside the exact ones."""

import numpy as np
import pytest
from scipy.spatial import ConvexHull

import mrep
from mrep import Polytope
from references import centered, close, corners, maximum, rows_of, same_rows, sums, vertices_of

hull, box = Polytope.from_vertices, Polytope.from_box
FORMS = {"points": hull, "rows": lambda points: Polytope.from_constraints(*rows_of(points))}
each_form = pytest.mark.parametrize("make", FORMS.values(), ids=FORMS)


def lies_within(points, A, b):
    return (points @ A.T <= b + 1e-8).all()


@each_form
@pytest.mark.parametrize("columns", [2, 3])
def test_a_preimage_has_the_rows_of_the_set_times_the_matrix(rng, make, columns):
    points, matrix = centered(rng), rng.standard_normal((3, columns))
    A, b = rows_of(points)
    same_rows(make(points).preimage(matrix).vertices(), vertices_of(A @ matrix, b))


@each_form
@pytest.mark.parametrize(("columns", "rank"), [(2, 2), (3, 3), (3, 2), (6, 3)])
def test_a_preimage_within_a_domain_takes_any_shape_and_rank(rng, make, columns, rank):
    points, directions = centered(rng), rng.standard_normal((6, columns))
    matrix = rng.standard_normal((3, rank)) @ rng.standard_normal((rank, columns))
    A, b = rows_of(points)
    found = make(points).preimage(matrix, box(-np.ones(columns), np.full(columns, 0.5)))
    expected = [maximum(each, A @ matrix, b, bounds=(-1, 0.5)) for each in directions]
    close(found.support(directions), expected, 1e-6)


def test_a_preimage_is_none_if_empty_and_an_error_if_unbounded():
    P, singular = box([2, 0], [3, 1]), [[1, 1], [1, 1]]
    assert P.preimage(np.eye(2), domain=box([0, 0], [1, 1])) is None
    assert P.preimage(singular) is None
    with pytest.raises(mrep.UnboundedError, match="^matrix has a null space.*needs a domain"):
        (P + [0, 2]).preimage(singular)


@pytest.mark.parametrize("h", [0, 1, 4, 12])
@pytest.mark.parametrize("limit", [0.3, np.inf])
def test_an_inner_set_lies_inside_within_its_budget(rng, h, limit):
    first, second = centered(rng), centered(rng)
    inner = (hull(first) + hull(second)).cut([1, 0, 0], limit).underapproximate(h)
    assert inner.basis_count <= h and inner.constraint_count == 0
    A, b = rows_of(sums(first, second))
    assert lies_within(inner.vertices(), np.r_[A, [[1, 0, 0]]], np.r_[b, limit])
    assert inner.affine_dim() == min(h, 3)


def test_an_inner_set_keeps_most_of_a_zonotope(rng):
    generators, directions = rng.standard_normal((40, 4)), rng.standard_normal((200, 4))
    P, exact = (
        Polytope.from_zonotope(np.zeros(4), generators),
        abs(directions @ generators.T).sum(1),
    )
    inner = P.underapproximate(20).support(directions)
    assert (inner <= exact + 1e-9).all() and inner.mean() > 0.8 * exact.mean()
    close(P.underapproximate(40).support(directions), exact)


def test_the_inner_difference_of_rows_is_the_exact_one(rng):
    points, small = centered(rng), centered(rng, 4) / 20
    A, b = rows_of(points)
    found = Polytope.from_constraints(A, b).inner_difference(hull(small))
    same_rows(found.vertices(), vertices_of(A, b - (small @ A.T).max(0)))


def test_an_inner_difference_plus_the_second_set_lies_in_the_first(rng):
    points, small = centered(rng), centered(rng, 4) / 20
    A, b = rows_of(sums(points, corners(3)))
    found = (hull(points) + box([0, 0, 0], [1, 1, 1])).inner_difference(hull(small)).vertices()
    assert lies_within(sums(found, small), A, b)
    exact = vertices_of(A, b - (small @ A.T).max(0))
    assert ConvexHull(found).volume > ConvexHull(exact).volume / 2


@each_form
def test_a_difference_that_leaves_nothing_is_none(rng, make):
    points = centered(rng)
    assert make(points).inner_difference(hull(2 * points)) is None


@pytest.mark.parametrize("name", ["preimage", "underapproximate", "inner_difference"])
def test_each_call_takes_the_tolerance_and_progress(name):
    P = hull(centered(np.random.default_rng(0)))
    argument = {"preimage": np.eye(3), "underapproximate": 3, "inner_difference": P / 9}[name]
    with pytest.raises(ValueError, match="the tolerance is 2"):
        getattr(P, name)(argument, tolerance=2)
    with pytest.raises(mrep.CancelledError):
        getattr(P, name)(argument, progress=lambda done: False)
