"""Each question has the answer that a definition, Qhull or HiGHS gives."""

import numpy as np
import pytest
from scipy.spatial import ConvexHull

import mrep
from conftest import ROOT
from mrep import Polytope
from references import centered, centroid_of, chebyshev, close, extreme, rows_of, same_rows, sums

hull, box = Polytope.from_vertices, Polytope.from_box


@pytest.mark.parametrize("count", [0, 1, 3, 2000])
@pytest.mark.parametrize("progress", [None, lambda done: True])
def test_support_has_a_value_for_each_row(rng, count, progress):
    first, second, directions = centered(rng), centered(rng, 5), rng.standard_normal((count, 3))
    P, points = hull(first) + hull(second), sums(first, second)
    products = directions @ points.T
    close(P.support(directions, progress=progress), products.max(1))
    found = P.support_points(directions, progress=progress)
    close(found.values, products.max(1))
    close(found.points, points[products.argmax(1)])
    many = mrep.support_many(iter([hull(first), P]), directions, progress=progress)
    close(many, [(directions @ first.T).max(1), products.max(1)])


def test_one_vector_gives_plain_numbers():
    P = box([0, 0], [1, 2])
    for answer, expected in (
        (P.support([1, 1]), 3.0),
        (P.cut([1, 0], 5).support([1, 1], progress=lambda done: True), 3.0),
        (P.support_points([1, 1]).values, 3.0),
        (P.ray([0, 0], [0, 1]), 2.0),
        (P.contains([1, 1]), True),
        (P.affine_dim(), 2),
    ):
        assert type(answer) is type(expected) and answer == pytest.approx(expected)
    close(P.support_points([1, 1]).points, [1, 2])
    close(mrep.support_many([P, -P], [1, 1]), [3, 0])
    assert mrep.support_many([], [1, 1]).shape == (0,)


def test_bounds(rng):
    points = centered(rng)
    close(hull(points).bounds(), [points.min(0), points.max(0)])


def test_contains_and_the_evidence_of_locate(rng):
    points, samples = centered(rng), rng.standard_normal((40, 3)) * 0.8
    P, (A, b) = hull(points), rows_of(points)
    expected = (samples @ A.T <= b).all(1)
    assert P.contains(samples).dtype == bool and (P.contains(samples) == expected).all()
    assert 0 < expected.sum() < 40
    s, B, E = P.get_m()
    for sample, inside in zip(samples, expected, strict=True):
        found = P.locate(sample)
        assert (sample in P) == bool(found) == found.inside == inside
        if inside:
            assert found.separator is None and ((0 <= found.factors) & (found.factors <= 1)).all()
            close(s + np.prod(found.factors**E, axis=1) @ B, sample, 1e-8)
        else:
            assert found.factors is None
            assert found.separator @ sample > (points @ found.separator).max()


def test_evaluate(rng):
    generators, factors = rng.standard_normal((4, 3)), rng.uniform(size=(5, 4))
    P = Polytope.from_segments(np.zeros((4, 3)), generators)
    close(P.evaluate(factors), factors @ generators)
    close(P.evaluate(factors[0]), factors[0] @ generators)


def test_the_tolerance_is_relative_to_the_width():
    P, point = box([0, 0], [100, 1]), [100.01, 0.5]
    assert point not in P and not P.contains(point, tolerance=1e-6)
    assert P.contains(point, tolerance=1e-3) and P.locate(point, tolerance=np.float32(1e-3))


def test_subsets_and_equality(rng):
    points = centered(rng)
    P, again, smaller = (
        hull(points),
        Polytope.from_constraints(*rows_of(points)),
        hull(0.9 * points),
    )
    assert smaller <= P and P >= smaller and smaller.is_subset(P)
    assert not (P <= smaller or smaller >= P or P.is_subset(smaller))
    assert P == again and P != smaller and smaller != P
    assert P != box([0], [1]) and P != "a set"
    with pytest.raises(TypeError, match="unhashable"):
        hash(P)


def test_distances_between_boxes(rng):
    lower, widths = 2 * rng.standard_normal((2, 4)), rng.uniform(0.5, 1, (2, 4))
    upper = lower + widths
    P, Q = box(lower[0], upper[0]), box(lower[1], upper[1])
    gap = np.linalg.norm(np.maximum(lower.max(0) - upper.min(0), 0))
    distance, first, second = P.nearest(Q)
    close([distance, P.distance(Q), np.linalg.norm(first - second)], [gap] * 3)
    close(np.clip([first, second], lower, upper), [first, second])
    assert gap > 0 and not P.intersects(Q) and P.intersects(P + widths[0] / 2)
    clipped = np.clip(lower[1], lower[0], upper[0])
    close(P.nearest(lower[1]).first, clipped)
    close(P.distance(lower[1]), np.linalg.norm(clipped - lower[1]))


def test_a_ray_ends_at_the_first_row_that_it_meets(rng):
    points, directions = centered(rng), rng.standard_normal((5, 3))
    (A, b), origin = rows_of(points), points[0] / 3
    expected = 1 / (directions @ A.T / (b - A @ origin)).max(1)
    close(hull(points).ray(origin, directions), expected, 1e-7)


@pytest.mark.parametrize("dim", [2, 3, 4])
def test_a_set_is_scaled_until_its_last_row_holds_the_other(rng, dim):
    points, others = rng.standard_normal((2, 12, dim))
    (A, b), origin = rows_of(points), points.mean(0)
    expected = ((others - origin) @ A.T / (b - A @ origin)).max()
    found = hull(points).scaling_to_hold(hull(others), origin)
    assert expected * (1 - 1e-8) <= found <= expected * (1 + 1.01e-6)


def test_no_scaling_holds_a_set_beyond_a_face_through_the_origin():
    square = box([0, 0], [1, 1])
    assert square.scaling_to_hold(square - [0.5, 0], [0, 0.5]) == np.inf
    with pytest.raises(ValueError, match="origin is outside"):
        square.scaling_to_hold(square, [2, 0])
    with pytest.raises(ValueError, match="origin has 3 entries"):
        square.scaling_to_hold(square, [0, 0, 0])
    with pytest.raises(TypeError, match="other"):
        square.scaling_to_hold([0, 0], [0, 0])
    with pytest.raises(mrep.CancelledError):
        square.scaling_to_hold(square, [0, 0], progress=lambda done: False)


def test_the_boundary_and_the_measures_are_qhulls(rng):
    points = centered(rng, 15)
    P, (A, b) = hull(points), rows_of(points)
    same_rows(P.vertices(), extreme(points))
    found = P.halfspaces()
    same_rows(np.c_[found.A, found.b], np.c_[A, b])
    assert found.Ae.shape == (0, 3) and found.be.shape == (0,)
    close(P.volume(), ConvexHull(points).volume)
    close(P.centroid(), centroid_of(points))
    center, radius = P.inscribed_ball()
    close([radius, (b - A @ center).min()], [chebyshev(A, b)[1]] * 2, 1e-7)
    assert (A @ P.center() < b).all()
    close(box([0, 2], [2, 8]).center(), [1, 5])


def test_each_face_lies_on_its_row_and_goes_round_it(rng):
    P = Polytope.from_zonotope(np.zeros(3), rng.standard_normal((4, 3)))
    (vertices, facets), (A, b, _, _) = P.faces(), P.halfspaces()
    assert len(facets) == 12
    for facet, normal, limit in zip(facets, A, b, strict=True):
        assert set(facet) == set(np.flatnonzero(abs(vertices @ normal - limit) < 1e-9))
        edges = np.roll(vertices[facet], -1, 0) - vertices[facet]
        assert (np.cross(edges, np.roll(edges, -1, 0)) @ normal > 0).all()


def test_a_flat_set_has_equalities(rng):
    points = rng.standard_normal((6, 2)) @ rng.standard_normal((2, 5)) + 1
    P = hull(points)
    _, _, Ae, be = P.halfspaces()
    assert (P.affine_dim(), P.volume()) == (2, 0)
    close(Ae @ Ae.T, np.eye(3))
    close(points @ Ae.T, np.tile(be, (6, 1)))


@pytest.mark.parametrize("name", ["sample", "sample_uniform"])
def test_samples_lie_inside_and_follow_their_seed(rng, name):
    points = centered(rng)
    draw, (A, b) = getattr(hull(points), name), rows_of(points)
    assert draw(0).shape == (0, 3) and (draw(200) @ A.T <= b + 1e-9).all()
    assert (draw(5, 7) == draw(5, seed=np.int8(7))).all()
    assert (draw(5, np.random.default_rng(1)) == draw(5, np.random.default_rng(1))).all()
    for first, second in ((7, 2**64 - 1), (None, None), (rng, rng)):
        assert (draw(5, first) != draw(5, second)).any()


def test_uniform_samples_have_the_centroid_as_their_mean(rng):
    points = centered(rng)
    samples = hull(points).sample_uniform(40_000, rng)
    assert (abs(samples.mean(0) - centroid_of(points)) < 5 * samples.std(0) / 200).all()


def test_threads_change_no_answer(rng):
    P, directions = hull(rng.standard_normal((2000, 30))), rng.standard_normal((500, 30))
    mrep.set_threads(1)
    alone = P.support(directions)
    mrep.set_threads(0)
    assert (P.support(directions) == alone).all()


def test_the_version_is_cargos_and_the_instructions_can_be_capped(python):
    capped = python("-c", "import mrep; print(mrep.simd())", MREP_SIMD="portable")
    assert capped.stdout == "portable\n"
    assert f'\nversion = "{mrep.version()}"\n' in (ROOT / "Cargo.toml").read_text()
