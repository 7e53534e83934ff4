"""Each constructor and each exact operation gives the set that its definition names."""

import numpy as np
import pytest
from scipy.sparse import csr_array

from mrep import Polytope
from references import (
    centered,
    close,
    corners,
    extreme,
    maximum,
    rows_of,
    same_rows,
    sums,
    vertices_of,
)

hull, box = Polytope.from_vertices, Polytope.from_box


def is_hull_of(P, points):
    same_rows(P.vertices(), extreme(points))


def test_from_vertices_takes_a_point_a_row(rng):
    points = centered(rng)
    P = hull(points)
    assert (P.dim, P.basis_count, P.factor_count, P.constraint_count) == (3, 11, 11, 0)
    assert P.is_chain is True
    is_hull_of(P, points)


def test_from_box(rng):
    lower, widths = rng.standard_normal(3), rng.uniform(1, 2, 3)
    is_hull_of(box(lower, lower + widths), lower + corners(3) * widths)


@pytest.mark.parametrize("count", [3, 5])
def test_from_zonotope_takes_a_generator_a_row_even_of_a_square_matrix(rng, count):
    center, generators = rng.standard_normal(3), rng.standard_normal((count, 3))
    P = Polytope.from_zonotope(center, generators)
    is_hull_of(P, center + corners(count, -1) @ generators)
    found = P.get_zonotope()
    close(found.center, center)
    same_rows(np.r_[found.generators, -found.generators], np.r_[generators, -generators])


def test_from_segments(rng):
    starts, ends = rng.standard_normal((2, 4, 3))
    is_hull_of(Polytope.from_segments(starts, ends), starts.sum(0) + corners(4) @ (ends - starts))


def test_a_chain_walks_its_rows_from_last_to_first(rng):
    s, B = rng.standard_normal(3), rng.standard_normal((6, 3))
    P = Polytope.from_chain(s, B)
    is_hull_of(P, np.vstack([s, s + B[::-1].cumsum(0)]))
    for found, expected in zip(P.get_chain(), (s, B, s + B.sum(0)), strict=True):
        close(found, expected)


@pytest.mark.parametrize("make", [Polytope.from_halfspaces, Polytope.from_constraints])
def test_rows_give_their_solutions_and_inf_is_no_bound(rng, make):
    points = centered(rng)
    A, b = rows_of(points)
    is_hull_of(make(np.r_[A, [[1, 2, 3]]], np.r_[b, np.inf]), points)
    assert make(np.r_[A, -A[:1]], np.r_[b, -b[0] - 1]) is None


def test_a_cut_takes_inf_as_no_bound():
    P = box([0, 0], [4, 4])
    close(P.cut(np.r_[np.eye(2), -np.eye(2)], [np.inf, 3, -1, np.inf]).bounds(), [[1, 0], [4, 3]])
    close(P.cut([1, 1], np.inf).bounds(), [[0, 0], [4, 4]])


def test_from_constraints_takes_equalities_in_any_dimension(rng):
    A, b = np.r_[np.eye(20), -np.eye(20), rng.standard_normal((5, 20))], np.ones(45)
    Ae, be = rng.standard_normal((3, 20)), 0.1 * rng.standard_normal(3)
    P, directions = Polytope.from_constraints(A, b, Ae, be), rng.standard_normal((4, 20))
    close(P.support(directions), [maximum(each, A, b, Ae, be) for each in directions], 1e-6)
    assert P.affine_dim() == 17
    close(Polytope.from_constraints(Ae=[[1, 1], [0, 2]], be=[3, 2]).vertices(), [[2, 1]])


@pytest.mark.parametrize(("letter", "low"), [("m", 0), ("z", -1)])
def test_the_m_and_z_representations_follow_their_formula(rng, letter, low):
    def points_of(start, vectors, E):
        return start + np.prod(corners(E.shape[1], low)[:, None] ** E, axis=2) @ vectors

    given = rng.standard_normal(3), rng.standard_normal((5, 3)), rng.integers(2, size=(5, 4))
    given[2][:4] |= np.eye(4, dtype=int)
    is_hull_of(getattr(Polytope, f"from_{letter}")(*given), points_of(*given))

    first, second = rng.standard_normal((2, 4, 3))
    export = getattr(hull(first) + hull(second), f"get_{letter}")
    same_rows(extreme(points_of(*export())), extreme(sums(first, second)))
    start, vectors, E = export(exponents=False)
    assert E is None and (start == export()[0]).all() and (vectors == export()[1]).all()


def test_a_point_goes_through_every_representation():
    point = hull([[1, 2]])
    for P in (
        Polytope.from_m(*point.get_m()),
        Polytope.from_z(*point.get_z()),
        Polytope.from_zonotope(*point.get_zonotope()),
        Polytope.from_chain(*point.get_chain()[:2]),
        Polytope.from_constraints(*point.halfspaces()),
        Polytope.from_zonotope([1, 2], []),
        Polytope.from_m([1, 2], [], []),
    ):
        close(P.vertices(), [[1, 2]])
    assert point.faces().facets == []


def test_the_lifted_form_has_the_support_of_a_cut_sum(rng):
    first, second = centered(rng), centered(rng, 5)
    A, b = rows_of(sums(first, second))
    normal, direction = rng.standard_normal((2, 3))
    c, G, entries, limits = (hull(first) + hull(second)).cut(normal, 0.1).get_lifted()
    matrix = csr_array(entries, shape=(len(limits), len(G)))
    lifted = c @ direction + maximum(G @ direction, Ae=matrix, be=limits, bounds=(0, 1))
    close(lifted, maximum(direction, np.r_[A, [normal]], np.r_[b, 0.1]), 1e-6)


def test_sums_hulls_and_products(rng):
    first, second = centered(rng), centered(rng, 5) + 1
    P, Q = hull(first), hull(second)
    for total in (P + Q, P.minkowski_sum(Q), sum([P, Q])):
        is_hull_of(total, sums(first, second))
    is_hull_of(P.convex_hull(Q), np.r_[first, second])
    prism = np.r_[np.c_[first, np.full(12, 2)], np.c_[first, np.full(12, 5)]]
    is_hull_of(P.cartesian_product(box([2], [5])), prism)


@pytest.mark.parametrize("rows", [2, 3])
def test_maps(rng, rows):
    points, matrix = centered(rng), rng.standard_normal((rows, 3))
    for image in (matrix @ hull(points), hull(points).linear_map(matrix)):
        is_hull_of(image, points @ matrix.T)
    values = points @ matrix[0]
    close((matrix[0] @ hull(points)).bounds(), [[values.min()], [values.max()]])


def test_translations_and_scalings(rng):
    points, v = centered(rng), rng.standard_normal(3)
    P = hull(points)
    for expression in (
        lambda x: x + v,
        lambda x: v + x,
        lambda x: x - v,
        lambda x: v - x,
        lambda x: -x,
        lambda x: x * -2,
        lambda x: np.float32(2.5) * x,
        lambda x: np.array(3) * x,
        lambda x: x / 4,
    ):
        is_hull_of(expression(P), expression(points))
    is_hull_of(P.translate(v).scale(3), 3 * (points + v))


@pytest.mark.parametrize(
    "index", [[2, 0], (0, -1), np.array([True, False, True]), slice(1, None), range(2), [1, 1, 0]]
)
def test_project_indexes_as_numpy_does(rng, index):
    points = centered(rng)
    expected = points[:, index]
    directions = rng.standard_normal((5, expected.shape[1]))
    close(hull(points).project(index).support(directions), (expected @ directions.T).max(0))


def test_cuts_and_intersections(rng):
    first, second = centered(rng), centered(rng) + 0.2
    (A, b), (C, d), P = rows_of(first), rows_of(second), hull(first)
    expected = vertices_of(np.r_[A, C], np.r_[b, d])
    for both in (P & hull(second), P.intersection(hull(second)), P.cut(C, d)):
        same_rows(both.vertices(), expected)
        assert both.constraint_count > 0
    assert P & (P + [20, 0, 0]) is None and P.cut([1, 0, 0], -20) is None
    Ae, direction = rng.standard_normal((2, 3)), rng.standard_normal(3)
    close(P.cut(Ae=Ae, be=[0, 0]).support(direction), maximum(direction, A, b, Ae, [0, 0]), 1e-6)


def test_uncut_has_the_set_as_its_section(rng):
    points = centered(rng)
    P = hull(points).cut([1, 0, 0], 0)
    samples, (A, b) = rng.standard_normal((50, 3)) / 2, rows_of(points)
    expected = (samples @ A.T <= b).all(1) & (samples[:, 0] <= 0)
    lifted = np.c_[samples, np.zeros((50, P.constraint_count))]
    assert (P.uncut().contains(lifted) == expected).all() and P.uncut().constraint_count == 0


def test_differences_erode_each_row(rng):
    points, small = centered(rng), centered(rng, 4) / 20
    A, b = rows_of(points)
    eroded = b - (small @ A.T).max(0)
    close(hull(small).erode_halfspaces(A, b), eroded)
    same_rows(hull(points).minkowski_difference(hull(small)).vertices(), vertices_of(A, eroded))
    assert hull(small).minkowski_difference(hull(points)) is None


def test_compact_and_to_chain_keep_the_set(rng):
    points = centered(rng, 40)
    for smaller in (hull(points).compact(), hull(points).to_chain()):
        is_hull_of(smaller, points)
        assert smaller.basis_count == len(extreme(points)) - 1
    assert box([0, 0], [1, 1]).is_chain is False and box([0, 0], [1, 1]).to_chain().is_chain


@pytest.mark.parametrize("name", ["reduce", "overapproximate", "enclosing_zonotope"])
def test_an_enclosure_holds_the_set_within_its_budget(rng, name):
    generators, directions = rng.standard_normal((40, 4)), rng.standard_normal((200, 4))
    outer = getattr(Polytope.from_zonotope(np.zeros(4), generators), name)(12)
    exact, boxed = (
        np.abs(directions @ generators.T).sum(1),
        np.abs(directions) @ abs(generators).sum(0),
    )
    assert outer.basis_count <= 12 and (outer.support(directions) >= exact - 1e-9).all()
    assert outer.support(directions).mean() < boxed.mean()


def test_a_loop_of_maps_sums_hulls_and_cuts_follows_qhull(rng):
    points, push = centered(rng, 6, 2), centered(rng, 3, 2) / 5
    X, W = hull(points), hull(push)
    for step in range(25):
        matrix, normal = np.linalg.qr(rng.standard_normal((2, 2)))[0], rng.standard_normal(2)
        X, points = matrix @ X + W, sums(points @ matrix.T, push)
        if step % 10 == 9:
            extra = 2 * centered(rng, 3, 2)
            X, points = X.convex_hull(hull(extra)), np.r_[points, extra]
        A, b = rows_of(points)
        X, points = X.cut(normal, 0.5), vertices_of(np.r_[A, [normal]], np.r_[b, 0.5])
        X, directions = Polytope.deserialize(X.serialize()), rng.standard_normal((6, 2))
        close(X.support(directions), (points @ directions.T).max(0), 1e-7)
