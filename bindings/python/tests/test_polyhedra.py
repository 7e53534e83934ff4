"""Polyhedra keep their rows, and their operators follow the definitions."""

import copy
import pickle

import numpy as np
import pytest
from scipy.optimize import linprog

import mrep
from mrep import Polyhedron, Polytope

STRIP = Polyhedron([[1, 0], [-1, 0]], [1, 1])


def test_the_support_is_that_of_highs_also_where_it_is_infinite(rng):
    kinds = set()
    for _ in range(60):
        A, b, c = rng.standard_normal((6, 3)), rng.standard_normal(6) + 0.5, rng.standard_normal(3)
        found = linprog(-c, A, b, bounds=(None, None), options={"presolve": False})
        expected = {2: -np.inf, 3: np.inf}.get(found.status) or -found.fun
        assert Polyhedron(A, b).support(c) == pytest.approx(expected, rel=1e-7)
        kinds.add(found.status)
    assert kinds == {0, 2, 3}


def test_copies_have_the_rows_as_they_were_given():
    given = [[3, 0.1], [0, 0], [3, 0.1]], [0.3, 1, np.inf], [[7, -1]], [2]
    H = Polyhedron(*given)
    for each in (H, pickle.loads(pickle.dumps(H)), copy.copy(H), copy.deepcopy(H)):
        assert [part.tolist() for part in each.rows()] == list(given)


def test_operators_take_vectors_polytopes_and_polyhedra():
    square = Polytope.from_box([-2, -2], [2, 2])
    assert [4, 9] in STRIP + [3, 0] and [4, 9] in np.array([3, 0]) + STRIP
    assert [-4, 9] in STRIP - [3, 0] and [2, 0] not in STRIP
    assert (square & STRIP).volume() == pytest.approx(8) == (STRIP & square).volume()
    assert square & (STRIP + [9, 0]) is None and (STRIP & (STRIP + [9, 0])).is_empty()
    assert square / 2 <= STRIP and not square <= STRIP and not STRIP <= square
    assert STRIP & Polyhedron([[1, 0]], [5]) == STRIP


def test_any_polytope_can_stand_for_limits():
    turn, diamond = [[0, -0.5], [1, 0]], Polytope.from_vertices([[2, 0], [0, 1], [-2, 0], [0, -1]])
    kept = mrep.maximal_invariant_set([turn, np.zeros((2, 2))], diamond)
    assert kept.support(np.eye(2)) == pytest.approx([1, 1])


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: Polyhedron([[np.nan, 0]], [1]), ValueError, "NaN"),
        (lambda: Polyhedron([[1, 0]], [1, 2]), ValueError, "b"),
        (lambda: STRIP.support([1, 2, 3]), ValueError, "3"),
        (lambda: STRIP.to_polytope([[1, 1]]), mrep.UnboundedError, "image"),
        (lambda: mrep.maximal_invariant_set(2 * np.eye(2), STRIP, None, 9), mrep.LimitError, "9"),
        (
            lambda: mrep.minimal_invariant_set([[1]], Polytope.from_box([0], [1]), 1),
            ValueError,
            "stable",
        ),
        (lambda: STRIP.row_roles(progress=lambda done: False), mrep.CancelledError, "cancel"),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()
