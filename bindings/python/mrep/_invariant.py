"""The largest and the least set that a linear system never leaves."""

from collections.abc import Sequence
from typing import SupportsIndex

import numpy as np

from ._arguments import Numbers, column_major, doubles, natural, pointer, real, rows, wrong_shape
from ._calls import Progress
from ._handle import handle_of, rows_handle_of
from ._library import NULL, lib
from ._polyhedron import Polyhedron
from ._polytope import Polytope


def maximal_invariant_set(
    A: Numbers | Sequence[Numbers],
    limits: Polyhedron | Polytope,
    disturbance: Polytope | None = None,
    most_steps: SupportsIndex = 10_000,
    *,
    tolerance: float | None = None,
    progress: Progress = None,
) -> Polyhedron:
    """The states from which `x = A @ x + w` stays within `limits` for ever, for any w in `disturbance`.

    `A` is a matrix, or a list of matrices of which any may act at each step. The result may be empty
    or unbounded, and may have redundant rows. If rows still cut after `most_steps`, it raises
    `LimitError`.

    >>> limits = mrep.Polyhedron([[1, 0], [-1, 0]], [1, 1])
    >>> mrep.maximal_invariant_set([[0, 0.5], [0, 0.5]], limits).support([0, 1])
    2.0
    """
    if isinstance(A, list | tuple):
        A = [each.toarray() if hasattr(each, "toarray") else each for each in A]
    given = doubles("A", A)
    stack = given if given.ndim > 2 else np.atleast_2d(given)[None]
    if stack.ndim > 3 or stack.shape[1] != stack.shape[2]:
        raise wrong_shape("A", given, "a square matrix, or a list of them")
    inputs = (
        *stack.shape[:2],
        pointer(np.ascontiguousarray(stack.transpose(0, 2, 1))),
        rows_handle_of("limits", limits, tolerance, progress),
        NULL if disturbance is None else handle_of("disturbance", disturbance),
        natural("most_steps", most_steps),
    )
    return Polyhedron._derive(lib.mrep_maximal_invariant_set, inputs, tolerance, progress)


def minimal_invariant_set(
    A: Numbers,
    disturbance: Polytope,
    error: float,
    *,
    tolerance: float | None = None,
    progress: Progress = None,
) -> Polytope:
    """A set Z with `A @ Z + disturbance <= Z`, within `error` of the least one in each coordinate.

    The disturbance may be flat, and need not hold 0. An `A` that is not stable is a ValueError.

    >>> Z = mrep.minimal_invariant_set([[0.5]], Polytope.from_box([-1], [1]), 1e-6)
    >>> round(Z.support([1]), 5)
    2.0
    """
    matrix = rows("A", A, order="K")
    if matrix.shape[0] != matrix.shape[1]:
        raise wrong_shape("A", matrix, "square")
    pushes = handle_of("disturbance", disturbance)
    inputs = len(matrix), column_major(matrix), pushes, real("error", error)
    return Polytope._derive(lib.mrep_minimal_invariant_set, inputs, tolerance, progress)
